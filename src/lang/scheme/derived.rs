//! The derived expressions of R7RS, section 4.2, that are not macros of the prelude.

use super::ast::{Clause, Form, Item, Mention, Part, VariableId};
use super::datum::{Datum, Shape};
use super::expand::{Expanded, Expander, malformed, quoted};
use crate::base::{Fault, Parsed, Span, deep};

struct Binding<'a> {
    name: &'a Datum<'a>,
    value: &'a Datum<'a>,
    /// In a `do`, the value for the next round.
    step: &'a Datum<'a>,
    span: Span,
}

fn bindings<'a>(list: &Datum<'a>, has_steps: bool) -> Parsed<Vec<Binding<'a>>> {
    let usage = if has_steps { "(name start [step])" } else { "(name expression)" };
    let items = list.list().ok_or_else(|| malformed(list, &format!("({usage} ...)")))?;
    let bindings = items.iter().map(|item| match item.list() {
        Some([name, value]) => Ok(Binding { name, value, step: name, span: item.span }),
        Some([name, value, step]) if has_steps => Ok(Binding { name, value, step, span: item.span }),
        _ => Err(malformed(item, usage)),
    });
    bindings.collect()
}

fn read<'a>(variable: VariableId, span: Span) -> Form<'a> {
    Form::Read(Mention { variable, span })
}

/// A clause of a `cond`, which lacks only what follows it.
enum Test<'a> {
    Plain(Form<'a>, Form<'a>),
    /// The value of the test is the result, or is passed to a procedure.
    Passing(Form<'a>, Option<(Span, Form<'a>)>),
}

