//! Reads the lines of a hunk by its counts, so that content which looks like a header stays content.

use bstr::ByteSlice;

use super::colours::ColouredBy;
use super::item::{Hunk, Sign};
use crate::model::{Side, Sides};
use crate::token::ansi::ESC;

/// Each line of a hunk starts with one sign, which says what the line is.
const SIGN_COLUMNS: usize = 1;

/// Reads a hunk that compares two versions, a line at a time.
pub(super) struct OpenHunk {
    hunk: Hunk,
    coloured_by: ColouredBy,
    /// The ranges promise this many lines.
    promised: Sides<usize>,
    read: Sides<usize>,
    /// This is true once a `~` has shown that the lines are the words of `git diff
    /// --word-diff=porcelain`.
    is_by_word: bool,
    /// This buffer holds the current line without its colours.
    plain: Vec<u8>,
}

impl OpenHunk {
    /// Starts a hunk at `line`, which has the `ranges` and is given as it came.
    pub(super) fn new(
        line: &[u8],
        ranges: Sides<LineRange>,
        heading: &[u8],
        coloured_by: ColouredBy,
    ) -> Self {
        Self {
            hunk: Hunk::new(line, ranges.map(|range| range.first), heading),
            coloured_by,
            promised: ranges.map(|range| range.count),
            read: Sides::both(0),
            is_by_word: false,
            plain: Vec::new(),
        }
    }

    /// Takes `line` if it is the hunk's next. `body` is the line without its margin.
    pub(super) fn accept(&mut self, line: &[u8], body: &[u8]) -> bool {
        self.plain.clear();
        self.coloured_by.strip(body, SIGN_COLUMNS, &mut self.plain);
        // The input was cut off here. That says nothing of the file's own last line.
        if !self.plain.ends_with(b"\n") {
            self.plain.push(b'\n');
        }
        let (sign, text_start) = match self.plain[..] {
            [b' ', ..] => (Sign::Same, SIGN_COLUMNS),
            [b'-', ..] => (Sign::Changed(Side::Old), SIGN_COLUMNS),
            [b'+', ..] => (Sign::Changed(Side::New), SIGN_COLUMNS),
            [b'\\', b' ', ..] => (Sign::NoNewline, SIGN_COLUMNS),
            // Mail programs and `--suppress-blank-empty` drop the blank before an empty line.
            [b'\n'] | [b'\r', b'\n'] => (Sign::Same, 0),
            [b'~', b'\n'] => {
                self.is_by_word = true;
                return false;
            }
            _ => return false,
        };
        let is_taken = match sign {
            Sign::NoNewline => self.drop_newline(),
            _ => self.add_line(sign, text_start),
        };
        if is_taken {
            self.hunk.source.push(line, sign);
        }
        is_taken
    }

    /// Adds the current line to the sides that have it. Returns false if the ranges leave no room
    /// for it.
    fn add_line(&mut self, sign: Sign, text_start: usize) -> bool {
        if sides_of(sign).iter().any(|&side| self.has_all_of(side)) {
            return false;
        }
        let follows_change = self
            .hunk
            .edits
            .last()
            .is_some_and(|edit| edit.spans().map(|span| span.tokens.end) == self.read);
        if sign != Sign::Same && !follows_change {
            self.hunk.start_edit(self.read);
        }
        for &side in sides_of(sign) {
            self.hunk.texts[side].extend_from_slice(&self.plain[text_start..]);
            self.read[side] += 1;
        }
        if sign != Sign::Same {
            self.hunk.fit_last_edit(self.read);
        }
        true
    }

