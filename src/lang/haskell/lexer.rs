//! Haskell's tokens, with what the layout rule needs to know of each.

use super::ast::{ident, split_qualifier};
use crate::base::{Diagnostic, Fault, Ident, Span};

#[rustfmt::skip]
const RESERVED: [&str; 44] = [
    "case", "class", "data", "default", "deriving", "do", "else", "foreign", "if", "import", "in", "infix", "infixl",
    "infixr", "instance", "let", "mdo", "module", "newtype", "of", "then", "type", "where", "_",
    "..", "::", "=", "\\", "|", "<-", "->", "@", "=>", "(", ")", "[", "]", "{", "}", ",", ";", "`", "forall", "'",
];
const UNICODE: [(&str, &str); 5] = [("→", "->"), ("←", "<-"), ("∷", "::"), ("⇒", "=>"), ("∀", "forall")];
/// The escapes of the codes 0 to 32.
#[rustfmt::skip]
const CONTROL: [&str; 33] = [
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS", "HT", "LF", "VT", "FF", "CR", "SO", "SI", "DLE", "DC1",
    "DC2", "DC3", "DC4", "NAK", "SYN", "ETB", "CAN", "EM", "SUB", "ESC", "FS", "GS", "RS", "US", "SP",
];

#[derive(Clone, Debug)]
pub(super) enum Token {
    /// A variable or a constructor, with its qualifier.
    Word(String),
    Operator(String),
    Reserved(&'static str),
    Integer(i64),
    Char(char),
    String(String),
    /// It spoils only the declaration that it is in.
    Unreadable(Box<Diagnostic>),
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Lexeme {
    pub token: Token,
    pub span: Span,
    /// From 1, with a tab stop every 8.
    pub column: usize,
    pub starts_line: bool,
    /// It is set off from what is before it, but not from what follows, as in `f !x`.
    pub is_prefix: bool,
}

fn is_symbol(c: char) -> bool {
    "!#$%&*+./<=>?@\\^|-~:".contains(c)
        || (!c.is_ascii() && !c.is_alphanumeric() && !c.is_whitespace() && !c.is_control())
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\''
}

struct Lexer<'a> {
    text: &'a str,
    at: usize,
    extensions: Vec<Ident>,
}

/// The tokens, which end in `End`, and the extensions that `LANGUAGE` pragmas name.
pub(super) fn tokenize(text: &str) -> Result<(Vec<Lexeme>, Vec<Ident>), Diagnostic> {
    let (mut lexer, mut lexemes) = (Lexer { text, at: 0, extensions: Vec::new() }, Vec::<Lexeme>::new());
    let (mut column, mut counted) = (1, 0);
    loop {
        let previous = lexer.at;
        lexer.skip_blanks()?;
        let start = lexer.at;
        column = text[counted..start].chars().fold(column, |column, c| match c {
            '\n' => 1,
            '\t' => (column - 1) / 8 * 8 + 9,
            _ => column + 1,
        });
        counted = start;
        if start == text.len() {
            lexemes.push(Lexeme {
                token: Token::End,
                span: Span::new(start, start),
                column: 0,
                starts_line: true,
                is_prefix: false,
            });
            return Ok((lexemes, lexer.extensions));
        }
        let token = lexer
            .token()
            .unwrap_or_else(|(fault, message)| Token::Unreadable(fault.at(Span::new(start, lexer.at), message).into()));
        let is_set_off = start > previous || !text[..start].ends_with(|c| is_in_word(c) || ")]}\"".contains(c));
        let is_prefix = is_set_off && lexer.rest().starts_with(|c| is_in_word(c) || "([\"".contains(c));
        let starts_line = lexemes.is_empty() || text[previous..start].contains('\n');
        lexemes.push(Lexeme { token, span: Span::new(start, lexer.at), column, starts_line, is_prefix });
    }
}

type Lexed<T> = Result<T, (Fault, &'static str)>;

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn take_while(&mut self, test: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !test(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    fn eat(&mut self, start: &str) -> bool {
        let is_next = self.rest().starts_with(start);
        self.at += if is_next { start.len() } else { 0 };
        is_next
    }

    fn next(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|c| self.at += c.len_utf8())
    }

    fn skip_blanks(&mut self) -> Result<(), Diagnostic> {
        loop {
            self.take_while(char::is_whitespace);
            let start = self.at;
            if self.rest().starts_with("--") && !self.rest().trim_start_matches('-').starts_with(is_symbol) {
                self.take_while(|c| c != '\n');
                continue;
            } else if !self.eat("{-") {
                return Ok(());
            }
            let mut depth = 1;
            while depth > 0 {
                if self.eat("-}") {
                    depth -= 1;
                } else if self.eat("{-") {
                    depth += 1;
                } else if self.next().is_none() {
                    return Err(Fault::Syntax
                        .at(Span::new(start, start + 2), "this comment is not closed")
                        .unfinished(true));
                }
            }
            let pragma = self.text[start..self.at].strip_prefix("{-#").unwrap_or_default();
            let mut words = pragma.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
            if words.next().is_some_and(|first| first.eq_ignore_ascii_case("LANGUAGE")) {
                self.extensions.extend(words.map(|word| ident(word, Span::new(start, self.at))));
            }
        }
    }

    fn token(&mut self) -> Lexed<Token> {
        let (start, first) = (self.at, self.rest().chars().next().unwrap_or_default());
        if first.is_ascii_digit() {
            return self.number();
        } else if self.eat("\"") {
            return self.string();
        } else if let Some(literal) = self.character() {
            return Ok(Token::Char(literal));
        } else if is_symbol(first) {
            self.take_while(is_symbol);
        } else if first.is_alphabetic() || first == '_' {
            self.qualified_name();
        } else if self.next().is_some_and(|c| !"()[]{},;`'".contains(c)) {
            return Err((Fault::Syntax, "this character cannot be used here"));
        }
        let text = &self.text[start..self.at];
        let text = UNICODE.iter().find(|(unicode, _)| *unicode == text).map_or(text, |(_, ascii)| ascii);
        Ok(match RESERVED.iter().find(|reserved| **reserved == text) {
            Some(&"'") => return Err((Fault::Syntax, "this is not a character literal")),
            Some(reserved) => Token::Reserved(reserved),
            None if split_qualifier(text).1.starts_with(is_symbol) => Token::Operator(text.to_owned()),
            None => Token::Word(text.to_owned()),
        })
    }

    fn qualified_name(&mut self) {
        while self.take_while(is_in_word).starts_with(char::is_uppercase) {
            match self.rest().strip_prefix('.').and_then(|rest| rest.chars().next()) {
                Some(c) if c.is_alphabetic() || c == '_' => self.at += 1,
                Some(c) if is_symbol(c) => {
                    self.take_while(is_symbol);
                    return;
                }
                _ => return,
            }
        }
    }

    fn number(&mut self) -> Lexed<Token> {
        let prefixes = [("0x", 16), ("0X", 16), ("0o", 8), ("0O", 8), ("0b", 2), ("0B", 2)];
        let has_digit = |rest: &str, radix: u32| rest.starts_with(|c: char| c.is_digit(radix));
        let prefix = prefixes
            .iter()
            .find(|(prefix, radix)| self.rest().strip_prefix(prefix).is_some_and(|rest| has_digit(rest, *radix)));
        let radix = prefix.filter(|(prefix, _)| self.eat(prefix)).map_or(10, |&(_, radix)| radix);
        let digits = self.take_while(|c| c.is_digit(radix) || c == '_').replace('_', "");
        let fraction = [".", "e", "E", "e-", "E-", "e+", "E+"]
            .iter()
            .find(|mark| self.rest().strip_prefix(*mark).is_some_and(|rest| has_digit(rest, 10)));
        if fraction.is_some_and(|mark| self.eat(mark)) {
            self.take_while(|c| c.is_ascii_digit());
            return Err((Fault::Unsupported, "mfix has no floating-point numbers"));
        }
        i64::from_str_radix(&digits, radix)
            .map(Token::Integer)
            .map_err(|_| (Fault::Unsupported, "mfix has no integers of more than 64 bits"))
    }

    fn character(&mut self) -> Option<char> {
        let start = self.at;
        let literal =
            self.eat("'").then(|| if self.eat("\\") { self.escape() } else { self.next().filter(|&c| c != '\n') });
        literal.flatten().filter(|_| self.eat("'")).or_else(|| {
            self.at = start;
            None
        })
    }

    fn string(&mut self) -> Lexed<Token> {
        let (mut text, mut is_valid) = (String::new(), true);
        loop {
            text += self.take_while(|c| !"\"\\\n".contains(c));
            if self.eat("\"") {
                return if is_valid {
                    Ok(Token::String(text))
                } else {
                    Err((Fault::Syntax, "this string has an unknown escape"))
                };
            } else if !self.eat("\\") {
                return Err((Fault::Syntax, "this string is not closed"));
            } else if !self.take_while(char::is_whitespace).is_empty() {
                is_valid &= self.eat("\\");
            } else if !self.eat("&") {
                is_valid &= self.escape().map(|c| text.push(c)).is_some();
            }
        }
    }

    fn escape(&mut self) -> Option<char> {
        let named = CONTROL.iter().zip(0..).chain([(&"DEL", 127)]).find(|(name, _)| self.eat(name));
        let radix = match self.rest().chars().next() {
            _ if named.is_some() => return char::from_u32(named?.1),
            Some('0'..='9') => 10,
            _ if self.eat("x") => 16,
            _ if self.eat("o") => 8,
            _ if self.eat("^") => {
                return self.next().filter(|c| ('@'..='_').contains(c)).map(|c| (c as u8 - b'@').into());
            }
            _ => return "\x07\x08\x0c\n\r\t\x0b\\\"'".chars().nth("abfnrtv\\\"'".find(self.next()?)?),
        };
        char::from_u32(u32::from_str_radix(self.take_while(|c| c.is_digit(radix)), radix).ok()?)
    }
}
