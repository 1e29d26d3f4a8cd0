//! Gives each hunk a heading, which is the line that tells a reader where the hunk is.
//!
//! Where the file is known, the heading of a hunk opens the definition, section or key that encloses its first
//! change. Most lines have a depth, which in code is their indentation. A line closes every part
//! that is at least as deep as it is, and may open one itself. What is still open at a change
//! encloses it:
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

use super::nesting::{
    Nesting, is_definition, is_function, is_key, is_label, starts_block_scalar, starts_function,
    underline_level,
};
use crate::compare::indented;
use crate::compare::reformatted::LongStrings;
use crate::diff::LineTest;
use crate::model::{Edit, Sides, Span};
use crate::render::line_above::LineAbove;
use crate::report::{Excerpt, Opening, Scope, Surroundings};
use crate::token::lines;

/// Finds the headings of one file's hunks, which must come in order.
pub(super) struct Headings<'a> {
    /// This is `None` if the file's name tells nothing.
    nesting: Option<Nesting>,
    /// If the user has a test, the heading is the last line above the hunk that passes it.
    is_heading: Option<&'a LineTest>,
    last_passing: LineAbove<'a>,
    outline: Option<FileOutline<'a>>,
}

impl<'a> Headings<'a> {
    pub(super) fn new(names: Sides<&[u8]>, is_heading: Option<&'a LineTest>) -> Self {
        Self {
            nesting: Nesting::of_path(names.new).or_else(|| Nesting::of_path(names.old)),
            is_heading,
            last_passing: LineAbove::default(),
            outline: None,
        }
    }

    /// Returns the heading of the next hunk, which covers `shown` of `excerpt` and holds `changes`.
    pub(super) fn next(
        &mut self,
        excerpt: &Excerpt<'a>,
        shown: &Sides<Span>,
        changes: &[Edit],
    ) -> Option<&'a [u8]> {
        if !matches!(excerpt.opening, Opening::Heading) {
            return None;
        }
        let texts = excerpt.texts;
        // The lines above a conflict have no change of their own.
        let (at, changed) = match changes.first() {
            Some(first) => (first.new.bytes.start, text_of(texts, first)),
            None => (shown.new.bytes.end, &b""[..]),
        };
        let Some(Surroundings { file, start }) = excerpt.surroundings() else {
            let nesting = self.nesting.unwrap_or(Nesting::Code);
            let is_true = |heading: &&[u8]| !misleads(heading, nesting, &texts.new[..at], changed);
            return excerpt.heading.filter(is_true);
        };
        if let Some(test) = self.is_heading {
            let (text, end) = match excerpt.scope {
                Scope::File => (texts.old, shown.old.bytes.start),
                Scope::Hunk => (file, start),
            };
            let passes = |line: &[u8]| test(line.trim_ascii_end());
            let line = self.last_passing.find(text, end, passes);
            return line.map(<[u8]>::trim_ascii_end);
        }
        let outline = self.outline.get_or_insert_with(|| {
            FileOutline::of_file(file, self.nesting.unwrap_or_else(|| Nesting::of_text(file)))
        });
        outline.enclosing(start + at, changed, start + shown.new.bytes.start)
    }
}

/// Returns the lines that `change` adds, or else those that it removes.
fn text_of<'t>(texts: Sides<&'t [u8]>, change: &Edit) -> &'t [u8] {
    if change.new.bytes.is_empty() {
        &texts.old[change.old.bytes.clone()]
    } else {
        &texts.new[change.new.bytes.clone()]
    }
}

