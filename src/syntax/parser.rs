//! A recursive-descent parser for terms, types and declarations.

use super::lexer::{CONS, RULES, TERMS};
use super::{Data, Definition, Expr, Kind, Program, Statement, Type, TypeKind, haskell};
use crate::base::{Diagnostic, Fault, Ident, Parse, Parsed, Span, Token, Tokens, deep};
use crate::term::{MAX_ARITY, Operator};

/// Levels of binding, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Term,
    Infix,
    Or,
    And,
    Comparison,
    Cons,
    Sum,
    Product,
    Application,
    Atom,
}

impl Level {
    /// The level of an operator, and the least levels of its left and right operands.
    pub(super) fn of(operator: Operator) -> (Level, Level, Level) {
        match operator {
            Operator::Or => (Level::Or, Level::And, Level::Or),
            Operator::And => (Level::And, Level::Comparison, Level::And),
            Operator::Add | Operator::Subtract => (Level::Sum, Level::Sum, Level::Product),
            Operator::Multiply | Operator::Divide | Operator::Remainder => {
                (Level::Product, Level::Product, Level::Application)
            }
            _ => (Level::Comparison, Level::Cons, Level::Cons),
        }
    }
}

pub(crate) struct Parser {
    pub tokens: Tokens,
    /// The operations that are written between their arguments.
    infix: Vec<String>,
    in_rule: bool,
    pub warnings: Vec<Diagnostic>,
}

impl Parse for Parser {
    fn tokens(&mut self) -> &mut Tokens {
        &mut self.tokens
    }

    /// `mdo` and `rec` are ordinary names, so a block that uses one goes wrong only further on.
    fn whole<T>(mut self, parse: impl FnOnce(&mut Parser) -> Parsed<T>) -> Parsed<T> {
        let parsed = parse(&mut self).and_then(|parsed| self.tokens.expect_end().map(|()| parsed));
        let is_recursive_do = |token: &Token| matches!(token, Token::Lower(word) if word == "mdo" || word == "rec");
        parsed.map_err(|error| match self.tokens.behind().take(12).any(is_recursive_do) {
            true => error.help(haskell::RECURSIVE_DO.to_owned()),
            false => error,
        })
    }
}

impl Parser {
    pub fn new(text: &str, infix: &[String]) -> Parsed<Parser> {
        Ok(Parser { tokens: Tokens::new(text, &TERMS)?, infix: infix.to_vec(), in_rule: false, warnings: Vec::new() })
    }

    /// A parser for which `-->` is an arrow, and `where` and `otherwise` end a term.
    pub fn for_rule(text: &str, infix: &[String]) -> Parsed<Parser> {
        Ok(Parser { tokens: Tokens::new(text, &RULES)?, infix: infix.to_vec(), in_rule: true, warnings: Vec::new() })
    }

    pub fn program(&mut self) -> Parsed<Program> {
        let mut program = Program::default();
        if *self.tokens.peek() == Token::End {
            return Err(Fault::Syntax.at(self.tokens.span(), "the program is empty"));
        }
        if !self.tokens.at("data") && !self.tokens.at("def") {
            program.term = Some(self.term()?);
        }
        while program.term.is_none() {
            let start = self.tokens.span();
            if self.tokens.eat("data") {
                program.data.push(self.data().map(|data| Data { span: start.to(data.span), ..data })?);
            } else if self.tokens.eat("def") {
                let name = self.tokens.lower("the name to define, in lower case")?;
                program.definitions.push(Definition {
                    body: self.right_hand_side(name.span)?,
                    name,
                    span: self.tokens.since(start),
                });
            } else {
                break;
            }
        }
        Ok(Program { warnings: std::mem::take(&mut self.warnings), ..program })
    }

