//! The steps that a thread can take.

use crate::term::{Stop, Term, Variable};

#[derive(Clone, Copy, Debug)]
pub(super) enum Step {
    /// A.0, with the value returned.
    Finish(Term),
    /// A.1
    Push { action: Term, rest: Term },
    /// A.2, with the value returned.
    Pop(Term),
    /// M.1, or M.0 under `unfold`.
    Enter { site: u32, body: Term },
    /// M.2, with the variable of the frame and the value returned to it.
    Resolve(Variable, Term),
    /// Under `letrec`, a recursion variable whose cell holds this value.
    Read(Term),
    /// A module's rule, and where its slots start.
    Rule { number: u32, first_slot: u32 },
    /// By a rule of `runtime_rules.rs`, the thread goes on with this term. For an early read, with the variable.
    Throw { term: Term, variable: Option<Term> },
    /// Every thread has finished, and the result has been shown.
    Done,
    /// The run ends here, if this thread goes next.
    Halt(Stop),
}

/// What `runtime_rules.rs` needs of a program.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RuntimeRules {
    /// A function from an exception and a list of places to a computation.
    pub throw: Term,
    /// The exception for an early read. With none, only the rule `abort` applies.
    pub early_read: Option<Term>,
}
