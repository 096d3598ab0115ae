//! The spellings of Scheme. Most atoms are one `Lower` token, which the parser classifies. `|a symbol|` is `Upper`.

use crate::base::{Lexed, Lexicon, Token};

const PUNCTUATION: [&str; 15] = ["#(", "#;", "#'", "#`", "#,", ",@", "(", ")", "[", "]", "{", "}", "'", "`", ","];

pub(super) const SCHEME: Lexicon = Lexicon {
    punctuation: &PUNCTUATION,
    line_comment: Some(";"),
    block_comment: ("#|", "|#"),
    escape,
    escapes: r#"\n \t \r \a \b \\ \" \xhex; and a \ at the end of a line"#,
    strings_span_lines: true,
    special,
    ..Lexicon::ML_STYLE
};

fn ends_atom(c: char) -> bool {
    c.is_whitespace() || c.is_control() || "()[]{}\";'`,|“”‘’\u{feff}\u{200b}".contains(c)
}

fn special(rest: &str) -> Option<Lexed> {
    let line = || &rest[..rest.find(['\n', ';']).unwrap_or(rest.len())];
    let word = |text: &str| Some(Ok((Some(Token::Lower(text.to_owned())), text.len())));
    if rest.starts_with("#|") || PUNCTUATION.iter().any(|mark| rest.starts_with(mark)) {
        return None;
    } else if rest.starts_with("#lang ") {
        return word(line());
    } else if rest.starts_with("#!/") || rest.starts_with("#! ") {
        return Some(Ok((None, line().len())));
    } else if let Some((symbol, _)) = rest.strip_prefix('|').and_then(|inside| inside.split_once('|')) {
        return Some(Ok((Some(Token::Upper(symbol.to_owned())), symbol.len() + 2)));
    }
    // After `#\`, even a bracket or a space is part of the atom.
    let start = rest.strip_prefix("#\\").and_then(|name| name.chars().next()).map_or(0, |c| 2 + c.len_utf8());
    let length = rest[start..].find(ends_atom).map_or(rest.len(), |length| start + length);
    if length > 0 { word(&rest[..length]) } else { None }
}

fn escape(text: &str) -> Option<(Option<char>, usize)> {
    let c = match text.chars().next()? {
        'n' => '\n',
        't' => '\t',
        'r' => '\r',
        'a' => '\x07',
        'b' => '\x08',
        'e' => '\x1b',
        c @ ('\\' | '"' | '|' | '\'') => c,
        'x' | 'X' => {
            let (digits, _) = text[1..].split_once(';')?;
            return Some((Some(char::from_u32(u32::from_str_radix(digits, 16).ok()?)?), digits.len() + 2));
        }
        _ => {
            let next_line = text.trim_start_matches([' ', '\t', '\r']).strip_prefix('\n')?;
            return Some((None, text.len() - next_line.trim_start_matches([' ', '\t']).len()));
        }
    };
    Some((Some(c), 1))
}
