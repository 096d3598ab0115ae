//! The random choice of a node for a hole. The weights matter: with uniform ones the search finds next to nothing.

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::partial_test::{Hole, PartialTest, Role};
use super::plan::{Choice, Decision, Eliminator, Path};
use super::weights::Weights;
use crate::types::{Form, Ty, TypeConstructor, Types};

/// Weights are multiplied by this, so that a guess can take a small part of one.
const UNIT: u32 = 16;
/// The most nodes on the way to the law.
const CONTEXT_NODES: u32 = 5;

type Candidates = Vec<(u32, Choice, Option<u8>)>;

impl PartialTest {
    /// Fills a hole with a random node. False if nothing fits.
    pub(super) fn draw(&mut self, index: u32) -> bool {
        let hole = self.holes[index as usize];
        let mut candidates = std::mem::take(&mut self.candidates);
        candidates.clear();
        match (self.types.form(hole.ty), hole.role) {
            (Form::Applied(TypeConstructor::FUNCTION, _), Role::Outer | Role::Inner) => {
                candidates.push((1, Choice::Lambda, Some(0)))
            }
            (Form::Applied(TypeConstructor::FUNCTION, _), _) => candidates.push((1, Choice::Lambda, None)),
            (_, Role::Outer | Role::Inner) => self.contexts(hole, &mut candidates),
            _ => self.terms(hole, &mut candidates),
        }
        let mut total: u32 = candidates.iter().map(|&(weight, ..)| weight).sum();
        while total > 0 {
            let mut ticket = self.random.random_range(0..total);
            let is_drawn = |&(weight, ..): &(u32, _, _)| ticket.checked_sub(weight).map(|rest| ticket = rest).is_none();
            let (weight, choice, toward_law) =
                candidates.swap_remove(candidates.iter().position(is_drawn).unwrap_or(0));
            let binder = if choice.bound_child().is_some() { self.next_binder() } else { 0 };
            if self.decide(index, Decision { choice, binder, toward_law }) {
                self.last_literal += i64::from(matches!(choice, Choice::Int(_) | Choice::Str(_)));
                if choice == Choice::Do && toward_law == Some(1) {
                    self.prepare(self.children(index).start);
                }
                break;
            }
            total -= weight;
        }
        self.candidates = candidates;
        total > 0
    }

    fn in_scope(&self, hole: Hole, tycon: TypeConstructor) -> usize {
        self.scope(hole.scope).filter(|binding| self.types.head(binding.ty) == Some(tycon)).count()
    }

    /// The context is `do c <- LAW; hole`, perhaps after operations that make names, and with operations around
    /// the whole or around the law.
    fn contexts(&mut self, hole: Hole, candidates: &mut Candidates) {
        let wanted = &self.vocabulary.wanted;
        let is_lacking = |tycon: TypeConstructor| wanted.contains(&tycon) && self.in_scope(hole, tycon) == 0;
        let has_room = self.nodes < CONTEXT_NODES + 3 * wanted.len() as u32;
        let mut preparation = 0;
        for (constant, index) in self.vocabulary.constants.iter().zip(0..) {
            let is_usable = constant.module & self.modules != 0
                && constant.needs.is_none_or(|tycon| self.in_scope(hole, tycon) > 0);
            if !has_room || !is_usable || constant.makes != TypeConstructor::COMPUTATION || constant.weight == 0 {
                continue;
            }
            let urgency = if constant.provides.is_some_and(is_lacking) { 100 } else { 1 };
            if constant.bodies.is_empty() && constant.provides.is_some() {
                preparation = preparation.max(if self.nodes == 0 || urgency > 1 || !wanted.is_empty() {
                    self.weights.preparation * urgency
                } else {
                    6
                });
            }
            for (position, &body) in constant.bodies.iter().enumerate() {
                let weight = match hole.role {
                    Role::Outer if constant.forks => 4,
                    Role::Outer => u32::from(constant.needs.is_some() || urgency > 1) * 4,
                    _ if constant.forks || position > 0 => 1,
                    _ if constant.binds => 4,
                    _ => 15,
                };
                candidates.push((weight * urgency, Choice::Constant(index), Some(body)));
            }
        }
        match hole.role {
            Role::Outer => candidates.extend([
                (40, Choice::Do, Some(0)),
                (2, Choice::Let, Some(0)),
                (preparation, Choice::Do, Some(1)),
            ]),
            _ => candidates.push((40, Choice::Law, None)),
        }
        // The law as the whole program shows little, but reads best where it is enough.
        candidates.extend((hole.role == Role::Outer && self.holes.len() == 1 && wanted.is_empty()).then_some((
            1,
            Choice::Law,
            None,
        )));
    }

    /// Fills the first statement of the context's `do` at once, with an operation that makes a name.
    fn prepare(&mut self, statement: u32) {
        let hole = self.holes[statement as usize];
        let vocabulary = self.vocabulary.clone();
        let makers = vocabulary.constants.iter().zip(0..).filter(|(constant, _)| {
            constant.module & self.modules != 0
                && constant.bodies.is_empty()
                && constant.provides.is_some()
                && constant.weight > 0
        });
        let lacking = |tycon: Option<TypeConstructor>| {
            tycon.is_some_and(|tycon| vocabulary.wanted.contains(&tycon) && self.in_scope(hole, tycon) == 0)
        };
        let makers: Vec<(u16, u32)> =
            makers.map(|(constant, index)| (index, if lacking(constant.provides) { 100 } else { 1 })).collect();
        let tickets: Vec<u16> =
            makers.iter().flat_map(|&(index, weight)| std::iter::repeat_n(index, weight as usize)).collect();
        if let Some(&index) = tickets.choose(&mut self.random) {
            self.decide(statement, Decision { choice: Choice::Constant(index), binder: 0, toward_law: None });
        }
    }

