//! OCaml's tokens. An operator is a `Lower` token, since it names a value. A character is an `Upper` token in quotes,
//! and a number that is no `int` is one that starts with a digit. Attributes are skipped, as comments are.

use crate::base::{Diagnostic, Fault, Lexed, Lexicon, Span, Token, clipped};

pub(super) const UNBOXED: &str = "[@@unboxed]";

#[rustfmt::skip]
pub(super) static LEXICON: Lexicon = Lexicon {
    keywords: &[
        "_", "and", "as", "assert", "begin", "class", "constraint", "do", "done", "downto", "else", "end", "exception",
        "external", "false", "for", "fun", "function", "functor", "if", "in", "include", "inherit", "initializer", "lazy",
        "let", "match", "method", "module", "mutable", "new", "nonrec", "object", "of", "open", "private", "rec", "sig",
        "struct", "then", "to", "true", "try", "type", "val", "virtual", "when", "while", "with",
    ],
    punctuation: &[";;", "..", "::", ":>", "[|", "[%", "(", ")", "[", "]", "{", "}", ",", ";", ":", ".", "'", "`", "#"],
    escape,
    escapes: r#"\n \t \r \b \\ \" \' \ddd \xhh \oooo and \u{hex}"#,
    strings_span_lines: true,
    special,
    stray: &[("in", "only one `let` goes with each `in`; a definition at the top level has none")],
    ..Lexicon::ML_STYLE
};

/// Why a run that needs the text at `span` is refused.
pub(super) fn outside(span: Span, what: &str, spelling: &str) -> Diagnostic {
    Fault::Unsupported
        .at(span, format!("{what} (`{}`) are outside the subset of ML that mfix reads", clipped(spelling, 40)))
}

pub(super) fn is_symbol(c: char) -> bool {
    "!$%&*+-./:<=>?@^|~".contains(c)
}

fn prefix(text: &str, fits: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|c| !fits(c)).unwrap_or(text.len())]
}

fn special(rest: &str) -> Option<Lexed> {
    let token = |token, length| Some(Ok((Some(token), length)));
    match rest.chars().next()? {
        '(' if rest.starts_with("(*") => comment_length(rest).map(|length| Ok((None, length))),
        '[' if rest.starts_with("[@") || rest.starts_with("[%%expect") => Some(attribute(rest)),
        '|' if rest.starts_with("|]") => token(Token::Fixed("|]"), 2),
        '"' => string(rest).and_then(|(text, length)| token(Token::Str(text), length)),
        '\'' => character(rest).and_then(|(c, length)| token(Token::Upper(format!("'{c}'")), length)),
        '{' => quoted_string(rest).and_then(|(text, length)| token(Token::Str(bytes(text).collect()), length)),
        '0'..='9' => Some(number(rest)),
        ':' if rest.starts_with(":=") => token(Token::Lower(":=".to_owned()), 2),
        ':' | '.' => None,
        c if is_symbol(c) => {
            // As in `?(x = 1)` and `~x:!r`, a label's mark stands alone.
            let symbol = prefix(rest, is_symbol);
            let fixed = ["->", "<-", "|", "~", "?"].into_iter().find(|&fixed| fixed == symbol);
            token(fixed.map_or_else(|| Token::Lower(symbol.to_owned()), Token::Fixed), symbol.len())
        }
        _ => {
            let after = rest.strip_prefix("let").or(rest.strip_prefix("and"))?;
            let length =
                3 + after.starts_with(|c| "$&*+-/<=>@^|".contains(c)).then(|| prefix(after, is_symbol).len())?;
            token(Token::Lower(rest[..length].to_owned()), length)
        }
    }
}

fn bytes(text: &str) -> impl Iterator<Item = char> {
    text.bytes().map(char::from)
}

/// The literal at the start of `text`, with a character for each byte, and its length. `None` if it is faulty.
fn string(text: &str) -> Option<(String, usize)> {
    let (mut value, mut index) = (String::new(), 1);
    loop {
        let rest = &text[index..];
        index += match rest.chars().next()? {
            '"' => return Some((value, index + 1)),
            '\\' => {
                let (c, length) = escape(&rest[1..])?;
                match rest.starts_with("\\u") {
                    true => value.extend(bytes(&String::from_iter(c))),
                    false => value.extend(c),
                }
                length + 1
            }
            c => {
                value.extend(bytes(&rest[..c.len_utf8()]));
                c.len_utf8()
            }
        };
    }
}

