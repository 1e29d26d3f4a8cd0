//! Feeds the kernels: a *strip* of rows with its masks, block by block.

use std::ops::Range;

use super::edge::Edge;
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
    pub(super) fn new(
        rows: &'a [S],
        columns: &'a [S],
        masks: &'a mut Masks,
        settings: &'a Settings,
    ) -> Self {
        Self::under(None, rows, columns, 0..0, masks, settings)
    }

    /// As `new`, where symbols may match by a `relation`. Its masks take work for each column, so
    /// only the columns in these `blocks` get them.
    pub(super) fn under(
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
    pub(super) fn first_column(&self) -> Vec<u64> {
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

    /// Takes the strip across `blocks`, and gives the edge under it.
    pub(super) fn sweep(&self, top: &Edge, blocks: Range<usize>) -> Edge {
        debug_assert!(self.padding == 0 || top.row == 0);
        let height = self.rows.len();
        let first_value = top.value((blocks.start * BLOCK_COLUMNS) as i64) + height as i64;
        let mut bottom = Edge::new(
            top.row + height,
            blocks.clone(),
            first_value,
            self.settings.metric,
        );
        match self.backend_for_staggering(&blocks) {
            Some(backend) if backend.lanes() == 8 => {
                self.sweep_staggered::<8>(backend, top, blocks.clone(), &mut bottom);
            }
            Some(backend) => self.sweep_staggered::<4>(backend, top, blocks.clone(), &mut bottom),
            None => {
                let mut column = self.first_column();
                for block in blocks.clone() {
                    bottom.push(self.cross(top, blocks.start, block, &mut column, &mut []));
                }
            }
        }
        self.count(blocks.len());
        bottom
    }

    /// Takes `column` across one block under `top`, and gives the block's bottom edge. The sweep
    /// began at `first_block`. `record` is as `Block::record`.
    pub(super) fn cross(
        &self,
        top: &Edge,
        first_block: usize,
        block: usize,
        column: &mut [u64],
        record: &mut [u64],
    ) -> Deltas {
        debug_assert!(first_block <= block);
        let mut offsets = [0; BLOCK_COLUMNS];
        self.look_up(block, &mut offsets);
        let offset_before = if block > first_block {
            self.masks.offset(self.columns[block * BLOCK_COLUMNS - 1])
        } else {
            0
        };
        let mut row = top.deltas(block);
        self.settings.backend.for_chained_lanes().run(Block {
            metric: self.settings.metric,
            words: self.words,
            masks: self.masks.table(),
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
        top: &Edge,
        blocks: Range<usize>,
        bottom: &mut Edge,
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
            rows.hand_down(top.deltas(block));
            backend.run(Staggered {
                metric,
                masks: self.masks.table(),
                offsets: Staggered::by_layer(&offsets, block),
                columns: &mut columns,
                rows: &mut rows,
            });
            if block >= blocks.start + lag {
                bottom.push(if metric.substitutes() {
                    Deltas {
                        hn: rows.hn[lag],
                        hp: rows.hp[lag],
                        swap: rows.swap[lag],
                    }
                } else {
                    Deltas::never_level(rows.hn[lag])
                });
            }
        }
    }

    /// Adds the cells of `blocks` crossed blocks to the meter.
    pub(super) fn count(&self, blocks: usize) {
        let cells = (blocks * BLOCK_COLUMNS) as u64 * self.rows.len() as u64;
        self.settings.note(|meter| meter.add_cells(cells));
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
        edge = Strip::new(rows, new, &mut masks, settings).sweep(&edge, blocks.clone());
    }
    edge.value(new.len() as i64) as usize
}
