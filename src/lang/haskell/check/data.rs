//! Data types, their constructors and their fields.

use std::sync::Arc;

use itertools::Itertools;

use super::state::{Checked, Checker, DataType, Fresh};
use crate::base::{Ident, Span};
use crate::lang::haskell::ast::{self, Binding, Clause, Expr, Kind, Type, ident, prefix_form, split_qualifier};
use crate::lang::haskell::ir::{Condition, Form, Ir, Pattern};
use crate::lang::haskell::modules::Id;
use crate::lang::haskell::unit::{Declared, Space};
use crate::term::{Head, Notation, Term};

/// The declaration that lists or tuples would have, if their names could be written in one.
fn built_in(name: &str) -> ast::Data {
    let word = |text: &str| ident(text, Span::default());
    let parameters = (0..name.len() - 1).filter(|_| name != "()").map(|index| word(&format!("a{index}"))).collect_vec();
    let variables = parameters.iter().cloned().map(Type::Variable).collect_vec();
    let constructor = |name: &str, fields: Vec<Type>| {
        let fields = fields.into_iter().map(|ty| ast::Field { label: None, is_strict: false, ty }).collect();
        ast::Constructor {
            name: word(name),
            existentials: Vec::new(),
            context: Vec::new(),
            fields,
            is_infix: name == ":",
        }
    };
    let constructors = match name {
        "[]" => vec![
            constructor("[]", Vec::new()),
            constructor(":", vec![variables[0].clone(), Type::Constructor(word(name)).applied(variables)]),
        ],
        _ => vec![constructor(name, variables)],
    };
    ast::Data { name: word(name), parameters, is_newtype: false, constructors, deriving: Vec::new() }
}

impl DataType {
    pub fn constructor_id(&self, index: usize) -> Id {
        Id { module: self.id.module, name: self.syntax.constructors[index].name.text.clone() }
    }

    fn position(&self, index: usize, label: &str) -> Option<usize> {
        let is_it = |field: &ast::Field| field.label.as_ref().is_some_and(|own| own.text == split_qualifier(label).1);
        self.syntax.constructors[index].fields.iter().position(is_it)
    }

    /// A constructor applied to a variable for each field, or to `replaced` for some.
    fn with_variables(&self, index: usize, replaced: &[(usize, Expr)], span: Span) -> Expr {
        let field = |position: usize| match replaced.iter().find(|(own, _)| *own == position) {
            Some((_, value)) => value.clone(),
            None => field_variable(position, span),
        };
        let fields = (0..self.syntax.constructors[index].fields.len()).map(field).collect();
        Expr::name(self.constructor_id(index).direct(), span).applied(fields, span)
    }

    /// The function for a field.
    pub fn selector(&self, label: &Ident) -> Binding {
        let clause = |index: usize| {
            let result = field_variable(self.position(index, &label.text)?, label.span);
            Some(Clause::plain(vec![self.with_variables(index, &[], label.span)], result))
        };
        Binding::Function(label.clone(), (0..self.constructors.len()).filter_map(clause).collect())
    }
}

fn field_variable(position: usize, span: Span) -> Expr {
    Expr::name(format!("field {position}"), Span::new(span.start, span.start))
}

impl Checker {
    /// `None` if `id` is no data type.
    pub fn data_type(&mut self, id: &Id) -> Checked<Option<Arc<DataType>>> {
        let syntax = match (self.data.get(id), self.modules.declared(Space::Type, id)) {
            (Some(known), _) => return Ok(Some(known.clone())),
            (None, Some(Declared::Data(index))) => self.modules[id.module].syntax.data[index].clone(),
            (None, None) if id.name.starts_with(['(', '[']) => built_in(&id.name).into(),
            _ => return Ok(None),
        };
        let family = self.arena.constants.heads.len() as u32;
        let constructor = |constructor: &ast::Constructor| {
            let scheme = self.in_module(id.module, |checker| {
                let (head, parameters) =
                    (checker.type_of_id(id), checker.bind_type_variables(&syntax.parameters, Fresh::Quantified));
                checker.bind_type_variables(&constructor.existentials, Fresh::Quantified);
                let fields: Vec<_> =
                    constructor.fields.iter().map(|field| checker.convert(&field.ty, Fresh::Refused)).try_collect()?;
                let (result, context) =
                    (checker.applied(head, &parameters), checker.predicates(&constructor.context, Fresh::Refused)?);
                let function = checker.function_type(&fields, result);
                Ok(checker.qualified(function, &context))
            })?;
            Ok((self.constructor_term(id, constructor, family), scheme))
        };
        let constructors = syntax.constructors.iter().map(constructor).collect::<Checked<_>>()?;
        let data = Arc::new(DataType { id: id.clone(), syntax, constructors });
        self.data.insert(id.clone(), data.clone());
        Ok(Some(data))
    }