/// Returns whether a patch's `heading` would mislead a reader. The hunk's first change is the
/// `changed` lines, and has the `context` above it.
///
/// Unless it is configured otherwise, git gives the last line above the hunk that starts with a
/// letter. In a document that is any line of prose, and in a list any item. In code it may be an
/// import, or a function that has ended before the change.
fn misleads(heading: &[u8], nesting: Nesting, context: &[u8], changed: &[u8]) -> bool {
    let heading = heading.trim_ascii();
    let opens_part = match nesting {
        Nesting::Titles(b'#') | Nesting::Sections => nesting.depth(heading).is_some(),
        // The underline that would tell a title is not in the patch.
        Nesting::Titles(_) => !matches!(heading, [b'a'..=b'z', ..] | [.., b'.' | b',' | b':']),
        Nesting::Keys => true,
        Nesting::Code => is_definition(heading, 0),
    };
    if !opens_part {
        return true;
    }
    // The heading is put above the hunk's own lines, and must still be open at the change.
    let text = [heading, b"\n", context].concat();
    let mut outline = FileOutline::new(&text, nesting);
    let is_open = outline
        .enclosing(text.len(), changed, heading.len())
        .is_some();
    match nesting {
        Nesting::Titles(b'=') => outline.open.iter().any(|part| part.start > 0),
        // Git drops the indentation of a method or a test, so its depth cannot tell that it has
        // ended. The start of the next one does.
        Nesting::Code if is_function(heading) => {
            let first_code = changed.lines().find(|line| nesting.depth(line).is_some());
            let mut above = context.lines().chain(first_code).map(<[u8]>::trim_ascii);
            !is_open || above.any(starts_function)
        }
        _ => !is_open,
    }
}

/// Returns whether `line` is a condition of C's preprocessor, which is unindented even in a function.
fn is_condition(line: &[u8]) -> bool {
    let mut starts = ["#if", "#el", "#endif"].into_iter();
    starts.any(|start| line.starts_with_str(start))
}

fn is_label_in(nesting: Nesting, content: &[u8]) -> bool {
    nesting == Nesting::Code && is_label(content)
}

/// At most this many bytes above a change are read, so that one change in a huge file stays cheap.
const REACH: usize = 256 << 10;
/// A line of more bytes than this is data, and never a heading.
const LONGEST_HEADING: usize = 400;
/// The lines of a string lie this much deeper than their indentation says, and so close no code.
const DEPTH_OF_STRINGS: usize = 1 << 16;
/// This line stands above and below the settings at the top of a Markdown file.
const FRONT_MATTER: &[u8] = b"---";

/// Tracks the parts of a file that are open. It reads forwards only, so all the hunks of a file
/// cost one pass at most.
struct FileOutline<'a> {
    text: &'a [u8],
    nesting: Nesting,
    /// This many bytes of `text` have been read or skipped.
    read: usize,
    /// Each of the open parts is deeper than the one before it.
    open: Vec<OpenPart<'a>>,
    /// Inside a listing, where no line is a title, this is the fence that will end it.
    fence: Option<&'a [u8]>,
    /// The strings of code are known as far as [`REACH`] from the top.
    strings: LongStrings<'a>,
}

/// Holds a line that may open a part. That is costly to decide, so it is asked only of lines that
/// enclose a change.
struct OpenPart<'a> {
    depth: usize,
    /// The line starts at this byte of the text.
    start: usize,
    /// The line is trimmed of the blanks around it.
    line: &'a [u8],
}

impl<'a> FileOutline<'a> {
    fn new(text: &'a [u8], nesting: Nesting) -> Self {
        Self {
            text,
            nesting,
            strings: LongStrings::default(),
            read: 0,
            open: Vec::new(),
            fence: None,
        }
    }

    /// Works as [`Self::new`] for a `text` that starts at the top of its file.
    fn of_file(text: &'a [u8], nesting: Nesting) -> Self {
        let mut outline = Self::new(text, nesting);
        if nesting == Nesting::Code {
            outline.strings = LongStrings::of_file(&text[..text.len().min(REACH)]);
        }
        outline
    }

