//! The table of a program's outcomes under each variant.

use colored::Colorize;
use itertools::Itertools;

use super::outcomes;
use crate::program::Comparison;

pub(crate) fn text(comparison: &Comparison) -> String {
    let reference = &comparison.rows[comparison.reference];
    let mut text = format!("  {}\n", "recursion  outcomes".dimmed());
    for row in &comparison.rows {
        let mark = match row.differs_from(reference) {
            Some(true) => "*".yellow().bold(),
            None if row.recursion != reference.recursion => "?".yellow(),
            _ => " ".normal(),
        };
        text += &format!(
            "{mark} {}  {}\n",
            format!("{:9}", row.recursion.name()).bold(),
            outcomes::set(&row.exploration.outcomes)
        );
        text.extend(
            row.exploration.limit.map(|limit| format!("{:13}{}: {}\n", "", "incomplete".yellow(), limit.describe())),
        );
    }
    let differing = comparison
        .rows
        .iter()
        .filter(|row| row.differs_from(reference) == Some(true))
        .map(|row| row.recursion.name())
        .join(", ");
    text + &match (differing.is_empty(), comparison.is_complete()) {
        (true, true) => "all variants agree\n".to_owned(),
        (true, false) => "no difference was found, but not every search was complete\n".to_owned(),
        (false, _) => format!("* differs from {}: {differing}\n", reference.recursion.name()),
    }
}
