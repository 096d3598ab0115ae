//! Values as the languages of the ML family write them, for the source view.

use itertools::Itertools;

use crate::base::quoted;
use crate::engine::Snapshot;

#[derive(Clone, Copy)]
struct Style {
    /// What stands between the items of a list.
    separator: &'static str,
    cons: &'static str,
    /// A constructor takes one tuple, and not several arguments.
    has_tupled_fields: bool,
}

pub(super) fn ml(value: &Snapshot) -> String {
    Style { separator: "; ", cons: " :: ", has_tupled_fields: true }.write(value, false)
}

/// Also for the calculi, whose lists are written as Haskell's are.
pub(super) fn haskell(value: &Snapshot) -> String {
    Style { separator: ", ", cons: " : ", has_tupled_fields: false }.write(value, false)
}

/// The items of a list, and what is left where that is not `[]`.
pub(super) fn items(mut list: &Snapshot) -> (Vec<&Snapshot>, Option<&Snapshot>) {
    let mut found = Vec::new();
    loop {
        match list {
            Snapshot::Data(name, fields) if name == "::" && fields.len() == 2 => {
                found.push(&fields[0]);
                list = &fields[1];
            }
            Snapshot::Data(name, _) if name == "[]" => return (found, None),
            _ => return (found, Some(list)),
        }
    }
}

impl Style {
    fn all<'a>(self, parts: impl IntoIterator<Item = &'a Snapshot>, between: &str, is_argument: bool) -> String {
        parts.into_iter().map(|part| self.write(part, is_argument)).join(between)
    }

    fn write(self, value: &Snapshot, is_argument: bool) -> String {
        let compound = |text: String| if is_argument { format!("({text})") } else { text };
        match value {
            Snapshot::Int(number @ ..0) => compound(number.to_string()),
            Snapshot::Int(number) => number.to_string(),
            Snapshot::Float(float) => format!("{float:?}"),
            Snapshot::Text(text) => quoted(text),
            Snapshot::Data(name, _) if name == "::" => match items(value) {
                (items, None) => format!("[{}]", self.all(items, self.separator, false)),
                (items, rest) => compound(self.all(items.into_iter().chain(rest), self.cons, true)),
            },
            Snapshot::Data(name, fields) if name.is_empty() => format!("({})", self.all(fields, ", ", false)),
            Snapshot::Data(name, fields) if fields.is_empty() => name.clone(),
            Snapshot::Data(name, fields) if fields.len() > 1 && self.has_tupled_fields => {
                compound(format!("{name} ({})", self.all(fields, ", ", false)))
            }
            Snapshot::Data(name, fields) => compound(format!("{name} {}", self.all(fields, " ", true))),
            Snapshot::Record(fields) => {
                let field = |(label, value): &(String, Snapshot)| match (label.strip_prefix("mutable "), value) {
                    (Some(label), Snapshot::Cell(content)) => format!("{label} = {}", self.write(content, false)),
                    (bare, _) => format!("{} = {}", bare.unwrap_or(label), self.write(value, false)),
                };
                format!("{{{}}}", fields.iter().map(field).join("; "))
            }
            Snapshot::Cell(content) => compound(format!("ref {}", self.write(content, true))),
            Snapshot::Opaque(kind) => format!("<{kind}>"),
            Snapshot::Undefined => "<not yet defined>".to_owned(),
            Snapshot::Unevaluated => "_".to_owned(),
            Snapshot::Omitted => "...".to_owned(),
        }
    }
}
