//! Takes apart the terms that the player has handed over, as far as the opponent could without running anything.
//!
//! ```text
//! (f x, ret 1)  and  (f y, ret 1)      leave the name    x  and  y
//! \a. do x; a   and  g                 leave the name    do x; a  and  g a,    for every a
//! 1             and  2                 differ
//! ```
//!
//! What remains is a computation on some side, or needs an unresolved variable on both.

use rustc_hash::FxHashSet;

use super::leaves::{erased, is_stateful, leaves, replacing};
use super::position::{Item, Kind, Position};
use super::setting::{Evaluated, Obstacle, Setting};
use super::side_conditions::{SideCondition, holds};
use crate::term::{Arena, Call, Demand, Node, Opaque, RET, Stop, Term};

const MOST_PARTS: usize = 600;

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Data,
    PrivateName,
    Function,
    Computation,
    Neutral,
    /// It needs the constructor of this neutral term, from this family.
    Asks(Term, u32),
    Fails(Stop),
}

fn form(setting: &mut Setting<'_>, term: &mut Term) -> Result<Form, Obstacle> {
    Ok(match setting.evaluate(term)? {
        Evaluated::Value if setting.arena().awaits_argument(*term) => Form::Function,
        Evaluated::Value => match setting.arena().node(*term) {
            Node::Abs(_) => Form::Function,
            Node::Name { .. } => Form::PrivateName,
            Node::Int(_) | Node::Str(_) | Node::Con(_) => Form::Data,
            _ => Form::Computation,
        },
        Evaluated::Opaque(Opaque { demand: Demand::Nothing, .. }) => Form::Neutral,
        Evaluated::Opaque(Opaque { neutral, demand: Demand::Constructor(family) }) => Form::Asks(neutral, family),
        Evaluated::Opaque(_) => return Err(Obstacle::LITERAL),
        Evaluated::Fails(stop) => Form::Fails(stop),
    })
}

/// The pairs of parts of two terms that have the same outermost node.
fn corresponding(arena: &Arena, [left, right]: [Term; 2]) -> Option<Vec<[Term; 2]>> {
    match (arena.node(left), arena.node(right)) {
        (Node::Con(one), Node::Con(other)) | (Node::Op(one), Node::Op(other))
            if (one.head, one.count) == (other.head, other.count) =>
        {
            Some(arena.arguments(left).into_iter().zip(arena.arguments(right)).map(Into::into).collect())
        }
        (Node::App { function, argument }, Node::App { function: other, argument: given }) => {
            Some(vec![[function, other], [argument, given]])
        }
        (Node::Binary { operator, left, right }, Node::Binary { operator: other, left: first, right: second })
            if operator == other =>
        {
            Some(vec![[left, first], [right, second]])
        }
        _ => (left == right).then(Vec::new),
    }
}

/// The names for the arguments of a call that both sides make.
pub(super) fn of_call(arena: &Arena, calls: [Term; 2]) -> Result<Vec<Item>, Obstacle> {
    let head = |mut call: Term| loop {
        match arena.node(call) {
            Node::App { function, .. } => call = function,
            Node::Op(Call { head, .. }) => return Err(head),
            Node::Binary { .. } => return Ok(None),
            _ => return Ok(Some(call)),
        }
    };
    let parts = corresponding(arena, calls).filter(|_| head(calls[0]) == head(calls[1]));
    Ok(parts.ok_or(Obstacle::Moves)?.into_iter().map(Item::name).collect())
}

pub(super) fn take_apart(setting: &mut Setting<'_>, position: &mut Position) -> Result<(), Obstacle> {
    // The items before `next` are done. Those that a name leaves are put in its place.
    let (mut next, mut seen) = (0, FxHashSet::default());
    while let Some(&item) = position.items.get(next) {
        let mut pair = item.halves.map(|half| half.term);
        if item.kind != Kind::Name {
            next += 1;
            continue;
        } else if seen.len() > MOST_PARTS {
            return Err(Obstacle::Limit("a value has too many parts"));
        } else if is_trivial(setting, pair) {
            position.items.remove(next);
            continue;
        }
        let forms = [form(setting, &mut pair[0])?, form(setting, &mut pair[1])?];
        // A pair that comes again is being dealt with already, so two streams that repeat alike are equal.
        let parts = if seen.insert(pair) { parts(setting, position, pair, forms)? } else { Some(Vec::new()) };
        let is_kept = parts.is_none();
        position.items.splice(next..=next, parts.unwrap_or(vec![pair]).into_iter().map(Item::name));
        next += usize::from(is_kept);
    }
    Ok(())
}

/// Whether the sides are the same, and tell the opponent nothing about the rest of the position.
fn is_trivial(setting: &mut Setting<'_>, pair: [Term; 2]) -> bool {
    let is_same = setting.are_identical(&[pair]);
    let arena = setting.arena();
    is_same
        && (!holds(SideCondition::SameName)
            || !leaves(arena, pair, None).into_iter().any(|leaf| is_stateful(arena, leaf)))
}

