//! The table of laws against effects.

use itertools::Itertools;

use super::style::Stylize;
use crate::base::{clipped, counted, grouped};
use crate::law::{Cell, LawTable};

/// A cell's symbol, and its word.
pub(crate) fn verdict(cell: Option<&Cell>) -> (&'static str, &'static str) {
    match cell {
        None => ("-", "n/a"),
        Some(cell) if cell.result.counterexample.is_some() => ("X", "refuted"),
        Some(cell) if cell.result.is_vacuous() => ("?", "untested"),
        Some(_) => (".", "unrefuted"),
    }
}

pub(crate) fn heading(modules: &[String]) -> String {
    if modules.is_empty() { "none".to_owned() } else { modules.join("+") }
}

/// The variant, and how hard each unrefuted cell was tried.
pub(crate) fn method(table: &LawTable) -> String {
    let unrefuted = table.cells().filter(|cell| cell.result.counterexample.is_none()).map(|cell| cell.result.tests);
    let tests = match unrefuted.minmax().into_option() {
        Some((least, most)) if least < most => format!("{} to {}", grouped(least), counted(most, "test")),
        Some((all, _)) => counted(all, "test"),
        None => "any test".to_owned(),
    };
    let variant = table.options.recursion.clone().unwrap_or_default();
    let recursion = variant.name().to_owned() + super::law::bottoms(&table.options);
    let seed = table.options.seed;
    let meaning = format!(
        "Recursion: {recursion}. Unrefuted means no counterexample in {tests} with seed {seed}, and is not proof."
    );
    [meaning].into_iter().chain(gaps(table)).join("\n")
}

/// For each column, what its unrefuted cells say nothing about: rules that fired in none of them, and a timeout.
fn gaps(table: &LawTable) -> Vec<String> {
    let mut sentences = Vec::new();
    for (column, modules) in table.columns.iter().enumerate() {
        let results = table.rows.iter().filter_map(|(_, cells)| cells[column].as_ref()).map(|cell| &cell.result);
        let unrefuted = results.filter(|result| result.counterexample.is_none()).collect_vec();
        let unfired = unrefuted.iter().flat_map(|result| &result.unfired).unique();
        let unfired = unfired.filter(|rule| unrefuted.iter().all(|result| result.unfired.contains(rule))).join(", ");
        sentences.extend(
            (!unfired.is_empty()).then(|| format!("Rules that never fired under {}: {unfired}.", heading(modules))),
        );
    }
    let stopped = table.cells().filter(|cell| cell.result.stopped.is_some()).count() as u64;
    sentences.extend((stopped > 0).then(|| format!("The search was cut short in {}.", counted(stopped, "cell"))));
    sentences
}

/// The headings are stepped, so that the table fits a narrow terminal however many columns it has.
pub(crate) fn text(table: &LawTable) -> String {
    let titles: Vec<String> = table.rows.iter().map(|(title, _)| clipped(title, 48)).collect();
    let margin = titles.iter().map(|title| title.chars().count()).max().unwrap_or(0) + 2;
    let mut text = String::new();
    for (index, modules) in table.columns.iter().enumerate() {
        text += &format!("{:margin$}{}{}\n", "", "|  ".repeat(index).dimmed(), heading(modules).bold());
    }
    for (title, (_, cells)) in titles.iter().zip(&table.rows) {
        let mut symbols = cells.iter().map(|cell| match verdict(cell.as_ref()).0 {
            "X" => "X".red().bold(),
            "." => ".".bold(),
            other => other.yellow(),
        });
        text += &format!("{title:margin$}{}\n", symbols.join("  "));
    }
    let verdicts =
        table.rows.iter().flat_map(|(_, cells)| cells).map(|cell| verdict(cell.as_ref())).unique().sorted().rev();
    text +=
        &format!("\n{}\n{}\n", verdicts.map(|(symbol, word)| format!("{symbol} {word}")).join("   "), method(table));
    text + &format!("{}\n", "`mfix refute LAW --effects MODULES` shows a counterexample.".dimmed())
}

pub(crate) fn markdown(table: &LawTable) -> String {
    let escaped = |text: &str| {
        text.chars()
            .map(|c| if "\\`*_[]<>|&".contains(c) { format!("\\{c}") } else { c.to_string() })
            .join("")
            .replace('\n', " ")
    };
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
            .map(|word| if word == "refuted" { "**refuted**" } else { word });
        text += &line(std::iter::once(escaped(title)).chain(words.map(str::to_owned)).collect());
    }
    format!("{text}\n{}\n", method(table))
}
