//! Terms under environments, which spare a long run the cost of substituting and of hash-consing.
//!
//! A [`Heap`] is a list of slots that only grows. A slot holds a value and, if it is a variable's, the slot of the
//! variable outside it. Closed terms stay in the arena, so it costs nothing to start. `read_back` makes terms again of
//! what is still wanted, and the heap is then emptied, so it needs no collector.
//!
//! ```text
//! (\x y. (x + 1, y)) 2 z      slot 0: 2      slot 1: z, inside 0      slot 2: `x + 1` under 1      slot 3: z
//!                             the value is a pair whose fields start at slot 2
//! ```

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Arena, Node, Tag, Term};
use crate::base::deep;

/// The slot of the innermost variable.
#[derive(Clone, Copy)]
pub(crate) struct Environment(pub(super) u32);

impl Environment {
    pub const EMPTY: Environment = Environment(u32::MAX);
}

/// A closed term.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Closed(u64);

/// A term under an environment.
#[derive(Clone, Copy)]
pub(crate) struct Open(u64);

/// A constructor or an operation, with some arguments in adjacent slots.
#[derive(Clone, Copy)]
pub(crate) struct Applied(u64);

/// A name that the arena may not have yet: its sort, and the slot that holds its entry.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct NewName(u64);

/// Each variant holds one word, so that a value travels in two registers. With plain fields it goes through memory.
#[derive(Clone, Copy)]
pub(crate) enum Value {
    Int(i64),
    /// It may not be simplified yet.
    Term(Closed),
    /// Not simplified yet. To be copied it must be put in a slot, and `Shared`.
    Delayed(Open),
    Shared(u64),
    /// A function, a `do` or an `Mfix`.
    Closure(Open),
    Call(Applied),
    Name(NewName),
}

fn joined(high: u32, low: u32) -> u64 {
    u64::from(high) << 32 | u64::from(low)
}

impl Closed {
    pub(super) const TRUE: Closed = Closed(Term::TRUE.0 as u64);
    pub(super) const FALSE: Closed = Closed(Term::FALSE.0 as u64);

    pub fn term(self) -> Term {
        Term(self.0 as u32)
    }
}

impl Open {
    pub(super) fn parts(self) -> (Term, Environment) {
        (Term(self.0 as u32), Environment((self.0 >> 32) as u32))
    }
}

impl Applied {
    /// The head, the first slot, and the number of arguments.
    pub(super) fn parts(self) -> (Term, u32, u8) {
        (Term((self.0 >> 32) as u32), self.0 as u32 >> 8, self.0 as u8)
    }
}

impl NewName {
    pub(super) fn sort(self) -> u32 {
        (self.0 >> 32) as u32
    }

    fn slot(self) -> usize {
        self.0 as u32 as usize
    }
}

impl Value {
    pub fn closed(term: Term) -> Value {
        Value::Term(Closed(term.0.into()))
    }

    pub fn delayed(term: Term, environment: Environment) -> Value {
        Value::Delayed(Open(joined(environment.0, term.0)))
    }

    pub(super) fn closure(term: Term, environment: Environment) -> Value {
        Value::Closure(Open(joined(environment.0, term.0)))
    }

    /// A heap is emptied long before it has 2^24 slots.
    pub(super) fn call(head: Term, first: u32, count: u8) -> Value {
        Value::Call(Applied(joined(head.0, first << 8 | u32::from(count))))
    }
}

#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub value: Value,
    /// For a variable, the one outside it. For a name, the table of its entry, or one of the two below.
    pub link: u32,
}

const NO_ENTRY: u32 = u32::MAX;
/// The name has been read back, and the slot holds the term.
const MOVED: u32 = u32::MAX - 1;

/// A table, and the number of a name unless it is a register.
pub(crate) type Key = (u32, Option<u32>);

#[derive(Default)]
pub(crate) struct Heap {
    pub(super) slots: Vec<Slot>,
    /// The reductions that the present step may still take.
    pub fuel: u32,
    /// The entries that have been written, other than those of new names.
    pub written: FxHashMap<Key, Value>,
    /// The keys of those, each once, that are still to be read back.
    pub unsaved: Vec<Key>,
    /// The number of the first new name to be read back, and the sorts of all that have been.
    pub first_name: u32,
    pub new_sorts: Vec<u32>,
    /// For the open terms that have been read back, their free variables in order.
    free: FxHashMap<Term, Box<[u32]>>,
}

impl Heap {
    pub fn restart(&mut self, first_name: u32) {
        self.slots.clear();
        self.new_sorts.clear();
        (self.written, self.free, self.first_name) = (FxHashMap::default(), FxHashMap::default(), first_name);
    }

    pub fn size(&self) -> usize {
        self.slots.len()
    }

    #[inline(always)]
    pub fn bind(&mut self, value: Value, outer: Environment) -> Environment {
        self.slots.push(Slot { value, link: outer.0 });
        Environment(self.slots.len() as u32 - 1)
    }

    #[inline(always)]
    pub(super) fn slot_of(&self, environment: Environment, index: u32) -> u32 {
        (0..index).fold(environment.0, |slot, _| self.slots[slot as usize].link)
    }

