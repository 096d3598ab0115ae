//! What each identifier stands for.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::super::ast::{Form, Term};
use crate::base::{Diagnostic, Fault, Ident, did_you_mean};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sort {
    Value,
    Code,
    Name,
    Support,
}

impl Sort {
    pub fn noun(self) -> &'static str {
        ["a value variable", "a variable bound by `let box`", "a name", "a support variable"][self as usize]
    }
}

enum Meaning {
    /// With the number of binders around its own.
    Bound(usize, Sort),
    Declared(Term),
}

#[derive(Default)]
pub(super) struct Scope {
    binders: Vec<String>,
    meanings: FxHashMap<String, Vec<Meaning>>,
    declared: u32,
}

impl Scope {
    pub fn depth(&self) -> usize {
        self.binders.len()
    }

    pub fn bind(&mut self, spelling: &str, sort: Sort) {
        self.meanings.entry(spelling.to_owned()).or_default().push(Meaning::Bound(self.binders.len(), sort));
        self.binders.push(spelling.to_owned());
    }

    /// Adds a name to the Σ that the program starts with.
    pub fn declare(&mut self, spelling: &str, ty: Term) {
        let name = Term::spelt(Form::Chosen(self.declared), spelling, [ty]);
        self.meanings.entry(spelling.to_owned()).or_default().push(Meaning::Declared(name));
        self.declared += 1;
    }

    pub fn leave(&mut self, depth: usize) {
        for spelling in self.binders.drain(depth..) {
            self.meanings.get_mut(&spelling).and_then(Vec::pop);
        }
    }

    pub fn find(&self, ident: &Ident) -> Option<(Term, Sort)> {
        Some(match self.meanings.get(&ident.text).filter(|_| ident.text != "_")?.last()? {
            Meaning::Declared(name) => (name.clone(), Sort::Name),
            Meaning::Bound(level, sort) => {
                let form = Form::Bound((self.depth() - 1 - level) as u32);
                (Term::written(form, Vec::new(), None, ident.span), *sort)
            }
        })
    }

    pub fn unknown(&self, ident: &Ident) -> Diagnostic {
        let text = &ident.text;
        let known = self.meanings.iter().filter(|(known, meanings)| !meanings.is_empty() && *known != "_");
        let help = if text.starts_with(char::is_uppercase) && text.chars().count() == 1 {
            Some(format!("bind a name with `nu {text} : int. ...`, or declare it at the top with `name {text} : int`"))
        } else {
            did_you_mean(text, known.map(|(known, _)| known.as_str()).sorted())
        };
        Fault::Type.at(ident.span, format!("`{text}` is not defined")).help(help)
    }
}
