//! One test in the making: typed holes that are filled, a node at a time, when the machine needs them.
//!
//! Types are unification variables, so filling a hole also decides types. Both sides of the law share the holes.
//! For left-shrinking a test may go
//!
//! ```text
//! a = ?1 : M s                 the machine runs a
//! a = callcc ?2                ... and then needs ?2 : K s -> M s
//! a = callcc k. ret ?4         ?4 : s stays open until f looks at its argument
//! ```

use std::sync::Arc;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::plan::{Choice, Decision, Eliminator, Plan, Tree};
use super::vocabulary::Vocabulary;
use super::weights::{WEIGHTS, Weights};
use crate::term::{Arena, Hooks, Node, Term};
use crate::types::{Checkpoint, Class, Form, Ty, TypeConstructor, Types};

/// A test with more nodes than this is abandoned.
const MAX_NODES: u32 = 42;
const NO_SCOPE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Any,
    /// The first part of a `do`, where a `ret` or a jump would only waste the node.
    Statement,
    /// What an `if` tests, which is pointless unless it comes from a variable.
    Condition,
    /// On the way to the law, before the `do` that observes its value.
    Outer,
    /// On the way to the law, inside that `do`.
    Inner,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Hole {
    pub ty: Ty,
    /// The innermost variable that it may mention.
    pub scope: u32,
    pub role: Role,
    pub decision: Option<Decision>,
    pub first_child: u32,
    pub children: u32,
    /// Its term, once the machine has asked for it.
    template: Term,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Binding {
    pub binder: u32,
    pub ty: Ty,
    pub is_used: bool,
    outer: u32,
}

pub(super) struct PartialTest {
    pub vocabulary: Arc<Vocabulary>,
    pub types: Types,
    pub random: Xoshiro256PlusPlus,
    /// The first is the whole program.
    pub holes: Vec<Hole>,
    /// The modules that this test may use.
    pub modules: u64,
    pub nodes: u32,
    /// How often each constant of the vocabulary has been drawn.
    pub uses: Vec<u32>,
    pub weights: Weights,
    /// Past this many nodes only the smallest productions are drawn.
    pub roomy_until: u32,
    pub last_literal: i64,
    pub candidates: Vec<(u32, Choice, Option<u8>)>,
    /// The probes that the runs have gone through.
    pub passed: Vec<u32>,
    bindings: Vec<Binding>,
    last_binder: u32,
    start: Checkpoint,
    /// For each length, the list of that many variables: `Var 0`, `Var 1`, ...
    environments: Vec<Term>,
    pattern: Term,
    parts: Vec<Term>,
}

impl Hooks for PartialTest {
    fn fill(&mut self, arena: &mut Arena, hole: u32) -> Option<Term> {
        if self.holes[hole as usize].template == Term::NIL {
            if self.holes[hole as usize].decision.is_none() && !self.draw(hole) {
                return None;
            }
            self.holes[hole as usize].template = self.assemble(arena, hole, Term::NIL);
        }
        Some(self.holes[hole as usize].template)
    }

    fn pass(&mut self, mark: u32) {
        self.passed.push(mark);
    }
}

impl PartialTest {
    pub fn new(vocabulary: Arc<Vocabulary>, types: Types, arena: &mut Arena) -> PartialTest {
        let variables: Vec<Term> = (0..4 * MAX_NODES).map(|index| arena.add(Node::Var(index))).collect();
        let list = |length: usize| arena.list(variables[..length].iter().copied());
        let environments = (0..variables.len()).map(list).collect();
        let (holes, candidates, bindings, parts) = Default::default();
        PartialTest {
            uses: vec![0; vocabulary.constants.len()],
            vocabulary,
            start: types.checkpoint(),
            types,
            random: Xoshiro256PlusPlus::seed_from_u64(0),
            holes,
            weights: WEIGHTS[0],
            modules: 0,
            nodes: 0,
            roomy_until: 0,
            last_literal: 0,
            candidates,
            passed: Vec::new(),
            bindings,
            last_binder: 0,
            environments,
            pattern: arena.binder("x"),
            parts,
        }
    }

    /// Starts a test from a plan, which may be empty. False if no context could be made.
    pub fn start(&mut self, plan: &mut Plan) -> bool {
        self.types.restore(self.start);
        self.holes.clear();
        self.bindings.clear();
        self.passed.clear();
        self.uses.fill(0);
        (self.nodes, self.last_literal, self.last_binder) = (0, 0, 0);
        plan.trees.iter_mut().for_each(|tree| {
            tree.each_decision(&mut |decision| {
                self.last_binder = self.last_binder.max(decision.binder);
                if let Choice::Int(number @ 0..1000) | Choice::Str(number) = decision.choice {
                    self.last_literal = self.last_literal.max(number);
                }
            });
        });
        self.choose_modules();
        self.weights = WEIGHTS[self.random.random_range(0..WEIGHTS.len() as u32) as usize];
        self.roomy_until = self.weights.room;
        // The result is first-order data, so that showing it runs no part of the law by accident.
        let result = self.types.fresh_in(Class::Order);
        let program = self.types.computation(result);
        self.add_hole(program, NO_SCOPE, Role::Outer);
        let (context, instance) =
            plan.trees.split_first().map_or((None, &[][..]), |(context, instance)| (Some(context), instance));
        let started = self.follow(0, context, instance);
        self.roomy_until = self.roomy_until.max(self.nodes + 6);
        started
    }

    /// One module, and then each further one with a chance of one in two: tests of few effects at a time find their
    /// interactions sooner than tests of all of them.
    fn choose_modules(&mut self) {
        self.modules = self.vocabulary.mentioned;
        loop {
            self.modules |= 1 << self.random.random_range(0..self.vocabulary.modules.max(1) as u32);
            if self.random.random_ratio(1, 2) {
                return;
            }
        }
    }

    /// Fills a hole as `tree` says, where that is well typed. The way to the law is always filled.
    fn follow(&mut self, hole: u32, tree: Option<&Tree>, instance: &[Tree]) -> bool {
        let leads_to_law = matches!(self.holes[hole as usize].role, Role::Outer | Role::Inner);
        let fits =
            |decision: &Decision| leads_to_law == (decision.toward_law.is_some() || decision.choice == Choice::Law);
        let planned = tree.and_then(|tree| tree.decision).filter(fits);
        let is_followed = planned.is_some_and(|decision| self.decide(hole, decision));
        if !is_followed && leads_to_law && !self.draw(hole) {
            return false;
        }
        let Hole { decision, first_child, children, .. } = self.holes[hole as usize];
        // A node that is drawn over a planned subtree wraps it.
        let is_wrapper = tree.is_some_and(|tree| tree.decision.is_none() && !tree.children.is_empty());
        if is_wrapper && decision.is_none() && self.draw(hole) {
            let Hole { first_child, children, .. } = self.holes[hole as usize];
            let child = first_child + self.random.random_range(0..children.max(1));
            return children == 0 || self.follow(child, tree.map(|tree| &tree.children[0]), instance);
        }
        let trees = match decision {
            Some(Decision { choice: Choice::Law, .. }) => instance,
            _ => tree.filter(|_| is_followed).map_or(&[][..], |tree| &tree.children),
        };
        (0..children).all(|child| self.follow(first_child + child, trees.get(child as usize), instance))
    }

    pub fn scope(&self, innermost: u32) -> impl Iterator<Item = Binding> {
        let binding = |index: u32| self.bindings.get(index as usize).copied();
        std::iter::successors(binding(innermost), move |inner| binding(inner.outer))
    }

    fn add_hole(&mut self, ty: Ty, scope: u32, role: Role) {
        self.holes.push(Hole { ty, scope, role, decision: None, first_child: 0, children: 0, template: Term::NIL });
    }

    fn add_hole_under(&mut self, binder: u32, bound: Ty, ty: Ty, outer: u32) {
        self.bindings.push(Binding { binder, ty: bound, is_used: false, outer });
        self.add_hole(ty, self.bindings.len() as u32 - 1, Role::Any);
    }

    pub fn next_binder(&mut self) -> u32 {
        self.last_binder += 1;
        self.last_binder
    }

    /// Fills a hole with one node and makes holes for its children, unless that is ill typed.
    pub fn decide(&mut self, hole: u32, decision: Decision) -> bool {
        let (before, first_child, parent) = (self.types.checkpoint(), self.holes.len(), self.holes[hole as usize]);
        if self.nodes >= MAX_NODES || self.add_children(parent, decision).is_none() {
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
        self.holes[hole as usize] =
            Hole { decision: Some(decision), first_child: first_child as u32, children, ..parent };
        self.nodes += 1;
        true
    }

    /// Makes `ty` an application of `tycon` to one or two types, and gives the first and the last.
    fn split(&mut self, ty: Ty, tycon: TypeConstructor) -> Option<(Ty, Ty)> {
        let count = if tycon == TypeConstructor::COMPUTATION { 1 } else { 2 };
        match self.types.form(ty) {
            Form::Applied(found, parts) => {
                (found == tycon && parts.len() == count).then(|| (parts[0], parts[count - 1]))
            }
            Form::Variable(_) => {
                let parts = [self.types.fresh(), self.types.fresh()];
                let applied = self.types.apply(tycon, &parts[..count]);
                self.types.unify(ty, applied).ok().map(|()| (parts[0], parts[count - 1]))
            }
        }
    }

    fn add_children(&mut self, Hole { ty, scope, .. }: Hole, Decision { choice, binder, .. }: Decision) -> Option<()> {
        let mut found = ty;
        match choice {
            Choice::Variable(binder, path) => {
                found = self.scope(scope).find(|binding| binding.binder == binder)?.ty;
                for eliminator in path.into_iter().flatten() {
                    let (first, second) = self.split(
                        found,
                        if eliminator == Eliminator::Apply {
                            TypeConstructor::FUNCTION
                        } else {
                            TypeConstructor::TUPLE
                        },
                    )?;
                    if eliminator == Eliminator::Apply {
                        self.add_hole(first, scope, Role::Any);
                    }
                    found = if eliminator == Eliminator::First { first } else { second };
                }
            }
            Choice::Lambda => {
                let (parameter, result) = self.split(ty, TypeConstructor::FUNCTION)?;
                self.add_hole_under(binder, parameter, result, scope);
            }
            Choice::Tuple(count) => {
                let parts: Vec<Ty> = (0..count).map(|_| self.types.fresh()).collect();
                parts.iter().for_each(|&part| self.add_hole(part, scope, Role::Any));
                found = self.types.apply(TypeConstructor::TUPLE, &parts);
            }
            Choice::Int(_) => found = Ty::INT,
            Choice::Str(_) => found = Ty::STRING,
            Choice::Constant(index) => {
                let constant = &self.vocabulary.constants[usize::from(index)];
                let (arity, shown) = (constant.arity, constant.shown);
                found = self.types.instantiate(constant.scheme);
                for position in 0..arity {
                    let (parameter, result) = self.split(found, TypeConstructor::FUNCTION)?;
                    if shown == Some(position) {
                        let data = self.types.fresh_in(Class::Order);
                        self.types.unify(parameter, data).ok()?;
                    }
                    self.add_hole(parameter, scope, Role::Any);
                    found = result;
                }
            }
            Choice::Ret => {
                let (value, _) = self.split(ty, TypeConstructor::COMPUTATION)?;
                self.add_hole(value, scope, Role::Any);
            }
            Choice::Do | Choice::Let => {
                self.split(ty, TypeConstructor::COMPUTATION)?;
                let value = self.types.fresh();
                let computation = self.types.computation(value);
                self.add_hole(computation, scope, Role::Statement);
                self.add_hole_under(binder, if choice == Choice::Do { value } else { computation }, ty, scope);
            }
            Choice::Mfix | Choice::Fix => {
                self.split(ty, TypeConstructor::COMPUTATION)?;
                self.add_hole_under(binder, ty, ty, scope);
            }
            Choice::If => [(Ty::BOOL, Role::Condition), (ty, Role::Any), (ty, Role::Any)]
                .into_iter()
                .for_each(|(ty, role)| self.add_hole(ty, scope, role)),
            Choice::Is(_) => {
                self.add_hole(Ty::INT, scope, Role::Condition);
                found = Ty::BOOL;
            }
            Choice::Law => {
                let law = self.types.instantiate(self.vocabulary.scheme);
                let Form::Applied(_, parts) = self.types.form(law) else { return None };
                let hole = |&ty: &Ty| Hole {
                    ty,
                    scope,
                    role: Role::Any,
                    decision: None,
                    first_child: 0,
                    children: 0,
                    template: Term::NIL,
                };
                self.holes.extend(parts[1..].iter().map(hole));
                found = parts[0];
                found = if self.vocabulary.is_computation { found } else { self.types.computation(found) };
            }
        }
        self.types.unify(ty, found).ok()
    }

    /// The whole program, around one side of the law.
    pub fn program(&mut self, arena: &mut Arena, side: Term) -> Term {
        self.assemble(arena, 0, side)
    }

    /// The term of a filled hole. Its children are holes, except on the way to the law.
    fn assemble(&mut self, arena: &mut Arena, hole: u32, side: Term) -> Term {
        let Hole { decision: Some(decision), scope, first_child, children, .. } = self.holes[hole as usize] else {
            return Term::NIL;
        };
        let first_part = self.parts.len();
        for child in first_child..first_child + children {
            let part = match decision.toward_law == Some((child - first_child) as u8) {
                true => self.assemble(arena, child, side),
                false => arena.add(Node::Hole {
                    number: child,
                    scope: self.environments[self.scope(self.holes[child as usize].scope).count()],
                }),
            };
            self.parts.push(part);
        }
        let parts = &self.parts[first_part..];
        let term = match decision.choice {
            Choice::Law => {
                let law = parts.iter().fold(side, |function, &part| arena.apply(function, part));
                if self.vocabulary.is_computation { law } else { arena.ret(law) }
            }
            Choice::Variable(binder, _) => {
                let variable = arena
                    .add(Node::Var(self.scope(scope).take_while(|binding| binding.binder != binder).count() as u32));
                decision.choice.assemble(arena, &self.vocabulary, variable, parts)
            }
            choice => choice.assemble(arena, &self.vocabulary, self.pattern, parts),
        };
        self.parts.truncate(first_part);
        term
    }

    /// The decision of a hole that the runs needed.
    pub fn needed(&self, hole: u32) -> Option<Decision> {
        let hole = &self.holes[hole as usize];
        hole.decision.filter(|_| hole.template != Term::NIL || matches!(hole.role, Role::Outer | Role::Inner))
    }

    pub fn children(&self, hole: u32) -> std::ops::Range<u32> {
        let Hole { first_child, children, .. } = self.holes[hole as usize];
        first_child..first_child + children
    }

    /// The hole where the law stands.
    pub fn law(&self) -> u32 {
        self.holes
            .iter()
            .position(|hole| hole.decision.is_some_and(|decision| decision.choice == Choice::Law))
            .unwrap_or(0) as u32
    }

    /// What the runs needed of this test.
    pub fn plan(&self) -> Plan {
        Plan { trees: std::iter::once(0).chain(self.children(self.law())).map(|hole| self.tree(hole)).collect() }
    }

    fn tree(&self, hole: u32) -> Tree {
        match self.needed(hole) {
            Some(decision) if decision.choice != Choice::Law => {
                Tree { decision: Some(decision), children: self.children(hole).map(|child| self.tree(child)).collect() }
            }
            decision => Tree { decision, children: Vec::new() },
        }
    }
}
