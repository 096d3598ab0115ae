//! What the strict operators give for two values.

use std::cmp::Ordering;

use super::Operator::{self, *};
use super::{Arena, Shape, Stop, Tag, Term, Trap};

/// A longer string is an overflow.
const MAX_STRING: usize = 1 << 22;

#[inline]
fn holds(operator: Operator, order: Ordering) -> Term {
    Term::boolean(operator.admits(order))
}

impl Arena {
    fn binary(&mut self, operator: Operator, left: Term, right: Term) -> Term {
        self.make(Shape::new(Tag::Binary, operator as u32, left, right))
    }

    #[inline]
    pub(super) fn arithmetic(&mut self, operator: Operator, left: i64, right: i64) -> Result<Term, Stop> {
        let result = match operator {
            Add => left.checked_add(right),
            Subtract => left.checked_sub(right),
            Multiply => left.checked_mul(right),
            Divide | Remainder if right == 0 => return Err(Stop::Trap(Trap::DivisionByZero)),
            Divide => left.checked_div(right),
            Remainder => Some(left.wrapping_rem(right)),
            Or | And | Seq | Append | Decimal | Codes | Character | Share | Abort => return Err(Stop::Wrong),
            _ => return Ok(holds(operator, left.cmp(&right))),
        };
        result.map(|number| self.integer(number)).ok_or(Stop::Trap(Trap::Overflow))
    }

    fn on_strings(&mut self, operator: Operator, left: Shape, right: Shape) -> Result<Term, Stop> {
        let text = |shape: Shape| self.constants.text(shape.data);
        let made = match (operator, left.tag, right.tag) {
            (Append, Tag::Str, Tag::Str) if text(left).len() + text(right).len() > MAX_STRING => {
                return Err(Stop::Trap(Trap::Overflow));
            }
            (Append, Tag::Str, Tag::Str) => [text(left), text(right)].concat(),
            (Decimal, Tag::Int, _) => left.integer().to_string(),
            (Character, Tag::Int, _) => u32::try_from(left.integer())
                .ok()
                .and_then(char::from_u32)
                .ok_or(Stop::Trap(Trap::Overflow))?
                .to_string(),
            (Codes, Tag::Str, _) => {
                let codes: Vec<char> = text(left).chars().collect();
                return Ok(codes.into_iter().rfold(Term::EMPTY_LIST, |rest, c| {
                    let code = self.integer(u32::from(c).into());
                    self.cons(code, rest)
                }));
            }
            _ => return Err(Stop::Wrong),
        };
        // Texts are never collected, but a collection is when the memory in use is looked at.
        self.collect_at = self.collect_at.saturating_sub(made.len() / 64);
        Ok(self.text(&made))
    }

    /// A strict operator on two values. Comparing data leaves comparisons of its parts, from the left.
    #[inline]
    pub(super) fn operate(&mut self, operator: Operator, left: Term, right: Term) -> Result<Term, Stop> {
        let (a, b) = (self.shape(left), self.shape(right));
        let family = |shape: Shape| self.constants.head(shape.data).family;
        match (a.tag, b.tag) {
            (Tag::Int, Tag::Int) => self.arithmetic(operator, a.integer(), b.integer()),
            _ if !operator.is_comparison() => self.on_strings(operator, a, b),
            (Tag::Str, Tag::Str) => Ok(holds(operator, self.constants.text(a.data).cmp(self.constants.text(b.data)))),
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
            _ => Err(Stop::Wrong),
        }
    }
}
