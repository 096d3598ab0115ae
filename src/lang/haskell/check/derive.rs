//! Derived instances. Their methods are written out as Haskell, and checked like any others.

use itertools::Itertools;

use super::state::{Checked, Checker, Class, DataType, Methods};
use crate::base::{Fault, Ident, Span};
use crate::lang::haskell::ast::{self, Bindings, Fixity, Type, ident, prefix_form, tuple_name};
use crate::lang::haskell::modules::{BASE, Id};
use crate::lang::haskell::parser::parse_generated;
use crate::lang::haskell::unit::{Declared, Space};
use crate::types::Ty;

const FROM_FIELDS: [&str; 3] = ["Eq", "Ord", "Show"];
const OVER_ITEMS: [&str; 3] = ["Functor", "Foldable", "Traversable"];
const ENUMERATIONS: [&str; 2] = ["Enum", "Bounded"];
/// How many declarations are followed to find the kind of a parameter.
const MOST_KIND_DEPTH: usize = 3;

/// `ty` without its last arguments, if those are the variables `dropped` and occur nowhere else.
fn eta_reduced(ty: &Type, dropped: &[Ident]) -> Option<Type> {
    let (head, arguments) = ty.spine();
    let (kept, last) = arguments.split_at(arguments.len().checked_sub(dropped.len())?);
    let reduced = head.clone().applied(kept.to_vec());
    let is_dropped = |(argument, name): (&Type, &Ident)| {
        matches!(argument, Type::Variable(own) if own.text == name.text)
            && reduced.variables().iter().all(|(own, _)| *own != name.text)
    };
    last.iter().zip(dropped).all(is_dropped).then_some(reduced)
}

impl Checker {
    /// The context, the head and the methods of the instance for one class of a `deriving`.
    pub fn deriving(&mut self, data: &ast::Data, written: &Type) -> Checked<(Vec<Type>, Type, Methods)> {
        let span = written.span();
        let id = self.resolve(Space::Type, written.head().map_or("()", |name| &name.text), span)?;
        let Some(class) = self.class(&id)? else { return self.error(span, "this is not a class") };
        let is_one_of = |names: &[&str]| names.iter().any(|name| id.is(name));
        let count = data.parameters.len().checked_sub(self.parameter_arity(&class));
        let Some((kept, dropped)) = count.map(|count| data.parameters.split_at(count)) else {
            return self.error(span, format!("`{}` has too few parameters for this class", data.name.text));
        };
        let of = |ty: Type| written.clone().applied(vec![ty]);
        let head =
            of(Type::Constructor(ident(&data.name.text, span))
                .applied(kept.iter().cloned().map(Type::Variable).collect()));
        let fields = || data.constructors.iter().flat_map(|constructor| &constructor.fields).map(|field| &field.ty);
        if id.is("Exception") {
            return Ok((Vec::new(), head, Methods::Written(Default::default())));
        } else if data.is_newtype && !is_one_of(&FROM_FIELDS) && !is_one_of(&OVER_ITEMS) {
            let Some(wrapped) = fields().find_map(|ty| eta_reduced(ty, dropped)) else {
                return self.error(
                    span,
                    "this cannot be derived, since the wrapped type does not end in the newtype's parameters",
                );
            };
            return Ok((vec![of(wrapped)], head, Methods::Wrapped));
        } else if ![&FROM_FIELDS[..], &OVER_ITEMS, &ENUMERATIONS].into_iter().any(is_one_of) {
            return Err(self.problem(Fault::Unsupported.at(span, format!("mfix cannot derive `{}`", id.name))));
        }
        // A parameter needs the class if it has the class's kind, and a field uses it.
        let module = self.context.module;
        let is_needed = |name: &&Ident| {
            let is_used = fields().flat_map(Type::variables).any(|(own, _)| own == name.text);
            is_used && fields().any(|ty| self.is_applied(module, ty, &name.text, MOST_KIND_DEPTH)) != dropped.is_empty()
        };
        let context = kept.iter().filter(is_needed).map(|name| of(Type::Variable(name.clone()))).collect();
        Ok((context, head, Methods::Derived(Id { module: self.context.module, name: data.name.text.clone() })))
    }

