//! Bindings, classes and instances.

use std::sync::Arc;

use super::expressions::of_pieces;
use super::layout::Parser;
use crate::base::{Fault, Ident, Parsed};
use crate::lang::haskell::ast::{
    Associativity, Binding, Bindings, Class, Clause, Data, Expr, Fixity, Import, Instance, Kind, Module, Piece,
    Synonym, Type, ident,
};
use crate::lang::haskell::lexer::Token;

/// What may stand in a `let`, a `where`, a class or an instance.
enum Member {
    Value(Binding),
    Signature(Vec<Ident>, Type),
    Fixity(Vec<String>, Fixity),
}

enum Declaration {
    Member(Member),
    Import(Import),
    Data(Data),
    Synonym(Synonym),
    Class(Class),
    Instance(Instance),
}

impl Bindings {
    fn add(&mut self, member: Member) {
        match (member, self.values.last_mut()) {
            (Member::Value(Binding::Function(name, clauses)), Some(Binding::Function(last, earlier)))
                if name.text == last.text && !earlier[0].patterns.is_empty() =>
            {
                earlier.extend(clauses)
            }
            (Member::Value(binding), _) => self.values.push(binding),
            (Member::Signature(names, ty), _) => {
                self.signatures.extend(names.into_iter().map(|name| (name, ty.clone())))
            }
            (Member::Fixity(names, fixity), _) => self.fixities.extend(names.into_iter().map(|name| (name, fixity))),
        }
    }
}

impl Parser {
    pub fn module(&mut self, module: &mut Module) -> Parsed<()> {
        self.header(module)?;
        for declaration in self.block(|parser| parser.recovering(Parser::declaration))? {
            match declaration {
                Ok(Declaration::Member(member)) => module.bindings.add(member),
                Ok(Declaration::Import(import)) => module.imports.push(import),
                Ok(Declaration::Data(mut data)) => {
                    let fields = data.constructors.iter_mut().flat_map(|constructor| &mut constructor.fields);
                    let is_strict = module.has_extension("StrictData") && !data.is_newtype;
                    fields.for_each(|field| field.is_strict |= is_strict);
                    module.data.push(data.into());
                }
                Ok(Declaration::Synonym(synonym)) => module.synonyms.push(synonym),
                Ok(Declaration::Class(class)) => {
                    module.bindings.fixities.extend(class.members.fixities.iter().cloned());
                    module.classes.push(class);
                }
                Ok(Declaration::Instance(instance)) => module.instances.push(instance),
                Err(unreadable) => module.bindings.unreadable.push(unreadable),
            }
        }
        Ok(())
    }

    fn declaration(&mut self) -> Parsed<Declaration> {
        let keyword = match *self.peek() {
            Token::Reserved("foreign") => return Err(self.unsupported("foreign declarations")),
            Token::Reserved("default") => return Err(self.unsupported("`default` declarations")),
            Token::Word(_)
                if self.is("pattern")
                    && self.ahead(1).text().is_some_and(|next| next.starts_with(char::is_uppercase)) =>
            {
                return Err(self.unsupported("pattern synonyms"));
            }
            Token::Reserved(keyword @ ("import" | "data" | "newtype" | "type" | "class" | "instance" | "deriving")) => {
                keyword
            }
            _ => return self.member().map(Declaration::Member),
        };
        self.at += 1;
        Ok(match keyword {
            "import" => Declaration::Import(self.import()?),
            "data" | "newtype" => Declaration::Data(self.data(keyword == "newtype")?),
            "type" if self.is("role") => return Err(self.unsupported("role annotations")),
            "type" => {
                let (name, parameters) = self.declared_head()?;
                if self.is("::") {
                    return Err(self.unsupported("kind signatures"));
                }
                self.expect("=")?;
                Declaration::Synonym(Synonym { name, parameters, body: self.ty()? })
            }
            "class" => Declaration::Class(self.class()?),
            _ => {
                let is_derived = keyword == "deriving";
                if is_derived {
                    let _strategy = self.eat("stock");
                    self.expect("instance")?;
                }
                self.quantified()?;
                let (context, head) = (self.context()?, self.applied_type()?);
                let members = (!is_derived).then(|| self.members().map(Arc::new)).transpose()?;
                Declaration::Instance(Instance { context, head, members })
            }
        })
    }

