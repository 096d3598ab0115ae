//! Patterns.

use itertools::Itertools;

use super::{Parser, negated};
use crate::base::{Fault, Parse, Parsed, Span, Token};
use crate::lang::ml::ast::{Literal, Name, Pattern, PatternKind};
use crate::lang::ml::lexer::outside;

/// Refuses a name that is given twice.
pub(super) fn distinct<'a>(names: impl IntoIterator<Item = (&'a str, Span)>, place: &str) -> Parsed<()> {
    match names.into_iter().duplicates_by(|&(text, _)| text).next() {
        Some((text, span)) => Err(Fault::Syntax.at(span, format!("`{text}` appears twice in this {place}"))),
        None => Ok(()),
    }
}

fn linear(pattern: Pattern) -> Parsed<Pattern> {
    distinct(pattern.variables().into_iter().map(|name| (&*name.text, name.span)), "pattern")?;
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
            let kind = PatternKind::As(pattern.into(), self.value_name()?.into());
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
        let start = self.tokens.span();
        let argument = |parser: &mut Parser| {
            parser.at_pattern_atom().then(|| parser.nested(Parser::applied_pattern).map(Box::new)).transpose()
        };
        let kind = if self.at_constructor() {
            PatternKind::Construct(self.qualified(Parser::capital_name)?.into(), argument(self)?)
        } else if self.tokens.at("`") {
            let (reason, wild) = (self.variant_tag()?, self.pattern_from(start, PatternKind::Wild));
            PatternKind::Refused(reason.into(), argument(self)?.unwrap_or(wild.into()))
        } else if self.tokens.eat("lazy") {
            PatternKind::Lazy(self.nested(Parser::pattern_atom)?.into())
        } else {
            return self.pattern_atom();
        };
        Ok(self.pattern_from(start, kind))
    }

    pub(super) fn at_pattern_atom(&self) -> bool {
        match self.tokens.peek() {
            Token::Lower(word) => word == "-" || self.at_name(),
            Token::Fixed(word) => matches!(*word, "_" | "(" | "[" | "[|" | "`" | "{" | "true" | "false"),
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
            let number = self.literal()?.and_then(|literal| negated(&literal, "-"));
            PatternKind::Literal(number.ok_or_else(|| self.tokens.expected("a number"))?)
        } else if self.tokens.eat("_") {
            PatternKind::Wild
        } else if self.at_name() || self.at_operator_name() {
            PatternKind::Var(self.value_name()?.into())
        } else if self.at_constructor() {
            PatternKind::Construct(self.qualified(Parser::capital_name)?.into(), None)
        } else if self.tokens.at("`") {
            PatternKind::Refused(self.variant_tag()?.into(), self.pattern_from(start, PatternKind::Wild).into())
        } else if self.at_module() {
            let reason = self.modules().map(|_| outside(self.tokens.since(start), "local opens in patterns", ".("))?;
            PatternKind::Refused(reason.into(), self.nested(Parser::pattern_atom)?.into())
        } else if self.tokens.at("(") && *self.tokens.ahead(1) == Token::Fixed("module") {
            let reason = self.skip_brackets().map(|()| outside(start, "first-class modules", "(module"))?;
            PatternKind::Refused(reason.into(), self.pattern_from(start, PatternKind::Wild).into())
        } else if self.tokens.eat("[|") {
            PatternKind::Array(self.listed("|]", Parser::pattern)?)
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
                inner = Pattern { kind: PatternKind::Annotated(inner.into(), self.ty()?.into()), span: start };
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
    fn field_pattern(&mut self) -> Parsed<Option<(Name, Pattern)>> {
        if self.tokens.eat("_") {
            return Ok(None);
        }
        let label = self.label_name()?;
        let pun = Pattern { kind: PatternKind::Var(Name::new(&label.text, label.span).into()), span: label.span };
        Ok(Some((label, if self.tokens.eat("=") { self.pattern()? } else { pun })))
    }
}
