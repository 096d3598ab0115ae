//! From forms to the metalanguage, by value and from the left. `library/values.mml` says how values are represented.

use rustc_hash::FxHashMap;

use super::ast::{Clause, Form, Item, Mention, Part, Program, Variable, VariableId};
use super::datum::{Datum, Shape};
use super::procedures::{Needs, Primitive, Procedure};
use crate::base::{Span, deep};
use crate::engine::Note;
use crate::explore::Role;
use crate::lang::Purpose;
use crate::lang::by_value::{Block, Code, call, case, conditional, lambda, located, wild};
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
    text: &'a str,
    pub variables: &'a [Variable<'a>],
    pub places: Vec<Place>,
    pub needs: Needs,
    /// The variables that are defined as procedures, and never assigned.
    pub procedures: Vec<bool>,
    /// It is translating the prelude, which has no marks, no notes and no `Mfix`.
    pub is_in_prelude: bool,
    /// The names of the prelude's definitions in the metalanguage.
    prelude: FxHashMap<&'static str, String>,
    /// For a variable whose first definition may be abandoned, a cell for a list of the value that a later one gave it.
    redefinitions: FxHashMap<VariableId, String>,
    /// Inside a `lambda`, the quoted data that are to be built once, before the outermost one.
    constants: Option<Vec<(String, Expr)>>,
    /// What every procedure calls the list of its arguments, and the part of it after the named ones.
    arguments: String,
    rest: String,
}

/// `text` is the source of `program`.
pub(super) fn program(program: &Program<'_>, text: &str, runtime: &mut Runtime) -> Expr {
    let variables = &program.variables[..];
    let place = |variable: &Variable<'_>| variable.library.map_or(Place::Named(String::new()), Place::Library);
    let mut translator = Translator {
        arguments: runtime.variable("args"),
        rest: runtime.variable("more"),
        prelude: program.prelude.iter().map(|&(name, _)| (name, runtime.variable(name))).collect(),
        runtime,
        text,
        variables,
        places: variables.iter().map(place).collect(),
        needs: program.needs,
        procedures: vec![false; variables.len()],
        is_in_prelude: true,
        redefinitions: FxHashMap::default(),
        constants: None,
    };
    program.prelude.iter().for_each(|(name, form)| translator.define_in_prelude(name, form));
    translator.is_in_prelude = false;
    let mut block = Block::default();
    for (id, variable) in variables.iter().enumerate() {
        if let Some(procedure) = variable.library.filter(|_| variable.is_assigned) {
            translator.bind(id, Code::Value(translator.first_class(procedure)), &mut block);
        } else if variable.may_be_abandoned && program.needs.continuations {
            let cell = translator.runtime.variable("redefined");
            block.bind(Expr::var(&cell), Code::Computation(call("new", [list([])])));
            translator.redefinitions.insert(id, cell);
        }
    }
    let last = translator.top_level(&program.items, program.is_loaded, &mut block);
    let value = block.value(last, translator.runtime);
    block.finish(Code::Computation(call("answer", [value]))).into_computation()
}

pub(super) fn constant(name: &str) -> Expr {
    Kind::Con(name.to_owned()).into()
}

fn list(items: impl IntoIterator<Item = Expr>) -> Expr {
    Kind::List(items.into_iter().collect()).into()
}

fn string(text: &str) -> Expr {
    Kind::Str(text.to_owned()).into()
}

/// An atom's value, or the description from which the library's `quoted` builds a list or a vector.
fn literal(datum: &Datum<'_>) -> Expr {
    deep(|| match datum.shape {
        Shape::Integer(number) => call("Num", [Kind::Int(number).into()]),
        Shape::Float(float) => call("Num", [Kind::Float(float).into()]),
        Shape::Exact(text) => call("Num", [string(text)]),
        Shape::Boolean(truth) => constant(if truth { "True" } else { "False" }),
        Shape::Character(c) => call("Char", [Kind::Int(u32::from(c).into()).into()]),
        Shape::String(text) => call("Str", [string(text)]),
        Shape::Symbol(name) => call("Sym", [string(name.text)]),
        Shape::List([], _) | Shape::Unsupported(_) => constant("Null"),
        Shape::List(items, tail) => {
            call("ListOf", [list(items.iter().map(literal)), tail.map_or_else(|| constant("Null"), literal)])
        }
        Shape::Vector(items) => call("VectorOf", [list(items.iter().map(literal))]),
    })
}

