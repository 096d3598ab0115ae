//! Bodies and the top level, as in R7RS, section 5.
//!
//! They take two passes. The first expands each form just far enough to see whether it is a definition, and binds the
//! name if so. The second expands the rest, with all those names in scope.

use bumpalo::Bump;
use rustc_hash::{FxHashMap, FxHashSet};

use super::ast::{Form, Item, Mention, Program, Time, VOID, VariableId};
use super::datum::{Datum, Name, Shape};
use super::dialect::{Dialect, InternalDefinitions};
use super::expand::{Expanded, Expander, malformed};
use super::parser;
use super::scope::{Meaning, TOP_LEVEL};
use crate::base::{Fault, Parsed, Span, deep};

/// What the first pass leaves of a form.
enum Entry<'a> {
    Expression(Datum<'a>),
    Definition {
        name: Datum<'a>,
        variable: VariableId,
        value: Option<Datum<'a>>,
        span: Span,
    },
    /// At the top level, a name stops or starts being a macro, or becomes another.
    Rebinding {
        name: Name<'a>,
        before: Meaning<'a>,
        after: Meaning<'a>,
    },
}

pub(super) fn program<'a>(
    data: &'a [Datum<'a>],
    dialect: Dialect,
    internal_definitions: InternalDefinitions,
    arena: &'a Bump,
) -> Parsed<Program<'a>> {
    let mut expander = Expander::new(dialect, internal_definitions, arena);
    expander.scope.enter();
    let items = expander.top_level(data)?;
    expander.scope.leave(0);
    expander.scope.enter();
    (expander.is_in_prelude, expander.internal_definitions) = (true, InternalDefinitions::LetrecStar);
    let (mut prelude, mut seen) = (Vec::new(), FxHashSet::default());
    while let Some(procedure) = expander.used.pop() {
        let Some(source) = procedure.source.filter(|_| seen.insert(procedure.name)) else { continue };
        let whole = parser::read(source, false, arena)?[0];
        let (_, value) = expander.definition(&whole, &whole.list().unwrap_or_default()[1..])?;
        prelude.push((procedure.name, expander.defined_value(value)?.into()));
    }
    let Expander { scope, needs, .. } = expander;
    Ok(Program { items, is_loaded: dialect != Dialect::R6rs, prelude, variables: scope.variables, needs })
}

