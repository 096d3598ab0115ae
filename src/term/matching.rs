//! Pattern matching, from the left, on data whose parts may not be simplified yet.

use super::waiting::Waiting;
use super::{Arena, Tag, Term};
use crate::base::deep;

pub(super) enum Match {
    /// The bound values have been pushed.
    Yes,
    No,
    Wrong,
    /// This part must be simplified first. The stack now holds the way from the subject down to it.
    Needs(Term),
}

/// The parts of the simplifier that matching works on.
pub(super) struct Matcher<'a> {
    pub arena: &'a Arena,
    pub sharing: bool,
    pub stack: &'a mut Vec<Waiting>,
    pub values: &'a mut Vec<Term>,
}

impl Matcher<'_> {
    /// Matches `subject`, the child for which `parent` would wait.
    #[inline]
    pub fn match_child(&mut self, pattern: Term, subject: Term, parent: Waiting) -> Match {
        match self.arena.tag(pattern) {
            Tag::Wild => Match::Yes,
            Tag::Bind => {
                self.values.push(subject);
                Match::Yes
            }
            _ => {
                self.stack.push(parent);
                let result = match self.arena.known_value(subject, self.sharing) {
                    Some(value) => self.match_value(pattern, value),
                    None => Match::Needs(subject),
                };
                if !matches!(result, Match::Needs(_)) {
                    self.stack.pop();
                }
                result
            }
        }
    }

    fn match_value(&mut self, pattern: Term, value: Term) -> Match {
        let (expected, found) = (self.arena.shape(pattern), self.arena.shape(value));
        let family = |head: u32| self.arena.constants.head(head).family;
        if pattern == value {
            Match::Yes
        } else if expected.tag != found.tag {
            Match::Wrong
        } else if expected.tag == Tag::Float && expected.float() == found.float() {
            Match::Yes
        } else if expected.tag != Tag::Con {
            Match::No
        } else if expected.data != found.data {
            let comparable = family(expected.data) == family(found.data) && !self.arena.lacks_arguments(found);
            if comparable { Match::No } else { Match::Wrong }
        } else if expected.count != found.count {
            Match::Wrong
        } else if found.count == 0 {
            // They differ only in a stamp.
            Match::Yes
        } else {
            deep(|| match self.match_child(expected.a, found.a, Waiting::Left(found)) {
                Match::Yes => self.match_child(expected.b, found.b, Waiting::Right(found)),
                other => other,
            })
        }
    }
}
