//! The tokens of the target calculus.

use crate::base::Lexicon;

#[rustfmt::skip]
pub(crate) const SHARED: Lexicon = Lexicon {
    keywords: &["and", "else", "false", "fun", "if", "in", "let", "mod", "not", "or", "rec", "then", "true"],
    punctuation: &[
        "->", "<=", ">=", "<>", "==", "!=", "&&", "||", "(", ")", "{", "}", "[", "]", ";", ":", ",", ".", "=", "<", ">",
        "+", "-", "*", "/", "%", "?", "!", "\\",
    ],
    aliases: &[
        ("λ", "fun"), ("→", "->"), ("←", "<-"), ("⟨", "{"), ("⟩", "}"), ("∞", "inf"),
        ("−→", "->"), ("−", "-"), ("∖", "\\"),
    ],
    stray: &[("and", "`and` before `name =` goes on with a `let rec`; for a conjunction, write `&&`")],
    ..Lexicon::ML_STYLE
};

pub(super) static LEXICON: Lexicon = SHARED;
