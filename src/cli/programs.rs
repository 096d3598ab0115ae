//! The commands that take one program.

use std::path::PathBuf;

use clap::Args;

use super::arguments::ProgramArguments;
use super::export;
use super::status::Status;
use crate::base::{Error, Fault};
use crate::explore::{Goal, Outcome, Trace, TraceOptions, ViewOptions, Witness};
use crate::lang::{Checking, Language};
use crate::program::Program;
use crate::report::{self, json};
use crate::terminal;

#[derive(Debug, Args)]
pub(super) struct RunArguments {
    /// Visit every interleaving and merge no states; this is slower, and finds fewer loops
    #[arg(long)]
    no_reductions: bool,
    #[command(flatten)]
    pub program: ProgramArguments,
}

#[derive(Debug, Args)]
pub(super) struct TraceArguments {
    /// Show a shortest run to this outcome, such as `err` or `done 3`
    #[arg(long, value_name = "OUTCOME")]
    to: Option<String>,
    /// Show the simplification steps too
    #[arg(long, short = 's', alias = "simplifications")]
    simplify: bool,
    /// Show large terms and tables whole
    #[arg(long)]
    full: bool,
    /// Print the run as a LaTeX document
    #[arg(long, conflicts_with = "json")]
    latex: bool,
    /// Also write a web page on which the run can be stepped
    #[arg(long, value_name = "FILE", conflicts_with = "core")]
    html: Option<PathBuf>,
    #[command(flatten)]
    pub program: ProgramArguments,
}

pub(super) fn load(arguments: &ProgramArguments, checking: Checking) -> Result<Program, Error> {
    let mut program = Program::load(arguments.input.source()?, &arguments.settings.options()?, checking)?;
    program.options.monitor = Some(terminal::monitor());
    warn(&program);
    Ok(program)
}

pub(super) fn warn(program: &Program) {
    program.warnings.iter().for_each(terminal::complain);
    if program.language == Language::Haskell && (program.options.untyped || program.options.recursion.is_some()) {
        terminal::note("note: --recursion and --untyped are not used, since in Haskell the types choose each `mfix`");
    }
    if program.options.effects.is_some() && program.language != Language::Mml {
        terminal::note(&format!(
            "note: --effects is not used, since the effects of {} are fixed",
            program.language.name()
        ));
    }
}

pub(super) fn show_core(arguments: &ProgramArguments) -> Result<Status, Error> {
    let text = load(arguments, Checking::AnyType)?.elaborated.core.text(terminal::width());
    match arguments.settings.json {
        true => terminal::print_json(&serde_json::json!({"core": text})),
        false => terminal::print(&format!("{text}\n")),
    }
    Ok(Status::Finished)
}

pub(super) fn run(arguments: &RunArguments) -> Result<Status, Error> {
    let mut program = load(&arguments.program, Checking::Runnable)?;
    program.options.reductions = !arguments.no_reductions;
    let found = terminal::watched(|| program.run());
    if arguments.program.settings.json {
        terminal::print_json(&json::exploration(&found));
        found.limit.inspect(|limit| terminal::note(&format!("incomplete: {}", limit.describe())));
    } else {
        terminal::print(&report::outcomes::list(&found));
        terminal::aside(&report::outcomes::summary(&found));
    }
    Ok(Status::of_search(found.is_complete()))
}

pub(super) fn show_type(arguments: &ProgramArguments) -> Result<Status, Error> {
    let program = load(arguments, Checking::AnyType)?;
    let ty = program
        .inferred_type()
        .ok_or_else(|| Fault::Usage.error("this program is not type checked, so it has no type to show"))?;
    match arguments.settings.json {
        true => terminal::print_json(&json::types(&program)),
        false => terminal::print(&format!("{ty}\n")),
    }
    Ok(Status::Finished)
}

pub(super) fn trace(arguments: &TraceArguments) -> Result<Status, Error> {
    let program = load(&arguments.program, Checking::Runnable)?;
    export::check(arguments.html.as_deref(), arguments.program.input.file.as_slice())?;
    let mut options =
        TraceOptions { simplifications: arguments.simplify, eager: !arguments.simplify, ..TraceOptions::default() };
    options.marks = arguments.html.is_some();
    options.view = if arguments.full { ViewOptions::WHOLE } else { options.view };
    options.length = arguments
        .program
        .settings
        .limits
        .max_steps
        .map_or(options.length, |steps| usize::try_from(steps).unwrap_or(usize::MAX));
    let Some(outcome) = &arguments.to else {
        return show_trace(arguments, &program, &terminal::watched(|| program.trace_with(options)));
    };
    let goal = Goal::like(Outcome::parse(outcome, &program.answers()).map_err(|message| Fault::Usage.error(message))?);
    options.eager |= goal.is_divergence();
    // The coarse search is much the faster at showing that there is no such run.
    let mut hasty = program.clone();
    hasty.options.limits.steps = Some(hasty.options.limits.for_run().steps.min(5_000_000));
    let found = terminal::watched(|| hasty.run());
    let is_impossible = found.is_complete() && !found.outcomes.iter().any(|outcome| goal.admits(outcome));
    let stopped = match if is_impossible {
        Err(Witness::Impossible)
    } else {
        terminal::watched(|| program.trace_to(&goal, options))
    } {
        Ok(trace) => return show_trace(arguments, &program, &trace),
        Err(Witness::CutShort(limit)) => Some(limit),
        Err(_) => None,
    };
    if arguments.program.settings.json {
        terminal::print_json(&json::no_trace(stopped));
    }
    let Some(limit) = stopped else {
        let outcomes = found
            .outcomes
            .iter()
            .take(20)
            .map(|outcome| format!("`{}`", crate::base::clipped(&outcome.headline(), 80)));
        let help = format!("its outcomes include {}", outcomes.collect::<Vec<String>>().join(", "));
        return Err(Fault::Usage.error(format!("no run of this program ends in `{goal}`")).help(help));
    };
    terminal::note(&format!("incomplete: no run to `{goal}` was found so far ({})", limit.describe()));
    Ok(Status::CutShort)
}

fn show_trace(arguments: &TraceArguments, program: &Program, trace: &Trace) -> Result<Status, Error> {
    if arguments.program.settings.json {
        terminal::print_json(&json::trace(trace));
    } else if arguments.latex {
        terminal::print(&report::latex::trace(trace));
        trace.ending.as_ref().err().inspect(|limit| terminal::note(&format!("incomplete: {}", limit.describe())));
    } else {
        terminal::print(&report::trace::text(trace, terminal::width(), usize::MAX));
        if arguments.to.is_none() && trace.steps.iter().any(|step| step.alternatives > 1) {
            terminal::aside(
                "this is one run of several: `run` lists every outcome, and `--to OUTCOME` shows a run to one",
            );
        }
    }
    export::write(arguments.html.as_deref(), || report::html::trace(program, trace))?;
    Ok(Status::of_search(trace.ending.is_ok()))
}
