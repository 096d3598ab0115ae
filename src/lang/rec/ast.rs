//! The syntax tree of `.rec`. A support is written as a list of names.

use crate::base::{Ident, Span, deep};
use crate::term::Operator;

pub(super) struct Expr {
    pub kind: Kind,
    pub span: Span,
}

pub(super) enum Kind {
    Var(Ident),
    Int(i64),
    Bool(bool),
    /// With no parts, `()`.
    Tuple(Vec<Expr>),
    List(Vec<Expr>),
    Cons(Box<Expr>, Box<Expr>),
    Binary(Operator, Box<Expr>, Box<Expr>),
    Unary(Unary, Box<Expr>),
    /// `fn{S} (x : t) => e`.
    Function(Vec<Ident>, Pattern, Type, Box<Expr>),
    Call(Box<Expr>, Box<Expr>),
    /// `Fn X => e`.
    Abstract(Ident, Box<Expr>),
    /// `e {S}`.
    Instantiate(Box<Expr>, Vec<Ident>),
    Boxed(Vec<Ident>, Box<Expr>),
    Delay(Vec<Ident>, Box<Expr>),
    /// With several variables, the body is a tuple of their values.
    Rec(Vec<Recursive>, Box<Expr>),
    Urec(Ident, Type, Box<Expr>),
    Set(Box<Expr>, Box<Expr>),
    Callcc(Option<Type>, Ident, Box<Expr>),
    Throw(Option<Type>, Box<Expr>, Box<Expr>),
    Let(Pattern, Box<Expr>, Box<Expr>),
    /// `type t = ... in e`.
    Abbreviation(Ident, Type, Box<Expr>),
    If(Box<Expr>, Box<Expr>, Box<Expr>),
    Case(Box<Case>),
    Annotated(Box<Expr>, Type),
}

#[derive(Clone, Copy)]
pub(super) enum Unary {
    First,
    Second,
    Not,
    Unbox,
    Force,
    Ref,
    Get,
}

/// `X as x : t`.
pub(super) struct Recursive {
    pub name: Ident,
    pub variable: Ident,
    pub ty: Type,
}

/// `case list of [] => empty | head :: tail => otherwise`.
pub(super) struct Case {
    pub list: Expr,
    pub empty: Expr,
    pub head: Pattern,
    pub tail: Pattern,
    pub otherwise: Expr,
}

pub(super) enum Pattern {
    Wild,
    Var(Ident),
    Tuple(Vec<Pattern>, Span),
}

pub(super) struct Type {
    pub kind: TypeKind,
    pub span: Span,
}

pub(super) enum TypeKind {
    Named(Ident),
    Formed(TypeConstructor, Vec<Ident>, Vec<Type>),
    Forall(Ident, Box<Type>),
}

/// What builds a type from its parts. `Arrow`, `Box` and `Comp` bear a support. `unit` is the empty product.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TypeConstructor {
    Int,
    Bool,
    Product,
    Arrow,
    Box,
    Comp,
    Ref,
    Cont,
    List,
}

impl TypeConstructor {
    /// Those that have one part and no support, and so may be written after the part as well as before it.
    pub const POSTFIX: [TypeConstructor; 3] = [TypeConstructor::Ref, TypeConstructor::Cont, TypeConstructor::List];

    pub fn word(self) -> &'static str {
        ["int", "bool", "unit", "->", "box", "comp", "ref", "cont", "list"][self as usize]
    }
}

impl Expr {
    /// The variable that this is, perhaps instantiated or annotated.
    pub fn variable(&self) -> Option<&Ident> {
        let mut expr = self;
        loop {
            match &expr.kind {
                Kind::Var(variable) => return Some(variable),
                Kind::Instantiate(inner, _) | Kind::Annotated(inner, _) => expr = inner,
                _ => return None,
            }
        }
    }
}

impl Pattern {
    pub fn variables<'a>(&'a self, found: &mut Vec<&'a Ident>) {
        match self {
            Pattern::Wild => {}
            Pattern::Var(variable) => found.push(variable),
            Pattern::Tuple(parts, _) => parts.iter().for_each(|part| deep(|| part.variables(found))),
        }
    }
}

impl Drop for Expr {
    fn drop(&mut self) {
        deep(|| drop(std::mem::replace(&mut self.kind, Kind::Int(0))));
    }
}

impl Drop for Pattern {
    fn drop(&mut self) {
        if let Pattern::Tuple(parts, _) = self {
            deep(|| parts.clear());
        }
    }
}

impl Drop for Type {
    fn drop(&mut self) {
        deep(|| {
            drop(std::mem::replace(&mut self.kind, TypeKind::Formed(TypeConstructor::Int, Vec::new(), Vec::new())))
        });
    }
}
