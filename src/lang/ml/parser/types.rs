//! Types, and their declarations.

use super::Parser;
use super::patterns::distinct;
use crate::base::{Ident, Parse, Parsed, Span, Token};
use crate::lang::ml::ast::{Constructor, Field, Item, Name, Parameter, Type, TypeDeclaration, TypeKind};
use crate::lang::ml::lexer::{UNBOXED, outside};

impl Parser {
    fn type_from(&self, start: Span, kind: TypeKind) -> Type {
        Type { kind, span: self.tokens.since(start) }
    }

    /// What follows `type`.
    pub(super) fn types(&mut self) -> Parsed<Item> {
        let is_recursive = !self.tokens.eat("nonrec");
        let declarations = self.separated("and", Parser::type_declaration)?;
        distinct(
            declarations.iter().map(|declaration| (&*declaration.name.text, declaration.name.span)),
            "declaration",
        )?;
        Ok(Item::Types { declarations, is_recursive })
    }

    fn type_variable(&mut self) -> Parsed<String> {
        self.tokens.expect("'")?;
        Ok(if self.at_capital() { self.capital_name()? } else { self.name("a type variable")? }.text)
    }

    fn type_parameter(&mut self) -> Parsed<(Parameter, Span)> {
        let (start, is_covariant) = (self.tokens.span(), self.tokens.at("+") || self.tokens.at("+!"));
        ["+", "-", "!", "+!", "-!"].iter().any(|mark| self.tokens.eat(mark));
        let name = if self.tokens.eat("_") { format!("_{}", start.start) } else { self.type_variable()? };
        Ok((Parameter { name, is_covariant }, self.tokens.since(start)))
    }

    /// The parameters and the name of a type that is being declared.
    pub(super) fn type_head(&mut self) -> Parsed<TypeDeclaration> {
        let parameters = match self.tokens.eat("(") {
            true => self.items(")", Parser::type_parameter)?,
            false if self.at_name() || self.at_module() => Vec::new(),
            false => vec![self.type_parameter()?],
        };
        distinct(parameters.iter().map(|(parameter, span)| (&*parameter.name, *span)), "declaration")?;
        let name = self.qualified(|parser| parser.name("the name of a type"))?;
        Ok(TypeDeclaration {
            name,
            parameters: parameters.into_iter().map(|it| it.0).collect(),
            alias: None,
            constructors: Vec::new(),
        })
    }

    fn type_declaration(&mut self) -> Parsed<TypeDeclaration> {
        let (mut declaration, mark) = (self.type_head()?, self.tokens.span());
        let is_extension = self.tokens.at("+=");
        while self.tokens.eat("=") || self.tokens.eat("+=") {
            self.tokens.eat("private");
            if self.tokens.eat("{") {
                declaration.constructors.push(self.record_declaration(&declaration.name)?);
            } else if is_extension && !declaration.constructors.is_empty() {
                self.qualified(Parser::capital_name)?;
            } else if self.tokens.at("|")
                || (self.at_capital() && !self.at_module() && *self.tokens.ahead(1) != Token::Fixed("("))
            {
                declaration.constructors = self.arms(Parser::constructor)?;
                distinct(declaration.constructors.iter().map(|it| (&*it.name.text, it.name.span)), "type")?;
            } else if !self.tokens.eat("..") {
                declaration.alias = Some(self.ty()?);
            }
        }
        let mut reason = declaration.constructors.iter().find_map(|constructor| constructor.name.refusal.clone());
        while self.tokens.at("constraint") {
            reason = Some(outside(self.tokens.span(), "constraints on types", "constraint").into());
            self.tokens.advance();
            self.ty().and_then(|_| self.tokens.expect("=")).and_then(|()| self.ty())?;
        }
        if is_extension {
            reason = Some(outside(mark, "extensible variants", "+=").into());
            declaration.name.text.push('+');
        }
        let is_unboxed = self.tokens.eat(UNBOXED);
        for constructor in &mut declaration.constructors {
            (constructor.is_unboxed, constructor.name.refusal) = (is_unboxed, reason.clone());
        }
        declaration.name.refusal = reason;
        Ok(declaration)
    }

    fn record_declaration(&mut self, name: &Name) -> Parsed<Constructor> {
        if self.tokens.at("}") {
            return Err(self.tokens.expected("a field"));
        }
        let fields = self.listed("}", |parser| {
            let (is_mutable, Name { text, span, .. }) = (parser.tokens.eat("mutable"), parser.name("a field")?);
            parser.tokens.expect(":")?;
            Ok(Field { label: Some(Ident { text, span }), is_mutable, ty: parser.polymorphic_type()? })
        })?;
        distinct(fields.iter().flat_map(|field| &field.label).map(|label| (&*label.text, label.span)), "record")?;
        Ok(Constructor { name: name.clone(), fields: self.few(name.span, fields)?, is_unboxed: false })
    }

