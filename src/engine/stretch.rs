//! A long stretch of forced steps of the only thread, taken under environments.
//!
//! It takes the rules A.1, A.2 and `read`, an `Mfix` whose body is a `ret`, and every rule that is the only one of its
//! operation and leaves the context alone. Before any other step it makes the configuration a term again.
//!
//! Loops are found only by comparing terms, so a stretch keeps to the middle of a long turn:
//!
//! ```text
//! |  plain: a loop would show  |  stretches, with a plain step between  |  plain: terms take their usual form  |
//! ```

use super::Machine;
use super::config::CELLS;
use super::machine::SiteProgress;
use super::variant::Meaning;
use crate::base::Meter;
use crate::effect::{Action, Conclusion, Condition, ContextPattern, Pattern, Place, Rule};
use crate::term::{Computation, Frame, Hooks, Origin, Term, Value, VariableKind};

/// The most reductions in one step. They bound the depth of the Rust stack too.
const FUEL: u32 = 600;
const MOST_SLOTS: usize = 1 << 20;
/// Each plain part is at least this share of a turn.
const PLAIN_SHARE: u64 = 128;
/// After a stretch shorter than this, the next waits longer.
const SHORT_STRETCH: u64 = 32;
const LONGEST_PAUSE: u64 = 4096;

/// When the stretches of a turn are taken, by the count of steps.
pub(super) struct Schedule {
    start: u64,
    turn: u64,
    /// The work, of steps and of long substitutions, at which the next stretch starts.
    next: u64,
    /// Known once the first has started.
    end: Option<u64>,
    pause: u64,
}

impl<H: Hooks> Machine<H> {
    pub(super) fn schedule(&self, turn: u64, meter: &Meter) -> Schedule {
        let is_possible = self.collects && self.runtime_rules.is_none() && self.meaning.operation().is_none();
        let next =
            if is_possible { self.work(meter) + self.least_plain_work.max(turn / PLAIN_SHARE) } else { u64::MAX };
        Schedule { start: meter.steps, turn, next, end: None, pause: 0 }
    }

    #[inline]
    fn work(&self, meter: &Meter) -> u64 {
        meter.steps + self.simplifier.arena.substitution_work
    }

    #[inline]
    pub(super) fn take_stretch_if_due(&mut self, schedule: &mut Schedule, meter: &mut Meter) {
        if self.work(meter) >= schedule.next && self.config.threads.len() == 1 {
            self.take_scheduled_stretch(schedule, meter);
        }
    }

    #[cold]
    fn take_scheduled_stretch(&mut self, schedule: &mut Schedule, meter: &mut Meter) {
        let Schedule { start, turn, .. } = *schedule;
        let (before, end) =
            (meter.steps, *schedule.end.get_or_insert(start.saturating_add(turn.saturating_sub(meter.steps - start))));
        if before < end && self.config.threads[0].context != Term::REPORT && self.may_go_on(meter) {
            self.take_stretch(end, meter);
        }
        schedule.pause =
            if meter.steps - before < SHORT_STRETCH { (2 * schedule.pause + 1).min(LONGEST_PAUSE) } else { 0 };
        schedule.next = if meter.steps < end { self.work(meter) + schedule.pause } else { u64::MAX };
    }

    fn take_stretch(&mut self, end: u64, meter: &mut Meter) {
        self.heap.restart(self.config.names.len() as u32);
        let thread = self.config.threads[0];
        let (mut focus, mut frames, mut context) = (Value::closed(thread.term), Vec::new(), thread.context);
        while meter.steps < end && self.heap.size() < MOST_SLOTS && !self.simplifier.arena.collection_due() {
            let Some(next) = self.step_under_environments(focus, &mut frames, &mut context) else { break };
            focus = next;
            if !meter.tick(|| self.memory_in_use()) {
                break;
            }
        }
        let (arena, heap) = (&mut self.simplifier.arena, &mut self.heap);
        for frame in frames {
            let frame = heap.read_back(arena, frame);
            context = arena.push(context, frame);
        }
        (self.config.threads[0].term, self.config.threads[0].context) = (heap.read_back(arena, focus), context);
        let mut entries = Vec::new();
        while let Some(key) = heap.unsaved.pop() {
            entries.push((key, heap.read_back(arena, heap.written[&key])));
        }
        for &sort in &heap.new_sorts {
            self.config.fresh(arena, Origin::Rule { sort });
        }
        entries.into_iter().for_each(|((table, name), value)| self.config.write(arena, table, name, Some(value)));
    }

