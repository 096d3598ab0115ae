//! Programs, declarations and the parameters of functions.

use super::super::ast::{Form, Program, Term};
use super::{Parser, Sort, is_ident};
use crate::base::{Ident, Parse, Parsed, Token};

/// A binder that awaits its body. Its variable is in scope until it has one.
pub(super) struct Opening {
    form: Form,
    bound: Ident,
    /// The type of a parameter, or the right side of a declaration.
    part: Option<Term>,
}

impl Parser {
    /// A term at the top level binds `it`. The result is what was bound last.
    pub(super) fn program(&mut self) -> Parsed<Program> {
        let mut openings = Vec::new();
        loop {
            let start = self.tokens.span();
            if self.at_name_declaration() {
                self.tokens.advance();
                let name = self.ident("a name")?;
                let ty = self.annotation()?;
                self.scope.declare(&name.text, ty);
            } else if self.tokens.at("val") || self.tokens.at("fun") {
                self.declaration(&mut openings)?;
            } else if let Some(last) = openings.last().filter(|_| *self.tokens.peek() == Token::End) {
                let result = Term::written(Form::Bound(0), Vec::new(), None, last.bound.span);
                return Ok(Program { declarations: openings.len(), term: self.close(openings, result) });
            } else {
                let term = self.term()?;
                let goes_on = self.tokens.eat(";") || self.tokens.at("val") || self.tokens.at("fun");
                if !goes_on || *self.tokens.peek() == Token::End {
                    return Ok(Program { declarations: openings.len(), term: self.close(openings, term) });
                }
                self.open(&mut openings, Form::Let, Ident { text: "it".to_owned(), span: start }, Some(term));
            }
            self.tokens.eat(";");
        }
    }

    pub(super) fn at_name_declaration(&self) -> bool {
        self.tokens.at("name") && is_ident(self.tokens.ahead(1)) && self.is_ahead(2, ":")
    }

    fn open(&mut self, openings: &mut Vec<Opening>, form: Form, bound: Ident, part: Option<Term>) {
        let sort = match form {
            Form::LetBox => Sort::Code,
            Form::Abstract => Sort::Support,
            _ => Sort::Value,
        };
        self.scope.bind(&bound.text, sort);
        openings.push(Opening { form, bound, part });
    }

    fn close(&self, openings: Vec<Opening>, body: Term) -> Term {
        openings.into_iter().rfold(body, |body, Opening { form, bound, part }| {
            self.binder(bound.span, form, &bound, part.into_iter().chain([body]).collect::<Vec<_>>())
        })
    }

    /// Gives the binders their body, and takes their variables out of scope.
    pub(super) fn function(&mut self, openings: Vec<Opening>, body: Term) -> Term {
        self.scope.leave(self.scope.depth() - openings.len());
        self.close(openings, body)
    }

    pub(super) fn let_in(&mut self) -> Parsed<Term> {
        let mut openings = Vec::new();
        self.enclosed(false, |parser| {
            loop {
                parser.declaration(&mut openings)?;
                parser.tokens.eat(";");
                if !["val", "fun", "box"].iter().any(|word| parser.tokens.at(word)) {
                    return parser.tokens.expect("in");
                }
            }
        })?;
        let body = self.term()?;
        self.tokens.eat("end");
        Ok(self.function(openings, body))
    }

    fn declaration(&mut self, openings: &mut Vec<Opening>) -> Parsed<()> {
        if self.tokens.eat("fun") {
            let bound = self.ident("the function's name")?;
            let function = self.under(&bound, Sort::Value, |parser| {
                let parameters = parser.parameters(false)?;
                let body = parser.right_side()?;
                Ok(parser.function(parameters, body))
            })?;
            let fix = self.binder(bound.span, Form::Fix, &bound, [function]);
            self.open(openings, Form::Let, bound, Some(fix));
        } else if self.tokens.eat("box") {
            let (bound, code) = (self.ident("a variable")?, self.right_side()?);
            self.open(openings, Form::LetBox, bound, Some(code));
        } else if self.tokens.eat("val") && self.tokens.eat("(") {
            let first = self.ident("a variable")?;
            self.tokens.expect(",")?;
            let second = self.ident("a variable")?;
            self.tokens.expect(")")?;
            let pair = self.right_side()?;
            let span = pair.span;
            self.open(openings, Form::Let, Ident { text: "_".to_owned(), span }, Some(pair));
            for (index, form, bound) in [(0, Form::First, first), (1, Form::Second, second)] {
                let pair = Term::written(Form::Bound(index), Vec::new(), None, span);
                self.open(openings, Form::Let, bound, Some(Term::written(form, vec![pair], None, span)));
            }
        } else {
            let (bound, value) = (self.ident("a declaration")?, self.right_side()?);
            self.open(openings, Form::Let, bound, Some(value));
        }
        Ok(())
    }

    fn right_side(&mut self) -> Parsed<Term> {
        let ty = self.annotation()?;
        self.tokens.expect("=")?;
        let term = self.term()?;
        Ok(if ty.form == Form::Omitted { term } else { self.since(term.span, Form::Ascribe, [term, ty]) })
    }

    /// One or more. After `fn`, a type needs no brackets.
    pub(super) fn parameters(&mut self, allows_bare_type: bool) -> Parsed<Vec<Opening>> {
        let mut openings = Vec::new();
        loop {
            let span = self.tokens.span();
            if self.tokens.eat("[") {
                for bound in self.separated(",", |parser| parser.ident("a support variable"))? {
                    self.open(&mut openings, Form::Abstract, bound, None);
                }
                self.tokens.expect("]")?;
            } else if self.tokens.eat("(") {
                let (bound, ty) = match self.tokens.at(")") {
                    true => (Ident { text: "_".to_owned(), span }, Term::leaf(Form::UnitType)),
                    false => (self.ident("a parameter")?, self.annotation()?),
                };
                self.tokens.expect(")")?;
                self.open(&mut openings, Form::Lambda, bound, Some(ty));
            } else if openings.is_empty() || is_ident(self.tokens.peek()) {
                let bound = self.ident("a parameter")?;
                let ty = if allows_bare_type { self.annotation()? } else { Term::leaf(Form::Omitted) };
                self.open(&mut openings, Form::Lambda, bound, Some(ty));
            } else {
                return Ok(openings);
            }
        }
    }
}
