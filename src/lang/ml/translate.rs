//! From ML to the metalanguage, by value and from the left.
//!
//! ```text
//! let rec f = e in b      becomes     do f2 <- Mfix f. [e]; [b]      where a mention of f in e runs f
//! let name x = e in b     becomes     do x <- ret [e]; [b]           where a mention of x in b runs x
//! ```
//!
//! Every variable gets a name of its own, so the statements of a part can join the `do` around it.

mod data;
mod definitions;
mod library;
mod matching;
mod runtime;

use super::ast::{self, Arm, External, Item, Literal, Program, TypeKind};
use super::format::Format;
use super::scope::{Constructors, bind_external, find};
use super::typing::Typing;
use crate::base::{Ident, Parsed, Refusal, Span, deep};
use crate::lang::by_value::{
    Block, ByValue, Code, apply, call, conditional, lambda, located, strict, tuple, unit, wild,
};
use crate::lang::group::Member;
use crate::lang::runtime::Runtime;
use crate::lang::scope::Scope;
use crate::lang::{Core, Purpose};
use crate::syntax::{Expr, Kind};
use crate::term::Operator;

struct Translation<'a> {
    runtime: Runtime,
    /// The offset at which each line of the source starts.
    lines: Vec<usize>,
    typing: &'a Typing,
    constructors: &'a Constructors<'a>,
    /// The core's name for each constructor.
    names: Vec<String>,
    /// The core variable that holds the orders of the declared types.
    orders: String,
    /// Division by zero and a failed match raise exceptions, which trap only if nothing catches them.
    observes_traps: bool,
    purpose: Purpose,
    scope: Scope<'a, Variable<'a>>,
}

/// What a variable of the source stands for.
#[derive(Clone)]
enum Variable<'a> {
    External(&'a External),
    /// With its name in the core.
    Value(String),
    /// It is bound by name.
    Suspended(Member),
    /// Its `let rec` is being defined.
    Recursive(Member),
}

/// A function of the library, which takes all its arguments at once.
#[derive(Clone, Copy)]
enum Primitive<'a> {
    /// With the mention of it.
    External(&'a External, &'a Ident),
    Format(&'a Format),
}

impl Primitive<'_> {
    fn arity(self) -> usize {
        match self {
            Primitive::Format(format) => format.conversions().count(),
            Primitive::External(external, _) => {
                let results = std::iter::successors(Some(&external.ty), |ty| match &ty.kind {
                    TypeKind::Function(_, result) => Some(result),
                    _ => None,
                });
                results.count() - 1
            }
        }
    }
}

pub(super) fn translate<'a>(
    library: &'a Program,
    program: &'a Program,
    source: &'a str,
    constructors: &'a Constructors<'a>,
    typing: &'a Typing,
    purpose: Purpose,
) -> Result<Core, Refusal> {
    let (mut runtime, names) = runtime::with_constructors(constructors)?;
    let orders = runtime.variable("order_of");
    let lines = [0].into_iter().chain(source.match_indices('\n').map(|(newline, _)| newline + 1)).collect();
    let (observes_traps, scope) = (program.observes_traps || purpose == Purpose::Diagnose, Scope::default());
    let mut translation =
        Translation { runtime, lines, typing, constructors, names, orders, observes_traps, purpose, scope };
    let (mut block, mut last) = (Block::default(), Code::Value(unit()));
    translation.define_orders(&mut block);
    for item in library.items.iter().chain(&program.items) {
        block.run(std::mem::replace(&mut last, Code::Value(unit())));
        match item {
            Item::Let(definition) => translation.define(definition, &mut block)?,
            Item::Expr(expr) => last = translation.code(expr, &mut block)?,
            Item::External(external) => bind_external(&mut translation.scope, external, Variable::External(external)),
            Item::Types(_) | Item::Exception(_) => {}
        }
    }
    let main = block.finish(last).into_computation();
    let main =
        if observes_traps && purpose == Purpose::Run { call("try", [main, Expr::var("uncaught")]) } else { main };
    translation.runtime.link(&main, crate::lang::notation::ml, &[])
}

fn integer(number: usize) -> Expr {
    Kind::Int(number as i64).into()
}

fn literal(literal: &Literal) -> Expr {
    Expr::from(match literal {
        Literal::Int(number) => Kind::Int(*number),
        Literal::Str(text) => Kind::Str(text.clone()),
        Literal::Char(c) => Kind::Str(c.to_string()),
        Literal::Bool(truth) => Kind::Bool(*truth),
    })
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
        Ok(match (deep(|| self.code_below(expr, block))?, &expr.kind) {
            (Code::Computation(computation), ast::Kind::Apply(..) | ast::Kind::Assert(_)) => {
                Code::Computation(self.located(expr.span, computation))
            }
            (code, _) => code,
        })
    }
}

