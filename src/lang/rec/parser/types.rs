//! Types.

use super::Parser;
use crate::base::{Ident, Parse, Parsed, Span, Token};
use crate::lang::rec::ast::{Type, TypeConstructor, TypeKind};

impl Parser {
    /// What an abbreviation may be called.
    pub(super) fn type_name(&mut self) -> Parsed<Ident> {
        if ["int", "bool", "unit", "comp", "cont", "list"].iter().any(|word| self.tokens.at(word)) {
            return Err(self.tokens.expected("a word that is not a built-in type"));
        }
        self.tokens.upper("a type").or_else(|_| self.tokens.lower("a type"))
    }

    pub(super) fn formed(&self, start: Span, tycon: TypeConstructor, support: Vec<Ident>, parts: Vec<Type>) -> Type {
        Type { kind: TypeKind::Formed(tycon, support, parts), span: self.tokens.since(start) }
    }

    pub(super) fn ty(&mut self) -> Parsed<Type> {
        self.nested(|parser| {
            let start = parser.tokens.span();
            if parser.tokens.eat("forall") {
                let kind = TypeKind::Forall(parser.binder(Parser::name)?, parser.after(".", Parser::ty)?.into());
                return Ok(Type { kind, span: parser.tokens.since(start) });
            }
            let mut factors = parser.separated("*", Parser::factor)?;
            let left = match factors.len() {
                1 => factors.remove(0),
                _ => parser.formed(start, TypeConstructor::Product, Vec::new(), factors),
            };
            let support = if parser.tokens.eat("-") {
                parser.optional_support()?
            } else if parser.tokens.at("->") {
                Vec::new()
            } else {
                return Ok(left);
            };
            let right = parser.after("->", Parser::ty)?;
            Ok(parser.formed(start, TypeConstructor::Arrow, support, vec![left, right]))
        })
    }

    /// As in ML, `list`, `ref` and `cont` may also follow their part.
    fn factor(&mut self) -> Parsed<Type> {
        let start = self.tokens.span();
        let mut ty = self.applied_type()?;
        while let Some(tycon) = TypeConstructor::POSTFIX.into_iter().find(|tycon| self.tokens.eat(tycon.word())) {
            ty = self.formed(start, tycon, Vec::new(), vec![ty]);
        }
        Ok(ty)
    }

    /// In `box T` the capital is a type, and in `box X (int)` a support: it is a type unless another follows.
    fn at_abbreviation_under(&self, tycon: TypeConstructor) -> bool {
        let goes_on = match self.tokens.ahead(2) {
            Token::Lower(word) => TypeConstructor::POSTFIX.iter().all(|tycon| tycon.word() != word),
            token => matches!(token, Token::Upper(_) | Token::Int(1) | Token::Fixed("(" | "box" | "∪")),
        };
        self.tokens.at(tycon.word()) && matches!(self.tokens.ahead(1), Token::Upper(_)) && !goes_on
    }

    fn applied_type(&mut self) -> Parsed<Type> {
        let start = self.tokens.span();
        for tycon in [TypeConstructor::Box, TypeConstructor::Comp] {
            let support = match self.at_abbreviation_under(tycon) {
                true => self.tokens.eat(tycon.word()).then(Vec::new),
                false => self.supported(tycon.word())?,
            };
            if let Some(support) = support {
                let part = self.nested(Parser::applied_type)?;
                return Ok(self.formed(start, tycon, support, vec![part]));
            }
        }
        let mut word = |type_constructors: &[TypeConstructor]| {
            type_constructors.iter().copied().find(|tycon| self.tokens.eat(tycon.word()))
        };
        if let Some(tycon) = word(&[TypeConstructor::Int, TypeConstructor::Bool, TypeConstructor::Product]) {
            Ok(self.formed(start, tycon, Vec::new(), Vec::new()))
        } else if let Some(tycon) = word(&TypeConstructor::POSTFIX) {
            let part = self.nested(Parser::applied_type)?;
            Ok(self.formed(start, tycon, Vec::new(), vec![part]))
        } else if *self.tokens.peek() == Token::Int(1) {
            self.tokens.advance();
            Ok(self.formed(start, TypeConstructor::Product, Vec::new(), Vec::new()))
        } else if self.tokens.eat("(") {
            let ty = self.ty()?;
            self.tokens.expect(")").map(|()| ty)
        } else {
            Ok(Type { kind: TypeKind::Named(self.type_name()?), span: start })
        }
    }
}
