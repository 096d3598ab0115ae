//! The call-by-value translation, from the left, which every strict front end shares.
//!
//! A source term becomes a value, which may be copied or dropped freely, or a computation:
//!
//! ```text
//! f (g 1) x     becomes     do v <- g 1; f v x
//! ```

use itertools::Itertools;

use super::runtime::Runtime;
use crate::base::{Ident, Parsed, Span};
use crate::syntax::{Expr, Kind, Statement};
use crate::term::Operator;

/// For a front end's library, the definition that [`strict`] calls.
pub(super) const STRICT: &str = "def strict v = seq v (ret v)\n";
/// For the library of a front end with state, the assignment that gives `()`.
pub(super) const ASSIGN: &str = "def assign r v = do set r v; ret ()\n";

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
            self.bind(wild(), code);
        }
    }

    /// The variables that its statements bind.
    pub fn bound(&self) -> Vec<String> {
        let names = self.statements.iter().flat_map(|statement| statement.pattern.free_variables());
        names.map(|(name, _)| name.to_owned()).unique().collect()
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

/// A translation, which says what becomes of each form and gets the rest.
pub(super) trait ByValue<'a> {
    /// An expression of the source language.
    type Source: 'a;

    fn runtime(&mut self) -> &mut Runtime;

    /// Adds to `block` what `expr` does first, and gives what it does last.
    fn code(&mut self, expr: &'a Self::Source, block: &mut Block) -> Parsed<Code>;

    /// The code of `expr`, with a `do` of its own.
    fn closed(&mut self, expr: &'a Self::Source) -> Parsed<Code> {
        let mut block = Block::default();
        self.code(expr, &mut block).map(|last| block.finish(last))
    }

    fn computation(&mut self, expr: &'a Self::Source) -> Parsed<Expr> {
        self.closed(expr).map(Code::into_computation)
    }

    fn value(&mut self, expr: &'a Self::Source, block: &mut Block) -> Parsed<Expr> {
        self.code(expr, block).map(|code| block.value(code, self.runtime()))
    }

    fn values(&mut self, parts: impl IntoIterator<Item = &'a Self::Source>, block: &mut Block) -> Parsed<Vec<Expr>> {
        parts.into_iter().map(|part| self.value(part, block)).collect()
    }

    /// An operator whose left operand has been run. `&&` and `||` run the right one only if they must.
    fn binary(&mut self, operator: Operator, left: Expr, right: &'a Self::Source, block: &mut Block) -> Parsed<Code> {
        Ok(match operator {
            Operator::And => Code::Computation(conditional(left, self.computation(right)?, ret_bool(false))),
            Operator::Or => Code::Computation(conditional(left, ret_bool(true), self.computation(right)?)),
            _ => strict(Kind::Binary(operator, left.into(), self.value(right, block)?.into()).into()),
        })
    }
}

/// The computation that simplifies `term` now, and returns it.
pub(super) fn strict(term: Expr) -> Code {
    Code::Computation(call("strict", [term]))
}

pub(super) fn ret_bool(truth: bool) -> Expr {
    call("ret", [Kind::Bool(truth).into()])
}

pub(super) fn wild() -> Expr {
    Kind::Wild.into()
}

/// A tuple, or its only part.
pub(super) fn tuple(parts: impl IntoIterator<Item = Expr>) -> Expr {
    match parts.into_iter().exactly_one() {
        Ok(only) => only,
        Err(parts) => Kind::Tuple(parts.collect()).into(),
    }
}

pub(super) fn unit() -> Expr {
    tuple([])
}

pub(super) fn conditional(condition: Expr, yes: Expr, no: Expr) -> Expr {
    Kind::If(condition.into(), yes.into(), no.into()).into()
}

pub(super) fn case(subject: Expr, arms: Vec<(Expr, Expr)>) -> Expr {
    Kind::Case(subject.into(), arms).into()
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

/// `computation`, marked as the expression at `span`, so that the engine can say where a run fails.
pub(super) fn located(span: Span, computation: Expr) -> Expr {
    let result = mention(&Ident { text: String::new(), span }, call("ret", [Expr::var("result")]));
    Kind::Do(vec![Statement { pattern: Expr::var("result"), action: computation }], Box::new(result)).into()
}

/// `term`, marked as the mention of a source variable. If simplifying it needs an unresolved recursion variable, or
/// gives one that is then run, the `err` points to `name`.
pub(super) fn mention(name: &Ident, term: Expr) -> Expr {
    Kind::At(name.clone(), Box::new(term)).into()
}
