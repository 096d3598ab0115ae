//! From text to terms. notes/rec.md has the grammar.

mod supports;
mod types;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::ast::{Case, Expr, Kind, Pattern, Recursive, Type, TypeConstructor, Unary};
use super::lexer::LEXICON;
use crate::base::{Fault, Ident, Parse, Parsed, Span, Token, Tokens};
use crate::lang::operators;
use crate::term::Operator;

const UNARY: [(&str, Unary); 7] = [
    ("fst", Unary::First),
    ("snd", Unary::Second),
    ("not", Unary::Not),
    ("unbox", Unary::Unbox),
    ("force", Unary::Force),
    ("ref", Unary::Ref),
    ("get", Unary::Get),
];

#[derive(Clone, Copy)]
enum Infix {
    Set,
    Cons,
    Operator(Operator),
}

/// The infix that is next, and its level.
fn next_infix(tokens: &Tokens) -> Option<(Infix, u8)> {
    if tokens.at(":=") {
        Some((Infix::Set, 0))
    } else if tokens.at("::") {
        Some((Infix::Cons, operators::CONS))
    } else {
        operators::next(tokens, &[]).map(|(operator, level)| (Infix::Operator(operator), level))
    }
}

struct Parser {
    tokens: Tokens,
    /// Every word that has been bound so far, in whatever scope.
    bound: FxHashSet<String>,
}

impl Parse for Parser {
    fn tokens(&mut self) -> &mut Tokens {
        &mut self.tokens
    }
}

pub(super) fn parse(text: &str) -> Parsed<Expr> {
    Parser { tokens: Tokens::new(text, &LEXICON)?, bound: FxHashSet::default() }.whole(Parser::term)
}

fn distinct<'a>(bound: impl IntoIterator<Item = &'a Ident>) -> Parsed<()> {
    match bound.into_iter().duplicates_by(|ident| &ident.text).next() {
        Some(again) => Err(Fault::Syntax.at(again.span, format!("`{}` is bound twice here", again.text))),
        None => Ok(()),
    }
}

fn linear(patterns: &[&Pattern]) -> Parsed<()> {
    let mut bound = Vec::new();
    patterns.iter().for_each(|pattern| pattern.variables(&mut bound));
    distinct(bound)
}

impl Parser {
    fn since(&self, start: Span, kind: Kind) -> Expr {
        Expr { kind, span: self.tokens.since(start) }
    }

    /// Reads a word that is being bound.
    fn binder(&mut self, parse: impl FnOnce(&mut Parser) -> Parsed<Ident>) -> Parsed<Ident> {
        parse(self).inspect(|ident| self.bound.extend([ident.text.clone()]))
    }

    fn bound_variable(&mut self) -> Parsed<Ident> {
        self.binder(|parser| parser.tokens.lower("a variable"))
    }

    fn term(&mut self) -> Parsed<Expr> {
        let first = self.operators(0)?;
        if !self.tokens.eat(";") {
            return Ok(first);
        }
        let rest = self.nested(Parser::term)?;
        Ok(self.since(first.span, Kind::Let(Pattern::Wild, first.into(), rest.into())))
    }

    fn operators(&mut self, lowest: u8) -> Parsed<Expr> {
        self.nested(|parser| {
            let start = parser.tokens.span();
            let mut left = parser.operand()?;
            while let Some((infix, level)) = next_infix(&parser.tokens).filter(|&(_, level)| level >= lowest) {
                parser.tokens.advance();
                let right = parser.operators(level + u8::from(matches!(infix, Infix::Operator(_))))?.into();
                let kind = match infix {
                    Infix::Set => Kind::Set(left.into(), right),
                    Infix::Cons => Kind::Cons(left.into(), right),
                    Infix::Operator(operator) => Kind::Binary(operator, left.into(), right),
                };
                left = parser.since(start, kind);
            }
            Ok(left)
        })
    }

    fn operand(&mut self) -> Parsed<Expr> {
        let start = self.tokens.span();
        let kind = if self.tokens.eat("fn") {
            // `λX. e` binds a name, and in `λX x : t. e` the name is the support.
            let binds_name = matches!(self.tokens.peek(), Token::Upper(_))
                && matches!(self.tokens.ahead(1), Token::Fixed("." | "=>"));
            if binds_name { self.abstraction()? } else { self.function()? }
        } else if self.tokens.eat("Fn") {
            self.abstraction()?
        } else if self.tokens.eat("let") {
            self.binding()?
        } else if self.tokens.eat("type") {
            let name = self.binder(Parser::type_name)?;
            let ty = self.after("=", Parser::ty)?;
            Kind::Abbreviation(name, ty, self.after("in", Parser::term)?.into())
        } else if self.tokens.eat("if") {
            let (condition, yes) = (self.term()?, self.after("then", Parser::term)?);
            Kind::If(condition.into(), yes.into(), self.after("else", |parser| parser.operators(0))?.into())
        } else if self.tokens.eat("case") {
            self.case()?
        } else if self.tokens.eat("-") {
            match self.tokens.integer(true)? {
                Some(number) => Kind::Int(number),
                None => {
                    let zero = Expr { kind: Kind::Int(0), span: start };
                    Kind::Binary(Operator::Subtract, zero.into(), self.nested(Parser::operand)?.into())
                }
            }
        } else {
            return self.application();
        };
        Ok(self.since(start, kind))
    }

