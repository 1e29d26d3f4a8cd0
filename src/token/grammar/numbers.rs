//! Finds the numbers of a line: the digits that can be nothing but a quantity.

use std::ops::Range;

use super::cursor::{Cursor, is_among, value_of};
use super::notation::{DecimalMark, GROUP, Sign, Written, sign_before};
use super::value::{Number, Role};
use super::{comma, date, neighbours, timestamp, unit};

/// A colour has this many hex digits, and a hash more. Some of them look like `1234e5`.
const SHORTEST_HEX_CODE: usize = 6;
const NANS: &[&str] = &["nan", "NaN", "NAN"];
const INFINITIES: &[&str] = &["inf", "Inf", "INF", "infinity", "Infinity", "INFINITY"];

/// The numbers of a text, in order, each with its place.
#[derive(Clone)]
pub(crate) struct Numbers<'a> {
    cursor: Cursor<'a>,
    stretch: Range<usize>,
    mark: DecimalMark,
    /// The end of the last digits around commas that may be one number.
    end_as_one: Cursor<'a>,
    /// Where a number may start although the last one ends there.
    seam: Option<usize>,
}

impl<'a> Numbers<'a> {
    #[cfg(any(feature = "structure", test))]
    pub(crate) fn new(text: &'a [u8], mark: DecimalMark) -> Self {
        Self::within(text, 0..text.len(), mark)
    }

    /// Those that lie wholly in `stretch`. The rest of `line` still tells what is a number.
    pub(crate) fn within(line: &'a [u8], stretch: Range<usize>, mark: DecimalMark) -> Self {
        let start = Cursor::new(line, stretch.start);
        Self {
            cursor: start,
            stretch,
            mark,
            end_as_one: start,
            seam: None,
        }
    }

    /// A short cut for what tables are full of: a fraction between blanks or commas, as in `-1.5`.
    /// Few of the questions that [`Self::finite`] asks can arise there.
    #[inline(always)]
    fn plain_fraction(&self, first: Cursor<'a>) -> Option<(Range<usize>, Number)> {
        if self.mark != DecimalMark::Point || first.at < self.end_as_one.at {
            return None;
        }
        let point = first.digits(1..=usize::MAX)?;
        let digits = point.literal(".")?;
        let end = digits.digits(1..=usize::MAX)?;
        let (sign, start) = sign_before(first);
        let written = Written {
            start,
            sign,
            whole: first.up_to(point),
            fraction: Some(digits.up_to(end)),
            exponent: None,
            end,
        };
        let starts_plainly = matches!(start.before().last(), None | Some(b' ' | b'\t' | b','));
        let ends_plainly = match end.byte() {
            Some(b',') => digits.up_to(end).len() != GROUP,
            next => matches!(next, None | Some(b' ' | b'\t' | b'\r' | b'\n')),
        };
        if !starts_plainly || !ends_plainly || is_padded(&written) || neighbours::is_version(start)
        {
            return None;
        }
        Some((start.at..end.at, Number::of(&written, Role::Quantity)?))
    }

    /// The number whose first digit is at `first`.
    fn finite(&mut self, first: Cursor<'a>) -> Option<(Range<usize>, Number)> {
        // The later groups of a long number are ruled out first, so that it is read only once.
        if neighbours::is_later_group(first, self.mark) {
            return None;
        }
        let written = Written::at(first, self.mark);
        let role = self.role(first, &written);
        let starts_well = self.seam == Some(written.start.at)
            || neighbours::may_start(written.start, written.sign);
        if !starts_well
            || is_identifier(&written, role)
            || neighbours::is_labelled_otherwise(&written)
        {
            return None;
        }
        if touches_next(&written, self.mark) {
            self.seam = Some(written.end.at);
        } else if !neighbours::may_end(unit::after(&written)?, self.mark) {
            return None;
        }
        let number = Number::of(&written, role)?;
        Some((written.start.at..written.end.at, number))
    }

    #[inline]
    fn role(&mut self, first: Cursor<'a>, written: &Written<'a>) -> Role {
        if self.mark == DecimalMark::Point
            && let Some(end) = comma::end_as_one(first, written)
        {
            self.end_as_one = end;
        }
        if written.is_integer() && date::is_compact(written.whole) {
            Role::Verbatim
        } else if first.at < self.end_as_one.at {
            comma::role(written, self.end_as_one)
        } else {
            Role::Quantity
        }
    }

    /// An infinity or a NaN.
    #[inline]
    fn not_finite(&self, word: Cursor) -> Option<(Range<usize>, Number)> {
        word.one_of(b"nNiI")?;
        let (letters, end) = word.letters();
        let (sign, start) = sign_before(word);
        let value = match sign {
            _ if is_among(letters, NANS) => f64::NAN,
            _ if !is_among(letters, INFINITIES) => return None,
            Sign::Minus => f64::NEG_INFINITY,
            Sign::Plus | Sign::None => f64::INFINITY,
        };
        let is_whole = neighbours::may_start(start, sign) && neighbours::may_end(end, self.mark);
        is_whole.then(|| (start.at..end.at, Number::not_finite(value)))
    }
}

