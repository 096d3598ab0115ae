//! Colour and line breaks for text in any of the languages.

use itertools::Itertools;

use super::messages::say;
use crate::report::style::{Styled, Stylize};
use crate::report::tokens::{HOLE, changed, is_unresolved, tokens};
use crate::terminal;

pub(super) const KEYWORDS: [&str; 19] = [
    "Mfix", "fix", "do", "let", "in", "if", "then", "else", "case", "of", "def", "data", "rec", "letrec", "define",
    "lambda", "fun", "match", "with",
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    Plain,
    Faint,
    Rule,
    Redex,
    New,
    NewRedex,
    Unresolved,
    Hole,
}

impl Style {
    fn apply(self, text: &str) -> Styled {
        match self {
            Style::Plain => text.normal(),
            Style::Faint => text.dimmed(),
            Style::Rule => text.cyan(),
            Style::Redex => text.bold(),
            Style::New => text.green(),
            Style::NewRedex => text.green().bold(),
            Style::Unresolved => text.magenta().bold(),
            Style::Hole => text.yellow().bold(),
        }
    }
}

pub(super) fn is_elided(text: &str) -> bool {
    tokens(text).contains(&"...")
}

pub(super) fn uniform(text: &str, style: Style) -> Vec<(&str, Style)> {
    text.split_inclusive(' ')
        .flat_map(|word| word.strip_suffix(' ').map_or([word, ""], |word| [word, " "]))
        .map(|part| (part, style))
        .collect()
}

/// The tokens of `text`. Those that have changed since `old` are new.
pub(super) fn changes<'a>(text: &'a str, old: &str, is_redex: bool) -> Vec<(&'a str, Style)> {
    let (new, old) = (tokens(text).collect_vec(), tokens(old).collect_vec());
    let change = changed(&new, &old);
    let style = |index: usize, token: &str| match (change.contains(&index), is_redex) {
        _ if is_unresolved(token) => Style::Unresolved,
        _ if token == HOLE => Style::Hole,
        (true, true) => Style::NewRedex,
        (true, false) => Style::New,
        (false, true) => Style::Redex,
        (false, false) => Style::Plain,
    };
    new.iter().enumerate().map(|(index, &token)| (token, style(index, token))).collect()
}

/// `start`, which takes `indent` columns, then `text` filled to the width of the screen beside it.
pub(super) fn hanging(start: &str, indent: usize, text: &[(&str, Style)]) -> String {
    let room = terminal::width().saturating_sub(indent).max(20);
    let (mut lines, mut column) = (vec![Vec::new()], 0);
    for word in text.split_inclusive(|(token, _)| *token == " ") {
        let length: usize = word.iter().map(|(token, _)| token.chars().count()).sum();
        if column > 0 && column + length > room {
            lines.push(Vec::new());
            column = 0;
        }
        column += length;
        lines.last_mut().into_iter().for_each(|line| line.extend_from_slice(word));
    }
    let paint = |line: &Vec<(&str, Style)>| {
        let line = &line[..line.iter().rposition(|(token, _)| !token.trim().is_empty()).map_or(0, |last| last + 1)];
        let runs = line.chunk_by(|one, other| one.1 == other.1);
        runs.map(|run| run[0].1.apply(&run.iter().map(|(token, _)| token).join(""))).join("")
    };
    format!("{start}{}", lines.iter().map(paint).join(&format!("\n{:indent$}", ""))).trim_end().to_owned()
}

/// Prints sentences, filled to the width of the screen.
pub(super) fn print_prose(indent: usize, text: &str) {
    say(hanging(&" ".repeat(indent), indent, &uniform(text, Style::Plain)));
}

/// Prints names in a column, each with its description.
pub(super) fn print_pairs(pairs: impl IntoIterator<Item = (String, String)>) {
    const WIDEST: usize = 30;
    let pairs = pairs.into_iter().collect_vec();
    let width = pairs.iter().map(|(name, _)| name.chars().count()).filter(|&width| width <= WIDEST).max().unwrap_or(0);
    for (name, text) in pairs {
        let start = format!("  {}  ", format!("{name:width$}").cyan());
        say(hanging(&start, width.max(name.chars().count()) + 4, &uniform(&text, Style::Plain)));
    }
}

/// Source text in colour, whether or not it parses.
pub(super) fn highlighted(text: &str) -> String {
    let line = |line: &str| {
        let (mut painted, mut rest) = (String::new(), line);
        for token in tokens(line) {
            if rest.starts_with("--") {
                return format!("{painted}{}", rest.dimmed());
            }
            rest = &rest[token.len()..];
            let token = match token {
                _ if KEYWORDS.contains(&token) => token.blue().bold(),
                _ if token.starts_with('"') => token.green(),
                _ if token.starts_with(|c: char| c.is_ascii_digit()) => token.yellow(),
                _ if token.starts_with(char::is_uppercase) => token.cyan(),
                _ => token.normal(),
            };
            painted += &token.to_string();
        }
        painted
    };
    text.split('\n').map(line).join("\n")
}

#[cfg(test)]
mod tests {
    use super::{Style, changes, is_elided};

    fn with_style(text: &str, old: &str, style: Style) -> String {
        changes(text, old, false).into_iter().filter(|token| token.1 == style).map(|token| token.0).collect()
    }

    #[test]
    fn only_the_changed_middle_is_new() {
        assert_eq!(with_style("l1 = (12, true)", "l1 = (1, true)", Style::New), "12");
        assert_eq!(with_style("a a", "a a a", Style::New), "");
    }

    #[test]
    fn marks_inside_strings_are_text() {
        assert_eq!(with_style(r#"f "\"?y" ?x' x"#, "", Style::Unresolved), "?x'");
        assert!(is_elided("f ...") && !is_elided(r#"print "wait...""#));
    }
}
