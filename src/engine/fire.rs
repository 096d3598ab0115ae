//! Takes one computation step.

use super::Machine;
use super::config::{Mark, Returned, Thread};
use super::step::Step;
use crate::base::Meter;
use crate::effect::{Action, Conclusion, Layer, Place, ThreadTemplate};
use crate::explore::{Kind, Outcome, Premature};
use crate::term::{Event, Hooks, Node, Notation, Origin, Simplifier, Stop, Term};

impl<H: Hooks> Machine<H> {
    /// Applies a step that `inspect` has just found, and gives the outcome if it ends the run. A thread that
    /// finishes is replaced by the last one; forked threads are added at the end.
    #[inline]
    pub(super) fn fire(&mut self, index: usize, step: Step, meter: &mut Meter) -> Option<Outcome> {
        self.simplifier.forced.clear();
        let mention = self.simplifier.last_mention.take();
        let (thread, arena) = (self.config.threads[index], &mut self.simplifier.arena);
        let (term, context) = match step {
            Step::Push { action, rest } => (action, arena.push(thread.context, rest)),
            Step::Pop(value) => {
                let (rest, outer) = arena.pop(thread.context).unwrap_or_default();
                (self.bind(rest, value), outer)
            }
            Step::Read(value) => (arena.ret(value), thread.context),
            Step::Throw { term, variable } => {
                variable.into_iter().for_each(|variable| self.fail_for_good(variable));
                (term, thread.context)
            }
            Step::Enter { site, body } => self.enter(index, site, body),
            Step::Resolve(variable, value) => self.resolve(index, variable, value, meter),
            Step::Finish(value) => return self.finish(index, value),
            Step::Rule { number, first_slot } => return self.apply_rule(index, number as usize, first_slot as usize),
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
        let arena = &self.simplifier.arena;
        if let Stop::Unresolved(variable) = stop
            && let Node::Variable(variable) = arena.node(variable)
            && self.collects
        {
            let site = |number: u32| &arena.constants.sites[number as usize];
            let (definition, mention) = (site(variable.site), mention.map(site));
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
        let abs = self.simplifier.arena.abs(function);
        match self.simplifier.arena.node(abs.pattern) {
            Node::Wild => abs.body,
            Node::Bind(_) => {
                let value = self.simplifier.cheapen(value);
                self.simplifier.arena.instantiate(abs.body, &[value], self.simplifier.eager)
            }
            _ => self.simplifier.arena.apply(function, value),
        }
    }

    /// A.0. After the last thread comes one that shows the result.
    fn finish(&mut self, index: usize, value: Term) -> Option<Outcome> {
        let thread = self.config.threads.swap_remove(index);
        if thread.context == Term::ROOT && self.config.result == Returned::Nothing {
            self.config.result = Returned::Value(self.simplifier.cheapen(value));
        }
        if thread.context == Term::ROOT && self.runtime_rules.is_some() {
            self.config.threads.clear();
        }
        if self.config.threads.is_empty() {
            let result = self.config.result.value().inspect(|_| self.config.result = Returned::BeingShown);
            self.config.threads.push(Thread { term: result.unwrap_or(Term::UNIT), context: Term::REPORT, ..thread });
        }
        None
    }

    fn apply_rule(&mut self, index: usize, number: usize, first_slot: usize) -> Option<Outcome> {
        self.fired[number] = true;
        self.simplifier.hooks.step(Event::Rule(number as u32));
        let (rule, simplifier) = (&self.rulebook.rules[number], &mut self.simplifier);
        let slots = &mut self.slots[first_slot..first_slot + rule.slots];
        if let Some(whole) = rule.whole {
            slots[whole] = self.config.threads[index].context;
        }
        for action in &rule.actions {
            let name = |place: Place| place.key.map(|slot| simplifier.arena.name_number(slots[slot]));
            match *action {
                Action::Fresh { slot, sort } => {
                    let number = self.config.fresh(&mut simplifier.arena, Origin::Rule { sort });
                    slots[slot] = simplifier.arena.add(Node::Name { number, sort });
                }
                Action::Write(place, template) => {
                    let (name, value) = (name(place), simplifier.arena.instantiate(template, slots, simplifier.eager));
                    let value = simplifier.cheapen(value);
                    self.config.write(&mut simplifier.arena, place.table, name, Some(value));
                }
                Action::Delete(place) => {
                    let name = name(place);
                    self.config.write(&mut simplifier.arena, place.table, name, None);
                }
                Action::Output(slot) => self.config.print(&mut simplifier.arena, slots[slot]),
            }
        }
        let threads = match &rule.conclusion {
            Conclusion::Answer(answer) => {
                let kind = Kind::of_answer(answer);
                if self.runtime_rules.is_some() {
                    self.record_answer(kind.clone(), self.config.threads[index].term);
                }
                return Some(self.outcome(kind));
            }
            Conclusion::Threads(threads) => threads,
        };
        let (mut term, context) = build(simplifier, &threads[0], slots);
        for forked in &threads[1..] {
            let (term, context) = build(simplifier, forked, slots);
            self.config.threads.push(Thread { term, context, mark: Mark::None });
        }
        // The rule of a binder substitutes, as the paper's does, and leaves no redex behind.
        let arena = &simplifier.arena;
        if let Node::App { function, argument } = arena.node(term)
            && let Node::Abs(_) = arena.node(function)
            && arena.constants.head(rule.operation).notation == Notation::Binder
        {
            term = self.bind(function, argument);
        }
        self.report_escape(term, context);
        self.config.threads[index] = Thread { term, context, ..self.config.threads[index] };
        None
    }
}

/// The term and the context of a thread on the right of a rule.
#[inline]
fn build<H: Hooks>(simplifier: &mut Simplifier<H>, thread: &ThreadTemplate, slots: &[Term]) -> (Term, Term) {
    let arena = &mut simplifier.arena;
    let mut context = thread.base.map_or(Term::EMPTY, |slot| slots[slot]);
    for layer in &thread.layers {
        context = match *layer {
            Layer::Frame(template) => {
                let frame = arena.instantiate(template, slots, simplifier.eager);
                arena.push(context, frame)
            }
            Layer::Segment(slot) => {
                let frames: Vec<Term> = arena.frames(slots[slot]).collect();
                frames.into_iter().rfold(context, |outer, frame| arena.push(outer, frame))
            }
        };
    }
    (arena.instantiate(thread.term, slots, simplifier.eager), context)
}

pub(super) fn halting_kind(stop: Stop) -> Kind {
    match stop {
        Stop::Unresolved(_) => Kind::Err,
        Stop::Trap(_) => Kind::Trap,
        Stop::Wrong | Stop::Opaque => Kind::Wrong,
        Stop::Refused => Kind::refused(),
        Stop::Loop | Stop::Paused => Kind::Diverge,
    }
}
