//! The `effects` command.

use std::path::Path;

use clap::Args;
use itertools::Itertools;
use serde_json::{Value, json};

use super::status::Status;
use crate::base::Error;
use crate::effect::{Calculus, Effects, Module};
use crate::report::effects;
use crate::terminal;

#[derive(Debug, Args)]
pub(super) struct EffectsArguments {
    /// Shipped modules or rule files, which are checked and printed [default: list the shipped modules]
    #[arg(value_name = "MODULE", value_delimiter = ',')]
    modules: Vec<String>,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
}

pub(super) fn run(arguments: &EffectsArguments) -> Result<Status, Error> {
    let lists_all = arguments.modules.is_empty();
    let chosen = if lists_all { Effects::shipped()? } else { Effects::find(&arguments.modules, Path::new(""))? };
    let calculus = Calculus::new(&chosen, &[])?;
    calculus.warnings.iter().for_each(terminal::complain);
    let is_chosen = |module: &&Module| chosen.files.iter().any(|file| file.request == module.file.request);
    let modules = calculus.modules.iter().filter(is_chosen);
    if arguments.json {
        terminal::print_json(
            &json!({"modules": modules.map(|module| effects::json(&calculus, module)).collect::<Value>()}),
        );
    } else if lists_all {
        terminal::print(&effects::list(&calculus.modules));
        terminal::aside(
            "`mfix effects NAME` prints a module's operations and rules, and checks a rule file of your own",
        );
    } else {
        terminal::print(&modules.map(|module| effects::whole(&calculus, module)).join("\n"));
    }
    Ok(Status::Finished)
}
