//! `:why`: the present state in words.

use itertools::Itertools;

use super::current::Current;
use super::messages::{Done, describe, say, usage};
use super::paint::{print_pairs, print_prose};
use super::place::print_place;
use super::state::Repl;
use crate::base::{clipped, counted};
use crate::explore::{Cause, Kind, Obstacle, Outcome, Premature, UNRESOLVED_MARK, Variable, ViewOptions};
use crate::lang::Language;

/// How many threads, variables or events of one variable are explained.
const MOST_EXPLAINED: usize = 8;

/// Prints sentences, filled to the width of the screen.
fn say_filled(text: impl AsRef<str>) {
    print_prose(0, text.as_ref());
}

impl Repl {
    pub fn why(&mut self, argument: &str) -> Done {
        self.screen()?;
        let current = self.current()?;
        if argument.is_empty() {
            current.explain();
            return Ok(());
        }
        let (name, variables) = (argument.trim_start_matches(UNRESOLVED_MARK), current.variables());
        let variable = variables.iter().find(|variable| variable.name == name).ok_or_else(|| {
            usage(format!("no recursion variable is called `{}` here", clipped(name, 40)), "`:show` lists them")
        })?;
        current.explain_variable(variable, None);
        Ok(())
    }
}

impl Current {
    fn variables(&mut self) -> Vec<Variable> {
        let state = self.run.here().state.clone();
        self.run.stepper.variables(&state)
    }

    /// How to speak of a thread in the middle of a sentence.
    fn thread(&self, number: usize) -> String {
        if self.run.has_threads() || number > 1 { format!("thread {number}") } else { "the program".to_owned() }
    }

    fn explain(&mut self) {
        let mut meter = self.program.meter();
        let moves = match self.run.moves(&mut meter) {
            Ok(moves) => moves.to_vec(),
            Err(limit) => return say(format!("the next step is not known: {}", describe(limit))),
        };
        let state = self.run.here().state.clone();
        let obstacles = self.run.stepper.explain(&state, &mut meter);
        if let Some(outcome) = self.run.here().end.clone() {
            return self.explain_end(&outcome, &obstacles);
        } else if moves.is_empty() {
            say_filled("This is a deadlock: threads remain, and none can move.");
        } else if let Some(earlier) = self.run.here().repeats {
            let steps = counted((self.run.steps() - earlier) as u64, "step");
            say_filled(format!(
                "This is the configuration of step {earlier} again, but for names and garbage. The {steps} since can \
                 repeat for ever, which is the outcome diverge."
            ));
        }
        let ordinary = moves.iter().filter(|step| obstacles.iter().all(|obstacle| obstacle.thread != step.thread));
        for (thread, moves) in ordinary.chunk_by(|step| step.thread).into_iter().take(MOST_EXPLAINED) {
            let rules = moves
                .map(|step| (step.rule.clone(), self.run.rule_text(&step.rule, step.kind).to_owned()))
                .collect_vec();
            say_filled(format!(
                "Next, {} can take{}:",
                self.thread(thread),
                if rules.len() > 1 { " any of" } else { "" }
            ));
            print_pairs(rules);
        }
        obstacles.iter().take(MOST_EXPLAINED).for_each(|obstacle| self.explain_obstacle(obstacle));
        if obstacles.len() > MOST_EXPLAINED {
            say_filled(format!("{} more cannot take an ordinary step either.", obstacles.len() - MOST_EXPLAINED));
        }
        let is_explained = |variable: &Variable| {
            obstacles.iter().any(|obstacle| matches!(obstacle.cause, Cause::Unresolved(it) if it == variable.number))
        };
        let unresolved = self.run.stepper.view(&state, ViewOptions::BRIEF).unresolved;
        let variables = self.variables().into_iter().rev();
        let waiting = variables.filter(|variable| unresolved.contains(&variable.name) && !is_explained(variable));
        if let Some(names) =
            Some(waiting.take(MOST_EXPLAINED).map(|it| it.name).collect_vec()).filter(|it| !it.is_empty())
        {
            say_filled(format!("Unresolved: {}. `:why {}` tells its story.", names.iter().rev().join(", "), names[0]));
        }
    }

    fn explain_end(&mut self, outcome: &Outcome, obstacles: &[Obstacle]) {
        let (thread, rule) = (self.run.here().thread, self.run.here().rule.clone());
        say_filled(format!("The run ended in {} at step {}.", clipped(&outcome.headline(), 300), self.run.steps()));
        let incident = self.run.stepper.incidents().iter().rfind(|incident| incident.kind == outcome.kind);
        self.program.explain_incidents(incident.into_iter()).iter().for_each(say_filled);
        match (&outcome.kind, obstacles.iter().find(|obstacle| obstacle.thread == thread)) {
            (Kind::Done, _) if outcome.value.is_some() => {
                say_filled(
                    "Every thread finished, and this is the first value that was returned to the program's root.",
                );
            }
            (Kind::Done, _) => say_filled("Every thread finished, but none returned a value to the program's root."),
            (Kind::Answer(_), _) | (_, None) if self.program.is_narrated() => {}
            (Kind::Answer(_), _) | (_, None) => {
                say_filled(format!("That is what this rule gives, which {} took:", self.thread(thread)));
                print_pairs([(rule.clone(), self.run.rule_text(&rule, self.run.here().kind).to_owned())]);
            }
            (_, Some(obstacle)) => self.explain_obstacle(obstacle),
        }
    }

