//! Single runs: a shortest one to an outcome, and any one recorded step by step.
//!
//! A run is fixed by its *choices*: at each step, the position of its move among all the moves of that state. So the
//! search for a *witness*, a run to a given outcome, handles only states and numbers, and text is made afterwards for
//! that one run. If the first step of a program has one move and the second has two, the choices `[0, 1]` take the
//! only move and then the second of the two. `find_witness` finds such a list, and `Trace::record` replays it.

use super::states::States;
use super::{
    Goal, Graph, Incident, Kind, Next, Obstacle, Outcome, Premature, RuleView, SourceEvent, State, StepKind, Stepper,
    Target, View, ViewOptions,
};
use crate::base::{Limit, Meter, Source, Span};

/// With more states than this, the search settles for a run that may not be the shortest.
const SHORTEST_WITHIN: usize = 100_000;

/// How much of a simplification that is known to loop is shown.
const LOOP_STEPS_SHOWN: usize = 40;

const MOST_REMARKS: usize = 24;

/// The position of a move among its state's moves.
pub(crate) type Choice = usize;

#[derive(Clone, Debug)]
pub(crate) enum Witness {
    Found {
        choices: Vec<Choice>,
        is_shortest: bool,
    },
    /// No run has such an outcome.
    Impossible,
    CutShort(Limit),
}

/// A run from `start` to an outcome that `goal` admits. For `diverge`, it goes once round the loop.
pub(crate) fn find_witness(stepper: &mut dyn Stepper, start: &[u32], goal: &Goal, meter: &mut Meter) -> Witness {
    for reduced in [false, true] {
        let mut graph = Graph::new(stepper, start, reduced);
        let mut has_branched = false;
        while let Some(node) = graph.expand(stepper, meter) {
            let edges = &graph.nodes[node].edges;
            has_branched |= edges.len() > 1;
            let end = edges.iter().find(|edge| matches!(&edge.target, Target::End(outcome) if goal.admits(outcome)));
            let mut choices = end.map(|edge| graph.path_to(node).into_iter().chain(edge.choice).collect());
            let gives_up = !reduced && has_branched && graph.nodes.len() > SHORTEST_WITHIN;
            if goal.is_divergence()
                && (graph.is_complete() || graph.expanded.is_power_of_two() || gives_up || choices.is_some())
            {
                choices = choices.into_iter().chain(lasso(stepper, &graph, goal, meter)).min_by_key(Vec::len);
            }
            match choices {
                Some(choices) => return Witness::Found { choices, is_shortest: !reduced && !goal.is_divergence() },
                None if gives_up => break,
                None => {}
            }
        }
        match meter.stopped {
            Some(limit) => return Witness::CutShort(limit),
            None if graph.is_complete() => break,
            None => {}
        }
    }
    Witness::Impossible
}

