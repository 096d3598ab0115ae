//! One parsed module, with a table of what it declares.

use rustc_hash::FxHashMap;

use super::ast::{Binding, Module, is_constructor};
use super::parser::parse;
use super::segments::{Block, Segmentation};
use crate::base::{Diagnostic, Fault, Parsed, Source, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Space {
    Value,
    /// Types and classes.
    Type,
}

/// What a name is, by the position of its declaration among those of its kind.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Declared {
    Binding(usize),
    /// A signature with no binding. In the library that is a primitive.
    Signature,
    Constructor {
        data: usize,
        index: usize,
    },
    Field {
        data: usize,
    },
    Method {
        class: usize,
    },
    Data(usize),
    Synonym(usize),
    Class(usize),
    Unreadable(usize),
}

#[derive(Debug)]
pub(super) struct Unit {
    pub source: Source,
    pub syntax: Module,
    pub blocks: Vec<Block>,
    pub is_library: bool,
    tables: [FxHashMap<String, Declared>; 2],
    line_starts: Vec<usize>,
}

pub(super) fn defined_twice(name: &str, span: Span) -> Diagnostic {
    Fault::Type.at(span, format!("`{name}` is defined twice"))
}

impl Unit {
    pub fn parse(source: Source, segmentation: Segmentation, is_library: bool) -> Parsed<Unit> {
        let (syntax, blocks) = parse(&source.text, segmentation)?;
        let tables = tables(&syntax)?;
        Ok(Unit { syntax, blocks, is_library, tables, ..Unit::empty(source) })
    }

    /// It declares nothing, and is only a home for errors in `source`.
    pub fn empty(source: Source) -> Unit {
        let line_starts = std::iter::once(0).chain(source.text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        Unit {
            source,
            syntax: Module::default(),
            blocks: Vec::new(),
            is_library: false,
            tables: Default::default(),
            line_starts,
        }
    }

    pub fn name(&self) -> &str {
        self.syntax.name.as_deref().unwrap_or("Main")
    }

    pub fn find(&self, space: Space, name: &str) -> Option<Declared> {
        self.tables[space as usize].get(name).copied()
    }

    pub fn names(&self, space: Space) -> impl Iterator<Item = &str> {
        self.tables[space as usize].keys().map(String::as_str)
    }

    /// The type of a constructor or a field, or the class of a method.
    pub fn parent(&self, name: &str) -> Option<&str> {
        match self.find(Space::Value, name)? {
            Declared::Constructor { data, .. } | Declared::Field { data } => Some(&self.syntax.data[data].name.text),
            Declared::Method { class } => Some(&self.syntax.classes[class].name.text),
            _ => None,
        }
    }

    /// `File.hs:12`
    pub fn place(&self, span: Span) -> String {
        format!("{}:{}", self.source.name, self.line_starts.partition_point(|&start| start <= span.start))
    }
}

fn tables(module: &Module) -> Parsed<[FxHashMap<String, Declared>; 2]> {
    let mut tables: [FxHashMap<String, Declared>; 2] = Default::default();
    let mut declare = |space: Space, name: &str, span: Span, declared: Declared| {
        match tables[space as usize].insert(name.to_owned(), declared) {
            // The constructors of one type may share a field.
            Some(earlier) if earlier != declared || !matches!(declared, Declared::Field { .. }) => {
                Err(defined_twice(name, span))
            }
            _ => Ok(()),
        }
    };
    for (index, binding) in module.bindings.values.iter().enumerate() {
        Binding::bound(binding)
            .into_iter()
            .try_for_each(|(name, span)| declare(Space::Value, name, span, Declared::Binding(index)))?;
    }
    for (data, declaration) in module.data.iter().enumerate() {
        declare(Space::Type, &declaration.name.text, declaration.name.span, Declared::Data(data))?;
        for (index, constructor) in declaration.constructors.iter().enumerate() {
            declare(
                Space::Value,
                &constructor.name.text,
                constructor.name.span,
                Declared::Constructor { data, index },
            )?;
            let mut labels = constructor.fields.iter().filter_map(|field| field.label.as_ref());
            labels.try_for_each(|label| declare(Space::Value, &label.text, label.span, Declared::Field { data }))?;
        }
    }
    for (index, synonym) in module.synonyms.iter().enumerate() {
        declare(Space::Type, &synonym.name.text, synonym.name.span, Declared::Synonym(index))?;
    }
    for (class, declaration) in module.classes.iter().enumerate() {
        declare(Space::Type, &declaration.name.text, declaration.name.span, Declared::Class(class))?;
        let mut methods = declaration.members.signatures.iter();
        methods.try_for_each(|(name, _)| declare(Space::Value, &name.text, name.span, Declared::Method { class }))?;
    }
    let [values, types] = &mut tables;
    for (name, _) in &module.bindings.signatures {
        values.entry(name.text.clone()).or_insert(Declared::Signature);
    }
    for (index, unreadable) in module.bindings.unreadable.iter().enumerate() {
        values.extend(unreadable.function.clone().map(|name| (name, Declared::Unreadable(index))));
        if let [keyword, name, ..] = &unreadable.words[..]
            && ["data", "newtype", "type"].contains(&keyword.as_str())
            && is_constructor(name)
        {
            types.entry(name.clone()).or_insert(Declared::Unreadable(index));
        }
    }
    Ok(tables)
}
