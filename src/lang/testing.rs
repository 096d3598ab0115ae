//! What the property tests of the front ends share.

use super::{Executable, Language};
use crate::base::{Limits, Meter};
use crate::explore::Outcome;

/// How a deterministic program ends under its language's default variant, if it does so within `steps`.
pub(super) fn outcome(program: &Executable, language: Language, steps: u64) -> Option<Outcome> {
    let mut meter = Meter::new(Limits::of_steps(steps), None);
    program.explore(&language.default_recursion(), true, &mut meter).0.outcomes().first().cloned()
}

/// Whether an outcome, as text, is one that a type system is to rule out.
pub(super) fn is_stuck(outcome: &Option<String>) -> bool {
    matches!(outcome.as_deref(), Some("err" | "wrong"))
}
