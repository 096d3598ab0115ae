//! The commands about laws.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use itertools::Itertools;

use super::arguments::{self, SearchArguments};
use super::export;
use super::monad::{self, Format, MonadArguments};
use super::status::Status;
use crate::base::{ChosenLimits, Error, Source};
use crate::effect::Effects;
use crate::explore::Bottoms;
use crate::law::monad::NAMED;
use crate::law::{Judgement, Law, LawTable, catalogue, read_stored_file, search};
use crate::program::{Options, parse_count, parse_seconds};
use crate::report::{self, json};
use crate::scenario::{self, Draft};
use crate::terminal;

/// The options of the commands that search for counterexamples.
#[derive(Debug, Args)]
pub(super) struct LawSettings {
    #[command(flatten)]
    search: SearchArguments,
    /// Stop each search after this long, whatever its number of tests
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    timeout: Option<Duration>,
    /// The steps that one side of one test may take [default: 400, and more for a few tests]
    #[arg(long, value_name = "N", value_parser = parse_count)]
    max_steps: Option<u64>,
    /// The configurations that one side of one test may store [default: 80, and more for a few tests]
    #[arg(long, value_name = "N", value_parser = parse_count)]
    max_states: Option<u64>,
    /// If the search fails, try the counterexamples in this file, which --save wrote, before the shipped ones
    #[arg(long, value_name = "FILE")]
    stored: Vec<PathBuf>,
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

/// What the words of a law mean.
#[derive(Debug, Args)]
struct Meanings {
    /// What `Mfix` means: mfix, letrec, lazy, unfold, blocking, or a rule file of your own [default: mfix]
    #[arg(long, value_name = "VARIANT")]
    recursion: Option<String>,
    /// Let a law use the `data` and `def`s of this .mml file
    #[arg(long, value_name = "FILE")]
    load: Option<PathBuf>,
}

#[derive(Debug, Args)]
pub(super) struct SeparateArguments {
    /// A meaning of `Mfix`: mfix, letrec, lazy, unfold, blocking, or a rule file of your own
    #[arg(value_name = "A")]
    first: String,
    /// Another
    #[arg(value_name = "B")]
    second: String,
    /// Effect modules by name or by file, separated by commas, or `none` [default: the five of Moggi and Sabry]
    #[arg(long, value_name = "MODULES")]
    effects: Vec<String>,
    #[command(flatten)]
    settings: LawSettings,
}

#[derive(Debug, Args)]
struct LawArguments {
    /// An equation `term = term`, or one of the names that `mfix laws --list` shows
    law: String,
    /// Effect modules by name or by file, separated by commas, or `none` [default: the five of Moggi and Sabry,
    /// and any that the law mentions]
    #[arg(long, value_name = "MODULES")]
    effects: Vec<String>,
    #[command(flatten)]
    meanings: Meanings,
    #[command(flatten)]
    settings: LawSettings,
}

#[derive(Debug, Args)]
pub(super) struct RefuteArguments {
    #[command(flatten)]
    law: LawArguments,
    #[command(flatten)]
    monad: MonadArguments,
}

#[derive(Debug, Args)]
pub(super) struct ProveArguments {
    #[command(flatten)]
    law: LawArguments,
    /// Print the proof or the counterexample as a LaTeX document
    #[arg(long, conflicts_with = "json")]
    latex: bool,
}

#[derive(Debug, Args)]
pub(super) struct LawsArguments {
    /// The rows: names or equations [default: every named law]
    #[arg(value_name = "LAW")]
    laws: Vec<String>,
    /// One column: modules separated by commas, or `none`. Repeat it for more columns [default: no effect, each
    /// shipped module, and five pairs]
    #[arg(long, value_name = "MODULES")]
    effects: Vec<String>,
    /// Print the table as Markdown
    #[arg(long, conflicts_with = "json")]
    markdown: bool,
    /// Only list the named laws and their equations
    #[arg(long, conflicts_with_all = ["html", "laws", "save", "markdown", "effects"])]
    list: bool,
    #[command(flatten)]
    monad: MonadArguments,
    #[command(flatten)]
    meanings: Meanings,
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
    let stored = settings.stored.iter().map(|path| read_stored_file(&Source::open(path)?));
    Ok(settings.search.apply(Options {
        stored: stored.flatten_ok().try_collect()?,
        limits: ChosenLimits { steps, states, time, megabytes: None },
        monitor: Some(terminal::monitor()),
        ..Options::default()
    }))
}

impl Meanings {
    fn apply(&self, options: Options) -> Result<Options, Error> {
        let options = Options { recursion: arguments::variant(self.recursion.as_deref())?, ..options };
        self.load.iter().try_fold(options, Options::load)
    }
}

fn save<'a>(settings: &LawSettings, results: impl Iterator<Item = (&'a Law, &'a Judgement)>) -> Result<(), Error> {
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

impl LawArguments {
    fn law(&self) -> Result<Law, Error> {
        let options = Options { effects: arguments::effects(&self.effects)?, ..options(&self.settings)? };
        let law = Law::load(&Source::read("<law>", self.law.as_bytes())?.text, &self.meanings.apply(options)?)?;
        law.warnings.iter().for_each(terminal::complain);
        Ok(law)
    }
}

impl LawSettings {
    /// The options and the format for a Haskell monad, whose laws are about one bottom.
    fn for_monad(&self, is_markdown: bool) -> Result<(Options, Format), Error> {
        let format = if self.json {
            Format::Json
        } else if is_markdown {
            Format::Markdown
        } else {
            Format::Text
        };
        Ok((options(self)?.bottoms(self.search.bottoms.unwrap_or(Bottoms::Equal)), format))
    }
}

pub(super) fn refute(RefuteArguments { law: arguments, monad }: &RefuteArguments) -> Result<Status, Error> {
    if let Some(loaded) = monad.load()? {
        let (options, format) = arguments.settings.for_monad(false)?;
        return monad::refute(&loaded, &arguments.law, &options, format);
    }
    let law = arguments.law()?;
    let judgement =
        Judgement::of_search(terminal::watched(|| search(&law, rayon::current_num_threads())).meaningful()?);
    print(&law, &judgement, arguments.settings.json.then(|| json::refutation(&law, &judgement)));
    finish(&law, &judgement, &arguments.settings, !law.options.is_interrupted())
}

pub(super) fn prove(ProveArguments { law: arguments, latex }: &ProveArguments) -> Result<Status, Error> {
    let law = arguments.law()?;
    let judgement = terminal::watched(|| Judgement::reach(&law));
    match latex {
        true => terminal::print(&report::latex::judgement(&law, &judgement)),
        false => print(&law, &judgement, arguments.settings.json.then(|| json::judgement(&law, &judgement))),
    }
    finish(&law, &judgement, &arguments.settings, judgement.is_proved())
}

pub(super) fn separate(arguments: &SeparateArguments) -> Result<Status, Error> {
    let options = Options { effects: arguments::effects(&arguments.effects)?, ..options(&arguments.settings)? };
    let law = Law::of_variants([arguments.first.clone(), arguments.second.clone()], &options)?;
    law.warnings.iter().for_each(terminal::complain);
    let judgement = terminal::watched(|| Judgement::reach(&law));
    print(&law, &judgement, arguments.settings.json.then(|| json::separation(&law, &judgement)));
    finish(&law, &judgement, &arguments.settings, !options.is_interrupted() && !judgement.is_untested())
}

fn print(law: &Law, judgement: &Judgement, json: Option<serde_json::Value>) {
    match json {
        Some(json) => terminal::print_json(&json),
        None => terminal::print(&report::law::text(law, judgement, terminal::width())),
    }
}

/// Writes the files that were asked for. `is_complete` says whether a law with no counterexample counts as settled.
fn finish(law: &Law, judgement: &Judgement, settings: &LawSettings, is_complete: bool) -> Result<Status, Error> {
    export::write(settings.html.as_deref(), || report::html::judgement(law, judgement))?;
    save(settings, std::iter::once((law, judgement)))?;
    Ok(if judgement.counterexample().is_some() { Status::Failed } else { Status::of_search(is_complete) })
}

pub(super) fn table(arguments: &LawsArguments) -> Result<Status, Error> {
    let for_monads = || NAMED.iter().filter_map(|law| Some((law.name?.to_owned(), law.equation.to_owned()))).collect();
    let named = if arguments.monad.monad.is_some() { for_monads() } else { catalogue()? };
    if arguments.list {
        match arguments.settings.json {
            true => terminal::print_json(&named.into_iter().collect()),
            false => terminal::print(&named.iter().map(|(name, equation)| format!("{name:16} {equation}\n")).join("")),
        }
        return Ok(Status::Finished);
    }
    if let Some(loaded) = arguments.monad.load()? {
        let (options, format) = arguments.settings.for_monad(arguments.markdown)?;
        return monad::table(&loaded, &arguments.laws, &options, format);
    }
    let options = arguments.meanings.apply(options(&arguments.settings)?)?;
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
    save(&arguments.settings, table.cells().map(|cell| (&cell.law, &cell.judgement)))?;
    Ok(Status::of_search(!options.is_interrupted() && table.cells().all(|cell| !cell.judgement.is_untested())))
}
