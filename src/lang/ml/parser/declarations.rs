//! The items of a file, `let`, and types.

use super::patterns::distinct;
use super::{Dialect, Parser};
use crate::base::{Fault, Ident, Parse, Parsed, Token};
use crate::lang::ml::ast::{
    Binding, Constructor, Definition, External, Field, Flavour, Item, Kind, Literal, PatternKind, Program, Type,
    TypeDeclaration, TypeKind,
};
use crate::lang::ml::lexer::outside;
use crate::lang::ml::scope::STDLIB;

impl Parser {
    pub(super) fn program(&mut self) -> Parsed<Program> {
        // As in OCaml, an expression comes first or after `;;`.
        let (mut items, mut is_open) = (Vec::new(), true);
        loop {
            let start = self.tokens.span();
            let item = if self.tokens.eat(";;") {
                is_open = true;
                continue;
            } else if self.tokens.at("let") {
                let definition = self.definition()?;
                if self.tokens.eat("in") {
                    let body = self.sequence()?;
                    Item::Expr(self.expr(start, Kind::Let(definition, body.into())))
                } else {
                    Item::Let(definition)
                }
            } else if self.tokens.eat("type") {
                let types = self.separated("and", Parser::type_declaration)?;
                distinct(types.iter().map(|declaration| &declaration.name), "declaration")?;
                Item::Types(types)
            } else if self.tokens.eat("exception") {
                Item::Exception(self.constructor()?)
            } else if self.tokens.at("external") {
                Item::External(self.external()?)
            } else if is_open && self.at_expression() {
                Item::Expr(self.sequence()?)
            } else {
                return Ok(Program { items, observes_traps: self.observes_traps, has_let_name: self.has_let_name });
            };
            items.push(item);
            is_open = false;
        }
    }

    fn external(&mut self) -> Parsed<External> {
        if self.dialect != Dialect::Library {
            return Err(Fault::Syntax.at(self.tokens.span(), outside("foreign functions", "external")));
        }
        self.tokens.advance();
        let name = if self.at_module() { self.qualified_name()? } else { self.value_name()? };
        let ty = self.tokens.expect(":").and_then(|()| self.ty())?;
        match self.tokens.expect("=").and_then(|()| self.literal())? {
            Some(Literal::Str(core)) => Ok(External { full_name: format!("{STDLIB}{}", name.text), name, ty, core }),
            _ => Err(self.tokens.expected("a string")),
        }
    }

