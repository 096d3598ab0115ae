//! From the untyped form to core terms.
//!
//! The core evaluates by name, and remembers the value of a term that a pattern or an operator has forced. Haskell needs
//! that for every variable, so one that is a result or a function is put under the operator `Share`.
//!
//! A method of a known instance is called directly. So arithmetic on `Int` is the core's own, and so is `do` in `IO`.

use rustc_hash::FxHashMap;

use super::ir::{Form, Ir, Local, Program};
use crate::base::deep;
use crate::term::{Abs, Arena, Node, Operator, Term};

/// How many aliases are followed, which may form a circle.
const MOST_ALIASES: usize = 8;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    /// It is passed on, or forced by something that remembers its value.
    Argument,
    /// It is a result, or a function that is applied.
    Needed,
}

pub(super) struct Translator<'a> {
    pub program: &'a Program,
    pub arena: &'a mut Arena,
    /// The primitives `>>=` and `>>` of `IO`.
    sequencing: [Option<Term>; 2],
    /// How many core variables are in scope.
    pub depth: u32,
    /// For each local, how many core variables were in scope outside its own. Those of inner copies come last.
    levels: FxHashMap<Local, Vec<u32>>,
    bound: Vec<Local>,
}

/// Gives every global its body, and returns the terms for `roots`.
pub(super) fn translate(
    program: &Program,
    arena: &mut Arena,
    primitives: &FxHashMap<String, Term>,
    roots: &[Ir],
) -> Vec<Term> {
    let sequencing = ["bindIO", "thenIO"].map(|name| primitives.get(name).copied());
    let mut translator =
        Translator { program, arena, sequencing, depth: 0, levels: FxHashMap::default(), bound: Vec::new() };
    for global in &program.globals {
        if let (Some(body), Node::Global(number)) = (&global.body, translator.arena.node(global.term)) {
            translator.arena.constants.definitions[number as usize].body = translator.term(body, Place::Needed);
        }
    }
    roots.iter().map(|root| translator.term(root, Place::Argument)).collect()
}

impl<'a> Translator<'a> {
    pub fn scoped(&mut self, translate: impl FnOnce(&mut Self) -> Term) -> Term {
        let (depth, bound) = (self.depth, self.bound.len());
        let term = deep(|| translate(self));
        for local in self.bound.drain(bound..) {
            self.levels.entry(local).or_default().pop();
        }
        self.depth = depth;
        term
    }

    /// Lets a local mean the core variable at `level`.
    pub fn alias(&mut self, local: Local, level: u32) {
        self.levels.entry(local).or_default().push(level);
        self.bound.push(local);
    }

    pub fn level(&self, local: Local) -> u32 {
        self.levels[&local][self.levels[&local].len() - 1]
    }

    pub fn variable(&mut self, level: u32) -> Term {
        self.arena.add(Node::Var(self.depth - 1 - level))
    }

