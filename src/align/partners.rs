//! A lower bound on the cost from any cell to the end, under indel, from the counts of symbols.
//!
//! If the rows that remain hold a symbol three times and the columns five times, a path can keep it
//! three times at most. To sum that over all symbols for each cell would be far too slow. So the
//! last row that holds a symbol gets the last such column as its *partner*, the one before gets the
//! one before, and so on. The sum is then the number of remaining rows whose partners remain too.
//!
//! ```text
//!         a b a c b
//!    b      x             x  a row and its partner
//!    a        x
//!    c          x         From the third row and the second column on, two pairs remain. Those two
//!    b            x       rows and four columns therefore cost 2 + 4 - 2 · 2 edits or more.
//! ```
//!
//! A path that strays from the place where the files agree passes the partners of many rows, and so
//! the bound rises at once. It narrows the band to little more than what moved text costs.
//! Without it, two releases of the browser data `caniuse` take 1.5 times as many cells by word.

use super::kernel::link::BLOCK_COLUMNS;
use super::problem::{Point, Problem, Symbol};

/// The partners of all rows, as each half of a pass sees them.
pub(super) struct Partners {
    pub(super) forward: PartnerBlocks,
    pub(super) backward: PartnerBlocks,
}

impl Partners {
    pub(super) fn new<S: Symbol>(problem: Problem<S>) -> Self {
        let Problem { old, new, alphabet } = problem;
        Self {
            forward: PartnerBlocks::new(old.iter(), new.iter(), alphabet),
            backward: PartnerBlocks::new(old.iter().rev(), new.iter().rev(), alphabet),
        }
    }
}

/// For each row, the block of columns in which its partner lies. Columns and blocks are counted
/// from 1 here, so that 0 can stand for none.
pub(super) struct PartnerBlocks {
    /// The last row comes first.
    blocks: Vec<u32>,
    /// How many rows have their partners in each block.
    rows_by_block: Vec<u32>,
    end: Point,
}

impl PartnerBlocks {
    fn new<'a, S: Symbol + 'a>(
        rows: impl DoubleEndedIterator<Item = &'a S> + ExactSizeIterator,
        columns: impl ExactSizeIterator<Item = &'a S>,
        alphabet: usize,
    ) -> Self {
        let end = Point::new(rows.len(), columns.len());
        // Each symbol's columns form a linked list: `last` has the last one that is still free, and
        // `earlier` leads from each column to the one before.
        let mut last = vec![0; alphabet];
        let mut earlier = Vec::with_capacity(end.column + 1);
        earlier.push(0);
        let push = |(index, symbol): (usize, &S)| {
            std::mem::replace(&mut last[symbol.index()], index as u32 + 1)
        };
        earlier.extend(columns.enumerate().map(push));

        let mut rows_by_block = vec![0; end.column.div_ceil(BLOCK_COLUMNS) + 1];
        let take_partner = |symbol: &S| {
            let free = &mut last[symbol.index()];
            let column = *free as usize;
            *free = earlier[column];
            let block = column.div_ceil(BLOCK_COLUMNS);
            rows_by_block[block] += 1;
            block as u32
        };
        Self {
            blocks: rows.rev().map(take_partner).collect(),
            rows_by_block,
            end,
        }
    }

    /// Starts a tally of all rows.
    pub(super) fn tally_at_top(&self) -> Tally<'_> {
        Tally {
            partners: self,
            rows: self.blocks.len(),
            rows_by_block: self.rows_by_block.clone(),
            cursor: self.rows_by_block.len(),
            from_cursor: 0,
        }
    }

    /// Starts a tally of no rows.
    pub(super) fn tally_at_bottom(&self) -> Tally<'_> {
        let mut tally = self.tally_at_top();
        tally.rows = 0;
        tally.rows_by_block.fill(0);
        tally
    }
}

/// Counts the partners that remain from a cell on. The work follows the way from one cell that is
/// asked for to the next, and not the size of the table.
pub(super) struct Tally<'a> {
    partners: &'a PartnerBlocks,
    /// The last so many rows are counted.
    rows: usize,
    rows_by_block: Vec<u32>,
    cursor: usize,
    /// The sum of `rows_by_block` from `cursor` on.
    from_cursor: u32,
}

impl Tally<'_> {
    /// Gives a lower bound on the cost from a cell to the end. It is the whole bound of the counts
    /// at the start of each block, and elsewhere may fall short of it. The column may lie outside
    /// the table.
    pub(super) fn cost_from(&mut self, row: usize, column: i64) -> i64 {
        let end = self.partners.end;
        self.count_rows(end.row - row);
        let block = column.max(0) as usize / BLOCK_COLUMNS + 1;
        self.move_cursor(block.min(self.rows_by_block.len()));
        self.rows as i64 + (end.column as i64 - column) - 2 * i64::from(self.from_cursor)
    }

    fn count_rows(&mut self, rows: usize) {
        let (changed, change) = if rows < self.rows {
            (rows..self.rows, -1)
        } else {
            (self.rows..rows, 1)
        };
        let changed = &self.partners.blocks[changed];
        for &block in changed {
            let count = &mut self.rows_by_block[block as usize];
            *count = count.wrapping_add_signed(change);
        }
        let cursor = self.cursor as u32;
        let from_cursor: i32 = changed.iter().map(|&at| i32::from(at >= cursor)).sum();
        self.from_cursor = self.from_cursor.wrapping_add_signed(change * from_cursor);
        self.rows = rows;
    }

    fn move_cursor(&mut self, block: usize) {
        if block < self.cursor {
            self.from_cursor += self.rows_by_block[block..self.cursor].iter().sum::<u32>();
        } else {
            self.from_cursor -= self.rows_by_block[self.cursor..block].iter().sum::<u32>();
        }
        self.cursor = block;
    }
}
