//! Finds the part of a file that encloses a line: a definition, a section or a key.
//!
//! Most lines have a depth, which in code is their indentation. A line closes every part that is as
//! deep as it is, and may open one itself. What is still open at a change encloses it:
//!
//! ```text
//! impl Wall {                  open
//!     fn height(&self) {       closed by its brace
//!     }
//!     fn area(&self) {         open, and the innermost: the heading
//!         if self.is_round {   a statement, which opens nothing
//!             changed line
//! ```

use bstr::ByteSlice;

use super::definition::is_definition;
use super::nesting::{Nesting, is_key, is_label, starts_block_scalar, underline_level};
use crate::compare::indented;
use crate::token::lines;

/// How many bytes before a line are read.
const REACH: usize = 256 << 10;
/// A line of more bytes than this is data.
const LONGEST_HEADING: usize = 400;
/// The line above and below the settings at the top of a Markdown file.
const FRONT_MATTER: &[u8] = b"---";

/// Reads forwards only, so that all the hunks of a file cost one pass at most.
pub(super) struct Outline<'a> {
    text: &'a [u8],
    nesting: Nesting,
    /// The bytes of `text` that are dealt with.
    read: usize,
    /// The parts that are open, each deeper than the one before.
    open: Vec<Part<'a>>,
    /// What ends the Markdown listing that is being read, in which `#` starts no title.
    fence: Option<&'a [u8]>,
}

/// A line that may open a part. Whether it does is asked only of those that enclose a change.
struct Part<'a> {
    depth: usize,
    /// The byte at which its line starts.
    start: usize,
    /// Without the blanks around it.
    line: &'a [u8],
}

impl<'a> Outline<'a> {
    pub(super) fn new(text: &'a [u8], nesting: Nesting) -> Self {
        Self {
            text,
            nesting,
            read: 0,
            open: Vec::new(),
            fence: None,
        }
    }

    /// What encloses `changed`, the lines that stand at byte `at`. Lines from byte `shown` on are in
    /// sight anyway. Each call must be further on than the last.
    pub(super) fn enclosing(
        &mut self,
        at: usize,
        changed: &[u8],
        shown: usize,
    ) -> Option<&'a [u8]> {
        debug_assert!(self.read <= at, "an outline reads forwards only");
        if at - self.read > REACH {
            self.read = lines::end_after(self.text, at - REACH).min(at);
            self.open.clear();
            self.fence = None;
        }
        for line in self.text[self.read..at].lines_with_terminator() {
            self.read_line(line);
            self.read += line.len();
        }
        let filled = changed.lines().find(|line| !line.trim_ascii().is_empty());
        let depth = filled.and_then(|line| self.depth_of_change(line));
        let encloses =
            |part: &&Part| part.depth < depth.unwrap_or(usize::MAX) && part.start < shown;
        let mut candidates = self.open.iter().rev().filter(encloses);
        candidates
            .find(|part| self.opens(part))
            .map(|part| part.line)
    }

    /// None if the line is inside all that is open.
    fn depth_of_change(&self, line: &[u8]) -> Option<usize> {
        match self.nesting {
            _ if self.fence.is_some() => None,
            // The brace that ends a definition or its signature still belongs to it.
            Nesting::Code if matches!(line.trim_ascii(), [b'{' | b'}' | b')', ..]) => {
                Some(indented::depth(line) + 1)
            }
            Nesting::Code | Nesting::Keys => {
                self.nesting.depth(line).or(Some(indented::depth(line)))
            }
            Nesting::Titles(_) | Nesting::Sections => self.nesting.depth(line),
        }
    }

    fn opens(&self, part: &Part) -> bool {
        part.line.len() <= LONGEST_HEADING
            && match self.nesting {
                Nesting::Code => {
                    !part.line.starts_with(b"}") && is_definition(part.line, part.depth)
                }
                Nesting::Keys => is_key(part.line),
                Nesting::Titles(_) | Nesting::Sections => true,
            }
    }

    fn read_line(&mut self, line: &'a [u8]) {
        let content = line.trim_ascii();
        if let Nesting::Titles(_) = self.nesting {
            if self.is_fenced(content) {
                return;
            }
            let start = lines::start_before(self.text, self.read);
            let above = &self.text[start..self.read];
            if let Some(level) = underline_level(line, above) {
                return self.push(level, start, above.trim_ascii());
            }
        }
        if let Some(depth) = self.nesting.depth(line)
            && !self.is_passed_over(content, depth)
        {
            self.push(depth, self.read, content);
        }
    }

    fn push(&mut self, depth: usize, start: usize, line: &'a [u8]) {
        let still_open = self.open.partition_point(|outer| outer.depth < depth);
        self.open.truncate(still_open);
        self.open.push(Part { depth, start, line });
    }

    /// Whether a line that has a depth is no part of the structure all the same.
    fn is_passed_over(&self, content: &[u8], depth: usize) -> bool {
        match self.nesting {
            Nesting::Code if is_label(content) => {
                let is_access = matches!(content, b"public:" | b"protected:" | b"private:");
                let outermost = self.open.first();
                let is_in_function = outermost.is_some_and(|outer| outer.line.contains(&b'('));
                is_access || (depth == 0 && is_in_function)
            }
            Nesting::Keys => {
                let innermost = self.open.last();
                innermost.is_some_and(|key| key.depth + 1 < depth && starts_block_scalar(key.line))
            }
            _ => false,
        }
    }

    /// Notes where fences open and close, and tells whether `content` is one or is between two.
    fn is_fenced(&mut self, content: &'a [u8]) -> bool {
        if let Some(fence) = self.fence {
            if content.starts_with(fence) && content.iter().all(|&byte| byte == fence[0]) {
                self.fence = None;
            }
            return true;
        }
        if self.nesting != Nesting::Titles(b'#') {
            return false;
        }
        if self.read == 0 && content == FRONT_MATTER {
            self.fence = Some(FRONT_MATTER);
        } else if content.starts_with(b"```") || content.starts_with(b"~~~") {
            let length = content
                .iter()
                .take_while(|&&byte| byte == content[0])
                .count();
            // More backticks on the line make it a span of code.
            self.fence = Some(&content[..length]).filter(|_| !content[length..].contains(&b'`'));
        }
        self.fence.is_some()
    }
}
