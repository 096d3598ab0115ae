//! Matches one rule of a module against a thread, and tests its conditions.

use super::config::{Config, Thread};
use crate::base::{Meter, deep};
use crate::effect::{Condition, ContextPattern, Pattern, Place, Rule};
use crate::term::{Holes, Simplifier, Stop, Tag, Term};

pub(super) struct Matcher<'a, H> {
    pub simplifier: &'a mut Simplifier<H>,
    pub config: &'a Config,
    /// The slots of every rule tried; those of the present one start at `first`.
    pub slots: &'a mut Vec<Term>,
    pub first: usize,
    pub meter: &'a mut Meter,
    pub shown_parts: usize,
}

impl<H: Holes> Matcher<'_, H> {
    /// Whether the left side of the rule matches.
    #[inline]
    pub fn fits(&mut self, rule: &Rule, thread: Thread) -> Result<bool, Stop> {
        let arena = &self.simplifier.arena;
        let top = arena.shape(thread.context);
        let top_operation = Some(arena.shape(top.b)).filter(|frame| frame.tag == Tag::Op).map(|frame| frame.data);
        let (is_possible, outer) = match &rule.context {
            ContextPattern::Any | ContextPattern::Innermost(..) => (true, thread.context),
            ContextPattern::Empty => (top.tag == Tag::Bottom, thread.context),
            ContextPattern::Top(frame) => {
                (matches!(frame, Pattern::Call(head, _) if Some(*head) == top_operation), top.a)
            }
            ContextPattern::Other(named) => {
                (top.tag == Tag::Frame && top_operation.is_none_or(|head| !named.contains(&head)), top.a)
            }
        };
        if !is_possible {
            return Ok(false);
        }
        self.first = self.slots.len();
        self.slots.resize(self.first + rule.slots, outer);
        if !self.arguments(&rule.arguments, thread.term)? {
            return Ok(false);
        }
        match &rule.context {
            ContextPattern::Top(frame) => self.frame(frame, top.b),
            ContextPattern::Innermost(frame, segment) => self.search(frame, *segment, thread.context),
            _ => Ok(true),
        }
    }

    fn frame(&mut self, pattern: &Pattern, frame: Term) -> Result<bool, Stop> {
        let (shape, arena) = (self.simplifier.arena.shape(frame), &self.simplifier.arena);
        let Pattern::Call(head, patterns) = pattern else { return Ok(false) };
        let holes_agree =
            |(pattern, argument)| matches!(pattern, &Pattern::Exactly(Term::SLOT)) == (argument == Term::SLOT);
        let fits = shape.tag == Tag::Op
            && shape.data == *head
            && patterns.iter().zip(arena.arguments_reversed(frame)).all(holes_agree);
        Ok(fits && self.arguments(patterns, frame)?)
    }

    /// Finds the innermost frame that matches. The frames inside it go to the slot `segment`.
    fn search(&mut self, pattern: &Pattern, segment: Option<usize>, context: Term) -> Result<bool, Stop> {
        let (mut place, mut depth) = (self.simplifier.arena.shape(context), 0);
        while place.tag == Tag::Frame && !self.frame(pattern, place.b)? {
            (place, depth) = (self.simplifier.arena.shape(place.a), depth + 1);
        }
        // A long search is work that the steps would not otherwise count.
        self.meter.steps += depth as u64 / 16;
        if place.tag != Tag::Frame {
            return Ok(false);
        }
        self.slots[self.first + Rule::OUTER] = place.a;
        if let Some(slot) = segment {
            let arena = &mut self.simplifier.arena;
            let frames: Vec<Term> = arena.frames(context).take(depth).map(|frame| frame.b).collect();
            self.slots[self.first + slot] =
                frames.into_iter().rfold(Term::EMPTY, |outer, frame| arena.pair(Tag::Frame, outer, frame));
        }
        Ok(true)
    }

    #[inline]
    fn arguments(&mut self, patterns: &[Pattern], mut call: Term) -> Result<bool, Stop> {
        for pattern in patterns {
            let shape = self.simplifier.arena.shape(call);
            if !self.pattern(pattern, shape.b)? {
                return Ok(false);
            }
            call = shape.a;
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
        let shape = self.simplifier.arena.shape(value);
        let expected = match *pattern {
            Pattern::Same(slot) => self.simplifier.force(self.slots[self.first + slot], self.meter)?,
            Pattern::Exactly(literal) => literal,
            Pattern::Call(head, ref parts)
                if shape.tag == Tag::Con && !self.simplifier.arena.awaits_argument(shape) =>
            {
                return Ok(shape.data == head && deep(|| self.arguments(parts, value))?);
            }
            _ => return Err(Stop::Wrong),
        };
        if self.simplifier.arena.tag(expected) == shape.tag { Ok(expected == value) } else { Err(Stop::Wrong) }
    }

    #[inline]
    pub fn conditions_hold(&mut self, rule: &Rule) -> Result<bool, Stop> {
        for condition in &rule.conditions {
            let holds = match condition {
                Condition::Name(slot) => {
                    let name = self.simplifier.force(self.slots[self.first + slot], self.meter)?;
                    self.slots[self.first + slot] = name;
                    self.simplifier.arena.tag(name) == Tag::Name || return Err(Stop::Wrong)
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
        self.config.read(arena, place.table, place.key.map(|slot| arena.shape(self.slots[self.first + slot]).data))
    }

    /// A string as it is, and any other value as an outcome shows it.
    fn show(&mut self, template: Term) -> Result<Term, Stop> {
        let term = self.instantiate(template);
        let value = self.simplifier.force(term, self.meter)?;
        if self.simplifier.arena.tag(value) == Tag::Str {
            return Ok(value);
        }
        let text = self.simplifier.show(value, self.shown_parts, self.meter)?;
        Ok(self.simplifier.arena.text(Tag::Str, &text))
    }
}