    fn constructor_term(&mut self, data: &Id, constructor: &ast::Constructor, family: u32) -> Term {
        let arity = constructor.context.len() + constructor.fields.len();
        match constructor.name.text.as_str() {
            name if data.is("Bool") => Term::boolean(name == "True"),
            "[]" => Term::EMPTY_LIST,
            ":" => Term::CONS,
            "()" => Term::UNIT,
            name if name.starts_with('(') => {
                let tuple = self.arena.tuple(&vec![Term::UNIT; arity]);
                self.arena.head_of(tuple)
            }
            name => self.arena.declare_constructor(Head {
                name: prefix_form(name),
                arity: arity as u8,
                notation: Notation::Prefix,
                family,
            }),
        }
    }

    /// The type of a constructor or a field, and the position of the constructor.
    fn owner(&mut self, name: &str, span: Span) -> Checked<Option<(Arc<DataType>, Option<usize>)>> {
        let id = self.resolve(Space::Value, name, span)?;
        let (parent, index) = match self.modules.declared(Space::Value, &id) {
            Some(Declared::Constructor { index, .. }) => (self.modules[id.module].parent(&id.name), Some(index)),
            Some(Declared::Field { .. }) => (self.modules[id.module].parent(&id.name), None),
            None => (Some(if name == ":" { "[]" } else { name }), Some(usize::from(name == ":"))),
            Some(_) => return Ok(None),
        };
        let parent = Id { module: id.module, name: parent.unwrap_or_default().to_owned() };
        Ok(self.data_type(&parent)?.map(|data| (data, index)))
    }

    pub fn constructor(&mut self, name: &str, span: Span) -> Checked<(Arc<DataType>, usize)> {
        match self.owner(name, span)? {
            Some((data, Some(index))) => Ok((data, index)),
            _ => self.error(span, format!("`{name}` is not a constructor")),
        }
    }

    /// A constructor as a function, which forces its strict fields.
    pub fn constructor_function(&mut self, data: &DataType, index: usize) -> Ir {
        let (syntax, term) = (&data.syntax.constructors[index], Ir::from(data.constructors[index].0));
        if data.syntax.is_newtype {
            return Form::Identity.into();
        } else if syntax.fields.iter().all(|field| !field.is_strict) {
            return term;
        }
        let locals = (0..syntax.context.len() + syntax.fields.len()).map(|_| self.program.local("a")).collect_vec();
        let strict = locals[syntax.context.len()..].iter().zip(&syntax.fields).filter(|(_, field)| field.is_strict);
        let forced = strict.map(|(&local, _)| Condition::Match(local.into(), Pattern::Bang(Pattern::Wild.into())));
        term.applied_to_locals(&locals).after(forced.collect()).under(&locals)
    }

    /// `C { a = x }` as `C x missing`, for an expression or a pattern.
    pub fn positional(&mut self, record: &Expr, name: &str, fields: &[(Ident, Expr)], missing: &Expr) -> Checked<Expr> {
        let (data, index) = self.constructor(name, record.span)?;
        let mut values = vec![missing.clone(); data.syntax.constructors[index].fields.len()];
        self.check_distinct(fields.iter().map(|(label, _)| (label.text.as_str(), label.span)))?;
        for (label, value) in fields {
            let Some(position) = data.position(index, &label.text) else {
                return self.error(label.span, format!("`{name}` has no field `{}`", label.text));
            };
            values[position] = value.clone();
        }
        Ok(record.clone().applied(values, missing.span))
    }

    /// `r { a = x }` as a `case` on the constructors that have those fields.
    pub fn update(&mut self, record: &Expr, fields: &[(Ident, Expr)], span: Span) -> Checked<Expr> {
        let Some((first, _)) = fields.first() else { return self.error(span, "this update has no fields") };
        let Some((data, None)) = self.owner(&first.text, first.span)? else {
            return self.error(first.span, format!("`{}` is not a field", first.text));
        };
        let clause = |index: usize| {
            let replaced: Option<Vec<_>> =
                fields.iter().map(|(label, value)| Some((data.position(index, &label.text)?, value.clone()))).collect();
            Some(Clause::plain(
                vec![data.with_variables(index, &[], span)],
                data.with_variables(index, &replaced?, span),
            ))
        };
        match (0..data.constructors.len()).filter_map(clause).collect_vec() {
            clauses if clauses.is_empty() => self.error(span, "no constructor has all these fields"),
            clauses => Ok(Expr::new(Kind::Case(record.clone(), clauses), span)),
        }
    }
}
