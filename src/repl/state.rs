//! What the stepper remembers between commands. The commands are its methods, in the files that they belong to.

use std::path::PathBuf;

use super::current::Current;
use super::messages::no_program;
use super::preferences::Preferences;
use super::scope::Scope;
use crate::base::Error;
use crate::lang::Language;
use crate::program::{Options, Program};

/// Everything that outlives one command.
#[derive(Default)]
pub(super) struct Repl {
    pub options: Options,
    pub preferences: Preferences,
    pub scope: Scope,
    pub current: Option<Current>,
    /// The file last asked for, even if it did not load, and the language that it was read as.
    pub file: Option<(PathBuf, Language)>,
    /// The two sides of the last counterexample.
    pub sides: Option<[Program; 2]>,
    pub breakpoints: Vec<String>,
    /// What an empty line does.
    pub repeat: Option<Repeat>,
    /// How many texts have been typed; each is named after its number.
    pub inputs: usize,
    pub has_quit: bool,
    pub has_erred: bool,
}

/// What an empty line does.
#[derive(Clone, Copy)]
pub(super) enum Repeat {
    Step(usize),
    Back(usize),
    /// Moves the thread that was picked.
    Thread(usize),
    Continue,
}

impl Repl {
    /// The names that a typed term of the metalanguage may use.
    pub fn names(&self) -> Vec<String> {
        let built_in = self.options.calculus().into_iter().flat_map(|calculus| calculus.scope.constants.into_keys());
        let declared = self.scope.declarations.iter().flat_map(|declaration| declaration.names());
        declared.chain(["Mfix", "data", "def"]).map(str::to_owned).chain(built_in).collect()
    }

    /// The language of typed text.
    pub fn language(&self) -> Language {
        self.options.language.unwrap_or_default()
    }

    pub fn current(&mut self) -> Result<&mut Current, Error> {
        self.current.as_mut().ok_or_else(no_program)
    }
}
