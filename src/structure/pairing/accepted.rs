//! Gathers the largest deviation between paired numbers while their items are compared.
//!
//! Pairing reads the numbers of equal items anyway. To read them all again for the deviation would make the
//! comparison take up to twice as long. But pairing also tries pairs that it does not keep, so what is gathered
//! serves only if the pair with the largest deviation was kept. And it keeps some pairs that it has not tried,
//! which are left to be read afterwards.

use super::items::{Item, Pair};
use super::partners::Partners;
use crate::structure::remarks::LargestDeviation;

/// The pairs of items that were found equal, and the largest deviation in them.
pub(in crate::structure) struct AcceptedPairs {
    /// For each old item, this is the last new one that it equalled. One that equalled none has no such index.
    partners: Vec<Item>,
    /// The comparison of a pair starts from a copy of this.
    pub(in crate::structure) largest: LargestDeviation,
    holder: Option<Pair>,
}

impl AcceptedPairs {
    pub(in crate::structure) fn new(old_items: usize) -> Self {
        Self {
            partners: vec![Item::MAX; old_items],
            largest: LargestDeviation::default(),
            holder: None,
        }
    }

    /// Notes that two items are equal. `largest` is the copy of [`Self::largest`] that has seen their numbers.
    #[inline]
    pub(in crate::structure) fn accept(&mut self, pair: Pair, largest: LargestDeviation) {
        self.partners[pair.old as usize] = pair.new;
        if largest != self.largest {
            (self.largest, self.holder) = (largest, Some(pair));
        }
    }

    /// Merges what holds for the pairs that `partners` kept into `largest`, and yields the pairs that this does
    /// not cover.
    pub(in crate::structure) fn conclude<'p>(
        self,
        partners: &'p Partners,
        largest: &mut LargestDeviation,
    ) -> impl Iterator<Item = Pair> + use<'p> {
        let holds = self.holder.is_none_or(|pair| partners.has(pair));
        if holds {
            largest.merge(self.largest);
        }
        let is_covered = move |pair: &Pair| holds && self.partners[pair.old as usize] == pair.new;
        partners.pairs().filter(move |pair| !is_covered(pair))
    }
}
