//! The pages on one law, and on the table of laws against effects.

use itertools::Itertools;

use super::page;
use super::runs::{Column, side_by_side};
use crate::law::{Counterexample, Law, LawTable, Refutation, Side};
use crate::report::law::{effort, setting};
use crate::report::law_table::{heading, method, verdict};
use crate::report::plain::markup;

fn verdict_of(result: &Refutation) -> &'static str {
    if result.is_vacuous() { "untested" } else { result.verdict() }
}

pub(crate) fn refutation(law: &Law, result: &Refutation) -> String {
    page(&format!("{} is {}", law.title(), verdict_of(result)), &report(law, result, "h1"))
}

/// The law, its verdict under a heading of this `level`, and the evidence.
fn report(law: &Law, result: &Refutation, level: &str) -> String {
    let (name, verdict) = (markup(law.name.as_deref().unwrap_or("The equation")), verdict_of(result));
    let mut equation = format!("  {}\n= {}", law.sides[0], law.sides[1]);
    if !law.variables.is_empty() {
        equation +=
            &format!("\nfor all {}", law.variables.iter().map(|(name, ty)| format!("{name} : {ty}")).join(", "));
    }
    let mut text = format!(
        "<{level}>{name} is <span class=\"{verdict}\">{verdict}</span></{level}>\n<p class=\"hint\">{}. {}.</p>\n\
         <div class=\"facts\">{}",
        markup(&setting(law)),
        effort(result),
        listing("The law", &equation)
    );
    if let Some(found) = result.counterexample() {
        let instance = found.instance().map(|(name, term)| format!("{name} = {term}"));
        let instance = instance.chain([format!("in the context {}", found.context())]).join("\n");
        return format!("{text}{}</div>\n{}", listing("The counterexample", &instance), sides(found));
    }
    text += "</div>\n<p>No counterexample was found. That is evidence, not proof.</p>\n";
    text.extend(
        result.stopped.map(|limit| format!("<p class=\"note\">The search ended early: {}.</p>\n", limit.describe())),
    );
    let unfired = if result.unfired.is_empty() { "none".to_owned() } else { markup(&result.unfired.join(", ")) };
    text + &format!("<p>Rules that never fired: {unfired}.</p>\n")
}

fn listing(caption: &str, text: &str) -> String {
    format!("<figure><figcaption>{caption}</figcaption><pre>\n{}</pre></figure>\n", markup(text))
}

fn sides(found: &Counterexample) -> String {
    let column = |title: &str, side: &Side, other: &Side| {
        let ending = side.trace.as_ref().and_then(|trace| trace.ending.as_ref().ok());
        let stands_out = ending.is_some_and(|ending| !other.outcomes().contains(ending));
        Column {
            title: title.to_owned(),
            remark: if stands_out { "a run to an outcome that the other side lacks" } else { "" }.to_owned(),
            stands_out,
            program: Some(side.program().to_owned()),
            outcomes: side.outcomes().to_vec(),
            notes: Vec::from_iter(side.trace.is_none().then(|| "no run was found within the limits".to_owned())),
            trace: side.trace.clone(),
        }
    };
    side_by_side(&[column("left", found.left(), found.right()), column("right", found.right(), found.left())])
}

/// In two pieces, so that a narrow column breaks it before the `=`.
fn equation(law: &Law) -> String {
    let (left, right) = (markup(&law.sides[0]), markup(&law.sides[1]));
    format!("<code class=\"equation\"><span>{left}</span> <span>= {right}</span></code>")
}

pub(crate) fn law_table(table: &LawTable) -> String {
    let headings = table.columns.iter().map(|modules| markup(&heading(modules)).replace('+', "<wbr>+"));
    let headings = headings.map(|heading| format!("<th scope=\"col\">{heading}</th>")).join("");
    let (mut rows, mut dialogs) = (String::new(), String::new());
    for (row, (title, cells)) in table.rows.iter().enumerate() {
        // A law with no name has its equation for a title.
        let named = cells.iter().flatten().next().map(|cell| &cell.law).filter(|law| law.name.is_some());
        rows += &format!("<tr><th scope=\"row\">{}{}</th>", markup(title), named.map(equation).unwrap_or_default());
        for (column, cell) in cells.iter().enumerate() {
            let (_, word) = verdict(cell.as_ref());
            rows += &match cell {
                None => {
                    format!("<td class=\"hint\" title=\"The law needs an effect that this column lacks\">{word}</td>")
                }
                Some(cell) if cell.result.counterexample().is_none() => {
                    format!("<td class=\"{word}\" title=\"{}\">{word}</td>", effort(&cell.result))
                }
                Some(cell) => {
                    let id = format!("cell-{row}-{column}");
                    dialogs += &format!(
                        "<dialog id=\"{id}\" aria-label=\"Counterexample\">\n\
                         <form method=\"dialog\"><button>Close <kbd>Esc</kbd></button></form>\n{}</dialog>\n",
                        report(&cell.law, &cell.result, "h2")
                    );
                    format!("<td><button class=\"{word}\" data-opens=\"{id}\">{word}</button></td>")
                }
            };
        }
        rows += "</tr>\n";
    }
    let body = format!(
        "<h1>Laws against effects</h1>\n<p class=\"hint\">{} A refuted cell opens its counterexample.</p>\n\
         <div class=\"scrolls\"><table>\n<thead><tr><th scope=\"col\">law</th>{headings}</tr></thead>\n\
         <tbody>\n{rows}</tbody>\n</table></div>\n{dialogs}",
        markup(&method(table))
    );
    page("Laws against effects", &body)
}
