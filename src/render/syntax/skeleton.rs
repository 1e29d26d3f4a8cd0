//! Picks the few lines above a hunk that a grammar must read to be in the right state there.
//!
//! Whatever has begun and ended above a hunk leaves no trace in that state. So it is enough to read
//! the lines that begin what is still open, which are found by their indentation, their round
//! brackets, and the delimiters of comments and strings:
//!
//! ```text
//! class Wall:                     read
//!     def height(self): …
//!     def area(self,              read
//!              unit,
//!              is_round):         read, since it closes a bracket of a line that is read
//!         width = 3
//!         note = """              read
//!             two lines
//!             of prose            ◀ the hunk starts here
//! ```
//!
//! A grammar takes longer for a line than all the rest of the view, and a hunk has few lines. To read
//! all lines above each, even of its own function alone, would take several times as long.

use bstr::ByteSlice;

use super::delimiters::{Delimiters, Ending};
use crate::compare::indented;

/// A skeleton that has this many lines takes no more, which bounds the work for each hunk.
const MOST_LINES: usize = 32;

/// Holds the lines that are open at some place in a file.
#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Skeleton<'a> {
    /// The depths never fall along this list.
    lines: Vec<OpenLine<'a>>,
    /// The place is inside a comment or a string, which this will end.
    ending: Option<Ending>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct OpenLine<'a> {
    text: &'a [u8],
    /// A line that carries on from another has the depth of that one.
    depth: usize,
    /// This many round brackets that the line opened are not closed yet.
    brackets: usize,
}

impl<'a> Skeleton<'a> {
    /// Moves the place past the whole lines of `text`.
    pub(super) fn read(&mut self, text: &'a [u8], delimiters: &Delimiters) {
        let mut start = 0;
        for newline in memchr::memchr_iter(b'\n', text) {
            self.read_line(&text[start..newline], delimiters);
            start = newline + 1;
        }
    }

    /// Returns the lines that lead to the place, where the lines of `hunk` follow.
    pub(super) fn lines_above(
        &self,
        hunk: &[u8],
        delimiters: &Delimiters,
    ) -> impl Iterator<Item = &'a [u8]> {
        let has_depth = |line: &&[u8]| !stands_anywhere(line.trim_ascii(), delimiters);
        let first = hunk.lines().find(has_depth);
        let count = match first {
            Some(line) if self.ending.is_none() => self.left_open_by(line),
            _ => self.lines.len(),
        };
        self.lines[..count].iter().map(|line| line.text)
    }

    fn read_line(&mut self, text: &'a [u8], delimiters: &Delimiters) {
        let mut code = text.trim_ascii();
        let carries_on = self.ending.is_some();
        if let Some(ending) = &self.ending {
            let Some(end) = ending.end_in(code) else {
                return;
            };
            code = &code[end..];
        }
        let scanned = delimiters.scan(code);
        self.ending = scanned.ending;
        let is_aside = scanned.is_comment || stands_anywhere(code, delimiters);
        if is_aside && !carries_on && self.ending.is_none() {
            return;
        }
        let closed = scanned.brackets.min(0).unsigned_abs();
        let depth = match self.close_brackets(closed) {
            Some(depth) => depth,
            None if carries_on => self.lines.last().map_or(0, |last| last.depth),
            None => {
                self.lines.truncate(self.left_open_by(text));
                // Of a chain of `} else if`, only the last link matters.
                let depth = indented::depth(text);
                self.lines
                    .pop_if(|last| last.depth == depth && last.text.trim_ascii().starts_with(b"}"));
                depth
            }
        };
        if self.lines.len() < MOST_LINES {
            let brackets = scanned.brackets.max(0).unsigned_abs();
            self.lines.push(OpenLine {
                text,
                depth,
                brackets,
            });
        }
    }

    /// Returns how many of the lines are still open at the line `text`, to go by its indentation.
    fn left_open_by(&self, text: &[u8]) -> usize {
        let depth = indented::depth(text);
        let ends_with_comma = |line: &OpenLine| line.text.trim_ascii_end().ends_with(b",");
        let belongs_to_same_depth = match text.trim_ascii_start().first() {
            Some(b'}' | b')' | b']') => true,
            // A brace starts the body of the line above, unless that is an item of the same list.
            Some(b'{') => !self.lines.last().is_some_and(ends_with_comma),
            _ => false,
        };
        let is_open = |line: &OpenLine| line.depth < depth + usize::from(belongs_to_same_depth);
        self.lines
            .iter()
            .rposition(is_open)
            .map_or(0, |last| last + 1)
    }

    /// Closes `count` of the innermost open brackets, and all that was begun inside them. Returns the
    /// depth of the line that opened the outermost, if there was any.
    fn close_brackets(&mut self, mut count: usize) -> Option<usize> {
        let mut outermost = None;
        while count > 0
            && let Some(index) = self.lines.iter().rposition(|line| line.brackets > 0)
        {
            let closed = count.min(self.lines[index].brackets);
            self.lines[index].brackets -= closed;
            count -= closed;
            // What lies between this line and the next that opened a bracket has ended.
            let depth = self.lines[index].depth;
            let inner = self.lines.partition_point(|line| line.depth <= depth);
            let next_opener = outermost.unwrap_or(self.lines.len());
            self.lines.drain(inner.min(next_opener)..next_opener);
            for line in &mut self.lines[index..] {
                line.depth = depth;
            }
            outermost = Some(index);
        }
        outermost.map(|index| self.lines[index].depth)
    }
}

/// Returns whether the indentation of this trimmed line says nothing of what is open.
fn stands_anywhere(code: &[u8], delimiters: &Delimiters) -> bool {
    match code {
        [] => true,
        _ if !delimiters.has_braces => false,
        // A macro's first line is needed for the others, and `#id {` starts a rule of CSS.
        [b'#', .., last] => !b"\\{,".contains(last),
        [label @ .., b':'] => !label.contains(&b' '),
        _ => false,
    }
}
