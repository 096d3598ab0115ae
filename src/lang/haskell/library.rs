//! The modules that mfix has, written in Haskell. Each is parsed when it is first imported.

use std::sync::{Arc, LazyLock, OnceLock};

use itertools::Itertools;

use super::segments::Segmentation;
use super::unit::Unit;
use crate::base::{Error, Source};

/// The module that defines what `base` has. Every other module of the library imports it.
pub(super) const BASE_NAME: &str = "Mfix.Base";
const BASE: [&str; 5] = [
    include_str!("library/base/classes.hs"),
    include_str!("library/base/text.hs"),
    include_str!("library/base/lists.hs"),
    include_str!("library/base/monads.hs"),
    include_str!("library/base/io.hs"),
];
/// Several modules to a file. One whose name ends in `.Lazy` also gives the `.Strict` one, without its lazy patterns.
const OTHERS: [&str; 3] =
    [include_str!("library/exports.hs"), include_str!("library/transformers.hs"), include_str!("library/mtl.hs")];

/// What the real Prelude has and this one lacks, so that a use is refused by name.
pub(super) const LACKING: &str = "Double Float Rational Word Fractional Floating RealFrac RealFloat Read ReadS / ** ^^ recip \
    fromRational toRational realToFrac pi exp log sqrt logBase sin cos tan asin acos atan atan2 truncate round ceiling floor \
    properFraction read reads readsPrec readLn readIO lex readFile writeFile appendFile";

struct Entry {
    name: String,
    text: String,
    unit: OnceLock<Result<Arc<Unit>, Error>>,
}

/// `Eq`, `Ord` and `Show` for each size of tuple that has them in GHC.
fn tuple_instances() -> String {
    let instance = |(size, class): (usize, &str)| {
        let list = |prefix: &str| (0..size).map(|index| format!("{prefix}a{index}")).join(", ");
        format!("deriving instance ({}) => {class} ({})\n", list(&format!("{class} ")), list(""))
    };
    (2..=15).cartesian_product(["Eq", "Ord", "Show"]).map(instance).collect()
}

static ENTRIES: LazyLock<Vec<Entry>> = LazyLock::new(|| {
    let others = OTHERS.iter().flat_map(|file| file.split("\nmodule ").skip(1)).flat_map(|rest| {
        let text = format!("module {rest}");
        let is_lazy = rest.split_whitespace().next().is_some_and(|name| name.ends_with(".Lazy"));
        let strict = is_lazy.then(|| text.replace(".Lazy", ".Strict").replace("~(", "("));
        std::iter::once(text).chain(strict)
    });
    let entry = |text: String| Entry {
        name: text.split_whitespace().nth(1).unwrap_or_default().to_owned(),
        text,
        unit: OnceLock::new(),
    };
    std::iter::once(format!("module {BASE_NAME} where\n{}{}", BASE.concat(), tuple_instances()))
        .chain(others)
        .map(entry)
        .collect()
});

pub(super) fn module(name: &str) -> Option<Result<Arc<Unit>, Error>> {
    let entry = ENTRIES.iter().find(|entry| entry.name == name)?;
    let parse = || {
        let source = Source::new(format!("<{name}>"), &entry.text);
        Unit::parse(source.clone(), Segmentation::default(), true).map(Arc::new).map_err(|fault| source.locate(fault))
    };
    Some(entry.unit.get_or_init(parse).clone())
}

#[cfg(test)]
pub(super) fn names() -> impl Iterator<Item = &'static str> {
    ENTRIES.iter().map(|entry| entry.name.as_str())
}

/// The first module whose export list has this name.
pub(super) fn exporter(name: &str) -> Option<&'static str> {
    let lists = |entry: &&Entry| {
        let header = entry.text.split("where").next().unwrap_or_default();
        header.split(|c: char| c.is_whitespace() || "(),".contains(c)).skip(2).any(|word| word == name)
    };
    ENTRIES.iter().skip(1).find(lists).map(|entry| entry.name.as_str())
}
