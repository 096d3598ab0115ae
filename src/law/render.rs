//! A finished test as text. Hooks that no run needed get the smallest term of their type.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Law;
use super::counterexample::HOLE;
use super::partial_test::{Binding, PartialTest};
use super::plan::Choice;
use crate::syntax::{ONE_LINE, Readback, print};
use crate::term::{Abs, Arena, Node, Operator, Term};
use crate::types::{Form, Ty, TypeConstructor};

/// Below this depth of a type, the smallest term is a loop.
const DEEPEST_DEFAULT: usize = 6;

/// The number of nodes in the context and the instance, as they would be shown.
pub(super) fn size(test: &PartialTest) -> usize {
    size_of_hole(test, 0)
}

fn size_of_hole(test: &PartialTest, hole: u32) -> usize {
    let own = match test.needed(hole).map(|decision| decision.choice) {
        None => return size_of_default(test, test.holes[hole as usize].ty, 0),
        Some(Choice::Variable(_, path)) => 1 + path.iter().flatten().count(),
        // A loop is a poor explanation, where another will do.
        Some(Choice::Fix | Choice::Trap) => 3,
        Some(Choice::Loop) => 4,
        Some(Choice::Repeat) => 8,
        Some(Choice::Mfix | Choice::Let | Choice::Case(_) | Choice::ForceTuple(_)) => 2,
        Some(_) => 1,
    };
    own + test.children(hole).map(|child| size_of_hole(test, child)).sum::<usize>()
}

fn size_of_default(test: &PartialTest, ty: Ty, depth: usize) -> usize {
    match test.types.form(ty) {
        Form::Applied(TypeConstructor::FUNCTION | TypeConstructor::COMPUTATION, &[.., last])
            if depth < DEEPEST_DEFAULT =>
        {
            1 + size_of_default(test, last, depth + 1)
        }
        Form::Applied(TypeConstructor::TUPLE, parts) if depth < DEEPEST_DEFAULT => {
            1 + parts.iter().map(|&part| size_of_default(test, part, depth + 1)).sum::<usize>()
        }
        Form::Applied(tycon, _) if test.types.constructor(tycon).sort.is_some() => 4,
        _ => 1,
    }
}

/// The binding that a variable in a hole refers to.
fn binding_of(test: &PartialTest, hole: u32, binder: u32) -> Option<Binding> {
    test.scope(test.holes[hole as usize].scope).find(|binding| binding.binder == binder)
}

struct Renderer<'a> {
    test: &'a PartialTest,
    arena: &'a mut Arena,
    /// The bindings that some variable mentions. Here and below they go by their positions.
    used: FxHashSet<u32>,
    /// The spellings that are not free for a new variable.
    taken: FxHashSet<String>,
    names: FxHashMap<u32, String>,
    /// The binders around the present hole, within the term being rendered.
    bound: Vec<u32>,
}

/// The context, with `HOLE`, and the term for each free variable.
pub(super) fn render(law: &Law, test: &PartialTest, arena: &mut Arena) -> (String, Vec<String>) {
    let variables = (0..test.holes.len() as u32).filter_map(|hole| match test.needed(hole)?.choice {
        Choice::Variable(binder, _) => Some(binding_of(test, hole, binder)?.position),
        _ => None,
    });
    let taken =
        law.calculus.scope.constants.keys().chain(law.variables.iter().map(|(name, _)| name)).cloned().collect();
    let mut renderer =
        Renderer { test, arena, used: variables.collect(), taken, names: FxHashMap::default(), bound: Vec::new() };
    // The context stands beside the law in a trace, so it keeps clear of the law's own bound variables too.
    let words = law.sides.iter().flat_map(|side| side.split(|c: char| !c.is_alphanumeric()));
    let in_law: Vec<String> = words.map(str::to_owned).filter(|word| renderer.taken.insert(word.clone())).collect();
    let context = renderer.text(0);
    let in_context: FxHashSet<String> = renderer.taken.drain().filter(|name| !in_law.contains(name)).collect();
    let instance = test.children(test.law()).map(|hole| {
        renderer.taken.clone_from(&in_context);
        renderer.text(hole)
    });
    (context, instance.collect())
}

