//! OCaml's expressions, by precedence climbing.

mod atoms;
mod declarations;
mod modules;
mod names;
mod patterns;
mod types;

use super::ast::{Arm, Expr, File, Kind, Literal, Name, Pattern, PatternKind, Type};
use super::lexer::{LEXICON, is_symbol, outside};
use crate::base::{Diagnostic, Fault, Ident, Parse, Parsed, Span, Token, Tokens};

/// The most parts in a tuple, a constructor or a record of the core language.
const MAX_PARTS: usize = u8::MAX as usize;

/// What the text is, where that changes how it is read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dialect {
    /// `let name x = e` binds `x` by name.
    Leroy,
    /// `let name x = e` defines a function.
    OCaml,
    /// It may have `external` declarations.
    Library,
}

pub(crate) fn parse(text: &str, dialect: Dialect) -> Parsed<File> {
    let tokens = Tokens::new(text, &LEXICON)?;
    let tokens = if dialect == Dialect::Library { tokens.without_places() } else { tokens };
    let parser = Parser {
        tokens,
        dialect,
        observes_traps: false,
        has_let_name: false,
        recursions: Vec::new(),
        nested_modules: 0,
    };
    parser.whole(|parser| {
        let (items, recursions) = (parser.structure()?, std::mem::take(&mut parser.recursions));
        Ok(File { items, observes_traps: parser.observes_traps, has_let_name: parser.has_let_name, recursions })
    })
}

struct Parser {
    tokens: Tokens,
    dialect: Dialect,
    observes_traps: bool,
    has_let_name: bool,
    recursions: Vec<Span>,
    nested_modules: usize,
}

impl Parse for Parser {
    fn tokens(&mut self) -> &mut Tokens {
        &mut self.tokens
    }
}

const ASSIGNMENT: u8 = 0;
const COMMA: u8 = 1;
const NEGATION: u8 = 10;

/// The level of an infix operator, and whether it groups to the right.
fn precedence(operator: &str) -> Option<(u8, bool)> {
    Some(match operator {
        ":=" | "<-" => (ASSIGNMENT, true),
        "," => (COMMA, false),
        "||" | "or" => (2, true),
        "&&" | "&" => (3, true),
        "|" | "->" | "|]" => return None,
        "::" => (6, true),
        "mod" | "land" | "lor" | "lxor" => (8, false),
        "lsl" | "lsr" | "asr" => (9, true),
        _ if operator.starts_with("**") => (9, true),
        _ if operator == "!=" || operator.starts_with(['=', '<', '>', '|', '&', '$']) => (4, false),
        _ if operator.starts_with(['@', '^']) => (5, true),
        _ if operator.starts_with(['+', '-']) => (7, false),
        _ if operator.starts_with(['*', '/', '%']) => (8, false),
        _ => return None,
    })
}

fn is_binding_operator(word: &str, keyword: &str) -> bool {
    word.strip_prefix(keyword).is_some_and(|rest| rest.starts_with(is_symbol))
}

fn is_operator(word: &str) -> bool {
    word.contains(is_symbol) || precedence(word).is_some()
}

fn variable(name: Name) -> Expr {
    Expr { span: name.span, kind: Kind::Var(name.into()) }
}

/// A function of the library that some syntax stands for.
fn library_function(module: &str, name: &str, span: Span) -> Expr {
    let modules = ["Stdlib", module].map(|text| Ident { text: text.to_owned(), span }).into();
    variable(Name { modules, ..Name::new(name, span) })
}

fn refused(reason: Diagnostic, is_inert: bool) -> Kind {
    Kind::Refused { reason: reason.into(), is_inert }
}

impl Parser {
    fn expr(&self, start: Span, kind: Kind) -> Expr {
        Expr { kind, span: self.tokens.since(start) }
    }

    /// Passes over the bracket that is next, and all up to the one that closes it.
    fn skip_brackets(&mut self) -> Parsed<()> {
        let mut depth = 0_usize;
        loop {
            match self.tokens.peek() {
                Token::Fixed("(" | "[" | "[|" | "[%" | "{" | "begin" | "object" | "struct" | "sig") => depth += 1,
                Token::Fixed(")" | "]" | "|]" | "}" | "end") => depth = depth.saturating_sub(1),
                Token::End => return Err(self.tokens.expected("a closing bracket")),
                _ => {}
            }
            self.tokens.advance();
            if depth == 0 {
                return Ok(());
            }
        }
    }

