//! Where the runs of two variants first part.
//!
//! The variant that has an outcome which the other lacks leads, along a run to that outcome. The other follows with the
//! same thread and the same rule, for as long as it can and has printed the same. Steps that only move a term about
//! are *silent*: they are not compared, since variants take different numbers of them. For `Mfix x. do x; ret 1`:
//!
//! ```text
//! lazy, which leads to done 1     M.1     (A.1)   (A.2)   M.2
//! mfix, which follows             M.1     (A.1)           err
//! ```
//!
//! The silent steps are in brackets. The first difference is step 4 of `lazy` against step 3 of `mfix`.
//! In the source view the steps are events, which must also show the same values.

use super::Program;
use crate::base::{Limits, Meter};
use crate::engine::Recursion;
use crate::explore::{
    Exploration, Goal, Kind, Move, Next, Outcome, SourceEvent, State, StepKind, Stepper, ViewOptions, Witness,
    find_witness,
};
use crate::lang::Language;

const SILENT: [StepKind; 3] = [StepKind::Administrative, StepKind::ReadCell, StepKind::Simplification];
/// `unfold` has no frame for an `Mfix`, and two readings of an `mdo` have different ones, so there these are silent too.
const MFIX_STEPS: [StepKind; 3] = [StepKind::EnterMfix, StepKind::Resolve, StepKind::LeaveMfix];
/// A run that may never end is taken to have fallen silent after this many silent steps in a row.
pub(crate) const MOST_SILENT_STEPS: usize = 10_000;
/// The search gives up after this many steps, simplification included, or with this many configurations stored.
const MOST_STEPS: u64 = 500_000;
const MOST_STATES: u64 = 200_000;
const SHORT_VIEW: ViewOptions = ViewOptions { size: 12, ..ViewOptions::BRIEF };

/// What the baseline does, and what the other variant does instead.
#[derive(Clone, Debug)]
pub(crate) struct FirstDifference(pub [DifferingStep; 2]);

/// What one variant does at the first difference.
#[derive(Clone, Debug)]
pub(crate) struct DifferingStep {
    /// The number of the step in this variant's own run.
    pub step: usize,
    /// The thread, if there are several.
    pub thread: Option<usize>,
    pub event: Event,
}

#[derive(Clone, Debug)]
pub(crate) enum Event {
    Rule {
        rule: String,
        term: String,
        printed: String,
    },
    /// In the source view, with the line that it happens on.
    Source(Box<SourceEvent>, Option<usize>),
    End(Outcome),
    Blocked,
    /// It takes `MOST_SILENT_STEPS` silent steps in a row.
    Silent,
}

/// One variant, part of the way through its run.
struct Runner {
    stepper: Box<dyn Stepper>,
    state: State,
    steps: usize,
    may_not_end: bool,
    skips_mfix: bool,
}

/// What a runner is about to do.
enum Pending {
    Move(Move),
    Blocked,
    Silent,
}

impl Runner {
    fn new(program: &Program, found: &Exploration, skips_mfix: bool) -> Runner {
        let mut stepper = program.stepper();
        let may_not_end = !found.is_complete() || found.outcomes().iter().any(|outcome| outcome.kind == Kind::Diverge);
        Runner { state: stepper.start(), stepper, steps: 0, may_not_end, skips_mfix }
    }

    fn take(&mut self, state: State) {
        self.steps += 1;
        // Dropping garbage keeps a long run's steps cheap. It renames, so a short run is left as a trace shows it.
        self.state = if self.steps.is_multiple_of(1024) { self.stepper.tidy(&state) } else { state };
    }

    /// Takes the silent moves that `choose` picks, up to the first that is not silent. `None` at a limit.
    fn advance(&mut self, meter: &mut Meter, mut choose: impl FnMut(Vec<Move>) -> Option<Move>) -> Option<Pending> {
        let start = self.steps;
        while !self.may_not_end || self.steps - start < MOST_SILENT_STEPS {
            let chosen = choose(self.stepper.moves(&self.state, meter));
            meter.poll(self.stepper.memory()).then_some(())?;
            let is_silent = |kind| SILENT.contains(&kind) || (self.skips_mfix && MFIX_STEPS.contains(&kind));
            match chosen {
                Some(Move { kind, next: Next::State(state), .. }) if is_silent(kind) => self.take(state),
                chosen => return Some(chosen.map_or(Pending::Blocked, Pending::Move)),
            }
        }
        Some(Pending::Silent)
    }

