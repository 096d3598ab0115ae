//! Which steps a thread can take. This simplifies the thread as far as that needs, and changes nothing else.

use super::config::LEFT_OUT;
use super::machine::CELLS;
use super::{Machine, Recursion};
use crate::base::Meter;
use crate::effect::Reach;
use crate::term::{Holes, RET, Shape, Stop, Tag, Term};

#[derive(Clone, Copy, Debug)]
pub(super) enum Step {
    /// A.0
    Finish,
    /// A.1
    Push,
    /// A.2
    Pop,
    /// M.1
    Enter,
    /// M.2
    Resolve,
    /// M.0, under `unfold`.
    Unfold,
    /// Under `letrec`, a recursion variable whose cell holds this value.
    Read(Term),
    /// A module's rule, and where its slots start.
    Rule(usize, usize),
    /// Every thread has finished, and the result has been shown.
    Done,
    /// The run ends here, if this thread goes next.
    Halt(Stop),
}

/// The turn ended, or a collection is due, before the thread was ready.
pub(super) struct Paused;

impl<H: Holes> Machine<H> {
    /// Fills `enabled` for a thread, and says whether it holds one step that commutes with all others.
    #[inline]
    pub(super) fn inspect(&mut self, thread: usize, meter: &mut Meter) -> Result<bool, Paused> {
        self.enabled.clear();
        match self.find_steps(thread, meter) {
            Ok(is_local) => Ok(is_local),
            Err(Stop::Paused) => Err(Paused),
            Err(stop) => Ok(self.only(Step::Halt(stop), false)),
        }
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
            let result = Some(thread.term).filter(|&result| result != Term::NIL && result != LEFT_OUT);
            self.shown = result.map(|result| self.simplifier.show(result, self.shown_parts, meter)).transpose()?;
            return Ok(self.only(Step::Done, false));
        }
        self.simplifier.simplify(&mut thread.term, meter)?;
        let (term, context, arena) = (thread.term, thread.context, &self.simplifier.arena);
        let shape = arena.shape(term);
        Ok(match shape.tag {
            Tag::Do => self.only(Step::Push, true),
            Tag::Mfix if self.recursion == Recursion::Unfold => self.only(Step::Unfold, true),
            Tag::Mfix => self.only(Step::Enter, true),
            Tag::Rec => return Err(Stop::Unresolved(term)),
            Tag::Cell => {
                let value = self.config.read(arena, CELLS, Some(shape.data)).ok_or(Stop::Unresolved(term))?;
                self.only(Step::Read(value), false)
            }
            Tag::Op if shape.data == RET && shape.count == 1 => match arena.shape(context) {
                Shape { tag: Tag::Bottom, .. } => {
                    self.only(Step::Finish, context != Term::ROOT || !self.may_copy_contexts)
                }
                frame => match arena.tag(frame.b) {
                    Tag::Abs => self.only(Step::Pop, true),
                    Tag::Op => self.find_rules(index, meter)?,
                    _ => {
                        // Tests of laws are too short to gain by this, and under `letrec` the summaries miss the variable.
                        let may_be_private =
                            self.collects && self.recursion != Recursion::Letrec && self.config.threads.len() > 1;
                        let is_local =
                            may_be_private && self.config.is_private(arena, arena.shape(frame.b).data, index);
                        self.only(Step::Resolve, is_local)
                    }
                },
            },
            Tag::Op if !arena.awaits_argument(shape) => {
                let sorts = &self.rulebook.dispatch[shape.data as usize].sorts;
                if arena
                    .arguments_reversed(term)
                    .zip(sorts)
                    .any(|(argument, sort)| sort.is_some_and(|sort| !self.is_name(argument, sort)))
                {
                    self.force_names(index, meter)?;
                }
                self.find_rules(index, meter)?
            }
            _ => return Err(Stop::Wrong),
        })
    }

    #[inline]
    fn is_name(&self, term: Term, sort: u32) -> bool {
        let shape = self.simplifier.arena.shape(term);
        shape.tag == Tag::Name && shape.a.0 == sort
    }

    /// Simplifies the arguments whose types say that they are names.
    fn force_names(&mut self, index: usize, meter: &mut Meter) -> Result<(), Stop> {
        let term = self.config.threads[index].term;
        let (head, arguments) = (self.simplifier.arena.shape(term).data, self.simplifier.arena.arguments(term));
        let mut call = self.simplifier.arena.leaf(Tag::Op, head);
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
        let mut matcher = super::matching::Matcher {
            simplifier: &mut self.simplifier,
            config: &self.config,
            slots: &mut self.slots,
            meter,
            first: 0,
            shown_parts: self.shown_parts,
        };
        matcher.slots.clear();
        let operation = matcher.simplifier.arena.shape(thread.term).data;
        // A rule that fits the thread counts even if its conditions fail, since another thread may make them hold.
        let (mut reach, mut ordinary) = (Reach::Local, 0);
        for &number in &self.rulebook.dispatch[operation as usize].rules {
            let rule = &self.rulebook.rules[number];
            if rule.otherwise && ordinary > 0 {
                break;
            }
            let applies = matcher.fits(rule, thread).and_then(|fits| {
                reach = if fits { reach.max(rule.reach) } else { reach };
                Ok(fits && matcher.conditions_hold(rule)?)
            });
            match applies {
                Ok(true) => self.enabled.push(Step::Rule(number, matcher.first)),
                Ok(false) => continue,
                Err(Stop::Paused) => return Err(Stop::Paused),
                Err(stop) => {
                    self.enabled.push(Step::Halt(stop));
                    reach = Reach::Shared;
                }
            }
            ordinary += usize::from(!rule.otherwise);
        }
        let is_outside_mfix = self.simplifier.arena.unresolved(thread.context) == 0;
        Ok(self.enabled.len() == 1 && (reach == Reach::Local || (reach == Reach::LocalOutsideMfix && is_outside_mfix)))
    }
}
