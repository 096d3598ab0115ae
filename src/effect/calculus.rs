//! The metalanguage extended with a choice of effect modules.

use std::path::Path;

use itertools::Itertools;

use super::module::{Loader, field_names};
use super::{ContextPattern, Effects, ModuleFile, Pattern, Rulebook, coverage};
use crate::base::{Diagnostic, Error, Parse, Source};
use crate::syntax::{Hint, Parser, Program, Scope};
use crate::term::{Arena, Term};
use crate::types::{Inference, Signature, Ty};

const PRELUDE: &str = "def fst (a, _) = a  def snd (_, b) = b  def not b = if b then false else true";

#[derive(Clone, Debug)]
pub(crate) struct Operation {
    pub name: String,
    pub term: Term,
    pub scheme: Ty,
    /// Its type as its author wrote it.
    pub written: String,
    /// Only rules may use it.
    pub is_internal: bool,
    /// How often the law search should try it, if the module says.
    pub weight: Option<u32>,
}

#[derive(Clone, Debug)]
pub(crate) struct Module {
    pub name: String,
    pub summary: String,
    pub file: ModuleFile,
    pub operations: Vec<Operation>,
    pub answers: Vec<String>,
    /// Each table and register, with its type as its author wrote it.
    pub written_tables: Vec<(String, String)>,
    pub rules: std::ops::Range<usize>,
    /// The operation that `Mfix` means when this module is the recursion variant.
    pub recursion: Option<Term>,
    /// What a module that requires this one may use.
    pub(super) constants: Vec<(String, Term)>,
    /// Each table with its type: a function from its key, or for a register the type of its value.
    pub tables: Vec<(u32, Ty)>,
}

#[derive(Clone, Debug)]
pub(crate) struct Calculus {
    pub arena: Arena,
    pub scope: Scope,
    pub signature: Signature,
    pub rulebook: Rulebook,
    pub modules: Vec<Module>,
    effect_count: usize,
    /// The names that every rule may use.
    pub(super) prelude: Scope,
    pub warnings: Vec<Error>,
}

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

    /// The modules that programs may use. The others are there only for a recursion variant.
    pub fn effects(&self) -> &[Module] {
        &self.modules[..self.effect_count]
    }

    fn pure() -> Result<Calculus, Error> {
        let (scope, prelude, rulebook, modules, effect_count, warnings) = Default::default();
        let mut calculus = Calculus {
            arena: Arena::new(),
            scope,
            signature: Signature::new(),
            rulebook,
            modules,
            effect_count,
            prelude,
            warnings,
        };
        let types = &mut calculus.signature.types;
        let value = types.generic();
        let computation = types.computation(value);
        let scheme = types.function(value, computation);
        for name in ["ret", "return", "pure"] {
            calculus.scope.constants.insert(name.to_owned(), Term::RET);
            calculus.signature.values.insert(name.to_owned(), scheme);
        }
        let prelude = Parser::new(PRELUDE, &[]).and_then(|parser| parser.whole(Parser::program));
        let declared = prelude.and_then(|prelude| calculus.declare(&prelude, true));
        declared.map_err(|diagnostic| Source::new("<prelude>", PRELUDE).locate(diagnostic))?;
        calculus.prelude = calculus.scope.clone();
        Ok(calculus)
    }

    /// Adds the declarations of a program.
    pub fn declare(&mut self, program: &Program, typed: bool) -> Result<(), Diagnostic> {
        self.scope.declare_data(&mut self.arena, &program.data)?;
        self.scope.define(&mut self.arena, &program.definitions)?;
        if typed {
            self.signature.declare_data(&program.data)?;
            Inference::new(&mut self.signature).define(&program.definitions)?;
        }
        Ok(())
    }

    /// Lets an error about an operation of a shipped module that is not loaded say so.
    pub fn hint_at_missing_modules(&mut self) -> Result<(), Error> {
        let missing = Effects::shipped_names().filter(|&name| self.modules.iter().all(|module| module.name != name));
        for file in missing.filter_map(ModuleFile::shipped).collect::<Result<Vec<_>, _>>()? {
            for name in field_names(&file, "operations") {
                let text =
                    format!("`{name}` is an operation of `{}`, which is not among the effects in use", file.request);
                self.scope.hints.insert(name, Hint { text, is_reserved: Effects::is_reserved(&file.request) });
            }
            self.scope.infix.extend(field_names(&file, "infix"));
        }
        Ok(())
    }

    /// Loads a module after those that it requires, and gives its position. `waiting` are the modules that need it.
    fn load(&mut self, file: &ModuleFile, effects: &Effects, waiting: &mut Vec<String>) -> Result<usize, Error> {
        if let Some(loaded) = self.modules.iter().position(|module| module.file.is(file)) {
            return Ok(loaded);
        }
        let fields = Loader::fields(file)?;
        waiting.push(file.request.clone());
        let mut required = Vec::new();
        for node in fields.list("requires")? {
            let name = file.document.text(node, "a module's name")?;
            let chosen = effects.files.iter().find(|other| field_names(other, "name") == [name]).cloned();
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

    /// The kinds of outcome that the modules add.
    pub fn answers(&self) -> impl Iterator<Item = &str> {
        self.modules.iter().flat_map(|module| &module.answers).map(String::as_str)
    }
}
