//! Searches of a transition system, whatever calculus it comes from: all outcomes, the graph, and single runs.

mod cycles;
mod event;
mod graph;
mod model;
mod outcome;
mod outcomes;
mod results;
mod states;
mod step_kind;
mod trace;
mod view;

pub(crate) use event::{Role, SourceEvent};
pub(crate) use graph::{Graph, Target};
pub(crate) use model::{Actor, Model, Move, Next, State, Stepper, Successor};
pub use outcome::{Bottoms, Outcome};
pub(crate) use outcome::{Goal, Kind};
pub use outcomes::Exploration;
pub(crate) use outcomes::Explorer;
pub(crate) use step_kind::StepKind;
pub(crate) use trace::{Trace, TraceOptions, TraceStep, Witness, find_witness};
pub(crate) use view::{
    Cause, Incident, Obstacle, Premature, RuleView, TableView, ThreadView, UNRESOLVED_MARK, Variable, View, ViewOptions,
};
