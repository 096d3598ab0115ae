//! The spellings of the metalanguage.

use crate::base::{Lexicon, Token};

const KEYWORDS: [&str; 15] =
    ["fix", "Mfix", "let", "in", "if", "then", "else", "case", "of", "do", "data", "def", "true", "false", "_"];

/// Longest first.
const PUNCTUATION: [&str; 37] = [
    "-->", "[.]", ">>=", "=<<", "<-", "->", "::", ":=", "==", "!=", "<=", ">=", ">>", "&&", "||", "\\", ".", ",", ";",
    ":", "=", "|", "(", ")", "[", "]", "{", "}", "<", ">", "+", "-", "*", "/", "%", "$", "~",
];

/// Spellings pasted from papers and from Haskell.
const ALIASES: [(&str, &str); 11] = [
    ("λ", "\\"),
    ("←", "<-"),
    ("→", "->"),
    ("↦", "-->"),
    ("⟼", "-->"),
    ("□", "[.]"),
    ("/=", "!="),
    ("≠", "!="),
    ("≤", "<="),
    ("≥", ">="),
    ("−", "-"),
];

pub(super) const TERMS: Lexicon = Lexicon {
    keywords: &KEYWORDS,
    punctuation: &PUNCTUATION,
    aliases: &ALIASES,
    line_comment: Some("--"),
    block_comment: ("{-", "-}"),
    stray: &[
        (";", IN_A_DO),
        ("<-", IN_A_DO),
        (":", CONS),
        ("=", "equality is `==`, and a definition starts with `def`"),
        (".", "numbers are integers, and `.` only ends the variables of a binder"),
    ],
    ..Lexicon::ML_STYLE
};

pub(super) const CONS: &str = "a list is built with `::`, and `(term : type)` is an annotation";

const IN_A_DO: &str = "`;` and `<-` belong in a `do`, with a `;` after each statement but the last";

/// In a rule, `-->` is an arrow and not a comment.
pub(super) const RULES: Lexicon =
    Lexicon { special: |rest| rest.starts_with("-->").then_some(Ok((Some(Token::Fixed("-->")), 3))), ..TERMS };

/// Whether `text` can name a variable or an operation.
pub(crate) fn is_plain_name(text: &str) -> bool {
    matches!(TERMS.tokenize(text).as_deref(), Ok([(Token::Lower(name), _), _]) if name == text)
}
