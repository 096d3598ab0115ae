//! The tokens of the metalanguage.

use crate::base::{Diagnostic, Fault, Span, clipped};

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

const KEYWORDS: [&str; 15] =
    ["fix", "Mfix", "let", "in", "if", "then", "else", "case", "of", "do", "data", "def", "true", "false", "_"];

/// Longest first.
const PUNCTUATION: [&str; 32] = [
    "-->", "[.]", "<-", "->", "::", ":=", "==", "!=", "<=", ">=", "&&", "||", "\\", ".", ",", ";", ":", "=", "|", "(",
    ")", "[", "]", "{", "}", "<", ">", "+", "-", "*", "/", "%",
];

/// Spellings pasted from papers and from Haskell.
const ALIASES: [(&str, &str); 11] = [
    ("λ", "\\"),
    ("←", "<-"),
    ("→", "->"),
    ("↦", "-->"),
    ("⟼", "-->"),
    ("□", "[.]"),
    ("/=", "!="),
    ("≠", "!="),
    ("≤", "<="),
    ("≥", ">="),
    ("−", "-"),
];

/// Whether `text` can name a variable or an operation.
pub(crate) fn is_plain_name(text: &str) -> bool {
    matches!(tokenize(text, false).as_deref(), Ok([(Token::Lower(name), _), _]) if name == text)
}

/// Splits `text` into tokens, ending with `End`. In a rule, `-->` is an arrow and not a comment.
pub(super) fn tokenize(text: &str, in_rule: bool) -> Result<Vec<(Token, Span)>, Diagnostic> {
    let mut tokens = Vec::new();
    let mut start = 0;
    while let Some(c) = text[start..].chars().next() {
        let rest = &text[start..];
        let error = |length: usize, message: String| Fault::Syntax.at(Span::new(start, start + length), message);
        let (token, length) = if c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}') {
            (None, c.len_utf8())
        } else if rest.starts_with("--") && !(in_rule && rest.starts_with("-->")) {
            (None, rest.find('\n').unwrap_or(rest.len()))
        } else if rest.starts_with("{-") {
            (None, block_comment(rest).ok_or_else(|| error(2, "this comment is never closed with `-}`".into()))?)
        } else if c == '"' {
            let (string, length) = string_literal(rest, start)?;
            (Some(Token::Str(string)), length)
        } else if c != 'λ' && (c.is_alphanumeric() || c == '_') {
            let length = rest.find(|c: char| !(c.is_alphanumeric() || c == '_' || c == '\'')).unwrap_or(rest.len());
            (Some(word(&rest[..length]).map_err(|message| error(length, message))?), length)
        } else {
            let spellings = ALIASES.into_iter().chain(PUNCTUATION.map(|symbol| (symbol, symbol)));
            let Some((spelling, symbol)) = spellings.into_iter().find(|(spelling, _)| rest.starts_with(spelling))
            else {
                let help =
                    matches!(c, '“' | '”' | '\'').then(|| "a string is written in straight double quotes".to_owned());
                return Err(error(c.len_utf8(), format!("unexpected character `{}`", c.escape_debug())).help(help));
            };
            (Some(Token::Fixed(symbol)), spelling.len())
        };
        tokens.extend(token.map(|token| (token, Span::new(start, start + length))));
        start += length;
    }
    let end = tokens.last().map_or(0, |(_, span)| span.end);
    tokens.push((Token::End, Span::new(end, end)));
    Ok(tokens)
}

fn word(text: &str) -> Result<Token, String> {
    // A PDF has `fix` and `Mfix` with a ligature.
    if text.contains(['ﬁ', 'ﬂ', 'ﬀ']) {
        word(&text.replace('ﬁ', "fi").replace('ﬂ', "fl").replace('ﬀ', "ff"))
    } else if text.bytes().all(|byte| byte.is_ascii_digit()) {
        text.parse().map(Token::Int).map_err(|_| too_large(text))
    } else if text.starts_with(char::is_numeric) {
        Err(format!("`{}` is neither a number nor a name", clipped(text, 30)))
    } else if let Some(keyword) = KEYWORDS.into_iter().find(|&keyword| keyword == text) {
        Ok(Token::Fixed(keyword))
    } else if text.starts_with(char::is_uppercase) {
        Ok(Token::Upper(text.to_owned()))
    } else {
        Ok(Token::Lower(text.to_owned()))
    }
}

pub(super) fn too_large(digits: &str) -> String {
    format!("the integer {} is too large for 64 bits", clipped(digits, 30))
}

/// The length of the nested comment at the start of `text`.
fn block_comment(text: &str) -> Option<usize> {
    let (mut depth, mut index) = (0_usize, 0);
    loop {
        match text.as_bytes().get(index..index + 2)? {
            b"{-" => (depth, index) = (depth + 1, index + 2),
            b"-}" if depth == 1 => return Some(index + 2),
            b"-}" => (depth, index) = (depth - 1, index + 2),
            _ => index += 1,
        }
    }
}

/// The value and length of the literal at the start of `text`, which is at `offset` in the source.
fn string_literal(text: &str, offset: usize) -> Result<(String, usize), Diagnostic> {
    let mut value = String::new();
    let mut index = 1;
    while let Some(c) = text[index..].chars().next().filter(|&c| c != '\n') {
        let (c, length) = match c {
            '"' => return Ok((value, index + 1)),
            '\\' => escape(&text[index + 1..]).ok_or_else(|| {
                let help = r#"the escapes are \n \t \r \\ \" and \u{hex}"#.to_owned();
                Fault::Syntax.at(Span::new(offset + index, offset + index + 2), "unknown escape").help(help)
            })?,
            c => (c, c.len_utf8()),
        };
        value.push(c);
        index += length;
    }
    Err(Fault::Syntax.at(Span::new(offset, offset + index), "this string is not closed on its line"))
}

/// The character that an escape stands for, and its length with the backslash.
fn escape(text: &str) -> Option<(char, usize)> {
    match text.chars().next()? {
        'n' => Some(('\n', 2)),
        't' => Some(('\t', 2)),
        'r' => Some(('\r', 2)),
        c @ ('\\' | '"' | '\'') => Some((c, 2)),
        _ => {
            let (digits, _) = text.strip_prefix("u{")?.split_once('}')?;
            Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, digits.len() + 4))
        }
    }
}
