//! The machine as the explorer sees it: one move is a step and the stretch of forced steps that follows.
//!
//! A step is forced if it is local, or if it is the only step of the only thread. Nothing is hashed or stored
//! until every thread that moved has come to rest. Every thread may then move from the stored state, so a thread
//! that never rests cannot hide the others.

use super::Machine;
use super::config::{self, LEFT_OUT, Thread};
use super::inspect::Step;
use crate::base::{Limits, Meter};
use crate::explore::{Actor, Kind, Model, Outcome, State, Successor};
use crate::term::{Holes, Stop, Term};

/// The mark of a thread that took more than a turn to be found blocked. It is inspected without a turn's limit.
const SLOWLY_BLOCKED: u32 = u32::MAX;

/// The most steps and parts spent on showing a result early.
const QUICK_RESULT: u64 = 64;

enum End {
    /// The configuration is to be stored.
    Rest,
    Blocked,
    Outcome(Outcome),
}

/// The threads before `resting` are at rest; the last of the others is the one that runs.
struct Stretch {
    resting: usize,
    effort: u32,
    /// How many steps the actor had to choose from.
    choices: usize,
    landmark: Option<Landmark>,
}

/// What is known of the configuration that a loop would come back to.
struct Landmark {
    outline: (usize, usize, u32, u32),
    /// The first thread that has moved since.
    lowest_moved: usize,
    /// Comparing costs as much as the configuration is large, so it waits for that many steps.
    compare_after: u64,
}

impl<H: Holes> Model for Machine<H> {
    fn initial(&mut self, state: &mut State) {
        self.begin(0);
        self.store();
        state.clone_from(&self.words);
    }

    fn actors(&self, state: &[u32], actors: &mut Vec<Actor>) {
        let mut previous = None;
        for (index, thread) in config::threads(state).enumerate() {
            if previous.replace(thread) != Some(thread) {
                actors.push(Actor { index, effort: if thread.mark == SLOWLY_BLOCKED { 0 } else { thread.mark as u8 } });
            }
        }
    }

    fn advance(
        &mut self,
        state: &[u32],
        actor: usize,
        turn: u64,
        meter: &mut Meter,
        report: &mut dyn FnMut(Successor<'_>),
    ) {
        let (mut choice, mut choices) = (0, 1);
        while choice < choices && meter.stopped.is_none() {
            self.load(state);
            let resting = self.config.threads.len() - 1;
            self.config.threads[actor..].rotate_left(1);
            let mut stretch = Stretch {
                resting,
                effort: std::mem::take(&mut self.config.threads[resting].mark),
                choices: 0,
                landmark: None,
            };
            match self.run(&mut stretch, choice, turn, meter) {
                End::Outcome(outcome) if self.config.threads[0].term == LEFT_OUT && outcome.kind == Kind::Done => {
                    report(Successor::Finished(outcome.output))
                }
                End::Outcome(outcome) => report(Successor::End(outcome)),
                End::Rest if meter.stopped.is_none() => {
                    let result = self.leave_out_result();
                    if self.store_merged(meter) {
                        report(
                            result
                                .map_or(Successor::State(&self.words), |value| Successor::Returned(value, &self.words)),
                        );
                    }
                }
                End::Rest | End::Blocked => {}
            }
            (choice, choices) = (choice + 1, stretch.choices);
        }
    }

    fn output(&self, state: &[u32]) -> String {
        self.output_of(state)
    }

    fn bytes(&self) -> usize {
        self.memory_in_use()
    }
}

impl<H: Holes> Machine<H> {
    /// Takes out a result that is quick to show, and mentions nothing that other threads could change.
    #[inline]
    fn leave_out_result(&mut self) -> Option<String> {
        let result = self.config.result;
        if result == Term::NIL
            || result == LEFT_OUT
            || !self.reductions
            || !self.collects
            || self.simplifier.arena.outline(result).1 > 0
        {
            return None;
        }
        let mut meter = Meter::new(Limits::of_steps(QUICK_RESULT), None);
        let value = self
            .simplifier
            .show(result, QUICK_RESULT as usize, &mut meter)
            .ok()
            .filter(|value| !value.contains("..."))?;
        self.config.result = LEFT_OUT;
        Some(value)
    }

    /// False if a limit is met first.
    fn store_merged(&mut self, meter: &mut Meter) -> bool {
        if self.reductions {
            self.config.sort_threads(&self.simplifier.arena);
            self.tidy_config();
        }
        if self.config.names.len() + self.renaming.visits as usize > 256 {
            meter.poll(self.memory_in_use());
        }
        meter.stopped.is_none().then(|| self.store()).is_some()
    }

