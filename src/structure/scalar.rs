//! What the spelling of a JSON string or number stands for. All text here is known to be valid JSON.

use std::borrow::Cow;

use super::{hash, scan};

const HIGH_SURROGATES: std::ops::Range<u32> = 0xD800..0xDC00;
const LOW_SURROGATES: std::ops::Range<u32> = 0xDC00..0xE000;
/// This is the length of `\uXXXX`.
pub(super) const UNICODE_ESCAPE: usize = 6;

#[inline]
pub(super) fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\n' | b'\r' | b'\t')
}

/// Finds the end of the string whose opening quote is at `start`.
#[inline]
pub(super) fn string_end(text: &[u8], start: usize) -> usize {
    let mut at = start + 1;
    loop {
        at = next_special(text, at);
        match text[at] {
            b'"' => return at + 1,
            _ => at += 2,
        }
    }
}

/// Finds the first quote, backslash or control character from `at` on, or the end of the text.
#[inline]
pub(super) fn next_special(text: &[u8], at: usize) -> usize {
    scan::forward(text, at, b' ', [b'"', b'\\'])
}

/// Gives the characters of a string, in UTF-8. Half of a surrogate pair is spelt as if it were a character
/// (WTF-8), so that two different halves stay different.
#[inline]
pub(super) fn string(written: &[u8]) -> Cow<'_, [u8]> {
    let inside = &written[1..written.len() - 1];
    if inside.contains(&b'\\') {
        Cow::Owned(unescaped(inside))
    } else {
        Cow::Borrowed(inside)
    }
}

fn unescaped(mut rest: &[u8]) -> Vec<u8> {
    let mut string = Vec::with_capacity(rest.len());
    while let Some(backslash) = memchr::memchr(b'\\', rest) {
        string.extend(&rest[..backslash]);
        rest = &rest[backslash..];
        let Some(mut code) = code_unit(rest) else {
            string.push(match rest[1] {
                b'b' => 0x08,
                b'f' => 0x0C,
                b'n' => b'\n',
                b'r' => b'\r',
                b't' => b'\t',
                itself => itself,
            });
            rest = &rest[2..];
            continue;
        };
        if let Some(joined) = surrogate_pair(rest) {
            code = joined;
            rest = &rest[UNICODE_ESCAPE..];
        }
        rest = &rest[UNICODE_ESCAPE..];
        match char::from_u32(code) {
            Some(character) => string.extend(character.encode_utf8(&mut [0; 4]).as_bytes()),
            None => {
                // A lone half gets the three bytes that UTF-8 would give a character of its number.
                let continuation = |bits: u32| 0x80 | (bits & 0x3F) as u8;
                string.extend([
                    0xE0 | (code >> 12) as u8,
                    continuation(code >> 6),
                    continuation(code),
                ]);
            }
        }
    }
    string.extend(rest);
    string
}

/// Writes `text` as a string.
#[inline]
pub(super) fn push_string(text: &[u8], out: &mut Vec<u8>) {
    out.push(b'"');
    push_escaped(text, out);
    out.push(b'"');
}

/// Writes `text` as the inside of a string.
#[inline]
pub(super) fn push_escaped(mut text: &[u8], out: &mut Vec<u8>) {
    loop {
        let (plain, rest) = text.split_at(next_special(text, 0));
        out.extend(plain);
        match rest.first() {
            None => return,
            Some(&sign @ (b'"' | b'\\')) => out.extend([b'\\', sign]),
            Some(b'\n') => out.extend(br"\n"),
            Some(b'\r') => out.extend(br"\r"),
            Some(b'\t') => out.extend(br"\t"),
            Some(control) => out.extend(format!(r"\u{control:04x}").bytes()),
        }
        text = &rest[1..];
    }
}

/// Gives the value of the `\uXXXX` that `text` starts with, if it does.
pub(super) fn code_unit(text: &[u8]) -> Option<u32> {
    let digits = text.get(..UNICODE_ESCAPE)?.strip_prefix(b"\\u")?;
    let append = |code: u32, &digit: &u8| Some(code * 16 + char::from(digit).to_digit(16)?);
    digits.iter().try_fold(0, append)
}

/// Gives the character of the two escapes that `text` starts with, if they are a surrogate pair. Each half holds
/// ten bits of a character beyond the first plane.
pub(super) fn surrogate_pair(text: &[u8]) -> Option<u32> {
    let high = code_unit(text).filter(|high| HIGH_SURROGATES.contains(high))?;
    let low = code_unit(&text[UNICODE_ESCAPE..]).filter(|low| LOW_SURROGATES.contains(low))?;
    Some(0x1_0000 + ((high - HIGH_SURROGATES.start) << 10) + (low - LOW_SURROGATES.start))
}

