//! Steps of one thread whose context is only the inner part of a whole one, and whose terms may hold symbols. The prover
//! runs each side of a law so, and deals itself with whatever would reach past the fragment.

use super::Machine;
use super::config::{CELLS, Mark, Thread};
use super::step::Step;
use crate::base::Meter;
use crate::term::{Arena, Node, Stop, Term, VariableKind};

/// For each name, its entries in all tables, ending in its `Origin`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Store(pub Vec<Term>);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Fragment {
    pub term: Term,
    pub context: Term,
    pub store: Store,
    /// A list of entries.
    pub registers: Term,
}

pub(crate) enum Successor {
    Next {
        fragment: Fragment,
        /// The module's rule that was applied, if one was.
        rule: Option<usize>,
        /// If M.2 substituted: the variable, and the body of the `fix` that replaced it.
        resolved: Option<(Term, Term)>,
    },
    Halt(Stop),
    /// A rule ends the run with an answer of its own.
    Answer,
}

impl Store {
    /// Each table and its value, in a list of entries.
    pub fn entries(arena: &Arena, mut list: Term) -> Vec<(u32, Term)> {
        let mut entries = Vec::new();
        while let Node::Entry { table, value, rest } = arena.node(list) {
            entries.push((table, value));
            list = rest;
        }
        entries
    }

    /// A list of these entries, which are in order of table, before `end`.
    pub fn list(arena: &mut Arena, entries: &[(u32, Term)], end: Term) -> Term {
        entries.iter().rfold(end, |rest, &(table, value)| arena.add(Node::Entry { table, value, rest }))
    }

    /// The entries of a name or a recursion variable.
    pub fn of(&self, arena: &Arena, name: Term) -> Vec<(u32, Term)> {
        Store::entries(arena, self.0[arena.name_number(name) as usize])
    }

    /// What the cell of a recursion variable holds.
    pub fn cell(&self, arena: &Arena, variable: Term) -> Option<Term> {
        self.of(arena, variable).into_iter().find_map(|(table, value)| (table == CELLS).then_some(value))
    }
}

impl Machine {
    /// Every step that the thread can take, which must not be a return to its empty context.
    pub fn successors(&mut self, fragment: &Fragment, meter: &mut Meter) -> Vec<Successor> {
        self.config.clear();
        self.config.threads.push(Thread { term: fragment.term, context: fragment.context, mark: Mark::None });
        self.config.names.clone_from(&fragment.store.0);
        self.config.registers = fragment.registers;
        if self.inspect(0, meter).is_err() {
            return vec![Successor::Halt(Stop::Paused)];
        }
        let (before, steps) = (self.config.clone(), self.enabled.clone());
        let successor = |step: Step| {
            self.config.clone_from(&before);
            let Thread { term, context, .. } = before.threads[0];
            let frame = self.simplifier.arena.pop(context).map(|(frame, _)| frame);
            let (rule, resolved) = match step {
                Step::Halt(stop) => return Successor::Halt(stop),
                Step::Rule { number, .. } => (Some(number as usize), None),
                Step::Resolve(variable, value) => match variable.kind {
                    VariableKind::Computation => (None, frame.zip(Some(term))),
                    VariableKind::Placeholder => (None, frame.zip(Some(value))),
                    VariableKind::Cell => (None, None),
                },
                _ => (None, None),
            };
            if self.fire(0, step, meter).is_some() {
                return Successor::Answer;
            }
            let (Thread { term, context, .. }, store) = (self.config.threads[0], Store(self.config.names.clone()));
            Successor::Next {
                fragment: Fragment { term, context, store, registers: self.config.registers },
                rule,
                resolved,
            }
        };
        steps.into_iter().map(successor).collect()
    }
}
