//! From ML to the metalanguage, by value and from the left.
//!
//! ```text
//! let rec f = e in b      becomes     do f2 <- Mfix f. [e]; [b]      where a mention of f in e runs f
//! let name x = e in b     becomes     do x <- ret [e]; [b]           where a mention of x in b runs x
//! ```
//!
//! Every variable gets a name of its own, so the statements of a part, or of a module, can join the `do` around it.

mod calls;
mod data;
mod definitions;
mod matching;
mod modules;
mod runtime;

use super::ast::{self, Arm, Item, Literal, Name};
use super::resolve::Program;
use super::tables::Tables;
use super::typing::{Identity, Typing};
use crate::base::{Diagnostic, Fault, Ident, Parsed, Refusal, Span, deep};
use crate::engine::Note;
use crate::explore::Role;
use crate::lang::by_value::{Block, ByValue, Code, call, conditional, lambda, located, strict, tuple, unit, wild};
use crate::lang::group::Member;
use crate::lang::notes::excerpt;
use crate::lang::runtime::Runtime;
use crate::lang::{Core, Purpose, notation};
use crate::syntax::{Expr, Kind};
use crate::term::Operator;

struct Translation<'a> {
    runtime: Runtime,
    text: &'a str,
    /// The offset at which each line of the source starts.
    lines: Vec<usize>,
    typing: &'a Typing,
    tables: &'a Tables,
    /// The core's name for each constructor.
    names: Vec<String>,
    /// Division by zero and a failed match raise exceptions, which trap only if nothing catches them.
    observes_traps: bool,
    /// The data and the functions that are made here get an identity.
    stamps: bool,
    constants: usize,
    /// By the number of the variable.
    places: Vec<Option<Place>>,
}

/// What a variable of the source stands for.
#[derive(Clone)]
enum Place {
    /// With its name in the core.
    Value(String),
    /// A definition of the library, which takes this many arguments at once and gives a computation.
    Library(String, usize),
    /// It is bound by name.
    Suspended(Member),
    /// Its `let rec` is being defined. The source view tells of a read unless that defines only functions.
    Recursive { member: Member, is_told: bool },
    /// Its recursive module is being defined, and has no stub. The cell holds its value once it has one.
    Awaited { member: Member, cell: String },
}

pub(super) fn translate(program: &Program, text: &str, typing: &Typing, purpose: Purpose) -> Result<Core, Refusal> {
    let Program { library, file, tables } = program;
    let (runtime, names) = runtime::with_constructors(tables, purpose)?;
    let lines = [0].into_iter().chain(text.match_indices('\n').map(|(newline, _)| newline + 1)).collect();
    let (observes_traps, stamps) =
        (file.observes_traps || purpose == Purpose::Diagnose, typing.identity == Identity::All);
    let places = vec![None; tables.variables.len()];
    let mut translation =
        Translation { runtime, text, lines, typing, tables, names, observes_traps, stamps, constants: 0, places };
    translation.define_library(library)?;
    let (mut block, mut last) = (Block::default(), Code::Value(unit()));
    for item in &file.items {
        block.run(std::mem::replace(&mut last, Code::Value(unit())));
        match item {
            Item::Expr(expr) if !matches!(expr.kind, ast::Kind::Refused { .. }) => {
                last = translation.code(expr, &mut block)?
            }
            _ => translation.item(item, &mut block)?,
        }
    }
    let main = block.finish(last).into_computation();
    let main =
        if observes_traps && purpose != Purpose::Diagnose { call("try", [main, Expr::var("uncaught")]) } else { main };
    if !typing.comparisons.is_empty() {
        let reason =
            "this needs to know whether two strings, floats or functions are the very same, which mfix cannot tell";
        let refusal = translation.runtime.refusal(Fault::Unsupported.at(Span::default(), reason));
        translation.runtime.define("no_identity", refusal);
    }
    translation.runtime.link(&main, notation::ml, &[])
}

fn integer(number: usize) -> Expr {
    Kind::Int(number as i64).into()
}

fn literal(literal: &Literal) -> Expr {
    Expr::from(match literal {
        Literal::Int(number) | Literal::Boxed(number, _) => Kind::Int(*number),
        Literal::Float(float) => Kind::Float(*float),
        Literal::Str(text) => Kind::Str(text.clone()),
        Literal::Char(c) => Kind::Str(c.to_string()),
        Literal::Bool(truth) => Kind::Bool(*truth),
    })
}

fn ident(name: &Name) -> Ident {
    Ident { text: name.whole(), span: name.span }
}

/// The text of the library has no places.
fn is_own(span: Span) -> bool {
    span.end > 0
}

