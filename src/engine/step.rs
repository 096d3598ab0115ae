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
    /// Every thread has finished, and the result has been shown.
    Done,
    /// The run ends here, if this thread goes next.
    Halt(Stop),
}
