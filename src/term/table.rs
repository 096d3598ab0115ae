//! A hash table of nodes, by their shapes. The nodes of a bucket are chained through their `next`.

use super::packed::Packed;
use super::{Shape, Term};

#[derive(Clone, Debug)]
pub(super) struct Table {
    /// Their number is a power of two.
    buckets: Vec<Term>,
    /// Each with the low bits of its hash.
    entries: Vec<(Term, u32)>,
}

impl Table {
    pub fn with_buckets(count: usize) -> Table {
        Table { buckets: vec![Term::NIL; count], entries: Vec::new() }
    }

    pub fn buckets(&self) -> usize {
        self.buckets.len()
    }

    #[inline(always)]
    pub fn find(&self, nodes: &[Packed], shape: Shape, hash: usize) -> Option<Term> {
        let mut candidate = self.buckets[hash & (self.buckets.len() - 1)];
        while candidate != Term::NIL {
            let node = &nodes[candidate.0 as usize];
            if node.shape.is(shape) {
                return Some(candidate);
            }
            candidate = node.next;
        }
        None
    }

    #[inline(always)]
    pub fn insert(&mut self, nodes: &mut [Packed], term: Term, hash: usize) {
        let bucket = hash & (self.buckets.len() - 1);
        nodes[term.0 as usize].next = std::mem::replace(&mut self.buckets[bucket], term);
        self.entries.push((term, hash as u32));
        if self.entries.len() * 2 > self.buckets.len() {
            self.grow(nodes);
        }
    }

    #[cold]
    fn grow(&mut self, nodes: &mut [Packed]) {
        self.buckets = vec![Term::NIL; self.buckets.len() * 4];
        let mask = self.buckets.len() - 1;
        for &(entry, hash) in &self.entries {
            nodes[entry.0 as usize].next = std::mem::replace(&mut self.buckets[hash as usize & mask], entry);
        }
    }

    pub fn entries(&self) -> impl ExactSizeIterator<Item = Term> {
        self.entries.iter().map(|&(term, _)| term)
    }

    #[inline]
    pub fn clear(&mut self) {
        let mask = self.buckets.len() - 1;
        if self.entries.len() * 16 > mask {
            self.buckets.fill(Term::NIL);
        } else {
            self.entries.iter().for_each(|&(_, hash)| self.buckets[hash as usize & mask] = Term::NIL);
        }
        self.entries.clear();
    }
}
