//! What the spellings in scope mean, where an inner binding hides an outer one.

use rustc_hash::FxHashMap;

use crate::base::{Fault, Ident, Parsed, did_you_mean};

pub(crate) struct Scope<'a, T> {
    /// For each spelling, its meanings from the outermost in.
    meanings: FxHashMap<&'a str, Vec<T>>,
    bound: Vec<&'a str>,
}

impl<T> Default for Scope<'_, T> {
    fn default() -> Self {
        Scope { meanings: FxHashMap::default(), bound: Vec::new() }
    }
}

impl<'a, T: Clone> Scope<'a, T> {
    pub fn bind(&mut self, name: &'a Ident, meaning: T) {
        self.bind_spelling(&name.text, meaning);
    }

    pub fn bind_spelling(&mut self, spelling: &'a str, meaning: T) {
        self.meanings.entry(spelling).or_default().push(meaning);
        self.bound.push(spelling);
    }

    pub fn depth(&self) -> usize {
        self.bound.len()
    }

    /// Forgets what was bound since the scope had this depth.
    pub fn leave(&mut self, depth: usize) {
        for spelling in self.bound.drain(depth..) {
            self.meanings.entry(spelling).or_default().pop();
        }
    }

    pub fn spellings(&self) -> impl Iterator<Item = &'a str> {
        self.bound.iter().copied()
    }

    pub fn get(&self, spelling: &str) -> Option<T> {
        self.meanings.get(spelling)?.last().cloned()
    }

    /// `what` is the word for it in an error.
    pub fn find(&self, what: &str, name: &Ident) -> Parsed<T> {
        self.get(&name.text).ok_or_else(|| {
            let help = did_you_mean(&name.text, self.spellings());
            Fault::Type.at(name.span, format!("unknown {what} `{}`", name.text)).help(help)
        })
    }
}