    /// A data declaration after its keyword.
    pub fn data(&mut self) -> Parsed<Data> {
        let name = self.tokens.upper("the name of a type, with a capital")?;
        let mut parameters = Vec::new();
        while !self.tokens.eat("=") {
            parameters.push(self.tokens.lower("a type variable or `=`")?);
        }
        self.tokens.eat("|");
        let constructors = self.separated("|", |parser| {
            let constructor = parser.tokens.upper("a constructor, with a capital")?;
            let fields = parser.type_arguments()?;
            check_arity(fields.len(), constructor.span, "a constructor")?;
            Ok((constructor, fields))
        })?;
        Ok(Data { span: self.tokens.since(name.span), name, parameters, constructors })
    }

    /// `apat* = term`, as a function if there are patterns.
    fn right_hand_side(&mut self, start: Span) -> Parsed<Expr> {
        let patterns = self.parameters()?;
        self.tokens.expect("=")?;
        let body = self.term()?;
        Ok(if patterns.is_empty() { body } else { self.spanned(start, Kind::Lambda(patterns, Box::new(body))) })
    }

    fn spanned(&self, start: Span, kind: Kind) -> Expr {
        Expr { kind, span: self.tokens.since(start) }
    }

    pub fn term(&mut self) -> Parsed<Expr> {
        self.nested(|parser| parser.operators(Level::Term))
    }

    fn boxed(&mut self, level: Level) -> Parsed<Box<Expr>> {
        self.nested(|parser| parser.operators(level)).map(Box::new)
    }

    fn operators(&mut self, least: Level) -> Parsed<Expr> {
        let start = self.tokens.span();
        let mut left = self.operand()?;
        let mut after_comparison = false;
        loop {
            let operator = Operator::ALL.into_iter().find(|operator| self.tokens.at(operator.symbol()));
            let kind = if let Some(operator) = operator.filter(|&operator| Level::of(operator).0 >= least) {
                if std::mem::replace(&mut after_comparison, operator.is_comparison()) && operator.is_comparison() {
                    return Err(
                        Fault::Syntax.at(self.tokens.span(), "comparisons do not chain; use `&&` or parentheses")
                    );
                }
                self.tokens.advance();
                Kind::Binary(operator, Box::new(left), self.boxed(Level::of(operator).2)?)
            } else if Level::Cons >= least && self.tokens.eat("::") {
                Kind::Cons(Box::new(left), self.boxed(Level::Cons)?)
            } else if Level::Infix >= least && self.at_infix() {
                Kind::Infix(self.tokens.lower("an operation")?, Box::new(left), self.boxed(Level::Infix)?)
            } else if least == Level::Term && self.tokens.eat(">>=") {
                haskell::bind(left, *self.boxed(Level::Infix)?)
            } else if least == Level::Term && self.tokens.eat(">>") {
                haskell::then(left, *self.boxed(Level::Infix)?)
            } else if least == Level::Term && self.tokens.eat("=<<") {
                haskell::bind(self.term()?, left)
            } else if least == Level::Term && self.tokens.eat("$") {
                Kind::App(Box::new(left), vec![self.term()?])
            } else {
                return Ok(left);
            };
            left = self.spanned(start, kind);
        }
    }

    fn at_infix(&self) -> bool {
        self.infix.iter().any(|name| self.tokens.at(name))
    }

    fn operand(&mut self) -> Parsed<Expr> {
        let start = self.tokens.span();
        if self.tokens.eat("-") {
            let kind = match self.tokens.integer(true)? {
                Some(number) => Kind::Int(number),
                None => Kind::Binary(
                    Operator::Subtract,
                    Box::new(Expr { kind: Kind::Int(0), span: start }),
                    self.boxed(Level::Application)?,
                ),
            };
            return Ok(self.spanned(start, kind));
        }
        // An open-ended form has taken all that follows, unless it is like `fix f`.
        let is_closed = (self.tokens.at("fix") || self.tokens.at("Mfix")) && !self.binder_follows(1);
        let function = match self.open_ended()? {
            Some(open) if !is_closed => return Ok(open),
            Some(closed) => closed,
            None => self.atom()?,
        };
        let mut arguments = Vec::new();
        loop {
            if let Some(last) = self.open_ended()? {
                arguments.push(last);
                break;
            } else if self.at_atom() {
                arguments.push(self.atom()?);
            } else {
                break;
            }
        }
        Ok(if arguments.is_empty() { function } else { self.spanned(start, Kind::App(Box::new(function), arguments)) })
    }

