//! The ready masks.

use std::ops::Range;

use super::cursor::Cursor;
use super::notation::DecimalMark;
use super::{duration, hex, timestamp};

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
    /// Adds the matches in `line` to `ranges`. `mark` is that of the numbers in durations.
    pub(crate) fn find(self, line: &[u8], mark: DecimalMark, ranges: &mut Vec<Range<usize>>) {
        match self {
            Self::Timestamp => find_all(line, ranges, timestamp::is_initial, timestamp::at),
            Self::Uuid => find_all(line, ranges, u8::is_ascii_hexdigit, hex::uuid_at),
            Self::Address => find_all(line, ranges, |&byte| byte == b'0', hex::address_at),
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
