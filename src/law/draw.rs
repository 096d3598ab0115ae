//! The random choice of a node for a hole. Every node that may fit is offered with a weight from `weights.rs`, and one
//! is drawn. If it turns out ill typed, another is.

use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;

use super::partial_test::{Binding, Hole, MAX_COUNT, PartialTest, Role};
use super::plan::{Choice, Decision, Eliminator, Path, Tree};
use super::vocabulary::{Constant, LETTERS};
use super::weights::{self, Weights, context};
use crate::term::Operator;
use crate::types::{Form, Ty, TypeConstructor, Types};

/// Weights are multiplied by this, so that a guess can take a small part of one.
const UNIT: u32 = 16;
/// Where a sum, a negation, a doubling or a square overflows.
const EDGES: [i64; 8] = [i64::MAX, i64::MAX, i64::MIN, i64::MIN, i64::MAX - 1, i64::MIN + 1, 1 << 62, 1 << 32];

type Candidates = Vec<(u32, Choice, Option<u8>)>;

/// An integer of up to three digits, with each number of bits as likely as the next.
pub(super) fn wide_integer(random: &mut Xoshiro256PlusPlus) -> i64 {
    let bound = 2_i64 << random.random_range(1..9_u32);
    random.random_range(bound / 2..bound) * if random.random_ratio(1, 4) { -1 } else { 1 }
}

pub(super) fn edge_integer(random: &mut Xoshiro256PlusPlus) -> i64 {
    EDGES.choose(random).copied().unwrap_or_default()
}

fn offer(candidates: &mut Candidates, weight: u32, choice: Choice) {
    if weight > 0 {
        candidates.push((weight * UNIT, choice, None));
    }
}