    /// A form that starts with a keyword or a binder, if one is next.
    fn open_ended(&mut self) -> Parsed<Option<Expr>> {
        let start = self.tokens.span();
        let kind = if self.tokens.eat("\\") {
            let patterns = self.parameters()?;
            if patterns.is_empty() {
                return Err(self.tokens.expected("a variable or a pattern"));
            }
            Kind::Lambda(patterns, self.binder_body()?)
        } else if self.tokens.eat("fix") {
            haskell::fix(self.function_argument()?)
        } else if self.tokens.eat("Mfix") {
            haskell::mfix(self.function_argument()?)?
        } else if self.tokens.eat("let") {
            self.let_form()?
        } else if self.tokens.eat("if") {
            let condition = self.term_before("then")?;
            Kind::If(condition, self.term_before("else")?, self.boxed(Level::Term)?)
        } else if self.tokens.eat("case") {
            self.case_form()?
        } else if self.tokens.eat("do") {
            return self.statements(start).map(Some);
        } else if self.at_named_binder() {
            let operation = self.tokens.lower("an operation")?;
            self.binding().map(|(variable, body)| Kind::Binder(operation, variable, body))?
        } else {
            return Ok(None);
        };
        Ok(Some(self.spanned(start, kind)))
    }

    fn at_named_binder(&self) -> bool {
        let tokens = (self.tokens.peek(), self.tokens.ahead(1), self.tokens.ahead(2));
        matches!(tokens, (Token::Lower(_), Token::Lower(_) | Token::Fixed("_"), Token::Fixed(".")))
    }

    /// Whether the token at this distance is a variable that a `.` or a `->` follows.
    fn binder_follows(&self, distance: usize) -> bool {
        let tokens = (self.tokens.ahead(distance), self.tokens.ahead(distance + 1));
        matches!(tokens, (Token::Lower(_) | Token::Fixed("_"), Token::Fixed("." | "->")))
    }

    /// What follows `fix` or `Mfix`, as a function: `x. e`, or as in Haskell any argument.
    fn function_argument(&mut self) -> Parsed<Expr> {
        let start = self.tokens.span();
        if self.binder_follows(0) {
            let (variable, body) = self.binding()?;
            return Ok(self.spanned(start, Kind::Lambda(vec![*variable], body)));
        } else if self.tokens.eat("$") || self.tokens.at("\\") {
            return self.term();
        } else if !self.at_atom() {
            return Err(self.tokens.expected("a variable"));
        }
        self.atom()
    }

    fn term_before(&mut self, keyword: &str) -> Parsed<Box<Expr>> {
        let term = self.boxed(Level::Term)?;
        self.tokens.expect(keyword).map(|()| term)
    }

    fn binder_body(&mut self) -> Parsed<Box<Expr>> {
        if !self.tokens.eat("->") {
            self.tokens.expect(".")?;
        }
        self.boxed(Level::Term)
    }

    /// `x. e`
    fn binding(&mut self) -> Parsed<(Box<Expr>, Box<Expr>)> {
        let start = self.tokens.span();
        let variable = if self.tokens.eat("_") { Kind::Wild } else { Kind::Var(self.tokens.lower("a variable")?.text) };
        Ok((Box::new(self.spanned(start, variable)), self.binder_body()?))
    }

    fn let_form(&mut self) -> Parsed<Kind> {
        let is_function = matches!(self.tokens.peek(), Token::Lower(_)) && *self.tokens.ahead(1) != Token::Fixed("::");
        let pattern = if is_function { self.atom()? } else { self.pattern()? };
        let value = self.right_hand_side(pattern.span)?;
        if !is_function && value.span.start == pattern.span.start {
            return Err(Fault::Syntax.at(pattern.span, "only a variable can be defined with parameters"));
        }
        let help = self
            .tokens
            .at(";")
            .then(|| "a `let` always has an `in`, so in a `do` write `let x = e in do ...`".to_owned());
        self.tokens.expect("in").map_err(|error| error.help(help))?;
        Ok(Kind::Let(Box::new(pattern), Box::new(value), self.boxed(Level::Term)?))
    }

