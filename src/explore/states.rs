//! A set of states, numbered in the order of their arrival.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxBuildHasher;

#[derive(Debug, Default)]
pub(super) struct States {
    words: Vec<u32>,
    ends: Vec<usize>,
    /// Each state's number and hash.
    table: HashTable<(u32, u32)>,
}

fn spread(hash: u32) -> u64 {
    u64::from(hash).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(26) ^ u64::from(hash) << 32
}

fn slice<'a>(words: &'a [u32], ends: &[usize], number: u32) -> &'a [u32] {
    let start = number.checked_sub(1).map_or(0, |previous| ends[previous as usize]);
    &words[start..ends[number as usize]]
}

impl States {
    pub fn clear(&mut self) {
        self.words.clear();
        self.ends.clear();
        self.table.clear();
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn get(&self, number: u32) -> &[u32] {
        slice(&self.words, &self.ends, number)
    }

    /// The state's number, and whether it is new.
    pub fn insert(&mut self, state: &[u32]) -> (u32, bool) {
        let hash = FxBuildHasher.hash_one(state) as u32;
        let is_same = |&(number, other): &(u32, u32)| other == hash && slice(&self.words, &self.ends, number) == state;
        match self.table.entry(spread(hash), is_same, |&(_, hash)| spread(hash)) {
            Entry::Occupied(known) => (known.get().0, false),
            Entry::Vacant(vacancy) => {
                vacancy.insert((self.ends.len() as u32, hash));
                self.words.extend_from_slice(state);
                self.ends.push(self.words.len());
                (self.ends.len() as u32 - 1, true)
            }
        }
    }

    pub fn bytes(&self) -> usize {
        self.words.len() * 4 + self.ends.len() * 8 + self.table.capacity() * 11
    }
}