    pub(super) fn definition(&mut self) -> Parsed<Definition> {
        let start = self.tokens.span();
        self.tokens.expect("let")?;
        if self.tokens.at("exception") {
            return Err(Fault::Syntax.at(self.tokens.span(), outside("local exceptions", "let exception")));
        }
        let flavour = self.flavour();
        let is_recursive = self.tokens.eat("rec");
        let bindings = self.separated("and", Parser::binding)?;
        distinct(bindings.iter().flat_map(|binding| binding.pattern.variables()), "definition")?;
        let is_misfit =
            |binding: &&Binding| is_recursive && !matches!(binding.pattern.bare().kind, PatternKind::Var(_));
        if let Some(binding) = bindings.iter().find(is_misfit) {
            return Err(Fault::Syntax.at(binding.pattern.span, "`let rec` can only define variables"));
        }
        Ok(Definition { flavour, is_recursive, bindings, span: self.tokens.since(start) })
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

    fn binding(&mut self) -> Parsed<Binding> {
        let pattern = self.whole_pattern()?;
        if self.at_pattern_atom() && !matches!(pattern.kind, PatternKind::Var(_)) {
            return Err(self.tokens.expected("`=`"));
        }
        Ok(Binding { value: self.function(self.tokens.span(), "=")?, pattern })
    }

    fn type_variable(&mut self) -> Parsed<Ident> {
        self.tokens.expect("'")?;
        self.name("a type variable")
    }

    fn type_declaration(&mut self) -> Parsed<TypeDeclaration> {
        let parameters = if self.tokens.eat("(") {
            self.items(")", Parser::type_variable)?
        } else if self.tokens.at("'") {
            vec![self.type_variable()?]
        } else {
            Vec::new()
        };
        distinct(&parameters, "declaration")?;
        let (name, mut alias, mut constructors) = (self.name("the name of a type")?, None, Vec::new());
        if self.tokens.eat("=") {
            if self.tokens.eat("{") {
                constructors.push(self.record_declaration(&name)?);
            } else if self.tokens.at("|") || (self.at_constructor() && !self.at_module()) {
                constructors = self.arms(Parser::constructor)?;
                distinct(constructors.iter().map(|constructor| &constructor.name), "type")?;
            } else {
                alias = Some(self.ty()?);
            }
        }
        Ok(TypeDeclaration { name, parameters, alias, constructors })
    }

    fn record_declaration(&mut self, name: &Ident) -> Parsed<Constructor> {
        if self.tokens.at("}") {
            return Err(self.tokens.expected("a field"));
        }
        let fields = self.listed("}", |parser| {
            let (is_mutable, label) = (parser.tokens.eat("mutable"), Some(parser.name("a field")?));
            parser.tokens.expect(":")?;
            Ok(Field { label, is_mutable, ty: parser.ty()? })
        })?;
        distinct(fields.iter().flat_map(|field| &field.label), "record")?;
        Ok(Constructor { name: name.clone(), fields: self.few(name.span, fields)? })
    }

    fn constructor(&mut self) -> Parsed<Constructor> {
        let name = self.constructor_name()?;
        let has_fields = self.tokens.eat("of");
        for (mark, what) in [("{", "inline records"), (":", "generalised algebraic data types")] {
            if self.tokens.at(mark) {
                return Err(Fault::Syntax.at(self.tokens.span(), outside(what, mark)));
            }
        }
        let types = if has_fields { self.separated("*", Parser::applied_type)? } else { Vec::new() };
        let fields = self.few(name.span, types)?.into_iter().map(|ty| Field { label: None, is_mutable: false, ty });
        Ok(Constructor { name, fields: fields.collect() })
    }

    pub(super) fn ty(&mut self) -> Parsed<Type> {
        self.nested(|parser| {
            let start = parser.tokens.span();
            let mut ty = parser.applied_type()?;
            if matches!(ty.kind, TypeKind::Var(_)) && (parser.tokens.at(".") || parser.tokens.at("'")) {
                return Err(Fault::Syntax.at(ty.span, outside("explicitly polymorphic types", "'a.")));
            }
            if parser.tokens.eat("*") {
                let parts = std::iter::once(ty).chain(parser.separated("*", Parser::applied_type)?).collect();
                ty = Type { kind: TypeKind::Tuple(parts), span: parser.tokens.since(start) };
            }
            if parser.tokens.eat("->") {
                ty =
                    Type { kind: TypeKind::Function(ty.into(), parser.ty()?.into()), span: parser.tokens.since(start) };
            }
            Ok(ty)
        })
    }

    /// `int`, `'a list ref` or `(int, bool) result`.
    pub(super) fn applied_type(&mut self) -> Parsed<Type> {
        let start = self.tokens.span();
        let mut arguments = if self.tokens.eat("(") {
            let arguments = self.separated(",", Parser::ty)?;
            self.tokens.expect(")").map(|()| arguments)?
        } else if self.tokens.at("'") {
            vec![Type { kind: TypeKind::Var(self.type_variable()?.text), span: self.tokens.since(start) }]
        } else if self.tokens.eat("_") {
            vec![Type { kind: TypeKind::Wild, span: start }]
        } else {
            Vec::new()
        };
        while self.at_name() || self.at_module() {
            let name = if self.at_module() { self.qualified_name()? } else { self.name("a type")? };
            arguments = vec![Type { kind: TypeKind::Named(name, arguments), span: self.tokens.since(start) }];
        }
        arguments.pop().filter(|_| arguments.is_empty()).ok_or_else(|| self.tokens.expected("a type"))
    }
}
