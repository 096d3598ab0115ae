//! The derived expressions of R5RS, section 4.2, in terms of the primitive ones.

use super::ast::{Datum, Form, Item, Mention, Part, Shape, VariableId};
use super::expand::{Expanded, Expander, malformed};
use super::procedures::Procedure;
use crate::base::{Fault, Parsed, Span, deep};

struct Binding<'a> {
    name: &'a Datum,
    value: &'a Datum,
    /// In a `do`, the value for the next round.
    step: &'a Datum,
    span: Span,
}

fn bindings(list: &Datum, has_steps: bool) -> Parsed<Vec<Binding<'_>>> {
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

/// `(letrec ((variable procedure)) (variable argument ...))`
fn start_loop<'a>(variable: VariableId, procedure: Form<'a>, arguments: Vec<Part<'a>>, span: Span) -> Form<'a> {
    let definition = Item { defines: Some(variable), form: procedure.into(), span };
    Form::Letrec(vec![definition], Form::Call(span, read(variable, span).into(), arguments).into())
}

/// A clause of a `cond`, which lacks only what follows it.
enum Clause<'a> {
    Plain(Form<'a>, Form<'a>),
    /// The value of the test is the result, or is passed to a procedure.
    Passing(Form<'a>, Option<(Span, Form<'a>)>),
}

impl<'a> Expander<'a> {
    pub fn parallel_let(&mut self, whole: &'a Datum, list: &'a Datum, body: &'a [Datum]) -> Expanded<'a> {
        let bindings = bindings(list, false)?;
        let values = self.parts(bindings.iter().map(|binding| binding.value))?;
        let variables = self.scope.bind(bindings.iter().map(|binding| binding.name))?;
        Ok(Form::Let(variables.into_iter().zip(values).collect(), self.body(whole, body)?.into()))
    }

    pub fn sequential_let(&mut self, whole: &'a Datum, list: &'a Datum, body: &'a [Datum]) -> Expanded<'a> {
        let mut bound = Vec::new();
        for binding in bindings(list, false)? {
            let value = self.expression(binding.value)?;
            bound.push((self.scope.bind([binding.name])?[0], value.into()));
        }
        Ok(bound.into_iter().rfold(self.body(whole, body)?, |body, binding| Form::Let(vec![binding], body.into())))
    }

    pub fn letrec(&mut self, whole: &'a Datum, in_order: bool, list: &'a Datum, body: &'a [Datum]) -> Expanded<'a> {
        let bindings = bindings(list, false)?;
        let variables = self.scope.bind(bindings.iter().map(|binding| binding.name))?;
        let mut items = Vec::new();
        for (binding, variable) in bindings.iter().zip(variables) {
            items.push(Item { defines: Some(variable), span: binding.span, ..self.item(binding.value)? });
        }
        let form = self.body(whole, body)?.into();
        if !in_order && !items.is_empty() {
            return Ok(Form::Letrec(items, form));
        }
        items.push(Item { defines: None, form, span: Span::new(list.span.end, whole.span.end) });
        Ok(Form::Body(items))
    }

    pub fn named_let(
        &mut self,
        whole: &'a Datum,
        label: &'a Datum,
        list: &'a Datum,
        body: &'a [Datum],
    ) -> Expanded<'a> {
        let bindings = bindings(list, false)?;
        let values = self.parts(bindings.iter().map(|binding| binding.value))?;
        let variable = self.scope.bind([label])?[0];
        let procedure = self.lambda(whole, bindings.iter().map(|binding| binding.name), None, body)?;
        Ok(start_loop(variable, procedure, values, label.span))
    }

    pub fn iteration(&mut self, whole: &'a Datum, list: &'a Datum, exit: &'a Datum, body: &'a [Datum]) -> Expanded<'a> {
        let (bindings, span) = (bindings(list, true)?, whole.span);
        let Some([test, results @ ..]) = exit.list() else { return Err(malformed(exit, "(test expression ...)")) };
        let values = self.parts(bindings.iter().map(|binding| binding.value))?;
        let variable = self.scope.hidden("loop");
        let parameters = self.scope.bind(bindings.iter().map(|binding| binding.name))?;
        let again =
            Form::Call(span, read(variable, span).into(), self.parts(bindings.iter().map(|binding| binding.step))?);
        let (test, result) = (self.expression(test)?, self.sequence(results)?);
        let round = [self.sequence(body)?, again].map(|form| Item { defines: None, form: form.into(), span });
        let body = Form::branch(test, result, Form::Body(round.into()));
        Ok(start_loop(variable, Form::Lambda(parameters, None, body.into()), values, span))
    }

    /// The clauses before any `else`, and the expressions after it.
    fn before_else(&self, clauses: &'a [Datum]) -> Parsed<(&'a [Datum], &'a [Datum])> {
        for (index, clause) in clauses.iter().enumerate() {
            if let Some([head, body @ ..]) = clause.list()
                && self.scope.keyword(head) == Some("else")
            {
                return match body {
                    [] => Err(malformed(clause, "(else expression ...)")),
                    _ if index + 1 < clauses.len() => Err(Fault::Syntax.at(clause.span, "`else` must come last")),
                    _ => Ok((&clauses[..index], body)),
                };
            }
        }
        Ok((clauses, &[]))
    }

    fn chain(&mut self, clauses: Vec<Clause<'a>>, last: Form<'a>) -> Form<'a> {
        clauses.into_iter().rfold(last, |rest, clause| match clause {
            Clause::Plain(test, body) => Form::branch(test, body, rest),
            Clause::Passing(test, receiver) => {
                let variable = self.scope.hidden("test");
                self.scope.variables[variable].escapes = true;
                let value = || read(variable, Span::default());
                let body = receiver
                    .map_or_else(value, |(span, receiver)| Form::Call(span, receiver.into(), vec![value().into()]));
                Form::Let(vec![(variable, test.into())], Form::branch(value(), body, rest).into())
            }
        })
    }

