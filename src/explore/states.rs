//! A set of states, numbered in the order of their arrival.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxBuildHasher;

#[derive(Debug, Default)]
pub(super) struct States {
    /// For each state its number, its length, and its words.
    words: Vec<u32>,
    starts: Vec<usize>,
    /// Where each state starts, above the low bits of its hash.
    table: HashTable<u64>,
}

const HASH_BITS: u32 = 28;
const HASH_MASK: u64 = (1 << HASH_BITS) - 1;

/// The table takes its buckets from the low bits of a hash, and its tags from the high ones.
fn spread(entry: u64) -> u64 {
    (entry & HASH_MASK) | (entry & HASH_MASK).wrapping_mul(0x9e37_79b9_7f4a_7c15) & !HASH_MASK
}

fn state_at(words: &[u32], start: usize) -> &[u32] {
    &words[start + 2..][..words[start + 1] as usize]
}

impl States {
    pub fn clear(&mut self) {
        self.words.clear();
        self.starts.clear();
        self.table.clear();
    }

    pub fn len(&self) -> usize {
        self.starts.len()
    }

    pub fn get(&self, number: u32) -> &[u32] {
        state_at(&self.words, self.starts[number as usize])
    }

    /// The state's number, and whether it is new.
    pub fn insert(&mut self, state: &[u32]) -> (u32, bool) {
        let hash = FxBuildHasher.hash_one(state) & HASH_MASK;
        let is_same =
            |&entry: &u64| entry & HASH_MASK == hash && state_at(&self.words, (entry >> HASH_BITS) as usize) == state;
        match self.table.entry(spread(hash), is_same, |&entry| spread(entry)) {
            Entry::Occupied(known) => (self.words[(known.get() >> HASH_BITS) as usize], false),
            Entry::Vacant(vacancy) => {
                let number = self.starts.len() as u32;
                vacancy.insert((self.words.len() as u64) << HASH_BITS | hash);
                self.starts.push(self.words.len());
                self.words.extend_from_slice(&[number, state.len() as u32]);
                self.words.extend_from_slice(state);
                (number, true)
            }
        }
    }

    pub fn bytes(&self) -> usize {
        self.words.len() * 4 + self.starts.len() * 8 + self.table.capacity() * 11
    }
}
