//! What passes from the last row of a word to the first row of the word below, for each way of
//! laying words in lanes.
//!
//! ```text
//!                  Chained          Stacked          Apart
//!    a vector      a0 a1 a2 a3      a0 b0 c0 d0      a0 b0 c0 d0      a letter is a column,
//!    the next      a4 a5 a6 a7      a1 b1 c1 d1                       a digit is a word of it
//! ```
//!
//! Adding a word to itself shifts it by one row, with the faster instruction.

use crate::align::bits::{TOP_BIT, WORD_BITS};
use crate::simd::Vector;

/// The operations of a step whose bits cross between words. The names are those of [`super::step`].
pub(crate) trait Link<V> {
    /// The carries that came into an addition. They are also the `hn` bits that cross there.
    type Carried;

    /// Adds `matched`, which is a subset of the bits of `vp`, to `vp`.
    fn add(&mut self, vp: V, matched: V) -> (V, Self::Carried);
    /// Moves `hn` down a row, with the bits that `add` has `carried` in.
    fn shift_hn(hn: V, carried: Self::Carried) -> V;
    /// Moves `not_hp`, the complement of `hp`, down a row.
    fn shift_not_hp(&mut self, not_hp: V) -> V;
    /// Moves `swap` down a row. It has the rows that could be the first of a transposition that
    /// saves an edit.
    fn shift_swap(&mut self, swap: V) -> V;
}

/// The lanes are one long column, which goes on in the next vector. Each field is 0 or 1.
#[derive(Clone, Copy, Default)]
pub(crate) struct Chained {
    pub(crate) hn: u32,
    /// Under indel this is not kept, since it is always `1 - hn`.
    pub(crate) hp: u32,
    pub(crate) swap: u32,
}

impl Chained {
    /// What comes from the table's top row, in which each cell is one more than the one before.
    pub(crate) const RISING: Self = Self {
        hn: 0,
        hp: 1,
        swap: 0,
    };
}

/// Each lane is a column of its own, which goes on in the same lane of the next vector. A step
/// takes and leaves 0 or 1 in each lane.
#[derive(Clone, Copy)]
pub(super) struct Stacked<V> {
    pub(super) hn: V,
    pub(super) not_hp: V,
    pub(super) swap: V,
}

/// Each lane is a whole column, under a top row of zeros, as in a search.
pub(crate) struct Apart;

#[rustfmt::skip]
impl<V: Vector> Link<V> for Chained {
    type Carried = u32;

    #[inline(always)] fn add(&mut self, vp: V, matched: V) -> (V, u32) { vp.add_chained(matched, &mut self.hn) }
    #[inline(always)] fn shift_hn(hn: V, carried: u32) -> V { hn.add(hn).increment(carried) }
    #[inline(always)] fn shift_swap(&mut self, swap: V) -> V { swap.shift_chained(&mut self.swap) }

    /// From one word to the next, the two flips of the carry cancel out.
    #[inline(always)]
    fn shift_not_hp(&mut self, not_hp: V) -> V {
        let mut carry = self.hp ^ 1;
        let shifted = not_hp.shift_chained(&mut carry);
        self.hp = carry ^ 1;
        shifted
    }
}

#[rustfmt::skip]
impl<V: Vector> Link<V> for Stacked<V> {
    type Carried = V;

    #[inline(always)]
    fn add(&mut self, vp: V, matched: V) -> (V, V) {
        let sum = vp.add(matched).add(self.hn);
        let incoming = self.hn;
        self.hn = vp.carries(matched, sum).shift_right::<TOP_BIT>();
        (sum, incoming)
    }

    #[inline(always)] fn shift_hn(hn: V, carried: V) -> V { hn.add(hn).or(carried) }
    #[inline(always)] fn shift_not_hp(&mut self, not_hp: V) -> V { shift_stacked(not_hp, &mut self.not_hp) }
    #[inline(always)] fn shift_swap(&mut self, swap: V) -> V { shift_stacked(swap, &mut self.swap) }
}

#[inline(always)]
fn shift_stacked<V: Vector>(bits: V, carry: &mut V) -> V {
    let shifted = bits.add(bits).or(*carry);
    *carry = bits.shift_right::<TOP_BIT>();
    shifted
}

#[rustfmt::skip]
impl<V: Vector> Link<V> for Apart {
    type Carried = ();

    #[inline(always)] fn add(&mut self, vp: V, matched: V) -> (V, ()) { (vp.add(matched), ()) }
    #[inline(always)] fn shift_hn(hn: V, (): ()) -> V { hn.add(hn) }
    #[inline(always)] fn shift_not_hp(&mut self, not_hp: V) -> V { not_hp.add(not_hp).or(V::splat(1)) }
    #[inline(always)] fn shift_swap(&mut self, swap: V) -> V { swap.add(swap) }
}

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
