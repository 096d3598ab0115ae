//! The configuration `X | tables, threads`, as it is worked on and as it is stored.
//!
//! The tables are kept by name, not by table, so that dropping an unreachable name drops all its entries:
//!
//! ```text
//! {x} | store: {l1: 5}, thread (get l1, Mfix x. [.])      is      names[0] = Origin::Mfix
//!                                                                 names[1] = Entry(store, 5, Origin::Rule)
//! ```

use std::collections::BinaryHeap;

use crate::explore::State;
use crate::term::{Arena, Node, Origin, Renaming, Resolution, Term};

/// The words of a state before its threads.
const HEADER: usize = 5;

/// Under `letrec`, the table of the recursion variables' cells.
pub(super) const CELLS: u32 = u32::MAX;
/// In single steps, the table of the variables that M.2 has resolved at least once. Only views read it.
pub(super) const RESOLVED: u32 = u32::MAX - 1;
/// Under the runtime rules, the table of the variables that were read early, with what M.2 is to put for each.
pub(super) const FAILED: u32 = u32::MAX - 2;
/// In the source view, the table of the right-hand sides that have returned to each `Mfix`.
pub(super) const RETURNS: u32 = u32::MAX - 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Thread {
    pub term: Term,
    pub context: Term,
    pub mark: Mark,
}

/// What a search keeps with a thread.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Mark {
    None,
    /// In the search for outcomes: it has used up this many turns in a row, which is at least one.
    Effort(u8),
    /// In that search: it took more than a turn to be found blocked, so it is inspected with no turn's limit.
    SlowlyBlocked,
    /// In single steps: the number that it keeps for life.
    Number(u32),
}

/// What has been returned to the root of the program.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Returned {
    #[default]
    Nothing,
    /// A value that the explorer has been told of already.
    LeftOut,
    /// Every thread has finished, and the value is the term of the thread that shows it.
    BeingShown,
    Value(Term),
}

impl Mark {
    fn to_word(self) -> u32 {
        match self {
            Mark::None => 0,
            Mark::Effort(effort) => effort.into(),
            Mark::SlowlyBlocked => 256,
            Mark::Number(number) => 256 + number,
        }
    }

    fn from_word(word: u32) -> Mark {
        match word {
            0 => Mark::None,
            1..256 => Mark::Effort(word as u8),
            256 => Mark::SlowlyBlocked,
            _ => Mark::Number(word - 256),
        }
    }
}

impl Thread {
    /// Its number in single steps, which counts from 1.
    pub fn number(self) -> usize {
        if let Mark::Number(number) = self.mark { number as usize } else { 0 }
    }
}

impl Returned {
    pub fn value(self) -> Option<Term> {
        if let Returned::Value(value) = self { Some(value) } else { None }
    }

    fn update(&mut self, change: impl FnOnce(&mut Term)) {
        if let Returned::Value(value) = self {
            change(value);
        }
    }

    fn to_word(self) -> u32 {
        match self {
            Returned::Nothing => 0,
            Returned::LeftOut => 1,
            Returned::BeingShown => 2,
            Returned::Value(value) => 3 + value.to_word(),
        }
    }

