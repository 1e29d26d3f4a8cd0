//! Defines the ready masks, and reads the two simplest: UUIDs and addresses in memory.

use std::ops::{Range, RangeInclusive};

use super::cursor::{Cursor, continues_word, is_spaced_word};
use super::notation::DecimalMark;
use super::{duration, timestamp};

/// A ready mask, for text that changes from run to run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mask {
    /// A date with a time, or a time, in the common forms of logs.
    Timestamp,
    /// A UUID with its four hyphens.
    Uuid,
    /// A hexadecimal address, such as `0x7ffd139c`.
    Address,
    /// A number with a unit of time, such as `12ms` or `1.5 s`.
    Duration,
}

impl Mask {
    /// Adds the matches in `line` to `ranges`. `mark` is the decimal mark of the numbers in
    /// durations.
    pub(crate) fn find(self, line: &[u8], mark: DecimalMark, ranges: &mut Vec<Range<usize>>) {
        match self {
            Self::Timestamp => find_all(line, ranges, timestamp::is_initial, timestamp::at),
            Self::Uuid => find_all(line, ranges, u8::is_ascii_hexdigit, uuid_at),
            Self::Address => find_all(line, ranges, |&byte| byte == b'0', address_at),
            Self::Duration => find_all(line, ranges, duration::is_initial, |word| {
                duration::at(word, mark)
            }),
        }
    }
}

/// Tries `grammar` at the start of each word that has a fitting first byte.
fn find_all(
    line: &[u8],
    ranges: &mut Vec<Range<usize>>,
    is_initial: impl Fn(&u8) -> bool,
    grammar: impl Fn(Cursor) -> Option<Range<usize>>,
) {
    let mut cursor = Cursor::new(line, 0);
    while let Some(word) = cursor.next_word(line.len(), &is_initial) {
        cursor = match grammar(word) {
            Some(range) => {
                let end = Cursor::new(line, range.end);
                ranges.push(range);
                end
            }
            None => word.skip(u8::is_ascii_alphanumeric),
        };
    }
}

/// The groups of a UUID have these numbers of digits.
const UUID_GROUPS: [usize; 5] = [8, 4, 4, 4, 12];
/// Fewer digits are as a rule a flag or a byte, and more than 64 bits are a hash or a key.
const ADDRESS_DIGITS: RangeInclusive<usize> = 4..=16;

/// Returns the place of the UUID at `start`. An underscore may touch it, as in `job_…`, since its
/// shape leaves no doubt where it starts.
#[inline]
fn uuid_at(start: Cursor) -> Option<Range<usize>> {
    let [first, others @ ..] = UUID_GROUPS;
    if start.rest().get(first) != Some(&b'-') {
        return None;
    }
    let mut end = hex_digits(start, first..=first)?;
    for width in others {
        end = hex_digits(end.literal("-")?, width..=width)?;
    }
    let is_whole = !start.is_after(continues_word) && !end.is_before(continues_word);
    is_whole.then_some(start.at..end.at)
}

/// Returns the place of the address in memory at `start`.
#[inline]
fn address_at(start: Cursor) -> Option<Range<usize>> {
    let end = hex_digits(start.any_of(&["0x", "0X"])?, ADDRESS_DIGITS)?;
    // These are a product such as `1.0x1000`, and a float such as `0x1234.8p3`.
    let is_in_number = start.is_after_digit_and_mark(b".") || end.is_before_mark_and_digit(b".");
    let is_in_name = start.is_after(is_spaced_word) || end.is_before(is_spaced_word);
    (!is_in_number && !is_in_name).then_some(start.at..end.at)
}

fn hex_digits(start: Cursor, widths: RangeInclusive<usize>) -> Option<Cursor> {
    let end = start.skip(u8::is_ascii_hexdigit);
    widths.contains(&start.up_to(end).len()).then_some(end)
}
