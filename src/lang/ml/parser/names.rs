//! Names, with the modules before them, and literals.

use super::{Parser, is_operator};
use crate::base::{Ident, Parsed, Token};
use crate::lang::ml::ast::{Literal, Name};

impl Parser {
    pub(super) fn at_name(&self) -> bool {
        matches!(self.tokens.peek(), Token::Lower(word) if !is_operator(word))
    }

    pub(super) fn name(&mut self, what: &str) -> Parsed<Name> {
        let Ident { text, span } =
            if self.at_name() { self.tokens.lower(what)? } else { return Err(self.tokens.expected(what)) };
        Ok(Name { text, span, ..Name::default() })
    }

    pub(super) fn at_operator_name(&self) -> bool {
        self.tokens.at("(")
            && matches!(self.tokens.ahead(1), Token::Lower(word) if is_operator(word))
            && *self.tokens.ahead(2) == Token::Fixed(")")
    }

    /// A name, or an operator in parentheses.
    pub(super) fn value_name(&mut self) -> Parsed<Name> {
        if !self.at_operator_name() {
            return self.name("a name");
        }
        self.tokens.advance();
        let name = self.tokens.lower("an operator")?;
        self.tokens.expect(")").map(|()| Name::new(&name.text, name.span))
    }

    /// Reads the modules at the start of `A.B.x`, and the rest with `last`.
    pub(super) fn qualified(&mut self, last: impl FnOnce(&mut Self) -> Parsed<Name>) -> Parsed<Name> {
        let (start, modules) = (self.tokens.span(), self.modules()?);
        let name = last(self)?;
        Ok(Name { span: if modules.is_empty() { name.span } else { self.tokens.since(start) }, modules, ..name })
    }

    pub(super) fn modules(&mut self) -> Parsed<Vec<Ident>> {
        let mut modules = Vec::new();
        while self.at_module() {
            modules.push(self.tokens.upper("a module")?);
            self.tokens.advance();
        }
        Ok(modules)
    }

    pub(super) fn at_module(&self) -> bool {
        self.at_capital() && *self.tokens.ahead(1) == Token::Fixed(".")
    }

    pub(super) fn at_capital(&self) -> bool {
        matches!(self.tokens.peek(), Token::Upper(word) if word.starts_with(char::is_uppercase))
    }

    /// The token after any modules.
    pub(super) fn after_modules(&self) -> &Token {
        let is_module = |index: &usize| {
            matches!(self.tokens.ahead(*index), Token::Upper(_)) && *self.tokens.ahead(index + 1) == Token::Fixed(".")
        };
        self.tokens.ahead(2 * (0..).step_by(2).take_while(is_module).count())
    }

    pub(super) fn at_constructor(&self) -> bool {
        self.at_capital() && matches!(self.after_modules(), Token::Upper(_))
    }

    pub(super) fn capital_name(&mut self) -> Parsed<Name> {
        if !self.at_capital() {
            return Err(self.tokens.expected("a name that starts with a capital"));
        }
        let name = self.tokens.upper("a name")?;
        self.observes_traps |= matches!(name.text.as_str(), "Division_by_zero" | "Match_failure");
        Ok(Name::new(&name.text, name.span))
    }

    pub(super) fn literal(&mut self) -> Parsed<Option<Literal>> {
        let literal = match self.tokens.peek() {
            Token::Int(number) => Some(Literal::Int((*number as i64) << 1 >> 1)),
            Token::Str(text) => Some(Literal::Str(text.clone())),
            Token::Upper(word) if word.starts_with('\'') => word.chars().nth(1).map(Literal::Char),
            Token::Upper(word) if word.starts_with(|c: char| c.is_ascii_digit()) => {
                let boxed =
                    |(suffix, ty)| Some(Literal::Boxed(word.strip_suffix(suffix)?.parse::<u64>().ok()? as i64, ty));
                let sizes = [('l', "int32"), ('L', "int64"), ('n', "nativeint")];
                sizes.into_iter().find_map(boxed).or(word.parse().ok().map(Literal::Float))
            }
            Token::Fixed(word @ ("true" | "false")) => Some(Literal::Bool(*word == "true")),
            _ => None,
        };
        Ok(literal.inspect(|_| self.tokens.advance()))
    }
}
