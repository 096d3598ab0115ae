//! `refute` and `laws` for the monad of a Haskell file.

use std::path::PathBuf;

use clap::Args;
use rayon::prelude::*;

use super::status::Status;
use crate::base::{Error, Source};
use crate::lang::haskell::Monad;
use crate::law::monad::{self, Finding, MonadLaw, NAMED, test_law};
use crate::program::Options;
use crate::report::{self, json};
use crate::terminal;

#[derive(Debug, Args)]
pub(super) struct MonadArguments {
    /// Test the MonadFix instance in this Haskell file. An equation is then Haskell too
    #[arg(long, value_name = "FILE", conflicts_with_all = ["effects", "recursion", "load", "stored", "save", "html", "max_steps", "max_states"])]
    pub monad: Option<PathBuf>,
    /// Which monad, as in `StateT Int Maybe`; needed only if the file has several
    #[arg(long = "type", value_name = "TYPE", requires = "monad")]
    ty: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Format {
    Text,
    Markdown,
    Json,
}

impl MonadArguments {
    pub fn load(&self) -> Result<Option<Monad>, Error> {
        self.monad.as_ref().map(|path| Monad::load(Source::open(path)?, self.ty.as_deref())).transpose()
    }
}

pub(super) fn refute(monad: &Monad, law: &str, options: &Options, format: Format) -> Result<Status, Error> {
    let law = MonadLaw::find(law)?;
    let found = terminal::watched(|| test_law(monad, law, options, monad::TESTS))?.meaningful()?;
    match format {
        Format::Json => terminal::print_json(&json::monad_law(&found)),
        Format::Text | Format::Markdown => terminal::print(&report::monad::text(&found)),
    }
    Ok(if found.counterexample.is_some() { Status::Failed } else { Status::of_search(!options.is_interrupted()) })
}

pub(super) fn table(monad: &Monad, laws: &[String], options: &Options, format: Format) -> Result<Status, Error> {
    let laws = if laws.is_empty() {
        NAMED.to_vec()
    } else {
        laws.iter().map(|law| MonadLaw::find(law)).collect::<Result<_, _>>()?
    };
    let test = |&law: &MonadLaw<'_>| test_law(monad, law, options, monad::TESTS_IN_TABLE);
    let findings: Vec<Result<Finding, Error>> =
        terminal::watched(|| laws.par_iter().with_max_len(1).map(test).collect());
    let findings = findings.into_iter().collect::<Result<Vec<Finding>, Error>>()?;
    match format {
        Format::Json => terminal::print_json(&json::monad_table(&findings, options)),
        Format::Markdown => terminal::print(&report::monad::markdown(&findings)),
        Format::Text => terminal::print(&report::monad::table(&findings, &monad.source.name)),
    }
    Ok(Status::of_search(!options.is_interrupted() && findings.iter().all(|found| found.verdict() != "untested")))
}
