//! The facts behind the stepper's explanations: what the rules say, why none fires, and where a frame is.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::Machine;
use super::matching::Matcher;
use super::step::Step;
use crate::base::Meter;
use crate::effect::{Condition, ContextPattern, Pattern, Place, Rule};
use crate::explore::{Cause, Obstacle, RuleView, ViewOptions};
use crate::term::{Frame, Node, Operator, Stop, Term, Trap};

const OWN_RULES: [(&str, &str); 14] = [
    ("A.0", "a thread returns to its empty context, and is finished"),
    ("A.1", "a `do` runs its first statement, and the rest waits in the context"),
    ("A.2", "the returned value goes to the rest of the `do`"),
    ("done", "every thread has finished, and the result is shown"),
    ("err", "an unresolved variable is needed"),
    ("trap", "a division by zero, an overflow, or no pattern matches"),
    ("wrong", "a value of the wrong type is used"),
    ("diverge", "a term simplifies to itself, or needs its own value"),
    ("simplify", "a long stretch of simplification, which is not over yet"),
    ("beta", "a function takes its argument"),
    ("def", "a name becomes its definition"),
    ("fix", "a `fix` unfolds once"),
    ("let", "a `let` substitutes its value"),
    ("case", "a `case` takes the first arm that matches"),
];

fn view_of(rule: &Rule) -> RuleView {
    RuleView { name: rule.name.clone(), text: rule.text.split_whitespace().join(" "), is_declared: true }
}

fn cause_of(stop: Stop) -> &'static str {
    match stop {
        Stop::Trap(Trap::DivisionByZero) => "it divides by zero",
        Stop::Trap(Trap::Overflow) => "its arithmetic overflows 64 bits",
        Stop::Trap(Trap::NoMatch) => "no pattern matches the value",
        Stop::Trap(Trap::Aborted) => "it raises an exception",
        Stop::Refused => "it needs something that mfix lacks",
        Stop::Loop | Stop::Paused => {
            "its simplification comes back to the same term, or needs its own value, and so never ends"
        }
        Stop::Wrong | Stop::Unresolved(_) | Stop::Opaque => "it uses a value of the wrong type, which no rule covers",
    }
}

impl Machine {
    pub(super) fn rule_views(&self) -> Vec<RuleView> {
        let view = |&(name, text): &(&str, &str)| RuleView {
            name: name.to_owned(),
            text: text.to_owned(),
            is_declared: false,
        };
        let (administrative, others) = OWN_RULES.split_at(3);
        let operators = Operator::ALL.map(|operator| (operator.symbol(), "an operator is applied"));
        let first = administrative.iter().chain(self.meaning.rules()).map(view);
        let last = others.iter().chain(&[("if", "an `if` takes a branch")]).chain(&operators).map(view);
        let runtime = self.runtime_rules.into_iter().flat_map(|rules| rules.views());
        first.chain(self.rulebook.rules.iter().map(view_of)).chain(runtime).chain(last).collect()
    }

    /// What is in the way of a thread that has just been inspected.
    pub(super) fn obstacle(&mut self, index: usize, meter: &mut Meter) -> Option<Obstacle> {
        let (thread, spellings) = (self.config.threads[index], self.marked_spellings());
        let stop = self.enabled.iter().find_map(|step| if let Step::Halt(stop) = *step { Some(stop) } else { None });
        let cause = match stop {
            Some(Stop::Unresolved(variable)) => Cause::Unresolved(self.variable_of(variable)?),
            Some(stop) => Cause::Stuck(cause_of(stop).to_owned()),
            None if self.is_awaiting_mfix => {
                Cause::Stuck("it waits for the result of an `mfix` that another thread is running".to_owned())
            }
            None if self.enabled.is_empty() => {
                let (rulebook, operation) = (self.rulebook.clone(), self.simplifier.arena.call(thread.term).head);
                let rules = rulebook.dispatch[operation as usize].rules.iter().map(|&number| &rulebook.rules[number]);
                Cause::Blocked(
                    rules.map(|rule| (view_of(rule), self.refusal(rule, index, &spellings, meter))).collect(),
                )
            }
            None => return None,
        };
        let term = self.spell(thread.term, &spellings, ViewOptions::BRIEF.size);
        Some(Obstacle { thread: thread.number(), term, cause })
    }

