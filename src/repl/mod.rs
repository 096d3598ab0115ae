//! The interactive stepper. It reaches a calculus only through `Program` and `Stepper`.

mod commands;
mod display;
mod editor;
mod examples;
mod input;
mod loading;
mod origin;
mod paint;
mod place;
mod questions;
mod scope;
mod settings;
mod stepping;
mod walk;
mod why;

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use crate::base::{Error, Fault, Limit};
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
    has_erred: bool,
}

/// Reads and obeys lines until `:quit` or the end of the input. False if they came from a script, and one was an error;
/// a person at a terminal has seen each error and gone on.
pub(crate) fn run(options: Options, file: Option<&Path>) -> bool {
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
        repl.attempt(|repl| repl.obey(&entry?));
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

    fn obey(&mut self, entry: &str) -> Done {
        let line = entry.trim();
        if line.is_empty() {
            self.repeat_last()
        } else if input::is_command(line) {
            commands::obey(self, line)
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

    /// The names that a typed term of the metalanguage may use.
    fn names(&self) -> Vec<String> {
        let built_in = self.options.calculus().into_iter().flat_map(|calculus| calculus.scope.constants.into_keys());
        let declared = self.scope.declarations.iter().flat_map(|declaration| declaration.names());
        declared.chain(["Mfix", "data", "def"]).map(str::to_owned).chain(built_in).collect()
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

/// Which limit was met, and how to raise it here.
fn describe(limit: Limit) -> String {
    let Some(option) = limit.option() else { return limit.describe() };
    limit.describe().replace(&format!("--{option}"), &format!(":set {option}"))
}

/// Prints a report that was worded for the command line, where the `limits` that it met are raised by options.
fn print_report(text: String, limits: impl IntoIterator<Item = Limit>) {
    terminal::print(&limits.into_iter().fold(text, |text, limit| text.replace(&limit.describe(), &describe(limit))));
}
