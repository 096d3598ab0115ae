//! Makes a position small, so that the game has few. Each change leaves the opponent at least as strong.
//!
//! A law that makes a new cell at each call would otherwise give a larger position each time. So a position is split into
//! parts that share no state, and each part is renumbered:
//!
//! ```text
//! name  get l1 ~ get l2      name  get l3 ~ get l4      name  ret 1 ~ ret 1
//! ```
//!
//! is one position twice, `get l1 ~ get l1` with what those cells hold. The last item has identical sides, and is dropped.

use itertools::Itertools;
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::leaves::{Rewriter, is_stateful, leaves, parts, replacing};
use super::names::take_apart;
use super::position::{Item, Position};
use super::setting::{Obstacle, Setting, Strategy};
use super::shielding::separate_regions;
use super::side_conditions::{SideCondition, holds};
use crate::engine::Store;
use crate::term::{Arena, Frame, Node, Resolution, Symbol, Term, Variable, VariableKind};

const MOST_ITEMS: usize = 24;
const MOST_NODES: usize = 4000;

/// The positions that must be won for `position` to be. They share no state, and none has identical sides.
pub(super) fn normalise(setting: &mut Setting<'_>, mut position: Position) -> Result<Vec<Position>, Obstacle> {
    take_apart(setting, &mut position)?;
    while (0..2).any(|side| replace_final_cell(setting.arena(), &mut position, side)) {
        take_apart(setting, &mut position)?;
    }
    let finals = [0, 1].map(|side| tidy_variables(setting.arena(), &mut position, side));
    if setting.strategy == Strategy::Forget {
        forget_numbers(setting, &mut position);
    }
    if setting.shields() && holds(SideCondition::Regions) {
        separate_regions(setting, &mut position);
    }
    let mut positions = Vec::new();
    for mut part in split(setting.arena(), &position, finals) {
        localise(setting, &mut part);
        merge(&mut part);
        let part = renumbered(setting.arena(), part);
        let stored = part.stores[0].0.iter().zip(&part.stores[1].0).map(|(&left, &right)| [left, right]);
        let pairs = part
            .terms(0)
            .zip(part.terms(1))
            .map(Into::into)
            .chain(stored.filter(|_| holds(SideCondition::SameStore)))
            .collect_vec();
        if part.stores[0].0.len() == part.stores[1].0.len() && setting.are_identical(&pairs) {
            continue;
        }
        let nodes =
            |side: usize| parts(&setting.machine.simplifier.arena, part.terms(side), Some(&part.stores[side])).len();
        if part.items.len() > MOST_ITEMS || nodes(0) + nodes(1) > MOST_NODES {
            return Err(Obstacle::Limit("a position grows too large"));
        }
        positions.push(part);
    }
    Ok(positions.into_iter().unique().collect())
}

/// The recursion variables that have no frame left, so that nothing can change them.
fn final_variables(arena: &Arena, position: &Position, side: usize) -> Vec<Term> {
    let bound = position.items.iter().flat_map(|item| item.halves[side].binds(arena)).collect_vec();
    let mut variables = position.reachable(arena, side, position.terms(side));
    variables.retain(|leaf| matches!(arena.node(*leaf), Node::Variable(_)) && !bound.contains(leaf));
    variables
}

/// Under `letrec`, a cell that holds `v` for good is `fix x. ret v`. Replaces one such, if there is one.
fn replace_final_cell(arena: &mut Arena, position: &mut Position, side: usize) -> bool {
    let mut finals = final_variables(arena, position, side).into_iter();
    let Some((cell, value)) = finals.find_map(|cell| Some((cell, position.stores[side].cell(arena, cell)?))) else {
        return false;
    };
    let Node::Variable(variable) = arena.node(cell) else { return false };
    let variable = arena.add(Node::Variable(Variable { kind: VariableKind::Computation, ..variable }));
    let value = replacing(cell, variable).term(arena, value);
    let body = arena.ret(value);
    let fix = Resolution::new(arena, variable, body).term(arena, variable);
    position.rewrite(arena, side, replacing(cell, fix));
    true
}

/// Drops each frame `Mfix x` with no `x` anywhere. The final variables all give `err` for ever, so they become one,
/// which is returned.
fn tidy_variables(arena: &mut Arena, position: &mut Position, side: usize) -> Option<Term> {
    let is_binder = |arena: &Arena, frame: Term| matches!(arena.frame(frame), Frame::Mfix(_));
    let uses = position.items.iter().map(|item| item.halves[side]).flat_map(|half| {
        let frames = arena.frames(half.context).filter(|&frame| !is_binder(arena, frame));
        frames.chain([half.term, half.registers, half.borrowed]).collect_vec()
    });
    let used = position.reachable(arena, side, uses.collect_vec());
    for item in &mut position.items {
        let frames = arena
            .frames(item.halves[side].context)
            .filter(|frame| !is_binder(arena, *frame) || used.contains(frame))
            .collect_vec();
        item.halves[side].context = frames.into_iter().rfold(Term::EMPTY, |outer, frame| arena.push(outer, frame));
    }
    let finals = final_variables(arena, position, side);
    let first = *finals.first()?;
    position.rewrite(arena, side, Rewriter::new(|_: &mut Arena, part| finals.contains(&part).then_some(first)));
    Some(first)
}