    fn from_word(word: u32) -> Returned {
        match word {
            0 => Returned::Nothing,
            1 => Returned::LeftOut,
            2 => Returned::BeingShown,
            _ => Returned::Value(Term::from_word(word - 3)),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Config {
    pub threads: Vec<Thread>,
    /// For each name, its entries in all tables, ending in its `Origin`. The recursion variables here are X.
    pub names: Vec<Term>,
    pub registers: Term,
    pub result: Returned,
    /// The strings printed, last first.
    pub output: Term,
    /// The names whose entries mention a recursion variable, by the greatest of those, so that M.2 finds them
    /// without looking at the rest. A pair is stale if the entries have changed since. Built on first use.
    open: Option<BinaryHeap<(u32, u32)>>,
    spare: Vec<Term>,
}

impl Config {
    #[inline]
    pub fn clear(&mut self) {
        self.threads.clear();
        self.names.clear();
        (self.registers, self.result, self.output, self.open) = (Term::NIL, Returned::Nothing, Term::NIL, None);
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

    #[inline]
    pub fn each_root(&mut self, visit: &mut dyn FnMut(&mut Term)) {
        for thread in &mut self.threads {
            visit(&mut thread.term);
            visit(&mut thread.context);
        }
        self.names.iter_mut().for_each(&mut *visit);
        self.result.update(&mut *visit);
        visit(&mut self.registers);
        visit(&mut self.output);
    }

    /// The number of a new name.
    pub fn fresh(&mut self, arena: &mut Arena, origin: Origin) -> u32 {
        self.names.push(arena.add(Node::Origin(origin)));
        self.names.len() as u32 - 1
    }

    pub fn origin(&self, arena: &Arena, name: usize) -> Origin {
        let mut entries = self.names[name];
        loop {
            match arena.node(entries) {
                Node::Entry { rest, .. } => entries = rest,
                Node::Origin(origin) => return origin,
                other => unreachable!("the entries of a name end in its origin, not in {other:?}"),
            }
        }
    }

    /// The entry of `table` for a name, or with no name a register.
    #[inline]
    pub fn read(&self, arena: &Arena, table: u32, name: Option<u32>) -> Option<Term> {
        let mut entries = name.map_or(self.registers, |name| self.names[name as usize]);
        while let Node::Entry { table: own, value, rest } = arena.node(entries) {
            if own == table {
                return Some(value);
            }
            entries = rest;
        }
        None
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

    /// Printing nothing leaves the configuration as it was, so a loop that does so is still a loop.
    pub fn print(&mut self, arena: &mut Arena, text: Term) {
        if arena.string(text) != Some("") {
            self.output = arena.add(Node::Link { first: text, rest: self.output });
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
        self.result.update(|value| *value = resolution.term(arena, *value));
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
        let mut terms = others
            .flat_map(|(_, thread)| [thread.term, thread.context])
            .chain([self.registers])
            .chain(self.result.value());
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
        self.result.update(|value| *value = renaming.rename(arena, *value));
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
                self.names[index] = right.map_or(left, |&right| arena.add(Node::Link { first: left, rest: right }));
            }
            self.names.truncate(self.names.len().div_ceil(2));
        }
        keep(arena, self);
        let names = self.names.first().copied().unwrap_or_default();
        state.clear();
        let (count, result) = (self.threads.len() as u32, self.result.to_word());
        state.extend_from_slice(&[count, names.to_word(), self.registers.to_word(), result, self.output.to_word()]);
        let mut has_marks = false;
        for thread in &self.threads {
            state.extend_from_slice(&[thread.term.to_word(), thread.context.to_word()]);
            has_marks |= thread.mark != Mark::None;
        }
        if has_marks {
            state.extend(self.threads.iter().map(|thread| thread.mark.to_word()));
        }
    }

    #[inline]
    pub fn load(&mut self, arena: &Arena, state: &[u32]) {
        self.clear();
        for index in 0..thread_count(state) {
            self.threads.push(thread(state, index));
        }
        (self.registers, self.result, self.output) =
            (Term::from_word(state[2]), Returned::from_word(state[3]), output(state));
        self.load_names(arena, Term::from_word(state[1]));
    }

    fn load_names(&mut self, arena: &Arena, tree: Term) {
        match arena.node(tree) {
            Node::Nil => {}
            Node::Link { first, rest } => [first, rest].into_iter().for_each(|half| self.load_names(arena, half)),
            _ => self.names.push(tree),
        }
    }
}

fn open_names(arena: &Arena, names: &[Term]) -> BinaryHeap<(u32, u32)> {
    let summaries = names.iter().zip(0..).map(|(&entries, name)| (arena.unresolved(entries), name));
    summaries.filter(|&(unresolved, _)| unresolved > 0).collect()
}

/// How many threads a stored configuration has.
#[inline]
pub(super) fn thread_count(state: &[u32]) -> usize {
    state[0] as usize
}

/// One of them. Their marks come last, and only if some thread has one.
#[inline(always)]
pub(super) fn thread(state: &[u32], index: usize) -> Thread {
    let (start, mark) = (HEADER + 2 * index, state.get(HEADER + 2 * thread_count(state) + index));
    Thread {
        term: Term::from_word(state[start]),
        context: Term::from_word(state[start + 1]),
        mark: mark.map_or(Mark::None, |&word| Mark::from_word(word)),
    }
}

pub(super) fn threads(state: &[u32]) -> impl Iterator<Item = Thread> {
    (0..thread_count(state)).map(|index| thread(state, index))
}

/// The output of a stored configuration.
pub(super) fn output(state: &[u32]) -> Term {
    Term::from_word(state[4])
}

/// Entries are kept in order of table, so that equal contents are equal terms.
fn with_entry(arena: &mut Arena, entries: Term, table: u32, value: Option<Term>) -> Term {
    let rest = match arena.node(entries) {
        Node::Entry { table: earlier, value: kept, rest } if earlier < table => {
            let rest = with_entry(arena, rest, table, value);
            return arena.add(Node::Entry { table: earlier, value: kept, rest });
        }
        Node::Entry { table: same, rest, .. } if same == table => rest,
        _ => entries,
    };
    value.map_or(rest, |value| arena.add(Node::Entry { table, value, rest }))
}