    fn terms(&mut self, hole: Hole, candidates: &mut Candidates) {
        let (tycon, is_roomy) = (self.types.head(hole.ty), self.nodes < self.roomy_until);
        let weights = self.weights;
        for binding in self.scope(hole.scope) {
            Elimination { types: &self.types, target: tycon, binder: binding.binder, is_roomy, weights, candidates }
                .offer(
                    Some(binding.ty),
                    [None; 3],
                    0,
                    UNIT * if binding.is_used { weights.used_variable } else { weights.new_variable },
                );
        }
        let has_variables = self.scope(hole.scope).next().is_some();
        let may_have_name = self.scope(hole.scope).any(|binding| self.types.head(binding.ty).is_none());
        let repeated = self.vocabulary.integers.choose(&mut self.random).copied().unwrap_or(0);
        let mut offer = |weight: u32, choice: Choice| candidates.push((weight * UNIT, choice, None));
        if tycon == Some(TypeConstructor::BOOL) && has_variables {
            offer(10, Choice::Is(if self.random.random() { repeated } else { self.last_literal }));
        }
        if hole.role == Role::Condition {
            // A constant is a last resort, where no variable fits.
            let mut truths = self
                .vocabulary
                .constants
                .iter()
                .zip(0..)
                .filter(|(constant, _)| constant.makes == TypeConstructor::BOOL);
            let constant = truths
                .next()
                .filter(|_| tycon == Some(TypeConstructor::BOOL))
                .map_or(Choice::Int(0), |(_, index)| Choice::Constant(index));
            return candidates.push((1, constant, None));
        }
        if is_roomy
            && has_variables
            && tycon.is_some_and(|tycon| tycon == TypeConstructor::COMPUTATION || tycon == TypeConstructor::INT)
        {
            offer(self.vocabulary.conditional_weight, Choice::If);
        }
        match self.types.form(hole.ty) {
            Form::Variable(_) | Form::Applied(TypeConstructor::INT, _) => {
                offer(30, Choice::Int(self.last_literal + 1));
                offer(if self.vocabulary.integers.len() > 4 { 30 } else { 4 }, Choice::Int(repeated));
            }
            Form::Applied(TypeConstructor::STRING, _) => {
                [self.last_literal, 0].into_iter().for_each(|number| offer(15, Choice::Str(number)))
            }
            Form::Applied(TypeConstructor::TUPLE, parts @ [_, ..]) => offer(120, Choice::Tuple(parts.len() as u8)),
            Form::Applied(TypeConstructor::COMPUTATION, _) => {
                offer(if hole.role == Role::Statement && is_roomy { 0 } else { 120 }, Choice::Ret);
                if is_roomy {
                    offer(if hole.role == Role::Statement { 0 } else { weights.sequence }, Choice::Do);
                    offer(4, Choice::Mfix);
                    offer(u32::from(self.nodes.is_multiple_of(4)), Choice::Fix);
                }
            }
            Form::Applied(..) => {}
        }
        for (constant, index) in self.vocabulary.constants.iter().zip(0..) {
            let is_wasted = constant.never_returns && hole.role == Role::Statement;
            if Some(constant.makes) == tycon
                && constant.module & self.modules != 0
                && (is_roomy || constant.arity == 0)
                && !is_wasted
            {
                let weight = constant.weight
                    * if constant.provides.is_some() && !constant.binds { weights.allocation } else { 4 };
                let lacks_name = constant.needs.is_some_and(|tycon| self.in_scope(hole, tycon) == 0);
                offer(
                    if lacks_name {
                        constant.weight.min(4) * u32::from(may_have_name)
                    } else {
                        weight.div_ceil(4 + 4 * weights.repeat_penalty * self.uses[usize::from(index)])
                    },
                    Choice::Constant(index),
                );
            }
        }
    }
}

/// The uses of one variable that may have the type of a hole.
struct Elimination<'a> {
    types: &'a Types,
    target: Option<TypeConstructor>,
    binder: u32,
    /// Without room, an application is rare, because its argument is a further hole.
    is_roomy: bool,
    weights: Weights,
    candidates: &'a mut Candidates,
}

impl Elimination<'_> {
    /// Offers `path`, whose type is `ty` or, if that is `None`, is a guess; and then the longer paths.
    fn offer(&mut self, ty: Option<Ty>, path: Path, length: usize, weight: u32) {
        let form = ty.map(|ty| self.types.form(ty));
        if !matches!(form, Some(Form::Applied(tycon, _)) if self.target.is_some_and(|target| target != tycon)) {
            self.candidates.push((weight, Choice::Variable(self.binder, path), None));
        }
        let Weights { application, projection, .. } = self.weights;
        let mut extend = |eliminator: Eliminator, ty: Option<Ty>, weight: u32| {
            let weight = if eliminator == Eliminator::Apply && !self.is_roomy { weight / 8 } else { weight };
            if length < path.len() && weight >= UNIT {
                let mut longer = path;
                longer[length] = Some(eliminator);
                self.offer(ty, longer, length + 1, weight);
            }
        };
        match form {
            Some(Form::Applied(TypeConstructor::FUNCTION, &[_, result])) => {
                extend(Eliminator::Apply, Some(result), weight)
            }
            Some(Form::Applied(TypeConstructor::TUPLE, &[first, second])) => {
                extend(Eliminator::First, Some(first), weight);
                extend(Eliminator::Second, Some(second), weight);
            }
            Some(Form::Applied(..)) => {}
            _ => {
                extend(Eliminator::Apply, None, weight * application / if ty.is_some() { 64 } else { 512 });
                extend(Eliminator::First, None, weight * projection / 64);
                extend(Eliminator::Second, None, weight * projection / 64);
            }
        }
    }
}
