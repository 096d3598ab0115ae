//! What the mixin calculus adds to the core language. A sum is written, and kept, as an addition.

use std::rc::Rc;

use super::graph::Graph;
use crate::base::{Ident, Span, deep};
use crate::lang::lb::ast as shared;
pub(super) use crate::lang::lb::ast::Kind;

pub(super) type Expr = shared::Expr<Mixin>;
pub(super) type Binding = shared::Binding<Mixin>;

pub(super) enum Mixin {
    Structure(Structure),
    Delete(Box<Expr>, Ident),
    Freeze(Box<Expr>, Ident),
    /// The old name, and the new.
    Rename(Box<Expr>, Ident, Ident),
    Close(Box<Expr>),
    /// The right-hand side of `mixin Name = ...`.
    Named(Ident, Box<Expr>),
}

impl shared::Dialect for Mixin {
    type Type = Rc<Type>;
}

/// Every component is an input. Those that are defined are outputs too, so they are bound late.
#[derive(Default)]
pub(super) struct Structure {
    /// The inputs whose types are written. One of them may be defined as well.
    pub deferred: Vec<(Ident, Rc<Type>)>,
    pub defined: Vec<Binding>,
}

/// The uses of a named signature share one node.
pub(super) struct Type {
    pub kind: TypeKind,
    pub span: Span,
}

pub(super) enum TypeKind {
    Int,
    Bool,
    Arrow(Rc<Type>, Rc<Type>),
    Signature { inputs: Vec<(Ident, Rc<Type>)>, outputs: Vec<(Ident, Rc<Type>)>, graph: Graph },
}

impl Drop for Type {
    fn drop(&mut self) {
        deep(|| drop(std::mem::replace(&mut self.kind, TypeKind::Int)));
    }
}