/// Replaces each number in the stores by a symbol, the same for equal terms.
fn forget_numbers(setting: &mut Setting<'_>, position: &mut Position) {
    let mut symbols: FxHashMap<Term, Term> = FxHashMap::default();
    for list in position.stores.iter_mut().flat_map(|store| &mut store.0) {
        let (mut entries, mut end) = (Store::entries(setting.arena(), *list), *list);
        for (_, value) in &mut entries {
            let arena = setting.arena();
            let is_number = matches!(arena.node(*value), Node::Int(_) | Node::Binary { .. });
            end = arena.children(end).map_or(end, |[rest, _]| rest);
            if is_number && !leaves(arena, [*value], None).into_iter().any(|leaf| is_stateful(arena, leaf)) {
                *value = *symbols.entry(*value).or_insert_with(|| setting.symbol_for(&[], false));
            }
        }
        *list = Store::list(setting.arena(), &entries, end);
    }
}

/// The parts that share no private name, and no recursion variable but a final one.
fn split(arena: &Arena, position: &Position, finals: [Option<Term>; 2]) -> Vec<Position> {
    let (mut groups, mut owners) = (UnionFind::new(position.items.len()), FxHashMap::default());
    for ((index, item), side) in
        position.items.iter().enumerate().cartesian_product(0..2).filter(|_| holds(SideCondition::Split))
    {
        for leaf in position
            .reachable(arena, side, item.halves[side].terms())
            .into_iter()
            .filter(|&leaf| Some(leaf) != finals[side])
        {
            groups.union(index, *owners.entry((side, leaf)).or_insert(index));
        }
    }
    let labels = groups.into_labeling();
    let part = |label: &usize| {
        let items = position.items.iter().zip(&labels).filter(|(_, own)| *own == label).map(|(&item, _)| item);
        Position { items: items.collect(), stores: position.stores.clone() }
    };
    labels.iter().unique().map(part).collect()
}

/// A symbol that only one item has becomes local to it. Where frames shield, all do: the context's M.2 may change what
/// a symbol stands for in one item and not in another. The local symbols of each item are then numbered from 0.
fn localise(setting: &mut Setting<'_>, position: &mut Position) {
    let all_are_local = setting.shields() && holds(SideCondition::LocalSymbols);
    let arena = setting.arena();
    let stored = (0..2).flat_map(|side| {
        let names = position.reachable(arena, side, position.terms(side));
        names.into_iter().map(|name| position.stores[side].0[arena.name_number(name) as usize]).collect_vec()
    });
    let holders = position.items.iter().map(|item| item.terms().collect_vec()).chain([stored.collect()]);
    let counts = holders.flat_map(|terms| leaves(arena, terms, None)).counts();
    for item in &mut position.items {
        let mut numbers = 0..;
        *item = item.rewritten(arena, |arena, part| match arena.node(part) {
            Node::Symbol(symbol) if symbol.is_local || all_are_local || counts[&part] == 1 => {
                Some(arena.add(Node::Symbol(Symbol { number: numbers.next()?, is_local: true, ..symbol })))
            }
            _ => None,
        });
    }
}

/// Equal items become one, which may be used many times.
fn merge(position: &mut Position) {
    let mut merged: Vec<Item> = Vec::new();
    for item in position.items.drain(..) {
        match merged.iter_mut().find(|other| (other.kind, other.halves) == (item.kind, item.halves)) {
            Some(other) => other.is_reusable |= holds(SideCondition::EqualStacks),
            None => merged.push(item),
        }
    }
    position.items = merged;
}

/// Sorts the items, drops what they cannot reach, and numbers names and symbols in order of first occurrence.
fn renumbered(arena: &mut Arena, mut position: Position) -> Position {
    position.items.sort_by_cached_key(|item| (item.kind, item.terms().map(|term| arena.outline(term).0).collect_vec()));
    let reached = [0, 1].map(|side| position.reachable(arena, side, position.terms(side)));
    // A symbol is known by its item too, if it is local.
    let mut symbols: FxHashMap<(Option<usize>, Term), u32> = FxHashMap::default();
    let mut renumber = |arena: &mut Arena, side: usize, item: Option<usize>, term: Term| {
        let leaf = |arena: &mut Arena, part: Term| {
            let number = || reached[side].iter().position(|&name| name == part).map(|number| number as u32);
            let node = match arena.node(part) {
                Node::Name { sort, .. } => Node::Name { number: number()?, sort },
                Node::Variable(variable) => Node::Variable(Variable { number: number()?, ..variable }),
                Node::Symbol(symbol) => {
                    let next = symbols.len() as u32;
                    Node::Symbol(Symbol {
                        number: *symbols.entry((item.filter(|_| symbol.is_local), part)).or_insert(next),
                        ..symbol
                    })
                }
                _ => return None,
            };
            Some(arena.add(node))
        };
        Rewriter::new(leaf).term(arena, term)
    };
    for (index, item) in position.items.iter_mut().enumerate() {
        item.halves = [0, 1].map(|side| item.halves[side].map(|term| renumber(arena, side, Some(index), term)));
    }
    let stores = [0, 1].map(|side| {
        let lists =
            reached[side].iter().map(|&name| position.stores[side].0[arena.name_number(name) as usize]).collect_vec();
        Store(lists.into_iter().map(|list| renumber(arena, side, None, list)).collect())
    });
    Position { stores, ..position }
}
