//! The modules of a program, and what a name means in each.
//!
//! A name is looked up only when it is used, by following imports and export lists. So a list may name what mfix
//! lacks, and so may an import. A module's own name hides an imported one, where GHC would call it ambiguous.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use itertools::Itertools;

use super::ast::{DIRECT, Import, Listed, ident, split_qualifier};
use super::library::{self, BASE_NAME, LACKING};
use super::segments::Segmentation;
use super::unit::{Declared, Space, Unit};
use crate::base::{Diagnostic, Fault, Refusal, Source, Span, deep, did_you_mean};

pub(super) const BASE: usize = 0;
/// The user's file.
pub(super) const MAIN: usize = 1;

/// A declared name, with the number of its module.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Id {
    pub module: usize,
    pub name: String,
}

impl Id {
    pub fn base(name: &str) -> Id {
        Id { module: BASE, name: name.to_owned() }
    }

    pub fn is(&self, name: &str) -> bool {
        self.module == BASE && self.name == name
    }

    /// A name that means this one in any module.
    pub fn direct(&self) -> String {
        if self.name.starts_with(['(', '[']) || self.name == ":" {
            self.name.clone()
        } else {
            format!("{DIRECT}{}.{}", self.module, self.name)
        }
    }
}

#[derive(Clone, Debug)]
struct Linked {
    unit: Arc<Unit>,
    /// Each with its module, unless mfix lacks that.
    imports: Vec<(Import, Option<usize>)>,
    is_loading: bool,
    /// It sees all that this module sees, and then all of the library's base.
    opens: Option<usize>,
    ignores_exports: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Modules {
    linked: Vec<Linked>,
    segmentation: Segmentation,
    /// Where the user's other modules are.
    folder: Option<PathBuf>,
}

impl std::ops::Index<usize> for Modules {
    type Output = Unit;

    fn index(&self, module: usize) -> &Unit {
        &self.linked[module].unit
    }
}

fn whole(module: &str) -> Import {
    Import {
        module: ident(module, Span::default()),
        alias: module.to_owned(),
        is_qualified: false,
        is_hiding: false,
        list: None,
    }
}

impl Modules {
    /// Loads `source` and what it imports. `given` is a file to be imported whole under this name, whatever it exports.
    pub fn load(
        source: &Source,
        segmentation: Segmentation,
        given: Option<(&str, &Source)>,
    ) -> Result<Modules, Refusal> {
        let mut units = vec![Arc::new(Unit::parse(source.clone(), segmentation, false)?)];
        if let Some((name, source)) = given {
            let mut unit = Unit::parse(source.clone(), segmentation, false).map_err(|fault| source.locate(fault))?;
            unit.syntax.name = Some(name.to_owned());
            units.push(unit.into());
        }
        let own = &units[units.len() - 1];
        let file = Some(Path::new(&own.source.name)).filter(|path| path.is_file());
        let folder = file.and_then(|path| path.ancestors().nth(own.name().split('.').count()).or(path.parent()));
        let mut modules = Modules { linked: Vec::new(), segmentation, folder: folder.map(Path::to_owned) };
        for unit in library::module(BASE_NAME).transpose()?.into_iter().chain(units) {
            let ignores_exports = modules.linked.len() > MAIN;
            modules.linked.push(Linked { unit, imports: Vec::new(), is_loading: false, opens: None, ignores_exports });
        }
        (MAIN..modules.linked.len()).rev().try_for_each(|module| modules.link(module))?;
        Ok(modules)
    }

    fn link(&mut self, module: usize) -> Result<(), Refusal> {
        let unit = self.unit(module);
        let implicit = if unit.is_library || unit.syntax.expression.is_some() { BASE_NAME } else { "Prelude" };
        let is_explicit = unit.syntax.imports.iter().any(|import| import.module.text == implicit);
        self.linked[module].is_loading = true;
        for import in unit.syntax.imports.iter().cloned().chain((!is_explicit).then(|| whole(implicit))) {
            let target = deep(|| self.require(&import.module.text, unit.is_library))?;
            if target.is_some_and(|target| self.linked[target].is_loading) {
                let fault =
                    Fault::Unsupported.at(import.module.span, "mfix does not have modules that import each other");
                return Err(self.refusal(module, fault));
            }
            self.linked[module].imports.push((import, target));
        }
        self.linked[module].is_loading = false;
        Ok(())
    }

