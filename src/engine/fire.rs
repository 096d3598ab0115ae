//! Takes one computation step.

use super::config::Thread;
use super::inspect::Step;
use super::machine::CELLS;
use super::{Machine, Reach, Recursion};
use crate::base::Meter;
use crate::effect::{Action, Conclusion, Layer, Place, ThreadTemplate};
use crate::explore::{Kind, Outcome, Premature};
use crate::term::{Holes, Notation, Resolution, Shape, Simplifier, Stop, Tag, Term};

impl<H: Holes> Machine<H> {
    /// Applies a step that `inspect` has just found, and gives the outcome if it ends the run. A thread that
    /// finishes is replaced by the last one; forked threads are added at the end.
    #[inline]
    pub(super) fn fire(&mut self, index: usize, step: Step, meter: &mut Meter) -> Option<Outcome> {
        self.simplifier.forced.clear();
        let mention = self.simplifier.last_mention.take();
        let thread = self.config.threads[index];
        let (eager, arena) = (self.simplifier.eager, &mut self.simplifier.arena);
        let (shape, top) = (arena.shape(thread.term), arena.shape(thread.context));
        let (term, context) = match step {
            Step::Push => (shape.a, arena.pair(Tag::Frame, thread.context, shape.b)),
            Step::Pop => (self.bind(top.b, shape.b), top.a),
            Step::Unfold => (arena.instantiate(arena.shape(shape.b).b, &[thread.term], eager), thread.context),
            Step::Read(value) => (arena.ret(value), thread.context),
            Step::Enter => self.enter(shape, thread.context),
            Step::Resolve => (self.resolve(index, top, shape.b, meter), self.config.threads[index].context),
            Step::Finish => return self.finish(index, shape.b),
            Step::Rule(rule, first_slot) => return self.apply_rule(index, rule, first_slot),
            Step::Done => {
                let value = self.shown.take();
                return Some(Outcome { value, ..self.outcome(Kind::Done) });
            }
            Step::Halt(stop) => return Some(self.halt(stop, mention)),
        };
        self.config.threads[index] = Thread { term, context, ..thread };
        None
    }

    #[cold]
    fn halt(&mut self, stop: Stop, mention: Option<u32>) -> Outcome {
        if let Stop::Unresolved(variable) = stop
            && self.collects
        {
            let arena = &self.simplifier.arena;
            let site = |number: u32| &arena.constants.sites[number as usize];
            let (definition, mention) = (site(arena.shape(variable).a.0), mention.map(site));
            let variable = arena.constants.text(mention.unwrap_or(definition).variable).to_owned();
            let found = Premature { variable, definition: definition.span, mention: mention.map(|site| site.span) };
            self.premature.retain(|earlier| *earlier != found);
            self.premature.push(found);
        }
        self.outcome(halting_kind(stop))
    }

    pub(super) fn outcome(&self, kind: Kind) -> Outcome {
        Outcome { kind, value: None, output: self.output_text(self.config.output) }
    }

    /// `e{x := value}` for `function` = `\x. e`. Any other pattern is left to simplification.
    #[inline]
    fn bind(&mut self, function: Term, value: Term) -> Term {
        let shape = self.simplifier.arena.shape(function);
        match self.simplifier.arena.tag(shape.a) {
            Tag::Wild => shape.b,
            Tag::Bind => {
                let value = self.simplifier.cheapen(value);
                self.simplifier.arena.instantiate(shape.b, &[value], self.simplifier.eager)
            }
            _ => self.simplifier.arena.pair(Tag::App, function, value),
        }
    }

    /// M.1
    fn enter(&mut self, mfix: Shape, context: Term) -> (Term, Term) {
        self.record_reach(mfix.data, Reach::Entered);
        let tag = self.variable_tag();
        let arena = &mut self.simplifier.arena;
        let variable = self.config.fresh(arena, tag, mfix.data);
        let computation = if tag == Tag::Placeholder { arena.ret(variable) } else { variable };
        let body = arena.instantiate(arena.shape(mfix.b).b, &[computation], self.simplifier.eager);
        (body, arena.pair(Tag::Frame, context, variable))
    }

