//! Remembers the pairs of rows that were found equal under a tolerance, and the largest deviation in them.
//!
//! Pairing reads the numbers of those rows anyway. To read them all again for the deviation would make the
//! comparison take half as long again. But pairing also tries pairs that it does not keep, so what is
//! remembered serves only if the pair with the largest deviation was kept.

use crate::structure::pairing::{Item, Pair, Partners};
use crate::structure::remarks::NumberDeviation;

pub(super) struct AcceptedPairs {
    /// For each old row, this is the last new one that it equalled. A row that equalled none has no such index.
    partners: Vec<Item>,
    largest: Option<(NumberDeviation, Pair)>,
    /// This is the largest deviation so far in the pair that is being compared.
    pub(super) in_open_pair: Option<NumberDeviation>,
}

impl AcceptedPairs {
    pub(super) fn new(old_rows: usize) -> Self {
        Self {
            partners: vec![Item::MAX; old_rows],
            largest: None,
            in_open_pair: None,
        }
    }

    /// Notes that the rows which have just been compared are equal.
    pub(super) fn accept(&mut self, pair: Pair) {
        self.partners[pair.old as usize] = pair.new;
        if let Some(deviation) = self.in_open_pair
            && deviation.exceeds(self.largest.map(|(largest, _)| largest))
        {
            self.largest = Some((deviation, pair));
        }
    }

    pub(super) fn has(&self, pair: Pair) -> bool {
        self.partners[pair.old as usize] == pair.new
    }

    /// Whether [`Self::largest`] is also the largest among those of the accepted pairs that `partners` kept.
    pub(super) fn holds_for(&self, partners: &Partners) -> bool {
        let is_kept = |(_, pair)| partners.pairs().any(|kept| kept == pair);
        self.largest.is_none_or(is_kept)
    }

    pub(super) fn largest(&self) -> Option<NumberDeviation> {
        self.largest.map(|(deviation, _)| deviation)
    }
}
