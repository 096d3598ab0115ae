//! What each check says of one `let rec`, given the summaries of its right-hand sides.

use itertools::Itertools;

use super::modes::{Mode, Use};
use super::summary::Summary;
use crate::base::{Span, clipped};
use crate::lang::ml::ast::{Binding, Definition, Kind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Check {
    /// Standard ML: every right-hand side is a function.
    FunctionsOnly,
    /// OCaml: no right-hand side needs the value of a variable of its group.
    Modes,
}

impl Check {
    pub const ALL: [Check; 2] = [Check::FunctionsOnly, Check::Modes];

    pub fn name(self) -> &'static str {
        ["functions-only", "modes"][self as usize]
    }
}

#[derive(Debug)]
pub(crate) struct Verdict {
    pub check: Check,
    pub reason: String,
    /// What the check refuses; `None` if it accepts the definition.
    pub offence: Option<Span>,
}

/// One `let rec ... and ...`.
#[derive(Debug)]
pub(crate) struct Group {
    pub names: Vec<String>,
    pub span: Span,
    /// In the order of `Check::ALL`.
    pub verdicts: [Verdict; 2],
}

fn name(binding: &Binding) -> &str {
    binding.pattern.variables().first().map_or("_", |variable| &variable.text)
}

fn is_function(binding: &Binding) -> bool {
    matches!(binding.value.bare().kind, Kind::Function(_))
}

/// The start of a piece of the source, on one line.
fn excerpt(text: &str, span: Span) -> String {
    clipped(&text[span.start..span.end].split_whitespace().take(20).join(" "), 36)
}

impl Group {
    /// `sides` summarises the right-hand sides, at whose start the scope had this `depth`.
    pub(super) fn judge(text: &str, definition: &Definition, sides: &[Summary], depth: usize) -> Group {
        let bindings = &definition.bindings;
        let names: Vec<String> = bindings.iter().map(|binding| name(binding).to_owned()).collect();
        let verdicts = [functions_only(bindings), by_modes(text, bindings, &names, sides, depth)];
        Group { names, span: definition.span, verdicts }
    }
}

fn functions_only(bindings: &[Binding]) -> Verdict {
    let non_function = bindings.iter().find(|binding| !is_function(binding));
    let reason = match non_function {
        Some(binding) => format!("the right-hand side of `{}` is not a `fun` or a `function`", name(binding)),
        None => "every right-hand side is a function".to_owned(),
    };
    Verdict { check: Check::FunctionsOnly, reason, offence: non_function.map(|binding| binding.value.span) }
}

/// OCaml allocates a block for each variable first, and fills it in afterwards. So a right-hand side whose size is
/// known may keep the variables' addresses, and any other must not mention the variables at all.
fn by_modes(text: &str, bindings: &[Binding], names: &[String], sides: &[Summary], depth: usize) -> Verdict {
    let mut highest = None;
    for (binding, Summary { uses, size }) in bindings.iter().zip(sides).filter(|(binding, _)| !is_function(binding)) {
        let own = names.iter().filter_map(|name| Some((name, uses.get(name)?)));
        let Some((variable, Use { mode, mention })) = own.max_by_key(|(_, found)| found.rank()) else { continue };
        let defined = name(binding);
        let reason = match mode {
            Mode::Dereference(reader) => {
                format!("`{variable}` may be read by {} `{}` (Dereference)", reader.what, excerpt(text, reader.span))
            }
            Mode::Return => format!("`{variable}` may itself be the value of `{defined}` (Return)"),
            _ if size.is_static(depth) => {
                highest = highest.max(Some(mode.rank()));
                continue;
            }
            _ => format!(
                "`{variable}` is mentioned ({}), but the size of `{defined}` is not known beforehand: it comes from {} `{}`",
                mode.name(),
                size.origin.what,
                excerpt(text, size.origin.span)
            ),
        };
        return Verdict { check: Check::Modes, reason, offence: Some(mention) };
    }
    let reason = match highest {
        Some(rank) if rank == Mode::Guard.rank() => {
            "the variables are at most stored or dropped (Guard), in values of known size"
        }
        Some(_) => "the variables are used only inside functions (Delay), in values of known size",
        None if bindings.iter().all(is_function) => "every right-hand side is a function (Delay)",
        None if bindings.iter().any(is_function) => "only the functions mention the variables (Delay)",
        None => "no right-hand side mentions the variables (Ignore)",
    };
    Verdict { check: Check::Modes, reason: reason.to_owned(), offence: None }
}
