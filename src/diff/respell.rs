//! Carries a script over from the texts that were compared to the texts as they were saved.

use super::script::Diff;
use crate::model::{By, Sides};
use crate::token::lines;

impl<'a> Diff<'a> {
    /// Makes the edits index `texts`, which must have the same lines in another spelling, such as
    /// with CRLF for LF. Each end of an edit keeps its line and its column.
    pub(super) fn respell(&mut self, texts: Sides<&'a [u8]>) {
        // The compared texts may have lost a last line of ignored escape sequences.
        let texts = match &self.ignore {
            Some(ignore) if self.by == By::Line && ignore.ansi => self
                .texts()
                .zip(texts)
                .map(|(from, to)| &to[..lines::end_of_first(to, lines::count(from))]),
            _ => texts,
        };
        if self
            .texts()
            .zip(texts)
            .all(|&(from, to)| std::ptr::eq(from, to))
        {
            return;
        }
        let mut cursors = self
            .texts()
            .zip(texts)
            .map(|(from, to)| Cursor::new(from, to));
        for edit in &mut self.edits {
            edit.old.bytes =
                cursors.old.carry(edit.old.bytes.start)..cursors.old.carry(edit.old.bytes.end);
            edit.new.bytes =
                cursors.new.carry(edit.new.bytes.start)..cursors.new.carry(edit.new.bytes.end);
        }
        self.old = texts.old;
        self.new = texts.new;
    }
}

/// Stands at the start of the same line in two spellings of a text.
struct Cursor<'a> {
    from: &'a [u8],
    to: &'a [u8],
    from_line: usize,
    to_line: usize,
    /// How much of `from` has been searched for line ends.
    searched: usize,
}

impl<'a> Cursor<'a> {
    fn new(from: &'a [u8], to: &'a [u8]) -> Self {
        debug_assert_eq!(lines::count(from), lines::count(to));
        Self {
            from,
            to,
            from_line: 0,
            to_line: 0,
            searched: 0,
        }
    }

    /// The place in `to` of an offset in `from`. Offsets must not fall.
    fn carry(&mut self, offset: usize) -> usize {
        if offset == self.from.len() {
            return self.to.len();
        }
        for newline in memchr::memchr_iter(b'\n', &self.from[self.searched..offset]) {
            self.from_line = self.searched + newline + 1;
            self.to_line = lines::end_after(self.to, self.to_line);
        }
        self.searched = offset;
        self.to_line + (offset - self.from_line)
    }
}
