//! The `compile` command.

use clap::Args;

use super::arguments::Input;
use super::status::Status;
use crate::base::{Error, Fault, Source};
use crate::lang::{Checking, Language, mix};
use crate::terminal;

/// The compiled text does not depend on the terminal, since it is meant for a file.
const WIDTH: usize = 100;

#[derive(Debug, Args)]
pub(super) struct CompileArguments {
    #[command(flatten)]
    input: Input,
    /// The program's language, which can only be mix
    #[arg(long, value_parser = ["mix"], hide = true)]
    language: Option<String>,
    /// Compile a program even if it has an unsafe cycle or a mismatch of core types
    #[arg(long)]
    untyped: bool,
}

pub(super) fn compile(arguments: &CompileArguments) -> Result<Status, Error> {
    let source = mixin_source("compile", &arguments.input, arguments.language.as_ref().map(|_| Language::Mix))?;
    let checking = if arguments.untyped { Checking::Untyped } else { Checking::AnyType };
    terminal::print(&mix::target(&source.text, checking, WIDTH).map_err(|fault| source.locate(fault))?);
    Ok(Status::Finished)
}

/// The text of a program for `command`, which takes only mixins. So text with no extension is read as one.
pub(super) fn mixin_source(command: &str, input: &Input, language: Option<Language>) -> Result<Source, Error> {
    let source = input.source()?;
    let has_extension = input.file.as_ref().is_some_and(|path| path.extension().is_some());
    match language.or(has_extension.then(|| Language::of_file(&source.name))) {
        None | Some(Language::Mix) => Ok(source),
        Some(other) => Err(Fault::Usage
            .error(format!("`{command}` takes a mixin program, and this one is read as {}", other.name()))
            .help("a mixin program is a `.mix` file, or is given `--language mix`".to_owned())),
    }
}
