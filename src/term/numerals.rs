//! Numbers as text: in Scheme's syntax (R7RS, section 7.1.1), and by the directives of C's `printf`.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Num, Pow, Zero};

use super::numbers::{MAX_BITS, Number};

/// The exponents of ten at which a float is written without one, as Chez Scheme and Guile do.
const POSITIONAL: std::ops::Range<i32> = -3..21;
/// The most zeros that are written before the point in place of an exponent.
const MOST_ZEROS: i32 = 7;

pub(super) fn write(number: &Number, radix: u32) -> String {
    match number {
        Number::Exact(exact) if exact.is_integer() => exact.numer().to_str_radix(radix),
        Number::Exact(exact) => format!("{}/{}", exact.numer().to_str_radix(radix), exact.denom().to_str_radix(radix)),
        Number::Float(float) => write_float(*float),
    }
}

/// With the fewest digits that read back as the same float.
pub(crate) fn write_float(float: f64) -> String {
    if !float.is_finite() {
        return (if float.is_nan() {
            "+nan.0"
        } else if float > 0.0 {
            "+inf.0"
        } else {
            "-inf.0"
        })
        .to_owned();
    }
    let scientific = format!("{float:e}");
    let (digits, exponent) = split_exponent(&scientific);
    let zeros = exponent + 1 - digits.bytes().filter(u8::is_ascii_digit).count() as i32;
    match POSITIONAL.contains(&exponent) && zeros <= MOST_ZEROS {
        true if float.fract() == 0.0 => format!("{float}.0"),
        true => float.to_string(),
        false => scientific,
    }
}

fn split_exponent(scientific: &str) -> (&str, i32) {
    scientific.split_once('e').map_or((scientific, 0), |(digits, exponent)| (digits, exponent.parse().unwrap_or(0)))
}

/// `radix` holds unless the text has a prefix such as `#x`.
pub(super) fn read(text: &str, mut radix: u32) -> Option<Number> {
    let (lowered, mut is_exact) = (text.to_ascii_lowercase(), None);
    let mut text = lowered.as_str();
    while let Some(rest) = text.strip_prefix('#') {
        match rest.chars().next()? {
            mark @ ('e' | 'i') => is_exact = Some(mark == 'e'),
            mark => radix = [('b', 2), ('o', 8), ('d', 10), ('x', 16)].into_iter().find(|it| it.0 == mark)?.1,
        }
        text = &rest[1..];
    }
    let number = match (text, text.split_once('/')) {
        ("+inf.0", _) => Number::Float(f64::INFINITY),
        ("-inf.0", _) => Number::Float(f64::NEG_INFINITY),
        ("+nan.0" | "-nan.0", _) => Number::Float(f64::NAN),
        (_, Some((above, below))) => {
            let below = whole(below, radix).filter(|value| !value.is_zero() && !below.starts_with(['+', '-']))?;
            Number::Exact(BigRational::new(whole(above, radix)?, below))
        }
        _ => whole(text, radix).map(Number::integer).or_else(|| decimal(text, is_exact).filter(|_| radix == 10))?,
    };
    Some(if is_exact == Some(false) { Number::Float(number.float()) } else { number })
}

fn whole(text: &str, radix: u32) -> Option<BigInt> {
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    let is_plain = digits.len() as u64 <= MAX_BITS && digits.chars().all(|c| c.is_digit(radix));
    is_plain.then(|| BigInt::from_str_radix(text, radix).ok()).flatten()
}

fn decimal(text: &str, is_exact: Option<bool>) -> Option<Number> {
    let is_plain = text.chars().all(|c| c.is_ascii_digit() || "+-.e".contains(c));
    let float = text.parse().ok().filter(|_| is_plain)?;
    if is_exact != Some(true) {
        return Some(Number::Float(float));
    }
    let (digits, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let places = digits.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    let exponent = i32::from(exponent.parse::<i16>().ok()?) - i32::from(i16::try_from(places).ok()?);
    let scale = Pow::pow(BigRational::from_integer(10.into()), exponent);
    Some(Number::Exact(scale * whole(&digits.replace('.', ""), 10)?))
}

/// A directive without its `%`, such as `-8.3f`.
struct Directive<'a> {
    flags: &'a str,
    width: usize,
    precision: Option<usize>,
    conversion: char,
}

