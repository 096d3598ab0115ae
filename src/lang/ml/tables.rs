//! Every variable, type and constructor of a program, by number.

use super::ast::{Constructor, Definition, Expr, Kind, Name, Parameter, Pattern, PatternKind, Type};
use crate::base::{Fault, Parsed, Span, counted};

#[derive(Default)]
pub(super) struct Tables {
    pub variables: Vec<Variable>,
    pub types: Vec<DeclaredType>,
    pub constructors: Vec<DeclaredConstructor>,
}

/// A module has one too.
#[derive(Default)]
pub(super) struct Variable {
    pub name: String,
    /// For an `external`, what it is in the metalanguage, and how many arguments that takes.
    pub external: Option<(String, usize)>,
    /// Whether the program may use it. A definition of the library is translated only if so.
    pub is_needed: bool,
    /// The variables that its value needs, if it is the library's or a signature's.
    pub uses: Vec<usize>,
}

#[derive(Default)]
pub(super) struct DeclaredType {
    /// With the modules that it is in.
    pub name: String,
    pub span: Span,
    pub parameters: Vec<Parameter>,
    pub alias: Option<Type>,
    /// A type of a signature has become this one, by matching.
    pub link: Option<usize>,
    pub constructors: Vec<usize>,
    /// It is bound by `(type a)`.
    pub is_local: bool,
}

pub(super) struct DeclaredConstructor {
    pub declaration: Constructor,
    pub owner: usize,
    /// The one that it is at run time, if it comes from a signature or a re-export.
    pub same_as: Option<usize>,
    /// For an exception that is new each time that its declaration runs, the variable that holds its identity.
    pub identity: Option<usize>,
}

/// The types that need no declaration, with their arities, in the order of their numbers.
pub(super) const BUILT_IN_TYPES: [(&str, usize); 16] = [
    ("int", 0),
    ("bool", 0),
    ("string", 0),
    ("unit", 0),
    ("list", 1),
    ("exn", 0),
    ("char", 0),
    ("float", 0),
    ("array", 1),
    ("lazy_t", 1),
    ("cont", 1),
    ("bytes", 0),
    ("int32", 0),
    ("int64", 0),
    ("nativeint", 0),
    ("out_channel", 0),
];

pub(super) fn built_in_type(name: &str) -> usize {
    BUILT_IN_TYPES.iter().take_while(|(own, _)| *own != name).count()
}

impl Tables {
    pub const EXN: usize = 5;
    /// The library declares `ref` first and `option` next.
    pub const REF: usize = 0;
    pub const SOME: usize = 2;

    /// The name in the metalanguage of an `external`.
    pub fn external(&self, name: &Name) -> Option<&str> {
        Some(&self.variables[*name.targets.first()?].external.as_ref()?.0)
    }

    /// The same, if `expr` is the mention of one.
    pub fn primitive(&self, expr: &Expr) -> Option<&str> {
        if let Kind::Var(name) = &expr.bare().kind { self.external(name) } else { None }
    }

    /// Whether it defines a part of the library that the program does not need.
    pub fn is_unused(&self, definition: &Definition) -> bool {
        definition.is_member_of_library && !definition.variables().any(|name| self.variables[name.id()].is_needed)
    }

    pub fn constructor(&self, number: usize) -> &Constructor {
        &self.constructors[number].declaration
    }

    /// The constructor that `number` is at run time.
    pub fn actual(&self, number: usize) -> usize {
        let chain = std::iter::successors(Some(number), |&number| self.constructors[number].same_as);
        chain.take(self.constructors.len()).last().unwrap_or(number)
    }

    /// The latest constructor or record that `name` may mean and that `fits`, or else the latest of all.
    pub fn find(&self, name: &Name, fits: impl Fn(usize) -> bool) -> Parsed<usize> {
        name.targets.iter().copied().find(|&number| fits(number)).or(name.targets.first().copied()).ok_or_else(|| {
            name.refusal
                .as_deref()
                .cloned()
                .unwrap_or_else(|| Fault::Type.at(name.span, format!("unknown `{}`", name.text)))
        })
    }

    /// Whether a constructor has this name, or a record this label.
    pub fn answers_to(&self, number: usize, text: &str) -> bool {
        let Constructor { name, fields, .. } = self.constructor(number);
        let mut labels = fields.iter().flat_map(|field| &field.label).peekable();
        if labels.peek().is_some() { labels.any(|label| label.text == text) } else { name.text == text }
    }

    /// The position of a label in a record.
    pub fn position(&self, record: usize, label: &Name) -> Parsed<usize> {
        let Constructor { name, fields, .. } = self.constructor(record);
        let found = fields.iter().position(|field| field.label.as_ref().is_some_and(|own| own.text == label.text));
        found.ok_or_else(|| Fault::Type.at(label.span, format!("`{}` has no field `{}`", name.text, label.text)))
    }

    /// For each field of a record in turn, what is `given` for it. If `is_whole`, every field must be given.
    pub fn arrange<'b, T>(&self, record: usize, given: &'b [(Name, T)], is_whole: bool) -> Parsed<Vec<Option<&'b T>>> {
        let fields = &self.constructor(record).fields;
        let mut arranged = vec![None; fields.len()];
        for (label, value) in given {
            if arranged[self.position(record, label)?].replace(value).is_some() {
                return Err(Fault::Type.at(label.span, format!("the field `{}` is given twice", label.text)));
            }
        }
        let missing = fields.iter().zip(&arranged).find(|(_, value)| is_whole && value.is_none());
        match missing.and_then(|(field, _)| field.label.as_ref()) {
            Some(label) => Err(Fault::Type.at(given[0].0.span, format!("the field `{}` is missing", label.text))),
            None => Ok(arranged),
        }
    }

    /// The position of a field that is assigned.
    pub fn mutable_position(&self, record: usize, label: &Name) -> Parsed<usize> {
        Some(self.position(record, label)?)
            .filter(|&position| self.constructor(record).fields[position].is_mutable)
            .ok_or_else(|| Fault::Type.at(label.span, format!("the field `{}` is not mutable", label.text)))
    }

    /// The fields in `C (a, b)`, which are one or two as `C` was declared.
    pub fn arguments<'b>(&self, number: usize, name: &Name, argument: Option<&'b Expr>) -> Parsed<Vec<&'b Expr>> {
        let parts = match argument.map(|argument| &argument.kind) {
            Some(Kind::Tuple(parts)) if self.constructor(number).fields.len() > 1 => parts.iter().collect(),
            _ => Vec::from_iter(argument),
        };
        self.counted(number, name, parts)
    }

    pub fn patterns<'b>(&self, number: usize, name: &Name, argument: Option<&'b Pattern>) -> Parsed<Vec<&'b Pattern>> {
        let arity = self.constructor(number).fields.len();
        let parts = match argument.map(|argument| (argument, &argument.kind)) {
            Some((_, PatternKind::Tuple(parts))) if arity > 1 => parts.iter().collect(),
            Some((wild, PatternKind::Wild)) => vec![wild; arity],
            _ => Vec::from_iter(argument),
        };
        self.counted(number, name, parts)
    }

    fn counted<T>(&self, number: usize, name: &Name, parts: Vec<T>) -> Parsed<Vec<T>> {
        let arity = self.constructor(number).fields.len();
        if parts.len() == arity {
            return Ok(parts);
        }
        let takes = counted(arity as u64, "argument");
        Err(Fault::Type.at(name.span, format!("`{}` takes {takes}, but is given {}", name.text, parts.len())))
    }
}
