//! Well-formed configurations (Definition 4.9), for any effect modules. The tests check Theorem 4.11 with this.

use super::Machine;
use super::config::{CELLS, Returned};
use crate::base::{Diagnostic, Span};
use crate::effect::{Calculus, Holds};
use crate::syntax::{Expr, Readback};
use crate::term::{Arena, Frame, Node, Origin, Term, VariableKind};
use crate::types::{Form, Inference, Signature, Ty};

struct Checker<'a> {
    arena: &'a Arena,
    signature: Signature,
    /// The type of each name; for a recursion variable, that of the value that it will have.
    names: Vec<Ty>,
}

impl Checker<'_> {
    fn unify(&mut self, expected: Ty, found: Ty) -> Result<(), Diagnostic> {
        Inference::new(&mut self.signature).require(Span::default(), expected, found)
    }

    fn computation(&mut self) -> (Ty, Ty) {
        let value = self.signature.types.fresh();
        (self.signature.types.computation(value), value)
    }

    fn term(&mut self, term: Term, expected: Ty, slot: Option<Ty>) -> Result<(), Diagnostic> {
        let style = |name: Term| {
            let is_run =
                matches!(self.arena.node(name), Node::Variable(variable) if variable.kind != VariableKind::Placeholder);
            format!("#{}{}", if is_run { "run" } else { "" }, self.arena.name_number(name))
        };
        let expr: Expr = Readback::term(self.arena, term, &style, usize::MAX);
        let mut inference = Inference::new(&mut self.signature);
        inference.slot = slot;
        inference.check(&expr, expected)
    }

    /// Table 5: the type of the value that `context` gives when its hole gives `value`.
    fn context(&mut self, context: Term, mut value: Ty, root: Ty) -> Result<Ty, Diagnostic> {
        let mut bottom = context;
        while let Some((frame, rest)) = self.arena.pop(bottom) {
            let (outer, outer_value) = self.computation();
            let (function, hole) =
                (self.signature.types.function(value, outer), self.signature.types.computation(value));
            match self.arena.frame(frame) {
                Frame::Do(_) => self.term(frame, function, None)?,
                Frame::Operation(_) => self.term(frame, outer, Some(hole))?,
                Frame::Mfix(variable) => [value, outer_value]
                    .into_iter()
                    .try_for_each(|ty| self.unify(self.names[variable.number as usize], ty))?,
            }
            (value, bottom) = (outer_value, rest);
        }
        if bottom == Term::ROOT {
            self.unify(root, value)?;
        }
        Ok(value)
    }

    fn parts(&self, ty: Ty) -> Vec<Ty> {
        if let Form::Applied(_, parts) = self.signature.types.form(ty) { parts.to_vec() } else { Vec::new() }
    }
}

impl Machine {
    /// Checks that `state` is well formed, and that its result can only be of the type `result`.
    pub fn check_well_formed(&mut self, state: &[u32], calculus: &Calculus, result: Ty) -> Result<(), Diagnostic> {
        self.load(state);
        let (config, arena) = (&self.config, &self.simplifier.arena);
        let mut checker = Checker { arena, signature: calculus.signature.clone(), names: Vec::new() };
        for number in 0..config.names.len() {
            let (origin, (computation, mut ty)) = (config.origin(arena, number), checker.computation());
            let Signature { types, type_constructors, values } = &mut checker.signature;
            if let Some(&tycon) = type_constructors
                .values()
                .find(|&&tycon| types.constructor(tycon).sort.is_some_and(|sort| origin == Origin::Rule { sort }))
            {
                let arguments: Vec<Ty> = (0..types.constructor(tycon).arity).map(|_| types.fresh()).collect();
                ty = types.apply(tycon, &arguments);
            }
            values.extend([(format!("#{number}"), ty), (format!("#run{number}"), computation)]);
            checker.names.push(ty);
        }
        for name in 0..config.names.len() {
            if let Some(value) = config.read(arena, CELLS, Some(name as u32)) {
                checker.term(value, checker.names[name], None)?;
            }
        }
        for &(table, scheme) in calculus.modules.iter().flat_map(|module| &module.tables) {
            if let Some(value) = config.read(arena, table, None) {
                checker.term(value, scheme, None)?;
            }
            for (name, value) in
                (0..config.names.len()).filter_map(|name| Some((name, config.read(arena, table, Some(name as u32))?)))
            {
                let ty = checker.signature.types.instantiate(scheme);
                let (key, held) = (checker.parts(ty)[0], checker.parts(ty)[1]);
                checker.unify(key, checker.names[name])?;
                match self.rulebook.tables[table as usize].holds {
                    Holds::Term => checker.term(value, held, None)?,
                    _ => {
                        let gives = checker.context(value, checker.parts(held)[0], result)?;
                        checker.parts(held).get(1).map_or(Ok(()), |&expected| checker.unify(expected, gives))?;
                    }
                }
            }
        }
        let shown = (config.result == Returned::BeingShown).then(|| config.threads[0].term);
        shown.into_iter().chain(config.result.value()).try_for_each(|value| checker.term(value, result, None))?;
        for thread in config.threads.iter().filter(|thread| thread.context != Term::REPORT) {
            let (computation, value) = checker.computation();
            checker.term(thread.term, computation, None)?;
            checker.context(thread.context, value, result)?;
        }
        Ok(())
    }
}
