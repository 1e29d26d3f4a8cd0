//! Says what a scalar without quotes stands for.
//!
//! Programs read YAML by the types of version 1.1 or by the core schema of 1.2, and a file does not say which
//! will read it. So a scalar has a type here only if both agree on its value. Any other is a *literal*, which
//! equals only its own spelling.
//!
//! ```text
//! spelling     1.1        1.2        here
//! 0x10         16         16         the number 16
//! NO           false      "NO"       a literal
//! 0644         420        644        a literal
//! 1e3          "1e3"      1000.0     a number, whose spelling counts too
//! ```

use crate::structure::document::Scalar;

/// Resolves `text`. A number that JSON spells in another way is written into `digits`.
pub(super) fn resolve<'s>(text: &'s str, digits: &'s mut String) -> Scalar<'s> {
    match text {
        "" | "~" | "null" | "Null" | "NULL" => Scalar::Null,
        "true" | "True" | "TRUE" => Scalar::Bool(true),
        "false" | "False" | "FALSE" => Scalar::Bool(false),
        "y" | "Y" | "yes" | "Yes" | "YES" | "on" | "On" | "ON" => Scalar::Literal(text),
        "n" | "N" | "no" | "No" | "NO" | "off" | "Off" | "OFF" => Scalar::Literal(text),
        // In 1.1, these are the key of a default value and the key that merges.
        "=" | "<<" => Scalar::Literal(text),
        _ if matches!(text.as_bytes()[0], b'0'..=b'9' | b'+' | b'-' | b'.') => {
            resolve_numeric(text, digits)
        }
        _ => Scalar::String(text),
    }
}

/// Gives the tag that says nothing new of this value, if it is no string.
pub(super) fn implied_tag(value: &Scalar) -> Option<&'static str> {
    match value {
        Scalar::Null => Some("!!null"),
        Scalar::Bool(_) => Some("!!bool"),
        Scalar::Number(number) if is_digits(without_sign(number)) => Some("!!int"),
        Scalar::Number(_) => Some("!!float"),
        _ => None,
    }
}

fn resolve_numeric<'s>(text: &'s str, digits: &'s mut String) -> Scalar<'s> {
    let unsigned = without_sign(text);
    let is_negative = text.starts_with('-');
    if is_digits(unsigned) {
        let has_leading_zero = unsigned.len() > 1 && unsigned.starts_with('0');
        return if has_leading_zero {
            Scalar::Literal(text)
        } else {
            Scalar::Number(if is_negative { text } else { unsigned })
        };
    }
    if let Some(float) = Float::parse(unsigned) {
        float.write(is_negative, digits);
        // PyYAML, which is the most used reader of 1.1, takes `-.5` for a string.
        let is_disputed = unsigned != text && float.whole.is_empty();
        return if float.is_float_in_version_1_1() && !is_disputed {
            Scalar::Number(digits)
        } else {
            Scalar::SpelledNumber {
                value: digits,
                spelling: text,
            }
        };
    }
    if let Some(hex) = text.strip_prefix("0x")
        && hex.bytes().all(|byte| byte.is_ascii_hexdigit())
        && let Ok(value) = u128::from_str_radix(hex, 16)
    {
        *digits = value.to_string();
        return Scalar::Number(digits);
    }
    match unsigned {
        ".inf" | ".Inf" | ".INF" if is_negative => Scalar::Number("-Infinity"),
        ".inf" | ".Inf" | ".INF" => Scalar::Number("Infinity"),
        ".nan" | ".NaN" | ".NAN" if unsigned == text => Scalar::Number("NaN"),
        _ if has_radix(unsigned) || is_number_in_version_1_1(unsigned) || is_timestamp(text) => {
            Scalar::Literal(text)
        }
        _ => Scalar::String(text),
    }
}

/// A float of version 1.2, without its sign. It has a point, an exponent or both.
struct Float<'s> {
    whole: &'s str,
    fraction: Option<&'s str>,
    exponent: Option<&'s str>,
}

impl<'s> Float<'s> {
    fn parse(unsigned: &'s str) -> Option<Self> {
        let (mantissa, exponent) = split_off(unsigned, &['e', 'E']);
        let (whole, fraction) = split_off(mantissa, &['.']);
        let parts = [whole, fraction.unwrap_or_default()];
        let is_float = parts.iter().all(|part| part.is_empty() || is_digits(part))
            && parts != ["", ""]
            && exponent.map(without_sign).is_none_or(is_digits);
        is_float.then_some(Self {
            whole,
            fraction,
            exponent,
        })
    }

