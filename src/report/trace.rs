//! Runs as text: by their events in the source, or in the paper's notation, `(X | tables, term, context)`.

use std::ops::Range;

use itertools::Itertools;

use super::outcomes;
use super::place::Line;
use super::style::Stylize;
use crate::base::{Limit, Source, counted, quoted};
use crate::explore::{SourceEvent, StepKind, TableView, Trace, View};

/// Which parts every configuration of a run is shown with.
struct Layout {
    tables: Vec<String>,
    has_threads: bool,
    has_output: bool,
}

fn views(trace: &Trace) -> impl Iterator<Item = &View> {
    std::iter::once(&trace.start).chain(trace.steps.iter().filter_map(|step| step.view.as_ref()))
}

pub(crate) fn has_threads(trace: &Trace) -> bool {
    views(trace).any(|view| view.threads.iter().any(|thread| thread.number > 1))
}

impl Layout {
    fn of(trace: &Trace) -> Layout {
        Layout {
            tables: views(trace).flat_map(|view| &view.tables).map(|table| table.name.clone()).unique().collect(),
            has_threads: has_threads(trace),
            has_output: views(trace).any(|view| !view.output.is_empty()),
        }
    }

    fn legend(&self) -> String {
        let threads = if self.has_threads { "thread: (term, context) ..." } else { "term, context" };
        let parts = self.tables.iter().map(String::as_str).chain(self.has_output.then_some("output")).chain([threads]);
        format!("(X | {})", parts.format(", "))
    }

    /// The parts of a configuration after X.
    fn parts(&self, view: &View) -> Vec<String> {
        let tables = self
            .tables
            .iter()
            .map(|name| view.tables.iter().find(|table| table.name == *name).map_or("{}".to_owned(), table));
        let mut parts: Vec<String> = tables.chain(self.has_output.then(|| recent_output(&view.output))).collect();
        for thread in &view.threads {
            match self.has_threads {
                true => parts.push(format!("{}: ({}, {})", thread.number, thread.term, thread.context)),
                false => parts.extend([thread.term.clone(), thread.context.clone()]),
            }
        }
        parts.extend(view.result.iter().map(|result| format!("result: {result}")));
        parts
    }
}

/// Each configuration of a run as X and its other parts, after a legend.
pub(crate) fn configurations(trace: &Trace) -> (String, Vec<(String, Vec<String>)>) {
    let layout = Layout::of(trace);
    (
        layout.legend(),
        views(trace).map(|view| (format!("{{{}}}", view.variables.join(", ")), layout.parts(view))).collect(),
    )
}

/// One of the `configurations` on one line, with nothing dimmed.
pub(crate) fn one_line(variables: &str, parts: &[String]) -> String {
    configuration(variables, parts, &[], usize::MAX, "")
}

pub(crate) fn recent_output(output: &str) -> String {
    match output.char_indices().nth_back(60) {
        Some((start, _)) => format!("...{}", quoted(&output[start..])),
        None => quoted(output),
    }
}

pub(crate) fn table(table: &TableView) -> String {
    match table.entries.as_slice() {
        [(key, value)] if key.is_empty() => value.clone(),
        entries => {
            let omitted = (table.omitted > 0).then(|| format!("... {} more", table.omitted));
            format!(
                "{{{}}}",
                omitted.into_iter().chain(entries.iter().map(|(key, value)| format!("{key}: {value}"))).format(", ")
            )
        }
    }
}

pub(crate) fn labels(trace: &Trace) -> Vec<String> {
    let has_threads = has_threads(trace);
    trace.steps.iter().map(|step| label(&step.rule, step.kind, step.thread, has_threads)).collect()
}

/// A step's rule, with its thread where there are several. No thread takes the step that shows the result.
pub(crate) fn label(rule: &str, kind: StepKind, thread: usize, has_threads: bool) -> String {
    if has_threads && kind != StepKind::Done { format!("{rule} @{thread}") } else { rule.to_owned() }
}

/// How a run ended, in a line.
pub(crate) fn ending(trace: &Trace) -> String {
    let steps = counted(trace.steps.len() as u64, "step");
    let shortest = match trace.is_shortest {
        Some(true) => {
            if trace.steps.iter().any(|step| step.is_simplification) {
                ", and no run to it has fewer computation steps"
            } else {
                ", and no run to it is shorter"
            }
        }
        Some(false) => "; there may be a shorter run",
        None => "",
    };
    match (&trace.ending, trace.repeats) {
        (Ok(outcome), Some(first)) => format!(
            "{}: step {} is back at the configuration of step {first}",
            outcomes::brief(outcome),
            trace.steps.len()
        ),
        (Ok(outcome), None) => format!("{} after {steps}{shortest}", outcomes::brief(outcome)),
        (Err(Limit::Steps(_)), _) => {
            format!("{}: the run goes on after {steps}; raise the limit with --max-steps", "incomplete".yellow().bold())
        }
        (Err(limit), _) => format!("{} after {steps}: {}", "incomplete".yellow().bold(), limit.describe()),
    }
}