    /// Whether the variable `name` takes an argument in `ty`, or in a declaration that `ty` passes it to.
    fn is_applied(&self, module: usize, ty: &Type, name: &str, depth: usize) -> bool {
        let is_passed = |(position, argument): (usize, &Type)| {
            matches!(argument, Type::Variable(own) if own.text == name).then_some(())?;
            let id = self.modules.meanings(module, Space::Type, &ty.head()?.text).pop()?;
            let syntax = &self.modules[id.module].syntax;
            let (parameters, parts) = match self.modules.declared(Space::Type, &id)? {
                Declared::Data(index) => {
                    let fields = syntax.data[index].constructors.iter().flat_map(|constructor| &constructor.fields);
                    (&syntax.data[index].parameters, fields.map(|field| &field.ty).collect())
                }
                Declared::Synonym(index) => (&syntax.synonyms[index].parameters, vec![&syntax.synonyms[index].body]),
                _ => return None,
            };
            let (inner, depth) = (&parameters.get(position)?.text, depth.checked_sub(1)?);
            parts.into_iter().any(|part| self.is_applied(id.module, part, inner, depth)).then_some(())
        };
        let (head, arguments) = ty.spine();
        matches!(head, Type::Variable(own) if own.text == name && !arguments.is_empty())
            || arguments.iter().any(|argument| self.is_applied(module, argument, name, depth))
            || arguments.iter().enumerate().find_map(is_passed).is_some()
    }

    pub fn derived_methods(&mut self, class: &Class, id: &Id, span: Span) -> Checked<Bindings> {
        let Some(data) = self.data_type(id)?.filter(|_| class.id.module == BASE) else {
            return self.error(span, "this cannot be derived");
        };
        let indices = 0..data.constructors.len();
        let tags = indices.clone().map(|index| format!("{} -> {index} :: Int", pattern(&data, index, "_"))).join("; ");
        let (first, last) = (0, indices.end.saturating_sub(1));
        let filled = |index: usize, value: &str| {
            format!("{}{}", constructor(&data, index), format!(" {value}").repeat(arity(&data, index)))
        };
        let pairs = |index: usize, between: &str, each: &str, none: &str| {
            let parts = (0..arity(&data, index)).map(|field| format!("({each} a{field} b{field})")).join(between);
            format!(
                "{each} {} {} = {}",
                pattern(&data, index, "a"),
                pattern(&data, index, "b"),
                if parts.is_empty() { none } else { &parts }
            )
        };
        let is_enumeration = !indices.is_empty() && indices.clone().all(|index| arity(&data, index) == 0);
        let lines: Vec<String> = match class.id.name.as_str() {
            "Eq" => indices
                .map(|index| pairs(index, " && ", "(==)", "True"))
                .chain(["(==) !_ !_ = False".to_owned()])
                .collect(),
            "Ord" => {
                let by_tag =
                    format!("compare a b = let {{ tag c = case c of {{ {tags} }} }} in compare (tag a) (tag b :: Int)");
                indices.map(|index| pairs(index, " <> ", "compare", "EQ")).chain([by_tag]).collect()
            }
            "Show" => indices.map(|index| self.derived_show(&data, index)).collect(),
            "Enum" if is_enumeration => vec![
                format!("fromEnum c = case c of {{ {tags} }}"),
                format!("toEnum = toEnumeration [{}]", indices.map(|index| constructor(&data, index)).join(", ")),
                format!("enumFrom a = enumFromTo a {}", constructor(&data, last)),
                format!(
                    "enumFromThen a b = enumFromThenTo a b (if fromEnum b >= fromEnum a then {} else {})",
                    constructor(&data, last),
                    constructor(&data, first)
                ),
            ],
            "Bounded" if is_enumeration || indices.len() == 1 => {
                vec![
                    format!("minBound = {}", filled(first, "minBound")),
                    format!("maxBound = {}", filled(last, "maxBound")),
                ]
            }
            name if OVER_ITEMS.contains(&name) => {
                indices.map(|index| self.derived_traversal(name, &data, index)).collect()
            }
            name => return self.error(span, format!("`{name}` cannot be derived for `{}`", id.name)),
        };
        parse_generated(&lines.join("\n"), span).map(|module| module.bindings).map_err(|fault| self.problem(fault))
    }

