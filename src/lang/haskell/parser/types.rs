//! Types, and the declarations of types.

use super::layout::Parser;
use crate::base::{Fault, Ident, Parsed};
use crate::lang::haskell::ast::{Constructor, Data, Field, Kind, Type, ident, tuple_name};
use crate::lang::haskell::lexer::Token;
use crate::term::MAX_ARITY;

impl Parser {
    pub fn ty(&mut self) -> Parsed<Type> {
        self.nested(|parser| {
            let (variables, context) = (parser.quantified()?, parser.context()?);
            let (mut ty, arrow) = (parser.applied_type()?, parser.span());
            if parser.eat("->") {
                ty = Type::Constructor(ident("->", arrow)).applied(vec![ty, parser.ty()?]);
            } else if matches!(parser.peek(), Token::Operator(_)) {
                return Err(parser.unsupported("type operators"));
            }
            Ok(if variables.is_empty() && context.is_empty() {
                ty
            } else {
                Type::Qualified(variables, context, ty.into())
            })
        })
    }

    /// `forall a b.`, if it is next.
    pub fn quantified(&mut self) -> Parsed<Vec<Ident>> {
        if self.eat("forall") {
            self.parameters().and_then(|variables| self.expect(".").map(|()| variables))
        } else {
            Ok(Vec::new())
        }
    }

    /// `(Eq a, Show a) =>`, if it is next.
    pub fn context(&mut self) -> Parsed<Vec<Type>> {
        let (start, mut depth) = (self.at, 0);
        loop {
            match self.peek() {
                Token::Reserved("(" | "[") => depth += 1,
                Token::Reserved(")" | "]") if depth > 0 => depth -= 1,
                Token::End => break,
                Token::Word(_) => {}
                _ if depth > 0 => {}
                _ => break,
            }
            self.at += 1;
        }
        let is_context = self.is("=>");
        self.at = start;
        if !is_context {
            return Ok(Vec::new());
        }
        let first = if self.eat("(") { self.until(")", Parser::ty)? } else { vec![self.applied_type()?] };
        self.expect("=>")?;
        Ok(first.into_iter().chain(self.nested(Parser::context)?).collect())
    }

    pub fn applied_type(&mut self) -> Parsed<Type> {
        let head = self.atomic_type()?.ok_or_else(|| self.unexpected("a type"))?;
        Ok(head.applied(std::iter::from_fn(|| self.atomic_type().transpose()).collect::<Parsed<Vec<Type>>>()?))
    }

    fn atomic_type(&mut self) -> Parsed<Option<Type>> {
        let start = self.span();
        let built_in = |name: &str| Type::Constructor(ident(name, start));
        Ok(Some(if self.eat("[") {
            let item = (!self.is("]")).then(|| self.ty()).transpose()?;
            self.expect("]")?;
            built_in("[]").applied(Vec::from_iter(item))
        } else if !self.eat("(") {
            return Ok(self.word(true).map(Type::Constructor).or_else(|| self.word(false).map(Type::Variable)));
        } else if self.is("->") || self.is(",") {
            let name = if self.eat("->") {
                "->".to_owned()
            } else {
                tuple_name(1 + std::iter::from_fn(|| self.eat(",").then_some(())).count())
            };
            self.expect(")")?;
            built_in(&name)
        } else {
            let mut parts = self.until(")", |parser| parser.ty().and_then(|ty| parser.skip_kind().map(|()| ty)))?;
            if parts.len() == 1 { parts.remove(0) } else { built_in(&tuple_name(parts.len())).applied(parts) }
        }))
    }

    /// Kinds are not checked.
    fn skip_kind(&mut self) -> Parsed<()> {
        let mut depth = usize::from(self.eat("::"));
        while depth > 1 || (depth == 1 && !self.is(")")) {
            match self.peek() {
                Token::End => return Err(self.unexpected("`)`")),
                token => {
                    depth = depth + usize::from(token.text() == Some("(")) - usize::from(token.text() == Some(")"))
                }
            }
            self.at += 1;
        }
        Ok(())
    }

