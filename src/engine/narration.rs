//! Runs in the terms of the source: one move is an event, and the silent steps of the core that follow it.
//!
//! A front end that is asked for this puts the operation `note` into its translation, wherever something happens that
//! the author of the program would name. Haskell needs none, since its operations are those of the source.
//!
//! ```text
//! (f x)     do note 7 [x]; call f [x]       with note 7 "calls f with "       calls f with 3
//! ```
//!
//! Every stored state has each thread just before an event, so the moves of a state are the usual ones.

use itertools::Itertools;

use super::Machine;
use super::config::RETURNS;
use super::script::{Note, Script};
use super::step::Step;
use crate::base::{Meter, clipped, quoted};
use crate::effect::Conclusion;
use crate::explore::{Role, RuleView, SourceEvent, StepKind};
use crate::term::{Frame, Node, Stop, Term};

/// After this many silent steps a thread stops, so that a loop with no event still has moves.
const MOST_SILENT_STEPS: usize = 100_000;
const LONGEST_VALUE: usize = 60;
/// What is said of each return of a right-hand side. The count stops at the last, so that a loop can repeat a state.
const TIMES: [&str; 4] = ["", ", for the second time", ", for the third time", ", once more"];

impl Script {
    pub(super) fn rule_views(&self) -> Vec<RuleView> {
        let roles = Role::ALL.map(|(_, name, text)| (name, text));
        let in_paper = self.notes.iter().filter_map(|note| note.paper_rule).unique();
        let rules = roles.into_iter().chain(in_paper.map(|rule| (rule, "a rule of the paper")));
        rules.map(|(name, text)| RuleView { name: name.to_owned(), text: text.to_owned(), is_declared: true }).collect()
    }
}

