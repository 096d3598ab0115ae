//! OCaml's tokens. An operator is a `Lower` token, since it names a value. A character is an `Upper` token in quotes.

use crate::base::{Lexicon, Token, clipped};

type Lexed = Result<(Option<Token>, usize), String>;

#[rustfmt::skip]
pub(super) static LEXICON: Lexicon = Lexicon {
    keywords: &[
        "_", "and", "as", "assert", "begin", "do", "done", "downto", "else", "end", "exception", "external", "false",
        "for", "fun", "function", "if", "in", "let", "match", "mutable", "of", "rec", "then", "to", "true", "try",
        "type", "val", "when", "while", "with",
    ],
    punctuation: &[";;", "..", "::", "(", ")", "[", "]", "{", "}", ",", ";", ":", ".", "'"],
    escape,
    escapes: r#"\n \t \r \b \\ \" \' \ddd \xhh and \u{hex}"#,
    strings_span_lines: true,
    special,
    stray: &[("in", "only one `let` goes with each `in`; a definition at the top level has none")],
    ..Lexicon::ML_STYLE
};

/// Keywords that begin something outside the subset.
const REFUSED_WORDS: [(&[&str], &str); 5] = [
    (&["module", "struct", "sig", "functor", "open", "include"], "modules"),
    (&["class", "object", "method", "new", "inherit", "initializer", "virtual"], "objects"),
    (&["lazy"], "lazy values"),
    (&["private", "constraint"], "constraints on types"),
    (&["nonrec"], "non-recursive type declarations"),
];

const REFUSED_MARKS: [(&[&str], &str); 6] = [
    (&["[|", ".("], "arrays"),
    (&["+.", "-.", "*.", "/."], "floats"),
    (&["`"], "polymorphic variants"),
    (&["~", "?"], "labelled and optional arguments"),
    (&["#"], "objects and directives"),
    (&["[@", "[%"], "attributes and extensions"),
];

pub(super) fn outside(what: &str, spelling: &str) -> String {
    format!("{what} (`{}`) are outside the subset of ML that mfix reads", clipped(spelling, 40))
}

pub(super) fn is_symbol(c: char) -> bool {
    "!$%&*+-./:<=>?@^|~".contains(c)
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\''
}

fn prefix(text: &str, fits: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|c| !fits(c)).unwrap_or(text.len())]
}

fn special(rest: &str) -> Option<Lexed> {
    let token = |token, length| Some(Ok((Some(token), length)));
    for (marks, what) in REFUSED_MARKS {
        if let Some(mark) = marks.iter().find(|mark| rest.starts_with(**mark)) {
            return Some(Err(outside(what, mark)));
        }
    }
    match rest.chars().next()? {
        '(' if rest.starts_with("(*") => comment_length(rest).map(|length| Ok((None, length))),
        '\'' => character(rest).and_then(|(c, length)| token(Token::Upper(format!("'{c}'")), length)),
        '{' => quoted_string(rest).and_then(|(text, length)| token(Token::Str(text.to_owned()), length)),
        '0'..='9' => Some(number(rest)),
        ':' if rest.starts_with(":=") => token(Token::Lower(":=".to_owned()), 2),
        ':' | '.' => None,
        c if is_symbol(c) => {
            let symbol = prefix(rest, is_symbol);
            let fixed = ["->", "<-", "|"].into_iter().find(|&fixed| fixed == symbol);
            token(fixed.map_or_else(|| Token::Lower(symbol.to_owned()), Token::Fixed), symbol.len())
        }
        _ => {
            let word = prefix(rest, is_word);
            REFUSED_WORDS.iter().find(|(words, _)| words.contains(&word)).map(|(_, what)| Err(outside(what, word)))
        }
    }
}

fn number(rest: &str) -> Lexed {
    let text = prefix(rest, |c| c.is_alphanumeric() || c == '_' || c == '.');
    let digits = text.replace('_', "").to_lowercase();
    let (radix, digits) = [("0x", 16), ("0o", 8), ("0b", 2)]
        .into_iter()
        .find_map(|(mark, radix)| Some((radix, digits.strip_prefix(mark)?)))
        .unwrap_or((10, &digits));
    match u64::from_str_radix(digits, radix) {
        Ok(number) => Ok((Some(Token::Int(number)), text.len())),
        Err(error) if *error.kind() == std::num::IntErrorKind::PosOverflow => {
            Err(format!("the integer {} is too large for 64 bits", clipped(text, 30)))
        }
        Err(_) if digits.contains('.') || digits.trim_end_matches('e').parse::<f64>().is_ok() => {
            Err(outside("floats", text))
        }
        Err(_) => Err(format!("`{}` is neither a number nor a name", clipped(text, 30))),
    }
}

/// The character literal at the start of `text`, and its length.
fn character(text: &str) -> Option<(char, usize)> {
    let (c, length) = match text[1..].chars().next()? {
        '\\' => escape(&text[2..]).and_then(|(c, length)| Some((c?, length + 1)))?,
        c => (c, c.len_utf8()),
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
        'x' => code(text.get(1..3), 16),
        '\n' | '\r' => {
            let next_line = text.trim_start_matches('\r').strip_prefix('\n')?;
            Some((None, text.len() - next_line.trim_start_matches([' ', '\t']).len()))
        }
        _ => (Lexicon::ML_STYLE.escape)(text),
    }
}
