//! Results as text, pictures and pages for people, and as JSON for programs. Nothing here writes to a file or a terminal.

pub(crate) mod check;
pub(crate) mod compare;
pub(crate) mod dependencies;
pub(crate) mod dot;
pub(crate) mod effects;
pub(crate) mod html;
pub(crate) mod json;
pub(crate) mod junit;
pub(crate) mod latex;
pub(crate) mod law;
pub(crate) mod law_table;
pub(crate) mod monad;
pub(crate) mod outcomes;
pub(crate) mod place;
pub(crate) mod plain;
pub(crate) mod proof;
pub(crate) mod safety;
pub(crate) mod segments;
pub(crate) mod style;
pub(crate) mod tokens;
pub(crate) mod trace;

/// `text` with `prefix` before each line that is not empty.
pub(crate) fn indented(text: &str, prefix: &str) -> String {
    text.lines().map(|line| if line.is_empty() { "\n".to_owned() } else { format!("{prefix}{line}\n") }).collect()
}