    fn class(&mut self) -> Parsed<Class> {
        let (superclasses, (name, parameters)) = (self.context()?, self.declared_head()?);
        let positions = |parser: &mut Parser| {
            let position = |name: Ident| {
                let found = parameters.iter().position(|parameter| parameter.text == name.text);
                found.ok_or_else(|| {
                    Fault::Type.at(name.span, format!("`{}` is not a parameter of the class", name.text))
                })
            };
            parser.parameters()?.into_iter().map(position).collect::<Parsed<Vec<usize>>>()
        };
        let dependency =
            |parser: &mut Parser| Ok([positions(parser)?, parser.expect("->").and_then(|()| positions(parser))?]);
        let dependencies = if self.eat("|") { self.separated(",", dependency)? } else { Vec::new() };
        Ok(Class { name, parameters, superclasses, dependencies, members: self.members()? })
    }

    /// The `where` of a class or an instance.
    fn members(&mut self) -> Parsed<Bindings> {
        let mut bindings = Bindings::default();
        if self.eat("where") {
            for member in self.block(|parser| parser.recovering(Parser::member))? {
                match member {
                    Ok(member) => bindings.add(member),
                    Err(unreadable) if unreadable.function.is_some() => bindings.unreadable.push(unreadable),
                    Err(unreadable) => return Err(unreadable.fault),
                }
            }
        }
        Ok(bindings)
    }

    pub fn local_bindings(&mut self) -> Parsed<Arc<Bindings>> {
        let mut bindings = Bindings::default();
        self.block(Parser::member)?.into_iter().for_each(|member| bindings.add(member));
        Ok(bindings.into())
    }

    fn member(&mut self) -> Parsed<Member> {
        let associativities =
            [("infixl", Associativity::Left), ("infixr", Associativity::Right), ("infix", Associativity::Neither)];
        if let Some(&(_, associativity)) = associativities.iter().find(|(keyword, _)| self.eat(keyword)) {
            return self.fixity(associativity);
        } else if self.is("type") || self.is("data") {
            return Err(self.unsupported("associated types"));
        } else if self.is("default") {
            return Err(self.unsupported("default signatures"));
        }
        let start = self.at;
        if let Ok(names) = self.separated(",", Parser::name)
            && self.eat("::")
        {
            return Ok(Member::Signature(names, self.ty()?));
        }
        self.at = start;
        let (left, _) = self.operators(false)?;
        if matches!(self.peek(), Token::End) && matches!(left.kind(), Kind::Operators(_)) {
            return Err(Fault::Syntax.at(left.span, "this is an expression, but a declaration must stand here"));
        }
        let body = self.body("=")?;
        Ok(Member::Value(match function_head(&left) {
            Some((name, patterns)) => Binding::Function(name, vec![Clause { patterns, body }]),
            None => Binding::Pattern(left, body),
        }))
    }

    fn fixity(&mut self, associativity: Associativity) -> Parsed<Member> {
        let level = if let Token::Integer(level @ 0..=9) = *self.peek() { Some(level as u8) } else { None };
        self.at += usize::from(level.is_some());
        let names = self.separated(",", |parser| match parser.operator().as_ref().map(Expr::kind) {
            Some(Kind::Variable(name) | Kind::Constructor(name)) => Ok(name.clone()),
            _ => Err(parser.unexpected("an operator")),
        })?;
        Ok(Member::Fixity(names, Fixity(associativity, level.unwrap_or(9))))
    }
}

/// The function that a left side defines, and its patterns; `None` if the left side is a pattern.
fn function_head(left: &Expr) -> Option<(Ident, Vec<Expr>)> {
    let (head, arguments) = left.spine();
    let (name, mut patterns) = match head.kind() {
        Kind::Variable(name) => (ident(name, head.span), Vec::new()),
        Kind::Operators(pieces) => pieces.iter().enumerate().find_map(|(index, piece)| {
            let Piece::Operator(operator) = piece else { return None };
            let Kind::Variable(name) = operator.kind() else { return None };
            let operands = [&pieces[..index], &pieces[index + 1..]].map(|side| of_pieces(side.to_vec(), head.span));
            Some((ident(name, operator.span), operands.into()))
        })?,
        _ => return None,
    };
    patterns.extend(arguments.into_iter().cloned());
    Some((name, patterns))
}
