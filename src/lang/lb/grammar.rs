//! The grammar of the core language, which the mixin calculus shares.

use rustc_hash::FxHashSet;

use super::ast::{Binding, Definition, Degree, Dialect, Expr, Kind};
use crate::base::{Fault, Ident, Parse, Parsed, Span, Token, Tokens};
use crate::lang::operators;
use crate::term::Operator;

const SYNONYMS: [(&str, Operator); 5] = [
    ("or", Operator::Or),
    ("and", Operator::And),
    ("==", Operator::Equal),
    ("!=", Operator::Unequal),
    ("mod", Operator::Remainder),
];

/// How an operator is printed, and how tightly it binds.
pub(super) fn notation(operator: Operator) -> (&'static str, u8) {
    let (spelling, level) = operators::notation(operator);
    (if operator == Operator::Remainder { "mod" } else { spelling }, level)
}

fn is_name(token: &Token) -> bool {
    matches!(token, Token::Lower(_) | Token::Upper(_))
}

/// Whether the `and` that is next begins a binding, rather than the right side of a conjunction.
fn begins_binding(tokens: &Tokens) -> bool {
    let after = (1..).find(|&distance| !is_name(tokens.ahead(distance))).unwrap_or(1);
    after > 1
        && match tokens.ahead(after) {
            Token::Fixed("=" | ":") => true,
            Token::Fixed("(") => *tokens.ahead(after + 2) == Token::Fixed(":"),
            _ => false,
        }
}

/// Refuses the second of two equal names.
pub(crate) fn distinct<'a>(what: &str, names: impl IntoIterator<Item = &'a Ident>) -> Parsed<()> {
    let mut seen = FxHashSet::default();
    match names.into_iter().find(|name| !seen.insert(&name.text)) {
        Some(name) => Err(Fault::Syntax.at(name.span, format!("the {what} `{}` is given twice", name.text))),
        None => Ok(()),
    }
}

type Parameter<X> = (Ident, Option<<X as Dialect>::Type>);

fn abstracted<X: Dialect>(parameters: Vec<Parameter<X>>, body: Expr<X>) -> Expr<X> {
    parameters.into_iter().rfold(body, |body, (name, ty)| {
        let span = name.span.to(body.span);
        Kind::Fun(name, ty, body.into()).at(span)
    })
}

pub(crate) trait Grammar<X: Dialect>: Parse {
    /// The token that begins the atom that only this language has.
    const OPENERS: &[&str];

    fn ty(&mut self) -> Parsed<X::Type>;

    /// Called at one of the `OPENERS`.
    fn own_atom(&mut self) -> Parsed<X>;

    /// An atom, with any selections and postfix operators.
    fn postfixed(&mut self) -> Parsed<Expr<X>> {
        self.atom().and_then(|atom| self.selections(atom))
    }

    /// Reads a top-level declaration other than a `let`, if one is next.
    fn own_declaration(&mut self, _: &mut Vec<Definition<X>>) -> Parsed<bool> {
        Ok(false)
    }

    /// An expression, or definitions. Their result is `main`, or else the last of them.
    fn program(&mut self) -> Parsed<Expr<X>> {
        let (start, mut definitions) = (self.tokens().span(), Vec::new());
        loop {
            if self.tokens().at("let") {
                definitions.push(self.definition()?);
            } else if !self.own_declaration(&mut definitions)? {
                break;
            }
        }
        let names = || definitions.iter().flat_map(|definition| &definition.bindings).map(|binding| &binding.name);
        let result = match names().rfind(|name| name.text == "main").or_else(|| names().next_back()) {
            Some(name) if !self.tokens().eat("in") => Kind::Var(name.clone()).at(name.span),
            _ => self.expr()?,
        };
        Ok(Kind::Let(definitions, result.into()).at(self.tokens().since(start)))
    }

    fn name(&mut self, what: &str) -> Parsed<Ident> {
        self.tokens().lower(what).or_else(|_| self.tokens().upper(what))
    }

    /// `-2->` or `-inf->`, if one is next.
    fn degree_arrow(&mut self) -> Parsed<Option<(Degree, Span)>> {
        let tokens = self.tokens();
        let start = tokens.span();
        if !tokens.eat("-") {
            return Ok(None);
        }
        let degree = match tokens.integer(false)? {
            Some(degree) => Degree::Finite(degree.unsigned_abs()),
            None if tokens.eat("inf") => Degree::Infinite,
            None => return Err(tokens.expected("a degree")),
        };
        tokens.expect("->").map(|()| Some((degree, tokens.since(start))))
    }

    fn definition(&mut self) -> Parsed<Definition<X>> {
        let start = self.tokens().span();
        self.tokens().expect("let")?;
        let is_recursive = self.tokens().eat("rec");
        let bindings = if is_recursive { self.separated("and", Self::binding)? } else { vec![self.binding()?] };
        distinct("variable", bindings.iter().map(|binding| &binding.name))?;
        Ok(Definition { is_recursive, bindings, span: self.tokens().since(start) })
    }

