//! Computes again the columns that backtracking reads, only near the path.
//!
//! A *window* is the stretch of a strip that the path crosses. One sweep over it stores a
//! checkpoint, the column at the left end of each block. When the walk enters a block, all its
//! columns are recorded from that checkpoint, so they stay in the first-level cache.
//!
//! ```text
//!    top edge  ----+----\--+-------+-------+----
//!                  |     \_|__     |#######|         |  a checkpoint
//!                  |       |  \____|#######|         #  the recorded block
//!                  |       |       |\##o###|         o  the walk's cell
//! ```

use super::edge::{Cell, Edge};
use super::strip::Strip;
use crate::align::bits::{is_set, ones_before};
use crate::align::kernel::link::BLOCK_COLUMNS;
use crate::align::kernel::step::{planes, recorded_planes};
use crate::align::problem::{Point, Symbol};
use crate::model::Metric;

/// The first guess lets the path take a column for each row, and one more for this many rows.
const ROWS_PER_EXTRA_COLUMN: usize = 8;
/// Each further guess reaches this many times as far.
const WIDENING: usize = 3;
const BYTE_BITS: usize = u8::BITS as usize;

/// Gives the bytes that the checkpoints of `blocks` blocks take, in a strip of `rows` rows.
pub(super) fn checkpoint_bytes(blocks: usize, rows: usize, metric: Metric) -> usize {
    blocks * planes(metric) * rows / BYTE_BITS
}

/// Gives the bytes that the columns of one block take, in a strip of `rows` rows.
pub(super) fn record_bytes(rows: usize, metric: Metric) -> usize {
    BLOCK_COLUMNS * recorded_planes(metric) * rows / BYTE_BITS
}

/// The way back from a cell.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Neighbour {
    Above,
    Left,
    Diagonal,
}

/// The memory that one window hands on to the next.
#[derive(Default)]
pub(super) struct Buffers {
    /// The column at the left end of each block of the window.
    checkpoints: Vec<u64>,
    /// Every column of one block.
    record: Vec<u64>,
    /// The column that the kernel works on while it records.
    scratch: Vec<u64>,
    peak_words: usize,
}

impl Buffers {
    pub(super) fn peak_bytes(&self) -> usize {
        self.peak_words * size_of::<u64>()
    }
}

/// A stretch of a strip that holds a shortest path from its top edge to a given cell.
pub(super) struct Window<'a, S: Symbol> {
    strip: &'a Strip<'a, S>,
    top: &'a Edge,
    buffers: &'a mut Buffers,
    metric: Metric,
    first_block: usize,
    recorded_block: Option<usize>,
}

impl<'a, S: Symbol> Window<'a, S> {
    /// Guesses that the path keeps near the diagonal, and widens the guess until the cell gets its
    /// known value.
    pub(super) fn around(
        cell: Cell,
        strip: &'a Strip<'a, S>,
        top: &'a Edge,
        buffers: &'a mut Buffers,
        metric: Metric,
    ) -> Self {
        let Point { row, column } = cell.point;
        debug_assert!(row > top.row && column > 0);
        let last_block = (column - 1) / BLOCK_COLUMNS;
        let leftmost_block = top.first_block.min(last_block);
        let mut window = Self {
            strip,
            top,
            buffers,
            metric,
            first_block: 0,
            recorded_block: None,
        };
        let rows = row - top.row;
        let mut reach = rows + rows / ROWS_PER_EXTRA_COLUMN + BLOCK_COLUMNS;
        loop {
            let first_block = leftmost_block.max(column.saturating_sub(reach) / BLOCK_COLUMNS);
            window.store_checkpoints(first_block, last_block);
            if first_block == leftmost_block || window.value(cell.point) == cell.value as i64 {
                return window;
            }
            reach *= WIDENING;
        }
    }

    /// Whether a walk that started in the window is still in it.
    pub(super) fn holds(&self, point: Point) -> bool {
        point.row > self.top.row && point.column > self.first_block * BLOCK_COLUMNS
    }

