//! Where and why a run with one thread and no choices fails.
//!
//! A front end marks a source expression `e` as `do v <- e; ret v`, with an `At` around the `ret`. While `e` runs, the
//! frame of that `do` is in the context, so the innermost such frame is the expression that fails.

use super::Machine;
use super::inspect::Step;
use crate::base::{Limits, Meter, Span};
use crate::effect::ContextPattern;
use crate::term::{Stop, Tag, Term, Trap};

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
}

impl Machine {
    /// Runs the program, taking the first step each time. `None` unless it ends in `wrong`, `trap` or an answer.
    pub fn failure(&mut self, meter: &mut Meter) -> Option<Failure> {
        self.begin(0);
        // Where an operation began to leave frames. A handler may pass it on, but any marked expression forgets it.
        let mut raised_at = None;
        loop {
            self.breathe(meter).then_some(())?;
            if self.inspect(0, meter).is_err() {
                continue;
            }
            let (step, thread) = (*self.enabled.first()?, self.config.threads[0]);
            match step {
                Step::Done | Step::Halt(Stop::Loop | Stop::Unresolved(_)) => return None,
                Step::Halt(stop) => {
                    return Some(Failure { place: self.innermost_place(thread.context), cause: self.cause(stop) });
                }
                Step::Rule(rule, _) if matches!(self.rulebook.rules[rule].context, ContextPattern::Other(_)) => {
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
            if matches!(step, Step::Push) && self.merge_marks() {
                raised_at = None;
            }
            meter.tick(|| self.memory_in_use());
            if self.config.names.len() >= self.tidy_at {
                self.tidy_config();
            }
        }
    }

    fn place_of(&self, frame: Term) -> Option<Span> {
        let (arena, function) = (&self.simplifier.arena, self.simplifier.arena.shape(frame));
        let body = Some(arena.shape(function.b)).filter(|body| function.tag == Tag::Abs && body.tag == Tag::At)?;
        let site = &arena.constants.sites[body.data as usize];
        arena.constants.text(site.variable).is_empty().then_some(site.span)
    }

    fn innermost_place(&self, context: Term) -> Option<Span> {
        self.simplifier.arena.frames(context).find_map(|frame| self.place_of(frame.b))
    }

    /// Whether the top frame is a mark. It replaces a mark just outside it, so that a tail call takes no space.
    fn merge_marks(&mut self) -> bool {
        let top = self.simplifier.arena.shape(self.config.threads[0].context);
        let (is_mark, outer) = (self.place_of(top.b).is_some(), self.simplifier.arena.shape(top.a));
        if is_mark && outer.tag == Tag::Frame && self.place_of(outer.b).is_some() {
            self.config.threads[0].context = self.simplifier.arena.pair(Tag::Frame, outer.a, top.b);
        }
        is_mark
    }

    fn cause(&mut self, stop: Stop) -> Cause {
        let stuck = self.simplifier.arena.shape(self.simplifier.stuck);
        match stop {
            Stop::Trap(trap) => Cause::Trap(trap),
            _ if stuck.tag == Tag::App && self.simplifier.arena.tag(stuck.a) == Tag::Str => {
                self.text_of(stuck.a).map_or(Cause::Wrong, Cause::Told)
            }
            _ => Cause::Wrong,
        }
    }

    /// A string as it is, and any other value as an outcome shows it.
    fn text_of(&mut self, term: Term) -> Option<String> {
        self.simplifier.arena.stop_collecting();
        let meter = &mut Meter::new(Limits::of_steps(SHOWN_STEPS), None);
        let value = self.simplifier.force(term, meter).ok()?;
        let shape = self.simplifier.arena.shape(value);
        match shape.tag {
            Tag::Str => Some(self.simplifier.arena.constants.text(shape.data).to_owned()),
            _ => self.simplifier.show(value, SHOWN_PARTS, meter).ok(),
        }
    }
}
