//! Reads CSV and TSV, and lays the columns of two tables side by side.
//!
//! `dialect.rs` finds the separator and the start of a table. A [`Table`] then keeps only the place of each
//! row, and `record.rs` splits a row into cells when they are needed. A [`Grid`] pairs the columns of two
//! tables by name.

mod dialect;
mod record;

pub(super) use record::Record;

use std::borrow::Cow;
use std::collections::{HashMap, VecDeque};

use super::canonical::Canonicalizer;
use super::criteria::{Source, TableOptions};
use super::fault::{Flaw, Remedy};
use super::place::Extent;
use super::{fault, place};
use crate::align::sparse;
use crate::model::{Side, Sides};
use crate::token::ignore::Ignore;
use dialect::Outline;
use record::{Dialect, QUOTE, after_line_end};

/// A grid keeps the places of this many rows of each table.
const FIRST_ROWS: usize = 200;

/// One table, with its header and the places of its rows.
pub(super) struct Table<'a> {
    pub(super) text: &'a [u8],
    pub(super) dialect: Dialect,
    /// A row has this many cells, unless it is ragged.
    pub(super) width: usize,
    pub(super) headings: Vec<Heading>,
    /// The rows start at these bytes. The header and the empty rows are left out.
    starts: Vec<u32>,
}

/// One column of one table.
#[derive(Clone)]
pub(super) struct Heading {
    pub(super) name: Vec<u8>,
    /// This is the column's place in a row.
    pub(super) cell: usize,
    /// This is the column's cell in the header, or without a header its first cell.
    pub(super) extent: Extent,
}

impl<'a> Table<'a> {
    pub(super) fn read(
        source: Source<'a>,
        options: &TableOptions,
        side: Side,
    ) -> Result<Self, Flaw> {
        let text = source.text_or_nothing();
        fault::check_length(text)?;
        if let Some(nul) = memchr::memchr(0, text).filter(|_| !options.allows_nul) {
            return Err(Flaw::new(nul, "text cannot contain a NUL byte").with(Remedy::AllowNul));
        }
        let outline = dialect::detect(text, source.syntax, options, side)?;
        let mut table = Self {
            text,
            dialect: outline.dialect,
            width: 0,
            headings: Vec::new(),
            starts: row_starts(text, &outline)?,
        };
        if options.lacks_header {
            table.number_columns();
        } else if !table.starts.is_empty() {
            table.take_header();
        }
        Ok(table)
    }

