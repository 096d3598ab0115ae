//! The source languages. Each elaborates to a core term with the rules that it runs under, but for `nubox`, which
//! has rules of its own.

mod by_value;
mod group;
pub(crate) mod haskell;
pub(crate) mod lb;
pub(crate) mod mix;
pub(crate) mod ml;
pub(crate) mod mml;
mod notation;
mod notes;
pub(crate) mod nubox;
mod operators;
pub(crate) mod rec;
mod runtime;
pub(crate) mod scheme;
mod scope;
mod support;
#[cfg(test)]
mod testing;
mod typing;
mod weakening;

use std::path::Path;
use std::sync::Arc;

use self::typing::{Definitions, Typing};
use crate::base::{Diagnostic, Meter, Span};
use crate::effect::Calculus;
use crate::engine::{Machine, Recursion, RuntimeRules, Script, Variant};
use crate::explore::{Exploration, Explorer, Incident, Kind, Premature, Stepper};
use crate::syntax::{Readback, print};
use crate::term::{Node, Term};

/// A source language.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    /// The monadic metalanguage.
    #[default]
    Mml,
    /// Scheme, and the part of Racket that it shares.
    Scheme,
    /// OCaml without objects, with Leroy's polymorphism by name.
    Ml,
    /// Dreyer, Harper and Crary's calculus of well-founded recursion.
    Rec,
    /// Hirschowitz and Leroy's mixin modules.
    Mix,
    /// The calculus that their mixins compile to.
    Lb,
    /// Nanevski's staged calculus of names and necessity.
    Nubox,
    /// Haskell, with `mdo` and `rec`.
    Haskell,
}

impl Language {
    pub(crate) const ALL: [Language; 8] = [
        Language::Mml,
        Language::Scheme,
        Language::Ml,
        Language::Rec,
        Language::Mix,
        Language::Lb,
        Language::Nubox,
        Language::Haskell,
    ];

    /// The extension of its files, which is also its name on the command line.
    pub fn name(self) -> &'static str {
        ["mml", "scm", "ml", "rec", "mix", "lb", "nubox", "hs"][self as usize]
    }

    pub(crate) fn of_file(name: &str) -> Language {
        Language::by_extension(Path::new(name)).unwrap_or_default()
    }

    pub(crate) fn by_extension(file: &Path) -> Option<Language> {
        let is = |name: &str| file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(name));
        let is_scheme = ["ss", "sls", "sld", "rkt"].into_iter().any(is);
        Language::ALL.into_iter().find(|language| is(language.name())).or(is_scheme.then_some(Language::Scheme))
    }

    /// Whether its programs become core terms that their author would not recognise.
    pub(crate) fn is_translated(self) -> bool {
        !matches!(self, Language::Mml | Language::Nubox)
    }

    /// Whether `--recursion` can give its recursion another meaning.
    pub(crate) fn has_variants(self) -> bool {
        !matches!(self, Language::Nubox | Language::Haskell)
    }

    pub(crate) fn default_recursion(self) -> Variant {
        Variant::BuiltIn(match self {
            Language::Mml | Language::Nubox => Recursion::Mfix,
            Language::Scheme | Language::Rec => Recursion::Letrec,
            Language::Ml | Language::Mix | Language::Lb | Language::Haskell => Recursion::Lazy,
        })
    }
}

/// A program in the core language.
#[derive(Clone, Debug)]
pub(crate) struct Core {
    pub calculus: Calculus,
    pub main: Term,
    /// The places in the source where an `Mfix` stands for a `delay`, rather than for a recursive definition.
    pub delays: Vec<Span>,
    pub runtime_rules: Option<RuntimeRules>,
    /// The places that its incidents speak of.
    pub marks: haskell::Marks,
    /// The definitions that stand for the user's own, if `main` is little without them.
    pub definitions: Vec<Term>,
    /// Why each use of the operator `Refuse` is there, by its operand.
    pub refusals: Vec<Diagnostic>,
    /// If it was made for the source view.
    pub script: Option<Arc<Script>>,
}

impl Core {
    pub fn new(calculus: Calculus, main: Term) -> Core {
        Core {
            calculus,
            main,
            delays: Vec::new(),
            runtime_rules: None,
            marks: Default::default(),
            definitions: Vec::new(),
            refusals: Vec::new(),
            script: None,
        }
    }

