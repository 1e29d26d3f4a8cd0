//! One column of the table from the one before it, for each metric.
//!
//! Bit `i` of each vector speaks of row `i`:
//! - `eq`: the row's symbol matches the column's.
//! - `vp`, `vn`: the cell is one more (positive), or one less (negative), than the cell above it.
//! - `hp`, `hn`: the same, against the cell to its left.
//! - `d0`: the cell equals its upper left neighbour.

use super::Vector;
use crate::Metric;

/// What a step keeps of a column.
#[derive(Clone, Copy)]
pub(crate) struct Column<V> {
    pub(crate) vp: V,
    /// Not kept under indel, where it is `!vp`.
    pub(crate) vn: V,
    /// Kept only under Damerau, as is `eq`.
    pub(crate) d0: V,
    pub(crate) eq: V,
}

impl<V: Vector> Column<V> {
    /// The table's left edge, where each cell is one more than the one above.
    #[inline(always)]
    pub(crate) fn first() -> Self {
        Self { vp: V::splat(!0), vn: V::splat(0), d0: V::splat(!0), eq: V::splat(0) }
    }
}

/// What passes from a vector's last row to the next vector's first, each 0 or 1.
#[derive(Clone, Copy, Default)]
pub(crate) struct Carry {
    pub(crate) hn: u32,
    /// Not kept under indel, where it is `1 - hn`.
    pub(crate) hp: u32,
    /// The row could be the first of a transposition that saves an edit.
    pub(crate) swap: u32,
}

/// The step of one metric.
pub(crate) trait Step {
    const METRIC: Metric;
    /// How many of `vp`, `vn` and `d0` it keeps, and of `hn`, `hp` and `swap` it carries.
    const PLANES: usize = planes(Self::METRIC);

    /// Advances `column` by a symbol, and gives the new column's `hp` and `hn`.
    ///
    /// If `CHAINED`, the lanes are one long column, and `carry` links it with the vectors above and below.
    /// Otherwise each lane is a column of its own under a top row of zeros, as in a search, and `carry` is unused.
    #[inline(always)]
    fn advance<V: Vector, const CHAINED: bool>(column: &mut Column<V>, eq: V, carry: &mut Carry) -> (V, V) {
        let Column { vp, vn, .. } = *column;
        let mut free = eq;
        if matches!(Self::METRIC, Metric::Damerau) {
            free = eq.or(shift::<V, CHAINED>(eq.and_not(column.d0), &mut carry.swap).and(column.eq));
        }
        let matched = free.and(vp);
        let (sum, carried) = if CHAINED { vp.add_chained(matched, &mut carry.hn) } else { (vp.add(matched), 0) };
        if matches!(Self::METRIC, Metric::Indel) && CHAINED {
            // Crochemore et al.; the horizontal deltas are the addition's carries.
            column.vp = sum.or(vp.xor(matched));
            let hn = matched.or(vp.and_not(sum));
            return (hn.not(), hn);
        }
        // Myers, in Hyyrö's form. The addition's carry between two lanes is also the `hn` bit that crosses there.
        let d0 = sum.xor(vp).or(free.or(vn));
        let (hp, hn) = (vn.or(d0.or(vp).not()), d0.and(vp));
        let hp_above = shift::<V, CHAINED>(hp, &mut carry.hp);
        let hn_above = if CHAINED { hn.add(hn).increment(carried) } else { hn.add(hn) };
        *column = Column { vp: hn_above.or(d0.or(hp_above).not()), vn: d0.and(hp_above), d0, eq };
        (hp, hn)
    }
}

#[inline(always)]
fn shift<V: Vector, const CHAINED: bool>(bits: V, carry: &mut u32) -> V {
    if CHAINED { bits.shift_chained(carry) } else { bits.add(bits) }
}

pub(crate) const fn planes(metric: Metric) -> usize {
    match metric {
        Metric::Indel => 1,
        Metric::Levenshtein => 2,
        Metric::Damerau => 3,
    }
}

/// Only for chained columns whose deltas are all 1 or -1, which those of a search are not.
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
