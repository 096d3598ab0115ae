//! Which steps a thread can take. This simplifies the thread as far as that needs, and changes nothing else.

use super::Machine;
use super::config::Returned;
use super::matching::Matcher;
use super::step::Step;
use crate::base::Meter;
use crate::effect::Locality;
use crate::term::{Call, Frame, Hooks, Node, RET, Stop, Term};

/// The turn ended, or a collection is due, before the thread was ready.
pub(super) struct Paused;

impl<H: Hooks> Machine<H> {
    /// Fills `enabled` for a thread, and says whether it holds one step that commutes with all others.
    #[inline]
    pub(super) fn inspect(&mut self, thread: usize, meter: &mut Meter) -> Result<bool, Paused> {
        self.enabled.clear();
        let is_local = match self.find_steps(thread, meter) {
            Ok(is_local) => is_local,
            Err(Stop::Paused) => return Err(Paused),
            Err(stop) => self.only(Step::Halt(stop), false),
        };
        if let Some(rules) = self.runtime_rules {
            self.is_awaiting_mfix = false;
            if let [Step::Halt(stop)] = self.enabled[..] {
                self.apply_runtime_rules(thread, rules, stop);
            }
        }
        Ok(is_local)
    }

    #[inline]
    fn only(&mut self, step: Step, is_local: bool) -> bool {
        self.enabled.push(step);
        is_local
    }

    #[inline]
    fn find_steps(&mut self, index: usize, meter: &mut Meter) -> Result<bool, Stop> {
        let thread = &mut self.config.threads[index];
        if thread.context == Term::REPORT {
            let result = Some(thread.term).filter(|_| self.config.result == Returned::BeingShown);
            self.shown = result.map(|result| self.simplifier.show(result, self.shown_parts, meter)).transpose()?;
            return Ok(self.only(Step::Done, false));
        }
        self.simplifier.simplify(&mut thread.term, meter)?;
        let (term, context, arena) = (thread.term, thread.context, &mut self.simplifier.arena);
        Ok(match arena.node(term) {
            Node::Do { action, rest } => self.only(Step::Push { action, rest }, true),
            Node::Mfix { site, function } => match self.meaning.operation() {
                Some(operation) => {
                    thread.term = arena.apply(operation, function);
                    self.find_rules(index, meter)?
                }
                None => {
                    let body = arena.abs(function).body;
                    self.only(Step::Enter { site, body }, true)
                }
            },
            Node::Variable(variable) => self.only(self.run_variable(term, variable)?, false),
            Node::Op(Call { head: RET, count: 1, last: value, .. }) => match arena.top_frame(context) {
                None => {
                    let may_race = self.may_copy_contexts || self.runtime_rules.is_some();
                    self.only(Step::Finish(value), context != Term::ROOT || !may_race)
                }
                Some(Frame::Do(_)) => self.only(Step::Pop(value), true),
                Some(Frame::Operation(_)) => self.find_rules(index, meter)?,
                Some(Frame::Mfix(variable)) => {
                    let is_local = self.resolves_privately(index, variable);
                    self.only(Step::Resolve(variable, value), is_local)
                }
            },
            Node::Op(Call { head, .. }) if !arena.awaits_argument(term) => {
                if !self.has_its_names(head, term) {
                    self.force_names(index, meter)?;
                }
                self.find_rules(index, meter)?
            }
            _ => return Err(Stop::Wrong),
        })
    }

    /// Whether it is plain, with no matching of rules, that a thread has no forced step.
    #[inline]
    pub(super) fn plainly_rests(&self, index: usize) -> bool {
        let (thread, arena) = (self.config.threads[index], &self.simplifier.arena);
        let Node::Op(Call { head, .. }) = arena.node(thread.term) else { return false };
        let dispatch = &self.rulebook.dispatch[head as usize];
        (dispatch.is_choice || (dispatch.is_shared && index > 0))
            && thread.context != Term::REPORT
            && !arena.awaits_argument(thread.term)
            && self.has_its_names(head, thread.term)
    }

    /// Whether the arguments of a call that must be names have been simplified to them.
    #[inline(always)]
    fn has_its_names(&self, head: u32, mut term: Term) -> bool {
        for sort in &self.rulebook.dispatch[head as usize].sorts {
            let call = self.simplifier.arena.call(term);
            if sort.is_some_and(|sort| !self.is_name(call.last, sort)) {
                return false;
            }
            term = call.earlier;
        }
        true
    }

    #[inline]
    fn is_name(&self, term: Term, expected: u32) -> bool {
        matches!(self.simplifier.arena.node(term), Node::Name { sort, .. } if sort == expected)
    }

    /// Simplifies the arguments whose types say that they are names.
    fn force_names(&mut self, index: usize, meter: &mut Meter) -> Result<(), Stop> {
        let term = self.config.threads[index].term;
        let (head, arguments) = (self.simplifier.arena.call(term).head, self.simplifier.arena.arguments(term));
        let mut call = self.simplifier.arena.head_of(term);
        for (position, mut argument) in arguments.into_iter().rev().enumerate().rev() {
            if let Some(sort) = self.rulebook.dispatch[head as usize].sorts[position] {
                argument = self.simplifier.force(argument, meter)?;
                if !self.is_name(argument, sort) {
                    return Err(Stop::Wrong);
                }
            }
            call = self.simplifier.arena.apply(call, argument);
        }
        self.config.threads[index].term = call;
        Ok(())
    }

    fn find_rules(&mut self, index: usize, meter: &mut Meter) -> Result<bool, Stop> {
        let thread = self.config.threads[index];
        let operation = self.simplifier.arena.call(thread.term).head;
        let mut matcher = Matcher::new(&mut self.simplifier, &self.config, &mut self.slots, meter, self.shown_parts);
        // A rule that fits the thread counts even if its conditions fail, since another thread may make them hold.
        let (mut locality, mut ordinary) = (Locality::Local, 0);
        for &number in &self.rulebook.dispatch[operation as usize].rules {
            let rule = &self.rulebook.rules[number];
            if rule.otherwise && ordinary > 0 {
                break;
            }
            let applies = matcher.fits(rule, thread).and_then(|fits| {
                locality = if fits { locality.max(rule.locality) } else { locality };
                Ok(fits && matcher.conditions_hold(rule)?)
            });
            match applies {
                Ok(true) => self.enabled.push(Step::Rule { number: number as u32, first_slot: matcher.first as u32 }),
                Ok(false) => continue,
                Err(Stop::Paused) => return Err(Stop::Paused),
                Err(stop) => {
                    self.enabled.push(Step::Halt(stop));
                    locality = Locality::Shared;
                }
            }
            ordinary += usize::from(!rule.otherwise);
        }
        Ok(self.enabled.len() == 1
            && match locality {
                Locality::Local => true,
                Locality::LocalOutsideMfix => self.simplifier.arena.unresolved(thread.context) == 0,
                Locality::Shared => false,
            })
    }
}
