//! The substitution of rule M.2: `x := fix x. body`, on terms and, by Definition 4.6, on contexts.
//!
//! A frame `Mfix x` captures `x`, so the frames inside it and the term in its hole are left alone:
//!
//! ```text
//! (do a <- (Mfix x. do b <- [.]; x); x){x := F}   =   do a <- (Mfix x. do b <- [.]; x); F
//! ```

use rustc_hash::FxHashMap;

use super::substitute::SHORT_TRAVERSAL;
use super::{Arena, Tag, Term};
use crate::base::deep;

/// One use of M.2, applied to each part of a configuration in turn.
pub(crate) struct Resolution {
    variable: Term,
    number: u32,
    /// `None` while the variable is being turned into the index that `fix` binds.
    replacement: Option<Term>,
    /// How many nodes it has looked at.
    pub visits: u32,
    terms: FxHashMap<(Term, u32), Term>,
    /// Each context after the substitution, and whether it captures the variable.
    contexts: FxHashMap<Term, (Term, bool)>,
}

impl Resolution {
    pub fn new(arena: &mut Arena, variable: Term, body: Term) -> Resolution {
        let shape = arena.shape(variable);
        let (terms, contexts) = Default::default();
        let mut resolution = Resolution { variable, number: shape.data, replacement: None, visits: 0, terms, contexts };
        let bound = resolution.term(arena, body);
        let function = arena.lambda(arena.constants.sites[shape.detail() as usize].variable, bound);
        resolution.replacement = Some(arena.pair(Tag::Fix, Term::NIL, function));
        resolution.terms.clear();
        resolution
    }

    /// Whether a term whose summary is `unresolved` may mention the variable.
    #[inline]
    pub fn may_occur(&self, unresolved: u32) -> bool {
        unresolved > self.number
    }

    /// Substitutes in a term, or in a list of table entries.
    pub fn term(&mut self, arena: &mut Arena, term: Term) -> Term {
        self.replace(arena, term, 0)
    }

    #[inline]
    fn replace(&mut self, arena: &mut Arena, term: Term, depth: u32) -> Term {
        if !self.may_occur(arena.unresolved(term)) {
            return term;
        }
        self.visits = self.visits.saturating_add(1);
        if self.visits <= SHORT_TRAVERSAL {
            return self.replace_below(arena, term, depth);
        }
        if arena.is_full() {
            return term;
        }
        if let Some(&known) = self.terms.get(&(term, depth)) {
            return known;
        }
        let result = deep(|| self.replace_below(arena, term, depth));
        self.terms.insert((term, depth), result);
        result
    }

    fn replace_below(&mut self, arena: &mut Arena, term: Term, depth: u32) -> Term {
        let shape = arena.shape(term);
        let binding = self.replacement.is_none();
        match shape.tag {
            _ if term == self.variable => self.replacement.unwrap_or_else(|| arena.leaf(Tag::Var, depth)),
            tag if tag.is_leaf() => term,
            Tag::Frame => self.context(arena, term).0,
            tag => {
                let a = self.replace(arena, shape.a, depth);
                let b =
                    self.replace(arena, shape.b, if binding && tag == Tag::Abs { depth + shape.data } else { depth });
                arena.make(shape.with(a, b))
            }
        }
    }

    /// Substitutes in a context, and says whether it captures the variable.
    pub fn context(&mut self, arena: &mut Arena, context: Term) -> (Term, bool) {
        let (mut inner, mut outer) = (Vec::new(), context);
        while self.may_occur(arena.unresolved(outer)) && !self.contexts.contains_key(&outer) {
            inner.push(outer);
            outer = arena.shape(outer).a;
        }
        let (mut result, mut captured) = self.contexts.get(&outer).copied().unwrap_or((outer, false));
        for &original in inner.iter().rev() {
            let frame = arena.shape(original).b;
            captured |= frame == self.variable;
            let frame = if captured { frame } else { self.term(arena, frame) };
            result = arena.pair(Tag::Frame, result, frame);
            self.contexts.insert(original, (result, captured));
        }
        (result, captured)
    }
}
