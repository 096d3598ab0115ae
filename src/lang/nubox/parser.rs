//! From text to terms, with every variable resolved. notes/nubox.md has the grammar.

mod declarations;
mod patterns;
mod scope;
mod types;

use self::scope::{Scope, Sort};
use super::ast::{Form, INFIX, PREFIX, Program, Term};
use super::lexer::LEXICON;
use crate::base::{Diagnostic, Fault, Ident, Parse, Parsed, Span, Token, Tokens};

const SYNONYMS: [(&str, &str); 4] = [("orelse", "||"), ("andalso", "&&"), ("div", "/"), ("mod", "%")];

struct Parser {
    tokens: Tokens,
    scope: Scope,
    /// A `>` here closes a substitution.
    in_angles: bool,
    pattern: Option<Pattern>,
    /// The first identifier that was unknown or of the wrong sort. A syntax error is reported before it.
    misuse: Option<Diagnostic>,
}

/// The pattern that is being read.
struct Pattern {
    /// How many binders are outside it.
    depth: usize,
    variables: Vec<Ident>,
}

impl Parse for Parser {
    fn tokens(&mut self) -> &mut Tokens {
        &mut self.tokens
    }
}

pub(super) fn parse(text: &str) -> Parsed<Program> {
    let tokens = Tokens::new(text, &LEXICON)?;
    let mut parser = Parser { tokens, scope: Scope::default(), in_angles: false, pattern: None, misuse: None };
    let program = parser.program()?;
    parser.tokens.expect_end()?;
    parser.misuse.map_or(Ok(program), Err)
}

fn is_ident(token: &Token) -> bool {
    matches!(token, Token::Lower(_) | Token::Upper(_))
}

impl Parser {
    fn since(&self, start: Span, form: Form, parts: impl Into<Vec<Term>>) -> Term {
        Term::written(form, parts.into(), None, self.tokens.since(start))
    }

    fn binder(&self, start: Span, form: Form, bound: &Ident, parts: impl Into<Vec<Term>>) -> Term {
        Term::written(form, parts.into(), Some(bound.text.as_str().into()), self.tokens.since(start))
    }

    /// Case means nothing: the paper has both `F` and `f` as variables.
    fn ident(&mut self, what: &str) -> Parsed<Ident> {
        if let Token::Upper(_) = self.tokens.peek() { self.tokens.upper(what) } else { self.tokens.lower(what) }
    }

    fn is_ahead(&self, distance: usize, symbol: &'static str) -> bool {
        *self.tokens.ahead(distance) == Token::Fixed(symbol)
    }

    fn under<T>(&mut self, bound: &Ident, sort: Sort, parse: impl FnOnce(&mut Parser) -> Parsed<T>) -> Parsed<T> {
        let depth = self.scope.depth();
        self.scope.bind(&bound.text, sort);
        let parsed = parse(self);
        self.scope.leave(depth);
        parsed
    }

    fn enclosed<T>(&mut self, in_angles: bool, parse: impl FnOnce(&mut Parser) -> Parsed<T>) -> Parsed<T> {
        let outer = std::mem::replace(&mut self.in_angles, in_angles);
        let parsed = parse(self);
        self.in_angles = outer;
        parsed
    }

    fn term(&mut self) -> Parsed<Term> {
        self.operators(0)
    }

    fn operators(&mut self, lowest: u8) -> Parsed<Term> {
        self.nested(|parser| {
            let start = parser.tokens.span();
            let mut left = parser.operand()?;
            while let Token::Fixed(written) = *parser.tokens.peek() {
                let symbol = SYNONYMS.iter().find(|(word, _)| *word == written).map_or(written, |(_, symbol)| symbol);
                let Some(&(_, level, operator)) = INFIX.iter().find(|(known, ..)| *known == symbol) else { break };
                if level < lowest || (symbol == ">" && parser.in_angles) {
                    break;
                }
                parser.tokens.advance();
                let right = parser.operators(level + 1)?;
                left = parser.since(start, Form::Binary(operator), [left, right]);
            }
            Ok(left)
        })
    }

