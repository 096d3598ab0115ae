//! The example programs that are built into the binary.

use include_dir::{Dir, File, include_dir};
use itertools::Itertools;

use crate::base::Source;
use crate::lang::Language;

static PROGRAMS: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/scenarios/programs");

pub(super) struct Example {
    /// With its extension.
    pub name: String,
    pub language: Language,
    text: &'static str,
}

/// The language that a file's extension names, if it names one.
pub(super) fn language_of(name: &str) -> Option<Language> {
    Language::by_extension(std::path::Path::new(name))
}

fn files(folder: &'static Dir<'static>) -> Vec<&'static File<'static>> {
    folder.files().chain(folder.dirs().flat_map(files)).collect()
}

pub(super) fn all() -> Vec<Example> {
    let example = |file: &'static File<'static>| {
        let name = file.path().to_str()?.to_owned();
        Some(Example { language: language_of(&name)?, text: file.contents_utf8()?, name })
    };
    let examples = files(&PROGRAMS).into_iter().filter_map(example);
    examples.sorted_by_key(|example| (example.language as usize, example.name.clone())).collect()
}

/// By its name, with or without the extension.
pub(super) fn find(name: &str) -> Option<Example> {
    all().into_iter().find(|example| example.name == name || example.stem() == name)
}

impl Example {
    pub fn stem(&self) -> &str {
        self.name.rsplit_once('.').map_or(&self.name, |(stem, _)| stem)
    }

    pub fn source(&self) -> Source {
        Source::new(&self.name, self.text)
    }

    /// Its first comment line, in whichever way its language marks one.
    pub fn summary(&self) -> &str {
        let comments = self.text.lines().filter_map(|line| {
            let rest = ["--", ";", "(*", "{-", "#|", "//"].iter().find_map(|mark| line.trim().strip_prefix(mark))?;
            let rest = ["*)", "-}", "|#"].iter().find_map(|mark| rest.strip_suffix(mark)).unwrap_or(rest);
            Some(rest.trim_start_matches([';', '-', '*']).trim())
        });
        comments.into_iter().find(|comment| !comment.is_empty()).unwrap_or_default()
    }
}
