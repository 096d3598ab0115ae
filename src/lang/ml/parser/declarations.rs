//! The items of a structure, and `let`.

use super::patterns::distinct;
use super::{Dialect, Parser, refused};
use crate::base::{Diagnostic, Fault, Parse, Parsed, Token, deep};
use crate::lang::ml::ast::{
    Binding, Definition, Expr, Flavour, Item, Kind, Literal, Name, Pattern, PatternKind, Type, TypeDeclaration,
    TypeKind,
};
use crate::lang::ml::lexer::outside;

/// The keywords that may start an item.
const STARTS: [&str; 10] = [";;", "let", "type", "exception", "external", "module", "open", "include", "class", "val"];

impl Parser {
    pub(super) fn structure(&mut self) -> Parsed<Vec<Item>> {
        // As in OCaml, an expression comes first or after `;;`.
        let (mut items, mut is_open) = (Vec::new(), true);
        loop {
            let start = self.tokens.span();
            let item = if self.tokens.eat(";;") {
                is_open = true;
                continue;
            } else if self.tokens.at("let") {
                let item = self.local_item()?;
                if self.tokens.at("in") || !matches!(item, Item::Let(_)) {
                    let body = self.tokens.expect("in").and_then(|()| self.sequence())?;
                    Item::Expr(self.expr(start, Kind::Let(item.into(), body.into())))
                } else {
                    item
                }
            } else if let Some(item) = self.declaration(false)? {
                item
            } else if self.tokens.at("#") {
                self.skipped(outside(start, "directives", "#"), false)?
            } else if is_open && self.at_expression() {
                Item::Expr(self.sequence()?)
            } else {
                return Ok(items);
            };
            items.push(item);
            is_open = false;
        }
    }

    /// An item that both structures and signatures have, if one is next.
    pub(super) fn declaration(&mut self, is_in_signature: bool) -> Parsed<Option<Item>> {
        let start = self.tokens.span();
        Ok(Some(if self.tokens.eat("type") {
            self.types()?
        } else if self.tokens.eat("exception") {
            self.exception()?
        } else if self.tokens.eat("external") || (is_in_signature && self.tokens.eat("val")) {
            self.value(is_in_signature)?
        } else if self.tokens.at("module") {
            self.module_item(is_in_signature)?
        } else if self.tokens.eat("open") {
            self.tokens.eat("!");
            Item::Open(self.module()?)
        } else if self.tokens.eat("include") {
            Item::Include(if is_in_signature { self.specified()? } else { self.module()? })
        } else if self.tokens.at("class") {
            self.class()?
        } else if self.tokens.at("[%") && !is_in_signature {
            self.skipped(outside(start, "extensions", "[%"), false)?
        } else {
            return Ok(None);
        }))
    }

    /// If it runs nothing, all that is left of a class is a type that is refused.
    fn class(&mut self) -> Parsed<Item> {
        let reason = outside(self.tokens.span(), "objects", "class");
        let is_name = |distance: &usize| {
            matches!(self.tokens.ahead(*distance), Token::Lower(_))
                && *self.tokens.ahead(distance - 1) != Token::Fixed("'")
        };
        let text = if let Some(Token::Lower(text)) = (1..20).find(is_name).map(|distance| self.tokens.ahead(distance)) {
            text.as_str()
        } else {
            ""
        };
        let name = Name { refusal: Some(reason.clone().into()), ..Name::new(text, reason.span) };
        Ok(match self.skipped(reason, true)? {
            Item::Expr(Expr { kind: Kind::Refused { is_inert: true, .. }, .. }) => {
                let declaration =
                    TypeDeclaration { name, parameters: Vec::new(), alias: None, constructors: Vec::new() };
                Item::Types { declarations: vec![declaration], is_recursive: false }
            }
            item => item,
        })
    }

    /// Passes over an item that mfix cannot read, up to the start of the next.
    fn skipped(&mut self, reason: Diagnostic, mut is_inert: bool) -> Parsed<Item> {
        let start = self.tokens.span();
        loop {
            // After these words, a `let` or a `type` is a part of the item.
            let goes_on = ["=", "in", "->", "class"].iter().any(|word| self.tokens.at(word));
            is_inert &= !self.tokens.at("let");
            self.skip_brackets()?;
            let is_next = STARTS.iter().any(|word| self.tokens.at(word)) && !goes_on;
            if is_next || matches!(self.tokens.peek(), Token::End | Token::Fixed("end")) {
                return Ok(Item::Expr(self.expr(start, refused(reason, is_inert))));
            }
        }
    }

