//! The stack of the simplifier, and what it tells of a simplification that has failed.

use rustc_hash::FxHashMap;

use super::{Arena, Operator, Shape, Tag, Term};

const MOST_PLACES: usize = 32;

/// What waits for the value of the term in focus.
#[derive(Clone, Copy, Debug)]
pub(super) enum Waiting {
    /// A node, for its child `a`.
    Left(Shape),
    /// A node, for its child `b`.
    Right(Shape),
    /// A term, to remember the value as its reduct.
    Share(Term),
}

/// The first part of the stack that leads from a term to the same term.
pub(super) fn cycle(stack: &[Waiting]) -> Option<&[Waiting]> {
    let mut positions = FxHashMap::default();
    stack.iter().enumerate().find_map(|(position, waiting)| match *waiting {
        Waiting::Share(term) | Waiting::Left(Shape { tag: Tag::App, a: term, .. }) => {
            positions.insert(term, position).map(|first| &stack[first..position])
        }
        _ => None,
    })
}

/// The places that the operators `Share` on the stack have, innermost first. For a loop, only those on its cycle.
#[cold]
pub(super) fn waiting_places(arena: &Arena, stack: &[Waiting], is_loop: bool) -> Vec<u32> {
    let stack = if is_loop { cycle(stack).unwrap_or_default() } else { stack };
    let places = stack.iter().rev().filter_map(|waiting| match *waiting {
        Waiting::Left(parent) if parent.has_operator(Operator::Share) && arena.tag(parent.b) == Tag::Int => {
            Some(arena.shape(parent.b).integer() as u32)
        }
        _ => None,
    });
    places.take(MOST_PLACES).collect()
}
