//! `graph --dependencies`.

use super::arguments::ProgramArguments;
use super::compile::mixin_source;
use super::status::Status;
use crate::base::Error;
use crate::lang::{Checking, mix};
use crate::report;
use crate::terminal;

/// Gives the DOT text to `deliver`. A program that is refused is drawn first, as far as it can be.
pub(super) fn draw(
    arguments: &ProgramArguments,
    deliver: impl FnOnce(String) -> Result<(), Error>,
) -> Result<Status, Error> {
    let source = mixin_source("graph --dependencies", &arguments.input, arguments.settings.language)?;
    let checking = if arguments.settings.untyped { Checking::Untyped } else { Checking::AnyType };
    let (drawings, refusal) = mix::dependencies(&source.text, checking).map_err(|fault| source.locate(fault))?;
    if drawings.is_empty() && refusal.is_none() {
        terminal::note("there is nothing to draw: this program has no `mixin Name = ...`");
    }
    if !drawings.is_empty() || refusal.is_none() {
        deliver(report::dependencies::graph(&drawings, &source))?;
    }
    refusal.map_or(Ok(Status::Finished), |fault| Err(source.locate(fault)))
}
