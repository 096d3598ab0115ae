//! The algorithm of Figure 14: the type of a term under a support, the names whose variables are surely defined.
//!
//! ```text
//! rec F as f : int -> int. fn{F} (n : int) => (unbox f) n
//! ```
//!
//! `f` has type `box{F} (int -> int)`, so `unbox f` needs F. The body of the `rec` lacks it, but `fn{F}` adds it, and
//! passes the need on to its callers in the type `int -{F}-> int`. That is the declared type modulo F.

mod errors;
mod hints;

use self::errors::{RecursiveVariables, mismatch, unannotated};
use self::hints::{Hint, Vagueness};
use super::ast::{Expr, Kind, Pattern, Recursive, Type, TypeConstructor, TypeKind, Unary};
use super::premise::{Need, Premise};
use super::types::{Difference, Printer, Shape, Ty};
use crate::base::{Fault, Ident, Parsed, Span, deep, grouped};
use crate::lang::scope::Scope;
use crate::lang::support::{Name, Names, Support};
use crate::lang::typing::Typing;
use crate::lang::weakening::holds;
use crate::term::Operator;

/// A few `let`s can double a type again and again.
const MAX_TYPE_SIZE: usize = 10_000;

#[derive(Default)]
pub(super) struct Checker<'a> {
    variables: Scope<'a, Ty>,
    names: Scope<'a, Name>,
    abbreviations: Scope<'a, Ty>,
    supply: Names,
    recursive: RecursiveVariables<'a>,
    vagueness: Vagueness,
}

fn plain(tycon: TypeConstructor) -> Ty {
    Ty::new(tycon, [])
}

fn bounded(ty: Ty, span: Span) -> Parsed<Ty> {
    if ty.size() > MAX_TYPE_SIZE {
        return Err(
            Fault::Type.at(span, format!("the type here has more than {} parts", grouped(MAX_TYPE_SIZE as u64)))
        );
    }
    Ok(ty)
}

impl<'a> Checker<'a> {
    pub fn program(mut self, mut expr: &'a Expr) -> Parsed<Typing> {
        let (empty, mut definitions) = (Support::default(), Vec::new());
        let text = |ty: &Ty| Printer::default().ty(ty);
        loop {
            expr = match &expr.kind {
                Kind::Let(pattern, value, body) => {
                    let (ty, mut bound) = (self.infer(value, &empty, Hint::None)?, Vec::new());
                    self.bind(pattern, &ty)?;
                    pattern.variables(&mut bound);
                    for variable in bound {
                        definitions.push((variable.text.clone(), text(&self.variables.find("variable", variable)?)));
                    }
                    body
                }
                Kind::Abbreviation(name, ty, body) => self.abbreviate(name, ty).map(|()| body)?,
                _ => return Ok(Typing { ty: text(&self.infer(expr, &empty, Hint::None)?), definitions }),
            };
        }
    }

    /// Runs `check` with stack to spare, and then forgets what it bound.
    fn scoped<T>(&mut self, check: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let depths = (self.variables.depth(), self.names.depth(), self.abbreviations.depth());
        let checked = deep(|| check(self));
        self.variables.leave(depths.0);
        self.names.leave(depths.1);
        self.abbreviations.leave(depths.2);
        checked
    }

    fn introduce(&mut self, spelling: &'a Ident) -> Name {
        let name = self.supply.fresh(&spelling.text);
        self.names.bind(spelling, name.clone());
        name
    }

    fn abbreviate(&mut self, name: &'a Ident, ty: &'a Type) -> Parsed<()> {
        self.resolve(ty).map(|ty| self.abbreviations.bind(name, ty))
    }

    fn support(&self, names: &[Ident]) -> Parsed<Support> {
        names.iter().map(|name| self.names.find("name", name)).collect()
    }

    fn resolve(&mut self, ty: &'a Type) -> Parsed<Ty> {
        let resolved = self.scoped(|checker| match &ty.kind {
            TypeKind::Named(name) => checker.abbreviations.find("type", name),
            TypeKind::Formed(tycon, support, parts) => {
                let parts = parts.iter().map(|part| checker.resolve(part)).collect::<Parsed<_>>()?;
                Ok(Ty::supported(*tycon, checker.support(support)?, parts))
            }
            TypeKind::Forall(name, body) => Ok(Ty::forall(checker.introduce(name), checker.resolve(body)?)),
        });
        bounded(resolved?, ty.span)
    }

