//! Holds what the formats share: their settings, the headings of hunks, and how a line is written.

use std::borrow::Cow;
use std::io::{self, Write};
use std::ops::Range;

use unicode_width::UnicodeWidthChar;

use super::palette::{Palette, Role};
use crate::diff::{Changes, Hunk, LineTest};
use crate::model::{By, Side, Sides};
use crate::render::escape::printable_lines;
use crate::render::line_above::LineAbove;
use crate::simd::{Backend, Job, Vector};
use crate::token::ignore::is_space;
use crate::token::lines::{BLOCK, newlines_in_block};
use crate::token::{self, lines};

/// A heading is cut to this length, as in GNU diff.
const HEADING_BYTES: usize = 40;
pub(super) const BACKSPACE: u8 = 0x08;

/// Holds the options that bear on all of GNU diff's formats.
pub(crate) struct Style {
    pub(crate) context: usize,
    pub(crate) tab_size: usize,
    pub(crate) expands_tabs: bool,
    /// This is true if text is UTF-8. Otherwise high bytes have no width.
    pub(crate) unicode: bool,
    pub(crate) initial_tab: bool,
    pub(crate) suppresses_blank_empty: bool,
    /// The output goes to a terminal, which the text must not drive.
    pub(crate) names_controls: bool,
    pub(crate) palette: Option<Palette>,
    /// A line may head a hunk if it passes this test.
    pub(crate) heading: Option<Box<LineTest>>,
    /// At most this many threads print, or one per core if it is 0.
    pub(crate) threads: usize,
    /// A thread takes this much output at a time in place of the usual amount. Tests make it small.
    pub(crate) piece_bytes: Option<usize>,
}

impl Default for Style {
    /// Returns GNU diff's defaults.
    fn default() -> Self {
        Self {
            context: 3,
            tab_size: 8,
            expands_tabs: false,
            unicode: false,
            initial_tab: false,
            suppresses_blank_empty: false,
            names_controls: false,
            palette: None,
            heading: None,
            threads: 1,
            piece_bytes: None,
        }
    }
}

impl Style {
    /// Returns whether a line is written just as it is.
    fn is_verbatim(&self) -> bool {
        let alters_blanks = self.initial_tab || self.expands_tabs || self.suppresses_blank_empty;
        self.palette.is_none() && !self.names_controls && !alters_blanks
    }

    fn safe<'t>(&self, text: &'t [u8]) -> Cow<'t, [u8]> {
        if self.names_controls {
            Cow::Owned(printable_lines(text).into())
        } else {
            Cow::Borrowed(text)
        }
    }
}

pub(super) fn lines_of(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    token::split(text, By::Line)
}

/// Prints the changes of one pair.
pub(crate) struct Printer<'a, W> {
    pub(super) out: W,
    pub(super) changes: &'a Changes<'a>,
    pub(super) texts: Sides<&'a [u8]>,
    pub(super) style: &'a Style,
}

impl<'a, W: Write> Printer<'a, W> {
    /// `changes` must be by line, and [joined](Changes::joined).
    pub(crate) fn new(out: W, changes: &'a Changes<'a>, style: &'a Style) -> Self {
        debug_assert_eq!(changes.diff().by, By::Line);
        let texts = changes.diff().texts();
        Self {
            out,
            changes,
            texts,
            style,
        }
    }

    /// Returns the hunks, each with its heading.
    pub(super) fn hunks(&self) -> impl Iterator<Item = (Hunk<'a>, Option<&'a [u8]>)> + use<'a, W> {
        let text = self.texts.old;
        let test = self.style.heading.as_deref();
        let mut above = LineAbove::default();
        self.changes.hunks(self.style.context).map(move |hunk| {
            let heading = test.and_then(|test| above.find(text, hunk.old.bytes.start, test));
            (hunk, heading.map(shortened))
        })
    }

    pub(super) fn start_colour(&mut self, role: Option<Role>) -> io::Result<()> {
        match self.style.palette.as_ref().zip(role) {
            Some((palette, role)) => self.out.write_all(palette.start(role)),
            None => Ok(()),
        }
    }

    pub(super) fn end_colour(&mut self, role: Option<Role>) -> io::Result<()> {
        match self.style.palette.as_ref().zip(role) {
            Some((palette, _)) => self.out.write_all(palette.reset()),
            None => Ok(()),
        }
    }

    /// Writes a line of the format's own: `text` in colour, and then the heading if there is one.
    pub(super) fn own_line(
        &mut self,
        role: Option<Role>,
        text: &[u8],
        heading: Option<&[u8]>,
    ) -> io::Result<()> {
        self.start_colour(role)?;
        self.out.write_all(&self.style.safe(text))?;
        self.end_colour(role)?;
        if let Some(heading) = heading {
            self.out.write_all(b" ")?;
            self.out.write_all(&self.style.safe(heading))?;
        }
        self.out.write_all(b"\n")
    }

    fn styled_lines(&mut self, text: &[u8], mark: &[u8], role: Option<Role>) -> io::Result<()> {
        let mut mark = mark.to_vec();
        if self.style.initial_tab {
            mark.pop_if(|last| *last == b' ');
            mark.push(b'\t');
        }
        // The unified format does not repeat its mark after a carriage return.
        let is_unified = mark.len() == 1 || matches!(&mark[..], b"-\t" | b"+\t");
        let repeated_mark = if is_unified { &[] } else { &mark[..] };
        for line in lines_of(text) {
            self.start_colour(role)?;
            let is_bare = self.style.suppresses_blank_empty && line == b"\n";
            self.out.write_all(if is_bare {
                mark.trim_ascii_end()
            } else {
                &mark
            })?;
            self.text(lines::unterminated(line), repeated_mark)?;
            self.end_colour(role)?;
            self.out.write_all(if line.ends_with(b"\n") {
                b"\n"
            } else {
                NO_NEWLINE
            })?;
        }
        Ok(())
    }

    /// Writes text, with tabs expanded if so asked. `mark` is then repeated where a carriage return
    /// would hide it.
    pub(super) fn text(&mut self, text: &[u8], mark: &[u8]) -> io::Result<()> {
        let text = &*self.style.safe(text);
        if !self.style.expands_tabs {
            return self.out.write_all(text);
        }
        let mut column: usize = 0;
        for (at, &byte) in text.iter().enumerate() {
            match byte {
                b'\t' => {
                    let spaces = self.style.tab_size - column % self.style.tab_size;
                    self.repeat(b' ', spaces)?;
                    column += spaces;
                    continue;
                }
                BACKSPACE if column == 0 => continue,
                BACKSPACE => column -= 1,
                b'\r' | b'\n' => column = 0,
                b' '..=b'~' => column += 1,
                0x80.. if self.style.unicode => {
                    let (character, _) = bstr::decode_utf8(&text[at..]);
                    column += character.and_then(UnicodeWidthChar::width).unwrap_or(0);
                }
                _ => {}
            }
            self.out.write_all(&[byte])?;
            if byte == b'\r' && at + 1 < text.len() {
                self.out.write_all(mark)?;
            }
        }
        Ok(())
    }

    pub(super) fn repeat(&mut self, byte: u8, count: usize) -> io::Result<()> {
        (0..count).try_for_each(|_| self.out.write_all(&[byte]))
    }
}

