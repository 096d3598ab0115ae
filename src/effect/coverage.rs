//! Checks that a module leaves nothing without a rule, so that a thread is blocked only where its author meant that.

use super::{Calculus, Conclusion, ContextPattern, Layer, Module, Pattern, Rule};
use crate::base::Error;
use crate::base::yaml::{Document, Node};
use crate::term::{Arena, RET, Term};

/// An operation, and which of its arguments, counted from the last, is the hole.
type Frame = (u32, Option<usize>);

fn pushed(arena: &Arena, rule: &Rule) -> Vec<Frame> {
    let threads = if let Conclusion::Threads(threads) = &rule.conclusion { threads.as_slice() } else { &[] };
    let frame = |layer: &Layer| match *layer {
        Layer::Frame(frame) => {
            Some((arena.shape(frame).data, arena.arguments_reversed(frame).position(|part| part == Term::SLOT)))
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
        let head = arena.shape(operation.term).data;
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
