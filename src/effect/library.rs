//! Finding rule files: the shipped ones by name, and a user's by path.

use std::path::Path;

use itertools::Itertools;

use crate::base::yaml::{Document, Fields, Node, Value};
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
    "delimited",
    "handlers"
];
const IN_THE_PAPER: usize = 5;
/// The modules after these are newer than some users' files, which may have names of their own spelt the same.
const IN_THE_FIRST_RELEASE: usize = 9;
const SHIPPED_VARIANTS: &[(&str, &str)] = &shipped!["blocking"];
const USUAL_PAIRS: [&str; 5] =
    ["state,exceptions", "state,threads", "state,continuations", "mvar,threads", "threads,output"];

/// The top-level keys of a rule file.
const KEYS: [&str; 16] = [
    "name",
    "summary",
    "recursion",
    "requires",
    "types",
    "data",
    "operations",
    "internal",
    "definitions",
    "infix",
    "binders",
    "tables",
    "registers",
    "answers",
    "weights",
    "rules",
];

/// A rule file that is valid YAML.
#[derive(Clone, Debug)]
pub(crate) struct ModuleFile {
    /// How to ask for it again: a shipped module's name, or a path.
    pub request: String,
    pub is_shipped: bool,
    /// It is a newer module that only `all` asked for, and is left out where one of its names is taken.
    pub is_implied: bool,
    pub(super) document: std::sync::Arc<Document>,
}

impl ModuleFile {
    pub fn parse(request: &str, source: &Source, is_shipped: bool) -> Result<ModuleFile, Error> {
        let count_errors = |document: &Document| document.root.values_with_layout(&["name", "summary"]);
        let document = Document::parse_best(source, Fault::Rule, count_errors)?.into();
        Ok(ModuleFile { request: request.to_owned(), is_shipped, is_implied: false, document })
    }

    /// The shipped module of this name, or else the file at this path from `folder`.
    pub fn find(request: &str, folder: &Path) -> Result<ModuleFile, Error> {
        let path = folder.join(request);
        if let Some(file) = ModuleFile::shipped(request).filter(|_| Effects::is_reserved(request) || !path.is_file()) {
            return file;
        } else if ModuleFile::is_path(request, folder) {
            return ModuleFile::parse(&path.display().to_string(), &Source::open(&path)?, false);
        }
        let help = did_you_mean(request, Effects::shipped_names());
        let help = help
            .unwrap_or_else(|| format!("give a rule file's path, or one of {}", Effects::shipped_names().join(", ")));
        Err(Fault::Usage.error(format!("unknown effect module `{request}`")).help(help))
    }

    pub(super) fn shipped(request: &str) -> Option<Result<ModuleFile, Error>> {
        let (name, text) = SHIPPED.iter().chain(SHIPPED_VARIANTS).find(|(name, _)| *name == request)?;
        Some(ModuleFile::parse(name, &Source::new(format!("monads/{name}.yaml"), *text), true))
    }

    pub fn is_path(request: &str, folder: &Path) -> bool {
        request.contains(['/', '\\', '.']) || folder.join(request).is_file()
    }

    pub fn shipped_variants() -> impl Iterator<Item = &'static str> {
        SHIPPED_VARIANTS.iter().map(|&(name, _)| name)
    }

    /// Whether both are one file, however their paths are written.
    pub fn is(&self, other: &ModuleFile) -> bool {
        let real = |file: &ModuleFile| Path::new(&file.request).canonicalize().ok().filter(|_| !file.is_shipped);
        self.request == other.request || (!self.is_shipped && real(self).is_some_and(|path| Some(path) == real(other)))
    }

    pub(super) fn fields(&self) -> Result<Fields<'_>, Error> {
        self.document.fields(&self.document.root, "a rule file", &KEYS)
    }

    /// The text, the items or the keys under a top-level key, read without checking the file.
    pub(super) fn names_under(&self, key: &str) -> Vec<String> {
        let nodes: Vec<&Node> = match self.fields().ok().and_then(|fields| fields.get(key)) {
            Some(Node { value: Value::List(items), .. }) => items.iter().collect(),
            Some(Node { value: Value::Map(entries), .. }) => entries.iter().map(|(key, _)| key).collect(),
            other => other.into_iter().collect(),
        };
        nodes.into_iter().filter_map(Node::text).map(str::to_owned).collect()
    }

    /// The text under a top-level key, read without checking the file.
    fn text(&self, key: &str) -> Option<&str> {
        let Value::Map(entries) = &self.document.root.value else { return None };
        entries.iter().find(|(name, _)| name.text() == Some(key))?.1.text()
    }

    pub fn name(&self) -> Option<&str> {
        self.text("name")
    }

    pub fn check_is_variant(&self) -> Result<(), Error> {
        let help = "add `recursion: OP`, where OP is one of its operations, of type `(M a -> M a) -> M a`".to_owned();
        let missing =
            || self.document.error(&self.document.root, "this rule file gives no meaning to `Mfix`").help(help);
        self.text("recursion").map(drop).ok_or_else(missing)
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
        let implied = |file: ModuleFile| ModuleFile { is_implied: !Effects::is_reserved(&file.request), ..file };
        let files = Effects::shipped_names().filter_map(ModuleFile::shipped).map_ok(implied);
        Ok(Effects { files: files.try_collect()? })
    }

    /// Whether a shipped module's names have always been its own.
    pub fn is_reserved(module: &str) -> bool {
        Effects::shipped_names().take(IN_THE_FIRST_RELEASE).contains(module)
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
        match self.files.iter_mut().find(|other| other.request == file.request) {
            Some(other) => other.is_implied &= file.is_implied,
            None => self.files.push(file),
        }
    }
}
