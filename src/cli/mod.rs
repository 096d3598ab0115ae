//! The command line.

mod arguments;
mod check;
mod compare;
mod compile;
mod dependencies;
mod effects;
mod export;
mod graph;
mod laws;
mod programs;
mod repl;
mod safety;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::base::Error;
use crate::terminal;
use arguments::{Cli, Command};

/// The exit status of a command that was given good input. Bad input is 2.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    Finished = 0,
    /// A scenario failed, or a counterexample was found.
    Failed = 1,
    BadInput = 2,
    CutShort = 3,
}

impl Status {
    fn of_search(is_complete: bool) -> Status {
        if is_complete { Status::Finished } else { Status::CutShort }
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
        Command::Refute(arguments) => laws::refute(&arguments),
        Command::Laws(arguments) => laws::table(&arguments),
        Command::Safety(arguments) => safety::run(&arguments),
        Command::Effects(arguments) => effects::run(&arguments),
        Command::Check(arguments) => check::check(&arguments),
        Command::Completions { shell } => Ok(completions(shell)),
    }
}
