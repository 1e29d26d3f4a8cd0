//! Finds the header and the rows of one table.

use super::dialect::{self, Outline};
use super::record::{Dialect, QUOTE, Record, after_line_end};
use crate::model::Side;
use crate::structure::fault::{self, Flaw, Remedy};
use crate::structure::place::{self, Extent};
use crate::structure::rules::{Source, TableRules};

/// One table, with its header and the places of its rows.
pub(in crate::structure) struct Table<'a> {
    pub(in crate::structure) text: &'a [u8],
    pub(in crate::structure) dialect: Dialect,
    /// A row has this many cells, unless it is ragged.
    pub(in crate::structure) width: usize,
    pub(in crate::structure) headings: Vec<Heading>,
    /// The rows start at these bytes. The header and the empty rows are left out.
    starts: Vec<u32>,
}

/// One column of one table.
#[derive(Clone)]
pub(in crate::structure) struct Heading {
    pub(in crate::structure) name: Vec<u8>,
    /// This is the column's place in a row.
    pub(in crate::structure) cell: usize,
    /// This is the column's cell in the header, or without a header its first cell.
    pub(in crate::structure) extent: Extent,
}

impl<'a> Table<'a> {
    pub(in crate::structure) fn read(
        source: Source<'a>,
        rules: &TableRules,
        side: Side,
    ) -> Result<Self, Flaw> {
        let text = source.text_or_nothing();
        fault::check_length(text)?;
        if let Some(nul) = memchr::memchr(0, text).filter(|_| !rules.allows_nul) {
            return Err(Flaw::new(nul, "text cannot contain a NUL byte").with(Remedy::AllowNul));
        }
        let outline = dialect::detect(text, source.syntax, rules, side)?;
        let mut table = Self {
            text,
            dialect: outline.dialect,
            width: 0,
            headings: Vec::new(),
            starts: row_starts(text, &outline)?,
        };
        if rules.lacks_header {
            table.number_columns();
        } else if !table.starts.is_empty() {
            table.take_header();
        }
        Ok(table)
    }

    pub(in crate::structure) fn record(&self) -> Record<'a> {
        Record::new(self.text, self.dialect)
    }

    pub(in crate::structure) fn row_count(&self) -> usize {
        self.starts.len()
    }

    #[inline]
    pub(in crate::structure) fn start(&self, row: u32) -> usize {
        self.starts[row as usize] as usize
    }

    /// Gives the text from the start of a row to the start of the next, which takes in any empty rows
    /// between.
    #[inline]
    pub(in crate::structure) fn span(&self, row: u32) -> Extent {
        let next = self.starts.get(row as usize + 1);
        Extent::new(self.start(row)..next.map_or(self.text.len(), |&next| next as usize))
    }

    /// Gives the span without its last line ends. In one dialect, rows for which this agrees are equal.
    #[inline]
    pub(in crate::structure) fn written(&self, row: u32) -> &'a [u8] {
        let mut written = self.span(row).of(self.text);
        while let [rest @ .., b'\n' | b'\r'] = written {
            written = rest;
        }
        written
    }

    /// Names the columns by number. The table is as wide as its widest row, which does not depend on their
    /// order.
    fn number_columns(&mut self) {
        let mut record = self.record();
        for &start in &self.starts {
            let row = record.read_again(start as usize, usize::MAX);
            for cell in self.headings.len()..record.len() {
                self.headings.push(Heading {
                    name: number_name(cell),
                    cell,
                    extent: record.extent(cell).unwrap_or(row),
                });
            }
        }
        self.width = self.headings.len();
    }

    fn take_header(&mut self) {
        let mut record = self.record();
        let header = record.read_again(self.starts.remove(0) as usize, usize::MAX);
        self.width = record.len();
        let heading = |(cell, name): (usize, &[u8])| Heading {
            name: name.to_vec(),
            cell,
            extent: record.extent(cell).unwrap_or(header),
        };
        self.headings = record.values().enumerate().map(heading).collect();
        self.drop_unused_columns();
    }

    /// A spreadsheet saves every column that was ever touched. One with neither a name nor a value
    /// is no column.
    fn drop_unused_columns(&mut self) {
        let unnamed = self
            .headings
            .iter()
            .filter(|heading| heading.name.is_empty());
        let mut unused: Vec<usize> = unnamed.map(|heading| heading.cell).collect();
        let mut record = self.record();
        let mut is_used = vec![false; self.width];
        for &start in &self.starts {
            if unused.is_empty() {
                break;
            }
            record.read_again(start as usize, self.width);
            for (is_used, value) in is_used.iter_mut().zip(record.values()) {
                *is_used |= !value.is_empty();
            }
            while unused.pop_if(|cell| is_used[*cell]).is_some() {}
        }
        self.headings
            .retain(|heading| !heading.name.is_empty() || is_used[heading.cell]);
    }
}

/// Names a cell that has no heading.
pub(in crate::structure) fn number_name(cell: usize) -> Vec<u8> {
    (cell + 1).to_string().into_bytes()
}

/// Finds where the rows start. A line without quotes is a row, and need not be split to know that.
fn row_starts(text: &[u8], outline: &Outline) -> Result<Vec<u32>, Flaw> {
    let dialect = outline.dialect;
    let mut at = outline.start;
    let lines = memchr::memchr_iter(place::line_end(text), text).count() + 1;
    let mut starts = Vec::with_capacity(lines);
    let mut record = Record::new(text, dialect);
    while at < text.len() {
        let stop =
            memchr::memchr3(b'\n', b'\r', QUOTE, &text[at..]).map_or(text.len(), |stop| at + stop);
        let mut row = Extent::new(at..stop);
        let is_empty = if text.get(stop) == Some(&QUOTE) {
            row = record.read(at)?;
            record.is_empty_row()
        } else {
            let is_all = |filler: u8| row.of(text).iter().all(|&byte| byte == filler);
            is_all(dialect.separator) || (outline.has_columns && is_all(b' '))
        };
        if !is_empty {
            starts.push(at as u32);
        }
        at = after_line_end(text, row.end());
    }
    Ok(starts)
}
