//! Checks that a rule preserves types, which is its case of Theorem 4.11.
//!
//! The left side is typed first. Whatever it leaves open could be any type at run time, so those variables are made
//! *rigid*: each becomes a new constant, written with a prime, that unifies only with itself. The clauses and the right
//! side are then checked against them. For example, with `handle : M a -> M a -> M a`:
//!
//! ```text
//! E[handle [.] h][fail]     gives h : M a', and a hole of type M a' in E
//!   --> E[h]                is accepted
//!   --> E[ret 0]            is refused, since M Int is not M a'
//! ```
//!
//! If `a` were still a variable, the second would pass by making it `Int`.

use rustc_hash::FxHashMap;

use super::notation::{Clause, Item, Right, Thread, WrittenRule, call};
use super::rule::{Holds, Table};
use crate::base::{Diagnostic, Fault, Span};
use crate::syntax::{Expr, Kind};
use crate::types::{Class, Form, Inference, Signature, Ty, TypeNames};

type Checked<T = ()> = Result<T, Diagnostic>;

const RIGID: &str = "a type with a prime, such as `a'`, is one that the left side leaves open, so it could be any type";

/// The type of the computation in a context's hole and, for a segment, of the one that it makes.
#[derive(Clone, Copy)]
struct ContextType {
    hole: Ty,
    result: Option<Ty>,
}

struct Checker<'a> {
    inference: Inference<'a>,
    /// Each table with its type: a function from the key, or for a register the type of its value.
    tables: &'a [(Table, Ty)],
    contexts: FxHashMap<&'a str, ContextType>,
    variables: FxHashMap<&'a str, Ty>,
    /// The types that the left side mentions.
    open: Vec<Ty>,
    /// Patterns other than variables, which may not narrow those types.
    deferred: Vec<(&'a Expr, Ty)>,
}

/// The sort of each fresh name, in order.
pub(super) fn check(signature: &mut Signature, tables: &[(Table, Ty)], rule: &WrittenRule) -> Checked<Vec<u32>> {
    let (contexts, variables, open, deferred) = Default::default();
    let mut checker = Checker { inference: Inference::new(signature), tables, contexts, variables, open, deferred };
    let outer = checker.left(&rule.left)?;
    let mut fresh = Vec::new();
    let preserved = checker.rest(rule, outer, &mut fresh);
    preserved.map_err(|error| Diagnostic {
        message: format!("this rule does not preserve types: {}", error.message),
        help: error.message.contains('\'').then(|| RIGID.to_owned()).or(error.help),
        ..error
    })?;
    let sort = |(span, ty): (Span, Ty)| {
        let message = "a fresh name must be used at a type declared under `types`";
        checker.sort(ty).ok_or_else(|| Fault::Rule.at(span, message))
    };
    fresh.into_iter().map(sort).collect()
}

impl<'a> Checker<'a> {
    fn sort(&mut self, ty: Ty) -> Option<u32> {
        self.inference.types().sort(ty)
    }

    fn computation(&mut self) -> Ty {
        let value = self.inference.types().fresh();
        self.inference.types().computation(value)
    }

    /// Types the left side, and gives the type of the outer context's hole.
    fn left(&mut self, left: &'a Thread) -> Checked<Ty> {
        let mut inside = self.matched(&left.term, None)?;
        for (index, item) in left.items.iter().enumerate().rev() {
            let hole = inside;
            match item {
                Item::Variable(name) if index == 0 => {
                    self.contexts.insert(&name.text, ContextType { hole, result: None });
                }
                Item::Variable(name) => {
                    inside = self.computation();
                    self.contexts.insert(&name.text, ContextType { hole, result: Some(inside) });
                }
                Item::Frame(Expr { kind: Kind::Wild, .. }) => inside = self.computation(),
                Item::Frame(frame) => inside = self.matched(frame, Some(hole))?,
            }
            self.open.push(inside);
        }
        let types = self.inference.types();
        let all = types.apply(crate::types::TypeConstructor::TUPLE, &self.open);
        let variables = types.variables(all);
        let mut names = TypeNames::new(types);
        let names: Vec<String> = variables.iter().map(|&variable| names.show(variable)).collect();
        for (variable, name) in variables.into_iter().zip(names) {
            let tycon = self.inference.types().declare(&format!("{name}'"), 0, Class::Any, None);
            let rigid = self.inference.types().apply(tycon, &[]);
            self.inference.require(left.span, variable, rigid)?;
        }
        Ok(inside)
    }

