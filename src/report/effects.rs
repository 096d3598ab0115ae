//! Effect modules: the list of them, and one in full.

use itertools::Itertools;
use serde_json::{Value, json};

use super::style::Stylize;
use crate::effect::{Calculus, Module, Rule};

fn public_names(module: &Module) -> String {
    module.operations.iter().filter(|operation| !operation.is_internal).map(|operation| &operation.name).join(", ")
}

pub(crate) fn list(modules: &[Module]) -> String {
    let width = modules.iter().map(|module| module.name.chars().count()).max().unwrap_or(0);
    let line = |module: &Module| {
        format!(
            "{}  {} {}\n",
            format!("{:width$}", module.name).bold(),
            module.summary,
            format!("({})", public_names(module)).dimmed()
        )
    };
    modules.iter().map(line).collect()
}

fn rules<'a>(calculus: &'a Calculus, module: &Module) -> &'a [Rule] {
    &calculus.rulebook.rules[module.rules.clone()]
}

/// A rule's two sides, with single spaces.
fn sides(rule: &Rule) -> (String, String) {
    let (left, right) = rule.text.split_once("-->").unwrap_or((&rule.text, ""));
    let is_plain = !rule.text.contains('"');
    let tidy = |side: &str| if is_plain { side.split_whitespace().join(" ") } else { side.trim().to_owned() };
    (tidy(left), tidy(right))
}

/// A heading and its rows, with the first columns aligned; nothing if there are no rows.
fn section(heading: &str, rows: Vec<(String, String)>) -> String {
    let width = rows.iter().map(|(name, _)| name.chars().count()).max().unwrap_or(0);
    let lines = rows
        .iter()
        .map(|(name, rest)| format!("{}\n", format!("  {} {rest}", format!("{name:width$}").cyan()).trim_end()))
        .join("");
    if rows.is_empty() { lines } else { format!("\n{}\n{lines}", heading.bold()) }
}

pub(crate) fn whole(calculus: &Calculus, module: &Module) -> String {
    let operations = |is_internal: bool| {
        let operations = module.operations.iter().filter(|operation| operation.is_internal == is_internal);
        operations.map(|operation| (operation.name.clone(), format!(": {}", operation.written))).collect()
    };
    let rules = rules(calculus, module);
    let width = rules.iter().map(|rule| sides(rule).0.chars().count()).max().unwrap_or(0);
    let rule = |rule: &Rule| {
        let (left, right) = sides(rule);
        (rule.name.clone(), format!(" {left:width$} --> {right}"))
    };
    let title =
        [module.name.bold().to_string(), module.summary.clone()].into_iter().filter(|part| !part.is_empty()).join(": ");
    let sections = [
        section("Operations", operations(false)),
        section("Internal operations", operations(true)),
        section(
            "Tables and registers",
            module.written_tables.iter().map(|(name, ty)| (name.clone(), format!(": {ty}"))).collect(),
        ),
        section("Answers", module.answers.iter().map(|answer| (answer.clone(), String::new())).collect()),
        section("Rules", rules.iter().map(rule).collect()),
    ];
    format!("{title}\n{}", sections.concat())
}

pub(crate) fn json(calculus: &Calculus, module: &Module) -> Value {
    let operations = module
        .operations
        .iter()
        .map(|each| json!({"name": each.name, "type": each.written, "internal": each.is_internal}));
    let rules = rules(calculus, module)
        .iter()
        .map(|rule| json!({"name": rule.name, "rule": format!("{} --> {}", sides(rule).0, sides(rule).1)}));
    json!({
        "name": module.name,
        "summary": module.summary,
        "operations": operations.collect::<Value>(),
        "tables": module.written_tables.iter().map(|(name, ty)| json!({"name": name, "type": ty})).collect::<Value>(),
        "answers": module.answers,
        "rules": rules.collect::<Value>(),
    })
}
