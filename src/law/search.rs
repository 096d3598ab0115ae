//! The search over numbered tests, on any number of threads.
//!
//! A test depends only on the seed and its number, and the counterexample is the one with the lowest number, so the
//! result does not depend on the threads.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Instant;

use rayon::prelude::*;

use super::plan::Plan;
use super::probes::Probe;
use super::render::render;
use super::shrink::shrink;
use super::tester::{Finding, Tester};
use super::{Counterexample, Law};
use crate::base::{Error, Fault, Limit, counted};
use crate::program::Options;

const DEFAULT_TESTS: u64 = 1_000_000;
/// The tests that a thread takes at a time.
const BATCH: u64 = 256;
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
        let are_few = (self.tests - self.inconclusive) * LEAST_CONCLUSIVE_SHARE <= self.tests;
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

struct Batch {
    first: u64,
    tests: u64,
    inconclusive: u64,
    fired: Vec<bool>,
    /// For each probe, whether a test that ran it finished, and whether one was cut short.
    ran: Vec<(bool, bool)>,
    /// Its last test is a counterexample.
    refutes: bool,
}

struct Search<'a> {
    law: &'a Law,
    deadline: Option<Instant>,
    next: AtomicU64,
    /// No test from this number on is wanted.
    end: AtomicU64,
}

pub(crate) fn search(law: &Law, threads: usize) -> Refutation {
    let (seed, wanted) = (law.options.seed, law.options.tests.unwrap_or(DEFAULT_TESTS));
    let deadline = law.options.limits.time.and_then(|time| Instant::now().checked_add(time));
    let search = Search { law, deadline, next: AtomicU64::new(0), end: AtomicU64::new(wanted) };
    let mut batches: Vec<Batch> = (0..threads).into_par_iter().flat_map_iter(|_| search.work()).collect();
    batches.sort_unstable_by_key(|batch| batch.first);
    let mut result = Refutation {
        seed,
        tests: 0,
        inconclusive: 0,
        counterexample: None,
        unfired: Vec::new(),
        unfinished: Vec::new(),
        stopped: None,
    };
    let mut fired = vec![false; law.calculus.rulebook.rules.len()];
    let probes = Tester::new(law, None).probes;
    let mut ran = vec![(false, false); probes.len()];
    for batch in batches {
        ran.iter_mut().zip(batch.ran).for_each(|(ever, here)| *ever = (ever.0 || here.0, ever.1 || here.1));
        result.tests += batch.tests;
        result.inconclusive += batch.inconclusive;
        fired.iter_mut().zip(batch.fired).for_each(|(ever, here)| *ever |= here);
        if batch.refutes {
            result.counterexample = search.shrunk(batch.first + batch.tests - 1);
            break;
        }
    }
    result.unfired = law
        .calculus
        .rulebook
        .rules
        .iter()
        .zip(fired)
        .filter(|(_, fired)| !fired)
        .map(|(rule, _)| rule.name.clone())
        .collect();
    for (probe, (finished, cut_short)) in probes.into_iter().zip(ran) {
        if let (Probe::Recursion { text, is_in_branch }, false, true) = (probe, finished, cut_short) {
            result.unfinished.push(Unfinished { text, is_in_branch });
        }
    }
    result.stopped =
        search.stopped().filter(|_| result.counterexample.is_none() && (result.tests < wanted || result.is_vacuous()));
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

    fn work(&self) -> Vec<Batch> {
        let (mut tester, mut batches) = (Tester::new(self.law, self.deadline), Vec::new());
        loop {
            let first = self.next.fetch_add(BATCH, Relaxed);
            if first >= self.end.load(Relaxed) || self.stopped().is_some() {
                return batches;
            }
            let mut batch = Batch {
                first,
                tests: 0,
                inconclusive: 0,
                fired: Vec::new(),
                ran: vec![(false, false); tester.probes.len()],
                refutes: false,
            };
            tester.machine.fired.fill(false);
            while batch.tests < BATCH && first + batch.tests < self.end.load(Relaxed) && !batch.refutes {
                let finding = tester.test(self.law.options.seed, first + batch.tests);
                batch.tests += 1;
                batch.refutes = finding == Finding::Different && self.confirm(&mut tester).is_some();
                batch.inconclusive += u64::from(finding != Finding::Same && !batch.refutes);
                for &mark in &tester.partial().passed {
                    batch.ran[mark as usize].0 |= finding == Finding::Same;
                    batch.ran[mark as usize].1 |= matches!(finding, Finding::CutShort(_));
                }
                if tester.is_costly() && self.stopped().is_some() {
                    break;
                }
            }
            if batch.refutes {
                self.end.fetch_min(first + batch.tests, Relaxed);
            }
            if let Some(monitor) = &self.law.options.monitor {
                monitor.tests.fetch_add(batch.tests, Relaxed);
            }
            batches.push(Batch { fired: tester.machine.fired.clone(), ..batch });
        }
    }

    /// The test that the tester has just run, as a counterexample.
    fn confirm(&self, tester: &mut Tester<'_>) -> Option<Counterexample> {
        let limits = tester.limits();
        let simplifier = &mut tester.machine.simplifier;
        let (context, instance) = render(self.law, &simplifier.hooks, &mut simplifier.arena);
        Counterexample::confirm(self.law, context, instance, limits)
    }

    fn shrunk(&self, number: u64) -> Option<Counterexample> {
        let mut tester = Tester::new(self.law, None);
        tester.test(self.law.options.seed, number);
        let mut original: Plan = tester.partial().plan();
        shrink(&mut tester, || !self.law.options.shrinks || self.stopped().is_some());
        self.confirm(&mut tester).or_else(|| {
            tester.replay(&mut original);
            self.confirm(&mut tester)
        })
    }
}
