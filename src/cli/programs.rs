//! The commands that take one program.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use clap::Args;

use super::arguments::{ProgramArguments, ViewArgument};
use super::export;
use super::status::Status;
use crate::base::{Error, Fault, Source};
use crate::explore::{Goal, Kind, Outcome, Trace, TraceOptions, ViewOptions, Witness};
use crate::lang::{Checking, Language, scheme};
use crate::program::{Options, Program, StepView};
use crate::report::{self, json, trace};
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
    view: ViewArgument,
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
    let mut found = terminal::watched(|| program.run());
    // Standard input may never end, so it is read only once a run is known to need it.
    let is_free = arguments.program.input.file.as_deref() != Some(Path::new("-")) && !std::io::stdin().is_terminal();
    if is_free && found.refusal.as_ref().is_some_and(|error| error.message().contains(scheme::CONSOLE_INPUT)) {
        let input = Some(Source::read("<stdin>", std::io::stdin().lock())?.text).filter(|text| !text.is_empty());
        program = Program::load(program.source, &Options { input, ..program.options }, Checking::Runnable)?;
        found = terminal::watched(|| program.run());
    }
    if arguments.program.settings.json {
        terminal::print_json(&json::exploration(&found));
        found.limit.inspect(|limit| terminal::note(&format!("incomplete: {}", limit.describe())));
    } else {
        // The error says it better.
        found.remarks.retain(|_| found.refusal.is_none());
        terminal::print(&report::outcomes::list(&found));
        terminal::aside(&report::outcomes::summary(&found));
    }
    let status = Status::of_search(found.is_complete());
    found.refusal.map_or(Ok(status), Err)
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

fn length(arguments: &TraceArguments) -> usize {
    let chosen = arguments.program.settings.limits.max_steps;
    chosen.map_or(TraceOptions::default().length, |steps| usize::try_from(steps).unwrap_or(usize::MAX))
}

pub(super) fn trace(arguments: &TraceArguments) -> Result<Status, Error> {
    // These options are about core terms.
    let needs_core = arguments.simplify || arguments.full || arguments.latex || arguments.program.settings.json;
    let view = if needs_core { StepView::Core } else { arguments.view.view.unwrap_or_default() };
    let program = load(&arguments.program, Checking::Runnable)?.in_view(view);
    export::check(arguments.html.as_deref(), arguments.program.input.file.as_slice())?;
    let mut options =
        TraceOptions { simplifications: arguments.simplify, eager: !arguments.simplify, ..TraceOptions::default() };
    options.marks = arguments.html.is_some();
    options.view = if arguments.full { ViewOptions::WHOLE } else { options.view };
    options.length = length(arguments);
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
    let mut told = None;
    if arguments.program.settings.json {
        let narrated = Some(program.in_view(arguments.view.view.unwrap_or_default())).filter(Program::is_narrated);
        let options = TraceOptions { marks: false, length: length(arguments), ..TraceOptions::default() };
        told = narrated.and_then(|narrated| match trace.ending.as_ref().ok().filter(|_| trace::has_threads(trace)) {
            Some(outcome) => narrated.trace_to(&Goal::exactly(outcome.clone()), options).ok(),
            None => Some(narrated.trace_with(options)),
        });
        terminal::print_json(&json::trace_with_events(trace, told.as_ref()));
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
    export::write(arguments.html.as_deref(), || report::html::trace(program, told.as_ref().unwrap_or(trace)))?;
    if trace.ending.as_ref().is_ok_and(|outcome| outcome.kind == Kind::refused()) {
        return Ok(Status::BadInput);
    }
    Ok(Status::of_search(trace.ending.is_ok()))
}
