//! A run of consecutive tests that build on one another. It depends only on the seed and its first number.

use std::ops::Range;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::Counterexample;
use super::corpus::{Corpus, Kept};
use super::expose::expose;
use super::mutate::{GROWING, mutate};
use super::partial_test::MAX_COUNT;
use super::plan::{Choice, Plan, Tree};
use super::render::render;
use super::solve::solve;
use super::tester::{Finding, Tester};
use super::weights::batch::{FRESH, MUTATE, SOLVE_ONE_IN};
use crate::base::Limit;

/// Batches come in pairs, and double from the first size to the last. Short ones let a small search use all threads,
/// and long ones get further.
const FIRST_SIZE: u64 = 512;
const DOUBLINGS: u64 = 8;
/// Each time the search has run this many more tests, its tests may be larger, up to `MOST_GROWTH` times.
const GROWTH_PERIOD: u64 = 100_000;
const MOST_GROWTH: u64 = 4;
/// A test that needs more than this multiple of the usual steps would make all that are built on it slow.
const MOST_KEPT_MULTIPLE: u64 = 32;

/// The numbers of the tests of a batch.
pub(super) fn numbers(index: u64) -> Range<u64> {
    let size = |index: u64| FIRST_SIZE << (index / 2).min(DOUBLINGS);
    let growing = index.min(2 * DOUBLINGS);
    let first = (0..growing).map(size).sum::<u64>().saturating_add((index - growing).saturating_mul(size(growing)));
    first..first.saturating_add(size(index))
}

/// A test on which the sides differ.
pub(super) struct Found {
    pub plan: Plan,
    pub multiple: u64,
    pub counterexample: Counterexample,
}

/// What a batch has done.
pub(super) struct Tally {
    pub first: u64,
    pub tests: u64,
    pub inconclusive: u64,
    /// For each probe, whether a test that ran it finished, and whether one was cut short.
    pub probes: Vec<(bool, bool)>,
    pub fired: Vec<bool>,
    /// Its last test, if that is a counterexample.
    pub found: Option<Found>,
}

struct Batch<'a, 'b> {
    tester: &'a mut Tester<'b>,
    corpus: Corpus,
    tally: Tally,
    /// What has been spent on fresh tests, and on building on kept ones.
    work: [u64; 2],
    /// Whether the test with this number is still wanted. It is told whether the last may have taken long.
    is_wanted: &'a dyn Fn(u64, bool) -> bool,
    is_over: bool,
}

pub(super) fn run(tester: &mut Tester<'_>, first: u64, is_wanted: &dyn Fn(u64, bool) -> bool) -> Tally {
    let seed = tester.law.options.seed.wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(32) ^ first;
    tester.test().random = Xoshiro256PlusPlus::seed_from_u64(seed);
    tester.machine.fired.fill(false);
    let probes = vec![(false, false); tester.probes.len()];
    let tally = Tally { first, tests: 0, inconclusive: 0, probes, fired: Vec::new(), found: None };
    let mut batch =
        Batch { tester, corpus: Corpus::new(), tally, work: [0; 2], is_wanted, is_over: !is_wanted(first, true) };
    while !batch.is_over {
        batch.advance();
    }
    Tally { fired: batch.tester.machine.fired.clone(), ..batch.tally }
}

/// The multiple of the usual steps that the repetitions in a tree need.
fn repetitions(tree: &Tree) -> u64 {
    let own = match (tree.choice(), tree.children.first().and_then(Tree::choice)) {
        (Some(Choice::Repeat), Some(Choice::Int(count))) => count.unsigned_abs().min(MAX_COUNT as u64) / 6,
        _ => 0,
    };
    tree.children.iter().map(repetitions).fold(own, u64::max)
}

impl Batch<'_, '_> {
    fn random(&mut self) -> &mut Xoshiro256PlusPlus {
        &mut self.tester.test().random
    }

    fn number(&self) -> u64 {
        self.tally.first + self.tally.tests
    }

    /// Runs a fresh test or builds on a kept one, whichever kind has had less than its share of the work.
    fn advance(&mut self) {
        let (before, builds_on) = (self.tester.work, self.work[1] * FRESH < self.work[0] * MUTATE);
        let chosen = builds_on.then(|| self.corpus.choose(&mut self.tester.test().random)).flatten();
        self.run_from(chosen.as_ref().map(|(_, kept)| &**kept));
        let work = self.tester.work - before;
        self.work[usize::from(chosen.is_some())] += work;
        if let Some((feature, _)) = chosen {
            self.corpus.charge(feature, work);
        }
    }

