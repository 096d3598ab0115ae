//! Finding rule files: the shipped ones by name, and a user's by path.

use std::path::Path;

use itertools::Itertools;

use crate::base::yaml::Document;
use crate::base::{Error, Fault, Source, did_you_mean};

macro_rules! shipped {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../../monads/", $name, ".yaml")))),*] };
}

/// The first `IN_THE_PAPER` are those of Moggi and Sabry.
const SHIPPED: &[(&str, &str)] = &shipped![
    "state",
    "nondeterminism",
    "exceptions",
    "threads",
    "continuations",
    "output",
    "reader",
    "mvar",
    "delimited"
];
const IN_THE_PAPER: usize = 5;
const USUAL_PAIRS: [&str; 4] = ["state,exceptions", "state,threads", "state,continuations", "mvar,threads"];

/// A rule file that is valid YAML.
#[derive(Clone, Debug)]
pub(crate) struct ModuleFile {
    /// How to ask for it again: a shipped module's name, or a path.
    pub request: String,
    pub is_shipped: bool,
    pub(super) document: std::sync::Arc<Document>,
}

impl ModuleFile {
    pub fn parse(request: &str, source: &Source, is_shipped: bool) -> Result<ModuleFile, Error> {
        let count_errors = |document: &Document| document.root.values_with_layout(&["name", "summary"]);
        let document = Document::parse_best(source, Fault::Rule, count_errors)?.into();
        Ok(ModuleFile { request: request.to_owned(), is_shipped, document })
    }

    /// The shipped module of this name, or else the file at this path from `folder`.
    pub fn find(request: &str, folder: &Path) -> Result<ModuleFile, Error> {
        if let Some((name, text)) = SHIPPED.iter().find(|(name, _)| *name == request) {
            return ModuleFile::parse(name, &Source::new(format!("monads/{name}.yaml"), *text), true);
        }
        let path = folder.join(request);
        if path.is_file() || request.contains(['/', '\\', '.']) {
            return ModuleFile::parse(&path.display().to_string(), &Source::open(&path)?, false);
        }
        let help = did_you_mean(request, Effects::shipped_names());
        let help = help
            .unwrap_or_else(|| format!("give a rule file's path, or one of {}", Effects::shipped_names().join(", ")));
        Err(Fault::Usage.error(format!("unknown effect module `{request}`")).help(help))
    }
}

/// A choice of effect modules.
#[derive(Clone, Debug, Default)]
pub(crate) struct Effects {
    pub files: Vec<ModuleFile>,
}

impl Effects {
    pub fn shipped_names() -> impl Iterator<Item = &'static str> {
        SHIPPED.iter().map(|&(name, _)| name)
    }

    pub fn paper_names() -> impl Iterator<Item = &'static str> {
        Effects::shipped_names().take(IN_THE_PAPER)
    }

    pub fn shipped() -> Result<Effects, Error> {
        Effects::find(Effects::shipped_names(), Path::new(""))
    }

    /// The columns of the table of laws: no effect, each shipped module, and some pairs.
    pub fn usual_sets() -> Result<Vec<Effects>, Error> {
        let sets = std::iter::once("none").chain(Effects::shipped_names()).chain(USUAL_PAIRS);
        sets.map(|set| Effects::find(set.split(','), Path::new(""))).collect()
    }

    /// Modules by name or by path from `folder`. `none` names no module, and `all` every shipped one.
    pub fn find<S: AsRef<str>>(requests: impl IntoIterator<Item = S>, folder: &Path) -> Result<Effects, Error> {
        let mut effects = Effects::default();
        for request in requests {
            match request.as_ref().trim() {
                "none" | "" => {}
                "all" => Effects::shipped()?.files.into_iter().for_each(|file| effects.add(file)),
                request => effects.add(ModuleFile::find(request, folder)?),
            }
        }
        Ok(effects)
    }

    pub fn add(&mut self, file: ModuleFile) {
        if self.files.iter().all(|other| other.request != file.request) {
            self.files.push(file);
        }
    }
}
