//! The variables in scope.

use rustc_hash::FxHashMap;

use crate::base::{Fault, Ident, Parsed, did_you_mean};

pub(crate) struct Scope<'a, T> {
    meanings: FxHashMap<&'a str, Vec<T>>,
    bound: Vec<&'a str>,
}

impl<'a, T: Clone> Scope<'a, T> {
    pub fn new() -> Self {
        Scope { meanings: FxHashMap::default(), bound: Vec::new() }
    }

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

    pub fn find(&self, name: &Ident) -> Parsed<T> {
        self.meanings.get(name.text.as_str()).and_then(|meanings| meanings.last()).cloned().ok_or_else(|| {
            let help = did_you_mean(&name.text, self.bound.iter().copied());
            Fault::Type.at(name.span, format!("unknown name `{}`", name.text)).help(help)
        })
    }
}
