//! Dreyer, Harper and Crary's calculus of well-founded recursion, in its explicitly typed form.

mod ast;
mod check;
mod lexer;
mod parser;
mod premise;
#[cfg(test)]
mod properties;
#[cfg(test)]
mod random;
mod translate;
mod types;

use self::check::Checker;
use super::{Checking, Elaborated, Purpose};
use crate::base::Refusal;

pub(crate) fn elaborate(text: &str, checking: Checking, purpose: Purpose) -> Result<Elaborated, Refusal> {
    let program = parser::parse(text)?;
    let (ty, definitions) = checking.types(|| Checker::default().program(&program))?;
    Ok(Elaborated { core: translate::translate(&program, text, purpose)?.into(), ty, definitions })
}
