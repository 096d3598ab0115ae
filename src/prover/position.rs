//! A position of the game: all that the opponent can use, as it is on each side.
//!
//! When `Mfix x. do y <- f x; ret (h y)` has called `f`, its side of the position is
//!
//! ```text
//! name        x
//! call of f   Mfix x. do y <- [.]; ret (h y)
//! ```

use super::leaves::{Rewriter, is_stateful, leaves};
use crate::engine::Store;
use crate::term::{Arena, Frame, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Kind {
    /// The law itself, which the opponent may run but not show.
    Law,
    /// A thread that goes on before the opponent can do anything else.
    Running,
    /// A term that has been handed over.
    Name,
    /// Frames that await the answer to a call, with the spelling of what was called.
    Stack { callee: u32 },
    /// A thread that the opponent may resume when it likes.
    Paused,
}

/// One side of an item.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Half {
    pub term: Term,
    pub context: Term,
    /// What a running thread has of the opponent's until its turn ends: the entries of the registers, and a list of
    /// names whose entries are in the store meanwhile.
    pub registers: Term,
    pub borrowed: Term,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Item {
    pub kind: Kind,
    /// The opponent may use it any number of times.
    pub is_reusable: bool,
    pub halves: [Half; 2],
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Position {
    pub items: Vec<Item>,
    pub stores: [Store; 2],
}

impl Half {
    pub fn new(term: Term, context: Term) -> Half {
        Half { term, context, registers: Term::NIL, borrowed: Term::NIL }
    }

    /// Outermost first.
    pub fn terms(self) -> [Term; 4] {
        [self.context, self.term, self.registers, self.borrowed]
    }

    pub fn map(self, change: impl FnMut(Term) -> Term) -> Half {
        let [context, term, registers, borrowed] = self.terms().map(change);
        Half { term, context, registers, borrowed }
    }

    /// The variables of its `Mfix` frames.
    pub fn binds(self, arena: &Arena) -> impl Iterator<Item = Term> {
        arena.frames(self.context).filter(|&frame| matches!(arena.frame(frame), Frame::Mfix(_)))
    }
}

impl Item {
    pub fn name(terms: [Term; 2]) -> Item {
        Item { kind: Kind::Name, is_reusable: true, halves: terms.map(|term| Half::new(term, Term::EMPTY)) }
    }

    pub fn terms(self) -> impl Iterator<Item = Term> {
        self.halves.into_iter().flat_map(Half::terms)
    }

    /// Rewrites both sides alike.
    pub fn rewritten(self, arena: &mut Arena, replace: impl FnMut(&mut Arena, Term) -> Option<Term>) -> Item {
        let mut rewriter = Rewriter::new(replace);
        Item { halves: self.halves.map(|half| half.map(|term| rewriter.term(arena, term))), ..self }
    }
}

impl Position {
    pub fn terms(&self, side: usize) -> impl Iterator<Item = Term> {
        self.items.iter().flat_map(move |item| item.halves[side].terms())
    }

    /// The private names and recursion variables that some terms can reach on one side.
    pub fn reachable(&self, arena: &Arena, side: usize, roots: impl IntoIterator<Item = Term>) -> Vec<Term> {
        let mut found = leaves(arena, roots, Some(&self.stores[side]));
        found.retain(|&leaf| is_stateful(arena, leaf));
        found
    }

    /// Rewrites the items and the store of one side.
    pub fn rewrite(
        &mut self,
        arena: &mut Arena,
        side: usize,
        mut rewriter: Rewriter<impl FnMut(&mut Arena, Term) -> Option<Term>>,
    ) {
        for item in &mut self.items {
            item.halves[side] = item.halves[side].map(|term| rewriter.term(arena, term));
        }
        self.stores[side].0.iter_mut().for_each(|entries| *entries = rewriter.term(arena, *entries));
    }
}
