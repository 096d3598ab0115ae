//! What each name means, with hygiene.
//!
//! Each binding form is one *level* deeper than the forms around it: the library is level 0, and the top level 1. A
//! name that a macro brings in is an alias. If nothing in the expansion binds the alias, it means what the original
//! meant at the level of the macro, whatever has been bound since:
//!
//! ```text
//! (let ((x 1))                                      x at level 2
//!   (let-syntax ((m (syntax-rules () ((_) x))))     the template is read at level 2
//!     (let ((x 2)) (m))))                           x at level 4 is passed over, so this is 1
//! ```

use rustc_hash::FxHashMap;

use super::ast::{Time, Variable, VariableId};
use super::datum::{Datum, Name};
use crate::base::{Fault, Parsed, clipped};

pub(super) const TOP_LEVEL: usize = 1;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Meaning<'a> {
    Variable(VariableId),
    /// By its number.
    Macro(usize),
    /// What the library has under this name, if anything. The program cannot assign to it if it `is_own`.
    Free {
        text: &'a str,
        is_own: bool,
    },
    /// A macro that is not written with `syntax-rules`.
    Unsupported,
}

#[derive(Default)]
pub(super) struct Scope<'a> {
    pub variables: Vec<Variable<'a>>,
    pub time: Time,
    /// For each name, its meanings and their levels, from the outermost in.
    meanings: FxHashMap<Name<'a>, Vec<(usize, Meaning<'a>)>>,
    /// The names bound at each level.
    levels: Vec<Vec<Name<'a>>>,
}

impl<'a> Scope<'a> {
    pub fn level(&self) -> usize {
        self.levels.len()
    }

    pub fn enter(&mut self) {
        self.levels.push(Vec::new());
    }

    /// Forgets what was bound deeper than `level`.
    pub fn leave(&mut self, level: usize) {
        for name in self.levels.drain(level..).flatten() {
            self.meanings.entry(name).or_default().pop();
        }
    }

    pub fn meaning(&self, name: Name<'a>) -> Meaning<'a> {
        self.meaning_at(name, self.level())
    }

    pub fn meaning_at(&self, mut name: Name<'a>, mut level: usize) -> Meaning<'a> {
        loop {
            let mut bound = self.meanings.get(&name).into_iter().flatten().rev();
            match (bound.find(|(own, _)| *own <= level), name.alias) {
                (Some(&(_, meaning)), _) => return meaning,
                (None, Some(alias)) => (name, level) = (alias.original, level.min(alias.level)),
                (None, None) => return Meaning::Free { text: name.text, is_own: level < TOP_LEVEL },
            }
        }
    }

    /// The spelling of `datum`, if it is a name that the program has not bound.
    pub fn keyword(&self, datum: &Datum<'a>) -> Option<&'a str> {
        if let Meaning::Free { text, .. } = self.meaning(datum.symbol()?) { Some(text) } else { None }
    }

    /// What `name` has been bound to at the present level.
    pub fn bound_here(&self, name: Name<'a>) -> Option<Meaning<'a>> {
        self.meanings.get(&name)?.last().filter(|(level, _)| *level == self.level()).map(|&(_, meaning)| meaning)
    }

    /// Binds a name at the present level, in place of any meaning that it has there.
    pub fn bind(&mut self, name: Name<'a>, meaning: Meaning<'a>) {
        let (level, is_new) = (self.level(), self.bound_here(name).is_none());
        let meanings = self.meanings.entry(name).or_default();
        match is_new {
            true => self.levels[level - 1].push(name),
            false => _ = meanings.pop(),
        }
        meanings.push((level, meaning));
    }

    /// A variable that no name means.
    pub fn hidden(&mut self, name: &'a str) -> VariableId {
        self.variables.push(Variable { name, is_hidden: true, ..Variable::default() });
        self.variables.len() - 1
    }

    pub fn variable(&mut self, name: Name<'a>) -> VariableId {
        self.variables.push(Variable { name: name.text, is_hidden: name.is_built_in(), ..Variable::default() });
        self.bind(name, Meaning::Variable(self.variables.len() - 1));
        self.variables.len() - 1
    }

    /// Refuses a name that has been bound at the present level.
    pub fn new_name(&self, datum: &Datum<'a>) -> Parsed<Name<'a>> {
        let twice = || Fault::Syntax.at(datum.span, format!("`{}` is bound twice here", clipped(datum.text(), 40)));
        Some(datum.name()?).filter(|&name| self.bound_here(name).is_none()).ok_or_else(twice)
    }

    /// Enters a level with these variables.
    pub fn enter_with(&mut self, names: impl IntoIterator<Item = &'a Datum<'a>>) -> Parsed<Vec<VariableId>> {
        self.enter();
        names.into_iter().map(|datum| self.new_name(datum).map(|name| self.variable(name))).collect()
    }

    pub fn tick(&mut self) -> Time {
        self.time += 1;
        self.time
    }

    pub fn mention(&mut self, variable: VariableId) {
        let (now, mentions) = (self.time, &mut self.variables[variable].mentions);
        *mentions = Some((mentions.map_or(now, |(first, _)| first), now));
    }

    pub fn spellings(&self) -> impl Iterator<Item = &'a str> {
        self.levels.iter().flatten().map(|name| name.text)
    }
}
