//! What each check says of one `let rec`, given the summaries of its right-hand sides.

use itertools::Itertools;

use super::modes::{Mode, UNREADABLE, Use};
use super::summary::Summary;
use crate::base::Span;
use crate::lang::ml::ast::{Binding, Definition, Name, RecursiveModules};
use crate::lang::notes::{excerpt, listed};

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

/// One `let rec ... and ...`, or one `module rec`.
#[derive(Debug)]
pub(crate) struct Group {
    pub keyword: &'static str,
    pub names: Vec<String>,
    /// The name and the place of each module that starts as stubs.
    pub stubs: Vec<(String, Span)>,
    pub span: Span,
    /// In the order of `Check::ALL`.
    pub verdicts: [Verdict; 2],
}

fn name(binding: &Binding) -> &str {
    binding.pattern.variables().first().map_or("_", |variable| &variable.text)
}

impl Group {
    /// `sides` summarises the right-hand sides. `None` if the verdict depends on something unreadable in them.
    pub(super) fn judge(text: &str, definition: &Definition, sides: &[Summary]) -> Option<Group> {
        let (bindings, variables) = (&definition.bindings, definition.variables().collect_vec());
        let last = variables.iter().map(|variable| variable.id()).max()?;
        let verdicts = [functions_only(bindings), by_modes(text, bindings, &variables, sides, last)];
        let is_unreadable = |Summary { uses, size }: &Summary| {
            uses.get(UNREADABLE)
                .is_some_and(|found| matches!(found.mode, Mode::Dereference(_)) || !size.is_static(last))
        };
        let names = bindings.iter().map(|binding| name(binding).to_owned()).collect();
        let is_settled = verdicts[1].offence.is_some() || !sides.iter().any(is_unreadable);
        is_settled.then_some(Group { keyword: "let rec", names, stubs: Vec::new(), span: definition.span, verdicts })
    }

    pub(super) fn of_modules(group: &RecursiveModules) -> Group {
        let RecursiveModules { bindings, span, cycle, .. } = group;
        let name = |&index: &usize| &*bindings[index].name.text;
        let (reason, offence) = match cycle.first().and_then(|&first| bindings[first].obstacle.as_ref()) {
            Some((obstacle, place)) => {
                let path = cycle.iter().chain(&cycle[..1]).map(name).join(" -> ");
                (
                    format!(
                        "cannot safely evaluate the cycle {path}: none of its modules can start as stubs, and {} has {obstacle}",
                        name(&cycle[0])
                    ),
                    Some(*place),
                )
            }
            None => (
                format!(
                    "every cycle has a module that can start as stubs, and the order is {}",
                    listed(group.order.iter().map(name))
                ),
                None,
            ),
        };
        let standard = Verdict {
            check: Check::FunctionsOnly,
            reason: "Standard ML has no recursive modules".to_owned(),
            offence: Some(*span),
        };
        let safe = bindings.iter().filter(|binding| binding.obstacle.is_none());
        Group {
            keyword: "module rec",
            names: bindings.iter().map(|binding| binding.name.text.clone()).collect(),
            stubs: safe.map(|binding| (binding.name.text.clone(), binding.name.span)).collect(),
            span: *span,
            verdicts: [standard, Verdict { check: Check::Modes, reason, offence }],
        }
    }
}

fn functions_only(bindings: &[Binding]) -> Verdict {
    let non_function = bindings.iter().find(|binding| !binding.is_function());
    let reason = match non_function {
        Some(binding) => format!("the right-hand side of `{}` is not a `fun` or a `function`", name(binding)),
        None => "every right-hand side is a function".to_owned(),
    };
    Verdict { check: Check::FunctionsOnly, reason, offence: non_function.map(|binding| binding.value.span) }
}

/// OCaml allocates a block for each variable first, and fills it in afterwards. So a right-hand side whose size is
/// known may keep the variables' addresses, and any other must not mention the variables at all.
fn by_modes(text: &str, bindings: &[Binding], variables: &[&Name], sides: &[Summary], last: usize) -> Verdict {
    let mut highest = None;
    for (binding, Summary { uses, size }) in bindings.iter().zip(sides).filter(|(binding, _)| !binding.is_function()) {
        let own = variables.iter().filter_map(|name| Some((&name.text, uses.get(name.id())?)));
        let Some((variable, Use { mode, mention })) = own.max_by_key(|(_, found)| found.rank()) else { continue };
        let defined = name(binding);
        let reason = match mode {
            Mode::Dereference(reader) => {
                format!("`{variable}` may be read by {} `{}` (Dereference)", reader.what, excerpt(text, reader.span))
            }
            Mode::Return => format!("`{variable}` may itself be the value of `{defined}` (Return)"),
            _ if size.is_static(last) => {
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
        None if bindings.iter().all(Binding::is_function) => "every right-hand side is a function (Delay)",
        None if bindings.iter().any(Binding::is_function) => "only the functions mention the variables (Delay)",
        None => "no right-hand side mentions the variables (Ignore)",
    };
    Verdict { check: Check::Modes, reason: reason.to_owned(), offence: None }
}