impl PartialTest {
    /// Fills a hole with a random node. False if nothing fits.
    pub(super) fn draw(&mut self, index: u32) -> bool {
        let hole = self.holes[index as usize];
        let mut candidates = std::mem::take(&mut self.candidates);
        candidates.clear();
        match (self.types.head(hole.ty), hole.role) {
            (Some(TypeConstructor::FUNCTION), Role::Outer | Role::Inner) => {
                candidates.push((1, Choice::Lambda, Some(0)))
            }
            (Some(TypeConstructor::FUNCTION), _) => offer(&mut candidates, 1, Choice::Lambda),
            (_, Role::Outer | Role::Inner) => self.offer_contexts(hole, &mut candidates),
            (_, Role::Count) => {
                let count =
                    if self.random.random() { self.known_integer() } else { wide_integer(&mut self.random) / 8 };
                offer(&mut candidates, 1, Choice::Int(count.saturating_abs().clamp(2, MAX_COUNT)));
            }
            (_, Role::Subject) => self.offer_subjects(hole, &mut candidates),
            (_, Role::Any | Role::Statement | Role::Operand) => self.offer_terms(hole, &mut candidates),
        }
        let mut total: u32 = candidates.iter().map(|&(weight, ..)| weight).sum();
        while total > 0 {
            let mut ticket = self.random.random_range(0..total);
            let is_drawn = |&(weight, ..): &(u32, _, _)| ticket.checked_sub(weight).map(|rest| ticket = rest).is_none();
            let (weight, choice, toward_law) =
                candidates.swap_remove(candidates.iter().position(is_drawn).unwrap_or(0));
            if self.decide(index, Decision { choice, binder: self.last_binder + 1, toward_law }) {
                self.last_binder += choice.binders(&self.vocabulary);
                self.last_literal +=
                    i64::from(choice == Choice::Int(self.last_literal + 1) || matches!(choice, Choice::Str(_)));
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

    fn has_in_scope(&self, hole: Hole, head: TypeConstructor) -> bool {
        self.scope(hole.scope).any(|binding| self.types.head(binding.ty) == Some(head))
    }

    /// Whether some variable gives a value of such a type, once it is applied or projected.
    fn can_get(&self, hole: Hole, head: TypeConstructor) -> bool {
        self.scope(hole.scope).any(|binding| gives(&self.types, binding.ty, head, 3))
    }

    fn is_allowed(&self, constant: &Constant) -> bool {
        constant.module & self.modules != 0 && constant.weight > 0
    }

    /// How much the weight of an operation rises because the law's variables lack the name that it makes.
    fn urgency(&self, hole: Hole, constant: &Constant) -> u32 {
        let is_lacking = |head| self.vocabulary.wanted.contains(&head) && !self.has_in_scope(hole, head);
        if constant.provides.is_some_and(is_lacking) { context::URGENCY } else { 1 }
    }

    /// The context is `do v <- LAW; hole`, perhaps after operations that make names, and with operations or an `Mfix`
    /// around the whole or around the law.
    fn offer_contexts(&self, hole: Hole, candidates: &mut Candidates) {
        let wanted = self.vocabulary.wanted.len() as u32;
        let has_room =
            self.nodes + self.weights.room < self.roomy_until + context::NODES + context::NODES_PER_NAME * wanted;
        let mut preparation = 0;
        for (constant, index) in self.vocabulary.constants.iter().zip(0..).filter(|_| has_room) {
            let is_usable =
                self.is_allowed(constant) && constant.needs.is_none_or(|head| self.has_in_scope(hole, head));
            if !is_usable || constant.makes != TypeConstructor::COMPUTATION {
                continue;
            }
            let urgency = self.urgency(hole, constant);
            if constant.bodies.is_empty() && constant.provides.is_some() {
                let is_first = self.nodes == 0 || wanted > 0;
                preparation = preparation.max(if is_first {
                    self.weights.preparation * urgency
                } else {
                    context::LATER_PREPARATION
                });
            }
            for (position, &body) in constant.bodies.iter().enumerate() {
                let weight = match hole.role {
                    Role::Outer if position > 0 => 0,
                    Role::Outer if constant.forks || constant.needs.is_some() || urgency > 1 => context::AROUND_ALL,
                    Role::Outer => 0,
                    _ if constant.forks || position > 0 => context::OUT_OF_THE_WAY,
                    _ if constant.binds => context::BINDER_AROUND_LAW,
                    _ => context::AROUND_LAW,
                };
                let is_idle = |binding: Binding| !binding.is_used && self.types.head(binding.ty) == constant.needs;
                let is_awaited = constant.needs.is_some()
                    && self.scope(hole.scope).any(is_idle)
                    && self.uses[usize::from(index)] < self.scope(hole.scope).count() as u32;
                let weight = if is_awaited { weight * context::NEW_NAME_AROUND } else { weight };
                candidates.push((weight * urgency, Choice::Constant(index), Some(body)));
            }
        }
        candidates.extend(has_room.then_some((self.weights.context_mfix, Choice::Mfix, Some(0))));
        if hole.role == Role::Inner {
            return candidates.push((context::OBSERVE, Choice::Law, None));
        }
        candidates.extend([
            (context::OBSERVE, Choice::Do, Some(0)),
            (context::NAME_IT, Choice::Let, Some(0)),
            (preparation, Choice::Do, Some(1)),
            (if self.nodes == 0 && wanted == 0 { context::ALONE } else { 0 }, Choice::Law, None),
        ]);
    }

    /// Fills the first statement of the context's `do` at once, with an operation that makes a name.
    fn prepare(&mut self, statement: u32) {
        let hole = self.holes[statement as usize];
        let is_maker = |constant: &Constant| {
            self.is_allowed(constant) && constant.bodies.is_empty() && constant.provides.is_some()
        };
        let makers = self.vocabulary.constants.iter().zip(0..).filter(|(constant, _)| is_maker(constant));
        let makers: Vec<(u16, u32)> = makers.map(|(constant, index)| (index, self.urgency(hole, constant))).collect();
        if let Ok(&(index, _)) = makers.choose_weighted(&mut self.random, |&(_, weight)| weight) {
            self.decide(statement, Decision { choice: Choice::Constant(index), binder: 0, toward_law: None });
        }
    }

    /// Usually, for a function that the context gives to an operation: one that leaves all decisions to its caller. That
    /// is `\v. ret v`, or `\g v. g v` with any number of arguments. It takes up none of the test's room.
    pub(super) fn forwarder(&mut self, hole: u32) -> Option<Tree> {
        let count = self.types.uncurried(self.holes[hole as usize].ty).0.len();
        if !(1..=5).contains(&count) || self.random.random_ratio(1, context::OWN_CALLBACK_ONE_IN) {
            return None;
        }
        let binders = self.last_binder + 1..=self.last_binder + count as u32;
        let mut variables: Vec<Tree> =
            binders.clone().map(|binder| Tree::of(Choice::Variable(binder, Path::default()), Vec::new())).collect();
        let path = std::array::from_fn(|index| (index + 1 < count).then_some(Eliminator::Apply));
        let body = match count {
            1 => Tree::of(Choice::Ret, variables),
            _ => Tree::of(Choice::Variable(*binders.start(), path), variables.split_off(1)),
        };
        let tree = binders.rfold(body, |body, binder| Tree {
            decision: Some(Decision { choice: Choice::Lambda, binder, toward_law: None }),
            children: vec![body],
            is_computation: false,
        });
        self.last_binder += count as u32;
        self.roomy_until += tree.count() as u32;
        Some(tree)
    }

    fn known_integer(&mut self) -> i64 {
        self.vocabulary.integers.choose(&mut self.random).copied().unwrap_or(0)
    }

    fn offer_variables(&self, hole: Hole, candidates: &mut Candidates) {
        let (target, is_roomy, weights) = (self.types.head(hole.ty), self.nodes < self.roomy_until, &self.weights);
        for binding in self.scope(hole.scope) {
            let weight = if binding.is_used { weights.used_variable } else { weights.new_variable };
            Elimination { types: &self.types, target, binder: binding.binder, is_roomy, weights, candidates }.offer(
                Some(binding.ty),
                Path::default(),
                0,
                UNIT * weight,
            );
        }
    }

    fn offer_subjects(&mut self, hole: Hole, candidates: &mut Candidates) {
        self.offer_variables(hole, candidates);
        if hole.scope.is_some() && self.types.head(hole.ty) == Some(TypeConstructor::BOOL) {
            offer(candidates, weights::EQUALITY, Choice::Binary(Operator::Equal));
            offer(candidates, weights::ORDER, Choice::Binary(Operator::Less));
        }
        // A constant is a last resort, where no variable fits.
        let head = self.types.head(hole.ty);
        let constant = self.vocabulary.constants.iter().position(|constant| Some(constant.makes) == head);
        candidates.push((1, constant.map_or(Choice::Int(0), |index| Choice::Constant(index as u16)), None));
    }

    fn offer_terms(&mut self, hole: Hole, candidates: &mut Candidates) {
        let (head, weights) = (self.types.head(hole.ty), self.weights);
        let is_roomy = self.nodes < self.roomy_until;
        self.offer_variables(hole, candidates);
        self.offer_constants(hole, is_roomy, candidates);
        match self.types.form(hole.ty) {
            Form::Variable(_) | Form::Applied(TypeConstructor::INT, _) => self.offer_integers(hole, candidates),
            Form::Applied(TypeConstructor::STRING, _) => {
                let known = self.random.random_range(LETTERS as u16..self.vocabulary.strings.len() as u16);
                offer(candidates, weights::FRESH_LITERAL, Choice::Str((self.last_literal % LETTERS) as u16));
                [0, known]
                    .into_iter()
                    .for_each(|string| offer(candidates, weights::FRESH_LITERAL / 2, Choice::Str(string)));
            }
            Form::Applied(TypeConstructor::TUPLE, parts @ [_, ..]) => {
                offer(candidates, weights::TUPLE, Choice::Tuple(parts.len() as u8))
            }
            Form::Applied(TypeConstructor::COMPUTATION, _) if is_roomy => {
                if hole.role != Role::Statement {
                    offer(candidates, weights::RETURN, Choice::Ret);
                    offer(candidates, weights.sequence, Choice::Do);
                }
                for (weight, choice) in
                    [(weights.mfix, Choice::Mfix), (weights.fix, Choice::Fix), (weights.repeat, Choice::Repeat)]
                {
                    offer(candidates, weight, choice);
                }
            }
            Form::Applied(TypeConstructor::COMPUTATION, _) => offer(candidates, weights::RETURN, Choice::Ret),
            Form::Applied(..) => {}
        }
        if hole.role == Role::Operand {
            return;
        }
        [Choice::Loop, Choice::Trap].into_iter().for_each(|bottom| offer(candidates, weights.bottom, bottom));
        if is_roomy && hole.scope.is_some() {
            self.offer_inspections(hole, head, candidates);
        }
    }

    /// The nodes whose value depends on data in scope.
    fn offer_inspections(&mut self, hole: Hole, head: Option<TypeConstructor>, candidates: &mut Candidates) {
        let weights = self.weights;
        if head.is_some() || self.vocabulary.is_about_data {
            let least = if self.vocabulary.is_lazy { weights::LAZY_CONDITIONAL } else { 0 };
            offer(candidates, weights.conditional.max(least), Choice::If);
        }
        if head == Some(TypeConstructor::BOOL) {
            offer(candidates, weights::EQUALITY, Choice::Binary(Operator::Equal));
            offer(candidates, weights::ORDER, Choice::Binary(Operator::Less));
        }
        if weights.arithmetic > 0
            && head.is_none_or(|head| head == TypeConstructor::INT)
            && self.can_get(hole, TypeConstructor::INT)
        {
            use Operator::*;
            let operator = [Add, Add, Add, Subtract, Subtract, Multiply, Divide, Remainder].choose(&mut self.random);
            offer(candidates, weights.arithmetic, Choice::Binary(operator.copied().unwrap_or(Add)));
        }
        for &parts in self.vocabulary.tuples.iter().filter(|_| self.can_get(hole, TypeConstructor::TUPLE)) {
            offer(candidates, weights.conditional, Choice::ForceTuple(parts));
        }
        for (data, index) in self.vocabulary.data_types.iter().zip(0..).filter(|_| self.vocabulary.is_about_data) {
            if self.can_get(hole, data.head) {
                offer(candidates, weights.case, Choice::Case(index));
            }
        }
    }

    fn offer_integers(&mut self, hole: Hole, candidates: &mut Candidates) {
        let weights = self.weights;
        let known = if hole.role == Role::Operand { weights::FRESH_LITERAL * 2 } else { weights.known_integer };
        offer(candidates, weights::FRESH_LITERAL, Choice::Int(self.last_literal + 1));
        offer(candidates, known, Choice::Int(self.known_integer()));
        if weights.wide_integer > 0 {
            offer(candidates, weights.wide_integer, Choice::Int(wide_integer(&mut self.random)));
            offer(candidates, weights.edge_integer, Choice::Int(edge_integer(&mut self.random)));
        }
    }

    fn offer_constants(&self, hole: Hole, is_roomy: bool, candidates: &mut Candidates) {
        let head = self.types.head(hole.ty);
        // Data with no constant constructor can only be made from parts.
        let is_forced = || {
            head != Some(TypeConstructor::COMPUTATION)
                && !self.vocabulary.constants.iter().any(|it| Some(it.makes) == head && it.arity == 0)
        };
        for (constant, index) in self.vocabulary.constants.iter().zip(0..).filter(|(it, _)| Some(it.makes) == head) {
            let is_wasted = constant.never_returns && hole.role == Role::Statement;
            if !self.is_allowed(constant) || is_wasted || !(is_roomy || constant.arity == 0 || is_forced()) {
                continue;
            }
            let weight = if constant.needs.is_some_and(|head| !self.can_get(hole, head)) {
                let may_have_name = self.scope(hole.scope).any(|binding| self.types.head(binding.ty).is_none());
                if may_have_name { constant.weight.min(weights::NAMELESS_OPERATION) } else { 0 }
            } else {
                let quarters = if constant.provides.is_some() && !constant.binds { self.weights.allocation } else { 4 };
                // Operations on two computations would otherwise fill the test with a tree of themselves.
                let penalty = self.weights.repeat_penalty
                    + if constant.bodies.len() > 1 { weights::BRANCHING_PENALTY } else { 0 };
                (constant.weight * quarters).div_ceil(4 + 4 * penalty * self.uses[usize::from(index)])
            };
            offer(candidates, weight, Choice::Constant(index));
        }
    }
}

fn gives(types: &Types, ty: Ty, head: TypeConstructor, depth: u32) -> bool {
    match types.form(ty) {
        Form::Applied(found, _) if found == head => true,
        Form::Applied(TypeConstructor::FUNCTION, &[_, result]) => depth > 0 && gives(types, result, head, depth - 1),
        Form::Applied(TypeConstructor::TUPLE, parts) => {
            depth > 0 && parts.iter().any(|&part| gives(types, part, head, depth - 1))
        }
        _ => false,
    }
}

/// The uses of one variable that may have the type of a hole.
struct Elimination<'a> {
    types: &'a Types,
    target: Option<TypeConstructor>,
    binder: u32,
    is_roomy: bool,
    weights: &'a Weights,
    candidates: &'a mut Candidates,
}

impl Elimination<'_> {
    /// Offers `path`, whose type is `ty` or, if that is `None`, is a guess; and then the longer paths.
    fn offer(&mut self, ty: Option<Ty>, path: Path, length: usize, weight: u32) {
        let form = ty.map(|ty| self.types.form(ty));
        if !matches!(form, Some(Form::Applied(head, _)) if self.target.is_some_and(|target| target != head)) {
            self.candidates.push((weight, Choice::Variable(self.binder, path), None));
        }
        let Weights { application, projection, .. } = *self.weights;
        let mut extend = |eliminator: Eliminator, ty: Option<Ty>, weight: u32| {
            let is_cramped = eliminator == Eliminator::Apply && !self.is_roomy;
            let weight = if is_cramped { weight / weights::CRAMPED_APPLICATION } else { weight };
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
            Some(Form::Applied(TypeConstructor::TUPLE, parts)) => {
                for (&part, index) in parts.iter().zip(0..).take(8) {
                    extend(Eliminator::Project { index, parts: parts.len() as u8 }, Some(part), weight);
                }
            }
            Some(Form::Applied(..)) => {}
            _ => {
                // A guess on top of a guess is eight times rarer.
                extend(Eliminator::Apply, None, weight * application / if ty.is_some() { 64 } else { 512 });
                (0..2)
                    .for_each(|index| extend(Eliminator::Project { index, parts: 2 }, None, weight * projection / 64));
            }
        }
    }
}
