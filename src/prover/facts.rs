//! What the opponent can do, as far as the rule files decide it.

use super::side_conditions::{SideCondition, holds};
use crate::effect::{Action, Calculus, Conclusion, Condition, ContextPattern, Holds, Layer, Pattern, Place, Rule};
use crate::term::{Arena, Node, RET};

/// For each fact, the first rule that makes it hold.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Facts {
    /// A context can come to be in two places, so a call may return twice.
    pub copies: Option<usize>,
    pub forks: Option<usize>,
    pub prints: Option<usize>,
}

impl Facts {
    /// The error says why the game does not apply to these modules.
    pub fn derive(calculus: &Calculus) -> Result<Facts, String> {
        let rules = &calculus.rulebook.rules;
        let name = |rule: &Rule| &calculus.arena.constants.head(rule.operation).name;
        if let Some(rule) = rules.iter().find(|rule| holds(SideCondition::Blind) && sees_frames(calculus, rule)) {
            return Err(format!(
                "`{}` can tell how many frames are around it, by the rule `{}`",
                name(rule),
                rule.name
            ));
        }
        Ok(Facts {
            copies: rules.iter().position(|rule| holds(SideCondition::Copies) && copies(calculus, rule)),
            forks: rules
                .iter()
                .position(|rule| matches!(&rule.conclusion, Conclusion::Threads(threads) if threads.len() > 1)),
            prints: rules.iter().position(|rule| rule.actions.iter().any(|action| matches!(action, Action::Output(_)))),
        })
    }
}

/// Whether a rule looks at the frame just around its operation, or at the lack of one.
pub(super) fn looks_at_top(rule: &Rule) -> bool {
    matches!(rule.context, ContextPattern::Top(_) | ContextPattern::Other(_) | ContextPattern::Empty)
}

/// An operation that looks at the frame around it is blind to the frames of `do` and `Mfix` only if it passes through
/// them all in the same plain way, and does nothing else there.
fn sees_frames(calculus: &Calculus, rule: &Rule) -> bool {
    if rule.operation == RET || !looks_at_top(rule) {
        return false;
    }
    let rulebook = &calculus.rulebook;
    let siblings = || rulebook.dispatch[rule.operation as usize].rules.iter().map(|&number| &rulebook.rules[number]);
    let mut unwinding = siblings().filter(|other| matches!(other.context, ContextPattern::Other(_))).peekable();
    !(siblings().all(looks_at_top)
        && unwinding.peek().is_some()
        && unwinding.all(|other| is_plain(&calculus.arena, other)))
}

/// `E[_][op x y] --> E[op x y]`
fn is_plain(arena: &Arena, rule: &Rule) -> bool {
    let Conclusion::Threads(threads) = &rule.conclusion else { return false };
    let [thread] = threads.as_slice() else { return false };
    let is_same = |(pattern, argument)| matches!((pattern, arena.node(argument)), (&Pattern::Bind(slot), Node::Var(index)) if slot == index as usize);
    rule.conditions.is_empty()
        && rule.actions.is_empty()
        && thread.base == Some(Rule::OUTER)
        && thread.layers.is_empty()
        && matches!(arena.node(thread.term), Node::Op(call) if call.head == rule.operation && usize::from(call.count) == rule.arguments.len())
        && rule.arguments.iter().zip(arena.arguments_reversed(thread.term)).all(is_same)
}

/// The head and the arguments of the frame that a rule names.
pub(super) fn frame_of(rule: &Rule) -> Option<(u32, &[Pattern])> {
    match &rule.context {
        ContextPattern::Top(Pattern::Call(head, patterns))
        | ContextPattern::Innermost(Pattern::Call(head, patterns), _) => Some((*head, patterns)),
        _ => None,
    }
}

/// Whether a rule uses a context or a segment twice, or uses a saved one and leaves it in its table.
fn copies(calculus: &Calculus, rule: &Rule) -> bool {
    let holds_frames = |place: &Place| calculus.rulebook.tables[place.table as usize].holds != Holds::Term;
    let mut used: Vec<usize> = Vec::new();
    for action in &rule.actions {
        if let Action::Write(place, template) = action
            && let Node::Var(slot) = calculus.arena.node(*template)
            && holds_frames(place)
        {
            used.push(slot as usize);
        }
    }
    if let Conclusion::Threads(threads) = &rule.conclusion {
        for thread in threads {
            used.extend(thread.base);
            used.extend(
                thread
                    .layers
                    .iter()
                    .filter_map(|layer| if let Layer::Segment(slot) = layer { Some(*slot) } else { None }),
            );
        }
    }
    if rule.whole.is_some() {
        used.push(Rule::OUTER);
        used.extend(if let ContextPattern::Innermost(_, segment) = rule.context { segment } else { None });
    }
    // Two keys may be the same name, so a second read of a table may find the context of the first.
    let mut read: Vec<u32> = Vec::new();
    for condition in &rule.conditions {
        if let Condition::Lookup(place, Pattern::Bind(slot)) = condition
            && holds_frames(place)
            && used.contains(slot)
        {
            let deletes = |action: &Action| matches!(action, Action::Delete(own) if (own.table, own.key) == (place.table, place.key));
            if !rule.actions.iter().any(deletes) || read.contains(&place.table) {
                return true;
            }
            read.push(place.table);
        }
    }
    used.iter().enumerate().any(|(index, slot)| used[..index].contains(slot))
}
