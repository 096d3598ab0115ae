//! The parser's place among the tokens, and the layout rule.
//!
//! No braces or semicolons are inserted. While an item of a block is being parsed, a line that starts at or left of the
//! block's column looks like the end of the text. The block then sees whether that line starts its next item. So a
//! block also ends where its item simply cannot go on, as at the `in` of `let x = 1 in x`.

use crate::base::{Diagnostic, Fault, Ident, Parsed, Span, clipped, deep};
use crate::lang::haskell::ast::{Unreadable, ident, is_constructor};
use crate::lang::haskell::lexer::{Lexeme, Token};
use crate::lang::haskell::segments::{Block, Segmentation};

const MOST_NESTING: usize = 2000;

pub(super) struct Parser {
    pub lexemes: Vec<Lexeme>,
    pub at: usize,
    /// The column of each open block; 0 for one in braces.
    columns: Vec<usize>,
    /// The first token of the present item, which its column does not hide.
    item: usize,
    nesting: usize,
    pub rec_is_keyword: bool,
    pub segmentation: Segmentation,
    pub blocks: Vec<Block>,
}

impl Parser {
    pub fn new(lexemes: Vec<Lexeme>, segmentation: Segmentation, rec_is_keyword: bool) -> Parser {
        Parser {
            lexemes,
            at: 0,
            columns: Vec::new(),
            item: 0,
            nesting: 0,
            rec_is_keyword,
            segmentation,
            blocks: Vec::new(),
        }
    }

    pub fn whole<T>(&mut self, parse: impl FnOnce(&mut Parser) -> Parsed<T>) -> Parsed<T> {
        let parsed = parse(self)?;
        if self.at + 1 == self.lexemes.len() { Ok(parsed) } else { Err(self.unexpected("the end of the text")) }
    }

    pub fn lexeme(&self) -> &Lexeme {
        &self.lexemes[self.at]
    }

    fn column(&self) -> usize {
        self.columns.last().copied().unwrap_or(0)
    }

    pub fn peek(&self) -> &Token {
        let next = self.lexeme();
        if next.starts_line && self.at != self.item && next.column <= self.column() { &Token::End } else { &next.token }
    }

    /// The token this far ahead, whatever its column.
    pub fn ahead(&self, distance: usize) -> &Token {
        self.lexemes.get(self.at + distance).map_or(&Token::End, |lexeme| &lexeme.token)
    }

    pub fn span(&self) -> Span {
        self.lexeme().span
    }

    /// From `start` to the last token taken.
    pub fn since(&self, start: Span) -> Span {
        start.to(self.lexemes[self.at.saturating_sub(1)].span)
    }

    /// Whether the next token is this word or symbol.
    pub fn is(&self, text: &str) -> bool {
        self.peek().text() == Some(text)
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let is_next = self.is(text);
        self.at += usize::from(is_next);
        is_next
    }

