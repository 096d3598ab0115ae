//! The types of patterns, and which constructor or record a name means.

use super::Inference;
use crate::base::{Parsed, Span, deep};
use crate::lang::ml::ast::{Literal, Name, Pattern, PatternKind};
use crate::lang::ml::tables::Tables;
use crate::types::{Form, Ty, TypeConstructor};

/// A constructor, and the types of its fields.
type Chosen = (usize, Vec<Ty>);

impl<'a> Inference<'a> {
    /// Requires `expected` to be made by `tycon`, and gives its arguments.
    pub(super) fn parts(&mut self, span: Span, expected: Ty, tycon: TypeConstructor, count: usize) -> Parsed<Vec<Ty>> {
        match self.types.form(expected) {
            Form::Applied(found, parts) if found == tycon && parts.len() == count => Ok(parts.to_vec()),
            _ => {
                let parts: Vec<Ty> = (0..count).map(|_| self.types.fresh()).collect();
                let found = self.types.apply(tycon, &parts);
                self.require(span, expected, found).map(|()| parts)
            }
        }
    }

    /// Requires `expected` to be a list, an array or the like, and gives the type of its items.
    pub(super) fn item_of(&mut self, span: Span, expected: Ty, container: &str) -> Parsed<Ty> {
        Ok(self.parts(span, expected, self.declared.built_in(container), 1)?[0])
    }

    pub(super) fn built_in(&mut self, name: &str) -> Ty {
        self.types.apply(self.declared.built_in(name), &[])
    }

    pub(super) fn literal(&mut self, literal: &Literal) -> Ty {
        match literal {
            Literal::Int(_) => Ty::INT,
            Literal::Str(_) => Ty::STRING,
            Literal::Bool(_) => Ty::BOOL,
            Literal::Char(_) => self.built_in("char"),
            Literal::Float(_) => self.built_in("float"),
            Literal::Boxed(_, name) => self.built_in(name),
        }
    }

    /// Picks the constructor or record that `name` means. If the type that is expected is known, it need not be in scope.
    pub(super) fn choose(
        &mut self,
        span: Span,
        name: &Name,
        expected: Ty,
        fits: impl Fn(usize) -> bool,
    ) -> Parsed<Chosen> {
        let by_type = self.types.head(expected).and_then(|tycon| {
            let is_made = |&number: &usize| self.types.head(self.declared.result(&self.types, number)) == Some(tycon);
            let is_named = |&number: &usize| {
                self.tables.constructors[number].owner != Tables::EXN && self.tables.answers_to(number, &name.text)
            };
            name.targets
                .iter()
                .copied()
                .find(is_made)
                .or_else(|| self.declared.constructors_of(tycon).iter().copied().find(is_named))
        });
        let number = by_type.map_or_else(|| self.tables.find(name, fits), Ok)?;
        self.typing.choices.insert(name.site, number);
        let (fields, result) = self.instantiate_constructor(number);
        self.require(span, expected, result).map(|()| (number, fields))
    }

    /// `choose` for a record with these labels, and if `is_whole` no others.
    pub(super) fn choose_record<T>(
        &mut self,
        span: Span,
        given: &[(Name, T)],
        is_whole: bool,
        expected: Ty,
    ) -> Parsed<Chosen> {
        let tables = self.tables;
        self.choose(span, &given[0].0, expected, |record| tables.arrange(record, given, is_whole).is_ok())
    }

    /// Every side of an or-pattern binds the same variables, to the same types.
    fn bind(&mut self, name: &Name, ty: Ty) -> Parsed<()> {
        let known = *self.schemes[name.id()].get_or_insert(ty);
        self.require(name.span, known, ty)
    }