    /// Names a neighbour whose value is one less than that of `point`, which must be no match.
    pub(super) fn cheaper_neighbour(&mut self, point: Point) -> Neighbour {
        debug_assert!(self.holds(point));
        let bit = self.strip.padding + point.row - self.top.row - 1;
        self.record_block_of(point.column);
        if is_set(self.vp(point.column), bit) {
            return Neighbour::Above;
        }
        match self.metric {
            Metric::Indel => Neighbour::Left,
            Metric::Levenshtein | Metric::Damerau => {
                if is_set(self.vn_before(point.column), bit) {
                    Neighbour::Left
                } else {
                    Neighbour::Diagonal
                }
            }
        }
    }

    fn store_checkpoints(&mut self, first_block: usize, last_block: usize) {
        self.first_block = first_block;
        self.recorded_block = None;
        let Buffers {
            checkpoints,
            record,
            peak_words,
            ..
        } = self.buffers;
        let mut column = self.strip.first_column();
        checkpoints.clear();
        checkpoints.reserve_exact((last_block + 1 - first_block) * column.len());
        checkpoints.extend_from_slice(&column);
        for block in first_block..last_block {
            self.strip
                .cross(self.top, first_block, block, &mut column, &mut []);
            checkpoints.extend_from_slice(&column);
        }
        self.strip.count(last_block - first_block);
        record.resize(
            BLOCK_COLUMNS * recorded_planes(self.metric) * self.strip.words,
            0,
        );
        *peak_words = (*peak_words).max(checkpoints.len() + record.len());
    }

    /// Gives the value of `point`: the value at the top edge, plus the rises and less the falls on
    /// the way down.
    fn value(&mut self, point: Point) -> i64 {
        self.record_block_of(point.column);
        let rows = point.row - self.top.row;
        let padding = self.strip.padding;
        let ones = |bits: &[u64]| {
            i64::from(ones_before(bits, padding + rows) - ones_before(bits, padding))
        };
        let rises = ones(self.vp(point.column));
        let falls = if self.metric.substitutes() {
            ones(self.vn(point.column))
        } else {
            rows as i64 - rises
        };
        self.top.value(point.column as i64) + rises - falls
    }

    /// Records the block that holds `column`, unless it is recorded already. Column 0 is the
    /// table's left edge, so a block's columns are 1 to 64 past its left end.
    fn record_block_of(&mut self, column: usize) {
        let block = (column - 1) / BLOCK_COLUMNS;
        if self.recorded_block == Some(block) {
            return;
        }
        self.recorded_block = Some(block);
        let checkpoint = self.checkpoint_place(block);
        let Buffers {
            checkpoints,
            record,
            scratch,
            ..
        } = self.buffers;
        checkpoints[checkpoint].clone_into(scratch);
        self.strip
            .cross(self.top, self.first_block, block, scratch, record);
        self.strip.count(1);
    }

    fn checkpoint_place(&self, block: usize) -> std::ops::Range<usize> {
        let words = planes(self.metric) * self.strip.words;
        let start = (block - self.first_block) * words;
        start..start + words
    }

    /// Gives the record from the start of the `vp` of `column`, which must lie in the recorded
    /// block.
    fn vp(&self, column: usize) -> &[u64] {
        debug_assert_eq!(self.recorded_block, Some((column - 1) / BLOCK_COLUMNS));
        let record = &self.buffers.record;
        &record[(column - 1) % BLOCK_COLUMNS * (record.len() / BLOCK_COLUMNS)..]
    }

    fn vn(&self, column: usize) -> &[u64] {
        debug_assert!(self.metric.substitutes());
        &self.vp(column)[self.strip.words..]
    }

    /// Gives `vn` of the column before `column`. At the recorded block's left end, that is its
    /// checkpoint.
    fn vn_before(&self, column: usize) -> &[u64] {
        let before = column - 1;
        if before.is_multiple_of(BLOCK_COLUMNS) {
            let checkpoint = self.checkpoint_place(before / BLOCK_COLUMNS);
            &self.buffers.checkpoints[checkpoint][self.strip.words..]
        } else {
            self.vn(before)
        }
    }
}
