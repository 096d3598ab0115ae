//! What the operators give for numbers and strings. Nothing here looks at a term.

use std::borrow::Cow;
use std::cmp::Ordering;

use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::Operator::{self, *};
use super::numbers::{MAX_BITS, Number, float_function, on_floats};
use super::{Stop, Trap, numerals};

/// A longer string is an overflow.
const MAX_STRING: usize = 1 << 22;
const OVERFLOW: Stop = Stop::Trap(Trap::Overflow);

/// A value with no parts.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Scalar<'a> {
    Int(i64),
    Float(f64),
    Bool(bool),
    /// Where a number is expected, an exact one that is no `Int`, in decimal.
    Text(Cow<'a, str>),
}

type Computed = Result<Scalar<'static>, Stop>;

impl Scalar<'_> {
    /// The number that `text` spells in Scheme.
    pub fn read(text: &str, radix: u32) -> Option<Scalar<'static>> {
        Scalar::of_number(numerals::read(text, radix)?).ok()
    }

    fn of_number(number: Number) -> Computed {
        match &number {
            Number::Float(float) => Ok(Scalar::Float(*float)),
            Number::Exact(exact) if exact.numer().bits() + exact.denom().bits() > MAX_BITS => Err(OVERFLOW),
            Number::Exact(exact) => Ok(match exact.numer().to_i64().filter(|_| exact.is_integer()) {
                Some(small) => Scalar::Int(small),
                None => Scalar::Text(numerals::write(&number, 10).into()),
            }),
        }
    }

    fn number(&self) -> Result<Number, Stop> {
        match self {
            Scalar::Int(small) => Ok(Number::integer(*small)),
            Scalar::Float(float) => Ok(Number::Float(*float)),
            // It is in its lowest terms already.
            Scalar::Text(text) => {
                let (above, below) = text.split_once('/').unwrap_or((text, "1"));
                let parts = above.parse().ok().zip(below.parse().ok()).ok_or(Stop::Wrong)?;
                Ok(Number::Exact(BigRational::new_raw(parts.0, parts.1)))
            }
            Scalar::Bool(_) => Err(Stop::Wrong),
        }
    }
}

fn wrap63(number: i64) -> i64 {
    number << 1 >> 1
}

/// The common case of [`apply`]: an integer from two integers. `None` for any other result, and for a failure.
#[inline(always)]
pub(crate) fn on_integers(operator: Operator, left: i64, right: i64) -> Option<i64> {
    match operator {
        Add | Plus => left.checked_add(right),
        Subtract | Minus => left.checked_sub(right),
        Multiply | Times => left.checked_mul(right),
        Divide | Quotient => left.checked_div(right),
        Remainder | Residue => (right != 0).then(|| left.wrapping_rem(right)),
        Order => Some(left.cmp(&right) as i64),
        Add63 => Some(wrap63(left.wrapping_add(right))),
        Subtract63 => Some(wrap63(left.wrapping_sub(right))),
        Multiply63 => Some(wrap63(left.wrapping_mul(right))),
        Divide63 => left.checked_div(right).map(wrap63),
        ShiftLeft63 => Some(wrap63(left.wrapping_shl(right as u32))),
        ShiftRight => Some(left.wrapping_shr(right as u32)),
        BitAnd => Some(left & right),
        BitOr => Some(left | right),
        BitXor => Some(left ^ right),
        _ => None,
    }
}