    pub(super) fn pattern(&mut self, pattern: &'a Pattern, expected: Ty) -> Parsed<()> {
        let span = pattern.span;
        let each = |parts: &'a [Pattern], ty: Ty| parts.iter().map(|part| (part, ty)).collect();
        let parts: Vec<(&Pattern, Ty)> = match &pattern.kind {
            PatternKind::Wild | PatternKind::Refused(..) => vec![],
            PatternKind::Var(name) => return self.bind(name, expected),
            PatternKind::Literal(literal) => {
                let ty = self.literal(literal);
                return self.require(span, expected, ty);
            }
            PatternKind::Range(..) => return self.parts(span, expected, self.declared.built_in("char"), 0).map(drop),
            PatternKind::Construct(name, argument) => {
                let (number, fields) = self.choose(span, name, expected, |_| true)?;
                self.tables.patterns(number, name, argument.as_deref())?.into_iter().zip(fields).collect()
            }
            PatternKind::Tuple(parts) => {
                parts.iter().zip(self.parts(span, expected, TypeConstructor::TUPLE, parts.len())?).collect()
            }
            PatternKind::List(items) => each(items, self.item_of(span, expected, "list")?),
            PatternKind::Array(items) => each(items, self.item_of(span, expected, "array")?),
            PatternKind::Lazy(inner) => vec![(inner, self.item_of(span, expected, "lazy_t")?)],
            PatternKind::Cons(head, tail) => vec![(head, self.item_of(span, expected, "list")?), (tail, expected)],
            PatternKind::Record(given) => {
                let (record, fields) = self.choose_record(span, given, false, expected)?;
                let arranged = self.tables.arrange(record, given, false)?;
                arranged.into_iter().zip(fields).filter_map(|(pattern, ty)| Some((pattern?, ty))).collect()
            }
            PatternKind::Or(sides) => each(sides, expected),
            PatternKind::As(inner, name) => {
                deep(|| self.pattern(inner, expected))?;
                let ty = self.alias_type(inner, expected)?;
                return self.bind(name, ty);
            }
            PatternKind::Annotated(inner, ty) => {
                let ty = self.annotation(ty)?;
                self.require(span, expected, ty)?;
                vec![(inner, ty)]
            }
        };
        parts.into_iter().try_for_each(|(part, ty)| deep(|| self.pattern(part, ty)))
    }

    /// The type of `x` in `pattern as x`, which is as general as if the value were built again from its parts.
    fn alias_type(&mut self, pattern: &'a Pattern, matched: Ty) -> Parsed<Ty> {
        let (span, result) = (pattern.span, self.types.fresh());
        let parts: Vec<(&Pattern, (Ty, Ty))> = match &pattern.kind {
            PatternKind::Construct(name, argument) => {
                let ((number, old), (_, new)) =
                    (self.choose(span, name, matched, |_| true)?, self.choose_again(span, name, result)?);
                self.tables
                    .patterns(number, name, argument.as_deref())?
                    .into_iter()
                    .zip(old.into_iter().zip(new))
                    .collect()
            }
            PatternKind::Tuple(parts) => {
                let [old, new] = [matched, result].map(|ty| self.parts(span, ty, TypeConstructor::TUPLE, parts.len()));
                parts.iter().zip(old?.into_iter().zip(new?)).collect()
            }
            PatternKind::List(items) => {
                let types = (self.item_of(span, matched, "list")?, self.item_of(span, result, "list")?);
                items.iter().map(|item| (item, types)).collect()
            }
            PatternKind::Or(sides) => sides.iter().map(|side| (side, (matched, result))).collect(),
            _ => return Ok(matched),
        };
        for (part, (old, new)) in parts {
            let ty = deep(|| self.alias_type(part, old))?;
            self.require(part.span, new, ty)?;
        }
        Ok(result)
    }

    fn choose_again(&mut self, span: Span, name: &Name, expected: Ty) -> Parsed<Chosen> {
        let number = self.typing.choices[&name.site];
        let (fields, result) = self.instantiate_constructor(number);
        self.require(span, expected, result).map(|()| (number, fields))
    }
}
