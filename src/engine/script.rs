//! What a front end gives the engine so that runs can be told in the terms of the source.

use rustc_hash::FxHashMap;

use crate::base::Span;
use crate::explore::Role;

#[derive(Clone, Debug)]
pub(crate) struct Script {
    /// The head of the operation `note`, which takes an index into `notes` and a list of values, and does nothing.
    pub operation: Option<u32>,
    pub notes: Vec<Note>,
    /// For a language with no notes, what to say of a rule, by its name. A `{}` stands for its value.
    pub rules: &'static [(&'static str, Role, &'static str)],
    pub notation: fn(&Snapshot) -> String,
    /// The labels of each record, by its head.
    pub labels: FxHashMap<u32, Vec<String>>,
    /// A value is shown only as far as the program has evaluated it.
    pub is_lazy: bool,
}

/// An event, but for its values.
#[derive(Clone, Debug)]
pub(crate) struct Note {
    pub role: Role,
    pub paper_rule: Option<&'static str>,
    pub place: Span,
    /// The words before the values.
    pub words: String,
    pub subject: String,
}

#[derive(Clone, Debug)]
pub(crate) enum Snapshot {
    Int(i64),
    Float(f64),
    Text(String),
    /// A constructor and its fields. That of a tuple has no name.
    Data(String, Vec<Snapshot>),
    Record(Vec<(String, Snapshot)>),
    /// A reference, with its content.
    Cell(Box<Snapshot>),
    /// By a word for its kind.
    Opaque(String),
    /// It needs a recursion variable that is not resolved.
    Undefined,
    Unevaluated,
    /// There was no room for it.
    Omitted,
}
