//! Reads the parts of a number as it is written, with no regard to what stands around it.
//!
//! ```text
//!  -12.50e+3
//!  │ │  │  └ exponent
//!  │ │  └ fraction
//!  │ └ whole part
//!  └ sign
//! ```

use super::cursor::{Cursor, THIN_SPACES};

/// A group of thousands has this many digits, and the first group at most as many.
pub(super) const GROUP_DIGITS: usize = 3;
/// An exponent with more digits is far out of a float's range.
const WIDEST_EXPONENT: usize = 4;

/// Names the sign that stands between the whole part of a number and its fraction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum DecimalMark {
    #[default]
    Point,
    /// With a decimal comma, a point or a thin space may group thousands.
    Comma,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum NumberSign {
    None,
    Plus,
    Minus,
}

#[derive(Clone, Copy)]
pub(super) struct Exponent {
    /// The letter is `e`, or Fortran's `d`, in either case.
    pub(super) letter: u8,
    pub(super) is_signed: bool,
    pub(super) power: i16,
}

/// Holds the parts of a number as it is written.
#[derive(Clone, Copy)]
pub(super) struct Numeral<'a> {
    pub(super) start: Cursor<'a>,
    pub(super) sign: NumberSign,
    /// The whole part includes the separators that group its thousands.
    pub(super) whole: &'a [u8],
    /// These are the digits after the decimal mark, if there is a mark.
    pub(super) fraction: Option<&'a [u8]>,
    pub(super) exponent: Option<Exponent>,
    pub(super) end: Cursor<'a>,
}

impl<'a> Numeral<'a> {
    /// Reads the number whose first digit is at `first`.
    #[inline(always)]
    pub(super) fn at(first: Cursor<'a>, mark: DecimalMark) -> Self {
        debug_assert!(first.is_before_digit());
        let (body, after_whole) = match mark {
            DecimalMark::Point => match first.back_over(".") {
                Some(point) => (point, point),
                None => (first, first.skip(u8::is_ascii_digit)),
            },
            DecimalMark::Comma => (first, grouped(first)),
        };
        let (sign, start) = sign_before(body);
        let fraction_start = fraction_start(after_whole, mark);
        let after_fraction = fraction_start.map(|digits| digits.skip(u8::is_ascii_digit));
        let after_mantissa = after_fraction.unwrap_or(after_whole);
        let exponent = exponent(after_mantissa);
        Self {
            start,
            sign,
            whole: body.up_to(after_whole),
            fraction: fraction_start.map(|digits| digits.up_to(after_mantissa)),
            exponent: exponent.map(|(exponent, _)| exponent),
            end: exponent.map_or(after_mantissa, |(_, end)| end),
        }
    }

    /// Returns whether the number is an integer. `5.` is one too, since its point may end a
    /// sentence.
    pub(super) fn is_integer(&self) -> bool {
        self.exponent.is_none() && self.fraction.is_none_or(<[u8]>::is_empty)
    }

    pub(super) fn power(&self) -> i16 {
        self.exponent.map_or(0, |exponent| exponent.power)
    }

    /// Returns whether the number is all letters and digits, as a part of a hash is.
    pub(super) fn is_one_word(&self) -> bool {
        self.fraction.is_none() && self.exponent.is_none_or(|exponent| !exponent.is_signed)
    }
}

/// Returns the sign that ends at `body`, and where it starts.
#[inline]
pub(super) fn sign_before(body: Cursor) -> (NumberSign, Cursor) {
    match body.previous() {
        Some(('-' | '−', start)) => (NumberSign::Minus, start),
        Some(('+', start)) => (NumberSign::Plus, start),
        _ => (NumberSign::None, body),
    }
}

/// Returns whether `digits` may be the first group of a number that is written in thousands.
pub(super) fn may_lead_groups(digits: &[u8]) -> bool {
    (1..=GROUP_DIGITS).contains(&digits.len()) && digits[0] != b'0'
}

/// Returns the end of a whole part in which one kind of separator may group thousands.
fn grouped(first: Cursor) -> Cursor {
    let mut end = first.skip(u8::is_ascii_digit);
    let mut separators = THIN_SPACES.into_iter().chain(["."]);
    if may_lead_groups(first.up_to(end))
        && let Some(separator) = separators.find(|separator| end.literal(separator).is_some())
    {
        while let Some(next) = end
            .literal(separator)
            .and_then(|group| group.digits(GROUP_DIGITS..=GROUP_DIGITS))
        {
            end = next;
        }
    }
    end
}