    /// The type of a matched operation or frame. Binds its variables.
    fn matched(&mut self, expr: &'a Expr, hole: Option<Ty>) -> Checked<Ty> {
        let (name, span, arguments) = call(expr).ok_or_else(|| Fault::Rule.at(expr.span, "expected an operation"))?;
        let ty = self.inference.lookup(name, span)?;
        self.open.push(ty);
        let (parameters, result) = self.inference.types().uncurried(ty);
        for (argument, parameter) in arguments.into_iter().zip(parameters) {
            match (&argument.kind, hole) {
                (Kind::Slot, Some(hole)) => {
                    let help = "the hole of a frame must be a computation, of the type of what is in it".to_owned();
                    self.inference.require(argument.span, parameter, hole).map_err(|error| error.help(help))?;
                }
                (Kind::Var(name), _) => match self.variables.insert(name, parameter) {
                    None => self.inference.bind(name, parameter),
                    Some(earlier) => {
                        let is_literal =
                            [Ty::INT, Ty::BOOL, Ty::STRING].contains(&self.inference.types().find(parameter));
                        if !is_literal && (self.sort(parameter).is_none() || self.sort(earlier).is_none()) {
                            return Err(Fault::Rule.at(
                                argument.span,
                                "only a name, a number, a truth value or a string can be matched twice",
                            ));
                        }
                        self.inference.require(argument.span, parameter, earlier)?;
                    }
                },
                _ => self.deferred.push((argument, parameter)),
            }
        }
        Ok(result)
    }

    fn rest(&mut self, rule: &'a WrittenRule, outer: Ty, fresh: &mut Vec<(Span, Ty)>) -> Checked {
        for (pattern, ty) in std::mem::take(&mut self.deferred) {
            self.inference.pattern(pattern, ty)?;
        }
        for clause in &rule.clauses {
            self.clause(clause, fresh)?;
        }
        if let Right::Threads(threads) = &rule.right {
            for (index, thread) in threads.iter().enumerate() {
                let bottom = if index == 0 && rule.left.items.is_empty() { outer } else { self.computation() };
                self.thread(thread, bottom)?;
            }
        }
        Ok(())
    }

    /// What a table's entry or a register holds; `None` if `expr` is neither.
    fn place(&mut self, expr: &'a Expr) -> Checked<Option<(Holds, Ty)>> {
        let Some((name, _, keys)) = call(expr) else { return Ok(None) };
        let Some((table, scheme)) = self.tables.iter().find(|(table, _)| table.name == name) else { return Ok(None) };
        let ty = self.inference.types().instantiate(*scheme);
        match (keys.first(), self.inference.types().form(ty)) {
            (Some(key), Form::Applied(_, &[key_type, value])) => {
                self.inference.check(key, key_type).map(|()| Some((table.holds, value)))
            }
            _ => Ok(Some((table.holds, ty))),
        }
    }

    /// Reads `Context a` or `Segment a b`.
    fn context_type(&mut self, ty: Ty) -> ContextType {
        let types = self.inference.types();
        let parts = if let Form::Applied(_, parts) = types.form(ty) { parts.to_vec() } else { Vec::new() };
        let mut parts = parts.into_iter().map(|part| types.computation(part));
        ContextType { hole: parts.next().unwrap_or(ty), result: parts.next() }
    }

    fn clause(&mut self, clause: &'a Clause, fresh: &mut Vec<(Span, Ty)>) -> Checked {
        match clause {
            Clause::Fresh(name) => {
                let ty = self.inference.types().fresh();
                self.inference.bind(&name.text, ty);
                fresh.push((name.span, ty));
            }
            Clause::Match(pattern, source) => match (self.place(source)?, &pattern.kind) {
                (Some((Holds::Context | Holds::Segment, ty)), Kind::Con(name)) => {
                    let context = self.context_type(ty);
                    self.contexts.insert(name, context);
                }
                (Some((_, ty)), _) => self.inference.pattern(pattern, ty)?,
                (None, _) => {
                    let ty = self.inference.infer(source)?;
                    self.inference.pattern(pattern, ty)?;
                }
            },
            Clause::Write(target, value) => match (self.place(target)?, &value.kind) {
                (Some((Holds::Context | Holds::Segment, ty)), Kind::Con(name)) => {
                    let (expected, found) = (self.context_type(ty), self.contexts[name.as_str()]);
                    self.inference.require(value.span, expected.hole, found.hole)?;
                    if let Some((expected, found)) = expected.result.zip(found.result) {
                        self.inference.require(value.span, expected, found)?;
                    }
                }
                (Some((_, ty)), _) => self.inference.check(value, ty)?,
                (None, _) => {}
            },
            Clause::Absent(target) | Clause::Delete(target) => drop(self.place(target)?),
            Clause::If(test) => self.inference.check(test, Ty::BOOL)?,
            Clause::Output(value) => drop(self.inference.infer(value)?),
        }
        Ok(())
    }

    fn thread(&mut self, thread: &'a Thread, mut expected: Ty) -> Checked {
        for item in &thread.items {
            match item {
                Item::Variable(name) => {
                    let context = self.contexts[name.text.as_str()];
                    if let Some(result) = context.result {
                        self.inference.require(name.span, expected, result)?;
                    }
                    expected = context.hole;
                }
                Item::Frame(frame) => {
                    let hole = self.computation();
                    self.inference.slot = Some(hole);
                    self.inference.check(frame, expected)?;
                    expected = hole;
                }
            }
        }
        self.inference.check(&thread.term, expected)
    }
}