    fn describe(&mut self, pending: Pending, program: &Program) -> DifferingStep {
        let told = |event: Box<SourceEvent>| {
            let line = event.place.map(|place| program.source.position(place.start).0);
            Event::Source(event, line)
        };
        let view = self.stepper.view(&self.state, SHORT_VIEW);
        let (step, thread, event) = match pending {
            Pending::Blocked => (self.steps + 1, None, Event::Blocked),
            Pending::Silent => (self.steps + 1 - MOST_SILENT_STEPS, None, Event::Silent),
            Pending::Move(Move { thread, next: Next::End(outcome), event, .. }) => {
                let event = match event.zip(self.stepper.premature().filter(|_| outcome.kind == Kind::Err)) {
                    Some((mut event, read)) => {
                        program.describe_ending(&outcome, Some(&read), &mut event);
                        told(event)
                    }
                    None => Event::End(outcome),
                };
                (self.steps + 1, Some(thread), event)
            }
            Pending::Move(Move { thread, event: Some(event), .. }) => (self.steps + 1, Some(thread), told(event)),
            Pending::Move(Move { thread, rule, next: Next::State(next), .. }) => {
                let term = view.threads.iter().find(|each| each.number == thread).map(|thread| thread.term.clone());
                let (before, after) = (self.stepper.printed(&self.state), self.stepper.printed(&next));
                let printed = after.strip_prefix(&before).unwrap_or(&after).to_owned();
                (self.steps + 1, Some(thread), Event::Rule { rule, term: term.unwrap_or_default(), printed })
            }
        };
        DifferingStep { step, thread: thread.filter(|_| view.threads.len() > 1), event }
    }
}

impl FirstDifference {
    /// The programs are the baseline and another, and `found` are their outcomes.
    /// `None` if they are not known to differ, or a limit was met.
    pub(super) fn find(programs: [Program; 2], found: [&Exploration; 2]) -> Option<FirstDifference> {
        let distinguishing =
            |lead: usize| Some((lead, found[lead].outcomes().iter().find(|outcome| found[1 - lead].lacks(outcome))?));
        let (lead, outcome) = distinguishing(1).or_else(|| distinguishing(0))?;
        let options = &programs[0].options;
        let limits = Limits { steps: MOST_STEPS, states: MOST_STATES, ..options.limits.for_run() };
        let meter = || Meter::new(limits, options.monitor.clone());
        let mut choices = Vec::new().into_iter();
        // If there is only one outcome, every run leads to it.
        if found[lead].outcomes().len() > 1 || !found[lead].is_complete() {
            let (mut stepper, goal) = (programs[lead].stepper(), Goal::exactly(outcome.clone()));
            let start = stepper.start();
            let Witness::Found { choices: path, .. } = find_witness(&mut *stepper, &start, &goal, &mut meter()) else {
                return None;
            };
            choices = path.into_iter();
        }
        let skips_mfix = programs
            .iter()
            .any(|program| program.variant().recursion() == Recursion::Unfold || program.language == Language::Haskell);
        let [mut leader, mut follower] =
            [lead, 1 - lead].map(|side| Runner::new(&programs[side], found[side], skips_mfix));
        let meter = &mut meter();
        let told = |event: &Option<Box<SourceEvent>>| event.as_ref().map(|event| (event.text.clone(), event.place));
        loop {
            let led = leader.advance(meter, |moves| moves.into_iter().nth(choices.next().unwrap_or(0)))?;
            let followed = follower.advance(meter, |moves| {
                let Pending::Move(led) = &led else { return moves.into_iter().next() };
                // Another thread moves only silently, such as to end, or if this one cannot move at all.
                let rank = |own: &Move| {
                    (
                        own.thread != led.thread,
                        (&own.rule, own.kind) != (&led.rule, led.kind),
                        !SILENT.contains(&own.kind),
                    )
                };
                moves.into_iter().min_by_key(rank)
            })?;
            match (led, followed) {
                (Pending::Silent, Pending::Silent) | (Pending::Blocked, Pending::Blocked) => return None,
                (
                    Pending::Move(Move { ref rule, kind, next: Next::State(one), ref event, .. }),
                    Pending::Move(Move {
                        rule: ref same,
                        kind: same_kind,
                        next: Next::State(other),
                        event: ref same_event,
                        ..
                    }),
                ) if (rule, kind) == (same, same_kind)
                    && told(event) == told(same_event)
                    && leader.stepper.printed(&one) == follower.stepper.printed(&other) =>
                {
                    leader.take(one);
                    follower.take(other);
                }
                (led, followed) => {
                    let mut steps =
                        [leader.describe(led, &programs[lead]), follower.describe(followed, &programs[1 - lead])];
                    steps.rotate_left(lead);
                    return Some(FirstDifference(steps));
                }
            }
        }
    }
}