    pub(super) fn constructor(&mut self) -> Parsed<Constructor> {
        let (mut name, mark) = (self.capital_name()?, self.tokens.span());
        let (is_generalised, mut types) = (self.tokens.eat(":"), Vec::new());
        if is_generalised || self.tokens.eat("of") {
            if self.tokens.at("{") {
                name.refusal = Some(outside(self.tokens.span(), "inline records", "{").into());
                self.skip_brackets()?;
            } else {
                types = self.separated("*", Parser::applied_type)?;
            }
        }
        if is_generalised {
            name.refusal = Some(outside(mark, "generalised algebraic data types, or GADTs", ":").into());
            if self.tokens.eat("->") {
                self.applied_type()?;
            }
        }
        let fields = self.few(name.span, types)?.into_iter().map(|ty| Field { label: None, is_mutable: false, ty });
        Ok(Constructor { name, fields: fields.collect(), is_unboxed: false })
    }

    /// Whether `'a 'b.` or `type` starts so many tokens ahead.
    pub(super) fn at_quantifier(&self, distance: usize) -> bool {
        let after = (distance..).step_by(2).find(|&at| *self.tokens.ahead(at) != Token::Fixed("'")).unwrap_or(distance);
        *self.tokens.ahead(after) == Token::Fixed(if after == distance { "type" } else { "." })
    }

    pub(super) fn polymorphic_type(&mut self) -> Parsed<Type> {
        let (start, mut variables) = (self.tokens.span(), Vec::new());
        if !self.at_quantifier(0) {
            return self.ty();
        }
        while !self.tokens.eat(".") {
            variables.push(self.type_variable()?);
        }
        self.ty().map(|inner| self.type_from(start, TypeKind::Poly(variables, inner.into())))
    }

    pub(super) fn ty(&mut self) -> Parsed<Type> {
        self.nested(|parser| {
            let start = parser.tokens.span();
            let is_labelled =
                parser.tokens.eat("?") || (parser.at_name() && *parser.tokens.ahead(1) == Token::Fixed(":"));
            if is_labelled {
                parser.name("a label").and_then(|_| parser.tokens.expect(":"))?;
            }
            let mut ty = parser.applied_type()?;
            if parser.tokens.eat("*") {
                let parts = std::iter::once(ty).chain(parser.separated("*", Parser::applied_type)?).collect();
                ty = parser.type_from(start, TypeKind::Tuple(parts));
            }
            if parser.tokens.eat("->") {
                ty = parser.ty().map(|result| parser.type_from(start, TypeKind::Function(ty.into(), result.into())))?;
            }
            let is_aliased = parser.tokens.eat("as");
            if is_aliased {
                parser.type_variable()?;
            }
            Ok(if is_labelled || is_aliased { parser.type_from(start, TypeKind::Unknown) } else { ty })
        })
    }

    /// Passes over the type of a polymorphic variant, an object or a first-class module, if one is next.
    fn skip_unknown_type(&mut self) -> Parsed<bool> {
        let is_angle =
            |parser: &Parser, angle: char| matches!(parser.tokens.peek(), Token::Lower(word) if word.contains(angle));
        if self.tokens.at("[")
            || self.tokens.at("[|")
            || (self.tokens.at("(") && *self.tokens.ahead(1) == Token::Fixed("module"))
        {
            return self.skip_brackets().map(|()| true);
        } else if !is_angle(self, '<') {
            return Ok(false);
        }
        let mut depth = 0;
        loop {
            depth += i32::from(is_angle(self, '<')) - i32::from(is_angle(self, '>'));
            self.skip_brackets()?;
            if depth <= 0 {
                return Ok(true);
            }
        }
    }

    /// `int`, `'a list ref` or `(int, bool) result`.
    pub(super) fn applied_type(&mut self) -> Parsed<Type> {
        let start = self.tokens.span();
        let mut arguments = if self.skip_unknown_type()? {
            vec![self.type_from(start, TypeKind::Unknown)]
        } else if self.tokens.eat("(") {
            let arguments = self.separated(",", Parser::ty)?;
            self.tokens.expect(")").map(|()| arguments)?
        } else if self.tokens.at("'") {
            vec![self.type_variable().map(|name| self.type_from(start, TypeKind::Var(name)))?]
        } else if self.tokens.eat("_") {
            vec![Type { kind: TypeKind::Wild, span: start }]
        } else {
            Vec::new()
        };
        while self.at_name() || self.at_module() || (self.at_capital() && *self.tokens.ahead(1) == Token::Fixed("(")) {
            if matches!(self.after_modules(), Token::Upper(_)) {
                // The type of a functor's application, as in `Set.Make (X).t`, is not checked.
                self.qualified(Parser::capital_name)?;
                while self.tokens.at("(") {
                    self.skip_brackets()?;
                }
                self.tokens.expect(".").and_then(|()| self.qualified(|parser| parser.name("a type")))?;
                arguments = vec![self.type_from(start, TypeKind::Unknown)];
                continue;
            }
            let name = self.qualified(|parser| parser.name("a type"))?;
            arguments = vec![self.type_from(start, TypeKind::Named(name.into(), arguments))];
        }
        arguments.pop().filter(|_| arguments.is_empty()).ok_or_else(|| self.tokens.expected("a type"))
    }
}
