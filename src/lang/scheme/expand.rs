//! From data to forms: the primitive expressions and the definitions of R5RS, sections 4.1 and 5.

use super::ast::{Datum, Form, Item, Part, Program, Shape, VOID};
use super::scope::{Scope, name};
use crate::base::{Diagnostic, Fault, Parsed, deep};

pub(super) type Expanded<'a> = Parsed<Form<'a>>;

#[derive(Default)]
pub(super) struct Expander<'a> {
    pub scope: Scope<'a>,
}

/// The parts of a `define`.
struct Definition<'a> {
    name: &'a Datum,
    /// The parameters, if they are written beside the name.
    parameters: Option<(&'a [Datum], Option<&'a Datum>)>,
    body: &'a [Datum],
}

pub(super) fn program(data: &[Datum]) -> Parsed<Program<'_>> {
    let mut expander = Expander::default();
    let entries = expander.entries(data)?;
    for definition in entries.iter().filter_map(|(_, definition)| definition.as_ref()) {
        if expander.scope.lookup(name(definition.name)?).is_none() {
            let variables = expander.scope.bind([definition.name])?;
            expander.scope.awaited.extend(variables);
        }
    }
    let items = entries.iter().map(|(datum, definition)| match definition {
        Some(definition) => expander.top_level_definition(datum, definition),
        None => expander.item(datum),
    });
    Ok(Program { items: items.collect::<Parsed<_>>()?, variables: expander.scope.variables })
}

/// The error for a form that does not have the shape `usage`.
pub(super) fn malformed(datum: &Datum, usage: &str) -> Diagnostic {
    Fault::Syntax.at(datum.span, format!("expected `{usage}`"))
}

