//! The `compare` command.

use std::cmp::Reverse;

use super::arguments::CompareArguments;
use super::{Status, export, programs, terminal};
use crate::base::Error;
use crate::explore::{Goal, Outcome, TraceOptions};
use crate::lang::Checking;
use crate::program::{Comparison, Program, Row};
use crate::report::html::{self, Column};
use crate::report::{self, json};

/// How much is shown of a run that leads to no known outcome.
const AIMLESS_STEPS: usize = 200;
/// The search for a run to show gives up after storing this many configurations.
const WITNESS_STATES: u64 = 500_000;

pub(super) fn compare(arguments: &CompareArguments) -> Result<Status, Error> {
    let program = programs::load(&arguments.program, Checking::Runnable)?;
    export::check(arguments.html.as_deref(), arguments.program.input.file.as_slice())?;
    let comparison = terminal::watched(|| program.compare());
    match arguments.program.settings.json {
        true => terminal::print_json(&json::comparison(&comparison)),
        false => terminal::print(&report::compare::text(&comparison)),
    }
    export::write(arguments.html.as_deref(), || {
        let columns = || comparison.rows().iter().map(|row| column(&program, &comparison, row)).collect::<Vec<_>>();
        // Watching anew would forget a Ctrl-C, and start more searches after it.
        let columns = if program.options.is_interrupted() { columns() } else { terminal::watched(columns) };
        html::comparison(&program, &columns)
    })?;
    Ok(Status::of_search(comparison.is_complete()))
}

/// All that a page knows of a row: its label, its outcomes, and a run to the outcome that best tells it apart.
fn column(program: &Program, comparison: &Comparison, row: &Row) -> Column {
    let reference = &comparison.rows()[comparison.reference];
    let label = |row: &Row| row.recursion().name().to_owned();
    let outcomes = row.exploration().map(|found| found.outcomes.clone()).unwrap_or_default();
    let mut variant = program.clone();
    variant.options.recursion = Some(row.recursion());
    variant.options.limits.states = variant.options.limits.states.min(WITNESS_STATES);

    let lacking = |outcome: &Outcome| comparison.rows().iter().filter(|other| other.lacks(outcome)).count();
    let telling = outcomes.iter().min_by_key(|outcome| Reverse((reference.lacks(outcome), lacking(outcome))));
    let witness =
        telling.and_then(|outcome| variant.trace_to(&Goal::exactly(outcome.clone()), TraceOptions::default()).ok());
    let mut notes = Vec::from_iter(
        row.exploration().and_then(|found| found.limit).map(|limit| format!("incomplete: {}", limit.describe())),
    );
    if let Some(outcome) = telling.filter(|_| witness.is_none()) {
        notes.push(format!("no run to {} was found within the limits, so this is an arbitrary run", outcome.kind()));
    }
    let differs = row.differs_from(reference);
    let remark = match differs {
        _ if std::ptr::eq(row, reference) => "the reference".to_owned(),
        Some(true) => format!("differs from {}", label(reference)),
        Some(false) => format!("agrees with {}", label(reference)),
        None => format!("may differ from {}", label(reference)),
    };
    let trace = witness.unwrap_or_else(|| variant.trace(TraceOptions { length: AIMLESS_STEPS, ..Default::default() }));
    Column {
        title: label(row),
        remark,
        stands_out: differs == Some(true),
        program: None,
        outcomes,
        notes,
        trace: Some(trace),
    }
}
