//! What the numbers in nodes refer to: texts, constructors, operations, definitions, sorts and sites.

use std::borrow::Cow;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Term;
use crate::base::Span;

/// The head number of `ret`.
pub(crate) const RET: u32 = 5;
/// The most arguments of a constructor or an operation, and the most parts of a tuple.
pub(crate) const MAX_ARITY: usize = u8::MAX as usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Notation {
    Prefix,
    Infix,
    /// `name x. e`, for `name (\x. e)`.
    Binder,
    Tuple,
    /// An outcome shows only its argument, a string in which a front end has written a value its own way.
    Verbatim,
    /// An outcome shows only its name, in angle brackets.
    Opaque,
}

/// A constructor or an operation.
#[derive(Clone, Debug)]
pub(crate) struct Head {
    pub name: String,
    pub arity: u8,
    pub notation: Notation,
    /// The first constructor of the same type. Matching across families is a run-time type error.
    pub family: u32,
}

/// A type of names that rules make, such as references.
#[derive(Clone, Debug)]
pub(crate) struct Sort {
    /// An outcome shows a name as this word in angle brackets.
    pub noun: String,
    /// A trace shows a name as this with a number.
    pub prefix: String,
}

/// Where an `Mfix` stands in the source.
#[derive(Clone, Debug)]
pub(crate) struct Site {
    pub variable: u32,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub name: String,
    pub body: Term,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Constants {
    pub heads: Vec<Head>,
    pub definitions: Vec<Definition>,
    pub sorts: Vec<Sort>,
    pub sites: Vec<Site>,
    /// Each character of a string stands for one byte, as in OCaml.
    pub has_byte_strings: bool,
    texts: Vec<Arc<str>>,
    text_numbers: FxHashMap<Arc<str>, u32>,
    pub(super) text_bytes: usize,
    tuples: FxHashMap<u8, u32>,
}

impl Constants {
    pub(super) fn builtin() -> Constants {
        let heads = [("false", 0, 0), ("true", 0, 0), ("()", 0, 2), ("[]", 0, 3), ("::", 2, 3), ("ret", 1, RET)]
            .map(|(name, arity, family)| Head { name: name.to_owned(), arity, notation: Notation::Prefix, family });
        Constants { heads: heads.into(), ..Constants::default() }
    }

    pub fn intern(&mut self, text: &str) -> u32 {
        if let Some(&number) = self.text_numbers.get(text) {
            return number;
        }
        let (number, shared) = (self.texts.len() as u32, Arc::<str>::from(text));
        self.text_bytes += text.len() + 96;
        self.texts.push(shared.clone());
        self.text_numbers.insert(shared, number);
        number
    }

    pub fn text(&self, number: u32) -> &str {
        &self.texts[number as usize]
    }

    /// A string of the program as a person would read it.
    pub fn readable<'a>(&self, text: &'a str) -> Cow<'a, str> {
        if !self.has_byte_strings || text.is_ascii() {
            return text.into();
        }
        String::from_utf8_lossy(&text.chars().map(|c| c as u8).collect::<Vec<u8>>()).into_owned().into()
    }

    #[inline]
    pub fn head(&self, number: u32) -> &Head {
        &self.heads[number as usize]
    }

    pub(super) fn tuple(&mut self, arity: u8) -> u32 {
        *self.tuples.entry(arity).or_insert_with(|| {
            let family = self.heads.len() as u32;
            self.heads.push(Head { name: String::new(), arity, notation: Notation::Tuple, family });
            family
        })
    }
}
