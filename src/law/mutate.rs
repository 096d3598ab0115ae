//! Random changes to a plan. A change may be ill typed: the part that does not fit is then drawn anew.

use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;

use super::draw::{edge_integer, wide_integer};
use super::partial_test::MAX_COUNT;
use super::plan::{Choice, Decision, Path, Plan, Tree};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Mutation {
    /// A subtree is drawn anew.
    Redraw,
    /// It is replaced by a part of itself.
    Hoist,
    /// It is put under a new node.
    Wrap,
    /// It is replaced by a copy of another.
    Copy,
    /// `e` becomes `do v <- ?; e`.
    Prepend,
    /// `e` becomes `do v <- e; ?`.
    Append,
    /// `do v <- s; e` becomes `do v <- s; v <- s; e`.
    Duplicate,
    /// `C[e]` becomes `C[C[... e]]`, a number of times.
    Repeat,
    /// An integer becomes one near it, or near one that a run compared.
    Integer,
}

use Mutation::*;

/// To reach further from a test.
pub(super) const GROWING: &[(Mutation, u32)] = &[
    (Redraw, 10),
    (Hoist, 1),
    (Wrap, 4),
    (Copy, 5),
    (Prepend, 6),
    (Append, 4),
    (Duplicate, 2),
    (Repeat, 1),
    (Integer, 3),
];
/// To make a counterexample small.
pub(super) const SHRINKING: &[(Mutation, u32)] = &[(Redraw, 4), (Hoist, 3), (Wrap, 2), (Copy, 1)];

/// The numbers of the binders that a change adds are far above those that a test draws.
fn new_binder(random: &mut Xoshiro256PlusPlus) -> u32 {
    random.random_range(1 << 10..1 << 24)
}

fn sequence(statement: Tree, rest: Tree, toward_law: Option<u8>, random: &mut Xoshiro256PlusPlus) -> Tree {
    let decision = Decision { choice: Choice::Do, binder: new_binder(random), toward_law };
    Tree { decision: Some(decision), children: vec![statement, rest], is_computation: true }
}

/// Makes one change, drawn from `kinds`. `operands` are integers that the runs of the plan compared.
pub(super) fn mutate(plan: &mut Plan, kinds: &[(Mutation, u32)], operands: &[i64], random: &mut Xoshiro256PlusPlus) {
    let kind = kinds.choose_weighted(random, |&(_, weight)| weight).map_or(Redraw, |&(kind, _)| kind);
    if kind == Integer && change_integer(plan, operands, random) {
        return;
    }
    let donor = (kind == Copy).then(|| Tree::any(&mut plan.trees, random).clone());
    let tree = match kind {
        Prepend | Append | Duplicate | Repeat => Tree::any_computation(&mut plan.trees, random),
        _ => Tree::any(&mut plan.trees, random),
    };
    let mut old = std::mem::take(tree);
    let leads_to_law = old.decision.is_some_and(Decision::leads_to_law);
    *tree = match kind {
        Hoist if !old.children.is_empty() => std::mem::take(Tree::any(&mut old.children, random)),
        Wrap => Tree { children: vec![old], ..Tree::default() },
        Prepend => sequence(Tree::default(), old, leads_to_law.then_some(1), random),
        Append => sequence(old, Tree::default(), leads_to_law.then_some(0), random),
        Duplicate if old.choice() == Some(Choice::Do) && !leads_to_law => {
            sequence(old.children[0].clone(), old, None, random)
        }
        Duplicate if !leads_to_law => sequence(old.clone(), old, None, random),
        Repeat if !leads_to_law => repeated(old, operands, random),
        _ => donor.unwrap_or_default(),
    };
}

fn change_integer(plan: &mut Plan, operands: &[i64], random: &mut Xoshiro256PlusPlus) -> bool {
    let integers = plan.integers();
    if integers.is_empty() {
        return false;
    }
    let position = random.random_range(0..integers.len() as u32) as usize;
    let near = match random.random_range(0..8_u32) {
        0 => edge_integer(random),
        1 => wide_integer(random),
        2 | 3 => integers[position],
        4 => integers.choose(random).copied().unwrap_or(0),
        _ => operands.choose(random).copied().unwrap_or(0),
    };
    plan.set_integer(position, near.saturating_add(random.random_range(-1..=1)));
    true
}

fn repeated(mut body: Tree, operands: &[i64], random: &mut Xoshiro256PlusPlus) -> Tree {
    let binder = new_binder(random);
    let again = Tree::of(Choice::Variable(binder, Path::default()), Vec::new());
    let base = if body.children.is_empty() || random.random_ratio(1, 3) {
        let once = body.clone();
        body = sequence(body, again, None, random);
        once
    } else {
        std::mem::replace(Tree::any_computation(&mut body.children, random), again)
    };
    // A bound that a run compared with is likely to matter. Otherwise the count is drawn.
    let bound = operands
        .choose(random)
        .map(|bound| bound.saturating_abs().saturating_add(2))
        .filter(|bound| *bound <= MAX_COUNT);
    let count = bound.map_or_else(Tree::default, |bound| Tree::of(Choice::Int(bound), Vec::new()));
    let decision = Decision { choice: Choice::Repeat, binder, toward_law: None };
    Tree { decision: Some(decision), children: vec![count, body, base], is_computation: true }
}
