//! Writes programs and their outcomes as a scenario file.

use std::io::Write;
use std::path::{Path, PathBuf};

use itertools::Itertools;
use serde_json::{Value, json};

use crate::base::{Error, Fault, yaml};
use crate::effect::ModuleFile;
use crate::engine::Variant;
use crate::explore::Outcome;
use crate::lang::Language;
use crate::law::{Counterexample, Law};
use crate::program::Options;

/// A scenario that is to be saved.
pub(crate) struct Draft<'a> {
    pub name: String,
    pub note: String,
    pub program: &'a str,
    pub options: Options,
    pub outcomes: &'a [Outcome],
    /// The counterexample that it is the first side of.
    pub counterexample: Option<&'a Counterexample>,
}

impl<'a> Draft<'a> {
    /// The two sides of a counterexample.
    pub fn of_counterexample(law: &'a Law, found: &'a Counterexample) -> [Draft<'a>; 2] {
        let variant = &law.variants[0];
        let recursion = (*variant != Variant::default() && law.compared.is_none()).then(|| variant.name());
        let effects = Some(law.effect_names()).filter(|names| !names.is_empty()).unwrap_or(vec!["pure"]);
        let kind = if law.compared.is_some() { "variants" } else { "law" };
        let stem = [law.name.as_deref().unwrap_or(kind)].into_iter().chain(effects).chain(recursion).join("-");
        [0, 1].map(|side| Draft {
            name: format!("{stem}-{}", law.side_names()[side]),
            note: match &law.compared {
                Some([left, right]) => format!("A program on which {left} and {right} differ."),
                None => format!("The {} side of a counterexample to {}.", law.side_names()[side], law.title()),
            },
            program: &found.sides[side].program,
            options: match law.compared {
                Some(_) => Options { recursion: Some(law.variants[side].clone()), ..law.options.clone() },
                None => law.options.clone(),
            },
            outcomes: &found.sides[side].outcomes,
            counterexample: (side == 0).then_some(found),
        })
    }

    fn value(&self, folder: &Path) -> Value {
        let mut scenario = json!({"name": self.name, "note": self.note});
        if let Some(language) = self.options.language.filter(|&language| language != Language::Mml) {
            scenario["language"] = json!(language.name());
        }
        if let Some(effects) = &self.options.effects {
            scenario["effects"] = effects.files.iter().map(|file| request(file, folder)).collect();
        }
        if let Some(recursion) = &self.options.recursion {
            scenario["recursion"] =
                json!(recursion.file().map_or(recursion.name().to_owned(), |file| request(file, folder)));
        }
        if let Some(polymorphism) = self.options.polymorphism {
            scenario["polymorphism"] = json!(polymorphism.name());
        }
        if let Some(meaning) = self.options.internal_definitions {
            scenario["internal-definitions"] = json!(meaning.name());
        }
        if self.options.untyped {
            scenario["untyped"] = json!(true);
        }
        let expected = |outcome: &Outcome| match outcome.output() {
            "" => json!(outcome.headline()),
            output => json!({"outcome": outcome.headline(), "output": output}),
        };
        scenario["program"] = json!(self.program);
        scenario["expect"] = self.outcomes.iter().map(expected).collect();
        if let Some(found) = self.counterexample {
            let instance: Value = found.instance().collect();
            scenario["counterexample"] = json!({"instance": instance, "context": found.context});
        }
        scenario
    }
}

/// How a scenario file in `folder` names a module.
fn request(file: &ModuleFile, folder: &Path) -> String {
    let relative = || pathdiff::diff_paths(Path::new(&file.request).canonicalize().ok()?, folder.canonicalize().ok()?);
    let path: Option<PathBuf> = if file.is_shipped { None } else { relative() };
    path.map_or_else(
        || file.request.clone(),
        |path| Path::new(if path.starts_with("..") { "" } else { "." }).join(path).display().to_string(),
    )
}

/// Refuses a path that is taken. `how` says how to replace the file all the same.
pub(crate) fn check_vacant(path: &Path, how: &str) -> Result<(), Error> {
    match path.symlink_metadata() {
        Ok(_) => Err(Fault::Usage
            .error(format!("{} exists already", path.display()))
            .help(format!("choose another name, or {how}"))),
        Err(_) => Ok(()),
    }
}

pub(crate) fn save(path: &Path, drafts: &[Draft<'_>], may_replace: bool) -> Result<(), Error> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let text = yaml::write(&json!({"scenarios": drafts.iter().map(|draft| draft.value(folder)).collect::<Value>()}));
    let file = std::fs::File::options().write(true).create(true).truncate(true).create_new(!may_replace).open(path);
    file.and_then(|mut file| file.write_all(text.as_bytes()))
        .map_err(|cause| Fault::Input.error(format!("cannot write {}: {cause}", path.display())))
}