    fn after<T>(&mut self, mark: &str, parse: impl FnOnce(&mut Parser) -> Parsed<T>) -> Parsed<T> {
        self.tokens.expect(mark)?;
        parse(self)
    }

    /// `=> e`, or `. e` as the paper has it.
    fn body(&mut self) -> Parsed<Box<Expr>> {
        if !self.tokens.eat(".") {
            self.tokens.expect("=>")?;
        }
        self.term().map(Box::new)
    }

    fn abstraction(&mut self) -> Parsed<Kind> {
        Ok(Kind::Abstract(self.binder(Parser::name)?, self.body()?))
    }

    fn function(&mut self) -> Parsed<Kind> {
        let support = if self.tokens.eat("^") { self.support()? } else { self.optional_support()? };
        let start = self.tokens.span();
        let is_bracketed = self.tokens.eat("(");
        if is_bracketed && self.tokens.eat(")") {
            let unit = self.formed(start, TypeConstructor::Product, Vec::new(), Vec::new());
            return Ok(Kind::Function(support, Pattern::Wild, unit, self.body()?));
        }
        let pattern = self.pattern()?;
        linear(&[&pattern])?;
        let help = "a parameter is written with its type, as in `fn (n : int) => n`";
        self.tokens.expect(":").map_err(|fault| fault.help(help.to_owned()))?;
        let ty = self.ty()?;
        if is_bracketed {
            self.tokens.expect(")")?;
        }
        Ok(Kind::Function(support, pattern, ty, self.body()?))
    }

    fn binding(&mut self) -> Parsed<Kind> {
        if self.tokens.at("rec") {
            let help = "recursion is a term: `let f = rec F as f : int -> int. fn{F} (n : int) => ... in ...`";
            return Err(self.tokens.expected("a variable").help(help.to_owned()));
        }
        let pattern = self.pattern()?;
        linear(&[&pattern])?;
        let ty = self.tokens.eat(":").then(|| self.ty()).transpose()?;
        let mut value = self.after("=", Parser::term)?;
        if let Some(ty) = ty {
            value = self.since(value.span, Kind::Annotated(value.into(), ty));
        }
        Ok(Kind::Let(pattern, value.into(), self.after("in", Parser::term)?.into()))
    }

    fn case(&mut self) -> Parsed<Kind> {
        let list = self.term()?;
        self.tokens.expect("of")?;
        self.tokens.eat("|");
        let empty_arm = |parser: &mut Parser| {
            ["[", "]", "=>"].into_iter().try_for_each(|mark| parser.tokens.expect(mark))?;
            parser.term()
        };
        let other_arm = |parser: &mut Parser| {
            let (head, tail) = (parser.pattern()?, parser.after("::", Parser::pattern)?);
            linear(&[&head, &tail])?;
            Ok((head, tail, parser.after("=>", Parser::term)?))
        };
        let (empty, (head, tail, otherwise)) = if self.tokens.at("[") {
            (empty_arm(self)?, self.after("|", other_arm)?)
        } else {
            let other = other_arm(self)?;
            (self.after("|", empty_arm)?, other)
        };
        Ok(Kind::Case(Case { list, empty, head, tail, otherwise }.into()))
    }

    fn pattern(&mut self) -> Parsed<Pattern> {
        let start = self.tokens.span();
        if self.tokens.eat("_") {
            Ok(Pattern::Wild)
        } else if self.tokens.eat("(") {
            let parts = self.nested(|parser| parser.items(")", Parser::pattern))?.into_iter().exactly_one();
            Ok(parts.unwrap_or_else(|parts| Pattern::Tuple(parts.collect(), self.tokens.since(start))))
        } else {
            self.bound_variable().map(Pattern::Var)
        }
    }

    fn application(&mut self) -> Parsed<Expr> {
        let start = self.tokens.span();
        let mut function = self.prefixed()?;
        loop {
            let kind = if self.is_support_ahead(0) {
                Kind::Instantiate(function.into(), self.support()?)
            } else if self.tokens.at("(") && self.is_support_ahead(1) {
                // Rule 8 writes `f(T)`.
                self.tokens.advance();
                Kind::Instantiate(function.into(), self.items(")", Parser::support)?.concat())
            } else if self.at_atom() {
                Kind::Call(function.into(), self.atom()?.into())
            } else {
                return Ok(function);
            };
            function = self.since(start, kind);
        }
    }

