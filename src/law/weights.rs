//! The weights of the choices that belong to no module. `ret` weighs 120.
//!
//! No one setting finds every counterexample soon: those with continuations pass functions about and use each
//! variable once, while those with state are long sequences over one reference. So each test draws a setting.

#[derive(Clone, Copy, Debug)]
pub(super) struct Weights {
    /// The nodes that a test has before it must wind up.
    pub room: u32,
    pub sequence: u32,
    pub new_variable: u32,
    pub used_variable: u32,
    /// In 64ths of a variable's weight: guessing that it is a function, or a pair, while its type is unknown.
    pub application: u32,
    pub projection: u32,
    /// A constant that has been used `n` times has its weight divided by `1 + repeat_penalty * n`.
    pub repeat_penalty: u32,
    /// In quarters of its weight: an operation that only makes a name.
    pub allocation: u32,
    /// That the context starts by making a name, against 40 that it does not.
    pub preparation: u32,
}

const HIGHER_ORDER: Weights = Weights {
    room: 24,
    sequence: 30,
    new_variable: 60,
    used_variable: 4,
    application: 64,
    projection: 0,
    repeat_penalty: 4,
    allocation: 4,
    preparation: 25,
};
const SEQUENTIAL: Weights = Weights {
    room: 30,
    sequence: 400,
    new_variable: 130,
    used_variable: 60,
    application: 12,
    projection: 1,
    repeat_penalty: 1,
    allocation: 1,
    preparation: 350,
};
const PLAIN: Weights = Weights {
    room: 22,
    sequence: 90,
    new_variable: 120,
    used_variable: 80,
    application: 32,
    projection: 4,
    repeat_penalty: 0,
    allocation: 3,
    preparation: 40,
};

/// Drawn uniformly.
pub(super) const WEIGHTS: [Weights; 5] = [HIGHER_ORDER, HIGHER_ORDER, HIGHER_ORDER, SEQUENTIAL, PLAIN];