    /// The `definitions` and the main term, as the metalanguage writes them.
    pub fn text(&self, width: usize) -> String {
        let (arena, text) =
            (&self.calculus.arena, |term: Term| print(&Readback::program(&self.calculus.arena, term), width));
        let definition = |&global: &Term| {
            let Node::Global(number) = arena.node(global) else { return None };
            Some(format!("def {} = {}\n", text(global), text(arena.constants.definitions[number as usize].body)))
        };
        self.definitions.iter().filter_map(definition).chain([text(self.main)]).collect()
    }

    pub fn machine(&self, variant: &Variant) -> Machine {
        let Calculus { arena, rulebook, .. } = &self.calculus;
        let mut machine =
            Machine::new(arena.clone(), rulebook.clone().into(), variant.meaning(&self.calculus), self.main);
        self.runtime_rules.into_iter().for_each(|rules| machine.use_runtime_rules(rules));
        machine.script = self.script.clone();
        machine
    }
}

/// What the explorer is given to run.
#[derive(Clone, Debug)]
pub(crate) enum Executable {
    Core(Box<Core>),
    /// It has no value recursion, so the variants are all the same to it.
    Staged(nubox::Staged),
}

impl From<Core> for Executable {
    fn from(core: Core) -> Executable {
        Executable::Core(core.into())
    }
}

impl Executable {
    /// Every outcome, the reads that came too soon, and the other ways in which runs have failed.
    pub fn explore(
        &self,
        variant: &Variant,
        reductions: bool,
        meter: &mut Meter,
    ) -> (Exploration, Vec<Premature>, Vec<Incident>) {
        match self {
            Executable::Core(core) => {
                let mut machine = core.machine(variant);
                if !reductions {
                    machine.turn_reductions_off();
                }
                (Explorer::default().explore(&mut machine, meter), machine.premature, machine.incidents)
            }
            Executable::Staged(staged) => {
                (Explorer::default().explore(&mut staged.machine(), meter), Vec::new(), Vec::new())
            }
        }
    }

    pub fn stepper(&self, variant: &Variant) -> Box<dyn Stepper> {
        match self {
            Executable::Core(core) => Box::new(core.machine(variant)),
            Executable::Staged(staged) => Box::new(staged.machine()),
        }
    }

    pub fn is_delay(&self, definition: Span) -> bool {
        matches!(self, Executable::Core(core) if core.delays.contains(&definition))
    }

    pub fn refusals(&self) -> &[Diagnostic] {
        if let Executable::Core(core) = self { &core.refusals } else { &[] }
    }

    /// The kinds of outcome that its modules and its refusals add.
    pub fn answers(&self) -> Vec<String> {
        match self {
            Executable::Core(core) => {
                let refused = (!core.refusals.is_empty()).then(|| Kind::refused().name().to_owned());
                core.calculus.answers().map(str::to_owned).chain(refused).collect()
            }
            Executable::Staged(_) => Vec::new(),
        }
    }

    pub fn text(&self, width: usize) -> String {
        match self {
            Executable::Core(core) => core.text(width),
            Executable::Staged(staged) => staged.text(width),
        }
    }
}

/// What a front end makes of a text.
#[derive(Clone, Debug)]
pub(crate) struct Elaborated {
    pub core: Executable,
    /// The type of the program, unless it was not checked.
    pub ty: Option<String>,
    /// The type of each top-level definition.
    pub definitions: Vec<(String, String)>,
}

/// How much a front end is to check.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Checking {
    Untyped,
    /// The text may be any well-typed term; it will not be run.
    AnyType,
    Runnable,
}

/// What a translation is for. Marks and notes cost steps, so a program gets them only when they are wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    Run,
    /// To find where and why the run fails.
    Diagnose,
    /// To tell its steps in the terms of the source.
    Narrate,
}

impl Checking {
    /// Runs the checker of a language in which every well-typed term can be run, unless types are skipped.
    fn types<E>(self, check: impl FnOnce() -> Result<Typing, E>) -> Result<(Option<String>, Definitions), E> {
        match self {
            Checking::Untyped => Ok((None, Vec::new())),
            Checking::AnyType | Checking::Runnable => check().map(|typing| (Some(typing.ty), typing.definitions)),
        }
    }
}
