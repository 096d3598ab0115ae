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
mod staged;
mod substitute;

use self::check::Checker;
pub(crate) use self::staged::Staged;
use super::{Checking, Elaborated, Executable};
use crate::base::Refusal;

pub(crate) fn elaborate(text: &str, checking: Checking) -> Result<Elaborated, Refusal> {
    let program = parser::parse(text)?;
    // A program that has types matches alike whether or not they are asked for.
    let checked = Checker::default().program(&program);
    let annotated = checked.as_ref().map_or(&program.term, |(_, annotated)| annotated).clone();
    let (ty, definitions) = checking.types(|| checked.map(|(typing, _)| typing))?;
    Ok(Elaborated { core: Executable::Staged(Staged { written: program.term, annotated }), ty, definitions })
}
