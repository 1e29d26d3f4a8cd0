//! Computes again the cells that backtracking reads, only near the path.
//!
//! A *window* is the part of one block that lies just above the walk's cell, with every column
//! recorded. Its left edge comes from the block's checkpoint. Its top edge was never stored, and is
//! taken to rise, which can only overstate the values. If the walk's cell gets its known value all
//! the same, then a shortest path reaches it within the window. If not, the window is made as high
//! as the strip.
//!
//! ```text
//!    top edge  ----+---\---+-------+----
//!                  |    \__|       |           |  a checkpoint
//!                  |       |\######|           #  the window
//!                  |       |#\_o###|           o  the walk's cell
//!                  |       |       |
//! ```

use std::ops::Range;

use super::checkpoints::Checkpoints;
use super::edge::{Cell, Edge};
use super::strip::{LOW_WORDS, Strip};
use crate::align::bits::{WORD_BITS, is_set, ones_before};
use crate::align::kernel::link::{BLOCK_COLUMNS, Deltas};
use crate::align::kernel::step::{planes, recorded_planes};
use crate::align::problem::{Point, Symbol};
use crate::model::Metric;
use crate::simd::MOST_LANES;

/// Gives the most bytes that a window takes, in a strip of `rows` rows.
pub(super) fn most_bytes(rows: usize, metric: Metric) -> usize {
    BLOCK_COLUMNS * recorded_planes(metric) * rows / u8::BITS as usize
}

/// The way back from a cell.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Neighbour {
    Above,
    Left,
    Diagonal,
}

/// One window after another, in the same memory.
pub(super) struct Window {
    metric: Metric,
    /// The cell above and left of all that the window holds.
    corner: Point,
    /// Idle bits above the first row.
    padding: usize,
    words: usize,
    /// The left edge, laid out as `Block::column`.
    left: Vec<u64>,
    /// The column that the kernel works on.
    scratch: Vec<u64>,
    /// Every column of the block. It may be longer than they are.
    record: Vec<u64>,
}

impl Window {
    pub(super) fn new(metric: Metric) -> Self {
        Self {
            metric,
            corner: Point::ORIGIN,
            padding: 0,
            words: 0,
            left: Vec::new(),
            scratch: Vec::new(),
            record: Vec::new(),
        }
    }

    pub(super) fn peak_bytes(&self) -> usize {
        size_of_val(&self.record[..])
    }

    /// Moves the window to where it holds a shortest path into `cell`, and gives the number of cells
    /// that this took. The cell lies in `strip`, and its block has a checkpoint.
    pub(super) fn move_to<S: Symbol>(
        &mut self,
        cell: Cell,
        strip: &Strip<S>,
        top: &Edge,
        checkpoints: &Checkpoints,
    ) -> u64 {
        debug_assert!(cell.point.row > top.row && cell.point.column > 0);
        let block = block_of(cell.point.column);
        let words_to_cell = (strip.padding + cell.point.row - top.row).div_ceil(WORD_BITS);
        // A low window holds the path unless that deletes a long run.
        let first_word = words_to_cell.saturating_sub(LOW_WORDS);
        let low = first_word..strip.words.min(first_word + LOW_WORDS);
        let cells = self.record(block, low, strip, top, checkpoints);
        if first_word == 0 {
            return cells;
        }
        let checkpoint = checkpoints.column(block);
        let above_window = strip.padding..first_word * WORD_BITS;
        let corner_value = top.value(self.corner.column as i64)
            + self.descent(checkpoint, strip.words, above_window);
        let way = cell.point - self.corner;
        let in_window = self.descent(self.column(cell.point.column), self.words, 0..way.row);
        if corner_value + way.column as i64 + in_window == cell.value as i64 {
            return cells;
        }
        let in_whole_vectors = strip.words.min(words_to_cell.next_multiple_of(MOST_LANES));
        cells + self.record(block, 0..in_whole_vectors, strip, top, checkpoints)
    }

    /// Whether a walk that started in the window is still in it.
    pub(super) fn holds(&self, point: Point) -> bool {
        point.row > self.corner.row && point.column > self.corner.column
    }

    /// Names a neighbour whose value is one less than that of `point`, which must be no match.
    pub(super) fn cheaper_neighbour(&self, point: Point) -> Neighbour {
        debug_assert!(self.holds(point));
        let bit = self.padding + point.row - self.corner.row - 1;
        if is_set(self.column(point.column), bit) {
            return Neighbour::Above;
        }
        match self.metric {
            Metric::Indel => Neighbour::Left,
            Metric::Levenshtein | Metric::Damerau => {
                let vn_before = &self.column(point.column - 1)[self.words..];
                if is_set(vn_before, bit) {
                    Neighbour::Left
                } else {
                    Neighbour::Diagonal
                }
            }
        }
    }

    /// Computes these `words` of the strip's rows in `block`, and gives the number of cells.
    fn record<S: Symbol>(
        &mut self,
        block: usize,
        words: Range<usize>,
        strip: &Strip<S>,
        top: &Edge,
        checkpoints: &Checkpoints,
    ) -> u64 {
        let rows_above = (words.start * WORD_BITS).saturating_sub(strip.padding);
        self.corner = Point::new(top.row + rows_above, block * BLOCK_COLUMNS);
        self.words = words.len();
        let top_deltas;
        (self.padding, top_deltas) = match words.start {
            0 => (strip.padding, top.deltas(block)),
            _ => (0, Deltas::RISING),
        };
        self.left.clear();
        for plane in checkpoints.column(block).chunks(strip.words) {
            self.left.extend_from_slice(&plane[words.clone()]);
        }
        debug_assert_eq!(self.left.len(), planes(self.metric) * self.words);
        self.left.clone_into(&mut self.scratch);
        let record_words = BLOCK_COLUMNS * recorded_planes(self.metric) * self.words;
        if self.record.len() < record_words {
            self.record.resize(record_words, 0);
        }
        strip.cross(
            top_deltas,
            checkpoints.first_swept..block,
            words,
            &mut self.scratch,
            &mut self.record[..record_words],
        );
        (BLOCK_COLUMNS * WORD_BITS * self.words) as u64
    }

    /// Gives `vp` and then `vn` of a column of the window, or of its left edge.
    fn column(&self, column: usize) -> &[u64] {
        match (column - self.corner.column).checked_sub(1) {
            Some(index) => &self.record[index * recorded_planes(self.metric) * self.words..],
            None => &self.left,
        }
    }

    /// Tells what the values gain down these `bits` of a `column` that is `words` high.
    fn descent(&self, column: &[u64], words: usize, bits: Range<usize>) -> i64 {
        let ones = |plane: &[u64]| {
            i64::from(ones_before(plane, bits.end) - ones_before(plane, bits.start))
        };
        let rises = ones(column);
        let falls = if self.metric.substitutes() {
            ones(&column[words..])
        } else {
            bits.len() as i64 - rises
        };
        rises - falls
    }
}

/// Column 0 is the table's left edge, so a block's columns are 1 to 64 past its left end.
pub(super) fn block_of(column: usize) -> usize {
    (column - 1) / BLOCK_COLUMNS
}
