//! Finds the numbers of a line: the digits that can be nothing but a quantity.

use std::ops::Range;

use super::cursor::{Cursor, is_among, value_of};
use super::notation::{
    DecimalMark, GROUP_DIGITS, Number, NumberSign, Numeral, Role, may_lead_groups, sign_before,
};
use super::{date, neighbours, timestamp};

/// A colour has this many hex digits, and a hash more. Some of them look like `1234e5`.
const SHORTEST_HEX_CODE: usize = 6;
const NANS: &[&str] = &["nan", "NaN", "NAN"];
const INFINITIES: &[&str] = &["inf", "Inf", "INF", "infinity", "Infinity", "INFINITY"];

/// Iterates over the numbers of a text, in order, each with its place.
#[derive(Clone)]
pub(crate) struct Numbers<'a> {
    cursor: Cursor<'a>,
    stretch: Range<usize>,
    mark: DecimalMark,
    /// The last digits around commas that may be one number end here.
    end_as_one: Cursor<'a>,
    /// A number may start here although the last one ends here, as the `-2` of `1.5-2j` does.
    adjoining_start: Option<usize>,
}

impl<'a> Numbers<'a> {
    #[cfg(any(feature = "structure", test))]
    pub(crate) fn new(text: &'a [u8], mark: DecimalMark) -> Self {
        Self::within(text, 0..text.len(), mark)
    }

    /// Finds the numbers that lie wholly in `stretch`. The rest of `line` still tells what is a
    /// number.
    pub(crate) fn within(line: &'a [u8], stretch: Range<usize>, mark: DecimalMark) -> Self {
        let start = Cursor::new(line, stretch.start);
        Self {
            cursor: start,
            stretch,
            mark,
            end_as_one: start,
            adjoining_start: None,
        }
    }

    /// Reads what tables are full of: an integer or a fraction between blanks or commas, as in `-1.5`.
    /// This is a short cut, since few of the questions that [`Self::finite`] asks can arise there.
    #[inline(always)]
    fn plain(&mut self, first: Cursor<'a>) -> Option<(Range<usize>, Number)> {
        if self.mark != DecimalMark::Point || first.at < self.end_as_one.at {
            return None;
        }
        let after_whole = first.digits(1..=usize::MAX)?;
        let after_fraction = after_whole.fraction();
        let (sign, start) = sign_before(first);
        let numeral = Numeral {
            start,
            sign,
            whole: first.up_to(after_whole),
            fraction: after_fraction.map(|end| after_whole.advance(1).up_to(end)),
            exponent: None,
            end: after_fraction.unwrap_or(after_whole),
        };
        let starts_plainly = matches!(start.before().last(), None | Some(b' ' | b'\t' | b','));
        let ends_plainly = match (numeral.fraction, numeral.end.byte()) {
            // Three digits before a comma may be a group of thousands, as in `1.234,5`.
            (Some(digits), Some(b',')) => digits.len() != GROUP_DIGITS,
            // A day or an hour may stand before a space, as in `2 Jan` and `3 PM`.
            (None, Some(b' ')) => timestamp::end_of_any_part(first).is_none(),
            (_, next) => matches!(next, None | Some(b',' | b' ' | b'\t' | b'\r' | b'\n')),
        };
        if !starts_plainly || !ends_plainly || is_padded(&numeral) || neighbours::is_version(start)
        {
            return None;
        }
        let role = match numeral.fraction {
            Some(_) => Role::Quantity,
            None => self.role(first, &numeral),
        };
        Some((start.at..numeral.end.at, Number::of(&numeral, role)?))
    }

    /// Reads the number whose first digit is at `first`.
    fn finite(&mut self, first: Cursor<'a>) -> Option<(Range<usize>, Number)> {
        // The later groups of a long number are ruled out first, so that it is read only once.
        if neighbours::is_later_group(first, self.mark) {
            return None;
        }
        let numeral = Numeral::at(first, self.mark);
        let role = self.role(first, &numeral);
        let starts_well = self.adjoining_start == Some(numeral.start.at)
            || neighbours::may_start(numeral.start, numeral.sign);
        if !starts_well
            || is_identifier(&numeral, role)
            || neighbours::is_labelled_otherwise(&numeral)
        {
            return None;
        }
        if touches_next(&numeral, self.mark) {
            self.adjoining_start = Some(numeral.end.at);
        } else if !neighbours::may_end(neighbours::end_of_unit(&numeral)?, self.mark) {
            return None;
        }
        let number = Number::of(&numeral, role)?;
        Some((numeral.start.at..numeral.end.at, number))
    }