    fn run_from(&mut self, kept: Option<&Kept>) {
        let growth = (self.number() / GROWTH_PERIOD).min(MOST_GROWTH) as u32;
        self.tester.extra_room = self.random().random_range(0..=4 * growth);
        let finding = match kept {
            None => self.test(&mut Plan::default(), 1),
            Some(kept) if !kept.operands.is_empty() && self.random().random_ratio(1, SOLVE_ONE_IN) => {
                return self.solve(kept);
            }
            Some(kept) => {
                let (mut plan, changes) = (kept.plan.clone(), 1 + self.random().random::<u32>().trailing_zeros() / 2);
                (0..changes).for_each(|_| mutate(&mut plan, GROWING, &kept.operands, self.random()));
                let repeated = plan.trees.iter().map(repetitions).max().unwrap_or(0);
                self.tester.extra_room += self.random().random_range(0..6);
                self.test(&mut plan, (kept.multiple + u64::from(growth > 0)).max(repeated))
            }
        };
        if finding == Finding::Same && !self.is_over {
            let multiple = self.tester.needed_multiple + 1;
            if let Some(mut plan) = expose(&mut self.tester.machine.simplifier) {
                self.test(&mut plan, multiple);
            }
        }
    }

    /// Solves a random comparison of a kept test for a random integer in it.
    fn solve(&mut self, kept: &Kept) {
        let (mut plan, side) = (kept.plan.clone(), usize::from(self.random().random::<bool>()));
        let position = self.random().random_range(0..plan.integers().len().max(1) as u32) as usize;
        let (ticket, mut chosen) = (self.random().random::<u32>() as usize, None);
        solve(plan, position, |plan| {
            (!self.is_over).then(|| self.test(plan, kept.multiple + 1))?;
            let record = &self.tester.test().record;
            let chosen = *chosen.get_or_insert_with(|| ticket % record.comparisons(side).count().max(1));
            record.comparisons(side).nth(chosen).map(|(left, right)| i128::from(left) - i128::from(right))
        });
    }

    /// Runs the next test with at least this multiple of the usual steps.
    ///
    /// Every fourth test has twice the steps, every sixteenth four times, and so on, which costs little in all. If it
    /// is the law's own recursion that needs more, that factor is squared.
    fn test(&mut self, plan: &mut Plan, multiple: u64) -> Finding {
        let (factor, random) = (1 << ((self.number() + 1).trailing_zeros() / 2).min(16), self.random().clone());
        self.tester.multiple = multiple.max(factor);
        let mut finding = self.tester.run(plan);
        let may_have_more = self.tester.law.options.limits.steps.is_none() && factor * factor > self.tester.multiple;
        if matches!(finding, Finding::CutShort(Limit::Steps(_))) && may_have_more && self.tester.ran_recursion() {
            (self.tester.multiple, *self.random()) = (factor * factor, random);
            finding = self.tester.run(plan);
        }
        if finding == Finding::Different {
            let (plan, multiple) = (self.tester.test().plan(), self.tester.multiple);
            self.tally.found = confirm(self.tester).map(|counterexample| Found { plan, multiple, counterexample });
        }
        self.tally.tests += 1;
        self.tally.inconclusive += u64::from(finding != Finding::Same && self.tally.found.is_none());
        for (probe, &passed) in self.tally.probes.iter_mut().zip(&self.tester.test().record.passed) {
            probe.0 |= passed && finding == Finding::Same;
            probe.1 |= passed && matches!(finding, Finding::CutShort(_));
        }
        self.is_over = self.tally.found.is_some() || !(self.is_wanted)(self.number(), self.tester.is_costly());
        let needed = self.tester.needed_multiple;
        if finding == Finding::Same && needed <= MOST_KEPT_MULTIPLE {
            self.corpus.add(self.tester.test(), needed);
        }
        finding
    }
}

/// The test that the tester has just run, as a counterexample.
pub(super) fn confirm(tester: &mut Tester<'_>) -> Option<Counterexample> {
    let (limits, simplifier) = (tester.limits(), &mut tester.machine.simplifier);
    let (context, instance) = render(tester.law, &simplifier.hooks, &mut simplifier.arena);
    Counterexample::confirm(tester.law, context, instance, limits)
}
