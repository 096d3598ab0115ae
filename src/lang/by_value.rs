//! The call-by-value translation, from the left, which every strict front end shares.
//!
//! A source term becomes a value, which may be copied or dropped freely, or a computation:
//!
//! ```text
//! f (g 1) x     becomes     do v <- g 1; f v x
//! ```

use super::runtime::Runtime;
use crate::base::{Ident, Span};
use crate::syntax::{Expr, Kind, Statement};

pub(super) enum Code {
    /// It has no effect, and cannot fail or loop.
    Value(Expr),
    Computation(Expr),
}

impl Code {
    pub fn into_computation(self) -> Expr {
        match self {
            Code::Value(value) => call("ret", [value]),
            Code::Computation(computation) => computation,
        }
    }
}

/// The statements of a `do` in the making.
#[derive(Default)]
pub(super) struct Block {
    statements: Vec<Statement>,
}

impl Block {
    /// Runs `code` now, and gives its value.
    pub fn value(&mut self, code: Code, runtime: &mut Runtime) -> Expr {
        match code {
            Code::Value(value) => value,
            computation => {
                let name = runtime.variable("v");
                self.bind(Expr::var(&name), computation);
                Expr::var(name)
            }
        }
    }

    /// Runs `code` now, and binds its value to a pattern.
    pub fn bind(&mut self, pattern: Expr, code: Code) {
        self.statements.push(Statement { pattern, action: code.into_computation() });
    }

    /// Runs `code` now, for its effects.
    pub fn run(&mut self, code: Code) {
        if matches!(code, Code::Computation(_)) {
            self.bind(Kind::Wild.into(), code);
        }
    }

    /// The statements, and then `last` in tail position.
    pub fn finish(self, last: Code) -> Code {
        if self.statements.is_empty() {
            last
        } else {
            Code::Computation(Kind::Do(self.statements, Box::new(last.into_computation())).into())
        }
    }
}

pub(super) fn apply(function: Expr, arguments: impl IntoIterator<Item = Expr>) -> Expr {
    Kind::App(Box::new(function), arguments.into_iter().collect()).into()
}

/// A call of a constructor, an operation or a function of the library.
pub(super) fn call(name: &str, arguments: impl IntoIterator<Item = Expr>) -> Expr {
    apply(
        if name.starts_with(char::is_uppercase) { Kind::Con(name.to_owned()).into() } else { Expr::var(name) },
        arguments,
    )
}

pub(super) fn lambda(pattern: Expr, body: Expr) -> Expr {
    Kind::Lambda(vec![pattern], Box::new(body)).into()
}

/// `Mfix variable. body`, for the recursive definition at `span` in the source.
pub(super) fn mfix(variable: &str, span: Span, body: Expr) -> Expr {
    Expr { kind: Kind::Mfix(Box::new(Expr { kind: Kind::Var(variable.to_owned()), span }), Box::new(body)), span }
}

/// `term`, marked as the mention of a source variable. If simplifying it needs an unresolved recursion variable, or
/// gives one that is then run, the `err` points to `name`.
pub(super) fn mention(name: &Ident, term: Expr) -> Expr {
    Kind::At(name.clone(), Box::new(term)).into()
}