impl<'a> Translation<'a> {
    fn located(&self, span: Span, computation: Expr) -> Expr {
        if self.purpose == Purpose::Diagnose { located(span, computation) } else { computation }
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

    fn code_below(&mut self, expr: &'a ast::Expr, block: &mut Block) -> Parsed<Code> {
        use Code::{Computation, Value};
        Ok(match &expr.kind {
            ast::Kind::Literal(value) => Value(literal(value)),
            ast::Kind::Var(_) | ast::Kind::Format(_) => self.application(expr, &[], block)?,
            ast::Kind::Apply(function, arguments) => self.application(function, arguments, block)?,
            ast::Kind::Construct(name, argument) => {
                let number = self.chosen(name, |_| true)?;
                let fields = self.values(self.constructors.arguments(number, name, argument.as_deref())?, block)?;
                Value(self.construct(number, fields))
            }
            ast::Kind::Tuple(parts) => Value(tuple(self.values(parts, block)?)),
            ast::Kind::List(items) => Value(Kind::List(self.values(items, block)?).into()),
            ast::Kind::Cons(head, tail) => {
                Value(Kind::Cons(self.value(head, block)?.into(), self.value(tail, block)?.into()).into())
            }
            ast::Kind::Record(base, given) => Value(self.record(base.as_deref(), given, block)?),
            ast::Kind::Field(record, label) => {
                let (number, record) = (self.chosen(label, |_| true)?, self.value(record, block)?);
                self.read_field(record, number, self.constructors.position(number, label)?)
            }
            ast::Kind::SetField(record, label, value) => {
                let (number, record) = (self.chosen(label, |_| true)?, self.value(record, block)?);
                let cell = self.project(record, number, self.constructors.mutable_position(number, label)?);
                Computation(call("assign", [cell, self.value(value, block)?]))
            }
            ast::Kind::Function(arms) => Value(self.function(expr.span, arms)?),
            ast::Kind::Let(definition, body) => {
                let depth = self.scope.depth();
                self.define(definition, block)?;
                self.code(body, block).inspect(|_| self.scope.leave(depth))?
            }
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
                let (first, last, depth) = (self.value(first, block)?, self.value(last, block)?, self.scope.depth());
                let counter = self.bind_variables(counter).pop().map_or_else(wild, Expr::var);
                let body = lambda(counter, self.computation(body)?);
                self.scope.leave(depth);
                Computation(call(if *is_upward { "for_up" } else { "for_down" }, [first, last, body]))
            }
            ast::Kind::Assert(claim) => {
                Computation(call("assert", [self.forced(claim, block)?, self.place(expr.span)]))
            }
            ast::Kind::Annotated(inner, _) => self.code(inner, block)?,
        })
    }

    /// As in OCaml, every argument is evaluated before the function gets the first.
    fn application(&mut self, function: &'a ast::Expr, arguments: &'a [ast::Expr], block: &mut Block) -> Parsed<Code> {
        let primitive = match &function.kind {
            ast::Kind::Format(format) => Primitive::Format(format),
            ast::Kind::Var(name) => match find(&self.scope, name)? {
                Variable::External(external) => Primitive::External(external, name),
                Variable::Value(core) => return self.call(Code::Value(Expr::var(core)), arguments, block),
                Variable::Suspended(member) => {
                    let function = member.rerun(block, &mut self.runtime);
                    return self.call(function, arguments, block);
                }
                Variable::Recursive(member) => {
                    let function = Code::Value(member.read(name, block, &mut self.runtime));
                    return self.call(function, arguments, block);
                }
            },
            _ => return self.code(function, block).and_then(|function| self.call(function, arguments, block)),
        };
        if let [left, right] = arguments
            && let Some(operator) = self.operator(primitive, Some(right))
        {
            let (left, right) = (self.code(left, block)?, as_operand(self.closed(right)?));
            let left = if right.is_ok() { as_operand(left) } else { Err(left) };
            let [left, right] =
                [left, right].map(|side| side.unwrap_or_else(|code| block.value(code, &mut self.runtime)));
            return Ok(strict(Kind::Binary(operator, left.into(), right.into()).into()));
        }
        let mut values = self.values(arguments, block)?;
        let further = values.split_off(primitive.arity().min(values.len()));
        let result = self.primitive(primitive, values);
        Ok(self.apply_all(result, further, block))
    }

    fn call(&mut self, function: Code, arguments: &'a [ast::Expr], block: &mut Block) -> Parsed<Code> {
        if arguments.is_empty() {
            return Ok(function);
        }
        let function = Code::Value(block.value(function, &mut self.runtime));
        self.values(arguments, block).map(|arguments| self.apply_all(function, arguments, block))
    }

    fn apply_all(&mut self, function: Code, arguments: Vec<Expr>, block: &mut Block) -> Code {
        arguments.into_iter().fold(function, |function, argument| {
            Code::Computation(apply(block.value(function, &mut self.runtime), [argument]))
        })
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

    /// The constructor or record that `name` means. Without types it is the latest that `fits`.
    fn chosen(&self, name: &Ident, fits: impl Fn(usize) -> bool) -> Parsed<usize> {
        self.typing
            .choices
            .get(&name.span.start)
            .map_or_else(|| self.constructors.find(name, fits), |&number| Ok(number))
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
