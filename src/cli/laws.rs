//! The commands that search for counterexamples.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use itertools::Itertools;

use super::arguments::{self, SearchArguments};
use super::export;
use super::status::Status;
use crate::base::{ChosenLimits, Error, Source};
use crate::effect::Effects;
use crate::law::{Law, LawTable, Refutation, catalogue, search};
use crate::program::{Options, parse_count, parse_seconds};
use crate::report::{self, json};
use crate::scenario::{self, Draft};
use crate::terminal;

/// The options of the commands that search for counterexamples.
#[derive(Debug, Args)]
pub(super) struct LawSettings {
    /// What `Mfix` means: mfix, letrec, lazy, unfold, blocking, or a rule file of your own [default: mfix]
    #[arg(long, value_name = "VARIANT")]
    recursion: Option<String>,
    #[command(flatten)]
    search: SearchArguments,
    /// Stop each search after this long, whatever its number of tests
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    timeout: Option<Duration>,
    /// The steps that one side of one test may take [default: 400]
    #[arg(long, value_name = "N", value_parser = parse_count)]
    max_steps: Option<u64>,
    /// The configurations that one side of one test may store [default: 80]
    #[arg(long, value_name = "N", value_parser = parse_count)]
    max_states: Option<u64>,
    /// Write the counterexamples as a scenario file
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    /// Let --save replace a file that exists
    #[arg(long, requires = "save")]
    force: bool,
    /// Also write a web page on which the counterexamples can be stepped
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
}

#[derive(Debug, Args)]
pub(super) struct RefuteArguments {
    /// An equation `term = term`, or one of the names that `mfix laws --list` shows
    law: String,
    /// Effect modules by name or by file, separated by commas, or `none` [default: the five of Moggi and Sabry,
    /// and any that the law mentions]
    #[arg(long, value_name = "MODULES")]
    effects: Vec<String>,
    #[command(flatten)]
    settings: LawSettings,
}

#[derive(Debug, Args)]
pub(super) struct LawsArguments {
    /// The rows: names or equations [default: every named law]
    #[arg(value_name = "LAW")]
    laws: Vec<String>,
    /// One column: modules separated by commas, or `none`. Repeat it for more columns [default: no effect, each
    /// shipped module, and four pairs]
    #[arg(long, value_name = "MODULES")]
    effects: Vec<String>,
    /// Print the table as Markdown
    #[arg(long, conflicts_with = "json")]
    markdown: bool,
    /// Only list the named laws and their equations
    #[arg(long, conflicts_with_all = ["html", "laws", "save", "markdown", "effects"])]
    list: bool,
    #[command(flatten)]
    settings: LawSettings,
}

/// Checks before the search what would make it useless afterwards.
fn options(settings: &LawSettings) -> Result<Options, Error> {
    if let Some(path) = settings.save.as_ref().filter(|_| !settings.force) {
        scenario::check_vacant(path, "replace it with --force")?;
    }
    export::check(settings.html.as_deref(), settings.save.as_slice())?;
    let LawSettings { max_steps: steps, max_states: states, timeout: time, .. } = *settings;
    Ok(settings.search.apply(Options {
        recursion: arguments::variant(settings.recursion.as_deref())?,
        limits: ChosenLimits { steps, states, time, megabytes: None },
        monitor: Some(terminal::monitor()),
        ..Options::default()
    }))
}

fn save<'a>(settings: &LawSettings, results: impl Iterator<Item = (&'a Law, &'a Refutation)>) -> Result<(), Error> {
    let Some(path) = &settings.save else { return Ok(()) };
    let drafts: Vec<Draft<'_>> = results
        .filter_map(|(law, result)| Some(Draft::of_counterexample(law, result.counterexample()?)))
        .flatten()
        .collect();
    if drafts.is_empty() {
        terminal::note(&format!("there is no counterexample, so {} was not written", path.display()));
        return Ok(());
    }
    scenario::save(path, &drafts, settings.force).map(|()| terminal::note(&format!("saved to {}", path.display())))
}

pub(super) fn refute(arguments: &RefuteArguments) -> Result<Status, Error> {
    let options = Options { effects: arguments::effects(&arguments.effects)?, ..options(&arguments.settings)? };
    let law = Law::load(&Source::read("<law>", arguments.law.as_bytes())?.text, &options)?;
    law.warnings.iter().for_each(terminal::complain);
    let result = terminal::watched(|| search(&law, rayon::current_num_threads())).meaningful()?;
    match arguments.settings.json {
        true => terminal::print_json(&json::refutation(&law, &result)),
        false => terminal::print(&report::law::text(&law, &result, terminal::width())),
    }
    export::write(arguments.settings.html.as_deref(), || report::html::refutation(&law, &result))?;
    save(&arguments.settings, std::iter::once((&law, &result)))?;
    Ok(if result.counterexample.is_some() { Status::Failed } else { Status::of_search(!options.is_interrupted()) })
}

pub(super) fn table(arguments: &LawsArguments) -> Result<Status, Error> {
    let named = catalogue()?;
    if arguments.list {
        match arguments.settings.json {
            true => terminal::print_json(&named.into_iter().collect()),
            false => terminal::print(&named.iter().map(|(name, equation)| format!("{name:16} {equation}\n")).join("")),
        }
        return Ok(Status::Finished);
    }
    let options = options(&arguments.settings)?;
    let laws = if arguments.laws.is_empty() {
        named.into_iter().map(|(name, _)| name).collect()
    } else {
        arguments.laws.clone()
    };
    let columns = match arguments.effects.as_slice() {
        [] => Effects::usual_sets()?,
        lists => lists.chunks(1).filter_map(|list| arguments::effects(list).transpose()).try_collect()?,
    };
    let table = terminal::watched(|| LawTable::build(&laws, &columns, &options))?;
    table.cells().flat_map(|cell| &cell.law.warnings).unique_by(ToString::to_string).for_each(terminal::complain);
    match (arguments.settings.json, arguments.markdown) {
        (true, _) => terminal::print_json(&json::law_table(&table)),
        (_, true) => terminal::print(&report::law_table::markdown(&table)),
        _ => terminal::print(&report::law_table::text(&table)),
    }
    export::write(arguments.settings.html.as_deref(), || report::html::law_table(&table))?;
    save(&arguments.settings, table.cells().map(|cell| (&cell.law, &cell.result)))?;
    Ok(Status::of_search(!options.is_interrupted() && table.cells().all(|cell| !cell.result.is_vacuous())))
}
