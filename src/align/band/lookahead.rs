//! Narrows the band of a table that has far more columns than rows, under indel.
//!
//! Every path through such a table must insert the extra columns, but it may do so early or late.
//! The values alone cannot tell which is right, so the band would stay as wide as the gap.
//!
//! What tells is the rows that are still to come. A path that has passed the last column with a
//! row's symbol must delete that row. A bound allows only a limited number of deletions, and so a
//! strip may end at the column past which too many of the rows under it are *lost*.
//!
//! ```text
//!                 a x x b x c x d
//!    the strip  a ######|            Past this column b is lost, and past the sixth c too.
//!               b       .            With no deletion to spare, the strip ends at the bar.
//!               c           .
//!               d               .
//! ```
//!
//! Lines are mostly unique, so for them that column lies close to the shortest path.
//!
//! Without it, two releases of Tailwind's style sheet take 1.1 times as long.

use std::ops::Range;

use crate::align::kernel::link::BLOCK_COLUMNS;
use crate::align::problem::{Problem, Symbol};
use crate::align::settings::Settings;

/// Setting up takes a table as long as the alphabet. A problem cannot repay that if the alphabet
/// has more than this many symbols for each of its tokens.
const MOST_SYMBOLS_PER_TOKEN: usize = 8;

/// Tells whether looking ahead pays, which takes far more columns than rows. A table with far more
/// rows than columns could be turned round, but its walk back would then lose more than its pass
/// gains.
pub(super) fn is_worthwhile<S: Symbol>(problem: Problem<S>, settings: &Settings) -> bool {
    !settings.metric.substitutes()
        && problem.new.len() >= problem.old.len() + settings.tuning.strip_rows
        && problem.alphabet <= MOST_SYMBOLS_PER_TOKEN * problem.tokens()
}

pub(super) struct Lookahead {
    /// For each row, the last block of columns that has its symbol, or 0 if none has.
    last_blocks: Vec<u32>,
    /// For each block, the number of rows from `first_row` on whose last block it is.
    rows_by_block: Vec<u32>,
    first_row: usize,
}

impl Lookahead {
    /// The `columns` are all that a path within the bound can match with these `rows`.
    pub(super) fn new<S: Symbol>(rows: &[S], columns: &[S], alphabet: usize) -> Self {
        let mut last_block_of_symbol = vec![0; alphabet];
        for (block, symbols) in (0..).zip(columns.chunks(BLOCK_COLUMNS)) {
            for symbol in symbols {
                last_block_of_symbol[symbol.index()] = block;
            }
        }
        let last_block = |symbol: &S| last_block_of_symbol[symbol.index()];
        let last_blocks: Vec<u32> = rows.iter().map(last_block).collect();
        let mut rows_by_block = vec![0; columns.len() / BLOCK_COLUMNS + 1];
        for &block in &last_blocks {
            rows_by_block[block as usize] += 1;
        }
        Self {
            last_blocks,
            rows_by_block,
            first_row: 0,
        }
    }

    /// Cuts off those of the `blocks` that no path can reach by `row`, if it may delete only
    /// `deletions` of the rows from there on. `row` must not fall from one call to the next.
    pub(super) fn shorten(
        &mut self,
        blocks: Range<usize>,
        row: usize,
        deletions: u64,
    ) -> Range<usize> {
        for &block in &self.last_blocks[self.first_row..row] {
            self.rows_by_block[block as usize] -= 1;
        }
        self.first_row = row;

        // Rows that are lost left of `blocks` go uncounted, so that the work follows the band's width.
        let mut lost = 0;
        let counts = self.rows_by_block.iter().skip(blocks.start);
        for (block, &count) in blocks.clone().zip(counts) {
            lost += u64::from(count);
            if lost > deletions {
                return blocks.start..block + 1;
            }
        }
        blocks
    }
}
