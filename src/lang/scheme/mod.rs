//! A subset of R5RS Scheme.

mod ast;
mod derived;
mod expand;
mod lexer;
mod parser;
mod procedures;
mod recursion;
mod scope;
mod translate;

use super::Elaborated;
use super::runtime::Runtime;
use crate::base::{Parse, Refusal};

pub(crate) fn elaborate(text: &str) -> Result<Elaborated, Refusal> {
    let data = parser::Parser::new(text)?.whole(parser::Parser::program)?;
    let program = expand::program(&data)?;
    let mut runtime = Runtime::new(&["state", "continuations", "exceptions", "output"], &[], &procedures::library())?;
    let main = translate::program(&program, &mut runtime);
    Ok(Elaborated { core: runtime.link(&main)?.into(), ty: None, definitions: Vec::new() })
}
