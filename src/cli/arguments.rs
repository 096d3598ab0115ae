//! The commands and their options.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};

use crate::base::{Error, Source};
use crate::effect::Effects;
use crate::engine::Recursion;
use crate::lang::Language;
use crate::program::{Options, parse_choice, parse_count, parse_seconds};

const EXAMPLES: &str = "\
Examples:
  mfix run -e 'Mfix x. spawn x (ret 1)'
  mfix trace -e 'Mfix x. spawn x (ret 1)' --to err
  mfix compare -e 'Mfix x. do x; ret 1'

Exit status: 0 finished, 1 a scenario failed or a law was refuted, 2 bad input, 3 cut short by a limit.";

/// Explore value recursion: what a recursive definition means when its right-hand side has effects.
#[derive(Debug, Parser)]
#[command(name = "mfix", version, after_help = EXAMPLES, max_term_width = 110)]
pub(super) struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Debug, Subcommand)]
pub(super) enum Command {
    /// Find every outcome of a program
    Run(RunArguments),
    /// Show one run step by step, with the name of each rule
    Trace(TraceArguments),
    /// Show the inferred type of a program
    Type(ProgramArguments),
    /// Show a program's outcomes under each recursion variant
    Compare(ProgramArguments),
    /// Check scenario files, or folders of them
    Check(CheckArguments),
}

fn one_of<T: Copy + Send + Sync + 'static>(
    choices: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|&choice| name(choice)))
        .try_map(move |text| parse_choice(&text, choices, name))
}

#[derive(Debug, Args)]
pub(super) struct Semantics {
    /// Effect modules by name or by file, separated by commas, or `none` [default: every shipped module]
    #[arg(long, value_name = "MODULES")]
    pub effects: Vec<String>,
    /// What `Mfix` means [default: mfix]
    #[arg(long, value_name = "VARIANT", value_parser = one_of(&Recursion::ALL, Recursion::name))]
    pub recursion: Option<Recursion>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Limits")]
pub(super) struct LimitArguments {
    /// Stop after this many steps in all [default: 1,000,000,000; for a trace, 10,000 shown]
    #[arg(long, value_name = "N", value_parser = parse_count)]
    pub max_steps: Option<u64>,
    /// Stop after storing this many configurations [default: 20,000,000]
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
#[derive(Debug, Args)]
pub(super) struct Settings {
    /// The program's language [default: by the file's extension, or else mml]
    #[arg(long, value_parser = one_of(&Language::ALL, Language::name))]
    pub language: Option<Language>,
    #[command(flatten)]
    pub semantics: Semantics,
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
    #[command(flatten)]
    pub settings: Settings,
}

#[derive(Debug, Args)]
pub(super) struct RunArguments {
    /// Visit every interleaving and merge no states; the outcomes are the same, only slower to find
    #[arg(long)]
    pub no_reductions: bool,
    #[command(flatten)]
    pub program: ProgramArguments,
}

#[derive(Debug, Args)]
pub(super) struct TraceArguments {
    /// Show a shortest run to this outcome, such as `err` or `done 3`
    #[arg(long, value_name = "OUTCOME")]
    pub to: Option<String>,
    /// Show the simplification steps too
    #[arg(long, short = 's', alias = "simplifications")]
    pub simplify: bool,
    /// Show large terms and tables whole
    #[arg(long)]
    pub full: bool,
    #[command(flatten)]
    pub program: ProgramArguments,
}

#[derive(Debug, Args)]
pub(super) struct CheckArguments {
    /// Scenario files, or folders of them
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// Check only the scenarios whose names contain this text
    #[arg(long, value_name = "TEXT")]
    pub filter: Option<String>,
    #[command(flatten)]
    pub settings: Settings,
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

impl Semantics {
    pub fn options(&self, limits: &LimitArguments) -> Result<Options, Error> {
        let mut options = Options { recursion: self.recursion, ..Options::default() };
        if !self.effects.is_empty() {
            options.effects = Some(Effects::find(self.effects.iter().flat_map(|list| list.split(',')), Path::new(""))?);
        }
        let chosen = &mut options.limits;
        chosen.steps = limits.max_steps.unwrap_or(chosen.steps);
        chosen.states = limits.max_states.unwrap_or(chosen.states);
        chosen.megabytes = limits.max_memory.unwrap_or(chosen.megabytes);
        chosen.time = limits.timeout.or(chosen.time);
        Ok(options)
    }
}

impl Settings {
    pub fn options(&self) -> Result<Options, Error> {
        Ok(Options { language: self.language, untyped: self.untyped, ..self.semantics.options(&self.limits)? })
    }
}
