//! Constructors and records. A mutable field holds a cell, and a `ref` is its cell alone.

use itertools::Itertools;

use super::{Translation, integer};
use crate::base::{Ident, Parsed};
use crate::lang::by_value::{Block, ByValue, Code, apply, call, case, lambda, tuple, wild};
use crate::lang::ml::ast;
use crate::lang::ml::scope::Constructors;
use crate::lang::ml::typing::Order;
use crate::syntax::{Expr, Kind};

impl<'a> Translation<'a> {
    /// A value or a pattern.
    pub(super) fn construct(&self, number: usize, fields: Vec<Expr>) -> Expr {
        let head = Kind::Con(self.names[number].clone()).into();
        match number {
            Constructors::REF => tuple(fields),
            _ if fields.is_empty() => head,
            _ => apply(head, fields),
        }
    }

    /// A field, or if it is mutable its cell.
    pub(super) fn project(&mut self, record: Expr, number: usize, position: usize) -> Expr {
        let (name, count) = (self.runtime.variable("v"), self.constructors.all[number].fields.len());
        let fields = (0..count).map(|index| if index == position { Expr::var(&name) } else { wild() }).collect();
        case(record, vec![(self.construct(number, fields), Expr::var(name))])
    }

    pub(super) fn read_field(&mut self, record: Expr, number: usize, position: usize) -> Code {
        let fields = &self.constructors.all[number].fields;
        let name = self.runtime.variable("v");
        let parts = (0..fields.len()).map(|index| if index == position { Expr::var(&name) } else { wild() }).collect();
        let read = call(if fields[position].is_mutable { "get" } else { "ret" }, [Expr::var(&name)]);
        Code::Computation(case(record, vec![(self.construct(number, parts), read)]))
    }

    pub(super) fn record(
        &mut self,
        base: Option<&'a ast::Expr>,
        given: &'a [(Ident, ast::Expr)],
        block: &mut Block,
    ) -> Parsed<Expr> {
        let table = self.constructors;
        let number = self.chosen(&given[0].0, |record| table.arrange(record, given, base.is_none()).is_ok())?;
        table.arrange(number, given, base.is_none())?;
        let base = base.map(|base| self.code(base, block).map(|code| self.named(code, block))).transpose()?;
        let mut values: Vec<Option<Expr>> = table.all[number].fields.iter().map(|_| None).collect();
        for (label, value) in given {
            values[table.position(number, label)?] = Some(self.value(value, block)?);
        }
        let mut fields = Vec::new();
        for (position, (value, field)) in values.into_iter().zip(&table.all[number].fields).enumerate() {
            let mut value = value.unwrap_or_else(|| {
                let kept = self.read_field(base.as_ref().map_or_else(wild, Expr::var), number, position);
                block.value(kept, &mut self.runtime)
            });
            if field.is_mutable {
                value = block.value(Code::Computation(call("new", [value])), &mut self.runtime);
            }
            fields.push(value);
        }
        Ok(self.construct(number, fields))
    }

    /// A function of two values that gives a computation of -1, 0 or 1. `parameters` name the orders of a family's.
    pub(super) fn order(&mut self, order: &Order, parameters: &[String]) -> Expr {
        crate::base::deep(|| match order {
            Order::Plain => Expr::var("order_plain"),
            Order::Opaque => Expr::var("order_opaque"),
            Order::Parameter(index) => Expr::var(&parameters[*index]),
            Order::List(item) => call("order_list", [self.order(item, parameters)]),
            Order::Family(family, arguments) => {
                let arguments = arguments.iter().map(|argument| self.order(argument, parameters)).collect_vec();
                apply(Expr::var(&self.orders), [integer(*family)].into_iter().chain(arguments))
            }
            Order::Tuple(parts) => {
                let orders = parts.iter().map(|part| self.order(part, parameters)).collect();
                let ([left, right], body) = self.lexicographic(orders);
                lambda(tuple(left), lambda(tuple(right), body))
            }
        })
    }

    /// Variables for the parts of two values, and the computation that compares those from the left.
    fn lexicographic(&mut self, orders: Vec<Expr>) -> ([Vec<Expr>; 2], Expr) {
        let names = ["l", "r"].map(|stem| orders.iter().map(|_| self.runtime.variable(stem)).collect_vec());
        let parts = orders.into_iter().enumerate().rev();
        let body = parts
            .map(|(index, order)| apply(order, names.each_ref().map(|side| Expr::var(&side[index]))))
            .reduce(|rest, first| call("order_then", [first, rest]));
        (names.map(|side| side.into_iter().map(Expr::var).collect()), body.unwrap_or_else(|| call("ret", [integer(0)])))
    }

    /// Binds one recursive function from the number of a declared type to its order, if any comparison needs it.
    pub(super) fn define_orders(&mut self, block: &mut Block) {
        let (table, mut families) = (self.constructors, Vec::new());
        for (&first, family) in &self.typing.comparisons.families {
            let parameters = (0..family.arity).map(|_| self.runtime.variable("order")).collect_vec();
            let mut arms = Vec::new();
            for (number, fields) in &family.constructors {
                let orders = fields.iter().zip(&table.all[*number].fields).map(|(order, field)| {
                    let order = self.order(order, &parameters);
                    if field.is_mutable { call("order_cell", [order]) } else { order }
                });
                let orders = orders.collect();
                let (sides, body) = self.lexicographic(orders);
                arms.push((tuple(sides.map(|fields| self.construct(*number, fields))), body));
            }
            let sides = ["l", "r"].map(|stem| self.runtime.variable(stem));
            let both = || sides.each_ref().map(Expr::var);
            arms.push((wild(), call("order_plain", both())));
            let function = parameters
                .iter()
                .chain(&sides)
                .rfold(case(tuple(both()), arms), |body, name| lambda(Expr::var(name), body));
            families.push((integer(first), function));
        }
        if !families.is_empty() {
            let number = self.runtime.variable("n");
            let function = lambda(Expr::var(&number), case(Expr::var(&number), families));
            block.bind(
                Expr::var(&self.orders),
                Code::Value(Kind::Fix(Expr::var(&self.orders).into(), function.into()).into()),
            );
        }
    }
}
