//! A place in a source, on the screen.

use super::messages::say;
use crate::base::{Source, Span};
use crate::report::place::Line;
use crate::report::style::Stylize;
use crate::terminal;

/// With the name of its file.
pub(super) fn print_place(source: &Source, span: Span) {
    let (number, column) = source.position(span.start);
    say(format!("  {:4$}{} {}:{number}:{}", "", "-->".blue().bold(), source.name, column, number.to_string().len()));
    print_line(source, span);
}

pub(super) fn print_line(source: &Source, span: Span) {
    Line::of(source, span).with_carets(0, terminal::width() - 2).iter().for_each(|line| say(format!("  {line}")));
}