    /// Takes the newline off the line before, which must be the last of its sides.
    fn drop_newline(&mut self) -> bool {
        let previous = self.hunk.source.signs.last().copied();
        let sides = previous.map_or(&[][..], sides_of);
        let can_lack_newline = |&side: &Side| {
            let text = &self.hunk.texts[side];
            let is_empty_line = text == b"\n" || text.ends_with(b"\n\n");
            self.has_all_of(side) && !is_empty_line
        };
        // `git diff -w` prints a common line as the new file has it, where it may be the last.
        let is_last_only_in_new = previous == Some(Sign::Same)
            && self.has_all_of(Side::New)
            && !self.has_all_of(Side::Old);
        if is_last_only_in_new {
            self.hunk.ignores_newline = true;
            return true;
        }
        if sides.is_empty() || !sides.iter().all(can_lack_newline) {
            return false;
        }
        for &side in sides {
            self.hunk.texts[side].pop();
        }
        if previous != Some(Sign::Same) {
            self.hunk.fit_last_edit(self.read);
        }
        true
    }

    fn has_all_of(&self, side: Side) -> bool {
        self.read[side] == self.promised[side]
    }

    /// Returns whether the hunk has all the lines that it promised, and a change among them.
    pub(super) fn is_whole(&self) -> bool {
        self.read == self.promised && !self.hunk.edits.is_empty() && !self.is_by_word
    }

    /// Returns whether the hunk is sound as far as it goes. The lines of `git diff --word-diff`
    /// have no signs, but may start like one, so a hunk that has its brackets or its colours is in
    /// doubt.
    pub(super) fn is_sound_so_far(&self) -> bool {
        let has_word_marks = |text: &Vec<u8>| {
            text.contains(&ESC) || text.contains_str("[-") || text.contains_str("{+")
        };
        !self.hunk.edits.is_empty() && !self.hunk.texts.any(has_word_marks)
    }

    pub(super) fn into_hunk(self) -> Hunk {
        self.hunk
    }
}

/// Returns the sides that have a line with this `sign`.
pub(super) fn sides_of(sign: Sign) -> &'static [Side] {
    match sign {
        Sign::Same => &Side::BOTH,
        Sign::Changed(Side::Old) => &[Side::Old],
        Sign::Changed(Side::New) => &[Side::New],
        Sign::Header | Sign::Ranges | Sign::NoNewline => &[],
    }
}

/// A line number or a count above this is not believed, so that their sum fits in 32 bits.
const MOST_LINES: usize = 1_000_000_000;

#[derive(Clone, Copy)]
pub(super) struct LineRange {
    /// Lines count from 1. An empty range starts at the line that follows it.
    pub(super) first: usize,
    pub(super) count: usize,
}

/// Holds the line that starts a hunk: `@@ -7,2 +7,3 @@ heading`. A merge has one more `@` and one
/// more range for each further parent.
pub(super) struct Ranges<'l> {
    /// There is at least one parent.
    pub(super) parents: Vec<LineRange>,
    pub(super) result: LineRange,
    pub(super) heading: &'l [u8],
}

impl<'l> Ranges<'l> {
    /// Reads a `line` whose colours have been taken off.
    pub(super) fn parse(line: &'l [u8]) -> Option<Self> {
        let (fence, mut rest) = line.split_once_str(" ")?;
        if !fence.starts_with(b"@@") || fence.iter().any(|&byte| byte != b'@') {
            return None;
        }
        let mut next_range = |sign: &[u8]| {
            let (word, after) = rest.split_once_str(" ")?;
            rest = after;
            LineRange::parse(word.strip_prefix(sign)?)
        };
        let mut parents = Vec::new();
        for _ in 1..fence.len() {
            parents.push(next_range(b"-")?);
        }
        let result = next_range(b"+")?;
        Some(Self {
            parents,
            result,
            heading: rest.strip_prefix(fence)?.trim_ascii(),
        })
    }
}

impl LineRange {
    fn parse(word: &[u8]) -> Option<Self> {
        let (start, count) = word.split_once_str(",").unwrap_or((word, b"1"));
        let start = number(start)?;
        let count = number(count)?;
        let first = if count == 0 { start + 1 } else { start.max(1) };
        Some(Self { first, count })
    }
}

fn number(digits: &[u8]) -> Option<usize> {
    let number = digits.to_str().ok()?.parse().ok()?;
    (number <= MOST_LINES).then_some(number)
}
