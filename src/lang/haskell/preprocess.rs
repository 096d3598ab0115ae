//! The conditionals of CPP, decided as under GHC 9.0.2. What is left out becomes spaces, so every place stays where it
//! was. Macros are known only in conditions, and `#include` reads nothing.

use rustc_hash::FxHashMap;

use crate::base::{Fault, Parsed, Span, deep};

const DIRECTIVES: [&str; 12] =
    ["if", "ifdef", "ifndef", "elif", "else", "endif", "define", "undef", "include", "error", "warning", "pragma"];
/// Loosest first.
const OPERATORS: [&[&str]; 5] = [&["||"], &["&&"], &["==", "!="], &["<=", ">=", "<", ">"], &["+", "-"]];
const MIN_VERSION: &str = "MIN_VERSION_";

struct Conditional {
    start: Span,
    is_active: bool,
    was_taken: bool,
}

pub(super) fn preprocess(text: &str) -> Parsed<String> {
    let mut macros = FxHashMap::from_iter([("__GLASGOW_HASKELL__", 900)]);
    let (mut kept, mut open, mut is_continued) = (String::new(), Vec::<Conditional>::new(), false);
    for line in text.split_inclusive('\n') {
        let span = Span::new(kept.len(), kept.len() + line.trim_end().len());
        let rest = line.strip_prefix('#').unwrap_or_default().trim_start();
        let (directive, _) = word(rest);
        let is_directive =
            is_continued || DIRECTIVES.contains(&directive) || (span.start == 0 && line.starts_with("#!"));
        let is_active = open.iter().all(|conditional| conditional.is_active);
        // A condition may go on over several lines.
        let argument = text[span.start + line.len() - rest.len() + directive.len()..].trim_start_matches([' ', '\t']);
        let holds = || {
            let mut condition = Condition { rest: argument, macros: &macros };
            let value = condition
                .binary(0)
                .filter(|_| ["\n", "/"].iter().any(|end| condition.eat(end)) || condition.rest.is_empty());
            value.map(|value| value != 0).ok_or_else(|| Fault::Syntax.at(span, "this condition cannot be read"))
        };
        let stray = || Fault::Syntax.at(span, format!("this `#{directive}` has no `#if`"));
        match directive {
            _ if is_continued => {}
            "if" | "ifdef" | "ifndef" => {
                let is_active = is_active
                    && if directive == "if" {
                        holds()?
                    } else {
                        is_defined(&macros, word(argument).0) == (directive == "ifdef")
                    };
                open.push(Conditional { start: span, is_active, was_taken: is_active });
            }
            "elif" | "else" => {
                let (last, outer) = open.split_last_mut().ok_or_else(stray)?;
                let may_be_taken = !last.was_taken && outer.iter().all(|conditional| conditional.is_active);
                last.is_active = may_be_taken && (directive == "else" || holds()?);
                last.was_taken |= last.is_active;
            }
            "endif" => _ = open.pop().ok_or_else(stray)?,
            "define" if is_active => {
                let (name, value) = word(argument);
                macros.insert(name, word(value.trim_start_matches(' ')).0.parse().unwrap_or(1));
            }
            "undef" if is_active => drop(macros.remove(word(argument).0)),
            "error" if is_active => return Err(Fault::Syntax.at(span, "the file stops itself with `#error`")),
            _ => {}
        }
        is_continued = is_directive && line.trim_end().ends_with('\\');
        match is_active && !is_directive {
            true => kept.push_str(line),
            false => kept.extend(line.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' })),
        }
    }
    open.pop().map_or(Ok(kept), |last| Err(Fault::Syntax.at(last.start, "this `#if` has no `#endif`")))
}

/// The word that `text` starts with, and the rest.
fn word(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(text.len()))
}

fn is_defined(macros: &FxHashMap<&str, i64>, name: &str) -> bool {
    macros.contains_key(name) || name.starts_with(MIN_VERSION)
}

struct Condition<'a> {
    rest: &'a str,
    macros: &'a FxHashMap<&'a str, i64>,
}

impl<'a> Condition<'a> {
    fn eat(&mut self, symbol: &str) -> bool {
        self.rest = self.rest.trim_start_matches([' ', '\t', '\r']);
        if let Some(next_line) = self.rest.strip_prefix("\\\n") {
            self.rest = next_line.trim_start();
        }
        self.rest.strip_prefix(symbol).map(|rest| self.rest = rest).is_some()
    }

    fn word(&mut self) -> &'a str {
        self.eat("");
        let (first, rest) = word(self.rest);
        self.rest = rest;
        first
    }

    fn binary(&mut self, level: usize) -> Option<i64> {
        let Some(operators) = OPERATORS.get(level) else { return deep(|| self.operand()) };
        let mut left = self.binary(level + 1)?;
        while let Some(&operator) = operators.iter().find(|operator| self.eat(operator)) {
            let right = self.binary(level + 1)?;
            left = match operator {
                "+" => left.checked_add(right)?,
                "-" => left.checked_sub(right)?,
                "||" => (left != 0 || right != 0).into(),
                "&&" => (left != 0 && right != 0).into(),
                "!=" => (left != right).into(),
                _ => operator.contains(['<', '=', '>'][(left.cmp(&right) as i8 + 1) as usize]).into(),
            };
        }
        Some(left)
    }

    fn operand(&mut self) -> Option<i64> {
        if self.eat("!") {
            return Some((deep(|| self.operand())? == 0).into());
        } else if self.eat("(") {
            return self.binary(0).filter(|_| self.eat(")"));
        }
        match self.word() {
            "" => None,
            "defined" => {
                let (is_bracketed, name) = (self.eat("("), self.word());
                (!is_bracketed || self.eat(")")).then(|| is_defined(self.macros, name).into())
            }
            name if name.starts_with(MIN_VERSION) => {
                let mut wanted = Vec::new();
                while self.eat(if wanted.is_empty() { "(" } else { "," }) {
                    wanted.push(self.binary(0)?);
                }
                let version: &[i64] = match &name[MIN_VERSION.len()..] {
                    "base" => &[4, 15, 1, 0],
                    "GLASGOW_HASKELL" => &[9, 0, 2, 0],
                    _ => &wanted,
                };
                self.eat(")").then(|| (version >= wanted.as_slice()).into())
            }
            name => Some(name.parse().ok().or(self.macros.get(name).copied()).unwrap_or(0)),
        }
    }
}
