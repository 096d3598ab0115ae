//! Why work was cut short.

use std::fmt;
use std::time::Duration;

use crate::base::Limit;
use crate::explore::Exploration;
use crate::law::Refutation;

/// Why a search or a run stopped before its end. A limit comes with the value that it had.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StopReason {
    /// The limit on steps, which [`Options::max_steps`](crate::Options::max_steps) sets.
    StepLimit(u64),
    /// The limit on stored configurations, which [`Options::max_states`](crate::Options::max_states) sets.
    StateLimit(u64),
    /// The limit on time, which [`Options::timeout`](crate::Options::timeout) sets.
    TimeLimit(Duration),
    /// The limit on memory, in megabytes.
    MemoryLimit(u64),
    /// The user asked for it to stop.
    Interrupted,
}

impl StopReason {
    pub(super) fn of(limit: Limit) -> StopReason {
        match limit {
            Limit::Steps(steps) => StopReason::StepLimit(steps),
            Limit::States(states) => StopReason::StateLimit(states),
            Limit::Time(time) => StopReason::TimeLimit(time),
            Limit::Memory(megabytes) => StopReason::MemoryLimit(megabytes),
            Limit::Interrupt => StopReason::Interrupted,
        }
    }
}

impl fmt::Display for StopReason {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let limit = match *self {
            StopReason::StepLimit(steps) => Limit::Steps(steps),
            StopReason::StateLimit(states) => Limit::States(states),
            StopReason::TimeLimit(time) => Limit::Time(time),
            StopReason::MemoryLimit(megabytes) => Limit::Memory(megabytes),
            StopReason::Interrupted => Limit::Interrupt,
        };
        formatter.pad(&limit.summary())
    }
}

impl std::error::Error for StopReason {}

impl Exploration {
    /// What cut the search short; `None` if it is complete.
    ///
    /// ```
    /// use mfix::{Options, Program, StopReason};
    ///
    /// let endless = "def count n = do ret (); count (n + 1)  def main = count 0";
    /// let reason = Program::parse(endless, &Options::default().max_steps(1000))?.run().stop_reason().unwrap();
    /// assert_eq!(reason, StopReason::StepLimit(1000));
    /// assert_eq!(reason.to_string(), "stopped at the limit of 1,000 steps");
    /// # Ok::<(), mfix::Error>(())
    /// ```
    pub fn stop_reason(&self) -> Option<StopReason> {
        self.limit.map(StopReason::of)
    }
}

impl Refutation {
    /// What cut the search short; `None` if it found a counterexample or ran all its tests.
    ///
    /// A limit that stops only one test makes that test [inconclusive](Refutation::inconclusive), and the search
    /// goes on.
    ///
    /// ```
    /// let refutation = mfix::refute("do x <- a; ret x = a", &mfix::Options::default().tests(100))?;
    /// assert_eq!((refutation.tests(), refutation.stop_reason()), (100, None));
    /// # Ok::<(), mfix::Error>(())
    /// ```
    pub fn stop_reason(&self) -> Option<StopReason> {
        self.stopped.map(StopReason::of)
    }
}
