//! Sets of outcomes.

use itertools::Itertools;

use super::style::{Styled, Stylize};
use crate::base::{clipped, counted};
use crate::explore::{Exploration, Kind, Outcome};

pub(crate) fn paint(kind: &Kind, text: &str) -> Styled {
    match kind {
        Kind::Done => text.green(),
        Kind::Err | Kind::Wrong | Kind::Trap => text.red(),
        Kind::Answer(_) => text.magenta(),
        Kind::Diverge | Kind::Deadlock => text.yellow(),
    }
}

/// On one line, cut short if it is very long.
pub(crate) fn brief(outcome: &Outcome) -> String {
    paint(&outcome.kind, &clipped(&outcome.to_string(), 300)).to_string()
}

/// Some outcomes on one line.
pub(crate) fn set(outcomes: &[Outcome]) -> String {
    const MOST: usize = 40;
    match outcomes.len() {
        0 => "nothing".to_owned(),
        1..=MOST => outcomes.iter().map(brief).join(" | "),
        count => format!("{} | and {} more", set(&outcomes[..MOST]), count - MOST),
    }
}

/// In full. Output of several lines is set out as it was printed.
pub(crate) fn whole(outcome: &Outcome) -> String {
    let is_plain = outcome.output.chars().all(|c| !c.is_control() || matches!(c, '\n' | '\t'));
    if !outcome.output.contains('\n') || !is_plain {
        return format!("{}\n", paint(&outcome.kind, &outcome.to_string()));
    }
    let lines = outcome.output.lines().map(|line| format!("  {} {line}\n", "|".dimmed())).join("");
    let ending = if outcome.output.ends_with('\n') { "" } else { " (with no final newline)" };
    format!("{}, output{ending}:\n{lines}", paint(&outcome.kind, &outcome.headline()))
}

pub(crate) fn list(found: &Exploration) -> String {
    let mut text = found.outcomes.iter().map(whole).join("");
    text.extend(found.remarks.iter().map(|remark| format!("{}\n", remark.dimmed())));
    if let Some(limit) = found.limit {
        let so_far =
            if found.outcomes.is_empty() { "no outcome was found so far" } else { "there may be other outcomes" };
        text += &format!("{}: {so_far} ({})\n", "incomplete".yellow().bold(), limit.describe());
    }
    text
}

pub(crate) fn summary(found: &Exploration) -> String {
    let parts = [(found.outcomes.len() as u64, "outcome"), (found.states, "state"), (found.steps, "step")];
    parts.map(|(count, noun)| counted(count, noun)).join(", ")
}
