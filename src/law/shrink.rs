//! Makes a counterexample small, by a random walk over its neighbours that keeps the smallest one seen.
//!
//! A neighbour has a subtree drawn anew, hoisted over its parent, or wrapped in a new node. It is replayed with its
//! types inferred anew, so the walk can reach counterexamples at quite different types.

use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;

use super::plan::{Choice, Plan, Tree};
use super::render::size;
use super::tester::{Finding, Tester};

/// The walk ends after this many tries with no progress, and this many more for each pair of nodes of the best plan.
const PATIENCE: usize = 500;
const PATIENCE_PER_PAIR: usize = 50;
/// The walk ends after this many steps of the machine, at the most that each try may take.
const MOST_STEPS: u64 = 160_000_000;
/// How much larger than the best the walk may stray.
const SLACK: usize = 4;

/// Shrinks the counterexample that the tester has just run, and leaves it having just run the result.
pub(super) fn shrink(tester: &mut Tester<'_>, is_stopped: impl Fn() -> bool) {
    let (mut best, mut best_size) = (tester.partial().plan(), cost(tester));
    let (mut current, mut current_size, mut idle) = (best.clone(), best_size, 0);
    let tries = (MOST_STEPS / tester.limits().steps.max(400)).max(200);
    for _ in (0..tries).take_while(|_| !is_stopped()) {
        idle += 1;
        if idle > PATIENCE + PATIENCE_PER_PAIR * best_size * best_size {
            break;
        }
        let mut neighbour = current.clone();
        let random = &mut tester.partial().random;
        (0..[1, 1, 2, 2, 3][random.random_range(0..5_u32) as usize]).for_each(|_| mutate(&mut neighbour, random));
        if tester.replay(&mut neighbour) != Finding::Different {
            continue;
        }
        let found = cost(tester);
        if found <= current_size || (found <= best_size + SLACK && tester.partial().random.random_ratio(1, 8)) {
            (current, current_size) = (tester.partial().plan(), found);
        }
        if found < best_size {
            (best, best_size, idle) = (current.clone(), found, 0);
        }
    }
    lower_literals(tester, &mut best);
    tester.replay(&mut best);
}

/// A difference between two runs that end is easier to follow than a loop, and worth a few more nodes.
fn cost(tester: &mut Tester<'_>) -> usize {
    size(tester.partial()) + if tester.diverged { 4 } else { 0 }
}

fn mutate(plan: &mut Plan, random: &mut Xoshiro256PlusPlus) {
    let donor = Tree::any(&mut plan.trees, random).clone();
    let tree = Tree::any(&mut plan.trees, random);
    *tree = match random.random_range(0..10_u32) {
        0..=2 if !tree.children.is_empty() => Tree::any(&mut tree.children, random).clone(),
        3 | 4 => Tree { decision: None, children: vec![std::mem::take(tree)] },
        5 => donor,
        _ => Tree::default(),
    };
}

/// Makes each integer the least of 0, 1, 2, ... that still shows the difference.
fn lower_literals(tester: &mut Tester<'_>, plan: &mut Plan) {
    let with_literal = |plan: &Plan, position: usize, lower: i64| {
        let (mut changed, mut seen, mut is_lower) = (plan.clone(), 0, None);
        for tree in &mut changed.trees {
            tree.each_decision(&mut |decision| {
                if let Choice::Int(number) | Choice::Str(number) | Choice::Is(number) = &mut decision.choice {
                    is_lower = if seen == position {
                        Some(lower < std::mem::replace(number, lower).saturating_abs())
                    } else {
                        is_lower
                    };
                    seen += 1;
                }
            });
        }
        is_lower.map(|is_lower| is_lower.then_some(changed))
    };
    for position in 0.. {
        let Some(lowered) = (0..8).map(|lower| with_literal(plan, position, lower)).collect::<Option<Vec<_>>>() else {
            return;
        };
        let mut holds = |changed: &Plan| {
            tester.replay(&mut changed.clone()) == Finding::Different && tester.partial().plan() == *changed
        };
        if let Some(changed) = lowered.into_iter().flatten().find(&mut holds) {
            *plan = changed;
        }
    }
}
