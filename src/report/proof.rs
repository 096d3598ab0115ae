//! A proof, or the play that stands in the way of one, as text.

use itertools::Itertools;

use super::plain::wrapped;
use super::style::Stylize;
use crate::base::counted;
use crate::prover::{Attempt, ShownMove, ShownPosition};

/// What the table of an attempt shows.
pub(crate) fn title(attempt: &Attempt) -> String {
    match attempt.positions.len() as u64 {
        _ if !attempt.is_proved() => "The play that the prover lost".to_owned(),
        0 => "Proof: once simplified, the two sides are identical".to_owned(),
        positions => format!("Proof: a game of {}", counted(positions, "position")),
    }
}

/// Where a move leads.
pub(crate) fn destination(attempt: &Attempt, shown: &ShownMove) -> String {
    match shown.next.as_slice() {
        [] if attempt.is_proved() => "done".to_owned(),
        [] => "lost".to_owned(),
        next => format!("to {}", next.iter().join(", ")),
    }
}

fn capitalised(sentence: &str) -> String {
    let mut letters = sentence.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).chain(['.']).collect()
}

/// A heading, and sentences on what a proof rests on or on why there is none.
pub(crate) fn remarks(attempt: &Attempt) -> (&'static str, Vec<String>) {
    let heading = if attempt.is_proved() { "It rests on" } else { "Why there is no proof" };
    (heading, attempt.obstacle.iter().chain(&attempt.facts).map(|sentence| capitalised(sentence)).collect())
}

pub(crate) fn text(attempt: &Attempt, width: usize) -> String {
    let mut text = String::new();
    if attempt.is_proved() || !attempt.positions.is_empty() {
        text += &format!("{}\n{}\n", title(attempt).bold(), table(attempt, width));
    }
    let (heading, sentences) = remarks(attempt);
    text += &format!("{}\n", heading.bold());
    text + &sentences.iter().map(|sentence| wrapped(sentence, "    ", "  ", width)).join("")
}

/// The two sides of an item stand beside each other where they fit.
fn table(attempt: &Attempt, width: usize) -> String {
    let length = |text: &String| text.chars().count();
    let rows = || attempt.positions.iter().flat_map(|position| &position.rows);
    let (digits, labels) =
        (attempt.positions.len().to_string().len(), rows().map(|row| length(&row[0])).max().unwrap_or(0));
    let margin = " ".repeat(4 + digits + 2);
    let fits = |left: usize, right: &String| margin.len() + labels + 2 + left + 5 + length(right) <= width;
    let lefts =
        rows().filter(|[_, left, right]| fits(length(left), right)).map(|row| length(&row[1])).max().unwrap_or(0);
    let mut text = String::new();
    for (ShownPosition { rows, moves }, number) in attempt.positions.iter().zip(1..) {
        for (index, [label, left, right]) in rows.iter().enumerate() {
            let start =
                if index == 0 { format!("    {}  ", format!("{number:digits$}").bold()) } else { margin.clone() };
            let (left, right) = (
                if left.is_empty() { "-" } else { left },
                if right.is_empty() { "-".to_owned() } else { right.clone() },
            );
            let column = [lefts.max(left.chars().count()), left.chars().count()]
                .into_iter()
                .find(|&column| fits(column, &right));
            let sides = match column {
                Some(column) => format!("{left:column$}  {}  {right}", "~".dimmed()),
                None => format!("{left}\n{margin}{:labels$}{} {right}", "", "~".dimmed()),
            };
            text += &format!("{start}{}  {sides}\n", format!("{label:labels$}").cyan());
        }
        for shown in moves {
            let line = format!("> {}: {} ({})", shown.opponent, shown.player, destination(attempt, shown));
            text += &wrapped(&line, &margin, "  ", width);
        }
    }
    text
}
