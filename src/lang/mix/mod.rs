//! Hirschowitz and Leroy's mixin modules, which are typed with dependency graphs and run by compiling them to `lb`.

mod ast;
mod check;
mod graph;
mod lexer;
mod mentions;
mod parser;
#[cfg(test)]
mod properties;
#[cfg(test)]
mod random;
mod signature;
mod translate;

pub(crate) use self::check::Drawing;
use super::{Checking, Elaborated, lb};
use crate::base::{Diagnostic, Parsed, Refusal};

struct Compiled {
    program: lb::ast::Expr,
    ty: Option<String>,
    definitions: Vec<(String, String)>,
}

fn compile(text: &str, checking: Checking) -> Parsed<Compiled> {
    let (source, is_strict) = (parser::parse(text)?, checking != Checking::Untyped);
    let mut typing = check::start(&source, is_strict)?;
    let ty = typing.infer(&source)?;
    Ok(Compiled {
        program: translate::translate(&source, &typing, &parser::names(text)?),
        ty: is_strict.then(|| typing.show(ty)),
        definitions: if is_strict { typing.definitions(&source) } else { Vec::new() },
    })
}

pub(crate) fn elaborate(text: &str, checking: Checking) -> Result<Elaborated, Refusal> {
    let Compiled { program, ty, definitions } = compile(text, checking)?;
    Ok(Elaborated { core: lb::unchecked(&program)?.into(), ty, definitions })
}

/// The `.lb` program that `text` compiles to.
pub(crate) fn target(text: &str, checking: Checking, width: usize) -> Parsed<String> {
    compile(text, checking).map(|compiled| lb::printer::print(&compiled.program, width))
}

/// The graphs of as many mixins as have one, and why the program is refused, if it is.
pub(crate) fn dependencies(text: &str, checking: Checking) -> Parsed<(Vec<Drawing>, Option<Diagnostic>)> {
    let source = parser::parse(text)?;
    let mut lenient = check::start(&source, false)?;
    let mut refusal = lenient.infer(&source).err();
    if checking != Checking::Untyped {
        refusal = check::start(&source, true)?.infer(&source).err().or(refusal);
    }
    Ok((lenient.state.drawings, refusal))
}
