//! One run, step by step.

use std::fmt;

use super::{StopReason, WIDTH};
use crate::explore::{self, Goal, Outcome, TraceOptions, Witness};
use crate::program::Program;
use crate::report::{self, plain::uncoloured};

/// One run of a program. It displays as `mfix trace` shows it, without colour.
///
/// A configuration is text for people, in the paper's notation, with `...` for the deep parts of a large term. At most
/// 10,000 steps are recorded, unless [`Options::max_steps`](crate::Options::max_steps) gives another number.
#[derive(Clone, Debug)]
pub struct Trace {
    recorded: explore::Trace,
    start: String,
    steps: Vec<Step>,
}

/// One computation step of a [`Trace`].
#[derive(Clone, Debug)]
pub struct Step {
    rule: String,
    thread: usize,
    configuration: Option<String>,
}

impl Program {
    /// One run, in which threads take turns and each takes its first move.
    ///
    /// ```
    /// let trace = mfix::Program::parse("Mfix x. ret 1", &mfix::Options::default())?.trace();
    /// let rules: Vec<&str> = trace.steps().iter().map(|step| step.rule()).collect();
    /// assert_eq!(rules, ["M.1", "M.2", "A.0", "done"]);
    /// assert_eq!(trace.ending().unwrap().value(), Some("1"));
    /// # Ok::<(), mfix::Error>(())
    /// ```
    pub fn trace(&self) -> Trace {
        Trace::of(self.trace_with(self.public_trace_options()))
    }

    /// A run that ends in `outcome`; `None` if there is no such run, and an error if a limit left that open.
    ///
    /// The run is a shortest one unless the program has very many states. For `diverge` it goes once round a loop.
    ///
    /// ```
    /// let program = mfix::Program::parse("Mfix x. spawn x (ret 1)", &mfix::Options::default())?;
    /// let found = program.run();
    /// let trace = program.trace_to_outcome(&found.outcomes()[1])?.unwrap();
    /// let last = trace.steps().last().unwrap();
    /// assert_eq!((last.rule(), last.thread()), ("err", 2));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn trace_to_outcome(&self, outcome: &Outcome) -> Result<Option<Trace>, StopReason> {
        match self.trace_to(&Goal::exactly(outcome.clone()), self.public_trace_options()) {
            Ok(recorded) => Ok(Some(Trace::of(recorded))),
            Err(Witness::CutShort(limit)) => Err(StopReason::of(limit)),
            Err(_) => Ok(None),
        }
    }

    fn public_trace_options(&self) -> TraceOptions {
        let usual = TraceOptions { marks: false, ..TraceOptions::default() };
        let chosen = self.options.limits.steps.map(|steps| usize::try_from(steps).unwrap_or(usize::MAX));
        TraceOptions { length: chosen.unwrap_or(usual.length), ..usual }
    }
}

impl Trace {
    fn of(recorded: explore::Trace) -> Trace {
        let (_, configurations) = report::trace::configurations(&recorded);
        let mut texts = configurations.iter().map(|(variables, parts)| report::trace::one_line(variables, parts));
        let start = texts.next().unwrap_or_default();
        // Only the last step can lack a configuration, so the two lists stay in step.
        let step = |step: &explore::TraceStep| Step {
            rule: step.rule.clone(),
            thread: step.thread,
            configuration: texts.next(),
        };
        let steps = recorded.steps.iter().map(step).collect();
        Trace { recorded, start, steps }
    }

    /// The configuration before the first step.
    pub fn start(&self) -> &str {
        &self.start
    }

    /// The computation steps, in order. Simplification between them is not listed.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// The outcome of the run, or why it was not followed to its end.
    pub fn ending(&self) -> Result<&Outcome, StopReason> {
        self.recorded.ending.as_ref().map_err(|&limit| StopReason::of(limit))
    }
}

impl Step {
    /// The name of its rule in the paper or in a rule file, such as `"M.1"` or `"get"`.
    pub fn rule(&self) -> &str {
        &self.rule
    }

    /// The thread that took it. The program starts as thread 1.
    pub fn thread(&self) -> usize {
        self.thread
    }

    /// The configuration after it; `None` if the step ended the run.
    pub fn configuration(&self) -> Option<&str> {
        self.configuration.as_deref()
    }
}

impl fmt::Display for Trace {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(uncoloured(|| report::trace::text(&self.recorded, WIDTH, usize::MAX)).trim_end())
    }
}
