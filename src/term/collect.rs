//! Garbage collection of the young nodes, by marking and sliding.
//!
//! A child is always older than its parent and sliding keeps the order, so one forward pass can move every node.
//! With the root `ret 2000`:
//!
//! ```text
//! before   old ... | 1999, ret 1999, 2000, ret 2000
//! after    old ... | 2000, ret 2000
//! ```
//!
//! A handle that is not given as a root is invalid afterwards.

use super::arena::{YOUNG_BUCKETS, region};
use super::packed::Packed;
use super::table::Table;
use super::{Arena, Term};

/// Young nodes made between two collections, at least. They fit in a second-level cache.
const NURSERY: usize = 8192;
const FIRST_OLD_BUCKETS: usize = 256;
const MARKED: u32 = u32::MAX;

impl Arena {
    #[inline]
    pub fn collection_due(&self) -> bool {
        self.nodes.len() >= self.collect_at
    }

    /// Makes every node old without moving any.
    pub fn seal(&mut self) {
        self.pending.extend(self.young_table.entries());
        self.young_table.clear();
        self.promote();
    }

    /// Frees every young node, and forgets what was learnt about old ones since they were sealed.
    pub fn reset(&mut self) {
        self.young_table.clear();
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
    #[inline]
    pub fn collect(&mut self, for_good: bool, each_root: impl FnMut(&mut dyn FnMut(&mut Term))) {
        if self.nodes.len() > self.floor as usize {
            return self.collect_young(for_good, each_root);
        }
        self.start_collecting();
        self.remembered.clear();
    }

    fn collect_young(&mut self, for_good: bool, mut each_root: impl FnMut(&mut dyn FnMut(&mut Term))) {
        self.young_table.clear();
        let floor = self.floor;
        let mut roots = 0;
        each_root(&mut |root| {
            roots += 1;
            debug_assert!((root.0 as usize) < self.nodes.len(), "a root was freed by an earlier collection");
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
            for term in self.pending.drain(..) {
                let hash = self.nodes[term.0 as usize].shape.hash();
                self.young_table.insert(&mut self.nodes, term, hash);
            }
        }
        self.start_collecting();
        self.collect_at += roots;
        debug_assert!(self.is_sound_from(floor));
    }

    /// What the collector relies on, for the nodes from `first` on: children are older than their parents, and no
    /// handle points past the end.
    fn is_sound_from(&self, first: u32) -> bool {
        self.nodes.iter().zip(0..).skip(first as usize).all(|(node, index)| {
            let is_valid = |term: Term| (term.0 as usize) < self.nodes.len();
            let is_parent = |parent: Term| is_valid(parent) && self.shape(parent).younger_child() == Term(index);
            node.shape.younger_child().0 < index
                && is_valid(node.reduct)
                && (node.parent == Term::NIL || is_parent(node.parent))
        })
    }

    fn mark(&mut self) {
        self.forwarding.clear();
        self.forwarding.resize(self.nodes.len() - self.floor as usize, 0);
        while let Some(term) = self.pending.pop() {
            if std::mem::replace(&mut self.forwarding[(term.0 - self.floor) as usize], MARKED) == MARKED {
                continue;
            }
            let Packed { shape, reduct, .. } = self.nodes[term.0 as usize];
            let reached = if shape.tag.is_leaf() { [reduct, Term::NIL, Term::NIL] } else { [reduct, shape.a, shape.b] };
            for next in reached {
                if next.0 >= self.floor {
                    self.pending.push(next);
                }
            }
        }
    }

    /// Leaves in `pending` the survivors that belong in a table.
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
                    self.pending.push(Term(end as u32));
                }
                self.nodes[end] = Packed { parent: Term::NIL, ..node };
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

    /// Makes every node old, and enters those in `pending` into the old tables.
    fn promote(&mut self) {
        self.old_entries += self.pending.len();
        while let Some(term) = self.pending.pop() {
            let shape = self.nodes[term.0 as usize].shape;
            while self.old_tables.len() <= region(shape) {
                self.old_tables.push(Table::with_buckets(FIRST_OLD_BUCKETS));
            }
            self.old_tables[region(shape)].insert(&mut self.nodes, term, shape.hash());
        }
        self.floor = self.nodes.len() as u32;
        self.remembered.clear();
        if self.young_table.buckets() > 4 * NURSERY {
            self.young_table = Table::with_buckets(YOUNG_BUCKETS);
        }
    }
}

#[inline]
fn forward(forwarding: &[u32], floor: u32, term: Term) -> Term {
    debug_assert!(term.0 < floor || (floor..MARKED).contains(&forwarding[(term.0 - floor) as usize]), "not marked");
    if term.0 < floor { term } else { Term(forwarding[(term.0 - floor) as usize]) }
}

#[cfg(test)]
mod tests {
    use crate::term::{Arena, Node, Term};

    fn count_up(arena: &mut Arena, numbers: std::ops::Range<i64>) -> Term {
        numbers.fold(Term::EMPTY_LIST, |rest, number| {
            let head = arena.integer(number);
            arena.ret(head);
            arena.cons(head, rest)
        })
    }

    #[test]
    fn a_collection_frees_garbage_and_keeps_equal_terms_equal() {
        for for_good in [false, true] {
            let mut arena = Arena::new();
            arena.seal();
            count_up(&mut arena, 50_000..60_000);
            let (mut root, before) = (count_up(&mut arena, 5000..8000), arena.nodes.len());
            arena.collect(for_good, |visit| visit(&mut root));
            assert!(arena.nodes.len() < before / 4);
            assert_eq!(arena.uncons(root).map(|(head, _)| arena.node(head)), Some(Node::Int(7999)));
            assert_eq!(count_up(&mut arena, 5000..8000), root);
        }
    }
}
