//! A stretch of a row as bits: what a kernel takes in at the top, and hands on at the bottom.

use crate::align::bits::WORD_BITS;

/// The width of a block: its top or bottom edge is one word in each plane.
pub(crate) const BLOCK_COLUMNS: usize = WORD_BITS;

/// A stretch of a row, with a bit for each column of a block. A kernel takes one in at the top, and
/// hands one on at the bottom. The names are those of [`super::step`], and a metric uses only as
/// many fields as it has planes.
#[derive(Clone, Copy, Default)]
pub(crate) struct Deltas<W = u64> {
    pub(crate) hn: W,
    pub(crate) hp: W,
    /// The row could be the first of a transposition that saves an edit.
    pub(crate) swap: W,
}

impl Deltas {
    /// Each cell is one more than the one to its left.
    pub(crate) const RISING: Self = Self::never_level(0);
    /// Each cell is one less than the one to its left.
    pub(crate) const FALLING: Self = Self::never_level(!0);

    /// A row that rises wherever it does not fall, as every row does without substitutions.
    #[inline(always)]
    pub(crate) const fn never_level(hn: u64) -> Self {
        Self {
            hn,
            hp: !hn,
            swap: 0,
        }
    }
}
