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
pub(super) const GROUP: usize = 3;
/// An exponent with more digits is far out of a float's range.
const WIDEST_EXPONENT: usize = 4;

/// What stands between the whole part of a number and its fraction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum DecimalMark {
    #[default]
    Point,
    /// A point or a thin space may then group thousands.
    Comma,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sign {
    None,
    Plus,
    Minus,
}

#[derive(Clone, Copy)]
pub(super) struct Exponent {
    /// `e`, or Fortran's `d`, in either case.
    pub(super) letter: u8,
    pub(super) is_signed: bool,
    pub(super) power: i16,
}

#[derive(Clone, Copy)]
pub(super) struct Written<'a> {
    pub(super) start: Cursor<'a>,
    pub(super) sign: Sign,
    /// With whatever groups its thousands.
    pub(super) whole: &'a [u8],
    /// The digits after the decimal mark, if there is a mark.
    pub(super) fraction: Option<&'a [u8]>,
    pub(super) exponent: Option<Exponent>,
    pub(super) end: Cursor<'a>,
}

impl<'a> Written<'a> {
    /// The number whose first digit is at `first`.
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

    /// `5.` is one too, since its point may end a sentence.
    pub(super) fn is_integer(&self) -> bool {
        self.exponent.is_none() && self.fraction.is_none_or(<[u8]>::is_empty)
    }

    pub(super) fn power(&self) -> i16 {
        self.exponent.map_or(0, |exponent| exponent.power)
    }

    /// Whether it is all letters and digits, as a part of a hash is.
    pub(super) fn is_one_word(&self) -> bool {
        self.fraction.is_none() && self.exponent.is_none_or(|exponent| !exponent.is_signed)
    }
}

/// The sign that ends at `body`, and where it starts.
#[inline]
pub(super) fn sign_before(body: Cursor) -> (Sign, Cursor) {
    match body.previous() {
        Some(('-' | '−', start)) => (Sign::Minus, start),
        Some(('+', start)) => (Sign::Plus, start),
        _ => (Sign::None, body),
    }
}

/// Whether these digits may be the thousands that a number starts with.
pub(super) fn may_lead_groups(digits: &[u8]) -> bool {
    (1..=GROUP).contains(&digits.len()) && digits[0] != b'0'
}

/// The end of a whole part in which one kind of separator may group thousands.
fn grouped(first: Cursor) -> Cursor {
    let mut end = first.skip(u8::is_ascii_digit);
    let mut separators = THIN_SPACES.into_iter().chain(["."]);
    if may_lead_groups(first.up_to(end))
        && let Some(separator) = separators.find(|separator| end.literal(separator).is_some())
    {
        while let Some(next) = end
            .literal(separator)
            .and_then(|group| group.digits(GROUP..=GROUP))
        {
            end = next;
        }
    }
    end
}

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
