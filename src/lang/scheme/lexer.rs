//! The spellings of Scheme. Every atom but a string is one `Lower` token, which the parser classifies.

use crate::base::{Lexicon, Token};

const PUNCTUATION: [&str; 10] = ["#(", "#;", ",@", "(", ")", "[", "]", "'", "`", ","];

pub(super) const SCHEME: Lexicon = Lexicon {
    punctuation: &PUNCTUATION,
    line_comment: Some(";"),
    block_comment: ("#|", "|#"),
    escape,
    escapes: r#"\n \t \r \a \\ \" and \xhex;"#,
    strings_span_lines: true,
    special: |rest| atom(rest).map(|text| Ok((Some(Token::Lower(text.to_owned())), text.len()))),
    ..Lexicon::ML_STYLE
};

fn ends_atom(c: char) -> bool {
    c.is_whitespace() || c.is_control() || "()[]{}\";'`,|“”‘’\u{feff}\u{200b}".contains(c)
}

fn atom(rest: &str) -> Option<&str> {
    if ["#(", "#;", "#|"].iter().any(|mark| rest.starts_with(mark)) {
        return None;
    }
    // After `#\`, even a bracket or a space is part of the atom.
    let start = rest.strip_prefix("#\\").and_then(|name| name.chars().next()).map_or(0, |c| 2 + c.len_utf8());
    let length = rest[start..].find(ends_atom).map_or(rest.len(), |length| start + length);
    (length > 0).then(|| &rest[..length])
}

fn escape(text: &str) -> Option<(Option<char>, usize)> {
    let c = match text.chars().next()? {
        'n' => '\n',
        't' => '\t',
        'r' => '\r',
        'a' => '\x07',
        c @ ('\\' | '"') => c,
        _ => {
            let (digits, _) = text.strip_prefix('x')?.split_once(';')?;
            return Some((Some(char::from_u32(u32::from_str_radix(digits, 16).ok()?)?), digits.len() + 2));
        }
    };
    Some((Some(c), 1))
}
