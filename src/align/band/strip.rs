//! Feeds the kernel: a strip of rows with its masks, block by block.

use std::ops::Range;

use super::edge::Edge;
use crate::Metric;
use crate::align::kernel::block::{Block, COLUMNS, Deltas};
use crate::align::kernel::step::planes;
use crate::align::masks::Masks;
use crate::align::{Settings, Symbol};

pub(super) struct Strip<'a, S: Symbol> {
    rows: &'a [S],
    columns: &'a [S],
    masks: &'a mut Masks,
    settings: &'a Settings,
    pub(super) words: usize,
    /// Idle bits above the first row, so that the last row is a word's top bit.
    /// They hand on only a rising top edge, so only a table's first strip may have any.
    pub(super) padding: usize,
}

impl<'a, S: Symbol> Strip<'a, S> {
    pub(super) fn new(rows: &'a [S], columns: &'a [S], masks: &'a mut Masks, settings: &'a Settings) -> Self {
        let words = rows.len().div_ceil(64);
        let padding = words * 64 - rows.len();
        masks.set(rows, padding, words);
        Self { rows, columns, masks, settings, words, padding }
    }

    /// A left edge in which each cell is one more than the one above.
    pub(super) fn first_column(&self) -> Vec<u64> {
        let metric = self.settings.metric;
        let mut column = vec![!0; self.words * planes(metric)];
        if metric != Metric::Indel {
            column[0] <<= self.padding;
            column[self.words..2 * self.words].fill(0);
        }
        column
    }

    /// Takes `column` across one block under `top`, and gives the bottom edge. The sweep began at `first_block`.
    pub(super) fn cross(
        &self,
        top: &Edge,
        (first_block, block): (usize, usize),
        column: &mut [u64],
        record: &mut [u64],
    ) -> Deltas {
        let mut offsets = [0; COLUMNS + 1];
        if block > first_block {
            offsets[0] = self.masks.offset(self.columns[block * COLUMNS - 1]);
        }
        for (offset, &symbol) in offsets[1..].iter_mut().zip(&self.columns[block * COLUMNS..]) {
            *offset = self.masks.offset(symbol);
        }
        let mut row = top.deltas(block);
        let (metric, words, masks) = (self.settings.metric, self.words, self.masks.table());
        self.settings.backend.run(Block { metric, words, masks, offsets: &offsets, column, row: &mut row, record });
        row
    }

    /// The row under the strip, over `blocks`.
    pub(super) fn sweep(&self, top: &Edge, blocks: Range<usize>) -> Edge {
        let first_value = top.value((blocks.start * COLUMNS) as i64) + self.rows.len() as i64;
        let mut bottom =
            Edge::new(top.row + self.rows.len(), blocks.clone(), first_value, planes(self.settings.metric));
        let mut column = self.first_column();
        for block in blocks.clone() {
            bottom.push(self.cross(top, (blocks.start, block), &mut column, &mut []));
        }
        self.count(blocks.len());
        bottom
    }

    pub(super) fn count(&self, blocks: usize) {
        self.settings.note(|meter| meter.add_cells((blocks * COLUMNS) as u64 * self.rows.len() as u64));
    }
}

impl<S: Symbol> Drop for Strip<'_, S> {
    fn drop(&mut self) {
        self.masks.clear(self.rows, self.padding, self.words);
    }
}
