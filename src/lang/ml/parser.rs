//! OCaml's expressions, by precedence climbing.

mod declarations;
mod patterns;

use super::ast::{Arm, Expr, Kind, Literal, Pattern, PatternKind, Program};
use super::format::Format;
use super::lexer::{LEXICON, is_symbol, outside};
use crate::base::{Fault, Ident, Parse, Parsed, Span, Token, Tokens};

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

pub(crate) fn parse(text: &str, dialect: Dialect) -> Parsed<Program> {
    Parser { tokens: Tokens::new(text, &LEXICON)?, dialect, observes_traps: false, has_let_name: false }
        .whole(Parser::program)
}

struct Parser {
    tokens: Tokens,
    dialect: Dialect,
    observes_traps: bool,
    has_let_name: bool,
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
        "|" | "->" => return None,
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

fn is_operator(word: &str) -> bool {
    word.starts_with(is_symbol) || precedence(word).is_some()
}

fn variable(name: Ident) -> Expr {
    Expr { span: name.span, kind: Kind::Var(name) }
}

impl Parser {
    fn expr(&self, start: Span, kind: Kind) -> Expr {
        Expr { kind, span: self.tokens.since(start) }
    }

    fn at_name(&self) -> bool {
        matches!(self.tokens.peek(), Token::Lower(word) if !is_operator(word))
    }

    fn name(&mut self, what: &str) -> Parsed<Ident> {
        if self.at_name() { self.tokens.lower(what) } else { Err(self.tokens.expected(what)) }
    }

    fn at_operator_name(&self) -> bool {
        self.tokens.at("(")
            && matches!(self.tokens.ahead(1), Token::Lower(word) if is_operator(word))
            && *self.tokens.ahead(2) == Token::Fixed(")")
    }

    /// A name, or an operator in parentheses.
    fn value_name(&mut self) -> Parsed<Ident> {
        if !self.at_operator_name() {
            return self.name("a name");
        }
        self.tokens.advance();
        let name = self.tokens.lower("an operator")?;
        self.tokens.expect(")").map(|()| name)
    }

    /// `List.map`, which is one name.
    fn qualified_name(&mut self) -> Parsed<Ident> {
        let module = self.tokens.upper("a module")?;
        self.tokens.expect(".")?;
        if !self.at_name() && !self.at_operator_name() {
            return Err(Fault::Syntax.at(module.span, outside("modules", &module.text)));
        }
        let name = self.value_name()?;
        Ok(Ident { text: format!("{}.{}", module.text, name.text), span: self.tokens.since(module.span) })
    }

    fn at_module(&self) -> bool {
        self.at_constructor() && *self.tokens.ahead(1) == Token::Fixed(".")
    }

    fn at_constructor(&self) -> bool {
        matches!(self.tokens.peek(), Token::Upper(word) if !word.starts_with('\''))
    }

    fn constructor_name(&mut self) -> Parsed<Ident> {
        if self.at_module() || !self.at_constructor() {
            return Err(self.tokens.expected("a constructor"));
        }
        let name = self.tokens.upper("a constructor")?;
        self.observes_traps |= matches!(name.text.as_str(), "Division_by_zero" | "Match_failure");
        Ok(name)
    }

