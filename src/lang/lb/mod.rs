//! Hirschowitz and Leroy's target calculus: records, and a `let rec` in which variables are values.
//!
//! The mixin calculus shares its core language: `ast`, `grammar` and `infer` are written once for both.

pub(super) mod ast;
mod check;
mod degrees;
pub(super) mod grammar;
pub(super) mod infer;
pub(super) mod lexer;
mod parser;
pub(super) mod printer;
#[cfg(test)]
mod properties;
#[cfg(test)]
mod random;
#[cfg(test)]
mod reduction;
mod translate;

use self::translate::Caption;
use super::{Checking, Core, Elaborated, Purpose};
use crate::base::Refusal;

pub(crate) fn elaborate(text: &str, checking: Checking, purpose: Purpose) -> Result<Elaborated, Refusal> {
    let program = parser::parse(text)?;
    if checking == Checking::Untyped {
        return Ok(Elaborated {
            core: unchecked(&program, &|_| None, purpose)?.into(),
            ty: None,
            definitions: Vec::new(),
        });
    }
    let mut typing = check::simple_types(&program)?;
    typing.state.degrees = Some(degrees::solve(&program, &typing)?);
    let (ty, definitions) = (Some(typing.show(typing.type_of(&program))), typing.definitions(&program));
    Ok(Elaborated { core: translate::translate(&program, Some(&typing), &|_| None, purpose)?.into(), ty, definitions })
}

/// The core of a program, whether or not it is well typed.
pub(super) fn unchecked(program: &ast::Expr, caption: Caption, purpose: Purpose) -> Result<Core, Refusal> {
    translate::translate(program, check::simple_types(program).ok().as_ref(), caption, purpose)
}
