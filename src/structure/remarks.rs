//! What a comparison notices for the reader's sake. None of it bears on the verdict or the distance.

use super::criteria::Criteria;
use super::grid::ChangedRow;
use super::place::Extent;
use crate::model::{Side, Sides};
use crate::token::ignore::Ignore;

#[derive(Clone, Default)]
pub(crate) struct Remarks {
    /// This did not count inside values, and so is not to be marked in them.
    pub(crate) ignored: Ignore,
    /// This is the largest difference between two paired numbers that have a tolerance.
    pub(super) deviation: Option<NumberDeviation>,
    pub(crate) repeated_key: Option<RepeatedKey>,
    /// Each pair of places in the grid is a removed column, and an added one with much the same cells.
    pub(crate) renamed_columns: Vec<Sides<usize>>,
    /// These rows differ in renamed columns, which they give by their old places. They are in the old order.
    pub(crate) rows_of_renamed: Vec<ChangedRow>,
}

#[derive(Clone, Copy)]
pub(super) struct NumberDeviation {
    pub(super) size: f64,
    /// This is where the new number is written.
    pub(super) extent: Extent,
}

/// The first key that several items of one side have.
#[derive(Clone)]
pub(crate) struct RepeatedKey {
    /// The key is spelt as in `id=7`.
    pub(crate) key: Vec<u8>,
    pub(crate) side: Side,
    /// These are the first two items that have it.
    pub(crate) items: [Extent; 2],
}

impl Remarks {
    /// Starts the remarks on strings and cells that are compared under `criteria`.
    pub(super) fn new(criteria: &Criteria) -> Self {
        let ignored = Ignore {
            added_lines: false,
            ..criteria.ignored_in_values()
        };
        Self {
            ignored,
            ..Self::default()
        }
    }
}

impl NumberDeviation {
    /// Of two deviations that are equal, the one that is written first counts as the larger.
    pub(super) fn exceeds(self, other: Option<Self>) -> bool {
        other.map_or(self.size > 0.0, |other| {
            let is_earlier = self.extent.start() < other.extent.start();
            self.size > other.size || (self.size == other.size && is_earlier)
        })
    }

    /// Puts this deviation in `largest`, if it exceeds the one that is there.
    pub(super) fn note_in(self, largest: &mut Option<Self>) {
        if self.exceeds(*largest) {
            *largest = Some(self);
        }
    }
}
