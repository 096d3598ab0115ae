//! The limits on one exploration, and the meter that enforces them.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use super::counted;

/// Steps between two looks at the clock and the memory in use.
const POLL_INTERVAL: u64 = 4096;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    pub steps: u64,
    pub states: u64,
    pub time: Option<Duration>,
    pub megabytes: u64,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { steps: 1_000_000_000, states: 20_000_000, time: Some(Duration::from_secs(20)), megabytes: 1500 }
    }
}

impl Limits {
    /// For short work whose result must not depend on the clock.
    pub fn of_steps(steps: u64) -> Limits {
        Limits { steps, time: None, ..Limits::default() }
    }
}

/// The limits that the user has set. Each kind of work has its own defaults for the rest.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct ChosenLimits {
    pub steps: Option<u64>,
    pub states: Option<u64>,
    pub time: Option<Duration>,
    pub megabytes: Option<u64>,
}

impl ChosenLimits {
    pub fn or(self, defaults: Limits) -> Limits {
        Limits {
            steps: self.steps.unwrap_or(defaults.steps),
            states: self.states.unwrap_or(defaults.states),
            time: self.time.or(defaults.time),
            megabytes: self.megabytes.unwrap_or(defaults.megabytes),
        }
    }

    /// The limits on one exploration of a program.
    pub fn for_run(self) -> Limits {
        self.or(Limits::default())
    }
}

/// Why an exploration was cut short.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Limit {
    Steps(u64),
    States(u64),
    Time(Duration),
    Memory(u64),
    Interrupt,
}

impl Limit {
    /// The option that raises this limit.
    pub fn option(self) -> Option<&'static str> {
        match self {
            Limit::Steps(_) => Some("max-steps"),
            Limit::States(_) => Some("max-states"),
            Limit::Time(_) => Some("timeout"),
            Limit::Memory(_) => Some("max-memory"),
            Limit::Interrupt => None,
        }
    }

    /// Which limit was met, and how to raise it.
    pub fn describe(self) -> String {
        let advice = self.option().map(|option| format!("; raise it with --{option}"));
        self.summary() + &advice.unwrap_or_default()
    }

    /// Which limit was met.
    pub fn summary(self) -> String {
        let amount = match self {
            Limit::Steps(steps) => counted(steps, "step"),
            Limit::States(states) => counted(states, "state"),
            Limit::Time(time) => format!("{} s of time", time.as_secs_f64()),
            Limit::Memory(megabytes) => format!("{megabytes} MB of memory"),
            Limit::Interrupt => return "interrupted".to_owned(),
        };
        format!("stopped at the limit of {amount}")
    }
}

/// How another thread watches long work, and asks it to stop.
#[derive(Debug, Default)]
pub(crate) struct Monitor {
    pub interrupted: AtomicBool,
    pub steps: AtomicU64,
    pub states: AtomicU64,
    pub tests: AtomicU64,
}

impl Monitor {
    pub fn reset(&self) {
        self.interrupted.store(false, Relaxed);
        [&self.steps, &self.states, &self.tests].into_iter().for_each(|count| count.store(0, Relaxed));
    }
}

#[derive(Debug)]
pub(crate) struct Meter {
    limits: Limits,
    deadline: Option<Instant>,
    monitor: Option<Arc<Monitor>>,
    pub steps: u64,
    pub states: u64,
    /// Memory held by the search, beside what the caller of `tick` reports.
    pub search_bytes: usize,
    next_poll: u64,
    turn_end: u64,
    pub stopped: Option<Limit>,
}

impl Meter {
    pub fn new(limits: Limits, monitor: Option<Arc<Monitor>>) -> Meter {
        let deadline = limits.time.and_then(|time| Instant::now().checked_add(time));
        let (steps, states, search_bytes, next_poll) = (0, 0, 0, 0);
        Meter { limits, deadline, monitor, steps, states, search_bytes, next_poll, turn_end: u64::MAX, stopped: None }
    }

    /// Makes `tick` fail after `steps` more steps, until the next turn starts.
    #[inline]
    pub fn start_turn(&mut self, steps: u64) {
        self.turn_end = self.steps.saturating_add(steps);
        self.next_poll = self.next_poll.min(self.turn_end);
    }

    /// Counts a step. False once the turn is over or a limit is met.
    #[inline]
    pub fn tick(&mut self, bytes: impl FnOnce() -> usize) -> bool {
        self.steps += 1;
        self.steps < self.next_poll || self.poll(bytes())
    }

    pub fn memory_limit(&self) -> usize {
        usize::try_from(self.limits.megabytes.saturating_mul(1 << 20)).unwrap_or(usize::MAX)
    }

    pub fn run_out_of_memory(&mut self) {
        self.stop(Limit::Memory(self.limits.megabytes));
    }

    pub fn may_continue(&self) -> bool {
        self.stopped.is_none() && self.steps < self.turn_end
    }

    /// Counts a new state.
    pub fn add_state(&mut self) {
        self.states += 1;
        if self.states > self.limits.states {
            self.stop(Limit::States(self.limits.states));
        }
    }

    pub fn stop(&mut self, limit: Limit) {
        self.stopped.get_or_insert(limit);
        self.next_poll = 0;
    }

    /// Checks every limit now. Call it after work that is long but counts few steps.
    #[cold]
    pub fn poll(&mut self, bytes: usize) -> bool {
        let last_step = self.limits.steps.saturating_add(1);
        self.next_poll = (self.steps + POLL_INTERVAL).min(self.turn_end).min(last_step);
        if let Some(monitor) = &self.monitor {
            monitor.steps.store(self.steps, Relaxed);
            monitor.states.store(self.states, Relaxed);
            if monitor.interrupted.load(Relaxed) {
                self.stop(Limit::Interrupt);
            }
        }
        if self.steps >= last_step {
            self.stop(Limit::Steps(self.limits.steps));
        } else if (bytes + self.search_bytes) as u64 >> 20 >= self.limits.megabytes {
            self.run_out_of_memory();
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            self.stop(Limit::Time(self.limits.time.unwrap_or_default()));
        } else if self.stopped.is_some() {
            self.next_poll = 0;
        }
        self.may_continue()
    }
}