    fn require(&mut self, name: &str, by_library: bool) -> Result<Option<usize>, Refusal> {
        let is_it =
            |&module: &usize| module != MAIN && self[module].name() == name && (self[module].is_library || !by_library);
        if let Some(known) = (0..self.linked.len()).find(is_it) {
            return Ok(Some(known));
        }
        let path = self
            .folder
            .as_ref()
            .map(|folder| folder.join(name.replace('.', "/") + ".hs"))
            .filter(|path| path.is_file());
        let unit = match (library::module(name), path) {
            (Some(unit), _) => unit?,
            (None, Some(path)) => {
                let source = Source::open(&path)?;
                let mut unit =
                    Unit::parse(source.clone(), self.segmentation, false).map_err(|fault| source.locate(fault))?;
                unit.syntax.name = Some(name.to_owned());
                unit.into()
            }
            (None, None) => return Ok(None),
        };
        self.linked.push(Linked { unit, imports: Vec::new(), is_loading: false, opens: None, ignores_exports: false });
        let module = self.linked.len() - 1;
        self.link(module).map(|()| Some(module))
    }

    /// A module for text from the command line, which sees what the module `opens` sees.
    pub fn add_question(&mut self, source: Source, opens: usize) -> usize {
        let unit = Unit::empty(source).into();
        self.linked.push(Linked {
            unit,
            imports: Vec::new(),
            is_loading: false,
            opens: Some(opens),
            ignores_exports: false,
        });
        self.linked.len() - 1
    }

    pub fn count(&self) -> usize {
        self.linked.len()
    }

    pub fn unit(&self, module: usize) -> Arc<Unit> {
        self.linked[module].unit.clone()
    }

    pub fn refusal(&self, module: usize, fault: Diagnostic) -> Refusal {
        if module == MAIN { Refusal::Text(fault) } else { Refusal::Other(self[module].source.locate(fault)) }
    }

    fn own(&self, module: usize, space: Space, name: &str) -> Option<Id> {
        self.linked.get(module)?.unit.find(space, name).map(|_| Id { module, name: name.to_owned() })
    }

    /// All that a name may mean in a module.
    pub fn meanings(&self, module: usize, space: Space, name: &str) -> Vec<Id> {
        let (qualifier, bare) = split_qualifier(name);
        if let Some(number) = qualifier.and_then(|qualifier| qualifier.strip_prefix(DIRECT)?.parse().ok()) {
            return Vec::from_iter(self.own(number, space, bare));
        } else if let Some(opened) = self.linked[module].opens {
            let seen = self.meanings(opened, space, name);
            return if seen.is_empty() { self.meanings(BASE, space, name) } else { seen };
        } else if let Some(own) =
            self.own(module, space, bare).filter(|_| qualifier.is_none_or(|it| it == self[module].name()))
        {
            return vec![own];
        }
        self.imports(module, qualifier)
            .filter_map(|(import, target)| self.imported(import, (*target)?, space, bare))
            .unique()
            .collect()
    }

    /// The imports that give names with this qualifier.
    fn imports(&self, module: usize, qualifier: Option<&str>) -> impl Iterator<Item = &(Import, Option<usize>)> {
        self.linked[module]
            .imports
            .iter()
            .filter(move |(import, _)| qualifier.map_or(!import.is_qualified, |it| it == import.alias))
    }

    fn imported(&self, import: &Import, target: usize, space: Space, name: &str) -> Option<Id> {
        let id = deep(|| self.exported(target, space, name, self.linked[target].ignores_exports))?;
        let parent = self[id.module].parent(name).filter(|_| space == Space::Value);
        let is_listed = |listed: &Listed| match listed {
            Listed::Value(own) => own == name,
            Listed::Type(own, _) if own == name && (space == Space::Type || import.is_hiding) => true,
            Listed::Type(own, parts) => {
                parent == Some(own) && parts.as_ref().is_none_or(|parts| parts.iter().any(|part| part == name))
            }
            Listed::Module(_) => false,
        };
        import.list.as_ref().is_none_or(|list| list.iter().any(is_listed) != import.is_hiding).then_some(id)
    }

