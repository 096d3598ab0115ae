//! What the target calculus adds to the core grammar: records, and types with degrees.

use super::ast::{Expr, Record, Type};
use super::grammar::{Grammar, distinct};
use super::lexer::LEXICON;
use crate::base::{Parse, Parsed, Tokens};

struct Parser(Tokens);

pub(super) fn parse(text: &str) -> Parsed<Expr> {
    Parser(Tokens::new(text, &LEXICON)?).whole(Parser::program)
}

impl Parse for Parser {
    fn tokens(&mut self) -> &mut Tokens {
        &mut self.0
    }
}

impl Grammar<Record> for Parser {
    const OPENERS: &[&str] = &["{"];

    fn ty(&mut self) -> Parsed<Type> {
        self.nested(|parser| {
            let (parameter, degree) = (parser.type_atom()?, parser.degree_arrow()?);
            if degree.is_none() && !parser.0.eat("->") {
                return Ok(parameter);
            }
            Ok(Type::Arrow(parameter.into(), degree, parser.ty()?.into()))
        })
    }

    fn own_atom(&mut self) -> Parsed<Record> {
        let fields = self.fields(Self::binding)?;
        distinct("field", fields.iter().map(|field| &field.name)).map(|()| Record(fields))
    }
}

impl Parser {
    fn fields<T>(&mut self, field: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut fields = Vec::new();
        self.0.expect("{")?;
        while !self.0.eat("}") {
            fields.push(field(self)?);
            if !self.0.eat(";") && !self.0.at("}") {
                return Err(self.0.expected("`;` or `}`"));
            }
        }
        Ok(fields)
    }

    fn type_atom(&mut self) -> Parsed<Type> {
        if self.0.eat("int") {
            Ok(Type::Int)
        } else if self.0.eat("bool") {
            Ok(Type::Bool)
        } else if self.0.eat("(") {
            self.ty().and_then(|ty| self.0.expect(")").map(|()| ty))
        } else if self.0.at("{") {
            let fields = self.fields(|parser| {
                let label = parser.name("a field")?;
                parser.0.expect(":").and_then(|()| Ok((label, parser.ty()?)))
            })?;
            distinct("field", fields.iter().map(|(label, _)| label)).map(|()| Type::Record(fields))
        } else {
            Err(self.0.expected("a type"))
        }
    }
}
