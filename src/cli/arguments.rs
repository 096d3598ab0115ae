//! The options that several commands share.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::base::{ChosenLimits, Error, Source};
use crate::effect::Effects;
use crate::engine::Variant;
use crate::explore::Bottoms;
use crate::lang::Language;
use crate::lang::ml::Polymorphism;
use crate::lang::scheme::InternalDefinitions;
use crate::program::{Options, StepView, parse_choice, parse_count, parse_seconds};

fn one_of<T: Copy + Send + Sync + 'static>(
    choices: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|&choice| name(choice)))
        .try_map(move |text| parse_choice(&text, choices, name))
}

#[derive(Debug, Default, Args)]
#[command(next_help_heading = "Limits")]
pub(super) struct LimitArguments {
    /// Stop after this many steps in all [default: 1,000,000,000; for a trace, 10,000 shown]
    #[arg(long, value_name = "N", value_parser = parse_count)]
    pub max_steps: Option<u64>,
    /// Stop after storing this many configurations [default: 20,000,000; for a graph, 100,000]
    #[arg(long, value_name = "N", value_parser = parse_count)]
    pub max_states: Option<u64>,
    /// Stop after using about this much memory [default: 1500]
    #[arg(long, value_name = "MB", value_parser = parse_count)]
    pub max_memory: Option<u64>,
    /// Stop after this long [default: 20]
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    pub timeout: Option<Duration>,
}

/// The options of every command that loads programs.
#[derive(Debug, Default, Args)]
pub(super) struct Settings {
    /// The program's language [default: by the file's extension, or else mml]
    #[arg(long, value_parser = one_of(&Language::ALL, Language::name))]
    pub language: Option<Language>,
    /// Effect modules by name or by file, separated by commas, or `none` [default: every shipped module]
    #[arg(long, value_name = "MODULES")]
    pub effects: Vec<String>,
    /// What `Mfix` means: mfix, letrec, lazy, unfold, blocking, or a rule file of your own [default: mfix; letrec for scm and rec; lazy for ml, mix and lb; not used for hs]
    #[arg(long, value_name = "VARIANT")]
    pub recursion: Option<String>,
    /// Which `let`s of an ML program are generalised, and when they are run [default: value-restriction]
    #[arg(long, value_name = "KIND", value_parser = one_of(&Polymorphism::ALL, Polymorphism::name))]
    pub polymorphism: Option<Polymorphism>,
    /// What the definitions in a body of a Scheme program mean [default: letrec*; letrec for #lang r5rs and sicp]
    #[arg(long, value_name = "MEANING", value_parser = one_of(&InternalDefinitions::ALL, InternalDefinitions::name))]
    pub internal_definitions: Option<InternalDefinitions>,
    /// Skip the type checker
    #[arg(long)]
    pub untyped: bool,
    /// Print one JSON document
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub limits: LimitArguments,
}

#[derive(Debug, Args)]
#[group(required = true, multiple = false)]
pub(super) struct Input {
    /// A file, or `-` for standard input
    #[arg(value_name = "PROGRAM")]
    pub file: Option<PathBuf>,
    /// The text of the program
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true)]
    pub text: Option<String>,
}

#[derive(Debug, Args)]
pub(super) struct ProgramArguments {
    #[command(flatten)]
    pub input: Input,
    /// Show the core term that the program elaborates to, and do nothing else
    #[arg(long)]
    pub core: bool,
    #[command(flatten)]
    pub settings: Settings,
}

#[derive(Debug, Default, Args)]
pub(super) struct ViewArgument {
    /// Show the steps of a translated program as events in its source, or as steps of its core term [default: source]
    #[arg(long, value_parser = one_of(&StepView::ALL, StepView::name))]
    pub view: Option<StepView>,
}

#[derive(Debug, Args)]
pub(super) struct SearchArguments {
    /// Whether a law tells err, diverge and trap apart [default: distinct; with --monad, equal]
    #[arg(long, value_parser = one_of(&Bottoms::ALL, Bottoms::name))]
    pub bottoms: Option<Bottoms>,
    /// Seed the search for counterexamples [default: 0]
    #[arg(long, value_name = "N", value_parser = parse_count)]
    pub seed: Option<u64>,
    /// How many tests a law must pass [default: 1,000,000; for an open cell of a table, 20,000 to 250,000]
    #[arg(long, value_name = "N", value_parser = parse_count)]
    pub tests: Option<u64>,
    /// How many threads to search on; the result does not depend on it [default: one for each core]
    #[arg(long, short = 'j', alias = "threads", value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub jobs: Option<u16>,
}

/// The modules named by some uses of `--effects`; `None` if there were none.
pub(super) fn effects(lists: &[String]) -> Result<Option<Effects>, Error> {
    (!lists.is_empty()).then(|| Effects::find(lists.iter().flat_map(|list| list.split(',')), Path::new(""))).transpose()
}

pub(super) fn variant(request: Option<&str>) -> Result<Option<Variant>, Error> {
    request.map(|request| Variant::find(request, Path::new(""))).transpose()
}

impl SearchArguments {
    pub fn apply(&self, options: Options) -> Options {
        // This fails only if the threads have been set up already, and the result does not depend on them.
        let _ = self.jobs.map(|jobs| rayon::ThreadPoolBuilder::new().num_threads(jobs.into()).build_global());
        Options {
            seed: self.seed.unwrap_or(options.seed),
            tests: self.tests,
            bottoms: self.bottoms.unwrap_or_default(),
            ..options
        }
    }
}

impl Input {
    pub fn source(&self) -> Result<Source, Error> {
        match &self.file {
            Some(path) if path == Path::new("-") => Source::read("<stdin>", std::io::stdin().lock()),
            Some(path) => Source::open(path),
            None => Source::read("<argument>", self.text.as_deref().unwrap_or_default().as_bytes()),
        }
    }
}

impl LimitArguments {
    pub fn apply(&self, options: Options) -> Options {
        let LimitArguments { max_steps: steps, max_states: states, max_memory: megabytes, timeout: time } = *self;
        Options { limits: ChosenLimits { steps, states, time, megabytes }, ..options }
    }
}

impl Settings {
    pub fn options(&self) -> Result<Options, Error> {
        let Settings { language, polymorphism, internal_definitions, untyped, .. } = *self;
        Ok(self.limits.apply(Options {
            language,
            recursion: variant(self.recursion.as_deref())?,
            polymorphism,
            internal_definitions,
            untyped,
            effects: effects(&self.effects)?,
            ..Options::default()
        }))
    }
}
