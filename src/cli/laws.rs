//! The commands that search for counterexamples.

use itertools::Itertools;

use super::arguments::{self, LawSettings, LawsArguments, RefuteArguments};
use super::{Status, export, terminal};
use crate::base::{Error, Source};
use crate::effect::Effects;
use crate::law::{Law, LawTable, Refutation, catalogue, search};
use crate::program::Options;
use crate::report::{self, json};
use crate::scenario::{self, Draft};

/// Checks before the search what would make it useless afterwards.
fn options(settings: &LawSettings) -> Result<Options, Error> {
    if let Some(path) = settings.save.as_ref().filter(|_| !settings.force) {
        scenario::check_vacant(path, "replace it with --force")?;
    }
    export::check(settings.html.as_deref(), settings.save.as_slice())?;
    Ok(Options { monitor: Some(terminal::monitor()), ..settings.options() })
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
