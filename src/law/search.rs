//! The search over numbered tests, on any number of threads.
//!
//! A batch of tests depends only on the seed and its first number, and the counterexample is the one with the lowest
//! number, so the result does not depend on the threads.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Instant;

use rayon::prelude::*;

use super::batch::{self, Found, Tally};
use super::probes::Probe;
use super::shrink::shrink;
use super::tester::{Finding, Tester};
use super::{Counterexample, Law, stored};
use crate::base::{Error, Fault, Limit, counted};
use crate::program::Options;

const DEFAULT_TESTS: u64 = 1_000_000;
/// The clock and Ctrl-C are looked at after this many short tests.
const POLL_INTERVAL: u64 = 64;
/// With fewer than one test in this many conclusive, finding nothing says nothing.
const LEAST_CONCLUSIVE_SHARE: u64 = 20;

/// The result of a search for a counterexample. Without one the law is unrefuted, which is evidence and not proof.
#[derive(Clone, Debug)]
pub struct Refutation {
    pub(crate) seed: u64,
    pub(crate) tests: u64,
    pub(crate) inconclusive: u64,
    pub(crate) counterexample: Option<Counterexample>,
    pub(crate) unfired: Vec<String>,
    /// The parts of the law that tests ran, but only tests that were cut short.
    pub(crate) unfinished: Vec<Unfinished>,
    /// What ended the search before its tests were all run.
    pub(crate) stopped: Option<Limit>,
}

#[derive(Clone, Debug)]
pub(crate) struct Unfinished {
    pub text: String,
    /// Some values of the law's variables avoid it.
    is_in_branch: bool,
}

pub(super) fn is_too_few(tests: u64, inconclusive: u64) -> bool {
    (tests - inconclusive) * LEAST_CONCLUSIVE_SHARE <= tests
}

impl Refutation {
    /// The counterexample, if the law was refuted.
    pub fn counterexample(&self) -> Option<&Counterexample> {
        self.counterexample.as_ref()
    }

    /// How many tests were run.
    pub fn tests(&self) -> u64 {
        self.tests
    }

    /// How many of the tests showed nothing, because a run was cut short or never reached the law.
    pub fn inconclusive(&self) -> u64 {
        self.inconclusive
    }

    pub(crate) fn verdict(&self) -> &'static str {
        if self.counterexample.is_some() { "refuted" } else { "unrefuted" }
    }

    /// Whether so little could be tested that "unrefuted" would mislead.
    pub(crate) fn is_vacuous(&self) -> bool {
        let are_few = is_too_few(self.tests, self.inconclusive);
        self.counterexample.is_none() && (are_few || self.unfinished.iter().any(|part| !part.is_in_branch))
    }

    /// Refuses a vacuous result, unless the user interrupted the search.
    pub(crate) fn meaningful(self) -> Result<Refutation, Error> {
        if !self.is_vacuous() || self.stopped == Some(Limit::Interrupt) {
            return Ok(self);
        }
        if self.tests == 0 {
            return Err(Fault::Usage.error("the law could not be tested: no test was run"));
        }
        let cause = match self.unfinished.first() {
            Some(part) => format!("every test that ran `{}` was cut short", part.text),
            None => format!("{} of {} were inconclusive", self.inconclusive, counted(self.tests, "test")),
        };
        let message = format!("the law could not be tested: {cause}");
        let help = "a side may never finish, or need a name that no operation makes; --max-steps and --max-states give each test more room";
        Err(Fault::Usage.error(message).help(help.to_owned()))
    }
}

/// Searches for a counterexample to a law, which is a name from the catalogue or an equation `term = term`.
///
/// ```
/// let options = mfix::Options::default().effects(["state"])?.seed(7);
/// let refutation = mfix::refute("do a; b = do b; a", &options)?;
/// let found = refutation.counterexample().expect("the order of effects matters");
/// assert_ne!(found.left().outcomes(), found.right().outcomes());
/// # Ok::<(), mfix::Error>(())
/// ```
pub fn refute(law: &str, options: &Options) -> Result<Refutation, Error> {
    search(&Law::load(law, options)?, rayon::current_num_threads()).meaningful()
}

