//! Just enough of the graph to find its cycles, which are the runs that diverge: four bytes an edge.
//!
//! An edge is stored as its target alone. The edges that leave a state together are a *batch*, a range of `targets`.
//! A slow thread moves later than the others, so a state may have several batches, each linked to the one before. If
//! 0 -> 1 and 0 -> 2 are found first, then 1 -> 0, and then 0 -> 3:
//!
//! ```text
//! targets      1 2 0 3
//! batches      #0 starts at 0     #1 starts at 2     #2 starts at 3, and its `earlier` is #0
//! last_batch   state 0: #2        state 1: #1
//! ```
//!
//! A depth-first search from state 0 then meets 0 again while it is on the path, so 0 lies on a cycle.

const NONE: u32 = u32::MAX;

/// Edges added together, from one state.
#[derive(Clone, Copy, Debug)]
struct Batch {
    start: u32,
    /// The state's previous batch.
    earlier: u32,
}

#[derive(Debug, Default)]
pub(super) struct Edges {
    targets: Vec<u32>,
    batches: Vec<Batch>,
    last_batch: Vec<u32>,
    pub source: u32,
    /// States are numbered as they are found, so a cycle needs an edge that does not lead to a later state.
    goes_back: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    Unseen,
    OnPath,
    Finished,
}

impl Edges {
    pub fn clear(&mut self) {
        self.targets.clear();
        self.batches.clear();
        self.last_batch.clear();
        self.goes_back = false;
    }

    /// Later calls of `add` are edges from `source`.
    #[inline]
    pub fn start(&mut self, source: u32) {
        while self.last_batch.len() <= source as usize {
            self.last_batch.push(NONE);
        }
        let earlier = std::mem::replace(&mut self.last_batch[source as usize], self.batches.len() as u32);
        self.batches.push(Batch { start: self.targets.len() as u32, earlier });
        self.source = source;
    }

    #[inline]
    pub fn add(&mut self, target: u32) {
        self.targets.push(target);
        self.goes_back |= target <= self.source;
    }

    pub fn bytes(&self) -> usize {
        (self.targets.len() + self.last_batch.len()) * 4 + self.batches.len() * size_of::<Batch>()
    }

    fn targets(&self, batch: u32) -> &[u32] {
        let end = self.batches.get(batch as usize + 1).map_or(self.targets.len(), |next| next.start as usize);
        &self.targets[self.batches[batch as usize].start as usize..end]
    }

    /// The states that `source` leads to.
    pub fn from(&self, source: u32) -> impl Iterator<Item = u32> {
        let known = |batch: u32| Some(batch).filter(|&batch| batch != NONE);
        let last = self.last_batch.get(source as usize).copied().and_then(known);
        let batches = std::iter::successors(last, move |&batch| known(self.batches[batch as usize].earlier));
        batches.flat_map(|batch| self.targets(batch)).copied()
    }

    /// At least one state of every strongly connected part that has a cycle.
    pub fn states_on_cycles(&self, states: usize) -> Vec<u32> {
        let mut found = Vec::new();
        if !self.goes_back {
            return found;
        }
        let mut visits = vec![Visit::Unseen; states];
        let mut path = vec![(0, self.from(0))];
        visits[0] = Visit::OnPath;
        while let Some((state, targets)) = path.last_mut() {
            let Some(target) = targets.next() else {
                visits[*state as usize] = Visit::Finished;
                path.pop();
                continue;
            };
            match visits[target as usize] {
                Visit::OnPath => found.push(target),
                Visit::Finished => {}
                Visit::Unseen => {
                    visits[target as usize] = Visit::OnPath;
                    path.push((target, self.from(target)));
                }
            }
        }
        found.sort_unstable();
        found.dedup();
        found
    }
}
