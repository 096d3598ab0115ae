//! Marks in the sides of a law, which tell the search what a test has run.
//!
//! A test that ends alike on both sides is evidence only for the parts that it ran. In
//!
//! ```text
//! ret ((fix f. \n. f (n + 1)) 0) = ret 1
//! ```
//!
//! every test that needs the value is cut short, and every other one passes. The mark on the `fix` shows that. The
//! order in which a run passes the marks also tells one test from another, so that the search can keep new ones.

use rustc_hash::FxHashSet;

use super::Law;
use crate::base::{clipped, deep};
use crate::term::{Abs, Arena, Node, Operator, Term};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Probe {
    /// A whole side, a branch, a statement, or a use of a variable.
    Place,
    /// A `fix` or a definition, and so a part that may never finish.
    Recursion { text: String, is_in_branch: bool },
}

/// The marked sides, each a function of the free variables. The mark numbered `n` is `probes[n]`. The definitions
/// that the sides use are marked in place.
pub(super) fn mark(law: &Law, arena: &mut Arena) -> ([Term; 2], Vec<Probe>) {
    let mut marker = Marker { arena, probes: Vec::new(), watched: Vec::new(), definitions: FxHashSet::default() };
    (law.functions.map(|function| marker.side(function, law.variables.len())), marker.probes)
}

struct Marker<'a> {
    arena: &'a mut Arena,
    probes: Vec<Probe>,
    /// For each variable in scope, whether its uses are marked. Only the law's own and those of `Mfix` are: a loop
    /// that passed a marked parameter on would never be the same twice.
    watched: Vec<bool>,
    definitions: FxHashSet<u32>,
}

impl Marker<'_> {
    fn marked(&mut self, probe: Probe, term: Term) -> Term {
        self.probes.push(probe);
        self.arena.add(Node::At { mark: self.probes.len() as u32 - 1, term })
    }

    fn side(&mut self, function: Term, variables: usize) -> Term {
        if variables == 0 {
            return self.place(function, false);
        }
        self.under(function, true, |marker, body| marker.side(body, variables - 1))
    }

    fn under(&mut self, function: Term, is_watched: bool, mark: impl FnOnce(&mut Self, Term) -> Term) -> Term {
        let (abs, outer) = (self.arena.abs(function), self.watched.len());
        self.watched.resize(outer + abs.variables as usize, is_watched);
        let body = mark(self, abs.body);
        self.watched.truncate(outer);
        self.arena.add(Node::Abs(Abs { body, ..abs }))
    }

    /// `term` with a mark on it, unless it is a variable, which `part` deals with.
    fn place(&mut self, term: Term, is_in_branch: bool) -> Term {
        let inner = self.part(term, is_in_branch);
        if let Node::Var(_) | Node::At { .. } = self.arena.node(inner) {
            inner
        } else {
            self.marked(Probe::Place, inner)
        }
    }

    fn recursion(&mut self, text: String, is_in_branch: bool, term: Term) -> Term {
        self.marked(Probe::Recursion { text: clipped(&text, 40), is_in_branch }, term)
    }

    fn part(&mut self, term: Term, is_in_branch: bool) -> Term {
        deep(|| self.part_below(term, is_in_branch))
    }

    fn part_below(&mut self, term: Term, is_in_branch: bool) -> Term {
        let within = |marker: &mut Self, body: Term| marker.part(body, is_in_branch);
        let node = match self.arena.node(term) {
            Node::Var(index) if self.watched[self.watched.len() - 1 - index as usize] => {
                return self.marked(Probe::Place, term);
            }
            Node::Global(number) => {
                let definition = self.arena.constants.definitions[number as usize].clone();
                if self.definitions.insert(number) {
                    self.arena.constants.definitions[number as usize].body = self.part(definition.body, true);
                }
                return self.recursion(definition.name, is_in_branch, term);
            }
            Node::Fix { function } => {
                let Node::Bind(spelling) = self.arena.node(self.arena.abs(function).pattern) else { return term };
                let (text, function) =
                    (format!("fix {}", self.arena.constants.text(spelling)), self.under(function, false, within));
                let fix = self.arena.add(Node::Fix { function });
                return self.recursion(text, is_in_branch, fix);
            }
            Node::Mfix { site, function } => Node::Mfix { site, function: self.under(function, true, within) },
            Node::Abs(_) => return self.under(term, false, within),
            Node::If { condition, yes, no } => Node::If {
                condition: self.part(condition, is_in_branch),
                yes: self.place(yes, true),
                no: self.place(no, true),
            },
            Node::Case { subject, arms } => {
                let arms: Vec<Term> = self.arena.items(arms).collect();
                let arms: Vec<Term> = arms
                    .into_iter()
                    .map(|arm| self.under(arm, false, |marker, body| marker.place(body, true)))
                    .collect();
                Node::Case { subject: self.part(subject, is_in_branch), arms: self.arena.list(arms.into_iter()) }
            }
            Node::Binary { operator: operator @ (Operator::And | Operator::Or), left, right } => {
                Node::Binary { operator, left: self.place(left, is_in_branch), right: self.place(right, true) }
            }
            Node::Do { action, rest } => {
                Node::Do { action: self.place(action, is_in_branch), rest: self.part(rest, is_in_branch) }
            }
            _ => {
                let children =
                    self.arena.children(term).map(|children| children.map(|child| self.part(child, is_in_branch)));
                return children.map_or(term, |children| self.arena.with_children(term, children));
            }
        };
        self.arena.add(node)
    }
}
