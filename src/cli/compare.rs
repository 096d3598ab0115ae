//! The `compare` command.

use std::cmp::Reverse;
use std::path::PathBuf;

use clap::Args;

use super::arguments::{ProgramArguments, ViewArgument};
use super::export;
use super::status::Status;
use crate::base::Error;
use crate::explore::{Goal, Outcome, TraceOptions};
use crate::program::{Comparison, Options, Program, Row, StepView};
use crate::report::html::{self, Column};
use crate::report::{self, json};
use crate::terminal;

/// How much is shown of a run that leads to no known outcome.
const AIMLESS_STEPS: usize = 200;
/// The search for a run to show gives up after storing this many configurations.
const WITNESS_STATES: u64 = 500_000;

#[derive(Debug, Args)]
pub(super) struct CompareArguments {
    /// Also write a web page with a run under each variant, side by side
    #[arg(long, value_name = "FILE", conflicts_with = "core")]
    html: Option<PathBuf>,
    #[command(flatten)]
    view: ViewArgument,
    #[command(flatten)]
    pub program: ProgramArguments,
}

pub(super) fn compare(arguments: &CompareArguments) -> Result<Status, Error> {
    let options = Options { monitor: Some(terminal::monitor()), ..arguments.program.settings.options()? };
    let program = Program::load_for_comparison(&arguments.program.input.source()?, &options)?;
    super::programs::warn(&program);
    export::check(arguments.html.as_deref(), arguments.program.input.file.as_slice())?;
    let view = arguments.view.view.filter(|_| program.language.is_translated());
    let view = view.unwrap_or(if program.language.is_translated() { StepView::Source } else { StepView::Core });
    let comparison =
        terminal::watched(|| program.compare_with(options.polymorphism.unwrap_or_default()).explained(view));
    match arguments.program.settings.json {
        true if view == StepView::Core => terminal::print_json(&json::comparison(&comparison, None)),
        true => {
            terminal::print_json(&json::comparison(&comparison.clone().explained(StepView::Core), Some(&comparison)))
        }
        false => terminal::print(&report::compare::text(&comparison)),
    }
    export::write(arguments.html.as_deref(), || {
        let columns = || comparison.blocks().iter().map(|block| column(&comparison, block, view)).collect::<Vec<_>>();
        // Watching anew would forget a Ctrl-C, and start more searches after it.
        let columns = if program.options.is_interrupted() { columns() } else { terminal::watched(columns) };
        html::comparison(&program, &columns)
    })?;
    let refusal = comparison.rows[comparison.reference].exploration().and_then(|found| found.refusal.clone());
    refusal.map_or(Ok(Status::of_search(comparison.is_complete())), Err)
}

/// All that a page knows of some equal rows: its label, its outcomes, and a run to the outcome that best tells it apart.
fn column(comparison: &Comparison, block: &[Vec<&Row>], view: StepView) -> Column {
    let row = comparison.representative(block);
    let reference = &comparison.rows()[comparison.reference];
    let [recursions, kinds, _] = report::compare::cells(block);
    let title = if kinds.is_empty() { recursions } else { format!("{recursions} with {kinds}") };
    let title = if comparison.has_variants() { title } else { "the only run".to_owned() };
    let differs = row.differs_from(reference);
    let remark = match differs {
        _ if block.iter().flatten().any(|&row| std::ptr::eq(row, reference)) => "the reference".to_owned(),
        Some(true) => format!("differs from {}", reference.label()),
        Some(false) => format!("agrees with {}", reference.label()),
        None => format!("may differ from {}", reference.label()),
    };
    let explanation = report::compare::explanation(comparison, row).unwrap_or_default();
    let mut notes: Vec<String> = explanation.lines().map(|line| line.trim().to_owned()).collect();
    notes.extend(comparison.note().filter(|_| std::ptr::eq(row, reference)).map(str::to_owned));
    let column = Column { title, remark, stands_out: differs == Some(true), ..Column::default() };
    let Some(mut variant) = row.program().map(|program| program.in_view(view)) else {
        return Column { notes, ..column };
    };
    let outcomes = row.outcomes().to_vec();
    variant.options.limits.states = Some(variant.options.limits.for_run().states.min(WITNESS_STATES));

    let lacking = |outcome: &Outcome| comparison.rows().iter().filter(|other| other.lacks(outcome)).count();
    let telling = outcomes.iter().min_by_key(|outcome| Reverse((reference.lacks(outcome), lacking(outcome))));
    let witness =
        telling.and_then(|outcome| variant.trace_to(&Goal::exactly(outcome.clone()), TraceOptions::default()).ok());
    notes.extend(row.limit().map(|limit| format!("incomplete: {}", limit.describe())));
    notes.extend((block.concat().len() > 1).then(|| format!("this is the run of {}", row.label())));
    if let Some(outcome) = telling.filter(|_| witness.is_none()) {
        notes.push(format!("no run to {} was found within the limits, so this is an arbitrary run", outcome.kind()));
    }
    let trace =
        witness.unwrap_or_else(|| variant.trace_with(TraceOptions { length: AIMLESS_STEPS, ..Default::default() }));
    Column { outcomes, notes, trace: Some(trace), ..column }
}
