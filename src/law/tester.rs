//! Runs both sides of a law on one test.

use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;

use super::Law;
use super::plan::Plan;
use super::sketch::Sketch;
use super::vocabulary::Vocabulary;
use crate::base::{Limits, Meter, Span};
use crate::engine::Machine;
use crate::explore::{Exploration, Explorer, Kind};
use crate::term::{Site, Term};

/// What one side of one test may cost, unless the user says otherwise.
const FUEL: Limits = Limits { steps: 400, states: 80, time: None, megabytes: u64::MAX };
const FIRST_TURN: u64 = 48;
const BYTES_PER_STEP: usize = 400;
const SHOWN_PARTS: usize = 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Finding {
    Same,
    Different,
    /// A side was cut short, or the test could not be built.
    Inconclusive,
}

pub(super) struct Tester {
    pub machine: Machine<Sketch>,
    explorer: Explorer,
    sides: [Term; 2],
    limits: Limits,
    /// Whether a side of the last test could loop.
    pub diverged: bool,
}

impl Tester {
    pub fn new(law: &Law) -> Tester {
        let (mut arena, mut types) = (law.calculus.arena.clone(), law.calculus.signature.types.clone());
        let variable = arena.constants.intern("x");
        arena.constants.sites.push(Site { variable, span: Span::default() });
        let sketch = Sketch::new(Vocabulary::new(law, &mut types).into(), types, &mut arena);
        let mut machine = Machine::with_holes(
            arena,
            law.calculus.rulebook.clone().into(),
            law.options.recursion.unwrap_or_default(),
            sketch,
        );
        machine.shown_parts = SHOWN_PARTS;
        let (chosen, default) = (law.options.limits, Limits::default());
        let steps = if chosen.steps == default.steps { FUEL.steps } else { chosen.steps };
        let states = if chosen.states == default.states { FUEL.states } else { chosen.states };
        let (arena, limits) = (&mut machine.simplifier.arena, Limits { steps, states, ..FUEL });
        arena.limit_bytes(arena.bytes() * 2 + steps.min(1 << 20) as usize * BYTES_PER_STEP);
        Tester {
            machine,
            explorer: Explorer::with_first_turn(FIRST_TURN),
            sides: law.functions,
            limits,
            diverged: false,
        }
    }

    pub fn sketch(&mut self) -> &mut Sketch {
        &mut self.machine.simplifier.holes
    }

    /// Whether the user has given each test so much room that one may take long.
    pub fn is_costly(&self) -> bool {
        self.limits.steps > 10 * FUEL.steps
    }

    /// The test with this number, which depends on nothing but that and the seed.
    pub fn test(&mut self, seed: u64, number: u64) -> Finding {
        self.sketch().random =
            Xoshiro256PlusPlus::seed_from_u64(seed.wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(32) ^ number);
        self.replay(&mut Plan::default())
    }

    /// The test that follows `plan`, and is random where that is silent.
    pub fn replay(&mut self, plan: &mut Plan) -> Finding {
        self.machine.simplifier.arena.reset();
        let left = self.sketch().start(plan).then(|| self.explore(0)).filter(Exploration::is_complete);
        let right = left.as_ref().map(|_| self.explore(1)).filter(Exploration::is_complete);
        match left.zip(right) {
            Some((left, right)) if left.outcomes == right.outcomes => Finding::Same,
            Some((left, right)) => {
                self.diverged =
                    left.outcomes.iter().chain(&right.outcomes).any(|outcome| outcome.kind == Kind::Diverge);
                Finding::Different
            }
            None => Finding::Inconclusive,
        }
    }

    fn explore(&mut self, side: usize) -> Exploration {
        let simplifier = &mut self.machine.simplifier;
        let program = simplifier.holes.program(&mut simplifier.arena, self.sides[side]);
        self.machine.set_program(program);
        self.explorer.explore(&mut self.machine, &mut Meter::new(self.limits, None))
    }
}
