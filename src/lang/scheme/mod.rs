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

use super::runtime::Runtime;
use super::{Elaborated, Purpose};
use crate::base::{Parse, Refusal};

pub(crate) fn elaborate(text: &str, purpose: Purpose) -> Result<Elaborated, Refusal> {
    let data = parser::Parser::new(text)?.whole(parser::Parser::program)?;
    let program = expand::program(&data)?;
    let library = procedures::library(purpose);
    let mut runtime = Runtime::new(&["state", "continuations", "exceptions", "output"], &[], &library)?;
    let main = translate::program(&program, purpose, &mut runtime);
    Ok(Elaborated { core: runtime.link(&main)?.into(), ty: None, definitions: Vec::new() })
}