    #[inline]
    fn role(&mut self, first: Cursor<'a>, numeral: &Numeral<'a>) -> Role {
        if self.mark == DecimalMark::Point
            && let Some(end) = end_as_one(first, numeral)
        {
            self.end_as_one = end;
        }
        if numeral.is_integer() && date::is_compact(numeral.whole) {
            Role::Verbatim
        } else if first.at < self.end_as_one.at {
            role_beside_comma(numeral, self.end_as_one)
        } else {
            Role::Quantity
        }
    }

    /// Reads an infinity or a NaN.
    #[inline]
    fn not_finite(&self, word: Cursor) -> Option<(Range<usize>, Number)> {
        word.one_of(b"nNiI")?;
        let (letters, end) = word.letters();
        let (sign, start) = sign_before(word);
        let value = match sign {
            _ if is_among(letters, NANS) => f64::NAN,
            _ if !is_among(letters, INFINITIES) => return None,
            NumberSign::Minus => f64::NEG_INFINITY,
            NumberSign::Plus | NumberSign::None => f64::INFINITY,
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
            let found = if let Some(plain) = self.plain(word) {
                debug_assert_eq!(self.clone().finite(word).as_ref(), Some(&plain));
                Some(plain)
            } else if let Some(end) = timestamp::end_of_any_part(word) {
                // The digits of a date or a time are no quantities.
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

/// Returns whether a number, a `nan`, an `inf` or a timestamp can start with `byte`.
#[inline]
fn is_initial(byte: &u8) -> bool {
    timestamp::is_initial(byte) || matches!(byte, b'n' | b'i')
}

/// Returns whether the digits themselves say that they are a code, a hash or an address.
#[inline]
fn is_identifier(numeral: &Numeral, role: Role) -> bool {
    // The `050.25` of `1,050.25` ends a number, but the `007` of `1,007` may be a field.
    let ends_a_number = matches!(role, Role::Tail { .. }) && !numeral.is_integer();
    let is_code = is_padded(numeral) && !ends_a_number;
    is_code || has_false_exponent(numeral) || is_ip_address(numeral)
}

#[inline]
fn is_padded(numeral: &Numeral) -> bool {
    matches!(numeral.whole, [b'0', _, ..])
}

/// Returns whether the exponent's letter is rather a hex digit, or the unit of days as in `2d1h`.
fn has_false_exponent(numeral: &Numeral) -> bool {
    let Some(exponent) = numeral.exponent else {
        return false;
    };
    let has_point = numeral.fraction.is_some();
    if exponent.letter.eq_ignore_ascii_case(&b'd') {
        let has_unit = numeral.end.is_before(char::is_alphabetic);
        let is_fortran = if exponent.is_signed {
            has_point || exponent.letter == b'D'
        } else {
            has_point && !has_unit
        };
        return !is_fortran;
    }
    let is_long = numeral.start.up_to(numeral.end).len() >= SHORTEST_HEX_CODE;
    let scales_zero = numeral.whole == b"0" && exponent.power != 0;
    numeral.is_one_word() && (is_long || scales_zero)
}

/// Under a decimal comma, `192.168.100.200` has the form of a number.
fn is_ip_address(numeral: &Numeral) -> bool {
    const BYTES: usize = 4;
    if numeral.whole.len() < "1.100.100.100".len() || !numeral.is_integer() {
        return false;
    }
    let groups = || numeral.whole.split(|&byte| byte == b'.');
    let is_byte = |group: &[u8]| group.len() <= GROUP_DIGITS && value_of(group) <= u8::MAX.into();
    groups().count() == BYTES && groups().all(is_byte)
}

/// Returns whether the sign at the end of `numeral` starts another number: the imaginary part of
/// `1.5-2j`, or Fortran's next column in `1.5E+00-2.5E-01`. Otherwise the sign makes a range or a
/// name.
#[inline]
fn touches_next(numeral: &Numeral, mark: DecimalMark) -> bool {
    let Some(first) = numeral
        .end
        .one_of(b"+-")
        .filter(|first| first.is_before_digit())
    else {
        return false;
    };
    let next = Numeral::at(first, mark);
    let is_column = |number: &Numeral| {
        number.fraction.is_some() && number.exponent.is_some_and(|exponent| exponent.is_signed)
    };
    let (unit, end) = next.end.letters();
    let is_imaginary = is_among(unit, &["i", "j", "im"]) && neighbours::may_end(end, mark);
    is_imaginary || (is_column(numeral) && is_column(&next))
}

/// Finds the places in `line` of what would be a number with a fraction under a decimal comma, and
/// is not plainly two fields.
#[cfg(feature = "cli")]
pub(crate) fn decimal_commas(line: &[u8]) -> impl Iterator<Item = Range<usize>> {
    memchr::memchr_iter(b',', line).filter_map(|at| {
        let comma = Some(Cursor::new(line, at)).filter(|&comma| may_be_decimal(comma))?;
        let first = comma.skip_back(|byte| byte.is_ascii_digit() || *byte == b'.');
        if !first.is_before_digit() {
            return None;
        }
        with_decimal_comma(first).filter(|number| number.end.at > at)?;
        let (range, _) = Numbers::new(line, DecimalMark::Comma).finite(first)?;
        Some(range)
    })
}

// The functions below find digits around a comma that may be one number, although the decimal mark is a point.
//
// `1,5` and `1,234.5` may be two fields of a table, or one number. Each is read as two, but their
// [`Role`]s make sure that two texts are equal only if they are so by either reading.

/// Returns where the number at `first` ends if its commas are taken to be a part of it.
#[inline]
fn end_as_one<'a>(first: Cursor<'a>, number: &Numeral<'a>) -> Option<Cursor<'a>> {
    if !number.end.is_before_mark_and_digit(b",") || follows_field(number.start) {
        return None;
    }
    let with_thousands = with_thousands(number).filter(|&end| is_last(end));
    with_thousands.or_else(|| {
        let number = may_be_decimal(number.end).then(|| with_decimal_comma(first))??;
        Some(number.end)
    })
}

/// Returns the role of `number`, which is a part of a longer number that may end at `end`.
fn role_beside_comma(number: &Numeral, end: Cursor) -> Role {
    match number.whole.len().try_into() {
        Ok(width) if number.end.at >= end.at => Role::Tail {
            width,
            power: number.power(),
        },
        _ => Role::Verbatim,
    }
}

/// Returns false for most commas that part fields, by what follows the digits after them.
#[inline]
fn may_be_decimal(comma: Cursor) -> bool {
    is_last(comma.advance(1).skip(u8::is_ascii_digit))
}

/// Reads `1,5` or `1.234,5`, unless more commas show that they part fields.
fn with_decimal_comma(first: Cursor) -> Option<Numeral> {
    let number = Numeral::at(first, DecimalMark::Comma);
    let stands_alone = !follows_field(number.start) && is_last(number.end);
    (number.fraction.is_some() && stands_alone).then_some(number)
}

/// Returns the end of `1,234,567` or `1,234.5`.
fn with_thousands<'a>(number: &Numeral<'a>) -> Option<Cursor<'a>> {
    if !number.is_integer() || !may_lead_groups(number.whole) {
        return None;
    }
    let group = |end: &Cursor<'a>| end.literal(",")?.digits(GROUP_DIGITS..=GROUP_DIGITS);
    let end = std::iter::successors(group(&number.end), group).last()?;
    Some(end.optional_fraction())
}

fn follows_field(start: Cursor) -> bool {
    start.back_over(",").is_some()
}

/// Returns whether no more digits or fields follow `end`. A comma before a space belongs to a
/// sentence.
fn is_last(end: Cursor) -> bool {
    let precedes_field = end
        .literal(",")
        .is_some_and(|next| !next.is_at_line_end() && next.byte() != Some(b' '));
    !precedes_field && !end.is_before_mark_and_digit(b".")
}
