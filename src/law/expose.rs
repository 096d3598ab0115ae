//! Turns a difference that a test saw but ignored into one that its outcomes show.
//!
//! Most tests drop most of the values that the law gives them. So the values with which each drawn term was run are
//! compared between the sides. If in
//!
//! ```text
//! do g <- HOLE; a <- g; b <- g; ret 0
//! ```
//!
//! the `ret 0` ran with `b = 2` only on the left, it becomes `if b == 2 then TRAP else ret 0`. That works under any
//! effects, because a trap ends the whole run.

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::partial_test::PartialTest;
use super::plan::{Choice, Eliminator, Path, Plan, Tree};
use super::record::Opening;
use crate::base::{Limits, Meter};
use crate::term::{Node, Notation, Operator, Simplifier, Term};
use crate::types::{Form, Ty, TypeConstructor};

/// The most runs of one term that are compared, variables that are looked at, and parts of one value.
const MOST_OPENINGS: usize = 12;
const MOST_VARIABLES: usize = 6;
const MOST_PARTS: u32 = 12;
const STEPS: u64 = 600;

/// A variable under projections, and its value as a literal; `None` if it traps, loops or is not data.
type Fact = (Choice, Option<Tree>);

/// A plan in which something that only one side of the last test does ends the run.
pub(super) fn expose(simplifier: &mut Simplifier<PartialTest>) -> Option<Plan> {
    let test = &mut simplifier.hooks;
    let side = usize::from(test.random.random::<bool>());
    let (own, other) = (&test.record.openings[side], &test.record.openings[1 - side]);
    let opening = (0..4).filter_map(|_| own.choose(&mut test.random)).copied().find(|it| !other.contains(it))?;
    let rivals: Vec<Opening> =
        other.iter().filter(|it| it.hole == opening.hole).take(MOST_OPENINGS + 1).copied().collect();
    // The right side does not run a pure term again that the left has run with the same values.
    if rivals.len() > MOST_OPENINGS || (rivals.is_empty() && side == 0 && !test.is_computation(opening.hole)) {
        return None;
    }
    let mut reader = Reader { simplifier, meter: Meter::new(Limits::of_steps(STEPS), None) };
    let mut facts = reader.facts(opening);
    let rivals: Vec<Vec<Fact>> = rivals.into_iter().map(|rival| reader.facts(rival)).collect();
    facts.retain(|fact| fact.1.is_some());
    let tells_apart = |facts: &[Fact]| rivals.iter().all(|rival| facts.iter().any(|fact| !rival.contains(fact)));
    if reader.meter.stopped.is_some() || !tells_apart(&facts) {
        return None;
    }
    for index in (0..facts.len()).rev() {
        let dropped = facts.remove(index);
        if !tells_apart(&facts) {
            facts.insert(index, dropped);
        }
    }
    let ending = if simplifier.hooks.random.random_ratio(3, 4) { Choice::Trap } else { Choice::Loop };
    let guard = |old: Tree| {
        facts.iter().fold(Tree::of(ending, Vec::new()), |yes, (variable, value)| {
            let operands = vec![Tree::of(*variable, Vec::new()), value.clone().unwrap_or_default()];
            Tree::of(Choice::If, vec![Tree::of(Choice::Binary(Operator::Equal), operands), yes, old.clone()])
        })
    };
    Some(simplifier.hooks.plan_with(&mut |hole, tree| if hole == opening.hole { guard(tree) } else { tree }))
}

struct Reader<'a> {
    simplifier: &'a mut Simplifier<PartialTest>,
    meter: Meter,
}

impl Reader<'_> {
    fn facts(&mut self, opening: Opening) -> Vec<Fact> {
        let test = &self.simplifier.hooks;
        let variables =
            test.scope(test.holes[opening.hole as usize].scope).zip(self.simplifier.arena.items(opening.scope));
        let variables: Vec<_> =
            variables.filter(|(binding, _)| self.may_be_data(binding.ty)).take(MOST_VARIABLES).collect();
        let mut facts = Vec::new();
        for (binding, value) in variables {
            let variable = |path: Path| Choice::Variable(binding.binder, path);
            let Form::Applied(TypeConstructor::TUPLE, types) = self.simplifier.hooks.types.form(binding.ty) else {
                facts.push((variable(Path::default()), self.literal(value, &mut MOST_PARTS.clone())));
                continue;
            };
            let (types, tuple) = (types.to_vec(), self.simplifier.force(value, &mut self.meter));
            let parts = tuple.map(|tuple| self.simplifier.arena.arguments(tuple)).unwrap_or_default();
            for ((part, ty), index) in parts.into_iter().zip(&types).zip(0..) {
                let path = [Some(Eliminator::Project { index, parts: types.len() as u8 }), None, None, None];
                if self.may_be_data(*ty) {
                    facts.push((variable(path), self.literal(part, &mut MOST_PARTS.clone())));
                }
            }
        }
        facts
    }

    fn may_be_data(&self, ty: Ty) -> bool {
        let types = &self.simplifier.hooks.types;
        let is_code = matches!(types.head(ty), Some(TypeConstructor::FUNCTION | TypeConstructor::COMPUTATION));
        !is_code && types.sort(ty).is_none() && !matches!(types.form(ty), Form::Applied(TypeConstructor::TUPLE, []))
    }

    fn literal(&mut self, term: Term, parts: &mut u32) -> Option<Tree> {
        *parts = parts.checked_sub(1)?;
        let value = self.simplifier.force(term, &mut self.meter).ok()?;
        let (arena, vocabulary) = (&self.simplifier.arena, &self.simplifier.hooks.vocabulary);
        let (choice, arguments) = match arena.node(value) {
            Node::Int(number) => (Choice::Int(number), Vec::new()),
            Node::Str(_) => {
                (Choice::Str(vocabulary.strings.iter().position(|&string| string == value)? as u16), Vec::new())
            }
            Node::Con(call) if arena.constants.head(call.head).notation == Notation::Tuple => {
                (Choice::Tuple(call.count), arena.arguments(value))
            }
            Node::Con(call) => {
                let index =
                    vocabulary.constants.iter().position(|constant| arena.call(constant.term).head == call.head)?;
                (Choice::Constant(index as u16), arena.arguments(value))
            }
            _ => return None,
        };
        let children = arguments.into_iter().map(|argument| self.literal(argument, parts)).collect::<Option<_>>()?;
        Some(Tree::of(choice, children))
    }
}