    /// `f x (y : t) : t = e`.
    fn binding(&mut self) -> Parsed<Binding<X>> {
        let (name, parameters, ty) = (self.name("a name")?, self.parameters()?, self.annotation()?);
        self.tokens().expect("=")?;
        let body = self.expr()?;
        let span = body.span;
        let body = if let Some(ty) = ty { Kind::Annotated(body.into(), ty).at(span) } else { body };
        Ok(Binding { name, value: abstracted(parameters, body) })
    }

    fn annotation(&mut self) -> Parsed<Option<X::Type>> {
        self.tokens().eat(":").then(|| self.ty()).transpose()
    }

    fn parameters(&mut self) -> Parsed<Vec<Parameter<X>>> {
        let mut parameters = Vec::new();
        loop {
            if self.tokens().eat("(") {
                parameters.push((self.name("a parameter")?, self.annotation()?));
                self.tokens().expect(")")?;
            } else if is_name(self.tokens().peek()) {
                parameters.push((self.name("a parameter")?, None));
            } else {
                return Ok(parameters);
            }
        }
    }

    fn expr(&mut self) -> Parsed<Expr<X>> {
        self.binary(1)
    }

    /// An expression whose operators bind at least as tightly as `least`. All associate to the left.
    fn binary(&mut self, least: u8) -> Parsed<Expr<X>> {
        let start = self.tokens().span();
        let mut left = self.nested(Self::operand)?;
        loop {
            let tokens = self.tokens();
            let next = operators::next(tokens, &SYNONYMS).filter(|&(_, level)| level >= least);
            let Some((operator, level)) = next.filter(|_| !(tokens.at("and") && begins_binding(tokens))) else {
                return Ok(left);
            };
            tokens.advance();
            let right = self.binary(level + 1)?;
            left = Kind::Binary(operator, left.into(), right.into()).at(self.tokens().since(start));
        }
    }

    fn operand(&mut self) -> Parsed<Expr<X>> {
        let start = self.tokens().span();
        let kind = if self.tokens().eat("fun") || self.tokens().eat("\\") {
            let parameters = self.parameters()?;
            if parameters.is_empty() {
                return Err(self.tokens().expected("a parameter"));
            } else if !self.tokens().eat(".") {
                self.tokens().expect("->")?;
            }
            let mut function = abstracted(parameters, self.expr()?);
            function.span = self.tokens().since(start);
            return Ok(function);
        } else if self.tokens().at("let") {
            let mut definitions = Vec::new();
            while self.tokens().at("let") {
                definitions.push(self.definition()?);
                self.tokens().expect("in")?;
            }
            Kind::Let(definitions, self.expr()?.into())
        } else if self.tokens().eat("if") {
            let condition = self.expr()?;
            let yes = self.tokens().expect("then").and_then(|()| self.expr())?;
            let no = self.tokens().expect("else").and_then(|()| self.expr())?;
            Kind::If(condition.into(), yes.into(), no.into())
        } else if self.tokens().eat("not") {
            let [no, yes] = [false, true].map(|truth| Kind::Bool(truth).at(start).into());
            Kind::If(self.nested(Self::operand)?.into(), no, yes)
        } else if self.tokens().eat("-") {
            match self.tokens().integer(true)? {
                Some(number) => Kind::Int(number),
                None => {
                    Kind::Binary(Operator::Subtract, Kind::Int(0).at(start).into(), self.nested(Self::operand)?.into())
                }
            }
        } else {
            let mut function = self.postfixed()?;
            while self.at_atom() {
                function = Kind::Apply(function.into(), self.postfixed()?.into()).at(self.tokens().since(start));
            }
            return Ok(function);
        };
        Ok(kind.at(self.tokens().since(start)))
    }

    fn at_atom(&mut self) -> bool {
        match self.tokens().peek() {
            Token::Fixed(fixed) => ["(", "true", "false"].contains(fixed) || Self::OPENERS.contains(fixed),
            Token::Lower(_) | Token::Upper(_) | Token::Int(_) => true,
            Token::Str(_) | Token::End => false,
        }
    }

    fn selections(&mut self, mut expr: Expr<X>) -> Parsed<Expr<X>> {
        while self.tokens().eat(".") {
            let label = self.name("a name after `.`")?;
            let span = expr.span.to(label.span);
            expr = Kind::Select(expr.into(), label).at(span);
        }
        Ok(expr)
    }

    fn atom(&mut self) -> Parsed<Expr<X>> {
        let start = self.tokens().span();
        let kind = if let Some(number) = self.tokens().integer(false)? {
            Kind::Int(number)
        } else if let Some(truth) = [true, false].into_iter().find(|truth| self.tokens().eat(&truth.to_string())) {
            Kind::Bool(truth)
        } else if self.tokens().eat("(") {
            let (mut inner, ty) = (self.expr()?, self.annotation()?);
            self.tokens().expect(")")?;
            match ty {
                Some(ty) => Kind::Annotated(inner.into(), ty),
                None => std::mem::replace(&mut inner.kind, Kind::Bool(false)),
            }
        } else if Self::OPENERS.iter().any(|opener| self.tokens().at(opener)) {
            Kind::Own(self.own_atom()?)
        } else {
            Kind::Var(self.name("an expression")?)
        };
        Ok(kind.at(self.tokens().since(start)))
    }
}