    fn case_form(&mut self) -> Parsed<Kind> {
        let subject = self.term_before("of")?;
        self.tokens.expect("{")?;
        self.tokens.eat("|");
        let arms = self.separated("|", |parser| {
            let pattern = parser.pattern()?;
            parser.tokens.expect("->")?;
            Ok((pattern, parser.term()?))
        })?;
        if self.tokens.eat("}") { Ok(Kind::Case(subject, arms)) } else { Err(self.tokens.expected("`|` or `}`")) }
    }

    fn statements(&mut self, start: Span) -> Parsed<Expr> {
        let braced = self.tokens.eat("{");
        let mut statements = Vec::new();
        let last = loop {
            let first = self.term()?;
            if self.tokens.eat("<-") {
                check_pattern(&first)
                    .map_err(|error| error.help("is a `;` missing before this statement?".to_owned()))?;
                statements.push(Statement { pattern: first, action: self.term()? });
                if !self.tokens.eat(";") {
                    let help =
                        "statements are separated by `;`, and the last one is a term, such as `ret x`".to_owned();
                    return Err(self.tokens.expected("`;`").help(help));
                }
            } else if self.tokens.eat(";") && !(braced && self.tokens.at("}")) {
                statements.push(Statement { pattern: Expr { kind: Kind::Wild, span: first.span }, action: first });
            } else {
                break first;
            }
        };
        if braced && !self.tokens.eat("}") {
            return Err(self.tokens.expected("`;` or `}`"));
        }
        Ok(self.spanned(start, Kind::Do(statements, Box::new(last))))
    }

    fn pattern(&mut self) -> Parsed<Expr> {
        let pattern = *self.boxed(Level::Cons)?;
        check_pattern(&pattern).map(|()| pattern)
    }

    fn parameters(&mut self) -> Parsed<Vec<Expr>> {
        let mut patterns = Vec::new();
        while self.at_atom() {
            let pattern = self.atom()?;
            check_pattern(&pattern)?;
            patterns.push(pattern);
        }
        Ok(patterns)
    }

    fn at_atom(&self) -> bool {
        match self.tokens.peek() {
            Token::Lower(word) => !(self.at_infix() || self.in_rule && matches!(word.as_str(), "where" | "otherwise")),
            Token::Upper(_) | Token::Int(_) | Token::Str(_) => true,
            Token::Fixed(fixed) => matches!(*fixed, "(" | "[" | "[.]" | "_" | "~" | "true" | "false"),
            Token::End => false,
        }
    }

    fn atom(&mut self) -> Parsed<Expr> {
        let start = self.tokens.span();
        if !self.at_atom() {
            return Err(self.tokens.expected("a term"));
        }
        let kind = match self.tokens.integer(false)? {
            Some(number) => Kind::Int(number),
            None => {
                let token = self.tokens.peek().clone();
                self.tokens.advance();
                match token {
                    Token::Lower(name) => Kind::Var(name),
                    Token::Upper(name) => Kind::Con(name),
                    Token::Str(text) => Kind::Str(text),
                    Token::Fixed("(") => return self.parenthesised(start),
                    Token::Fixed("[") => Kind::List(self.items("]", Parser::term)?),
                    Token::Fixed("[.]") => Kind::Slot,
                    Token::Fixed("_") => Kind::Wild,
                    Token::Fixed("~") => Kind::Lazy(Box::new(self.nested(Parser::atom)?)),
                    other => Kind::Bool(other == Token::Fixed("true")),
                }
            }
        };
        Ok(self.spanned(start, kind))
    }

