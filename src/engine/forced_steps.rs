//! The machine as the explorer sees it: one move is a step and all the forced steps that follow it.
//!
//! A step is forced if it is local, or if it is the only step of the only thread. Nothing is hashed or stored until
//! every thread that moved has come to rest, before a step that is not forced. For example
//!
//! ```text
//! do r <- new 0; spawn (set r 1) (do n <- get r; ret n)
//! ```
//!
//! takes A.1, new, A.2, spawn and A.1 as one move, and is first stored with its threads before `set` and `get`. Every
//! thread may then move from the stored state, so a thread that never rests cannot hide the others.

use super::Machine;
use super::config::{self, Mark, Returned, Thread};
use super::step::Step;
use crate::base::{Limits, Meter};
use crate::explore::{Actor, Kind, Model, Outcome, State, Successor};
use crate::term::{Hooks, Stop, Term};

/// The most steps and parts spent on showing a result early.
const QUICK_RESULT: u64 = 64;

enum End {
    /// The configuration is to be stored.
    Rest,
    Blocked,
    Outcome(Outcome),
}

/// A move under way. The threads before `resting` are at rest; the last of the others is the one that runs.
struct ForcedRun {
    resting: usize,
    /// How many turns in a row the actor has used up.
    effort: u8,
    is_slowly_blocked: bool,
    /// How many steps the actor had to choose from.
    choices: usize,
    checkpoint: Option<Checkpoint>,
}

/// What is known of the configuration that a loop would come back to.
struct Checkpoint {
    outline: (usize, usize, u32, u32),
    /// The first thread that has moved since.
    lowest_moved: usize,
    /// Comparing costs as much as the configuration is large, so it waits for that many steps.
    compare_after: u64,
}

fn effort_of(mark: Mark) -> u8 {
    if let Mark::Effort(effort) = mark { effort } else { 0 }
}

impl<H: Hooks> Model for Machine<H> {
    fn initial(&mut self, state: &mut State) {
        self.begin(Mark::None);
        self.store();
        state.clone_from(&self.words);
    }