impl<'a> Expander<'a> {
    pub fn parallel_let(&mut self, whole: &Datum<'a>, list: &Datum<'a>, body: &'a [Datum<'a>]) -> Expanded<'a> {
        let bindings = bindings(list, false)?;
        let values = bindings.iter().map(|binding| self.expression(binding.value)).collect::<Parsed<Vec<_>>>()?;
        let variables = self.scope.enter_with(bindings.iter().map(|binding| binding.name))?;
        let bound = variables.into_iter().zip(values).zip(&bindings);
        let items = bound.map(|((variable, value), binding)| self.item(Some(variable), value, binding.span)).collect();
        Ok(Form::Let(items, self.body(whole, body)?.into()))
    }

    pub fn sequential_let(&mut self, whole: &Datum<'a>, list: &Datum<'a>, body: &'a [Datum<'a>]) -> Expanded<'a> {
        let mut bound = Vec::new();
        for binding in bindings(list, false)? {
            let (value, variable) = (self.expression(binding.value)?, self.scope.enter_with([binding.name])?[0]);
            bound.push(self.item(Some(variable), value, binding.span));
        }
        Ok(bound.into_iter().rfold(self.body(whole, body)?, |body, binding| Form::Let(vec![binding], body.into())))
    }

    pub fn letrec(
        &mut self,
        whole: &Datum<'a>,
        in_order: bool,
        list: &Datum<'a>,
        body: &'a [Datum<'a>],
    ) -> Expanded<'a> {
        let bindings = bindings(list, false)?;
        let variables = self.scope.enter_with(bindings.iter().map(|binding| binding.name))?;
        let mut items = Vec::new();
        for (binding, variable) in bindings.iter().zip(variables) {
            let value = self.expression(binding.value)?;
            items.push(self.item(Some(variable), value, binding.span));
        }
        let form = self.body(whole, body)?;
        if !in_order && !items.is_empty() {
            return Ok(Form::Letrec(Some("the letrec of"), items, form.into()));
        }
        items.push(self.item(None, form, whole.span));
        Ok(Form::Body(items))
    }

    /// `(letrec ((variable (lambda ...))) (variable argument ...))`
    fn start_loop(
        &mut self,
        variable: VariableId,
        clause: Clause<'a>,
        arguments: Vec<Part<'a>>,
        span: Span,
    ) -> Form<'a> {
        let definition = self.item(Some(variable), Form::Lambda(vec![clause]), span);
        Form::Letrec(None, vec![definition], Form::Call(span, read(variable, span).into(), arguments).into())
    }

    pub fn named_let(
        &mut self,
        whole: &Datum<'a>,
        label: &'a Datum<'a>,
        list: &Datum<'a>,
        body: &'a [Datum<'a>],
    ) -> Expanded<'a> {
        let bindings = bindings(list, false)?;
        let values = self.parts(bindings.iter().map(|binding| binding.value))?;
        let variable = self.scope.enter_with([label])?[0];
        let clause = self.clause_over(whole, bindings.iter().map(|binding| binding.name), None, body)?;
        Ok(self.start_loop(variable, clause, values, label.span))
    }

    pub fn iteration(
        &mut self,
        whole: &Datum<'a>,
        list: &Datum<'a>,
        exit: &Datum<'a>,
        body: &'a [Datum<'a>],
    ) -> Expanded<'a> {
        let (bindings, span) = (bindings(list, true)?, whole.span);
        let Some([test, results @ ..]) = exit.list() else { return Err(malformed(exit, "(test expression ...)")) };
        let values = self.parts(bindings.iter().map(|binding| binding.value))?;
        let variable = self.scope.hidden("the loop");
        self.scope.variables[variable].is_hidden = self.is_in_prelude;
        let parameters = self.scope.enter_with(bindings.iter().map(|binding| binding.name))?;
        let again =
            Form::Call(span, read(variable, span).into(), self.parts(bindings.iter().map(|binding| binding.step))?);
        let (test, result) = (self.expression(test)?, self.sequence(results)?);
        let round = [self.sequence(body)?, again].map(|form| self.item(None, form, span));
        let body = Form::branch(test, result, Form::Body(round.into())).into();
        Ok(self.start_loop(variable, Clause { parameters, rest: None, body }, values, span))
    }

    /// The clauses before any `else`, and that clause with what follows its keyword.
    fn before_else(&self, clauses: &'a [Datum<'a>]) -> Parsed<(&'a [Datum<'a>], Option<Consequent<'a>>)> {
        for (index, clause) in clauses.iter().enumerate() {
            if let Some([head, body @ ..]) = clause.list()
                && self.scope.keyword(head) == Some("else")
            {
                return match body {
                    [] => Err(malformed(clause, "(else expression ...)")),
                    _ if index + 1 < clauses.len() => Err(Fault::Syntax.at(clause.span, "`else` must come last")),
                    _ => Ok((&clauses[..index], Some((clause, body)))),
                };
            }
        }
        Ok((clauses, None))
    }

    fn chain(&mut self, tests: Vec<Test<'a>>, last: Form<'a>) -> Form<'a> {
        tests.into_iter().rfold(last, |rest, test| match test {
            Test::Plain(test, body) => Form::branch(test, body, rest),
            Test::Passing(test, receiver) => {
                let variable = self.scope.hidden("test");
                self.scope.variables[variable].escapes = true;
                let value = || read(variable, Span::default());
                let body = receiver
                    .map_or_else(value, |(span, receiver)| Form::Call(span, receiver.into(), vec![value().into()]));
                Form::Let(
                    vec![self.item(Some(variable), test, Span::default())],
                    Form::branch(value(), body, rest).into(),
                )
            }
        })
    }

    /// The expression after `=>`, if `body` is that.
    fn receiver(&self, body: &'a [Datum<'a>]) -> Option<&'a Datum<'a>> {
        if let [arrow, receiver] = body { (self.scope.keyword(arrow) == Some("=>")).then_some(receiver) } else { None }
    }

    pub fn cond(&mut self, clauses: &'a [Datum<'a>]) -> Expanded<'a> {
        let (clauses, otherwise) = self.before_else(clauses)?;
        let tests = clauses.iter().map(|clause| {
            let Some([test, body @ ..]) = clause.list() else { return Err(malformed(clause, "(test expression ...)")) };
            let test = self.expression(test)?;
            Ok(match self.receiver(body) {
                Some(receiver) => Test::Passing(test, Some((clause.span, self.expression(receiver)?))),
                None if body.is_empty() => Test::Passing(test, None),
                None => Test::Plain(test, self.consequent(clause, body)?),
            })
        });
        let tests = tests.collect::<Parsed<_>>()?;
        let last = otherwise.map_or(Ok(Form::Constant("Void")), |(clause, body)| self.consequent(clause, body))?;
        Ok(self.chain(tests, last))
    }

    pub fn case(&mut self, key: &Datum<'a>, clauses: &'a [Datum<'a>]) -> Expanded<'a> {
        let (value, variable) = (self.expression(key)?, self.scope.hidden("key"));
        let (clauses, otherwise) = self.before_else(clauses)?;
        let consequent = |this: &mut Self, (clause, body): Consequent<'a>| match this.receiver(body) {
            Some(receiver) => {
                Ok(Form::Call(clause.span, this.expression(receiver)?.into(), vec![read(variable, key.span).into()]))
            }
            None => this.consequent(clause, body),
        };
        let tests = clauses.iter().map(|clause| match clause.list() {
            Some([choices, body @ ..]) if choices.list().is_some() && !body.is_empty() => {
                let operands = vec![read(variable, key.span).into(), quoted(*choices).into()];
                Ok(Test::Plain(self.library_call("%case-test", operands, key.span)?, consequent(self, (clause, body))?))
            }
            _ => Err(malformed(clause, "((datum ...) expression ...)")),
        });
        let tests = tests.collect::<Parsed<_>>()?;
        let last = otherwise.map_or(Ok(Form::Constant("Void")), |otherwise| consequent(self, otherwise))?;
        let key: Item<'a> = self.item(Some(variable), value, key.span);
        Ok(Form::Let(vec![key], self.chain(tests, last).into()))
    }

    pub fn and(&mut self, operands: &'a [Datum<'a>]) -> Expanded<'a> {
        let mut tests = operands.iter().map(|operand| self.expression(operand)).collect::<Parsed<Vec<_>>>()?;
        let last = tests.pop().unwrap_or(Form::Constant("True"));
        Ok(tests.into_iter().rfold(last, |rest, test| Form::branch(test, rest, Form::Constant("False"))))
    }

    pub fn or(&mut self, operands: &'a [Datum<'a>]) -> Expanded<'a> {
        let mut tests = operands.iter().map(|operand| self.expression(operand)).collect::<Parsed<Vec<_>>>()?;
        let last = tests.pop().unwrap_or(Form::Constant("False"));
        Ok(self.chain(tests.into_iter().map(|test| Test::Passing(test, None)).collect(), last))
    }

    /// What is inside `level` more quasiquotes than unquotes.
    pub fn template(&mut self, datum: &Datum<'a>, level: usize) -> Expanded<'a> {
        deep(|| match datum.shape {
            Shape::List(items, tail) => {
                // `(a . ,b)` has been read as `(a unquote b)`.
                let (before, end) = items.split_at(items.len().saturating_sub(2));
                let mark = if let ([mark, _], None) = (end, tail) { self.scope.keyword(mark) } else { None };
                let (before, end) = match (mark, level) {
                    (Some("unquote"), 1) => (before, self.expression(&end[1])?),
                    (Some("unquote-splicing"), 1) => {
                        return Err(Fault::Syntax.at(datum.span, "`,@` must be an item of a list or a vector"));
                    }
                    (Some(mark @ ("unquote" | "unquote-splicing" | "quasiquote")), _) => {
                        let level = if mark == "quasiquote" { level + 1 } else { level - 1 };
                        (before, self.templates(end, Form::Constant("Null"), level)?)
                    }
                    _ => match tail {
                        Some(tail) => (items, self.template(tail, level)?),
                        None => (items, Form::Constant("Null")),
                    },
                };
                self.templates(before, end, level)
            }
            Shape::Vector(items) => {
                let list = self.templates(items, Form::Constant("Null"), level)?;
                self.library_call("list->vector", vec![list.into()], datum.span)
            }
            _ => Ok(quoted(*datum)),
        })
    }

    fn templates(&mut self, items: &'a [Datum<'a>], end: Form<'a>, level: usize) -> Expanded<'a> {
        let parts = items.iter().map(|item| match item.list() {
            Some([mark, list]) if level == 1 && self.scope.keyword(mark) == Some("unquote-splicing") => {
                Ok(("append", self.expression(list)?, item.span))
            }
            _ => Ok(("cons", self.template(item, level)?, item.span)),
        });
        parts.collect::<Parsed<Vec<_>>>()?.into_iter().try_rfold(end, |rest, (join, part, span)| match (join, rest) {
            ("append", Form::Constant("Null")) => Ok(part),
            (_, rest) => self.library_call(join, vec![part.into(), rest.into()], span),
        })
    }
}

/// A clause, and the forms after its test.
type Consequent<'a> = (&'a Datum<'a>, &'a [Datum<'a>]);
