//! The typing rule of each choice, read from the conclusion to the premises: a hole's type gives its children theirs.

use super::partial_test::{Binding, Hole, MAX_COUNT, MAX_SCOPE, PartialTest, Role, Scope};
use super::plan::{Choice, Decision, Eliminator, Path};
use crate::term::Operator;
use crate::types::{Class, Form, Ty, TypeConstructor};

impl PartialTest {
    /// Fills a hole with one node and makes holes for its children, unless that is ill typed.
    pub(super) fn decide(&mut self, hole: u32, decision: Decision) -> bool {
        let (before, first_child, parent) = (self.types.checkpoint(), self.holes.len(), self.holes[hole as usize]);
        if self.nodes >= self.max_nodes || self.add_children(parent, decision).is_none() {
            self.types.restore(before);
            self.holes.truncate(first_child);
            return false;
        }
        if let Some(child) = decision.toward_law {
            let is_observed = matches!(decision.choice, Choice::Do | Choice::Let) && child == 0;
            self.holes[first_child + usize::from(child)].role = if is_observed { Role::Inner } else { parent.role };
        }
        match decision.choice {
            Choice::Variable(binder, _) => {
                self.bindings.iter_mut().for_each(|binding| binding.is_used |= binding.binder == binder)
            }
            Choice::Constant(index) => self.uses[usize::from(index)] += 1,
            _ => {}
        }
        let children = (self.holes.len() - first_child) as u32;
        let hole = &mut self.holes[hole as usize];
        (hole.decision, hole.first_child, hole.children) = (Some(decision), first_child as u32, children);
        self.nodes += 1;
        true
    }

    fn bind(&mut self, binder: u32, ty: Ty, outer: Scope) -> Option<Scope> {
        let (position, depth) = (self.bindings.len() as u32, self.depth(outer) + 1);
        self.bindings.push(Binding { binder, position, ty, is_used: false, outer, depth });
        (depth <= MAX_SCOPE).then_some(Some(position))
    }

    fn add_hole_under(&mut self, binder: u32, bound: Ty, ty: Ty, outer: Scope) -> Option<()> {
        self.bind(binder, bound, outer).map(|scope| self.add_hole(ty, scope, Role::Any))
    }

    /// Makes `ty` an application of `head` to `count` types.
    fn require(&mut self, ty: Ty, head: TypeConstructor, count: usize) -> Option<()> {
        match self.types.form(ty) {
            Form::Applied(found, parts) => (found == head && parts.len() == count).then_some(()),
            Form::Variable(_) if count <= 2 => {
                let parts = [self.types.fresh(), self.types.fresh()];
                let applied = self.types.apply(head, &parts[..count]);
                self.types.unify(ty, applied).ok()
            }
            Form::Variable(_) => {
                let parts: Vec<Ty> = (0..count).map(|_| self.types.fresh()).collect();
                let applied = self.types.apply(head, &parts);
                self.types.unify(ty, applied).ok()
            }
        }
    }

    /// The same, and gives the type at `index`.
    fn part(&mut self, ty: Ty, head: TypeConstructor, count: usize, index: usize) -> Option<Ty> {
        self.require(ty, head, count)?;
        if let Form::Applied(_, parts) = self.types.form(ty) { Some(parts[index]) } else { None }
    }

    fn arrow(&mut self, ty: Ty) -> Option<(Ty, Ty)> {
        self.part(ty, TypeConstructor::FUNCTION, 2, 0).zip(self.part(ty, TypeConstructor::FUNCTION, 2, 1))
    }

    fn value(&mut self, computation: Ty) -> Option<Ty> {
        self.part(computation, TypeConstructor::COMPUTATION, 1, 0)
    }

