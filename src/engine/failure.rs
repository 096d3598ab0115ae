//! Where and why a run with one thread and no choices fails.
//!
//! A front end marks a source expression `e` as `do v <- e; ret v`, with an `At` around the `ret`. While `e` runs, the
//! frame of that `do` is in the context, so the innermost such frame is the expression that fails.

use super::Machine;
use super::config::Mark;
use super::step::Step;
use crate::base::{Limits, Meter, Span};
use crate::effect::ContextPattern;
use crate::term::{Call, Frame, Node, Operator, RET, Scalar, Stop, Term, Trap};

const SHOWN_PARTS: usize = 40;
const SHOWN_STEPS: u64 = 1_000_000;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Failure {
    pub place: Option<Span>,
    pub cause: Cause,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Cause {
    /// An operation ended the run in an answer. This is its last argument, if it has one.
    Raised(Option<String>),
    /// A library says what is wrong by using a string as a function, which no rule covers.
    Told(String),
    Trap(Trap),
    Wrong,
    /// It reaches the refusal that the front end gave this number.
    Refusal(usize),
    /// A library lacks this.
    Lacks(String),
}

impl Machine {
    /// Runs the program, taking the first step each time. `None` unless it ends in `wrong`, `trap`, `refused` or an answer.
    pub fn failure(&mut self, meter: &mut Meter) -> Option<Failure> {
        self.begin(Mark::None);
        // Where an operation began to leave frames. A handler may pass it on, but any marked expression forgets it.
        let mut raised_at = None;
        loop {
            self.may_go_on(meter).then_some(())?;
            if self.inspect(0, meter).is_err() {
                continue;
            }
            let (step, thread) = (*self.enabled.first()?, self.config.threads[0]);
            match step {
                Step::Done | Step::Halt(Stop::Loop | Stop::Unresolved(_)) => return None,
                Step::Halt(stop) => {
                    return Some(Failure { place: self.innermost_place(thread.context), cause: self.cause(stop) });
                }
                Step::Rule { number, .. }
                    if matches!(self.rulebook.rules[number as usize].context, ContextPattern::Other(_)) =>
                {
                    raised_at = raised_at.or_else(|| self.innermost_place(thread.context));
                }
                _ => {}
            }
            if self.fire(0, step, meter).is_some() {
                let argument = self.simplifier.arena.arguments_reversed(thread.term).next();
                let place = raised_at.or_else(|| self.innermost_place(thread.context));
                return Some(Failure {
                    place,
                    cause: Cause::Raised(argument.and_then(|argument| self.text_of(argument))),
                });
            }
            if matches!(step, Step::Push { .. }) && self.merge_marks(0) {
                raised_at = None;
            }
            meter.tick(|| self.memory_in_use());
            if self.config.names.len() >= self.tidy_at {
                self.tidy_config();
            }
        }
    }

    fn place_of(&self, frame: Term) -> Option<Span> {
        let arena = &self.simplifier.arena;
        let Frame::Do(rest) = arena.frame(frame) else { return None };
        let Node::At { mark, .. } = arena.node(rest.body) else { return None };
        let site = &arena.constants.sites[mark as usize];
        arena.constants.text(site.variable).is_empty().then_some(site.span)
    }

    pub(super) fn innermost_place(&self, context: Term) -> Option<Span> {
        self.simplifier.arena.frames(context).find_map(|frame| self.place_of(frame))
    }

    /// Whether the top frame is a mark. It replaces a mark just outside it, so that a tail call takes no space.
    pub(super) fn merge_marks(&mut self, thread: usize) -> bool {
        let arena = &self.simplifier.arena;
        let only_returns = |frame: Term| {
            let Node::At { term, .. } = arena.node(arena.abs(frame).body) else { return false };
            matches!(arena.node(term), Node::Op(Call { head: RET, last, .. }) if arena.node(last) == Node::Var(0))
        };
        let pop_mark =
            |context| arena.pop(context).filter(|&(frame, _)| self.place_of(frame).is_some() && only_returns(frame));
        let Some((mark, outer)) = pop_mark(self.config.threads[thread].context) else { return false };
        if let Some((_, outer)) = pop_mark(outer) {
            self.config.threads[thread].context = self.simplifier.arena.push(outer, mark);
        }
        true
    }

    fn cause(&self, stop: Stop) -> Cause {
        let arena = &self.simplifier.arena;
        match (stop, arena.node(self.simplifier.stuck)) {
            (Stop::Refused, Node::Binary { operator: Operator::Refuse, left, .. }) => {
                match self.simplifier.known_value(left).and_then(|operand| arena.scalar(operand)) {
                    Some(Scalar::Int(number)) => Cause::Refusal(number as usize),
                    Some(Scalar::Text(what)) => Cause::Lacks(what.into_owned()),
                    _ => Cause::Wrong,
                }
            }
            (Stop::Refused, _) => Cause::Lacks("complex numbers".to_owned()),
            (Stop::Trap(trap), _) => Cause::Trap(trap),
            (_, Node::App { function, .. }) => {
                arena.string(function).map(str::to_owned).map_or(Cause::Wrong, Cause::Told)
            }
            _ => Cause::Wrong,
        }
    }

    /// A string as it is, and any other value as an outcome shows it.
    fn text_of(&mut self, term: Term) -> Option<String> {
        self.simplifier.arena.stop_collecting();
        let meter = &mut Meter::new(Limits::of_steps(SHOWN_STEPS), None);
        let value = self.simplifier.force(term, meter).ok()?;
        let string = self.simplifier.arena.string(value).map(str::to_owned);
        string.or_else(|| self.simplifier.show(value, SHOWN_PARTS, meter).ok())
    }
}
