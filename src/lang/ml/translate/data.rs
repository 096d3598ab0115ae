//! Constructors and records. A mutable field holds a cell, and a `ref` is its cell alone.
//!
//! An exception that is declared inside an expression has one more field, which tells its generations apart.

use super::{Translation, integer};
use crate::base::Parsed;
use crate::lang::by_value::{Block, ByValue, Code, apply, call, case, tuple, wild};
use crate::lang::ml::ast::{self, Name};
use crate::lang::ml::tables::Tables;
use crate::syntax::{Expr, Kind};

impl<'a> Translation<'a> {
    /// A value or a pattern.
    pub(super) fn construct(&self, number: usize, fields: Vec<Expr>) -> Expr {
        let number = self.tables.actual(number);
        let head = Kind::Con(self.names[number].clone()).into();
        match number {
            Tables::REF => tuple(fields),
            _ if fields.is_empty() => head,
            _ => apply(head, fields),
        }
    }

    /// A field, or if it is mutable its cell.
    pub(super) fn project(&mut self, record: Expr, number: usize, position: usize) -> Expr {
        let (name, count) = (self.runtime.variable("v"), self.tables.constructor(number).fields.len());
        let fields = (0..count).map(|index| if index == position { Expr::var(&name) } else { wild() }).collect();
        case(record, vec![(self.construct(number, fields), Expr::var(name))])
    }

    pub(super) fn read_field(&mut self, record: Expr, number: usize, position: usize) -> Code {
        let fields = &self.tables.constructor(number).fields;
        let name = self.runtime.variable("v");
        let parts = (0..fields.len()).map(|index| if index == position { Expr::var(&name) } else { wild() }).collect();
        let read = call(if fields[position].is_mutable { "get" } else { "ret" }, [Expr::var(&name)]);
        Code::Computation(case(record, vec![(self.construct(number, parts), read)]))
    }

    pub(super) fn record(
        &mut self,
        base: Option<&'a ast::Expr>,
        given: &'a [(Name, ast::Expr)],
        block: &mut Block,
    ) -> Parsed<Expr> {
        let table = self.tables;
        let number = self.chosen(&given[0].0, |record| table.arrange(record, given, base.is_none()).is_ok())?;
        table.arrange(number, given, base.is_none())?;
        let base = base.map(|base| self.code(base, block).map(|code| self.named(code, block))).transpose()?;
        let mut values: Vec<Option<Expr>> = table.constructor(number).fields.iter().map(|_| None).collect();
        for (label, value) in given {
            values[table.position(number, label)?] = Some(self.value(value, block)?);
        }
        let mut fields = Vec::new();
        for (position, (value, field)) in values.into_iter().zip(&table.constructor(number).fields).enumerate() {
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

    /// The core variable that holds the present generation of an exception, if it has several.
    pub(super) fn generation(&self, number: usize) -> Option<String> {
        self.tables.constructors[self.tables.actual(number)].identity.map(|variable| self.core_name(variable))
    }

    pub(super) fn constructed(
        &mut self,
        name: &Name,
        argument: Option<&'a ast::Expr>,
        block: &mut Block,
    ) -> Parsed<Code> {
        if let Some(reason) = name.refusal.as_deref().filter(|_| name.is_unsupported()) {
            return self.values(argument, block).map(|_| self.refused(reason, true));
        }
        let number = self.chosen(name, |_| true)?;
        let mut fields = self.values(self.tables.arguments(number, name, argument)?, block)?;
        fields.extend(self.generation(number).map(Expr::var));
        Ok(Code::Value(self.construct(number, fields)))
    }

    pub(super) fn list(&mut self, items: Vec<Expr>, is_constant: bool, block: &mut Block) -> Code {
        if !self.stamps {
            return Code::Value(Kind::List(items).into());
        }
        items.into_iter().rfold(Code::Value(Kind::List(Vec::new()).into()), |rest, item| {
            let rest = Expr::var(self.named(rest, block));
            self.stamped(Kind::Cons(item.into(), rest.into()).into(), is_constant)
        })
    }

    /// A new block, with an identity if the program needs that. As in OCaml, a constant has the same each time.
    pub(super) fn stamped(&mut self, value: Expr, is_constant: bool) -> Code {
        let has_parts = !matches!(&value.kind, Kind::Con(_) | Kind::Var(_))
            && !matches!(&value.kind, Kind::Tuple(parts) if parts.is_empty());
        if !self.stamps || !has_parts || matches!(&value.kind, Kind::App(head, _) if matches!(head.kind, Kind::Var(_)))
        {
            return Code::Value(value);
        }
        self.constants += 1;
        if is_constant {
            Code::Value(call("stamp", [integer(self.constants), value]))
        } else {
            Code::Computation(call("stamped", [value]))
        }
    }
}
