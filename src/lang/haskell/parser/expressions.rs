//! Expressions and patterns. Sections, ranges, comprehensions, `mdo` and `rec` become simpler forms here.

use std::sync::Arc;

use super::layout::Parser;
use crate::base::{Fault, Ident, Parsed, Span};
use crate::lang::haskell::ast::{Body, Clause, Expr, Kind, Piece, Statement, split_qualifier, tuple_name};
use crate::lang::haskell::lexer::Token;
use crate::lang::haskell::segments::{self, Block, Item};

/// As in GHC.
const MOST_PARTS: usize = 62;

impl Parser {
    pub fn expression(&mut self) -> Parsed<Expr> {
        let (operators, _) = self.operators(false)?;
        self.annotated(operators)
    }

    fn annotated(&mut self, expr: Expr) -> Parsed<Expr> {
        if !self.eat("::") {
            return Ok(expr);
        }
        let (start, ty) = (expr.span, self.ty()?);
        Ok(Expr::new(Kind::Annotated(expr, ty), self.since(start)))
    }

    fn is_at_prefix_pattern(&self) -> bool {
        self.lexeme().is_prefix && (self.is("!") || self.is("~"))
    }

    pub fn operator(&mut self) -> Option<Expr> {
        let (text, length) = match (self.peek(), self.ahead(1), self.ahead(2)) {
            (Token::Operator(text), ..) if !self.is_at_prefix_pattern() => (text.clone(), 1),
            (Token::Reserved("`"), Token::Word(text), Token::Reserved("`")) => (text.clone(), 3),
            _ => return None,
        };
        let start = self.span();
        self.at += length;
        Some(Expr::name(text, self.since(start)))
    }

    /// With `may_be_section`, also an operator that `)` follows.
    pub fn operators(&mut self, may_be_section: bool) -> Parsed<(Expr, Option<Expr>)> {
        let (start, mut pieces) = (self.span(), Vec::new());
        loop {
            let minus = self.span();
            pieces.extend(self.eat("-").then_some(Piece::Minus(minus)));
            pieces.push(Piece::Operand(self.nested(Parser::operand)?));
            let span = self.since(start);
            match self.operator() {
                Some(operator) if !(may_be_section && self.is(")")) => pieces.push(Piece::Operator(operator)),
                last => return Ok((of_pieces(pieces, span), last)),
            }
        }
    }

    fn operand(&mut self) -> Parsed<Expr> {
        let start = self.span();
        let Some(function) = self.argument()? else { return Err(self.unexpected("an expression")) };
        let arguments = std::iter::from_fn(|| self.argument().transpose()).collect::<Parsed<Vec<Expr>>>()?;
        Ok(function.applied(arguments, self.since(start)))
    }

    fn argument(&mut self) -> Parsed<Option<Expr>> {
        let start = self.span();
        let kind = match *self.peek() {
            Token::Reserved(keyword @ ("\\" | "let" | "if" | "case" | "do" | "mdo")) => {
                self.at += 1;
                self.after_keyword(keyword, start)?
            }
            _ => return self.atom(),
        };
        Ok(Some(Expr::new(kind, self.since(start))))
    }

    fn after_keyword(&mut self, keyword: &str, start: Span) -> Parsed<Kind> {
        Ok(match keyword {
            "\\" if self.eat("case") => Kind::Function(self.alternatives()?),
            "\\" => {
                let patterns = std::iter::from_fn(|| self.atom().transpose()).collect::<Parsed<Vec<Expr>>>()?;
                if patterns.is_empty() {
                    return Err(self.unexpected("a pattern"));
                }
                self.expect("->")?;
                Kind::Function(vec![Clause::plain(patterns, self.expression()?)])
            }
            "let" => {
                let bindings = self.local_bindings()?;
                self.expect_aligned("in")?;
                Kind::Let(bindings, self.expression()?)
            }
            "if" if self.is("|") => {
                let body = Body { alternatives: self.guarded("->")?, bindings: None };
                Kind::Function(vec![Clause { patterns: Vec::new(), body }])
            }
            "if" => {
                let condition = self.expression()?;
                let yes = self.expect_aligned("then").and_then(|()| self.expression())?;
                Kind::If(condition, yes, self.expect_aligned("else").and_then(|()| self.expression())?)
            }
            "case" => {
                let subject = self.expression()?;
                self.expect("of")?;
                Kind::Case(subject, self.alternatives()?)
            }
            _ => self.do_block(keyword == "mdo", start)?,
        })
    }

    fn alternatives(&mut self) -> Parsed<Vec<Clause>> {
        self.block(|parser| Ok(Clause { patterns: vec![parser.operators(false)?.0], body: parser.body("->")? }))
    }

