//! The few forms that all of Scheme's syntax expands to.

use super::datum::Datum;
use super::procedures::{Needs, Procedure};
use crate::base::{Diagnostic, Span, deep};

/// An index into [`Program::variables`].
pub(super) type VariableId = usize;

/// A count of the mentions and the items that have been expanded. It orders them even where a macro has moved text.
pub(super) type Time = usize;

#[derive(Default)]
pub(super) struct Variable<'a> {
    pub name: &'a str,
    /// The program's author did not write it.
    pub is_hidden: bool,
    /// What it holds when the program starts.
    pub library: Option<Procedure>,
    pub is_assigned: bool,
    /// It is defined again at the top level, after a first definition that a jump could abandon.
    pub may_be_abandoned: bool,
    /// Whether it is used other than by being called.
    pub escapes: bool,
    /// Its first and last mentions.
    pub mentions: Option<(Time, Time)>,
}

#[derive(Clone, Copy)]
pub(super) struct Mention {
    pub variable: VariableId,
    pub span: Span,
}

pub(super) enum Form<'a> {
    /// A constructor of the library with no fields, such as `Void`, the unspecified value.
    Constant(&'static str),
    Quote(Datum<'a>),
    Read(Mention),
    Assign(Mention, Part<'a>),
    /// A top-level definition of a variable that has been defined before.
    Redefine(Mention, Part<'a>),
    /// The first clause that fits the arguments is run.
    Lambda(Vec<Clause<'a>>),
    Delay(Part<'a>),
    Call(Span, Part<'a>, Vec<Part<'a>>),
    If(Part<'a>, Part<'a>, Part<'a>),
    /// Each binding defines a variable.
    Let(Vec<Item<'a>>, Part<'a>),
    /// With what the source view calls it, if it shows it.
    Letrec(Option<&'static str>, Vec<Item<'a>>, Part<'a>),
    /// Definitions and expressions in order, with the scope of `letrec*`.
    Body(Vec<Item<'a>>),
    /// It is an error, but only if a run reaches it.
    Refused(Box<Diagnostic>),
}

pub(super) struct Clause<'a> {
    pub parameters: Vec<VariableId>,
    /// The parameter for the remaining arguments.
    pub rest: Option<VariableId>,
    pub body: Part<'a>,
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
    /// After all the mentions in it.
    pub end: Time,
}

pub(super) struct Program<'a> {
    pub items: Vec<Item<'a>>,
    /// A top-level form that is re-entered goes on after the form that jumped to it, as under `load`.
    pub is_loaded: bool,
    /// The definitions of the prelude that it needs.
    pub prelude: Vec<(&'static str, Part<'a>)>,
    pub variables: Vec<Variable<'a>>,
    pub needs: Needs,
}
