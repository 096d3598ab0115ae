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
use self::check::Typing;
use super::{Checking, Elaborated, Purpose, lb};
use crate::base::{Diagnostic, Parsed, Refusal};
use crate::types::Ty;

/// Checks `text`, and hands on its target program with the source, its typing and its type.
fn compile<T, E: From<Diagnostic>>(
    text: &str,
    checking: Checking,
    finish: impl FnOnce(&lb::ast::Expr, &ast::Expr, &Typing, Ty) -> Result<T, E>,
) -> Result<T, E> {
    let source = parser::parse(text)?;
    let mut typing = check::start(&source, checking != Checking::Untyped)?;
    let ty = typing.program(&source, checking == Checking::Runnable)?;
    finish(&translate::translate(&source, &typing, &parser::names(text)?), &source, &typing, ty)
}

pub(crate) fn elaborate(text: &str, checking: Checking, purpose: Purpose) -> Result<Elaborated, Refusal> {
    compile(text, checking, |program, source, typing, ty| {
        // Such a component is compiled to a function of its inputs, but it is no function in the source.
        let waiting = |path: &[&str]| {
            let needs = typing.state.shapes.needs(ty, path, &typing.types).filter(|needs| !needs.is_empty())?;
            Some(format!("<depends on {}>", needs.join(", ")))
        };
        Ok(Elaborated {
            core: lb::unchecked(program, &waiting, purpose)?.into(),
            ty: typing.is_strict.then(|| typing.show(ty)),
            definitions: if typing.is_strict { typing.definitions(source) } else { Vec::new() },
        })
    })
}

/// The `.lb` program that `text` compiles to.
pub(crate) fn target(text: &str, checking: Checking, width: usize) -> Parsed<String> {
    compile(text, checking, |program, _, _, _| Ok(lb::printer::print(program, width)))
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