    fn operand(&mut self) -> Parsed<Term> {
        let start = self.tokens.span();
        if self.tokens.eat("-") || self.tokens.eat("~") {
            if let Some(number) = self.tokens.integer(true)? {
                return Ok(self.since(start, Form::Int(number), []));
            }
            let parts = [self.since(start, Form::Int(0), []), self.nested(Parser::operand)?];
            return Ok(self.since(start, Form::Binary(crate::term::Operator::Subtract), parts));
        }
        let mut term = self.argument()?;
        loop {
            term = if self.tokens.eat("[") {
                let support = self.support("]")?;
                self.since(start, Form::Instantiate, [term, support])
            } else if self.at_argument() {
                let argument = self.argument()?;
                self.since(start, Form::Apply, [term, argument])
            } else {
                return Ok(term);
            };
        }
    }

    fn at_substitution(&self) -> bool {
        (self.tokens.at("<") || self.tokens.at("⟨")) && is_ident(self.tokens.ahead(1)) && self.is_ahead(2, "->")
    }

    fn at_argument(&self) -> bool {
        match self.tokens.peek() {
            Token::Fixed("(" | "⟨" | "true" | "false" | "~") | Token::Int(_) => true,
            Token::Fixed(_) => self.at_substitution(),
            token => is_ident(token) && !self.at_name_declaration(),
        }
    }

    /// An atom, a prefix and its argument, or a form that reaches as far right as it can.
    fn argument(&mut self) -> Parsed<Term> {
        let start = self.tokens.span();
        if let Some(&(_, form)) = PREFIX.iter().find(|(word, _)| self.tokens.at(word)) {
            self.tokens.advance();
            let part = self.nested(Parser::argument)?;
            Ok(self.since(start, form, [part]))
        } else if self.tokens.eat("fn") {
            let parameters = self.parameters(true)?;
            self.arrow()?;
            let body = self.term()?;
            Ok(self.function(parameters, body))
        } else if self.tokens.eat("Fn") {
            let bound = self.ident("a support variable")?;
            self.arrow()?;
            let body = self.under(&bound, Sort::Support, Parser::term)?;
            Ok(self.binder(start, Form::Abstract, &bound, [body]))
        } else if self.tokens.eat("fix") {
            let bound = self.ident("the function's name")?;
            self.arrow()?;
            let body = self.under(&bound, Sort::Value, Parser::term)?;
            if !matches!(body.form, Form::Lambda | Form::Abstract) {
                return Err(Fault::Syntax.at(body.span, "the body of `fix` must begin with `fn` or `Fn`"));
            }
            Ok(self.binder(start, Form::Fix, &bound, [body]))
        } else if self.tokens.eat("nu") {
            self.nu(start, Parser::arrow)
        } else if self.tokens.eat("new") {
            let nu = self.nu(start, |parser| parser.tokens.expect("in"))?;
            Ok(self.since(start, Form::Choose, [nu]))
        } else if self.tokens.eat("if") {
            let test = self.enclosed(false, Parser::term)?;
            self.tokens.expect("then")?;
            let yes = self.enclosed(false, Parser::term)?;
            self.tokens.expect("else")?;
            let no = self.term()?;
            Ok(self.since(start, Form::If, [test, yes, no]))
        } else if self.tokens.eat("let") {
            self.let_in()
        } else if self.tokens.eat("case") {
            self.case(start)
        } else if self.tokens.at("~") {
            self.tokens.advance();
            let number = self.tokens.integer(true)?.ok_or_else(|| self.tokens.expected("a number"))?;
            Ok(self.since(start, Form::Int(number), []))
        } else {
            self.atom(start)
        }
    }

    fn arrow(&mut self) -> Parsed<()> {
        if self.tokens.eat(".") { Ok(()) } else { self.tokens.expect("=>") }
    }

    /// A name needs its type, because matching checks types while the program runs.
    fn nu(&mut self, start: Span, separator: fn(&mut Parser) -> Parsed<()>) -> Parsed<Term> {
        let is_bracketed = self.tokens.eat("(");
        let bound = self.ident("a name")?;
        self.tokens
            .expect(":")
            .map_err(|error| error.help("a name needs its type, as in `nu X : int. e`".to_owned()))?;
        let ty = self.ty()?;
        if is_bracketed {
            self.tokens.expect(")")?;
        }
        separator(self)?;
        let body = self.under(&bound, Sort::Name, Parser::term)?;
        Ok(self.binder(start, Form::Nu, &bound, [ty, body]))
    }

