//! What simplification needs when it stops at a symbol.
//!
//! It needs the value of a *neutral* term: a symbol, applied to arguments or put under strict operators. In
//!
//! ```text
//! case f 1 of { (a, []) -> ... }       f 1 is neutral, and a pair is demanded
//! if n + 1 < m then ... else ...       n + 1 < m is neutral, and a truth value is demanded
//! f 1                                  f 1 is neutral, and is the whole term
//! ```

use super::waiting::Waiting;
use super::{Arena, Operator, Shape, Tag, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Opaque {
    pub neutral: Term,
    pub demand: Demand,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Demand {
    /// The neutral term is all that is left.
    Nothing,
    /// One of the constructors of this family.
    Constructor(u32),
    /// A number or a string, to compare with a pattern.
    Literal,
}

impl Opaque {
    /// `stack` is what waits for `symbol`.
    #[cold]
    pub(super) fn at(arena: &mut Arena, symbol: Term, stack: &[Waiting]) -> Opaque {
        let is_strict =
            |parent: Shape| !matches!(Operator::numbered(parent.data), Operator::And | Operator::Or | Operator::Seq);
        let (mut neutral, mut path) = (symbol, Vec::new());
        for &waiting in stack.iter().rev() {
            let arms = match waiting {
                Waiting::Share(_) => continue,
                Waiting::Left(Shape { tag: Tag::Con, .. }) | Waiting::Right(Shape { tag: Tag::Con, .. }) => {
                    path.push(waiting);
                    continue;
                }
                Waiting::Left(parent @ Shape { tag: Tag::App | Tag::Binary, .. })
                    if parent.tag == Tag::App || is_strict(parent) =>
                {
                    neutral = arena.make(parent.with(neutral, parent.b));
                    continue;
                }
                Waiting::Right(parent @ Shape { tag: Tag::Binary, .. }) => {
                    neutral = arena.make(parent.with(parent.a, neutral));
                    continue;
                }
                Waiting::Left(Shape { tag: Tag::Case, b: arms, .. }) => arena.items(arms).collect(),
                Waiting::Left(Shape { tag: Tag::Let, b: arm, .. }) | Waiting::Right(Shape { a: arm, .. }) => vec![arm],
                Waiting::Left(Shape { tag: Tag::Binary, data, .. }) if Operator::numbered(data) == Operator::Seq => {
                    Vec::new()
                }
                Waiting::Left(_) => {
                    return Opaque {
                        neutral,
                        demand: Demand::Constructor(arena.constants.head(arena.call(Term::TRUE).head).family),
                    };
                }
            };
            let mut patterns = arms.into_iter().filter_map(|arm| part_of(arena, arena.abs(arm).pattern, &path));
            let constructor = patterns.find(|&pattern| arena.tag(pattern) == Tag::Con);
            let family = constructor.map(|pattern| arena.constants.head(arena.call(pattern).head).family);
            return Opaque { neutral, demand: family.map_or(Demand::Literal, Demand::Constructor) };
        }
        Opaque { neutral, demand: Demand::Nothing }
    }
}

/// The part of `pattern` that stands where the constructors of `path`, innermost first, wait.
fn part_of(arena: &Arena, pattern: Term, path: &[Waiting]) -> Option<Term> {
    path.iter().try_rfold(pattern, |pattern, waiting| {
        let own = arena.shape(pattern);
        match *waiting {
            Waiting::Left(found) if own.tag == Tag::Con && own.data == found.data => Some(own.a),
            Waiting::Right(found) if own.tag == Tag::Con && own.data == found.data => Some(own.b),
            _ => None,
        }
    })
}
