//! The report on one law.

use itertools::{EitherOrBoth, Itertools};

use super::style::Stylize;
use super::{outcomes, proof, trace};
use crate::base::{Limit, clipped, counted, grouped};
use crate::explore::{Bottoms, StepKind, Trace, TraceStep, View};
use crate::law::{Counterexample, Judgement, Law, Refutation, Side};
use crate::program::Options;

/// On a narrower terminal the two traces are stacked.
const SIDE_BY_SIDE: usize = 96;
const GUTTER: usize = 3;

/// The effects and the variant, in words.
pub(crate) fn setting(law: &Law) -> String {
    let effects = Some(law.effect_names().join(", ")).filter(|names| !names.is_empty()).unwrap_or("none".to_owned());
    let recursion =
        if law.compared.is_some() { String::new() } else { format!("; recursion: {}", law.variants[0].name()) };
    format!("effects: {effects}{recursion}{}", bottoms(&law.options))
}

pub(super) fn bottoms(options: &Options) -> &'static str {
    if options.bottoms == Bottoms::Equal { "; bottoms: equal" } else { "" }
}

pub(crate) fn effort(result: &Refutation) -> String {
    format!(
        "{} with seed {}, {} inconclusive",
        counted(result.tests, "test"),
        result.seed,
        grouped(result.inconclusive)
    )
}

/// What the report is about, and the verdict on it, which together make a sentence.
pub(crate) fn headline(law: &Law, verdict: &'static str) -> (String, &'static str) {
    match (&law.compared, verdict) {
        (None, _) => (format!("{} is", law.name.as_deref().unwrap_or("The equation")), verdict),
        (Some(names), "refuted") => (names.join(" and "), "differ"),
        (Some(names), "proved") => (format!("{} are", names.join(" and ")), "proved to agree"),
        (Some(names), _) => (format!("{} were", names.join(" and ")), "not told apart"),
    }
}

/// The two sides, and the types of the variables.
pub(crate) fn statement(law: &Law) -> Vec<String> {
    let variables = law.variables.iter().map(|(name, ty)| format!("{name} : {ty}")).join(", ");
    let lines = [format!("  {}", law.sides[0]), format!("= {}", law.sides[1])];
    lines.into_iter().chain((!variables.is_empty()).then(|| format!("for all {variables}"))).collect()
}

/// How the counterexample was come by.
pub(crate) fn origin(result: &Refutation, found: &Counterexample) -> String {
    match found.is_stored {
        true => format!("It is a stored one, and was run again just now. The search found none in {}.", effort(result)),
        false => format!("Found after {}.", effort(result)),
    }
}

pub(crate) fn text(law: &Law, judgement: &Judgement, width: usize) -> String {
    let (subject, verdict) = headline(law, judgement.verdict());
    let verdict = match judgement.verdict() {
        "refuted" => verdict.red().bold(),
        "proved" => verdict.green().bold(),
        _ => verdict.bold(),
    };
    let mut sections = vec![format!("{} {verdict} ({})\n", subject.bold(), setting(law))];
    sections.extend(law.compared.is_none().then(|| indented(&statement(law).join("\n"), "")));
    sections.extend(judgement.counterexample().map(|found| counterexample(law, found, width)));
    sections.extend(judgement.attempt.iter().map(|attempt| proof::text(attempt, width)));
    sections.extend(judgement.search().map(|result| match result.counterexample() {
        Some(found) => format!("{}\n", origin(result, found).dimmed()),
        None => no_counterexample(result),
    }));
    sections.join("\n")
}

fn no_counterexample(result: &Refutation) -> String {
    let worth = if result.is_vacuous() { "Next to nothing could be tested" } else { "That is evidence, not proof" };
    let mut text = format!("No counterexample in {}. {worth}.\n", effort(result));
    match result.stopped {
        Some(Limit::Interrupt) => text += "The search was interrupted.\n",
        Some(limit) => text += &format!("The search {}.\n", limit.describe()),
        None => {}
    }
    text.extend(result.unfinished.iter().map(|part| format!("Every test that ran `{}` was cut short.\n", part.text)));
    text + &match result.unfired.as_slice() {
        [] => "Rules that never fired: none.\n".to_owned(),
        rules => format!("Rules that never fired: {}.\n", rules.join(", ").yellow()),
    }
}

/// Lines that are set in, with `label` before the first.
fn indented(text: &str, label: &str) -> String {
    let labels = std::iter::once(label).chain(std::iter::repeat(""));
    text.lines().zip(labels).map(|(line, own)| format!("    {own:0$}{line}\n", label.chars().count())).collect()
}

