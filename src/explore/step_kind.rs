//! The kinds of step, by which reports and comparisons tell steps apart.

/// What a step is, whatever its rule is called. A user's rule may have any name, so nothing is decided by names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StepKind {
    /// A.0 to A.2, which only move a term about.
    Administrative,
    /// Pure steps.
    Simplification,
    /// M.1, or under `unfold` M.0.
    EnterMfix,
    /// M.2
    Resolve,
    /// A module's rule for any frame, which leaves the frame of an `Mfix`.
    LeaveMfix,
    /// A recursion variable gives the content of its cell.
    ReadCell,
    /// Any other rule of a module or a calculus.
    Rule,
    /// The result is shown.
    Done,
    /// The run ends in `err`, `trap`, `wrong` or `diverge`.
    Halt,
}

impl StepKind {
    /// Whether the step takes a rule that a module or a calculus declares, and not one that is built in.
    pub fn is_declared(self) -> bool {
        matches!(self, StepKind::Rule | StepKind::LeaveMfix)
    }
}
