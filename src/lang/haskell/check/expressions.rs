//! Expressions, each checked against the type that its place expects.

use super::state::{Checked, Checker};
use crate::base::{Span, counted};
use crate::lang::haskell::ast::{Binding, Clause, Expr, Kind, Statement, ident};
use crate::lang::haskell::ir::{Condition, Form, Ir, Pattern};
use crate::lang::haskell::unit::Space;
use crate::term::{Node, Operator, Term};
use crate::types::Ty;

impl Checker {
    /// A string is a list of codes, made when it is first needed.
    pub fn string(&mut self, text: &str) -> Ir {
        let left = self.arena.text(text);
        self.arena.add(Node::Binary { operator: Operator::Codes, left, right: Term::UNIT }).into()
    }

    /// As `check`, for an expression that a failure may be blamed on.
    pub fn check_marked(&mut self, expr: &Expr, expected: Ty) -> Checked<Ir> {
        let ir = self.check(expr, expected)?;
        Ok(self.marked(ir, expr.span, None))
    }

    pub fn check(&mut self, expr: &Expr, expected: Ty) -> Checked<Ir> {
        self.scoped(|checker| checker.check_in_scope(expr, expected))
    }

    fn check_in_scope(&mut self, expr: &Expr, expected: Ty) -> Checked<Ir> {
        let span = expr.span;
        let (ir, found) = match expr.kind() {
            Kind::Variable(_) | Kind::Constructor(_) | Kind::App(..) | Kind::Annotated(..) => {
                return self.application(expr, expected);
            }
            Kind::Operators(pieces) => return self.check(&self.grouped(pieces, false)?, expected),
            Kind::Function(clauses) => return self.function(clauses, expected, span, "lambda"),
            Kind::Do(statements, last) => return self.statements(statements, last, expected),
            &Kind::Integer(number) => {
                let (class, literal) = (self.base_type("Num", &[expected]), self.arena.integer(number));
                return Ok(self.library_value("fromInteger")?.applied([self.want(class, span), literal.into()]));
            }
            &Kind::Char(c) => (self.arena.integer(u32::from(c).into()).into(), self.base_type("Char", &[])),
            Kind::String(text) => {
                let character = self.base_type("Char", &[]);
                (self.string(text), self.base_type("[]", &[character]))
            }
            Kind::List(items) => {
                let item = self.types.fresh();
                let list = self.base_type("[]", &[item]);
                self.require(span, expected, list)?;
                let items = items.iter().map(|own| self.check(own, item)).collect::<Checked<Vec<Ir>>>()?;
                return Ok(items
                    .into_iter()
                    .rfold(Term::EMPTY_LIST.into(), |rest, item| Ir::from(Term::CONS).applied([item, rest])));
            }
            Kind::Case(subject, clauses) => {
                let (ty, local) = (self.types.fresh(), self.program.local("subject"));
                let (subject, function) = (self.check_marked(subject, ty)?, self.function_type(&[ty], expected));
                let function = self.function(clauses, function, span, "case")?;
                let (local, body) = if let Form::Lambda(own, body) = function.form() {
                    (*own, body.clone())
                } else {
                    (local, function)
                };
                return Ok(body.after(vec![Condition::Match(subject, Pattern::Bind(local))]));
            }
            Kind::If(condition, yes, no) => {
                let conditions = self.guard(&Statement::Plain(condition.clone()))?;
                return Ok(self.check(yes, expected)?.when(conditions, self.check(no, expected)?));
            }
            Kind::Let(bindings, body) => {
                let conditions = self.local_bindings(bindings)?;
                return Ok(self.check(body, expected)?.after(conditions));
            }
            Kind::Record(record, fields) => {
                let missing = Expr::library("missingField", Vec::new(), span);
                let plain = match record.kind() {
                    Kind::Constructor(name) => self.positional(record, name, fields, &missing)?,
                    _ => self.update(record, fields, span)?,
                };
                return self.check(&plain, expected);
            }
            Kind::Wild | Kind::As(..) | Kind::Lazy(_) | Kind::Knot(_) | Kind::Bang(_) => {
                return self.error(span, "this may only be used in a pattern");
            }
        };
        self.require(span, expected, found).map(|()| ir)
    }

    /// A use of something whose type is `scheme`.
    pub fn used(&mut self, ir: Ir, scheme: Ty, span: Span) -> (Ir, Ty) {
        let (ty, predicates) = self.instantiate(scheme);
        (ir.applied(predicates.into_iter().map(|predicate| self.want(predicate, span))), ty)
    }

