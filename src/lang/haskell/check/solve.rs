//! Finds the dictionary for each constraint: among those that are assumed, or from an instance.
//!
//! ```text
//! wanted  Show [(a, Int)]     with  d : Show a     is     Show@[] (Show@(,) d Show@Int)
//! ```
//!
//! A constraint on a type that is still unknown waits. In the end it is quantified, defaulted, or an error.

use std::sync::Arc;

use itertools::Itertools;

use super::state::{Checked, Checker, Class, Instance, Problem, Wanted};
use crate::base::{Fault, Span, deep};
use crate::lang::haskell::ir::{Form, Ir, Local};
use crate::term::{Node, Operator};
use crate::types::Ty;

const MOST_DEPTH: usize = 200;
const MOST_CONSTRAINTS: usize = 2_000_000;
/// A type that is left open under one of these classes is `Integer`.
const NUMERIC: [&str; 3] = ["Num", "Real", "Integral"];

impl Checker {
    /// The dictionary for a constraint, to be found later.
    pub fn want(&mut self, predicate: Ty, span: Span) -> Ir {
        let wanted =
            Wanted { predicate, slot: 0, givens: self.context.givens, module: self.context.module, span, depth: 0 };
        self.want_for(&wanted, predicate)
    }

    fn want_for(&mut self, cause: &Wanted, predicate: Ty) -> Ir {
        let slot = self.program.slot();
        self.wanted.push(Wanted { predicate, slot, depth: cause.depth + 1, ..*cause });
        Form::Slot(slot).into()
    }

    /// Runs `check`, and solves what it can of the constraints that arise.
    pub fn solving<T>(&mut self, check: impl FnOnce(&mut Checker) -> Checked<T>) -> Checked<T> {
        let outer = std::mem::take(&mut self.wanted);
        let result = check(self)?;
        self.simplify()?;
        let left = std::mem::replace(&mut self.wanted, outer);
        self.wanted.extend(left);
        Ok(result)
    }

    pub fn simplify(&mut self) -> Checked<()> {
        let mut has_progressed = true;
        while std::mem::take(&mut has_progressed) {
            for wanted in std::mem::take(&mut self.wanted) {
                self.program.slots[wanted.slot] = self.in_module(wanted.module, |checker| checker.reduce(&wanted))?;
                match self.program.slots[wanted.slot] {
                    Some(_) => has_progressed = true,
                    None => self.wanted.push(wanted),
                }
            }
        }
        Ok(())
    }

    /// Whether `ty` is an instance of `pattern`, whose quantified variables are bound on the way if `bindings` is given.
    fn matches(&self, pattern: Ty, ty: Ty, bindings: &mut Option<Vec<(Ty, Ty)>>) -> bool {
        let pattern = self.types.find(pattern);
        if let Some(known) = bindings.as_mut().filter(|_| self.types.head(pattern).is_none()) {
            let earlier = known.iter().find(|(variable, _)| *variable == pattern).map(|&(_, value)| value);
            known.push((pattern, ty));
            return earlier.is_none_or(|earlier| self.is_same(earlier, ty));
        }
        pattern == self.types.find(ty)
            || self
                .halves(pattern)
                .zip(self.halves(ty))
                .is_some_and(|(own, other)| deep(|| (0..2).all(|half| self.matches(own[half], other[half], bindings))))
    }

    fn is_same(&self, one: Ty, other: Ty) -> bool {
        self.matches(one, other, &mut None)
    }

    /// If `head` matches the constraint in the arguments that determine some others, it decides those.
    fn improve(&mut self, class: &Class, head: Ty, is_scheme: bool, wanted: &Wanted) -> Checked<()> {
        let arguments = self.spine(wanted.predicate).1;
        for [from, to] in self.class_syntax(class).dependencies.clone() {
            let (own, mut bindings) = (self.spine(head).1, is_scheme.then(Vec::new));
            if from.iter().all(|&position| self.matches(own[position], arguments[position], &mut bindings)) {
                let head = if is_scheme { self.types.instantiate(head) } else { head };
                let own = self.spine(head).1;
                from.iter()
                    .chain(&to)
                    .try_for_each(|&position| self.require(wanted.span, own[position], arguments[position]))?;
            }
        }
        Ok(())
    }

