//! A place in a source, shown with its line and carets under it.

use unicode_width::UnicodeWidthChar;

use super::messages::say;
use crate::base::{Source, Span};
use crate::report::style::Stylize;
use crate::terminal;

const ELLIPSIS: &str = "...";

pub(super) fn print_place(source: &Source, span: Span) {
    let (number, column) = source.position(span.start);
    let line = source.text.lines().nth(number - 1).unwrap_or_default();
    let marked = source.text.get(span.start..span.end).unwrap_or_default().chars().count();
    let gutter = " ".repeat(number.to_string().len());
    let (line, indent, carets) = excerpt(line, column - 1, marked, terminal::width() - gutter.len() - 5);
    say(format!("  {gutter}{} {}:{number}:{column}", "-->".blue().bold(), source.name));
    say(format!("  {} {line}", format!("{number} |").blue().bold()));
    say(format!("  {gutter} {} {:indent$}{}", "|".blue().bold(), "", "^".repeat(carets).magenta().bold()));
}

/// As much of `line` around `length` characters from `start` as fits in `room` columns, since a line that wrapped
/// would part from its carets. With it come the column and the number of the carets.
fn excerpt(line: &str, start: usize, length: usize, room: usize) -> (String, usize, usize) {
    let line: Vec<char> = line.chars().map(|c| if c.is_control() { ' ' } else { c }).collect();
    let width = |text: &[char]| text.iter().map(|c| c.width().unwrap_or(0)).sum::<usize>();
    let fitting = |text: &mut dyn Iterator<Item = &char>, room: usize| {
        let mut used = 0;
        text.take_while(|c| {
            used += c.width().unwrap_or(0);
            used <= room
        })
        .count()
    };
    let (before, after) = line.split_at(start.min(line.len()));
    let room_before = (room / 2).max(room.saturating_sub(width(after)));
    let (opening, before) = match width(before) <= room_before {
        true => ("", before),
        false => (ELLIPSIS, &before[before.len() - fitting(&mut before.iter().rev(), room_before - ELLIPSIS.len())..]),
    };
    let indent = opening.len() + width(before);
    let (after, closing) = match indent + width(after) <= room {
        true => (after, ""),
        false => (&after[..fitting(&mut after.iter(), room - indent - ELLIPSIS.len())], ELLIPSIS),
    };
    let text = format!("{opening}{}{closing}", String::from_iter(before.iter().chain(after)));
    (text, indent, width(&after[..length.min(after.len())]).max(1))
}