    fn literal(&mut self) -> Parsed<Option<Literal>> {
        let literal = match self.tokens.peek() {
            Token::Int(_) => return Ok(self.tokens.integer(false)?.map(Literal::Int)),
            Token::Str(text) => Some(Literal::Str(text.clone())),
            Token::Upper(word) => word.strip_prefix('\'').and_then(|rest| rest.chars().next()).map(Literal::Char),
            Token::Fixed(word @ ("true" | "false")) => Some(Literal::Bool(*word == "true")),
            _ => None,
        };
        Ok(literal.inspect(|_| self.tokens.advance()))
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

    fn at_atom(&self) -> bool {
        match self.tokens.peek() {
            Token::Lower(word) => !is_operator(word) || (word.starts_with('!') && word != "!="),
            Token::Fixed(word) => matches!(*word, "(" | "[" | "{" | "begin" | "true" | "false"),
            Token::End => false,
            _ => true,
        }
    }

    fn at_expression(&self) -> bool {
        let openers = ["let", "fun", "function", "match", "try", "if", "while", "for", "assert", "-"];
        self.at_atom() || openers.iter().any(|word| self.tokens.at(word))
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
                let operator = Ident { text: text.to_owned(), span: parser.tokens.span() };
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
            let definition = self.definition()?;
            self.tokens.expect("in")?;
            Kind::Let(definition, self.sequence()?.into())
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
            let kind = if self.tokens.eat("_") { PatternKind::Wild } else { PatternKind::Var(self.name("a name")?) };
            self.tokens.expect("=")?;
            let (counter, first) = (Pattern { kind, span }, self.sequence()?.into());
            let is_upward = !self.tokens.eat("downto");
            if is_upward {
                self.tokens.expect("to")?;
            }
            Kind::For { counter, first, is_upward, last: self.before("do")?, body: self.before("done")? }
        } else if self.tokens.eat("assert") {
            Kind::Assert(self.atom()?.into())
        } else if self.tokens.eat("-") {
            match self.tokens.integer(true)? {
                Some(number) => Kind::Literal(Literal::Int(number)),
                None => {
                    let negate = variable(Ident { text: "Int.neg".to_owned(), span: start });
                    Kind::Apply(negate.into(), vec![self.operation(NEGATION)?])
                }
            }
        } else if self.at_constructor() && !self.at_module() {
            let name = self.constructor_name()?;
            Kind::Construct(name, if self.at_atom() { Some(self.atom()?.into()) } else { None })
        } else {
            let (function, mut arguments) = (self.atom()?, Vec::new());
            while self.at_atom() {
                arguments.push(self.atom()?);
            }
            if arguments.is_empty() {
                return Ok(function);
            }
            Kind::Apply(function.into(), arguments)
        };
        Ok(self.expr(start, kind))
    }

    fn before(&mut self, close: &str) -> Parsed<Box<Expr>> {
        let expr = self.sequence()?;
        self.tokens.expect(close).map(|()| expr.into())
    }

    /// Parameters, perhaps the type of the result, `arrow`, and a body.
    fn function(&mut self, start: Span, arrow: &str) -> Parsed<Expr> {
        let mut parameters = Vec::new();
        while self.at_pattern_atom() || (parameters.is_empty() && arrow == "->") {
            parameters.push(self.parameter()?);
        }
        let result = match self.tokens.eat(":") {
            true if arrow == "->" => Some(self.applied_type()?),
            true => Some(self.ty()?),
            false => None,
        };
        self.tokens.expect(arrow)?;
        let mut body = self.sequence()?;
        if let Some(result) = result {
            body = self.expr(body.span, Kind::Annotated(body.into(), result));
        }
        Ok(parameters
            .into_iter()
            .rfold(body, |body, pattern| self.expr(start, Kind::Function(vec![Arm { pattern, guard: None, body }]))))
    }

    fn arms<T>(&mut self, arm: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.tokens.eat("|");
        self.separated("|", arm)
    }

    fn arm(&mut self) -> Parsed<Arm> {
        let pattern = self.whole_pattern()?;
        let guard = if self.tokens.eat("when") { Some(self.sequence()?) } else { None };
        self.tokens.expect("->")?;
        Ok(Arm { pattern, guard, body: self.sequence()? })
    }

    /// A primary, with any fields and indexes after it.
    fn atom(&mut self) -> Parsed<Expr> {
        let start = self.tokens.span();
        let mut atom = self.primary()?;
        while self.tokens.eat(".") {
            let kind = if self.tokens.eat("[") {
                let get = variable(Ident { text: "String.get".to_owned(), span: self.tokens.since(start) });
                Kind::Apply(get.into(), vec![atom, *self.before("]")?])
            } else {
                Kind::Field(atom.into(), self.name("a field")?)
            };
            atom = self.expr(start, kind);
        }
        Ok(atom)
    }