    fn bind(&mut self, pattern: &'a Pattern, ty: &Ty) -> Parsed<()> {
        match (pattern, ty.made_by(TypeConstructor::Product)) {
            (Pattern::Wild, _) => {}
            (Pattern::Var(variable), _) => self.variables.bind(variable, ty.clone()),
            (Pattern::Tuple(parts, _), Some((_, types))) if parts.len() == types.len() => {
                parts.iter().zip(types).try_for_each(|(part, ty)| deep(|| self.bind(part, ty)))?;
            }
            (Pattern::Tuple(_, span), _) => {
                let message = format!("this pattern does not fit the type `{}`", Printer::default().ty(ty));
                return Err(Fault::Type.at(*span, message));
            }
        }
        Ok(())
    }

    fn equate(&self, span: Span, found: &Ty, expected: &Ty, modulus: &Support, premise: Premise) -> Parsed<()> {
        match found.difference(expected, modulus) {
            None => Ok(()),
            Some(Difference::Name(_)) if !holds(premise) => Ok(()),
            Some(difference) => Err(self.recursive.inequivalent(span, found, expected, &difference)),
        }
    }

    fn check(&mut self, expr: &'a Expr, expected: &Ty, support: &Support, premise: Premise) -> Parsed<()> {
        let found = self.infer(expr, support, Hint::Whole(expected))?;
        self.equate(expr.span, &found, expected, support, premise)
    }

    /// Checks for a type without parts, and gives it.
    fn ground(&mut self, expr: &'a Expr, tycon: TypeConstructor, support: &Support) -> Parsed<Ty> {
        self.check(expr, &plain(tycon), support, Premise::Annotation).map(|()| plain(tycon))
    }

    /// Whether, of two terms whose types go together, only `other` says what its own is.
    fn is_told_by(&mut self, one: &Expr, other: &Expr) -> bool {
        self.vagueness.is_vague(one) && !self.vagueness.is_vague(other)
    }

    /// The part of an operand's type, which `tycon` must have made. The hint is for that part.
    fn content(
        &mut self,
        expr: &'a Expr,
        tycon: TypeConstructor,
        what: &str,
        support: &Support,
        hint: Hint,
    ) -> Parsed<Ty> {
        let ty = self.infer(expr, support, Hint::Part(tycon, 0, &hint))?;
        ty.made_by(tycon).map(|(_, parts)| parts[0].clone()).ok_or_else(|| mismatch(expr, what, &ty))
    }

    /// The parts of the type of an operand that is about to be opened, which its support must allow. The hint is
    /// for what opening it gives.
    fn opened(&mut self, span: Span, operand: &'a Expr, need: Need, support: &Support, hint: Hint) -> Parsed<Vec<Ty>> {
        let result = usize::from(need.tycon == TypeConstructor::Arrow);
        let ty = self.infer(operand, support, Hint::Part(need.tycon, result, &hint))?;
        let (needed, parts) = ty.made_by(need.tycon).ok_or_else(|| mismatch(operand, need.what, &ty))?;
        if needed.is_subset(support) || !holds(need.premise) {
            Ok(parts.to_vec())
        } else {
            Err(self.recursive.too_early(span, operand, &ty, need, &needed.difference(support)))
        }
    }

    fn infer(&mut self, expr: &'a Expr, support: &Support, hint: Hint) -> Parsed<Ty> {
        bounded(self.scoped(|checker| checker.infer_below(expr, support, hint))?, expr.span)
    }

