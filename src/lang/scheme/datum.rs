//! Scheme text as data. Data live in an arena, so a macro shares the parts that it passes on.

use std::hash::{Hash, Hasher};

use crate::base::{Fault, Parsed, Span};

#[derive(Clone, Copy)]
pub(super) struct Datum<'a> {
    pub shape: Shape<'a>,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub(super) enum Shape<'a> {
    Integer(i64),
    Float(f64),
    /// A fraction, or an integer beyond 64 bits, in decimal.
    Exact(&'a str),
    Boolean(bool),
    Character(char),
    String(&'a str),
    Symbol(Name<'a>),
    /// The items, and what follows a dot, which is never a list.
    List(&'a [Datum<'a>], Option<&'a Datum<'a>>),
    Vector(&'a [Datum<'a>]),
    /// Syntax that mfix lacks, with the reason for refusing it.
    Unsupported(&'a str),
}

/// A symbol as it was written, or as a macro has renamed it.
#[derive(Clone, Copy)]
pub(super) struct Name<'a> {
    pub text: &'a str,
    pub alias: Option<&'a Alias<'a>>,
}

/// One expansion of a macro gives each name of its template one alias, which equals no other name.
pub(super) struct Alias<'a> {
    pub original: Name<'a>,
    /// Unless the expansion binds it, it means what `original` does at this level of the scope.
    pub level: usize,
    /// It comes from mfix's own library.
    pub is_built_in: bool,
}

impl Name<'_> {
    fn key(&self) -> (&str, usize) {
        (self.text, self.alias.map_or(0, |alias| std::ptr::from_ref(alias).addr()))
    }

    pub fn is_built_in(self) -> bool {
        self.alias.is_some_and(|alias| alias.is_built_in)
    }
}

impl PartialEq for Name<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl Eq for Name<'_> {}

impl Hash for Name<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.key().hash(state);
    }
}

impl<'a> Datum<'a> {
    pub fn symbol(&self) -> Option<Name<'a>> {
        if let Shape::Symbol(name) = self.shape { Some(name) } else { None }
    }

    pub fn name(&self) -> Parsed<Name<'a>> {
        self.symbol().ok_or_else(|| Fault::Syntax.at(self.span, "expected a name"))
    }

    /// The spelling of a symbol, and otherwise nothing.
    pub fn text(&self) -> &'a str {
        self.symbol().map_or("", |name| name.text)
    }

    /// The items of a proper list.
    pub fn list(&self) -> Option<&'a [Datum<'a>]> {
        if let Shape::List(items, None) = self.shape { Some(items) } else { None }
    }

    /// `(item ... . tail)`, where the tail may itself be a list.
    pub fn joined(
        mut items: Vec<Datum<'a>>,
        tail: Option<Datum<'a>>,
        span: Span,
        arena: &'a bumpalo::Bump,
    ) -> Datum<'a> {
        let tail = match tail {
            Some(tail) if items.is_empty() => return tail,
            Some(Datum { shape: Shape::List(more, end), .. }) => {
                items.extend(more);
                end
            }
            other => other.map(|tail| &*arena.alloc(tail)),
        };
        Datum { shape: Shape::List(arena.alloc_slice_copy(&items), tail), span }
    }
}