    pub fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { Err(self.unexpected(&format!("`{text}`"))) }
    }

    /// As `expect`, but the word may start a new item, as `then` and `else` may in a `do`.
    pub fn expect_aligned(&mut self, text: &str) -> Parsed<()> {
        self.at += usize::from(self.is(";") && self.ahead(1).text() == Some(text));
        if self.ahead(0).text() == Some(text) && self.lexeme().column == self.column() {
            self.item = self.at;
        }
        self.expect(text)
    }

    pub fn unexpected(&self, wanted: &str) -> Diagnostic {
        let found = match (self.peek(), self.ahead(0)) {
            (Token::Unreadable(fault), _) => return (**fault).clone(),
            (_, Token::End) => "the end of the text".to_owned(),
            (Token::End, _) => "a line that is not indented enough to go on with this one".to_owned(),
            (_, token) => token.text().map_or("a literal".to_owned(), |text| format!("`{}`", clipped(text, 40))),
        };
        Fault::Syntax.at(self.span(), format!("expected {wanted}, found {found}"))
    }

    pub fn unsupported(&self, what: &str) -> Diagnostic {
        Fault::Unsupported.at(self.span(), format!("mfix does not have {what}"))
    }

    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Parser) -> Parsed<T>) -> Parsed<T> {
        if self.nesting == MOST_NESTING {
            return Err(Fault::Syntax.at(self.span(), format!("this is nested more than {MOST_NESTING} deep")));
        }
        self.nesting += 1;
        let parsed = deep(|| parse(self));
        self.nesting -= 1;
        parsed
    }

    /// A word that is, or is not, a constructor's.
    pub fn word(&mut self, is_capital: bool) -> Option<Ident> {
        let Token::Word(text) = self.peek() else { return None };
        (is_constructor(text) == is_capital).then(|| ident(text, self.span())).inspect(|_| self.at += 1)
    }

    /// A word, or an operator in brackets.
    pub fn name(&mut self) -> Parsed<Ident> {
        let (text, length) = match (self.peek(), self.ahead(1), self.ahead(2)) {
            (Token::Word(text), ..) => (text.clone(), 1),
            (Token::Reserved("("), Token::Operator(text), Token::Reserved(")")) => (text.clone(), 3),
            _ => return Err(self.unexpected("a name")),
        };
        let start = self.span();
        self.at += length;
        Ok(ident(text, self.since(start)))
    }

    /// One or more, between `separator`s.
    pub fn separated<T>(&mut self, separator: &str, mut parse: impl FnMut(&mut Parser) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut parts = vec![parse(self)?];
        while self.eat(separator) {
            parts.push(parse(self)?);
        }
        Ok(parts)
    }

    /// Any number between commas, and then `close`.
    pub fn until<T>(&mut self, close: &str, parse: impl FnMut(&mut Parser) -> Parsed<T>) -> Parsed<Vec<T>> {
        let parts = if self.is(close) { Vec::new() } else { self.separated(",", parse)? };
        self.expect(close).map(|()| parts)
    }

    /// Lets the block of a `do` start in the column of the block around it, as GHC does.
    pub fn allow_same_column(&mut self) {
        if self.lexeme().column == self.column() {
            self.item = self.at;
        }
    }

    pub fn block<T>(&mut self, mut parse: impl FnMut(&mut Parser) -> Parsed<T>) -> Parsed<Vec<T>> {
        let (has_braces, mut items) = (self.eat("{"), Vec::new());
        if !has_braces && matches!(self.peek(), Token::End) {
            return Ok(items);
        }
        let column = if has_braces { 0 } else { self.lexeme().column };
        self.columns.push(column);
        while !(self.lexeme().starts_line && self.lexeme().column < column) {
            self.item = self.at;
            if self.eat(";") {
                continue;
            } else if self.cannot_start_item() {
                break;
            }
            items.push(parse(self)?);
            let is_aligned = self.lexeme().starts_line && self.lexeme().column == column;
            if !self.is(";") && !is_aligned {
                break;
            }
        }
        if has_braces {
            self.expect("}")?;
        }
        self.columns.pop();
        self.item = usize::MAX;
        Ok(items)
    }

    fn cannot_start_item(&self) -> bool {
        match self.peek() {
            Token::Operator(text) => !["-", "!", "~"].contains(&text.as_str()),
            Token::Reserved(text) => [")", "]", "}", ",", "`", "then", "else", "of", "in", "where"].contains(text),
            token => matches!(token, Token::End),
        }
    }

    /// Parses an item of a block. If that fails, it skips the item and says what it seems to have been.
    pub fn recovering<T>(&mut self, mut parse: impl FnMut(&mut Parser) -> Parsed<T>) -> Parsed<Result<T, Unreadable>> {
        let (start, depth, blocks, usual) = (self.at, self.columns.len(), self.blocks.len(), self.rec_is_keyword);
        let mut attempt = |parser: &mut Parser, rec_is_keyword: bool| {
            (parser.at, parser.item, parser.rec_is_keyword) = (start, start, rec_is_keyword);
            let parsed = parse(parser).and_then(|parsed| match parser.peek() {
                Token::End | Token::Reserved(";" | "}") => Ok(parsed),
                _ => Err(parser.unexpected("the end of the declaration")),
            });
            parser.columns.truncate(depth);
            parser.rec_is_keyword = usual;
            parsed.inspect_err(|_| parser.blocks.truncate(blocks))
        };
        // A package may turn on RecursiveDo for all its files, so that none of them has the pragma.
        let fault = match attempt(self, usual).or_else(|first| {
            attempt(self, true).map_err(|second| if second.span.start > first.span.start { second } else { first })
        }) {
            Ok(parsed) => return Ok(Ok(parsed)),
            Err(fault) if self.column() == 0 => return Err(fault),
            Err(fault) => fault,
        };
        (self.at, self.item) = (start + 1, start);
        while !matches!(self.peek(), Token::End) {
            self.at += 1;
        }
        Ok(Err(describe(&self.lexemes[start..self.at], fault)))
    }
}

impl Token {
    pub fn text(&self) -> Option<&str> {
        match self {
            Token::Word(text) | Token::Operator(text) => Some(text),
            Token::Reserved(text) => Some(text),
            _ => None,
        }
    }
}

fn describe(lexemes: &[Lexeme], fault: Diagnostic) -> Unreadable {
    let texts = || lexemes.iter().map(|lexeme| lexeme.token.text().unwrap_or_default());
    if matches!(lexemes[0].token, Token::Reserved(keyword) if keyword.starts_with(char::is_alphabetic)) {
        return Unreadable { fault, function: None, words: texts().map(str::to_owned).collect() };
    }
    // The function is the first operator of the left side outside all brackets, or else its first name.
    let (mut depth, mut is_quoted) = (0, false);
    let mut left = lexemes.iter().take_while(|lexeme| !matches!(lexeme.token, Token::Reserved("=" | "|" | "::")));
    let infix = left.find_map(|lexeme| {
        let follows_quote = std::mem::replace(&mut is_quoted, matches!(lexeme.token, Token::Reserved("`")));
        match &lexeme.token {
            Token::Reserved("(" | "[") => depth += 1,
            Token::Reserved(")" | "]") => depth -= 1,
            Token::Operator(text) if depth == 0 && !(lexeme.is_prefix && (text == "!" || text == "~")) => {
                return Some(text.as_str());
            }
            Token::Word(text) if depth == 0 && follows_quote => return Some(text),
            _ => {}
        }
        None
    });
    let function =
        infix.or_else(|| texts().find(|text| *text != "(")).filter(|name| !name.is_empty() && !is_constructor(name));
    Unreadable { fault, function: function.map(str::to_owned), words: Vec::new() }
}
