//! What the mixin calculus adds to the core grammar: structures, their operators, and signatures.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::ast::{Binding, Expr, Kind, Mixin, Structure, Type, TypeKind};
use super::graph::{Edge, Graph};
use super::lexer::LEXICON;
use crate::base::{Fault, Ident, Parse, Parsed, Token, Tokens, did_you_mean};
use crate::lang::lb::ast::{Definition, Degree};
use crate::lang::lb::grammar::{Grammar, distinct};

type Declared = (Ident, Rc<Type>);

struct Parser {
    tokens: Tokens,
    signatures: rustc_hash::FxHashMap<String, Rc<Type>>,
}

pub(super) fn parse(text: &str) -> Parsed<Expr> {
    Parser { tokens: Tokens::new(text, &LEXICON)?, signatures: Default::default() }.whole(Parser::program)
}

/// Every name that is written in a program.
pub(super) fn names(text: &str) -> Parsed<FxHashSet<String>> {
    let name = |(token, _)| if let Token::Lower(name) = token { Some(name) } else { None };
    Ok(LEXICON.tokenize(text)?.into_iter().filter_map(name).collect())
}

impl Parse for Parser {
    fn tokens(&mut self) -> &mut Tokens {
        &mut self.tokens
    }
}

impl Grammar<Mixin> for Parser {
    const OPENERS: &[&str] = &["mix", "close"];

    fn ty(&mut self) -> Parsed<Rc<Type>> {
        self.nested(|parser| {
            let parameter = parser.type_atom()?;
            if !parser.tokens.eat("->") {
                return Ok(parameter);
            }
            let result = parser.ty()?;
            Ok(Rc::new(Type { span: parameter.span.to(result.span), kind: TypeKind::Arrow(parameter, result) }))
        })
    }

    fn own_atom(&mut self) -> Parsed<Mixin> {
        if self.tokens.eat("close") {
            return Ok(Mixin::Close(self.nested(Self::atom)?.into()));
        }
        self.tokens.expect("mix")?;
        let mut structure = Structure::default();
        while !self.tokens.eat("end") {
            if self.tokens.eat("?") {
                structure.deferred.push(self.declared()?);
            } else if self.tokens.at("let") {
                // The components are recursive in any case.
                structure.defined.extend(self.definition()?.bindings);
            } else if self.tokens.eat("mixin") {
                structure.defined.push(self.named()?);
            } else {
                return Err(self.tokens.expected("`let`, `mixin`, `?` or `end`"));
            }
        }
        // A component may be both declared and defined, which gives its input a type of its own.
        distinct("component", structure.deferred.iter().map(|(name, _)| name))?;
        distinct("component", structure.defined.iter().map(|binding| &binding.name))?;
        Ok(Mixin::Structure(structure))
    }

    fn postfixed(&mut self) -> Parsed<Expr> {
        let (start, mut expr) = (self.tokens.span(), self.atom()?);
        loop {
            expr = self.selections(expr)?;
            let operation = if self.tokens.eat("\\") {
                Mixin::Delete(expr.into(), self.name("the component to delete")?)
            } else if self.tokens.eat("!") {
                Mixin::Freeze(expr.into(), self.name("the component to freeze")?)
            } else if self.tokens.eat("[") {
                let old = self.name("the component to rename")?;
                // `<-` is two tokens, so that `x<-1` is a comparison.
                if !(self.tokens.eat("<-") || self.tokens.eat("<") && self.tokens.eat("-")) {
                    return Err(self.tokens.expected("`<-`"));
                }
                let new = self.name("the new name")?;
                self.tokens.expect("]")?;
                Mixin::Rename(expr.into(), old, new)
            } else {
                return Ok(expr);
            };
            expr = Kind::Own(operation).at(self.tokens.since(start));
        }
    }

    fn own_declaration(&mut self, definitions: &mut Vec<Definition<Mixin>>) -> Parsed<bool> {
        let start = self.tokens.span();
        if self.tokens.eat("mixin") {
            let bindings = vec![self.named()?];
            definitions.push(Definition { is_recursive: false, bindings, span: self.tokens.since(start) });
        } else if self.tokens.eat("signature") {
            let name = self.name("the name of a signature")?;
            let ty = self.tokens.expect("=").and_then(|()| self.signature_type())?;
            self.signatures.insert(name.text, ty);
        } else {
            return Ok(false);
        }
        Ok(true)
    }
}

