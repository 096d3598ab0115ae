//! The run so far, which can be extended and undone.

use rustc_hash::FxHashMap;

use crate::base::{Limit, Meter};
use crate::explore::{
    Goal, Kind, Move, Next, Outcome, RuleView, SourceEvent, State, StepKind, Stepper, Witness, find_witness,
};
use crate::program::Program;
use crate::report;

/// How a position was reached, in a form that another stepper of the same program can follow.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Action {
    Start,
    Simplify,
    Move { choice: usize, eager: bool },
}

pub(super) struct Position {
    /// After the step; for a step that ends the run, before it.
    pub state: State,
    pub action: Action,
    pub rule: String,
    pub kind: StepKind,
    pub thread: usize,
    /// How many moves there were to choose from.
    pub alternatives: usize,
    /// The variable that the step resolved.
    pub resolves: Option<usize>,
    pub event: Option<Box<SourceEvent>>,
    pub end: Option<Outcome>,
    /// The last earlier position with the same configuration.
    pub repeats: Option<usize>,
}

pub(super) struct Run {
    pub stepper: Box<dyn Stepper>,
    pub rules: Vec<RuleView>,
    /// Never empty. A position's index is its step number.
    pub positions: Vec<Position>,
    /// The last position of each configuration, by its identity.
    visits: FxHashMap<State, usize>,
    eager: bool,
    /// The moves from the last position, once they are known.
    moves: Option<Vec<Move>>,
    words: usize,
}

impl Run {
    pub fn new(program: &Program) -> Run {
        let mut stepper = program.stepper();
        stepper.set_eager(true);
        let (state, rules, (positions, visits, moves, words)) = (stepper.start(), stepper.rules(), Default::default());
        let mut run = Run { stepper, rules, positions, visits, eager: true, moves, words };
        run.push(Position::new(state, Action::Start, String::new(), 1));
        run
    }

    pub fn steps(&self) -> usize {
        self.positions.len() - 1
    }

    pub fn here(&self) -> &Position {
        &self.positions[self.steps()]
    }

    /// Whether moves may do simplification before it is needed, which would leave less of it to show.
    pub fn set_eager(&mut self, eager: bool) {
        if std::mem::replace(&mut self.eager, eager) != eager {
            self.stepper.set_eager(eager);
            self.moves = None;
        }
    }

    pub fn known_moves(&self) -> Option<&[Move]> {
        self.moves.as_deref()
    }

    /// None at the end of the run, and none in a deadlock.
    pub fn moves(&mut self, meter: &mut Meter) -> Result<&[Move], Limit> {
        let here = &self.positions[self.positions.len() - 1];
        if self.moves.is_none() && here.end.is_none() {
            meter.poll(self.stepper.memory() + self.words * 2 * size_of::<u32>());
            let moves = self.stepper.moves(&here.state, meter);
            meter.stopped.map_or(Ok(()), Err)?;
            self.moves = Some(moves);
        }
        Ok(self.moves.as_deref().unwrap_or_default())
    }

    /// How the run has ended, as far as that is known.
    pub fn ending(&self) -> Option<Outcome> {
        let is_deadlock = self.known_moves().is_some_and(<[Move]>::is_empty);
        self.here().end.clone().or_else(|| is_deadlock.then(|| self.outcome(Kind::Deadlock)))
    }

    pub fn outcome(&self, kind: Kind) -> Outcome {
        Outcome { kind, value: None, output: self.stepper.printed(&self.here().state) }
    }

    /// Takes one of the moves, if there is such a one.
    pub fn take(&mut self, choice: usize, meter: &mut Meter) -> Result<(), Limit> {
        let moves = self.moves(meter)?;
        let (alternatives, Some(step)) = (moves.len(), moves.get(choice).cloned()) else { return Ok(()) };
        let resolves = self.stepper.resolves(&self.here().state, &step);
        let (state, end) = match step.next {
            Next::State(state) => (state, None),
            Next::End(outcome) => (self.here().state.clone(), Some(outcome)),
        };
        let position = Position::new(state, Action::Move { choice, eager: self.eager }, step.rule, step.thread);
        self.push(Position { kind: step.kind, alternatives, resolves, event: step.event, end, ..position });
        Ok(())
    }

    /// Takes the next simplification step of a thread. False if it needs none.
    pub fn simplify(&mut self, thread: usize) -> bool {
        let Some((rule, state)) = self.simplification(thread) else { return false };
        self.push(Position::new(state, Action::Simplify, rule, thread));
        true
    }

    pub fn simplification(&mut self, thread: usize) -> Option<(String, State)> {
        let here = self.positions.last().filter(|here| here.end.is_none())?;
        self.stepper.simplification(&here.state, thread)
    }

    fn push(&mut self, mut position: Position) {
        if position.end.is_none() {
            position.repeats = self.visits.insert(self.stepper.identity(&position.state), self.positions.len());
        }
        self.words += position.state.len() + size_of::<Position>() / size_of::<u32>();
        self.positions.push(position);
        self.moves = None;
    }

    /// Undoes every step after `step`.
    pub fn return_to(&mut self, step: usize) {
        for undone in self.positions.split_off(step.min(self.steps()) + 1).into_iter().rev() {
            self.words -= undone.state.len() + size_of::<Position>() / size_of::<u32>();
            self.moves = None;
            if undone.end.is_none() {
                let identity = self.stepper.identity(&undone.state);
                match undone.repeats {
                    Some(earlier) => self.visits.insert(identity, earlier),
                    None => self.visits.remove(&identity),
                };
            }
        }
    }

    /// A shortest way on from `step`, in eager moves. A stepper never frees a state, so the search has its own.
    pub fn search(&self, program: &Program, step: usize, goal: &Goal, meter: &mut Meter) -> Witness {
        let mut replay = Run::new(program);
        for position in &self.positions[1..=step] {
            if let Action::Move { choice, eager } = position.action {
                replay.set_eager(eager);
                if let Err(limit) = replay.take(choice, meter) {
                    return Witness::CutShort(limit);
                }
            } else {
                replay.simplify(position.thread);
            }
        }
        replay.set_eager(true);
        let start = replay.here().state.clone();
        find_witness(&mut *replay.stepper, &start, goal, meter)
    }

    pub fn has_threads(&self) -> bool {
        self.positions.iter().any(|position| position.thread > 1)
            || self.known_moves().is_some_and(|moves| moves.iter().any(|step| step.thread > 1))
    }

    pub fn rule_text(&self, name: &str, kind: StepKind) -> &str {
        RuleView::text_of(&self.rules, name, kind)
    }
}

impl Position {
    fn new(state: State, action: Action, rule: String, thread: usize) -> Position {
        Position {
            state,
            action,
            rule,
            kind: StepKind::Simplification,
            thread,
            alternatives: 1,
            resolves: None,
            event: None,
            end: None,
            repeats: None,
        }
    }

    /// Whether the step takes a rule of this family, if only in the core.
    pub fn takes(&self, family: &str) -> bool {
        let event =
            self.event.iter().flat_map(|event| event.core_rules.iter().map(String::as_str).chain([event.role.name()]));
        event.chain([&*self.rule]).any(|rule| is_of_family(rule, family))
    }

    /// Its rule, with its thread where there are several.
    pub fn label(&self, has_threads: bool) -> String {
        report::trace::label(&self.rule, self.kind, self.thread, has_threads)
    }
}

/// Whether `rule` is `family` or one of its kind, as `M.1` is of `M`.
pub(super) fn is_of_family(rule: &str, family: &str) -> bool {
    rule.strip_prefix(family).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}
