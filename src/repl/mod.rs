//! The interactive stepper. It reaches a calculus only through `Program` and `Stepper`.

mod commands;
mod current;
mod display;
mod editor;
mod examples;
mod input;
mod joined_source;
mod loading;
mod messages;
mod paint;
mod place;
mod preferences;
mod questions;
mod run;
mod scope;
mod settings;
mod state;
mod stepping;
mod why;

use std::io::IsTerminal;
use std::path::Path;

use crate::base::Error;
use crate::lang::Language;
use crate::program::{Options, StepView};
use crate::terminal;
use input::Input;
use messages::Done;
use state::Repl;

/// Reads and executes lines until `:quit` or the end of the input. False if they came from a script, and one was an
/// error; a person at a terminal has seen each error and gone on.
pub(crate) fn run(options: Options, view: StepView, file: Option<&Path>) -> bool {
    let language = options.language;
    let mut repl = Repl { options: Options { monitor: Some(terminal::monitor()), ..options }, ..Repl::default() };
    repl.preferences.view = view;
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
        repl.attempt(|repl| repl.execute(&entry?));
    }
    !repl.has_erred || std::io::stdin().is_terminal()
}

impl Repl {
    fn attempt(&mut self, command: impl FnOnce(&mut Repl) -> Done) {
        if let Err(error) = terminal::watched(|| command(self)) {
            terminal::complain(&error);
            self.has_erred = true;
        }
        // Otherwise the next Ctrl-C would count as a second one, which ends the process.
        terminal::monitor().reset();
    }

    fn execute(&mut self, entry: &str) -> Done {
        let line = entry.trim();
        if line.is_empty() {
            self.repeat_last()
        } else if commands::is_command(line) {
            commands::execute(self, line)
        } else if line.bytes().all(|byte| byte.is_ascii_digit()) && self.awaits_choice() {
            self.pick(line)
        } else {
            self.enter(entry).map_err(|error| self.point_to_command(line, error))
        }
    }

    /// Adds a pointer to the error in a text that seems to be a command without its colon.
    fn point_to_command(&self, line: &str, error: Error) -> Error {
        let word = line.split_whitespace().next().unwrap_or_default();
        // `set r 1` is a term. Only the metalanguage can list its names; elsewhere an unknown one is the error's place.
        let is_unknown = || match self.language() {
            Language::Mml => !self.names().iter().any(|name| name == word),
            _ => matches!(error.location(), Some((_, 1, 1))),
        };
        match commands::meant_by(word).filter(|_| is_unknown()) {
            Some(name) => error.help(format!("a command starts with a colon: did you mean `:{name}`?")),
            None => error,
        }
    }
}