impl<'a> Expander<'a> {
    pub fn expression(&mut self, datum: &'a Datum) -> Expanded<'a> {
        match &datum.shape {
            Shape::Symbol(_) => {
                let mention = self.scope.mention(datum)?;
                self.scope.variables[mention.variable].escapes = true;
                Ok(Form::Read(mention))
            }
            Shape::List(_, Some(_)) => Err(Fault::Syntax.at(datum.span, "an expression cannot have a dot")),
            Shape::List(items, None) => {
                let empty = || Fault::Syntax.at(datum.span, "`()` is not an expression: the empty list is `'()`");
                let (head, operands) = items.split_first().ok_or_else(empty)?;
                let depth = self.scope.depth();
                let form = deep(|| self.combination(datum, head, operands));
                self.scope.leave(depth);
                form
            }
            _ => Ok(Form::Quote(datum)),
        }
    }

    pub fn parts(&mut self, data: impl IntoIterator<Item = &'a Datum>) -> Parsed<Vec<Part<'a>>> {
        data.into_iter().map(|datum| self.expression(datum).map(Part::from)).collect()
    }

    /// The names that a form binds stay in scope until `expression` returns.
    fn combination(&mut self, whole: &'a Datum, head: &'a Datum, operands: &'a [Datum]) -> Expanded<'a> {
        let usage = match (self.scope.keyword(head).unwrap_or_default(), operands) {
            ("quote", [datum]) => return Ok(Form::Quote(datum)),
            ("quote", _) => "(quote datum)",
            ("quasiquote", [datum]) => return self.template(datum, 1),
            ("quasiquote", _) => "(quasiquote datum)",
            ("lambda", [parameters, body @ ..]) => {
                return match &parameters.shape {
                    Shape::List(names, rest) => self.lambda(whole, names, rest.as_deref(), body),
                    _ => self.lambda(whole, [], Some(parameters), body),
                };
            }
            ("lambda", _) => "(lambda (name ...) body)",
            ("set!", [target, value]) => {
                let value = self.expression(value)?;
                return self.assignment(target, value);
            }
            ("set!", _) => "(set! name expression)",
            ("if", [test, yes, no @ ..]) if no.len() <= 1 => {
                return Ok(Form::branch(self.expression(test)?, self.expression(yes)?, self.sequence(no)?));
            }
            ("if", _) => "(if test expression [expression])",
            ("begin", [_, ..]) => return self.sequence(operands),
            ("begin", _) => "(begin expression ...)",
            ("delay", [body]) => return Ok(Form::Delay(self.expression(body)?.into())),
            ("delay", _) => "(delay expression)",
            ("when", [test, body @ ..]) if !body.is_empty() => {
                return Ok(Form::branch(self.expression(test)?, self.sequence(body)?, VOID));
            }
            ("when", _) => "(when test expression ...)",
            ("unless", [test, body @ ..]) if !body.is_empty() => {
                return Ok(Form::branch(self.expression(test)?, VOID, self.sequence(body)?));
            }
            ("unless", _) => "(unless test expression ...)",
            ("let", [label, bindings, body @ ..]) if label.symbol().is_some() => {
                return self.named_let(whole, label, bindings, body);
            }
            ("let", [bindings, body @ ..]) => return self.parallel_let(whole, bindings, body),
            ("let*", [bindings, body @ ..]) => return self.sequential_let(whole, bindings, body),
            (keyword @ ("letrec" | "letrec*"), [bindings, body @ ..]) => {
                return self.letrec(whole, keyword == "letrec*", bindings, body);
            }
            (keyword @ ("let" | "let*" | "letrec" | "letrec*"), _) => {
                &format!("({keyword} ((name expression) ...) body)")
            }
            ("do", [bindings, exit, body @ ..]) => return self.iteration(whole, bindings, exit, body),
            ("do", _) => "(do ((name start step) ...) (test expression ...) expression ...)",
            ("cond", clauses) => return self.cond(clauses),
            ("case", [key, clauses @ ..]) => return self.case(key, clauses),
            ("case", _) => "(case expression clause ...)",
            ("and", _) => return self.and(operands),
            ("or", _) => return self.or(operands),
            ("define", _) => {
                return Err(Fault::Syntax.at(whole.span, "a `define` belongs at the top level or directly in a body"));
            }
            _ => {
                let is_name = head.symbol().is_some();
                let operator = if is_name { Form::Read(self.scope.mention(head)?) } else { self.expression(head)? };
                return Ok(Form::Call(whole.span, operator.into(), self.parts(operands)?));
            }
        };
        Err(malformed(whole, usage))
    }

    fn assignment(&mut self, target: &'a Datum, value: Form<'a>) -> Expanded<'a> {
        let mention = self.scope.mention(target)?;
        let variable = &mut self.scope.variables[mention.variable];
        variable.is_assigned = true;
        Ok(Form::Assign(mention, value.into()))
    }

    pub fn lambda(
        &mut self,
        whole: &'a Datum,
        names: impl IntoIterator<Item = &'a Datum>,
        rest: Option<&'a Datum>,
        body: &'a [Datum],
    ) -> Expanded<'a> {
        let depth = self.scope.depth();
        let mut parameters = self.scope.bind(names.into_iter().chain(rest))?;
        let rest = rest.and_then(|_| parameters.pop());
        let body = self.body(whole, body)?;
        self.scope.leave(depth);
        Ok(Form::Lambda(parameters, rest, body.into()))
    }

    pub fn item(&mut self, datum: &'a Datum) -> Parsed<Item<'a>> {
        Ok(Item { defines: None, form: self.expression(datum)?.into(), span: datum.span })
    }

    /// Expressions in order. With none, the value is unspecified.
    pub fn sequence(&mut self, data: &'a [Datum]) -> Expanded<'a> {
        match data {
            [only] => self.expression(only),
            _ => data.iter().map(|datum| self.item(datum)).collect::<Parsed<_>>().map(Form::Body),
        }
    }

    /// The definitions and expressions that end the form `whole`.
    pub fn body(&mut self, whole: &'a Datum, data: &'a [Datum]) -> Expanded<'a> {
        let entries = self.entries(data)?;
        if !matches!(entries.last(), Some((_, None))) {
            return Err(Fault::Syntax.at(whole.span, "the body of this form must end with an expression"));
        }
        let names = entries.iter().filter_map(|(_, definition)| Some(definition.as_ref()?.name));
        let mut variables = self.scope.bind(names)?.into_iter();
        let items = entries.iter().map(|(datum, definition)| match definition {
            Some(definition) => {
                let form = deep(|| self.defined_value(datum, definition))?.into();
                Ok(Item { defines: variables.next(), form, span: datum.span })
            }
            None => self.item(datum),
        });
        items.collect::<Parsed<_>>().map(Form::Body)
    }

    /// The forms of a body or a program, with each `begin` opened up.
    fn entries(&self, data: &'a [Datum]) -> Parsed<Vec<(&'a Datum, Option<Definition<'a>>)>> {
        let (mut entries, mut pending) = (Vec::new(), data.iter().rev().collect::<Vec<_>>());
        while let Some(datum) = pending.pop() {
            let parts = datum.list().and_then(<[Datum]>::split_first);
            match parts.and_then(|(head, operands)| Some((self.scope.keyword(head)?, operands))) {
                Some(("begin", operands)) => pending.extend(operands.iter().rev()),
                Some(("define", operands)) => entries.push((datum, Some(definition(datum, operands)?))),
                _ => entries.push((datum, None)),
            }
        }
        Ok(entries)
    }

    fn defined_value(&mut self, whole: &'a Datum, definition: &Definition<'a>) -> Expanded<'a> {
        match definition.parameters {
            Some((names, rest)) => self.lambda(whole, names, rest, definition.body),
            None => self.sequence(definition.body),
        }
    }

    /// A definition of a variable that already has a value is an assignment (R5RS, section 5.2.1).
    fn top_level_definition(&mut self, whole: &'a Datum, definition: &Definition<'a>) -> Parsed<Item<'a>> {
        let variable = self.scope.lookup(name(definition.name)?).filter(|id| self.scope.awaited.contains(id));
        let head = definition.body.first().and_then(Datum::list).and_then(<[Datum]>::first);
        // A procedure cannot run before it is defined, so its own name in it is never the library's.
        if definition.parameters.is_some() || head.and_then(|head| self.scope.keyword(head)) == Some("lambda") {
            variable.inspect(|id| _ = self.scope.awaited.remove(id));
        }
        let value = self.defined_value(whole, definition)?;
        variable.inspect(|id| _ = self.scope.awaited.remove(id));
        let defines = variable.filter(|&id| self.scope.variables[id].library.is_none());
        let form = if defines.is_some() { value } else { self.assignment(definition.name, value)? };
        Ok(Item { defines, form: form.into(), span: whole.span })
    }
}

fn definition<'a>(whole: &Datum, operands: &'a [Datum]) -> Parsed<Definition<'a>> {
    let definition = operands.split_first().and_then(|(target, body)| match &target.shape {
        Shape::List(items, rest) => {
            let (name, parameters) = items.split_first()?;
            Some(Definition { name, parameters: Some((parameters, rest.as_deref())), body })
        }
        _ => (body.len() == 1).then_some(Definition { name: target, parameters: None, body }),
    });
    definition.ok_or_else(|| malformed(whole, "(define name expression)` or `(define (name parameter ...) body)"))
}
