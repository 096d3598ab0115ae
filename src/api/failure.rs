//! Why a scenario failed.

use std::fmt;

use super::{StopReason, WIDTH};
use crate::explore::Outcome;
use crate::report::{self, plain::uncoloured};
use crate::scenario::{self, Checked, Verdict};

/// How the result of a scenario differs from what it expects. It displays as `mfix check` explains it, without colour.
///
/// The lists of outcomes are empty for a scenario that expects none: a law, or a program that should be ill typed.
#[derive(Clone, Debug)]
pub struct Failure(scenario::Failure);

impl Checked {
    /// Why the scenario failed; `None` if it passed, or has an [`error`](Checked::error) and so was not run.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # let file = folder.path().join("coin.yaml");
    /// std::fs::write(&file, "scenarios: [{name: coin, program: ret 1 or ret 2, expect: [done 1, done 3]}]")?;
    /// let results = mfix::check(&file, &mfix::Options::default());
    /// let failure = results[0].failure().unwrap();
    /// assert_eq!(failure.missing()[0].value(), Some("3"));
    /// assert_eq!(failure.unexpected()[0].value(), Some("2"));
    /// assert!(failure.to_string().contains("done 1 | done 2"));
    /// # Ok::<(), std::io::Error>(())
    /// ```
    pub fn failure(&self) -> Option<Failure> {
        if let Verdict::Failed(failure) = &self.verdict { Some(Failure((**failure).clone())) } else { None }
    }
}

impl Failure {
    /// The outcomes that the scenario lists.
    pub fn expected(&self) -> &[Outcome] {
        match &self.0 {
            scenario::Failure::Outcomes(mismatch) => &mismatch.expected,
            scenario::Failure::IllTyped(expected, _) => expected,
            scenario::Failure::Law(..) | scenario::Failure::MonadLaw(_) | scenario::Failure::WellTyped(_) => &[],
        }
    }

    /// The expected outcomes that were not found: all of them, if the program is ill typed.
    pub fn missing(&self) -> &[Outcome] {
        if let scenario::Failure::Outcomes(mismatch) = &self.0 { &mismatch.missing } else { self.expected() }
    }

    /// The outcomes that were found but not expected.
    pub fn unexpected(&self) -> &[Outcome] {
        if let scenario::Failure::Outcomes(mismatch) = &self.0 { &mismatch.unexpected } else { &[] }
    }

    /// What cut the search short, which alone fails a scenario. A missing outcome may then still be possible.
    pub fn stop_reason(&self) -> Option<StopReason> {
        match &self.0 {
            scenario::Failure::Outcomes(mismatch) => mismatch.found.stop_reason(),
            scenario::Failure::Law(_, judgement) => judgement.search()?.stop_reason(),
            scenario::Failure::MonadLaw(found) => found.stopped.map(StopReason::of),
            scenario::Failure::IllTyped(..) | scenario::Failure::WellTyped(_) => None,
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(uncoloured(|| report::check::failure(&self.0, WIDTH)).trim_end())
    }
}
