//! One lexer for every language, driven by a table of the language's spellings.

use super::{Diagnostic, Fault, Span, clipped};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    Lower(String),
    Upper(String),
    Int(u64),
    Str(String),
    /// A keyword or punctuation, in its ASCII spelling.
    Fixed(&'static str),
    End,
}

/// A token, or with `None` something to skip, and its length in bytes.
pub(crate) type Lexed = Result<(Option<Token>, usize), String>;

/// The character, if any, that an escape stands for, and its length without the backslash.
type Escaped = (Option<char>, usize);

pub(crate) struct Lexicon {
    pub keywords: &'static [&'static str],
    /// Longest first.
    pub punctuation: &'static [&'static str],
    /// Other spellings of punctuation or keywords, which are tried first.
    pub aliases: &'static [(&'static str, &'static str)],
    pub line_comment: Option<&'static str>,
    /// The two ends of a comment that may nest.
    pub block_comment: (&'static str, &'static str),
    /// Reads the text after a backslash.
    pub escape: fn(&str) -> Option<Escaped>,
    /// The escapes, for an error message.
    pub escapes: &'static str,
    pub strings_span_lines: bool,
    /// Tried before all else, for tokens of the language's own.
    pub special: fn(&str) -> Option<Lexed>,
    /// What to say when this token is left over at the end.
    pub stray: &'static [(&'static str, &'static str)],
}

impl Lexicon {
    /// The conventions of ML, with no words yet.
    pub const ML_STYLE: Lexicon = Lexicon {
        keywords: &[],
        punctuation: &[],
        aliases: &[],
        line_comment: None,
        block_comment: ("(*", "*)"),
        escape,
        escapes: r#"\n \t \r \\ \" and \u{hex}"#,
        strings_span_lines: false,
        special: |_| None,
        stray: &[],
    };

    /// Splits `text` into tokens, ending with `End`.
    pub fn tokenize(&self, text: &str) -> Result<Vec<(Token, Span)>, Diagnostic> {
        let mut tokens = Vec::new();
        let mut start = 0;
        while let Some(c) = text[start..].chars().next() {
            let (token, length) = self.token(c, &text[start..], start)?;
            tokens.extend(token.map(|token| (token, Span::new(start, start + length))));
            start += length;
        }
        let end = tokens.last().map_or(0, |(_, span)| span.end);
        tokens.push((Token::End, Span::new(end, end)));
        Ok(tokens)
    }

    /// The token at the start of `rest`, which begins with `c` and is at `start` in the source.
    fn token(&self, c: char, rest: &str, start: usize) -> Result<(Option<Token>, usize), Diagnostic> {
        let error = |length: usize, message: String| Fault::Syntax.at(Span::new(start, start + length), message);
        let (open, close) = self.block_comment;
        if c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}') {
            Ok((None, c.len_utf8()))
        } else if let Some(lexed) = (self.special)(rest) {
            lexed.map_err(|message| error(c.len_utf8(), message))
        } else if self.line_comment.is_some_and(|mark| rest.starts_with(mark)) {
            Ok((None, rest.find('\n').unwrap_or(rest.len())))
        } else if rest.starts_with(open) {
            let unclosed =
                || error(open.len(), format!("this comment is never closed with `{close}`")).unfinished(true);
            Ok((None, self.comment_length(rest).ok_or_else(unclosed)?))
        } else if c == '"' {
            self.string_literal(rest, start).map(|(string, length)| (Some(Token::Str(string)), length))
        } else if let Some((spelling, symbol)) = self.aliases.iter().find(|(spelling, _)| rest.starts_with(spelling)) {
            Ok((Some(Token::Fixed(symbol)), spelling.len()))
        } else if c.is_alphanumeric() || c == '_' {
            let length = rest.find(|c: char| !(c.is_alphanumeric() || c == '_' || c == '\'')).unwrap_or(rest.len());
            Ok((Some(self.word(&rest[..length]).map_err(|message| error(length, message))?), length))
        } else if let Some(symbol) = self.punctuation.iter().find(|symbol| rest.starts_with(**symbol)) {
            Ok((Some(Token::Fixed(symbol)), symbol.len()))
        } else {
            let help =
                matches!(c, '“' | '”' | '\'').then(|| "a string is written in straight double quotes".to_owned());
            Err(error(c.len_utf8(), format!("unexpected character `{}`", c.escape_debug())).help(help))
        }
    }

    fn word(&self, text: &str) -> Result<Token, String> {
        // A PDF has `fix` and `Mfix` with a ligature.
        if text.contains(['ﬁ', 'ﬂ', 'ﬀ']) {
            self.word(&text.replace('ﬁ', "fi").replace('ﬂ', "fl").replace('ﬀ', "ff"))
        } else if text.bytes().all(|byte| byte.is_ascii_digit()) {
            text.parse().map(Token::Int).map_err(|_| too_large(text))
        } else if text.starts_with(char::is_numeric) {
            Err(format!("`{}` is neither a number nor a name", clipped(text, 30)))
        } else if let Some(keyword) = self.keywords.iter().find(|&&keyword| keyword == text) {
            Ok(Token::Fixed(keyword))
        } else if text.starts_with(char::is_uppercase) {
            Ok(Token::Upper(text.to_owned()))
        } else {
            Ok(Token::Lower(text.to_owned()))
        }
    }

    /// The length of the nested comment at the start of `text`.
    fn comment_length(&self, text: &str) -> Option<usize> {
        let (open, close) = (self.block_comment.0.as_bytes(), self.block_comment.1.as_bytes());
        let (mut depth, mut index) = (1_usize, open.len());
        while depth > 0 {
            (depth, index) = match text.as_bytes().get(index..)? {
                rest if rest.starts_with(open) => (depth + 1, index + open.len()),
                rest if rest.starts_with(close) => (depth - 1, index + close.len()),
                _ => (depth, index + 1),
            };
        }
        Some(index)
    }

    /// The value and length of the literal at the start of `text`, which is at `offset` in the source.
    fn string_literal(&self, text: &str, offset: usize) -> Result<(String, usize), Diagnostic> {
        let mut value = String::new();
        let mut index = 1;
        while let Some(c) = text[index..].chars().next().filter(|&c| c != '\n' || self.strings_span_lines) {
            let (c, length) = match c {
                '"' => return Ok((value, index + 1)),
                '\\' => (self.escape)(&text[index + 1..]).map(|(c, length)| (c, length + 1)).ok_or_else(|| {
                    let span = Span::new(offset + index, offset + index + 2);
                    Fault::Syntax.at(span, "unknown escape").help(format!("the escapes are {}", self.escapes))
                })?,
                c => (Some(c), c.len_utf8()),
            };
            value.extend(c);
            index += length;
        }
        let message = if self.strings_span_lines {
            "this string is never closed"
        } else {
            "this string is not closed on its line"
        };
        Err(Fault::Syntax.at(Span::new(offset, offset + index), message).unfinished(self.strings_span_lines))
    }
}

pub(super) fn too_large(digits: &str) -> String {
    format!("the integer {} is too large for 64 bits", clipped(digits, 30))
}

fn escape(text: &str) -> Option<Escaped> {
    match text.chars().next()? {
        'n' => Some((Some('\n'), 1)),
        't' => Some((Some('\t'), 1)),
        'r' => Some((Some('\r'), 1)),
        c @ ('\\' | '"' | '\'') => Some((Some(c), 1)),
        _ => {
            let (digits, _) = text.strip_prefix("u{")?.split_once('}')?;
            Some((Some(char::from_u32(u32::from_str_radix(digits, 16).ok()?)?), digits.len() + 3))
        }
    }
}
