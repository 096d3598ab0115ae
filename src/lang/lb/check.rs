//! The simple types of the target calculus: Figure 8 without its degrees, which `degrees` then finds.

use std::collections::BTreeMap;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::ast::{Degree, Expr, Record, Type};
use super::infer::{CORE, Inference, Piece, Rules};
use crate::base::{Fault, Ident, Parsed, Span, deep, did_you_mean};
use crate::types::{Form, Ty, TypeConstructor, Types};

pub(super) type Typing<'a> = Inference<'a, Record>;

/// Selections that wait for one another are resolved in rounds, which may look at this many in all.
const MAX_RETRIES: usize = 20_000_000;

#[derive(Default)]
pub(crate) struct State {
    /// One type type constructor for each sorted list of labels.
    type_constructors: FxHashMap<Vec<String>, TypeConstructor>,
    labels: FxHashMap<TypeConstructor, Vec<String>>,
    /// Selections from records whose types are not known yet: the record, the label, and the field.
    pending: Vec<(Ty, Ident, Ty)>,
    /// The degrees that annotations give.
    pub(super) written: Vec<(Ty, Degree, Span)>,
    /// The degrees of the arrows, once they are found. One that is missing is infinite.
    pub(super) degrees: Option<FxHashMap<Ty, Degree>>,
}

pub(super) fn simple_types(program: &Expr) -> Parsed<Typing<'_>> {
    let mut typing = Inference::new(State::default(), true);
    typing.infer(program)?;
    typing.resolve_selections().map(|()| typing)
}

impl Typing<'_> {
    fn record(&mut self, fields: BTreeMap<String, Ty>) -> Ty {
        let (labels, parts): (Vec<String>, Vec<Ty>) = fields.into_iter().unzip();
        let tycon = *self.state.type_constructors.entry(labels).or_insert_with_key(|labels| {
            let tycon = self.types.declare("record", labels.len(), CORE, None);
            self.state.labels.insert(tycon, labels.clone());
            tycon
        });
        self.types.apply(tycon, &parts)
    }

    /// The sorted labels of a record type, and the types of its fields.
    pub(super) fn as_record(&self, ty: Ty) -> Option<(&[String], &[Ty])> {
        let Form::Applied(tycon, parts) = self.types.form(ty) else { return None };
        Some((self.state.labels.get(&tycon)?, parts))
    }

    /// The type of a field; `None` if the record's type is not known yet.
    fn field(&self, record: Ty, label: &Ident) -> Parsed<Option<Ty>> {
        if matches!(self.types.form(record), Form::Variable(_)) {
            return Ok(None);
        }
        let (labels, parts) = self.as_record(record).unwrap_or_default();
        labels.binary_search(&label.text).map(|index| Some(parts[index])).map_err(|_| {
            let message = format!("a value of type `{}` has no field `{}`", self.show(record), label.text);
            Fault::Type.at(label.span, message).help(did_you_mean(&label.text, labels.iter().map(String::as_str)))
        })
    }

    /// A record that nothing else describes has just the fields that are selected from it.
    fn resolve_selections(&mut self) -> Parsed<()> {
        let (mut pending, mut retries) = (std::mem::take(&mut self.state.pending), 0);
        loop {
            let (before, mut seen, mut waiting) = (pending.len(), FxHashMap::default(), Vec::new());
            for (record, label, field) in pending {
                retries += 1;
                if retries > MAX_RETRIES {
                    return Err(Fault::Type.at(label.span, "the types here are too large to check"));
                }
                let key = (self.types.find(record), label.text.clone());
                if let Some(known) = self.field(record, &label)?.or_else(|| seen.get(&key).copied()) {
                    self.expect(known, field, label.span)?;
                } else {
                    seen.insert(key, field);
                    waiting.push((record, label, field));
                }
            }
            pending = waiting;
            if pending.len() == before {
                break;
            }
        }
        let groups = pending.iter().into_group_map_by(|(record, ..)| self.types.find(*record));
        for (record, group) in groups.into_iter().sorted_by_key(|(_, group)| group[0].1.span.start) {
            let least = self.record(group.iter().map(|(_, label, field)| (label.text.clone(), *field)).collect());
            self.agree([record, least], group[0].1.span, |found, least| {
                format!("this selects from a value of type `{found}`, which would have to be `{least}`")
            })?;
        }
        Ok(())
    }
}

impl Rules for Record {
    type State = State;

    fn infer<'a>(&'a self, _: &'a Expr, typing: &mut Typing<'a>) -> Parsed<Ty> {
        let fields = self.0.iter().map(|field| Ok((field.name.text.clone(), typing.infer(&field.value)?)));
        fields.collect::<Parsed<_>>().map(|fields| typing.record(fields))
    }

    fn select<'a>(record: Ty, label: &'a Ident, typing: &mut Typing<'a>) -> Parsed<Ty> {
        Ok(typing.field(record, label)?.unwrap_or_else(|| {
            let field = typing.fresh();
            typing.state.pending.push((record, label.clone(), field));
            field
        }))
    }

    fn written(ty: &Type, typing: &mut Typing) -> Parsed<Ty> {
        let mut part = |ty| deep(|| Record::written(ty, typing));
        Ok(match ty {
            Type::Int => Ty::INT,
            Type::Bool => Ty::BOOL,
            Type::Arrow(parameter, degree, result) => {
                let (parameter, result) = (part(parameter)?, part(result)?);
                let (arrow, variable) = typing.function(parameter, result);
                typing.state.written.extend(degree.map(|(degree, span)| (variable, degree, span)));
                arrow
            }
            Type::Record(fields) => {
                let fields = fields.iter().map(|(label, ty)| Ok((label.text.clone(), part(ty)?)));
                fields.collect::<Parsed<_>>().map(|fields| typing.record(fields))?
            }
        })
    }

    fn arrow(variable: Ty, state: &State) -> String {
        let Some(degrees) = &state.degrees else { return "->".to_owned() };
        format!("-{}->", degrees.get(&variable).unwrap_or(&Degree::Infinite))
    }

    fn layout(tycon: TypeConstructor, _: &[Ty], _: &Types, state: &State) -> Vec<Piece> {
        let fields = state.labels[&tycon].iter().enumerate().flat_map(|(index, label)| {
            [Piece::Text(format!("{}{label} : ", if index == 0 { "" } else { "; " })), Piece::Argument(index)]
        });
        [Piece::Text("{".to_owned())].into_iter().chain(fields).chain([Piece::Text("}".to_owned())]).collect()
    }
}