    /// What a slot holds, in a form that may be copied.
    #[inline(always)]
    pub(super) fn share(&self, slot: u32) -> Value {
        match self.slots[slot as usize].value {
            Value::Delayed(_) => Value::Shared(slot.into()),
            value => value,
        }
    }

    /// `value`, in a form that may be copied.
    #[inline]
    pub fn shared(&mut self, value: Value) -> Value {
        if let Value::Delayed(..) = value {
            Value::Shared(self.bind(value, Environment::EMPTY).0.into())
        } else {
            value
        }
    }

    #[inline]
    pub fn fresh(&mut self, sort: u32) -> Value {
        Value::Name(NewName(joined(sort, self.bind(Value::Int(0), Environment(NO_ENTRY)).0)))
    }

    /// The entry for a simplified `name`, or with none a register. `saved` gives what the configuration has.
    #[inline]
    pub fn read(
        &self,
        arena: &Arena,
        table: u32,
        name: Option<Value>,
        saved: impl FnOnce(Option<u32>) -> Option<Term>,
    ) -> Option<Value> {
        let number = match name {
            Some(Value::Name(name)) => match self.slots[name.slot()] {
                Slot { value: Value::Term(moved), link: MOVED } => Some(arena.name_number(moved.term())),
                Slot { value, link } => return (link == table).then_some(value),
            },
            Some(Value::Term(name)) => Some(arena.name_number(name.term())),
            _ => None,
        };
        let written = if self.written.is_empty() { None } else { self.written.get(&(table, number)).copied() };
        written
            .or_else(|| number.is_none_or(|number| number < self.first_name).then(|| saved(number))?.map(Value::closed))
    }

    #[inline]
    pub fn write(&mut self, arena: &mut Arena, table: u32, name: Option<Value>, value: Value) {
        let value = self.shared(value);
        match name {
            Some(Value::Name(name)) if [table, NO_ENTRY].contains(&self.slots[name.slot()].link) => {
                self.slots[name.slot()] = Slot { value, link: table };
            }
            _ => {
                let name = name.map(|name| self.read_back(arena, name));
                self.record((table, name.map(|name| arena.name_number(name))), value);
            }
        }
    }

    fn record(&mut self, key: Key, value: Value) {
        if self.written.insert(key, value).is_none() {
            self.unsaved.push(key);
        }
    }

    /// The term that a value stands for. The entry of a new name is only recorded, so no cycle is followed.
    pub fn read_back(&mut self, arena: &mut Arena, value: Value) -> Term {
        match value {
            Value::Int(number) => arena.integer(number),
            Value::Term(closed) => closed.term(),
            Value::Shared(slot) => self.read_back_slot(arena, slot as u32),
            Value::Delayed(open) | Value::Closure(open) => self.close(arena, open),
            Value::Call(call) => {
                let (head, first, count) = call.parts();
                (first..first + u32::from(count)).fold(head, |call, slot| {
                    let argument = self.read_back_slot(arena, slot);
                    arena.apply(call, argument)
                })
            }
            Value::Name(new) => match self.slots[new.slot()] {
                Slot { value: Value::Term(moved), link: MOVED } => moved.term(),
                Slot { value, link } => {
                    let number = self.first_name + self.new_sorts.len() as u32;
                    let name = arena.add(Node::Name { number, sort: new.sort() });
                    self.new_sorts.push(new.sort());
                    self.slots[new.slot()] = Slot { value: Value::closed(name), link: MOVED };
                    if link != NO_ENTRY {
                        self.record((link, Some(number)), value);
                    }
                    name
                }
            },
        }
    }

    fn read_back_slot(&mut self, arena: &mut Arena, slot: u32) -> Term {
        let term = match self.slots[slot as usize].value {
            Value::Term(closed) => return closed.term(),
            value @ (Value::Int(_) | Value::Name(_)) => return self.read_back(arena, value),
            value => deep(|| self.read_back(arena, value)),
        };
        self.slots[slot as usize].value = Value::closed(term);
        term
    }

    /// Only the variables that `term` mentions are read back, so garbage stays behind.
    fn close(&mut self, arena: &mut Arena, open: Open) -> Term {
        let (term, environment) = open.parts();
        let loose = arena.packed(term).loose as usize;
        if loose == 0 {
            return term;
        }
        let free = self.free.entry(term).or_insert_with(|| free_variables(arena, term)).clone();
        let (mut values, mut place, mut reached) = (vec![Term::NIL; loose], environment, 0);
        for index in free {
            (place, reached) = (Environment(self.slot_of(place, index - reached)), index);
            values[index as usize] = self.read_back_slot(arena, place.0);
        }
        arena.instantiate(term, &values, true)
    }
}

fn free_variables(arena: &Arena, term: Term) -> Box<[u32]> {
    let (mut pending, mut seen, mut found) = (vec![(term, 0)], FxHashSet::default(), Vec::new());
    while let Some((term, depth)) = pending.pop() {
        let shape = arena.shape(term);
        match shape.tag {
            _ if arena.packed(term).loose <= depth || !seen.insert((term, depth)) => {}
            Tag::Var => found.push(shape.data - depth),
            Tag::Abs => pending.push((shape.b, depth + shape.data)),
            _ => pending.extend([(shape.a, depth), (shape.b, depth)]),
        }
    }
    found.sort_unstable();
    found.dedup();
    found.into()
}
