//! Splits a row into its cells. What it accepts, it reads as the csv crate does.
//!
//! That crate's own reader copies each cell and does not say where it stood, so this drives its
//! parser, csv-core, a cell at a time. A cell without quotes is its own value, and needs no parser.
//! csv-core takes any text for CSV, and would read `"a"b` as `ab`, so what it has read is checked.

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

use crate::structure::fault::Flaw;
use crate::structure::place::Extent;

pub(crate) const QUOTE: u8 = b'"';
/// The buffer for quoted cells starts with room for this many bytes, and doubles when it is full.
const FIRST_BUFFER: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Dialect {
    pub(crate) separator: u8,
    pub(crate) stray_quotes: StrayQuotes,
}

/// What it means if a cell starts with a quote, and does not end with the closing one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StrayQuotes {
    AreFlaws,
    /// Spreadsheets quote the cells of TSV, but databases do not.
    AreText,
}

#[derive(Clone, Copy)]
struct Cell {
    written: Extent,
    /// If the cell is quoted, its value lies here in the buffer.
    unquoted: Option<Extent>,
}

/// The cells of the row that was read last.
pub(crate) struct Record<'a> {
    text: &'a [u8],
    dialect: Dialect,
    cells: Vec<Cell>,
    buffer: Vec<u8>,
    /// This much of the buffer holds values.
    filled: usize,
    /// The parser is built when it is first needed, because that takes a while and many tables have no
    /// quotes.
    reader: Option<Box<Reader>>,
}

impl<'a> Record<'a> {
    pub(crate) fn new(text: &'a [u8], dialect: Dialect) -> Self {
        Self {
            text,
            dialect,
            cells: Vec::new(),
            buffer: Vec::new(),
            filled: 0,
            reader: None,
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.cells.len()
    }

    /// Gives what the cell holds, without its quoting, or None if the row is too short.
    #[inline]
    pub(crate) fn value(&self, cell: usize) -> Option<&[u8]> {
        let cell = self.cells.get(cell)?;
        Some(match cell.unquoted {
            Some(value) => value.of(&self.buffer),
            None => cell.written.of(self.text),
        })
    }

    pub(crate) fn values(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.len()).filter_map(|cell| self.value(cell))
    }

    pub(crate) fn extent(&self, cell: usize) -> Option<Extent> {
        self.cells.get(cell).map(|cell| cell.written)
    }

    /// Whether this is a blank line, or what a spreadsheet saves for one. A lone `""` is how an
    /// empty cell is written in a table of one column.
    pub(crate) fn is_empty_row(&self) -> bool {
        let is_lone_cell = matches!(
            self.cells[..],
            [Cell {
                unquoted: Some(_),
                ..
            }]
        );
        !is_lone_cell && self.values().all(<[u8]>::is_empty)
    }

    /// Reads the row at `start`, and gives its extent without the line end.
    pub(crate) fn read(&mut self, start: usize) -> Result<Extent, Flaw> {
        self.read_cells(start, usize::MAX)
    }

    /// Reads a row that is known to have no flaw, and stops after the number of `cells` that is given.
    #[inline]
    pub(crate) fn read_again(&mut self, start: usize, cells: usize) -> Extent {
        let result = self.read_cells(start, cells);
        result.expect("the row has not changed since it was read")
    }

    #[inline]
    fn read_cells(&mut self, start: usize, most: usize) -> Result<Extent, Flaw> {
        self.cells.clear();
        self.filled = 0;
        let mut at = start;
        loop {
            let cell = match self.text.get(at) {
                Some(&QUOTE) => self.quoted_cell(at)?,
                _ => self.plain_cell(at),
            };
            self.cells.push(cell);
            at = cell.written.end();
            if self.cells.len() >= most || self.text.get(at) != Some(&self.dialect.separator) {
                return Ok(Extent::new(start..at));
            }
            at += 1;
        }
    }

    #[inline]
    fn ends_cell(&self, byte: u8) -> bool {
        byte == self.dialect.separator || is_line_end(byte)
    }

    #[inline]
    fn plain_cell(&self, start: usize) -> Cell {
        let rest = self.text[start..].iter();
        let length = rest.take_while(|&&byte| !self.ends_cell(byte)).count();
        Cell {
            written: Extent::new(start..start + length),
            unquoted: None,
        }
    }

    fn quoted_cell(&mut self, start: usize) -> Result<Cell, Flaw> {
        let value_start = self.filled;
        let consumed = self.unquote(start);
        let value = &mut self.buffer[value_start..self.filled];
        // A cell that is written properly has a quote at each end, and each of its own quotes twice.
        let length = value.len() + value.iter().filter(|&&byte| byte == QUOTE).count() + 2;
        let end = start + length;
        if length <= consumed && self.text[end - 1] == QUOTE {
            self.filled = value_start + drop_cr_before_lf(value);
            return Ok(Cell {
                written: Extent::new(start..end),
                unquoted: Some(Extent::new(value_start..self.filled)),
            });
        }
        self.filled = value_start;
        if self.dialect.stray_quotes == StrayQuotes::AreText {
            return Ok(self.plain_cell(start));
        }
        let read = &self.text[start..start + consumed];
        let is_open = read.iter().filter(|&&byte| byte == QUOTE).count() % 2 == 1;
        let cause = if is_open && start + consumed == self.text.len() {
            "this quote is never closed"
        } else {
            "this quoted cell goes on after its closing quote; a quote inside a cell is written twice"
        };
        Err(Flaw::new(start, cause))
    }

    /// Adds the value of the cell at `start` to the buffer. Gives how much text that took, with
    /// the byte that ends the cell.
    fn unquote(&mut self, start: usize) -> usize {
        let build = || {
            Box::new(
                ReaderBuilder::new()
                    .delimiter(self.dialect.separator)
                    .build(),
            )
        };
        let reader = self.reader.get_or_insert_with(build);
        reader.reset();
        let mut at = start;
        loop {
            if self.filled == self.buffer.len() {
                self.buffer.resize((2 * self.filled).max(FIRST_BUFFER), 0);
            }
            let (result, read, written) =
                reader.read_field(&self.text[at..], &mut self.buffer[self.filled..]);
            at += read;
            self.filled += written;
            if matches!(result, ReadFieldResult::Field { .. } | ReadFieldResult::End) {
                return at - start;
            }
        }
    }
}

#[inline]
pub(crate) fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// Finds the start of the line after the one that ends at `end`.
#[inline]
pub(crate) fn after_line_end(text: &[u8], end: usize) -> usize {
    match text[end..] {
        [] => end,
        [b'\r', b'\n', ..] => end + 2,
        _ => end + 1,
    }
}

/// Turns CRLF into LF, since line ends do not count inside a cell either. It gives the new length.
fn drop_cr_before_lf(value: &mut [u8]) -> usize {
    if !value.contains(&b'\r') {
        return value.len();
    }
    let mut kept = 0;
    for at in 0..value.len() {
        if !value[at..].starts_with(b"\r\n") {
            value[kept] = value[at];
            kept += 1;
        }
    }
    kept
}
