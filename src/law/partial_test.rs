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

use std::ops::Range;
use std::sync::Arc;

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::plan::{Choice, Decision, Plan, Tree};
use super::record::{Entry, Opening, Record};
use super::vocabulary::Vocabulary;
use super::weights::{SETTINGS, Weights};
use crate::term::{Arena, Event, Hooks, Node, Term};
use crate::types::{Checkpoint, Class, Ty, TypeConstructor, Types};

/// No test has more nodes than this.
pub(super) const MAX_NODES: u32 = 160;
/// A test is abandoned this many nodes after it should have wound up.
const GRACE_NODES: u32 = 18;
/// Nor has it more variables in one scope.
pub(super) const MAX_SCOPE: u32 = 200;
/// Nor does it repeat anything more often.
pub(super) const MAX_COUNT: i64 = 1100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Any,
    /// The first part of a `do`, where a `ret` or a jump would only waste the node.
    Statement,
    /// What is tested, taken apart or computed with, which is pointless unless it comes from a variable.
    Subject,
    /// What a subject is compared or combined with: a literal or a variable.
    Operand,
    /// How often something is repeated.
    Count,
    /// On the way to the law, before the `do` that observes its value.
    Outer,
    /// On the way to the law, inside that `do`.
    Inner,
}

/// The innermost variable that a hole may mention, by its position among the test's bindings.
pub(super) type Scope = Option<u32>;

#[derive(Clone, Copy, Debug)]
pub(super) struct Hole {
    pub ty: Ty,
    pub scope: Scope,
    pub role: Role,
    pub decision: Option<Decision>,
    pub first_child: u32,
    pub children: u32,
    /// Its term, once the machine has asked for it.
    template: Option<Term>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Binding {
    /// Its number in a plan, which copies of its binder share.
    pub binder: u32,
    /// Its position among the test's bindings.
    pub position: u32,
    pub ty: Ty,
    pub is_used: bool,
    pub outer: Scope,
    /// How many variables are in scope, this one included.
    pub depth: u32,
}

pub(super) struct PartialTest {
    pub vocabulary: Arc<Vocabulary>,
    pub types: Types,
    pub random: Xoshiro256PlusPlus,
    /// The first is the whole program.
    pub holes: Vec<Hole>,
    pub bindings: Vec<Binding>,
    /// The modules that this test may use.
    pub modules: u64,
    pub nodes: u32,
    /// How often each constant of the vocabulary has been drawn.
    pub uses: Vec<u32>,
    pub weights: Weights,
    /// Past this many nodes only the smallest productions are drawn.
    pub roomy_until: u32,
    pub max_nodes: u32,
    pub last_literal: i64,
    pub last_binder: u32,
    pub candidates: Vec<(u32, Choice, Option<u8>)>,
    pub record: Record,
    /// A hole that a run needed could not be filled.
    pub is_abandoned: bool,
    start: Checkpoint,
    /// For each length, the list of that many variables: `Var 0`, `Var 1`, ...
    environments: Vec<Term>,
    pattern: Term,
    parts: Vec<Term>,
}

impl Hooks for PartialTest {
    fn fill(&mut self, arena: &mut Arena, hole: u32, scope: Term) -> Option<Term> {
        self.record.open(Opening { hole, scope });
        if self.holes[hole as usize].template.is_none() {
            if self.holes[hole as usize].decision.is_none() && !self.draw(hole) {
                self.is_abandoned = true;
                return None;
            }
            self.holes[hole as usize].template = self.assemble(arena, hole, Term::NIL);
        }
        self.holes[hole as usize].template
    }

    fn pass(&mut self, mark: u32) {
        self.record.passed[mark as usize] = true;
        self.record.add(Entry::Probe(mark));
    }

    fn compare(&mut self, left: i64, right: i64) {
        self.record.add(Entry::Comparison(left, right));
    }

