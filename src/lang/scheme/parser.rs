//! The reader: from text to data.

use super::ast::{Datum, Shape};
use super::lexer::SCHEME;
use crate::base::{Fault, Parse, Parsed, Span, Token, Tokens, clipped};

const ABBREVIATIONS: [(&str, &str); 4] =
    [("'", "quote"), ("`", "quasiquote"), (",", "unquote"), (",@", "unquote-splicing")];

const CHARACTERS: [(&str, char); 7] = [
    ("space", ' '),
    ("newline", '\n'),
    ("linefeed", '\n'),
    ("tab", '\t'),
    ("return", '\r'),
    ("nul", '\0'),
    ("null", '\0'),
];

pub(super) struct Parser {
    tokens: Tokens,
}

impl Parse for Parser {
    fn tokens(&mut self) -> &mut Tokens {
        &mut self.tokens
    }
}

impl Parser {
    pub fn new(text: &str) -> Parsed<Parser> {
        Ok(Parser { tokens: Tokens::new(text, &SCHEME)? })
    }

    pub fn program(&mut self) -> Parsed<Vec<Datum>> {
        let mut data = Vec::new();
        self.data(&mut data).map(|()| data)
    }

    /// Reads up to a dot, a closing bracket or the end.
    fn data(&mut self, data: &mut Vec<Datum>) -> Parsed<()> {
        loop {
            self.skip_comments()?;
            if matches!(self.tokens.peek(), Token::End | Token::Fixed(")" | "]")) || self.tokens.at(".") {
                return Ok(());
            }
            data.push(self.datum()?);
        }
    }

    fn skip_comments(&mut self) -> Parsed<()> {
        while self.tokens.eat("#;") {
            self.datum()?;
        }
        Ok(())
    }

    fn datum(&mut self) -> Parsed<Datum> {
        self.nested(|parser| {
            parser.skip_comments()?;
            let start = parser.tokens.span();
            let shape = parser.shape(start)?;
            Ok(Datum { shape, span: parser.tokens.since(start) })
        })
    }

    fn shape(&mut self, start: Span) -> Parsed<Shape> {
        if let Some((_, name)) = ABBREVIATIONS.iter().find(|(mark, _)| self.tokens.eat(mark)) {
            let keyword = Datum { shape: Shape::Symbol((*name).to_owned()), span: start };
            return Ok(Shape::List(vec![keyword, self.datum()?], None));
        }
        let mut items = Vec::new();
        let shape = match self.tokens.peek() {
            Token::Fixed("(" | "[") => return self.list(&mut items).map(|tail| Shape::List(items, tail)),
            Token::Fixed("#(") => {
                self.tokens.advance();
                self.data(&mut items)?;
                return self.close(start, ")").map(|()| Shape::Vector(items));
            }
            Token::Str(text) => Shape::String(text.clone()),
            Token::Lower(text) if text != "." => atom(text).map_err(|message| Fault::Syntax.at(start, message))?,
            _ => return Err(self.tokens.expected("an expression")),
        };
        self.tokens.advance();
        Ok(shape)
    }

    /// Adds the items of a list to `items`, and gives its tail. `(a . (b))` is read as `(a b)`.
    fn list(&mut self, items: &mut Vec<Datum>) -> Parsed<Option<Box<Datum>>> {
        let (start, close, before) = (self.tokens.span(), if self.tokens.at("(") { ")" } else { "]" }, items.len());
        self.tokens.advance();
        self.data(items)?;
        let mut tail = None;
        if items.len() > before && self.tokens.eat(".") {
            self.skip_comments()?;
            if matches!(self.tokens.peek(), Token::Fixed("(" | "[")) {
                tail = self.nested(|parser| parser.list(items))?;
            } else {
                let mut last = self.datum()?;
                match &mut last.shape {
                    Shape::List(abbreviation, _) => items.append(abbreviation),
                    _ => tail = Some(Box::new(last)),
                }
            }
            self.skip_comments()?;
        }
        self.close(start, close).map(|()| tail)
    }

    fn close(&mut self, open: Span, close: &str) -> Parsed<()> {
        if *self.tokens.peek() == Token::End {
            return Err(Fault::Syntax
                .at(open, format!("this bracket is never closed with `{close}`"))
                .unfinished(true));
        }
        self.tokens.expect(close)
    }
}

fn atom(text: &str) -> Result<Shape, String> {
    let shown = clipped(text, 30);
    if let Some(name) = text.strip_prefix("#\\") {
        return character(name).map(Shape::Character).ok_or_else(|| format!("unknown character `{shown}`"));
    }
    let text = text.to_lowercase();
    let (radix, number) = match text.split_at_checked(2) {
        _ if text == "#t" || text == "#true" => return Ok(Shape::Boolean(true)),
        _ if text == "#f" || text == "#false" => return Ok(Shape::Boolean(false)),
        Some(("#b", digits)) => (2, digits),
        Some(("#o", digits)) => (8, digits),
        Some(("#d" | "#e", digits)) => (10, digits),
        Some(("#x", digits)) => (16, digits),
        _ => (10, text.as_str()),
    };
    let unsigned = number.strip_prefix(['+', '-']).unwrap_or(number);
    if is_digits(unsigned, radix) {
        let too_large = |_| format!("the integer {shown} is too large for 64 bits");
        i64::from_str_radix(number, radix).map(Shape::Integer).map_err(too_large)
    } else if let Some(kind) = other_number(number) {
        Err(format!("{kind} such as `{shown}` are not supported: numbers are integers"))
    } else if text.starts_with('#') {
        Err(format!("the syntax `{shown}` is not supported"))
    } else {
        Ok(Shape::Symbol(text))
    }
}

fn is_digits(text: &str, radix: u32) -> bool {
    !text.is_empty() && text.chars().all(|c| c.is_digit(radix))
}

/// The kind of number that `text` is, given that it is not an integer.
fn other_number(text: &str) -> Option<&'static str> {
    let is_real = |text: &str| text.contains(|c: char| c.is_ascii_digit()) && text.parse::<f64>().is_ok();
    let is_imaginary = |text: &str| {
        text.rfind(['+', '-']).is_some_and(|sign| {
            (sign == 0 || is_real(&text[..sign])) && (sign + 1 == text.len() || is_real(&text[sign..]))
        })
    };
    if is_real(text.trim_start_matches("#i")) || matches!(text, "+inf.0" | "-inf.0" | "+nan.0" | "-nan.0") {
        Some("floats")
    } else if text.split_once('/').is_some_and(|(above, below)| is_real(above) && is_digits(below, 10)) {
        Some("fractions")
    } else {
        text.strip_suffix('i').is_some_and(is_imaginary).then_some("complex numbers")
    }
}

fn character(name: &str) -> Option<char> {
    let named = || CHARACTERS.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|&(_, c)| c);
    let coded = || char::from_u32(u32::from_str_radix(name.strip_prefix('x')?, 16).ok()?);
    name.parse().ok().or_else(named).or_else(coded)
}