    fn primary(&mut self) -> Parsed<Expr> {
        let start = self.tokens.span();
        let kind = if let Some(literal) = self.literal()? {
            Kind::Literal(literal)
        } else if self.at_name() || self.at_operator_name() {
            Kind::Var(self.value_name()?)
        } else if self.at_module() {
            let name = self.qualified_name()?;
            match name.text.as_str() {
                "Printf.printf" | "Printf.sprintf" => Kind::Format(self.format(&name)?),
                _ => Kind::Var(name),
            }
        } else if self.at_constructor() {
            Kind::Construct(self.constructor_name()?, None)
        } else if self.tokens.eat("[") {
            Kind::List(self.listed("]", |parser| parser.operation(ASSIGNMENT))?)
        } else if self.tokens.eat("{") {
            self.nested(Parser::record)?
        } else if self.tokens.at("(") || self.tokens.at("begin") {
            let close = if self.tokens.at("(") { ")" } else { "end" };
            self.tokens.advance();
            let mut inner =
                if self.tokens.at(close) { self.expr(start, Kind::Tuple(vec![])) } else { self.sequence()? };
            if self.tokens.eat(":") {
                inner = Expr { span: start, kind: Kind::Annotated(inner.into(), self.ty()?) };
            }
            self.tokens.expect(close)?;
            inner.span = self.tokens.since(start);
            return Ok(inner);
        } else if self.at_atom() {
            Kind::Apply(variable(self.tokens.lower("an operator")?).into(), vec![self.nested(Parser::primary)?])
        } else {
            return Err(self.tokens.expected("an expression"));
        };
        Ok(self.expr(start, kind))
    }

    fn format(&mut self, name: &Ident) -> Parsed<Format> {
        let span = self.tokens.span();
        let Some(Literal::Str(text)) = self.literal()? else {
            return Err(Fault::Syntax.at(name.span, format!("`{}` must be followed by a literal format", name.text)));
        };
        Format::parse(&text, name.text == "Printf.printf").map_err(|directive| {
            let help = "the directives are %d %i %s %b %B with a width, and %c %% %!".to_owned();
            Fault::Syntax.at(span, outside("other directives", &directive)).help(help)
        })
    }

    /// What follows `{`.
    fn record(&mut self) -> Parsed<Kind> {
        let after = self.tokens.ahead(1);
        let is_field = matches!(after, Token::Fixed(";" | "}")) || matches!(after, Token::Lower(word) if word == "=");
        let base = if is_field && self.at_name() { None } else { Some(self.before("with")?) };
        if self.tokens.at("}") {
            return Err(self.tokens.expected("a field"));
        }
        let fields = self.listed("}", |parser| {
            let label = parser.name("a field")?;
            let value = if parser.tokens.eat("=") { parser.operation(ASSIGNMENT)? } else { variable(label.clone()) };
            Ok((label, value))
        })?;
        Ok(Kind::Record(base, fields))
    }
}

fn infix(mut left: Expr, operator: Ident, right: Expr) -> Parsed<Kind> {
    Ok(match operator.text.as_str() {
        "::" => Kind::Cons(left.into(), right.into()),
        "&&" | "&" => Kind::And(left.into(), right.into()),
        "||" | "or" => Kind::Or(left.into(), right.into()),
        "<-" => match std::mem::replace(&mut left.kind, Kind::Tuple(Vec::new())) {
            Kind::Field(record, label) => Kind::SetField(record, label, right.into()),
            _ => {
                let help = "a reference is assigned with `:=`".to_owned();
                return Err(Fault::Syntax.at(operator.span, "`<-` must follow a field of a record").help(help));
            }
        },
        _ => Kind::Apply(variable(operator).into(), vec![left, right]),
    })
}