    fn infer_below(&mut self, expr: &'a Expr, support: &Support, hint: Hint) -> Parsed<Ty> {
        Ok(match &expr.kind {
            Kind::Var(variable) => self.variables.find("variable", variable)?,
            Kind::Int(_) => plain(TypeConstructor::Int),
            Kind::Bool(_) => plain(TypeConstructor::Bool),
            Kind::Tuple(parts) => {
                let parts = parts.iter().enumerate();
                let types =
                    parts.map(|(index, part)| self.infer(part, support, hint.part(TypeConstructor::Product, index)));
                Ty::new(TypeConstructor::Product, types.collect::<Parsed<Vec<Ty>>>()?)
            }
            Kind::List(items) => {
                let hint = hint.part(TypeConstructor::List, 0);
                let telling = items.iter().position(|item| !self.vagueness.is_vague(item)).unwrap_or(0);
                let ty = match items.get(telling) {
                    Some(item) => self.infer(item, support, hint)?,
                    None => hint.whole().cloned().ok_or_else(|| unannotated(expr.span, "([] : list int)"))?,
                };
                let mut others = items.iter().enumerate().filter(|(index, _)| *index != telling);
                others.try_for_each(|(_, item)| self.check(item, &ty, support, Premise::Branch))?;
                Ty::new(TypeConstructor::List, [ty])
            }
            Kind::Cons(head, tail) if self.is_told_by(head, tail) => {
                let item =
                    self.content(tail, TypeConstructor::List, "a list", support, hint.part(TypeConstructor::List, 0))?;
                self.check(head, &item, support, Premise::Branch).map(|()| Ty::new(TypeConstructor::List, [item]))?
            }
            Kind::Cons(head, tail) => {
                let list =
                    Ty::new(TypeConstructor::List, [self.infer(head, support, hint.part(TypeConstructor::List, 0))?]);
                self.check(tail, &list, support, Premise::Branch).map(|()| list)?
            }
            Kind::Binary(operator, left, right) => self.binary(*operator, left, right, support)?,
            Kind::Unary(unary, operand) => self.unary(expr.span, *unary, operand, support, hint)?,
            Kind::Function(needed, pattern, from, body) => {
                let (needed, from) = (self.support(needed)?, self.resolve(from)?);
                self.bind(pattern, &from)?;
                let to = self.infer(body, &support.union(&needed), hint.part(TypeConstructor::Arrow, 1))?;
                Ty::supported(TypeConstructor::Arrow, needed, vec![from, to])
            }
            Kind::Call(function, argument) => {
                let mut parts = self.opened(expr.span, function, Need::CALL, support, hint)?;
                self.check(argument, &parts[0], support, Premise::Argument)?;
                parts.remove(1)
            }
            Kind::Abstract(name, body) => {
                let name = self.introduce(name);
                let body = hint.under(&name, |hint| self.infer(body, support, hint))?;
                Ty::forall(name, body)
            }
            Kind::Instantiate(abstraction, names) => {
                let ty = self.infer(abstraction, support, Hint::Instance(&hint))?;
                let Shape::Forall(name, body) = ty.shape() else {
                    return Err(mismatch(abstraction, "an abstraction over a name", &ty));
                };
                body.substitute(name, &self.support(names)?)
            }
            Kind::Boxed(needed, inner) => {
                let content = self.infer(inner, support, hint.part(TypeConstructor::Box, 0))?;
                Ty::supported(TypeConstructor::Box, self.support(needed)?, vec![content])
            }
            Kind::Delay(needed, inner) => {
                let needed = self.support(needed)?;
                let content = self.infer(inner, &support.union(&needed), hint.part(TypeConstructor::Comp, 0))?;
                Ty::supported(TypeConstructor::Comp, needed, vec![content])
            }
            Kind::Rec(bound, body) => self.recursion(bound, body, support)?,
            Kind::Urec(variable, ty, body) => {
                let ty = self.resolve(ty)?;
                self.variables
                    .bind(variable, Ty::new(TypeConstructor::Arrow, [plain(TypeConstructor::Product), ty.clone()]));
                self.check(body, &ty, support, Premise::Annotation).map(|()| ty)?
            }
            Kind::Set(cell, value) => {
                let content = self.content(cell, TypeConstructor::Ref, "a reference", support, Hint::None)?;
                self.check(value, &content, support, Premise::Assigned).map(|()| plain(TypeConstructor::Product))?
            }
            Kind::Callcc(ty, continuation, body) => {
                let ty =
                    self.subscript(ty.as_ref(), hint)?.ok_or_else(|| unannotated(expr.span, "callcc[int] k. e"))?;
                self.variables.bind(continuation, Ty::new(TypeConstructor::Cont, [ty.clone()]));
                self.check(body, &ty, support, Premise::Annotation).map(|()| ty)?
            }
            Kind::Throw(ty, continuation, value) => {
                let awaited =
                    self.content(continuation, TypeConstructor::Cont, "a continuation", support, Hint::None)?;
                self.check(value, &awaited, support, Premise::Thrown)?;
                self.subscript(ty.as_ref(), hint)?.ok_or_else(|| unannotated(expr.span, "throw[int] k e"))?
            }
            Kind::Let(pattern, value, body) => {
                let unit = matches!(pattern, Pattern::Wild).then(|| plain(TypeConstructor::Product));
                let ty = self.infer(value, support, unit.as_ref().map_or(Hint::None, Hint::Whole))?;
                self.bind(pattern, &ty)?;
                self.infer(body, support, hint)?
            }
            Kind::Abbreviation(name, ty, body) => {
                self.abbreviate(name, ty)?;
                self.infer(body, support, hint)?
            }
            Kind::If(condition, yes, no) => {
                self.ground(condition, TypeConstructor::Bool, support)?;
                self.branches([(yes, &[]), (no, &[])], support, hint)?
            }
            Kind::Case(case) => {
                let item = self.content(&case.list, TypeConstructor::List, "a list", support, Hint::None)?;
                let bound = [(&case.head, item.clone()), (&case.tail, Ty::new(TypeConstructor::List, [item]))];
                self.branches([(&case.empty, &[]), (&case.otherwise, &bound)], support, hint)?
            }
            Kind::Annotated(inner, ty) => {
                let ty = self.resolve(ty)?;
                self.check(inner, &ty, support, Premise::Annotation).map(|()| ty)?
            }
        })
    }