    pub fn infer(&mut self, expr: &Expr) -> Checked<(Ir, Ty)> {
        Ok(match expr.kind() {
            Kind::Variable(name) => {
                let entry = match self.local(name) {
                    Some(entry) => entry.clone(),
                    None => self.resolve(Space::Value, name, expr.span).and_then(|id| self.value(&id))?,
                };
                let (ir, ty) = self.used(entry.ir, entry.scheme, expr.span);
                (self.marked(ir, expr.span, Some(entry.role)), ty)
            }
            Kind::Constructor(name) => {
                let (data, index) = self.constructor(name, expr.span)?;
                let function = self.constructor_function(&data, index);
                self.used(function, data.constructors[index].1, expr.span)
            }
            Kind::Annotated(inner, written) => {
                let binding = Binding::Function(
                    ident("the expression", inner.span),
                    vec![Clause::plain(Vec::new(), inner.clone())],
                );
                let (scheme, ir) = (self.scheme(written)?, self.check_signed(&binding, written)?);
                self.used(ir, scheme, expr.span)
            }
            _ => {
                let ty = self.types.fresh();
                (self.check(expr, ty)?, ty)
            }
        })
    }

    fn application(&mut self, expr: &Expr, expected: Ty) -> Checked<Ir> {
        let (head, arguments) = expr.spine();
        if !arguments.is_empty() && expr.span.start < expr.span.end {
            self.context.parent = expr.span;
        }
        let ((function, whole), mut parameters) = (self.infer(head)?, Vec::new());
        let mut ty = whole;
        for _ in &arguments {
            let Some([parameter, result]) = self.as_function(ty) else {
                let given = counted(arguments.len() as u64, "argument");
                return self.error(head.span, format!("this is given {given}, but its type is `{}`", self.show(whole)));
            };
            parameters.push(parameter);
            ty = result;
        }
        self.require(expr.span, expected, ty)?;
        let arguments =
            arguments.into_iter().zip(parameters).map(|(argument, parameter)| self.check(argument, parameter));
        Ok(function.applied(arguments.collect::<Checked<Vec<Ir>>>()?))
    }

    fn statements(&mut self, statements: &[Statement], last: &Expr, expected: Ty) -> Checked<Ir> {
        let (monad, value) = (self.types.fresh(), self.types.fresh());
        let (mut steps, mut previous) = (Vec::new(), None);
        for statement in statements {
            let (action, pattern) = match statement {
                Statement::Let(bindings) => {
                    steps.push(Step::Let(self.local_bindings(bindings)?));
                    continue;
                }
                Statement::Bind(pattern, action) => (action, Some(pattern)),
                Statement::Plain(action) => (action, None),
            };
            let (whole, own) = (self.applied(monad, &[value]), self.types.fresh());
            self.require(action.span, expected, whole)?;
            let (ty, class) = (self.applied(monad, &[own]), self.base_type("Monad", &[monad]));
            let operator = self.library_value(if pattern.is_some() { ">>=" } else { ">>" })?;
            let (dictionary, marked) = (self.want(class, action.span), self.check_marked(action, ty)?);
            previous = if let Form::Marked(mark, _) = marked.form() { Some(*mark) } else { None };
            let call = operator.applied([dictionary, marked]);
            steps.push(match pattern {
                Some(pattern) => self.binding_step(call, pattern, own, expected)?,
                None => Step::Then(call),
            });
        }
        if let Some(previous) = previous.filter(|_| self.program.last_statements.is_some())
            && let Form::Marked(mark, _) = self.marked(Term::UNIT.into(), last.span, None).form()
        {
            self.program.last_statements.get_or_insert_default().insert(previous, *mark);
        }
        let last = self.check(last, expected)?;
        Ok(steps.into_iter().rfold(last, |rest, step| match step {
            Step::Let(conditions) => rest.after(conditions),
            Step::Then(call) => call.applied([rest]),
            Step::Bind { call, pattern: Pattern::Bind(local), .. } => call.applied([rest.under(&[local])]),
            Step::Bind { call, pattern, failure } => {
                let local = self.program.local("a");
                call.applied([rest.when(vec![Condition::Match(local.into(), pattern)], failure).under(&[local])])
            }
        }))
    }

    fn binding_step(&mut self, call: Ir, written: &Expr, ty: Ty, block: Ty) -> Checked<Step> {
        let (pattern, span) = (self.bind_pattern(written, ty)?, written.span);
        let message =
            format!("Pattern match failure in do expression at {}", self.modules[self.context.module].place(span));
        let failure = match pattern.tests() {
            0 => Term::UNIT.into(),
            _ => self.check(&Expr::library("fail", vec![Expr::new(Kind::String(message), span)], span), block)?,
        };
        Ok(Step::Bind { call, pattern, failure })
    }
}

/// A statement, which still lacks the rest of its block.
enum Step {
    Let(Vec<Condition>),
    Then(Ir),
    Bind { call: Ir, pattern: Pattern, failure: Ir },
}