    /// Version 1.1 asks for a point, and for a sign in an exponent.
    fn is_float_in_version_1_1(&self) -> bool {
        let is_signed = |exponent: &str| exponent.starts_with(['+', '-']);
        self.fraction.is_some() && self.exponent.is_none_or(is_signed)
    }

    /// Writes the number as JSON does, with a digit on each side of a point.
    fn write(&self, is_negative: bool, out: &mut String) {
        let or_zero = |digits: &'s str| if digits.is_empty() { "0" } else { digits };
        if is_negative {
            out.push('-');
        }
        out.push_str(or_zero(self.whole.trim_start_matches('0')));
        if let Some(fraction) = self.fraction {
            out.extend([".", or_zero(fraction)]);
        }
        if let Some(exponent) = self.exponent {
            out.extend(["e", exponent]);
        }
    }
}

/// Whether either version reads this as an integer in base 2, 8 or 16.
fn has_radix(unsigned: &str) -> bool {
    let (radix, digits) = match unsigned.split_at_checked(2) {
        Some(("0b", digits)) => (2, digits),
        Some(("0o", digits)) => (8, digits),
        Some(("0x", digits)) => (16, digits),
        _ => return false,
    };
    !digits.is_empty() && (digits.chars()).all(|digit| digit == '_' || digit.is_digit(radix))
}

/// Whether this is a decimal number with `_` among its digits, or one in base 60, such as `12:30`.
fn is_number_in_version_1_1(unsigned: &str) -> bool {
    let is_grouped =
        |digits: &str| (digits.bytes()).all(|byte| byte == b'_' || byte.is_ascii_digit());
    let is_below_60 =
        |part: &str| matches!(part.as_bytes(), [b'0'..=b'9'] | [b'0'..=b'5', b'0'..=b'9']);
    let (mantissa, exponent) = split_off(unsigned, &['e', 'E']);
    let (whole, fraction) = split_off(mantissa, &['.']);
    let (first, sixtieths) = split_off(whole, &[':']);
    let from_point = unsigned.strip_prefix('.').unwrap_or(unsigned);
    from_point.starts_with(|first: char| first.is_ascii_digit())
        && is_grouped(first)
        && sixtieths.is_none_or(|parts| parts.split(':').all(is_below_60))
        && fraction.is_none_or(is_grouped)
        && exponent.map(without_sign).is_none_or(is_digits)
        && (sixtieths.is_none() || exponent.is_none())
}

/// Whether this is a date of version 1.1, as in `2001-12-14` or `2001-12-14 21:59:43.10 -5`.
fn is_timestamp(text: &str) -> bool {
    let (date, time) = split_off(text, &['T', 't', ' ', '\t']);
    date.find('-') == Some(4) && has_fields(date, '-', &[4, 2, 2]) && time.is_none_or(is_time)
}

fn is_time(text: &str) -> bool {
    let (time, zone) = split_off(text, &['Z', '+', '-']);
    let (clock, fraction) = split_off(time.trim_matches([' ', '\t']), &['.']);
    let is_offset = |zone| has_fields(zone, ':', &[2]) || has_fields(zone, ':', &[2, 2]);
    has_fields(clock, ':', &[2, 2, 2])
        && fraction.is_none_or(|digits| digits.is_empty() || is_digits(digits))
        && zone.is_none_or(|zone| zone.is_empty() || is_offset(zone))
}

/// Whether `text` has one number for each of `widths`, with at most that many digits.
fn has_fields(text: &str, separator: char, widths: &[usize]) -> bool {
    let mut fields = text.split(separator);
    let fits =
        |&width| (fields.next()).is_some_and(|field| is_digits(field) && field.len() <= width);
    widths.iter().all(fits) && fields.next().is_none()
}

/// Splits `text` around the first of `marks`, if it has one.
fn split_off<'s>(text: &'s str, marks: &[char]) -> (&'s str, Option<&'s str>) {
    match text.split_once(marks) {
        Some((before, after)) => (before, Some(after)),
        None => (text, None),
    }
}

fn without_sign(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