    fn subscript(&mut self, written: Option<&'a Type>, hint: Hint) -> Parsed<Option<Ty>> {
        written.map_or_else(|| Ok(hint.whole().cloned()), |ty| self.resolve(ty).map(Some))
    }

    /// The common type of two branches, each with what is bound in it.
    fn branches(
        &mut self,
        mut branches: [(&'a Expr, &[(&'a Pattern, Ty)]); 2],
        support: &Support,
        hint: Hint,
    ) -> Parsed<Ty> {
        if self.is_told_by(branches[0].0, branches[1].0) {
            branches.reverse();
        }
        let mut infer = |(body, bound): (&'a Expr, &[(&'a Pattern, Ty)]), hint: Hint| {
            self.scoped(|checker| {
                bound.iter().try_for_each(|(pattern, ty)| checker.bind(pattern, ty))?;
                checker.infer(body, support, hint)
            })
        };
        let first = infer(branches[0], hint)?;
        let second = infer(branches[1], Hint::Whole(&first))?;
        self.equate(branches[1].0.span, &second, &first, support, Premise::Branch).map(|()| first)
    }

    /// The declared types are outside the scope of the names. Several variables are backpatched all at once.
    fn recursion(&mut self, bound: &'a [Recursive], body: &'a Expr, support: &Support) -> Parsed<Ty> {
        let types = bound.iter().map(|one| self.resolve(&one.ty)).collect::<Parsed<Vec<Ty>>>()?;
        let mut names = Vec::new();
        for (one, ty) in bound.iter().zip(&types) {
            let name = self.introduce(&one.name);
            self.recursive.insert(name.clone(), &one.variable.text);
            self.variables
                .bind(&one.variable, Ty::supported(TypeConstructor::Box, name.clone().into(), vec![ty.clone()]));
            names.push(name);
        }
        let declared =
            if let [only] = types.as_slice() { only.clone() } else { Ty::new(TypeConstructor::Product, types) };
        let afterwards = support.union(&names.into_iter().collect());
        let inside = if holds(Premise::RecBody) { support } else { &afterwards };
        let found = self.infer(body, inside, Hint::Whole(&declared))?;
        self.equate(body.span, &found, &declared, &afterwards, Premise::RecType).map(|()| declared)
    }

    fn unary(&mut self, span: Span, unary: Unary, operand: &'a Expr, support: &Support, hint: Hint) -> Parsed<Ty> {
        Ok(match unary {
            Unary::First | Unary::Second => {
                let index = usize::from(matches!(unary, Unary::Second));
                let ty = self.infer(operand, support, Hint::Part(TypeConstructor::Product, index, &hint))?;
                let Some((_, [first, second])) = ty.made_by(TypeConstructor::Product) else {
                    return Err(mismatch(operand, "a pair", &ty));
                };
                [first, second][index].clone()
            }
            Unary::Not => self.ground(operand, TypeConstructor::Bool, support)?,
            Unary::Unbox => self.opened(span, operand, Need::UNBOX, support, hint)?.remove(0),
            Unary::Force => self.opened(span, operand, Need::FORCE, support, hint)?.remove(0),
            Unary::Ref => {
                Ty::new(TypeConstructor::Ref, [self.infer(operand, support, hint.part(TypeConstructor::Ref, 0))?])
            }
            Unary::Get => self.content(operand, TypeConstructor::Ref, "a reference", support, hint)?,
        })
    }

    fn binary(&mut self, operator: Operator, left: &'a Expr, right: &'a Expr, support: &Support) -> Parsed<Ty> {
        let is_equality = matches!(operator, Operator::Equal | Operator::Unequal);
        let (left, right) = if is_equality && self.is_told_by(left, right) { (right, left) } else { (left, right) };
        let operands = match operator {
            Operator::Or | Operator::And => self.ground(left, TypeConstructor::Bool, support)?,
            Operator::Equal | Operator::Unequal => {
                self.infer(left, support, Hint::Whole(&plain(TypeConstructor::Int)))?
            }
            _ => self.ground(left, TypeConstructor::Int, support)?,
        };
        if operands.made_by(TypeConstructor::Int).or(operands.made_by(TypeConstructor::Bool)).is_none() {
            return Err(mismatch(left, "`int` or `bool`", &operands));
        }
        self.check(right, &operands, support, Premise::Annotation)?;
        Ok(if operator.is_comparison() { plain(TypeConstructor::Bool) } else { operands })
    }
}
