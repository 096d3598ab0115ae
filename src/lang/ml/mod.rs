//! The core of OCaml, with Leroy's polymorphism by name.

mod ast;
mod format;
mod infer;
mod lexer;
mod parser;
mod polymorphism;
pub(crate) mod safety;
mod scope;
mod translate;
mod typing;

use self::ast::Program;
use self::parser::{Dialect, parse};
pub use self::polymorphism::Polymorphism;
use self::scope::Constructors;
use self::typing::Typing;
use super::{Checking, Elaborated, Purpose};
use crate::base::{Refusal, Source};

const LIBRARY: &str = include_str!("library.mli");

pub(crate) fn elaborate(
    text: &str,
    checking: Checking,
    polymorphism: Polymorphism,
    purpose: Purpose,
) -> Result<Elaborated, Refusal> {
    let library = parse(LIBRARY, Dialect::Library).map_err(|fault| Source::new("<library>", LIBRARY).locate(fault))?;
    let program = read(text, &library)?;
    let constructors = Constructors::new(&library, &program);
    let typing = match checking {
        Checking::Untyped => Typing::default(),
        Checking::AnyType | Checking::Runnable => infer::infer(&library, &program, &constructors, polymorphism)?,
    };
    let core = translate::translate(&library, &program, text, &constructors, &typing, purpose)?;
    Ok(Elaborated { core: core.into(), ty: typing.ty, definitions: typing.definitions })
}

/// `let name x = e` is Leroy's binding, unless only OCaml's reading, a function called `name`, binds every variable.
fn read(text: &str, library: &Program) -> Result<Program, Refusal> {
    let is_closed = |program: &Program| {
        translate::translate(
            library,
            program,
            text,
            &Constructors::new(library, program),
            &Typing::default(),
            Purpose::Run,
        )
        .is_ok()
    };
    match parse(text, Dialect::Leroy) {
        Ok(program) if !program.has_let_name || is_closed(&program) => Ok(program),
        first => Ok(parse(text, Dialect::OCaml).ok().filter(is_closed).map_or(first, Ok)?),
    }
}
