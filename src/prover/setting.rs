//! What all parts of one game share: the engine, the facts, and a supply of symbols.

use super::facts::Facts;
use super::operations::{KeyedTable, Operation, keyed_tables, operations};
use super::side_conditions::{SideCondition, holds};
use crate::base::Meter;
use crate::effect::Calculus;
use crate::engine::{Machine, Meaning};
use crate::explore::Bottoms;
use crate::term::{Arena, NoHooks, Node, Opaque, Stop, Symbol, Term};

/// The symbols of a position are numbered from 0, and new ones from here.
const FIRST_FRESH: u32 = 1 << 20;

/// How the player treats the operations in the law. Each way is sound, and each proves laws that the others do not.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Strategy {
    /// It runs those that it can.
    Run,
    /// The same, but after each turn it forgets which numbers its store holds, so that a counter has one state.
    Forget,
    /// It treats all as calls of the opponent.
    Call,
}

/// Why a play cannot go on.
#[derive(Clone, Copy, Debug)]
pub(super) enum Obstacle {
    /// The sides make different moves.
    Moves,
    /// The sides hand over these terms, which differ.
    Terms([Term; 2]),
    /// The game has no rule for what a side does, as this sentence says.
    Unsupported(&'static str),
    /// The game grows too large, in the way that this sentence says.
    Limit(&'static str),
}

impl Obstacle {
    pub const STEPS: Obstacle = Obstacle::Limit("a side takes too many steps");
    pub const LITERAL: Obstacle = Obstacle::Unsupported("a side matches an unknown value against a number or a string");
    pub const STUCK: Obstacle = Obstacle::Unsupported("a rule needs a value that is unknown");
}

/// What simplification makes of a term.
#[derive(Clone, Copy, Debug)]
pub(super) enum Evaluated {
    Value,
    Opaque(Opaque),
    /// It is `Unresolved`, a `Trap` or a `Loop`.
    Fails(Stop),
}

pub(super) struct Setting<'a> {
    pub calculus: &'a Calculus,
    pub machine: Machine,
    pub meter: Meter,
    pub meanings: [Meaning; 2],
    pub bottoms: Bottoms,
    pub facts: Facts,
    pub strategy: Strategy,
    pub operations: Vec<Operation>,
    pub tables: Vec<KeyedTable>,
    fresh: u32,
}

impl<'a> Setting<'a> {
    pub fn new(
        calculus: &'a Calculus,
        meanings: [Meaning; 2],
        bottoms: Bottoms,
        facts: Facts,
        strategy: Strategy,
        meter: Meter,
    ) -> Setting<'a> {
        let mut machine =
            Machine::with_holes(calculus.arena.clone(), calculus.rulebook.clone().into(), meanings[0], NoHooks);
        machine.simplifier.eager = true;
        let (tables, fresh) = (keyed_tables(calculus), FIRST_FRESH);
        let mut setting = Setting {
            calculus,
            machine,
            meter,
            meanings,
            bottoms,
            facts,
            strategy,
            operations: Vec::new(),
            tables,
            fresh,
        };
        setting.operations = operations(calculus, strategy != Strategy::Call, setting.borrows());
        setting
    }

    pub fn arena(&mut self) -> &mut Arena {
        &mut self.machine.simplifier.arena
    }

    pub fn forks(&self) -> bool {
        self.facts.forks.is_some()
    }

    /// A frame `Mfix x` can have copies, and M.2 does not reach inside those (Definition 4.6).
    pub fn shields(&self) -> bool {
        self.facts.copies.is_some() && self.meanings.iter().any(|meaning| meaning.substitutes())
    }

    /// Nothing else happens during a turn, so the player may use the opponent's names and registers as its own.
    pub fn borrows(&self) -> bool {
        self.facts.copies.is_none() && !self.forks() && self.strategy != Strategy::Call
    }

    /// The opponent may force any term. Two variants must agree on programs whose results are not data, too.
    pub fn shows(&self) -> bool {
        holds(SideCondition::Shows) && (self.facts.prints.is_some() || self.meanings[0] != self.meanings[1])
    }

    /// Whether the law may not tell two failures apart. A loop shows no output, so it differs from the others if a
    /// rule prints.
    pub fn fail_alike(&self, [left, right]: [Stop; 2]) -> bool {
        let hides_output = self.facts.prints.is_some() && [left, right].contains(&Stop::Loop);
        std::mem::discriminant(&left) == std::mem::discriminant(&right)
            || (self.bottoms == Bottoms::Equal && !hides_output)
    }

    pub fn symbol(&mut self, spelling: u32, is_local: bool) -> Term {
        self.fresh += 1;
        let symbol = Symbol { number: self.fresh, spelling, is_local };
        self.arena().add(Node::Symbol(symbol))
    }

    /// A new symbol, spelt as the variable of the first of `functions` that has one.
    pub fn symbol_for(&mut self, functions: &[Term], is_local: bool) -> Term {
        let arena = self.arena();
        let spelling = functions.iter().find_map(|&function| match arena.node(function) {
            Node::Abs(abs) => {
                if let Node::Bind(spelling) = arena.node(abs.pattern) {
                    Some(spelling)
                } else {
                    None
                }
            }
            _ => None,
        });
        let spelling = spelling.unwrap_or_else(|| arena.constants.intern("v"));
        self.symbol(spelling, is_local)
    }

    /// A constructor or an operation, applied to new symbols.
    pub fn saturated(&mut self, mut call: Term, is_local: bool) -> Term {
        while self.arena().awaits_argument(call) {
            let argument = self.symbol_for(&[], is_local);
            call = self.arena().apply(call, argument);
        }
        call
    }

    /// Simplifies `term` in place.
    pub fn evaluate(&mut self, term: &mut Term) -> Result<Evaluated, Obstacle> {
        match self.machine.simplifier.simplify(term, &mut self.meter) {
            Ok(()) => Ok(Evaluated::Value),
            Err(Stop::Opaque) => self.machine.simplifier.opaque.map(Evaluated::Opaque).ok_or(Obstacle::STUCK),
            Err(Stop::Wrong) => Err(Obstacle::STUCK),
            Err(Stop::Paused) => Err(Obstacle::STEPS),
            Err(stop) => Ok(Evaluated::Fails(stop)),
        }
    }
}