    /// The next focus; or `None`, with nothing changed. The `frames` are inside the `context`.
    #[inline(always)]
    fn step_under_environments(&mut self, focus: Value, frames: &mut Vec<Value>, context: &mut Term) -> Option<Value> {
        let (arena, heap) = (&mut self.simplifier.arena, &mut self.heap);
        heap.fuel = FUEL;
        let simplified = heap.force(arena, focus)?;
        Some(match heap.computation(arena, simplified)? {
            Computation::Do { action, rest } => {
                frames.push(rest);
                action
            }
            Computation::Return(value) => {
                let (rest, outer) = match frames.last() {
                    Some(&rest) => (rest, *context),
                    None => arena
                        .pop(*context)
                        .filter(|&(frame, _)| matches!(arena.frame(frame), Frame::Do(_)))
                        .map(|(frame, outer)| (Value::closed(frame), outer))?,
                };
                let (body, environment) = heap.enter(arena, rest, value)?;
                frames.pop();
                *context = outer;
                Value::delayed(body, environment)
            }
            Computation::Variable(variable) => {
                (variable.kind == VariableKind::Cell).then_some(())?;
                let content = self.config.read(arena, CELLS, Some(variable.number))?;
                heap.applied(Term::RET, Value::closed(content))
            }
            Computation::Knot { site, fixed } => {
                if !matches!(self.meaning, Meaning::Unfold) {
                    self.record_progress(site, SiteProgress::Resolved);
                }
                fixed
            }
            Computation::Operation { head } => self.apply_sole_rule(head, simplified)?,
        })
    }

    fn apply_sole_rule(&mut self, head: u32, mut call: Value) -> Option<Value> {
        let (arena, heap, config, slots) =
            (&mut self.simplifier.arena, &mut self.heap, &mut self.config, &mut self.values);
        let dispatch = &self.rulebook.dispatch[head as usize];
        let &[number] = &dispatch.rules[..] else { return None };
        let rule = &self.rulebook.rules[number];
        let result = result_in_place(rule)?;
        slots.clear();
        slots.resize(rule.slots, Value::closed(Term::NIL));
        let bind = |slots: &mut [Value], pattern: &Pattern, value: Value| match *pattern {
            Pattern::Bind(slot) => Some(std::mem::replace(&mut slots[slot], value)),
            _ => matches!(pattern, Pattern::Any).then_some(value),
        };
        for (pattern, &sort) in rule.arguments.iter().zip(&dispatch.sorts) {
            let (earlier, mut argument) = heap.split(arena, call);
            if sort.is_some() {
                argument = heap.force(arena, argument).filter(|&name| heap.sort(arena, name) == sort)?;
            }
            bind(slots, pattern, argument)?;
            call = earlier;
        }
        for condition in &rule.conditions {
            match condition {
                &Condition::Name(slot) => {
                    slots[slot] = heap.force(arena, slots[slot]).filter(|&name| heap.sort(arena, name).is_some())?
                }
                Condition::Lookup(Place { table, key }, pattern) => {
                    let value =
                        heap.read(arena, *table, key.map(|slot| slots[slot]), |name| config.read(arena, *table, name))?;
                    bind(slots, pattern, value)?;
                }
                &Condition::Show(template, slot) => {
                    let value = heap.instance(arena, template, slots);
                    slots[slot] = heap
                        .force(arena, value)
                        .filter(|text| matches!(*text, Value::Term(text) if arena.string(text.term()).is_some()))?;
                }
                Condition::Absent(_) | Condition::Match(..) => return None,
            }
        }
        for action in &rule.actions {
            match *action {
                Action::Fresh { slot, sort } => slots[slot] = heap.fresh(sort),
                Action::Write(Place { table, key }, template) => {
                    let value = heap.instance(arena, template, slots);
                    heap.write(arena, table, key.map(|slot| slots[slot]), value);
                }
                Action::Output(slot) => {
                    let text = heap.read_back(arena, slots[slot]);
                    config.print(arena, text);
                }
                Action::Delete(_) => unreachable!("such a rule has no result in place"),
            }
        }
        self.fired[number] = true;
        Some(heap.instance(arena, result, slots))
    }
}

/// The template `e` of a rule `E[operation] --> E[e]` that deletes nothing.
#[inline]
fn result_in_place(rule: &Rule) -> Option<Term> {
    let (ContextPattern::Any, Conclusion::Threads(threads)) = (&rule.context, &rule.conclusion) else { return None };
    let [thread] = &threads[..] else { return None };
    let keeps_context = thread.layers.is_empty()
        && (thread.base == Some(Rule::OUTER) || (thread.base.is_some() && thread.base == rule.whole));
    let deletes = rule.actions.iter().any(|action| matches!(action, Action::Delete(_)));
    (keeps_context && !rule.copies_context && !deletes).then_some(thread.term)
}
