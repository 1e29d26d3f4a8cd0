//! The whole table of the tallest short strings, by the [staggered kernel](crate::align::kernel::stagger).
//!
//! Columns that have no match, under a level top edge, leave the table's left edge as it is. Such
//! columns fill up the first block, and occupy the layers that have yet to start. So each layer has
//! the table's last column when it ends its last block.

use super::masks::Masks;
use crate::align::kernel::deltas::{BLOCK_COLUMNS, Deltas};
use crate::align::kernel::stagger::{BATCH_WORDS, Staggered};
use crate::align::kernel::step::{Column, Step};
use crate::simd::Backend;

/// One for each lane of AVX2 and NEON. Eight would not fill the height of a short string.
const LAYERS: usize = 4;
/// The height at which each layer is one batch.
pub(super) const WORDS: usize = LAYERS * BATCH_WORDS;

pub(super) fn distance<M: Step>(masks: &mut Masks, columns: &[u8], backend: Backend) -> usize {
    debug_assert!(masks.words == WORDS);
    masks.fill(WORDS);
    let blocks = columns.len().div_ceil(BLOCK_COLUMNS);
    let mut unread = columns.rchunks(BLOCK_COLUMNS).rev();
    // A ring with the offsets of the last few blocks.
    let mut offsets = [[masks.offset_of_none() as u32; BLOCK_COLUMNS]; LAYERS];
    let mut layers = [Column::FIRST; BATCH_WORDS];
    let mut edges = Deltas::<[u64; LAYERS]>::LEVEL;
    let mut last = Column::<[u64; WORDS]>::FIRST;
    for block in 0..blocks + LAYERS - 1 {
        let bytes = unread.next().unwrap_or_default();
        let filler = BLOCK_COLUMNS - bytes.len();
        for (offset, &byte) in offsets[block % LAYERS][filler..].iter_mut().zip(bytes) {
            *offset = masks.offset(byte) as u32;
        }
        edges.hand_down(Deltas {
            hp: u64::MAX.unbounded_shl(filler as u32),
            ..Deltas::default()
        });
        backend.run(Staggered {
            metric: M::METRIC,
            masks: masks.table,
            offsets: Staggered::by_layer(&offsets, block),
            columns: &mut layers,
            rows: &mut edges,
        });
        if let Some(ended) = (block + 1).checked_sub(blocks) {
            for (word, column) in (ended * BATCH_WORDS..).zip(&layers) {
                last.vp[word] = column.vp[ended];
                last.vn[word] = column.vn[ended];
            }
        }
    }
    last.value::<M>(masks.rows.len(), columns.len())
}