    /// Inspects the last thread; `None` if the turn ends first.
    #[inline]
    fn inspect_last(&mut self, meter: &mut Meter) -> Option<bool> {
        while self.breathe(meter) {
            if let Ok(is_local) = self.inspect(self.config.threads.len() - 1, meter) {
                return Some(is_local);
            }
        }
        None
    }

    fn run(&mut self, stretch: &mut Stretch, choice: usize, turn: u64, meter: &mut Meter) -> End {
        let is_slow = stretch.effort == SLOWLY_BLOCKED;
        stretch.effort = if is_slow { 0 } else { stretch.effort };
        meter.start_turn(if is_slow { u64::MAX } else { turn });
        if self.inspect_last(meter).is_none() {
            return self.suspend(stretch);
        }
        stretch.choices = self.enabled.len();
        let mut step = match self.enabled.get(choice) {
            Some(&step) => step,
            None if stretch.effort == 0 => return End::Blocked,
            None => {
                self.config.threads[stretch.resting].mark = SLOWLY_BLOCKED;
                return End::Rest;
            }
        };
        meter.start_turn(turn);
        loop {
            let running = self.config.threads.len() - 1;
            if let Some(outcome) = self.fire(running, step, meter) {
                return End::Outcome(outcome);
            }
            meter.tick(|| self.memory_in_use());
            if !self.reductions {
                return End::Rest;
            }
            // A loop may go through a forked thread or through its parent, and is a repeat only if the other
            // finishes first. Turns try each order.
            if stretch.effort % 2 == 1 && self.config.threads.len() > running + 1 {
                self.config.threads[running..].reverse();
            }
            if self.config.names.len() >= self.tidy_at {
                self.tidy_config();
            }
            if stretch.effort > 0
                && self.config.threads.len() > stretch.resting
                && self.has_looped(stretch, running, meter)
            {
                return self.diverge(stretch);
            }
            step = match self.next_forced_step(stretch, meter) {
                Ok(step) => step,
                Err(end) => return end,
            };
        }
    }

    /// Lets threads come to rest until the last one has a forced step.
    #[inline]
    fn next_forced_step(&mut self, stretch: &mut Stretch, meter: &mut Meter) -> Result<Step, End> {
        while self.config.threads.len() > stretch.resting {
            let Some(is_local) = self.inspect_last(meter) else { return Err(self.suspend(stretch)) };
            let last = self.config.threads.len() - 1;
            match self.enabled[..] {
                [step] if is_local || last == 0 => return Ok(step),
                [Step::Halt(Stop::Loop)] if !self.simplifier.arena.tag(self.config.threads[last].term).is_value() => {
                    self.config.threads[last] = self.spinner()
                }
                _ => {}
            }
            self.config.threads.swap(stretch.resting, last);
            stretch.resting += 1;
        }
        Err(End::Rest)
    }

    fn suspend(&mut self, stretch: &Stretch) -> End {
        self.config.threads[stretch.resting..]
            .iter_mut()
            .for_each(|thread| thread.mark = (stretch.effort + 1).min(u8::MAX.into()));
        End::Rest
    }

    /// Whether the configuration is, up to renaming and garbage, what it was after the first step of this turn.
    /// Turns grow geometrically, so this is Brent's algorithm.
    #[inline]
    fn has_looped(&mut self, stretch: &mut Stretch, moved: usize, meter: &Meter) -> bool {
        let (threads, arena) = (&self.config.threads, &self.simplifier.arena);
        let last = threads[threads.len() - 1];
        let outline = (threads.len(), stretch.resting, arena.outline(last.term).0, arena.outline(last.context).0);
        let Some(landmark) = &mut stretch.landmark else {
            self.tidy_config();
            self.landmark.clone_from(&self.config);
            stretch.landmark = Some(Landmark { outline, lowest_moved: usize::MAX, compare_after: 0 });
            return false;
        };
        landmark.lowest_moved = landmark.lowest_moved.min(moved);
        if outline != landmark.outline || meter.steps < landmark.compare_after {
            return false;
        }
        self.tidy_config();
        landmark.compare_after =
            meter.steps + 16 * (self.renaming.visits as usize + self.config.names.len() + outline.0) as u64;
        self.config.is_same(&self.landmark)
    }

    /// The threads in a loop take only local steps, so to the others they are one thread that spins.
    fn diverge(&mut self, stretch: &Stretch) -> End {
        let first = stretch.landmark.as_ref().map_or(0, |landmark| landmark.lowest_moved);
        if first == 0 {
            return End::Outcome(self.outcome(Kind::Diverge));
        }
        let spinner = self.spinner();
        self.config.threads.truncate(first);
        self.config.threads.push(spinner);
        End::Rest
    }

    fn spinner(&mut self) -> Thread {
        Thread { term: self.simplifier.arena.endless(), context: Term::EMPTY, mark: 0 }
    }
}