/// A path to the nearest suitable cycle, and once round it.
fn lasso(stepper: &mut dyn Stepper, graph: &Graph, goal: &Goal, meter: &mut Meter) -> Option<Vec<Choice>> {
    let outcome =
        |node: usize| Outcome { kind: Kind::Diverge, value: None, output: stepper.printed(&graph.nodes[node].state) };
    let entry = graph.nodes_on_cycles().into_iter().find(|&node| goal.admits(&outcome(node)))?;
    let (mut choices, mut state) = (graph.path_to(entry), graph.nodes[entry].state.clone());
    // Off the shortest paths a node may be reached with its threads in another order, so the moves are found again.
    for node in graph.cycle_from(entry) {
        let mut moves = stepper.moves(&state, meter).into_iter().enumerate();
        let (choice, next) = moves.find_map(|(choice, step)| match step.next {
            Next::State(next) if stepper.identity(&next) == graph.identity(node) => Some((choice, next)),
            _ => None,
        })?;
        choices.push(choice);
        state = next;
    }
    Some(choices)
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct TraceOptions {
    pub simplifications: bool,
    /// Simplify arithmetic and cheap arguments before they are needed. Some loops repeat only then.
    pub eager: bool,
    pub view: ViewOptions,
    /// The most steps to record.
    pub length: usize,
    /// Also record [`Trace::marked`], which doubles the work on each configuration.
    pub marks: bool,
}

impl Default for TraceOptions {
    fn default() -> TraceOptions {
        TraceOptions { simplifications: false, eager: true, view: ViewOptions::BRIEF, length: 10_000, marks: true }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct TraceStep {
    pub rule: String,
    pub thread: usize,
    pub kind: StepKind,
    /// It is one of the pure steps that are shown only on request.
    pub is_simplification: bool,
    /// How many moves there were to choose from.
    pub alternatives: usize,
    /// The configuration after the step; `None` if the step ended the run.
    pub view: Option<View>,
    pub event: Option<Box<SourceEvent>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Trace {
    pub start: View,
    pub steps: Vec<TraceStep>,
    pub ending: Result<Outcome, Limit>,
    /// For a loop: after how many steps the last configuration was first reached.
    pub repeats: Option<usize>,
    /// For a run to a chosen outcome: whether it is known to be a shortest one.
    pub is_shortest: Option<bool>,
    /// The first few recursion variables, each with the place of its definition.
    pub origins: Vec<(String, Span)>,
    /// What was read too soon, if the run ends in `err`.
    pub premature: Option<Premature>,
    /// What explains its ending, in Haskell.
    pub incident: Option<Incident>,
    /// Sentences that point from the run back to the source.
    pub remarks: Vec<String>,
    /// The configurations again, from the start, with their unresolved variables marked. Empty unless asked for.
    pub marked: Vec<View>,
    pub rules: Vec<RuleView>,
    /// In the source view, the text that the events point into.
    pub source: Option<Source>,
}

impl Trace {
    /// A run of no steps.
    pub fn new(start: View, ending: Result<Outcome, Limit>) -> Trace {
        let (steps, origins, remarks, marked, rules) = Default::default();
        Trace {
            start,
            steps,
            ending,
            repeats: None,
            is_shortest: None,
            origins,
            premature: None,
            incident: None,
            remarks,
            marked,
            rules,
            source: None,
        }
    }

    /// Records the run that makes `choices`. Without them threads take turns, and each takes its first move.
    pub fn record(
        stepper: &mut dyn Stepper,
        choices: Option<&[Choice]>,
        mut options: TraceOptions,
        meter: &mut Meter,
    ) -> Trace {
        stepper.set_eager(options.eager);
        options.view.simplified = !options.simplifications;
        let mut state = stepper.start();
        let cut_short = Err(Limit::Steps(options.length as u64));
        let mut trace = Trace::new(stepper.view(&state, options.view), cut_short);
        trace.rules = stepper.rules();
        trace.note_marks(stepper, &state, options);
        let (mut seen, mut first_seen_after, mut last_thread) = (States::default(), Vec::new(), 0);
        for taken in 0.. {
            let end =
                |kind: Kind, stepper: &dyn Stepper| Ok(Outcome { kind, value: None, output: stepper.printed(&state) });
            let (number, is_new) = seen.insert(&stepper.identity(&state));
            if is_new {
                first_seen_after.push(trace.steps.len());
            } else if choices.is_none_or(|choices| taken >= choices.len()) {
                (trace.ending, trace.repeats) = (end(Kind::Diverge, stepper), Some(first_seen_after[number as usize]));
                break;
            }
            let mut moves = stepper.moves(&state, meter);
            meter.poll(stepper.memory());
            if moves.is_empty() || meter.stopped.is_some() {
                trace.ending = meter.stopped.map_or_else(|| end(Kind::Deadlock, stepper), Err);
                trace
                    .remarks
                    .extend(stepper.explain(&state, meter).iter().take(MOST_REMARKS).flat_map(Obstacle::refusals));
                break;
            }
            let in_turn = moves.iter().position(|step| step.thread == last_thread && step.is_local && taken % 64 != 63);
            let in_turn = in_turn.or_else(|| moves.iter().position(|step| step.thread > last_thread)).unwrap_or(0);
            let choice = choices
                .and_then(|choices| choices.get(taken).copied())
                .filter(|&choice| choice < moves.len())
                .unwrap_or(in_turn);
            last_thread = moves[choice].thread;
            // An eager move is taken from the state before these steps, since it would have skipped some of them.
            let is_loop = matches!(&moves[choice].next, Next::End(outcome) if outcome.kind == Kind::Diverge);
            let length =
                if is_loop { options.length.min(trace.steps.len() + LOOP_STEPS_SHOWN) } else { options.length };
            if options.simplifications
                && trace.simplify(stepper, &mut state, last_thread, TraceOptions { length, ..options }, meter)
                && !options.eager
            {
                moves = stepper.moves(&state, meter);
            }
            if let Some(limit) = meter.stopped {
                trace.ending = Err(limit);
                break;
            }
            let alternatives = moves.len();
            let Some(step) = moves.into_iter().nth(choice).filter(|_| trace.steps.len() < options.length) else {
                break;
            };
            let view = if let Next::State(next) = &step.next { Some(stepper.view(next, options.view)) } else { None };
            trace.steps.push(TraceStep {
                rule: step.rule,
                thread: step.thread,
                kind: step.kind,
                is_simplification: false,
                alternatives,
                view,
                event: step.event,
            });
            match step.next {
                Next::State(next) => {
                    state = next;
                    trace.note_origin(stepper, &state);
                    trace.note_marks(stepper, &state, options);
                }
                Next::End(outcome) => {
                    trace.incident = stepper.incidents().iter().rfind(|found| found.kind == outcome.kind).cloned();
                    trace.premature = stepper.premature().filter(|_| outcome.kind == Kind::Err);
                    trace.ending = Ok(outcome);
                    break;
                }
            }
        }
        trace
    }

    fn note_marks(&mut self, stepper: &mut dyn Stepper, state: &[u32], options: TraceOptions) {
        self.marked.extend(options.marks.then(|| stepper.marked_view(state, options.view)));
    }

    /// Notes where a variable that the last step made is defined.
    fn note_origin(&mut self, stepper: &mut dyn Stepper, state: &[u32]) {
        let made = self.steps.last().and_then(|step| step.view.as_ref()).map(|view| &view.variables);
        if self.origins.len() < MOST_REMARKS && made != Some(&self.before(self.steps.len() - 1).variables) {
            let newest = stepper.variables(state).pop();
            self.origins.extend(newest.and_then(|newest| Some((newest.name, stepper.site(state, newest.number)?))));
        }
    }

    /// Records the simplification that a thread needs, until it is ready or repeats itself. True if it needed any.
    fn simplify(
        &mut self,
        stepper: &mut dyn Stepper,
        state: &mut State,
        thread: usize,
        options: TraceOptions,
        meter: &mut Meter,
    ) -> bool {
        let mut seen = States::default();
        while self.steps.len() < options.length && meter.poll(stepper.memory()) && seen.insert(state).1 {
            let Some((rule, next)) = stepper.simplification(state, thread) else { break };
            self.note_marks(stepper, &next, options);
            let view = Some(stepper.view(&next, options.view));
            self.steps.push(TraceStep {
                rule,
                thread,
                kind: StepKind::Simplification,
                is_simplification: true,
                alternatives: 1,
                view,
                event: None,
            });
            *state = next;
        }
        seen.len() > 1
    }

    /// The configuration that step `index` starts from.
    pub fn before(&self, index: usize) -> &View {
        index.checked_sub(1).and_then(|previous| self.steps[previous].view.as_ref()).unwrap_or(&self.start)
    }
}
