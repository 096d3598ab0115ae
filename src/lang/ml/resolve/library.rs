//! OCaml's library, of which a module is read only when a program mentions it.

use std::rc::Rc;

use super::scope::{Entry, Meaning, Space};
use super::state::{Resolver, modules};
use crate::base::{Parsed, Span};
use crate::lang::ml::ast::{Name, Parameter};
use crate::lang::ml::parser::{Dialect, parse};
use crate::lang::ml::tables::{BUILT_IN_TYPES, DeclaredType};

const STDLIB: &str = include_str!("../library/stdlib.ml");

impl Resolver {
    pub fn load_stdlib(&mut self) -> Parsed<()> {
        for (text, arity) in BUILT_IN_TYPES {
            let (mut name, parameter) =
                (Name::new(text, Span::default()), Parameter { name: "a".to_owned(), is_covariant: false });
            self.new_type(&mut name, DeclaredType { parameters: vec![parameter; arity], ..DeclaredType::default() });
            self.scope.bind(Space::Type, text, Meaning::Numbered(name.id()));
        }
        self.read(STDLIB)?;
        self.stdlib = Rc::new(std::mem::take(&mut self.scope));
        Ok(())
    }

    fn read(&mut self, text: &str) -> Parsed<()> {
        let mut items = parse(text, Dialect::Library)?.items;
        self.structure(&mut items).map(|()| self.library.append(&mut items))
    }

    pub fn library_module(&mut self, name: &str) -> Parsed<Option<Entry>> {
        if let Some((_, text)) = modules().find(|&(own, _)| own == name && !self.loaded.contains_key(name)) {
            let outer =
                (std::mem::take(&mut self.scope), std::mem::take(&mut self.path), std::mem::take(&mut self.made_types));
            let (uses, is_in_expression) = (self.library_uses.take(), std::mem::take(&mut self.is_in_expression));
            self.read(text)?;
            self.loaded.extend(self.scope.entries.pop().map(|(_, name, entry)| (name, entry)));
            (self.scope, self.path, self.made_types) = outer;
            (self.library_uses, self.is_in_expression) = (uses, is_in_expression);
        }
        Ok(self.loaded.get(name).cloned())
    }
}

/// Every value of the library that is not in a functor, as a program would write it.
#[cfg(test)]
pub(in crate::lang::ml) fn values() -> Vec<String> {
    let mut resolver = Resolver::default();
    resolver.load_stdlib().unwrap();
    let mut all = resolver.stdlib.spellings(Space::Value).map(|name| format!("( {name} )")).collect::<Vec<_>>();
    for (module, _) in modules() {
        if let Meaning::Module(_, super::scope::Contents::Structure(inside)) =
            resolver.library_module(module).unwrap().unwrap().meaning
        {
            all.extend(inside.spellings(Space::Value).map(|name| format!("{module}.( {name} )")));
        }
    }
    all
}
