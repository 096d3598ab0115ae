//! Puts a calculus together from rule files: each after those that it requires, and then the dispatch on operations.

use std::path::Path;

use itertools::Itertools;

use super::module::Loader;
use super::{Calculus, ContextPattern, Effects, Locality, ModuleFile, Pattern, Rulebook, coverage};
use crate::base::Error;
use crate::syntax::Hint;
use crate::term::RET;

impl Calculus {
    /// The modules of `effects`, and then the rule files of some recursion variants.
    pub fn new(effects: &Effects, variants: &[&ModuleFile]) -> Result<Calculus, Error> {
        let load = |files: Vec<ModuleFile>| Calculus::of_files(&Effects { files }, variants);
        let asked_for = || effects.files.iter().filter(|file| !file.is_implied).cloned();
        // With the shipped modules first, a clash is reported in the user's file.
        load(effects.files.clone())
            .or_else(|_| load(asked_for().collect()))
            .or_else(|_| load(asked_for().sorted_by_key(|file| !file.is_shipped).collect()))
    }

    fn of_files(effects: &Effects, variants: &[&ModuleFile]) -> Result<Calculus, Error> {
        let mut calculus = Calculus::pure()?;
        for file in &effects.files {
            calculus.load(file, effects, &mut Vec::new())?;
        }
        calculus.effect_count = calculus.modules.len();
        calculus.add_variants(variants)?;
        Ok(calculus)
    }

    /// Loads the rule files of recursion variants, beside the effects.
    pub fn add_variants(&mut self, variants: &[&ModuleFile]) -> Result<(), Error> {
        let effects = Effects { files: self.modules.iter().map(|module| module.file.clone()).collect() };
        for file in variants {
            self.load(file, &effects, &mut Vec::new())?;
        }
        self.link_rules();
        self.warnings = coverage::hidden_defaults(self)?;
        Ok(())
    }

    /// Lets an error about an operation of a shipped module that is not loaded say so.
    pub fn hint_at_missing_modules(&mut self) -> Result<(), Error> {
        let missing = Effects::shipped_names().filter(|&name| self.modules.iter().all(|module| module.name != name));
        for file in missing.filter_map(ModuleFile::shipped).collect::<Result<Vec<_>, _>>()? {
            for name in file.names_under("operations") {
                let text =
                    format!("`{name}` is an operation of `{}`, which is not among the effects in use", file.request);
                self.scope.hints.insert(name, Hint { text, is_reserved: Effects::is_reserved(&file.request) });
            }
            self.scope.infix.extend(file.names_under("infix"));
        }
        Ok(())
    }

    /// Loads a module after those that it requires, and gives its position. `waiting` are the modules that need it.
    fn load(&mut self, file: &ModuleFile, effects: &Effects, waiting: &mut Vec<String>) -> Result<usize, Error> {
        if let Some(loaded) = self.modules.iter().position(|module| module.file.is(file)) {
            return Ok(loaded);
        }
        let fields = file.fields()?;
        waiting.push(file.request.clone());
        let mut required = Vec::new();
        for node in fields.list("requires")? {
            let name = file.document.text(node, "a module's name")?;
            let chosen = effects.files.iter().find(|other| other.names_under("name") == [name]).cloned();
            let other = chosen
                .map_or_else(|| ModuleFile::find(name, Path::new(&file.request).parent().unwrap_or(Path::new(""))), Ok);
            let other = other.map_err(|error| file.document.adopt(node, error))?;
            if waiting.contains(&other.request) || waiting.len() > 50 {
                return Err(file.document.error(node, format!("`{name}` requires this module in turn")));
            }
            required.push(self.load(&other, effects, waiting)?);
        }
        waiting.pop();
        let module = Loader::new(self, file, &fields, &required)?.load()?;
        self.modules.push(module);
        Ok(self.modules.len() - 1)
    }

    /// Builds the dispatch on operations, and tells each `E[_]` rule which frames are not its own.
    fn link_rules(&mut self) {
        let Rulebook { rules, dispatch, .. } = &mut self.rulebook;
        dispatch.resize_with(self.arena.constants.heads.len(), Default::default);
        dispatch.iter_mut().for_each(|operation| operation.rules.clear());
        let mut order: Vec<usize> = (0..rules.len()).collect();
        order.sort_by_key(|&index| rules[index].otherwise);
        order.into_iter().for_each(|index| dispatch[rules[index].operation as usize].rules.push(index));
        for (head, operation) in dispatch.iter_mut().enumerate() {
            let own = || operation.rules.iter().map(|&number| &rules[number]);
            // `ret` also has the engine's rules, which are local.
            operation.is_shared = head != RET as usize && own().all(|rule| rule.locality == Locality::Shared);
            operation.is_choice = head != RET as usize && own().filter(|rule| rule.always_applies()).count() > 1;
        }
        for index in 0..rules.len() {
            let siblings = dispatch[rules[index].operation as usize].rules.iter();
            let named: Vec<u32> = siblings
                .filter_map(|&sibling| match &rules[sibling].context {
                    ContextPattern::Top(Pattern::Call(frame, _)) => Some(*frame),
                    _ => None,
                })
                .collect();
            if let ContextPattern::Other(excluded) = &mut rules[index].context {
                *excluded = named;
            }
        }
    }
}