    pub fn cond(&mut self, clauses: &'a [Datum]) -> Expanded<'a> {
        let (clauses, otherwise) = self.before_else(clauses)?;
        let clauses = clauses.iter().map(|clause| match clause.list() {
            Some([test]) => Ok(Clause::Passing(self.expression(test)?, None)),
            Some([test, arrow, receiver]) if self.scope.keyword(arrow) == Some("=>") => {
                Ok(Clause::Passing(self.expression(test)?, Some((clause.span, self.expression(receiver)?))))
            }
            Some([test, body @ ..]) => Ok(Clause::Plain(self.expression(test)?, self.sequence(body)?)),
            _ => Err(malformed(clause, "(test expression ...)")),
        });
        let (clauses, last) = (clauses.collect::<Parsed<_>>()?, self.sequence(otherwise)?);
        Ok(self.chain(clauses, last))
    }

    pub fn case(&mut self, key: &'a Datum, clauses: &'a [Datum]) -> Expanded<'a> {
        let (value, variable) = (self.expression(key)?, self.scope.hidden("key"));
        let (clauses, otherwise) = self.before_else(clauses)?;
        let clauses = clauses.iter().map(|clause| match clause.list() {
            Some([choices, body @ ..]) if choices.list().is_some() && !body.is_empty() => {
                let operands = vec![read(variable, key.span).into(), Form::Quote(choices).into()];
                Ok(Clause::Plain(Form::Library(Procedure::MEMV, operands), self.sequence(body)?))
            }
            _ => Err(malformed(clause, "((datum ...) expression ...)")),
        });
        let (clauses, last) = (clauses.collect::<Parsed<_>>()?, self.sequence(otherwise)?);
        Ok(Form::Let(vec![(variable, value.into())], self.chain(clauses, last).into()))
    }

    pub fn and(&mut self, operands: &'a [Datum]) -> Expanded<'a> {
        let mut tests = operands.iter().map(|operand| self.expression(operand)).collect::<Parsed<Vec<_>>>()?;
        let last = tests.pop().unwrap_or(Form::Constant("True"));
        Ok(tests.into_iter().rfold(last, |rest, test| Form::branch(test, rest, Form::Constant("False"))))
    }

    pub fn or(&mut self, operands: &'a [Datum]) -> Expanded<'a> {
        let mut tests = operands.iter().map(|operand| self.expression(operand)).collect::<Parsed<Vec<_>>>()?;
        let last = tests.pop().unwrap_or(Form::Constant("False"));
        Ok(self.chain(tests.into_iter().map(|test| Clause::Passing(test, None)).collect(), last))
    }

    /// What is inside `level` more quasiquotes than unquotes.
    pub fn template(&mut self, datum: &'a Datum, level: usize) -> Expanded<'a> {
        deep(|| match &datum.shape {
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
                        Some(tail) => (&items[..], self.template(tail, level)?),
                        None => (&items[..], Form::Constant("Null")),
                    },
                };
                self.templates(before, end, level)
            }
            Shape::Vector(items) => {
                let list = self.templates(items, Form::Constant("Null"), level)?;
                Ok(Form::Library(Procedure::LIST_TO_VECTOR, vec![list.into()]))
            }
            _ => Ok(Form::Quote(datum)),
        })
    }

    fn templates(&mut self, items: &'a [Datum], end: Form<'a>, level: usize) -> Expanded<'a> {
        let parts = items.iter().map(|item| match item.list() {
            Some([mark, list]) if level == 1 && self.scope.keyword(mark) == Some("unquote-splicing") => {
                Ok((Procedure::APPEND, self.expression(list)?))
            }
            _ => Ok((Procedure::CONS, self.template(item, level)?)),
        });
        Ok(parts.collect::<Parsed<Vec<_>>>()?.into_iter().rfold(end, |rest, (join, part)| match (join.name, rest) {
            ("append", Form::Constant("Null")) => part,
            (_, rest) => Form::Library(join, vec![part.into(), rest.into()]),
        }))
    }
}
