//! Every outcome of a model, by a fair breadth-first search.
//!
//! The search stores each state once, and asks the model where each actor (a thread) can move from it. A move that ends
//! the run gives an outcome, a state where nobody can move is a `deadlock`, and a cycle of states is a `diverge`.
//!
//! A move may never end, so it is given a *turn*: a budget of steps. One that is still running when its turn ends
//! becomes a state, and its *effort*, the number of turns that it has used up, grows by one. Each effort has its own
//! queue and a turn at least twice as long as the one before. For example, where `count` counts for ever:
//!
//! ```text
//! count 0 or ret 1     queue 0, turns of 4,096 steps     `count 0` uses up its turn; `ret 1` gives done 1
//!                      queue 1, turns of 8,192 steps     the count goes on, and uses up its turn
//!                      queue 2, ...                      and so on, until a limit is met
//! ```
//!
//! The queues get equal shares of the steps, so an endless branch or thread cannot hide the outcomes of the others.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::cycles::Edges;
use super::results::EarlyResults;
use super::states::States;
use super::{Actor, Kind, Model, Outcome, State, Successor};
use crate::base::{Error, Limit, Meter};

/// The outcomes of a program, and whether they are all of them.
#[derive(Clone, Debug)]
pub struct Exploration {
    pub(crate) outcomes: Vec<Outcome>,
    pub(crate) states: u64,
    pub(crate) steps: u64,
    pub(crate) limit: Option<Limit>,
    /// Sentences that point from the outcomes back to the source.
    pub(crate) remarks: Vec<String>,
    /// What the program lacks, if its run ends in `refused`.
    pub(crate) refusal: Option<Error>,
}

impl Exploration {
    pub(crate) fn empty() -> Exploration {
        Exploration { outcomes: Vec::new(), states: 0, steps: 0, limit: None, remarks: Vec::new(), refusal: None }
    }

    /// The outcomes found, in a fixed order and without repeats.
    pub fn outcomes(&self) -> &[Outcome] {
        &self.outcomes
    }

    /// False if a limit cut the search short, so that there may be other outcomes.
    pub fn is_complete(&self) -> bool {
        self.limit.is_none()
    }

    /// Whether the program is known not to have `outcome`.
    pub(crate) fn lacks(&self, outcome: &Outcome) -> bool {
        self.is_complete() && self.outcomes.binary_search(outcome).is_err()
    }

    /// How many configurations the search stored.
    pub fn states(&self) -> u64 {
        self.states
    }
}

#[derive(Debug, Default)]
struct Queue {
    /// A state and one of its actors. The first queue has none: its work is the states not yet expanded.
    moves: VecDeque<(u32, usize)>,
    steps_spent: u64,
}

/// The memory of a search, which may be used again for the next.
#[derive(Debug)]
pub(crate) struct Explorer {
    first_turn: u64,
    states: States,
    expanded: usize,
    edges: Edges,
    results: EarlyResults,
    /// By effort.
    queues: Vec<Queue>,
    outcomes: FxHashSet<Outcome>,
    outcome_bytes: usize,
    current: State,
    actors: Vec<Actor>,
}

impl Default for Explorer {
    fn default() -> Explorer {
        Explorer::with_first_turn(4096)
    }
}

impl Explorer {
    pub fn with_first_turn(first_turn: u64) -> Explorer {
        let (states, edges, results, queues, outcomes, current, actors) = Default::default();
        Explorer {
            first_turn,
            states,
            expanded: 0,
            edges,
            results,
            queues,
            outcomes,
            outcome_bytes: 0,
            current,
            actors,
        }
    }

