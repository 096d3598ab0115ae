//! A cursor over tokens, with the errors that every parser of the metalanguage gives.

use super::Ident;
use super::lexer::{Token, tokenize};
use crate::base::{Diagnostic, Fault, Span, clipped, grouped};

/// The deepest nesting of brackets, binders and operators. The statements of a `do` and the items of a list do
/// not nest.
const MAX_NESTING: usize = 100_000;

pub(crate) struct Tokens {
    tokens: Vec<(Token, Span)>,
    position: usize,
    pub(super) depth: usize,
}

impl Tokens {
    pub(super) fn new(text: &str, in_rule: bool) -> Result<Tokens, Diagnostic> {
        Ok(Tokens { tokens: tokenize(text, in_rule)?, position: 0, depth: 0 })
    }

    pub fn peek(&self) -> &Token {
        self.ahead(0)
    }

    pub fn ahead(&self, distance: usize) -> &Token {
        self.tokens.get(self.position + distance).map_or(&Token::End, |(token, _)| token)
    }

    pub fn span(&self) -> Span {
        self.tokens[self.position].1
    }

    /// From `start` to the end of the last token taken.
    pub fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.position.saturating_sub(1)].1)
    }

    pub fn advance(&mut self) {
        self.position = (self.position + 1).min(self.tokens.len() - 1);
    }

    pub fn at(&self, text: &str) -> bool {
        match self.peek() {
            Token::Fixed(fixed) => *fixed == text,
            Token::Lower(word) => word == text,
            _ => false,
        }
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.at(text);
        if found {
            self.advance();
        }
        found
    }

    pub fn expect(&mut self, text: &str) -> Result<(), Diagnostic> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    pub fn expect_end(&self) -> Result<(), Diagnostic> {
        let help = match self.peek() {
            Token::End => return Ok(()),
            Token::Fixed(";" | "<-") => {
                Some("`;` and `<-` belong in a `do`, with a `;` after each statement but the last")
            }
            Token::Fixed("=") => Some("equality is `==`, and a definition starts with `def`"),
            Token::Fixed(".") => Some("numbers are integers, and `.` only ends the variables of a binder"),
            _ => None,
        };
        Err(Fault::Syntax.at(self.span(), format!("unexpected {}", self.found())).help(help.map(str::to_owned)))
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        Fault::Syntax.at(self.span(), format!("expected {what}, found {}", self.found()))
    }

    fn found(&self) -> String {
        match self.peek() {
            Token::Lower(word) | Token::Upper(word) => format!("`{}`", clipped(word, 40)),
            Token::Int(number) => format!("`{number}`"),
            Token::Str(_) => "a string".to_owned(),
            Token::Fixed(fixed) => format!("`{fixed}`"),
            Token::End => "the end of the text".to_owned(),
        }
    }

    pub fn lower(&mut self, what: &str) -> Result<Ident, Diagnostic> {
        self.ident(matches!(self.peek(), Token::Lower(_)), what)
    }

    pub fn upper(&mut self, what: &str) -> Result<Ident, Diagnostic> {
        self.ident(matches!(self.peek(), Token::Upper(_)), what)
    }

    fn ident(&mut self, fits: bool, what: &str) -> Result<Ident, Diagnostic> {
        match self.peek() {
            Token::Lower(text) | Token::Upper(text) if fits => {
                let ident = Ident { text: text.clone(), span: self.span() };
                self.advance();
                Ok(ident)
            }
            _ => Err(self.expected(what)),
        }
    }

    pub(super) fn deepen(&mut self) -> Result<(), Diagnostic> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            let message = format!("the nesting here is more than {} levels deep", grouped(MAX_NESTING as u64));
            return Err(Fault::Syntax.at(self.span(), message));
        }
        Ok(())
    }
}
