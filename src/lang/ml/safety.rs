//! The static checks of `let rec`: Standard ML's and OCaml's.

mod analysis;
mod modes;
mod summary;
mod verdicts;

use self::analysis::Analysis;
pub(crate) use self::verdicts::{Check, Group, Verdict};
use super::parser::{Dialect, parse};
use super::{LIBRARY, read};
use crate::base::{Refusal, Source};

/// Every `let rec` of a program that has been elaborated, in the order of the text.
pub(crate) fn check(text: &str) -> Result<Vec<Group>, Refusal> {
    let library = parse(LIBRARY, Dialect::Library).map_err(|fault| Source::new("<library>", LIBRARY).locate(fault))?;
    let program = read(text, &library)?;
    let mut groups = Analysis::groups(text, &library, &program)?;
    groups.sort_by_key(|group| group.span.start);
    Ok(groups)
}