/// `right` is `None` for an operator with one operand.
pub(crate) fn apply(operator: Operator, left: &Scalar<'_>, right: Option<&Scalar<'_>>) -> Computed {
    use Scalar::{Bool, Float, Int, Text};
    let text = |made: String| Ok(Text(made.into()));
    let Some(right) = right else {
        return match (operator, left) {
            (Decimal, Int(number)) => text(number.to_string()),
            (Character, &Int(code)) => text(character(code)?.to_string()),
            (Length, Text(string)) => Ok(Int(string.chars().count() as i64)),
            _ => Err(Stop::Wrong),
        };
    };
    if let (&Int(left), &Int(right)) = (left, right)
        && let Some(result) = on_integers(operator, left, right)
    {
        return Ok(Int(result));
    }
    let holds = |order: Option<Ordering>| Ok(Bool(order.map_or(operator == Unequal, |order| operator.admits(order))));
    let sign = |order: Option<Ordering>| Ok(Int(order.map_or(2, |order| order as i64)));
    match (operator, left, right) {
        (_, Int(left), Int(right)) if operator.is_comparison() => holds(left.partial_cmp(right)),
        (_, Float(left), Float(right)) if operator.is_comparison() => holds(left.partial_cmp(right)),
        (_, Text(left), Text(right)) if operator.is_comparison() => holds(left.partial_cmp(right)),
        (Divide | Remainder | Divide63, Int(_), Int(0)) => Err(Stop::Trap(Trap::DivisionByZero)),
        (Add | Subtract | Multiply | Divide | Divide63, Int(_), Int(_)) => Err(OVERFLOW),
        (Append, Text(left), Text(right)) if left.len() + right.len() > MAX_STRING => Err(OVERFLOW),
        (Append, Text(left), Text(right)) => text([&**left, right].concat()),
        (Take, Text(string), &Int(count)) => text(split(string, count)?.0.to_owned()),
        (Skip, Text(string), &Int(count)) => text(split(string, count)?.1.to_owned()),
        (CodeAt, Text(string), &Int(index)) => {
            split(string, index)?.1.chars().next().map(|c| Int(u32::from(c).into())).ok_or(Stop::Wrong)
        }
        (Order, Float(left), Float(right)) => sign(left.partial_cmp(right)),
        (Order, ..) => sign(left.number()?.compare(&right.number()?)),
        (Plus | Minus | Times | Over | Residue | Angle, &Float(left), &Float(right)) => {
            Ok(Float(on_floats(operator, left, right)))
        }
        (Plus | Minus | Times | Over | Quotient | Residue | Power | Angle, ..) => {
            Scalar::of_number(left.number()?.operate(operator, right.number()?)?)
        }
        (Function, Text(name), _) => function(name, right),
        (Numeral, _, &Int(radix @ 2..=36)) => text(numerals::write(&left.number()?, radix as u32)),
        (ReadNumeral, Text(string), &Int(radix @ 2..=36)) => {
            Ok(Scalar::read(string, radix as u32).unwrap_or(Bool(false)))
        }
        (Formatted, Text(directive), &Int(number)) => {
            text(numerals::format_integer(directive, number).ok_or(Stop::Wrong)?)
        }
        (Formatted, Text(directive), &Float(float)) => {
            text(numerals::format_float(directive, float).ok_or(Stop::Wrong)?)
        }
        _ => Err(Stop::Wrong),
    }
}

fn character(code: i64) -> Result<char, Stop> {
    u32::try_from(code).ok().and_then(char::from_u32).ok_or(OVERFLOW)
}

/// The first `count` characters, and the others.
fn split(string: &str, count: i64) -> Result<(&str, &str), Stop> {
    let count = usize::try_from(count).map_err(|_| Stop::Wrong)?;
    let offset = match string.get(..count) {
        Some(start) if start.is_ascii() => Some(count),
        _ => string.char_indices().map(|(offset, _)| offset).chain([string.len()]).nth(count),
    };
    offset.map(|offset| string.split_at(offset)).ok_or(Stop::Wrong)
}

/// A name that starts with `ieee-` is that of a function on floats, which gives `nan` where Scheme's would be complex.
fn function(name: &str, operand: &Scalar<'_>) -> Computed {
    let with_character = |answer: fn(char) -> Scalar<'static>| match *operand {
        Scalar::Int(code) => character(code).map(answer),
        _ => Err(Stop::Wrong),
    };
    fn only(mut cased: impl ExactSizeIterator<Item = char>, original: char) -> Scalar<'static> {
        let is_single = cased.len() == 1;
        Scalar::Int(u32::from(cased.next().filter(|_| is_single).unwrap_or(original)).into())
    }
    match (name, operand) {
        ("alphabetic?", _) => with_character(|c| Scalar::Bool(c.is_alphabetic())),
        ("numeric?", _) => with_character(|c| Scalar::Bool(c.is_numeric())),
        ("whitespace?", _) => with_character(|c| Scalar::Bool(c.is_whitespace())),
        ("upper-case?", _) => with_character(|c| Scalar::Bool(c.is_uppercase())),
        ("lower-case?", _) => with_character(|c| Scalar::Bool(c.is_lowercase())),
        ("upcase", Scalar::Text(string)) => Ok(Scalar::Text(string.to_uppercase().into())),
        ("downcase", Scalar::Text(string)) => Ok(Scalar::Text(string.to_lowercase().into())),
        ("upcase", _) => with_character(|c| only(c.to_uppercase(), c)),
        ("downcase", _) => with_character(|c| only(c.to_lowercase(), c)),
        ("integer?", Scalar::Float(float)) => Ok(Scalar::Bool(float.fract() == 0.0)),
        ("integer?", Scalar::Text(exact)) => Ok(Scalar::Bool(!exact.contains('/'))),
        ("integer?", _) => Ok(Scalar::Bool(true)),
        ("bits", Scalar::Float(float)) => Ok(Scalar::Int(float.to_bits() as i64)),
        ("ieee-integer", &Scalar::Float(float)) => Ok(Scalar::Int(wrap63(float as i64))),
        (_, &Scalar::Float(float)) if name.starts_with("ieee-") => {
            float_function(&name["ieee-".len()..]).map(|function| Scalar::Float(function(float))).ok_or(Stop::Wrong)
        }
        _ => Scalar::of_number(operand.number()?.function(name)?),
    }
}
