//! Runs both sides of a law on one test.

use std::time::Instant;

use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;

use super::Law;
use super::partial_test::PartialTest;
use super::plan::Plan;
use super::probes::{self, Probe};
use super::vocabulary::Vocabulary;
use crate::base::{ChosenLimits, Limit, Limits, Meter, Span};
use crate::engine::Machine;
use crate::explore::{Exploration, Explorer, Kind};
use crate::term::{Site, Term};

/// What one side of one test may cost, unless the user says otherwise. Now and then a test gets a multiple of it.
const FUEL: Limits = Limits { steps: 400, states: 80, time: None, megabytes: 700 };
const LARGEST_MULTIPLE: u64 = 4096;
const FIRST_TURN: u64 = 48;
const BYTES_PER_STEP: usize = 400;
const SHOWN_PARTS: usize = 24;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Finding {
    Same,
    Different,
    /// A side met this limit.
    CutShort(Limit),
    /// The test could not be built, or never ran the law.
    Void,
}

pub(super) struct Tester<'a> {
    law: &'a Law,
    deadline: Option<Instant>,
    pub machine: Machine<PartialTest>,
    explorer: Explorer,
    sides: [Term; 2],
    pub probes: Vec<Probe>,
    /// The present test gets this multiple of the usual steps, states and parts of a value.
    multiple: u64,
    base_bytes: usize,
    /// Whether a side of the last test could loop.
    pub diverged: bool,
}

impl<'a> Tester<'a> {
    pub fn new(law: &'a Law, deadline: Option<Instant>) -> Tester<'a> {
        let (mut arena, mut types) = (law.calculus.arena.clone(), law.calculus.signature.types.clone());
        let variable = arena.constants.intern("x");
        arena.constants.sites.push(Site { variable, span: Span::default() });
        let (sides, probes) = probes::mark(law, &mut arena);
        let test = PartialTest::new(Vocabulary::new(law, &mut types).into(), types, &mut arena);
        let base_bytes = arena.bytes() * 2;
        let machine = Machine::with_holes(arena, law.calculus.rulebook.clone().into(), law.meaning(), test);
        let explorer = Explorer::with_first_turn(FIRST_TURN);
        Tester { law, deadline, machine, explorer, sides, probes, multiple: 1, base_bytes, diverged: false }
    }

    pub fn partial(&mut self) -> &mut PartialTest {
        &mut self.machine.simplifier.hooks
    }

    /// What one side of the present test may use.
    pub fn limits(&self) -> Limits {
        let usual = Limits { steps: FUEL.steps * self.multiple, states: FUEL.states * self.multiple, ..FUEL };
        ChosenLimits { time: None, ..self.law.options.limits }.or(usual)
    }

    /// Whether the present test has so much room that it may take long.
    pub fn is_costly(&self) -> bool {
        self.limits().steps > 10 * FUEL.steps
    }

    /// The test with this number, which depends on nothing but that and the seed.
    ///
    /// Every fourth test has twice the room, every sixteenth four times, and so on, which costs little in all. If it
    /// is the law's own recursion that needs more, the multiple is squared.
    pub fn test(&mut self, seed: u64, number: u64) -> Finding {
        let run = |tester: &mut Tester<'_>, multiple: u64| {
            tester.multiple = multiple.min(LARGEST_MULTIPLE);
            tester.partial().random =
                Xoshiro256PlusPlus::seed_from_u64(seed.wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(32) ^ number);
            tester.replay(&mut Plan::default())
        };
        let multiple = 1 << ((number + 1).trailing_zeros() / 2).min(16);
        match run(self, multiple) {
            Finding::CutShort(Limit::Steps(_))
                if multiple > 1 && self.law.options.limits.steps.is_none() && self.ran_recursion() =>
            {
                run(self, multiple * multiple)
            }
            finding => finding,
        }
    }

    fn ran_recursion(&self) -> bool {
        let mut passed = self.machine.simplifier.hooks.passed.iter();
        passed.any(|&mark| matches!(self.probes[mark as usize], Probe::Recursion { .. }))
    }

    /// The test that follows `plan`, and is random where that is silent.
    pub fn replay(&mut self, plan: &mut Plan) -> Finding {
        self.machine.simplifier.arena.reset();
        if !self.partial().start(plan) {
            return Finding::Void;
        }
        let (left, right) = match self.explore(0).and_then(|left| Ok((left, self.explore(1)?))) {
            Ok(both) => both,
            // That is how a run is abandoned when a hole cannot be filled.
            Err(Limit::Interrupt) => return Finding::Void,
            Err(limit) => return Finding::CutShort(limit),
        };
        self.diverged = left.outcomes.iter().chain(&right.outcomes).any(|outcome| outcome.kind == Kind::Diverge);
        match self.law.options.bottoms.agree(&left.outcomes, &right.outcomes) {
            false => Finding::Different,
            true if self.partial().passed.is_empty() => Finding::Void,
            true => Finding::Same,
        }
    }

    fn explore(&mut self, side: usize) -> Result<Exploration, Limit> {
        let mut limits = self.limits();
        let mut monitor = None;
        if self.is_costly() {
            limits.time = self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
            monitor.clone_from(&self.law.options.monitor);
        }
        self.machine.shown_parts = SHOWN_PARTS * self.multiple.min(400) as usize;
        let simplifier = &mut self.machine.simplifier;
        let bytes = self.base_bytes.saturating_add((limits.steps as usize).saturating_mul(BYTES_PER_STEP));
        simplifier.arena.limit_bytes(bytes.min((limits.megabytes as usize) << 20));
        let program = simplifier.hooks.program(&mut simplifier.arena, self.sides[side]);
        self.machine.set_program(program);
        let found = self.explorer.explore(&mut self.machine, &mut Meter::new(limits, monitor));
        found.limit.map_or(Ok(found), Err)
    }
}