    pub fn spelling(&self, local: Local) -> &'a str {
        self.program.locals[local.0].split(' ').next().unwrap_or_default()
    }

    /// `\spelling. body`, where `body` is given the level of the variable.
    pub fn lambda(&mut self, spelling: &str, body: impl FnOnce(&mut Self, u32) -> Term) -> Term {
        let body = self.scoped(|inner| {
            inner.depth += 1;
            body(inner, inner.depth - 1)
        });
        let spelling = self.arena.constants.intern(spelling);
        self.arena.lambda(spelling, body)
    }

    pub fn lambda_of(&mut self, local: Local, body: impl FnOnce(&mut Self) -> Term) -> Term {
        self.lambda(self.spelling(local), |inner, level| {
            inner.alias(local, level);
            body(inner)
        })
    }

    pub fn shared(&mut self, left: Term) -> Term {
        self.arena.add(Node::Binary { operator: Operator::Share, left, right: Term::UNIT })
    }

    /// The function that `ir` calls and its arguments, as far as they are known before a run.
    pub fn resolved(&self, mut ir: &'a Ir, aliases: usize) -> (Callee<'a>, Vec<&'a Ir>) {
        let mut arguments: Vec<&Ir> = Vec::new();
        let global = loop {
            match *ir.form() {
                Form::App(ref function, ref own) => (ir, arguments) = (function, own.iter().chain(arguments).collect()),
                Form::Slot(slot) => match &self.program.slots[slot] {
                    Some(content) => ir = content,
                    None => return (Callee::Other(ir), arguments),
                },
                Form::Global(global) => break global,
                Form::Select(_, position) if !arguments.is_empty() => {
                    let (Callee::Global(dictionary), context) = deep(|| self.resolved(arguments[0], 0)) else {
                        return (Callee::Other(ir), arguments);
                    };
                    let Some(&method) = self.program.methods.get(&(dictionary, position)) else {
                        return (Callee::Other(ir), arguments);
                    };
                    arguments.splice(..1, context);
                    break method;
                }
                _ => return (Callee::Other(ir), arguments),
            }
        };
        let body = self.program.globals[global].body.as_ref().filter(|_| aliases > 0);
        match body.map(|body| self.resolved(body, aliases - 1)).filter(|(_, own)| own.is_empty()) {
            Some((alias @ Callee::Global(_), _)) => (alias, arguments),
            Some((Callee::Other(alias), _)) if matches!(alias.form(), Form::Constant(_) | Form::Identity) => {
                (Callee::Other(alias), arguments)
            }
            _ => (Callee::Global(global), arguments),
        }
    }

    /// The constant that `ir` is, if it is one.
    pub fn constant(&self, ir: &'a Ir) -> Option<Term> {
        let (Callee::Other(head), arguments) = self.resolved(ir, MOST_ALIASES) else { return None };
        match (head.form(), &arguments[..]) {
            (&Form::Constant(term), []) => Some(term),
            (Form::Identity, [inner]) => self.constant(inner),
            _ => None,
        }
    }

    pub fn term(&mut self, ir: &'a Ir, place: Place) -> Term {
        deep(|| self.applied(ir, &[], place))
    }

    fn applied(&mut self, ir: &'a Ir, further: &[&'a Ir], place: Place) -> Term {
        let (callee, mut arguments) = self.resolved(ir, MOST_ALIASES);
        arguments.extend(further);
        let is_needed = place == Place::Needed || !arguments.is_empty();
        let (head, used) = match callee {
            Callee::Global(global) => {
                let global = &self.program.globals[global];
                let is_function = global.body.as_ref().is_some_and(|body| matches!(body.form(), Form::Lambda(..)));
                (if is_needed && !is_function { self.shared(global.term) } else { global.term }, 0)
            }
            Callee::Other(head) => match (head.form(), &arguments[..]) {
                (Form::Identity, [first, rest @ ..]) => return deep(|| self.applied(first, rest, place)),
                (&Form::Constant(term), _) => self.primitive(term, &arguments).unwrap_or((term, 0)),
                (&Form::Select(constructor, position), [dictionary, ..]) => {
                    let dictionary = self.term(dictionary, Place::Argument);
                    (self.field(dictionary, constructor, position), 1)
                }
                _ => (self.unapplied(head, is_needed), 0),
            },
        };
        arguments[used..].iter().fold(head, |function, argument| {
            let argument = self.term(argument, Place::Argument);
            self.arena.apply(function, argument)
        })
    }

    fn unapplied(&mut self, ir: &'a Ir, is_needed: bool) -> Term {
        match *ir.form() {
            Form::Local(local) => {
                let variable = self.variable(self.level(local));
                if is_needed { self.shared(variable) } else { variable }
            }
            Form::Lambda(local, ref body) => self.lambda_of(local, |inner| inner.term(body, Place::Needed)),
            Form::Match(ref guarded, ref failure) => self.guarded_or(guarded, failure),
            Form::Marked(place, ref inner) => {
                let (left, right) = (self.term(inner, Place::Argument), self.arena.integer(place.into()));
                if self.arena.is_value(left) {
                    left
                } else {
                    self.arena.add(Node::Binary { operator: Operator::Share, left, right })
                }
            }
            Form::Identity | Form::Select(..) => self.lambda("a", |inner, level| {
                let variable = inner.variable(level);
                if let Form::Select(constructor, position) = *ir.form() {
                    inner.field(variable, constructor, position)
                } else {
                    inner.shared(variable)
                }
            }),
            _ => Term::UNIT,
        }
    }

    /// `let C _ a _ = subject in a`
    fn field(&mut self, subject: Term, constructor: Term, position: usize) -> Term {
        let (arity, binder) =
            (self.arena.constants.head(self.arena.call(constructor).head).arity, self.arena.binder("method"));
        let pattern = self
            .arena
            .apply_all(constructor, (0..arity.into()).map(|own| if own == position { binder } else { Term::WILD }));
        self.selection(subject, pattern)
    }

    /// The one variable of `pattern`, when that is matched against `subject`.
    pub fn selection(&mut self, subject: Term, pattern: Term) -> Term {
        let variable = self.arena.add(Node::Var(0));
        let body = self.shared(variable);
        let function = self.arena.add(Node::Abs(Abs { pattern, variables: 1, body }));
        self.arena.add(Node::Let { value: subject, function })
    }

    /// The core's own form of a call of a primitive, and how many arguments that takes.
    fn primitive(&mut self, term: Term, arguments: &[&'a Ir]) -> Option<(Term, usize)> {
        let (Node::Global(number), &[first, second, ..]) = (self.arena.node(term), arguments) else { return None };
        if let Some(kind) = self.sequencing.iter().position(|&own| own == Some(term)) {
            // A statement's mark goes on the frame that waits for it, and is there for as long as the statement runs.
            let (action, mark) =
                if let Form::Marked(mark, action) = first.form() { (action, Some(*mark)) } else { (first, None) };
            let rest = |inner: &mut Self, rest: &'a Ir| {
                let mut term = inner.term(rest, Place::Needed);
                if let Some(&last) = mark.and_then(|mark| inner.program.last_statements.as_ref()?.get(&mark)) {
                    // The last statement has no frame to mark, so it gets one that only returns.
                    let returned = inner.lambda("v", |inner, level| {
                        let value = inner.variable(level);
                        let term = inner.arena.ret(value);
                        inner.arena.add(Node::At { mark: last, term })
                    });
                    term = inner.arena.add(Node::Do { action: term, rest: returned });
                }
                mark.map_or(term, |mark| inner.arena.add(Node::At { mark, term }))
            };
            let rest = match (kind, second.form()) {
                (0, Form::Lambda(local, body)) => self.lambda_of(*local, |inner| rest(inner, body)),
                (0, _) => return None,
                _ => {
                    let body = rest(self, second);
                    self.arena.add(Node::Abs(Abs { pattern: Term::WILD, variables: 0, body }))
                }
            };
            let action = self.term(action, Place::Needed);
            return Some((self.arena.add(Node::Do { action, rest }), 2));
        }
        let body = |term: Term| if let Node::Abs(abs) = self.arena.node(term) { Some(abs.body) } else { None };
        let body = body(self.arena.constants.definitions[number as usize].body).and_then(body)?;
        let Node::Binary { operator, left, right } = self.arena.node(body) else { return None };
        ([left, right].map(|part| self.arena.node(part)) == [Node::Var(1), Node::Var(0)]).then(|| {
            let [left, right] = [first, second].map(|operand| self.term(operand, Place::Argument));
            (self.arena.add(Node::Binary { operator, left, right }), 2)
        })
    }
}

pub(super) enum Callee<'a> {
    Global(usize),
    Other(&'a Ir),
}
