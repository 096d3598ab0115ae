//! Supports, in braces and as the paper abbreviates them.

use super::Parser;
use crate::base::{Ident, Parse, Parsed, Token};

impl Parser {
    pub(super) fn name(&mut self) -> Parsed<Ident> {
        self.tokens.upper("a name, which starts with a capital")
    }

    /// Whether a support begins this many tokens ahead.
    pub(super) fn is_support_ahead(&self, distance: usize) -> bool {
        matches!(self.tokens.ahead(distance), Token::Upper(_) | Token::Fixed("{" | "∅"))
    }

    /// A support that is left out is empty.
    pub(super) fn optional_support(&mut self) -> Parsed<Vec<Ident>> {
        if self.is_support_ahead(0) { self.support() } else { Ok(Vec::new()) }
    }

    /// `{X, Y}`, `∅`, `X` for `{X}`, or a union of those.
    pub(super) fn support(&mut self) -> Parsed<Vec<Ident>> {
        let sets = self.separated("∪", |parser| {
            if parser.tokens.eat("∅") {
                Ok(Vec::new())
            } else if !parser.tokens.eat("{") {
                Ok(vec![parser.name()?])
            } else if parser.tokens.eat("∅") {
                parser.tokens.expect("}").map(|()| Vec::new())
            } else {
                parser.items("}", Parser::name)
            }
        })?;
        Ok(sets.concat())
    }

    /// The support, if the next word is `keyword` with a subscript: `box_X`, `box_{X, Y}`, or `boxX` as it is copied
    /// from the paper. A word that the program has bound keeps its meaning.
    pub(super) fn subscripted(&mut self, keyword: &str) -> Parsed<Option<Vec<Ident>>> {
        let Token::Lower(word) = self.tokens.peek() else { return Ok(None) };
        let Some(rest) = word.strip_prefix(keyword).filter(|_| !self.bound.contains(word)) else { return Ok(None) };
        let name = Ident { text: rest.strip_prefix('_').unwrap_or(rest).to_owned(), span: self.tokens.span() };
        if rest == "_" && self.is_support_ahead(1) {
            self.tokens.advance();
            self.support().map(Some)
        } else if name.text.starts_with(char::is_uppercase) && self.bound.contains(&name.text) {
            self.tokens.advance();
            Ok(Some(vec![name]))
        } else {
            Ok(None)
        }
    }

    /// The support, if `keyword` is next, with or without a subscript.
    pub(super) fn supported(&mut self, keyword: &str) -> Parsed<Option<Vec<Ident>>> {
        if self.tokens.eat(keyword) { self.optional_support().map(Some) } else { self.subscripted(keyword) }
    }
}
