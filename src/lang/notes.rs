//! The notes that a translation leaves for the source view. Unless it is made for that view, they add nothing to it.

use itertools::Itertools;

use super::Purpose;
use super::by_value::{Block, Code};
use super::runtime::Runtime;
use crate::base::{Span, clipped};
use crate::engine::Note;
use crate::explore::Role;
use crate::syntax::Expr;

/// A piece of the source, short and on one line.
pub(super) fn excerpt(text: &str, span: Span) -> String {
    let words = text.get(span.start..span.end).unwrap_or_default();
    clipped(&clipped(words, 200).split_whitespace().join(" "), 40)
}

/// `a`, `a and b`, or `a, b and c`.
pub(super) fn listed<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let mut names = names.into_iter().collect_vec();
    let last = names.pop().unwrap_or_default();
    clipped(&if names.is_empty() { last.to_owned() } else { format!("{} and {last}", names.join(", ")) }, 60)
}

impl Note {
    /// The values of the event follow its `words`.
    pub(super) fn new(role: Role, place: Span, words: impl Into<String>) -> Note {
        Note { role, paper_rule: None, place, words: words.into(), subject: String::new() }
    }

    pub(super) fn read(place: Span, variable: &str) -> Note {
        Note { subject: variable.to_owned(), ..Note::new(Role::Read, place, format!("reads {variable}: ")) }
    }

    pub(super) fn call(place: Span, function: &str, has_arguments: bool) -> Note {
        Note::new(Role::Call, place, format!("calls {function}{}", if has_arguments { " with " } else { "" }))
    }

    pub(super) fn result(place: Span, text: &str) -> Note {
        Note::new(Role::Result, place, format!("`{}` gives ", excerpt(text, place)))
    }

    pub(super) fn by_rule(self, rule: &'static str) -> Note {
        Note { paper_rule: Some(rule), ..self }
    }
}

impl Block {
    /// Tells of an event now, and gives its values back.
    pub fn tell(&mut self, runtime: &mut Runtime, values: Vec<Expr>, note: impl FnOnce() -> Note) -> Vec<Expr> {
        if runtime.purpose != Purpose::Narrate {
            return values;
        }
        let names = values.iter().map(|_| runtime.variable("v")).collect_vec();
        names.iter().zip(values).for_each(|(name, value)| self.bind(Expr::var(name), Code::Value(value)));
        self.run(Code::Computation(runtime.note(note(), names.iter().map(Expr::var).collect())));
        names.iter().map(Expr::var).collect()
    }

    /// Tells of an event with one value.
    pub fn tell_of(&mut self, runtime: &mut Runtime, value: Expr, note: impl FnOnce() -> Note) -> Expr {
        self.tell(runtime, vec![value], note).remove(0)
    }

    /// Tells of the value of `code`, which is then no tail call.
    pub fn tell_after(&mut self, runtime: &mut Runtime, code: Code, note: impl FnOnce() -> Note) -> Code {
        if runtime.purpose != Purpose::Narrate {
            return code;
        }
        let value = self.value(code, runtime);
        Code::Value(self.tell_of(runtime, value, note))
    }
}
