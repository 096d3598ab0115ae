//! The `repl` command.

use std::path::PathBuf;

use clap::Args;

use super::arguments::{Settings, ViewArgument};
use super::status::Status;
use crate::base::{Error, Fault};

#[derive(Debug, Default, Args)]
pub(super) struct ReplArguments {
    /// A program to load first: a file, or the name of a shipped example
    file: Option<PathBuf>,
    #[command(flatten)]
    view: ViewArgument,
    #[command(flatten)]
    settings: Settings,
}

pub(super) fn run(arguments: &ReplArguments) -> Result<Status, Error> {
    if arguments.settings.json {
        let help = "`mfix trace --json` gives a run as JSON".to_owned();
        return Err(Fault::Usage.error("the stepper has no JSON output").help(help));
    }
    let is_clean = crate::repl::run(
        arguments.settings.options()?,
        arguments.view.view.unwrap_or_default(),
        arguments.file.as_deref(),
    );
    Ok(if is_clean { Status::Finished } else { Status::BadInput })
}