    fn few<T>(&self, start: Span, parts: Vec<T>) -> Parsed<Vec<T>> {
        if parts.len() > MAX_PARTS {
            return Err(Fault::Syntax.at(self.tokens.since(start), format!("this has more than {MAX_PARTS} parts")));
        }
        Ok(parts)
    }

    /// Items with `;` between them and perhaps after them, and then `close`.
    fn listed<T>(&mut self, close: &str, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.tokens.at(close) {
            items.push(item(self)?);
            if !self.tokens.eat(";") {
                break;
            }
        }
        self.tokens.expect(close).map(|()| items)
    }

    fn at_expression(&self) -> bool {
        let openers =
            ["let", "fun", "function", "match", "try", "if", "while", "for", "assert", "lazy", "-", "-.", "+", "+."];
        self.at_atom() || self.at_binding_operator("let") || openers.iter().any(|word| self.tokens.at(word))
    }

    fn at_binding_operator(&self, keyword: &str) -> bool {
        matches!(self.tokens.peek(), Token::Lower(word) if is_binding_operator(word, keyword))
    }

    /// `a; b; c`, perhaps with a last `;`.
    fn sequence(&mut self) -> Parsed<Expr> {
        let (mut earlier, mut last) = (Vec::new(), self.operation(ASSIGNMENT)?);
        while self.tokens.eat(";") && self.at_expression() {
            earlier.push(std::mem::replace(&mut last, self.operation(ASSIGNMENT)?));
        }
        Ok(earlier
            .into_iter()
            .rfold(last, |rest, first| self.expr(first.span, Kind::Sequence(first.into(), rest.into()))))
    }

    /// An expression whose operators are at `lowest` or above.
    fn operation(&mut self, lowest: u8) -> Parsed<Expr> {
        self.nested(|parser| {
            let start = parser.tokens.span();
            let mut left = parser.operand()?;
            loop {
                let text = match parser.tokens.peek() {
                    Token::Lower(word) => word.as_str(),
                    Token::Fixed(word) => word,
                    _ => "",
                };
                let Some((level, to_right)) = precedence(text).filter(|&(level, _)| level >= lowest) else {
                    return Ok(left);
                };
                let operator = Name::new(text, parser.tokens.span());
                parser.tokens.advance();
                let kind = if level == COMMA {
                    let rest = parser.separated(",", |parser| parser.operation(COMMA + 1))?;
                    Kind::Tuple(parser.few(start, std::iter::once(left).chain(rest).collect())?)
                } else {
                    infix(left, operator, parser.operation(level + u8::from(!to_right))?)?
                };
                left = parser.expr(start, kind);
            }
        })
    }

