//! The laws for a Haskell monad, as text.

use itertools::Itertools;

use super::plain::wrapped;
use super::style::{Styled, Stylize};
use crate::base::{counted, grouped};
use crate::law::monad::{Finding, Witness};

const WIDTH: usize = 100;
const OPTIONAL: &str = "`base` does not ask for it, and Maybe, lists and IO break it.";
const LIFTED: &str = "only as ⊥ does from a pair or a function of ⊥s. That is not counted, though `seq` can see it";

fn verdict(found: &Finding) -> Styled {
    if found.counterexample.is_some() { found.verdict().red().bold() } else { found.verdict().normal() }
}

fn statement(found: &Finding) -> String {
    let [left, right] = found.law.statement(&found.sides);
    let variables = found.variables.iter().map(|(name, ty)| format!("{name} :: {ty}")).join(", ");
    format!(
        "      {left}\n    {right}\n{}",
        if variables.is_empty() { variables } else { format!("    for all {variables}\n") }
    )
}

fn witness(witness: &Witness) -> String {
    let instance = witness.instance.iter().map(|(name, term)| format!("    {name} = {term}\n")).join("");
    format!(
        "{instance}    {}   {}\n    {}  {}\n",
        "left".dimmed(),
        witness.values[0],
        "right".dimmed(),
        witness.values[1]
    )
}

fn effort(found: &Finding) -> String {
    let stopped = found.stopped.map(|limit| format!(" ({})", limit.summary())).unwrap_or_default();
    format!(
        "{} with seed {}, {} inconclusive{stopped}",
        counted(found.tests, "test"),
        found.seed,
        grouped(found.inconclusive)
    )
}

/// The report on one law.
pub(crate) fn text(found: &Finding) -> String {
    let subject = format!("{} is", found.law.name.unwrap_or("The equation"));
    let heading =
        format!("{} {} (monad: {}; bottoms: {})\n", subject.bold(), verdict(found), found.monad, found.bottoms.name());
    let mut sections = vec![heading, statement(found)];
    sections.extend(found.law.is_optional.then(|| format!("This law is optional: {OPTIONAL}\n")));
    let Some(counterexample) = &found.counterexample else {
        sections.extend(
            found
                .lifted
                .iter()
                .map(|lifted| wrapped(&format!("These sides differ, but {LIFTED}:"), "", "", WIDTH) + &witness(lifted)),
        );
        sections.push(format!("No counterexample in {}. That is evidence, not proof.\n", effort(found)));
        return sections.join("\n");
    };
    sections.push(format!("{}\n{}", "Counterexample".bold(), witness(counterexample)));
    if let Some(program) = &counterexample.program {
        let lines = program.text.lines().map(|line| format!("    {line}").trim_end().to_owned() + "\n").join("");
        sections.push(format!(
            "{} {}\n{lines}",
            "A program for GHC".bold(),
            "(run it with `left`, and with `right`)".dimmed()
        ));
        sections.extend(
            found
                .missing_header
                .iter()
                .map(|name| format!("For GHC to import it, the file must start with `module {name} where`.\n")),
        );
        sections.extend(
            program
                .needs_export
                .then(|| "For GHC to accept it, the file must export the monad's constructors.\n".to_owned()),
        );
    }
    sections.push(format!("{}\n", format!("Found after {}.", effort(found)).dimmed()));
    sections.join("\n")
}

/// A line for each law, and then the counterexamples.
pub(crate) fn table(findings: &[Finding], file: &str) -> String {
    let width = findings.iter().map(|found| found.title().chars().count()).max().unwrap_or(0);
    let row = |found: &Finding| {
        let remarks = [
            (found.law.is_optional, "optional"),
            (found.lifted.is_some(), "but see below"),
            (found.stopped.is_some(), "cut short"),
        ];
        let remarks = remarks.iter().filter(|(applies, _)| *applies).map(|(_, remark)| format!(" ({remark})")).join("");
        format!("    {:width$}  {}{}\n", found.title(), verdict(found), remarks.dimmed())
    };
    let monad = findings.first().map_or("", |found| &found.monad);
    let mut sections =
        vec![format!("{} {}, from {file}\n{}", "The laws for".bold(), monad.bold(), findings.iter().map(row).join(""))];
    let refuted = findings.iter().filter_map(|found| Some((found, found.counterexample.as_ref()?)));
    sections.extend(refuted.map(|(found, own)| {
        format!("{}: {}\n{}", found.title().bold(), found.law.statement(&found.sides).join(" "), witness(own))
    }));
    let lifted = findings.iter().filter_map(|found| Some((found.title(), found.lifted.as_ref()?))).collect_vec();
    if let Some((first, example)) = lifted.first() {
        let sentence = format!(
            "The sides of {} can differ, but {LIFTED}. For {first}:",
            lifted.iter().map(|(title, _)| title).join(", ")
        );
        sections.push(wrapped(&sentence, "", "", WIDTH) + &witness(example));
    }
    sections.push(notes(findings).iter().map(|note| wrapped(note, "", "  ", WIDTH)).join(""));
    sections.join("\n") + &format!("{}\n", "`mfix refute LAW --monad FILE` also shows a program for GHC.".dimmed())
}

fn notes(findings: &[Finding]) -> Vec<String> {
    let optional =
        findings.iter().any(|found| found.law.is_optional).then(|| format!("An optional law may fail: {OPTIONAL}"));
    let weakest = findings
        .iter()
        .filter(|found| found.counterexample.is_none())
        .min_by_key(|found| found.tests - found.inconclusive);
    let meaning = weakest.map(|found| {
        format!(
            "Unrefuted means no counterexample in at least {}, and is not proof.",
            counted(found.tests - found.inconclusive, "conclusive test")
        )
    });
    optional.into_iter().chain(meaning).collect()
}

pub(crate) fn markdown(findings: &[Finding]) -> String {
    let row = |found: &Finding| {
        let word = if found.counterexample.is_some() { "**refuted**" } else { found.verdict() };
        format!(
            "| {} | {word}{} |\n",
            super::law_table::escaped(&found.title()),
            if found.law.is_optional { " (optional)" } else { "" }
        )
    };
    let monad = super::law_table::escaped(findings.first().map_or("", |found| &found.monad));
    format!("| law | {monad} |\n| --- | --- |\n{}\n{}\n", findings.iter().map(row).join(""), notes(findings).join(" "))
}
