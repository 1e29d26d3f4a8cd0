//! The columns of two tables, paired by name.
//!
//! ```text
//! old    id   name   age
//! new    id          age   city
//! grid   0    1      2     3      4, 5 and so on are the cells of a row that is too long
//! ```

use std::borrow::Cow;
use std::collections::{HashMap, VecDeque};

use super::record::{Dialect, Record};
use super::rows::{Heading, Table, number_name};
use crate::align::sparse;
use crate::model::{Side, Sides};
use crate::structure::place::Extent;
use crate::structure::wording::Wording;
use crate::token::ignore::Ignore;

/// The grid holds the columns of two tables, paired by name.
#[derive(Clone)]
pub(crate) struct Grid {
    /// The old columns come first, in order, and then those that only the new table has.
    columns: Vec<Sides<Option<Heading>>>,
    widths: Sides<usize>,
    dialects: Sides<Dialect>,
    /// These columns say which row is which.
    pub(crate) keys: Vec<usize>,
}

impl Grid {
    /// Pairs the names that are equal under the first of `levels`, then those of the rest that are
    /// equal under the second, and so on. In that way a mask or `-i` never takes a column from its
    /// exact namesake. The columns of a name that is repeated are paired in their order.
    pub(in crate::structure) fn new(tables: Sides<&Table>, levels: &[&Ignore]) -> Self {
        let old_only = |heading: &Heading| Sides::new(Some(heading.clone()), None);
        let mut columns: Vec<_> = tables.old.headings.iter().map(old_only).collect();
        let mut unpaired: Vec<&Heading> = tables.new.headings.iter().collect();
        for ignore in levels {
            let mut wording = Wording::new(ignore);
            let mut free: HashMap<Vec<u8>, VecDeque<usize>> = HashMap::new();
            for (column, heading) in tables.old.headings.iter().enumerate() {
                if columns[column].new.is_none() {
                    let name = wording.key(&heading.name).to_vec();
                    free.entry(name).or_default().push_back(column);
                }
            }
            unpaired.retain(|&heading| {
                let namesakes = free.get_mut(wording.key(&heading.name));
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
            keys: Vec::new(),
        }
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
    pub(in crate::structure) fn len_for(&self, record: &Record, side: Side) -> usize {
        self.len() + record.len().saturating_sub(self.widths[side])
    }

    pub(in crate::structure) fn heading(&self, column: usize, side: Side) -> Option<&Heading> {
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
    pub(in crate::structure) fn cell(&self, column: usize, side: Side) -> Option<usize> {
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
    pub(in crate::structure) fn is_one_layout(&self) -> bool {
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
