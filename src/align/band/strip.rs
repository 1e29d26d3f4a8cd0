//! Feeds the kernels: a *strip* of rows with its masks, block by block.

use std::ops::Range;

use super::checkpoints::Checkpoints;
use super::edge::Edge;
use super::wave::{Relay, Swept};
use crate::align::bits::WORD_BITS;
use crate::align::kernel::block::Block;
use crate::align::kernel::link::{BLOCK_COLUMNS, Deltas};
use crate::align::kernel::stagger::{BATCH_WORDS, Staggered};
use crate::align::kernel::step::{Column, planes};
use crate::align::masks::Masks;
use crate::align::problem::Symbol;
use crate::align::relation::Relation;
use crate::align::settings::Settings;
use crate::simd::Backend;

/// At most this many words of rows are crossed faster as plain words than as vectors.
pub(super) const LOW_WORDS: usize = 4;
/// Layers idle while the first and the last blocks pass, which only a long sweep repays.
const LEAST_BLOCKS_PER_LAYER: usize = 2;
/// This many columns are sampled to tell what share of all columns has a match.
const SAMPLED_COLUMNS: usize = 64;
/// With more matches than this in the sample, skipping the other columns gains little.
const MOST_MATCHES_TO_SKIP: usize = SAMPLED_COLUMNS * 7 / 8;

/// Some rows that a kernel takes across together. Their masks stay set for as long as the strip
/// lives.
pub(super) struct Strip<'a, S: Symbol> {
    rows: &'a [S],
    columns: &'a [S],
    masks: &'a mut Masks,
    /// Under a relation, the symbols that were given masks.
    related_symbols: Option<Vec<u32>>,
    settings: &'a Settings,
    /// The height in words.
    pub(super) words: usize,
    /// Idle bits above the first row, so that the last row is a word's top bit.
    /// They hand on only a rising top edge, so only a table's first strip may have any.
    pub(super) padding: usize,
}

impl<'a, S: Symbol> Strip<'a, S> {
    /// Sets the masks of `rows`. Those of a `relation` take work for each column, so under one only
    /// the columns in these `blocks` get them.
    pub(super) fn new(
        relation: Option<&dyn Relation>,
        rows: &'a [S],
        columns: &'a [S],
        blocks: Range<usize>,
        masks: &'a mut Masks,
        settings: &'a Settings,
    ) -> Self {
        debug_assert!(!rows.is_empty());
        let words = rows.len().div_ceil(WORD_BITS);
        let padding = words * WORD_BITS - rows.len();
        let related_symbols = if let Some(relation) = relation {
            let column = |block: usize| columns.len().min(block * BLOCK_COLUMNS);
            let reached = &columns[column(blocks.start)..column(blocks.end)];
            Some(masks.set_related(relation, rows, reached, padding, words))
        } else {
            masks.set(rows, padding, words);
            None
        };
        Self {
            rows,
            columns,
            masks,
            related_symbols,
            settings,
            words,
            padding,
        }
    }

    /// A left edge in which each cell is one more than the one above, laid out as `Block::column`.
    fn first_column(&self) -> Vec<u64> {
        let metric = self.settings.metric;
        let mut column = vec![!0; self.words * planes(metric)];
        if metric.substitutes() {
            let (vp, later_planes) = column.split_at_mut(self.words);
            vp[0] <<= self.padding;
            let vn = &mut later_planes[..self.words];
            vn.fill(0);
        }
        column
    }

    /// Takes the strip across `blocks`. Gives the edge under it, and the checkpoints of the `kept`
    /// blocks.
    pub(super) fn sweep(
        &self,
        mut relay: Relay,
        blocks: Range<usize>,
        kept: Range<usize>,
    ) -> Swept {
        let metric = self.settings.metric;
        let top = relay.top(blocks.start);
        debug_assert!(self.padding == 0 || top.row == 0);
        let height = self.rows.len();
        let first_value = top.value((blocks.start * BLOCK_COLUMNS) as i64) + height as i64;
        let mut swept = Swept {
            bottom: Edge::new(top.row + height, blocks.clone(), first_value, metric),
            checkpoints: Checkpoints::new(blocks.start, kept, self.words, metric),
        };
        let cells = (blocks.len() * BLOCK_COLUMNS) as u64 * height as u64;
        match self.backend_for_staggering(&blocks) {
            Some(backend) if backend.lanes() == 8 => {
                self.sweep_staggered::<8>(backend, &mut relay, blocks, &mut swept);
            }
            Some(backend) => self.sweep_staggered::<4>(backend, &mut relay, blocks, &mut swept),
            None => self.sweep_by_blocks(&mut relay, blocks, &mut swept),
        }
        relay.hand_down(&swept.bottom);
        self.settings.note(|meter| meter.add_cells(cells));
        swept
    }