impl Iterator for Numbers<'_> {
    type Item = (Range<usize>, Number);

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let word = self.cursor.next_word(self.stretch.end, is_initial)?;
            let found = if let Some(plain) = self.plain_fraction(word) {
                debug_assert_eq!(self.clone().finite(word).as_ref(), Some(&plain));
                Some(plain)
            } else if let Some(end) = timestamp::end_of_any_part(word) {
                self.cursor = end;
                continue;
            } else if word.is_before_digit() {
                self.finite(word)
            } else {
                self.not_finite(word)
            };
            let Some((range, number)) = found else {
                self.cursor = word.skip(u8::is_ascii_alphanumeric);
                continue;
            };
            self.cursor = word.advance(range.end - word.at);
            if self.stretch.start <= range.start && range.end <= self.stretch.end {
                return Some((range, number));
            }
        }
    }
}

/// Whether a number, a `nan`, an `inf` or a timestamp can start with this byte.
#[inline]
fn is_initial(byte: &u8) -> bool {
    timestamp::is_initial(byte) || matches!(byte, b'n' | b'i')
}

/// Whether the digits themselves say that they are a code, a hash or an address.
#[inline]
fn is_identifier(written: &Written, role: Role) -> bool {
    // The `050.25` of `1,050.25` ends a number, but the `007` of `1,007` may be a field.
    let ends_a_number = matches!(role, Role::Tail { .. }) && !written.is_integer();
    let is_code = is_padded(written) && !ends_a_number;
    is_code || has_false_exponent(written) || is_ip_address(written)
}

#[inline]
fn is_padded(written: &Written) -> bool {
    matches!(written.whole, [b'0', _, ..])
}

/// Whether the exponent's letter is rather a hex digit, or the unit of days as in `2d1h`.
fn has_false_exponent(written: &Written) -> bool {
    let Some(exponent) = written.exponent else {
        return false;
    };
    let has_point = written.fraction.is_some();
    if exponent.letter.eq_ignore_ascii_case(&b'd') {
        let has_unit = written.end.is_before(char::is_alphabetic);
        let is_fortran = if exponent.is_signed {
            has_point || exponent.letter == b'D'
        } else {
            has_point && !has_unit
        };
        return !is_fortran;
    }
    let is_long = written.start.up_to(written.end).len() >= SHORTEST_HEX_CODE;
    let scales_zero = written.whole == b"0" && exponent.power != 0;
    written.is_one_word() && (is_long || scales_zero)
}

/// Under a decimal comma, `192.168.100.200` has the form of a number.
fn is_ip_address(written: &Written) -> bool {
    const BYTES: usize = 4;
    if written.whole.len() < "1.100.100.100".len() || !written.is_integer() {
        return false;
    }
    let groups = || written.whole.split(|&byte| byte == b'.');
    let is_byte = |group: &[u8]| group.len() <= GROUP && value_of(group) <= u8::MAX.into();
    groups().count() == BYTES && groups().all(is_byte)
}

/// Whether the sign at the end of `written` starts another number: the imaginary part of `1.5-2j`,
/// or Fortran's next column in `1.5E+00-2.5E-01`. Otherwise it makes a range or a name.
#[inline]
fn touches_next(written: &Written, mark: DecimalMark) -> bool {
    let Some(first) = written
        .end
        .one_of(b"+-")
        .filter(|first| first.is_before_digit())
    else {
        return false;
    };
    let next = Written::at(first, mark);
    let is_column = |number: &Written| {
        number.fraction.is_some() && number.exponent.is_some_and(|exponent| exponent.is_signed)
    };
    let (unit, end) = next.end.letters();
    let is_imaginary = is_among(unit, &["i", "j", "im"]) && neighbours::may_end(end, mark);
    is_imaginary || (is_column(written) && is_column(&next))
}

/// The places in `line` of what would be a number with a fraction under a decimal comma, and is not
/// plainly two fields.
#[cfg(feature = "cli")]
pub(crate) fn decimal_commas(line: &[u8]) -> impl Iterator<Item = Range<usize>> {
    memchr::memchr_iter(b',', line).filter_map(|at| {
        let comma = Cursor::new(line, at);
        let first = comma.skip_back(|byte| byte.is_ascii_digit() || *byte == b'.');
        if !first.is_before_digit() {
            return None;
        }
        comma::with_decimal_comma(first).filter(|number| number.end.at > at)?;
        let (range, _) = Numbers::new(line, DecimalMark::Comma).finite(first)?;
        Some(range)
    })
}
