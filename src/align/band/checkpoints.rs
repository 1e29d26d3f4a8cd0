//! *Checkpoints*: the columns at the left ends of some blocks of a strip. The walk back computes a
//! block again from its checkpoint.
//!
//! If the pass kept none, two releases of an OpenAPI document would take 1.08 times as long.

use std::ops::Range;

use crate::align::kernel::step::planes;
use crate::model::Metric;

#[derive(Default)]
pub(super) struct Checkpoints {
    /// The block at which the sweep began.
    pub(super) first_swept: usize,
    blocks: Range<usize>,
    column_words: usize,
    /// The columns in turn, each laid out as `Block::column`.
    columns: Vec<u64>,
}

impl Checkpoints {
    /// Makes room for the checkpoints of `blocks`, in a strip that is `words` high.
    pub(super) fn new(
        first_swept: usize,
        blocks: Range<usize>,
        words: usize,
        metric: Metric,
    ) -> Self {
        let column_words = planes(metric) * words;
        Self {
            first_swept,
            columns: vec![0; blocks.len() * column_words],
            blocks,
            column_words,
        }
    }

    /// Gives the bytes that the checkpoints of `blocks` blocks take, in a strip of `rows` rows.
    pub(super) fn bytes_for(blocks: usize, rows: usize, metric: Metric) -> usize {
        blocks.saturating_mul(planes(metric) * rows / u8::BITS as usize)
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.columns[..])
    }

    pub(super) fn has(&self, block: usize) -> bool {
        self.blocks.contains(&block)
    }

    pub(super) fn column(&self, block: usize) -> &[u64] {
        &self.columns[self.place(block)]
    }

    /// Gives the room for the checkpoint of `block`, if that is one to keep.
    #[inline]
    pub(super) fn room_for(&mut self, block: usize) -> Option<&mut [u64]> {
        let place = self.has(block).then(|| self.place(block))?;
        Some(&mut self.columns[place])
    }

    #[inline]
    fn place(&self, block: usize) -> Range<usize> {
        let start = (block - self.blocks.start) * self.column_words;
        start..start + self.column_words
    }
}
