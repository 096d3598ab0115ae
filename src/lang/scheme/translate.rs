//! From forms to the metalanguage, by value and from the left. `library.mml` says how values are represented.

use super::ast::{Datum, Form, Mention, Part, Program, Shape, Variable, VariableId};
use super::procedures::Procedure;
use crate::base::deep;
use crate::lang::Purpose;
use crate::lang::by_value::{Block, Code, call, conditional, lambda, located};
use crate::lang::runtime::Runtime;
use crate::syntax::{Expr, Kind};

/// More operands than this are evaluated in runs, since binding a result copies the statements up to its use.
const MANY_OPERANDS: usize = 32;

/// Where a variable's value is found, or its cell if it is ever assigned.
#[derive(Clone)]
pub(super) enum Place {
    Library(Procedure),
    Named(String),
    Recursive(Slot),
}

/// The place of a variable among the `count` values of an `Mfix`, which form a balanced tree of pairs.
#[derive(Clone)]
pub(super) struct Slot {
    /// The recursion variable of the `Mfix`.
    pub knot: String,
    pub index: usize,
    pub count: usize,
}

pub(super) struct Translator<'a> {
    pub runtime: &'a mut Runtime,
    purpose: Purpose,
    pub variables: &'a [Variable<'a>],
    pub places: Vec<Place>,
    /// Whether an expression can return twice.
    pub has_continuations: bool,
    /// Whether procedures need an identity.
    compares_identity: bool,
    /// Inside a `lambda`, the quoted data that are to be built once, before the outermost one.
    constants: Option<Vec<(String, Expr)>>,
    /// What every procedure calls the list of its arguments, and the part of it after the named ones.
    arguments: String,
    rest: String,
}

pub(super) fn program(program: &Program<'_>, purpose: Purpose, runtime: &mut Runtime) -> Expr {
    let variables = &program.variables[..];
    let uses = |property: fn(Procedure) -> bool| variables.iter().filter_map(|variable| variable.library).any(property);
    let place = |variable: &Variable<'_>| variable.library.map_or(Place::Named(String::new()), Place::Library);
    let mut translator = Translator {
        arguments: runtime.variable("args"),
        rest: runtime.variable("more"),
        runtime,
        purpose,
        variables,
        places: variables.iter().map(place).collect(),
        has_continuations: uses(Procedure::captures_continuation),
        compares_identity: uses(Procedure::compares_identity),
        constants: None,
    };
    let mut block = Block::default();
    for (id, variable) in variables.iter().enumerate() {
        if let Some(procedure) = variable.library.filter(|_| variable.is_assigned) {
            translator.bind(id, Code::Value(first_class(procedure)), &mut block);
        }
    }
    let last = translator.top_level(&program.items, &mut block);
    let value = block.value(last, translator.runtime);
    block.finish(Code::Computation(call("answer", [value]))).into_computation()
}

pub(super) fn constant(name: &str) -> Expr {
    Kind::Con(name.to_owned()).into()
}

fn list(items: impl IntoIterator<Item = Expr>) -> Expr {
    Kind::List(items.into_iter().collect()).into()
}

fn first_class(procedure: Procedure) -> Expr {
    let function = Expr::var(procedure.function());
    let on_lists = match procedure.arity {
        Some(arity) => call(&format!("takes{arity}"), [function]),
        None => function,
    };
    call("Builtin", [Kind::Str(procedure.name.to_owned()).into(), on_lists])
}

/// An atom's value, or the description from which the library's `quoted` builds a list or a vector.
fn literal(datum: &Datum) -> Expr {
    deep(|| match &datum.shape {
        Shape::Integer(number) => call("Num", [Kind::Int(*number).into()]),
        Shape::Boolean(truth) => constant(if *truth { "True" } else { "False" }),
        Shape::Character(c) => call("Char", [Kind::Int(u32::from(*c).into()).into()]),
        Shape::String(text) => call("Str", [Kind::Str(text.clone()).into()]),
        Shape::Symbol(name) => call("Sym", [Kind::Str(name.clone()).into()]),
        Shape::List(items, _) if items.is_empty() => constant("Null"),
        Shape::List(items, tail) => {
            call("ListOf", [list(items.iter().map(literal)), tail.as_deref().map_or_else(|| constant("Null"), literal)])
        }
        Shape::Vector(items) => call("VectorOf", [list(items.iter().map(literal))]),
    })
}

