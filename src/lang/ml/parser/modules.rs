//! Modules and signatures.

use super::Parser;
use crate::base::{Fault, Parse, Parsed, Span, Token};
use crate::lang::ml::ast::{Constraint, Item, Module, ModuleKind, Name, RecursiveModule, RecursiveModules, Signature};
use crate::lang::ml::lexer::outside;

/// Modules are copied and dropped by plain recursion, so they may nest only so deep.
const MOST_NESTED: usize = 200;

type Parameters = Vec<Option<(Name, Signature)>>;

impl Parser {
    fn module_from(&self, start: Span, kind: ModuleKind) -> Module {
        Module::new(kind, self.tokens.since(start))
    }

    fn within_limit<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.nested_modules += 1;
        if self.nested_modules > MOST_NESTED {
            return Err(Fault::Syntax.at(self.tokens.span(), format!("modules nest more than {MOST_NESTED} deep here")));
        }
        let depth = self.nested_modules;
        self.nested(parse).inspect(|_| self.nested_modules = depth - 1)
    }

    fn module_name(&mut self) -> Parsed<Name> {
        let span = self.tokens.span();
        if self.tokens.eat("_") { Ok(Name::new("_", span)) } else { self.capital_name() }
    }

    pub(super) fn module_item(&mut self, is_in_signature: bool) -> Parsed<Item> {
        let start = self.tokens.span();
        self.tokens.expect("module")?;
        if self.tokens.eat("type") {
            let name = if self.at_name() { self.name("a name")? } else { self.capital_name()? };
            let signature = if self.tokens.eat("=") { self.signature()? } else { Signature::Unchecked(name.span) };
            return Ok(Item::ModuleType(name, signature));
        } else if !self.tokens.eat("rec") {
            return Ok(Item::Module(self.module_name()?, self.module_binding(is_in_signature)?));
        }
        let bindings = self.separated("and", |parser| {
            let name = parser.module_name()?;
            let signature = parser.tokens.expect(":").and_then(|()| parser.signature())?;
            let body = match is_in_signature {
                true => parser.module_from(name.span, ModuleKind::Structure(Vec::new())),
                false => parser.tokens.expect("=").and_then(|()| parser.module())?,
            };
            Ok(RecursiveModule { name, signature, body, values: Vec::new(), obstacle: None })
        })?;
        let (span, (before, after, order, cycle)) = (self.tokens.since(start), Default::default());
        self.recursions.extend((!is_in_signature).then_some(span));
        Ok(Item::RecursiveModules(RecursiveModules { bindings, span, before, after, order, cycle }))
    }

    /// What follows the name of a module.
    fn module_binding(&mut self, is_in_signature: bool) -> Parsed<Module> {
        let (start, parameters) = (self.tokens.span(), self.functor_parameters()?);
        let signature = if self.tokens.eat(":") { Some(self.signature()?) } else { None };
        let body = match signature {
            Some(signature) if is_in_signature => {
                let signature = if parameters.is_empty() { signature } else { Signature::Unchecked(start) };
                return Ok(self.module_from(start, ModuleKind::Specified(signature)));
            }
            _ => self.tokens.expect("=").and_then(|()| self.module())?,
        };
        Ok(self.functor(start, parameters, self.constrained(body, signature)))
    }

    fn constrained(&self, inner: Module, signature: Option<Signature>) -> Module {
        match signature {
            Some(signature) => self.module_from(inner.span, ModuleKind::Constraint { inner, signature, copies: false }),
            None => inner,
        }
    }

    fn functor(&self, start: Span, parameters: Parameters, body: Module) -> Module {
        parameters
            .into_iter()
            .rfold(body, |body, parameter| self.module_from(start, ModuleKind::Functor(parameter, body)))
    }

    fn functor_parameters(&mut self) -> Parsed<Parameters> {
        let mut parameters = Vec::new();
        while parameters.len() < MOST_NESTED && self.tokens.eat("(") {
            let name = if self.tokens.at(")") { None } else { Some(self.module_name()?) };
            let signature = |name| Ok((name, self.tokens.expect(":").and_then(|()| self.signature())?));
            parameters.push(name.map(signature).transpose()?);
            self.tokens.expect(")")?;
        }
        Ok(parameters)
    }

    pub(super) fn module(&mut self) -> Parsed<Module> {
        self.within_limit(|parser| {
            let start = parser.tokens.span();
            if parser.tokens.eat("functor") {
                let parameters = parser.functor_parameters()?;
                let body = parser.tokens.expect("->").and_then(|()| parser.module())?;
                return Ok(parser.functor(start, parameters, body));
            }
            let mut module = parser.simple_module()?;
            while parser.tokens.at("(") {
                let is_generative = *parser.tokens.ahead(1) == Token::Fixed(")");
                let argument = if is_generative {
                    parser.skip_brackets().map(|()| None)?
                } else {
                    Some(parser.within_limit(Parser::simple_module)?)
                };
                module = parser.module_from(start, ModuleKind::Apply(module, argument));
                parser.nested_modules += 1;
            }
            Ok(module)
        })
    }

    fn simple_module(&mut self) -> Parsed<Module> {
        let start = self.tokens.span();
        let kind = if self.tokens.eat("struct") {
            let items = self.structure()?;
            self.tokens.expect("end").map(|()| ModuleKind::Structure(items))?
        } else if self.tokens.eat("(") {
            let inner = match self.tokens.eat("val") {
                true => self.sequence().map(|value| {
                    self.module_from(start, ModuleKind::Unpack(value, outside(start, "first-class modules", "(val")))
                })?,
                false => self.module()?,
            };
            let signature = if self.tokens.eat(":") { Some(self.signature()?) } else { None };
            let signature = signature.filter(|_| !matches!(*inner.kind, ModuleKind::Unpack(..)));
            return self.tokens.expect(")").map(|()| self.constrained(inner, signature));
        } else {
            ModuleKind::Path(self.qualified(Parser::capital_name)?)
        };
        Ok(self.module_from(start, kind))
    }

    /// A signature, as the module that it specifies.
    pub(super) fn specified(&mut self) -> Parsed<Module> {
        let start = self.tokens.span();
        self.signature().map(|signature| self.module_from(start, ModuleKind::Specified(signature)))
    }

    pub(super) fn signature(&mut self) -> Parsed<Signature> {
        self.within_limit(|parser| {
            let start = parser.tokens.span();
            let mut signature = if parser.tokens.eat("sig") {
                let mut items = Vec::new();
                while !parser.tokens.eat("end") {
                    if !parser.tokens.eat(";;") {
                        items.push(
                            parser
                                .declaration(true)?
                                .ok_or_else(|| parser.tokens.expected("a specification or `end`"))?,
                        );
                    }
                }
                Signature::Items(items)
            } else if parser.tokens.eat("functor") {
                parser.functor_parameters().map(|_| Signature::Unchecked(start))?
            } else if parser.tokens.eat("module") {
                parser.tokens.expect("type").and_then(|()| parser.tokens.expect("of"))?;
                parser.module().map(|_| Signature::Unchecked(start))?
            } else if parser.tokens.eat("(") {
                parser.signature().and_then(|inner| parser.tokens.expect(")").map(|()| inner))?
            } else {
                Signature::Path(parser.qualified(|parser| {
                    if parser.at_name() { parser.name("a signature") } else { parser.capital_name() }
                })?)
            };
            let mut constraints = Vec::new();
            // After a constraint, `and` may also start the next of some recursive modules.
            while parser.tokens.at("with")
                || (!constraints.is_empty()
                    && parser.tokens.at("and")
                    && matches!(parser.tokens.ahead(1), Token::Fixed("type" | "module")))
            {
                parser.tokens.advance();
                constraints.push(parser.constraint()?);
            }
            if parser.tokens.eat("->") {
                return parser.signature().map(|_| Signature::Unchecked(start));
            } else if !constraints.is_empty() {
                signature = Signature::With(signature.into(), constraints);
            }
            Ok(signature)
        })
    }

    fn constraint(&mut self) -> Parsed<Constraint> {
        let equals = |parser: &mut Parser| {
            if parser.tokens.eat(":=") { Ok(true) } else { parser.tokens.expect("=").map(|()| false) }
        };
        if self.tokens.eat("module") {
            let name = self.qualified(Parser::capital_name)?;
            return equals(self).and_then(|_| Ok(Constraint::Module(name, self.qualified(Parser::capital_name)?)));
        }
        let mut declaration = self.tokens.expect("type").and_then(|()| self.type_head())?;
        let is_substitution = equals(self)?;
        self.tokens.eat("private");
        declaration.alias = Some(self.ty()?);
        Ok(Constraint::Type { declaration, is_substitution })
    }
}