/// Returns the place after the decimal mark, if one follows the whole part.
#[inline(always)]
fn fraction_start(after_whole: Cursor, mark: DecimalMark) -> Option<Cursor> {
    if mark == DecimalMark::Comma {
        return after_whole
            .literal(",")
            .filter(|digits| digits.is_before_digit());
    }
    // NumPy writes `1.`, `1.e-5` and `1.j`, but in `1..5` and `1.txt` the point is no decimal one.
    let digits = after_whole.literal(".")?;
    let is_decimal = match digits.byte() {
        Some(b'.') => false,
        Some(byte) if byte.is_ascii_alphabetic() => {
            exponent(digits).is_some() || digits.letters().0 == b"j"
        }
        Some(byte) => byte.is_ascii() && byte != b'_',
        None => true,
    };
    is_decimal.then_some(digits)
}

#[inline(always)]
fn exponent(start: Cursor) -> Option<(Exponent, Cursor)> {
    let after_letter = start.one_of(b"eEdD")?;
    let after_sign = after_letter.one_of(b"+-");
    let (size, end) = after_sign
        .unwrap_or(after_letter)
        .integer(1..=WIDEST_EXPONENT)?;
    let is_negative = after_letter.byte() == Some(b'-');
    let exponent = Exponent {
        letter: start.byte()?,
        is_signed: after_sign.is_some(),
        power: if is_negative {
            -(size as i16)
        } else {
            size as i16
        },
    };
    Some((exponent, end))
}

// The rest of this file works out the value of a number, and how far apart two are.
//
// A float holds about 16 digits, and takes `9007199254740993` for `9007199254740992`. So a number
// keeps its digits too, and they decide wherever the float cannot.

/// A number with more significant digits than this is text. 38 digits fit in 128 bits, with room to
/// subtract.
const MOST_DIGITS: u32 = 38;
/// Any two values whose digits are less than this have different floats.
const DISTINCT_AS_FLOATS: u128 = 10_u128.pow(f64::DIGITS);
/// A float holds the powers of ten up to 10^22 exactly.
const EXACT_POWERS: [f64; 23] = {
    let mut powers = [1.0; 23];
    let mut power = 1;
    while power < powers.len() {
        powers[power] = 10.0 * powers[power - 1];
        power += 1;
    }
    powers
};

/// Says what a number may be besides a quantity, by its own digits or by its neighbours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// The number can be nothing but a quantity.
    Quantity,
    /// The number may be a date such as `20240102`, or is the `1` of `1,5`. A small change in it
    /// may mean a large one.
    Verbatim,
    /// The number is the `5` of `1,5`. If the two are one number, its digits weigh the same in two
    /// texts only while their count and the exponent do not change.
    Tail { width: u8, power: i16 },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Number {
    /// This is the float nearest to the number.
    pub(crate) value: f64,
    /// The size is exactly `digits` × 10^`exponent`, if it is finite.
    digits: u128,
    exponent: i16,
    /// This is true if the number is written as an integer.
    pub(crate) is_integer: bool,
    pub(crate) role: Role,
}

impl Number {
    /// Returns `None` if `numeral` has too many digits, or lies outside the range of a float.
    #[inline(always)]
    pub(super) fn of(numeral: &Numeral, role: Role) -> Option<Self> {
        let mut fraction = numeral.fraction.unwrap_or_default();
        while let [rest @ .., b'0'] = fraction {
            fraction = rest;
        }
        let digits = digits_of(numeral.whole, fraction)?;
        let exponent = numeral
            .power()
            .checked_sub(fraction.len().try_into().ok()?)?;
        let size = nearest_float(digits, exponent);
        let is_in_range = size.is_finite() && (size > 0.0 || digits == 0);
        is_in_range.then_some(Self {
            value: if numeral.sign == NumberSign::Minus {
                -size
            } else {
                size
            },
            digits,
            exponent,
            is_integer: numeral.is_integer(),
            role,
        })
    }

