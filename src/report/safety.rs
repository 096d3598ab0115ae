//! The verdicts on each `let rec`, beside what its runs do.

use itertools::Itertools;
use serde_json::{Value, json};

use super::json::exploration;
use super::outcomes::paint;
use super::style::{Styled, Stylize};
use crate::base::{Source, Span, clipped, counted};
use crate::lang::ml::safety::{Check, Group, Verdict};
use crate::program::{Finding, Observation, Safety};

fn verdict_word(is_accepted: bool) -> &'static str {
    if is_accepted { "accepted" } else { "rejected" }
}

/// A finding in words, and the place of the early read if there is one.
fn explain(finding: Finding) -> (String, Option<Span>) {
    let words = match finding {
        Finding::TooEarly(read) => {
            let words = format!("`{}` is needed before the definition has finished", read.variable);
            return (words, Some(read.mention.unwrap_or(read.definition)));
        }
        Finding::Stub((module, span)) => {
            return (
                format!("`{module}` is used while it is still stubs, which raise Undefined_recursive_module"),
                Some(*span),
            );
        }
        Finding::Finished => "the definition finishes, and nothing reads it too early",
        Finding::Unfinished => "nothing reads it too early, but the definition never finishes",
        Finding::NeverEntered => "the run never enters this definition",
        Finding::CutShort => "the run was cut short",
    };
    (words.to_owned(), None)
}

/// Where the checks and the runs part.
fn remarks(safety: &Safety, group: &Group) -> Vec<String> {
    let checks = |is_accepted: bool, verb: &str| {
        let chosen = group.verdicts.iter().filter(|verdict| verdict.offence.is_none() == is_accepted);
        let names = chosen.map(|verdict| verdict.check.name()).collect_vec();
        (!names.is_empty())
            .then(|| format!("{} {verb}{}", names.join(" and "), if names.len() == 1 { "s" } else { "" }))
    };
    let variants = |holds: &dyn Fn(&Observation) -> bool| {
        let names = safety.observations.iter().filter(|run| holds(run)).map(|run| run.recursion.name()).join(" and ");
        Some(names).filter(|names| !names.is_empty())
    };
    let cautious = checks(false, "refuse").zip(variants(&|run| run.shows_safe(group)));
    let bold = checks(true, "accept").zip(variants(&|run| run.finding(group).is_premature() == Some(true)));
    let remarks = [
        cautious.map(|(checks, variants)| format!("{checks} a definition that is safe in this run under {variants}")),
        bold.map(|(checks, variants)| format!("{checks} a definition that is read too early under {variants}")),
    ];
    remarks.into_iter().flatten().collect()
}

fn row(label: &str, answer: Styled, detail: &str) -> String {
    format!("{}\n", format!("  {label:22}  {answer:8}  {detail}").trim_end())
}

fn check_row(check: Check, is_accepted: bool, detail: &str) -> String {
    let word = verdict_word(is_accepted);
    row(check.name(), if is_accepted { word.green() } else { word.red() }, detail)
}

fn run_row(run: &Observation, is_premature: Option<bool>, detail: &str) -> String {
    let answer = is_premature.map_or("unknown".yellow(), |is_so| if is_so { "yes".red() } else { "no".green() });
    row(&format!("too early under {}", run.recursion.name()), answer, detail)
}

fn definition_text(source: &Source, safety: &Safety, group: &Group) -> String {
    let placed = |words: &str, span: Option<Span>| match span.map(|span| source.position(span.start)) {
        Some((line, column)) => format!("{line}:{column}: {words}"),
        None => words.to_owned(),
    };
    let (line, column) = source.position(group.span.start);
    let title = format!("{} {}", group.keyword, clipped(&group.names.join(" and "), 80));
    let mut text = format!("{}:{line}:{column}: {}\n", source.name, title.bold());
    for Verdict { check, reason, offence } in &group.verdicts {
        text += &check_row(*check, offence.is_none(), &placed(reason, *offence));
    }
    for run in &safety.observations {
        let finding = run.finding(group);
        let (words, span) = explain(finding);
        text += &run_row(run, finding.is_premature(), &placed(&words, span));
    }
    text + &remarks(safety, group).iter().map(|remark| format!("  {}\n", remark.yellow())).join("")
}

/// How a run ends.
fn ending(run: &Observation) -> String {
    let outcomes = run.exploration.outcomes.iter().take(3);
    let found = outcomes.map(|outcome| paint(&outcome.kind, &clipped(&outcome.to_string(), 70)).to_string());
    found.chain(run.exploration.limit.map(|limit| format!("incomplete: {}", limit.describe()))).join(" | ")
}

pub(crate) fn text(source: &Source, safety: &Safety) -> String {
    let count = match safety.groups.len() {
        0 => "no recursive definition".to_owned(),
        count => counted(count as u64, "recursive definition"),
    };
    let count = if safety.unread.is_empty() { count } else { format!("{count} judged, {} not", safety.unread.len()) };
    let mut whole = format!("{} ({count})\n", "the whole program".bold());
    whole.extend(Check::ALL.map(|check| check_row(check, safety.accepts_all(check), "")));
    whole.extend(safety.observations.iter().map(|run| run_row(run, run.is_premature(), &ending(run))));
    let unread = safety.unread.iter().map(|span| {
        let (line, column) = source.position(span.start);
        format!(
            "{}:{line}:{column}: {}\n",
            source.name,
            "not judged: it holds something that mfix cannot read".yellow()
        )
    });
    safety.groups.iter().map(|group| definition_text(source, safety, group)).chain(unread).chain([whole]).join("\n")
}

fn by_check(value: impl Fn(Check) -> Value) -> Value {
    Check::ALL.into_iter().map(|check| (check.name(), value(check))).collect()
}

fn by_variant(safety: &Safety, value: impl Fn(&Observation) -> Value) -> Value {
    safety.observations.iter().map(|run| (run.recursion.name(), value(run))).collect()
}

fn definition_json(source: &Source, safety: &Safety, group: &Group) -> Value {
    let placed = |words: &str, span: Option<Span>| {
        let (line, column) = span.map(|span| source.position(span.start)).unzip();
        json!({"message": words, "line": line, "column": column})
    };
    let verdict = |check: Check| &group.verdicts[check as usize];
    let (line, column) = source.position(group.span.start);
    json!({
        "names": group.names,
        "line": line,
        "column": column,
        "checks": by_check(|check| json!(verdict_word(verdict(check).offence.is_none()))),
        "reasons": by_check(|check| placed(&verdict(check).reason, verdict(check).offence)),
        "premature": by_variant(safety, |run| json!(run.finding(group).is_premature())),
        "findings": by_variant(safety, |run| {
            let (words, span) = explain(run.finding(group));
            placed(&words, span)
        }),
        "remarks": remarks(safety, group),
    })
}

pub(crate) fn json(source: &Source, safety: &Safety) -> Value {
    json!({
        "checks": by_check(|check| json!(verdict_word(safety.accepts_all(check)))),
        "premature": by_variant(safety, |run| json!(run.is_premature())),
        "complete": safety.is_complete(),
        "definitions": safety.groups.iter().map(|group| definition_json(source, safety, group)).collect::<Value>(),
        "unread": safety.unread.iter().map(|span| source.position(span.start)).map(|(line, column)| json!({"line": line, "column": column})).collect::<Value>(),
        "runs": by_variant(safety, |run| exploration(&run.exploration)),
    })
}