    fn operand(&mut self) -> Parsed<Expr> {
        let start = self.tokens.span();
        let kind = if self.tokens.at("let") {
            let item = self.local_item()?;
            self.tokens.expect("in")?;
            Kind::Let(item.into(), self.sequence()?.into())
        } else if self.at_binding_operator("let") {
            self.binding_operators()?
        } else if self.tokens.eat("lazy") {
            Kind::Lazy(self.atom()?.into())
        } else if self.tokens.eat("fun") {
            return self.function(start, "->");
        } else if self.tokens.eat("function") {
            Kind::Function(self.arms(Parser::arm)?)
        } else if self.tokens.eat("match") {
            let subject = self.before("with")?;
            let (mut values, mut exceptions) = (Vec::new(), Vec::new());
            self.arms(|parser| {
                let arms = if parser.tokens.eat("exception") { &mut exceptions } else { &mut values };
                parser.arm().map(|arm| arms.push(arm))
            })?;
            if values.is_empty() {
                return Err(Fault::Syntax.at(start, "this `match` has no case for a value"));
            }
            self.observes_traps |= !exceptions.is_empty();
            Kind::Match(subject, values, exceptions)
        } else if self.tokens.eat("try") {
            self.observes_traps = true;
            Kind::Match(self.before("with")?, Vec::new(), self.arms(Parser::arm)?)
        } else if self.tokens.eat("if") {
            let (condition, yes) = (self.before("then")?, self.operation(ASSIGNMENT)?);
            let no = if self.tokens.eat("else") { Some(self.operation(ASSIGNMENT)?.into()) } else { None };
            Kind::If(condition, yes.into(), no)
        } else if self.tokens.eat("while") {
            Kind::While(self.before("do")?, self.before("done")?)
        } else if self.tokens.eat("for") {
            let span = self.tokens.span();
            let kind =
                if self.tokens.eat("_") { PatternKind::Wild } else { PatternKind::Var(self.name("a name")?.into()) };
            self.tokens.expect("=")?;
            let (counter, first) = (Pattern { kind, span }.into(), self.sequence()?.into());
            let is_upward = !self.tokens.eat("downto");
            if is_upward {
                self.tokens.expect("to")?;
            }
            Kind::For { counter, first, is_upward, last: self.before("do")?, body: self.before("done")? }
        } else if self.tokens.eat("assert") {
            Kind::Assert(self.atom()?.into())
        } else if let Some(sign) = ["-", "-.", "+", "+."].into_iter().find(|sign| self.tokens.eat(sign)) {
            let operand = self.operation(NEGATION)?;
            match (sign, &operand.kind) {
                ("-" | "-.", Kind::Literal(literal)) if negated(literal, sign).is_some() => {
                    negated(literal, sign).map_or(Kind::Tuple(Vec::new()), Kind::Literal)
                }
                _ => Kind::Apply(variable(Name::new(&format!("~{sign}"), start)).into(), vec![operand]),
            }
        } else if self.at_constructor() {
            let name = self.qualified(Parser::capital_name)?;
            Kind::Construct(name.into(), if self.at_atom() { Some(self.atom()?.into()) } else { None })
        } else if self.tokens.at("`") {
            let reason = self.variant_tag()?;
            refused(reason, !self.at_atom() || self.atom()?.is_inert(false))
        } else {
            let (function, mut arguments, mut label) = (self.atom()?, Vec::new(), None);
            while self.at_atom() || self.at_label() {
                label = if self.at_label() { Some(label.unwrap_or(self.label()?)) } else { label };
                arguments.push(self.atom()?);
            }
            match label {
                Some(reason) => refused(reason, false),
                None if arguments.is_empty() => return Ok(function),
                None => Kind::Apply(function.into(), arguments),
            }
        };
        Ok(self.expr(start, kind))
    }

    fn at_label(&self) -> bool {
        self.tokens.at("~") || self.tokens.at("?")
    }

    /// Passes over `~x:`, or the `~` of `~x`, and gives the reason for refusing it.
    fn label(&mut self) -> Parsed<Diagnostic> {
        let reason =
            outside(self.tokens.span(), "labelled and optional arguments", if self.tokens.at("~") { "~" } else { "?" });
        self.tokens.advance();
        if self.at_name() && *self.tokens.ahead(1) == Token::Fixed(":") {
            self.tokens.advance();
            self.tokens.advance();
        }
        Ok(reason)
    }

    fn variant_tag(&mut self) -> Parsed<Diagnostic> {
        let start = self.tokens.span();
        self.tokens.advance();
        let tag = if self.at_name() { self.name("a tag")? } else { self.capital_name()? };
        Ok(outside(self.tokens.since(start), "polymorphic variants", &tag.text))
    }

    /// `let* p = a and* q = b in c` is `( let* ) (( and* ) a b) (fun (p, q) -> c)`.
    fn binding_operators(&mut self) -> Parsed<Kind> {
        let start = self.tokens.span();
        let binding = |parser: &mut Parser| {
            let operator = parser.tokens.lower("an operator")?;
            parser
                .binding()
                .map(|binding| (variable(Name::new(&operator.text, operator.span)), binding.pattern, binding.value))
        };
        let (bind, mut pattern, mut value) = binding(self)?;
        while self.at_binding_operator("and") {
            let (pair, other_pattern, other_value) = binding(self)?;
            pattern =
                Pattern { span: self.tokens.since(start), kind: PatternKind::Tuple(vec![pattern, other_pattern]) };
            value = self.expr(start, Kind::Apply(pair.into(), vec![value, other_value]));
        }
        let body = self.tokens.expect("in").and_then(|()| self.sequence())?;
        Ok(Kind::Apply(
            bind.into(),
            vec![value, self.expr(start, Kind::Function(vec![Arm { pattern, guard: None, body }]))],
        ))
    }

