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
pub(crate) struct Staged {
    written: Term,
    /// With the types that were inferred for its code, which a match looks at.
    annotated: Term,
}

impl Staged {
    /// The term with its annotations, and without abbreviations.
    pub fn text(&self, width: usize) -> String {
        printer::filled(&printer::program(&self.written), width)
    }

    pub fn machine(&self) -> Machine {
        Machine::new(self.annotated.clone())
    }
}

pub(crate) fn elaborate(text: &str, checking: Checking) -> Result<Elaborated, Refusal> {
    let program = parser::parse(text)?;
    // A program that has types matches alike whether or not they are asked for.
    let checked = Checker::default().program(&program);
    let annotated = checked.as_ref().map_or(&program.term, |(_, annotated)| annotated).clone();
    let (ty, definitions) = checking.types(|| checked.map(|(typing, _)| typing))?;
    Ok(Elaborated { core: Executable::Staged(Staged { written: program.term, annotated }), ty, definitions })
}
