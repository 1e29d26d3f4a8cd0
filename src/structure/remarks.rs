//! What a comparison notices for the reader's sake. None of it bears on the verdict or the distance.

use super::criteria::Criteria;
use super::grid::ChangedRow;
use super::place::Extent;
use crate::model::{Side, Sides};
use crate::token::ignore::Ignore;
use crate::token::ignore::number::Number;

#[derive(Clone, Default)]
pub(crate) struct Remarks {
    /// This did not count inside values, and so is not to be marked in them.
    pub(crate) ignored: Ignore,
    /// This is the largest difference between two paired numbers that have a tolerance.
    pub(super) deviation: LargestDeviation,
    pub(crate) repeated_key: Option<RepeatedKey>,
    /// Each pair of places in the grid is a removed column, and an added one with much the same cells.
    pub(crate) renamed_columns: Vec<Sides<usize>>,
    /// These rows differ in renamed columns, which they give by their old places. They are in the old order.
    pub(crate) rows_of_renamed: Vec<ChangedRow>,
}

/// The largest difference so far between two numbers. It is 0 at first.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct LargestDeviation {
    pub(super) size: f64,
    /// This is where the new number stands.
    pub(super) extent: Extent,
}

impl LargestDeviation {
    /// Takes two more numbers into account. `extent` gives the place of the new one.
    #[inline]
    pub(super) fn note(&mut self, numbers: Sides<Number>, extent: impl FnOnce() -> Extent) {
        let Sides { old, new } = numbers;
        // The exact difference of long numbers is slow to find, and their floats rule most of them out.
        let rounding = 2.0 * f64::EPSILON * (old.value.abs() + new.value.abs());
        if (old.value - new.value).abs() + rounding < self.size {
            return;
        }
        self.merge(Self {
            size: old.deviation(new),
            extent: extent(),
        });
    }

    /// Keeps the larger of the two. Of two that are equal, it keeps the one that stands first.
    pub(super) fn merge(&mut self, other: Self) {
        let is_earlier = other.extent.start() < self.extent.start();
        if other.size > self.size || (other.size == self.size && is_earlier) {
            *self = other;
        }
    }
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