    fn before(&mut self, close: &str) -> Parsed<Box<Expr>> {
        let expr = self.sequence()?;
        self.tokens.expect(close).map(|()| expr.into())
    }

    /// Parameters, perhaps the type of the result, `arrow`, and a body.
    fn function(&mut self, start: Span, arrow: &str) -> Parsed<Expr> {
        let (mut parameters, mut label) = (Vec::new(), None);
        while self.at_pattern_atom() || self.at_label() || (parameters.is_empty() && label.is_none() && arrow == "->") {
            if self.at_label() {
                label = Some(label.unwrap_or(self.label()?));
                if self.tokens.at("(") { self.skip_brackets()? } else { self.tokens.advance() }
            } else if self.tokens.at("(") && *self.tokens.ahead(1) == Token::Fixed("type") {
                self.tokens.advance();
                self.tokens.advance();
                while !self.tokens.eat(")") {
                    parameters.push(Err(self.name("a type")?));
                }
            } else {
                parameters.push(Ok(self.parameter()?));
            }
        }
        let result = match self.tokens.eat(":") {
            true if arrow == "->" => Some(self.applied_type()?),
            true => Some(self.ty()?),
            false => None,
        };
        self.tokens.expect(arrow)?;
        let body = self.sequence().map(|body| self.annotated(body, result))?;
        if let Some(reason) = label {
            return Ok(self.expr(start, refused(reason, true)));
        }
        Ok(parameters.into_iter().rfold(body, |body, parameter| match parameter {
            Ok(pattern) => self.expr(start, Kind::Function(vec![Arm { pattern, guard: None, body }])),
            Err(ty) => self.expr(start, Kind::WithType(ty.into(), body.into())),
        }))
    }

    fn annotated(&self, expr: Expr, ty: Option<Type>) -> Expr {
        match ty {
            Some(ty) => self.expr(expr.span, Kind::Annotated(expr.into(), ty.into())),
            None => expr,
        }
    }

    fn arms<T>(&mut self, arm: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.tokens.eat("|");
        self.separated("|", arm)
    }

    fn arm(&mut self) -> Parsed<Arm> {
        let pattern = self.whole_pattern()?;
        let guard = if self.tokens.eat("when") { Some(self.sequence()?) } else { None };
        self.tokens.expect("->")?;
        let span = self.tokens.span();
        let unreachable =
            || Expr { kind: Kind::Assert(Expr { kind: Kind::Literal(Literal::Bool(false)), span }.into()), span };
        Ok(Arm { pattern, guard, body: if self.tokens.eat(".") { unreachable() } else { self.sequence()? } })
    }
}

/// A number after `-` or `-.`, which OCaml reads as one constant.
fn negated(literal: &Literal, sign: &str) -> Option<Literal> {
    match (literal, sign) {
        (Literal::Int(number), "-") => Some(Literal::Int(-number << 1 >> 1)),
        (Literal::Boxed(number, ty), "-") => Some(Literal::Boxed(number.wrapping_neg(), ty)),
        (Literal::Float(float), _) => Some(Literal::Float(-float)),
        _ => None,
    }
}

fn infix(mut left: Expr, operator: Name, right: Expr) -> Parsed<Kind> {
    Ok(match operator.text.as_str() {
        "::" => Kind::Cons(left.into(), right.into()),
        "<-" => match std::mem::replace(&mut left.kind, Kind::Tuple(Vec::new())) {
            Kind::Field(record, label) => Kind::SetField(record, label, right.into()),
            Kind::Apply(get, mut operands) if matches!(&get.kind, Kind::Var(name) if name.whole() == "Stdlib.Array.get") =>
            {
                operands.push(right);
                Kind::Apply(library_function("Array", "set", get.span).into(), operands)
            }
            _ => {
                let help = "a reference is assigned with `:=`".to_owned();
                let message = "`<-` must follow a field of a record, or an item of an array";
                return Err(Fault::Syntax.at(operator.span, message).help(help));
            }
        },
        _ => Kind::Apply(variable(operator).into(), vec![left, right]),
    })
}
