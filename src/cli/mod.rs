//! The command line. Each command's file holds its arguments and runs it.

mod arguments;
mod check;
mod compare;
mod compile;
mod dependencies;
mod effects;
mod export;
mod graph;
mod laws;
mod monad;
mod programs;
mod repl;
mod safety;
mod segments;
mod status;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::base::Error;
use crate::terminal;
use arguments::ProgramArguments;
use status::Status;

const EXAMPLES: &str = "\
Examples:
  mfix prove left-shrinking --effects state,exceptions
  mfix prove left-shrinking --effects continuations
  mfix separate mfix letrec --effects state,continuations
  mfix run -e 'Mfix x. spawn x (ret 1)'
  mfix trace -e 'Mfix x. spawn x (ret 1)' --to err
  mfix compare -e 'Mfix x. do n <- x; ret 1' --max-steps 100000
  mfix graph -e 'Mfix x. spawn x (ret 1)' -o race.svg
  mfix laws --html laws.html
  mfix laws --monad MyState.hs

Exit status: 0 finished, 1 a scenario failed or a law was refuted, 2 bad input, 3 cut short by a limit
or, for `prove`, open.";

/// Explore value recursion: what a recursive definition means when its right-hand side has effects.
#[derive(Debug, Parser)]
#[command(name = "mfix", version, after_help = EXAMPLES, max_term_width = 110)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Step through programs interactively; this is also what `mfix` alone does
    Repl(repl::ReplArguments),
    /// Find every outcome of a program
    Run(programs::RunArguments),
    /// Show one run step by step, with the name of each rule
    Trace(programs::TraceArguments),
    /// Show the inferred type of a program
    Type(ProgramArguments),
    /// Show a program's outcomes under each variant, and where their runs part
    Compare(compare::CompareArguments),
    /// Draw a program's reduction graph
    Graph(graph::GraphArguments),
    /// Print the .lb program that a .mix program compiles to
    Compile(compile::CompileArguments),
    /// Show how GHC cuts each `mdo` of a Haskell file into segments, and what it translates to
    Segments(segments::SegmentsArguments),
    /// Check scenario files, or folders of them
    Check(check::CheckArguments),
    /// Prove a law, or else search for a counterexample
    Prove(laws::ProveArguments),
    /// Search for a counterexample to a law
    Refute(laws::RefuteArguments),
    /// Find a small program on which two meanings of recursion differ, or prove that they agree
    Separate(laws::SeparateArguments),
    /// Show which laws survive which effects
    Laws(laws::LawsArguments),
    /// Show what the static checks say of each `let rec` in an ML program, beside what really happens
    Safety(safety::SafetyArguments),
    /// Print a script that lets a shell complete these commands
    Completions {
        /// The shell that will read the script
        shell: clap_complete::Shell,
    },
    /// List the effect modules, or check one and print its rules
    Effects(effects::EffectsArguments),
}

impl Command {
    /// The program of a command that takes one.
    fn program(&self) -> Option<&ProgramArguments> {
        match self {
            Command::Run(programs::RunArguments { program, .. })
            | Command::Trace(programs::TraceArguments { program, .. })
            | Command::Type(program)
            | Command::Compare(compare::CompareArguments { program, .. })
            | Command::Graph(graph::GraphArguments { program, .. }) => Some(program),
            _ => None,
        }
    }
}

fn completions(shell: clap_complete::Shell) -> Status {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "mfix", &mut script);
    terminal::print(&String::from_utf8_lossy(&script));
    Status::Finished
}

/// Runs the `mfix` command on the arguments of the process.
#[doc(hidden)]
pub fn main() -> ExitCode {
    let Cli { command } = Cli::parse();
    terminal::choose_colours();
    let status = execute(command.unwrap_or_else(|| Command::Repl(repl::ReplArguments::default())));
    ExitCode::from(status.unwrap_or_else(|error| {
        terminal::complain(&error);
        Status::BadInput
    }) as u8)
}

fn execute(command: Command) -> Result<Status, Error> {
    if let Some(program) = command.program().filter(|program| program.core) {
        return programs::show_core(program);
    }
    match command {
        Command::Repl(arguments) => repl::run(&arguments),
        Command::Run(arguments) => programs::run(&arguments),
        Command::Trace(arguments) => programs::trace(&arguments),
        Command::Type(arguments) => programs::show_type(&arguments),
        Command::Compare(arguments) => compare::compare(&arguments),
        Command::Graph(arguments) => graph::graph(&arguments),
        Command::Compile(arguments) => compile::compile(&arguments),
        Command::Segments(arguments) => segments::segments(&arguments),
        Command::Prove(arguments) => laws::prove(&arguments),
        Command::Refute(arguments) => laws::refute(&arguments),
        Command::Separate(arguments) => laws::separate(&arguments),
        Command::Laws(arguments) => laws::table(&arguments),
        Command::Safety(arguments) => safety::run(&arguments),
        Command::Effects(arguments) => effects::run(&arguments),
        Command::Check(arguments) => check::check(&arguments),
        Command::Completions { shell } => Ok(completions(shell)),
    }
}