    /// What follows the patterns of a clause.
    pub fn body(&mut self, separator: &str) -> Parsed<Body> {
        let alternatives = match self.is("|") {
            true => self.guarded(separator)?,
            false => vec![(Vec::new(), self.expect(separator).and_then(|()| self.expression())?)],
        };
        let bindings = self.eat("where").then(|| self.nested(Parser::local_bindings)).transpose()?;
        Ok(Body { alternatives, bindings })
    }

    fn guarded(&mut self, separator: &str) -> Parsed<Vec<(Vec<Statement>, Expr)>> {
        let mut alternatives = Vec::new();
        while self.eat("|") {
            let guards = self.separated(",", Parser::statement)?;
            self.expect(separator)?;
            alternatives.push((guards, self.expression()?));
        }
        Ok(alternatives)
    }

    fn statement(&mut self) -> Parsed<Statement> {
        let start = self.span();
        if self.eat("let") {
            let bindings = self.nested(Parser::local_bindings)?;
            if self.ahead(0).text() != Some("in") || self.expect_aligned("in").is_err() {
                return Ok(Statement::Let(bindings));
            }
            let body = self.expression()?;
            return Ok(Statement::Plain(Expr::new(Kind::Let(bindings, body), self.since(start))));
        }
        let first = self.expression()?;
        Ok(if self.eat("<-") { Statement::Bind(first, self.expression()?) } else { Statement::Plain(first) })
    }

    fn item(&mut self) -> Parsed<Item> {
        let start = self.span();
        if self.rec_is_keyword && self.eat("rec") {
            let items = self.nested(|parser| parser.block(Parser::item))?;
            return Ok(Item { statements: items.into_iter().flat_map(|item| item.statements).collect(), is_rec: true });
        }
        let statement = self.statement()?;
        // Read as a pattern, `rec x <- ...` would give a puzzling error much later.
        if matches!(&statement, Statement::Bind(pattern, _) if matches!(pattern.kind(), Kind::App(head, _) if matches!(head.kind(), Kind::Variable(_))))
        {
            return Err(Fault::Syntax.at(start, "a pattern cannot start with a variable that is applied to something"));
        }
        Ok(Item { statements: vec![(statement, self.since(start))], is_rec: false })
    }

    fn do_block(&mut self, is_mdo: bool, start: Span) -> Parsed<Kind> {
        self.allow_same_column();
        let mut items = self.block(Parser::item)?;
        let (last, span) = match items.pop().map(|item| (item.is_rec, item.statements.into_iter().next_back())) {
            Some((false, Some((Statement::Plain(last), span)))) => (last, span),
            other => {
                let fault = Fault::Syntax.at(
                    other.and_then(|(_, last)| last).map_or(start, |(_, span)| span),
                    "the last statement of a block must be an expression",
                );
                return Err(fault.unfinished(matches!(self.ahead(0), Token::End)));
            }
        };
        if !is_mdo && items.iter().all(|item| !item.is_rec) {
            return Ok(Kind::Do(
                items.into_iter().flat_map(|item| item.statements).map(|(statement, _)| statement).collect(),
                last,
            ));
        }
        let (statements, mut segments) = segments::translate(items, &last, is_mdo.then_some(self.segmentation))?;
        segments.push(segments::Segment { statements: vec![span], knot: None });
        self.blocks.push(Block { span: self.since(start), is_mdo, segments });
        Ok(Kind::Do(statements, last))
    }

    fn atom(&mut self) -> Parsed<Option<Expr>> {
        let start = self.span();
        let is_pattern = self.is_at_prefix_pattern();
        let token = match self.peek() {
            Token::Reserved("@") => return Err(self.unsupported("type applications")),
            Token::Reserved("(" | "[" | "_")
            | Token::Word(_)
            | Token::Integer(_)
            | Token::Char(_)
            | Token::String(_) => self.peek().clone(),
            token if is_pattern => token.clone(),
            _ => return Ok(None),
        };
        self.at += 1;
        let literal = |kind: Kind| Expr::new(kind, start);
        let mut atom = match token {
            Token::Word(text) if self.is("@") && !self.lexeme().is_prefix => {
                self.at += 1;
                let inner = self.inner_pattern()?;
                Expr::new(Kind::As(Ident { text, span: start }, inner), self.since(start))
            }
            Token::Operator(text) => {
                let inner = self.inner_pattern()?;
                Expr::new(if text == "~" { Kind::Lazy(inner) } else { Kind::Bang(inner) }, self.since(start))
            }
            Token::Word(text) => Expr::name(text, start),
            Token::Integer(number) => literal(Kind::Integer(number)),
            Token::Char(c) => literal(Kind::Char(c)),
            Token::String(text) => literal(Kind::String(text)),
            Token::Reserved("(") => self.in_parentheses(start)?,
            Token::Reserved("[") => self.in_brackets(start)?,
            _ => literal(Kind::Wild),
        };
        while self.eat("{") {
            let fields = self.until("}", Parser::field)?;
            atom = Expr::new(Kind::Record(atom, fields), self.since(start));
        }
        Ok(Some(atom))
    }

