//! Exit statuses.

/// The exit status of a command that was given good input. Bad input is 2.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Status {
    Finished = 0,
    /// A scenario failed, or a counterexample was found.
    Failed = 1,
    BadInput = 2,
    CutShort = 3,
}

impl Status {
    pub fn of_search(is_complete: bool) -> Status {
        if is_complete { Status::Finished } else { Status::CutShort }
    }
}