impl Renderer<'_> {
    fn text(&mut self, hole: u32) -> String {
        let term = self.term(hole);
        print(&Readback::program(self.arena, term), ONE_LINE)
    }

    /// A short name that suits the type: `x` for a computation, `k` for a continuation, `v` for a value.
    fn name(&mut self, ty: Ty) -> String {
        let stems: Vec<String> = match self.test.types.form(ty) {
            Form::Applied(TypeConstructor::COMPUTATION, _) => vec!["x".into(), "m".into(), "z".into()],
            Form::Applied(TypeConstructor::FUNCTION, _) => vec!["y".into(), "g".into(), "h".into()],
            Form::Applied(tycon, _) if self.test.types.constructor(tycon).sort.is_some() => {
                vec![
                    self.test
                        .types
                        .constructor(tycon)
                        .name
                        .chars()
                        .take(1)
                        .flat_map(char::to_lowercase)
                        .filter(char::is_ascii_lowercase)
                        .collect(),
                ]
            }
            _ => vec!["v".into(), "w".into(), "u".into()],
        };
        let spellings = (0..).flat_map(|primes| {
            stems.iter().map(move |stem| format!("{}{}", if stem.is_empty() { "n" } else { stem }, "'".repeat(primes)))
        });
        let name = spellings.into_iter().find(|name| !self.taken.contains(name)).unwrap_or_default();
        self.taken.insert(name.clone());
        name
    }

    fn term(&mut self, hole: u32) -> Term {
        let Some(decision) = self.test.needed(hole) else {
            return self.smallest(self.test.holes[hole as usize].ty, 0);
        };
        let (test, choice) = (self.test, decision.choice);
        let mut heads = Vec::new();
        match choice {
            Choice::Law => {
                let law = self.arena.define(HOLE);
                return if test.vocabulary.is_computation { law } else { self.arena.ret(law) };
            }
            Choice::Trap => return self.trap(test.holes[hole as usize].ty),
            Choice::Variable(binder, _) => {
                let position = binding_of(test, hole, binder).map_or(0, |binding| binding.position);
                heads.push(match self.bound.iter().rev().position(|&other| other == position) {
                    Some(index) => self.arena.add(Node::Var(index as u32)),
                    None => self.arena.define(&self.names[&position]),
                });
            }
            _ => {}
        }
        let mut parts = Vec::new();
        for child in test.children(hole) {
            let (count, outer) = (choice.bound_over(parts.len(), &test.vocabulary).len(), self.bound.len());
            let bindings: Vec<Binding> = test.scope(test.holes[child as usize].scope).take(count).collect();
            for binding in bindings.into_iter().rev() {
                heads.push(self.pattern(binding));
            }
            parts.push(self.term(child));
            self.bound.truncate(outer);
        }
        choice.assemble(self.arena, &test.vocabulary, |offset| heads[offset as usize], &parts)
    }

    /// A named variable, which is brought into scope, or `_` if nothing uses it.
    fn pattern(&mut self, binding: Binding) -> Term {
        if !self.used.contains(&binding.position) {
            return Term::WILD;
        }
        let name = self.name(binding.ty);
        self.bound.push(binding.position);
        self.arena.binder(self.names.entry(binding.position).or_insert(name))
    }

    /// `1 / 0`, where the type allows it.
    fn trap(&mut self, ty: Ty) -> Term {
        let (one, zero) = (self.arena.integer(1), self.arena.integer(0));
        let quotient = self.arena.add(Node::Binary { operator: Operator::Divide, left: one, right: zero });
        match self.test.types.head(ty) {
            None | Some(TypeConstructor::INT) => quotient,
            Some(TypeConstructor::BOOL) => {
                self.arena.add(Node::Binary { operator: Operator::Equal, left: quotient, right: zero })
            }
            _ => self.test.vocabulary.trap,
        }
    }

    fn smallest(&mut self, ty: Ty, depth: usize) -> Term {
        let constants = &self.test.vocabulary.constants;
        match self.test.types.form(ty) {
            Form::Variable(_) | Form::Applied(TypeConstructor::INT, _) => self.arena.integer(0),
            Form::Applied(TypeConstructor::STRING, _) => self.arena.text(""),
            Form::Applied(TypeConstructor::FUNCTION, &[_, result]) if depth < DEEPEST_DEFAULT => {
                let body = self.smallest(result, depth + 1);
                self.arena.add(Node::Abs(Abs { pattern: Term::WILD, variables: 0, body }))
            }
            Form::Applied(TypeConstructor::COMPUTATION, &[value]) if depth < DEEPEST_DEFAULT => {
                let value = self.smallest(value, depth + 1);
                self.arena.ret(value)
            }
            Form::Applied(TypeConstructor::TUPLE, parts @ [_, ..]) if depth < DEEPEST_DEFAULT => {
                let parts: Vec<Term> = parts.iter().map(|&part| self.smallest(part, depth + 1)).collect();
                self.arena.tuple(&parts)
            }
            Form::Applied(tycon, parts) => {
                let is_deep =
                    matches!(tycon, TypeConstructor::COMPUTATION | TypeConstructor::TUPLE) && !parts.is_empty();
                let constructors = || {
                    constants
                        .iter()
                        .filter(|constant| constant.makes == tycon && constant.module == u64::MAX && !is_deep)
                };
                let constructor = constructors().min_by_key(|constructor| constructor.arity);
                match constructor.filter(|constructor| constructor.arity == 0 || depth < 2) {
                    None => self.arena.endless(),
                    Some(constructor) => {
                        // A field whose type is a parameter could be of any type, so only a loop is sure to fit.
                        let (fields, _) = self.test.types.uncurried(constructor.scheme);
                        let field = |field: Ty| match self.test.types.is_polymorphic(field) {
                            true => self.arena.endless(),
                            false => self.smallest(field, depth + 1),
                        };
                        let fields: Vec<Term> = fields.into_iter().map(field).collect();
                        self.arena.apply_all(constructor.term, fields)
                    }
                }
            }
        }
    }
}