    pub fn parameters(&mut self) -> Parsed<Vec<Ident>> {
        let parameter = |ty: Type| match ty {
            Type::Variable(name) => Ok(name),
            other => Err(Fault::Syntax.at(other.span(), "expected a type variable")),
        };
        std::iter::from_fn(|| self.atomic_type().transpose()).map(|ty| ty.and_then(parameter)).collect()
    }

    /// The name and the parameters of a type or a class.
    pub fn declared_head(&mut self) -> Parsed<(Ident, Vec<Ident>)> {
        if self.is("family") || self.is("instance") {
            return Err(self.unsupported("type families"));
        }
        let name = self.word(true).ok_or_else(|| self.unexpected("a name with a capital"))?;
        Ok((name, self.parameters()?))
    }

    /// What follows `data` or `newtype`.
    pub fn data(&mut self, is_newtype: bool) -> Parsed<Data> {
        self.context()?;
        let (name, parameters) = self.declared_head()?;
        if self.is("where") || self.is("::") {
            return Err(self.unsupported("GADTs"));
        }
        let constructors = if self.eat("=") { self.separated("|", Parser::constructor)? } else { Vec::new() };
        if is_newtype && !matches!(&constructors[..], [only] if only.fields.len() == 1 && only.context.is_empty()) {
            return Err(Fault::Syntax.at(name.span, "a newtype has one constructor, with one field"));
        }
        let mut deriving = Vec::new();
        while self.eat("deriving") {
            let _strategy = ["stock", "newtype", "anyclass"].iter().find(|strategy| self.eat(strategy));
            let classes = match self.word(true) {
                Some(class) => vec![Type::Constructor(class)],
                None => self.expect("(").and_then(|()| self.until(")", Parser::ty))?,
            };
            if self.is("via") {
                return Err(self.unsupported("`deriving via`"));
            }
            deriving.extend(classes);
        }
        Ok(Data { name, parameters, is_newtype, constructors, deriving })
    }

    fn constructor(&mut self) -> Parsed<Constructor> {
        let (existentials, context, start) = (self.quantified()?, self.context()?, self.at);
        let operand = |parser: &mut Parser| parser.field_type(|parser| parser.applied_type());
        let infix = operand(self).ok().and_then(|left| Some((left, self.operator()?)));
        let is_infix = infix.is_some();
        let (name, fields) = match infix {
            Some((left, operator)) => {
                let Kind::Constructor(name) = operator.kind() else {
                    return Err(Fault::Syntax.at(operator.span, "expected a constructor"));
                };
                (ident(name, operator.span), vec![left, operand(self)?])
            }
            None => {
                self.at = start;
                (self.name()?, self.fields()?)
            }
        };
        if fields.len() + context.len() > MAX_ARITY {
            return Err(
                Fault::Unsupported.at(name.span, format!("mfix has no constructors of more than {MAX_ARITY} fields"))
            );
        }
        Ok(Constructor { name, existentials, context, fields, is_infix })
    }

    fn fields(&mut self) -> Parsed<Vec<Field>> {
        let mut fields = Vec::new();
        if !self.eat("{") {
            while self.is("!") || matches!(self.peek(), Token::Word(_) | Token::Reserved("(" | "[")) {
                fields
                    .push(self.field_type(|parser| parser.atomic_type()?.ok_or_else(|| parser.unexpected("a type")))?);
            }
            return Ok(fields);
        }
        self.until("}", |parser| {
            let labels = parser.separated(",", Parser::name)?;
            parser.expect("::")?;
            let Field { is_strict, ty, .. } = parser.field_type(Parser::ty)?;
            fields.extend(labels.into_iter().map(|label| Field { label: Some(label), is_strict, ty: ty.clone() }));
            Ok(())
        })?;
        Ok(fields)
    }

    fn field_type(&mut self, parse: fn(&mut Parser) -> Parsed<Type>) -> Parsed<Field> {
        Ok(Field { label: None, is_strict: self.eat("!"), ty: parse(self)? })
    }
}
