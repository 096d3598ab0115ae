//! Checks that a module leaves nothing without a rule, so that a thread is blocked only where its author meant that.

use itertools::Itertools;

use super::{Calculus, Conclusion, Condition, ContextPattern, Layer, Module, Pattern, Rule};
use crate::base::Error;
use crate::base::yaml::{Document, Node};
use crate::term::{Arena, RET, Term};

/// An operation, and which of its arguments, counted from the last, is the hole.
type Frame = (u32, Option<usize>);

fn pushed(arena: &Arena, rule: &Rule) -> Vec<Frame> {
    let threads = if let Conclusion::Threads(threads) = &rule.conclusion { threads.as_slice() } else { &[] };
    let frame = |layer: &Layer| match *layer {
        Layer::Frame(frame) => {
            Some((arena.call(frame).head, arena.arguments_reversed(frame).position(|part| part == Term::SLOT)))
        }
        Layer::Segment(_) => None,
    };
    threads.iter().flat_map(|thread| &thread.layers).filter_map(frame).collect()
}

fn matched(rule: &Rule) -> Option<Frame> {
    let (ContextPattern::Top(Pattern::Call(head, parts)) | ContextPattern::Innermost(Pattern::Call(head, parts), _)) =
        &rule.context
    else {
        return None;
    };
    Some((*head, parts.iter().position(|part| matches!(part, Pattern::Exactly(Term::SLOT)))))
}

/// Every operation needs a rule, and every frame needs a rule that pushes it and one that returns to it. The nodes
/// are where the module's operations and rules are written, in order.
pub(super) fn check(
    calculus: &Calculus,
    module: &Module,
    document: &Document,
    operations: &[&Node],
    written: &[(Node, Node)],
) -> Result<(), Error> {
    let (arena, rules) = (&calculus.arena, &calculus.rulebook.rules);
    let all_pushed: Vec<Frame> = rules.iter().flat_map(|rule| pushed(arena, rule)).collect();
    let is_a_frame = |head: u32| all_pushed.iter().any(|frame| frame.0 == head);
    for (operation, node) in module.operations.iter().zip(operations) {
        let head = arena.call(operation.term).head;
        if rules.iter().all(|rule| rule.operation != head) && !(operation.is_internal && is_a_frame(head)) {
            return Err(document.error(node, format!("the operation `{}` has no rule", operation.name)));
        }
    }
    let name = |frame: Frame| &arena.constants.head(frame.0).name;
    for (rule, (_, node)) in rules[module.rules.clone()].iter().zip(written) {
        if let Some(frame) = matched(rule).filter(|frame| !all_pushed.contains(frame)) {
            let place = if is_a_frame(frame.0) { " with the hole at this argument" } else { "" };
            return Err(document.error(node, format!("unknown frame `{}`: no rule pushes it{place}", name(frame))));
        }
        let is_returned_to =
            |frame: Frame| rules.iter().any(|rule| rule.operation == RET && matched(rule) == Some(frame));
        if let Some(frame) = pushed(arena, rule).into_iter().find(|&frame| !is_returned_to(frame)) {
            let help =
                "add a rule of the form `E[frame][ret v] --> ...`, with the hole at the same argument".to_owned();
            return Err(document
                .error(node, format!("no rule returns a value to the frame `{}`", name(frame)))
                .help(help));
        }
    }
    Ok(())
}

/// Whether a rule applies whatever the arguments of its operation and its frame are.
fn is_unconditional(rule: &Rule) -> bool {
    let frame = if let ContextPattern::Top(Pattern::Call(_, parts)) = &rule.context { parts.as_slice() } else { &[] };
    let takes_all =
        |pattern: &Pattern| matches!(pattern, Pattern::Any | Pattern::Bind(_) | Pattern::Exactly(Term::SLOT));
    let holds_always = |condition: &Condition| match condition {
        Condition::Name(_) | Condition::Show(..) => true,
        Condition::Lookup(_, pattern) | Condition::Match(_, pattern) => takes_all(pattern),
        Condition::Absent(_) => false,
    };
    rule.arguments.iter().chain(frame).all(takes_all) && rule.conditions.iter().all(holds_always)
}

/// Warns of each frame that is kept from an operation's `E[_]` rule by rules that may all fail to apply.
pub(super) fn hidden_defaults(calculus: &Calculus) -> Result<Vec<Error>, Error> {
    let (rules, mut warnings) = (&calculus.rulebook.rules, Vec::new());
    let top =
        |rule: &Rule| matched(rule).filter(|_| matches!(rule.context, ContextPattern::Top(_))).map(|frame| frame.0);
    for module in &calculus.modules {
        let written = module.file.fields()?.entries("rules")?;
        for (rule, (_, node)) in rules[module.rules.clone()].iter().zip(written) {
            let siblings = || rules.iter().filter(|other| other.operation == rule.operation);
            let default = siblings().find(|other| matches!(other.context, ContextPattern::Other(_)));
            let Some((frame, default)) = top(rule).zip(default) else { continue };
            let applies_here =
                |other: &&Rule| top(other) == Some(frame) || matches!(other.context, ContextPattern::Any);
            if siblings().filter(applies_here).exactly_one().is_ok_and(|only| !is_unconditional(only)) {
                let frame = &calculus.arena.constants.head(frame).name;
                let message = format!(
                    "this rule keeps every `{frame}` frame from the `E[_]` of the rule {}, even one that it does not apply to",
                    default.name
                );
                let help =
                    format!("a thread is then blocked; to go on there, add a rule for `{frame}` with `otherwise`");
                warnings.push(module.file.document.error(node, message).help(help).into_warning());
            }
        }
    }
    Ok(warnings)
}