/// Only `[@@unboxed]` means anything to mfix.
fn attribute(text: &str) -> Lexed {
    let (mut depth, mut index) = (1_usize, 1);
    while depth > 0 {
        let rest = &text[index..];
        let c = rest.chars().next().ok_or("this attribute is never closed with `]`")?;
        depth = if c == '[' { depth + 1 } else { depth - usize::from(c == ']') };
        index += match c {
            '"' => string(rest).map(|(_, length)| length),
            '\'' => character(rest).map(|(_, length)| length),
            '{' => quoted_string(rest).map(|(_, length)| length),
            _ => None,
        }
        .unwrap_or(c.len_utf8());
    }
    let is_unboxed = matches!(text[1..index - 1].trim_start_matches('@').trim(), "unboxed" | "ocaml.unboxed");
    Ok(((is_unboxed && text.starts_with("[@@")).then_some(Token::Fixed(UNBOXED)), index))
}

fn number(rest: &str) -> Lexed {
    let is_part = |c: char| c.is_alphanumeric() || c == '_' || c == '.';
    let mut text = prefix(rest, is_part);
    if text.ends_with(['e', 'E']) && !text.starts_with("0x") && rest[text.len()..].starts_with(['+', '-']) {
        text = &rest[..text.len() + 1 + prefix(&rest[text.len() + 1..], is_part).len()];
    }
    let whole = text.replace('_', "");
    let digits = whole.trim_end_matches(['l', 'L', 'n']);
    let lowered = digits.to_lowercase();
    let (radix, bare) = [("0x", 16), ("0o", 8), ("0b", 2)]
        .into_iter()
        .find_map(|(mark, radix)| Some((radix, lowered.strip_prefix(mark)?)))
        .unwrap_or((10, &lowered));
    let token = match (u64::from_str_radix(bare, radix), &whole[digits.len()..]) {
        // In another radix, the highest bit is the sign.
        (Ok(number @ ..0x8000_0000_0000_0000), "") if radix != 10 || number <= 1 << 62 => Token::Int(number),
        (Ok(number), suffix) if suffix.len() == 1 => Token::Upper(format!("{number}{suffix}")),
        (_, "") if bare.chars().all(|c| c.is_digit(radix)) => {
            return Err(format!("the integer {} is too large for 63 bits", clipped(text, 30)));
        }
        _ if whole.parse::<f64>().is_ok() => Token::Upper(whole.clone()),
        _ => return Err(format!("`{}` is neither a number nor a name", clipped(text, 30))),
    };
    Ok((Some(token), text.len()))
}

/// The character literal at the start of `text`, and its length.
fn character(text: &str) -> Option<(char, usize)> {
    let (c, length) = match text[1..].chars().next()? {
        '\\' => escape(&text[2..]).and_then(|(c, length)| Some((c?, length + 1)))?,
        c => (c.is_ascii().then_some(c)?, 1),
    };
    text[1 + length..].starts_with('\'').then_some((c, length + 2))
}

/// `{|text|}` or `{tag|text|tag}`, and its length.
fn quoted_string(text: &str) -> Option<(&str, usize)> {
    let tag = prefix(&text[1..], |c| c.is_ascii_lowercase() || c == '_');
    let (inside, _) = text[1 + tag.len()..].strip_prefix('|')?.split_once(&format!("|{tag}}}"))?;
    Some((inside, inside.len() + 2 * (tag.len() + 2)))
}

/// As in OCaml, a string inside a comment may hold the marks of a comment.
fn comment_length(text: &str) -> Option<usize> {
    let (mut depth, mut index, mut in_string) = (1_usize, 2, false);
    while depth > 0 {
        let rest = text.get(index..)?;
        index += match rest.chars().next()? {
            '"' => {
                in_string = !in_string;
                1
            }
            '\\' if in_string => 1 + rest[1..].chars().next()?.len_utf8(),
            c if in_string => c.len_utf8(),
            '\'' => character(rest).map_or(1, |(_, length)| length),
            c @ ('(' | '*') if rest.starts_with("(*") || rest.starts_with("*)") => {
                depth = if c == '(' { depth + 1 } else { depth - 1 };
                2
            }
            c => c.len_utf8(),
        };
    }
    Some(index)
}

fn escape(text: &str) -> Option<(Option<char>, usize)> {
    let code = |digits: Option<&str>, radix| Some((Some(u8::from_str_radix(digits?, radix).ok()?.into()), 3));
    match text.chars().next()? {
        'b' => Some((Some('\u{8}'), 1)),
        ' ' => Some((Some(' '), 1)),
        '0'..='9' => code(text.get(..3), 10),
        'o' => code(text.get(1..4), 8).map(|(c, _)| (c, 4)),
        'x' => code(text.get(1..3), 16),
        '\n' | '\r' => {
            let next_line = text.trim_start_matches('\r').strip_prefix('\n')?;
            Some((None, text.len() - next_line.trim_start_matches([' ', '\t']).len()))
        }
        _ => (Lexicon::ML_STYLE.escape)(text),
    }
}