/// The term of code that has no effect but to simplify it. Whatever forces that term can do without the computation.
fn as_operand(mut code: Code) -> Result<Expr, Code> {
    match &mut code {
        Code::Value(term) => Ok(std::mem::replace(term, Kind::Wild.into())),
        Code::Computation(Expr { kind: Kind::App(function, arguments), .. }) if matches!(&function.kind, Kind::Var(name) if name == "strict") => {
            arguments.pop().ok_or(code)
        }
        Code::Computation(_) => Err(code),
    }
}

fn let_in(name: &str, value: Expr, body: Expr) -> Expr {
    Kind::Let(Expr::var(name).into(), value.into(), body.into()).into()
}

impl<'a> ByValue<'a> for Translation<'a> {
    type Source = ast::Expr;

    fn runtime(&mut self) -> &mut Runtime {
        &mut self.runtime
    }

    fn code(&mut self, expr: &'a ast::Expr, block: &mut Block) -> Parsed<Code> {
        use ast::Kind::{Apply, Assert, Cons, Construct, Function, Record, Tuple};
        Ok(match (deep(|| self.code_below(expr, block))?, &expr.kind) {
            (Code::Computation(computation), Apply(..) | Assert(_)) => {
                Code::Computation(self.located(expr.span, computation))
            }
            (Code::Value(value), Construct(..) | Tuple(_) | Cons(..) | Record(..) | Function(_)) => {
                self.stamped(value, expr.is_inert(true))
            }
            (code, _) => code,
        })
    }

    fn value(&mut self, expr: &'a ast::Expr, block: &mut Block) -> Parsed<Expr> {
        let mut code = self.code(expr, block)?;
        if matches!(&expr.kind, ast::Kind::Apply(function, _) if self.callee(function).is_some()) {
            code = block.tell_after(&mut self.runtime, code, || Note::result(expr.span, self.text));
        }
        Ok(block.value(code, &mut self.runtime))
    }
}

impl<'a> Translation<'a> {
    fn located(&self, span: Span, computation: Expr) -> Expr {
        if self.runtime.purpose == Purpose::Diagnose && is_own(span) { located(span, computation) } else { computation }
    }

    /// A term for something that is about to be forced.
    fn forced(&mut self, expr: &'a ast::Expr, block: &mut Block) -> Parsed<Expr> {
        Ok(as_operand(self.code(expr, block)?).unwrap_or_else(|code| block.value(code, &mut self.runtime)))
    }

    /// A variable that holds the value of `code`.
    fn named(&mut self, code: Code, block: &mut Block) -> String {
        if let Code::Value(Expr { kind: Kind::Var(name), .. }) = &code {
            return name.clone();
        }
        let name = self.runtime.variable("v");
        block.bind(Expr::var(&name), code);
        name
    }

    /// Unless it `is_inert`, the run ends here. Otherwise that happens if the value is used.
    fn refused(&mut self, reason: &Diagnostic, is_inert: bool) -> Code {
        let refusal = self.runtime.refusal(reason.clone());
        if is_inert { Code::Value(refusal) } else { strict(refusal) }
    }

