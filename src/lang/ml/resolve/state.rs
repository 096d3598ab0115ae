//! What is known while names are resolved, and how one is looked up.

use std::rc::Rc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::scope::{Contents, Entry, Functor, Meaning, Scope, Space};
use crate::base::{Diagnostic, Fault, Ident, Parsed, did_you_mean};
use crate::lang::ml::ast::{Item, Name, Type, TypeKind};
use crate::lang::ml::tables::{DeclaredType, Tables, Variable};

/// The name under which the `open` of a module that may hold unknown names is recorded.
pub(super) const UNKNOWN_OPEN: &str = "*";
/// Only so many unknown names get a suggestion, since each costs a look at every name in scope.
const MOST_SUGGESTIONS: usize = 20;

/// The values of OCaml's `Stdlib` that mfix lacks start with one of these.
const LACKING: &str = "open_ close_ input output_ read_ seek_ pos_ in_channel out_channel set_binary stdin at_exit exit \
                       really_input flush_all print_bytes prerr_bytes classify_float frexp ldexp modf hypot copysign \
                       expm1 log1p format_of_string string_of_format ^^ __ End_of_file Sys_ Out_of_memory Stack_overflow FP_";

const MODULES: [&str; 2] = [include_str!("../library/modules.ml"), include_str!("../library/containers.ml")];

/// The name and the text of each module of the library. One starts at the start of a line.
pub(super) fn modules() -> impl Iterator<Item = (&'static str, &'static str)> {
    MODULES.into_iter().flat_map(|text| {
        let starts = text.match_indices("\nmodule ").map(|(newline, _)| newline + 1).chain([text.len()]);
        starts.tuple_windows().filter_map(|(start, end)| Some((text[start..end].split(' ').nth(1)?, &text[start..end])))
    })
}

#[derive(Default)]
pub(super) struct Resolver {
    pub tables: Tables,
    pub scope: Scope,
    pub stdlib: Rc<Scope>,
    /// The modules of the library that have been read, and their items.
    pub loaded: FxHashMap<String, Entry>,
    pub library: Vec<Item>,
    /// What the library's functors have given.
    pub library_instances: Vec<Rc<Scope>>,
    /// The variables that the program's own text mentions.
    pub needed: Vec<usize>,
    /// While a definition of the library is resolved, the variables that it mentions.
    pub library_uses: Option<Vec<usize>>,
    /// The variables of the modules whose values have been mentioned.
    pub mentioned_modules: Vec<usize>,
    /// The modules around the present item.
    pub path: Vec<String>,
    /// It is inside an expression, which may run more than once.
    pub is_in_expression: bool,
    /// Why the present expression cannot be read, if one of its patterns or labels is refused.
    pub unreadable: Option<Diagnostic>,
    /// The types that the program has made, and those that came of each application of a functor to a module.
    pub made_types: Vec<usize>,
    pub applications: Vec<(Rc<Functor>, Rc<Scope>, Vec<usize>)>,
    pub sites: usize,
    pub suggestions: usize,
}

impl Resolver {
    pub fn new_variable(&mut self, name: &str) -> usize {
        self.tables.variables.push(Variable { name: name.to_owned(), ..Variable::default() });
        self.tables.variables.len() - 1
    }

    pub fn bind_variable(&mut self, name: &mut Name) {
        name.targets = vec![self.new_variable(&name.text)];
        self.scope.bind(Space::Value, &name.text, Meaning::Numbered(name.id()));
    }

    /// A type with no definition yet, which is not in scope.
    pub fn new_type(&mut self, name: &mut Name, declared: DeclaredType) {
        let whole = self.path.iter().map(|module| format!("{module}.")).chain([name.text.clone()]).collect();
        name.targets = vec![self.tables.types.len()];
        self.made_types.push(name.id());
        self.tables.types.push(DeclaredType { name: whole, span: name.span, ..declared });
    }

    pub fn new_site(&mut self) -> usize {
        self.sites += 1;
        self.sites
    }

    /// A module that is not in another, and the variable of the outermost module that it is in.
    fn first_module(&mut self, module: &Ident) -> Parsed<(Contents, Option<usize>)> {
        let own = self.scope.all(Space::Module, &module.text).next().cloned();
        let entry = match own {
            Some(entry) => Some(entry),
            None if module.text == "Stdlib" => return Ok((Contents::Structure(self.stdlib.clone()), None)),
            None => self.library_module(&module.text)?,
        };
        if let Some(Entry { meaning: Meaning::Module(variable, contents), opened }) = entry {
            return Ok((contents, opened.unwrap_or(Some(variable))));
        }
        let known = self.scope.spellings(Space::Module).chain(modules().map(|(name, _)| name));
        let reason = Fault::Unsupported.at(
            module.span,
            format!("the module `{}` is unknown, or outside the subset of ML that mfix reads", module.text),
        );
        Ok((Contents::Unknown(reason.help(did_you_mean(&module.text, known)).into()), None))
    }