    fn inner_pattern(&mut self) -> Parsed<Expr> {
        self.nested(Parser::atom)?.ok_or_else(|| self.unexpected("a pattern"))
    }

    fn field(&mut self) -> Parsed<(Ident, Expr)> {
        if self.is("..") {
            return Err(self.unsupported("record wildcards"));
        }
        let label = self.name()?;
        let value =
            if self.eat("=") { self.expression()? } else { Expr::name(split_qualifier(&label.text).1, label.span) };
        Ok((label, value))
    }

    fn in_parentheses(&mut self, start: Span) -> Parsed<Expr> {
        if (!self.is("-") || self.ahead(1).text() == Some(")"))
            && let Some(operator) = self.operator()
        {
            let operand = (!self.is(")")).then(|| self.operators(false)).transpose()?;
            self.expect(")")?;
            return Ok(match operand {
                Some((operand, _)) => Expr::library("flip", vec![operator, operand], self.since(start)),
                None => operator,
            });
        }
        let parts = self.until(")", |parser| {
            if parser.is(",") || parser.is(")") {
                return Ok(None);
            }
            match parser.operators(true)? {
                _ if parser.is("->") => Err(parser.unsupported("view patterns")),
                (operand, Some(operator)) => Ok(Some(operator.applied(vec![operand], parser.since(start)))),
                (part, None) => parser.annotated(part).map(Some),
            }
        })?;
        let span = self.since(start);
        if parts.len() > MOST_PARTS {
            return Err(Fault::Syntax.at(start, format!("a tuple has at most {MOST_PARTS} parts")));
        } else if parts.iter().all(Option::is_none) {
            return Ok(Expr::name(tuple_name(parts.len()), span));
        }
        // A tuple section is a function of the parts that it leaves out.
        let gap = |index: usize| Expr::name(format!("part {index}"), Span::new(span.start, span.start));
        let gaps: Vec<Expr> = (0..parts.len()).filter(|&index| parts[index].is_none()).map(gap).collect();
        let tuple = Expr::tuple(
            parts.into_iter().enumerate().map(|(index, part)| part.unwrap_or_else(|| gap(index))).collect(),
            span,
        );
        Ok(if gaps.is_empty() { tuple } else { Expr::lambda(gaps, tuple, span) })
    }

    fn in_brackets(&mut self, start: Span) -> Parsed<Expr> {
        let mut items = if self.is("]") { Vec::new() } else { self.separated(",", Parser::expression)? };
        if (1..=2).contains(&items.len()) && self.eat("..") {
            let then = if items.len() == 2 { "Then" } else { "" };
            let limit = (!self.is("]")).then(|| self.expression()).transpose()?;
            let function = format!("enumFrom{then}{}", if limit.is_some() { "To" } else { "" });
            items.extend(limit);
            self.expect("]")?;
            return Ok(Expr::library(&function, items, self.since(start)));
        }
        let qualifiers =
            if items.len() == 1 && self.eat("|") { self.separated(",", Parser::statement)? } else { Vec::new() };
        if self.is("|") {
            return Err(self.unsupported("parallel comprehensions"));
        }
        self.expect("]")?;
        let span = self.since(start);
        let nothing = Expr::name("[]", span);
        let list = if items.is_empty() { nothing.clone() } else { Expr::new(Kind::List(items), span) };
        Ok(qualifiers.into_iter().rfold(list, |rest, qualifier| match qualifier {
            Statement::Plain(test) => Expr::new(Kind::If(test, rest, nothing.clone()), span),
            Statement::Let(bindings) => Expr::new(Kind::Let(Arc::clone(&bindings), rest), span),
            Statement::Bind(pattern, source) => {
                let clauses = vec![
                    Clause::plain(vec![pattern], rest),
                    Clause::plain(vec![Expr::new(Kind::Wild, span)], nothing.clone()),
                ];
                Expr::library("bindList", vec![source, Expr::new(Kind::Function(clauses), span)], span)
            }
        }))
    }
}

pub(super) fn of_pieces(pieces: Vec<Piece>, span: Span) -> Expr {
    if let [Piece::Operand(only)] = &pieces[..] { only.clone() } else { Expr::new(Kind::Operators(pieces), span) }
}