impl Translator<'_> {
    /// Adds to `block` all of a form but its last step, which is returned so that it can be a tail call.
    pub fn code(&mut self, form: &Part<'_>, block: &mut Block) -> Code {
        deep(|| match &*form.0 {
            Form::Constant(name) => Code::Value(constant(name)),
            Form::Quote(datum) => self.quote(datum),
            Form::Read(mention) => {
                let content = self.content(*mention, block);
                let is_assigned = self.variables[mention.variable].is_assigned;
                if is_assigned { Code::Computation(call("get", [content])) } else { Code::Value(content) }
            }
            Form::Assign(mention, value) => {
                let value = self.value(value, block);
                let cell = self.content(*mention, block);
                block.run(Code::Computation(call("set", [cell, value])));
                Code::Value(constant("Void"))
            }
            Form::Lambda(parameters, rest, body) => self.procedure(parameters, *rest, body, true, block),
            Form::Delay(body) => {
                Code::Computation(call("promise", [self.suspended(block, |this| this.computation(body))]))
            }
            Form::Call(span, operator, operands) => match self.call(operator, operands, block) {
                code if self.purpose == Purpose::Run => code,
                code => Code::Computation(located(*span, code.into_computation())),
            },
            Form::Library(procedure, operands) => self.library_call(*procedure, operands, block),
            Form::If(test, yes, no) => {
                let test = call("truthy", [self.value(test, block)]);
                let (yes, no) = (self.computation(yes), self.computation(no));
                Code::Computation(conditional(test, yes, no))
            }
            Form::Let(bindings, body) => {
                self.bind_together(bindings, block);
                self.code(body, block)
            }
            Form::Letrec(definitions, body) => {
                self.letrec(definitions, block);
                self.code(body, block)
            }
            Form::Body(items) => self.body(items, block),
        })
    }

    fn call(&mut self, operator: &Part<'_>, operands: &[Part<'_>], block: &mut Block) -> Code {
        if let Form::Read(mention) = &*operator.0
            && let Place::Library(procedure) = self.places[mention.variable]
        {
            return self.library_call(procedure, operands, block);
        }
        let operator = self.value(operator, block);
        Code::Computation(call("call", [operator, self.argument_list(operands, block)]))
    }

    pub fn computation(&mut self, form: &Part<'_>) -> Expr {
        let mut block = Block::default();
        let last = self.code(form, &mut block);
        block.finish(last).into_computation()
    }

    fn value(&mut self, form: &Part<'_>, block: &mut Block) -> Expr {
        let code = self.code(form, block);
        block.value(code, self.runtime)
    }

    fn values(&mut self, forms: &[Part<'_>], block: &mut Block) -> Vec<Expr> {
        forms.iter().map(|form| self.value(form, block)).collect()
    }

    fn argument_list(&mut self, forms: &[Part<'_>], block: &mut Block) -> Expr {
        if forms.len() <= MANY_OPERANDS {
            return list(self.values(forms, block));
        }
        let runs = forms.chunks(MANY_OPERANDS).map(|run| {
            let mut inner = Block::default();
            let values = list(self.values(run, &mut inner));
            block.value(inner.finish(Code::Value(values)), self.runtime)
        });
        call("flattened", [list(runs)])
    }

    fn library_call(&mut self, procedure: Procedure, operands: &[Part<'_>], block: &mut Block) -> Code {
        Code::Computation(match (procedure.arity, procedure.binary()) {
            (None, Some(function)) if operands.len() == 2 => call(function, self.values(operands, block)),
            (None, _) => call(&procedure.function(), [self.argument_list(operands, block)]),
            (Some(arity), _) if arity != operands.len() => {
                call("call", [first_class(procedure), self.argument_list(operands, block)])
            }
            (Some(0), _) => Expr::var(procedure.function()),
            (Some(_), _) => call(&procedure.function(), self.values(operands, block)),
        })
    }

    /// The code for the first value of a variable.
    pub fn initialiser(&mut self, variable: VariableId, form: &Part<'_>, block: &mut Block) -> Code {
        match &*form.0 {
            Form::Lambda(parameters, rest, body) => {
                self.procedure(parameters, *rest, body, self.variables[variable].escapes, block)
            }
            _ => self.code(form, block),
        }
    }

    fn content(&mut self, mention: Mention, block: &mut Block) -> Expr {
        match self.places[mention.variable].clone() {
            Place::Library(procedure) => first_class(procedure),
            Place::Named(name) => Expr::var(name),
            Place::Recursive(slot) => self.read_slot(&slot, mention, block),
        }
    }

    /// Gives a variable that is not recursive its name in the metalanguage.
    fn name(&mut self, variable: VariableId) -> String {
        let name = self.runtime.variable(self.variables[variable].name);
        self.places[variable] = Place::Named(name.clone());
        name
    }

    /// Binds a variable to the result of `code`, or to a new cell that holds it, and gives the name bound.
    pub fn bind(&mut self, variable: VariableId, mut code: Code, block: &mut Block) -> String {
        if self.variables[variable].is_assigned {
            code = Code::Computation(call("new", [block.value(code, self.runtime)]));
        }
        let name = self.name(variable);
        block.bind(Expr::var(&name), code);
        name
    }

    /// The cells are made last, so that each return of an initialiser gets new ones for all the variables.
    fn bind_together(&mut self, bindings: &[(VariableId, Part<'_>)], block: &mut Block) {
        let mut assigned = Vec::new();
        for (variable, form) in bindings {
            let code = self.initialiser(*variable, form, block);
            if self.variables[*variable].is_assigned {
                assigned.push((*variable, block.value(code, self.runtime)));
            } else {
                self.bind(*variable, code, block);
            }
        }
        for (variable, value) in assigned {
            self.bind(variable, Code::Value(value), block);
        }
    }

    fn quote(&mut self, datum: &Datum) -> Code {
        let has_identity = match &datum.shape {
            Shape::List(items, _) => !items.is_empty(),
            shape => matches!(shape, Shape::Vector(_)),
        };
        if !has_identity {
            return Code::Value(literal(datum));
        }
        let build = call("quoted", [literal(datum)]);
        let Some(constants) = &mut self.constants else { return Code::Computation(build) };
        let name = self.runtime.variable("datum");
        constants.push((name.clone(), build));
        Code::Value(Expr::var(name))
    }

    /// Translates what may run many times. The data quoted in it are built once, in `block` or further out.
    fn suspended(&mut self, block: &mut Block, translate: impl FnOnce(&mut Self) -> Expr) -> Expr {
        let is_outermost = self.constants.is_none();
        self.constants.get_or_insert_default();
        let translated = translate(self);
        for (name, build) in self.constants.take_if(|_| is_outermost).into_iter().flatten() {
            block.bind(Expr::var(name), Code::Computation(build));
        }
        translated
    }

    fn procedure(
        &mut self,
        parameters: &[VariableId],
        rest: Option<VariableId>,
        body: &Part<'_>,
        escapes: bool,
        block: &mut Block,
    ) -> Code {
        let function = self.suspended(block, |this| {
            let mut inner = Block::default();
            let names: Vec<Expr> = parameters.iter().map(|&parameter| this.parameter(parameter, &mut inner)).collect();
            let pattern = match rest {
                None => list(names),
                Some(rest) => {
                    this.bind(rest, Code::Computation(call("list", [Expr::var(&this.rest)])), &mut inner);
                    names
                        .into_iter()
                        .rfold(Expr::var(&this.rest), |tail, head| Kind::Cons(head.into(), tail.into()).into())
                }
            };
            let last = this.code(body, &mut inner);
            let arms =
                vec![(pattern, inner.finish(last).into_computation()), (Kind::Wild.into(), Expr::var("wrong_count"))];
            lambda(Expr::var(&this.arguments), Kind::Case(Expr::var(&this.arguments).into(), arms).into())
        });
        if escapes && self.compares_identity {
            Code::Computation(call("closure", [function]))
        } else {
            Code::Value(call("Proc", [function]))
        }
    }

    /// The pattern for a parameter, which `body` moves to a cell if it is assigned.
    fn parameter(&mut self, variable: VariableId, body: &mut Block) -> Expr {
        let name = self.name(variable);
        if self.variables[variable].is_assigned {
            body.bind(Expr::var(&name), Code::Computation(call("new", [Expr::var(&name)])));
        }
        Expr::var(name)
    }
}