    /// Returns the line that opens the innermost part around the `changed` lines, which stand at
    /// byte `at`. Lines from byte `shown` on are in sight anyway, and are passed over. Each call
    /// must be further on than the last.
    fn enclosing(&mut self, at: usize, changed: &[u8], shown: usize) -> Option<&'a [u8]> {
        debug_assert!(self.read <= at, "an outline reads forwards only");
        if at - self.read > REACH {
            self.read = lines::end_after(self.text, at - REACH).min(at);
            self.open.clear();
            self.fence = None;
        }
        self.read = self.last_fresh_start(at).unwrap_or(self.read);
        for line in self.text[self.read..at].lines_with_terminator() {
            self.read_line(line);
            self.read += line.len();
        }
        // Blank lines belong with what follows them.
        let mut lines_on = changed.lines().chain(self.text[at..].lines());
        let filled = lines_on.find(|line| !line.trim_ascii().is_empty());
        let code = filled.filter(|_| !self.strings.surround(at));
        let depth = code.and_then(|line| self.depth_of_change(line));
        let encloses =
            |part: &&OpenPart| part.depth < depth.unwrap_or(usize::MAX) && part.start < shown;
        let mut candidates = self.open.iter().rev().filter(encloses);
        candidates
            .find(|part| self.opens(part))
            .map(|part| part.line)
    }

    /// Returns the start of the last unread line before byte `at` that closes all parts. Nothing above
    /// it matters, so a hunk costs only the reading of its own definition.
    fn last_fresh_start(&self, at: usize) -> Option<usize> {
        // Whether a line is a title depends on the fences above it.
        if let Nesting::Titles(_) = self.nesting {
            return None;
        }
        let unread = &self.text[self.read..at];
        let starts = memchr::memrchr_iter(b'\n', unread).map(|newline| newline + 1);
        let closes_all = |&start: &usize| {
            let rest = &unread[start..];
            let is_unindented = rest
                .first()
                .is_some_and(|first| !first.is_ascii_whitespace());
            is_unindented && !self.strings.surround(self.read + start) && {
                let line = &rest[..lines::end_after(rest, 0)];
                self.nesting.depth(line) == Some(0) && !is_label_in(self.nesting, line.trim_ascii())
            }
        };
        Some(self.read + starts.into_iter().find(closes_all)?)
    }

    /// Returns the depth of a changed `line`, or `None` if it lies inside all that is open.
    fn depth_of_change(&self, line: &[u8]) -> Option<usize> {
        match self.nesting {
            _ if self.fence.is_some() => None,
            Nesting::Code if is_condition(line) => None,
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

    fn opens(&self, part: &OpenPart) -> bool {
        part.line.len() <= LONGEST_HEADING
            && match self.nesting {
                Nesting::Code => {
                    let depth = part.depth % DEPTH_OF_STRINGS;
                    !matches!(part.line, [b'}' | b'@', ..]) && is_definition(part.line, depth)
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
        let Some(depth) = self.nesting.depth(line) else {
            return;
        };
        if self.strings.surround(self.read) {
            // A string may hold a script, whose braces tell its functions from prose.
            if content.ends_with(b"{") || content == b"}" {
                self.push(DEPTH_OF_STRINGS + depth, self.read, content);
            }
        } else if !self.is_passed_over(content, depth) {
            self.push(depth, self.read, content);
        }
    }

    fn push(&mut self, depth: usize, start: usize, line: &'a [u8]) {
        let still_open = self.open.partition_point(|outer| outer.depth < depth);
        self.open.truncate(still_open);
        self.open.push(OpenPart { depth, start, line });
    }

    /// Returns whether a line that has a depth is still no part of the structure, as a label or a
    /// line of a long string is not.
    fn is_passed_over(&self, content: &[u8], depth: usize) -> bool {
        match self.nesting {
            _ if is_label_in(self.nesting, content) => {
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
            self.fence = Some(content).filter(|_| self.starts_listing(content));
        } else if self.read == 0 && content == FRONT_MATTER {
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

    /// Returns whether `content`, which is being read, is the row of dashes above a listing in
    /// AsciiDoc. An underline has its title above it, and an overline is as long as its title.
    fn starts_listing(&self, content: &[u8]) -> bool {
        if !content.starts_with(b"----") || content.iter().any(|&byte| byte != b'-') {
            return false;
        }
        let above = &self.text[lines::start_before(self.text, self.read)..self.read];
        let below = self.text[self.read..].lines().nth(1).unwrap_or_default();
        let width_below = below.trim_ascii_end().len();
        underline_level(content, above).is_none() && ![0, content.len()].contains(&width_below)
    }
}
