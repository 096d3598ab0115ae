//! Calls of the library, whose functions take all their arguments at once.

use itertools::Itertools;

use super::{Primitive, Translation, integer, literal};
use crate::base::Ident;
use crate::lang::by_value::{Block, Code, apply, call, lambda, strict, unit};
use crate::lang::ml::ast::{self, External, Literal};
use crate::lang::ml::format::{Conversion, Format, Padding, Piece};
use crate::lang::ml::typing::Order;
use crate::syntax::{Expr, Kind};
use crate::term::Operator;

fn core_operator(external: &External) -> Option<Operator> {
    Operator::ALL.into_iter().find(|operator| operator.symbol() == external.core)
}

impl<'a> Translation<'a> {
    /// The core's operator that does just what the primitive does, given this right operand.
    pub(super) fn operator(&self, primitive: Primitive<'a>, right: Option<&ast::Expr>) -> Option<Operator> {
        let Primitive::External(external, name) = primitive else { return None };
        let is_nonzero = right.is_some_and(|right| matches!(right.kind, ast::Kind::Literal(Literal::Int(1..))));
        core_operator(external).filter(|operator| match operator {
            Operator::Divide | Operator::Remainder => is_nonzero || !self.observes_traps,
            _ => !self.typing.comparisons.orders.contains_key(&name.span.start),
        })
    }

    /// A primitive applied to no more values than it takes.
    pub(super) fn primitive(&mut self, primitive: Primitive<'a>, mut values: Vec<Expr>) -> Code {
        let missing = (values.len()..primitive.arity()).map(|_| self.runtime.variable("a")).collect_vec();
        values.extend(missing.iter().map(Expr::var));
        let body = match primitive {
            Primitive::Format(format) => formatted(format, values),
            Primitive::External(external, _) if values.is_empty() => Code::Value(Expr::var(&external.core)),
            Primitive::External(external, name) => self.external(external, name, values),
        };
        missing.into_iter().rfold(body, |body, name| Code::Value(lambda(Expr::var(name), body.into_computation())))
    }

    fn external(&mut self, external: &'a External, name: &'a Ident, mut values: Vec<Expr>) -> Code {
        let comparisons = &self.typing.comparisons;
        let order = comparisons.orders.get(&name.span.start);
        if let Some(&record) = comparisons.records.get(&name.span.start) {
            // Two records are the same if the cells of their first mutable field are.
            let position = self.constructors.all[record].fields.iter().take_while(|field| !field.is_mutable).count();
            values = values.into_iter().map(|value| self.project(value, record, position)).collect();
        } else if external.core.ends_with("_by") {
            values.insert(0, self.order(order.unwrap_or(&Order::Plain), &[]));
        }
        let Some(operator) = core_operator(external) else { return Code::Computation(call(&external.core, values)) };
        let mut block = Block::default();
        if let Some(order) = order {
            let sign = Code::Computation(apply(self.order(order, &[]), values));
            values = vec![block.value(sign, &mut self.runtime), integer(0)];
        } else if self.operator(Primitive::External(external, name), None).is_none() {
            return Code::Computation(call(if operator == Operator::Divide { "divide" } else { "modulo" }, values));
        }
        let term = values.into_iter().reduce(|left, right| Kind::Binary(operator, left.into(), right.into()).into());
        block.finish(strict(term.unwrap_or_else(unit)))
    }
}

fn formatted(format: &Format, values: Vec<Expr>) -> Code {
    let mut values = values.into_iter();
    let texts = format.pieces.iter().filter_map(|piece| match *piece {
        Piece::Text(ref text) => Some(literal(&Literal::Str(text.clone()))),
        Piece::Argument { conversion, width, padding } => {
            let text = match conversion {
                Conversion::Int => call("decimal", [values.next()?]),
                Conversion::Bool => call("truth_text", [values.next()?]),
                Conversion::Str | Conversion::Char => values.next()?,
            };
            let pad = match padding {
                Padding::Before => "pad_before",
                Padding::After => "pad_after",
                Padding::Zeros => "pad_zeros",
            };
            Some(if width == 0 { text } else { call(pad, [integer(width.into()), text]) })
        }
    });
    let text = call("joined", [Kind::List(texts.collect()).into()]);
    if format.prints { Code::Computation(call("print", [text])) } else { strict(text) }
}