/// Gives a value without its layout, and so on one line.
pub(super) fn compact(written: &[u8]) -> Cow<'_, [u8]> {
    if !matches!(written.first(), Some(b'[' | b'{')) {
        return Cow::Borrowed(written);
    }
    let mut compact = Vec::with_capacity(written.len());
    let mut at = 0;
    while let Some(&byte) = written.get(at) {
        let end = if byte == b'"' {
            string_end(written, at)
        } else {
            at + 1
        };
        if !is_blank(byte) {
            compact.extend(&written[at..end]);
        }
        at = end;
    }
    Cow::Owned(compact)
}

/// The exact value of a number, as `0.DIGITS` times a power of ten. No zero starts or ends the digits.
///
/// ```text
/// -0012.3400e5      digits 12 and 34, scale 7
/// ```
pub(super) struct Decimal<'a> {
    is_negative: bool,
    /// These are the digits before the point as it is written, and those after it.
    digits: [&'a [u8]; 2],
    scale: i128,
    /// This holds an exponent that is too long for arithmetic. It is not in the scale, and counts as written.
    long_exponent: &'a [u8],
}

impl<'a> Decimal<'a> {
    pub(super) fn new(written: &'a [u8]) -> Self {
        let unsigned = written.strip_prefix(b"-").unwrap_or(written);
        let (mantissa, exponent) = split_at_any(unsigned, b"eE");
        let (whole, fraction) = split_at_any(mantissa, b".");
        let whole = without_leading_zeros(whole);
        let mut digits = [whole, without_trailing_zeros(fraction)];
        let mut scale = whole.len() as i128;
        // Zeros that lead the fraction only lower the scale, and those that end the whole part are in it
        // already.
        if whole.is_empty() {
            let significant = without_leading_zeros(digits[1]);
            scale = -((digits[1].len() - significant.len()) as i128);
            digits[1] = significant;
        } else if digits[1].is_empty() {
            digits[0] = without_trailing_zeros(whole);
        }
        let mut decimal = Self {
            is_negative: false,
            digits,
            scale: 0,
            long_exponent: &[],
        };
        let is_zero = digits.iter().all(|digits| digits.is_empty());
        if !is_zero {
            decimal.is_negative = unsigned.len() < written.len();
            decimal.scale = scale;
            decimal.raise(exponent);
        }
        decimal
    }

    fn raise(&mut self, exponent: &'a [u8]) {
        if exponent.is_empty() {
            return;
        }
        let power = str::from_utf8(exponent)
            .ok()
            .and_then(|power| power.parse().ok());
        match power.and_then(|power| self.scale.checked_add(power)) {
            Some(scale) => self.scale = scale,
            None => self.long_exponent = exponent,
        }
    }

    fn digits(&self) -> impl Iterator<Item = u8> {
        self.digits[0].iter().chain(self.digits[1]).copied()
    }

    pub(super) fn fingerprint(&self) -> u64 {
        // A power of ten would push the first digits of a long number out of the word. An odd factor does not.
        const FACTOR: u64 = 11;
        let append = |sum: u64, digit: u8| sum.wrapping_mul(FACTOR).wrapping_add(u64::from(digit));
        let digits = self.digits().fold(0, append);
        hash::chain(
            digits,
            (self.scale as u64) << 1 | u64::from(self.is_negative),
        )
    }
}

impl PartialEq for Decimal<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.is_negative == other.is_negative
            && self.scale == other.scale
            && self.long_exponent == other.long_exponent
            && self.digits().eq(other.digits())
    }
}

/// Splits `text` around the first of `marks`. Without a mark, the first part is all of it.
fn split_at_any<'t>(text: &'t [u8], marks: &[u8]) -> (&'t [u8], &'t [u8]) {
    match text.iter().position(|byte| marks.contains(byte)) {
        Some(mark) => (&text[..mark], &text[mark + 1..]),
        None => (text, &[]),
    }
}

fn without_leading_zeros(digits: &[u8]) -> &[u8] {
    &digits[digits.iter().take_while(|&&digit| digit == b'0').count()..]
}

fn without_trailing_zeros(digits: &[u8]) -> &[u8] {
    let zeros = digits
        .iter()
        .rev()
        .take_while(|&&digit| digit == b'0')
        .count();
    &digits[..digits.len() - zeros]
}
