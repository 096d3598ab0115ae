//! Renaming names to 0, 1, 2, ... in the order in which they first occur.
//!
//! Most configurations are nearly in that order already. While the renaming so far is the identity, the `assumed`
//! summary says in one step whether a whole term continues it.
//!
//! ```text
//! set l0 l1, get l1, get l2     is kept as it is, by looking at three summaries
//! set l0 l5, get l5, get l2     becomes   set l0 l1, get l1, get l2
//! ```

use super::substitute::SHORT_TRAVERSAL;
use super::{Arena, Shape, Term};
use crate::base::deep;

const UNSEEN: u32 = u32::MAX;

#[derive(Debug, Default)]
pub(crate) struct Renaming {
    /// The names below this number have been seen, and keep their numbers.
    fixed: u32,
    /// The old numbers of the other names seen, in order.
    moved: Vec<u32>,
    new_numbers: Vec<u32>,
    pub visits: u32,
    /// In a long renaming, what each term has become, by handle; and which terms those are.
    renamed: Vec<Term>,
    done: Vec<Term>,
}

impl Renaming {
    /// Starts afresh, for names numbered below `bound`.
    #[inline]
    pub fn restart(&mut self, bound: usize) {
        while let Some(old) = self.moved.pop() {
            self.new_numbers[old as usize] = UNSEEN;
        }
        if self.new_numbers.len() < bound {
            self.new_numbers.resize(bound, UNSEEN);
        }
        while let Some(term) = self.done.pop() {
            self.renamed[term.0 as usize] = Term::NIL;
        }
        (self.fixed, self.visits) = (0, 0);
    }

    /// The old number of the name now numbered `new`, if that many have been seen.
    #[inline]
    pub fn old_number(&self, new: usize) -> Option<usize> {
        match new.checked_sub(self.fixed as usize) {
            None => Some(new),
            Some(index) => self.moved.get(index).map(|&old| old as usize),
        }
    }

    pub fn bytes(&self) -> usize {
        (self.moved.capacity() + self.new_numbers.capacity() + self.renamed.len() + self.done.capacity()) * 4
    }

    #[inline(always)]
    pub fn rename(&mut self, arena: &mut Arena, term: Term) -> Term {
        let node = arena.packed(term);
        if node.names <= self.fixed {
            return term;
        }
        if self.moved.is_empty() && node.assumed <= self.fixed {
            self.fixed = node.names;
            return term;
        }
        self.visit(arena, term)
    }

    fn visit(&mut self, arena: &mut Arena, term: Term) -> Term {
        self.visits = self.visits.saturating_add(1);
        if self.visits <= SHORT_TRAVERSAL {
            return self.rename_below(arena, term);
        }
        let index = term.0 as usize;
        if index >= self.renamed.len() {
            self.renamed.resize(arena.nodes.len(), Term::NIL);
        } else if self.renamed[index] != Term::NIL {
            return self.renamed[index];
        }
        let result = deep(|| self.rename_below(arena, term));
        self.renamed[index] = result;
        self.done.push(term);
        result
    }

    fn rename_below(&mut self, arena: &mut Arena, term: Term) -> Term {
        let shape = arena.shape(term);
        if shape.tag.is_name() {
            let new = &mut self.new_numbers[shape.data as usize];
            if *new == UNSEEN {
                *new = self.fixed + self.moved.len() as u32;
                self.moved.push(shape.data);
            }
            return arena.make(Shape { data: *new, ..shape });
        }
        let (a, b) = (self.rename(arena, shape.a), self.rename(arena, shape.b));
        arena.make(shape.with(a, b))
    }
}
