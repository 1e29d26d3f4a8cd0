//! Writes GNU diff's side-by-side format.

use std::io::{self, Write};

use unicode_width::UnicodeWidthChar;

use super::palette::Role;
use super::printer::{BACKSPACE, Printer, lines_of};
use crate::diff::Run;
use crate::model::Sides;
use crate::token::lines::unterminated;

/// At least this many columns part the two halves.
const GUTTER: usize = 3;

pub(crate) struct Columns {
    pub(crate) width: usize,
    pub(crate) left_column: bool,
    pub(crate) suppresses_common: bool,
    /// If this is true, the lengths stand before each run, for `sdiff -o` to read.
    pub(crate) assists_merge: bool,
    /// This is true if text is UTF-8. Otherwise high bytes have no width.
    pub(crate) unicode: bool,
}

#[derive(Clone, Copy)]
struct Halves {
    /// Each half is this many columns wide.
    half: usize,
    /// The right half starts at this column.
    right: usize,
    unicode: bool,
}

impl Halves {
    /// The right half starts at the tab stop that is nearest to the middle.
    fn new(columns: &Columns, tab_stop: usize) -> Self {
        let right = (columns.width + tab_stop + GUTTER) / (2 * tab_stop) * tab_stop;
        let half = right
            .saturating_sub(GUTTER)
            .min(columns.width.saturating_sub(right));
        Self {
            half,
            right: if half == 0 { columns.width } else { right },
            unicode: columns.unicode,
        }
    }

    /// Returns the column of the sign between the halves.
    fn middle(self) -> usize {
        (self.half + self.right - 1) / 2
    }
}

impl<W: Write> Printer<'_, W> {
    pub(crate) fn side_by_side(&mut self, columns: &Columns) -> io::Result<()> {
        let tab_stop = if self.style.expands_tabs {
            1
        } else {
            self.style.tab_size
        };
        let halves = Halves::new(columns, tab_stop);
        for run in self.whole_runs() {
            let is_common = matches!(run, Run::Equal(_));
            if !(is_common && columns.suppresses_common) {
                self.rows(&run, columns, halves)?;
            }
        }
        Ok(())
    }

    fn rows(&mut self, run: &Run, columns: &Columns, halves: Halves) -> io::Result<()> {
        let (spans, letter) = match run {
            Run::Equal(spans) => (spans.as_ref(), 'i'),
            Run::Changed(edit) => (edit.spans(), 'c'),
        };
        if columns.assists_merge {
            let counts = spans.map(|span| span.tokens.len());
            writeln!(self.out, "{letter}{},{}", counts.old, counts.new)?;
        }
        let mut texts = self
            .texts
            .zip(spans)
            .map(|(text, span)| &text[span.bytes.clone()]);
        if columns.left_column && matches!(run, Run::Equal(_)) {
            texts.new = b"";
        }
        let mut lines = texts.map(lines_of);
        loop {
            let row = lines.as_mut().map(Iterator::next);
            if row.all(Option::is_none) {
                return Ok(());
            }
            self.row(row, sign(row, run), halves)?;
        }
    }

    fn row(&mut self, lines: Sides<Option<&[u8]>>, sign: u8, halves: Halves) -> io::Result<()> {
        let role = match sign {
            b'<' => Some(Role::Removed),
            b'>' => Some(Role::Added),
            _ => None,
        };
        let texts = lines.map(|line| line.map_or(&b""[..], unterminated));
        self.start_colour(role)?;
        let mut column = self.half_line(texts.old, 0, halves)?;
        if sign != b' ' {
            self.pad(column, halves.middle())?;
            self.out.write_all(&[sign])?;
            column = halves.middle() + 1;
        }
        if !texts.new.is_empty() {
            self.pad(column, halves.right)?;
            self.half_line(texts.new, halves.right, halves)?;
        }
        if lines.any(|line| line.is_some_and(|line| line.ends_with(b"\n"))) {
            self.out.write_all(b"\n")?;
        }
        self.end_colour(role)
    }

    /// Moves from one column to another, with tabs where it may.
    fn pad(&mut self, mut from: usize, to: usize) -> io::Result<()> {
        let size = self.style.tab_size;
        if !self.style.expands_tabs && to / size > from / size {
            self.repeat(b'\t', to / size - from / size)?;
            from = to / size * size;
        }
        self.repeat(b' ', to.saturating_sub(from))
    }

    /// Writes as much of a line as fits in a half that starts at `indent`, and gives the columns
    /// used.
    fn half_line(&mut self, mut line: &[u8], indent: usize, halves: Halves) -> io::Result<usize> {
        let half = halves.half;
        // The text would have reached column `wanted` if nothing were cut.
        let mut wanted: usize = 0;
        // The output has reached `column`.
        let mut column: usize = 0;
        while !line.is_empty() {
            let (character, length) = first_character(line, halves);
            let (bytes, rest) = line.split_at(length);
            line = rest;
            match character {
                Some('\t') => {
                    let stop = (wanted / self.style.tab_size + 1) * self.style.tab_size;
                    if wanted == column && self.style.expands_tabs {
                        self.pad(column, stop.min(half))?;
                        column = stop.min(half);
                    } else if wanted == column && stop < half {
                        self.out.write_all(bytes)?;
                        column = stop;
                    }
                    wanted = stop;
                }
                // A return goes to the left edge of the page, so the way back to this half is
                // padded.
                Some('\r') => {
                    self.out.write_all(bytes)?;
                    self.pad(0, indent)?;
                    wanted = 0;
                    column = 0;
                }
                _ if bytes == [BACKSPACE] && wanted == 0 => {}
                // A backspace may bring text that was cut off back into the half.
                _ if bytes == [BACKSPACE] => {
                    wanted -= 1;
                    if wanted < half {
                        if column <= wanted {
                            self.repeat(b' ', wanted - column)?;
                        } else {
                            self.out.write_all(bytes)?;
                        }
                        column = wanted;
                    }
                }
                // Stray bytes, vertical tabs and form feeds take no column.
                None | Some('\x0b' | '\x0c') if wanted < half => self.out.write_all(bytes)?,
                None | Some('\x0b' | '\x0c') => {}
                Some(character) => {
                    wanted += character.width().unwrap_or(0);
                    if wanted <= half {
                        self.out.write_all(bytes)?;
                        column = wanted;
                    }
                }
            }
        }
        Ok(column)
    }
}

/// Returns what stands between the halves of a row. A slash says that one line lacks its newline.
fn sign(lines: Sides<Option<&[u8]>>, run: &Run) -> u8 {
    let newlines = lines.map(|line| line.map(|line| line.ends_with(b"\n")));
    match (run, newlines.old, newlines.new) {
        (Run::Equal(_), _, None) => b'(',
        (Run::Equal(_), None, _) => b')',
        (Run::Equal(_), ..) => b' ',
        (Run::Changed(_), _, None) => b'<',
        (Run::Changed(_), None, _) => b'>',
        (Run::Changed(_), Some(true), Some(false)) => b'/',
        (Run::Changed(_), Some(false), Some(true)) => b'\\',
        (Run::Changed(_), ..) => b'|',
    }
}

/// Returns the first character and its length, or `None` for a byte that is no character.
fn first_character(line: &[u8], halves: Halves) -> (Option<char>, usize) {
    match bstr::decode_utf8(line) {
        (Some('\0') | None, _) => (None, 1),
        (Some(character), _) if !halves.unicode && !character.is_ascii() => (None, 1),
        decoded => decoded,
    }
}
