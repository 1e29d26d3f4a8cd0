//! Finds the headings of hunks for `-p` and `-F`.

use crate::token::lines;

/// Finds the last line above each hunk that passes a test, and reads no line twice.
#[derive(Default)]
pub(super) struct LineAbove<'a> {
    /// The hunk before started at this byte, so all lines above it have been dealt with.
    searched: usize,
    last: Option<&'a [u8]>,
}

impl<'a> LineAbove<'a> {
    /// Returns the last line above `hunk_start` that passes `test`. The hunks of `text` must come
    /// in order. A line is tested and returned without its newline.
    pub(super) fn find(
        &mut self,
        text: &'a [u8],
        hunk_start: usize,
        test: impl Fn(&[u8]) -> bool,
    ) -> Option<&'a [u8]> {
        let mut end = hunk_start;
        while end > self.searched {
            let start = lines::start_before(text, end);
            let line = lines::unterminated(&text[start..end]);
            if test(line) {
                self.last = Some(line);
                break;
            }
            end = start;
        }
        self.searched = hunk_start;
        self.last
    }
}