impl Printer<'_, Vec<u8>> {
    /// Writes each line of `bytes` behind `mark`, which may end in a blank that `-T` makes a tab.
    pub(super) fn marked_lines(
        &mut self,
        side: Side,
        bytes: Range<usize>,
        mark: &[u8],
        role: Option<Role>,
    ) -> io::Result<()> {
        let text = self.texts[side];
        if !self.style.is_verbatim() {
            return self.styled_lines(&text[bytes], mark, role);
        }
        push_lines(&mut self.out, &text[bytes.start..], bytes.len(), mark);
        Ok(())
    }
}

/// Cuts `line` down to a heading, without white space at either end.
fn shortened(line: &[u8]) -> &[u8] {
    let indent = line.iter().take_while(|&&byte| is_space(byte)).count();
    let line = &line[indent..line.len().min(indent + HEADING_BYTES)];
    let trailing = line
        .iter()
        .rev()
        .take_while(|&&byte| is_space(byte))
        .count();
    &line[..line.len() - trailing]
}

// The rest of this file copies lines, each behind a mark, which is most of the time of a long
// output.
//
// The lengths of lines cannot be predicted, and a copy of any length starts with a branch on it.
// So a fixed stretch that is longer than most lines is copied, and the excess is cut off again.
// With a plain copy, a unified diff of two releases of React or TypeScript takes about 1.1
// times as long.

const NO_NEWLINE: &[u8] = b"\n\\ No newline at end of file\n";
/// This many bytes are copied for any line that is no longer. Most lines of code fit.
const STRETCH_BYTES: usize = 96;
/// No format has a longer mark.
const LONGEST_MARK: usize = 2;

/// Adds the lines of the first `length` bytes of `text`. What follows them is only read.
fn push_lines(out: &mut Vec<u8>, text: &[u8], length: usize, mark: &[u8]) {
    debug_assert!(mark.len() <= LONGEST_MARK);
    Backend::best().run(PushLines {
        out,
        text,
        length,
        mark,
    });
}

struct PushLines<'a> {
    out: &'a mut Vec<u8>,
    text: &'a [u8],
    length: usize,
    mark: &'a [u8],
}

impl Job for PushLines<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        let Self {
            text, length, mark, ..
        } = self;
        let padded_mark: [u8; LONGEST_MARK] =
            std::array::from_fn(|at| mark.get(at).copied().unwrap_or(0));
        // The buffer is moved into a local, so that its length stays in a register.
        let mut out = std::mem::take(self.out);
        let mut start = 0;
        for block in (0..length).step_by(BLOCK) {
            let mut newlines = newlines_in_block::<V>(text, block, length);
            while newlines != 0 {
                let end = block + newlines.trailing_zeros() as usize + 1;
                // This clears the lowest bit that is set.
                newlines &= newlines - 1;
                push_start_of(&mut out, &padded_mark, mark.len());
                match text[start..].first_chunk::<STRETCH_BYTES>() {
                    Some(stretch) if end - start <= STRETCH_BYTES => {
                        push_start_of(&mut out, stretch, end - start);
                    }
                    _ => out.extend_from_slice(&text[start..end]),
                }
                start = end;
            }
        }
        if start < length {
            for part in [mark, &text[start..length], NO_NEWLINE] {
                out.extend_from_slice(part);
            }
        }
        *self.out = out;
    }
}

/// Adds the first `count` of `bytes`, by a copy whose length is known when compiling.
#[inline(always)]
fn push_start_of<const N: usize>(out: &mut Vec<u8>, bytes: &[u8; N], count: usize) {
    let end = out.len() + count;
    out.extend_from_slice(bytes);
    out.truncate(end);
}
