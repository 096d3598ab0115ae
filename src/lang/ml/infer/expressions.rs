//! The types of expressions.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::Inference;
use super::declared::Variables;
use super::display::TypeNames;
use super::sites::{Need, Site};
use crate::base::{Fault, Parsed, Span, deep};
use crate::lang::ml::ast::{Arm, Expr, Kind, Literal, Name, TypeKind};
use crate::lang::ml::format::Target;
use crate::lang::ml::polymorphism::Polymorphism;
use crate::types::{Form, Ty, TypeConstructor};

impl<'a> Inference<'a> {
    pub(super) fn infer(&mut self, expr: &'a Expr) -> Parsed<Ty> {
        let ty = self.types.fresh();
        self.check(expr, ty).map(|()| ty)
    }

    pub(super) fn check(&mut self, expr: &'a Expr, expected: Ty) -> Parsed<()> {
        let found = deep(|| self.check_below(expr, expected))?;
        self.require(expr.span, expected, found)
    }

    fn check_all(&mut self, parts: impl IntoIterator<Item = (&'a Expr, Ty)>) -> Parsed<()> {
        parts.into_iter().try_for_each(|(part, ty)| self.check(part, ty))
    }

    /// The type of `expr`. What is `expected` is passed inwards where it can be, so that an error is found near its cause.
    fn check_below(&mut self, expr: &'a Expr, expected: Ty) -> Parsed<Ty> {
        let span = expr.span;
        match &expr.kind {
            Kind::Literal(literal) => return Ok(self.literal(literal)),
            Kind::Var(name) => return Ok(self.mention(name, &[])),
            Kind::Construct(name, argument) if name.is_unsupported() => {
                argument.iter().try_for_each(|it| self.infer(it).map(drop))?
            }
            Kind::Construct(name, argument) => {
                let (number, fields) = self.choose(span, name, expected, |_| true)?;
                self.check_all(self.tables.arguments(number, name, argument.as_deref())?.into_iter().zip(fields))?;
            }
            Kind::Tuple(parts) => {
                let types = self.parts(span, expected, TypeConstructor::TUPLE, parts.len())?;
                self.check_all(parts.iter().zip(types))?;
            }
            Kind::List(items) => {
                let ty = self.item_of(span, expected, "list")?;
                self.check_all(items.iter().map(|item| (item, ty)))?;
            }
            Kind::Array(items, site) => {
                let ty = self.item_of(span, expected, "array")?;
                self.arrays.push((*site, ty));
                self.check_all(items.iter().map(|item| (item, ty)))?;
            }
            Kind::Lazy(inner) => self.item_of(span, expected, "lazy_t").and_then(|ty| self.check(inner, ty))?,
            Kind::Cons(head, tail) => {
                let item = self.item_of(span, expected, "list")?;
                self.check_all([(&**head, item), (tail, expected)])?;
            }
            Kind::Record(base, given) => self.record(span, base.as_deref(), given, expected)?,
            Kind::Field(record, label) => {
                let ty = self.infer(record)?;
                let (number, fields) = self.choose(record.span, label, ty, |_| true)?;
                return Ok(fields[self.tables.position(number, label)?]);
            }
            Kind::SetField(record, label, value) => {
                let ty = self.infer(record)?;
                let (number, fields) = self.choose(record.span, label, ty, |_| true)?;
                let position = self.tables.mutable_position(number, label)?;
                return self.field(value, fields[position], (number, position), ty).map(|()| Ty::UNIT);
            }
            Kind::Apply(function, arguments) => return self.application(function, arguments),
            Kind::Function(arms) => {
                let parts = self.parts(span, expected, TypeConstructor::FUNCTION, 2)?;
                self.patterns(arms, parts[0]).and_then(|()| self.bodies(arms, parts[1]))?;
            }
            Kind::Let(item, body) => self.item(item).and_then(|_| self.check(body, expected))?,
            Kind::If(condition, yes, Some(no)) => {
                self.check_all([(&**condition, Ty::BOOL), (yes, expected), (no, expected)])?
            }
            Kind::If(condition, yes, None) => {
                return self.check_all([(&**condition, Ty::BOOL), (yes, Ty::UNIT)]).map(|()| Ty::UNIT);
            }
            Kind::And(left, right) | Kind::Or(left, right) => {
                return self.check_all([(&**left, Ty::BOOL), (right, Ty::BOOL)]).map(|()| Ty::BOOL);
            }
            Kind::Match(subject, values, exceptions) => {
                if values.is_empty() { self.check(subject, expected) } else { self.matched(subject, values) }?;
                let exn = self.built_in("exn");
                self.patterns(exceptions, exn)?;
                self.bodies(values, expected).and_then(|()| self.bodies(exceptions, expected))?;
            }
            // OCaml only warns if a statement is not of type `unit`.
            Kind::Sequence(first, rest) => self.infer(first).and_then(|_| self.check(rest, expected))?,
            Kind::While(condition, body) => {
                return self.check(condition, Ty::BOOL).and_then(|()| self.infer(body)).map(|_| Ty::UNIT);
            }
            Kind::For { counter, first, last, body, .. } => {
                self.check_all([(&**first, Ty::INT), (last, Ty::INT)])?;
                return self.pattern(counter, Ty::INT).and_then(|()| self.infer(body)).map(|_| Ty::UNIT);
            }
            Kind::Assert(claim) if matches!(claim.kind, Kind::Literal(Literal::Bool(false))) => {}
            Kind::Assert(claim) => return self.check(claim, Ty::BOOL).map(|()| Ty::UNIT),
            Kind::Annotated(inner, ty) => {
                let ty = self.annotation(ty)?;
                return self.check(inner, ty).map(|()| ty);
            }
            Kind::WithType(name, body) => {
                let (ty, variable) = (self.infer(body)?, self.types.fresh());
                return Ok(self.replaced(ty, self.declared.tycon(name.id()), variable, &mut FxHashMap::default()));
            }
            Kind::Format(format) => {
                let result = if format.target == Target::String { Ty::STRING } else { Ty::UNIT };
                return Ok(format.parameters().into_iter().rfold(result, |result, name| {
                    let parameter = self.built_in(name);
                    self.types.function(parameter, result)
                }));
            }
            Kind::Pack(module, _) => self.module(module)?,
            Kind::Refused { .. } => {}
        }
        Ok(expected)
    }

    /// `ty` with `variable` for the `local` type.
    fn replaced(&mut self, ty: Ty, local: TypeConstructor, variable: Ty, done: &mut FxHashMap<Ty, Ty>) -> Ty {
        let ty = self.types.find(ty);
        let result = match (done.get(&ty), self.types.form(ty)) {
            (Some(&result), _) => result,
            (_, Form::Applied(tycon, _)) if tycon == local => variable,
            (_, Form::Applied(tycon, parts)) => {
                let mut parts = parts.to_vec();
                parts.iter_mut().for_each(|part| *part = deep(|| self.replaced(*part, local, variable, done)));
                self.types.apply(tycon, &parts)
            }
            _ => ty,
        };
        *done.entry(ty).or_insert(result)
    }

    fn patterns(&mut self, arms: &'a [Arm], subject: Ty) -> Parsed<()> {
        arms.iter().try_for_each(|arm| self.pattern(&arm.pattern, subject))
    }

    fn bodies(&mut self, arms: &'a [Arm], result: Ty) -> Parsed<()> {
        self.check_all(
            arms.iter().flat_map(|arm| arm.guard.iter().map(|guard| (guard, Ty::BOOL)).chain([(&arm.body, result)])),
        )
    }

    /// Under OCaml's rule a `match` generalises as a `let` does.
    fn matched(&mut self, subject: &'a Expr, arms: &'a [Arm]) -> Parsed<()> {
        let ty =
            self.deeper(|inference| inference.infer(subject).and_then(|ty| inference.patterns(arms, ty).map(|()| ty)))?;
        if self.polymorphism != Polymorphism::ValueRestriction {
            self.keep_monomorphic(ty);
        } else if !self.is_value(subject) {
            self.restrict(ty);
        }
        self.generalise_variables(&arms.iter().flat_map(|arm| arm.pattern.variables()).map(Name::id).collect_vec());
        Ok(())
    }

    fn record(&mut self, span: Span, base: Option<&'a Expr>, given: &'a [(Name, Expr)], expected: Ty) -> Parsed<()> {
        let old = base.map(|base| self.infer(base)).transpose()?;
        let (number, kept) = self.choose_record(span, given, base.is_none(), old.unwrap_or(expected))?;
        if self.declared.fields(&self.types, number).all(|(ty, _)| self.is_float(ty)) {
            self.typing.unboxing.insert(given[0].0.site);
        }
        // The fields that are given anew may change the parameters of the type.
        let (fields, result) = self.instantiate_constructor(number);
        self.require(span, expected, result)?;
        let arranged = self.tables.arrange(number, given, base.is_none())?;
        arranged.into_iter().enumerate().try_for_each(|(position, value)| match value {
            Some(value) => self.field(value, fields[position], (number, position), result),
            None => self.require(span, fields[position], kept[position]),
        })
    }

    /// Checks the value for a field, at a position of a record of the type `whole`. It may have to be polymorphic.
    fn field(&mut self, value: &'a Expr, ty: Ty, (record, position): (usize, usize), whole: Ty) -> Parsed<()> {
        let written = &self.tables.constructor(record).fields[position].ty;
        let (TypeKind::Poly(..), Form::Applied(_, arguments)) = (&written.kind, self.types.form(whole)) else {
            return self.check(value, ty);
        };
        let mut variables = Variables::parameters(self.tables, self.tables.constructors[record].owner, arguments);
        let ty = self.deeper(|inference| {
            let ty = inference.declared.written(&mut inference.types, written, &mut variables)?;
            inference.check(value, ty).map(|()| ty)
        })?;
        if !self.is_value(value) {
            self.restrict(ty);
        }
        self.require_general(value.span, variables.quantified)
    }

    /// A name that is refused may have any type.
    fn mention(&mut self, name: &'a Name, arguments: &[Expr]) -> Ty {
        let Some(scheme) = name.targets.first().and_then(|&variable| self.schemes[variable]) else {
            return self.types.fresh();
        };
        let (instance, need) = (self.types.instantiate(scheme), self.tables.external(name).and_then(Need::of));
        if self.types.is_polymorphic(scheme) && !need.is_some_and(|need| need.is_trivial(arguments)) {
            self.sites.push(Site { name: Some(name), scheme, instance, need });
        }
        instance
    }

    fn application(&mut self, function: &'a Expr, arguments: &'a [Expr]) -> Parsed<Ty> {
        let whole = match &function.kind {
            Kind::Var(name) => self.mention(name, arguments),
            _ => self.infer(function)?,
        };
        arguments.iter().enumerate().try_fold(whole, |ty, (index, argument)| {
            let parts = self.parts(function.span, ty, TypeConstructor::FUNCTION, 2).map_err(|error| {
                if self.types.is_too_large() {
                    return error;
                }
                let fault = if index == 0 { "is not a function" } else { "is given too many arguments" };
                let message = format!("this {fault}: its type is `{}`", TypeNames::new(&self.types).show(whole));
                Fault::Type.at(function.span, message).help("is a `;` or a `;;` missing?".to_owned())
            })?;
            self.check(argument, parts[0]).map(|()| parts[1])
        })
    }
}
