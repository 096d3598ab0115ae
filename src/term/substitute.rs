//! Substitution for bound variables.
//!
//! Nothing is ever reduced under a binder, so the values have no free index and need no shifting, and a part whose
//! `loose` is at most the depth mentions none of the variables.

use super::{Arena, Operator, Tag, Term};
use crate::base::deep;

/// After this many nodes a traversal may be deep, or may be meeting shared parts again.
pub(super) const SHORT_TRAVERSAL: u32 = 200;

/// To substitute in this many nodes at each step of a block makes it quadratic.
const LONG_BLOCK: u64 = 1000;

struct Substitution<'a> {
    values: &'a [Term],
    fold: bool,
    visits: u32,
}

impl Arena {
    /// `body` with its free variables replaced by `values`, in order of index.
    ///
    /// With `fold`, arithmetic on literals that cannot trap and `if` on a literal are simplified on the way.
    #[inline]
    pub fn instantiate(&mut self, body: Term, values: &[Term], fold: bool) -> Term {
        let mut substitution = Substitution { values, fold, visits: 0 };
        let result = self.substitute(body, 0, &mut substitution);
        if substitution.visits > SHORT_TRAVERSAL {
            let size = std::mem::take(&mut self.substituted).len() as u64;
            self.substitution_work += if size > LONG_BLOCK { size } else { 0 };
        }
        result
    }

    #[inline(always)]
    fn substitute(&mut self, term: Term, depth: u32, substitution: &mut Substitution<'_>) -> Term {
        let node = self.packed(term);
        if node.loose <= depth {
            term
        } else if node.shape.tag == Tag::Var {
            substitution.values[(node.shape.data - depth) as usize]
        } else if substitution.visits <= SHORT_TRAVERSAL {
            substitution.visits += 1;
            self.substitute_below(term, depth, substitution)
        } else {
            self.substitute_with_care(term, depth, substitution)
        }
    }

    #[cold]
    fn substitute_with_care(&mut self, term: Term, depth: u32, substitution: &mut Substitution<'_>) -> Term {
        if let Some(&known) = self.substituted.get(&(term, depth)) {
            return known;
        }
        let result = deep(|| self.substitute_below(term, depth, substitution));
        self.substituted.insert((term, depth), result);
        result
    }

    fn substitute_below(&mut self, term: Term, depth: u32, substitution: &mut Substitution<'_>) -> Term {
        let shape = self.shape(term);
        let a = self.substitute(shape.a, depth, substitution);
        if shape.tag == Tag::If && substitution.fold && (a == Term::TRUE || a == Term::FALSE) {
            let branches = self.shape(shape.b);
            return self.substitute(if a == Term::TRUE { branches.a } else { branches.b }, depth, substitution);
        }
        let inner_depth = if shape.tag == Tag::Abs { depth + shape.data } else { depth };
        let b = self.substitute(shape.b, inner_depth, substitution);
        if shape.tag == Tag::App && a != shape.a {
            return self.apply(a, b);
        }
        if shape.tag == Tag::Binary {
            let (left, right) = (self.shape(a), self.shape(b));
            // Otherwise a variable that is passed round a loop would gain a `Share` each time.
            if shape.has_operator(Operator::Share) && (left.tag.is_value() || left.has_operator(Operator::Share)) {
                return a;
            }
            if substitution.fold
                && left.tag == Tag::Int
                && right.tag == Tag::Int
                && let Some(folded) = self.arithmetic(Operator::numbered(shape.data), left.integer(), right.integer())
            {
                return folded;
            }
        }
        self.make(shape.with(a, b))
    }
}
