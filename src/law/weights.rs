//! Every weight of the random choices, but for those that a rule file gives its own operations.
//!
//! No one setting finds every counterexample soon. Those with continuations pass functions about and use each variable
//! once, those with state are long sequences over one reference, and those about data need odd values. So each test
//! draws a setting.

/// The weights of the nodes of a term, against `RETURN` for `ret`, unless a comment says otherwise.
#[derive(Clone, Copy, Debug)]
pub(super) struct Weights {
    /// The nodes that a test has before it must wind up.
    pub room: u32,
    pub sequence: u32,
    pub mfix: u32,
    pub fix: u32,
    pub conditional: u32,
    /// Taking apart a list or declared data that is in scope.
    pub case: u32,
    pub arithmetic: u32,
    /// Data that loops, and as much again for data that traps.
    pub bottom: u32,
    /// Doing something a number of times.
    pub repeat: u32,
    /// An integer near 0 or near one of the law's, against `FRESH_LITERAL` for one that the test has not used.
    pub known_integer: u32,
    /// An integer of up to three digits.
    pub wide_integer: u32,
    /// An integer at which arithmetic overflows.
    pub edge_integer: u32,
    pub new_variable: u32,
    pub used_variable: u32,
    /// In 64ths of a variable's weight: guessing that it is a function, or a pair, while its type is unknown.
    pub application: u32,
    pub projection: u32,
    /// A constant that has been used `n` times has its weight divided by `1 + repeat_penalty * n`.
    pub repeat_penalty: u32,
    /// In quarters of its weight: an operation that only makes a name.
    pub allocation: u32,
    /// That the context starts by making a name, against `context::OBSERVE` that it runs the law.
    pub preparation: u32,
    /// That the context puts an `Mfix` of its own around the law, against the same.
    pub context_mfix: u32,
}

pub(super) const RETURN: u32 = 120;
pub(super) const TUPLE: u32 = 120;
pub(super) const FRESH_LITERAL: u32 = 30;
/// Under `lazy`, forcing a value matters to recursion, and only a conditional forces one.
pub(super) const LAZY_CONDITIONAL: u32 = 40;
/// In a condition, against a variable's weight.
pub(super) const EQUALITY: u32 = 24;
pub(super) const ORDER: u32 = 6;
/// The most for an operation that takes a name, while none is known to be in scope.
pub(super) const NAMELESS_OPERATION: u32 = 4;
/// Added to `repeat_penalty` for an operation that runs either of two computations.
pub(super) const BRANCHING_PENALTY: u32 = 2;
/// Without room, applying a variable is this many times rarer, because its argument is a further hole.
pub(super) const CRAMPED_APPLICATION: u32 = 8;

/// The weight of a constant, by the first of these that fits its type.
pub(super) mod constant {
    pub const CONSTRUCTOR: u32 = 30;
    pub const TAKES_NAME: u32 = 135;
    pub const NEVER_RETURNS: u32 = 45;
    pub const TAKES_FUNCTION: u32 = 120;
    pub const OTHER: u32 = 80;
}

/// The nodes on the way to the law.
pub(super) mod context {
    /// The most of them, and how many more for each name that the law's variables need.
    pub const NODES: u32 = 5;
    pub const NODES_PER_NAME: u32 = 3;
    /// `do v <- LAW; ...`
    pub const OBSERVE: u32 = 40;
    /// `let m = LAW in ...`, which may run it any number of times.
    pub const NAME_IT: u32 = 2;
    /// The law as the whole program shows little, but reads best where it is enough.
    pub const ALONE: u32 = 1;
    /// Making a further name.
    pub const LATER_PREPARATION: u32 = 6;
    /// An operation around the `do` that observes the law, and one around the law itself.
    pub const AROUND_ALL: u32 = 4;
    pub const AROUND_LAW: u32 = 15;
    pub const BINDER_AROUND_LAW: u32 = 4;
    /// The law as a forked thread, or as a handler.
    pub const OUT_OF_THE_WAY: u32 = 1;
    /// Multiplies the weight of an operation around the law that takes a name which the context has made but not used.
    pub const NEW_NAME_AROUND: u32 = 5;
    /// One in so many functions that the context gives to an operation is drawn like any other term.
    pub const OWN_CALLBACK_ONE_IN: u32 = 5;
    /// Multiplies the weight of an operation that makes a name which the law's variables lack.
    pub const URGENCY: u32 = 100;
}

const HIGHER_ORDER: Weights = Weights {
    room: 24,
    sequence: 30,
    mfix: 4,
    fix: 0,
    conditional: 2,
    case: 30,
    arithmetic: 0,
    bottom: 0,
    repeat: 0,
    known_integer: 4,
    wide_integer: 0,
    edge_integer: 0,
    new_variable: 60,
    used_variable: 4,
    application: 64,
    projection: 0,
    repeat_penalty: 4,
    allocation: 4,
    preparation: 25,
    context_mfix: 0,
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
    ..HIGHER_ORDER
};
const PLAIN: Weights = Weights {
    room: 22,
    sequence: 90,
    fix: 1,
    conditional: 6,
    bottom: 1,
    new_variable: 120,
    used_variable: 80,
    application: 32,
    projection: 4,
    repeat_penalty: 0,
    allocation: 3,
    preparation: 40,
    context_mfix: 2,
    ..HIGHER_ORDER
};
const DATA: Weights = Weights {
    sequence: 50,
    conditional: 25,
    case: 200,
    arithmetic: 40,
    bottom: 4,
    known_integer: 40,
    wide_integer: 15,
    edge_integer: 6,
    used_variable: 100,
    application: 8,
    context_mfix: 0,
    ..PLAIN
};
const CALLS: Weights = Weights {
    room: 28,
    sequence: 300,
    mfix: 1,
    arithmetic: 25,
    repeat: 8,
    known_integer: 30,
    wide_integer: 4,
    new_variable: 300,
    used_variable: 250,
    application: 4,
    projection: 0,
    allocation: 1,
    context_mfix: 0,
    ..PLAIN
};
const OWN_RECURSION: Weights = Weights { room: 30, mfix: 10, projection: 6, context_mfix: 40, ..HIGHER_ORDER };

/// Each setting, with its share for a law whose types are all variables, and for one about particular data.
pub(super) const SETTINGS: [(Weights, u32, u32); 6] =
    [(HIGHER_ORDER, 12, 2), (SEQUENTIAL, 4, 4), (PLAIN, 3, 2), (DATA, 1, 8), (CALLS, 0, 8), (OWN_RECURSION, 1, 1)];

/// What a batch does next, once it has kept some tests.
pub(super) mod batch {
    /// The shares of the work for fresh tests, and for changes to kept ones.
    pub const FRESH: u64 = 2;
    pub const MUTATE: u64 = 3;
    /// One in so many kept tests that compare integers has an integer solved for.
    pub const SOLVE_ONE_IN: u32 = 24;
}
