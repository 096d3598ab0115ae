//! The commands and their options.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};

use crate::base::{ChosenLimits, Error, Source};
use crate::effect::Effects;
use crate::engine::Recursion;
use crate::lang::Language;
use crate::lang::ml::Polymorphism;
use crate::program::{Options, parse_choice, parse_count, parse_seconds};

const EXAMPLES: &str = "\
Examples:
  mfix refute left-shrinking --effects continuations
  mfix run -e 'Mfix x. spawn x (ret 1)'
  mfix trace -e 'Mfix x. spawn x (ret 1)' --to err
  mfix compare -e 'Mfix x. do n <- x; ret 1' --max-steps 100000
  mfix graph -e 'Mfix x. spawn x (ret 1)' -o race.svg
  mfix laws --html laws.html

Exit status: 0 finished, 1 a scenario failed or a law was refuted, 2 bad input, 3 cut short by a limit.";

/// Explore value recursion: what a recursive definition means when its right-hand side has effects.
#[derive(Debug, Parser)]
#[command(name = "mfix", version, after_help = EXAMPLES, max_term_width = 110)]
pub(super) struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
}

#[derive(Debug, Subcommand)]
pub(super) enum Command {
    /// Step through programs interactively; this is also what `mfix` alone does
    Repl(super::repl::ReplArguments),
    /// Find every outcome of a program
    Run(RunArguments),
    /// Show one run step by step, with the name of each rule
    Trace(TraceArguments),
    /// Show the inferred type of a program
    Type(ProgramArguments),
    /// Show a program's outcomes under each variant, and where their runs part
    Compare(CompareArguments),
    /// Draw a program's reduction graph
    Graph(super::graph::GraphArguments),
    /// Print the .lb program that a .mix program compiles to
    Compile(super::compile::CompileArguments),
    /// Check scenario files, or folders of them
    Check(CheckArguments),
    /// Search for a counterexample to a law
    Refute(RefuteArguments),
    /// Show which laws survive which effects
    Laws(LawsArguments),
    /// Show what the static checks say of each `let rec` in an ML program, beside what really happens
    Safety(super::safety::SafetyArguments),
    /// Print a script that lets a shell complete these commands
    Completions {
        /// The shell that will read the script
        shell: clap_complete::Shell,
    },
    /// List the effect modules, or check one and print its rules
    Effects(super::effects::EffectsArguments),
}

impl Command {
    /// The program of a command that takes one.
    pub fn program(&self) -> Option<&ProgramArguments> {
        match self {
            Command::Run(RunArguments { program, .. })
            | Command::Trace(TraceArguments { program, .. })
            | Command::Type(program)
            | Command::Compare(CompareArguments { program, .. })
            | Command::Graph(super::graph::GraphArguments { program, .. }) => Some(program),
            _ => None,
        }
    }
}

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
    /// What `Mfix` means [default: mfix; letrec for scm and rec; lazy for ml, mix and lb]
    #[arg(long, value_name = "VARIANT", value_parser = one_of(&Recursion::ALL, Recursion::name))]
    pub recursion: Option<Recursion>,
    /// Which `let`s of an ML program are generalised, and when they are run [default: value-restriction]
    #[arg(long, value_name = "KIND", value_parser = one_of(&Polymorphism::ALL, Polymorphism::name))]
    pub polymorphism: Option<Polymorphism>,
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

#[derive(Debug, Args)]
pub(super) struct RunArguments {
    /// Visit every interleaving and merge no states; this is slower, and finds fewer loops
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
    /// Print the run as a LaTeX document
    #[arg(long, conflicts_with = "json")]
    pub latex: bool,
    /// Also write a web page on which the run can be stepped
    #[arg(long, value_name = "FILE", conflicts_with = "core")]
    pub html: Option<PathBuf>,
    #[command(flatten)]
    pub program: ProgramArguments,
}

#[derive(Debug, Args)]
pub(super) struct CompareArguments {
    /// Also write a web page with a run under each variant, side by side
    #[arg(long, value_name = "FILE", conflicts_with = "core")]
    pub html: Option<PathBuf>,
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
    /// Also write the results as JUnit XML
    #[arg(long, value_name = "FILE")]
    pub junit: Option<PathBuf>,
    #[command(flatten)]
    pub search: SearchArguments,
    #[command(flatten)]
    pub settings: Settings,
}

