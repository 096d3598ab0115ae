//! The interactive stepper. It reaches a calculus only through `Program` and `Stepper`.

mod commands;
mod display;
mod editor;
mod examples;
mod input;
mod loading;
mod origin;
mod paint;
mod questions;
mod scope;
mod settings;
mod stepping;
mod walk;
mod why;

use std::path::{Path, PathBuf};

use crate::base::{Error, Fault};
use crate::lang::Language;
use crate::program::{Options, Program};
use crate::terminal;
use input::Input;
use loading::Current;
use scope::Scope;
use settings::Preferences;
use stepping::Repeat;

type Done = Result<(), Error>;

/// Everything that outlives one command.
#[derive(Default)]
struct Repl {
    options: Options,
    preferences: Preferences,
    scope: Scope,
    current: Option<Current>,
    /// The file last asked for, even if it did not load, and the language that it was read as.
    file: Option<(PathBuf, Language)>,
    /// The two sides of the last counterexample.
    sides: Option<[Program; 2]>,
    breakpoints: Vec<String>,
    /// What an empty line does.
    repeat: Option<Repeat>,
    /// How many texts have been typed; each is named after its number.
    inputs: usize,
    has_quit: bool,
}

/// Reads and obeys lines until `:quit` or the end of the input.
pub(crate) fn run(options: Options, file: Option<&Path>) {
    let language = options.language;
    let mut repl = Repl { options: Options { monitor: Some(terminal::monitor()), ..options }, ..Repl::default() };
    let mut input = Input::open();
    if input.is_interactive() {
        terminal::print(&commands::banner());
    }
    if let Some(file) = file {
        repl.attempt(|repl| repl.open(file, language));
    }
    while !repl.has_quit
        && let Some(entry) = input.next(&mut repl)
    {
        repl.attempt(|repl| repl.obey(&entry));
    }
}

impl Repl {
    fn attempt(&mut self, command: impl FnOnce(&mut Repl) -> Done) {
        if let Err(error) = terminal::watched(|| command(self)) {
            terminal::complain(&error);
        }
        // Otherwise the next Ctrl-C would count as a second one, which ends the process.
        terminal::monitor().reset();
    }

    fn obey(&mut self, entry: &str) -> Done {
        let line = entry.trim();
        if line.is_empty() {
            self.repeat_last()
        } else if input::is_command(line) {
            commands::obey(self, line)
        } else if line.bytes().all(|byte| byte.is_ascii_digit()) && self.awaits_choice() {
            self.pick(line)
        } else {
            self.enter(entry)
        }
    }

    /// The language of typed text.
    fn language(&self) -> Language {
        self.options.language.unwrap_or_default()
    }

    fn current(&mut self) -> Result<&mut Current, Error> {
        self.current.as_mut().ok_or_else(no_program)
    }
}

fn no_program() -> Error {
    usage("there is no program yet", "type a term, or use `:load FILE`; `:examples` lists some")
}

fn usage(message: impl Into<String>, help: impl Into<String>) -> Error {
    Fault::Usage.error(message).help(help.into())
}

fn say(line: impl std::fmt::Display) {
    terminal::print(&format!("{line}\n"));
}

/// Prints a report that was worded for the command line, where a limit is raised by an option.
fn print_report(text: &str) {
    let text = text.replace("raise it with --", "raise it with :set ");
    terminal::print(&text.replace("; raise the limit with --max-steps", ""));
}
