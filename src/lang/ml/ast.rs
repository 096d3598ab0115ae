//! The syntax tree of ML. An infix operator is the application of a variable, except `::`, `&&` and `||`.

use super::format::Format;
use crate::base::{Ident, Span, deep};

#[derive(Debug)]
pub(crate) struct Program {
    pub items: Vec<Item>,
    /// It has a handler, or names an exception that would otherwise be a trap.
    pub observes_traps: bool,
    /// Some `let name x` was read as Leroy's binding, though OCaml would read a function called `name`.
    pub has_let_name: bool,
}

#[derive(Debug)]
pub(crate) enum Item {
    Let(Definition),
    Expr(Expr),
    /// Types that may mention each other.
    Types(Vec<TypeDeclaration>),
    Exception(Constructor),
    External(External),
}

/// A function of the run-time library.
#[derive(Debug)]
pub(crate) struct External {
    pub name: Ident,
    /// `Stdlib.name`, which no binding can hide.
    pub full_name: String,
    pub ty: Type,
    /// A definition or an operator of the metalanguage.
    pub core: String,
}

/// `let ... and ...`, without its body.
#[derive(Debug)]
pub(crate) struct Definition {
    pub flavour: Flavour,
    pub is_recursive: bool,
    /// In a recursive definition each pattern is a variable.
    pub bindings: Vec<Binding>,
    /// From `let` to the end of the last right-hand side.
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flavour {
    Plain,
    /// `let name`: generalised, and run at each use.
    Name,
    /// `let val`: run once, and not generalised.
    Val,
}

#[derive(Debug)]
pub(crate) struct Binding {
    pub pattern: Pattern,
    /// With the parameters as functions.
    pub value: Expr,
}

#[derive(Clone, Debug)]
pub(crate) enum Literal {
    Int(i64),
    Str(String),
    Char(char),
    Bool(bool),
}

#[derive(Debug)]
pub(crate) struct Expr {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum Kind {
    Literal(Literal),
    Var(Ident),
    Construct(Ident, Option<Box<Expr>>),
    /// With no parts, `()`.
    Tuple(Vec<Expr>),
    List(Vec<Expr>),
    Cons(Box<Expr>, Box<Expr>),
    /// The record before `with`, if any, and the fields.
    Record(Option<Box<Expr>>, Vec<(Ident, Expr)>),
    Field(Box<Expr>, Ident),
    SetField(Box<Expr>, Ident, Box<Expr>),
    Apply(Box<Expr>, Vec<Expr>),
    Function(Vec<Arm>),
    Let(Definition, Box<Expr>),
    If(Box<Expr>, Box<Expr>, Option<Box<Expr>>),
    And(Box<Expr>, Box<Expr>),
    Or(Box<Expr>, Box<Expr>),
    /// The subject, the arms for its value, and those for its exceptions. A `try` has none for its value.
    Match(Box<Expr>, Vec<Arm>, Vec<Arm>),
    Sequence(Box<Expr>, Box<Expr>),
    While(Box<Expr>, Box<Expr>),
    For {
        counter: Pattern,
        first: Box<Expr>,
        last: Box<Expr>,
        is_upward: bool,
        body: Box<Expr>,
    },
    Assert(Box<Expr>),
    Annotated(Box<Expr>, Type),
    /// `Printf.printf` or `Printf.sprintf`, with its format.
    Format(Format),
}

#[derive(Debug)]
pub(crate) struct Arm {
    pub pattern: Pattern,
    pub guard: Option<Expr>,
    pub body: Expr,
}

#[derive(Debug)]
pub(crate) struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum PatternKind {
    Wild,
    Var(Ident),
    Literal(Literal),
    Range(char, char),
    Construct(Ident, Option<Box<Pattern>>),
    Tuple(Vec<Pattern>),
    List(Vec<Pattern>),
    Cons(Box<Pattern>, Box<Pattern>),
    Record(Vec<(Ident, Pattern)>),
    Or(Vec<Pattern>),
    As(Box<Pattern>, Ident),
    Annotated(Box<Pattern>, Type),
}

impl Pattern {
    /// The variables that it binds, from the left. Every side of an or-pattern binds the same ones.
    pub fn variables(&self) -> Vec<&Ident> {
        let (mut pending, mut found) = (vec![self], Vec::new());
        while let Some(pattern) = pending.pop() {
            match &pattern.kind {
                PatternKind::Wild | PatternKind::Literal(_) | PatternKind::Range(..) => {}
                PatternKind::Var(name) => found.push(name),
                PatternKind::Construct(_, argument) => pending.extend(argument.as_deref()),
                PatternKind::Tuple(parts) | PatternKind::List(parts) => pending.extend(parts.iter().rev()),
                PatternKind::Cons(head, tail) => pending.extend([&**tail, head]),
                PatternKind::Record(fields) => pending.extend(fields.iter().rev().map(|(_, field)| field)),
                PatternKind::Or(sides) => pending.extend(sides.first()),
                PatternKind::As(inner, name) => {
                    found.push(name);
                    pending.push(inner);
                }
                PatternKind::Annotated(inner, _) => pending.push(inner),
            }
        }
        found
    }

    /// The pattern inside any annotations.
    pub fn bare(&self) -> &Pattern {
        let mut pattern = self;
        while let PatternKind::Annotated(inner, _) = &pattern.kind {
            pattern = inner;
        }
        pattern
    }
}

impl Expr {
    /// The expression inside any annotations.
    pub fn bare(&self) -> &Expr {
        let mut expr = self;
        while let Kind::Annotated(inner, _) = &expr.kind {
            expr = inner;
        }
        expr
    }
}

#[derive(Debug)]
pub(crate) struct Type {
    pub kind: TypeKind,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum TypeKind {
    Wild,
    Var(String),
    Named(Ident, Vec<Type>),
    Function(Box<Type>, Box<Type>),
    Tuple(Vec<Type>),
}

#[derive(Debug)]
pub(crate) struct TypeDeclaration {
    pub name: Ident,
    pub parameters: Vec<Ident>,
    /// What it abbreviates, if it is an abbreviation.
    pub alias: Option<Type>,
    /// A record has one, whose fields have labels.
    pub constructors: Vec<Constructor>,
}

#[derive(Debug)]
pub(crate) struct Constructor {
    /// For a record, the name of its type.
    pub name: Ident,
    pub fields: Vec<Field>,
}

#[derive(Debug)]
pub(crate) struct Field {
    pub label: Option<Ident>,
    pub is_mutable: bool,
    pub ty: Type,
}

impl Drop for Expr {
    fn drop(&mut self) {
        deep(|| drop(std::mem::replace(&mut self.kind, Kind::Tuple(Vec::new()))));
    }
}

impl Drop for Pattern {
    fn drop(&mut self) {
        deep(|| drop(std::mem::replace(&mut self.kind, PatternKind::Wild)));
    }
}

impl Drop for Type {
    fn drop(&mut self) {
        deep(|| drop(std::mem::replace(&mut self.kind, TypeKind::Wild)));
    }
}