    fn add_children(
        &mut self,
        Hole { ty, scope, role, .. }: Hole,
        Decision { choice, binder, .. }: Decision,
    ) -> Option<()> {
        let mut found = ty;
        match choice {
            _ if role == Role::Count && !matches!(choice, Choice::Int(0..=MAX_COUNT)) => return None,
            Choice::Variable(binder, path) => found = self.variable(binder, path, scope)?,
            Choice::Lambda => {
                let (parameter, result) = self.arrow(ty)?;
                self.add_hole_under(binder, parameter, result, scope)?;
            }
            Choice::Tuple(count) => {
                for index in 0..count.into() {
                    let part = self.part(ty, TypeConstructor::TUPLE, count.into(), index)?;
                    self.add_hole(part, scope, Role::Any);
                }
            }
            Choice::Int(_) => found = Ty::INT,
            Choice::Str(_) => found = Ty::STRING,
            Choice::Constant(index) => found = self.constant(index, scope)?,
            Choice::Case(data) => self.case(data, binder, ty, scope)?,
            Choice::ForceTuple(parts) => {
                let tuple = self.types.fresh();
                self.require(tuple, TypeConstructor::TUPLE, parts.into())?;
                self.add_hole(tuple, scope, Role::Subject);
                self.add_hole(ty, scope, Role::Any);
            }
            Choice::Binary(operator) => {
                let operand;
                (operand, found) = match operator {
                    Operator::Equal => (self.types.fresh_in(Class::Equality), Ty::BOOL),
                    _ if operator.is_comparison() => (self.types.fresh_in(Class::Order), Ty::BOOL),
                    _ => (Ty::INT, Ty::INT),
                };
                [Role::Subject, Role::Operand].into_iter().for_each(|role| self.add_hole(operand, scope, role));
            }
            Choice::Ret => self.value(ty).map(|value| self.add_hole(value, scope, Role::Any))?,
            Choice::Do | Choice::Let => {
                self.value(ty)?;
                let value = self.types.fresh();
                let computation = self.types.computation(value);
                self.add_hole(computation, scope, Role::Statement);
                self.add_hole_under(binder, if choice == Choice::Do { value } else { computation }, ty, scope)?;
            }
            Choice::Mfix | Choice::Fix => {
                self.value(ty)?;
                self.add_hole_under(binder, ty, ty, scope)?;
            }
            Choice::If => [(Ty::BOOL, Role::Subject), (ty, Role::Any), (ty, Role::Any)]
                .into_iter()
                .for_each(|(ty, role)| self.add_hole(ty, scope, role)),
            Choice::Loop | Choice::Trap => {}
            Choice::Repeat => {
                self.add_hole(Ty::INT, scope, Role::Count);
                self.add_hole_under(binder, ty, ty, scope)?;
                self.add_hole(ty, scope, Role::Any);
            }
            Choice::Law => {
                let law = self.types.instantiate(self.vocabulary.scheme);
                let count = if let Form::Applied(_, parts) = self.types.form(law) { parts.len() } else { 0 };
                for index in 1..count {
                    let variable = self.part(law, TypeConstructor::TUPLE, count, index)?;
                    self.add_hole(variable, scope, Role::Any);
                }
                found = self.part(law, TypeConstructor::TUPLE, count, 0)?;
                found = if self.vocabulary.is_computation { found } else { self.types.computation(found) };
            }
        }
        self.types.unify(ty, found).ok()
    }

    fn variable(&mut self, binder: u32, path: Path, scope: Scope) -> Option<Ty> {
        let bound = self.scope(scope).find(|binding| binding.binder == binder)?.ty;
        path.into_iter().flatten().try_fold(bound, |ty, eliminator| match eliminator {
            Eliminator::Apply => self.arrow(ty).map(|(parameter, result)| {
                self.add_hole(parameter, scope, Role::Any);
                result
            }),
            Eliminator::Project { index, parts } => self.part(ty, TypeConstructor::TUPLE, parts.into(), index.into()),
        })
    }

    fn constant(&mut self, index: u16, scope: Scope) -> Option<Ty> {
        let constant = self.vocabulary.constant(index);
        let (arity, shown, mut found) = (constant.arity, constant.shown, self.types.instantiate(constant.scheme));
        for position in 0..arity {
            let (parameter, result) = self.arrow(found)?;
            // Showing a computation would force it, and so tell `a` from `do x <- a; ret x`.
            if shown == Some(position) {
                let data = self.types.fresh_in(Class::Order);
                self.types.unify(parameter, data).ok()?;
            }
            self.add_hole(parameter, scope, Role::Any);
            found = result;
        }
        Some(found)
    }

    fn case(&mut self, data: u16, mut binder: u32, ty: Ty, scope: Scope) -> Option<()> {
        let (vocabulary, subject) = (self.vocabulary.clone(), self.types.fresh());
        self.add_hole(subject, scope, Role::Subject);
        for &constructor in &vocabulary.data_types[usize::from(data)].constructors {
            let scheme = self.types.instantiate(vocabulary.constant(constructor).scheme);
            let ((fields, result), mut inner) = (self.types.uncurried(scheme), scope);
            self.types.unify(subject, result).ok()?;
            for field in fields {
                (inner, binder) = (self.bind(binder, field, inner)?, binder + 1);
            }
            self.add_hole(ty, inner, Role::Any);
        }
        Some(())
    }
}
