//! The tokens of the mixin calculus. Its keywords include those of the target, so every name can be compiled as it is.

use crate::base::Lexicon;
use crate::lang::lb::lexer::SHARED;

#[rustfmt::skip]
pub(super) static LEXICON: Lexicon = Lexicon {
    keywords: &[
        "and", "close", "else", "end", "false", "fun", "if", "in", "let", "mix", "mixin", "mod", "not", "or", "rec",
        "signature", "then", "true",
    ],
    ..SHARED
};
