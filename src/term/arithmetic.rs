//! What the strict operators give for two values.

use std::cmp::Ordering;

use super::Operator::{self, *};
use super::scalar::{self, Scalar};
use super::{Arena, Shape, Stop, Tag, Term};

#[inline]
fn holds(operator: Operator, order: Ordering) -> Term {
    Term::boolean(operator.admits(order))
}

impl Arena {
    fn binary(&mut self, operator: Operator, left: Term, right: Term) -> Term {
        self.make(Shape::new(Tag::Binary, operator as u32, left, right))
    }

    /// `None` unless it is an integer or a truth value.
    #[inline]
    pub(super) fn arithmetic(&mut self, operator: Operator, left: i64, right: i64) -> Option<Term> {
        match operator.is_comparison() {
            true => Some(holds(operator, left.cmp(&right))),
            false => scalar::on_integers(operator, left, right).map(|number| self.integer(number)),
        }
    }

    /// A value as an operand, if it is a number or a string.
    pub fn scalar(&self, value: Term) -> Option<Scalar<'_>> {
        let shape = self.shape(value);
        match shape.tag {
            Tag::Int => Some(Scalar::Int(shape.integer())),
            Tag::Float => Some(Scalar::Float(shape.float())),
            _ => self.string(value).map(|text| Scalar::Text(text.into())),
        }
    }

    pub fn of_scalar(&mut self, scalar: &Scalar<'_>) -> Term {
        match scalar {
            Scalar::Int(number) => self.integer(*number),
            Scalar::Float(float) => self.make(Shape::of_float(*float)),
            Scalar::Bool(truth) => Term::boolean(*truth),
            Scalar::Text(text) => {
                // Texts are never collected, but a collection is when the memory in use is looked at.
                self.collect_at = self.collect_at.saturating_sub(text.len() / 64);
                self.text(text)
            }
        }
    }

    fn primitive(&mut self, operator: Operator, left: Term, right: Term) -> Result<Term, Stop> {
        Ok(match operator {
            Refuse => return Err(Stop::Refused),
            FormOf => self.form_of(left),
            FieldsOf => self.fields_of(left),
            Stamp => self.stamp(left, right),
            StampOf => self.stamp_of(left),
            LeafAt => self.leaf_at(left, right).ok_or(Stop::Wrong)?,
            Codes => {
                let codes: Vec<char> = self.string(left).ok_or(Stop::Wrong)?.chars().collect();
                codes.into_iter().rfold(Term::EMPTY_LIST, |rest, c| {
                    let code = self.integer(u32::from(c).into());
                    self.cons(code, rest)
                })
            }
            _ => {
                let right = (!operator.is_unary()).then(|| self.scalar(right).ok_or(Stop::Wrong)).transpose()?;
                let result = scalar::apply(operator, &self.scalar(left).ok_or(Stop::Wrong)?, right.as_ref())?;
                self.of_scalar(&result)
            }
        })
    }

    /// A strict operator on two values. Comparing data leaves comparisons of its parts, from the left.
    #[inline]
    pub(super) fn operate(&mut self, operator: Operator, left: Term, right: Term) -> Result<Term, Stop> {
        let (a, b) = (self.shape(left), self.shape(right));
        if (a.tag, b.tag) == (Tag::Int, Tag::Int)
            && let Some(result) = self.arithmetic(operator, a.integer(), b.integer())
        {
            return Ok(result);
        }
        let family = |shape: Shape| self.constants.head(shape.data).family;
        match (a.tag, b.tag) {
            _ if !operator.is_comparison() => self.primitive(operator, left, right),
            // Names have no order, since the explorer renames them.
            (Tag::Name, Tag::Name) if matches!(operator, Equal | Unequal) => Ok(holds(operator, left.cmp(&right))),
            (Tag::Con, Tag::Con) if family(a) == family(b) && !self.lacks_arguments(a) && !self.lacks_arguments(b) => {
                if a.data != b.data || a.count == 0 {
                    return Ok(holds(operator, a.data.cmp(&b.data)));
                }
                let earlier: Vec<(Term, Term)> =
                    self.arguments_reversed(a.a).zip(self.arguments_reversed(b.a)).collect();
                let last = self.binary(operator, a.b, b.b);
                Ok(earlier.into_iter().fold(last, |rest, (left, right)| {
                    let equal = self.binary(Equal, left, right);
                    let otherwise = self.binary(operator, left, right);
                    let branches = self.pair(Tag::Link, rest, otherwise);
                    self.pair(Tag::If, equal, branches)
                }))
            }
            _ => self.primitive(operator, left, right),
        }
    }
}
