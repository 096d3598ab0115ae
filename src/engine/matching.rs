//! Matches one rule of a module against a thread, and tests its conditions.

use std::mem::discriminant;

use super::config::{Config, Thread};
use crate::base::{Meter, deep};
use crate::effect::{Condition, ContextPattern, Pattern, Place, Rule};
use crate::term::{Frame, Hooks, Node, Simplifier, Stop, Term};

pub(super) struct Matcher<'a, H> {
    simplifier: &'a mut Simplifier<H>,
    config: &'a Config,
    /// The slots of every rule tried; those of the present one start at `first`.
    slots: &'a mut Vec<Term>,
    pub first: usize,
    meter: &'a mut Meter,
    shown_parts: usize,
}

impl<'a, H: Hooks> Matcher<'a, H> {
    #[inline]
    pub fn new(
        simplifier: &'a mut Simplifier<H>,
        config: &'a Config,
        slots: &'a mut Vec<Term>,
        meter: &'a mut Meter,
        shown_parts: usize,
    ) -> Matcher<'a, H> {
        slots.clear();
        Matcher { simplifier, config, slots, first: 0, meter, shown_parts }
    }

    /// Whether the left side of the rule matches.
    #[inline(always)]
    pub fn fits(&mut self, rule: &Rule, thread: Thread) -> Result<bool, Stop> {
        let arena = &self.simplifier.arena;
        let top = if let ContextPattern::Any = rule.context { None } else { arena.pop(thread.context) };
        let is_one_of = |frame: Term, heads: &[u32]| matches!(arena.frame(frame), Frame::Operation(call) if heads.contains(&call.head));
        let (frame, outer) = match (&rule.context, top) {
            (ContextPattern::Any | ContextPattern::Innermost(..), _) | (ContextPattern::Empty, None) => {
                (Term::NIL, thread.context)
            }
            (ContextPattern::Top(Pattern::Call(head, _)), Some(top)) if is_one_of(top.0, &[*head]) => top,
            (ContextPattern::Other(named), Some(top)) if !is_one_of(top.0, named) => top,
            _ => return Ok(false),
        };
        self.first = self.slots.len();
        (0..rule.slots).for_each(|_| self.slots.push(outer));
        if !self.arguments(&rule.arguments, thread.term)? {
            return Ok(false);
        }
        match &rule.context {
            ContextPattern::Top(pattern) => self.frame(pattern, frame),
            ContextPattern::Innermost(pattern, segment) => self.search(pattern, *segment, thread.context),
            _ => Ok(true),
        }
    }

    fn frame(&mut self, pattern: &Pattern, frame: Term) -> Result<bool, Stop> {
        let arena = &self.simplifier.arena;
        let (Pattern::Call(head, patterns), Frame::Operation(call)) = (pattern, arena.frame(frame)) else {
            return Ok(false);
        };
        let holes_agree =
            |(pattern, argument)| matches!(pattern, &Pattern::Exactly(Term::SLOT)) == (argument == Term::SLOT);
        let fits = call.head == *head && patterns.iter().zip(arena.arguments_reversed(frame)).all(holes_agree);
        Ok(fits && self.arguments(patterns, frame)?)
    }

    /// Finds the innermost frame that matches. The frames inside it go to the slot `segment`.
    fn search(&mut self, pattern: &Pattern, segment: Option<usize>, context: Term) -> Result<bool, Stop> {
        let (mut place, mut depth) = (self.simplifier.arena.pop(context), 0);
        while let Some((frame, outer)) = place
            && !self.frame(pattern, frame)?
        {
            (place, depth) = (self.simplifier.arena.pop(outer), depth + 1);
        }
        // A long search is work that the steps would not otherwise count.
        self.meter.steps += depth as u64 / 16;
        let Some((_, outer)) = place else { return Ok(false) };
        self.slots[self.first + Rule::OUTER] = outer;
        if let Some(slot) = segment {
            let arena = &mut self.simplifier.arena;
            let frames: Vec<Term> = arena.frames(context).take(depth).collect();
            self.slots[self.first + slot] =
                frames.into_iter().rfold(Term::EMPTY, |outer, frame| arena.push(outer, frame));
        }
        Ok(true)
    }

    #[inline]
    fn arguments(&mut self, patterns: &[Pattern], mut term: Term) -> Result<bool, Stop> {
        for pattern in patterns {
            let call = self.simplifier.arena.call(term);
            if !self.pattern(pattern, call.last)? {
                return Ok(false);
            }
            term = call.earlier;
        }
        Ok(true)
    }

    #[inline]
    fn pattern(&mut self, pattern: &Pattern, term: Term) -> Result<bool, Stop> {
        match pattern {
            Pattern::Any => Ok(true),
            Pattern::Bind(slot) => {
                self.slots[self.first + slot] = term;
                Ok(true)
            }
            _ => self.forcing_pattern(pattern, term),
        }
    }

    fn forcing_pattern(&mut self, pattern: &Pattern, term: Term) -> Result<bool, Stop> {
        let value = self.simplifier.force(term, self.meter)?;
        let found = self.simplifier.arena.node(value);
        let expected = match (pattern, found) {
            (&Pattern::Same(slot), _) => self.simplifier.force(self.slots[self.first + slot], self.meter)?,
            (&Pattern::Exactly(literal), _) => literal,
            (Pattern::Call(head, parts), Node::Con(call)) if !self.simplifier.arena.awaits_argument(value) => {
                return Ok(call.head == *head && deep(|| self.arguments(parts, value))?);
            }
            _ => return Err(Stop::Wrong),
        };
        let is_alike = discriminant(&self.simplifier.arena.node(expected)) == discriminant(&found);
        if is_alike { Ok(expected == value) } else { Err(Stop::Wrong) }
    }

    #[inline(always)]
    pub fn conditions_hold(&mut self, rule: &Rule) -> Result<bool, Stop> {
        for condition in &rule.conditions {
            let holds = match condition {
                Condition::Name(slot) => {
                    let name = self.simplifier.force(self.slots[self.first + slot], self.meter)?;
                    self.slots[self.first + slot] = name;
                    matches!(self.simplifier.arena.node(name), Node::Name { .. }) || return Err(Stop::Wrong)
                }
                Condition::Lookup(place, pattern) => {
                    self.read(*place).map_or(Ok(false), |value| self.pattern(pattern, value))?
                }
                Condition::Absent(place) => self.read(*place).is_none(),
                Condition::Match(template, pattern) => {
                    let term = self.instantiate(*template);
                    self.pattern(pattern, term)?
                }
                Condition::Show(template, slot) => {
                    self.slots[self.first + slot] = self.show(*template)?;
                    true
                }
            };
            if !holds {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn instantiate(&mut self, template: Term) -> Term {
        self.simplifier.arena.instantiate(template, &self.slots[self.first..], self.simplifier.eager)
    }

    #[inline]
    fn read(&self, place: Place) -> Option<Term> {
        let arena = &self.simplifier.arena;
        self.config.read(arena, place.table, place.key.map(|slot| arena.name_number(self.slots[self.first + slot])))
    }

    /// A string as it is, and any other value as an outcome shows it.
    fn show(&mut self, template: Term) -> Result<Term, Stop> {
        let term = self.instantiate(template);
        let value = self.simplifier.force(term, self.meter)?;
        if self.simplifier.arena.string(value).is_some() {
            return Ok(value);
        }
        let text = self.simplifier.show(value, self.shown_parts, self.meter)?;
        Ok(self.simplifier.arena.text(&text))
    }
}