    /// The meanings of a name, the latest first. It also gives the name its site and its root.
    pub fn look_up(&mut self, space: Space, name: &mut Name) -> Parsed<Vec<Meaning>> {
        name.site = self.new_site();
        let last = Ident { text: name.text.clone(), span: name.span };
        let Some((first, others)) = name.modules.split_first() else {
            if space == Space::Module {
                let (contents, root) = self.first_module(&last)?;
                name.root = root;
                return Ok(vec![Meaning::Module(root.unwrap_or_default(), contents)]);
            }
            let count = if space == Space::Constructor { usize::MAX } else { 1 };
            let entries: Vec<&Entry> =
                self.scope.all(space, &name.text).chain(self.stdlib.all(space, &name.text)).take(count).collect();
            name.root = entries.first().and_then(|entry| entry.opened.flatten());
            let meanings: Vec<Meaning> = entries.into_iter().map(|entry| entry.meaning.clone()).collect();
            return Ok(if meanings.is_empty() { vec![self.unknown(space, name, None)] } else { meanings });
        };
        let (mut contents, root) = self.first_module(first)?;
        let mut meanings = Vec::new();
        for (space, part) in others.iter().map(|module| (Space::Module, module)).chain([(space, &last)]) {
            meanings = match contents {
                Contents::Structure(inside) if space == Space::Module && Rc::ptr_eq(&inside, &self.stdlib) => {
                    let found = self.library_module(&part.text)?.map(|entry| entry.meaning);
                    vec![found.unwrap_or_else(|| self.unknown(space, name, Some(&inside)))]
                }
                Contents::Structure(inside) if inside.get(space, &part.text).is_none() => {
                    vec![self.unknown(space, name, Some(&inside))]
                }
                Contents::Structure(inside) => {
                    inside.all(space, &part.text).map(|entry| entry.meaning.clone()).collect()
                }
                Contents::Functor(_) => {
                    return Err(Fault::Type.at(name.span, "a functor has no parts until it is applied"));
                }
                Contents::Unknown(reason) => vec![Meaning::Refused(reason)],
            };
            contents = match &meanings[0] {
                Meaning::Module(_, inner) => inner.clone(),
                Meaning::Refused(reason) => Contents::Unknown(reason.clone()),
                _ => break,
            };
        }
        name.root = root;
        Ok(meanings)
    }

    /// Whether OCaml's own module of this name may hold more.
    pub fn is_of_library(&self, module: &Rc<Scope>) -> bool {
        let is_it = |entry: &Entry| matches!(&entry.meaning, Meaning::Module(_, Contents::Structure(own)) if Rc::ptr_eq(own, module));
        self.loaded.values().any(is_it) || self.library_instances.iter().any(|own| Rc::ptr_eq(own, module))
    }

    /// A name that is not found, in a module or else in scope. It is refused late if OCaml's own library may have it.
    fn unknown(&mut self, space: Space, name: &Name, module: Option<&Rc<Scope>>) -> Meaning {
        let what = match space {
            Space::Constructor if name.text.starts_with(char::is_uppercase) => "constructor",
            _ => ["name", "field", "type", "module", "signature"][space as usize],
        };
        self.suggestions += 1;
        let known = module
            .map_or(&self.scope, |module| module)
            .spellings(space)
            .chain(self.stdlib.spellings(space).filter(|_| module.is_none()));
        let help = (self.suggestions <= MOST_SUGGESTIONS).then(|| did_you_mean(&name.text, known)).flatten();
        let is_in_stdlib = module.is_none_or(|module| Rc::ptr_eq(module, &self.stdlib));
        let is_lacking = LACKING.split(' ').any(|start| name.text.starts_with(start)) && is_in_stdlib;
        let may_exist =
            module.map_or(self.scope.get(Space::Module, UNKNOWN_OPEN).is_some(), |module| self.is_of_library(module));
        let reason = match is_lacking || may_exist {
            true => Fault::Unsupported.at(
                name.span,
                format!("unknown {what} `{}`, which may be in a part of OCaml's library that mfix lacks", name.whole()),
            ),
            false => Fault::Type.at(name.span, format!("unknown {what} `{}`", name.whole())),
        };
        Meaning::Refused(reason.help(help).into())
    }

    /// Fills in the targets of a variable, a constructor, a label or a type, or else why it is refused.
    pub fn find(&mut self, space: Space, name: &mut Name) -> Parsed<()> {
        let meanings = self.look_up(space, name)?;
        match &meanings[0] {
            // The type that is expected may still tell which record or variant is meant.
            Meaning::Refused(reason) if reason.fault == Fault::Type && space != Space::Constructor => {
                return Err((**reason).clone());
            }
            Meaning::Refused(reason) => name.refusal = Some((**reason).clone().into()),
            _ => {
                name.targets = meanings
                    .iter()
                    .filter_map(|it| if let Meaning::Numbered(number) = it { Some(*number) } else { None })
                    .collect()
            }
        }
        Ok(())
    }

    pub fn ty(&mut self, ty: &mut Type) -> Parsed<()> {
        ty.parts_mut().into_iter().try_for_each(|part| crate::base::deep(|| self.ty(part)))?;
        if let TypeKind::Named(name, _) = &mut ty.kind {
            self.find(Space::Type, name)?;
            if name.targets.is_empty() {
                ty.kind = TypeKind::Unknown;
            }
        }
        Ok(())
    }
}