    fn parenthesised(&mut self, start: Span) -> Parsed<Expr> {
        let mut parts = self.items(")", |parser| {
            let term = parser.term()?;
            if !parser.tokens.eat(":") {
                return Ok(term);
            }
            let with_help = |error: Diagnostic| error.help(CONS.to_owned());
            let (start, annotation) = (term.span, parser.type_expression().map_err(with_help)?);
            if parser.tokens.at(":") {
                return Err(with_help(parser.tokens.expected("`)`")));
            }
            parser.warnings.extend(mistaken_cons(&term, &annotation).map(with_help));
            Ok(parser.spanned(start, Kind::Annotated(Box::new(term), Box::new(annotation))))
        })?;
        check_arity(parts.len(), start, "a tuple")?;
        Ok(if parts.len() == 1 { parts.remove(0) } else { self.spanned(start, Kind::Tuple(parts)) })
    }

    pub fn type_expression(&mut self) -> Parsed<Type> {
        self.nested(|parser| {
            let start = parser.tokens.span();
            let left = match parser.tokens.upper("a type") {
                Ok(Ident { text, .. }) => {
                    Type { kind: TypeKind::Named(text, parser.type_arguments()?), span: parser.tokens.since(start) }
                }
                Err(_) => parser.type_atom()?,
            };
            if !parser.tokens.eat("->") {
                return Ok(left);
            }
            let kind = TypeKind::Function(Box::new(left), Box::new(parser.type_expression()?));
            Ok(Type { kind, span: parser.tokens.since(start) })
        })
    }

    fn type_arguments(&mut self) -> Parsed<Vec<Type>> {
        let mut arguments = Vec::new();
        while matches!(self.tokens.peek(), Token::Lower(_) | Token::Upper(_) | Token::Fixed("(" | "[")) {
            arguments.push(self.type_atom()?);
        }
        Ok(arguments)
    }

    fn type_atom(&mut self) -> Parsed<Type> {
        let start = self.tokens.span();
        let kind = if self.tokens.eat("(") {
            let mut parts = self.items(")", Parser::type_expression)?;
            check_arity(parts.len(), start, "a tuple")?;
            if parts.len() == 1 {
                return Ok(parts.remove(0));
            }
            TypeKind::Tuple(parts)
        } else if self.tokens.eat("[") {
            let item = self.type_expression()?;
            self.tokens.expect("]")?;
            TypeKind::List(Box::new(item))
        } else if let Ok(name) = self.tokens.upper("a type") {
            TypeKind::Named(name.text, Vec::new())
        } else {
            TypeKind::Var(self.tokens.lower("a type")?.text)
        };
        Ok(Type { kind, span: self.tokens.since(start) })
    }
}

/// `(x:xs)` is an annotation that says nothing. `(x : a)` may be meant as one.
fn mistaken_cons(term: &Expr, annotation: &Type) -> Option<Diagnostic> {
    let TypeKind::Var(name) = &annotation.kind else { return None };
    let is_tight = term.span.end + 1 == annotation.span.start;
    let message = format!("`{name}` is read as a type variable, not as the tail of a list");
    (is_tight || name.chars().count() > 1).then(|| Fault::Warning.at(annotation.span, message))
}

fn check_arity(count: usize, span: Span, what: &str) -> Parsed<()> {
    if count > MAX_ARITY {
        Err(Fault::Syntax.at(span, format!("{what} may have at most {MAX_ARITY} parts")))
    } else {
        Ok(())
    }
}

fn check_pattern(pattern: &Expr) -> Parsed<()> {
    deep(|| match &pattern.kind {
        Kind::Var(_) | Kind::Con(_) | Kind::Int(_) | Kind::Str(_) | Kind::Bool(_) | Kind::Wild => Ok(()),
        Kind::Tuple(parts) | Kind::List(parts) => parts.iter().try_for_each(check_pattern),
        Kind::App(head, parts) if matches!(head.kind, Kind::Con(_)) => parts.iter().try_for_each(check_pattern),
        Kind::Cons(head, tail) => check_pattern(head).and_then(|()| check_pattern(tail)),
        Kind::Annotated(inner, _) | Kind::Lazy(inner) => check_pattern(inner),
        _ => Err(Fault::Syntax.at(pattern.span, "this is not a pattern")),
    })
}
