//! The kernel's contract: a rectangle of some words of rows by 64 columns, from its left and top edges
//! to its right and bottom ones.

use super::step::{Carry, Column, Damerau, Indel, Levenshtein, Step};
use super::{Job, Vector};
use crate::Metric;

pub(crate) const COLUMNS: usize = 64;

/// The `hn`, `hp` and `swap` carries along a row, a bit per column. A metric uses only its planes.
pub(crate) type Deltas = [u64; 3];

/// A row in which each cell is one more than the one to its left.
pub(crate) const RISING: Deltas = [0, !0, 0];

pub(crate) struct Block<'a> {
    pub(crate) metric: Metric,
    /// The height, in words.
    pub(crate) words: usize,
    /// The match masks, and for each column where its own starts. One at 0 has no bit set. The first entry is for the column before the block.
    pub(crate) masks: &'a [u64],
    pub(crate) offsets: &'a [u32; COLUMNS + 1],
    /// `vp`, `vn` and `d0`, `words` each, as far as the metric keeps them: the left edge, then the right.
    pub(crate) column: &'a mut [u64],
    /// The top edge, then the bottom.
    pub(crate) row: &'a mut Deltas,
    /// If not empty, takes `vp` and (but for indel) `vn` of each column, `words` each.
    pub(crate) record: &'a mut [u64],
}

impl Job for Block<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(mut self) {
        match (self.metric, self.record.is_empty()) {
            (Metric::Indel, true) => self.fill::<V, Indel, false>(),
            (Metric::Indel, false) => self.fill::<V, Indel, true>(),
            (Metric::Levenshtein, true) => self.fill::<V, Levenshtein, false>(),
            (Metric::Levenshtein, false) => self.fill::<V, Levenshtein, true>(),
            (Metric::Damerau, true) => self.fill::<V, Damerau, false>(),
            (Metric::Damerau, false) => self.fill::<V, Damerau, true>(),
        }
    }
}

impl Block<'_> {
    /// A step is one long chain of dependent instructions, so it takes eight vectors to keep the processor busy.
    #[inline(always)]
    fn fill<V: Vector, M: Step, const RECORD: bool>(&mut self) {
        let mut word = 0;
        while word < self.words {
            word += match (self.words - word) / V::LANES {
                8.. => self.tile::<V, M, RECORD, 8>(word),
                4.. => self.tile::<V, M, RECORD, 4>(word),
                1.. => self.tile::<V, M, RECORD, 1>(word),
                0 => self.tile::<u64, M, RECORD, 1>(word),
            };
        }
    }

    /// Sweeps `N` vectors of rows, held in registers, across the block. Gives the number of words done.
    #[inline(always)]
    fn tile<V: Vector, M: Step, const RECORD: bool, const N: usize>(&mut self, first: usize) -> usize {
        let (words, height) = (self.words, N * V::LANES);
        let (masks, offsets) = (&self.masks[first..], self.offsets);
        let mut columns = [Column::<V>::first(); N];
        for (vector, column) in columns.iter_mut().enumerate() {
            let at = first + vector * V::LANES;
            column.vp = V::load(&self.column[at..]);
            if M::PLANES > 1 {
                column.vn = V::load(&self.column[words + at..]);
            }
            if M::PLANES > 2 {
                column.d0 = V::load(&self.column[2 * words + at..]);
                column.eq = V::load(&masks[offsets[0] as usize + vector * V::LANES..]);
            }
        }
        let [hn, hp, swap] = *self.row;
        let recorded = M::PLANES.min(2) * words;
        let [_, offsets @ ..] = offsets;
        // Under indel a column with no match and no carry changes nothing, and among lines most are such.
        let mut pending = if M::PLANES == 1 && !RECORD { hn | !V::equal_words(offsets, 0) } else { !0 };
        let mut bottom: Deltas = [0; 3];
        while pending != 0 {
            let index = pending.trailing_zeros() as usize;
            pending &= pending - 1;
            let eq = &masks[offsets[index] as usize..offsets[index] as usize + height];
            let bit = |plane: u64| (plane >> index) as u32 & 1;
            let mut carry = Carry { hn: bit(hn), hp: bit(hp), swap: bit(swap) };
            for (vector, column) in columns.iter_mut().enumerate() {
                M::advance::<V, true>(column, V::load(&eq[vector * V::LANES..]), &mut carry);
            }
            for (plane, bit) in bottom.iter_mut().zip([carry.hn, carry.hp, carry.swap]).take(M::PLANES) {
                *plane |= u64::from(bit) << index;
            }
            if RECORD {
                store(&columns, &mut self.record[index * recorded + first..], words, M::PLANES.min(2));
            }
        }
        *self.row = if M::PLANES > 1 { bottom } else { [bottom[0], !bottom[0], 0] };
        store(&columns, &mut self.column[first..], words, M::PLANES);
        height
    }
}

#[inline(always)]
fn store<V: Vector, const N: usize>(columns: &[Column<V>; N], out: &mut [u64], words: usize, planes: usize) {
    for plane in 0..planes {
        let out = &mut out[plane * words..][..N * V::LANES];
        for (vector, column) in columns.iter().enumerate() {
            [column.vp, column.vn, column.d0][plane].store(&mut out[vector * V::LANES..]);
        }
    }
}
