//! Runs both sides of a law on one test.

use std::time::Instant;

use super::Law;
use super::partial_test::PartialTest;
use super::plan::Plan;
use super::probes::{self, Probe};
use super::vocabulary::Vocabulary;
use crate::base::{ChosenLimits, Limit, Limits, Meter};
use crate::engine::{Machine, Meaning};
use crate::explore::{Exploration, Explorer, Kind};
use crate::term::Term;

/// What one side of one test may cost, unless the user says otherwise. Some tests get a multiple of it.
const FUEL: Limits = Limits { steps: 400, states: 80, time: None, megabytes: 700 };
const LARGEST_MULTIPLE: u64 = 4096;
/// What a test costs before it has run at all.
const OVERHEAD: u64 = 100;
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
    pub law: &'a Law,
    deadline: Option<Instant>,
    pub machine: Machine<PartialTest>,
    explorer: Explorer,
    sides: [(Term, Meaning); 2],
    pub probes: Vec<Probe>,
    /// A test gets this multiple of the usual steps, states and parts of a value.
    pub multiple: u64,
    /// It may draw this many more nodes than usual.
    pub extra_room: u32,
    /// A side is cut short after this many steps, whatever its limits.
    pub most_steps: u64,
    /// The steps of the longer side of the last test.
    pub needed_steps: u64,
    base_bytes: usize,
    /// The least multiple that was enough for the last test.
    pub needed_multiple: u64,
    /// The cost of all tests so far, in steps taken and nodes made. Unlike time, that is the same on any machine.
    pub work: u64,
    /// Whether a side of the last test could loop.
    pub diverged: bool,
}

impl<'a> Tester<'a> {
    pub fn new(law: &'a Law, deadline: Option<Instant>) -> Tester<'a> {
        let (mut arena, mut types) = (law.calculus.arena.clone(), law.calculus.signature.types.clone());
        let vocabulary = Vocabulary::new(law, &mut arena, &mut types);
        let (([left, right], probes), meanings) = (probes::mark(law, &mut arena), law.meanings());
        let test = PartialTest::new(vocabulary.into(), types, probes.len(), &mut arena);
        Tester {
            law,
            deadline,
            base_bytes: arena.bytes() * 2,
            machine: Machine::with_holes(arena, law.calculus.rulebook.clone().into(), meanings[0], test),
            explorer: Explorer::with_first_turn(FIRST_TURN),
            sides: [(left, meanings[0]), (right, meanings[1])],
            probes,
            multiple: 1,
            extra_room: 0,
            most_steps: u64::MAX,
            needed_steps: 0,
            needed_multiple: 1,
            work: 0,
            diverged: false,
        }
    }

    pub fn test(&mut self) -> &mut PartialTest {
        &mut self.machine.simplifier.hooks
    }

    /// What one side of a test may use.
    pub fn limits(&self) -> Limits {
        let multiple = self.multiple.min(LARGEST_MULTIPLE);
        let usual = Limits { steps: FUEL.steps * multiple, states: FUEL.states * multiple, ..FUEL };
        ChosenLimits { time: None, ..self.law.options.limits }.or(usual)
    }

    /// Whether a test has so much room that it may take long.
    pub fn is_costly(&self) -> bool {
        self.limits().steps > 50 * FUEL.steps
    }

    /// Whether the last test ran a `fix` or a definition of the law.
    pub fn ran_recursion(&self) -> bool {
        let mut probes = self.probes.iter().zip(&self.machine.simplifier.hooks.record.passed);
        probes.any(|(probe, &passed)| passed && matches!(probe, Probe::Recursion { .. }))
    }

    /// The test that follows `plan`, and is random where that is silent.
    pub fn run(&mut self, plan: &mut Plan) -> Finding {
        self.machine.simplifier.arena.reset();
        (self.needed_multiple, self.needed_steps) = (1, 0);
        let extra_room = self.extra_room;
        if !self.test().start(plan, extra_room) {
            return Finding::Void;
        }
        let explored = self.explore(0).and_then(|left| Ok((left, self.explore(1)?)));
        self.test().record.side = None;
        self.work += OVERHEAD + self.machine.simplifier.arena.young_nodes() as u64;
        let (left, right) = match explored {
            _ if self.test().is_abandoned => return Finding::Void,
            Ok(both) => both,
            Err(limit) => return Finding::CutShort(limit),
        };
        self.diverged = left.outcomes.iter().chain(&right.outcomes).any(|outcome| outcome.kind == Kind::Diverge);
        match self.law.options.bottoms.agree(&left.outcomes, &right.outcomes) {
            false => Finding::Different,
            true if self.test().record.passed.contains(&true) => Finding::Same,
            true => Finding::Void,
        }
    }

    fn explore(&mut self, side: usize) -> Result<Exploration, Limit> {
        let (mut limits, mut monitor) = (self.limits(), None);
        limits.steps = limits.steps.min(self.most_steps);
        if self.is_costly() {
            limits.time = self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
            monitor.clone_from(&self.law.options.monitor);
        }
        self.machine.shown_parts = SHOWN_PARTS * self.multiple.min(400) as usize;
        self.machine.meaning = self.sides[side].1;
        let simplifier = &mut self.machine.simplifier;
        let bytes = self.base_bytes.saturating_add((limits.steps as usize).saturating_mul(BYTES_PER_STEP));
        simplifier.arena.limit_bytes(bytes.min((limits.megabytes as usize).saturating_mul(1 << 20)));
        simplifier.hooks.record.side = Some(side);
        let program = simplifier.hooks.program(&mut simplifier.arena, self.sides[side].0);
        self.machine.set_program(program);
        let found = self.explorer.explore(&mut self.machine, &mut Meter::new(limits, monitor));
        self.work += found.steps;
        self.needed_steps = self.needed_steps.max(found.steps);
        self.needed_multiple =
            self.needed_multiple.max(found.steps.div_ceil(FUEL.steps)).max(found.states.div_ceil(FUEL.states));
        found.limit.map_or(Ok(found), Err)
    }
}
