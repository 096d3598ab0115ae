//! Results that were returned while other threads still ran.
//!
//! Such a result cannot affect what those threads do, so a model may leave it out of the state. The rest of the run is
//! then explored once for all results, and each result is joined afterwards with the ends that it reaches.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cycles::Edges;
use super::{Kind, Outcome};
use crate::base::Meter;

/// How many states may still be visited once a limit has been met.
const GRACE: u64 = 50_000_000;

#[derive(Debug, Default)]
pub(super) struct Results {
    /// For each result, the states in which it had just been returned.
    returned: FxHashMap<String, Vec<u32>>,
    /// For each state from which every thread can finish in one move, the outputs with which they do.
    finished: FxHashMap<u32, Vec<String>>,
    pub bytes: usize,
}

impl Results {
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
        let Results { returned, finished, .. } = std::mem::take(self);
        let possible = finished.values().flatten().collect::<FxHashSet<&String>>().len();
        let (mut visited_for, mut grace) = (vec![0_u32; states], GRACE);
        for ((value, mut pending), search) in returned.into_iter().zip(1..) {
            let mut outputs: FxHashSet<&String> = FxHashSet::default();
            while let Some(state) = pending.pop().filter(|_| outputs.len() < possible && grace > 0) {
                if std::mem::replace(&mut visited_for[state as usize], search) != search {
                    outputs.extend(finished.get(&state).into_iter().flatten());
                    pending.extend(edges.from(state));
                    grace -= u64::from(meter.stopped.is_some());
                }
            }
            meter.search_bytes +=
                outputs.iter().map(|output| output.len() + value.len() + 2 * size_of::<Outcome>()).sum::<usize>();
            grace = grace.saturating_sub(if meter.stopped.is_some() { 100 * outputs.len() as u64 } else { 0 });
            outputs.into_iter().for_each(|output| {
                report(Outcome { kind: Kind::Done, value: Some(value.clone()), output: output.clone() })
            });
            meter.poll(0);
        }
    }
}
