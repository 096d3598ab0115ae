//! A cursor over tokens, with the errors and the combinators that every parser shares.

use super::lexer::too_large;
use super::{Diagnostic, Fault, Lexicon, Span, Token, clipped, deep, grouped};

pub(crate) type Parsed<T> = Result<T, Diagnostic>;

#[derive(Clone, Debug)]
pub(crate) struct Ident {
    pub text: String,
    pub span: Span,
}

/// The deepest nesting of brackets, binders and operators. The statements of a `do` and the items of a list do
/// not nest.
const MAX_NESTING: usize = 100_000;

pub(crate) struct Tokens {
    tokens: Vec<(Token, Span)>,
    position: usize,
    depth: usize,
    lexicon: &'static Lexicon,
}

impl Tokens {
    pub fn new(text: &str, lexicon: &'static Lexicon) -> Parsed<Tokens> {
        Ok(Tokens { tokens: lexicon.tokenize(text)?, position: 0, depth: 0, lexicon })
    }

    /// For the text of a library, whose places must not be taken for those of the user's.
    pub fn without_places(mut self) -> Tokens {
        self.tokens.iter_mut().for_each(|(_, span)| *span = Span::default());
        self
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

    /// The tokens taken so far and the next one, latest first.
    pub fn behind(&self) -> impl Iterator<Item = &Token> {
        self.tokens[..=self.position].iter().rev().map(|(token, _)| token)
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
        if *self.peek() == Token::End {
            return Ok(());
        }
        let help = self.lexicon.stray.iter().find(|(token, _)| self.at(token)).map(|&(_, help)| help);
        Err(Fault::Syntax.at(self.span(), format!("unexpected {}", self.found())).help(help.map(str::to_owned)))
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        let message = format!("expected {what}, found {}", self.found());
        Fault::Syntax.at(self.span(), message).unfinished(*self.peek() == Token::End)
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

    /// Takes the integer that is next, if one is, and negates it if asked to.
    pub fn integer(&mut self, is_negative: bool) -> Parsed<Option<i64>> {
        let Token::Int(magnitude) = *self.peek() else { return Ok(None) };
        let value = if is_negative { -i128::from(magnitude) } else { i128::from(magnitude) };
        let value = i64::try_from(value).map_err(|_| Fault::Syntax.at(self.span(), too_large(&value.to_string())))?;
        self.advance();
        Ok(Some(value))
    }

    fn deepen(&mut self) -> Result<(), Diagnostic> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            let message = format!("the nesting here is more than {} levels deep", grouped(MAX_NESTING as u64));
            return Err(Fault::Syntax.at(self.span(), message));
        }
        Ok(())
    }
}

/// A recursive-descent parser.
pub(crate) trait Parse: Sized {
    fn tokens(&mut self) -> &mut Tokens;

    /// Parses all the text with `parse`.
    fn whole<T>(mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let parsed = parse(&mut self)?;
        self.tokens().expect_end().map(|()| parsed)
    }

    /// Every cycle of calls in a parser must go through this, which bounds the depth and grows the stack.
    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.tokens().deepen()?;
        let parsed = deep(|| parse(self));
        self.tokens().depth -= 1;
        parsed
    }

    /// One or more items.
    fn separated<T>(&mut self, separator: &str, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.tokens().eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Any number of items with commas between them, and then `close`.
    fn items<T>(&mut self, close: &str, item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let items = if self.tokens().at(close) { Vec::new() } else { self.separated(",", item)? };
        self.tokens().expect(close).map(|()| items)
    }
}