    fn atom(&mut self, start: Span) -> Parsed<Term> {
        if self.at_wildcard() {
            self.wildcard(start)
        } else if let Some(number) = self.tokens.integer(false)? {
            Ok(self.since(start, Form::Int(number), []))
        } else if let Some(truth) = [true, false].into_iter().find(|truth| self.tokens.eat(&truth.to_string())) {
            Ok(self.since(start, Form::Bool(truth), []))
        } else if self.at_substitution() {
            let close = if self.tokens.at("<") { ">" } else { "⟩" };
            self.tokens.advance();
            let entries = self.enclosed(true, |parser| parser.entries(close))?;
            self.closure(start, entries)
        } else if self.tokens.eat("<>") {
            self.closure(start, Vec::new())
        } else if self.tokens.eat("⟨") {
            if self.tokens.eat(".") || self.tokens.at("⟩") {
                self.tokens.expect("⟩")?;
                return self.closure(start, Vec::new());
            }
            self.enclosed(false, |parser| parser.bracketed(start, "⟩"))
        } else if self.tokens.eat("(") {
            self.enclosed(false, |parser| parser.bracketed(start, ")"))
        } else {
            let ident = self.ident("a term")?;
            self.variable(&ident)
        }
    }

    fn bracketed(&mut self, start: Span, close: &str) -> Parsed<Term> {
        if self.tokens.eat(close) {
            return Ok(self.since(start, Form::Unit, []));
        }
        let first = self.term()?;
        let (form, second) = if self.tokens.eat(",") {
            (Form::Pair, self.term()?)
        } else if self.tokens.eat(":") {
            (Form::Ascribe, self.ty()?)
        } else {
            return self.tokens.expect(close).map(|()| first);
        };
        self.tokens.expect(close)?;
        Ok(self.since(start, form, [first, second]))
    }

    fn entries(&mut self, close: &str) -> Parsed<Vec<Term>> {
        let mut defined = rustc_hash::FxHashSet::default();
        let entries = self.items(close, |parser| {
            // The paper ends a substitution with the empty one, `·`.
            if parser.is_ahead(1, "⟩") && parser.tokens.eat(".") {
                return Ok(Vec::new());
            }
            let ident = parser.ident("a name")?;
            if !defined.insert(ident.text.clone()) {
                return Err(Fault::Syntax.at(ident.span, format!("this substitution defines `{}` twice", ident.text)));
            }
            parser.tokens.expect("->")?;
            Ok(vec![parser.resolve(&ident, &[Sort::Name], "only a name can be substituted for").0, parser.term()?])
        })?;
        Ok(entries.concat())
    }

    fn closure(&mut self, start: Span, mut parts: Vec<Term>) -> Parsed<Term> {
        let rule = "a substitution applies only to a variable bound by `let box`";
        let ident = self.ident("a variable bound by `let box`")?;
        parts.insert(0, self.resolve(&ident, &[Sort::Code], rule).0);
        Ok(self.since(start, Form::Closure, parts))
    }

    fn variable(&mut self, ident: &Ident) -> Parsed<Term> {
        self.allow_in_pattern(ident)?;
        let (term, sort) = self.resolve(ident, &[Sort::Value, Sort::Code, Sort::Name], "it is not a term");
        Ok(match sort {
            Sort::Code => self.since(ident.span, Form::Closure, [term]),
            Sort::Name => self.since(ident.span, Form::Name, [term]),
            Sort::Value | Sort::Support => term,
        })
    }

    /// What `ident` stands for. Unless that has one of the `sorts`, the program breaks the `rule`.
    fn resolve(&mut self, ident: &Ident, sorts: &[Sort], rule: &str) -> (Term, Sort) {
        let found = self.scope.find(ident);
        if self.misuse.is_none() && !found.as_ref().is_some_and(|(_, sort)| sorts.contains(sort)) {
            self.misuse = Some(match &found {
                Some((_, sort)) => Fault::Type.at(ident.span, format!("`{}` is {}: {rule}", ident.text, sort.noun())),
                None => self.scope.unknown(ident),
            });
        }
        found.unwrap_or_else(|| (Term::leaf(Form::Unit), Sort::Value))
    }
}
