//! Turns the parser's spans into the bytes in which values are written.
//!
//! A span counts characters. It starts at a value's tag or anchor, and may run on over the comment or the
//! blank lines behind the value. The end of a block, and a value that is left out, have the span of whatever
//! comes next, which may be many lines further on.

use std::ops::Range;

use saphyr_parser::{Marker, ScalarStyle, Span};

use super::repairs::Shift;

const BLANKS: [char; 4] = [' ', '\t', '\n', '\r'];
const LINE_ENDS: [char; 2] = ['\n', '\r'];

pub(super) struct Places<'s> {
    source: &'s str,
    is_ascii: bool,
    /// These lead from the parser's text to the source.
    shifts: Vec<Shift>,
    /// These two count the characters and the bytes up to the marker that was last converted. The next
    /// marker is always near it.
    characters: usize,
    bytes: usize,
    /// What was last read ends at this byte.
    last_end: usize,
}

impl<'s> Places<'s> {
    pub(super) fn new(source: &'s str, shifts: Vec<Shift>) -> Self {
        Self {
            source,
            is_ascii: source.is_ascii(),
            shifts,
            characters: 0,
            bytes: 0,
            last_end: 0,
        }
    }

    pub(super) fn byte(&mut self, marker: Marker) -> usize {
        let mut index = marker.index();
        let passed = self.shifts.partition_point(|shift| shift.in_text <= index);
        if let Some(last) = self.shifts[..passed].last() {
            index = last.in_source + (index - last.in_text);
        }
        if self.is_ascii {
            return index.min(self.source.len());
        }
        let (before, after) = self.source.split_at(self.bytes);
        let distance = index.abs_diff(self.characters);
        if index < self.characters {
            let passed = before.chars().rev().take(distance);
            self.bytes -= passed.map(char::len_utf8).sum::<usize>();
        } else if after.get(..distance).is_some_and(str::is_ascii) {
            self.bytes += distance;
        } else {
            let passed = after.chars().take(distance);
            self.bytes += passed.map(char::len_utf8).sum::<usize>();
        }
        self.characters = index;
        self.bytes
    }

    fn range(&mut self, span: Span) -> Range<usize> {
        let start = self.byte(span.start);
        start..self.byte(span.end).max(start)
    }

    /// Gives the comments and directives between the last value and the document that starts at `span`.
    pub(super) fn before_document(&mut self, span: Span) -> &'s str {
        let last_end = self.last_end;
        let start = self.start(span);
        &self.source[last_end.min(start)..start]
    }

    /// Gives the start of a container or a document.
    pub(super) fn start(&mut self, span: Span) -> usize {
        self.last_end = self.byte(span.start);
        self.last_end
    }

    pub(super) fn container_end(&mut self, span: Span) -> usize {
        let range = self.range(span);
        // After a last comma, the span is that of the comma.
        if self.source[range.clone()].starts_with([']', '}', ',']) {
            let rest = after_blanks(self.source[range.start..].trim_start_matches(','));
            if let Some(behind) = rest.strip_prefix([']', '}']) {
                self.last_end = self.source.len() - behind.len();
            }
        }
        self.last_end
    }

    pub(super) fn alias(&mut self, span: Span) -> Range<usize> {
        let range = self.range(span);
        self.last_end = range.end;
        range
    }

    /// Gives the place of a scalar. `properties` counts its tag and its anchor.
    pub(super) fn scalar(
        &mut self,
        span: Span,
        style: ScalarStyle,
        properties: usize,
        is_empty: bool,
    ) -> Range<usize> {
        let range = self.range(span);
        let mut written = &self.source[range.clone()];
        for _ in 0..properties {
            written = after_property(written);
        }
        let start = range.end - written.len();
        let length = match style {
            ScalarStyle::Plain if is_empty && properties == 0 => return self.left_out(range),
            ScalarStyle::Plain => written.len(),
            ScalarStyle::SingleQuoted => quoted_length(written, b'\'', b'\''),
            ScalarStyle::DoubleQuoted => quoted_length(written, b'"', b'\\'),
            ScalarStyle::Literal | ScalarStyle::Folded => written.trim_end_matches(BLANKS).len(),
        };
        self.last_end = start + length;
        start..self.last_end
    }

    /// Places a value that is left out behind its `:` or `-`, or else behind what was last read.
    fn left_out(&mut self, range: Range<usize>) -> Range<usize> {
        if matches!(&self.source[range.clone()], ":" | "-") {
            self.last_end = range.end;
        } else if self.source[self.last_end..].starts_with(':') {
            self.last_end += 1;
        }
        self.last_end..self.last_end
    }

    /// Whether the scalar at `place` is a block whose text reaches into a last line that has no line end.
    pub(super) fn ends_in_unfinished_line(&self, style: ScalarStyle, place: &Range<usize>) -> bool {
        let rest = || self.source[place.end..].trim_start_matches([' ', '\t']);
        matches!(style, ScalarStyle::Literal | ScalarStyle::Folded) && rest().is_empty()
    }
}

/// Skips a tag or an anchor, and the blanks and comments behind it.
fn after_property(written: &str) -> &str {
    after_blanks(written.trim_start_matches(|next| !BLANKS.contains(&next)))
}

/// Skips blanks and comments.
fn after_blanks(mut rest: &str) -> &str {
    loop {
        rest = rest.trim_start_matches(BLANKS);
        if !rest.starts_with('#') {
            return rest;
        }
        rest = rest.trim_start_matches(|next| !LINE_ENDS.contains(&next));
    }
}

/// Gives the length of the quoted string that `written` starts with, in which `escape` before a quote keeps
/// the string open.
fn quoted_length(written: &str, quote: u8, escape: u8) -> usize {
    let bytes = written.as_bytes();
    let mut at = 1;
    while let Some(found) = (bytes.get(at..)).and_then(|rest| memchr::memchr2(quote, escape, rest))
    {
        at += found;
        let is_escape =
            bytes[at] != quote || (escape == quote && bytes.get(at + 1) == Some(&quote));
        if !is_escape {
            return at + 1;
        }
        at += 2;
    }
    written.len()
}
