//! Types and supports.

use super::super::ast::{Form, Term};
use super::{Parser, Sort, is_ident};
use crate::base::{Fault, Ident, Parse, Parsed, Span, Token};

const BASE: [(&str, Form); 3] = [("int", Form::IntType), ("bool", Form::BoolType), ("unit", Form::UnitType)];

impl Parser {
    pub(super) fn annotation(&mut self) -> Parsed<Term> {
        if self.tokens.eat(":") { self.ty() } else { Ok(Term::leaf(Form::Omitted)) }
    }

    pub(super) fn ty(&mut self) -> Parsed<Term> {
        self.nested(|parser| {
            let start = parser.tokens.span();
            let mut left = parser.type_atom()?;
            if parser.tokens.eat("*") {
                let right = parser.type_atom()?;
                left = parser.since(start, Form::Product, [left, right]);
            }
            let arrow =
                [("->", Form::Arrow), ("-/->", Form::NuArrow)].into_iter().find(|(it, _)| parser.tokens.eat(it));
            let Some((_, form)) = arrow else { return Ok(left) };
            let right = parser.ty()?;
            Ok(parser.since(start, form, [left, right]))
        })
    }

    fn type_atom(&mut self) -> Parsed<Term> {
        let start = self.tokens.span();
        if let Some((_, form)) = BASE.into_iter().find(|(word, _)| self.tokens.eat(word)) {
            Ok(self.since(start, form, []))
        } else if self.tokens.eat("(") {
            let ty = self.ty()?;
            self.tokens.expect(")").map(|()| ty)
        } else if self.tokens.eat("forall") {
            let bound = self.ident("a support variable")?;
            self.tokens.expect(".")?;
            let body = self.under(&bound, Sort::Support, Parser::ty)?;
            Ok(self.binder(start, Form::Forall, &bound, [body]))
        } else if self.tokens.eat("box") || matches!(self.tokens.peek(), Token::Lower(it) if it.starts_with("box_")) {
            let parts = [self.subscript(start)?, self.nested(Parser::type_atom)?];
            Ok(self.since(start, Form::BoxType, parts))
        } else {
            let help = "the base types are `int`, `bool` and `unit`".to_owned();
            Err(self.tokens.expected("a type").help(is_ident(self.tokens.peek()).then_some(help)))
        }
    }

    /// The support of a box type: `{X, p}`, `[X, p]`, `_{X, p}`, `_X`, `X`, or nothing.
    fn subscript(&mut self, start: Span) -> Parsed<Term> {
        let is_first = self.tokens.span() == start;
        if let Token::Lower(word) | Token::Upper(word) = self.tokens.peek()
            && (is_first || !word.starts_with("box_"))
        {
            let marked = word.strip_prefix(if is_first { "box_" } else { "_" });
            let ident = Ident { text: marked.unwrap_or(word).to_owned(), span: self.tokens.span() };
            let is_member = matches!(self.scope.find(&ident), Some((_, Sort::Name | Sort::Support)));
            if marked.is_some() || is_member {
                self.tokens.advance();
                if !ident.text.is_empty() {
                    let member = self.member(&ident);
                    return Ok(self.since(ident.span, Form::Support, [member]));
                }
            }
        }
        if self.tokens.eat("∅") {
            return Ok(Term::leaf(Form::Support));
        }
        match [("{", "}"), ("[", "]")].into_iter().find(|(open, _)| self.tokens.eat(open)) {
            Some((_, close)) => self.support(close),
            None => Ok(Term::leaf(Form::Support)),
        }
    }

    /// The rest of a support, after its opening bracket.
    pub(super) fn support(&mut self, close: &str) -> Parsed<Term> {
        let start = self.tokens.span();
        if let Token::Int(_) = self.tokens.peek() {
            return Err(Fault::Syntax.at(start, "brackets hold a support, which is names and support variables"));
        }
        if self.tokens.eat("∅") {
            return self.tokens.expect(close).map(|()| self.since(start, Form::Support, []));
        }
        let members = self.items(close, |parser| {
            let ident = parser.ident("a name or a support variable")?;
            Ok(parser.member(&ident))
        })?;
        Ok(self.since(start, Form::Support, members))
    }

    fn member(&mut self, ident: &Ident) -> Term {
        self.resolve(ident, &[Sort::Name, Sort::Support], "a support holds only names and support variables").0
    }
}
