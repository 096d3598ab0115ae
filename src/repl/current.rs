//! The program being stepped, with its run so far.

use itertools::Itertools;

use super::joined_source::JoinedSource;
use super::run::Run;
use super::scope::Snippet;
use crate::base::{Error, Fault, clipped};
use crate::explore::{Exploration, Goal, Outcome};
use crate::lang::Checking;
use crate::program::{Options, Program, StepView};

pub(super) struct Current {
    pub program: Program,
    pub text: JoinedSource,
    pub run: Run,
    /// Its outcomes, once a search for them has been complete.
    pub outcomes: Option<Exploration>,
    /// The term that was typed, if it came from one.
    pub typed: Option<Snippet>,
}

impl Current {
    pub fn new(program: Program, text: JoinedSource) -> Current {
        Current { run: Run::new(&program), program, text, outcomes: None, typed: None }
    }

    /// Whether that changes its steps, and so restarts its run.
    pub fn use_view(&mut self, view: StepView) -> bool {
        let changes = self.program.language.is_translated() && self.program.is_narrated() != (view == StepView::Source);
        if changes {
            self.program = self.program.in_view(view);
            self.run = Run::new(&self.program);
        }
        changes
    }

    pub fn explore(&mut self) -> Exploration {
        let found = self.outcomes.take().unwrap_or_else(|| self.program.run());
        self.outcomes = found.is_complete().then(|| found.clone());
        found
    }

    /// The same text under other settings, at its start.
    pub fn under(&self, options: &Options) -> Result<Current, Error> {
        let program = self.text.load(&options.clone().language(self.program.language), Checking::Runnable)?;
        Ok(Current { typed: self.typed.clone(), ..Current::new(program, self.text.clone()) })
    }

    /// The outcome that a command names. It is refused if the program is known not to have it.
    pub fn goal(&self, argument: &str) -> Result<Goal, Error> {
        let outcome =
            Outcome::parse(argument, &self.program.answers()).map_err(|message| Fault::Usage.error(message))?;
        let goal = Goal::like(outcome);
        match self.outcomes.as_ref().is_some_and(|found| !found.outcomes.iter().any(|outcome| goal.admits(outcome))) {
            true => Err(self.unreachable(&goal)),
            false => Ok(goal),
        }
    }

    pub fn unreachable(&self, goal: &Goal) -> Error {
        let known = self.outcomes.iter().flat_map(|found| &found.outcomes).take(20);
        let known = known.map(|outcome| format!("`{}`", clipped(&outcome.headline(), 80))).unique().join(", ");
        let error = Fault::Usage.error(format!("no run of this program ends in `{goal}`"));
        error.help((!known.is_empty()).then(|| format!("its outcomes include {known}")))
    }
}
