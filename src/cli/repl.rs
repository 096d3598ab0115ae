//! The `repl` command.

use std::path::PathBuf;

use clap::Args;

use super::Status;
use super::arguments::Settings;
use crate::base::{Error, Fault};

#[derive(Debug, Default, Args)]
pub(super) struct ReplArguments {
    /// A program to load first
    file: Option<PathBuf>,
    #[command(flatten)]
    settings: Settings,
}

pub(super) fn run(_: &ReplArguments) -> Result<Status, Error> {
    Err(Fault::Usage.error("there is no stepper yet; `mfix --help` lists the commands"))
}