impl Machine {
    /// The note that the thread is at, and its number.
    fn note_at<'a>(&self, index: usize, script: &'a Script) -> Option<(usize, &'a Note)> {
        let arena = &self.simplifier.arena;
        let Node::Op(call) = arena.node(self.config.threads[index].term) else { return None };
        (Some(call.head) == script.operation).then_some(())?;
        let Node::Int(number) = arena.node(arena.call(call.earlier).last) else { return None };
        Some((number as usize, &script.notes[number as usize]))
    }

    fn is_silent(&self, index: usize, step: Step, is_local: bool, script: &Script) -> bool {
        let ends_the_run = match step {
            Step::Rule { number, .. } => {
                matches!(self.rulebook.rules[number as usize].conclusion, Conclusion::Answer(_))
            }
            _ => matches!(step, Step::Done | Step::Halt(_)),
        };
        let is_told = !script.rules.is_empty() && {
            let (name, _) = self.describe_step(index, step);
            script.rules.iter().any(|(rule, ..)| *rule == name)
        };
        !ends_the_run
            && !is_told
            && self.note_at(index, script).is_none()
            && (is_local || self.config.threads.len() == 1)
    }

    /// Takes the silent steps of every thread, and adds to `event` what they do.
    pub(super) fn settle(&mut self, script: &Script, event: &mut SourceEvent, meter: &mut Meter) {
        let (mut index, mut taken) = (0, 0);
        while index < self.config.threads.len() {
            let unsimplified = self.config.threads[index].term;
            let inspected = self.prepare(index, meter).filter(|_| taken < MOST_SILENT_STEPS);
            match (inspected, &self.enabled[..]) {
                (Some(is_local), &[step]) if self.is_silent(index, step, is_local, script) => {
                    self.log(index, step, event);
                    self.take_in_place(index, step, meter);
                    if matches!(step, Step::Push { .. }) {
                        self.merge_marks(index);
                    }
                    meter.tick(|| self.memory_in_use());
                    taken += 1;
                }
                (_, [Step::Halt(Stop::Unresolved(_))]) => {
                    // Simplification has passed the mark that says where the variable is needed.
                    self.config.threads[index].term = unsimplified;
                    (index, taken) = (index + 1, 0);
                }
                _ => (index, taken) = (index + 1, 0),
            }
        }
    }

    fn log(&self, index: usize, step: Step, event: &mut SourceEvent) {
        let (rule, _) = self.describe_step(index, step);
        if !event.core_rules.contains(&rule) {
            event.core_rules.push(rule);
        }
        if let Step::Resolve(variable, _) = step {
            event.resolves = Some(variable.number as usize);
        }
    }

    /// What a step that is about to be taken means in the source, and what kind of step that makes it.
    pub(super) fn event_of(&mut self, index: usize, step: Step, script: &Script) -> (SourceEvent, StepKind) {
        let ((rule, kind), thread) = (self.describe_step(index, step), self.config.threads[index]);
        let place = self.innermost_place(thread.context);
        let other = |text: String| SourceEvent::new(Role::Other, place, text);
        let mut is_silent = false;
        let mut event = match (self.note_at(index, script), script.rules.iter().find(|told| told.0 == rule), step) {
            (Some((number, note)), ..) => self.noted(index, number, note, script),
            (_, Some(&(_, role, words)), _) => {
                let value = self.value_of_rule(thread.term, role, step).filter(|_| words.contains("{}"));
                let values = value.map(|value| self.written(value, script)).unwrap_or_default();
                SourceEvent { role, ..other(words.replace("{}", &values)) }
            }
            (.., Step::Done) => other("ends".to_owned()),
            (.., Step::Finish(_)) => other("finishes".to_owned()),
            (.., Step::Halt(Stop::Unresolved(_))) => other("needs a variable that has no value yet".to_owned()),
            (.., Step::Halt(Stop::Loop)) => other("loops for ever".to_owned()),
            (.., Step::Halt(_)) => other("cannot go on".to_owned()),
            _ if self.enabled.len() == 1 && self.is_silent(index, step, true, script) => {
                is_silent = true;
                other("computes".to_owned())
            }
            _ => other(format!("takes the rule {rule}")),
        };
        self.log(index, step, &mut event);
        (event, if is_silent { StepKind::Simplification } else { kind })
    }

    /// What a read gives, and for any other operation its last argument.
    fn value_of_rule(&self, term: Term, role: Role, step: Step) -> Option<Term> {
        let arena = &self.simplifier.arena;
        let last = arena.arguments_reversed(term).next()?;
        match (step, role, arena.node(self.simplifier.known_value(last).unwrap_or(last))) {
            (Step::Rule { .. }, Role::Read, Node::Name { number, .. }) => {
                let Node::Entry { value, .. } = arena.node(self.config.names[number as usize]) else { return None };
                Some(value)
            }
            _ => Some(last),
        }
    }

    fn written(&mut self, value: Term, script: &Script) -> String {
        clipped(&(script.notation)(&self.snapshot(value, script)), LONGEST_VALUE).replace(char::is_control, " ")
    }

    fn noted(&mut self, index: usize, number: usize, note: &Note, script: &Script) -> SourceEvent {
        let arena = &self.simplifier.arena;
        let list = arena.call(self.config.threads[index].term).last;
        let cells = std::iter::successors(arena.uncons(list), |&(_, rest)| arena.uncons(rest)).collect_vec();
        let mut shown = cells.into_iter().map(|(value, _)| self.written(value, script)).collect_vec();
        let last = shown.pop().unwrap_or_default();
        let values = if shown.is_empty() { last } else { format!("{} and {last}", shown.join(", ")) };
        let time = if note.role == Role::Return { self.count_return(index, number) } else { 0 };
        let text = format!("{}{values}{}", note.words, TIMES[time]);
        let event = SourceEvent::new(note.role, Some(note.place), text);
        SourceEvent { paper_rule: note.paper_rule, subject: note.subject.clone(), values, ..event }
    }

    /// Records a return with the innermost `Mfix`, and gives how many it has had from this note before.
    fn count_return(&mut self, index: usize, note: usize) -> usize {
        let arena = &mut self.simplifier.arena;
        let variable = arena.frames(self.config.threads[index].context).find_map(|frame| match arena.frame(frame) {
            Frame::Mfix(variable) => Some(variable.number),
            _ => None,
        });
        let Some(variable) = variable else { return 0 };
        let (earlier, first) = (self.config.read(arena, RETURNS, Some(variable)), arena.integer(note as i64));
        let count = arena.items(earlier.unwrap_or_default()).filter(|&other| other == first).count();
        if count + 1 < TIMES.len() {
            let all = arena.add(Node::Link { first, rest: earlier.unwrap_or_default() });
            self.config.write(arena, RETURNS, Some(variable), Some(all));
        }
        count
    }

    /// Adds to `event` what has been printed since the output was `before`.
    pub(super) fn tell_output(&self, before: Term, event: &mut SourceEvent) {
        let arena = &self.simplifier.arena;
        let (mut pieces, mut list) = (Vec::new(), self.config.output);
        while let Node::Link { first, rest } = arena.node(list)
            && list != before
        {
            pieces.extend(arena.string(first));
            list = rest;
        }
        if !pieces.is_empty() {
            let text = clipped(&arena.constants.readable(&pieces.into_iter().rev().join("")), LONGEST_VALUE);
            event.text += &format!(", and prints {}", quoted(&text));
        }
    }
}
