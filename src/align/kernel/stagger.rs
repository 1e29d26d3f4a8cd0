//! The staggered kernel: a way through a strip in which no carry has to leave the vector registers.
//!
//! In the block kernel a vector's lanes are neighbouring words of one column, so every addition
//! must pass carries from lane to lane, which is slow. Here the strip is cut into a
//! *layer* for each lane, and each layer runs one block behind the one above it.
//!
//! ```text
//!    block       0   1   2   3   4
//!    layer 0     .   .   .   .  [#]        .   done
//!    layer 1     .   .   .  [#]           [#]  crossed now, all four at once
//!    layer 2     .   .  [#]
//!    layer 3     .  [#]
//! ```
//!
//! A layer's top edge is then ready when it starts a block, so the lanes never wait for one
//! another. A word's carries go to the same lane of the next vector, and pass between lanes only
//! once a block.
//!
//! With the block kernel alone, two minified releases of React take 1.09 times as long by grapheme.

use super::link::{BLOCK_COLUMNS, Deltas, Stacked};
use super::step::{Column, Damerau, Indel, Levenshtein, Step};
use crate::align::bits::TOP_BIT;
use crate::model::Metric;
use crate::simd::{Job, Vector};

/// This many words of each layer stay in registers.
pub(crate) const BATCH_WORDS: usize = 4;

/// Takes each layer across a block of its own. The back end must have a lane for each layer.
pub(crate) struct Staggered<'a, const LAYERS: usize> {
    pub(crate) metric: Metric,
    /// The match masks. The one at offset 0 has no bit set.
    pub(crate) masks: &'a [u64],
    /// For each layer and column, where the column's mask starts. That is a multiple of
    /// `BATCH_WORDS`.
    pub(crate) offsets: [&'a [u32; BLOCK_COLUMNS]; LAYERS],
    /// The left edges, word by word, which the job turns into the right edges.
    pub(crate) columns: &'a mut [Column<[u64; LAYERS]>],
    /// The top edges, which the job turns into the bottom edges.
    pub(crate) rows: &'a mut Deltas<[u64; LAYERS]>,
}

impl<const LAYERS: usize> Job for Staggered<'_, LAYERS> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        // This is decided when compiling, so vectors of other widths get no copy of the kernel.
        assert!(V::LANES == LAYERS, "staggering needs a lane for each layer");
        debug_assert!(self.columns.len().is_multiple_of(BATCH_WORDS));
        match self.metric {
            Metric::Indel => self.cross::<V, Indel>(),
            Metric::Levenshtein => self.cross::<V, Levenshtein>(),
            Metric::Damerau => self.cross::<V, Damerau>(),
        }
    }
}

impl<const LAYERS: usize> Deltas<[u64; LAYERS]> {
    /// Edges along which every cell equals the one before it.
    pub(crate) const LEVEL: Self = Self {
        hn: [0; LAYERS],
        hp: [0; LAYERS],
        swap: [0; LAYERS],
    };

    /// Makes each layer's bottom edge the top edge of the layer under it, and puts `top` above the
    /// first layer.
    #[inline]
    pub(crate) fn hand_down(&mut self, top: Deltas) {
        let handed_down = |top: u64, bottoms: [u64; LAYERS]| {
            std::array::from_fn(|layer| layer.checked_sub(1).map_or(top, |above| bottoms[above]))
        };
        *self = Self {
            hn: handed_down(top.hn, self.hn),
            hp: handed_down(top.hp, self.hp),
            swap: handed_down(top.swap, self.swap),
        };
    }
}

impl<const LAYERS: usize> Staggered<'_, LAYERS> {
    /// Picks each layer's entry from a `ring` of the last few blocks, when the first layer is in
    /// `block`.
    #[inline]
    pub(crate) fn by_layer<T>(ring: &[T; LAYERS], block: usize) -> [&T; LAYERS] {
        std::array::from_fn(|layer| &ring[(block + LAYERS - layer) % LAYERS])
    }

    #[inline(always)]
    fn cross<V: Vector, M: Step>(self) {
        let layer_words = self.columns.len();
        let mut bottom = Stacked {
            hn: V::load(&self.rows.hn),
            not_hp: V::load(&self.rows.hp).not(),
            swap: V::load(&self.rows.swap),
        };
        let (batches, _) = self.columns.as_chunks_mut::<BATCH_WORDS>();
        for (first, stored) in (0..).step_by(BATCH_WORDS).zip(batches) {
            let mut columns = [Column::<V>::first(); BATCH_WORDS];
            for (column, stored) in columns.iter_mut().zip(&*stored) {
                *column = Column::load::<M, LAYERS>(stored, 0);
            }
            // In whole batches, a mask takes one bounds check in place of two.
            let masks: [&[[u64; BATCH_WORDS]]; LAYERS] = std::array::from_fn(|layer| {
                self.masks[layer * layer_words + first..].as_chunks().0
            });
            // The top edge is kept apart from the bottom one, so that a column need not wait for
            // the one before to end.
            let mut top = bottom;
            for index in 0..BLOCK_COLUMNS {
                let mask =
                    |layer: usize| &masks[layer][self.offsets[layer][index] as usize / BATCH_WORDS];
                let eq = V::transposed(mask);
                let mut carry = Stacked {
                    hn: shift_out(&mut top.hn),
                    not_hp: shift_out(&mut top.not_hp),
                    swap: shift_out(&mut top.swap),
                };
                // The steps are written out, since the compiler would keep a loop and with it the
                // columns in memory.
                M::advance(&mut columns[0], eq[0], &mut carry);
                M::advance(&mut columns[1], eq[1], &mut carry);
                M::advance(&mut columns[2], eq[2], &mut carry);
                M::advance(&mut columns[3], eq[3], &mut carry);
                shift_in(&mut bottom.hn, carry.hn);
                if M::SUBSTITUTES {
                    shift_in(&mut bottom.not_hp, carry.not_hp);
                }
                if M::TRANSPOSES {
                    shift_in(&mut bottom.swap, carry.swap);
                }
            }
            for (column, stored) in columns.iter().zip(stored) {
                column.store::<M, LAYERS>(stored, 0);
            }
        }
        bottom.hn.store(&mut self.rows.hn);
        bottom.not_hp.not().store(&mut self.rows.hp);
        bottom.swap.store(&mut self.rows.swap);
    }
}

/// Takes the lowest bit out of each lane.
#[inline(always)]
fn shift_out<V: Vector>(bits: &mut V) -> V {
    let lowest = bits.and(V::splat(1));
    *bits = bits.shift_right::<1>();
    lowest
}

/// Puts a bit in at the top of each lane. It has reached its place after the block's last column.
#[inline(always)]
fn shift_in<V: Vector>(bits: &mut V, bit: V) {
    *bits = bits.shift_right::<1>().or(bit.shift_left::<TOP_BIT>());
}