    fn explain_obstacle(&mut self, obstacle: &Obstacle) {
        let (who, term) = (self.thread(obstacle.thread), clipped(&obstacle.term, 300));
        let subject = who[..1].to_uppercase() + &who[1..];
        match &obstacle.cause {
            Cause::Stuck(reason) => say_filled(format!("{subject} is stuck at `{term}`: {reason}.")),
            Cause::Blocked(tried) if tried.is_empty() => {
                say_filled(format!("{subject} is blocked at `{term}`: there is no rule for it."));
            }
            Cause::Blocked(tried) => {
                say_filled(format!("{subject} is blocked at `{term}`. These rules were tried:"));
                for (rule, reason) in tried {
                    print_pairs([(rule.name.clone(), rule.text.clone())]);
                    print_prose(rule.name.chars().count() + 4, &format!("does not fire: {reason}"));
                }
            }
            Cause::Unresolved(number) => {
                let Some(variable) = self.variables().into_iter().find(|it| it.number == *number) else {
                    return say_filled(format!("{subject} needs an unresolved variable at `{term}`."));
                };
                let is_bare = term.trim_start_matches(UNRESOLVED_MARK) == variable.name;
                let place = if is_bare { String::new() } else { format!(" for `{term}`") };
                let warning = if self.run.here().end.is_none() { " If it moves now, the run ends in err." } else { "" };
                say_filled(format!("{subject} needs {}{place}, but it is unresolved.{warning}", variable.name));
                self.point_to_mention();
                self.explain_variable(&variable, Some(obstacle.thread));
            }
        }
    }

    /// Shows where the source reads the variable, if its front end marked that.
    fn point_to_mention(&mut self) {
        if let Some(Premature { variable, mention: Some(span), .. }) = self.run.stepper.premature() {
            let (source, span) = self.text.origin(span);
            say_filled(format!("In the source that is this use of `{variable}`:"));
            print_place(source, span);
        }
    }

    /// Where a variable was made, and what has become of its frame. `user` is the thread that needs it.
    fn explain_variable(&mut self, variable: &Variable, user: Option<usize>) {
        let (name, state) = (&variable.name, self.run.here().state.clone());
        let site = self.run.stepper.site(&state, variable.number);
        let saved = self.run.stepper.saved_frames(&state, variable.number);
        let positions = &self.run.positions;
        let states = positions.iter().map(|position| position.state.as_slice()).collect_vec();
        let holders = self.run.stepper.holders(variable.number, &states);
        let made = holders.iter().position(|threads| !threads.is_empty());
        let when = made.map(|step| format!(" at step {step} ({})", positions[step].rule)).unwrap_or_default();
        match site.map(|span| self.text.origin(span)) {
            Some((source, span)) => {
                // Elsewhere the `Mfix` is the translation's, and the user wrote some other binder.
                let is_written = self.program.language == Language::Mml
                    && source.text.get(span.start..span.end).is_some_and(|text| text.starts_with("Mfix"));
                let binder = if is_written { "by the Mfix" } else { "for the recursive definition" };
                say_filled(format!("{name} was made{when} {binder} here:"));
                print_place(source, span);
            }
            None => say_filled(format!(
                "{name} was made{when} by an Mfix in a library or a rule, not in the program's own text."
            )),
        }
        let (Some(made), Some(holding)) = (made, holders.last()) else { return };
        let event = |step| self.event(variable, step, &holders[step - 1], &holders[step]);
        let events = (made + 1..holders.len()).filter_map(event).collect_vec();
        let skipped = events.len().saturating_sub(MOST_EXPLAINED);
        if skipped > 0 {
            say_filled(format!("After {} of its frame:", counted(skipped as u64, "earlier move")));
        }
        events[skipped..].iter().for_each(say_filled);
        let was_resolved = positions.iter().any(|position| position.resolves == Some(variable.number));
        let again = if was_resolved { " again" } else { "" };
        match holding.as_slice() {
            [] if was_resolved && user.is_none() => {}
            [] if was_resolved => say_filled(format!(
                "This occurrence of {name} was inside another copy of the frame, so only a return to that copy \
                 resolves it."
            )),
            [] if saved.is_empty() => {
                say_filled(format!("Only a return to that frame resolves {name}, and no copy of the frame is left."));
            }
            [] => say_filled(format!(
                "Only a return to that frame resolves {name}. The frame is saved in {}, but control is not in it.",
                saved.iter().take(MOST_EXPLAINED).join(", ")
            )),
            threads => {
                let who = threads.iter().take(MOST_EXPLAINED).map(|&thread| self.thread(thread)).join(" and ");
                let holds = if threads.len() == 1 { "holds" } else { "hold" };
                say_filled(format!("Control has not yet returned{again} to its frame, which {who} still {holds}."));
                match user {
                    Some(user) if threads.contains(&user) => {
                        say_filled(format!("The body needs {name} to compute {name}."))
                    }
                    Some(user) => {
                        say_filled(format!("Thread {user} races with that return, which would resolve {name}."))
                    }
                    None => {}
                }
            }
        }
    }

    /// What a step did to the frame of a variable, given the threads that held it before and after.
    fn event(&self, variable: &Variable, step: usize, before: &[usize], after: &[usize]) -> Option<String> {
        let position = &self.run.positions[step];
        let lacking = |these: &[usize], those: &[usize]| these.iter().copied().find(|thread| !those.contains(thread));
        let (thread, what) = match (lacking(before, after), lacking(after, before)) {
            _ if position.resolves == Some(variable.number) => {
                (position.thread, format!("returned to its frame, which resolved {}", variable.name))
            }
            (Some(left), Some(came)) => (left, format!("handed its frame to thread {came}")),
            (Some(left), None) => (left, "left its frame without returning a value to it".to_owned()),
            (None, Some(came)) => (came, "came back into its frame".to_owned()),
            (None, None) => return None,
        };
        let who = if self.run.has_threads() { format!("thread {thread}") } else { "control".to_owned() };
        Some(format!("At step {step}, by rule {}, {who} {what}.", position.rule))
    }
}
