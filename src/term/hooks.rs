//! How the law search takes part in a run.

use super::{Arena, Term};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Event {
    /// M.1 of the `Mfix` at this site.
    Enter(u32),
    /// Its M.2.
    Resolve(u32),
    /// The module's rule with this number.
    Rule(u32),
    /// That step involved a recursion variable whose frame is not around the thread.
    Escape,
}

/// An ordinary run has `NoHooks`, which cost nothing.
pub(crate) trait Hooks {
    /// What a `Hole` is, once simplification needs to know: a term whose free indices are the variables that it may mention. `None` abandons the run.
    fn fill(&mut self, arena: &mut Arena, hole: u32, scope: Term) -> Option<Term>;

    /// Simplification has gone through the `At` with this number.
    #[inline]
    fn pass(&mut self, _mark: u32) {}

    /// Two integers have been compared.
    #[inline]
    fn compare(&mut self, _left: i64, _right: i64) {}

    /// The engine has taken a step that is more than administration.
    #[inline]
    fn step(&mut self, _event: Event) {}
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct NoHooks;

impl Hooks for NoHooks {
    fn fill(&mut self, _: &mut Arena, _: u32, _: Term) -> Option<Term> {
        None
    }
}