    fn actors(&self, state: &[u32], actors: &mut Vec<Actor>) {
        let mut previous = None;
        for index in 0..config::thread_count(state) {
            let thread = config::thread(state, index);
            if previous.replace(thread) != Some(thread) {
                actors.push(Actor { index, effort: effort_of(thread.mark) });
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
            let thread @ Thread { mark, .. } = self.config.threads.remove(actor);
            self.config.threads.push(Thread { mark: Mark::None, ..thread });
            let mut run = ForcedRun {
                resting,
                effort: effort_of(mark),
                is_slowly_blocked: mark == Mark::SlowlyBlocked,
                choices: 0,
                checkpoint: None,
            };
            match self.take_move(&mut run, choice, turn, meter) {
                End::Outcome(outcome) if self.config.result == Returned::LeftOut && outcome.kind == Kind::Done => {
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
            (choice, choices) = (choice + 1, run.choices);
        }
    }

    fn output(&self, state: &[u32]) -> String {
        self.output_of(state)
    }

    fn bytes(&self) -> usize {
        self.memory_in_use()
    }
}

impl<H: Hooks> Machine<H> {
    /// Takes out a result that is quick to show, and mentions nothing that other threads could change.
    #[inline]
    fn leave_out_result(&mut self) -> Option<String> {
        let result = self.config.result.value()?;
        if !self.reductions || !self.collects || self.simplifier.arena.outline(result).1 > 0 {
            return None;
        }
        let mut meter = Meter::new(Limits::of_steps(QUICK_RESULT), None);
        let value = self
            .simplifier
            .show(result, QUICK_RESULT as usize, &mut meter)
            .ok()
            .filter(|value| !value.contains("..."))?;
        self.config.result = Returned::LeftOut;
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
        while self.may_go_on(meter) {
            if let Ok(is_local) = self.inspect(self.config.threads.len() - 1, meter) {
                return Some(is_local);
            }
        }
        None
    }

    fn take_move(&mut self, run: &mut ForcedRun, choice: usize, turn: u64, meter: &mut Meter) -> End {
        meter.start_turn(if run.is_slowly_blocked { u64::MAX } else { turn });
        if self.inspect_last(meter).is_none() {
            return self.suspend(run);
        }
        run.choices = self.enabled.len();
        let mut step = match self.enabled.get(choice) {
            Some(&step) => step,
            None if run.effort == 0 => return End::Blocked,
            None => {
                self.config.threads[run.resting].mark = Mark::SlowlyBlocked;
                return End::Rest;
            }
        };
        meter.start_turn(turn);
        let mut schedule = self.schedule(turn, meter);
        loop {
            let running = self.config.threads.len() - 1;
            if let Some(outcome) = self.fire(running, step, meter) {
                return End::Outcome(outcome);
            }
            meter.tick(|| self.memory_in_use());
            // The root's return may have ended the threads that were at rest.
            if run.resting > 0 && self.config.threads[0].context == Term::REPORT {
                run.resting = 0;
            }
            if !self.reductions {
                return End::Rest;
            }
            // A loop may go through a forked thread or through its parent, and is a repeat only if the other
            // finishes first. Turns try each order.
            if run.effort % 2 == 1 && self.config.threads.len() > running + 1 {
                self.config.threads[running..].reverse();
            }
            if self.config.names.len() >= self.tidy_at {
                self.tidy_config();
            }
            if run.effort > 0 && self.config.threads.len() > run.resting && self.has_looped(run, running, meter) {
                return self.diverge(run);
            }
            if run.resting == 0 {
                self.take_stretch_if_due(&mut schedule, meter);
            }
            step = match self.next_forced_step(run, meter) {
                Ok(step) => step,
                Err(end) => return end,
            };
        }
    }

    /// Lets threads come to rest until the last one has a forced step.
    #[inline]
    fn next_forced_step(&mut self, run: &mut ForcedRun, meter: &mut Meter) -> Result<Step, End> {
        while self.config.threads.len() > run.resting {
            let last = self.config.threads.len() - 1;
            if !self.plainly_rests(last) {
                let Some(is_local) = self.inspect_last(meter) else { return Err(self.suspend(run)) };
                match self.enabled[..] {
                    [step] if is_local || last == 0 => return Ok(step),
                    [Step::Halt(Stop::Loop)] if !self.simplifier.arena.is_value(self.config.threads[last].term) => {
                        self.config.threads[last] = self.spinner()
                    }
                    _ => {}
                }
            }
            self.config.threads.swap(run.resting, last);
            run.resting += 1;
        }
        Err(End::Rest)
    }

    fn suspend(&mut self, run: &ForcedRun) -> End {
        self.config.threads[run.resting..]
            .iter_mut()
            .for_each(|thread| thread.mark = Mark::Effort(run.effort.saturating_add(1)));
        End::Rest
    }

    /// Whether the configuration is, up to renaming and garbage, what it was after the first step of this turn.
    /// Turns grow geometrically, so this is Brent's algorithm.
    #[inline]
    fn has_looped(&mut self, run: &mut ForcedRun, moved: usize, meter: &Meter) -> bool {
        let (threads, arena) = (&self.config.threads, &self.simplifier.arena);
        let last = threads[threads.len() - 1];
        let outline = (threads.len(), run.resting, arena.outline(last.term).0, arena.outline(last.context).0);
        let Some(checkpoint) = &mut run.checkpoint else {
            self.tidy_config();
            self.checkpoint.clone_from(&self.config);
            run.checkpoint = Some(Checkpoint { outline, lowest_moved: usize::MAX, compare_after: 0 });
            return false;
        };
        checkpoint.lowest_moved = checkpoint.lowest_moved.min(moved);
        if outline != checkpoint.outline || meter.steps < checkpoint.compare_after {
            return false;
        }
        self.tidy_config();
        checkpoint.compare_after =
            meter.steps + 16 * (self.renaming.visits as usize + self.config.names.len() + outline.0) as u64;
        self.config.is_same(&self.checkpoint)
    }

    /// The threads in a loop take only local steps, so to the others they are one thread that spins.
    fn diverge(&mut self, run: &ForcedRun) -> End {
        let first = run.checkpoint.as_ref().map_or(0, |checkpoint| checkpoint.lowest_moved);
        if first == 0 {
            return End::Outcome(self.outcome(Kind::Diverge));
        }
        let spinner = self.spinner();
        self.config.threads.truncate(first);
        self.config.threads.push(spinner);
        End::Rest
    }

    fn spinner(&mut self) -> Thread {
        Thread { term: self.simplifier.arena.endless(), context: Term::EMPTY, mark: Mark::None }
    }
}
