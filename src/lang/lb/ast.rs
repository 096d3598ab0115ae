//! Syntax trees. The core forms are shared with the mixin calculus; a [`Dialect`] adds those of one language.

use std::fmt;

use crate::base::{Ident, Span, deep};
use crate::term::Operator;

/// The expressions that only one language has.
pub(crate) trait Dialect: Sized {
    type Type;
}

pub(crate) struct Expr<X: Dialect = Record> {
    pub kind: Kind<X>,
    pub span: Span,
}

pub(crate) enum Kind<X: Dialect = Record> {
    Var(Ident),
    Int(i64),
    Bool(bool),
    Fun(Ident, Option<X::Type>, Box<Expr<X>>),
    Apply(Box<Expr<X>>, Box<Expr<X>>),
    Binary(Operator, Box<Expr<X>>, Box<Expr<X>>),
    If(Box<Expr<X>>, Box<Expr<X>>, Box<Expr<X>>),
    /// Each definition is in scope for those after it. At the root, these are the program's definitions.
    Let(Vec<Definition<X>>, Box<Expr<X>>),
    Select(Box<Expr<X>>, Ident),
    Annotated(Box<Expr<X>>, X::Type),
    Own(X),
}

/// A `let` of one binding, or a `let rec` of one or more.
pub(crate) struct Definition<X: Dialect = Record> {
    pub is_recursive: bool,
    pub bindings: Vec<Binding<X>>,
    pub span: Span,
}

pub(crate) struct Binding<X: Dialect = Record> {
    pub name: Ident,
    pub value: Expr<X>,
}

impl<X: Dialect> Kind<X> {
    pub fn at(self, span: Span) -> Expr<X> {
        Expr { kind: self, span }
    }
}

impl<X: Dialect> Expr<X> {
    /// Without the annotations around it.
    pub fn bare(&self) -> &Expr<X> {
        let mut expr = self;
        while let Kind::Annotated(inner, _) = &expr.kind {
            expr = inner;
        }
        expr
    }

    pub fn is_function(&self) -> bool {
        matches!(self.bare().kind, Kind::Fun(..))
    }
}

impl<X: Dialect> Drop for Expr<X> {
    fn drop(&mut self) {
        deep(|| drop(std::mem::replace(&mut self.kind, Kind::Bool(false))));
    }
}

/// The one form that only the target calculus has.
pub(crate) struct Record(pub Vec<Binding>);

impl Dialect for Record {
    type Type = Type;
}

pub(crate) enum Type {
    Int,
    Bool,
    /// With no degree written, it is inferred.
    Arrow(Box<Type>, Option<(Degree, Span)>, Box<Type>),
    Record(Vec<(Ident, Type)>),
}

impl Drop for Type {
    fn drop(&mut self) {
        match self {
            Type::Int | Type::Bool => {}
            Type::Arrow(parameter, _, result) => deep(|| (**parameter, **result) = (Type::Int, Type::Int)),
            Type::Record(fields) => deep(|| fields.clear()),
        }
    }
}

/// How many applications it takes, at least, before the value of a variable is needed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Degree {
    Finite(u64),
    Infinite,
}

impl Degree {
    pub const ZERO: Degree = Degree::Finite(0);
    pub const ONE: Degree = Degree::Finite(1);

    /// Moves a finite degree up or down, but not below 0.
    pub fn shifted(self, by: i64) -> Degree {
        match self {
            Degree::Finite(degree) => Degree::Finite(degree.saturating_add_signed(by)),
            Degree::Infinite => self,
        }
    }

    /// `self @ inner`: the degree of a variable that has degree `inner` in a term which is used at degree `self`.
    pub fn after(self, inner: Degree) -> Degree {
        if matches!(inner, Degree::ZERO | Degree::Infinite) { inner } else { self }
    }
}

impl fmt::Display for Degree {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Degree::Finite(degree) => write!(formatter, "{degree}"),
            Degree::Infinite => formatter.write_str("inf"),
        }
    }
}