    fn code_below(&mut self, expr: &'a ast::Expr, block: &mut Block) -> Parsed<Code> {
        use Code::{Computation, Value};
        Ok(match &expr.kind {
            ast::Kind::Literal(value) => Value(literal(value)),
            ast::Kind::Var(_) | ast::Kind::Format(_) => self.application(expr.span, expr, &[], block)?,
            ast::Kind::Apply(function, arguments) => self.application(expr.span, function, arguments, block)?,
            ast::Kind::Construct(name, argument) => self.constructed(name, argument.as_deref(), block)?,
            ast::Kind::Tuple(parts) => Value(tuple(self.values(parts, block)?)),
            ast::Kind::List(items) => {
                let values = self.values(items, block)?;
                self.list(values, expr.is_inert(true), block)
            }
            ast::Kind::Array(items, _) => {
                Computation(call("array_of_list", [Kind::List(self.values(items, block)?).into()]))
            }
            ast::Kind::Lazy(inner) if inner.is_inert(false) => {
                Computation(call("lazy_value", [self.value(inner, block)?]))
            }
            ast::Kind::Lazy(inner) => Computation(call("lazy_call", [lambda(wild(), self.computation(inner)?)])),
            ast::Kind::Cons(head, tail) => {
                Value(Kind::Cons(self.value(head, block)?.into(), self.value(tail, block)?.into()).into())
            }
            ast::Kind::Record(base, given) => Value(self.record(base.as_deref(), given, block)?),
            ast::Kind::Field(record, label) => {
                let (number, record) = (self.chosen(label, |_| true)?, self.value(record, block)?);
                self.read_field(record, number, self.tables.position(number, label)?)
            }
            ast::Kind::SetField(target, label, value) => {
                let (number, record) = (self.chosen(label, |_| true)?, self.value(target, block)?);
                let cell = self.project(record, number, self.tables.mutable_position(number, label)?);
                let value = self.value(value, block)?;
                Computation(call(
                    "assign",
                    [
                        cell,
                        self.tell_of_assignment(expr.span, Span::new(expr.span.start, label.span.end), value, block),
                    ],
                ))
            }
            ast::Kind::Function(arms) => Value(self.function(expr.span, arms)?),
            ast::Kind::Let(item, body) => self.item(item, block).and_then(|()| self.code(body, block))?,
            ast::Kind::If(condition, yes, no) => {
                let (condition, yes) = (self.forced(condition, block)?, self.computation(yes)?);
                let no = no.as_ref().map_or_else(|| Ok(call("ret", [unit()])), |no| self.computation(no))?;
                Computation(conditional(condition, yes, no))
            }
            ast::Kind::And(left, right) => {
                self.forced(left, block).and_then(|left| self.binary(Operator::And, left, right, block))?
            }
            ast::Kind::Or(left, right) => {
                self.forced(left, block).and_then(|left| self.binary(Operator::Or, left, right, block))?
            }
            ast::Kind::Match(subject, values, exceptions) if exceptions.is_empty() => {
                let subject = self.value(subject, block)?;
                Computation(self.arms(subject, values, self.match_failure(expr.span))?)
            }
            ast::Kind::Match(subject, values, exceptions) => {
                self.handled(expr.span, subject, values, exceptions, block)?
            }
            ast::Kind::Sequence(first, rest) => {
                self.code(first, block).map(|first| block.run(first))?;
                self.code(rest, block)?
            }
            ast::Kind::While(condition, body) => {
                Computation(call("while", [self.computation(condition)?, self.computation(body)?]))
            }

            ast::Kind::For { counter, first, last, is_upward, body } => {
                let (first, last) = (self.value(first, block)?, self.value(last, block)?);
                let counter = self.bind_variables(counter).pop().map_or_else(wild, Expr::var);
                Computation(call(
                    if *is_upward { "for_up" } else { "for_down" },
                    [first, last, lambda(counter, self.computation(body)?)],
                ))
            }
            ast::Kind::Assert(claim) => {
                Computation(call("assert", [self.forced(claim, block)?, self.place(expr.span)]))
            }
            ast::Kind::Annotated(inner, _) | ast::Kind::WithType(_, inner) => self.code(inner, block)?,
            ast::Kind::Pack(module, reason) => self.module(module, block).map(|()| self.refused(reason, true))?,
            ast::Kind::Refused { reason, is_inert } => self.refused(reason, *is_inert),
        })
    }

    fn tell_of_assignment(&mut self, span: Span, target: Span, value: Expr, block: &mut Block) -> Expr {
        let note = || Note::new(Role::Assign, span, format!("sets {} to ", excerpt(self.text, target)));
        if is_own(span) { block.tell_of(&mut self.runtime, value, note) } else { value }
    }

    fn handled(
        &mut self,
        span: Span,
        subject: &'a ast::Expr,
        values: &'a [Arm],
        exceptions: &'a [Arm],
        block: &mut Block,
    ) -> Parsed<Code> {
        let (mut inside, exception) = (Block::default(), self.runtime.variable("e"));
        let mut last = self.code(subject, &mut inside)?;
        if !values.is_empty() {
            let subject = inside.value(last, &mut self.runtime);
            last = Code::Value(self.arms(subject, values, self.match_failure(span))?);
        }
        let handler = self.arms(Expr::var(&exception), exceptions, Some(call("raise", [Expr::var(&exception)])))?;
        let attempt =
            |handler| call("try", [inside.finish(last).into_computation(), lambda(Expr::var(exception), handler)]);
        Ok(Code::Computation(if values.is_empty() {
            attempt(handler)
        } else {
            // The arm that is chosen is returned, and run outside the handler.
            block.value(Code::Computation(attempt(call("ret", [handler]))), &mut self.runtime)
        }))
    }

    fn chosen(&self, name: &Name, fits: impl Fn(usize) -> bool) -> Parsed<usize> {
        self.typing.chosen(self.tables, name, fits)
    }

    /// The argument of `Match_failure` and `Assert_failure`: a file, which is left empty, a line and a column.
    fn place(&self, span: Span) -> Expr {
        let line = self.lines.partition_point(|&start| start <= span.start);
        tuple([Kind::Str(String::new()).into(), integer(line), integer(span.start - self.lines[line - 1])])
    }

    /// What to do if no pattern matches; `None` to trap at once.
    fn match_failure(&self, span: Span) -> Option<Expr> {
        self.observes_traps.then(|| self.located(span, call("raise", [call("Match_failure", [self.place(span)])])))
    }
}
