//! A place in a source, shown with its line and carets under it.

use unicode_width::UnicodeWidthChar;

use super::style::Stylize;
use crate::base::{Source, Span};

const ELLIPSIS: &str = "...";
/// No more of a long line than this is looked at, on each side of a place.
const MARGIN: usize = 400;

/// The first line of a place, in three parts.
pub(crate) struct Line<'a> {
    pub number: usize,
    pub before: &'a str,
    pub marked: &'a str,
    pub after: &'a str,
}

impl Line<'_> {
    pub fn of(source: &Source, span: Span) -> Line<'_> {
        let (before, rest) = source.text.split_at_checked(span.start).unwrap_or_default();
        let before = &before[before.rfind('\n').map_or(0, |newline| newline + 1)..];
        let before = &before[before.char_indices().nth_back(MARGIN).map_or(0, |(start, _)| start)..];
        let rest = &rest[..rest.char_indices().nth(MARGIN).map_or(rest.len(), |(end, _)| end)];
        let rest = rest.lines().next().unwrap_or_default();
        let (marked, after) = rest.split_at_checked(span.end.saturating_sub(span.start)).unwrap_or((rest, ""));
        Line { number: source.position(span.start).0, before, marked, after }
    }

    /// The line and the carets under it, in `width` columns. The number takes at least `gutter` of them.
    pub fn with_carets(&self, gutter: usize, width: usize) -> [String; 2] {
        let Line { number, before, marked, after } = *self;
        let gutter = gutter.max(number.to_string().len());
        let room = width.saturating_sub(gutter + 3).max(20);
        let (line, indent, carets) =
            excerpt(&[before, marked, after].concat(), before.chars().count(), marked.chars().count(), room);
        [
            format!("{} {line}", format!("{number:gutter$} |").blue().bold()),
            format!("{:gutter$} {} {:indent$}{}", "", "|".blue().bold(), "", "^".repeat(carets).magenta().bold()),
        ]
    }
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