    fn step(&mut self, event: Event) {
        self.record.add(Entry::Step(event));
    }
}

impl PartialTest {
    pub fn new(vocabulary: Arc<Vocabulary>, types: Types, probes: usize, arena: &mut Arena) -> PartialTest {
        let variables: Vec<Term> = (0..MAX_SCOPE).map(|index| arena.add(Node::Var(index))).collect();
        let environments =
            (0..=variables.len()).map(|length| arena.list(variables[..length].iter().copied())).collect();
        let (holes, candidates, bindings, parts) = Default::default();
        PartialTest {
            uses: vec![0; vocabulary.constants.len()],
            vocabulary,
            start: types.checkpoint(),
            types,
            random: Xoshiro256PlusPlus::seed_from_u64(0),
            holes,
            bindings,
            weights: SETTINGS[0].0,
            modules: 0,
            nodes: 0,
            roomy_until: 0,
            max_nodes: 0,
            last_literal: 0,
            last_binder: 0,
            candidates,
            record: Record { passed: vec![false; probes], ..Record::default() },
            is_abandoned: false,
            environments,
            pattern: arena.binder("x"),
            parts,
        }
    }

    /// Starts a test from a plan, which may be empty. It may draw `extra_room` more nodes than is usual. False if no
    /// context could be made.
    pub fn start(&mut self, plan: &mut Plan, extra_room: u32) -> bool {
        self.types.restore(self.start);
        self.holes.clear();
        self.bindings.clear();
        self.record.clear();
        self.uses.fill(0);
        (self.nodes, self.last_literal, self.last_binder, self.is_abandoned) = (0, 0, 0, false);
        self.choose_modules();
        plan.each_decision(&mut |decision| {
            self.last_binder = self.last_binder.max(decision.binder + decision.choice.binders(&self.vocabulary));
            match decision.choice {
                Choice::Int(number @ 0..20) => self.last_literal = self.last_literal.max(number),
                Choice::Constant(index) if self.vocabulary.constant(index).module != u64::MAX => {
                    self.modules |= self.vocabulary.constant(index).module;
                }
                _ => {}
            }
        });
        let share = |setting: &(Weights, u32, u32)| if self.vocabulary.is_about_data { setting.2 } else { setting.1 };
        self.weights = SETTINGS.choose_weighted(&mut self.random, share).map_or(self.weights, |setting| setting.0);
        (self.roomy_until, self.max_nodes) = (self.weights.room, MAX_NODES);
        // The result is first-order data, so that showing it runs no part of the law by accident.
        let result = self.types.fresh_in(Class::Order);
        let program = self.types.computation(result);
        self.add_hole(program, None, Role::Outer);
        let (context, instance) =
            plan.trees.split_first().map_or((None, &[][..]), |(context, instance)| (Some(context), instance));
        let started = self.follow(0, context, instance);
        self.roomy_until = self.roomy_until.max(self.nodes + 6) + extra_room;
        self.max_nodes = MAX_NODES.min(self.roomy_until + GRACE_NODES);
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
        let planned = tree.and_then(|tree| tree.decision).filter(|decision| decision.leads_to_law() == leads_to_law);
        let is_followed = planned.is_some_and(|decision| self.decide(hole, decision));
        let wrapped = tree.filter(|tree| tree.decision.is_none()).and_then(|tree| tree.children.first());
        if !is_followed && (leads_to_law || wrapped.is_some()) && !self.draw(hole) {
            return !leads_to_law;
        }
        let Hole { decision: Some(decision), first_child, children, .. } = self.holes[hole as usize] else {
            return true;
        };
        let any_child = |test: &mut PartialTest| test.random.random_range(0..children.max(1));
        let inside = wrapped.map(|_| decision.toward_law.map_or_else(|| any_child(self), u32::from));
        (0..children).all(|child| {
            let is_callback = !is_followed && decision.toward_law.is_some_and(|body| u32::from(body) != child);
            let forwarder = is_callback.then(|| self.forwarder(first_child + child)).flatten();
            let tree = match decision.choice {
                _ if forwarder.is_some() => forwarder.as_ref(),
                Choice::Law => instance.get(child as usize),
                _ if is_followed => tree.and_then(|tree| tree.children.get(child as usize)),
                _ => wrapped.filter(|_| inside == Some(child)),
            };
            self.follow(first_child + child, tree, instance)
        })
    }

