//! The table of laws against effects.

use itertools::Itertools;

use super::plain::wrapped;
use super::style::Stylize;
use crate::base::{clipped, counted, grouped};
use crate::law::{Cell, LawTable, Refutation};

const WIDTH: usize = 100;

/// A cell's symbol, and its word.
pub(crate) fn verdict(cell: Option<&Cell>) -> (&'static str, &'static str) {
    match cell {
        None => ("-", "n/a"),
        Some(Cell { judgement, .. }) => match judgement.counterexample() {
            Some(found) if found.is_stored => ("S", "refuted (stored)"),
            Some(_) => ("X", "refuted"),
            None if judgement.is_proved() => ("=", "proved"),
            None if judgement.is_untested() => ("?", "untested"),
            None => (".", "open"),
        },
    }
}

pub(crate) fn heading(modules: &[String]) -> String {
    if modules.is_empty() { "none".to_owned() } else { modules.join("+") }
}

/// The variant, and how hard each unrefuted cell was tried.
pub(crate) fn method(table: &LawTable) -> String {
    let unrefuted = searches(table.cells()).filter(|result| result.counterexample.is_none()).map(|result| result.tests);
    let tests = unrefuted.minmax().into_option().map(|(least, most)| match least < most {
        true => format!("{} to {}", grouped(least), counted(most, "test")),
        false => counted(most, "test"),
    });
    let variant = table.options.recursion.clone().unwrap_or_default();
    let recursion = format!("Recursion: {}{}.", variant.name(), super::law::bottoms(&table.options));
    let meaning = tests
        .map(|tests| format!(" Open means not proved, and unrefuted in {tests} with seed {}.", table.options.seed));
    [recursion + &meaning.unwrap_or_default()].into_iter().chain(gaps(table)).join("\n")
}

fn searches<'a>(cells: impl Iterator<Item = &'a Cell>) -> impl Iterator<Item = &'a Refutation> {
    cells.filter_map(|cell| cell.judgement.search())
}

/// For each column, what its unrefuted cells say nothing about: rules that fired in none of them, and a timeout.
fn gaps(table: &LawTable) -> Vec<String> {
    let mut sentences = Vec::new();
    for (column, modules) in table.columns.iter().enumerate() {
        let results = searches(table.rows.iter().filter_map(|(_, cells)| cells[column].as_ref()));
        let unrefuted = results.filter(|result| result.counterexample.is_none()).collect_vec();
        let unfired = unrefuted.iter().flat_map(|result| &result.unfired).unique();
        let unfired = unfired.filter(|rule| unrefuted.iter().all(|result| result.unfired.contains(rule))).join(", ");
        sentences.extend(
            (!unfired.is_empty()).then(|| format!("Rules that never fired under {}: {unfired}.", heading(modules))),
        );
    }
    let stopped = searches(table.cells()).filter(|result| result.stopped.is_some()).count() as u64;
    sentences.extend((stopped > 0).then(|| format!("The search was cut short in {}.", counted(stopped, "cell"))));
    sentences
}

/// The headings are stepped, so that the table fits a narrow terminal however many columns it has.
pub(crate) fn text(table: &LawTable) -> String {
    let headings =
        table.columns.iter().enumerate().map(|(index, modules)| 3 * index + heading(modules).chars().count());
    let room = WIDTH.saturating_sub(headings.max().unwrap_or(0) + "...  ".len()).clamp(16, 48);
    let titles: Vec<String> = table.rows.iter().map(|(title, _)| clipped(title, room)).collect();
    let margin = titles.iter().map(|title| title.chars().count()).max().unwrap_or(0) + 2;
    let mut text = String::new();
    for (index, modules) in table.columns.iter().enumerate() {
        text += &format!("{:margin$}{}{}\n", "", "|  ".repeat(index).dimmed(), heading(modules).bold());
    }
    for (title, (_, cells)) in titles.iter().zip(&table.rows) {
        let mut symbols = cells.iter().map(|cell| match verdict(cell.as_ref()).0 {
            symbol @ ("X" | "S") => symbol.red().bold(),
            "=" => "=".green().bold(),
            other => other.yellow(),
        });
        text += &format!("{title:margin$}{}\n", symbols.join("  "));
    }
    let verdicts = table
        .rows
        .iter()
        .flat_map(|(_, cells)| cells)
        .map(|cell| verdict(cell.as_ref()))
        .unique()
        .sorted_by_key(|(symbol, _)| "=XS.?-".find(symbol));
    text += &format!(
        "\n{}\n{}",
        verdicts.map(|(symbol, word)| format!("{symbol} {word}")).join("   "),
        method(table).lines().map(|line| wrapped(line, "", "  ", WIDTH)).join("")
    );
    text + &format!("{}\n", "`mfix prove LAW --effects MODULES` shows the proof or the counterexample.".dimmed())
}

/// `text` as a cell of a table in Markdown.
pub(super) fn escaped(text: &str) -> String {
    text.chars()
        .map(|c| if "\\`*_[]<>|&".contains(c) { format!("\\{c}") } else { c.to_string() })
        .join("")
        .replace('\n', " ")
}

pub(crate) fn markdown(table: &LawTable) -> String {
    let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    let mut text = line(
        std::iter::once("law".to_owned())
            .chain(table.columns.iter().map(|modules| escaped(&heading(modules))))
            .collect(),
    );
    text += &line(vec!["---".to_owned(); table.columns.len() + 1]);
    for (title, cells) in &table.rows {
        let words = cells
            .iter()
            .map(|cell| verdict(cell.as_ref()).1)
            .map(|word| word.strip_prefix("refuted").map_or(word.to_owned(), |rest| format!("**refuted**{rest}")));
        text += &line(std::iter::once(escaped(title)).chain(words).collect());
    }
    format!("{text}\n{}\n", method(table))
}