    fn sweep_by_blocks(&self, relay: &mut Relay, blocks: Range<usize>, swept: &mut Swept) {
        let mut column = self.first_column();
        for block in blocks.clone() {
            if let Some(checkpoint) = swept.checkpoints.room_for(block) {
                checkpoint.copy_from_slice(&column);
            }
            let top = relay.top(block).deltas(block);
            let bottom = if self.passes_through(top, &column) {
                top
            } else {
                self.cross(
                    top,
                    blocks.start..block,
                    0..self.words,
                    &mut column,
                    &mut [],
                )
            };
            swept.bottom.push(bottom);
            relay.offer(&swept.bottom);
        }
    }

    /// Without substitutions, a column that rises all the way stays as it is under an edge that
    /// falls all the way, whatever the symbols. Left of a path with few edits, most blocks are like
    /// that. Without this, two releases of an OpenAPI document take 1.07 times as long.
    fn passes_through(&self, top: Deltas, column: &[u64]) -> bool {
        !self.settings.metric.substitutes() && top.hn == !0 && column.iter().all(|&vp| vp == !0)
    }

    /// Takes some `words` of the rows across the block that follows those `passed`, and gives their
    /// bottom edge. `column` and `record` are as in `Block`.
    pub(super) fn cross(
        &self,
        top: Deltas,
        passed: Range<usize>,
        words: Range<usize>,
        column: &mut [u64],
        record: &mut [u64],
    ) -> Deltas {
        let block = passed.end;
        let mut offsets = [0; BLOCK_COLUMNS];
        self.look_up(block, &mut offsets);
        let offset_before = if passed.is_empty() {
            0
        } else {
            self.masks.offset(self.columns[block * BLOCK_COLUMNS - 1])
        };
        // A vector takes some twenty cycles to pass its carries on, however few its words.
        let backend = if words.len() <= LOW_WORDS {
            Backend::SCALAR
        } else {
            self.settings.backend.for_chained_lanes()
        };
        let mut row = top;
        backend.run(Block {
            metric: self.settings.metric,
            words: words.len(),
            masks: &self.masks.table()[words.start..],
            offsets: &offsets,
            offset_before,
            column,
            row: &mut row,
            record,
        });
        row
    }

    /// Writes to `offsets` where the masks of the columns of `block` start. Past the last column,
    /// `offsets` stay as they are.
    fn look_up(&self, block: usize, offsets: &mut [u32; BLOCK_COLUMNS]) {
        let symbols = self
            .columns
            .get(block * BLOCK_COLUMNS..)
            .unwrap_or_default();
        for (offset, &symbol) in offsets.iter_mut().zip(symbols) {
            *offset = self.masks.offset(symbol);
        }
    }

    /// The widest back end whose layers fit the strip, if staggering pays. Without substitutions the
    /// block kernel skips the columns that have no match, which the staggered one cannot do.
    fn backend_for_staggering(&self, blocks: &Range<usize>) -> Option<Backend> {
        let Settings {
            backend, metric, ..
        } = *self.settings;
        let fits = |backend: &Backend| {
            let layers = backend.lanes();
            backend.gains_by_staggering(metric)
                && self.words.is_multiple_of(layers * BATCH_WORDS)
                && blocks.len() >= layers * LEAST_BLOCKS_PER_LAYER
        };
        let widest = [Some(backend), backend.with_four_lanes()]
            .into_iter()
            .flatten()
            .find(fits)?;
        (metric.substitutes() || self.mostly_matches(blocks)).then_some(widest)
    }