    /// The variables in a scope, innermost first.
    pub fn scope(&self, innermost: Scope) -> impl Iterator<Item = Binding> {
        let binding = |scope: Scope| scope.map(|position| self.bindings[position as usize]);
        std::iter::successors(binding(innermost), move |inner| binding(inner.outer))
    }

    pub fn depth(&self, scope: Scope) -> u32 {
        scope.map_or(0, |position| self.bindings[position as usize].depth)
    }

    pub fn add_hole(&mut self, ty: Ty, scope: Scope, role: Role) {
        self.holes.push(Hole { ty, scope, role, decision: None, first_child: 0, children: 0, template: None });
    }

    /// The whole program, around one side of the law.
    pub fn program(&mut self, arena: &mut Arena, side: Term) -> Term {
        self.assemble(arena, 0, side).unwrap_or_default()
    }

    /// The term of a filled hole. Its children are holes, except on the way to the law.
    fn assemble(&mut self, arena: &mut Arena, hole: u32, side: Term) -> Option<Term> {
        let Hole { decision, scope, first_child, .. } = self.holes[hole as usize];
        let (decision, first_part) = (decision?, self.parts.len());
        for child in self.children(hole) {
            let part = if decision.toward_law == Some((child - first_child) as u8) {
                self.assemble(arena, child, side)?
            } else {
                let depth = self.depth(self.holes[child as usize].scope);
                arena.add(Node::Hole { number: child, scope: self.environments[depth as usize] })
            };
            self.parts.push(part);
        }
        let parts = &self.parts[first_part..];
        let term = match decision.choice {
            Choice::Law => {
                let law = arena.apply_all(side, parts.iter().copied());
                if self.vocabulary.is_computation { law } else { arena.ret(law) }
            }
            Choice::Variable(binder, _) => {
                let index = self.scope(scope).take_while(|binding| binding.binder != binder).count();
                let variable = arena.add(Node::Var(index as u32));
                decision.choice.assemble(arena, &self.vocabulary, |_| variable, parts)
            }
            choice => choice.assemble(arena, &self.vocabulary, |_| self.pattern, parts),
        };
        self.parts.truncate(first_part);
        Some(term)
    }

    /// The decision of a hole that the runs needed.
    pub fn needed(&self, hole: u32) -> Option<Decision> {
        let hole = &self.holes[hole as usize];
        hole.decision.filter(|decision| hole.template.is_some() || decision.leads_to_law())
    }

    pub fn children(&self, hole: u32) -> Range<u32> {
        let Hole { first_child, children, .. } = self.holes[hole as usize];
        first_child..first_child + children
    }

    pub fn is_computation(&self, hole: u32) -> bool {
        self.types.head(self.holes[hole as usize].ty) == Some(TypeConstructor::COMPUTATION)
    }

    /// The hole where the law stands.
    pub fn law(&self) -> u32 {
        let is_law = |hole: &Hole| hole.decision.is_some_and(|decision| decision.choice == Choice::Law);
        self.holes.iter().position(is_law).unwrap_or(0) as u32
    }

    /// What the runs needed of this test.
    pub fn plan(&self) -> Plan {
        self.plan_with(&mut |_, tree| tree)
    }

    /// The same, with the tree of each hole put through `change`.
    pub fn plan_with(&self, change: &mut impl FnMut(u32, Tree) -> Tree) -> Plan {
        Plan {
            trees: std::iter::once(0).chain(self.children(self.law())).map(|hole| self.tree(hole, change)).collect(),
        }
    }

    fn tree(&self, hole: u32, change: &mut impl FnMut(u32, Tree) -> Tree) -> Tree {
        let decision = self.needed(hole);
        let has_children = decision.is_some_and(|decision| decision.choice != Choice::Law);
        let children = self.children(hole).filter(|_| has_children).map(|child| self.tree(child, change)).collect();
        change(hole, Tree { decision, children, is_computation: self.is_computation(hole) })
    }
}
