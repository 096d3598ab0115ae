//! Hindley-Milner inference for the metalanguage (Table 3 of Moggi and Sabry, with data and polymorphism).
//!
//! The expected type is pushed into a term where it can be, so that an error points at the smallest part at fault.

use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use super::unify::Mismatch;
use super::{Class, Form, Signature, Ty, TypeConstructor, TypeNames, TypeVariables, Types};
use crate::base::{Diagnostic, Fault, Span, deep};
use crate::syntax::{Definition, Expr, Kind, haskell};
use crate::term::Operator;

type Checked = Result<(), Diagnostic>;

pub(crate) struct Inference<'a> {
    signature: &'a mut Signature,
    locals: FxHashMap<&'a str, Vec<Ty>>,
    bound: Vec<&'a str>,
    /// The type of `[.]`, when a frame is being checked.
    pub slot: Option<Ty>,
}

impl<'a> Inference<'a> {
    pub fn new(signature: &'a mut Signature) -> Inference<'a> {
        Inference { signature, locals: FxHashMap::default(), bound: Vec::new(), slot: None }
    }

    pub fn types(&mut self) -> &mut Types {
        &mut self.signature.types
    }

    pub fn bind(&mut self, name: &'a str, ty: Ty) {
        self.locals.entry(name).or_default().push(ty);
        self.bound.push(name);
    }

    fn unbind_to(&mut self, length: usize) {
        for name in self.bound.split_off(length) {
            self.locals.entry(name).or_default().pop();
        }
    }

    /// Adds definitions to the signature. Each group of mutually recursive ones is generalised before its users.
    pub fn define(&mut self, definitions: &'a [Definition]) -> Checked {
        let mut uses: DiGraph<&Definition, ()> = DiGraph::new();
        let nodes: FxHashMap<&str, NodeIndex> =
            definitions.iter().map(|definition| (definition.name.text.as_str(), uses.add_node(definition))).collect();
        for user in uses.node_indices() {
            let used: Vec<NodeIndex> =
                uses[user].body.free_variables().iter().filter_map(|(name, _)| nodes.get(name).copied()).collect();
            for used in used {
                uses.add_edge(user, used, ());
            }
        }
        for mut group in petgraph::algo::kosaraju_scc(&uses) {
            group.sort_unstable();
            self.types().level += 1;
            let types: Vec<Ty> = group.iter().map(|_| self.types().fresh()).collect();
            self.signature
                .values
                .extend(group.iter().zip(&types).map(|(&node, &ty)| (uses[node].name.text.clone(), ty)));
            group.iter().zip(&types).try_for_each(|(&node, &ty)| self.check(&uses[node].body, ty))?;
            self.types().level -= 1;
            types.into_iter().for_each(|ty| self.types().generalise(ty));
        }
        Ok(())
    }

    pub fn infer(&mut self, expr: &'a Expr) -> Result<Ty, Diagnostic> {
        let ty = self.types().fresh();
        self.check(expr, ty).map(|()| ty)
    }

    /// Requires the term at `span`, of type `found`, to have type `expected`.
    pub fn require(&mut self, span: Span, expected: Ty, found: Ty) -> Checked {
        let types = self.types();
        let before = types.checkpoint();
        let mismatch = match types.unify(expected, found) {
            _ if types.is_too_large() => Mismatch::TooLarge,
            Ok(()) => return Ok(()),
            Err(mismatch) => mismatch,
        };
        if mismatch == Mismatch::Different {
            types.restore(before);
        }
        let mut names = TypeNames::new(types);
        let (wanted, shown) = (names.show(expected), names.show(found));
        let is_computation = |ty: Ty| matches!(types.form(ty), Form::Applied(TypeConstructor::COMPUTATION, _));
        let help = match (mismatch, types.form(found)) {
            (Mismatch::Infinite, _) => Some("a recursive type needs a `data` declaration"),
            (Mismatch::Different, Form::Applied(TypeConstructor::FUNCTION, _)) => Some("is an argument missing?"),
            (Mismatch::Different, _) if is_computation(expected) && !is_computation(found) => {
                Some("`ret` makes a computation of a value")
            }
            (Mismatch::Different, _) if is_computation(found) && !is_computation(expected) => {
                Some("`do v <- ...; ...` gets the value of a computation")
            }
            _ => None,
        };
        let message = match mismatch {
            Mismatch::Different => format!("expected `{wanted}`, found `{shown}`"),
            Mismatch::Infinite => format!("this needs an infinite type: `{wanted}` would have to equal `{shown}`"),
            Mismatch::NotComparable(ty, Class::Order) => format!("values of type `{}` have no order", names.show(ty)),
            Mismatch::NotComparable(ty, _) => format!("values of type `{}` cannot be compared", names.show(ty)),
            Mismatch::TooLarge => {
                "the types here grow too large to infer; --untyped runs the program without them".to_owned()
            }
        };
        Err(Fault::Type.at(span, message).help(help.map(str::to_owned)))
    }

    /// Requires `expected` to be made by `tycon`, and gives its arguments.
    fn parts(&mut self, span: Span, expected: Ty, tycon: TypeConstructor, count: usize) -> Result<Vec<Ty>, Diagnostic> {
        match self.types().form(expected) {
            Form::Applied(found, parts) if found == tycon && parts.len() == count => Ok(parts.to_vec()),
            _ => {
                let parts: Vec<Ty> = (0..count).map(|_| self.types().fresh()).collect();
                let found = self.types().apply(tycon, &parts);
                self.require(span, expected, found).map(|()| parts)
            }
        }
    }

    pub fn lookup(&mut self, name: &str, span: Span) -> Result<Ty, Diagnostic> {
        let scheme = self.locals.get(name).and_then(|types| types.last()).or_else(|| self.signature.values.get(name));
        match (scheme, name) {
            (Some(&scheme), _) => Ok(self.types().instantiate(scheme)),
            (None, haskell::TRUE | haskell::FALSE) => Ok(Ty::BOOL),
            (None, haskell::MFIX) => Ok(self.types().recursion_operator()),
            (None, _) => Err(Fault::Type.at(span, format!("unknown name `{name}`"))),
        }
    }

    /// Checks a pattern, and binds its variables.
    pub fn pattern(&mut self, pattern: &'a Expr, expected: Ty) -> Checked {
        for (name, _) in pattern.free_variables() {
            let ty = self.types().fresh();
            self.bind(name, ty);
        }
        self.check(pattern, expected)
    }

    fn under(&mut self, pattern: &'a Expr, bound: Ty, body: &'a Expr, expected: Ty) -> Checked {
        let outer = self.bound.len();
        self.pattern(pattern, bound)?;
        self.check(body, expected)?;
        self.unbind_to(outer);
        Ok(())
    }

    /// Splits the type of the function at `span`.
    fn arrow(&mut self, function: Ty, span: Span) -> Result<(Ty, Ty), Diagnostic> {
        if matches!(self.types().form(function), Form::Applied(tycon, _) if tycon != TypeConstructor::FUNCTION) {
            let shown = TypeNames::new(self.types()).show(function);
            let help = "in a `do`, is a `;` missing?".to_owned();
            let is_computation = matches!(self.types().form(function), Form::Applied(TypeConstructor::COMPUTATION, _));
            let message = format!("this is given an argument, but its type is `{shown}`, which is not a function");
            return Err(Fault::Type.at(span, message).help(is_computation.then_some(help)));
        }
        self.parts(span, function, TypeConstructor::FUNCTION, 2).map(|parts| (parts[0], parts[1]))
    }

    fn apply(
        &mut self,
        mut function: Ty,
        mut span: Span,
        arguments: impl Iterator<Item = &'a Expr>,
    ) -> Result<Ty, Diagnostic> {
        for argument in arguments {
            let (parameter, result) = self.arrow(function, span)?;
            self.check(argument, parameter)?;
            (function, span) = (result, span.to(argument.span));
        }
        Ok(function)
    }

    /// Checks a term. A pattern whose variables are bound is checked in the same way.
    pub fn check(&mut self, expr: &'a Expr, expected: Ty) -> Checked {
        deep(|| self.check_below(expr, expected))
    }

    fn check_below(&mut self, expr: &'a Expr, expected: Ty) -> Checked {
        let (span, outer) = (expr.span, self.bound.len());
        let found = match &expr.kind {
            Kind::Var(name) | Kind::Con(name) => self.lookup(name, span)?,
            Kind::Int(_) => Ty::INT,
            Kind::Str(_) => Ty::STRING,
            Kind::Bool(_) => Ty::BOOL,
            Kind::Wild | Kind::Float(_) => expected,
            Kind::Slot => self.slot.unwrap_or(expected),
            Kind::Tuple(parts) => {
                let types = self.parts(span, expected, TypeConstructor::TUPLE, parts.len())?;
                return parts.iter().zip(types).try_for_each(|(part, ty)| self.check(part, ty));
            }
            Kind::List(items) => {
                let item_type = self.parts(span, expected, TypeConstructor::LIST, 1)?[0];
                return items.iter().try_for_each(|item| self.check(item, item_type));
            }
            Kind::Cons(head, tail) => {
                let item_type = self.parts(span, expected, TypeConstructor::LIST, 1)?[0];
                return self.check(head, item_type).and_then(|()| self.check(tail, expected));
            }
            Kind::App(function, arguments) => {
                let ty = self.infer(function)?;
                self.apply(ty, function.span, arguments.iter())?
            }
            Kind::Infix(name, left, right) => {
                let ty = self.lookup(&name.text, name.span)?;
                self.apply(ty, name.span, [&**left, &**right].into_iter())?
            }
            Kind::Binder(name, variable, body) => {
                let ty = self.lookup(&name.text, name.span)?;
                let (function, result) = self.arrow(ty, name.span)?;
                let (bound, body_type) = self.arrow(function, name.span)?;
                self.under(variable, bound, body, body_type).map(|()| result)?
            }
            Kind::Lambda(patterns, body) => {
                let mut result = expected;
                for pattern in patterns {
                    let parts = self.parts(span, result, TypeConstructor::FUNCTION, 2)?;
                    self.pattern(pattern, parts[0])?;
                    result = parts[1];
                }
                self.check(body, result).map(|()| expected)?
            }
            Kind::Fix(variable, body) => return self.under(variable, expected, body, expected),
            Kind::Mfix(variable, body) => {
                self.parts(span, expected, TypeConstructor::COMPUTATION, 1)?;
                return self.under(variable, expected, body, expected);
            }
            Kind::Binary(operator, left, right) => {
                let (operand, result) = match operator {
                    Operator::And | Operator::Or => (Ty::BOOL, Ty::BOOL),
                    Operator::Equal | Operator::Unequal => (self.types().fresh_in(Class::Equality), Ty::BOOL),
                    _ if operator.is_comparison() => (self.types().fresh_in(Class::Order), Ty::BOOL),
                    _ => (Ty::INT, Ty::INT),
                };
                self.check(left, operand).and_then(|()| self.check(right, operand)).map(|()| result)?
            }
            Kind::Let(pattern, value, body) => {
                self.types().level += 1;
                let ty = self.infer(value)?;
                self.pattern(pattern, ty)?;
                self.types().level -= 1;
                for index in outer..self.bound.len() {
                    let bound = self.locals[self.bound[index]].last().copied().unwrap_or(ty);
                    self.types().generalise(bound);
                }
                self.check(body, expected).map(|()| expected)?
            }
            Kind::If(condition, yes, no) => {
                self.check(condition, Ty::BOOL)?;
                return self.check(yes, expected).and_then(|()| self.check(no, expected));
            }
            Kind::Case(subject, arms) => {
                let ty = self.infer(subject)?;
                return arms.iter().try_for_each(|(pattern, body)| self.under(pattern, ty, body, expected));
            }
            Kind::Do(statements, last) => {
                self.parts(span, expected, TypeConstructor::COMPUTATION, 1)?;
                for statement in statements {
                    let value = self.types().fresh();
                    let computation = self.types().computation(value);
                    self.check(&statement.action, computation)?;
                    self.pattern(&statement.pattern, value)?;
                }
                self.check(last, expected).map(|()| expected)?
            }
            Kind::At(_, inner) | Kind::Lazy(inner) => return self.check(inner, expected),
            Kind::Annotated(inner, written) => {
                let ty = self.signature.read(written, &mut TypeVariables::unknown())?;
                self.check(inner, ty).map(|()| ty)?
            }
        };
        self.unbind_to(outer);
        self.require(span, expected, found)
    }
}
