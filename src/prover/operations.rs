//! Which operations the player runs by their rules. Any other is a call of the opponent, like an unknown function.
//!
//! A rule can be run if it needs nothing but the player's own frames and names: it does not print, fork, end the run or
//! save a context. A frame can be pushed only if every rule that looks for it can be run, since the opponent does not
//! see it.

use super::facts::{frame_of, looks_at_top};
use crate::effect::{Action, Calculus, Conclusion, Condition, ContextPattern, Holds, Layer, Place, Rule};
use crate::term::{Call, Node, RET, Term};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Treatment {
    Call,
    Run,
    /// It only reads the innermost frame of some kind, by this rule. It is run if the player has such a frame.
    ReadFrame(usize),
}

#[derive(Clone, Debug)]
pub(super) struct Operation {
    pub term: Term,
    pub treatment: Treatment,
    /// The heads of the frames that its rules name.
    pub frames: Vec<u32>,
    /// It unwinds to a frame, or to the end of the context.
    pub unwinds: bool,
    pub uses_tables: bool,
    /// It reads or writes an entry of a name that it has not just made.
    pub uses_old_names: bool,
}

/// A table of terms whose keys are names of some sort.
#[derive(Clone, Copy, Debug)]
pub(super) struct KeyedTable {
    pub number: u32,
    pub sort: u32,
    /// Every name of the sort has an entry, from when it is made.
    pub is_total: bool,
}

fn places(rule: &Rule) -> impl Iterator<Item = Place> {
    let read = rule.conditions.iter().filter_map(|condition| match condition {
        Condition::Lookup(place, _) | Condition::Absent(place) => Some(*place),
        _ => None,
    });
    read.chain(rule.actions.iter().filter_map(|action| match action {
        Action::Write(place, _) | Action::Delete(place) => Some(*place),
        _ => None,
    }))
}

/// The heads of the frames that a rule pushes; `None` if it needs more than the player has.
fn pushed(calculus: &Calculus, rule: &Rule, borrows: bool) -> Option<Vec<u32>> {
    let Conclusion::Threads(threads) = &rule.conclusion else { return None };
    let [thread] = threads.as_slice() else { return None };
    let is_private = |place: Place| {
        calculus.rulebook.tables[place.table as usize].holds == Holds::Term && (borrows || place.key.is_some())
    };
    let prints = rule.actions.iter().any(|action| matches!(action, Action::Output(_)));
    let head =
        |layer: &Layer| if let Layer::Frame(frame) = *layer { Some(calculus.arena.call(frame).head) } else { None };
    let is_local = thread.base == Some(Rule::OUTER) && !matches!(rule.context, ContextPattern::Innermost(..));
    (is_local && !prints && places(rule).all(is_private)).then(|| thread.layers.iter().map(head).collect())?
}

/// `E[frame]F[op] --> E[frame]F[ret v]`, where `F` may be the opponent's, since nothing is run inside it.
fn only_reads_frame(calculus: &Calculus, rule: &Rule) -> bool {
    let Conclusion::Threads(threads) = &rule.conclusion else { return false };
    let returns = matches!(calculus.arena.node(threads[0].term), Node::Op(Call { head: RET, count: 1, .. }));
    let is_simple =
        threads.len() == 1 && threads[0].layers.is_empty() && rule.conditions.is_empty() && rule.actions.is_empty();
    rule.whole.is_some() && returns && is_simple && !rule.otherwise
}

/// By head number. With `runs` false, every operation is a call. With `borrows`, the player may use registers.
pub(super) fn operations(calculus: &Calculus, runs: bool, borrows: bool) -> Vec<Operation> {
    let rulebook = &calculus.rulebook;
    let rules_of = |head: usize| rulebook.dispatch[head].rules.iter().map(|&number| (number, &rulebook.rules[number]));
    let describe = |head: usize| {
        let is_old = |rule: &Rule, place: Place| {
            !rule.actions.iter().any(|action| matches!(action, Action::Fresh { slot, .. } if Some(*slot) == place.key))
        };
        let mut ordinary = rules_of(head).filter(|(_, rule)| !rule.otherwise);
        let treatment = match (ordinary.next(), ordinary.next()) {
            _ if !runs => Treatment::Call,
            (Some((number, rule)), None) if only_reads_frame(calculus, rule) => Treatment::ReadFrame(number),
            _ => Treatment::Run,
        };
        let mut declared =
            calculus.modules.iter().flat_map(|module| &module.operations).map(|operation| operation.term);
        Operation {
            term: declared.find(|&term| calculus.arena.call(term).head as usize == head).unwrap_or(Term::RET),
            treatment,
            frames: rules_of(head).filter_map(|(_, rule)| Some(frame_of(rule)?.0)).collect(),
            unwinds: rules_of(head).any(|(_, rule)| looks_at_top(rule)),
            uses_tables: rules_of(head).any(|(_, rule)| places(rule).next().is_some()),
            uses_old_names: rules_of(head).any(|(_, rule)| places(rule).any(|place| is_old(rule, place))),
        }
    };
    let mut operations: Vec<Operation> = (0..rulebook.dispatch.len()).map(describe).collect();
    // The greatest fixed point: a rule is given up once a frame that it pushes is.
    let mut can_run: Vec<bool> = vec![true; rulebook.rules.len()];
    loop {
        let is_run = |number: usize| match rulebook.rules[number].operation {
            RET => can_run[number],
            head => operations[head as usize].treatment != Treatment::Call,
        };
        let is_own = |frame: &u32| {
            (0..can_run.len()).all(|number| {
                frame_of(&rulebook.rules[number]).is_none_or(|(head, _)| head != *frame) || is_run(number)
            })
        };
        // The player never reaches the end of the whole context.
        let fits = |rule: &Rule| {
            matches!(rule.context, ContextPattern::Empty)
                || pushed(calculus, rule, borrows).is_some_and(|frames| frames.iter().all(is_own))
        };
        let next: Vec<bool> = rulebook.rules.iter().map(fits).collect();
        if next == can_run {
            return operations;
        }
        can_run = next;
        for (head, operation) in operations.iter_mut().enumerate() {
            if operation.treatment == Treatment::Run && rules_of(head).any(|(number, _)| !can_run[number]) {
                operation.treatment = Treatment::Call;
            }
        }
    }
}

pub(super) fn keyed_tables(calculus: &Calculus) -> Vec<KeyedTable> {
    let (types, rulebook) = (&calculus.signature.types, &calculus.rulebook);
    let declared = calculus.modules.iter().flat_map(|module| &module.tables);
    let keyed = declared.filter(|(number, _)| {
        let table = &rulebook.tables[*number as usize];
        table.holds == Holds::Term && table.initial.is_none()
    });
    let table = |&(number, ty): &(u32, _)| {
        let sort = types.sort(*types.uncurried(ty).0.first()?)?;
        let keeps_total = |rule: &Rule| {
            let fills = |slot: usize| {
                rule.actions.iter().any(|action| matches!(action, Action::Write(place, _) if (place.table, place.key) == (number, Some(slot))))
            };
            rule.actions.iter().all(|action| match *action {
                Action::Fresh { slot, sort: made } => made != sort || fills(slot),
                Action::Delete(place) => place.table != number,
                Action::Write(..) | Action::Output(_) => true,
            })
        };
        Some(KeyedTable { number, sort, is_total: rulebook.rules.iter().all(keeps_total) })
    };
    keyed.filter_map(table).collect()
}
