//! `import`, and the libraries that a program defines for itself (R6RS, chapter 7; R7RS, section 5.6).
//!
//! The names of mfix's own library are always in scope, so importing a standard library does nothing but rename. The
//! body of a program's library joins the top level, with an alias for each of its names, so that it is a scope apart.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::datum::{Alias, Datum, Name, Shape};
use super::expand::{Expander, malformed};
use super::scope::Meaning;
use crate::base::{Parsed, deep};

/// The first words of the names of libraries that are no user's.
const STANDARD: [&str; 8] = ["scheme", "rnrs", "srfi", "chezscheme", "chibi", "guile", "ice-9", "mit"];

fn key(name: &Datum<'_>) -> String {
    let part = |part: &Datum<'_>| {
        if let Shape::Integer(number) = part.shape { number.to_string() } else { part.text().to_owned() }
    };
    name.list().unwrap_or_default().iter().map(part).join(" ")
}

impl<'a> Expander<'a> {
    /// A new name that means what `name` does at `level`, until it is bound.
    pub fn alias(&self, name: Name<'a>, level: usize) -> Name<'a> {
        Name { text: name.text, alias: Some(self.arena.alloc(Alias { original: name, level, is_built_in: false })) }
    }

    pub fn renamed(&self, datum: &Datum<'a>, rename: &mut dyn FnMut(Name<'a>) -> Name<'a>) -> Datum<'a> {
        let mut all = |items: &[Datum<'a>]| {
            &*self.arena.alloc_slice_copy(&items.iter().map(|item| deep(|| self.renamed(item, rename))).collect_vec())
        };
        let shape = match datum.shape {
            Shape::List(items, end) => Shape::List(all(items), end.map(|end| &all(std::slice::from_ref(end))[0])),
            Shape::Vector(items) => Shape::Vector(all(items)),
            Shape::Symbol(name) => Shape::Symbol(rename(name)),
            atom => atom,
        };
        Datum { shape, ..*datum }
    }

    /// The names that an import set gives, with their meanings. `None` if its library is not known.
    fn import_set(&self, set: &Datum<'a>) -> Option<Vec<(&'a str, Meaning<'a>)>> {
        let Some([modifier, inner @ Datum { shape: Shape::List(..), .. }, names @ ..]) = set.list() else {
            return self.exports(set);
        };
        let (mut all, is_named) =
            (deep(|| self.import_set(inner))?, |text: &str| names.iter().any(|name| name.text() == text));
        match (modifier.text(), names) {
            ("only", _) => all.retain(|(text, _)| is_named(text)),
            ("except", _) => all.retain(|(text, _)| !is_named(text)),
            ("prefix", [prefix]) => {
                all.iter_mut().for_each(|(text, _)| *text = self.arena.alloc_str(&[prefix.text(), text].concat()))
            }
            ("rename", pairs) => {
                let renamed = |text: &str| {
                    pairs.iter().filter_map(Datum::list).find(|pair| pair.len() == 2 && pair[0].text() == text)
                };
                all.iter_mut().for_each(|(text, _)| *text = renamed(text).map_or(*text, |pair| pair[1].text()));
            }
            ("for" | "library", _) => {}
            _ => return self.exports(set),
        }
        Some(all)
    }

    fn exports(&self, library: &Datum<'a>) -> Option<Vec<(&'a str, Meaning<'a>)>> {
        if let Some(exports) = self.libraries.get(&key(library)) {
            return Some(exports.iter().map(|&(text, name)| (text, self.scope.meaning(name))).collect());
        }
        let first = library.list().map_or(Some(library), <[Datum<'_>]>::first)?;
        let own = |text: &'static str| (text, Meaning::Free { text, is_own: false });
        STANDARD.contains(&first.text()).then(|| self.known_names().map(own).collect())
    }

    /// Binds what some sets import, each to the name that `local` gives for it. It leaves a refusal for each unknown library.
    pub fn import(&mut self, sets: &[Datum<'a>], local: &mut dyn FnMut(&'a str) -> Name<'a>) -> Parsed<Vec<Datum<'a>>> {
        let mut refusals = Vec::new();
        for set in sets {
            let Some(imported) = self.import_set(set) else {
                let reason = "only the standard libraries, and those defined earlier in this file, can be imported";
                refusals.push(Datum { shape: Shape::Unsupported(reason), span: set.span });
                continue;
            };
            for (text, meaning) in imported {
                if !matches!(meaning, Meaning::Free { text: same, .. } if same == text) {
                    self.scope.bind(local(text), meaning);
                }
            }
        }
        Ok(refusals)
    }

    /// The forms of a `define-library` or a `library`.
    pub fn library(&mut self, name: &Datum<'a>, declarations: &'a [Datum<'a>]) -> Parsed<Vec<Datum<'a>>> {
        let (arena, mut aliases) = (self.arena, FxHashMap::default());
        let mut local = |text: &'a str| {
            let alias = || &*arena.alloc(Alias { original: Name { text, alias: None }, level: 0, is_built_in: false });
            Name { text, alias: Some(*aliases.entry(text).or_insert_with(alias)) }
        };
        let (mut forms, mut exports) = (Vec::new(), Vec::new());
        for declaration in declarations {
            match declaration.list().and_then(<[Datum<'_>]>::split_first).map(|(head, rest)| (head.text(), rest)) {
                Some(("import", sets)) => forms.extend(self.import(sets, &mut local)?),
                Some(("export", names)) => {
                    for export in names {
                        let pairs = match export.list() {
                            None => vec![[export, export]],
                            Some([_, inner @ Datum { shape: Shape::Symbol(_), .. }, outer]) => vec![[inner, outer]],
                            Some([_, pairs @ ..]) => {
                                pairs.iter().filter_map(|pair| pair.list()?.iter().collect_array()).collect()
                            }
                            Some([]) => return Err(malformed(export, "(rename name name)")),
                        };
                        exports.extend(pairs.into_iter().map(|[inner, outer]| (outer.text(), local(inner.text()))));
                    }
                }
                _ => forms.push(self.renamed(declaration, &mut |name| local(name.text))),
            }
        }
        self.libraries.insert(key(name), exports);
        self.library_aliases.push(aliases);
        Ok(forms)
    }
}
