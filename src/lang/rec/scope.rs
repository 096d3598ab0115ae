//! What the spellings in scope mean.

use rustc_hash::FxHashMap;

use crate::base::{Fault, Ident, Parsed, did_you_mean};

pub(super) struct Scope<'a, T> {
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
        self.meanings.entry(&name.text).or_default().push(meaning);
        self.bound.push(&name.text);
    }

    pub fn depth(&self) -> usize {
        self.bound.len()
    }

    /// Forgets what was bound since the scope had this depth.
    pub fn leave(&mut self, depth: usize) {
        for name in self.bound.drain(depth..) {
            self.meanings.entry(name).or_default().pop();
        }
    }

    /// `what` is the word for it in an error.
    pub fn find(&self, what: &str, name: &Ident) -> Parsed<T> {
        self.meanings.get(name.text.as_str()).and_then(|meanings| meanings.last()).cloned().ok_or_else(|| {
            let help = did_you_mean(&name.text, self.bound.iter().copied());
            Fault::Type.at(name.span, format!("unknown {what} `{}`", name.text)).help(help)
        })
    }
}
