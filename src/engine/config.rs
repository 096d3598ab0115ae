//! The configuration `X | tables, threads`, as it is worked on and as it is stored.

use std::collections::BinaryHeap;

use crate::explore::State;
use crate::term::{Arena, Renaming, Resolution, Shape, Tag, Term};

/// The words of a state before its threads.
const HEADER: usize = 5;

/// In place of a result that the explorer has been told of already.
pub(super) const LEFT_OUT: Term = Term::WILD;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Thread {
    pub term: Term,
    pub context: Term,
    /// In the coarse search, its effort. In single steps, its number.
    pub mark: u32,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Config {
    pub threads: Vec<Thread>,
    /// For each name, its entries in all tables, ending in its `Origin`. The recursion variables here are X.
    pub names: Vec<Term>,
    pub registers: Term,
    /// The first value returned to the root.
    pub result: Term,
    /// The strings printed, last first.
    pub output: Term,
    /// The names whose entries mention a recursion variable, by the greatest of those, so that M.2 finds them
    /// without looking at the rest. A pair is stale if the entries have changed since. Built on first use.
    open: Option<BinaryHeap<(u32, u32)>>,
    spare: Vec<Term>,
}

impl Config {
    pub fn clear(&mut self) {
        self.threads.clear();
        self.names.clear();
        (self.registers, self.result, self.output, self.open) = (Term::NIL, Term::NIL, Term::NIL, None);
    }

    pub fn bytes(&self) -> usize {
        // Storing a configuration copies its threads, and makes a node for each name.
        self.threads.len() * 3 * size_of::<Thread>() + self.names.len() * 64
    }

    pub fn is_same(&self, other: &Config) -> bool {
        (self.registers, self.result, self.output) == (other.registers, other.result, other.output)
            && self.threads == other.threads
            && self.names == other.names
    }

    pub fn each_root(&mut self, visit: &mut dyn FnMut(&mut Term)) {
        for thread in &mut self.threads {
            visit(&mut thread.term);
            visit(&mut thread.context);
        }
        self.names.iter_mut().for_each(&mut *visit);
        [&mut self.registers, &mut self.result, &mut self.output].into_iter().for_each(visit);
    }

    /// A new name with the tag `tag`, whose sort or site is `origin`.
    pub fn fresh(&mut self, arena: &mut Arena, tag: Tag, origin: u32) -> Term {
        self.names.push(arena.make(Shape::new(Tag::Origin, origin, Term((tag != Tag::Name).into()), Term::NIL)));
        arena.make(Shape::new(tag, self.names.len() as u32 - 1, Term(origin), Term::NIL))
    }

    /// The entry of `table` for a name, or with no name a register.
    #[inline]
    pub fn read(&self, arena: &Arena, table: u32, name: Option<u32>) -> Option<Term> {
        let mut entry = arena.shape(name.map_or(self.registers, |name| self.names[name as usize]));
        while entry.tag == Tag::Entry && entry.data != table {
            entry = arena.shape(entry.a);
        }
        (entry.tag == Tag::Entry).then_some(entry.b)
    }

    /// Sets or deletes an entry.
    pub fn write(&mut self, arena: &mut Arena, table: u32, name: Option<u32>, value: Option<Term>) {
        let entries = name.map_or(&mut self.registers, |name| &mut self.names[name as usize]);
        let before = arena.unresolved(*entries);
        *entries = with_entry(arena, *entries, table, value);
        let after = arena.unresolved(*entries);
        if let Some((open, name)) = self.open.as_mut().zip(name).filter(|_| after != before && after > 0) {
            open.push((after, name));
        }
    }

    /// Rule M.2's substitution, in every part of the configuration. Gives how many names it looked at.
    pub fn resolve(&mut self, arena: &mut Arena, resolution: &mut Resolution) -> usize {
        for thread in &mut self.threads {
            // A thread is the term E[e], so a frame that captures the variable shields e too.
            let (context, captured) = resolution.context(arena, thread.context);
            thread.context = context;
            thread.term = if captured { thread.term } else { resolution.term(arena, thread.term) };
        }
        self.registers = resolution.term(arena, self.registers);
        self.result = resolution.term(arena, self.result);
        let names = &mut self.names;
        let open = self.open.get_or_insert_with(|| open_names(arena, names));
        let mut touched = Vec::new();
        while let Some(&(unresolved, name)) = open.peek().filter(|(unresolved, _)| resolution.may_occur(*unresolved)) {
            open.pop();
            if arena.unresolved(names[name as usize]) == unresolved && touched.last() != Some(&name) {
                touched.push(name);
            }
        }
        for &name in &touched {
            let entries = resolution.term(arena, names[name as usize]);
            names[name as usize] = entries;
            open.extend(Some((arena.unresolved(entries), name)).filter(|&(unresolved, _)| unresolved > 0));
        }
        touched.len()
    }

    /// Whether it is certain that nothing but the thread `owner` mentions a variable, or holds its frame. Resolving it
    /// then commutes with every step of the others.
    pub fn is_private(&mut self, arena: &Arena, variable: u32, owner: usize) -> bool {
        let others = self.threads.iter().enumerate().filter(|&(index, _)| index != owner);
        let mut terms =
            others.flat_map(|(_, thread)| [thread.term, thread.context]).chain([self.registers, self.result]);
        let open = self.open.get_or_insert_with(|| open_names(arena, &self.names));
        open.peek().is_none_or(|&(unresolved, _)| unresolved <= variable)
            && terms.all(|term| arena.unresolved(term) <= variable)
    }

    /// Drops the names that nothing reaches, and numbers the rest in order of first occurrence.
    pub fn tidy(&mut self, arena: &mut Arena, renaming: &mut Renaming) {
        renaming.restart(self.names.len());
        self.registers = renaming.rename(arena, self.registers);
        for thread in &mut self.threads {
            thread.context = renaming.rename(arena, thread.context);
            thread.term = renaming.rename(arena, thread.term);
        }
        self.result = renaming.rename(arena, self.result);
        self.spare.clear();
        while let Some(old) = renaming.old_number(self.spare.len()) {
            self.spare.push(renaming.rename(arena, self.names[old]));
        }
        std::mem::swap(&mut self.names, &mut self.spare);
        self.open = None;
    }

    /// Puts the threads in an order that depends on their content alone.
    pub fn sort_threads(&mut self, arena: &Arena) {
        let key = |thread: &Thread| {
            let (term, context) = (arena.outline(thread.term), arena.outline(thread.context));
            (
                u64::from(context.0) << 32 | u64::from(term.0),
                u64::from(context.1) << 32 | u64::from(term.1),
                thread.mark,
            )
        };
        if self.threads.len() > 16 {
            return self.threads.sort_by_cached_key(key);
        }
        // Usually only the last thread has moved.
        for unsorted in 1..self.threads.len() {
            let (thread, mut place) = (self.threads[unsorted], unsorted);
            while place > 0 && self.threads[place - 1] != thread && key(&self.threads[place - 1]) > key(&thread) {
                self.threads[place] = self.threads[place - 1];
                place -= 1;
            }
            self.threads[place] = thread;
        }
    }

    /// Writes the configuration as words. `keep` is given its roots, and must make them valid for ever; the
    /// configuration itself is of no use afterwards.
    pub fn store(&mut self, arena: &mut Arena, state: &mut State, keep: impl FnOnce(&mut Arena, &mut Config)) {
        // As a balanced tree, the names share most of their nodes with those of the previous state.
        while self.names.len() > 1 {
            for index in 0..self.names.len().div_ceil(2) {
                let (left, right) = (self.names[2 * index], self.names.get(2 * index + 1));
                self.names[index] = right.map_or(left, |&right| arena.pair(Tag::Link, left, right));
            }
            self.names.truncate(self.names.len().div_ceil(2));
        }
        keep(arena, self);
        let names = self.names.first().copied().unwrap_or_default();
        state.clear();
        state.extend([self.threads.len() as u32, names.0, self.registers.0, self.result.0, self.output.0]);
        for thread in &self.threads {
            state.extend([thread.term.0, thread.context.0]);
        }
        if self.threads.iter().any(|thread| thread.mark != 0) {
            state.extend(self.threads.iter().map(|thread| thread.mark));
        }
    }

    pub fn load(&mut self, arena: &Arena, state: &[u32]) {
        self.clear();
        for thread in threads(state) {
            self.threads.push(thread);
        }
        (self.registers, self.result, self.output) = (Term(state[2]), Term(state[3]), Term(state[4]));
        self.load_names(arena, Term(state[1]));
    }

    fn load_names(&mut self, arena: &Arena, tree: Term) {
        match arena.shape(tree) {
            Shape { tag: Tag::Nil, .. } => {}
            Shape { tag: Tag::Link, a, b, .. } => [a, b].into_iter().for_each(|half| self.load_names(arena, half)),
            _ => self.names.push(tree),
        }
    }
}

fn open_names(arena: &Arena, names: &[Term]) -> BinaryHeap<(u32, u32)> {
    let summaries = names.iter().zip(0..).map(|(&entries, name)| (arena.unresolved(entries), name));
    summaries.filter(|&(unresolved, _)| unresolved > 0).collect()
}

/// The threads of a stored configuration.
pub(super) fn threads(state: &[u32]) -> impl Iterator<Item = Thread> {
    let (pairs, marks) = state[HEADER..].split_at(2 * state[0] as usize);
    let mark = |index: usize| marks.get(index).copied().unwrap_or(0);
    pairs.chunks_exact(2).enumerate().map(move |(index, pair)| Thread {
        term: Term(pair[0]),
        context: Term(pair[1]),
        mark: mark(index),
    })
}

/// The output of a stored configuration.
pub(super) fn output(state: &[u32]) -> Term {
    Term(state[4])
}

/// Entries are kept in order of table, so that equal contents are equal terms.
fn with_entry(arena: &mut Arena, entries: Term, table: u32, value: Option<Term>) -> Term {
    let first = arena.shape(entries);
    if first.tag == Tag::Entry && first.data < table {
        let rest = with_entry(arena, first.a, table, value);
        return arena.make(first.with(rest, first.b));
    }
    let rest = if first.tag == Tag::Entry && first.data == table { first.a } else { entries };
    value.map_or(rest, |value| arena.make(Shape::new(Tag::Entry, table, rest, value)))
}
