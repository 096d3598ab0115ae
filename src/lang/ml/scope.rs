//! What names mean: variables by nesting, and constructors and labels by their place in the file.

use rustc_hash::FxHashMap;

use super::ast::{Constructor, Expr, External, Item, Kind, Pattern, PatternKind, Program};
use super::lexer::outside;
use crate::base::{Diagnostic, Fault, Ident, Parsed, counted, did_you_mean};
use crate::lang::scope::Scope;

/// What may stand before a name of the library, to pass over the program's own.
pub(super) const STDLIB: &str = "Stdlib.";

pub(super) fn unqualified(name: &Ident) -> &str {
    name.text.strip_prefix(STDLIB).unwrap_or(&name.text)
}

/// The error for a name that is not in scope, or that is OCaml's and outside the subset.
pub(super) fn unknown<'a>(what: &str, name: &Ident, known: impl IntoIterator<Item = &'a str>) -> Diagnostic {
    let text = unqualified(name);
    let refused = match text.split_once('.').map_or(text, |(module, _)| module) {
        "float" | "Float" | "float_of_int" | "int_of_float" | "print_float" | "string_of_float" | "sqrt" | "**" => {
            Some("floats")
        }
        "array" | "Array" => Some("arrays"),
        "Lazy" => Some("lazy values"),
        "List" | "String" | "Char" | "Option" | "Int" | "Fun" | "Printf" => None,
        module if module != text => Some("other modules"),
        _ => None,
    };
    match refused {
        Some(what) => Fault::Syntax.at(name.span, outside(what, text)),
        None => Fault::Type
            .at(name.span, format!("unknown {what} `{}`", name.text))
            .help(did_you_mean(text, known.into_iter().filter(|&other| other != text))),
    }
}

pub(super) fn bind_external<'a, T: Clone>(scope: &mut Scope<'a, T>, external: &'a External, meaning: T) {
    scope.bind_outermost(&external.full_name, meaning.clone());
    scope.bind(&external.name, meaning);
}

/// What a variable means.
pub(super) fn find<T: Clone>(scope: &Scope<'_, T>, name: &Ident) -> Parsed<T> {
    scope.get(&name.text).ok_or_else(|| unknown("name", name, scope.spellings()))
}

/// Every constructor and record, numbered in the order of their declarations.
#[derive(Default)]
pub(super) struct Constructors<'a> {
    pub all: Vec<&'a Constructor>,
    /// The constructors of each type that has some.
    pub families: Vec<Vec<usize>>,
    pub exceptions: Vec<usize>,
    /// For each constructor's name and each label, where it comes into scope and which constructor it belongs to.
    named: FxHashMap<&'a str, Vec<(usize, usize)>>,
}

impl<'a> Constructors<'a> {
    /// The library declares `ref` first and `option` next.
    pub const REF: usize = 0;
    pub const NONE: usize = 1;

    pub fn new(library: &'a Program, program: &'a Program) -> Constructors<'a> {
        let mut table = Constructors::default();
        for (index, item) in library.items.iter().chain(&program.items).enumerate() {
            let is_own = index >= library.items.len();
            match item {
                Item::Exception(constructor) => {
                    let number = table.add(constructor, is_own);
                    table.exceptions.push(number);
                }
                Item::Types(types) => {
                    for declaration in types.iter().filter(|declaration| !declaration.constructors.is_empty()) {
                        let family = declaration.constructors.iter().map(|each| table.add(each, is_own)).collect();
                        table.families.push(family);
                    }
                }
                _ => {}
            }
        }
        table
    }

    fn add(&mut self, constructor: &'a Constructor, is_own: bool) -> usize {
        let labels: Vec<&Ident> = constructor.fields.iter().flat_map(|field| &field.label).collect();
        let start = if is_own { constructor.name.span.start } else { 0 };
        for name in if labels.is_empty() { vec![&constructor.name] } else { labels } {
            self.named.entry(&name.text).or_default().push((start, self.all.len()));
        }
        self.all.push(constructor);
        self.all.len() - 1
    }

    /// The latest constructor with this name or label that `fits`, or else the latest of all.
    pub fn find(&self, name: &Ident, fits: impl Fn(usize) -> bool) -> Parsed<usize> {
        let declared = self.named.get(name.text.as_str()).into_iter().flatten().rev();
        let mut visible = declared.filter(|&&(start, _)| start <= name.span.start).map(|&(_, number)| number);
        visible.clone().find(|&number| fits(number)).or(visible.next()).ok_or_else(|| {
            let what = if name.text.starts_with(char::is_uppercase) { "constructor" } else { "field" };
            unknown(what, name, self.named.keys().copied())
        })
    }

    /// The position of a label in a record.
    pub fn position(&self, record: usize, label: &Ident) -> Parsed<usize> {
        let Constructor { name, fields } = self.all[record];
        let found = fields.iter().position(|field| field.label.as_ref().is_some_and(|own| own.text == label.text));
        found.ok_or_else(|| Fault::Type.at(label.span, format!("`{}` has no field `{}`", name.text, label.text)))
    }

    /// For each field of a record in turn, what is `given` for it. If `is_whole`, every field must be given.
    pub fn arrange<'b, T>(&self, record: usize, given: &'b [(Ident, T)], is_whole: bool) -> Parsed<Vec<Option<&'b T>>> {
        let fields = &self.all[record].fields;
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
    pub fn mutable_position(&self, record: usize, label: &Ident) -> Parsed<usize> {
        Some(self.position(record, label)?)
            .filter(|&position| self.all[record].fields[position].is_mutable)
            .ok_or_else(|| Fault::Type.at(label.span, format!("the field `{}` is not mutable", label.text)))
    }

    /// The fields in `C (a, b)`, which are one or two as `C` was declared.
    pub fn arguments<'b>(&self, number: usize, name: &Ident, argument: Option<&'b Expr>) -> Parsed<Vec<&'b Expr>> {
        let parts = match argument.map(|argument| &argument.kind) {
            Some(Kind::Tuple(parts)) if self.all[number].fields.len() > 1 => parts.iter().collect(),
            _ => Vec::from_iter(argument),
        };
        self.counted(number, name, parts)
    }

    pub fn patterns<'b>(&self, number: usize, name: &Ident, argument: Option<&'b Pattern>) -> Parsed<Vec<&'b Pattern>> {
        let arity = self.all[number].fields.len();
        let parts = match argument.map(|argument| (argument, &argument.kind)) {
            Some((_, PatternKind::Tuple(parts))) if arity > 1 => parts.iter().collect(),
            Some((wild, PatternKind::Wild)) => vec![wild; arity],
            _ => Vec::from_iter(argument),
        };
        self.counted(number, name, parts)
    }

    fn counted<T>(&self, number: usize, name: &Ident, parts: Vec<T>) -> Parsed<Vec<T>> {
        let arity = self.all[number].fields.len();
        if parts.len() == arity {
            return Ok(parts);
        }
        let takes = counted(arity as u64, "argument");
        Err(Fault::Type.at(name.span, format!("`{}` takes {takes}, but is given {}", name.text, parts.len())))
    }
}
