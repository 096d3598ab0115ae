//! The static checks of `let rec`, Standard ML's and OCaml's, and OCaml's check of `module rec`.

mod analysis;
mod modes;
mod modules;
mod summary;
mod verdicts;

use self::analysis::Analysis;
pub(crate) use self::verdicts::{Check, Group, Verdict};
use super::{Checking, Polymorphism};
use crate::base::{Parsed, Span};

/// The recursive definitions of a program, each in the order of the text.
pub(crate) struct Recursions {
    pub groups: Vec<Group>,
    /// Those whose verdict depends on something that mfix cannot read.
    pub unread: Vec<Span>,
}

pub(crate) fn check(text: &str, checking: Checking, polymorphism: Polymorphism) -> Parsed<Recursions> {
    let (program, typing) = super::check(text, checking, polymorphism)?;
    let (mut groups, mut unread) = (Analysis::groups(text, &program, &typing), program.file.recursions.clone());
    groups.sort_by_key(|group| group.span.start);
    unread.retain(|span| groups.binary_search_by_key(&span.start, |group| group.span.start).is_err());
    unread.sort_by_key(|span| span.start);
    Ok(Recursions { groups, unread })
}
