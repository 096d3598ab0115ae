//! Mentions of variables, and calls. The functions of the library take all their arguments at once.

use itertools::Itertools;

use super::{Place, Translation, as_operand, ident, integer, is_own, literal};
use crate::base::{Fault, Parsed, Span};
use crate::engine::Note;
use crate::lang::by_value::{Block, ByValue, Code, apply, call, case, lambda, strict, unit};
use crate::lang::ml::ast::{self, Literal, Name};
use crate::lang::ml::format::{Format, Piece, Target};
use crate::lang::ml::typing::Comparison;
use crate::syntax::{Expr, Kind};
use crate::term::Operator;

/// The externals that the source view tells of. The others only compute a value.
const EFFECTS: [&str; 8] = ["raise", "failwith", "invalid_arg", "callcc", "throw_value", "incr", "decr", "force"];

#[derive(Clone, Copy)]
enum Primitive<'a> {
    /// With its name in the core, and how it compares if that is not as the core does.
    Named(&'a str, Option<Comparison>),
    Format(&'a Format),
}

fn core_operator(core: &str) -> Option<Operator> {
    Operator::ALL.into_iter().chain(Operator::primitives()).find(|operator| operator.symbol() == core)
}

impl<'a> Translation<'a> {
    /// The name of a function whose calls the source view tells of.
    pub(super) fn callee(&self, function: &ast::Expr) -> Option<String> {
        let ast::Kind::Var(name) = &function.kind else { return None };
        let is_told = self.tables.external(name).is_none_or(|core| EFFECTS.contains(&core));
        (is_told && is_own(name.span)).then(|| name.whole())
    }

    /// As in OCaml, every argument is evaluated before the function gets the first.
    pub(super) fn application(
        &mut self,
        span: Span,
        function: &'a ast::Expr,
        arguments: &'a [ast::Expr],
        block: &mut Block,
    ) -> Parsed<Code> {
        let (known, comparison) = match &function.kind {
            ast::Kind::Var(name) => (
                name.targets.first().and_then(|&it| self.library_function(it)),
                self.typing.comparisons.get(&name.site).copied(),
            ),
            _ => (None, None),
        };
        let (primitive, arity) = match (&function.kind, &known) {
            (ast::Kind::Format(format), _) => (Primitive::Format(format), format.parameters().len()),
            (_, Some((core, arity))) => (Primitive::Named(core, comparison), *arity),
            (kind, None) => {
                let called = if let ast::Kind::Var(name) = kind {
                    self.mention(name, block)
                } else {
                    self.code(function, block)?
                };
                if arguments.is_empty() {
                    return Ok(called);
                }
                let called = Code::Value(block.value(called, &mut self.runtime));
                return self
                    .arguments(span, function, arguments, block)
                    .map(|values| self.apply_all(called, values, block));
            }
        };
        if let [left, right] = arguments
            && let Some(operator) = self.operator(primitive, Some(right))
        {
            let (left, right) = match self.callee_of(left).or(self.callee_of(right)) {
                Some(_) if self.runtime.purpose == crate::lang::Purpose::Narrate => {
                    (Code::Value(self.value(left, block)?), Ok(self.value(right, block)?))
                }
                _ => (self.code(left, block)?, as_operand(self.closed(right)?)),
            };
            let left = if right.is_ok() { as_operand(left) } else { Err(left) };
            let [left, right] =
                [left, right].map(|side| side.unwrap_or_else(|code| block.value(code, &mut self.runtime)));
            return Ok(strict(Kind::Binary(operator, left.into(), right.into()).into()));
        }
        let mut values = self.arguments(span, function, arguments, block)?;
        let further = values.split_off(arity.min(values.len()));
        let result = self.primitive(primitive, arity, values);
        Ok(self.apply_all(result, further, block))
    }

    fn callee_of(&self, expr: &ast::Expr) -> Option<String> {
        if let ast::Kind::Apply(function, _) = &expr.kind { self.callee(function) } else { None }
    }

    fn arguments(
        &mut self,
        span: Span,
        function: &ast::Expr,
        arguments: &'a [ast::Expr],
        block: &mut Block,
    ) -> Parsed<Vec<Expr>> {
        let mut values = self.values(arguments, block)?;
        if let (Some("assign"), [target, _]) = (self.tables.primitive(function), arguments) {
            let value = self.tell_of_assignment(span, target.span, values.remove(1), block);
            values.push(value);
        }
        Ok(match self.callee(function).filter(|_| !values.is_empty()) {
            Some(callee) => block.tell(&mut self.runtime, values, || Note::call(span, &callee, true)),
            None => values,
        })
    }

    fn apply_all(&mut self, function: Code, arguments: Vec<Expr>, block: &mut Block) -> Code {
        arguments.into_iter().fold(function, |function, argument| {
            Code::Computation(apply(block.value(function, &mut self.runtime), [argument]))
        })
    }

    /// Its name in the core, and how many arguments that takes.
    pub(super) fn library_function(&self, variable: usize) -> Option<(String, usize)> {
        match &self.places[variable] {
            Some(Place::Library(core, arity)) => Some((core.clone(), *arity)),
            _ => self.tables.variables[variable].external.clone(),
        }
    }

    /// The value of a variable.
    pub(super) fn mention(&mut self, name: &Name, block: &mut Block) -> Code {
        if let Some((core, arity)) = name.targets.first().and_then(|&variable| self.library_function(variable)) {
            return self.primitive(Primitive::Named(&core, None), arity, Vec::new());
        }
        let code = match name.targets.first().and_then(|&variable| self.places[variable].clone()) {
            Some(Place::Value(core)) => return Code::Value(Expr::var(core)),
            Some(Place::Suspended(member)) => return member.rerun(block, &mut self.runtime),
            Some(Place::Recursive { member, is_told: false }) => {
                return Code::Value(member.read(&ident(name), block, &mut self.runtime));
            }
            Some(Place::Recursive { member, .. }) => Code::Value(member.read(&ident(name), block, &mut self.runtime)),
            Some(Place::Awaited { member, cell }) => {
                let (mut early, held) = (
                    Block::default(),
                    block.value(Code::Computation(call("get", [Expr::var(cell)])), &mut self.runtime),
                );
                let (value, it) =
                    (Code::Value(member.read(&ident(name), &mut early, &mut self.runtime)), self.runtime.variable("v"));
                let defined = (call("Some", [Expr::var(&it)]), call("ret", [Expr::var(&it)]));
                Code::Computation(case(
                    held,
                    vec![defined, (Kind::Wild.into(), early.finish(value).into_computation())],
                ))
            }
            Some(Place::Library(..)) | None => {
                let unknown = || {
                    Fault::Unsupported.at(name.span, format!("`{}` has no definition that mfix can read", name.whole()))
                };
                return self.refused(&name.refusal.as_deref().cloned().unwrap_or_else(unknown), true);
            }
        };
        if is_own(name.span) {
            block.tell_after(&mut self.runtime, code, || Note::read(name.span, &name.whole()))
        } else {
            code
        }
    }

    /// The core's operator that does just what the primitive does, given this right operand.
    fn operator(&self, primitive: Primitive<'_>, right: Option<&ast::Expr>) -> Option<Operator> {
        let Primitive::Named(core, None) = primitive else { return None };
        let is_nonzero = right.is_some_and(|right| matches!(right.kind, ast::Kind::Literal(Literal::Int(1..))));
        let may_raise = |operator: Operator| {
            matches!(operator, Operator::Divide63 | Operator::Remainder) && !is_nonzero && self.observes_traps
        };
        core_operator(core).filter(|&operator| !may_raise(operator))
    }

    /// A primitive applied to no more values than it takes.
    fn primitive(&mut self, primitive: Primitive<'_>, arity: usize, mut values: Vec<Expr>) -> Code {
        let missing = (values.len()..arity).map(|_| self.runtime.variable("a")).collect_vec();
        values.extend(missing.iter().map(Expr::var));
        let body = match primitive {
            Primitive::Format(format) => formatted(format, values),
            Primitive::Named(core, _) if values.is_empty() => Code::Computation(Expr::var(core)),
            Primitive::Named(core, comparison) => self.saturated(core, comparison, values),
        };
        missing.into_iter().rfold(body, |body, name| Code::Value(lambda(Expr::var(name), body.into_computation())))
    }

    fn saturated(&mut self, core: &str, comparison: Option<Comparison>, mut values: Vec<Expr>) -> Code {
        if let Some(operator) = self.operator(Primitive::Named(core, comparison), None) {
            let term =
                values.into_iter().reduce(|left, right| Kind::Binary(operator, left.into(), right.into()).into());
            return strict(term.unwrap_or_else(unit));
        }
        let core = match (comparison, core) {
            (Some(Comparison::Record(record)), _) => {
                // Two records are the same if the cells of their first mutable field are.
                let position =
                    self.tables.constructor(record).fields.iter().take_while(|field| !field.is_mutable).count();
                values = values.into_iter().map(|value| self.project(value, record, position)).collect();
                core
            }
            (None, "divide63") => "divide",
            (None, "%") => "modulo",
            (None, _) => core,
            (_, "==") => "generic_equal",
            (_, "!=") => "generic_unequal",
            (_, "<") => "generic_less",
            (_, "<=") => "generic_at_most",
            (_, ">") => "generic_greater",
            (_, ">=") => "generic_at_least",
            (_, "is_same") => "generic_same",
            (_, "is_other") => "generic_other",
            _ => "generic_order",
        };
        Code::Computation(call(core, values))
    }
}

fn formatted(format: &Format, values: Vec<Expr>) -> Code {
    let (mut values, string) = (values.into_iter(), |text: String| literal(&Literal::Str(text)));
    let channel = if format.target == Target::Channel { values.next() } else { Some(integer(2)) };
    let texts = format.pieces.iter().filter_map(|piece| {
        let (flags, letter) = match piece {
            Piece::Text(text) => return Some(string(text.clone())),
            Piece::Argument(flags, letter) => (flags, *letter),
        };
        let (value, directive) = (values.next()?, string(format!("{flags}{letter}")));
        let text = match letter {
            'd' | 'i' if flags.is_empty() => return Some(call("decimal", [value])),
            'u' | 'x' | 'X' | 'o' => return Some(call("unsigned_text", [directive, value])),
            'd' | 'i' | 'f' | 'e' | 'E' | 'g' | 'G' => return Some(call("formatted", [directive, value])),
            'b' | 'B' => call("truth_text", [value]),
            'F' => call("float_text", [value]),
            'S' => call("in_quotes", [string("\"".to_owned()), value]),
            'C' => call("in_quotes", [string("'".to_owned()), value]),
            _ => value,
        };
        Some(match flags.trim_start_matches('-').parse() {
            Ok(width) if !matches!(letter, 'c' | 'C') => {
                call(if flags.starts_with('-') { "pad_after" } else { "pad_before" }, [integer(width), text])
            }
            _ => text,
        })
    });
    let text = call("joined", [Kind::List(texts.collect()).into()]);
    match format.target {
        Target::String => strict(text),
        Target::Output => Code::Computation(call("print", [text])),
        Target::Error | Target::Channel => Code::Computation(call("output_string", channel.into_iter().chain([text]))),
    }
}
