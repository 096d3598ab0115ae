//! The pages on one law, and on the table of laws against effects.

use itertools::Itertools;

use super::page;
use super::runs::{Column, side_by_side};
use crate::law::{Counterexample, Judgement, Law, LawTable, Refutation, Side};
use crate::prover::Attempt;
use crate::report::law::{effort, headline, origin, setting, statement};
use crate::report::law_table::{heading, method, verdict};
use crate::report::plain::{markup, quotations};
use crate::report::proof;

pub(crate) fn judgement(law: &Law, judgement: &Judgement) -> String {
    let (subject, verdict) = headline(law, judgement.verdict());
    let subject = if law.compared.is_some() { subject } else { format!("{} is", law.title()) };
    page(&format!("{subject} {verdict}"), &report(law, judgement, "h1"))
}

/// The law, its verdict under a heading of this `level`, and the evidence.
fn report(law: &Law, judgement: &Judgement, level: &str) -> String {
    let (class, (subject, verdict)) = (judgement.verdict(), headline(law, judgement.verdict()));
    let effort = |result: &Refutation| {
        result.counterexample().map_or_else(|| format!("{}.", effort(result)), |found| origin(result, found))
    };
    let mut text = format!(
        "<{level}>{} <span class=\"{class}\">{verdict}</span></{level}>\n<p class=\"hint\">{}. {}</p>\n<div class=\"facts\">",
        markup(&subject),
        markup(&setting(law)),
        judgement.search().map(effort).unwrap_or_default(),
    );
    text.extend(law.compared.is_none().then(|| listing("The law", &statement(law).join("\n"))));
    if let Some(found) = judgement.counterexample().filter(|_| law.compared.is_none()) {
        let instance = found.instance().map(|(name, term)| format!("{name} = {term}"));
        let instance = instance.chain([format!("in the context {}", found.context())]).join("\n");
        text += &listing(if found.is_stored { "The counterexample (stored)" } else { "The counterexample" }, &instance);
    }
    text += "</div>\n";
    text.extend(
        judgement
            .search()
            .map(|result| result.counterexample().map_or_else(|| no_counterexample(result), |found| sides(law, found))),
    );
    text.extend(judgement.attempt.as_ref().map(game));
    text
}

fn no_counterexample(result: &Refutation) -> String {
    let mut text = "<p>No counterexample was found. That is evidence, not proof.</p>\n".to_owned();
    text.extend(
        result.stopped.map(|limit| format!("<p class=\"note\">The search ended early: {}.</p>\n", limit.describe())),
    );
    let unfired = if result.unfired.is_empty() { "none".to_owned() } else { markup(&result.unfired.join(", ")) };
    text + &format!("<p>Rules that never fired: {unfired}.</p>\n")
}

/// A sentence in which terms are between backticks.
fn prose(sentence: &str) -> String {
    let pieces = quotations(sentence).into_iter();
    pieces
        .map(|(piece, is_term)| if is_term { format!("<code>{}</code>", markup(piece)) } else { markup(piece) })
        .join("")
}

/// A proof or a lost play, and the remarks on it.
fn game(attempt: &Attempt) -> String {
    let mut text = String::new();
    for (position, number) in attempt.positions.iter().zip(1..) {
        let mut start =
            format!("<th scope=\"rowgroup\" rowspan=\"{}\">{number}</th>", position.rows.len() + position.moves.len());
        let items = position.rows.iter().map(|row| {
            let [label, left, right] = row.each_ref().map(|cell| markup(cell));
            format!(
                "<tr>{}<td>{label}</td><td><code>{left}</code></td><td><code>{right}</code></td></tr>\n",
                std::mem::take(&mut start)
            )
        });
        let moves = position.moves.iter().map(|shown| {
            let (opponent, player, next) =
                (prose(&shown.opponent), prose(&shown.player), proof::destination(attempt, shown));
            format!("<tr><td></td><td colspan=\"2\" class=\"hint\">{opponent}: {player} ({next})</td></tr>\n")
        });
        text += &format!("<tbody>\n{}</tbody>\n", items.chain(moves).join(""));
    }
    let headings =
        ["position", "item", "left", "right"].map(|heading| format!("<th scope=\"col\">{heading}</th>")).join("");
    let table = format!(
        "<div class=\"scrolls\"><table class=\"game\">\n<thead><tr>{headings}</tr></thead>\n{text}</table></div>\n"
    );
    let title = (attempt.is_proved() || !text.is_empty()).then(|| format!("<h3>{}</h3>\n", proof::title(attempt)));
    let (heading, sentences) = proof::remarks(attempt);
    let sentences = sentences.iter().map(|sentence| format!("<li>{}</li>\n", prose(sentence))).join("");
    let table = if text.is_empty() { "" } else { &table };
    format!(
        "<section class=\"proof\">{}{table}<h3>{heading}</h3>\n<ul>\n{sentences}</ul></section>\n",
        title.unwrap_or_default()
    )
}

fn listing(caption: &str, text: &str) -> String {
    format!("<figure><figcaption>{caption}</figcaption><pre>\n{}</pre></figure>\n", markup(text))
}

fn sides(law: &Law, found: &Counterexample) -> String {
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
    let [left, right] = law.side_names();
    side_by_side(&[column(left, found.left(), found.right()), column(right, found.right(), found.left())])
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
                Some(cell) => {
                    let (id, class) = (format!("cell-{row}-{column}"), cell.judgement.verdict());
                    dialogs += &format!(
                        "<dialog id=\"{id}\" aria-label=\"The evidence\">\n\
                         <form method=\"dialog\"><button>Close <kbd>Esc</kbd></button></form>\n{}</dialog>\n",
                        report(&cell.law, &cell.judgement, "h2")
                    );
                    format!("<td><button class=\"{class}\" data-opens=\"{id}\">{word}</button></td>")
                }
            };
        }
        rows += "</tr>\n";
    }
    let body = format!(
        "<h1>Laws against effects</h1>\n<p class=\"hint\">{} A cell opens its proof or its counterexample.</p>\n\
         <div class=\"scrolls\"><table>\n<thead><tr><th scope=\"col\">law</th>{headings}</tr></thead>\n\
         <tbody>\n{rows}</tbody>\n</table></div>\n{dialogs}",
        markup(&method(table))
    );
    page("Laws against effects", &body)
}
