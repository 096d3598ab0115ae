//! The metalanguage extended with a choice of effect modules.

use super::{ModuleFile, Rulebook};
use crate::base::{Diagnostic, Error, Parse, Source};
use crate::syntax::{Parser, Program, Scope};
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
    pub(super) effect_count: usize,
    /// The names that every rule may use.
    pub(super) prelude: Scope,
    pub warnings: Vec<Error>,
}

impl Calculus {
    /// The modules that programs may use. The others are there only for a recursion variant.
    pub fn effects(&self) -> &[Module] {
        &self.modules[..self.effect_count]
    }

    /// The metalanguage with no module.
    pub(super) fn pure() -> Result<Calculus, Error> {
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

    /// The kinds of outcome that the modules add.
    pub fn answers(&self) -> impl Iterator<Item = &str> {
        self.modules.iter().flat_map(|module| &module.answers).map(String::as_str)
    }
}