    /// M.2. Pops the thread's frame, and gives the thread's new term.
    fn resolve(&mut self, index: usize, frame: Shape, value: Term, meter: &mut Meter) -> Term {
        self.record_reach(self.simplifier.arena.shape(frame.b).a.0, Reach::Resolved);
        let arena = &mut self.simplifier.arena;
        let returned = self.config.threads[index].term;
        self.config.threads[index].context = frame.a;
        if self.recursion == Recursion::Letrec {
            self.config.write(arena, CELLS, Some(arena.shape(frame.b).data), Some(value));
            return returned;
        }
        if self.collects {
            arena.limit_bytes(meter.memory_limit());
        }
        let mut resolution =
            Resolution::new(arena, frame.b, if self.recursion == Recursion::Lazy { value } else { returned });
        // The returned value is substituted even where an outer copy of this frame captures the variable.
        self.config.threads[index].term = Term::NIL;
        let touched = self.config.resolve(arena, &mut resolution);
        // Garbage that mentions recursion variables slows every M.2, so it brings the next tidying nearer.
        self.tidy_at = self.tidy_at.saturating_sub(touched / 4);
        let returned = resolution.term(arena, returned);
        if arena.is_full() {
            meter.run_out_of_memory();
        }
        returned
    }

    /// A.0
    fn finish(&mut self, index: usize, value: Term) -> Option<Outcome> {
        let thread = self.config.threads.swap_remove(index);
        if thread.context == Term::ROOT && self.config.result == Term::NIL {
            self.config.result = self.simplifier.cheapen(value);
        }
        if self.config.threads.is_empty() {
            self.config.threads.push(Thread {
                term: std::mem::take(&mut self.config.result),
                context: Term::REPORT,
                ..thread
            });
        }
        None
    }

    fn apply_rule(&mut self, index: usize, number: usize, first_slot: usize) -> Option<Outcome> {
        self.fired[number] = true;
        let (rule, simplifier) = (&self.rulebook.rules[number], &mut self.simplifier);
        let slots = &mut self.slots[first_slot..first_slot + rule.slots];
        if let Some(whole) = rule.whole {
            slots[whole] = self.config.threads[index].context;
        }
        for action in &rule.actions {
            let name = |place: Place| place.key.map(|slot| simplifier.arena.shape(slots[slot]).data);
            match *action {
                Action::Fresh { slot, sort } => slots[slot] = self.config.fresh(&mut simplifier.arena, Tag::Name, sort),
                Action::Write(place, template) => {
                    let (name, value) = (name(place), simplifier.arena.instantiate(template, slots, simplifier.eager));
                    let value = simplifier.cheapen(value);
                    self.config.write(&mut simplifier.arena, place.table, name, Some(value));
                }
                Action::Delete(place) => {
                    let name = name(place);
                    self.config.write(&mut simplifier.arena, place.table, name, None);
                }
                // Printing nothing leaves the configuration as it was, so a loop that does so is still a loop.
                Action::Output(slot)
                    if simplifier.arena.constants.text(simplifier.arena.shape(slots[slot]).data).is_empty() => {}
                Action::Output(slot) => {
                    self.config.output = simplifier.arena.pair(Tag::Link, slots[slot], self.config.output)
                }
            }
        }
        let threads = match &rule.conclusion {
            Conclusion::Answer(answer) => return Some(self.outcome(Kind::Answer(answer.clone()))),
            Conclusion::Threads(threads) => threads,
        };
        let (mut term, context) = build(simplifier, &threads[0], slots);
        for forked in &threads[1..] {
            let (term, context) = build(simplifier, forked, slots);
            self.config.threads.push(Thread { term, context, mark: 0 });
        }
        // The rule of a binder substitutes, as the paper's does, and leaves no redex behind.
        let (arena, call) = (&simplifier.arena, simplifier.arena.shape(term));
        if call.tag == Tag::App
            && arena.tag(call.a) == Tag::Abs
            && arena.constants.head(rule.operation).notation == Notation::Binder
        {
            term = self.bind(call.a, call.b);
        }
        self.config.threads[index] = Thread { term, context, ..self.config.threads[index] };
        None
    }
}

/// The term and the context of a thread on the right of a rule.
#[inline]
fn build<H: Holes>(simplifier: &mut Simplifier<H>, thread: &ThreadTemplate, slots: &[Term]) -> (Term, Term) {
    let arena = &mut simplifier.arena;
    let mut context = thread.base.map_or(Term::EMPTY, |slot| slots[slot]);
    for layer in &thread.layers {
        context = match *layer {
            Layer::Frame(template) => {
                let frame = arena.instantiate(template, slots, simplifier.eager);
                arena.pair(Tag::Frame, context, frame)
            }
            Layer::Segment(slot) => {
                let frames: Vec<Term> = arena.frames(slots[slot]).map(|frame| frame.b).collect();
                frames.into_iter().rfold(context, |outer, frame| arena.pair(Tag::Frame, outer, frame))
            }
        };
    }
    (arena.instantiate(thread.term, slots, simplifier.eager), context)
}

pub(super) fn halting_kind(stop: Stop) -> Kind {
    match stop {
        Stop::Unresolved(_) => Kind::Err,
        Stop::Trap(_) => Kind::Trap,
        Stop::Wrong => Kind::Wrong,
        Stop::Loop | Stop::Paused => Kind::Diverge,
    }
}