    pub fn explore(&mut self, model: &mut impl Model, meter: &mut Meter) -> Exploration {
        self.states.clear();
        self.edges.clear();
        self.queues.clear();
        self.queues.push(Queue::default());
        (self.expanded, self.outcome_bytes) = (0, 0);
        model.initial(&mut self.current);
        self.states.insert(&self.current);
        meter.add_state();
        while let Some(effort) = self.next_queue().filter(|_| meter.stopped.is_none()) {
            let before = meter.steps;
            match self.queues[effort].moves.pop_front() {
                Some((state, actor)) => {
                    self.select(state);
                    self.advance(model, actor, self.turn(effort), meter);
                }
                None => self.expand(model, meter),
            }
            self.queues[effort].steps_spent += meter.steps - before;
        }
        self.results.join(&self.edges, self.states.len(), meter, |outcome| {
            self.outcomes.insert(outcome);
        });
        // Output only grows, so it is the same all round a cycle.
        for state in self.edges.states_on_cycles(self.states.len()) {
            self.outcomes.insert(Outcome {
                kind: Kind::Diverge,
                value: None,
                output: model.output(self.states.get(state)),
            });
        }
        let mut outcomes: Vec<Outcome> = self.outcomes.drain().collect();
        outcomes.sort_unstable();
        Exploration { outcomes, states: meter.states, steps: meter.steps, limit: meter.stopped, ..Exploration::empty() }
    }

    fn turn(&self, effort: usize) -> u64 {
        // Storing a long run costs as much as it is large, so long turns grow faster.
        self.first_turn << (effort + effort.saturating_sub(3)).min(44)
    }

    /// The queue that will have had the fewest steps once its next turn is over.
    fn next_queue(&self) -> Option<usize> {
        let has_work = |&effort: &usize| {
            if effort == 0 { self.expanded < self.states.len() } else { !self.queues[effort].moves.is_empty() }
        };
        if self.queues.len() == 1 {
            return Some(0).filter(has_work);
        }
        (0..self.queues.len())
            .filter(has_work)
            .min_by_key(|&effort| self.queues[effort].steps_spent + self.turn(effort))
    }

    fn select(&mut self, state: u32) {
        self.current.clear();
        self.current.extend_from_slice(self.states.get(state));
        self.edges.start(state);
    }

    fn expand(&mut self, model: &mut impl Model, meter: &mut Meter) {
        let state = self.expanded as u32;
        self.expanded += 1;
        self.select(state);
        self.actors.clear();
        model.actors(&self.current, &mut self.actors);
        let mut can_move = false;
        for position in 0..self.actors.len() {
            let Actor { index, effort } = self.actors[position];
            if meter.stopped.is_some() {
                return;
            } else if effort == 0 {
                can_move |= self.advance(model, index, self.first_turn, meter);
            } else {
                self.queues.resize_with(self.queues.len().max(usize::from(effort) + 1), Queue::default);
                self.queues[usize::from(effort)].moves.push_back((state, index));
                can_move = true;
            }
        }
        if !can_move && meter.stopped.is_none() {
            self.outcomes.insert(Outcome { kind: Kind::Deadlock, value: None, output: model.output(&self.current) });
        }
    }

    /// Follows the moves of one actor of the current state, and says whether it had any.
    fn advance(&mut self, model: &mut impl Model, actor: usize, turn: u64, meter: &mut Meter) -> bool {
        let (known, mut moved) = (self.states.len(), false);
        model.advance(&self.current, actor, turn, meter, &mut |successor| {
            moved = true;
            match successor {
                Successor::State(state) => self.edges.add(self.states.insert(state).0),
                Successor::Returned(value, state) => {
                    let (state, _) = self.states.insert(state);
                    self.edges.add(state);
                    self.results.add_result(value, state);
                }
                Successor::Finished(output) => self.results.add_end(self.edges.source, output),
                Successor::End(outcome) => {
                    let bytes = 2 * size_of::<Outcome>() + outcome.output.len() + outcome.value().map_or(0, str::len);
                    self.outcome_bytes += if self.outcomes.insert(outcome) { bytes } else { 0 };
                }
            }
        });
        (known..self.states.len()).for_each(|_| meter.add_state());
        meter.search_bytes = self.states.bytes() + self.edges.bytes() + self.results.bytes + self.outcome_bytes;
        // A large state is slow to copy, however few steps its move took.
        if self.current.len() > 256 {
            meter.poll(model.bytes());
        }
        moved
    }
}
