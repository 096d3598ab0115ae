//! Nanevski's calculus of names and necessity. Code is data here, so it runs by rules of its own.

mod ast;
mod check;
mod lexer;
mod machine;
mod matching;
mod parser;
mod printer;
#[cfg(test)]
mod properties;
#[cfg(test)]
mod random;
mod rules;
mod substitute;

use self::ast::Term;
use self::check::Checker;
use self::machine::Machine;
use super::{Checking, Elaborated, Executable};
use crate::base::Refusal;

/// A closed term, ready to run.
#[derive(Clone, Debug)]
pub(crate) struct Staged(Term);

impl Staged {
    /// The term with its annotations, and without abbreviations.
    pub fn text(&self, width: usize) -> String {
        printer::filled(&printer::program(&self.0), width)
    }

    pub fn machine(&self) -> Machine {
        Machine::new(self.0.clone())
    }
}

pub(crate) fn elaborate(text: &str, checking: Checking) -> Result<Elaborated, Refusal> {
    let program = parser::parse(text)?;
    let (ty, definitions) = checking.types(|| Checker::default().program(&program))?;
    Ok(Elaborated { core: Executable::Staged(Staged(program.term)), ty, definitions })
}
