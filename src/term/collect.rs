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
        self.clear_young_table();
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

    /// Frees the young nodes that the roots do not reach, and updates the roots. `each_root` is called twice.
    ///
    /// With `for_good` the survivors become old, so the roots stay valid for ever.
    pub fn collect(&mut self, for_good: bool, mut each_root: impl FnMut(&mut dyn FnMut(&mut Term))) {
        self.clear_young_table();
        let floor = self.floor;
        each_root(&mut |root| {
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
            link(&mut self.nodes, floor as usize, &mut self.young_buckets);
        }
        self.start_collecting();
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
                self.nodes[end] = node;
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
        let mut first = self.floor as usize;
        if self.nodes.len() * 2 > self.old_buckets.len() {
            self.old_buckets = vec![Term::NIL; (self.nodes.len() * 4).next_power_of_two()];
            first = 1;
        }
        link(&mut self.nodes, first, &mut self.old_buckets);
        self.floor = self.nodes.len() as u32;
        self.remembered.clear();
        if self.young_buckets.len() > 4 * NURSERY {
            self.young_buckets = vec![Term::NIL; MIN_BUCKETS];
        }
    }

    fn clear_young_table(&mut self) {
        let young = &self.nodes[self.floor as usize..];
        let mask = self.young_buckets.len() - 1;
        if young.len() * 16 > mask {
            self.young_buckets.fill(Term::NIL);
        } else {
            young.iter().for_each(|node| self.young_buckets[node.shape.hash() & mask] = Term::NIL);
        }
    }

    #[cold]
    pub(super) fn grow_young_table(&mut self) {
        self.young_buckets = vec![Term::NIL; self.young_buckets.len() * 2];
        link(&mut self.nodes, self.floor as usize, &mut self.young_buckets);
    }
}

#[inline]
fn forward(forwarding: &[u32], floor: u32, term: Term) -> Term {
    if term.0 < floor { term } else { Term(forwarding[(term.0 - floor) as usize]) }
}

/// Enters the nodes from `first` on into a hash table.
fn link(nodes: &mut [Node], first: usize, buckets: &mut [Term]) {
    for (index, node) in nodes.iter_mut().enumerate().skip(first) {
        let bucket = &mut buckets[node.shape.hash() & (buckets.len() - 1)];
        node.next = std::mem::replace(bucket, Term(index as u32));
    }
}