fn counterexample(law: &Law, found: &Counterexample, width: usize) -> String {
    let heading = |word: &str| format!("{}{}\n", word.bold(), if found.is_stored { " (stored)" } else { "" });
    let mut text = match law.compared {
        Some(_) => heading("Program") + &indented(found.left().program(), ""),
        None => {
            let instance = found.instance().map(|(name, term)| format!("    {name} = {term}\n")).join("");
            format!("{}{instance}    in the context {}\n", heading("Counterexample"), found.context)
        }
    };
    let names = law.side_names();
    let sides = [(names[0], found.left()), (names[1], found.right())];
    let label = |name: &str| format!("{name:0$}  ", names[0].chars().count().max(names[1].chars().count()));
    text += &format!("\n{}\n", "Outcomes".bold());
    text.extend(sides.map(|(name, side)| indented(&outcomes::set(&side.outcomes), &label(name))));
    text += &format!("\n{} {}\n", "Runs".bold(), "(without the steps A.0 to A.2)".dimmed());
    let is_wide = width >= SIDE_BY_SIDE;
    let column = if is_wide { (width.min(160) - 4 - GUTTER) / 2 } else { width - 4 };
    let [left, right] = sides.map(|(name, side)| column_of(name, side, column));
    if is_wide {
        let used = left.iter().map(|(_, length)| *length).max().unwrap_or(0) + GUTTER;
        for row in left.into_iter().zip_longest(right) {
            let ((left, length), (right, _)) = EitherOrBoth::or_default(row);
            text += format!("    {left}{}{right}", " ".repeat(used - length)).trim_end();
            text.push('\n');
        }
    } else {
        text.extend(left.into_iter().chain(right).map(|(line, _)| format!("    {line}\n")));
    }
    if law.compared.is_none() {
        text += &format!("\n{}\n", "Programs".bold());
        text.extend(sides.map(|(name, side)| indented(&side.program, &label(name))));
    }
    text
}

/// The lines of one side's run, each with its width on the screen.
fn column_of(name: &str, side: &Side, width: usize) -> Vec<(String, usize)> {
    let mut lines = vec![(name.underline().to_string(), name.chars().count())];
    let Some(trace) = &side.trace else { return lines };
    let steps = highlights(trace);
    let label_width = steps.iter().map(|(label, ..)| label.chars().count()).max().unwrap_or(0);
    for (label, kind, remark) in steps {
        let remark = clipped(&remark, width.saturating_sub(label_width + 5).max(8));
        let padded = format!("{label:label_width$}");
        let label = if matches!(kind, StepKind::EnterMfix | StepKind::Resolve) {
            padded.magenta().bold()
        } else {
            padded.cyan()
        };
        lines.push((format!("{label}  {remark}"), label_width + 2 + remark.chars().count()));
    }
    if let Ok(outcome) = &trace.ending {
        let ending = clipped(&outcome.to_string(), width.saturating_sub(6).max(8));
        lines.push((format!("=> {}", outcomes::paint(&outcome.kind, &ending).bold()), 3 + ending.chars().count()));
    }
    lines
}

/// The steps of a run that are not administration, each with what it did.
pub(crate) fn highlights(trace: &Trace) -> Vec<(String, StepKind, String)> {
    let steps = trace.steps.iter().zip(trace::labels(trace)).enumerate();
    let telling = steps.filter(|(_, (step, _))| !matches!(step.kind, StepKind::Administrative | StepKind::Done));
    telling.map(|(index, (step, label))| (label, step.kind, remark(trace.before(index), step))).collect()
}

/// What a step did, in a few words.
pub(crate) fn remark(before: &View, step: &TraceStep) -> String {
    let thread = before.threads.iter().find(|thread| thread.number == step.thread);
    let redex = thread.map(|thread| thread.term.clone()).or(before.result.clone()).unwrap_or_default();
    let variable = thread.and_then(|thread| thread.variable.as_deref());
    let Some(after) = &step.view else {
        return variable
            .or(before.variable.as_deref())
            .map_or(redex, |variable| format!("{variable} is used, but is unresolved"));
    };
    if let Some(made) = after.variables.last().filter(|_| after.variables != before.variables) {
        let waiting = before.unresolved.iter().filter(|other| after.unresolved.contains(other)).join(", ");
        return if waiting.is_empty() {
            format!("makes {made}")
        } else {
            format!("makes {made}, while {waiting} is unresolved")
        };
    } else if let Some(variable) = variable {
        let left = after.unresolved.iter().filter(|other| *other != variable).join(", ");
        let again = if before.unresolved.iter().any(|other| other == variable) { "" } else { " again" };
        return if left.is_empty() {
            format!("resolves {variable}{again}")
        } else {
            format!("resolves {variable}{again}, but not {left}")
        };
    }
    let entries = |view: &View| {
        view.tables
            .iter()
            .flat_map(|table| table.entries.iter().map(|entry| (table.name.clone(), entry.clone())))
            .collect::<Vec<_>>()
    };
    let known = entries(before);
    let written = entries(after).into_iter().filter(|entry| !known.contains(entry));
    let written = written
        .map(|(table, (key, value))| format!("{} := {value}", if key.is_empty() { table } else { key }))
        .join(", ");
    if written.is_empty() { redex } else { written }
}
