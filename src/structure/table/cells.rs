//! What counts of the cells in one side's rows.

use super::treatments::Treatments;
use crate::model::Side;
use crate::structure::field::Treatment;
use crate::structure::grid::{Grid, Record, Table};
use crate::structure::hash;
use crate::structure::pairing::Item;
use crate::structure::place::Extent;
use crate::structure::wording::Wording;
use crate::token::ignore::number::Number;

/// What counts of a cell.
#[derive(Clone, Copy)]
pub(super) enum Content<'c> {
    /// The row is too short to have the cell.
    Missing,
    Text(&'c [u8]),
    /// A cell is read as a number only under a tolerance.
    Number(Number, &'c [u8]),
}

impl Content<'_> {
    #[inline]
    pub(super) fn fingerprint(self) -> u64 {
        match self {
            Self::Missing => hash::MISSING,
            Self::Text(key) => hash::of_bytes(key),
            Self::Number(..) => hash::ANY_NUMBER,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Layout<'l> {
    pub(super) grid: &'l Grid,
    pub(super) treatments: &'l Treatments,
}

impl Layout<'_> {
    /// Gives the columns that are compared in this row, among the first `columns` of the grid.
    #[inline]
    pub(super) fn compared(
        self,
        row: Item,
        columns: usize,
    ) -> impl Iterator<Item = (usize, Treatment)> {
        let treatment = self.treatments.of(row);
        let shared = (0..columns).filter(|&column| self.grid.only_on(column).is_none());
        let treated = shared.map(|column| (column, treatment.of(column)));
        treated.filter(|(_, treatment)| !matches!(treatment, Treatment::Ignored))
    }
}

/// Reads the rows of one side.
pub(super) struct Reader<'t> {
    pub(super) table: &'t Table<'t>,
    pub(super) record: Record<'t>,
    pub(super) wording: Wording<'t>,
    pub(super) key_wording: Wording<'t>,
}

impl Reader<'_> {
    #[inline]
    pub(super) fn read(&mut self, row: Item) -> Extent {
        self.record.read_again(self.table.start(row), usize::MAX)
    }

    /// Gives what counts of a cell in the row that was read last.
    #[inline]
    pub(super) fn content(&mut self, cell: Option<usize>, treatment: Treatment) -> Content<'_> {
        let Some(value) = cell.and_then(|cell| self.record.value(cell)) else {
            return Content::Missing;
        };
        let key = self.wording.key(value);
        match treatment {
            Treatment::Tolerant(tolerance) => {
                let number = tolerance.number(key);
                number.map_or(Content::Text(key), |number| Content::Number(number, key))
            }
            Treatment::Exact | Treatment::Ignored => Content::Text(key),
        }
    }

    /// Gives what counts of a cell that is part of the key, in the row that was read last.
    #[inline]
    pub(super) fn key(&mut self, cell: Option<usize>) -> Option<&[u8]> {
        let value = self.record.value(cell?)?;
        Some(self.key_wording.key(value))
    }

    /// Calls `visit` with each compared cell of a row.
    #[inline]
    pub(super) fn for_each_cell(
        &mut self,
        side: Side,
        row: Item,
        layout: Layout,
        mut visit: impl FnMut(usize, Content, Treatment),
    ) {
        self.read(row);
        for (column, treatment) in layout.compared(row, layout.grid.len_for(&self.record, side)) {
            visit(
                column,
                self.content(layout.grid.cell(column, side), treatment),
                treatment,
            );
        }
    }
}