    pub(super) fn record(&self) -> Record<'a> {
        Record::new(self.text, self.dialect)
    }

    pub(super) fn row_count(&self) -> usize {
        self.starts.len()
    }

    #[inline]
    pub(super) fn start(&self, row: u32) -> usize {
        self.starts[row as usize] as usize
    }

    /// Gives the text from the start of a row to the start of the next, which takes in any empty rows
    /// between.
    #[inline]
    pub(super) fn span(&self, row: u32) -> Extent {
        let next = self.starts.get(row as usize + 1);
        Extent::new(self.start(row)..next.map_or(self.text.len(), |&next| next as usize))
    }

    /// Gives the span without its last line ends. In one dialect, rows for which this agrees are equal.
    #[inline]
    pub(super) fn written(&self, row: u32) -> &'a [u8] {
        let mut written = self.span(row).of(self.text);
        while let [rest @ .., b'\n' | b'\r'] = written {
            written = rest;
        }
        written
    }

    /// Yields the number of cells in each row.
    pub(super) fn row_lengths(&self) -> impl Iterator<Item = usize> {
        let mut record = self.record();
        self.starts.iter().map(move |&start| {
            record.read_again(start as usize, usize::MAX);
            record.len()
        })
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
pub(super) fn number_name(cell: usize) -> Vec<u8> {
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

/// The grid holds the columns of two tables, paired by name.
///
/// ```text
/// old    id   name   age
/// new    id          age   city
/// grid   0    1      2     3      4, 5 and so on are the cells of a row that is too long
/// ```
#[derive(Clone)]
pub(crate) struct Grid {
    /// The old columns come first, in order, and then those that only the new table has.
    columns: Vec<Sides<Option<Heading>>>,
    widths: Sides<usize>,
    dialects: Sides<Dialect>,
    /// These are the first rows of each table, which show what its columns hold.
    first_rows: Sides<Vec<Extent>>,
    /// These columns say which row is which.
    pub(crate) keys: Vec<usize>,
}

impl Grid {
    /// Pairs the names that are equal under the first of `levels`, then those of the rest that are
    /// equal under the second, and so on. In that way a mask or `-i` never takes a column from its
    /// exact namesake. The columns of a name that is repeated are paired in their order.
    pub(super) fn new(tables: Sides<&Table>, levels: &[&Ignore]) -> Self {
        let old_only = |heading: &Heading| Sides::new(Some(heading.clone()), None);
        let mut columns: Vec<_> = tables.old.headings.iter().map(old_only).collect();
        let mut unpaired: Vec<&Heading> = tables.new.headings.iter().collect();
        for ignore in levels {
            let mut canonicalizer = Canonicalizer::new(ignore);
            let mut free: HashMap<Vec<u8>, VecDeque<usize>> = HashMap::new();
            for (column, heading) in tables.old.headings.iter().enumerate() {
                if columns[column].new.is_none() {
                    let name = canonicalizer.key(&heading.name).to_vec();
                    free.entry(name).or_default().push_back(column);
                }
            }
            unpaired.retain(|&heading| {
                let namesakes = free.get_mut(canonicalizer.key(&heading.name));
                let partner = namesakes.and_then(VecDeque::pop_front);
                if let Some(column) = partner {
                    columns[column].new = Some(heading.clone());
                }
                partner.is_none()
            });
        }
        let new_only = |heading: &Heading| Sides::new(None, Some(heading.clone()));
        columns.extend(unpaired.into_iter().map(new_only));
        Self {
            columns,
            widths: tables.map(|table| table.width),
            dialects: tables.map(|table| table.dialect),
            first_rows: tables.map(|table| {
                let rows = 0..table.row_count().min(FIRST_ROWS) as u32;
                rows.map(|row| table.span(row)).collect()
            }),
            keys: Vec::new(),
        }
    }

    /// Takes out the columns that only the new table has.
    pub(super) fn drop_added_columns(&mut self) {
        self.columns.retain(|headings| headings.old.is_some());
        self.keys.retain(|&key| key < self.columns.len());
    }

    pub(crate) fn first_rows(&self, side: Side) -> &[Extent] {
        &self.first_rows[side]
    }

    pub(crate) fn separator(&self, side: Side) -> u8 {
        self.dialects[side].separator
    }

    /// Counts the columns that have a heading.
    pub(crate) fn len(&self) -> usize {
        self.columns.len()
    }

    /// Counts the columns that it takes to hold this row.
    #[inline]
    pub(super) fn len_for(&self, record: &Record, side: Side) -> usize {
        self.len() + record.len().saturating_sub(self.widths[side])
    }

    pub(super) fn heading(&self, column: usize, side: Side) -> Option<&Heading> {
        self.columns[column][side].as_ref()
    }

    /// Gives the side that has the column, if the other lacks it.
    pub(crate) fn only_on(&self, column: usize) -> Option<Side> {
        let headings = self.columns.get(column)?;
        Side::BOTH
            .into_iter()
            .find(|side| headings[side.other()].is_none())
    }

    /// Gives the column's place in a row of `side`.
    #[inline]
    pub(super) fn cell(&self, column: usize, side: Side) -> Option<usize> {
        match self.columns.get(column) {
            Some(headings) => headings[side].as_ref().map(|heading| heading.cell),
            None => Some(self.widths[side] + column - self.len()),
        }
    }

    /// Gives the column's name on `side`, or else on the other.
    pub(crate) fn name(&self, column: usize, side: Side) -> Cow<'_, [u8]> {
        let Some(headings) = self.columns.get(column) else {
            return Cow::Owned(number_name(self.widths[side] + column - self.len()));
        };
        let heading = headings[side].as_ref().or(headings[side.other()].as_ref());
        Cow::Borrowed(heading.map_or(&[], |heading| &heading.name))
    }

    /// Whether rows that are written alike hold the same cells in the same columns.
    pub(super) fn is_one_layout(&self) -> bool {
        let is_in_place = |column| self.cell(column, Side::Old) == self.cell(column, Side::New);
        self.dialects.old == self.dialects.new
            && self.widths.old == self.widths.new
            && (0..self.len()).all(is_in_place)
    }

    /// Finds the fewest columns that must move to put the old ones in the new order.
    pub(crate) fn moved(&self) -> Vec<usize> {
        let places = |column: usize| {
            self.cell(column, Side::Old)?;
            Some((column as u32, self.cell(column, Side::New)? as u32))
        };
        let shared = (0..self.len()).filter_map(places);
        let staying = sparse::longest_chain(shared.clone());
        let moved = shared.filter(|places| staying.binary_search(places).is_err());
        moved.map(|(column, _)| column as usize).collect()
    }

    /// Makes a reader of the rows of `side`, whose `text` this must be.
    pub(crate) fn reader<'g>(&'g self, side: Side, text: &'g [u8]) -> RowReader<'g> {
        RowReader {
            grid: self,
            side,
            record: Record::new(text, self.dialects[side]),
        }
    }
}

/// A row that is added or removed, or has changed cells.
#[derive(Clone)]
pub(crate) struct ChangedRow {
    pub(crate) extents: Sides<Option<Extent>>,
    /// These are the places in the grid of the changed cells, in order.
    pub(crate) columns: Vec<usize>,
}

pub(crate) struct RowReader<'g> {
    grid: &'g Grid,
    side: Side,
    record: Record<'g>,
}

impl RowReader<'_> {
    /// Gives the value in each column of the grid, or None where the row has no cell.
    pub(crate) fn cells(&mut self, row: Extent) -> Vec<Option<Vec<u8>>> {
        self.record.read_again(row.start(), usize::MAX);
        let value = |column| {
            Some(
                self.record
                    .value(self.grid.cell(column, self.side)?)?
                    .to_vec(),
            )
        };
        (0..self.grid.len_for(&self.record, self.side))
            .map(value)
            .collect()
    }
}