impl Parser {
    /// What follows `mixin` in a definition.
    fn named(&mut self) -> Parsed<Binding> {
        let Binding { name, value } = self.binding()?;
        let span = value.span;
        Ok(Binding { name: name.clone(), value: Kind::Own(Mixin::Named(name, value.into())).at(span) })
    }

    /// `val x : t` or `mixin X : S`.
    fn declared(&mut self) -> Parsed<Declared> {
        let is_mixin = self.tokens.eat("mixin");
        if !is_mixin && !self.tokens.eat("val") {
            return Err(self.tokens.expected("`val` or `mixin`"));
        }
        let name = self.name("the name of a component")?;
        self.tokens.expect(":")?;
        Ok((name, if is_mixin { self.signature_type()? } else { self.ty()? }))
    }

    fn signature_type(&mut self) -> Parsed<Rc<Type>> {
        let (start, ty) = (self.tokens.span(), self.ty()?);
        match ty.kind {
            TypeKind::Signature { .. } => Ok(ty),
            _ => Err(Fault::Type.at(self.tokens.since(start), "this is a core type, but a signature is expected")),
        }
    }

    fn type_atom(&mut self) -> Parsed<Rc<Type>> {
        let start = self.tokens.span();
        let kind = if self.tokens.eat("int") {
            TypeKind::Int
        } else if self.tokens.eat("bool") {
            TypeKind::Bool
        } else if self.tokens.eat("sig") {
            self.signature()?
        } else if self.tokens.eat("(") {
            return self.ty().and_then(|ty| self.tokens.expect(")").map(|()| ty));
        } else {
            let name = self.name("a type")?;
            return self.signatures.get(&name.text).cloned().ok_or_else(|| {
                let known = self.signatures.keys().map(String::as_str).chain(["int", "bool"]);
                Fault::Type.at(name.span, format!("unknown type `{}`", name.text)).help(did_you_mean(&name.text, known))
            });
        };
        let span = self.tokens.since(start);
        if let TypeKind::Signature { graph, .. } = &kind {
            graph.check_safety("signature", span)?;
        }
        Ok(Rc::new(Type { kind, span }))
    }

    /// What follows `sig`.
    fn signature(&mut self) -> Parsed<TypeKind> {
        let (mut inputs, mut outputs) = (Vec::new(), Vec::new());
        while !self.tokens.at("end") && !self.tokens.at("where") {
            if self.tokens.eat("?") {
                inputs.push(self.declared()?);
            } else if self.tokens.eat("frozen") {
                outputs.push(self.declared()?);
            } else if self.tokens.at("val") || self.tokens.at("mixin") {
                inputs.push(self.declared()?);
                outputs.extend(inputs.last().cloned());
            } else {
                return Err(self.tokens.expected("`val`, `mixin`, `?`, `frozen`, `where` or `end`"));
            }
        }
        distinct("input", inputs.iter().map(|(name, _)| name))?;
        distinct("output", outputs.iter().map(|(name, _)| name))?;
        let graph = if self.tokens.eat("where") { self.graph([&inputs, &outputs])? } else { Graph::default() };
        self.tokens.expect("end").map(|()| TypeKind::Signature { inputs, outputs, graph })
    }

    /// Edges, which by Figure 5 lead from inputs to outputs.
    fn graph(&mut self, sides: [&[Declared]; 2]) -> Parsed<Graph> {
        let [inputs, outputs] = sides.map(|side| FxHashSet::from_iter(side.iter().map(|(name, _)| &name.text)));
        let edges = self.separated(",", |parser| {
            let end = |parser: &mut Parser, names: &FxHashSet<&String>, side| match parser.name("a component")? {
                name if names.contains(&name.text) => Ok(name.text),
                name => Err(Fault::Type.at(name.span, format!("`{}` is not an {side} of this signature", name.text))),
            };
            let from = end(parser, &inputs, "input")?;
            match parser.degree_arrow()? {
                Some((degree, _)) if degree <= Degree::ONE => Ok((from, degree, end(parser, &outputs, "output")?)),
                Some((_, span)) => Err(Fault::Syntax.at(span, "the degree of a dependency is 0 or 1")),
                None => Err(parser.tokens.expected("`-0->` or `-1->`")),
            }
        })?;
        Ok(edges.iter().map(|(from, degree, to)| Edge { from, degree: *degree, to }).collect())
    }
}
