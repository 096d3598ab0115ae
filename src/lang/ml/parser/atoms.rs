//! The expressions that can be arguments.

use super::{ASSIGNMENT, Parser, is_operator, library_function, refused, variable};
use crate::base::{Ident, Parse, Parsed, Span, Token};
use crate::lang::ml::ast::{Expr, Item, Kind, Module, ModuleKind, Name};
use crate::lang::ml::lexer::outside;

impl Parser {
    pub(super) fn at_atom(&self) -> bool {
        match self.tokens.peek() {
            Token::Lower(word) => !is_operator(word) || (word.starts_with(['!', '~', '?']) && word != "!="),
            Token::Fixed(word) => {
                matches!(*word, "(" | "[" | "[|" | "[%" | "{" | "`" | "begin" | "object" | "new" | "true" | "false")
            }
            Token::End => false,
            _ => true,
        }
    }

    /// A primary, with any fields and indexes after it.
    pub(super) fn atom(&mut self) -> Parsed<Expr> {
        let start = self.tokens.span();
        let mut atom = self.primary()?;
        loop {
            let mark = self.tokens.span();
            let kind = if self.tokens.eat("#") {
                refused(outside(mark, "objects", &format!("#{}", self.name("a method")?.text)), false)
            } else if !self.tokens.eat(".") {
                return Ok(atom);
            } else if let Some((_, close, module)) =
                [("[", "]", "String"), ("(", ")", "Array")].iter().find(|it| self.tokens.eat(it.0))
            {
                Kind::Apply(
                    library_function(module, "get", self.tokens.since(start)).into(),
                    vec![atom, *self.before(close)?],
                )
            } else {
                Kind::Field(atom.into(), self.label_name()?.into())
            };
            atom = self.expr(start, kind);
        }
    }

    pub(super) fn label_name(&mut self) -> Parsed<Name> {
        self.qualified(|parser| parser.name("a field"))
    }

    fn primary(&mut self) -> Parsed<Expr> {
        let start = self.tokens.span();
        let kind = if let Some(literal) = self.literal()? {
            Kind::Literal(literal)
        } else if self.at_constructor() {
            Kind::Construct(self.qualified(Parser::capital_name)?.into(), None)
        } else if self.at_name() || self.at_operator_name() || self.at_module() {
            let modules = self.modules()?;
            if self.at_name() || self.at_operator_name() {
                let name = self.value_name()?;
                let span = if modules.is_empty() { name.span } else { self.tokens.since(start) };
                Kind::Var(Name { modules, span, ..name }.into())
            } else {
                self.local_open(modules, start)?
            }
        } else if self.tokens.eat("[") {
            Kind::List(self.listed("]", |parser| parser.operation(ASSIGNMENT))?)
        } else if self.tokens.eat("[|") {
            Kind::Array(self.listed("|]", |parser| parser.operation(ASSIGNMENT))?, 0)
        } else if self.tokens.eat("{") {
            self.nested(Parser::record)?
        } else if self.tokens.at("(") || self.tokens.at("begin") {
            return self.bracketed(start);
        } else if self.tokens.at("`") {
            refused(self.variant_tag()?, true)
        } else if self.tokens.eat("new") {
            self.qualified(|parser| parser.name("a class")).map(|_| refused(outside(start, "objects", "new"), false))?
        } else if self.tokens.at("object") {
            // Only an initialiser, or a call for the value of a field, could have an effect.
            let inside = (1..)
                .map(|distance| self.tokens.ahead(distance))
                .take_while(|token| !matches!(token, Token::End | Token::Fixed("end")));
            let is_inert = { inside }.all(|token| !matches!(token, Token::Fixed("initializer" | "inherit")));
            self.skip_brackets().map(|()| refused(outside(start, "objects", "object"), is_inert))?
        } else if self.tokens.at("[%") {
            self.skip_brackets().map(|()| refused(outside(start, "extensions", "[%"), false))?
        } else if self.at_atom() {
            let operator = self.tokens.lower("an operator")?;
            Kind::Apply(variable(Name::new(&operator.text, operator.span)).into(), vec![self.nested(Parser::primary)?])
        } else {
            return Err(self.tokens.expected("an expression"));
        };
        Ok(self.expr(start, kind))
    }

    /// What follows the modules in `M.(e)` or `M.[e]`.
    fn local_open(&mut self, mut modules: Vec<Ident>, start: Span) -> Parsed<Kind> {
        let (last, span) = (modules.pop().map(|module| module.text).unwrap_or_default(), self.tokens.since(start));
        let path = Module::new(ModuleKind::Path(Name { modules, ..Name::new(&last, span) }), span);
        Ok(Kind::Let(Item::Open(path).into(), self.nested(Parser::primary)?.into()))
    }

    fn bracketed(&mut self, start: Span) -> Parsed<Expr> {
        let close = if self.tokens.at("(") { ")" } else { "end" };
        self.tokens.advance();
        let mut inner = if self.tokens.at(close) {
            self.expr(start, Kind::Tuple(vec![]))
        } else if self.tokens.eat("module") {
            let module = self.module()?;
            if self.tokens.eat(":") {
                self.signature()?;
            }
            self.expr(start, Kind::Pack(module.into(), outside(start, "first-class modules", "(module").into()))
        } else {
            self.sequence()?
        };
        while self.tokens.eat(":") || self.tokens.eat(":>") {
            inner = self.ty().map(|ty| self.annotated(inner, Some(ty)))?;
        }
        self.tokens.expect(close)?;
        inner.span = self.tokens.since(start);
        Ok(inner)
    }

    /// What follows `{`.
    fn record(&mut self) -> Parsed<Kind> {
        let after = (0..)
            .map(|distance| self.tokens.ahead(distance))
            .skip_while(|token| matches!(token, Token::Upper(_) | Token::Fixed(".")))
            .nth(1);
        let is_field = matches!(after, Some(Token::Fixed(";" | "}" | ":")))
            || matches!(after, Some(Token::Lower(word)) if word == "=");
        let base =
            if is_field && matches!(self.after_modules(), Token::Lower(_)) { None } else { Some(self.before("with")?) };
        if self.tokens.at("}") {
            return Err(self.tokens.expected("a field"));
        }
        let fields = self.listed("}", |parser| {
            let label = parser.label_name()?;
            let ty = if parser.tokens.eat(":") { Some(parser.ty()?) } else { None };
            let value = if parser.tokens.eat("=") {
                parser.operation(ASSIGNMENT)?
            } else {
                variable(Name::new(&label.text, label.span))
            };
            Ok((label, parser.annotated(value, ty)))
        })?;
        Ok(Kind::Record(base, fields))
    }
}
