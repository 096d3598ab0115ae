//! What every layer needs: source text, diagnostics, tokens, limits and stack safety.

mod decode;
mod diagnostic;
mod lexer;
mod limits;
mod suggest;
mod tokens;
pub(crate) mod yaml;

pub use diagnostic::Error;
pub(crate) use diagnostic::{Diagnostic, Fault, Refusal, Source, Span};
pub(crate) use lexer::{Lexed, Lexicon, Token};
pub(crate) use limits::{ChosenLimits, Limit, Limits, Meter, Monitor};
pub(crate) use suggest::did_you_mean;
pub(crate) use tokens::{Ident, Parse, Parsed, Tokens};

/// Runs `body` with stack to spare, so that recursion over user-sized data cannot overflow.
#[inline]
pub(crate) fn deep<T>(body: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 << 10, 8 << 20, body)
}

/// `1 state`, `12,000 states`.
pub(crate) fn counted(count: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// A number with commas between its thousands.
pub(crate) fn grouped(number: u64) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// The first `limit` characters of `text`, and `...` if there were more.
pub(crate) fn clipped(text: &str, limit: usize) -> String {
    match text.char_indices().nth(limit) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}

/// `text` as a string literal of the metalanguage.
pub(crate) fn quoted(text: &str) -> String {
    let mut literal = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' | '\n' | '\t' | '\r' => literal.extend(c.escape_default()),
            c if c.is_control() || (c.is_whitespace() && c != ' ') => literal.extend(c.escape_unicode()),
            c => literal.push(c),
        }
    }
    literal + "\""
}