struct Search<'a> {
    law: &'a Law,
    deadline: Option<Instant>,
    next_batch: AtomicU64,
    /// No test from this number on is wanted.
    end: AtomicU64,
}

/// Searches, and if that finds nothing, tries the stored counterexamples.
pub(crate) fn search(law: &Law, threads: usize) -> Refutation {
    let (seed, wanted) = (law.options.seed, law.options.tests.unwrap_or(DEFAULT_TESTS));
    let deadline = law.options.limits.time.and_then(|time| Instant::now().checked_add(time));
    let search = Search { law, deadline, next_batch: AtomicU64::new(0), end: AtomicU64::new(wanted) };
    let mut tallies: Vec<Tally> = (0..threads).into_par_iter().flat_map_iter(|_| search.work()).collect();
    tallies.sort_unstable_by_key(|tally| tally.first);
    let (mut tests, mut inconclusive, mut found) = (0, 0, None);
    let (rules, probes) = (&law.calculus.rulebook.rules, Tester::new(law, None).probes);
    let (mut fired, mut ran) = (vec![false; rules.len()], vec![(false, false); probes.len()]);
    for tally in tallies {
        (tests, inconclusive, found) = (tests + tally.tests, inconclusive + tally.inconclusive, tally.found);
        fired.iter_mut().zip(tally.fired).for_each(|(ever, here)| *ever |= here);
        ran.iter_mut().zip(tally.probes).for_each(|(ever, here)| *ever = (ever.0 || here.0, ever.1 || here.1));
        if found.is_some() {
            break;
        }
    }
    let unfinished = probes.into_iter().zip(ran).filter_map(|probe| match probe {
        (Probe::Recursion { text, is_in_branch }, (false, true)) => Some(Unfinished { text, is_in_branch }),
        _ => None,
    });
    let mut result = Refutation {
        seed,
        tests,
        inconclusive,
        counterexample: found.map(|found| search.shrunk(found)).or_else(|| stored::find(law)),
        unfired: rules.iter().zip(fired).filter(|(_, fired)| !fired).map(|(rule, _)| rule.name.clone()).collect(),
        unfinished: unfinished.collect(),
        stopped: None,
    };
    let is_short = tests < wanted || result.is_vacuous();
    result.stopped = search.stopped().filter(|_| result.counterexample.is_none() && is_short);
    result
}

impl Search<'_> {
    fn stopped(&self) -> Option<Limit> {
        if self.law.options.is_interrupted() {
            return Some(Limit::Interrupt);
        }
        self.law
            .options
            .limits
            .time
            .filter(|_| self.deadline.is_some_and(|deadline| Instant::now() >= deadline))
            .map(Limit::Time)
    }

    fn work(&self) -> Vec<Tally> {
        let (mut tester, mut tallies) = (Tester::new(self.law, self.deadline), Vec::new());
        loop {
            let numbers = batch::numbers(self.next_batch.fetch_add(1, Relaxed));
            if numbers.start >= self.end.load(Relaxed) || self.stopped().is_some() {
                return tallies;
            }
            let is_wanted = |number: u64, was_slow: bool| {
                let is_due = number.is_multiple_of(POLL_INTERVAL);
                if let Some(monitor) = self.law.options.monitor.as_ref().filter(|_| is_due && number > numbers.start) {
                    monitor.tests.fetch_add(POLL_INTERVAL, Relaxed);
                }
                number < numbers.end.min(self.end.load(Relaxed)) && !((is_due || was_slow) && self.stopped().is_some())
            };
            let tally = batch::run(&mut tester, numbers.start, &is_wanted);
            if tally.found.is_some() {
                self.end.fetch_min(tally.first + tally.tests, Relaxed);
            }
            tallies.push(tally);
        }
    }

    fn shrunk(&self, Found { mut plan, multiple, counterexample }: Found) -> Counterexample {
        let mut tester = Tester::new(self.law, self.deadline);
        tester.multiple = multiple;
        if !self.law.options.shrinks || tester.run(&mut plan) != Finding::Different {
            return counterexample;
        }
        shrink(&mut tester, || self.stopped().is_some());
        batch::confirm(&mut tester).unwrap_or(counterexample)
    }
}
