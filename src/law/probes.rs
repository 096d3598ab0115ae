//! Marks in the sides of a law, which tell the search what a test has run.
//!
//! A test that ends alike on both sides is evidence only for the parts that it ran. In
//!
//! ```text
//! ret ((fix f. \n. f (n + 1)) 0) = ret 1
//! ```
//!
//! every test that needs the value is cut short, and every other one passes. The mark on the `fix` shows that.

use super::Law;
use crate::base::{clipped, deep};
use crate::syntax::{ONE_LINE, Readback, print};
use crate::term::{Arena, Node, Operator, Term};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Probe {
    /// A whole side.
    Side,
    /// A `fix` or a definition, and so a part that may never finish.
    Recursion { text: String, is_in_branch: bool },
}

/// The marked sides, each a function of the free variables. The mark numbered `n` is `probes[n]`.
pub(super) fn mark(law: &Law, arena: &mut Arena) -> ([Term; 2], Vec<Probe>) {
    let mut marker = Marker { arena, probes: Vec::new() };
    (law.functions.map(|function| marker.side(function, law.variables.len())), marker.probes)
}

struct Marker<'a> {
    arena: &'a mut Arena,
    probes: Vec<Probe>,
}

impl Marker<'_> {
    fn marked(&mut self, probe: Probe, term: Term) -> Term {
        self.probes.push(probe);
        self.arena.add(Node::At { mark: self.probes.len() as u32 - 1, term })
    }

    fn side(&mut self, function: Term, variables: usize) -> Term {
        if variables == 0 {
            let body = self.part(function, false);
            return self.marked(Probe::Side, body);
        }
        let abs = self.arena.abs(function);
        let body = self.side(abs.body, variables - 1);
        self.arena.with_children(function, [abs.pattern, body])
    }

    fn part(&mut self, term: Term, is_in_branch: bool) -> Term {
        let node = self.arena.node(term);
        let text = match node {
            Node::Global(definition) => self.arena.constants.definitions[definition as usize].name.clone(),
            Node::Fix { function } => {
                format!("fix {}", print(&Readback::program(self.arena, self.arena.abs(function).pattern), ONE_LINE))
            }
            _ => String::new(),
        };
        let branches = matches!(
            node,
            Node::If { .. } | Node::Case { .. } | Node::Binary { operator: Operator::And | Operator::Or, .. }
        );
        let term = self.arena.children(term).map_or(term, |[a, b]| {
            let children = deep(|| [self.part(a, is_in_branch), self.part(b, is_in_branch || branches)]);
            self.arena.with_children(term, children)
        });
        if text.is_empty() {
            term
        } else {
            self.marked(Probe::Recursion { text: clipped(&text, 40), is_in_branch }, term)
        }
    }
}
