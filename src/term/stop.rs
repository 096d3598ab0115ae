//! Why simplification may not reach a value.

use super::Term;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trap {
    DivisionByZero,
    Overflow,
    NoMatch,
    /// The operator `Abort`.
    Aborted,
}

/// Why simplification did not reach a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    /// It needs the value of this recursion variable.
    Unresolved(Term),
    /// It needs the value of a symbol. The simplifier's `opaque` says what for.
    Opaque,
    Trap(Trap),
    Wrong,
    /// It needs what mfix lacks: the operator `Refuse`, or a complex number.
    Refused,
    /// The term simplifies to itself, or needs its own value.
    Loop,
    /// The meter ran out, or a collection is due.
    Paused,
}
