//! Haskell's ways of writing what the metalanguage has already.
//!
//! ```text
//! a >>= \x -> e     is     do x <- a; e
//! a >>= f           is     do v <- a; f v
//! Mfix f            is     Mfix x. f x
//! ```

use super::{Expr, Kind, Statement};
use crate::base::{Fault, Parsed, Span};

/// Names that have these meanings only where nothing else has the name, so that a program may define them.
pub(crate) const MFIX: &str = "mfix";
pub(crate) const TRUE: &str = "True";
pub(crate) const FALSE: &str = "False";

pub(super) const RECURSIVE_DO: &str = "there is no `mdo` or `rec`: write `Mfix x. do ...`, where running `x` gives the \
                                       result of the block; a recursive function is a `fix` or a `def`. \
                                       Haskell itself goes in a `.hs` file";

/// The parameter and the body of `function`. One that is no lambda is applied to a new variable, spelt like `stem`.
fn opened(mut function: Expr, stem: &str) -> (Expr, Expr) {
    let span = function.span;
    if let Kind::Lambda(patterns, body) = &mut function.kind {
        let first = patterns.remove(0);
        return if patterns.is_empty() {
            (first, std::mem::replace(body, Kind::Wild.into()))
        } else {
            (first, function)
        };
    }
    applied(function, stem, span)
}

fn applied(function: Expr, stem: &str, span: Span) -> (Expr, Expr) {
    let (mut name, taken) = (stem.to_owned(), function.free_variables());
    while taken.iter().any(|(other, _)| *other == name) {
        name.push('\'');
    }
    let variable = || Expr { kind: Kind::Var(name.clone()), span };
    (variable(), Expr { kind: Kind::App(Box::new(function), vec![variable()]), span })
}

/// `action >>= function`
pub(super) fn bind(action: Expr, function: Expr) -> Kind {
    let (pattern, rest) = opened(function, "v");
    Kind::Do(vec![Statement { pattern, action }], Box::new(rest))
}

/// `action >> rest`
pub(super) fn then(action: Expr, rest: Expr) -> Kind {
    Kind::Do(vec![Statement { pattern: Expr { kind: Kind::Wild, span: action.span }, action }], Box::new(rest))
}

/// The pattern of a lambda's first parameter, if it takes its argument apart.
fn compound_parameter(function: &Expr) -> Option<&Expr> {
    let Kind::Lambda(patterns, _) = &function.kind else { return None };
    patterns.first().filter(|first| !matches!(first.kind, Kind::Var(_) | Kind::Wild | Kind::Annotated(..)))
}

fn recursion(function: Expr) -> (Box<Expr>, Box<Expr>) {
    let span = function.span;
    let is_plain =
        matches!(&function.kind, Kind::Lambda(patterns, _) if matches!(patterns[0].kind, Kind::Var(_) | Kind::Wild));
    let (variable, body) = if is_plain { opened(function, "x") } else { applied(function, "x", span) };
    (Box::new(variable), Box::new(body))
}

/// `fix function`
pub(super) fn fix(function: Expr) -> Kind {
    let (variable, body) = recursion(function);
    Kind::Fix(variable, body)
}

/// `Mfix function`
pub(super) fn mfix(function: Expr) -> Parsed<Kind> {
    check_mfix_argument(&function)?;
    let (variable, body) = recursion(function);
    Ok(Kind::Mfix(variable, body))
}

/// Unlike Haskell's `mfix`, `Mfix` gives its function a computation, which no pattern can take apart.
pub(super) fn check_mfix_argument(function: &Expr) -> Parsed<()> {
    compound_parameter(function).map_or(Ok(()), |pattern| {
        let help = "name it, and run it where its value is needed: `Mfix p. ... do (a, b) <- p; ...`".to_owned();
        Err(Fault::Syntax.at(pattern.span, "the variable of `Mfix` is a computation, not its value").help(help))
    })
}
