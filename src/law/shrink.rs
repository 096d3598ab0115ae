//! Makes a counterexample small, by a random walk over its neighbours that keeps the smallest one seen.
//!
//! A neighbour has a subtree drawn anew, hoisted over its parent, or wrapped in a new node. It is replayed with its
//! types inferred anew, so the walk can reach counterexamples at quite different types.

use rand::RngExt;

use super::mutate::{SHRINKING, mutate};
use super::plan::Plan;
use super::render::size;
use super::tester::{Finding, Tester};

/// The walk ends after this many tries with no progress, and this many more for each pair of nodes of the best plan.
const PATIENCE: usize = 500;
const PATIENCE_PER_PAIR: usize = 12;
/// It also ends after this much work.
const MOST_WORK: u64 = 20_000_000;
/// How much larger than the best the walk may stray.
const SLACK: usize = 4;
/// A neighbour may take twice the steps of the best, and this many more. Most that need more would never end.
const SPARE_STEPS: u64 = 30;

/// Shrinks the counterexample that the tester has just run, and leaves it having just run the result.
pub(super) fn shrink(tester: &mut Tester<'_>, is_stopped: impl Fn() -> bool) {
    let (mut best, mut best_size) = (tester.test().plan(), cost(tester));
    let (mut current, mut current_size, mut idle) = (best.clone(), best_size, 0);
    tester.most_steps = 2 * tester.needed_steps + SPARE_STEPS;
    while idle <= PATIENCE + PATIENCE_PER_PAIR * best_size * best_size && tester.work < MOST_WORK && !is_stopped() {
        idle += 1;
        let mut neighbour = current.clone();
        let random = &mut tester.test().random;
        (0..[1, 1, 2, 2, 3][random.random_range(0..5_u32) as usize])
            .for_each(|_| mutate(&mut neighbour, SHRINKING, &[], random));
        if tester.run(&mut neighbour) != Finding::Different {
            continue;
        }
        let found = cost(tester);
        if found <= current_size || (found <= best_size + SLACK && tester.test().random.random_ratio(1, 8)) {
            (current, current_size) = (tester.test().plan(), found);
        }
        if found < best_size {
            (best, best_size, idle) = (current.clone(), found, 0);
            tester.most_steps = 2 * tester.needed_steps + SPARE_STEPS;
        }
    }
    tester.most_steps = u64::MAX;
    lower_integers(tester, &mut best, is_stopped);
    tester.run(&mut best);
}

/// A difference between two runs that end is easier to follow than a loop, and worth a few more nodes.
fn cost(tester: &mut Tester<'_>) -> usize {
    size(tester.test()) + if tester.diverged { 4 } else { 0 }
}

/// Makes each integer the least of 0, 1, 2, ... that still shows the difference, or else as near 0 as bisection finds.
fn lower_integers(tester: &mut Tester<'_>, plan: &mut Plan, is_stopped: impl Fn() -> bool) {
    for (position, number) in plan.integers().into_iter().enumerate() {
        let mut holds = |value: i64| {
            let mut changed = plan.clone();
            changed.set_integer(position, value);
            !is_stopped() && tester.run(&mut changed) == Finding::Different && tester.test().plan() == changed
        };
        let small = (0..8).filter(|&small| small < number || number < 0).find(|&small| holds(small));
        let (mut fails, mut least) = (0, small.unwrap_or(number));
        while small.is_none() && least.abs_diff(fails) > 1 {
            let middle = fails + (least - fails) / 2;
            if holds(middle) { least = middle } else { fails = middle }
        }
        plan.set_integer(position, least);
    }
}
