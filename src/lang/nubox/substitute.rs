//! The paper's substitutions: of values, of code (Definition 10), and explicit ones (Definitions 2 and 3).

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::ast::{Form, Term};
use crate::base::deep;

#[derive(Clone, Copy)]
enum Edit<'a> {
    Shift(u32),
    Fill(&'a [Term]),
    /// Each name, followed by its term.
    Explicit(&'a [Term]),
    Abstract(&'a [Term]),
}

struct Traversal<'a> {
    edit: Edit<'a>,
    done: FxHashMap<(usize, u32), Term>,
    met_other_variable: bool,
}

/// The body of a closed binder, with closed values, code, names or supports for its variables, outermost first.
pub(super) fn fill(body: &Term, fillers: &[Term]) -> Term {
    Traversal::new(Edit::Fill(fillers)).term(body, 0)
}

/// `code` with its free variables, which must be among `arguments`, made into expression variables in that order.
pub(super) fn abstracted(code: &Term, arguments: &[Term]) -> Option<Term> {
    let mut traversal = Traversal::new(Edit::Abstract(arguments));
    Some(traversal.term(code, 0)).filter(|_| !traversal.met_other_variable)
}

/// `term` with a new binder outside its `inner` innermost ones.
pub(super) fn weakened(term: &Term, inner: u32) -> Term {
    Traversal::new(Edit::Shift(1)).term(term, inner)
}

fn shifted(term: &Term, by: u32) -> Term {
    if by == 0 { term.clone() } else { Traversal::new(Edit::Shift(by)).term(term, 0) }
}

impl<'a> Traversal<'a> {
    fn new(edit: Edit<'a>) -> Traversal<'a> {
        Traversal { edit, done: FxHashMap::default(), met_other_variable: false }
    }

    fn term(&mut self, term: &Term, depth: u32) -> Term {
        let may_change = if let Edit::Explicit(_) = self.edit { term.is_exposed } else { term.free > depth };
        if !may_change {
            return term.clone();
        } else if !term.is_worth_remembering() {
            return deep(|| self.edited(term, depth));
        } else if let Some(known) = self.done.get(&(term.address(), depth)) {
            return known.clone();
        }
        let edited = deep(|| self.edited(term, depth));
        self.done.insert((term.address(), depth), edited.clone());
        edited
    }

    fn parts(&mut self, term: &Term, depth: u32) -> Vec<Term> {
        term.parts.iter().enumerate().map(|(index, part)| self.term(part, depth + term.form.binds(index))).collect()
    }

    fn edited(&mut self, term: &Term, depth: u32) -> Term {
        match (self.edit, term.form) {
            (Edit::Shift(by), Form::Bound(index)) => {
                Term::written(Form::Bound(index + by), Vec::new(), None, term.span)
            }
            (Edit::Fill(fillers), Form::Bound(index)) => fillers[fillers.len() - 1 - (index - depth) as usize].clone(),
            (Edit::Fill(_), Form::Closure) if term.parts[0].free > depth => {
                let parts = self.parts(term, depth);
                let (code, entries) = (&parts[0], &parts[1..]);
                if entries.is_empty() { code.clone() } else { Traversal::new(Edit::Explicit(entries)).term(code, 0) }
            }
            // The code is closed, so a bound name in it is bound in it, and is not one of these.
            (Edit::Explicit(entries), Form::Name) => {
                let is_meant = |name: &Term| name.free == 0 && name.form == term.parts[0].form;
                let entry = entries.iter().tuples().find(|(name, _)| is_meant(name));
                entry.map_or_else(|| term.clone(), |(_, meaning)| shifted(meaning, depth))
            }
            (Edit::Explicit(entries), Form::Closure) => {
                let mut parts = self.parts(term, depth);
                for (name, meaning) in entries.iter().tuples() {
                    let name = shifted(name, depth);
                    if !term.parts[1..].iter().step_by(2).any(|inner| inner.form == name.form) {
                        parts.extend([name, shifted(meaning, depth)]);
                    }
                }
                term.with_parts(parts)
            }
            (Edit::Abstract(arguments), Form::Bound(index)) => {
                let position = arguments.iter().rev().position(|argument| argument.form == Form::Bound(index - depth));
                self.met_other_variable |= position.is_none();
                Term::new(Form::Closure, [Term::leaf(Form::Bound(depth + position.unwrap_or(0) as u32))])
            }
            _ => term.with_parts(self.parts(term, depth)),
        }
    }
}
