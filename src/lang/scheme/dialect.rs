//! Which Scheme a text is in, by its `#lang` line or its first form.

use super::lexer::SCHEME;
use crate::base::{Fault, Parsed, Span, Token, clipped};

/// What the definitions at the start of a Scheme body mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum InternalDefinitions {
    /// They get their values together, so none may use another's. This is the rule of R5RS.
    Letrec,
    /// They get their values in order, as in R6RS, R7RS and Racket.
    LetrecStar,
}

impl InternalDefinitions {
    pub(crate) const ALL: [InternalDefinitions; 2] = [InternalDefinitions::Letrec, InternalDefinitions::LetrecStar];

    /// The name that the command line and scenario files use.
    pub fn name(self) -> &'static str {
        ["letrec", "letrec*"][self as usize]
    }

    pub(crate) fn other(self) -> InternalDefinitions {
        InternalDefinitions::ALL[1 - self as usize]
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Dialect {
    /// It has no header.
    #[default]
    Plain,
    R5rs,
    R6rs,
    R7rs,
    Sicp,
    Racket,
}

use Dialect::*;

impl Dialect {
    pub fn of(text: &str) -> Parsed<Dialect> {
        let tokens = SCHEME.tokenize(text)?;
        let word =
            |index: usize| if let Some((Token::Lower(word), _)) = tokens.get(index) { word.as_str() } else { "" };
        let mentions_rnrs = || (0..tokens.len()).any(|index| word(index) == "rnrs");
        Ok(match (word(0), word(1)) {
            (header, _) if header.starts_with("#lang") => Dialect::named(header["#lang".len()..].trim(), tokens[0].1)?,
            ("#!r6rs", _) | ("", "library") => R6rs,
            ("", "import") if mentions_rnrs() => R6rs,
            ("#!r7rs", _) | ("", "import" | "define-library") => R7rs,
            _ => Plain,
        })
    }

    fn named(name: &str, span: Span) -> Parsed<Dialect> {
        Ok(match name {
            "racket" | "racket/base" | "scheme" | "scheme/base" => Racket,
            "r5rs" => R5rs,
            "r6rs" => R6rs,
            "r7rs" => R7rs,
            _ if name == "sicp" || name.starts_with("planet neil/sicp") => Sicp,
            _ => {
                let help = "the languages are racket, r5rs, r6rs, r7rs and sicp".to_owned();
                return Err(Fault::Unsupported
                    .at(span, format!("`#lang {}` is not supported", clipped(name, 40)))
                    .help(help));
            }
        })
    }

    pub fn folds_case(self) -> bool {
        matches!(self, Plain | R5rs)
    }

    pub fn internal_definitions(self) -> InternalDefinitions {
        if matches!(self, R5rs | Sicp) { InternalDefinitions::Letrec } else { InternalDefinitions::LetrecStar }
    }

    /// Whether a top-level definition hides a name of the library from the start, and not only once it has run.
    pub fn is_module(self) -> bool {
        !matches!(self, Plain | R7rs)
    }

    /// The procedure that is given the values of each top-level expression, if those are printed.
    pub fn printer(self) -> Option<&'static str> {
        matches!(self, Sicp | Racket).then_some("%print-values")
    }
}
