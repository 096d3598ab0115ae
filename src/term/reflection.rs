//! The operators that take any value apart, with which OCaml's comparisons, and arrays and vectors, are written.
//!
//! Equal terms are one node, so data has no identity of its own. `stamp id v` gives it one that nothing but `stamp_of`
//! can see. In data the stamp hangs under the constructor, where no pattern looks. A function is stamped by making
//! its body `seq id body`.
//!
//! ```text
//! form_of (1 :: [])     the number of the constructor `::`        fields_of (1 :: [])     [1, []]
//! form_of 2.5           FLOAT                                     stamp_of (stamp l1 [1]) l1
//! ```

use super::{Arena, Operator, Shape, Tag, Term};

/// The forms of what is not made by a constructor. Below these are names, by their sorts.
pub(super) const INTEGER: i64 = -1;
const FLOAT: i64 = -2;
const STRING: i64 = -3;
const FUNCTION: i64 = -4;
const FIRST_SORT: i64 = -5;

impl Arena {
    pub(super) fn form_of(&mut self, value: Term) -> Term {
        let shape = self.shape(value);
        self.integer(match shape.tag {
            Tag::Int => INTEGER,
            Tag::Float => FLOAT,
            Tag::Str => STRING,
            Tag::Name => FIRST_SORT - i64::from(shape.detail()),
            Tag::Con if !self.lacks_arguments(shape) => shape.data.into(),
            _ => FUNCTION,
        })
    }

    pub(super) fn fields_of(&mut self, value: Term) -> Term {
        let fields = if self.tag(value) == Tag::Con { self.arguments(value) } else { Vec::new() };
        fields.into_iter().rfold(Term::EMPTY_LIST, |rest, field| self.cons(field, rest))
    }

    /// The field of the leaf at an index of a tree that is simplified throughout. A leaf is a constructor with one field
    /// and a fork has two. The left half of every fork is a perfect tree, so its depth gives its size.
    pub(super) fn leaf_at(&self, tree: Term, index: Term) -> Option<Term> {
        let halves = |tree: Term| {
            let fork = Some(self.shape(tree)).filter(|fork| fork.tag == Tag::Con && fork.count == 2)?;
            Some((self.shape(fork.a).b, fork.b))
        };
        let depth = |tree: Term| std::iter::successors(halves(tree), |&(left, _)| halves(left)).count();
        let mut index = Some(self.shape(index)).filter(|index| index.tag == Tag::Int)?.integer();
        let (mut tree, mut known_depth) = (tree, None);
        while let Some((left, right)) = halves(tree) {
            let left_depth = known_depth.map_or_else(|| depth(left), |depth: usize| depth - 1);
            (tree, known_depth) = match index.checked_sub(1 << left_depth.min(62))? {
                ..0 => (left, Some(left_depth)),
                later => {
                    index = later;
                    (right, known_depth.and(Some(left_depth)))
                }
            };
        }
        Some(self.shape(tree)).filter(|leaf| leaf.tag == Tag::Con && leaf.count == 1 && index == 0).map(|leaf| leaf.b)
    }

    /// Any other value than a function or a constructor with fields is left as it is.
    pub(super) fn stamp(&mut self, stamp: Term, value: Term) -> Term {
        let shape = self.shape(value);
        match shape.tag {
            Tag::Con if shape.count > 0 => {
                let (head, fields) =
                    (self.make(Shape::new(Tag::Con, shape.data, Term::NIL, stamp)), self.arguments(value));
                self.apply_all(head, fields)
            }
            Tag::Abs => {
                let body = self.make(Shape::new(Tag::Binary, Operator::Seq as u32, stamp, shape.b));
                self.make(shape.with(shape.a, body))
            }
            _ => value,
        }
    }

    /// `()` if it has none.
    pub(super) fn stamp_of(&self, value: Term) -> Term {
        let mut shape = self.shape(value);
        while shape.tag == Tag::Con && shape.count > 0 {
            shape = self.shape(shape.a);
        }
        let stamp = match shape.tag {
            Tag::Con => shape.b,
            Tag::Abs if self.shape(shape.b).has_operator(Operator::Seq) => self.shape(shape.b).a,
            _ => Term::NIL,
        };
        let is_stamp = self.tag(stamp) == Tag::Name || (shape.tag == Tag::Con && stamp != Term::NIL);
        if is_stamp { stamp } else { Term::UNIT }
    }
}
