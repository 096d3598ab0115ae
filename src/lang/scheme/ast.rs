//! Scheme text as data, and the few forms that all its syntax expands to.

use super::procedures::Procedure;
use crate::base::{Span, deep};

pub(super) struct Datum {
    pub shape: Shape,
    pub span: Span,
}

pub(super) enum Shape {
    Integer(i64),
    Boolean(bool),
    Character(char),
    String(String),
    Symbol(String),
    /// The items, and what follows a dot, which is never a list.
    List(Vec<Datum>, Option<Box<Datum>>),
    Vector(Vec<Datum>),
}

impl Datum {
    pub fn symbol(&self) -> Option<&str> {
        if let Shape::Symbol(name) = &self.shape { Some(name) } else { None }
    }

    /// The items of a proper list.
    pub fn list(&self) -> Option<&[Datum]> {
        if let Shape::List(items, None) = &self.shape { Some(items) } else { None }
    }
}

impl Drop for Datum {
    fn drop(&mut self) {
        deep(|| drop(std::mem::replace(&mut self.shape, Shape::Integer(0))));
    }
}

/// An index into [`Program::variables`].
pub(super) type VariableId = usize;

#[derive(Default)]
pub(super) struct Variable<'a> {
    pub name: &'a str,
    /// What it holds when the program starts.
    pub library: Option<Procedure>,
    pub is_assigned: bool,
    /// Whether it is used other than by being called.
    pub escapes: bool,
    /// The offsets in the source of its first and last mentions.
    pub mentions: Option<(usize, usize)>,
}

#[derive(Clone, Copy)]
pub(super) struct Mention {
    pub variable: VariableId,
    pub span: Span,
}

pub(super) enum Form<'a> {
    /// A constructor of the library with no fields, such as `Void`, the unspecified value.
    Constant(&'static str),
    Quote(&'a Datum),
    Read(Mention),
    Assign(Mention, Part<'a>),
    /// The parameters, the one for the remaining arguments, and the body.
    Lambda(Vec<VariableId>, Option<VariableId>, Part<'a>),
    Delay(Part<'a>),
    Call(Span, Part<'a>, Vec<Part<'a>>),
    /// A procedure of the library, whatever the program has done with its name.
    Library(Procedure, Vec<Part<'a>>),
    If(Part<'a>, Part<'a>, Part<'a>),
    Let(Vec<(VariableId, Part<'a>)>, Part<'a>),
    Letrec(Vec<Item<'a>>, Part<'a>),
    /// Definitions and expressions in order, with the scope of `letrec*`.
    Body(Vec<Item<'a>>),
}

pub(super) const VOID: Form<'static> = Form::Constant("Void");

impl<'a> Form<'a> {
    pub fn branch(test: Form<'a>, yes: Form<'a>, no: Form<'a>) -> Form<'a> {
        Form::If(test.into(), yes.into(), no.into())
    }

    /// Whether evaluating it runs none of the program, and reads no variable.
    pub fn is_inert(&self) -> bool {
        matches!(self, Form::Constant(_) | Form::Quote(_) | Form::Lambda(..) | Form::Delay(_))
    }
}

/// A form inside another.
pub(super) struct Part<'a>(pub Box<Form<'a>>);

impl<'a> From<Form<'a>> for Part<'a> {
    fn from(form: Form<'a>) -> Part<'a> {
        Part(Box::new(form))
    }
}

impl Drop for Part<'_> {
    fn drop(&mut self) {
        deep(|| drop(std::mem::replace(&mut *self.0, VOID)));
    }
}

/// A definition or an expression.
pub(super) struct Item<'a> {
    pub defines: Option<VariableId>,
    pub form: Part<'a>,
    pub span: Span,
}

pub(super) struct Program<'a> {
    pub items: Vec<Item<'a>>,
    pub variables: Vec<Variable<'a>>,
}