#[derive(Debug, Args)]
pub(super) struct SearchArguments {
    /// Seed the search for counterexamples [default: 0]
    #[arg(long, value_name = "N", value_parser = parse_count)]
    pub seed: Option<u64>,
    /// How many tests a law must pass [default: 1,000,000; for each cell of a table, 40,000 or 250,000]
    #[arg(long, value_name = "N", value_parser = parse_count)]
    pub tests: Option<u64>,
    /// How many threads to search on; the result does not depend on it [default: one for each core]
    #[arg(long, short = 'j', alias = "threads", value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub jobs: Option<u16>,
}

/// The options of the commands that search for counterexamples.
#[derive(Debug, Args)]
pub(super) struct LawSettings {
    /// What `Mfix` means [default: mfix]
    #[arg(long, value_name = "VARIANT", value_parser = one_of(&Recursion::ALL, Recursion::name))]
    pub recursion: Option<Recursion>,
    #[command(flatten)]
    pub search: SearchArguments,
    /// Stop each search after this long, whatever its number of tests
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    pub timeout: Option<Duration>,
    /// The steps that one side of one test may take [default: 400]
    #[arg(long, value_name = "N", value_parser = parse_count)]
    pub max_steps: Option<u64>,
    /// The configurations that one side of one test may store [default: 80]
    #[arg(long, value_name = "N", value_parser = parse_count)]
    pub max_states: Option<u64>,
    /// Write the counterexamples as a scenario file
    #[arg(long, value_name = "FILE")]
    pub save: Option<PathBuf>,
    /// Let --save replace a file that exists
    #[arg(long, requires = "save")]
    pub force: bool,
    /// Also write a web page on which the counterexamples can be stepped
    #[arg(long, value_name = "FILE")]
    pub html: Option<PathBuf>,
    /// Print one JSON document
    #[arg(long)]
    pub json: bool,
}

#[derive(Debug, Args)]
pub(super) struct RefuteArguments {
    /// An equation `term = term`, or one of the names that `mfix laws --list` shows
    pub law: String,
    /// Effect modules by name or by file, separated by commas, or `none` [default: the five of Moggi and Sabry,
    /// and any that the law mentions]
    #[arg(long, value_name = "MODULES")]
    pub effects: Vec<String>,
    #[command(flatten)]
    pub settings: LawSettings,
}

#[derive(Debug, Args)]
pub(super) struct LawsArguments {
    /// The rows: names or equations [default: every named law]
    #[arg(value_name = "LAW")]
    pub laws: Vec<String>,
    /// One column: modules separated by commas, or `none`. Repeat it for more columns [default: no effect, each
    /// shipped module, and four pairs]
    #[arg(long, value_name = "MODULES")]
    pub effects: Vec<String>,
    /// Print the table as Markdown
    #[arg(long, conflicts_with = "json")]
    pub markdown: bool,
    /// Only list the named laws and their equations
    #[arg(long, conflicts_with_all = ["html", "laws", "save", "markdown", "effects"])]
    pub list: bool,
    #[command(flatten)]
    pub settings: LawSettings,
}

/// The modules named by some uses of `--effects`; `None` if there were none.
pub(super) fn effects(lists: &[String]) -> Result<Option<Effects>, Error> {
    (!lists.is_empty()).then(|| Effects::find(lists.iter().flat_map(|list| list.split(',')), Path::new(""))).transpose()
}

impl SearchArguments {
    pub fn apply(&self, options: Options) -> Options {
        // This fails only if the threads have been set up already, and the result does not depend on them.
        let _ = self.jobs.map(|jobs| rayon::ThreadPoolBuilder::new().num_threads(jobs.into()).build_global());
        Options { seed: self.seed.unwrap_or(options.seed), tests: self.tests, ..options }
    }
}

impl LawSettings {
    pub fn options(&self) -> Options {
        let limits = LimitArguments {
            max_steps: self.max_steps,
            max_states: self.max_states,
            max_memory: None,
            timeout: self.timeout,
        };
        self.search.apply(limits.apply(Options { recursion: self.recursion, ..Options::default() }))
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
    fn apply(&self, options: Options) -> Options {
        let LimitArguments { max_steps: steps, max_states: states, max_memory: megabytes, timeout: time } = *self;
        Options { limits: ChosenLimits { steps, states, time, megabytes }, ..options }
    }
}

impl Settings {
    pub fn options(&self) -> Result<Options, Error> {
        let Settings { language, recursion, polymorphism, untyped, .. } = *self;
        Ok(self.limits.apply(Options {
            language,
            recursion,
            polymorphism,
            untyped,
            effects: effects(&self.effects)?,
            ..Options::default()
        }))
    }
}