impl<'a> Expander<'a> {
    /// The name and the value of a `define`. Each list around the name stands for a `lambda`.
    fn definition(&self, whole: &Datum<'a>, operands: &'a [Datum<'a>]) -> Parsed<(Datum<'a>, Option<Datum<'a>>)> {
        let usage = || malformed(whole, "(define name expression)` or `(define (name parameter ...) body)");
        let (mut target, body) = operands.split_first().ok_or_else(usage)?;
        let mut body = body.to_vec();
        while let Shape::List([inner, names @ ..], rest) = target.shape {
            let parameters = Datum::joined(names.to_vec(), rest.copied(), target.span, self.arena);
            (target, body) = (inner, vec![self.form("lambda", [parameters].into_iter().chain(body), whole.span)]);
        }
        if body.len() > 1 || matches!(target.shape, Shape::List(..)) { Err(usage()) } else { Ok((*target, body.pop())) }
    }

    fn defined_value(&mut self, value: Option<Datum<'a>>) -> Expanded<'a> {
        value.map_or(Ok(VOID), |value| deep(|| self.expression(&value)))
    }

    /// Binds a defined name. Only at the top level may it have been defined before.
    pub fn define(&mut self, name: &Datum<'a>, meaning: Meaning<'a>) -> Parsed<Option<Meaning<'a>>> {
        let name = if self.scope.level() == TOP_LEVEL { name.name()? } else { self.scope.new_name(name)? };
        let before = self.scope.bound_here(name);
        self.scope.bind(name, meaning);
        Ok(before.filter(|&before| before != meaning))
    }

    /// The first pass.
    fn entries(&mut self, data: &'a [Datum<'a>]) -> Parsed<Vec<Entry<'a>>> {
        let (mut entries, mut pending) = (Vec::new(), Vec::from_iter(data.iter().rev().copied()));
        let is_top = self.scope.level() == TOP_LEVEL;
        while let Some(datum) = pending.pop() {
            let datum = self.head_expanded(datum)?;
            let parts = datum.list().and_then(<[Datum<'_>]>::split_first);
            let (keyword, operands) =
                parts.and_then(|(head, rest)| Some((self.scope.keyword(head)?, rest))).unwrap_or_default();
            let (name, after) = match (keyword, operands) {
                ("define", _) => {
                    let (name, value) = self.definition(&datum, operands)?;
                    let variable = match self.scope.bound_here(name.name()?) {
                        Some(Meaning::Variable(variable)) => variable,
                        _ => self.scope.hidden(name.text()),
                    };
                    self.scope.variables[variable].is_hidden = name.name()?.is_built_in();
                    let (after, at) = (Meaning::Variable(variable), entries.len());
                    entries.push(Entry::Definition { name, variable, value, span: datum.span });
                    if let Some(before) = self.define(&name, after)? {
                        entries.insert(at, Entry::Rebinding { name: name.name()?, before, after });
                    }
                    continue;
                }
                ("define-syntax", [name @ Datum { shape: Shape::Symbol(_), .. }, transformer]) => {
                    (name, self.transformer(transformer, self.scope.level(), false)?)
                }
                ("define-syntax" | "define-macro" | "defmacro", [target, _, ..]) => {
                    (if let Shape::List([name, ..], _) = target.shape { name } else { target }, Meaning::Unsupported)
                }
                ("define-syntax", _) => return Err(malformed(&datum, "(define-syntax name (syntax-rules ...))")),
                _ => {
                    match self.spliced(&datum, keyword, operands, is_top)? {
                        Some(forms) => pending.extend(forms.into_iter().rev()),
                        None => entries.push(Entry::Expression(datum)),
                    }
                    continue;
                }
            };
            if let Some(before) = self.define(name, after)? {
                entries.push(Entry::Rebinding { name: name.name()?, before, after });
            }
        }
        Ok(entries)
    }

    /// The forms that `whole` stands for, if it is one that may hold definitions.
    fn spliced(
        &mut self,
        whole: &Datum<'a>,
        keyword: &str,
        operands: &'a [Datum<'a>],
        is_top: bool,
    ) -> Parsed<Option<Vec<Datum<'a>>>> {
        Ok(Some(match (keyword, operands) {
            ("begin", _) => operands.to_vec(),
            ("define-record-type", _) => self.record_type(whole, operands)?,
            ("struct" | "define-struct", _) if self.dialect == Dialect::Racket => {
                self.structure(whole, keyword, operands)?
            }
            ("let-syntax" | "letrec-syntax", [bindings, forms @ ..]) if is_top || self.dialect == Dialect::R6rs => {
                self.spliced_syntax(keyword == "letrec-syntax", bindings, forms)?
            }
            ("import", _) if is_top => self.import(operands, &mut |text| Name { text, alias: None })?,
            ("define-library" | "library", [name, declarations @ ..]) if is_top => self.library(name, declarations)?,
            ("#%require" | "require", _) if is_top && (keyword != "require" || self.dialect == Dialect::Racket) => {
                // A file of the user's own could mean anything. Racket's libraries only add names.
                let files = operands.iter().filter(|module| matches!(module.shape, Shape::String(_)));
                files.map(|file| self.form("load", [*file], file.span)).collect()
            }
            ("#%provide" | "use-modules" | "declare", _) if is_top => Vec::new(),
            _ => return Ok(None),
        }))
    }

    /// The definitions and expressions that end the form `whole`.
    pub fn body(&mut self, whole: &Datum<'a>, data: &'a [Datum<'a>]) -> Expanded<'a> {
        let level = self.scope.level();
        self.scope.enter();
        let (entries, mut items) = (self.entries(data)?, Vec::new());
        if !matches!(entries.last(), Some(Entry::Expression(_))) {
            return Err(Fault::Syntax.at(whole.span, "the body of this form must end with an expression"));
        }
        for entry in entries {
            let (variable, value, span) = match entry {
                Entry::Expression(datum) => (None, Some(datum), datum.span),
                Entry::Definition { variable, value, span, .. } => (Some(variable), value, span),
                Entry::Rebinding { .. } => continue,
            };
            let form = self.defined_value(value)?;
            items.push(self.item(variable, form, span));
        }
        self.scope.leave(level);
        let leading = items.iter().take_while(|item| item.defines.is_some()).count();
        // Where every value is a procedure or a constant, the two meanings are the same.
        let may_differ = items[..leading].iter().any(|item| !item.form.0.is_inert()) && leading > 1;
        let is_r5rs = items[leading..].iter().all(|item| item.defines.is_none());
        if self.internal_definitions == InternalDefinitions::Letrec && may_differ && is_r5rs {
            let expressions = items.split_off(leading);
            return Ok(Form::Letrec(Some("the definition of"), items, Form::Body(expressions).into()));
        }
        Ok(Form::Body(items))
    }

    fn top_level(&mut self, data: &'a [Datum<'a>]) -> Parsed<Vec<Item<'a>>> {
        let (entries, mut items) = (self.entries(data)?, Vec::new());
        // The second pass meets each meaning of a name in its turn again.
        for entry in entries.iter().rev() {
            if let Entry::Rebinding { name, before, .. } = *entry {
                self.scope.bind(name, before);
            }
        }
        // Whether the first definition of each variable was inert, and the end of the last form that was not.
        let (mut defined, mut last_run) = (FxHashMap::<VariableId, bool>::default(), 0);
        for entry in entries {
            let (defines, form, span) = match entry {
                Entry::Rebinding { name, after, .. } => {
                    self.scope.bind(name, after);
                    continue;
                }
                Entry::Expression(datum) => (None, self.top_level_expression(datum)?, datum.span),
                Entry::Definition { name, variable, value, span } => {
                    let value = self.defined_value(value)?;
                    last_run = if value.is_inert() { last_run } else { self.scope.tick() };
                    let is_first = !defined.contains_key(&variable);
                    let was_inert = *defined.entry(variable).or_insert(value.is_inert());
                    if is_first && !self.starts_as_library(&name, variable, last_run) {
                        (Some(variable), value, span)
                    } else {
                        self.scope.mention(variable);
                        let known = &mut self.scope.variables[variable];
                        (known.is_assigned, known.may_be_abandoned) = (true, !was_inert && known.library.is_none());
                        (None, Form::Redefine(Mention { variable, span }, value.into()), span)
                    }
                }
            };
            let runs = !matches!(&form, Form::Redefine(..)) && !form.is_inert();
            items.push(self.item(defines, form, span));
            last_run = if runs { self.scope.time } else { last_run };
        }
        Ok(items)
    }

    fn top_level_expression(&mut self, datum: Datum<'a>) -> Expanded<'a> {
        let (Some(printer), span) = (self.dialect.printer(), datum.span) else { return self.expression(&datum) };
        self.expression(&self.form(printer, [datum], span))
    }

    /// Until the program's own definition of a name has run, it means the library's procedure. That can be seen only if
    /// something has run, at the time `last_run`, since the name was first mentioned.
    fn starts_as_library(&mut self, name: &Datum<'a>, variable: VariableId, last_run: Time) -> bool {
        let may_be_seen = self.scope.variables[variable].mentions.is_some_and(|(first, _)| first < last_run);
        let procedure = self.prelude.procedure(name.text()).filter(|_| may_be_seen && !self.dialect.is_module());
        procedure
            .inspect(|&procedure| {
                self.give_library_value(variable, procedure);
                self.needs.add_use(procedure);
            })
            .is_some()
    }

    pub fn let_syntax(
        &mut self,
        whole: &Datum<'a>,
        is_recursive: bool,
        list: &Datum<'a>,
        body: &'a [Datum<'a>],
    ) -> Expanded<'a> {
        let level = self.scope.level() + usize::from(is_recursive);
        let transformer =
            |(name, value): (&'a Datum<'a>, &'a Datum<'a>)| Ok((name, self.transformer(value, level, false)?));
        let macros: Vec<_> = syntax_bindings(list)?.into_iter().map(transformer).collect::<Parsed<_>>()?;
        self.scope.enter();
        macros.into_iter().try_for_each(|(name, meaning)| self.define(name, meaning).map(drop))?;
        self.body(whole, body)
    }

    /// A `let-syntax` whose definitions belong to the body around it. Its keywords are renamed, so that they end with it.
    fn spliced_syntax(
        &mut self,
        is_recursive: bool,
        list: &Datum<'a>,
        forms: &'a [Datum<'a>],
    ) -> Parsed<Vec<Datum<'a>>> {
        let bindings = syntax_bindings(list)?;
        let alias = |&(name, _): &(&Datum<'a>, _)| Ok((name.name()?, self.alias(name.name()?, self.scope.level())));
        let aliases: FxHashMap<Name<'a>, Name<'a>> = bindings.iter().map(alias).collect::<Parsed<_>>()?;
        let renamed = |datum: &Datum<'a>| self.renamed(datum, &mut |name| aliases.get(&name).copied().unwrap_or(name));
        let definition = |(name, value): (&Datum<'a>, &Datum<'a>)| {
            self.form("define-syntax", [renamed(name), if is_recursive { renamed(value) } else { *value }], name.span)
        };
        Ok(bindings.into_iter().map(definition).chain(forms.iter().map(renamed)).collect())
    }
}

fn syntax_bindings<'a>(list: &Datum<'a>) -> Parsed<Vec<(&'a Datum<'a>, &'a Datum<'a>)>> {
    let binding = |item: &'a Datum<'a>| match item.list() {
        Some([name, transformer]) => Ok((name, transformer)),
        _ => Err(malformed(item, "(name (syntax-rules ...))")),
    };
    list.list().ok_or_else(|| malformed(list, "((name (syntax-rules ...)) ...)"))?.iter().map(binding).collect()
}
