//! What M.2 does to the rest of a position, where a frame `Mfix x` can have copies.
//!
//! M.2 does not substitute inside a copy of its own frame (Definition 4.6). The opponent may have put any item inside
//! any stack, and may have frames of its own whose variables are hidden in symbols. So
//!
//! - an item is kept in each state that the frames around it could leave it in (`after_resolutions`);
//! - a symbol inside a frame is not the symbol outside it (`separate_regions`).

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::leaves::{Rewriter, leaves};
use super::position::{Half, Item, Kind, Position};
use super::setting::{Obstacle, Setting};
use super::side_conditions::{SideCondition, holds};
use crate::term::{Node, Resolution, Term};

const MOST_COPIES: usize = 64;

/// The items after a turn in which each side has `resolved` some variables, in that order.
pub(super) fn after_resolutions(
    setting: &mut Setting<'_>,
    items: &[Item],
    resolved: [&[(Term, Term)]; 2],
) -> Result<Vec<Item>, Obstacle> {
    // For each set of stacks and threads, which of the resolutions it keeps out on each side.
    let mut shielded: Vec<[Vec<bool>; 2]> = vec![resolved.map(|resolved| vec![false; resolved.len()])];
    let shields = setting.shields() && holds(SideCondition::OldCopies);
    let arena = setting.arena();
    for item in items.iter().filter(|_| shields) {
        let binds = |side: usize, index: usize| item.halves[side].binds(arena).contains(&resolved[side][index].0);
        let wider = shielded.iter().map(|set| {
            [0, 1].map(|side| set[side].iter().enumerate().map(|(index, &is_in)| is_in || binds(side, index)).collect())
        });
        shielded = shielded.iter().cloned().chain(wider).unique().collect();
        if shielded.len() > MOST_COPIES {
            return Err(Obstacle::Limit("too many saved frames shield a variable"));
        }
    }
    if !holds(SideCondition::MixedCopies) {
        shielded.retain(|set| set.iter().flatten().all_equal());
    }
    let mut copy = |item: &Item, set: &[Vec<bool>; 2]| {
        let halves = [0, 1].map(|side| {
            let reaching = resolved[side].iter().zip(&set[side]).filter(|(_, is_shielded)| !**is_shielded);
            reaching.fold(item.halves[side], |half, (&(variable, body), _)| {
                let mut resolution = Resolution::new(arena, variable, body);
                let (context, is_captured) = resolution.context(arena, half.context);
                Half { context, term: if is_captured { half.term } else { resolution.term(arena, half.term) }, ..half }
            })
        });
        Item { halves, ..*item }
    };
    Ok(items.iter().flat_map(|item| shielded.iter().map(|set| copy(item, set)).unique().collect_vec()).collect())
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Region {
    Outside,
    /// On this side, inside this many of the frames but not all.
    Between(usize, usize),
    Inside,
}

/// Renames apart the symbols in different regions of each stack and thread.
///
/// The opponent's own M.2 can put a name into any symbol. If that mentions `x`, a frame `Mfix x` then shields it in some
/// places and not in others. So the frames that count are those whose variables are in some name.
pub(super) fn separate_regions(setting: &mut Setting<'_>, position: &mut Position) {
    let names = position.items.iter().filter(|item| item.kind == Kind::Name);
    let named = [0, 1].map(|side| leaves(setting.arena(), names.clone().map(|item| item.halves[side].term), None));
    for item in position.items.iter_mut().filter(|item| item.kind != Kind::Name) {
        let arena = setting.arena();
        // For each side, its frames from the outermost and then its term, each with how many frames that count it is in.
        let layers = [0, 1].map(|side| {
            let (half, mut depth) = (item.halves[side], 0);
            let frames = arena.frames(half.context).collect_vec().into_iter().rev().map(|frame| {
                depth += usize::from(named[side].contains(&frame));
                (frame, depth)
            });
            let mut layers = frames.collect_vec();
            layers.push((half.term, depth));
            layers
        });
        let counts = layers.each_ref().map(|layers| layers.last().map_or(0, |&(_, depth)| depth));
        let region = |side: usize, depth: usize| match depth {
            0 => Region::Outside,
            _ if depth == counts[side] => Region::Inside,
            _ => Region::Between(side, depth),
        };
        let inside = [0, 1].map(|side| {
            let layers = layers[side].iter().filter(|&&(_, depth)| region(side, depth) == Region::Inside);
            leaves(arena, layers.map(|&(term, _)| term), None)
        });
        let mut renamed: FxHashMap<(Term, Region), Term> = FxHashMap::default();
        for side in (0..2).filter(|_| counts != [0, 0]) {
            let mut context = Term::EMPTY;
            for (index, &(layer, depth)) in layers[side].iter().enumerate() {
                let mut symbols: FxHashMap<Term, Term> = FxHashMap::default();
                for leaf in leaves(setting.arena(), [layer], None) {
                    let Node::Symbol(symbol) = setting.arena().node(leaf) else { continue };
                    // With no such frame, a side goes with the other in either region.
                    let region = if counts[side] == 0 && inside[1 - side].contains(&leaf) {
                        Region::Inside
                    } else {
                        region(side, depth)
                    };
                    symbols.insert(
                        leaf,
                        *renamed.entry((leaf, region)).or_insert_with(|| setting.symbol(symbol.spelling, true)),
                    );
                }
                let arena = setting.arena();
                let layer = Rewriter::new(|_: &mut _, part| symbols.get(&part).copied()).term(arena, layer);
                match index + 1 == layers[side].len() {
                    true => item.halves[side] = Half { term: layer, context, ..item.halves[side] },
                    false => context = arena.push(context, layer),
                }
            }
        }
    }
}
