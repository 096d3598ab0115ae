//! The reader: from text to data.

use bumpalo::Bump;

use super::datum::{Datum, Name, Shape};
use super::lexer::SCHEME;
use crate::base::{Fault, Parse, Parsed, Span, Token, Tokens, clipped};
use crate::term::Scalar;

const ABBREVIATIONS: [(&str, &str); 7] = [
    ("'", "quote"),
    ("`", "quasiquote"),
    (",", "unquote"),
    (",@", "unquote-splicing"),
    ("#'", "syntax"),
    ("#`", "quasisyntax"),
    ("#,", "unsyntax"),
];

const BRACKETS: [(&str, &str); 3] = [("(", ")"), ("[", "]"), ("{", "}")];

const CHARACTERS: [(&str, char); 15] = [
    ("space", ' '),
    ("newline", '\n'),
    ("linefeed", '\n'),
    ("tab", '\t'),
    ("return", '\r'),
    ("nul", '\0'),
    ("null", '\0'),
    ("alarm", '\x07'),
    ("backspace", '\x08'),
    ("page", '\x0c'),
    ("escape", '\x1b'),
    ("esc", '\x1b'),
    ("altmode", '\x1b'),
    ("delete", '\x7f'),
    ("rubout", '\x7f'),
];

pub(super) fn read<'a>(text: &str, folds_case: bool, arena: &'a Bump) -> Parsed<&'a [Datum<'a>]> {
    let parser = Parser { tokens: Tokens::new(text, &SCHEME)?, folds_case, arena };
    parser.whole(Parser::data).map(|data| &*arena.alloc_slice_copy(&data))
}

struct Parser<'a> {
    tokens: Tokens,
    folds_case: bool,
    arena: &'a Bump,
}

impl Parse for Parser<'_> {
    fn tokens(&mut self) -> &mut Tokens {
        &mut self.tokens
    }
}

impl<'a> Parser<'a> {
    /// Reads up to a dot, a closing bracket or the end.
    fn data(&mut self) -> Parsed<Vec<Datum<'a>>> {
        let mut data = Vec::new();
        loop {
            self.skip_comments()?;
            if matches!(self.tokens.peek(), Token::End | Token::Fixed(")" | "]" | "}")) || self.tokens.at(".") {
                return Ok(data);
            }
            data.push(self.datum()?);
        }
    }

    /// Also the directives, which say how to read what follows.
    fn skip_comments(&mut self) -> Parsed<()> {
        loop {
            match self.tokens.peek() {
                Token::Fixed("#;") => {
                    self.tokens.advance();
                    self.datum()?;
                    continue;
                }
                Token::Lower(word) if word == "#!fold-case" || word == "#!no-fold-case" => {
                    self.folds_case = word == "#!fold-case";
                }
                Token::Lower(word) if word == "#!r6rs" || word == "#!r7rs" || word.starts_with("#lang ") => {}
                _ => return Ok(()),
            }
            self.tokens.advance();
        }
    }

    fn datum(&mut self) -> Parsed<Datum<'a>> {
        self.nested(|parser| {
            parser.skip_comments()?;
            let start = parser.tokens.span();
            let shape = parser.shape(start)?;
            Ok(Datum { shape, span: parser.tokens.since(start) })
        })
    }

    fn symbol(&self, text: &str) -> Shape<'a> {
        Shape::Symbol(Name { text: self.arena.alloc_str(text), alias: None })
    }

    fn shape(&mut self, start: Span) -> Parsed<Shape<'a>> {
        if let Some((_, name)) = ABBREVIATIONS.iter().find(|(mark, _)| self.tokens.eat(mark)) {
            let keyword = Datum { shape: self.symbol(name), span: start };
            return Ok(Shape::List(self.arena.alloc([keyword, self.datum()?]), None));
        } else if let Some((_, close)) = BRACKETS.iter().find(|(open, _)| self.tokens.eat(open)) {
            let (items, mut tail) = (self.data()?, None);
            if !items.is_empty() && self.tokens.eat(".") {
                tail = Some(self.datum()?);
                self.skip_comments()?;
            }
            return self.close(start, close).map(|()| Datum::joined(items, tail, start, self.arena).shape);
        } else if self.tokens.eat("#(") {
            let items = self.data()?;
            return self.close(start, ")").map(|()| Shape::Vector(self.arena.alloc_slice_copy(&items)));
        }
        let shape = match self.tokens.peek() {
            Token::Str(text) => Shape::String(self.arena.alloc_str(text)),
            Token::Upper(text) => self.symbol(text),
            Token::Lower(text) if text != "." => self.atom(text).map_err(|message| Fault::Syntax.at(start, message))?,
            _ => return Err(self.tokens.expected("an expression")),
        };
        self.tokens.advance();
        // As in `#u8(1 2)` or `#rx"a"`, what follows at once is a part of it.
        let is_opening = matches!(self.tokens.peek(), Token::Fixed("(") | Token::Str(_));
        if matches!(shape, Shape::Unsupported(_)) && is_opening && self.tokens.span().start == start.end {
            self.datum()?;
        }
        Ok(shape)
    }

    fn close(&mut self, open: Span, close: &str) -> Parsed<()> {
        if *self.tokens.peek() == Token::End {
            return Err(Fault::Syntax
                .at(open, format!("this bracket is never closed with `{close}`"))
                .unfinished(true));
        }
        self.tokens.expect(close)
    }

    fn atom(&self, text: &str) -> Result<Shape<'a>, String> {
        if let Some(name) = text.strip_prefix("#\\") {
            let unknown = || format!("unknown character `{}`", clipped(text, 30));
            return character(name).map(Shape::Character).ok_or_else(unknown);
        }
        let lowered = text.to_lowercase();
        let refused = |what: &str| Shape::Unsupported(self.arena.alloc_str(&what.replace("{}", &clipped(text, 30))));
        Ok(match (&*lowered, Scalar::read(text, 10)) {
            ("#t" | "#true", _) => Shape::Boolean(true),
            ("#f" | "#false", _) => Shape::Boolean(false),
            (_, Some(Scalar::Int(number))) => Shape::Integer(number),
            (_, Some(Scalar::Float(float))) => Shape::Float(float),
            (_, Some(Scalar::Text(exact))) => Shape::Exact(self.arena.alloc_str(&exact)),
            _ if is_complex(&lowered) => refused("complex numbers such as `{}` are not supported"),
            _ if text.bytes().all(|byte| byte.is_ascii_digit()) => refused("the integer {} is too large"),
            _ if text.starts_with('#') && !text.starts_with("#%") && !text.starts_with("#:") => {
                refused("the syntax `{}` is not supported")
            }
            _ => self.symbol(if self.folds_case { &lowered } else { text }),
        })
    }
}

fn is_complex(text: &str) -> bool {
    let is_real = |text: &str| Scalar::read(text, 10).is_some();
    text.strip_suffix('i').is_some_and(|text| {
        text.rfind(['+', '-']).is_some_and(|sign| {
            (sign == 0 || is_real(&text[..sign])) && (sign + 1 == text.len() || is_real(&text[sign..]))
        })
    })
}

fn character(name: &str) -> Option<char> {
    let named = || CHARACTERS.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|&(_, c)| c);
    let coded = || char::from_u32(u32::from_str_radix(name.strip_prefix(['x', 'u'])?, 16).ok()?);
    name.parse().ok().or_else(named).or_else(coded)
}
