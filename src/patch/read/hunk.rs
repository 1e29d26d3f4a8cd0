//! Reads the lines of a hunk by its counts, so that content which looks like a header stays content.

use bstr::ByteSlice;

use super::colours::{Colouring, ESC};
use super::item::{Hunk, Sign, Source};
use super::ranges::LineRange;
use crate::model::{Edit, Op, Side, Sides, Span};

/// What stands in front of a line says what it is, in one column.
const SIGN_COLUMNS: usize = 1;

pub(super) struct OpenHunk {
    hunk: Hunk,
    colouring: Colouring,
    /// How many lines the ranges promise.
    promised: Sides<usize>,
    read: Sides<usize>,
    /// Whether a `~` has shown that its lines are the words of `git diff --word-diff=porcelain`.
    is_by_word: bool,
    /// The current line without its colours.
    plain: Vec<u8>,
}

impl OpenHunk {
    /// `line` is the one with the `ranges`, as it came.
    pub(super) fn new(
        line: &[u8],
        ranges: Sides<LineRange>,
        heading: &[u8],
        colouring: Colouring,
    ) -> Self {
        let mut source = Source::default();
        source.push(line, Sign::Ranges);
        Self {
            hunk: Hunk {
                texts: Sides::default(),
                first_line: ranges.map(|range| range.first),
                heading: heading.to_vec(),
                edits: Vec::new(),
                ignores_newline: false,
                source,
            },
            colouring,
            promised: ranges.map(|range| range.count),
            read: Sides::both(0),
            is_by_word: false,
            plain: Vec::new(),
        }
    }

    /// Takes `line` if it is the hunk's next. `body` is the line without its margin.
    pub(super) fn accept(&mut self, line: &[u8], body: &[u8]) -> bool {
        self.plain.clear();
        self.colouring.strip(body, SIGN_COLUMNS, &mut self.plain);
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
            self.start_edit();
        }
        for &side in sides_of(sign) {
            self.hunk.texts[side].extend_from_slice(&self.plain[text_start..]);
            self.read[side] += 1;
        }
        if sign != Sign::Same {
            self.fit_last_edit();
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
            self.fit_last_edit();
        }
        true
    }

    fn start_edit(&mut self) {
        let Sides { old, new } = Sides::from_fn(|side| {
            let length = self.hunk.texts[side].len();
            Span {
                tokens: self.read[side]..self.read[side],
                bytes: length..length,
            }
        });
        let op = Op::Replace;
        self.hunk.edits.push(Edit { op, old, new });
    }

    /// Makes the last edit end where the texts now do.
    fn fit_last_edit(&mut self) {
        let Some(edit) = self.hunk.edits.last_mut() else {
            return;
        };
        for (side, span) in [(Side::Old, &mut edit.old), (Side::New, &mut edit.new)] {
            span.tokens.end = self.read[side];
            span.bytes.end = self.hunk.texts[side].len();
        }
        edit.op = Op::of(edit.old.tokens.len(), edit.new.tokens.len());
    }

    fn has_all_of(&self, side: Side) -> bool {
        self.read[side] == self.promised[side]
    }

    /// Whether it has all the lines that it promised, and a change among them.
    pub(super) fn is_whole(&self) -> bool {
        self.read == self.promised && !self.hunk.edits.is_empty() && !self.is_by_word
    }

    /// Whether it is sound as far as it goes. The lines of `git diff --word-diff` have no signs, but
    /// may start like one, so a hunk that has its brackets or its colours is in doubt.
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

/// The sides that have a line with this sign.
fn sides_of(sign: Sign) -> &'static [Side] {
    match sign {
        Sign::Same => &Side::BOTH,
        Sign::Changed(Side::Old) => &[Side::Old],
        Sign::Changed(Side::New) => &[Side::New],
        Sign::Header | Sign::Ranges | Sign::NoNewline => &[],
    }
}
