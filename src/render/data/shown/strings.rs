//! Shows two versions of a string or cell of several lines as a diff of those lines.
//!
//! ```text
//! 7 7 ~ run:
//!         ⋯ 26 unchanged lines
//!         cargo build
//!     -   cargo [-test-]
//!     +   cargo {+nextest+}
//! ```

use std::ops::Range;

use bstr::ByteSlice;

use super::line::{Line, Sign};
use super::marked::{MarkedText, Marks, Role, changed_words};
use crate::compare::Options;
use crate::diff::group;
use crate::model::{Edit, Side, Sides};
use crate::render::display::is_all_crlf;
use crate::render::stat::counted;
use crate::token::ignore::Ignore;
use crate::token::lines;

/// A string of up to this many bytes reads well on one line, even if it has line breaks.
const SHORT_STRING: usize = 40;

/// Whether a string is better shown line by line.
pub(super) fn has_lines(string: &[u8]) -> bool {
    string.len() > SHORT_STRING && string.trim_ascii_end().contains(&b'\n')
}

/// Splits a piece of a file into lines, which end with LF, CRLF or a CR alone.
pub(super) fn written_lines(written: &[u8]) -> impl Iterator<Item = &[u8]> {
    let pieces = written.split(|&byte| byte == b'\n');
    let without_crlf = pieces.map(|piece| piece.strip_suffix(b"\r").unwrap_or(piece));
    without_crlf.flat_map(|piece| piece.split(|&byte| byte == b'\r'))
}

/// Gives the line of the file that has the first line of `string`, if each of the others has its own line
/// too. The string is `written` from line `start` on, and may have a line of its own above it, as `|` is.
pub(super) fn first_number(string: &[u8], written: &[u8], start: usize) -> Option<usize> {
    let count = |text: &[u8]| written_lines(text.trim_ascii_end()).count();
    let lines_above = count(written).checked_sub(count(string))?;
    (lines_above <= 1).then_some(start + lines_above)
}

/// Returns the changed lines of two `strings`, with `context` others around them. `first_numbers` come from
/// [`first_number`].
pub(super) fn changed_lines(
    strings: Sides<&[u8]>,
    first_numbers: Sides<Option<usize>>,
    ignore: &Ignore,
    context: usize,
) -> Vec<Line<MarkedText>> {
    // If neither string ends its last line, a line that is added there must not change the one before.
    let are_unended = strings.all(|string| !string.ends_with(b"\n"));
    let texts = strings.map(|string| match are_unended && !string.is_empty() {
        true => [string, b"\n"].concat(),
        false => string.to_vec(),
    });
    let texts = texts.as_ref().map(Vec::as_slice);
    let mut writer = LineWriter {
        lines: texts.map(|text| text.lines_with_terminator().collect()),
        first_numbers,
        hides_cr: is_all_crlf(strings),
        shown: Vec::new(),
    };
    let mut done = Sides::both(0);
    let mut context_above = 0;
    for change in changes(texts, ignore) {
        let spans = change.spans();
        writer.unchanged(done, spans.old.tokens.start, context_above, context);
        let changed = Sides::from_fn(|side| &texts[side][spans[side].bytes.clone()]);
        let marks = changed_words(changed, ignore).unwrap_or_default();
        for side in Side::BOTH {
            writer.changed(side, spans[side].tokens.clone(), &marks[side]);
        }
        done = spans.map(|span| span.tokens.end);
        context_above = context;
    }
    writer.unchanged(done, writer.lines.old.len(), context_above, 0);
    writer.shown
}

/// Finds the runs of changed lines. If `ignore` would hide them all, they are shown as they are.
fn changes(texts: Sides<&[u8]>, ignore: &Ignore) -> Vec<Edit> {
    let under = |ignore: Ignore| {
        let options = Options {
            ignore,
            ..Options::default()
        };
        let diff = options.diff(texts.old, texts.new).ok()?;
        let touching = group(diff.edits(), 0, |span| &span.tokens);
        Some(touching.map(Edit::spanning).collect::<Vec<_>>()).filter(|runs| !runs.is_empty())
    };
    let found = under(ignore.clone()).or_else(|| under(Ignore::default()));
    found.unwrap_or_default()
}

struct LineWriter<'t> {
    lines: Sides<Vec<&'t [u8]>>,
    first_numbers: Sides<Option<usize>>,
    hides_cr: bool,
    shown: Vec<Line<MarkedText>>,
}

impl LineWriter<'_> {
    fn number(&self, side: Side, index: usize) -> Option<usize> {
        Some(self.first_numbers[side]? + index)
    }

    /// Of the unchanged lines from `starts` up to the old line `end`, this shows the `first` and the `last`
    /// few, and counts the others.
    fn unchanged(&mut self, starts: Sides<usize>, end: usize, first: usize, last: usize) {
        let count = end - starts.old;
        let mut hidden = first..count.saturating_sub(last);
        // To count one line would take as much room as to show it, so that is done only if no context is wanted.
        if hidden.is_empty() || (hidden.len() == 1 && first.max(last) > 0) {
            hidden = count..count;
        }
        (0..hidden.start).for_each(|offset| self.unchanged_line(starts, offset));
        if !hidden.is_empty() {
            let remark = format!("⋯ {}", counted(hidden.len(), "unchanged line"));
            self.shown.push(Line {
                sign: Sign::Unchanged,
                numbers: Sides::both(None),
                content: MarkedText::new(remark, Role::Faint),
            });
        }
        (hidden.end..count).for_each(|offset| self.unchanged_line(starts, offset));
    }

    fn unchanged_line(&mut self, starts: Sides<usize>, offset: usize) {
        // A wildcard may stand for any number of lines, so only the old ones are sure to be there.
        let mut content = MarkedText::default();
        content.push_unchanged(without_ending(self.lines.old[starts.old + offset], true));
        self.shown.push(Line {
            sign: Sign::Unchanged,
            numbers: Sides::from_fn(|side| self.number(side, starts[side] + offset)),
            content,
        });
    }

    /// Shows the lines with these `indexes`. The `marks` count from the start of the first.
    fn changed(&mut self, side: Side, indexes: Range<usize>, mut marks: &[Range<usize>]) {
        let mut start = 0;
        for index in indexes {
            let line = self.lines[side][index];
            let text = without_ending(line, self.hides_cr);
            let end = start + text.len();
            marks = &marks[marks.partition_point(|mark| mark.end < start)..];
            let touching = marks.iter().take_while(|mark| mark.start <= end);
            let within = |at: usize| at.clamp(start, end) - start;
            let own: Marks = touching
                .map(|mark| within(mark.start)..within(mark.end))
                .collect();
            let mut content = match own.is_empty() {
                true => MarkedText::new(text, Role::Text),
                false => MarkedText::folded(text, &own, side),
            };
            content = content.showing_last_spaces();
            if lines::lacks_newline(line) {
                content.push(" (no newline at end)", Role::Faint);
            }
            let number = self.number(side, index);
            self.shown
                .push(Line::of_side(side, !own.is_empty(), number, content));
            start += line.len();
        }
    }
}

pub(super) fn without_ending(line: &[u8], hides_cr: bool) -> &[u8] {
    match line {
        [line @ .., b'\r', b'\n'] if hides_cr => line,
        [line @ .., b'\n'] | line => line,
    }
}