    fn derived_show(&self, data: &DataType, index: usize) -> String {
        let syntax = &data.syntax.constructors[index];
        let (name, text) = (&syntax.name.text, |text: String| format!("showString {text:?}"));
        let (level, parts) = if name.starts_with('(') {
            (
                11,
                vec![format!(
                    "bracketed '(' [{}] ')'",
                    (0..syntax.fields.len()).map(|field| format!("shows a{field}")).join(", ")
                )],
            )
        } else if syntax.is_infix {
            let Fixity(_, level) = self.modules[data.id.module].syntax.bindings.fixity(name);
            let operator = if prefix_form(name) == *name { format!(" `{name}` ") } else { format!(" {name} ") };
            (level, vec![format!("showsPrec {} a0", level + 1), text(operator), format!("showsPrec {} a1", level + 1)])
        } else {
            let fields = syntax.fields.iter().enumerate().flat_map(|(position, field)| match &field.label {
                Some(label) => [
                    text(format!("{}{} = ", if position == 0 { " {" } else { ", " }, prefix_form(&label.text))),
                    format!("shows a{position}"),
                ],
                None => [text(" ".to_owned()), format!("showsPrec 11 a{position}")],
            });
            let close = syntax.fields.iter().any(|field| field.label.is_some()).then(|| text("}".to_owned()));
            (
                if syntax.fields.is_empty() { 11 } else { 10 },
                [text(prefix_form(name))].into_iter().chain(fields).chain(close).collect(),
            )
        };
        format!("showsPrec d {} = showParen (d > {level}) ({})", pattern(data, index, "a"), parts.join(" . "))
    }

    fn derived_traversal(&self, class: &str, data: &DataType, index: usize) -> String {
        let (fields, result) = self.uncurried(self.unqualified(data.constructors[index].1).0);
        let item = self.spine(result).1.last().copied().unwrap_or(result);
        let method = ["fmap", "foldMap", "traverse"][OVER_ITEMS.iter().position(|own| *own == class).unwrap_or(0)];
        format!(
            "{method} f {} = {}",
            pattern(data, index, "a"),
            self.rebuilt(method, &constructor(data, index), &fields, item)
        )
    }

    /// What `method` gives for `constructor a0 a1 ...`, whose fields have these types.
    fn rebuilt(&self, method: &str, constructor: &str, fields: &[Ty], item: Ty) -> String {
        let parts = fields
            .iter()
            .enumerate()
            .map(|(position, &field)| format!("({} a{position})", self.traversal(method, field, item)));
        match method {
            "fmap" => format!("{constructor} {}", parts.format(" ")),
            "foldMap" => format!("mconcat [{}]", parts.format(", ")),
            _ => format!("pure {constructor}{}", parts.map(|part| format!(" <*> {part}")).format("")),
        }
    }

    /// `method` at the type `ty`, given `f` at the type `item`.
    fn traversal(&self, method: &str, ty: Ty, item: Ty) -> String {
        let arguments = self.spine(ty).1;
        match (self.arrow(ty), arguments.last()) {
            _ if !self.occurs(item, ty) => match method {
                "fmap" => "id",
                "foldMap" => "(const mempty)",
                _ => "pure",
            }
            .to_owned(),
            (Some([from, to]), _) => {
                format!("(\\g -> {} . g . {})", self.traversal(method, to, item), self.traversal(method, from, item))
            }
            _ if self.head_id(ty).is_some_and(|id| id.is(&tuple_name(arguments.len()))) => {
                let variables = (0..arguments.len()).map(|position| format!("a{position}")).join(", ");
                format!("(\\({variables}) -> {})", self.rebuilt(method, &tuple_name(arguments.len()), &arguments, item))
            }
            (None, Some(&last)) => format!("({method} {})", self.traversal(method, last, item)),
            (None, None) => "f".to_owned(),
        }
    }
}

fn arity(data: &DataType, index: usize) -> usize {
    data.syntax.constructors[index].fields.len()
}

fn constructor(data: &DataType, index: usize) -> String {
    prefix_form(&data.constructor_id(index).direct())
}

/// A constructor with the variables `a0`, `a1` and so on, for the stem `a`.
fn pattern(data: &DataType, index: usize, stem: &str) -> String {
    format!(
        "({}{})",
        constructor(data, index),
        (0..arity(data, index)).map(|field| format!(" {stem}{field}")).format("")
    )
}
