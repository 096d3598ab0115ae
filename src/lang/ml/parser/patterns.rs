//! Patterns.

use itertools::Itertools;

use super::Parser;
use crate::base::{Fault, Ident, Parse, Parsed, Span, Token};
use crate::lang::ml::ast::{Literal, Pattern, PatternKind};

/// Refuses a name that is given twice.
pub(super) fn distinct<'a>(names: impl IntoIterator<Item = &'a Ident>, place: &str) -> Parsed<()> {
    match names.into_iter().duplicates_by(|name| &name.text).next() {
        Some(name) => Err(Fault::Syntax.at(name.span, format!("`{}` appears twice in this {place}", name.text))),
        None => Ok(()),
    }
}

fn linear(pattern: Pattern) -> Parsed<Pattern> {
    distinct(pattern.variables(), "pattern")?;
    Ok(pattern)
}

impl Parser {
    fn pattern_from(&self, start: Span, kind: PatternKind) -> Pattern {
        Pattern { kind, span: self.tokens.since(start) }
    }

    pub(super) fn whole_pattern(&mut self) -> Parsed<Pattern> {
        self.pattern().and_then(linear)
    }

    pub(super) fn parameter(&mut self) -> Parsed<Pattern> {
        self.pattern_atom().and_then(linear)
    }

    fn pattern(&mut self) -> Parsed<Pattern> {
        let start = self.tokens.span();
        let first = self.cons_pattern()?;
        let mut pattern = self.alternatives(first)?;
        while self.tokens.eat("as") {
            let kind = PatternKind::As(pattern.into(), self.value_name()?);
            // `p as x :: rest` and `p as x, q` go on from the whole of `p as x`.
            let first = self.tail(self.pattern_from(start, kind))?;
            pattern = self.alternatives(first)?;
        }
        Ok(pattern)
    }

    fn alternatives(&mut self, first: Pattern) -> Parsed<Pattern> {
        let (start, first) = (first.span, self.tuple_pattern(first)?);
        if !self.tokens.at("|") {
            return Ok(first);
        }
        let names = |side: &Pattern| side.variables().iter().map(|name| name.text.clone()).sorted().collect_vec();
        let (expected, mut sides) = (names(&first), vec![first]);
        while self.tokens.eat("|") {
            let side = self.cons_pattern().and_then(|first| self.tuple_pattern(first))?;
            if names(&side) != expected {
                return Err(Fault::Syntax.at(side.span, "every side of `|` must bind the same variables"));
            }
            sides.push(side);
        }
        Ok(self.pattern_from(start, PatternKind::Or(sides)))
    }

    fn tuple_pattern(&mut self, first: Pattern) -> Parsed<Pattern> {
        if !self.tokens.eat(",") {
            return Ok(first);
        }
        let (start, rest) = (first.span, self.separated(",", Parser::cons_pattern)?);
        let parts = self.few(start, std::iter::once(first).chain(rest).collect())?;
        Ok(self.pattern_from(start, PatternKind::Tuple(parts)))
    }

    fn cons_pattern(&mut self) -> Parsed<Pattern> {
        self.nested(|parser| parser.applied_pattern().and_then(|head| parser.tail(head)))
    }

    fn tail(&mut self, head: Pattern) -> Parsed<Pattern> {
        if !self.tokens.eat("::") {
            return Ok(head);
        }
        let tail = self.cons_pattern()?;
        Ok(self.pattern_from(head.span, PatternKind::Cons(head.into(), tail.into())))
    }

    fn applied_pattern(&mut self) -> Parsed<Pattern> {
        if !self.at_constructor() {
            return self.pattern_atom();
        }
        let name = self.constructor_name()?;
        let argument = if self.at_pattern_atom() { Some(self.nested(Parser::applied_pattern)?.into()) } else { None };
        Ok(self.pattern_from(name.span, PatternKind::Construct(name, argument)))
    }

    pub(super) fn at_pattern_atom(&self) -> bool {
        match self.tokens.peek() {
            Token::Lower(word) => word == "-" || self.at_name(),
            Token::Fixed(word) => matches!(*word, "_" | "(" | "[" | "{" | "true" | "false"),
            Token::End => false,
            _ => true,
        }
    }

    fn pattern_atom(&mut self) -> Parsed<Pattern> {
        let start = self.tokens.span();
        let kind = if let Some(literal) = self.literal()? {
            match literal {
                Literal::Char(low) if self.tokens.eat("..") => match self.literal()? {
                    Some(Literal::Char(high)) => PatternKind::Range(low.min(high), low.max(high)),
                    _ => return Err(Fault::Syntax.at(self.tokens.since(start), "a range must end in a character")),
                },
                _ => PatternKind::Literal(literal),
            }
        } else if self.tokens.eat("-") {
            let number = self.tokens.integer(true)?.ok_or_else(|| self.tokens.expected("a number"))?;
            PatternKind::Literal(Literal::Int(number))
        } else if self.tokens.eat("_") {
            PatternKind::Wild
        } else if self.at_name() || self.at_operator_name() {
            PatternKind::Var(self.value_name()?)
        } else if self.at_constructor() {
            PatternKind::Construct(self.constructor_name()?, None)
        } else if self.tokens.eat("[") {
            PatternKind::List(self.listed("]", Parser::pattern)?)
        } else if self.tokens.eat("{") {
            let fields: Vec<_> = self.listed("}", Parser::field_pattern)?.into_iter().flatten().collect();
            if fields.is_empty() {
                return Err(Fault::Syntax.at(self.tokens.since(start), "this pattern names no field"));
            }
            PatternKind::Record(fields)
        } else if self.tokens.eat("(") {
            let mut inner = if self.tokens.at(")") {
                self.pattern_from(start, PatternKind::Tuple(vec![]))
            } else {
                self.pattern()?
            };
            if self.tokens.eat(":") {
                inner = Pattern { kind: PatternKind::Annotated(inner.into(), self.ty()?), span: start };
            }
            self.tokens.expect(")")?;
            inner.span = self.tokens.since(start);
            return Ok(inner);
        } else {
            return Err(self.tokens.expected("a pattern"));
        };
        Ok(self.pattern_from(start, kind))
    }

    /// `None` for `_`, which stands for the other fields.
    fn field_pattern(&mut self) -> Parsed<Option<(Ident, Pattern)>> {
        if self.tokens.eat("_") {
            return Ok(None);
        }
        let label = self.name("a field")?;
        let pun = Pattern { kind: PatternKind::Var(label.clone()), span: label.span };
        Ok(Some((label, if self.tokens.eat("=") { self.pattern()? } else { pun })))
    }
}
