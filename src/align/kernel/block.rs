//! The block kernel: takes some words of rows across 64 columns, from the left and top edges of
//! that rectangle to its right and bottom ones.
//!
//! ```text
//!                   row
//!            +---------------+
//!            | batch ------> |       A batch is as many rows as stay in registers. It crosses
//!    column  +---------------+       all 64 columns, and its bottom edge is the top edge of
//!            | batch ------> |       the next.
//!            +---------------+
//! ```

use super::link::{BLOCK_COLUMNS, Chained, Deltas};
use super::step::{Column, Damerau, Indel, Levenshtein, Step, planes, recorded_planes};
use crate::align::bits::TOP_BIT;
use crate::model::Metric;
use crate::simd::{Job, MOST_LANES, Vector};

/// A step is one long chain of dependent instructions, so it takes this many vectors to keep the
/// processor busy.
const FULL_BATCH: usize = 8;
const HALF_BATCH: usize = FULL_BATCH / 2;

/// These name the values of the const parameter `RECORD`, which cannot be an enum.
const EVERY_COLUMN: bool = true;
const EDGES_ONLY: bool = false;

/// A job that takes a strip across one block of columns.
pub(crate) struct Block<'a> {
    pub(crate) metric: Metric,
    /// The height, in words.
    pub(crate) words: usize,
    /// The match masks. The one at offset 0 has no bit set.
    pub(crate) masks: &'a [u64],
    /// For each column, where its mask starts in `masks`.
    pub(crate) offsets: &'a [u32; BLOCK_COLUMNS],
    /// The offset for the column before the block, in which a transposition may start.
    pub(crate) offset_before: u32,
    /// The left edge, which the job turns into the right edge. It holds `vp`, `vn` and `d0`, as far
    /// as the metric keeps them, and each is `words` long.
    pub(crate) column: &'a mut [u64],
    /// The top edge, which the job turns into the bottom edge.
    pub(crate) row: &'a mut Deltas,
    /// Unless this is empty, the job writes the recorded planes of every column here. Each plane is
    /// `words` long.
    pub(crate) record: &'a mut [u64],
}

impl Job for Block<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(mut self) {
        debug_assert_eq!(self.column.len(), planes(self.metric) * self.words);
        match self.metric {
            Metric::Indel => self.cross::<V, Indel>(),
            Metric::Levenshtein => self.cross::<V, Levenshtein>(),
            Metric::Damerau => self.cross::<V, Damerau>(),
        }
    }
}