    /// A primitive takes its operands first, so `unbox f n` is `(unbox f) n`.
    fn prefixed(&mut self) -> Parsed<Expr> {
        let start = self.tokens.span();
        let operand = |parser: &mut Parser| parser.nested(Parser::prefixed).map(Box::new);
        let kind = if let Some(&(_, unary)) = UNARY.iter().find(|(word, _)| self.tokens.eat(word)) {
            Kind::Unary(unary, operand(self)?)
        } else if let Some(support) = self.supported("box")? {
            Kind::Boxed(support, operand(self)?)
        } else if let Some(support) = self.supported("delay")? {
            Kind::Delay(support, operand(self)?)
        } else if self.tokens.eat("set") {
            let (cell, value) = self.two_operands()?;
            Kind::Set(cell.into(), value.into())
        } else if self.tokens.eat("throw") {
            let (ty, (continuation, value)) = (self.subscript()?, self.two_operands()?);
            Kind::Throw(ty, continuation.into(), value.into())
        } else if self.tokens.eat("callcc") {
            let ty = self.subscript()?;
            self.perhaps_bracketed(|parser| Ok(Kind::Callcc(ty, parser.bound_variable()?, parser.body()?)))?
        } else if self.tokens.eat("urec") {
            self.perhaps_bracketed(|parser| {
                Ok(Kind::Urec(parser.bound_variable()?, parser.after(":", Parser::ty)?, parser.body()?))
            })?
        } else if self.tokens.eat("rec") {
            self.perhaps_bracketed(Parser::recursion)?
        } else {
            return self.atom();
        };
        Ok(self.since(start, kind))
    }

    /// The paper puts a binder and its body in brackets.
    fn perhaps_bracketed(&mut self, parse: impl FnOnce(&mut Parser) -> Parsed<Kind>) -> Parsed<Kind> {
        let is_bracketed = self.tokens.eat("(");
        let kind = parse(self)?;
        if is_bracketed {
            self.tokens.expect(")")?;
        }
        Ok(kind)
    }

    fn recursion(&mut self) -> Parsed<Kind> {
        let mut bound = Vec::new();
        while bound.is_empty() || self.tokens.eat(",") || self.tokens.eat("and") {
            let name = self.binder(Parser::name)?;
            // Text copied from the paper has a full stop for `▷`.
            if !self.tokens.eat(".") {
                self.tokens.expect("as")?;
            }
            let variable = self.bound_variable()?;
            bound.push(Recursive { name, variable, ty: self.after(":", Parser::ty)? });
        }
        distinct(bound.iter().flat_map(|one| [&one.name, &one.variable]))?;
        Ok(Kind::Rec(bound, self.body()?))
    }

    /// `[t]`, if it is there.
    fn subscript(&mut self) -> Parsed<Option<Type>> {
        let ty = self.tokens.eat("[").then(|| self.ty()).transpose()?;
        ty.map(|ty| self.tokens.expect("]").map(|()| ty)).transpose()
    }

    /// `a b`, or `(a, b)` as the paper has it.
    fn two_operands(&mut self) -> Parsed<(Expr, Expr)> {
        let mut first = self.atom()?;
        if let Kind::Tuple(parts) = &mut first.kind
            && parts.len() == 2
        {
            return Ok((parts.remove(0), parts.remove(0)));
        }
        Ok((first, self.atom()?))
    }

    fn at_atom(&self) -> bool {
        matches!(self.tokens.peek(), Token::Lower(_) | Token::Int(_) | Token::Fixed("(" | "[" | "!" | "true" | "false"))
    }

    fn atom(&mut self) -> Parsed<Expr> {
        let start = self.tokens.span();
        let kind = if let Some(number) = self.tokens.integer(false)? {
            Kind::Int(number)
        } else if let Some(truth) = [true, false].into_iter().find(|truth| self.tokens.eat(&truth.to_string())) {
            Kind::Bool(truth)
        } else if self.tokens.eat("!") {
            Kind::Unary(Unary::Get, self.nested(Parser::atom)?.into())
        } else if self.tokens.eat("[") {
            Kind::List(self.items("]", Parser::term)?)
        } else if self.tokens.eat("(") {
            match self.items(")", Parser::annotated)?.into_iter().exactly_one() {
                Ok(only) => return Ok(only),
                Err(parts) => Kind::Tuple(parts.collect()),
            }
        } else if matches!(self.tokens.peek(), Token::Upper(_)) {
            let help = "a name stands only in a support; `rec X as x` is read with `unbox x`";
            return Err(self.tokens.expected("a term").help(help.to_owned()));
        } else {
            Kind::Var(self.tokens.lower("a term")?)
        };
        Ok(self.since(start, kind))
    }

    fn annotated(&mut self) -> Parsed<Expr> {
        let term = self.term()?;
        if !self.tokens.eat(":") {
            return Ok(term);
        }
        let ty = self.ty()?;
        Ok(self.since(term.span, Kind::Annotated(term.into(), ty)))
    }
}
