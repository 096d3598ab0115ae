//! The syntax tree of the metalanguage. A pattern is an [`Expr`] of a restricted form.

use crate::base::{Diagnostic, Ident, Span, deep};
use crate::term::Operator;

#[derive(Debug)]
pub(crate) struct Expr {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum Kind {
    /// A variable, a definition or an operation.
    Var(String),
    Con(String),
    Int(i64),
    /// Only front ends make one.
    Float(f64),
    Str(String),
    Bool(bool),
    Wild,
    /// The hole of a frame, `[.]`.
    Slot,
    /// With no parts, `()`.
    Tuple(Vec<Expr>),
    List(Vec<Expr>),
    Cons(Box<Expr>, Box<Expr>),
    App(Box<Expr>, Vec<Expr>),
    Lambda(Vec<Expr>, Box<Expr>),
    /// A variable or `_`, and a body.
    Fix(Box<Expr>, Box<Expr>),
    Mfix(Box<Expr>, Box<Expr>),
    /// An operation that binds a variable, as in `callcc k. e`.
    Binder(Ident, Box<Expr>, Box<Expr>),
    Infix(Ident, Box<Expr>, Box<Expr>),
    Binary(Operator, Box<Expr>, Box<Expr>),
    /// A pattern, its value, and a body.
    Let(Box<Expr>, Box<Expr>, Box<Expr>),
    If(Box<Expr>, Box<Expr>, Box<Expr>),
    Case(Box<Expr>, Vec<(Expr, Expr)>),
    Do(Vec<Statement>, Box<Expr>),
    Annotated(Box<Expr>, Box<Type>),
    /// The pattern `~p`, which is matched only when one of its variables is needed.
    Lazy(Box<Expr>),
    /// What a front end makes of a mention of a recursively defined variable, so that `err` can point to it.
    At(Ident, Box<Expr>),
}

#[derive(Debug)]
pub(crate) struct Statement {
    pub pattern: Expr,
    pub action: Expr,
}

impl Expr {
    pub fn var(name: impl Into<String>) -> Expr {
        Kind::Var(name.into()).into()
    }

    /// The function and the arguments, if any.
    pub fn spine(&self) -> (&Expr, &[Expr]) {
        match &self.kind {
            Kind::App(function, arguments) => (function, arguments),
            _ => (self, &[]),
        }
    }

    /// The parts of this expression that are not patterns, each with the patterns that bind over it alone.
    /// A `do` also binds each pattern over all that follows; `visit_free` deals with that.
    fn parts(&self) -> Vec<(&[Expr], &Expr)> {
        use std::slice::from_ref;
        let plain = |part| (&[][..], part);
        match &self.kind {
            Kind::Var(_) | Kind::Con(_) | Kind::Wild | Kind::Slot => vec![],
            Kind::Int(_) | Kind::Float(_) | Kind::Str(_) | Kind::Bool(_) => vec![],
            Kind::Tuple(parts) | Kind::List(parts) => parts.iter().map(plain).collect(),
            Kind::App(function, arguments) => std::iter::once(&**function).chain(arguments).map(plain).collect(),
            Kind::Cons(a, b) | Kind::Infix(_, a, b) | Kind::Binary(_, a, b) => vec![plain(a), plain(b)],
            Kind::Lambda(patterns, body) => vec![(patterns, body)],
            Kind::Fix(bound, body) | Kind::Mfix(bound, body) | Kind::Binder(_, bound, body) => {
                vec![(from_ref(bound), body)]
            }
            Kind::Let(pattern, value, body) => vec![plain(value), (from_ref(pattern), body)],
            Kind::If(a, b, c) => vec![plain(a), plain(b), plain(c)],
            Kind::Case(subject, arms) => {
                let arms = arms.iter().map(|(pattern, body)| (from_ref(pattern), body));
                std::iter::once(plain(subject)).chain(arms).collect()
            }
            Kind::Do(statements, last) => statements.iter().map(|s| &s.action).chain([&**last]).map(plain).collect(),
            Kind::Annotated(inner, _) | Kind::At(_, inner) | Kind::Lazy(inner) => vec![plain(inner)],
        }
    }

    /// The variables and the lazy parts of a pattern, from the left.
    pub fn binding_parts(&self) -> Vec<&Expr> {
        let (mut pending, mut found) = (vec![self], Vec::new());
        while let Some(part) = pending.pop() {
            match part.kind {
                Kind::Var(_) | Kind::Lazy(_) => found.push(part),
                _ => pending.extend(part.parts().into_iter().rev().map(|(_, inner)| inner)),
            }
        }
        found
    }

    /// Each free occurrence of a variable or an operation, from the left. In a pattern, these are what it binds.
    pub fn free_variables(&self) -> Vec<(&str, Span)> {
        let mut found = Vec::new();
        self.visit_free(&mut rustc_hash::FxHashMap::default(), &mut found);
        found
    }

    fn visit_free<'a>(&'a self, bound: &mut rustc_hash::FxHashMap<&'a str, i32>, found: &mut Vec<(&'a str, Span)>) {
        let adjust = |bound: &mut rustc_hash::FxHashMap<&'a str, i32>, pattern: &'a Expr, change: i32| {
            pattern.free_variables().into_iter().for_each(|(name, _)| *bound.entry(name).or_default() += change);
        };
        let own = match &self.kind {
            Kind::Var(name) => Some((name.as_str(), self.span)),
            Kind::Binder(name, ..) | Kind::Infix(name, ..) => Some((name.text.as_str(), name.span)),
            _ => None,
        };
        found.extend(own.filter(|(name, _)| bound.get(name).is_none_or(|&count| count == 0)));
        let statements = if let Kind::Do(statements, _) = &self.kind { statements.as_slice() } else { &[] };
        for (index, (patterns, part)) in self.parts().into_iter().enumerate() {
            patterns.iter().for_each(|pattern| adjust(bound, pattern, 1));
            deep(|| part.visit_free(bound, found));
            patterns.iter().for_each(|pattern| adjust(bound, pattern, -1));
            statements.get(index).inspect(|statement| adjust(bound, &statement.pattern, 1));
        }
        statements.iter().for_each(|statement| adjust(bound, &statement.pattern, -1));
    }
}

impl From<Kind> for Expr {
    fn from(kind: Kind) -> Expr {
        Expr { kind, span: Span::default() }
    }
}

impl Drop for Expr {
    fn drop(&mut self) {
        deep(|| drop(std::mem::replace(&mut self.kind, Kind::Wild)));
    }
}

#[derive(Debug)]
pub(crate) struct Type {
    pub kind: TypeKind,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum TypeKind {
    Var(String),
    Named(String, Vec<Type>),
    Function(Box<Type>, Box<Type>),
    Tuple(Vec<Type>),
    List(Box<Type>),
}

impl Drop for Type {
    fn drop(&mut self) {
        deep(|| drop(std::mem::replace(&mut self.kind, TypeKind::Tuple(Vec::new()))));
    }
}

#[derive(Debug)]
pub(crate) struct Data {
    pub name: Ident,
    pub parameters: Vec<Ident>,
    pub constructors: Vec<(Ident, Vec<Type>)>,
    /// The whole declaration, here and below.
    pub span: Span,
}

#[derive(Debug)]
pub(crate) struct Definition {
    pub name: Ident,
    /// With the parameters as a lambda.
    pub body: Expr,
    pub span: Span,
}

/// Declarations, or a lone term.
#[derive(Debug, Default)]
pub(crate) struct Program {
    pub data: Vec<Data>,
    pub definitions: Vec<Definition>,
    pub term: Option<Expr>,
    pub warnings: Vec<Diagnostic>,
}