    pub fn exported(&self, module: usize, space: Space, name: &str, ignores_list: bool) -> Option<Id> {
        let Some(exports) = self[module].syntax.exports.as_ref().filter(|_| !ignores_list) else {
            return self.own(module, space, name);
        };
        exports.iter().find_map(|listed| match listed {
            Listed::Value(own) | Listed::Type(own, _)
                if matches!(listed, Listed::Value(_)) == (space == Space::Value)
                    && own.ends_with(name)
                    && split_qualifier(own).1 == name =>
            {
                self.meanings(module, space, own).pop()
            }
            Listed::Type(own, parts)
                if space == Space::Value
                    && parts.as_ref().is_none_or(|parts| parts.iter().any(|part| part == name)) =>
            {
                let parent = self.meanings(module, Space::Type, own).pop()?;
                self.own(parent.module, space, name).filter(|id| self[id.module].parent(name) == Some(&parent.name))
            }
            Listed::Module(own) if own == self[module].name() => self.own(module, space, name),
            Listed::Module(own) => {
                let mut imports = self.imports(module, Some(own)).filter(|(import, _)| !import.is_qualified);
                imports.find_map(|(import, target)| self.imported(import, (*target)?, space, name))
            }
            _ => None,
        })
    }

    pub fn declared(&self, space: Space, id: &Id) -> Option<Declared> {
        self[id.module].find(space, &id.name)
    }

    /// The one meaning of a name. `locals` are further candidates for a misspelling.
    pub fn resolve<'a>(
        &'a self,
        module: usize,
        space: Space,
        name: &str,
        span: Span,
        locals: impl Iterator<Item = &'a str>,
    ) -> Result<Id, Diagnostic> {
        match &self.meanings(module, space, name)[..] {
            [] => Err(self.unknown(self.linked[module].opens.unwrap_or(module), space, name, span, locals)),
            [only] => Ok(only.clone()),
            several => {
                let homes = several
                    .iter()
                    .map(|id| if id.module == BASE { "base" } else { self[id.module].name() })
                    .join(" and from ");
                Err(Fault::Type.at(span, format!("`{name}` is ambiguous: it is imported from {homes}")))
            }
        }
    }

    fn unknown<'a>(
        &'a self,
        module: usize,
        space: Space,
        name: &str,
        span: Span,
        locals: impl Iterator<Item = &'a str>,
    ) -> Diagnostic {
        let (unit, (qualifier, bare)) = (&self[module], split_qualifier(name));
        let declares = |words: &[String]| {
            words.iter().any(|word| word == bare) && !["instance", "import", "deriving"].contains(&words[0].as_str())
        };
        if let Some(unreadable) = unit.syntax.bindings.unreadable.iter().find(|unreadable| declares(&unreadable.words))
        {
            let message = format!(
                "`{name}` seems to need the declaration at {}, where: {}",
                unit.place(unreadable.fault.span),
                unreadable.fault.message
            );
            return unreadable.fault.fault.at(span, message);
        }
        let names = |listed: &Listed| matches!(listed, Listed::Value(own) | Listed::Type(own, _) if own == bare);
        let is_named = |import: &Import| !import.is_hiding && import.list.iter().flatten().any(names);
        let may_give = |import: &Import| {
            import.is_hiding
                || import.list.as_ref().is_none_or(|list| list.iter().any(|it| matches!(it, Listed::Type(_, None))))
        };
        let lacking = self.imports(module, qualifier).filter(|(import, target)| target.is_none() && may_give(import));
        let lacking = lacking.map(|(import, _)| &import.module.text).join(" or ");
        let is_library = |target: &Option<usize>| target.is_none_or(|target| self[target].is_library);
        let naming = self.imports(module, qualifier).find(|(import, target)| is_named(import) && is_library(target));
        let known = locals
            .chain(unit.names(space))
            .chain(self[BASE].names(space).filter(|own| library::exporter(own) == Some("Prelude")));
        match (naming, library::exporter(bare).or(self[BASE].parent(bare).and_then(library::exporter))) {
            (Some((import, _)), _) => {
                Fault::Unsupported.at(span, format!("mfix does not have `{bare}` of {}", import.module.text))
            }
            _ if !lacking.is_empty() => Fault::Unsupported
                .at(span, format!("`{name}` is unknown, and may be from {lacking}, which mfix does not have")),
            _ if LACKING.split(' ').any(|own| own == bare) => {
                Fault::Unsupported.at(span, format!("mfix does not have `{bare}`"))
            }
            (None, Some(home)) => {
                Fault::Type.at(span, format!("`{name}` is not in scope")).help(format!("import it from {home}"))
            }
            (None, None) => {
                let help =
                    did_you_mean(name, known).unwrap_or("if it is a library's, then mfix does not have it".to_owned());
                Fault::Type.at(span, format!("unknown name `{name}`")).help(help)
            }
        }
    }
}
