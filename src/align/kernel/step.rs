//! The column step: one column of the table from the one before it, for each metric.
//!
//! A column is kept as the differences between neighbouring cells. Bit `i` speaks of row `i`:
//!
//! ```text
//!    upper left   above       eq       the row's symbol matches the column's
//!              \    |         vp, vn   the cell is one more (positive), or one less (negative),
//!            d0 \   | vp, vn           than the cell above it
//!                \  |         hp, hn   the same, against the cell to its left
//!    left -------- cell       d0       the cell equals its upper left neighbour; if not, it is
//!          hp, hn                      one more
//! ```
//!
//! A cell has `d0` if it is a match, or if the cell to its left or the one above is one less than
//! the upper left. The first two are known from the last column. The third depends on the row
//! above in this same column: a match makes its cell cheaper than the one to its left, and that
//! saving runs down the column for as long as the last column rises. A carry runs through a row of
//! ones in just that way, so one addition finds it for all rows:
//!
//! ```text
//!    row                0 1 2 3 4 5
//!    vp                 0 1 1 1 0 1      the last column rises in rows 1 to 3
//!    eq & vp            0 1 0 0 0 0      a match in row 1
//!    their sum          0 0 0 0 1 1      carries run to the right here
//!    sum ^ vp           0 1 1 1 1 0      rows 1 to 4 equal their upper left neighbours
//! ```
//!
//! The other differences follow from `d0`, since both ways round a square of four cells add up to
//! the same.

use super::link::Link;
use crate::align::bits::WORD_BITS;
use crate::model::Metric;
use crate::simd::Vector;

/// What a step keeps of a column.
#[derive(Clone, Copy)]
pub(crate) struct Column<V> {
    pub(crate) vp: V,
    /// Not kept without substitutions, where it is `!vp`.
    pub(crate) vn: V,
    /// Kept only for transpositions, as is `eq`.
    pub(crate) d0: V,
    pub(crate) eq: V,
}

impl<V: Vector> Column<V> {
    /// The table's left edge, where each cell is one more than the one above.
    #[inline(always)]
    pub(crate) fn first() -> Self {
        Self {
            vp: V::splat(!0),
            vn: V::splat(0),
            d0: V::splat(!0),
            eq: V::splat(0),
        }
    }

    /// What a metric keeps of a stored column, from `word` on.
    #[inline(always)]
    pub(crate) fn load<M: Step, const N: usize>(stored: &Column<[u64; N]>, word: usize) -> Self {
        let mut column = Self::first();
        column.vp = V::load(&stored.vp[word..]);
        if M::SUBSTITUTES {
            column.vn = V::load(&stored.vn[word..]);
        }
        if M::TRANSPOSES {
            column.d0 = V::load(&stored.d0[word..]);
            column.eq = V::load(&stored.eq[word..]);
        }
        column
    }

    /// The inverse of `load`.
    #[inline(always)]
    pub(crate) fn store<M: Step, const N: usize>(
        &self,
        stored: &mut Column<[u64; N]>,
        word: usize,
    ) {
        self.vp.store(&mut stored.vp[word..]);
        if M::SUBSTITUTES {
            self.vn.store(&mut stored.vn[word..]);
        }
        if M::TRANSPOSES {
            self.d0.store(&mut stored.d0[word..]);
            self.eq.store(&mut stored.eq[word..]);
        }
    }
}

impl<const N: usize> Column<[u64; N]> {
    /// As [`Column::first`], in memory.
    pub(crate) const FIRST: Self = Self {
        vp: [!0; N],
        vn: [0; N],
        d0: [!0; N],
        eq: [0; N],
    };

    /// The value in `row`, if these are the words of the table's column `number`.
    #[inline(always)]
    pub(crate) fn value<M: Step>(&self, row: usize, number: usize) -> usize {
        debug_assert!(row > 0);
        let last_word = (row - 1) / WORD_BITS;
        let in_last_word = u64::MAX >> (row.next_multiple_of(WORD_BITS) - row);
        let mut descent = M::descent(self.vp[last_word], self.vn[last_word], in_last_word);
        for word in 0..last_word {
            descent += M::descent(self.vp[word], self.vn[word], u64::MAX);
        }
        number.wrapping_add_signed(descent)
    }
}

/// The step of one metric.
pub(crate) trait Step {
    const METRIC: Metric;
    const SUBSTITUTES: bool = Self::METRIC.substitutes();
    const TRANSPOSES: bool = Self::METRIC.transposes();
    const PLANES: usize = planes(Self::METRIC);

    /// Advances `column` by a symbol whose mask is `eq`, and gives the new column's `hp` and `hn`.
    #[inline(always)]
    fn advance<V: Vector, L: Link<V>>(column: &mut Column<V>, eq: V, link: &mut L) -> (V, V) {
        const {
            assert!(
                Self::SUBSTITUTES || !Self::TRANSPOSES,
                "the engine transposes only where it substitutes"
            );
        }
        let Column { vp, vn, .. } = *column;
        // The cells that cost no more than their upper left neighbours by their symbols alone.
        let mut free = eq;
        if Self::TRANSPOSES {
            // Hyyrö: the row above matches this column, and this row matches the last one. If the
            // upper left cell paid for an edit, that edit can be the transposition.
            let opens_swap = eq.and_not(column.d0);
            free = eq.or(link.shift_swap(opens_swap).and(column.eq));
        }
        let matched = free.and(vp);
        let (sum, carried) = link.add(vp, matched);
        let hn = vp.carries(matched, sum);
        if !Self::SUBSTITUTES {
            // Crochemore et al.: no two neighbours are equal, so `vp` tells all.
            column.vp = sum.or(vp.xor(matched));
            return (hn.not(), hn);
        }
        // Myers. His `hp` is `vn | !(d0 | vp)`, and its complement takes fewer instructions, both
        // to find and to use. Where `hn_above` is not set, `d0` is just `known`.
        let known = free.or(vn);
        let not_hp = sum.or(vp.or(free)).and_not(vn);
        let not_hp_above = link.shift_not_hp(not_hp);
        let hn_above = L::shift_hn(hn, carried);
        *column = Column {
            vp: hn_above.or(not_hp_above.and_not(known)),
            vn: known.and_not(not_hp_above),
            d0: known.or(hn_above),
            eq,
        };
        (not_hp.not(), hn)
    }

    /// What the values gain down those `rows` of one word of a column.
    #[inline(always)]
    fn descent(vp: u64, vn: u64, rows: u64) -> isize {
        let falls = if Self::SUBSTITUTES { vn } else { !vp };
        (vp & rows).count_ones() as isize - (falls & rows).count_ones() as isize
    }
}

/// A *plane* is one bit for each cell. This is how many of `vp`, `vn` and `d0` a metric keeps of a
/// column, and how many of `hn`, `hp` and `swap` of a row.
pub(crate) const fn planes(metric: Metric) -> usize {
    if metric.transposes() {
        3
    } else {
        recorded_planes(metric)
    }
}

/// How many planes backtracking reads: `vp`, and `vn` if it is kept.
pub(crate) const fn recorded_planes(metric: Metric) -> usize {
    if metric.substitutes() { 2 } else { 1 }
}

/// Only for columns whose deltas are all 1 or -1, which those of a search are not.
pub(crate) struct Indel;
pub(crate) struct Levenshtein;
pub(crate) struct Damerau;

impl Step for Indel {
    const METRIC: Metric = Metric::Indel;
}

impl Step for Levenshtein {
    const METRIC: Metric = Metric::Levenshtein;
}

impl Step for Damerau {
    const METRIC: Metric = Metric::Damerau;
}