impl Block<'_> {
    #[inline(always)]
    fn cross<V: Vector, M: Step>(&mut self) {
        if self.record.is_empty() {
            self.cross_in_batches::<V, M, EDGES_ONLY>();
        } else {
            debug_assert_eq!(
                self.record.len(),
                BLOCK_COLUMNS * recorded_planes(M::METRIC) * self.words
            );
            self.cross_in_batches::<V, M, EVERY_COLUMN>();
        }
    }

    #[inline(always)]
    fn cross_in_batches<V: Vector, M: Step, const RECORD: bool>(&mut self) {
        let mut word = 0;
        while word < self.words {
            word += match (self.words - word) / V::LANES {
                // Transpositions need four registers for each vector, too many for a full batch.
                FULL_BATCH.. if !M::TRANSPOSES => self.batch::<V, M, RECORD, FULL_BATCH>(word),
                HALF_BATCH.. => self.batch::<V, M, RECORD, HALF_BATCH>(word),
                // A low strip has just two of the widest vectors.
                2.. if V::LANES == MOST_LANES => self.batch::<V, M, RECORD, 2>(word),
                1.. => self.batch::<V, M, RECORD, 1>(word),
                0 => self.batch::<u64, M, RECORD, 1>(word),
            };
        }
    }

    /// Takes `N` vectors of rows, from the word `first` down, across the block. Gives the number
    /// of words done.
    #[inline(always)]
    fn batch<V: Vector, M: Step, const RECORD: bool, const N: usize>(
        &mut self,
        first: usize,
    ) -> usize {
        let words = self.words;
        let masks = &self.masks[first..];
        let offsets = self.offsets;
        let mut columns = self.load::<V, M, N>(first);
        let top = *self.row;
        // Without substitutions, a column with no match and no carry changes nothing. When the
        // tokens are lines, most columns are like that, so only the `busy` ones are computed.
        let mut busy = if M::SUBSTITUTES || RECORD {
            !0
        } else {
            top.hn | !V::equal_words(offsets, 0)
        };
        let mut bottom = top;
        // Right of a path with few edits, no carry comes in, and few matches lie where the column
        // still rises. Looking for one takes far less time than a step.
        let is_quiet = !M::SUBSTITUTES && !RECORD && top.hn == 0;
        if busy == !0 && !is_quiet {
            for (index, &offset) in offsets.iter().enumerate() {
                let carry = advance_batch::<V, M, N>(
                    &mut columns,
                    &masks[offset as usize..],
                    carry_at(top, index),
                );
                // Each column's bit comes in at the top, and has reached its place after the last.
                bottom.hn = bottom.hn >> 1 | u64::from(carry.hn) << TOP_BIT;
                if M::SUBSTITUTES {
                    bottom.hp = bottom.hp >> 1 | u64::from(carry.hp) << TOP_BIT;
                }
                if M::TRANSPOSES {
                    bottom.swap = bottom.swap >> 1 | u64::from(carry.swap) << TOP_BIT;
                }
                if RECORD {
                    let planes = const { recorded_planes(M::METRIC) };
                    store(
                        &columns,
                        &mut self.record[index * planes * words + first..],
                        words,
                        planes,
                    );
                }
            }
        } else {
            bottom.hn = 0;
            while busy != 0 {
                let index = busy.trailing_zeros() as usize;
                busy &= busy - 1;
                let mask = &masks[offsets[index] as usize..];
                if is_quiet && !has_rising_match(&columns, mask) {
                    continue;
                }
                let carry = advance_batch::<V, M, N>(&mut columns, mask, carry_at(top, index));
                bottom.hn |= u64::from(carry.hn) << index;
            }
        }
        *self.row = if M::SUBSTITUTES {
            bottom
        } else {
            Deltas::never_level(bottom.hn)
        };
        store(&columns, &mut self.column[first..], words, M::PLANES);
        N * V::LANES
    }

    /// Loads the part of the left edge for the batch that starts at the word `first`.
    #[inline(always)]
    fn load<V: Vector, M: Step, const N: usize>(&self, first: usize) -> [Column<V>; N] {
        let mut columns = [Column::<V>::first(); N];
        for (vector, column) in columns.iter_mut().enumerate() {
            let word = first + vector * V::LANES;
            column.vp = V::load(&self.column[word..]);
            if M::SUBSTITUTES {
                column.vn = V::load(&self.column[self.words + word..]);
            }
            if M::TRANSPOSES {
                column.d0 = V::load(&self.column[2 * self.words + word..]);
                column.eq = V::load(&self.masks[self.offset_before as usize + word..]);
            }
        }
        columns
    }
}

/// Gives the bits that enter the block's column `index` from above.
#[inline(always)]
fn carry_at(top: Deltas, index: usize) -> Chained {
    Chained {
        hn: (top.hn >> index) as u32 & 1,
        hp: (top.hp >> index) as u32 & 1,
        swap: (top.swap >> index) as u32 & 1,
    }
}

/// Tells whether `mask` has a row in which `columns` rise. No other match can lower a value.
#[inline(always)]
fn has_rising_match<V: Vector, const N: usize>(columns: &[Column<V>; N], mask: &[u64]) -> bool {
    let mask = &mask[..N * V::LANES];
    let mut any = V::splat(0);
    for (vector, column) in columns.iter().enumerate() {
        any = any.or(column.vp.and(V::load(&mask[vector * V::LANES..])));
    }
    any.not().full_lanes() != (1 << V::LANES) - 1
}

/// Writes the first `planes` of a batch to `out`, where planes lie `words` apart.
#[inline(always)]
fn store<V: Vector, const N: usize>(
    columns: &[Column<V>; N],
    out: &mut [u64],
    words: usize,
    planes: usize,
) {
    for plane in 0..planes {
        let out = &mut out[plane * words..][..N * V::LANES];
        for (vector, column) in columns.iter().enumerate() {
            [column.vp, column.vn, column.d0][plane].store(&mut out[vector * V::LANES..]);
        }
    }
}

/// Advances a *batch*, which is several vectors of one column that stay in registers. `carry` has
/// the bits that enter at the top, and the result has those that leave at the bottom.
#[inline(always)]
pub(crate) fn advance_batch<V: Vector, M: Step, const N: usize>(
    columns: &mut [Column<V>; N],
    mask: &[u64],
    mut carry: Chained,
) -> Chained {
    const { assert!(N <= 16, "only 16 steps are written out") };
    let mut vectors = mask[..N * V::LANES].chunks_exact(V::LANES);
    // The steps are written out, since the compiler would keep a loop and with it the columns in
    // memory. The constant test spares an unoptimised build the unused steps, whose frames would
    // overflow its stack.
    macro_rules! each_vector {
        ($($vector:literal)*) => {$(
            if const { $vector < N } && let Some(column) = columns.get_mut($vector) {
                M::advance(column, V::load(vectors.next().unwrap_or_default()), &mut carry);
            }
        )*};
    }
    each_vector!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
    carry
}