impl Directive<'_> {
    fn parse(text: &str) -> Option<Directive<'_>> {
        let (conversion, mut rest) = (text.chars().next_back()?, text.get(..text.len() - 1)?);
        let flags = &rest[..rest.find(|c| !"-+ 0#".contains(c)).unwrap_or(rest.len())];
        rest = &rest[flags.len()..];
        let count =
            |digits: &str| if digits.is_empty() { Some(0) } else { digits.parse::<u16>().ok().map(usize::from) };
        let (width, precision) = rest.split_once('.').map_or((rest, None), |(width, after)| (width, Some(after)));
        let precision = precision.map_or(Some(None), |digits| count(digits).map(Some))?;
        Some(Directive { flags, width: count(width)?, precision, conversion })
    }

    fn pad(&self, is_negative: bool, digits: &str, takes_zeros: bool) -> String {
        let sign =
            if is_negative { "-" } else { ["+", " "].into_iter().find(|&it| self.flags.contains(it)).unwrap_or("") };
        let (text, width) = (format!("{sign}{digits}"), self.width);
        let text = match (self.flags.contains('-'), self.flags.contains('0') && takes_zeros) {
            (true, _) => format!("{text:<width$}"),
            (false, true) => format!("{sign}{digits:0>0$}", width.saturating_sub(sign.len())),
            (false, false) => format!("{text:>width$}"),
        };
        if self.conversion.is_ascii_uppercase() { text.to_ascii_uppercase() } else { text }
    }
}

pub(super) fn format_integer(directive: &str, number: i64) -> Option<String> {
    let (directive, size) = (Directive::parse(directive)?, number.unsigned_abs());
    let (prefix, digits) = match directive.conversion {
        'x' | 'X' => ("0x", format!("{size:x}")),
        'o' => ("0", format!("{size:o}")),
        _ => ("", size.to_string()),
    };
    let prefix = if directive.flags.contains('#') && number != 0 { prefix } else { "" };
    let digits = format!("{prefix}{digits:0>0$}", directive.precision.unwrap_or(0));
    Some(directive.pad(number < 0, &digits, directive.precision.is_none()))
}

pub(super) fn format_float(directive: &str, float: f64) -> Option<String> {
    let (directive, size) = (Directive::parse(directive)?, float.abs());
    let precision = directive.precision.unwrap_or(6);
    let with_exponent = |digits: &str, exponent: i32| format!("{digits}e{exponent:+03}");
    let without_zeros = |digits: &str| match digits.contains('.') {
        true => digits.trim_end_matches('0').trim_end_matches('.').to_owned(),
        false => digits.to_owned(),
    };
    let digits = match directive.conversion.to_ascii_lowercase() {
        _ if !float.is_finite() => size.to_string().to_lowercase(),
        'f' => format!("{size:.precision$}"),
        'e' => {
            let scientific = format!("{size:.precision$e}");
            let (digits, exponent) = split_exponent(&scientific);
            with_exponent(digits, exponent)
        }
        _ => {
            let places = precision.saturating_sub(1);
            let scientific = format!("{size:.places$e}");
            match split_exponent(&scientific) {
                (digits, exponent) if exponent < -4 || exponent > places as i32 => {
                    with_exponent(&without_zeros(digits), exponent)
                }
                (_, exponent) => without_zeros(&format!("{size:.0$}", (places as i32 - exponent) as usize)),
            }
        }
    };
    Some(directive.pad(float.is_sign_negative() && !float.is_nan(), &digits, float.is_finite()))
}