impl Setting<'_> {
    /// Whether the two terms of each pair are the same but for spellings, and mean the same on their sides.
    pub fn are_identical(&mut self, pairs: &[[Term; 2]]) -> bool {
        let has_one_meaning = self.meanings[0] == self.meanings[1];
        let arena = self.arena();
        let is_recursion = |arena: &Arena, part: Term| matches!(arena.node(part), Node::Mfix { .. });
        pairs.iter().all(|&[left, right]| left == right || erased(arena, left) == erased(arena, right))
            && (has_one_meaning
                || !arena.parts(pairs.iter().map(|pair| pair[0])).into_iter().any(|part| is_recursion(arena, part)))
    }
}

/// The names that do for `pair`; `None` if it must stay.
fn parts(
    setting: &mut Setting<'_>,
    position: &mut Position,
    pair: [Term; 2],
    forms: [Form; 2],
) -> Result<Option<Vec<[Term; 2]>>, Obstacle> {
    let differ = Obstacle::Terms(pair);
    // Unless the opponent can force a term, all that it can do with a function is to apply it, and so on.
    let is_used_as = |form: Form| forms == [form; 2] || (forms.contains(&form) && !setting.shows());
    let is_waiting = |form: Form| matches!(form, Form::Fails(Stop::Unresolved(_)));
    let is_return =
        |term: Term| matches!(setting.machine.simplifier.arena.node(term), Node::Op(Call { head: RET, count: 1, .. }));
    Ok(Some(match forms {
        _ if is_used_as(Form::Function) => {
            let argument = setting.symbol_for(&pair, true);
            vec![pair.map(|function| setting.arena().apply(function, argument))]
        }
        _ if is_used_as(Form::Computation) && !pair.into_iter().all(is_return) => return Ok(None),
        [Form::Data, Form::Data] | [Form::Neutral, Form::Neutral] | [Form::Computation, Form::Computation] => {
            corresponding(setting.arena(), pair).ok_or(differ)?
        }
        [Form::PrivateName, Form::PrivateName] => publish(setting, position, pair).ok_or(differ)?,
        [Form::Asks(left, family), Form::Asks(right, other)] if family == other => {
            cases(setting, pair, [left, right], family)
        }
        [Form::Asks(left, family), Form::Neutral] => cases(setting, pair, [left, pair[1]], family),
        [Form::Neutral, Form::Asks(right, family)] => cases(setting, pair, [pair[0], right], family),
        [Form::Fails(left), Form::Fails(right)] if setting.fail_alike([left, right]) => {
            return Ok((!forms.into_iter().any(is_waiting)).then(Vec::new));
        }
        _ if !holds(SideCondition::ForceLazy)
            && forms.into_iter().any(is_waiting)
            && position.items.iter().any(|item| item.kind == Kind::Running) =>
        {
            return Ok(None);
        }
        _ => return Err(differ),
    }))
}

/// Both sides need the constructor of a neutral term. The opponent could do the `case` itself, given that term and each
/// branch.
fn cases(setting: &mut Setting<'_>, pair: [Term; 2], neutrals: [Term; 2], family: u32) -> Vec<[Term; 2]> {
    let constructors = setting.arena().constructors(family);
    let branches = constructors.into_iter().map(|constructor| {
        let answer = setting.saturated(constructor, true);
        [0, 1].map(|side| replacing(neutrals[side], answer).term(setting.arena(), pair[side]))
    });
    std::iter::once(neutrals).chain(branches).collect()
}

/// A private name that is handed over becomes the opponent's, which is to say a symbol, and its entries become names.
fn publish(setting: &mut Setting<'_>, position: &mut Position, pair: [Term; 2]) -> Option<Vec<[Term; 2]>> {
    let arena = setting.arena();
    let (Node::Name { sort, .. }, Node::Name { sort: other, .. }) = (arena.node(pair[0]), arena.node(pair[1])) else {
        return None;
    };
    let borrowed = |side: usize| {
        position
            .items
            .iter()
            .flat_map(|item| arena.items(item.halves[side].borrowed))
            .position(|name| name == pair[side])
    };
    if borrowed(0) != borrowed(1) && holds(SideCondition::SameBorrowed) {
        return None;
    } else if !holds(SideCondition::Publish) {
        return Some(Vec::new());
    }
    let prefix = arena.constants.sorts[sort as usize].prefix.clone();
    let spelling = arena.constants.intern(&prefix);
    let symbol = setting.symbol(spelling, false);
    let [left, right] = [0, 1].map(|side| {
        position.rewrite(setting.arena(), side, replacing(pair[side], symbol));
        position.stores[side].of(setting.arena(), pair[side])
    });
    let tables = |entries: &[(u32, Term)]| entries.iter().map(|&(table, _)| table).collect::<Vec<u32>>();
    (sort == other && tables(&left) == tables(&right))
        .then(|| left.iter().zip(&right).map(|(left, right)| [left.1, right.1]).collect())
}
