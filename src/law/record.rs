//! What the runs of one test did, as far as that guides the search.

use crate::term::{Event, Term};

/// A long run says no more than its beginning.
const MOST_ENTRIES: usize = 2000;

#[derive(Clone, Copy, Debug)]
pub(super) enum Entry {
    /// The run went through a probe in the law.
    Probe(u32),
    Step(Event),
    /// It compared two integers.
    Comparison(i64, i64),
}

/// A drawn term was needed, with these values for its variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Opening {
    pub hole: u32,
    pub scope: Term,
}

/// Each list is for the left side and then for the right.
#[derive(Debug, Default)]
pub(super) struct Record {
    pub entries: [Vec<Entry>; 2],
    pub openings: [Vec<Opening>; 2],
    /// For each probe, whether a run went through it.
    pub passed: Vec<bool>,
    /// The side that is running, if one is.
    pub side: Option<usize>,
}

impl Record {
    pub fn clear(&mut self) {
        self.entries.iter_mut().for_each(Vec::clear);
        self.openings.iter_mut().for_each(Vec::clear);
        self.passed.fill(false);
    }

    #[inline]
    pub fn add(&mut self, entry: Entry) {
        if let Some(side) = self.side.filter(|&side| self.entries[side].len() < MOST_ENTRIES) {
            self.entries[side].push(entry);
        }
    }

    #[inline]
    pub fn open(&mut self, opening: Opening) {
        if let Some(side) = self.side.filter(|&side| self.openings[side].len() < MOST_ENTRIES) {
            self.openings[side].push(opening);
        }
    }

    /// The operands of each comparison of integers.
    pub fn comparisons(&self, side: usize) -> impl Iterator<Item = (i64, i64)> {
        self.entries[side]
            .iter()
            .filter_map(|entry| if let Entry::Comparison(left, right) = *entry { Some((left, right)) } else { None })
    }
}
