//! A position on the screen: its rule, its configuration with what changed, and what can happen next.

use itertools::Itertools;

use super::messages::{describe, say};
use super::paint::{self, Style};
use super::place::print_line;
use super::run::{Action, Run};
use crate::base::{clipped, counted, quoted};
use crate::explore::{Next, View, ViewOptions};
use crate::program::Program;
use crate::report;
use crate::report::style::{Styled, Stylize};
use crate::terminal;

/// More variables, threads or moves than this are listed only by `:show all`.
const MOST_LISTED: usize = 12;
/// The most rules that are named when many steps are taken at once.
const MOST_NAMED: usize = 40;
/// The least width of the labels, so that the columns seldom shift between steps.
const LABEL_WIDTH: usize = 9;

pub(super) struct Screen<'a> {
    pub run: &'a mut Run,
    pub program: &'a Program,
    pub view: ViewOptions,
}

/// One part of a configuration.
struct Row {
    /// The same for the same part in another configuration.
    key: (String, String),
    label: String,
    text: String,
    is_redex: bool,
}

impl Row {
    fn new(label: &str, key: impl ToString, text: String) -> Row {
        Row { key: (label.to_owned(), key.to_string()), label: label.to_owned(), text, is_redex: false }
    }
}

impl Screen<'_> {
    fn most(&self) -> usize {
        if self.view.size > ViewOptions::BRIEF.size { self.view.size } else { MOST_LISTED }
    }

    fn view_at(&mut self, step: usize) -> View {
        self.run.stepper.marked_view(&self.run.positions[step].state, self.view)
    }

    fn rows(&mut self, step: usize, view: &View) -> Vec<Row> {
        let variables = Some(view.marked_variables().join(", ")).filter(|names| !names.is_empty());
        let mut rows = Vec::from_iter(variables.map(|names| Row::new("variables", "", names)));
        for table in &view.tables {
            let omitted =
                (table.omitted > 0).then(|| Row::new(&table.name, "...", format!("... {} more", table.omitted)));
            let entries = table.entries.iter().map(|(key, value)| {
                Row::new(&table.name, key, if key.is_empty() { value.clone() } else { format!("{key} = {value}") })
            });
            for (index, row) in omitted.into_iter().chain(entries).enumerate() {
                rows.push(if index == 0 { row } else { Row { label: String::new(), ..row } });
            }
        }
        if !view.output.is_empty() {
            let is_whole = self.view.size >= ViewOptions::WHOLE.size;
            let output = if is_whole { quoted(&view.output) } else { report::trace::recent_output(&view.output) };
            rows.push(Row::new("output", "", output));
        }
        let has_threads = view.threads.iter().any(|thread| thread.number > 1);
        let (mover, most) = (self.run.positions[step].thread, self.most());
        let shown = view.threads.iter().enumerate().filter(|(index, thread)| *index < most || thread.number == mover);
        let shown = shown.map(|(_, thread)| thread).collect_vec();
        for thread in &shown {
            let is_redex = self.is_redex(step, thread.number);
            let label = |part: &str| if has_threads { format!("{part} @{}", thread.number) } else { part.to_owned() };
            let term = Row::new("term", thread.number, thread.term.clone());
            rows.push(Row { label: label(if is_redex { "redex" } else { "term" }), is_redex, ..term });
            rows.push(Row { label: label("context"), ..Row::new("context", thread.number, thread.context.clone()) });
        }
        let hidden = view.threads.len() - shown.len();
        rows.extend((hidden > 0).then(|| Row::new("threads", "", format!("... {hidden} more"))));
        rows.extend(view.result.clone().map(|result| Row::new("result", "", result)));
        rows
    }

    /// Whether a computation rule applies to the thread's term as it is shown.
    fn is_redex(&mut self, step: usize, thread: usize) -> bool {
        let moves = self.run.known_moves().filter(|_| step == self.run.steps());
        moves.is_none_or(|moves| moves.iter().any(|next| next.thread == thread))
            && (self.view.simplified
                || self.run.stepper.simplification(&self.run.positions[step].state, thread).is_none())
    }

    /// What the step did to a recursion variable, or else what its rule says.
    fn remark(&mut self, step: usize) -> String {
        let positions = &self.run.positions;
        let before = self.run.stepper.variables(&positions[step - 1].state);
        let after = self.run.stepper.variables(&positions[step].state);
        if let Some(resolved) = after.iter().find(|variable| Some(variable.number) == positions[step].resolves) {
            let is_again = positions[..step].iter().any(|earlier| earlier.resolves == positions[step].resolves);
            format!("the body has returned, which resolves {}{}", resolved.name, if is_again { " again" } else { "" })
        } else if let Some(made) = after.get(before.len()) {
            format!("makes the recursion variable {}", made.name)
        } else {
            self.run.rule_text(&positions[step].rule, positions[step].kind).to_owned()
        }
    }

    fn print_heading(&mut self, step: usize) {
        if step == 0 {
            return say("start".bold());
        }
        let (position, number) = (&self.run.positions[step], format!("step {step}"));
        let label = position.label(self.run.has_threads());
        let used = number.len() + label.chars().count() + 4;
        let label = if position.action == Action::Simplify { label.cyan() } else { label.cyan().bold() };
        let start = format!("{}  {label}  ", number.bold());
        say(paint::hanging(&start, used, &paint::uniform(&self.remark(step), Style::Faint)));
    }

    /// Rows that differ from those of the step before have a `*`, and their new part is in colour.
    fn print_configuration(&mut self, step: usize) {
        let view = self.view_at(step);
        let rows = self.rows(step, &view);
        let before = step.checked_sub(1).map(|previous| {
            let view = self.view_at(previous);
            self.rows(previous, &view)
        });
        let width = rows.iter().map(|row| row.label.chars().count()).fold(LABEL_WIDTH, usize::max);
        for row in &rows {
            let old = before.as_ref().map_or(row.text.as_str(), |rows| {
                rows.iter().find(|old| old.key == row.key).map_or("", |old| &old.text)
            });
            let mark = if old == row.text { " ".normal() } else { "*".green() };
            let label = format!("{:width$}", row.label);
            let label = if row.is_redex { label.bold() } else { label.dimmed() };
            let text = paint::changes(&row.text, old, row.is_redex);
            say(paint::hanging(&format!("{mark} {label}  "), width + 4, &text));
        }
        if self.view.size < ViewOptions::WHOLE.size && rows.iter().any(|row| paint::is_elided(&row.text)) {
            say("  `:show all` shows what `...` leaves out".dimmed());
        }
    }

    /// A step in the source view: what happens, and where.
    fn print_event(&mut self, step: usize) {
        let position = &self.run.positions[step];
        let Some(mut event) = position.event.clone() else { return say("start".bold()) };
        if let Some(outcome) = &position.end {
            self.program.describe_ending(outcome, self.run.stepper.premature().as_ref(), &mut event);
        }
        let sentence = report::trace::sentence(&event, position.thread, self.run.has_threads());
        say(format!("{}  {}", format!("step {step}").bold(), sentence.cyan()));
        event.place.into_iter().for_each(|place| print_line(&self.program.source, place));
    }

    pub fn print_position(&mut self, step: usize) {
        if self.program.is_narrated() {
            return self.print_event(step);
        }
        self.print_heading(step);
        if self.run.positions[step].end.is_none() {
            self.print_configuration(step);
        }
    }

    /// Finds the moves before the configuration is shown, since they say which terms are redexes.
    fn look_ahead(&mut self) {
        let _ = self.run.moves(&mut self.program.meter());
    }

    pub fn print_here(&mut self) {
        self.look_ahead();
        self.print_position(self.run.steps());
        self.print_next();
    }

    /// As `print_here`, but at the end of a run also with its last configuration.
    pub fn print_in_full(&mut self) {
        if self.run.here().end.is_some() {
            self.print_position(self.run.steps() - 1);
        }
        self.print_here();
    }

    /// The rules taken since step `from`, and where they led.
    pub fn print_steps_since(&mut self, from: usize) {
        let (taken, has_threads) = (&self.run.positions[from + 1..], self.run.has_threads());
        if taken.len() > 1 {
            let skipped = taken.len().saturating_sub(MOST_NAMED);
            let names = taken[skipped..].iter().map(|position| position.label(has_threads).replace(" @", "@"));
            let names = (skipped > 0).then(|| "...".to_owned()).into_iter().chain(names).join(" ");
            let start = format!("{}: ", counted(taken.len() as u64, "step"));
            say(paint::hanging(&start, start.len(), &paint::uniform(&names, Style::Rule)));
        }
        if taken.len() > 1 { self.print_in_full() } else { self.print_here() }
    }

    /// The outcome, the next rule, or the moves to pick from.
    pub fn print_next(&mut self) {
        let moves = match self.run.moves(&mut self.program.meter()) {
            Ok(moves) => moves.to_vec(),
            Err(limit) => return say(format!("the next step is not known: {}", describe(limit))),
        };
        if let Some(outcome) = self.run.ending() {
            return terminal::print(&format!("{} {}", "=>".bold(), report::outcomes::whole(&outcome)));
        }
        if let Some(earlier) = self.run.here().repeats {
            say(format!("  this is the configuration of step {earlier} again, so the run can loop for ever").yellow());
        }
        let has_threads = self.run.has_threads();
        let label = |rule: &str, thread: usize| if has_threads { format!("{rule} @{thread}") } else { rule.to_owned() };
        let simplification = moves
            .iter()
            .filter(|_| !self.view.simplified)
            .find_map(|step| self.run.simplification(step.thread).map(|(rule, _)| label(&rule, step.thread)));
        let only = moves.iter().exactly_one().ok().map(|step| match &step.event {
            Some(event) => report::trace::sentence(event, step.thread, has_threads),
            None => label(&step.rule, step.thread),
        });
        if let Some(next) = simplification.or(only) {
            return say(format!("  {} {}", "next:".dimmed(), next.cyan()));
        }
        say(format!("{} moves are possible; type the number of one:", moves.len()));
        let shown = &moves[..moves.len().min(self.most())];
        let width = shown.iter().map(|step| label(&step.rule, step.thread).chars().count()).max().unwrap_or(0);
        let room = terminal::width().saturating_sub(width + 18).max(20);
        for (step, number) in shown.iter().zip(1..) {
            let effect: Styled = match (&step.next, &step.event) {
                (Next::End(outcome), _) => format!("ends in {}", report::outcomes::brief(outcome)).normal(),
                (_, Some(event)) => clipped(&event.text, room).normal(),
                (Next::State(next), None) => {
                    let threads = self.run.stepper.marked_view(next, self.view).threads;
                    let term = threads.iter().find(|thread| thread.number == step.thread);
                    term.map_or("finishes".normal(), |thread| format!("gives {}", clipped(&thread.term, room)).normal())
                }
            };
            let label = format!("{:width$}", label(&step.rule, step.thread));
            say(format!("{}  {}  {effect}", format!("{number:3}").bold(), label.cyan()));
        }
        if shown.len() < moves.len() {
            say(format!("  ... {} more, which `:show all` lists", moves.len() - shown.len()).dimmed());
        }
    }
}
