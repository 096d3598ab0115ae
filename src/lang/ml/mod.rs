//! OCaml without objects, with Leroy's polymorphism by name.
//!
//! ```text
//! text - lexer, parser - ast - resolve - ast with numbers for names - infer - translate - metalanguage
//! ```

mod ast;
mod format;
mod infer;
mod lexer;
mod parser;
mod polymorphism;
mod resolve;
pub(crate) mod safety;
mod tables;
mod translate;
mod typing;

use self::parser::{Dialect, parse};
pub use self::polymorphism::Polymorphism;
use self::resolve::{Program, resolve};
use self::typing::Typing;
use super::{Checking, Elaborated, Purpose};
use crate::base::{Parsed, Refusal};

pub(crate) fn elaborate(
    text: &str,
    checking: Checking,
    polymorphism: Polymorphism,
    purpose: Purpose,
) -> Result<Elaborated, Refusal> {
    let (program, typing) = check(text, checking, polymorphism)?;
    let core = translate::translate(&program, text, &typing, purpose)?;
    Ok(Elaborated { core: core.into(), ty: typing.ty, definitions: typing.definitions })
}

fn check(text: &str, checking: Checking, polymorphism: Polymorphism) -> Parsed<(Program, Typing)> {
    let program = read(text)?;
    let typing = match checking {
        Checking::Untyped => Typing::default(),
        Checking::AnyType | Checking::Runnable => infer::infer(&program, polymorphism)?,
    };
    Ok((program, typing))
}

/// `let name x = e` is Leroy's binding, unless only OCaml's reading, a function called `name`, binds every variable.
fn read(text: &str) -> Parsed<Program> {
    let first = parse(text, Dialect::Leroy);
    let may_differ = first.as_ref().map_or(true, |file| file.has_let_name);
    first.and_then(resolve).or_else(|fault| match may_differ {
        true => parse(text, Dialect::OCaml).and_then(resolve).map_err(|_| fault),
        false => Err(fault),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_whole_library_is_well_typed_and_can_be_linked() {
        let uses: String = resolve::library_values().iter().map(|name| format!("let _ = {name}\n")).collect();
        let functors = "module rec S : Set.S = Set.Make (Int) and M : Map.S = Map.Make (String)";
        elaborate(&(uses + functors), Checking::Runnable, Polymorphism::default(), Purpose::Run).unwrap();
    }
}
