//! Finding and replacing the symbols, names and recursion variables in terms.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::deep;
use crate::engine::Store;
use crate::term::{Arena, Node, Term, Variable};

/// Replaces closed parts of terms. It remembers what it has done, so a shared part is visited once.
pub(super) struct Rewriter<F> {
    /// What a part becomes; `None` to look inside it.
    replace: F,
    /// What a node becomes once its children have been rewritten.
    finish: fn(&mut Arena, Term) -> Term,
    done: FxHashMap<Term, Term>,
}

impl<F: FnMut(&mut Arena, Term) -> Option<Term>> Rewriter<F> {
    pub fn new(replace: F) -> Rewriter<F> {
        Rewriter { replace, finish: |_, term| term, done: FxHashMap::default() }
    }

    pub fn term(&mut self, arena: &mut Arena, term: Term) -> Term {
        if let Some(&known) = self.done.get(&term) {
            return known;
        }
        let result = (self.replace)(arena, term).unwrap_or_else(|| match arena.children(term) {
            None => term,
            Some(children) => {
                let children = deep(|| children.map(|child| self.term(arena, child)));
                let rebuilt = arena.with_children(term, children);
                (self.finish)(arena, rebuilt)
            }
        });
        self.done.insert(term, result);
        result
    }
}

/// A rewriter of one term into another.
pub(super) fn replacing(old: Term, new: Term) -> Rewriter<impl FnMut(&mut Arena, Term) -> Option<Term>> {
    Rewriter::new(move |_: &mut Arena, part| (part == old).then_some(new))
}

/// Whether a leaf has a place in the store: it is a private name or a recursion variable.
pub(super) fn is_stateful(arena: &Arena, leaf: Term) -> bool {
    matches!(arena.node(leaf), Node::Name { .. } | Node::Variable(_))
}

/// Every distinct part of `roots`, from the left. With a store, then those of the entries that they lead to.
pub(super) fn parts(arena: &Arena, roots: impl IntoIterator<Item = Term>, store: Option<&Store>) -> Vec<Term> {
    let (mut roots, mut next) = (Vec::from_iter(roots), 0);
    let (mut seen, mut parts) = (FxHashSet::default(), Vec::new());
    while let Some(&root) = roots.get(next) {
        next += 1;
        let mut pending = vec![root];
        while let Some(part) = pending.pop() {
            if seen.insert(part) {
                parts.push(part);
                pending.extend(arena.children(part).into_iter().flatten().rev());
                roots.extend(
                    store.filter(|_| is_stateful(arena, part)).map(|store| store.0[arena.name_number(part) as usize]),
                );
            }
        }
    }
    parts
}

/// The symbols, names and recursion variables among the `parts`.
pub(super) fn leaves(arena: &Arena, roots: impl IntoIterator<Item = Term>, store: Option<&Store>) -> Vec<Term> {
    let mut leaves = parts(arena, roots, store);
    leaves.retain(|&part| matches!(arena.node(part), Node::Symbol(_)) || is_stateful(arena, part));
    leaves
}

/// `term` without spellings and places in the source, which do not affect what it means.
pub(super) fn erased(arena: &mut Arena, term: Term) -> Term {
    let erase = |arena: &mut Arena, part: Term| match arena.node(part) {
        Node::Bind(_) => Some(arena.add(Node::Bind(0))),
        Node::Origin(_) => Some(Term::NIL),
        Node::Variable(variable) => Some(arena.add(Node::Variable(Variable { site: 0, ..variable }))),
        _ => None,
    };
    let finish = |arena: &mut Arena, part: Term| match arena.node(part) {
        Node::Mfix { function, .. } => arena.add(Node::Mfix { site: 0, function }),
        Node::At { term, .. } => term,
        _ => part,
    };
    Rewriter { finish, ..Rewriter::new(erase) }.term(arena, term)
}
