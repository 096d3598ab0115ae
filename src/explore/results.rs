//! Results that were returned while other threads still ran.
//!
//! Such a result cannot affect what those threads do, so a model may leave it out of the state. The rest of the run is
//! then explored once for all results, and each result is joined afterwards with the ends that it reaches. For example,
//! if the program returns 1 or 2 while a child has yet to print "a" or "b":
//!
//! ```text
//! returns 1 --\              /-- finishes with output "a"
//!              +-- state 5 --+
//! returns 2 --/              \-- finishes with output "b"
//! ```
//!
//! `returned` maps both results to state 5, and `finished` maps that state to both outputs. `join` follows the edges
//! from each result's states, and reports the four outcomes.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cycles::Edges;
use super::{Kind, Outcome};
use crate::base::Meter;

/// How many states may still be visited once a limit has been met.
const VISITS_AFTER_LIMIT: u64 = 50_000_000;

#[derive(Debug, Default)]
pub(super) struct EarlyResults {
    /// For each result, the states in which it had just been returned.
    returned: FxHashMap<String, Vec<u32>>,
    /// For each state from which every thread can finish in one move, the outputs with which they do.
    finished: FxHashMap<u32, Vec<String>>,
    pub bytes: usize,
}

impl EarlyResults {
    pub fn add_result(&mut self, value: String, state: u32) {
        self.bytes += 8 + if self.returned.contains_key(&value) { 0 } else { value.len() + 100 };
        self.returned.entry(value).or_default().push(state);
    }

    pub fn add_end(&mut self, state: u32, output: String) {
        self.bytes += output.len() + 150;
        self.finished.entry(state).or_default().push(output);
    }

    /// Reports each result with each output that can follow it, and forgets everything.
    pub fn join(&mut self, edges: &Edges, states: usize, meter: &mut Meter, mut report: impl FnMut(Outcome)) {
        if self.returned.is_empty() {
            return;
        }
        let EarlyResults { returned, finished, .. } = std::mem::take(self);
        let possible = finished.values().flatten().collect::<FxHashSet<&String>>().len();
        let (mut visited_for, mut visits_left) = (vec![0_u32; states], VISITS_AFTER_LIMIT);
        for ((value, mut pending), search) in returned.into_iter().zip(1..) {
            let mut outputs: FxHashSet<&String> = FxHashSet::default();
            while let Some(state) = pending.pop().filter(|_| outputs.len() < possible && visits_left > 0) {
                if std::mem::replace(&mut visited_for[state as usize], search) != search {
                    outputs.extend(finished.get(&state).into_iter().flatten());
                    pending.extend(edges.from(state));
                    visits_left -= u64::from(meter.stopped.is_some());
                }
            }
            meter.search_bytes +=
                outputs.iter().map(|output| output.len() + value.len() + 2 * size_of::<Outcome>()).sum::<usize>();
            visits_left =
                visits_left.saturating_sub(if meter.stopped.is_some() { 100 * outputs.len() as u64 } else { 0 });
            outputs.into_iter().for_each(|output| {
                report(Outcome { kind: Kind::Done, value: Some(value.clone()), output: output.clone() })
            });
            meter.poll(0);
        }
    }
}
