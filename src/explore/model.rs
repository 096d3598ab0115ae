//! What a calculus provides so that it can be explored.

use super::{Incident, Obstacle, Outcome, Premature, RuleView, SourceEvent, StepKind, Variable, View, ViewOptions};
use crate::base::{Meter, Span};

/// A configuration, in words that only its model understands. Equal words are the same configuration.
pub(crate) type State = Vec<u32>;

/// Something that may be able to move, such as a thread.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Actor {
    pub index: usize,
    /// How many turns in a row it has used up without coming to rest. Each doubles its next turn.
    pub effort: u8,
}

pub(crate) enum Successor<'a> {
    State(&'a [u32]),
    End(Outcome),
    /// The program has returned this value, which the state leaves out.
    Returned(String, &'a [u32]),
    /// Every thread has finished, with this output and a value that was left out.
    Finished(String),
}

/// A calculus at the coarse grain, for finding all outcomes. One move may be many steps.
pub(crate) trait Model {
    fn initial(&mut self, state: &mut State);

    fn actors(&self, state: &[u32], actors: &mut Vec<Actor>);

    /// Reports where each move of the actor leads, giving each a turn of `turn` steps. A blocked actor has no move;
    /// one with some effort always has.
    fn advance(
        &mut self,
        state: &[u32],
        actor: usize,
        turn: u64,
        meter: &mut Meter,
        report: &mut dyn FnMut(Successor<'_>),
    );

    /// What has been printed on the way to `state`.
    fn output(&self, state: &[u32]) -> String;

    fn bytes(&self) -> usize;
}

#[derive(Clone, Debug)]
pub(crate) enum Next {
    State(State),
    End(Outcome),
}

/// One computation step.
#[derive(Clone, Debug)]
pub(crate) struct Move {
    /// The thread's number, which it keeps for life.
    pub thread: usize,
    pub rule: String,
    pub kind: StepKind,
    /// It is the thread's only move, and commutes with those of the others.
    pub is_local: bool,
    pub next: Next,
    /// In the source view, where one move is several steps of the core.
    pub event: Option<Box<SourceEvent>>,
}

/// A calculus at the fine grain, for showing runs. Names are not changed by a move.
pub(crate) trait Stepper {
    fn start(&mut self) -> State;

    /// The moves of every thread, in an order that renaming does not change. With none, the state is a deadlock.
    fn moves(&mut self, state: &[u32], meter: &mut Meter) -> Vec<Move>;

    /// The next simplification step that the thread needs before it can move, with its rule.
    fn simplification(&mut self, state: &[u32], thread: usize) -> Option<(String, State)>;

    /// `state` without garbage and with its names renumbered. It has the same moves in the same order.
    fn tidy(&mut self, state: &[u32]) -> State;

    /// A key that is the same for states that differ only by renaming, garbage or the order of threads.
    fn identity(&mut self, state: &[u32]) -> State;

    fn view(&mut self, state: &[u32], options: ViewOptions) -> View;

    fn printed(&self, state: &[u32]) -> String;

    /// Whether moves may simplify arithmetic and arguments before they are needed.
    fn set_eager(&mut self, eager: bool);

    fn memory(&self) -> usize;

    // The rest serves the interactive stepper, which says less about a calculus that keeps these defaults.

    /// As `view`, with `UNRESOLVED_MARK` before each unresolved variable inside a term.
    fn marked_view(&mut self, state: &[u32], options: ViewOptions) -> View {
        self.view(state, options)
    }

    /// Every rule that a step can be named after.
    fn rules(&self) -> Vec<RuleView> {
        Vec::new()
    }

    /// What keeps each thread from an ordinary step, if anything does.
    fn explain(&mut self, _state: &[u32], _meter: &mut Meter) -> Vec<Obstacle> {
        Vec::new()
    }

    /// The recursion variables made so far, oldest first.
    fn variables(&mut self, _state: &[u32]) -> Vec<Variable> {
        Vec::new()
    }

    /// The number of the variable that this move from `state` resolves.
    fn resolves(&self, _state: &[u32], _step: &Move) -> Option<usize> {
        None
    }

    /// For each state of a run, the threads whose contexts hold the frame that resolves a variable.
    fn holders(&self, _variable: usize, _run: &[&[u32]]) -> Vec<Vec<usize>> {
        Vec::new()
    }

    /// Where the variable was bound in the program's source.
    fn site(&mut self, _state: &[u32], _variable: usize) -> Option<Span> {
        None
    }

    /// What was read too soon in the last move found that ends in `err`.
    fn premature(&self) -> Option<Premature> {
        None
    }

    /// How the moves found so far have failed, the latest last.
    fn incidents(&self) -> &[Incident] {
        &[]
    }

    /// The table entries that hold a saved copy of the variable's frame.
    fn saved_frames(&mut self, _state: &[u32], _variable: usize) -> Vec<String> {
        Vec::new()
    }
}
