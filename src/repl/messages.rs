//! How a command answers: a line of output, or an error.

use crate::base::{Error, Fault, Limit};
use crate::terminal;

/// What every command returns. It prints its own output, and leaves an error to the caller.
pub(super) type Done = Result<(), Error>;

pub(super) fn no_program() -> Error {
    usage("there is no program yet", "type a term, or use `:load FILE`; `:examples` lists some")
}

pub(super) fn usage(message: impl Into<String>, help: impl Into<String>) -> Error {
    Fault::Usage.error(message).help(help.into())
}

pub(super) fn say(line: impl std::fmt::Display) {
    terminal::print(&format!("{line}\n"));
}

/// Which limit was met, and how to raise it here.
pub(super) fn describe(limit: Limit) -> String {
    let Some(option) = limit.option() else { return limit.describe() };
    limit.describe().replace(&format!("--{option}"), &format!(":set {option}"))
}

/// Prints a report that was worded for the command line, where the `limits` that it met are raised by options.
pub(super) fn print_report(text: String, limits: impl IntoIterator<Item = Limit>) {
    terminal::print(&limits.into_iter().fold(text, |text, limit| text.replace(&limit.describe(), &describe(limit))));
}