/// Every step of a run. Past `most` steps, only the beginning and the end are shown.
pub(crate) fn text(trace: &Trace, width: usize, most: usize) -> String {
    let steps = match &trace.source {
        Some(source) => events(trace, source, width, most),
        None => core_steps(trace, width, most),
    };
    steps + &ending(trace) + "\n" + &trace.remarks.iter().map(|remark| format!("{}\n", remark.dimmed())).join("")
}

/// The middle of `count` steps, if they are more than `most`.
fn skipped(count: usize, most: usize) -> Range<usize> {
    if count > most { most / 4..count - (most - most / 4) } else { 0..0 }
}

/// What a step does in the source, after its thread where there are several.
pub(crate) fn sentence(event: &SourceEvent, thread: usize, has_threads: bool) -> String {
    if has_threads { format!("thread {thread} {}", event.sentence()) } else { event.sentence() }
}

fn events(trace: &Trace, source: &Source, width: usize, most: usize) -> String {
    let (has_threads, skipped) = (has_threads(trace), skipped(trace.steps.len(), most));
    let (indent, gutter) = (trace.steps.len().to_string().len(), source.text.lines().count().to_string().len());
    let mut text = String::new();
    for (index, step) in trace.steps.iter().enumerate() {
        if index == skipped.start && !skipped.is_empty() {
            text += &format!("{:indent$}  ... {} ...\n", "", counted(skipped.len() as u64, "step"));
        }
        let Some(event) = step.event.as_ref().filter(|_| !skipped.contains(&index)) else { continue };
        let number = format!("{:indent$}", index + 1);
        text += &format!("{}  {}\n", number.dimmed(), sentence(event, step.thread, has_threads).bold());
        let lines =
            event.place.map(|place| Line::of(source, place).with_carets(gutter, width.saturating_sub(indent + 4)));
        text.extend(lines.iter().flatten().map(|line| format!("{:indent$}    {line}\n", "")));
    }
    text
}

fn core_steps(trace: &Trace, width: usize, most: usize) -> String {
    let (legend, configurations) = configurations(trace);
    let labels: Vec<String> = std::iter::once(String::new()).chain(labels(trace)).collect();
    let number_width = trace.steps.len().to_string().len();
    let label_width = labels.iter().map(|label| label.chars().count()).max().unwrap_or(0);
    let margin = " ".repeat(number_width + label_width + 3);
    let mut text = format!("{margin}{}\n", legend.dimmed());
    let skipped = skipped(labels.len(), most);
    for (number, label) in labels.iter().enumerate() {
        if skipped.contains(&number) {
            text.extend(
                (number == skipped.start)
                    .then(|| format!("{margin}... {} ...\n", counted(skipped.len() as u64, "step"))),
            );
            continue;
        }
        let label = format!("{label:label_width$}");
        let is_simplification = number > 0 && trace.steps[number - 1].is_simplification;
        let label = if is_simplification { label.dimmed() } else { label.cyan().bold() };
        let body = match (configurations.get(number), &trace.ending) {
            (Some((variables, parts)), _) => {
                let before =
                    number.checked_sub(1).map(|previous| configurations[previous].1.as_slice()).unwrap_or_default();
                configuration(variables, parts, before, width.saturating_sub(margin.len()), &margin)
            }
            (None, Ok(outcome)) => outcomes::brief(outcome),
            (None, Err(_)) => String::new(),
        };
        text += &format!("{} {label}  {body}\n", format!("{number:number_width$}").dimmed());
    }
    text
}

/// On one line if it fits, and otherwise filled over several. What is as it was `before` is dimmed.
fn configuration(variables: &str, parts: &[String], before: &[String], width: usize, margin: &str) -> String {
    let mut text = format!("({variables} |");
    let mut column = text.chars().count();
    for (index, part) in parts.iter().enumerate() {
        let length = part.chars().count() + 2;
        if column + length > width && index > 0 {
            text += &format!("\n{margin}");
            column = 0;
        }
        column += length;
        let part = if before.contains(part) { part.dimmed() } else { part.normal() };
        text += &format!(" {part}{}", if index + 1 < parts.len() { "," } else { "" });
    }
    text + ")"
}