    /// `None` if that depends on a type that is not known yet.
    fn reduce(&mut self, wanted: &Wanted) -> Checked<Option<Ir>> {
        let (predicate, class) = (wanted.predicate, self.class_of(wanted.predicate, wanted.span)?);
        if wanted.depth > MOST_DEPTH || self.program.slots.len() > MOST_CONSTRAINTS {
            return self
                .error(wanted.span, format!("the search for an instance `{}` does not end", self.show(predicate)));
        }
        let chain = std::iter::successors(wanted.givens, |&given| self.givens[given].outer);
        for given in chain.filter(|&given| self.head_id(self.givens[given].predicate) == Some(&class.id)).collect_vec()
        {
            self.improve(&class, self.givens[given].predicate, false, wanted)?;
            if self.is_same(self.givens[given].predicate, predicate) {
                return Ok(Some(self.givens[given].dictionary.clone()));
            }
        }
        let last = self.halves(predicate).map(|[_, last]| last);
        if let Some(last) = last.filter(|&last| class.id.is("Typeable") && self.head_id(last).is_some()) {
            return Ok(Some(self.type_name(wanted, last)));
        }
        let instances = self.instances_of(&class);
        for instance in instances.iter() {
            let (head, _) = self.unqualified(instance.scheme);
            self.improve(&class, head, true, wanted)?;
            if self.matches(head, predicate, &mut Some(Vec::new())) {
                let (head, context) = self.instantiate(instance.scheme);
                self.require(wanted.span, head, predicate)?;
                let arguments = context.into_iter().map(|needed| self.want_for(wanted, needed)).collect_vec();
                return Ok(Some(self.dictionary(instance).applied(arguments)));
            }
        }
        let may_match = |instance: &Arc<Instance>| {
            let own = self.halves(self.unqualified(instance.scheme).0).map(|[_, own]| self.spine(own).0);
            own.zip(last).is_none_or(|(own, last)| self.types.head(own).is_none() || own == self.spine(last).0)
        };
        let is_open = last.is_some_and(|last| self.head_id(last).is_none()) || instances.iter().any(may_match);
        if is_open && !self.types.variables(predicate).is_empty() { Ok(None) } else { Err(self.no_instance(wanted)) }
    }

    /// The dictionary of `Typeable` is a text that only equal types share.
    fn type_name(&mut self, wanted: &Wanted, ty: Ty) -> Ir {
        let (name, arguments) = (self.head_id(ty).map(|id| id.direct() + " ").unwrap_or_default(), self.spine(ty).1);
        let [left, right] = [1, 0].map(|index| self.arena.add(Node::Var(index)));
        let (both, spelling) = (
            self.arena.add(Node::Binary { operator: Operator::Append, left, right }),
            self.arena.constants.intern("a"),
        );
        let append = Ir::from((0..2).fold(both, |body, _| self.arena.lambda(spelling, body)));
        arguments.into_iter().fold(self.arena.text(&name).into(), |text, argument| {
            let predicate = self.base_type("Typeable", &[argument]);
            append.clone().applied([text, self.want_for(wanted, predicate)])
        })
    }

    fn no_instance(&self, wanted: &Wanted) -> Problem {
        let (shown, class) = (self.show(wanted.predicate), self.head_id(wanted.predicate).map(|id| id.name.as_str()));
        let last = self.halves(wanted.predicate).map(|[_, last]| self.spine(last).0);
        let names = [class, last.and_then(|last| self.head_id(last)).map(|id| id.name.as_str())];
        if let Some(problem) = self.unreadable_instance(names) {
            return problem;
        }
        let fault = match last.map(|last| (self.types.head(last), self.head_id(last))) {
            Some((None, _)) => Fault::Type
                .at(wanted.span, format!("the type here is ambiguous: it must be `{shown}`"))
                .help("give it a signature".to_owned()),
            Some((_, None)) => Fault::Type
                .at(wanted.span, format!("this needs `{shown}`"))
                .help("add that to the context of the signature".to_owned()),
            _ => Fault::Type.at(wanted.span, format!("there is no instance `{shown}`")),
        };
        Problem(wanted.module, fault)
    }

    /// Settles the constraints that are left when all is checked.
    pub fn default_types(&mut self) -> Checked<()> {
        self.simplify()?;
        let is_numeric =
            |wanted: &&Wanted| self.head_id(wanted.predicate).is_some_and(|id| NUMERIC.iter().any(|name| id.is(name)));
        let open =
            self.wanted.iter().filter(is_numeric).filter_map(|wanted| self.halves(wanted.predicate)).collect_vec();
        let integer = self.base_type("Integer", &[]);
        for [_, ty] in open {
            if self.types.head(ty).is_none() {
                self.require(Span::default(), ty, integer)?;
            }
        }
        self.simplify()?;
        self.wanted.first().map_or(Ok(()), |wanted| Err(self.no_instance(wanted)))
    }

    /// Makes `quantified` the context of a binding: the constraints that the others do not imply, and their variables.
    pub fn abstract_over(&mut self, quantified: &[Wanted]) -> Checked<(Vec<Ty>, Vec<Local>)> {
        let mut context: Vec<(Local, Vec<(Ty, Ir)>)> = Vec::new();
        for wanted in quantified {
            let has = |checker: &Checker, implied: &[(Ty, Ir)], predicate: Ty| {
                implied.iter().any(|(own, _)| checker.is_same(*own, predicate))
            };
            if !context.iter().any(|(_, implied)| has(self, implied, wanted.predicate)) {
                let local = self.program.local("d");
                let implied = self.implied(wanted.predicate, local.into(), wanted.span)?;
                context.retain(|(_, earlier)| !has(self, &implied, earlier[0].0));
                context.push((local, implied));
            }
        }
        for wanted in quantified {
            let found =
                context.iter().flat_map(|(_, implied)| implied).find(|(own, _)| self.is_same(*own, wanted.predicate));
            self.program.slots[wanted.slot] = found.map(|(_, dictionary)| dictionary.clone());
        }
        Ok(context.into_iter().map(|(local, implied)| (implied[0].0, local)).unzip())
    }
}