    /// Why a rule does not fire, found by trying its parts one at a time.
    fn refusal(&mut self, rule: &Rule, index: usize, spellings: &[String], meter: &mut Meter) -> String {
        let (thread, arena) = (self.config.threads[index], &self.simplifier.arena);
        let top =
            if let Some(Frame::Operation(call)) = arena.top_frame(thread.context) { Some(call.head) } else { None };
        if let (ContextPattern::Other(named), Some(top)) = (&rule.context, top)
            && named.contains(&top)
        {
            let frame = &arena.constants.head(top).name;
            return format!("`E[_]` does not take a `{frame}` frame, because another rule for this operation names it");
        }
        let mut matcher = Matcher::new(&mut self.simplifier, &self.config, &mut self.slots, meter, self.shown_parts);
        if matcher.fits(rule, thread) != Ok(true) {
            return match matcher.fits(&Rule { context: ContextPattern::Any, ..rule.clone() }, thread) {
                Ok(true) if matches!(&rule.context, ContextPattern::Top(Pattern::Call(head, _)) if top == Some(*head)) => {
                    "the arguments of the frame do not match its left side".to_owned()
                }
                Ok(true) => "the context does not have the form that it needs".to_owned(),
                _ => "the arguments do not match its left side".to_owned(),
            };
        }
        let failed = rule.conditions.iter().find(|&condition| {
            matcher.conditions_hold(&Rule { conditions: vec![condition.clone()], ..rule.clone() }) != Ok(true)
        });
        let first = matcher.first;
        let slots = self.slots[first..].to_vec();
        match failed {
            Some(Condition::Lookup(place, _)) => match self.entry(*place, &slots, spellings) {
                (place, Some(value)) => format!("{place} is `{value}`, which does not match the pattern"),
                (place, None) => format!("{place} has no entry"),
            },
            Some(Condition::Absent(place)) => {
                let (place, value) = self.entry(*place, &slots, spellings);
                format!("{place} already holds `{}`", value.unwrap_or_default())
            }
            Some(Condition::Match(template, _)) => {
                let term = self.simplifier.arena.instantiate(*template, &slots, false);
                format!("its condition on `{}` does not hold", self.spell(term, spellings, ViewOptions::BRIEF.size))
            }
            _ => "one of its conditions does not hold".to_owned(),
        }
    }

    /// A place as a rule would write it, and what it holds.
    fn entry(&self, place: Place, slots: &[Term], spellings: &[String]) -> (String, Option<String>) {
        let (arena, table) = (&self.simplifier.arena, &self.rulebook.tables[place.table as usize].name);
        let key = place.key.map(|slot| arena.name_number(slots[slot]));
        let value = self.config.read(arena, place.table, key);
        (
            key.map_or_else(|| table.clone(), |key| format!("{table}({})", spellings[key as usize])),
            value.map(|value| self.spell(value, spellings, ViewOptions::BRIEF.size)),
        )
    }

    /// The number of a term that is a recursion variable.
    pub(super) fn variable_of(&self, term: Term) -> Option<usize> {
        if let Node::Variable(variable) = self.simplifier.arena.node(term) {
            Some(variable.number as usize)
        } else {
            None
        }
    }

    /// Whether a context has the frame of `variable`. The contexts of a run share their outer parts, hence `known`.
    pub(super) fn holds_frame(&self, mut context: Term, variable: usize, known: &mut FxHashMap<Term, bool>) -> bool {
        let mut inner = Vec::new();
        let holds = loop {
            match (known.get(&context), self.simplifier.arena.pop(context)) {
                (Some(&holds), _) => break holds,
                (None, None) => break false,
                (None, Some((frame, _))) if self.variable_of(frame) == Some(variable) => break true,
                (None, Some((_, outer))) => inner.push(std::mem::replace(&mut context, outer)),
            }
        };
        known.extend(inner.into_iter().map(|context| (context, holds)));
        holds
    }

    pub(super) fn entries_with_frame(&self, variable: usize) -> Vec<String> {
        let (spellings, mut known, mut found) = (self.spellings(), FxHashMap::default(), Vec::new());
        for (table, number) in self.rulebook.tables.iter().zip(0..) {
            for key in std::iter::once(None).chain((0..spellings.len() as u32).map(Some)) {
                let entry = self.config.read(&self.simplifier.arena, number, key);
                if entry.is_some_and(|entry| self.holds_frame(entry, variable, &mut known)) {
                    found.push(key.map_or(&table.name, |key| &spellings[key as usize]).clone());
                }
            }
        }
        found
    }
}
