//! What inference tells the translation.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::deep;

/// What the translation needs to know of the types. A place is the offset at which something starts in the source.
#[derive(Default)]
pub(super) struct Typing {
    pub ty: Option<String>,
    pub definitions: Vec<(String, String)>,
    /// The places of the patterns of the plain `let`s that are run again at each use.
    pub by_name: FxHashSet<usize>,
    /// Which constructor or record the name at a place means.
    pub choices: FxHashMap<usize, usize>,
    pub comparisons: Comparisons,
}

/// How to compare two values of a type.
pub(super) enum Order {
    /// As the core does.
    Plain,
    /// Functions and continuations, whose comparison raises an exception.
    Opaque,
    /// As the family is told for one of its parameters.
    Parameter(usize),
    Tuple(Vec<Order>),
    List(Box<Order>),
    /// A declared type, known by its first constructor, with the orders of its arguments.
    Family(usize, Vec<Order>),
}

impl Drop for Order {
    fn drop(&mut self) {
        match self {
            Order::Tuple(parts) | Order::Family(_, parts) => deep(|| parts.clear()),
            Order::List(item) => deep(|| **item = Order::Plain),
            _ => {}
        }
    }
}

#[derive(Default)]
pub(super) struct Family {
    pub arity: usize,
    /// Each constructor, with the orders of its fields.
    pub constructors: Vec<(usize, Vec<Order>)>,
}

#[derive(Default)]
pub(super) struct Comparisons {
    /// The orders that are not plain, by the place of the comparison.
    pub orders: FxHashMap<usize, Order>,
    pub families: BTreeMap<usize, Family>,
    /// The places where `==` compares mutable records, each with the record.
    pub records: FxHashMap<usize, usize>,
}
