//! Garbage collection of the young nodes, by marking and sliding.
//!
//! A child is always older than its parent and sliding keeps the order, so one forward pass can move every node.

use super::arena::MIN_BUCKETS;
use super::node::Node;
use super::{Arena, Term};

/// Young nodes made between two collections, at least. They fit in a second-level cache.
const NURSERY: usize = 8192;
const MARKED: u32 = u32::MAX;

impl Arena {
    #[inline]
    pub fn collection_due(&self) -> bool {
        self.nodes.len() >= self.collect_at
    }

    /// Makes every node old without moving any.
    pub fn seal(&mut self) {
        let entries = self.young_entries.clone();
        self.clear_young_table();
        self.young_entries = entries;
        self.promote();
    }

    /// Frees every young node, and forgets what was learnt about old ones since they were sealed.
    pub fn reset(&mut self) {
        self.clear_young_table();
        self.nodes.truncate(self.floor as usize);
        for term in self.remembered.drain(..) {
            self.nodes[term.0 as usize].reduct = Term::NIL;
        }
    }

    /// From now on `collection_due` asks for collections.
    pub fn start_collecting(&mut self) {
        self.collect_at = self.nodes.len() + NURSERY.max((self.nodes.len() - self.floor as usize) * 3 / 2);
    }

    pub fn stop_collecting(&mut self) {
        self.collect_at = usize::MAX;
    }

    /// Frees the young nodes that the roots do not reach, and updates the roots. `each_root` is called twice.
    ///
    /// With `for_good` the survivors become old, so the roots stay valid for ever.
    pub fn collect(&mut self, for_good: bool, mut each_root: impl FnMut(&mut dyn FnMut(&mut Term))) {
        if self.nodes.len() == self.floor as usize {
            self.start_collecting();
            return self.remembered.clear();
        }
        self.clear_young_table();
        let floor = self.floor;
        let mut roots = 0;
        each_root(&mut |root| {
            roots += 1;
            if root.0 >= floor {
                self.pending.push(*root);
            }
        });
        self.remembered.sort_unstable();
        self.remembered.dedup();
        let reducts = self.remembered.iter().map(|term| self.nodes[term.0 as usize].reduct);
        self.pending.extend(reducts.filter(|reduct| reduct.0 >= floor));
        if self.pending.is_empty() {
            self.nodes.truncate(floor as usize);
        } else {
            self.mark();
            self.slide();
            each_root(&mut |root| *root = forward(&self.forwarding, floor, *root));
        }
        if for_good {
            self.promote();
        } else {
            self.remembered.retain(|term| self.nodes[term.0 as usize].reduct.0 >= floor);
            self.refill_young_table();
        }
        self.start_collecting();
        self.collect_at += roots;
    }

    fn mark(&mut self) {
        self.forwarding.clear();
        self.forwarding.resize(self.nodes.len() - self.floor as usize, 0);
        while let Some(term) = self.pending.pop() {
            if std::mem::replace(&mut self.forwarding[(term.0 - self.floor) as usize], MARKED) == MARKED {
                continue;
            }
            let Node { shape, reduct, .. } = self.nodes[term.0 as usize];
            let reached = if shape.tag.is_leaf() { [reduct, Term::NIL, Term::NIL] } else { [reduct, shape.a, shape.b] };
            for next in reached {
                if next.0 >= self.floor {
                    self.pending.push(next);
                }
            }
        }
    }

    fn slide(&mut self) {
        let floor = self.floor;
        let mut end = floor as usize;
        for index in 0..self.forwarding.len() {
            if self.forwarding[index] == MARKED {
                let mut node = self.nodes[floor as usize + index];
                if !node.shape.tag.is_leaf() {
                    node.shape.a = forward(&self.forwarding, floor, node.shape.a);
                    node.shape.b = forward(&self.forwarding, floor, node.shape.b);
                }
                let child = node.shape.younger_child();
                if child.0 >= floor && self.nodes[child.0 as usize].parent == Term::NIL {
                    self.nodes[child.0 as usize].parent = Term(end as u32);
                } else {
                    self.young_entries.push(Term(end as u32));
                }
                self.nodes[end] = Node { parent: Term::NIL, ..node };
                self.forwarding[index] = end as u32;
                end += 1;
            }
        }
        self.nodes.truncate(end);
        // A reduct may be younger than its term, so reducts are updated last.
        for index in (floor as usize..end).chain(self.remembered.iter().map(|term| term.0 as usize)) {
            self.nodes[index].reduct = forward(&self.forwarding, floor, self.nodes[index].reduct);
        }
    }

    fn promote(&mut self) {
        let mut first = self.old_entries.len();
        self.old_entries.append(&mut self.young_entries);
        if self.old_entries.len() * 2 > self.old_buckets.len() {
            self.old_buckets = vec![Term::NIL; (self.old_entries.len() * 4).next_power_of_two()];
            first = 0;
        }
        link(&mut self.nodes, &self.old_entries[first..], &mut self.old_buckets);
        self.floor = self.nodes.len() as u32;
        self.remembered.clear();
        if self.young_buckets.len() > 4 * NURSERY {
            self.young_buckets = vec![Term::NIL; MIN_BUCKETS];
        }
    }

    fn clear_young_table(&mut self) {
        let mask = self.young_buckets.len() - 1;
        if self.young_entries.len() * 32 > mask {
            self.young_buckets.fill(Term::NIL);
        } else {
            for entry in &self.young_entries {
                self.young_buckets[self.nodes[entry.0 as usize].shape.hash() & mask] = Term::NIL;
            }
        }
        self.young_entries.clear();
    }

    /// Enters the young entries into a table that is empty, or too small for them.
    #[cold]
    pub(super) fn refill_young_table(&mut self) {
        if self.young_entries.len() * 2 > self.young_buckets.len() {
            self.young_buckets = vec![Term::NIL; (self.young_entries.len() * 3).next_power_of_two()];
        }
        link(&mut self.nodes, &self.young_entries, &mut self.young_buckets);
    }
}

#[inline]
fn forward(forwarding: &[u32], floor: u32, term: Term) -> Term {
    if term.0 < floor { term } else { Term(forwarding[(term.0 - floor) as usize]) }
}

fn link(nodes: &mut [Node], entries: &[Term], buckets: &mut [Term]) {
    for &entry in entries {
        let node = &mut nodes[entry.0 as usize];
        node.next = std::mem::replace(&mut buckets[node.shape.hash() & (buckets.len() - 1)], entry);
    }
}
