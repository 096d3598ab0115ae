//! The `segments` command.

use clap::Args;

use super::arguments::Input;
use super::status::Status;
use crate::base::{Error, Fault};
use crate::lang::Language;
use crate::lang::haskell;
use crate::report;
use crate::terminal;

#[derive(Debug, Args)]
pub(super) struct SegmentsArguments {
    #[command(flatten)]
    input: Input,
    /// The program's language, which can only be hs
    #[arg(long, value_parser = ["hs"], hide = true)]
    language: Option<String>,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
}

pub(super) fn segments(arguments: &SegmentsArguments) -> Result<Status, Error> {
    let source = arguments.input.source()?;
    let has_extension = arguments.input.file.as_ref().is_some_and(|path| path.extension().is_some());
    if has_extension && arguments.language.is_none() && Language::of_file(&source.name) != Language::Haskell {
        return Err(Fault::Usage
            .error("`segments` takes a Haskell file")
            .help("that is a `.hs` file, or is given `--language hs`".to_owned()));
    }
    let blocks = haskell::blocks(&source).map_err(|fault| source.locate(fault))?;
    match arguments.json {
        true => terminal::print_json(&report::segments::json(&source, &blocks)),
        false => terminal::print(&report::segments::text(&source, &blocks)),
    }
    Ok(Status::Finished)
}