impl Translator<'_> {
    fn define_in_prelude(&mut self, name: &str, form: &Part<'_>) {
        let mut block = Block::default();
        let value = match &*form.0 {
            Form::Lambda(clauses) => call("Builtin", [string(name), self.function(clauses)]),
            _ => self.value(form, &mut block),
        };
        self.runtime.define(&self.prelude[name], value);
    }

    fn first_class(&self, procedure: Procedure) -> Expr {
        let function = Expr::var(self.prelude.get(procedure.name).cloned().unwrap_or_else(|| procedure.function()));
        match procedure.primitive.filter(|_| procedure.source.is_none()) {
            None | Some(Primitive::Constant) => function,
            Some(Primitive::Takes(count)) => {
                call("Builtin", [string(procedure.name), call(&format!("takes{count}"), [function])])
            }
            Some(Primitive::Variadic) => call("Builtin", [string(procedure.name), function]),
        }
    }

    /// Whether the source view tells what happens to a variable.
    pub fn is_shown(&self, variable: VariableId) -> bool {
        !self.is_in_prelude && !self.variables[variable].is_hidden
    }

    /// Adds to `block` all of a form but its last step, which is returned so that it can be a tail call.
    pub fn code(&mut self, form: &Part<'_>, block: &mut Block) -> Code {
        deep(|| match &*form.0 {
            Form::Constant(name) => Code::Value(constant(name)),
            Form::Quote(datum) => self.quote(datum),
            Form::Read(mention) => self.read(*mention, block),
            Form::Assign(mention, value) | Form::Redefine(mention, value) => {
                let mut value = self.value(value, block);
                if self.is_shown(mention.variable) {
                    let words = format!("sets {} to ", self.variables[mention.variable].name);
                    value = block.tell_of(self.runtime, value, || Note::new(Role::Assign, mention.span, words));
                }
                self.assign(*mention, value, matches!(*form.0, Form::Redefine(..)), block);
                Code::Value(constant("Void"))
            }
            Form::Lambda(clauses) => self.procedure(clauses, true, block),
            Form::Delay(body) => {
                Code::Computation(call("promise", [self.suspended(block, |this| this.computation(body))]))
            }
            Form::Call(span, operator, operands) => match self.call(*span, operator, operands, block) {
                code if self.runtime.purpose != Purpose::Diagnose || self.is_in_prelude => code,
                code => Code::Computation(located(*span, code.into_computation())),
            },
            Form::If(test, yes, no) => {
                let test = call("truthy", [self.value(test, block)]);
                let (yes, no) = (self.computation(yes), self.computation(no));
                Code::Computation(conditional(test, yes, no))
            }
            Form::Let(bindings, body) => {
                self.bind_together(bindings, block);
                self.code(body, block)
            }
            Form::Letrec(kind, definitions, body) => {
                self.letrec(*kind, definitions, block);
                self.code(body, block)
            }
            Form::Body(items) => self.body(items, block),
            Form::Refused(reason) => Code::Computation(self.runtime.refusal((**reason).clone())),
        })
    }

    /// `otherwise`, unless the variable has been given a value by a later definition. `redefined` takes that value.
    fn unless_redefined(
        &mut self,
        cell: &str,
        redefined: Expr,
        block: &mut Block,
        otherwise: impl FnOnce(&mut Self, &mut Block) -> Code,
    ) -> Code {
        let (later, mut inner) =
            (block.value(Code::Computation(call("get", [Expr::var(cell)])), self.runtime), Block::default());
        let last = otherwise(self, &mut inner);
        Code::Computation(case(
            later,
            vec![(list([Expr::var("it")]), redefined), (wild(), inner.finish(last).into_computation())],
        ))
    }

    fn read(&mut self, mention: Mention, block: &mut Block) -> Code {
        let Variable { name, is_assigned, .. } = self.variables[mention.variable];
        let plainly = |this: &mut Self, block: &mut Block| match this.content(mention, block) {
            content if is_assigned => Code::Computation(call("get", [content])),
            content => Code::Value(content),
        };
        let code = match self.redefinitions.get(&mention.variable).cloned() {
            Some(cell) => self.unless_redefined(&cell, call("ret", [Expr::var("it")]), block, plainly),
            None => plainly(self, block),
        };
        let is_recursive =
            matches!(self.places[mention.variable], Place::Recursive(_)) && !self.procedures[mention.variable];
        match (is_assigned || is_recursive) && self.is_shown(mention.variable) {
            true => block.tell_after(self.runtime, code, || Note::read(mention.span, name)),
            false => code,
        }
    }

    fn assign(&mut self, mention: Mention, value: Expr, is_definition: bool, block: &mut Block) {
        let plainly = |this: &mut Self, value: Expr, block: &mut Block| {
            Code::Computation(call("set", [this.content(mention, block), value]))
        };
        let code = match self.redefinitions.get(&mention.variable).cloned() {
            None => plainly(self, value, block),
            Some(cell) if is_definition => Code::Computation(call("set", [Expr::var(cell), list([value])])),
            Some(cell) => {
                let name = self.runtime.variable("v");
                block.bind(Expr::var(&name), Code::Value(value));
                let again = call("set", [Expr::var(&cell), list([Expr::var(&name)])]);
                self.unless_redefined(&cell, again, block, |this, block| plainly(this, Expr::var(name), block))
            }
        };
        block.run(code);
    }

    /// What the source view calls the procedure of a call, if it shows the call.
    fn callee(&self, operator: &Part<'_>) -> Option<&str> {
        match *operator.0 {
            _ if self.is_in_prelude => None,
            Form::Read(Mention { variable, .. }) => {
                let is_quiet = matches!(self.places[variable], Place::Library(procedure) if !procedure.is_eventful());
                (self.is_shown(variable) && !is_quiet).then_some(self.variables[variable].name)
            }
            _ => Some("a procedure"),
        }
    }

    fn call(&mut self, span: Span, operator: &Part<'_>, operands: &[Part<'_>], block: &mut Block) -> Code {
        let procedure = match *operator.0 {
            Form::Read(mention) => {
                if let Place::Library(procedure) = self.places[mention.variable] {
                    Some(procedure)
                } else {
                    None
                }
            }
            _ => None,
        };
        let (function, is_listed) = match procedure.and_then(|procedure| Some((procedure, procedure.primitive?))) {
            Some((procedure, _)) if operands.len() == 2 && procedure.binary().is_some() => {
                (procedure.binary().map(str::to_owned), false)
            }
            Some((procedure, Primitive::Variadic)) => (Some(procedure.function()), true),
            Some((procedure, Primitive::Takes(count))) if count == operands.len() => {
                (Some(procedure.function()), false)
            }
            _ => (None, true),
        };
        let called = function.is_none().then(|| self.value(operator, block));
        let note = self.callee(operator).map(|callee| Note::call(span, callee, !operands.is_empty()));
        let arguments = if is_listed && operands.len() > MANY_OPERANDS {
            vec![self.long_argument_list(operands, block)]
        } else {
            let mut values = self.values(operands, block);
            if let Some(note) = note {
                values = block.tell(self.runtime, values, || note);
            }
            if is_listed { vec![list(values)] } else { values }
        };
        Code::Computation(match function {
            Some(function) if arguments.is_empty() => Expr::var(function),
            _ => call(function.as_deref().unwrap_or("call"), called.into_iter().chain(arguments)),
        })
    }

    pub fn computation(&mut self, form: &Part<'_>) -> Expr {
        let mut block = Block::default();
        let last = self.code(form, &mut block);
        block.finish(last).into_computation()
    }

    fn value(&mut self, form: &Part<'_>, block: &mut Block) -> Expr {
        let mut code = self.code(form, block);
        if let Form::Call(span, operator, _) = &*form.0
            && self.callee(operator).is_some()
        {
            code = block.tell_after(self.runtime, code, || Note::result(*span, self.text));
        }
        block.value(code, self.runtime)
    }

    fn values(&mut self, forms: &[Part<'_>], block: &mut Block) -> Vec<Expr> {
        forms.iter().map(|form| self.value(form, block)).collect()
    }

    fn long_argument_list(&mut self, forms: &[Part<'_>], block: &mut Block) -> Expr {
        let runs = forms.chunks(MANY_OPERANDS).map(|run| {
            let mut inner = Block::default();
            let values = list(self.values(run, &mut inner));
            block.value(inner.finish(Code::Value(values)), self.runtime)
        });
        call("flattened", [list(runs)])
    }

    /// The code for the first value of a variable.
    pub fn initialiser(&mut self, variable: VariableId, form: &Part<'_>, block: &mut Block) -> Code {
        let code = match &*form.0 {
            Form::Lambda(clauses) => self.procedure(clauses, self.variables[variable].escapes, block),
            _ => self.code(form, block),
        };
        let Some(cell) = self.redefinitions.get(&variable).cloned() else { return code };
        // Each time that it finishes, it is the latest definition.
        let value = block.value(code, self.runtime);
        block.run(Code::Computation(call("set", [Expr::var(cell), list([])])));
        Code::Value(value)
    }

    /// As `initialiser`, for a variable that is not recursive.
    pub fn plain_initialiser(&mut self, variable: VariableId, item: &Item<'_>, block: &mut Block) -> Code {
        let (code, name) = (self.initialiser(variable, &item.form, block), self.variables[variable].name);
        match self.is_shown(variable) {
            true => {
                block.tell_after(self.runtime, code, || Note::new(Role::Bind, item.span, format!("binds {name} to ")))
            }
            false => code,
        }
    }

    fn content(&mut self, mention: Mention, block: &mut Block) -> Expr {
        match self.places[mention.variable].clone() {
            Place::Library(procedure) => self.first_class(procedure),
            Place::Named(name) => Expr::var(name),
            Place::Recursive(slot) => self.read_slot(&slot, mention, block),
        }
    }

    /// Gives a variable that is not recursive its name in the metalanguage.
    pub fn name(&mut self, variable: VariableId) -> String {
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
    fn bind_together(&mut self, bindings: &[Item<'_>], block: &mut Block) {
        let mut assigned = Vec::new();
        for (binding, variable) in bindings.iter().filter_map(|binding| Some((binding, binding.defines?))) {
            let code = self.plain_initialiser(variable, binding, block);
            if self.variables[variable].is_assigned {
                assigned.push((variable, block.value(code, self.runtime)));
            } else {
                self.bind(variable, code, block);
            }
        }
        for (variable, value) in assigned {
            self.bind(variable, Code::Value(value), block);
        }
    }

    fn quote(&mut self, datum: &Datum<'_>) -> Code {
        if !matches!(datum.shape, Shape::List([_, ..], _) | Shape::Vector(_)) {
            return Code::Value(literal(datum));
        }
        let build = call("quoted", [literal(datum)]);
        let Some(constants) = self.constants.as_mut().filter(|_| !self.is_in_prelude) else {
            return Code::Computation(build);
        };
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

    fn procedure(&mut self, clauses: &[Clause<'_>], escapes: bool, block: &mut Block) -> Code {
        let function = self.suspended(block, |this| this.function(clauses));
        if escapes && self.needs.procedure_identity {
            Code::Computation(call("closure", [function]))
        } else {
            Code::Value(call("Proc", [function]))
        }
    }

    /// From the list of the arguments to a computation.
    pub fn function(&mut self, clauses: &[Clause<'_>]) -> Expr {
        let arm = |Clause { parameters, rest, body }: &Clause<'_>| {
            let mut inner = Block::default();
            let names: Vec<Expr> = parameters.iter().map(|&parameter| self.parameter(parameter, &mut inner)).collect();
            let pattern = match *rest {
                None => list(names),
                Some(rest) => {
                    self.bind(rest, Code::Computation(call("list", [Expr::var(&self.rest)])), &mut inner);
                    names
                        .into_iter()
                        .rfold(Expr::var(&self.rest), |tail, head| Kind::Cons(head.into(), tail.into()).into())
                }
            };
            let last = self.code(body, &mut inner);
            (pattern, inner.finish(last).into_computation())
        };
        let arms = clauses.iter().map(arm).chain([(wild(), Expr::var("wrong_count"))]).collect();
        lambda(Expr::var(&self.arguments), case(Expr::var(&self.arguments), arms))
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
