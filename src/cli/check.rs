//! The `check` command.

use std::path::PathBuf;

use clap::Args;

use super::arguments::{SearchArguments, Settings};
use super::export;
use super::status::Status;
use crate::base::{Error, Fault};
use crate::program::Options;
use crate::report::style::Stylize;
use crate::report::{self, indented, json};
use crate::scenario::{Checked, Verdict, check_each};
use crate::terminal;

#[derive(Debug, Args)]
pub(super) struct CheckArguments {
    /// Scenario files, or folders of them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Check only the scenarios whose names contain this text
    #[arg(long, value_name = "TEXT")]
    filter: Option<String>,
    /// Also write the results as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    #[command(flatten)]
    search: SearchArguments,
    #[command(flatten)]
    settings: Settings,
}

pub(super) fn check(arguments: &CheckArguments) -> Result<Status, Error> {
    export::check(arguments.junit.as_deref(), &arguments.paths)?;
    let defaults =
        Options { monitor: Some(terminal::monitor()), ..arguments.search.apply(arguments.settings.options()?) };
    let mut results: Vec<Checked> = Vec::new();
    let mut report = |result: Checked| {
        if !arguments.settings.json {
            show(&result, results.last().is_none_or(|previous| previous.file != result.file));
        }
        result.error().inspect(|error| terminal::complain(error));
        results.push(result);
    };
    terminal::watched(|| {
        arguments.paths.iter().for_each(|path| check_each(path, arguments.filter.as_deref(), &defaults, &mut report))
    });
    let found_none = results.is_empty() && !defaults.is_interrupted();
    if let Some(filter) = arguments.filter.as_ref().filter(|_| found_none) {
        return Err(Fault::Usage.error(format!("no scenario has `{filter}` in its name")));
    } else if found_none {
        return Err(Fault::Input.error("no scenario files were found, only rule files"));
    }
    match arguments.settings.json {
        true => terminal::print_json(&json::checked(&results)),
        false => terminal::print(&report::check::summary(&results)),
    }
    export::write(arguments.junit.as_deref(), || report::junit::results(&results, defaults.is_interrupted()))?;
    if defaults.is_interrupted() {
        terminal::note("interrupted: the remaining scenarios were not checked");
        return Ok(Status::CutShort);
    }
    Ok(match report::check::tally(&results) {
        (_, 0, 0) => Status::Finished,
        (_, _, 0) => Status::Failed,
        _ => Status::BadInput,
    })
}

fn show(result: &Checked, starts_file: bool) {
    if starts_file {
        terminal::print(&format!("{}\n", result.file.display().to_string().bold()));
    }
    terminal::print(&report::check::line(result));
    if let Verdict::Failed(failure) = &result.verdict {
        terminal::print(&indented(&report::check::failure(failure, terminal::width().saturating_sub(8)), "        "));
    }
}