    fn mostly_matches(&self, blocks: &Range<usize>) -> bool {
        let stride = blocks.len() * BLOCK_COLUMNS / SAMPLED_COLUMNS;
        let sample = self.columns[blocks.start * BLOCK_COLUMNS..]
            .iter()
            .step_by(stride)
            .take(SAMPLED_COLUMNS);
        sample
            .filter(|&&symbol| self.masks.offset(symbol) != 0)
            .count()
            > MOST_MATCHES_TO_SKIP
    }

    /// Sweeps with the staggered kernel. A layer that has yet to start sees a level top edge and no
    /// match, which leaves its left edge as it is.
    fn sweep_staggered<const LAYERS: usize>(
        &self,
        backend: Backend,
        relay: &mut Relay,
        blocks: Range<usize>,
        swept: &mut Swept,
    ) {
        // The last layer runs `lag` blocks behind the first.
        let lag = LAYERS - 1;
        let metric = self.settings.metric;
        let mut columns = vec![Column::FIRST; self.words / LAYERS];
        // The strip's first word holds the padding.
        columns[0].vp[0] = self.first_column()[0];
        // `offsets` is a ring that holds the offsets of the last few blocks.
        let mut offsets = [[0; BLOCK_COLUMNS]; LAYERS];
        let mut rows = Deltas::<[u64; LAYERS]>::LEVEL;
        for block in blocks.start..blocks.end + lag {
            offsets[block % LAYERS].fill(0);
            self.look_up(block, &mut offsets[block % LAYERS]);
            rows.hand_down(relay.top(block).deltas(block));
            for layer in 0..LAYERS.min(block + 1) {
                if let Some(checkpoint) = swept.checkpoints.room_for(block - layer) {
                    copy_layer(&columns, layer, checkpoint);
                }
            }
            backend.run(Staggered {
                metric,
                masks: self.masks.table(),
                offsets: Staggered::by_layer(&offsets, block),
                columns: &mut columns,
                rows: &mut rows,
            });
            if block >= blocks.start + lag {
                swept.bottom.push(if metric.substitutes() {
                    Deltas {
                        hn: rows.hn[lag],
                        hp: rows.hp[lag],
                        swap: rows.swap[lag],
                    }
                } else {
                    Deltas::never_level(rows.hn[lag])
                });
                relay.offer(&swept.bottom);
            }
        }
    }
}

/// Copies one layer of the staggered kernel's `columns` to its place in a `checkpoint`.
fn copy_layer<const LAYERS: usize>(
    columns: &[Column<[u64; LAYERS]>],
    layer: usize,
    checkpoint: &mut [u64],
) {
    let layer_words = columns.len();
    for (plane, words) in checkpoint.chunks_mut(LAYERS * layer_words).enumerate() {
        for (word, column) in words[layer * layer_words..].iter_mut().zip(columns) {
            *word = [&column.vp, &column.vn, &column.d0][plane][layer];
        }
    }
}

impl<S: Symbol> Drop for Strip<'_, S> {
    fn drop(&mut self) {
        match &self.related_symbols {
            Some(symbols) => self.masks.clear_related(symbols, self.words),
            None => self.masks.clear(self.rows, self.padding, self.words),
        }
    }
}

/// Computes the distance from every cell of the table, as a yardstick for the band.
pub(crate) fn unbanded_distance<S: Symbol>(old: &[S], new: &[S], settings: &Settings) -> usize {
    let alphabet = old.iter().chain(new).map(|symbol| symbol.index() + 1).max();
    let mut masks = Masks::new(alphabet.unwrap_or(0));
    let blocks = 0..new.len().div_ceil(BLOCK_COLUMNS);
    let mut edge = Edge::top(settings.metric);
    // Strips are as tall as the widest band's, and the short one must come first.
    for rows in old.rchunks(2 * settings.tuning.strip_rows).rev() {
        let strip = Strip::new(None, rows, new, 0..0, &mut masks, settings);
        edge = strip
            .sweep(Relay::under(&edge), blocks.clone(), 0..0)
            .bottom;
    }
    edge.value(new.len() as i64) as usize
}
