//! The `safety` command.

use clap::Args;

use super::arguments::{Input, Settings};
use super::status::Status;
use crate::base::{Error, Fault};
use crate::lang::{Checking, Language};
use crate::program::Program;
use crate::report::safety;
use crate::terminal;

#[derive(Debug, Args)]
#[command(
    mut_arg("recursion", |argument| argument.hide(true)),
    mut_arg("effects", |argument| argument.hide(true)),
    mut_arg("language", |argument| argument.hide(true))
)]
pub(super) struct SafetyArguments {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    settings: Settings,
}

pub(super) fn run(SafetyArguments { input, settings }: &SafetyArguments) -> Result<Status, Error> {
    if settings.recursion.is_some() {
        return Err(Fault::Usage.error("`safety` takes no --recursion: it runs under both `lazy` and `letrec`"));
    }
    let (source, mut options) = (input.source()?, settings.options()?);
    let named = input.file.as_deref().and_then(Language::by_extension);
    let language = *options.language.get_or_insert(named.unwrap_or(Language::Ml));
    if language != Language::Ml {
        let message = format!("`safety` checks ML programs, and this one is read as {}", language.name());
        let help = "`mfix compare` shows whether a program in any language ends in `err`".to_owned();
        return Err(Fault::Usage.error(message).help(help));
    }
    options.monitor = Some(terminal::monitor());
    let program = Program::load(source, &options, Checking::Runnable)?;
    let found = terminal::watched(|| program.safety())?;
    if settings.json {
        terminal::print_json(&safety::json(&program.source, &found));
        for run in &found.observations {
            let name = run.recursion.name();
            run.exploration
                .limit
                .inspect(|limit| terminal::note(&format!("incomplete under {name}: {}", limit.describe())));
        }
    } else {
        terminal::print(&safety::text(&program.source, &found));
    }
    Ok(Status::of_search(found.is_complete()))
}