    fn value(&mut self, is_in_signature: bool) -> Parsed<Item> {
        let name = self.value_name()?;
        let (ty, mut core) = (self.tokens.expect(":").and_then(|()| self.ty())?, None);
        if self.tokens.eat("=") {
            while let Token::Str(_) = self.tokens.peek() {
                core = if let Some(Literal::Str(text)) = self.literal()? { Some(text) } else { None };
            }
        }
        if is_in_signature || self.dialect == Dialect::Library {
            return Ok(Item::Value(name, ty, core.filter(|_| !is_in_signature)));
        }
        let (span, reason) = (name.span, outside(name.span, "foreign functions", "external"));
        let binding = Binding {
            pattern: Pattern { kind: PatternKind::Var(name.into()), span },
            value: Expr { kind: refused(reason, true), span },
        };
        Ok(Item::Let(Definition {
            flavour: Flavour::Plain,
            is_recursive: false,
            is_library: false,
            is_member_of_library: false,
            bindings: vec![binding],
            span,
        }))
    }

    fn exception(&mut self) -> Parsed<Item> {
        let constructor = self.constructor()?;
        let original = if self.tokens.eat("=") { Some(self.qualified(Parser::capital_name)?) } else { None };
        Ok(Item::Exception(constructor, original))
    }

    /// From `let` up to any `in`.
    pub(super) fn local_item(&mut self) -> Parsed<Item> {
        let start = self.tokens.span();
        self.tokens.expect("let")?;
        if ["exception", "module", "open"].iter().any(|word| self.tokens.at(word))
            && let Some(item) = self.declaration(false)?
        {
            return Ok(item);
        }
        let flavour = self.flavour();
        let is_recursive = self.tokens.eat("rec");
        let bindings = self.separated("and", Parser::binding)?;
        let (is_library, span) = (self.dialect == Dialect::Library, self.tokens.since(start));
        let definition = Definition { flavour, is_recursive, is_library, is_member_of_library: false, bindings, span };
        distinct(definition.variables().map(|name| (&*name.text, name.span)), "definition")?;
        let is_misfit =
            |binding: &&Binding| is_recursive && !matches!(binding.pattern.bare().kind, PatternKind::Var(_));
        if let Some(binding) = definition.bindings.iter().find(is_misfit) {
            return Err(Fault::Syntax.at(binding.pattern.span, "`let rec` can only define variables"));
        }
        self.recursions.extend(is_recursive.then_some(span));
        Ok(Item::Let(definition))
    }

    fn flavour(&mut self) -> Flavour {
        let binds = match self.tokens.ahead(1) {
            Token::Lower(word) => word != "=",
            Token::Fixed("(") => *self.tokens.ahead(2) != Token::Fixed(")"),
            Token::Fixed("rec" | "{" | "[" | "_") | Token::Upper(_) => true,
            _ => false,
        };
        if self.tokens.eat("val") {
            Flavour::Val
        } else if binds && self.dialect == Dialect::Leroy && self.tokens.eat("name") {
            self.has_let_name = true;
            Flavour::Name
        } else {
            Flavour::Plain
        }
    }

    pub(super) fn binding(&mut self) -> Parsed<Binding> {
        let pattern = self.whole_pattern()?;
        if self.at_pattern_atom() && !matches!(pattern.kind, PatternKind::Var(_)) {
            return Err(self.tokens.expected("`=`"));
        } else if self.tokens.at(":") && self.at_quantifier(1) {
            return self.polymorphic_binding(pattern);
        }
        Ok(Binding { value: self.function(self.tokens.span(), "=")?, pattern })
    }

    /// `f : type a. t = e` is `f : 'a. t = fun (type a) -> (e : t)`, with `'a` for `a` in the first `t`.
    fn polymorphic_binding(&mut self, pattern: Pattern) -> Parsed<Binding> {
        self.tokens.advance();
        let (start, mut abstract_types) = (self.tokens.span(), Vec::<Name>::new());
        if self.tokens.eat("type") {
            while !self.tokens.eat(".") {
                abstract_types.push(self.name("a type")?);
            }
        }
        let mut ty = self.polymorphic_type()?;
        let mut value = self.tokens.expect("=").and_then(|()| self.sequence())?;
        if !abstract_types.is_empty() {
            value = self.annotated(value, Some(ty.clone()));
            let names: Vec<String> = abstract_types.iter().map(|name| name.text.clone()).collect();
            as_variables(&mut ty, &names);
            ty = Type { kind: TypeKind::Poly(names, ty.into()), span: start };
            value = abstract_types
                .into_iter()
                .rfold(value, |value, name| self.expr(value.span, Kind::WithType(name.into(), value.into())));
        }
        Ok(Binding {
            pattern: Pattern { span: pattern.span, kind: PatternKind::Annotated(pattern.into(), ty.into()) },
            value,
        })
    }
}

fn as_variables(ty: &mut Type, names: &[String]) {
    match &ty.kind {
        TypeKind::Named(name, _) if name.modules.is_empty() && names.contains(&name.text) => {
            ty.kind = TypeKind::Var(name.text.clone())
        }
        _ => ty.parts_mut().into_iter().for_each(|part| deep(|| as_variables(part, names))),
    }
}
