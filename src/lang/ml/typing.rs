//! What inference tells the translation, and the check of `let rec`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::ast::Name;
use super::tables::Tables;
use crate::base::Parsed;

#[derive(Default)]
pub(super) struct Typing {
    pub ty: Option<String>,
    pub definitions: Vec<(String, String)>,
    /// The variables of the plain `let`s that are run again at each use.
    pub by_name: FxHashSet<usize>,
    /// Which constructor or record the name at a site means.
    pub choices: FxHashMap<usize, usize>,
    /// The comparisons for which the core's own will not do, by site.
    pub comparisons: FxHashMap<usize, Comparison>,
    pub identity: Identity,
    /// The sites of the arrays and the records that OCaml may build of unboxed floats, and so by reading the items.
    pub unboxing: FxHashSet<usize>,
}

impl Typing {
    /// The constructor or record that `name` means. Without types it is the latest that `fits`.
    pub fn chosen(&self, tables: &Tables, name: &Name, fits: impl Fn(usize) -> bool) -> Parsed<usize> {
        self.choices.get(&name.site).map_or_else(|| tables.find(name, fits), |&number| Ok(number))
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Comparison {
    /// The library's, which looks at the values as it runs.
    Generic,
    /// `==` on this mutable record, which compares its first cell.
    Record(usize),
}

/// Which data and functions are stamped with an identity when they are made. That takes a step, so most programs do without.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Identity {
    #[default]
    None,
    /// Those that a `let rec` may tie in a cycle, on which `compare` would otherwise never stop.
    Cycles,
    All,
}
