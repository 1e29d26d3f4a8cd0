//! An *edge*: the row of the table between two strips.

use std::ops::{Range, RangeInclusive};

use crate::align::bits::ones_in_first;
use crate::align::kernel::link::{BLOCK_COLUMNS, Deltas};
use crate::align::kernel::step::planes;
use crate::align::problem::Point;
use crate::model::Metric;

/// From one column to the next, a value or a bound changes by at most 1, and so a sum of two by this.
pub(super) const STEEPEST_SUM: i64 = 2;

/// The computed stretch of a row. Beyond it, on either side, the values go up by one per column.
/// No true value rises faster, so that can only overstate them.
///
/// ```text
///    \                     /
///      \ _ /\ _     _ _ /         the values along the row
///               \ /
///        | the blocks  |
/// ```
#[derive(Clone)]
pub(super) struct Edge {
    pub(super) row: usize,
    pub(super) first_block: usize,
    planes: usize,
    /// The deltas of each block in turn, in `planes` words each.
    deltas: Vec<u64>,
    /// The value at the left end of each block, and at the right end of the last.
    values: Vec<u32>,
}

impl Edge {
    /// The table's top row, whose values are their columns.
    pub(super) fn top(metric: Metric) -> Self {
        Self::new(0, 0..0, 0, metric)
    }

    /// Starts a row that has `first_value` at the left end of `blocks`, and awaits their deltas.
    pub(super) fn new(row: usize, blocks: Range<usize>, first_value: i64, metric: Metric) -> Self {
        debug_assert!(u32::try_from(first_value).is_ok());
        let planes = planes(metric);
        let mut values = Vec::with_capacity(blocks.len() + 1);
        values.push(first_value as u32);
        Self {
            row,
            first_block: blocks.start,
            planes,
            deltas: Vec::with_capacity(blocks.len() * planes),
            values,
        }
    }

    pub(super) fn bytes_per_block(planes: usize) -> usize {
        planes * size_of::<u64>() + size_of::<u32>()
    }

    pub(super) fn bytes(&self) -> usize {
        self.values.len() * Self::bytes_per_block(self.planes)
    }

    /// Adds the next block.
    #[inline]
    pub(super) fn push(&mut self, Deltas { hn, hp, swap }: Deltas) {
        self.deltas.push(hn);
        if self.planes > 1 {
            self.deltas
                .extend_from_slice(&[hp, swap][..self.planes - 1]);
        }
        let left_value = self.values[self.values.len() - 1];
        self.values
            .push(left_value + hp.count_ones() - hn.count_ones());
    }

    /// Adds the blocks of `piece`, which starts where this edge ends.
    pub(super) fn append(&mut self, piece: &Self) {
        debug_assert_eq!(self.blocks().end, piece.first_block);
        self.deltas.extend_from_slice(&piece.deltas);
        self.values.extend_from_slice(&piece.values[1..]);
    }

    /// Copies all but the first `count` blocks.
    pub(super) fn without_first(&self, count: usize) -> Self {
        Self {
            first_block: self.first_block + count,
            deltas: self.deltas[count * self.planes..].to_vec(),
            values: self.values[count..].to_vec(),
            ..*self
        }
    }

    /// The blocks that were computed.
    #[inline]
    pub(super) fn blocks(&self) -> Range<usize> {
        self.first_block..self.first_block + self.values.len() - 1
    }

    /// The columns from the left end of the first block to the right end of the last.
    pub(super) fn columns(&self) -> RangeInclusive<i64> {
        let blocks = self.blocks();
        (blocks.start * BLOCK_COLUMNS) as i64..=(blocks.end * BLOCK_COLUMNS) as i64
    }

    /// Gives the column and the value at each end of a block.
    pub(super) fn block_values(&self) -> impl Iterator<Item = (i64, i64)> {
        let values = self.values.iter().map(|&value| i64::from(value));
        self.columns().step_by(BLOCK_COLUMNS).zip(values)
    }

    #[inline]
    pub(super) fn deltas(&self, block: usize) -> Deltas {
        let Some(index) = block.checked_sub(self.first_block) else {
            return Deltas::FALLING;
        };
        match self
            .deltas
            .get(index * self.planes..(index + 1) * self.planes)
        {
            Some(&[hn]) => Deltas::never_level(hn),
            Some(&[hn, hp]) => Deltas { hn, hp, swap: 0 },
            Some(&[hn, hp, swap]) => Deltas { hn, hp, swap },
            Some(_) => unreachable!("a metric has one to three planes"),
            None => Deltas::RISING,
        }
    }

    /// The value where `diagonal` crosses the row.
    pub(super) fn value_on(&self, diagonal: i64) -> i64 {
        self.value(self.row as i64 + diagonal)
    }

    /// The value in any column, even one outside the table.
    pub(super) fn value(&self, column: i64) -> i64 {
        let offset = column - (self.first_block * BLOCK_COLUMNS) as i64;
        let computed_columns = (self.values.len() - 1) * BLOCK_COLUMNS;
        let nearest = offset.clamp(0, computed_columns as i64);
        let block = nearest as usize / BLOCK_COLUMNS;
        let deltas = self.deltas(self.first_block + block);
        let passed = |bits: u64| i64::from(ones_in_first(bits, nearest as usize % BLOCK_COLUMNS));
        let nearest_value = i64::from(self.values[block]) + passed(deltas.hp) - passed(deltas.hn);
        nearest_value + (offset - nearest).abs()
    }

    /// Gives a lower bound on the row's values. It holds because every cell is within half a block
    /// of a stored value.
    pub(super) fn floor(&self) -> i64 {
        let least_stored = self
            .values
            .iter()
            .min()
            .map_or(0, |&least| i64::from(least));
        (least_stored - BLOCK_COLUMNS as i64 / 2).max(0)
    }

    /// Whether the row's symbol and the one after `column` could open a transposition that saves
    /// an edit.
    pub(super) fn opens_swap(&self, column: usize) -> bool {
        self.deltas(column / BLOCK_COLUMNS).swap >> (column % BLOCK_COLUMNS) & 1 == 1
    }
}

/// A point of a shortest path and its value, as seen from the corner at which its half of the table
/// starts.
#[derive(Clone, Copy)]
pub(crate) struct Cell {
    pub(crate) point: Point,
    /// The distance from that corner.
    pub(crate) value: usize,
}
