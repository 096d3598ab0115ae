//! Scheme's numbers, but for complex ones: exact integers and fractions of any size, and floats.
//!
//! An operation on exact numbers is exact if it can be, and one float makes the result a float.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Pow, Signed, ToPrimitive, Zero};

use super::{Operator, Stop, Trap};

/// An exact number with more bits overflows. One operation then never takes long.
pub(super) const MAX_BITS: u64 = 400_000;

#[derive(Clone, Debug)]
pub(super) enum Number {
    Exact(BigRational),
    Float(f64),
}

use Number::{Exact, Float};

/// A result that would be complex.
const COMPLEX: Stop = Stop::Refused;
const OVERFLOW: Stop = Stop::Trap(Trap::Overflow);

impl Number {
    pub fn integer(value: impl Into<BigInt>) -> Number {
        Exact(BigRational::from_integer(value.into()))
    }

    pub fn float(&self) -> f64 {
        match self {
            Exact(exact) => exact.to_f64().unwrap_or(f64::NAN),
            Float(float) => *float,
        }
    }

    fn exact(&self) -> Result<BigRational, Stop> {
        match self {
            Exact(exact) => Ok(exact.clone()),
            Float(float) => BigRational::from_float(*float).ok_or(Stop::Wrong),
        }
    }

    /// `exact`, as a float if this is one.
    fn likewise(&self, exact: BigRational) -> Number {
        if let Float(_) = self { Float(Exact(exact).float()) } else { Exact(exact) }
    }

    /// `None` if either is not a number.
    pub fn compare(&self, other: &Number) -> Option<Ordering> {
        match (self.exact(), other.exact()) {
            (Ok(left), Ok(right)) => Some(left.cmp(&right)),
            // An exact number that is too large for a float is still less than infinity.
            (Ok(_), _) => 0.0.partial_cmp(&other.float()),
            (_, Ok(_)) => self.float().partial_cmp(&0.0),
            _ => self.float().partial_cmp(&other.float()),
        }
    }

    pub fn operate(self, operator: Operator, other: Number) -> Result<Number, Stop> {
        match (operator, self, other) {
            (Operator::Power, base, exponent) => base.power(exponent),
            (Operator::Angle, rise, run) => Ok(Float(rise.float().atan2(run.float()))),
            (Operator::Over | Operator::Quotient | Operator::Residue, _, Exact(divisor)) if divisor.is_zero() => {
                Err(Stop::Trap(Trap::DivisionByZero))
            }
            (_, Exact(left), Exact(right)) if left.is_integer() && right.is_integer() && operator != Operator::Over => {
                // Fractions would look for a common factor, which is slow.
                let (left, right) = (left.numer(), right.numer());
                Ok(Number::integer(match operator {
                    Operator::Plus => left + right,
                    Operator::Minus => left - right,
                    Operator::Times => left * right,
                    Operator::Quotient => left / right,
                    _ => left % right,
                }))
            }
            (_, Exact(left), Exact(right)) => Ok(Exact(match operator {
                Operator::Plus => left + right,
                Operator::Minus => left - right,
                Operator::Times => left * right,
                Operator::Over => left / right,
                _ => return Err(Stop::Wrong),
            })),
            (_, left, right) => Ok(Float(on_floats(operator, left.float(), right.float()))),
        }
    }

    fn power(self, exponent: Number) -> Result<Number, Stop> {
        let (Exact(base), Exact(whole)) = (&self, &exponent) else { return self.inexact_power(&exponent) };
        if !whole.is_integer() {
            return if *whole.denom() == BigInt::from(2) {
                self.function("sqrt")?.power(Number::integer(whole.numer().clone()))
            } else {
                self.inexact_power(&exponent)
            };
        } else if base.is_zero() && whole.is_negative() {
            return Err(Stop::Trap(Trap::DivisionByZero));
        }
        let bits = base.numer().bits().max(base.denom().bits()).saturating_sub(1);
        let fits = bits == 0 || whole.numer().magnitude().to_u64().is_some_and(|times| times <= MAX_BITS / bits);
        if fits { Ok(Exact(Pow::pow(base, whole.numer()))) } else { Err(OVERFLOW) }
    }

    fn inexact_power(&self, exponent: &Number) -> Result<Number, Stop> {
        let (base, exponent) = (self.float(), exponent.float());
        if base < 0.0 && exponent.fract().abs() > 0.0 { Err(COMPLEX) } else { Ok(Float(base.powf(exponent))) }
    }

    /// The function of one number that Scheme has under this name.
    pub fn function(self, name: &str) -> Result<Number, Stop> {
        let float = self.float();
        Ok(match (name, &self) {
            ("exact", _) => Exact(self.exact()?),
            ("numerator", _) => self.likewise(self.exact()?.numer().clone().into()),
            ("denominator", _) => self.likewise(self.exact()?.denom().clone().into()),
            ("floor", Exact(exact)) => Exact(exact.floor()),
            ("ceiling", Exact(exact)) => Exact(exact.ceil()),
            ("truncate", Exact(exact)) => Exact(exact.trunc()),
            ("round", Exact(exact)) => {
                let away = exact.round();
                let is_tie = *exact.denom() == BigInt::from(2);
                Exact(if is_tie && away.numer().is_odd() { exact.trunc() } else { away })
            }
            ("sqrt" | "log", _) if float < 0.0 => return Err(COMPLEX),
            ("asin" | "acos", _) if float.abs() > 1.0 => return Err(COMPLEX),
            ("integer-sqrt", Exact(exact)) if !exact.is_negative() => Number::integer(exact.to_integer().sqrt()),
            ("sqrt", Exact(exact)) => {
                let root = BigRational::new(exact.numer().sqrt(), exact.denom().sqrt());
                match &root * &root == *exact {
                    true => Exact(root),
                    false if float.is_finite() => Float(float.sqrt()),
                    false => Float(Exact(root).float()),
                }
            }
            ("exp" | "cos", Exact(exact)) if exact.is_zero() => Number::integer(1),
            ("sin" | "tan" | "asin" | "atan", Exact(exact)) if exact.is_zero() => self,
            ("log" | "acos", Exact(exact)) if exact.is_one() => Number::integer(0),
            _ => Float(float_function(name).ok_or(Stop::Wrong)?(float)),
        })
    }
}

#[inline]
pub(super) fn on_floats(operator: Operator, left: f64, right: f64) -> f64 {
    match operator {
        Operator::Plus => left + right,
        Operator::Minus => left - right,
        Operator::Times => left * right,
        Operator::Over => left / right,
        Operator::Quotient => (left / right).trunc(),
        Operator::Power => left.powf(right),
        Operator::Angle => left.atan2(right),
        _ => left % right,
    }
}

pub(super) fn float_function(name: &str) -> Option<fn(f64) -> f64> {
    Some(match name {
        "inexact" => |float| float,
        "negate" => |float| -float,
        "abs" => f64::abs,
        "floor" => f64::floor,
        "ceiling" => f64::ceil,
        "truncate" => f64::trunc,
        "round" => f64::round_ties_even,
        "round-away" => f64::round,
        "sqrt" => f64::sqrt,
        "exp" => f64::exp,
        "log" => f64::ln,
        "log10" => f64::log10,
        "sin" => f64::sin,
        "cos" => f64::cos,
        "tan" => f64::tan,
        "asin" => f64::asin,
        "acos" => f64::acos,
        "atan" => f64::atan,
        "sinh" => f64::sinh,
        "cosh" => f64::cosh,
        "tanh" => f64::tanh,
        _ => return None,
    })
}