    /// Makes an infinity or a NaN.
    pub(super) fn not_finite(value: f64) -> Self {
        debug_assert!(!value.is_finite());
        Self {
            value,
            digits: 0,
            exponent: 0,
            is_integer: false,
            role: Role::Quantity,
        }
    }

    /// Returns whether the two have the same sign and digits, so that `-0` is not `0`. Nor is
    /// `1.000` the integer `1`, since its point may group thousands.
    #[inline]
    pub(crate) fn is_identical(self, other: Self) -> bool {
        self.value.to_bits() == other.value.to_bits()
            && self.digits == other.digits
            && self.exponent == other.exponent
            && self.is_integer == other.is_integer
    }

    /// Returns `|self - other|`. An infinity or a NaN is at 0 from its like, and infinitely far
    /// from all else.
    #[inline]
    pub(crate) fn deviation(self, other: Self) -> f64 {
        let difference = (self.value - other.value).abs();
        if difference.is_finite() && self.digits.max(other.digits) < DISTINCT_AS_FLOATS {
            difference
        } else {
            self.exact_deviation(other)
        }
    }

    /// Works as [`Self::deviation`], but rounds only once. As floats, 1.1 and 1.0 are more than 0.1
    /// apart.
    pub(crate) fn exact_deviation(self, other: Self) -> f64 {
        if !self.value.is_finite() || !other.value.is_finite() {
            let is_alike =
                self.value == other.value || (self.value.is_nan() && other.value.is_nan());
            return if is_alike { 0.0 } else { f64::INFINITY };
        }
        let exponent = self.exponent.min(other.exponent);
        let scaled = |number: Self| {
            let scale = 10_u128.checked_pow(number.exponent.abs_diff(exponent).into())?;
            number.digits.checked_mul(scale)
        };
        let has_one_sign = self.value.is_sign_negative() == other.value.is_sign_negative();
        match (scaled(self), scaled(other)) {
            (Some(a), Some(b)) if has_one_sign => nearest_float(a.abs_diff(b), exponent),
            // No digits cancel between numbers of such different signs or sizes.
            _ => (self.value - other.value).abs(),
        }
    }
}

/// Returns the digits of both parts as one integer. The separators of thousands are passed over.
#[inline]
fn digits_of(whole: &[u8], fraction: &[u8]) -> Option<u128> {
    let whole_digits = whole.iter().filter(|byte| byte.is_ascii_digit());
    let fits_a_word = whole.len() + fraction.len() <= u64::MAX.ilog10() as usize;
    if fits_a_word {
        let append = |value: u64, digit: &u8| 10 * value + u64::from(digit - b'0');
        return Some(
            fraction
                .iter()
                .fold(whole_digits.fold(0, append), append)
                .into(),
        );
    }
    whole_digits
        .chain(fraction)
        .try_fold(0, |value: u128, digit| {
            (value < 10_u128.pow(MOST_DIGITS - 1)).then(|| 10 * value + u128::from(digit - b'0'))
        })
}

/// Returns the float nearest to `digits` × 10^`exponent`.
#[inline]
fn nearest_float(digits: u128, exponent: i16) -> f64 {
    // If both factors are exact as floats, the one operation on them rounds as it should.
    match EXACT_POWERS.get(usize::from(exponent.unsigned_abs())) {
        Some(power) if digits < 1 << f64::MANTISSA_DIGITS => {
            let digits = digits as i64 as f64;
            if exponent < 0 {
                digits / power
            } else {
                digits * power
            }
        }
        _ => parsed_float(digits, exponent),
    }
}

/// Leaves the rounding to the standard library, by spelling the number out on the stack.
fn parsed_float(digits: u128, exponent: i16) -> f64 {
    const LONGEST: usize = "340282366920938463463374607431768211455e-32768".len();
    let mut text = [0; LONGEST];
    let mut length = 0;
    let mut append = |part: &str| {
        text[length..length + part.len()].copy_from_slice(part.as_bytes());
        length += part.len();
    };
    append(itoa::Buffer::new().format(digits));
    append("e");
    append(itoa::Buffer::new().format(exponent));
    let parsed = str::from_utf8(&text[..length])
        .ok()
        .and_then(|text| text.parse().ok());
    parsed.unwrap_or(f64::NAN)
}
