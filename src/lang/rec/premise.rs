//! The premises of the typing rules that concern supports.

use super::ast::TypeConstructor;

/// The premises that keep a variable from being read too early. A test may drop one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Premise {
    /// The support of a box, a function or a delayed term is part of the current one.
    Unbox,
    Call,
    Force,
    /// The body of a `rec` is checked without its names.
    RecBody,
    /// Two types agree in their supports, modulo the current one.
    RecType,
    Argument,
    Assigned,
    Thrown,
    Branch,
    Annotation,
}

/// A use of a value that needs the support in its type.
#[derive(Clone, Copy)]
pub(super) struct Need {
    pub tycon: TypeConstructor,
    pub premise: Premise,
    pub what: &'static str,
    pub doing: &'static str,
}

impl Need {
    pub const CALL: Need =
        Need { tycon: TypeConstructor::Arrow, premise: Premise::Call, what: "a function", doing: "calling" };
    pub const UNBOX: Need =
        Need { tycon: TypeConstructor::Box, premise: Premise::Unbox, what: "a box", doing: "unboxing" };
    pub const FORCE: Need =
        Need { tycon: TypeConstructor::Comp, premise: Premise::Force, what: "a delayed term", doing: "forcing" };
}
