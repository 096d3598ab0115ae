//! Names and their meanings, for what is in scope and for what a module holds.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::base::Diagnostic;
use crate::lang::ml::ast::{Module, Name, Signature};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Space {
    Value,
    /// Constructors and labels.
    Constructor,
    Type,
    Module,
    Signature,
}

#[derive(Clone)]
pub(super) enum Meaning {
    /// A variable, a constructor or a type, by its number.
    Numbered(usize),
    /// With its variable.
    Module(usize, Contents),
    Signature(Rc<(Signature, Scope)>),
    Refused(Rc<Diagnostic>),
}

/// What a module is.
#[derive(Clone)]
pub(super) enum Contents {
    Structure(Rc<Scope>),
    Functor(Rc<Functor>),
    /// A run that needs anything in it is refused.
    Unknown(Rc<Diagnostic>),
}

pub(super) struct Functor {
    pub parameter: Option<(Name, Signature)>,
    /// Not yet resolved.
    pub body: Module,
    pub scope: Scope,
}

#[derive(Clone)]
pub(super) struct Entry {
    pub meaning: Meaning,
    /// If an `open` brought it into scope, and so it is no part of the structure: the variable of that module, if any.
    pub opened: Option<Option<usize>>,
}

#[derive(Clone, Default)]
pub(super) struct Scope {
    /// In the order of their binding.
    pub entries: Vec<(Space, String, Entry)>,
    positions: FxHashMap<(Space, String), Vec<usize>>,
}

impl Scope {
    pub fn bind(&mut self, space: Space, text: &str, meaning: Meaning) {
        self.add(space, text, Entry { meaning, opened: None });
    }

    pub fn add(&mut self, space: Space, text: &str, entry: Entry) {
        self.positions.entry((space, text.to_owned())).or_default().push(self.entries.len());
        self.entries.push((space, text.to_owned(), entry));
    }

    /// The latest first.
    pub fn all(&self, space: Space, text: &str) -> impl Iterator<Item = &Entry> + use<'_> {
        let positions = self.positions.get(&(space, text.to_owned())).into_iter().flatten();
        positions.rev().map(|&position| &self.entries[position].2)
    }

    pub fn get(&self, space: Space, text: &str) -> Option<&Meaning> {
        self.all(space, text).next().map(|entry| &entry.meaning)
    }

    pub fn depth(&self) -> usize {
        self.entries.len()
    }

    /// Forgets what was bound since the scope had this depth, and gives it.
    pub fn leave(&mut self, depth: usize) -> Vec<(Space, String, Entry)> {
        let left = self.entries.split_off(depth);
        for (space, text, _) in &left {
            self.positions.entry((*space, text.clone())).or_default().pop();
        }
        left
    }

    /// Leaves a structure or a signature, and gives what it holds.
    pub fn leave_structure(&mut self, depth: usize) -> Contents {
        Scope::of(self.leave(depth).into_iter().filter(|(.., entry)| entry.opened.is_none()))
    }

    pub fn of(entries: impl IntoIterator<Item = (Space, String, Entry)>) -> Contents {
        let mut scope = Scope::default();
        entries.into_iter().for_each(|(space, text, entry)| scope.add(space, &text, entry));
        Contents::Structure(scope.into())
    }

    pub fn spellings(&self, space: Space) -> impl Iterator<Item = &str> {
        self.entries.iter().filter(move |(own, ..)| *own == space).map(|(_, text, _)| text.as_str())
    }
}
