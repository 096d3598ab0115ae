//! Well-formed configurations (Definition 4.9), for any effect modules. The tests check Theorem 4.11 with this.

use super::Machine;
use super::machine::CELLS;
use crate::base::{Diagnostic, Span};
use crate::effect::{Calculus, Holds};
use crate::syntax::{Expr, Readback};
use crate::term::{Arena, Shape, Tag, Term};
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
        let style = |name: Shape| {
            format!("#{}{}", if matches!(name.tag, Tag::Rec | Tag::Cell) { "run" } else { "" }, name.data)
        };
        let expr: Expr = Readback::term(self.arena, term, &style, usize::MAX);
        let mut inference = Inference::new(&mut self.signature);
        inference.slot = slot;
        inference.check(&expr, expected)
    }

    /// Table 5: the type of the value that `context` gives when its hole gives `value`.
    fn context(&mut self, context: Term, mut value: Ty, root: Ty) -> Result<Ty, Diagnostic> {
        let mut bottom = context;
        for frame in self.arena.frames(context) {
            let (shape, (outer, outer_value)) = (self.arena.shape(frame.b), self.computation());
            let (function, hole) =
                (self.signature.types.function(value, outer), self.signature.types.computation(value));
            match shape.tag {
                Tag::Abs => self.term(frame.b, function, None)?,
                Tag::Op => self.term(frame.b, outer, Some(hole))?,
                _ => [value, outer_value]
                    .into_iter()
                    .try_for_each(|ty| self.unify(self.names[shape.data as usize], ty))?,
            }
            (value, bottom) = (outer_value, frame.a);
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
        for (number, &entries) in config.names.iter().enumerate() {
            let (origin, (computation, mut ty)) = (self.origin(entries), checker.computation());
            let Signature { types, formers, values } = &mut checker.signature;
            if let Some(&former) = formers
                .values()
                .find(|&&former| origin.a == Term::NIL && types.former(former).sort == Some(origin.data))
            {
                let arguments: Vec<Ty> = (0..types.former(former).arity).map(|_| types.fresh()).collect();
                ty = types.apply(former, &arguments);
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
        let finished = config.threads.iter().filter(|thread| thread.context == Term::REPORT).map(|thread| thread.term);
        finished
            .chain([config.result])
            .filter(|&value| value != Term::NIL)
            .try_for_each(|value| checker.term(value, result, None))?;
        for thread in config.threads.iter().filter(|thread| thread.context != Term::REPORT) {
            let (computation, value) = checker.computation();
            checker.term(thread.term, computation, None)?;
            checker.context(thread.context, value, result)?;
        }
        Ok(())
    }
}
