//! What pairing needs to know of the things that it pairs.

use super::list::{Item, Members, Pair};
use crate::model::{Side, Sides};
use crate::token::ignore::number::{Number, Tolerance};

pub(in crate::structure) trait Items {
    /// A hash of each member. Equal items must have equal ones, so a number that has a tolerance
    /// adds only the fact that it is there.
    fn fingerprints(&mut self, members: Members) -> Sides<Vec<u64>>;

    /// A hash of each member's key, unless keys play no part here.
    fn keys(&mut self, _members: Members) -> Option<Sides<Vec<u64>>> {
        None
    }

    /// Whether nothing that counts differs. Only this decides.
    fn is_equal(&mut self, pair: Pair) -> bool;

    /// Reads a little of each of these new items, which are soon to be compared. They may lie all
    /// over the text, and in one short loop they miss the cache at once and not one after another.
    fn fetch(&self, new_items: &[Item]);

    /// Adds a hash for each part of the item. The more of them two items share, the more alike
    /// they are. A value without parts adds none.
    fn features(&mut self, side: Side, item: Item, features: &mut Vec<u64>);

    /// Adds the item's numbers that have a tolerance. Equal items must give them in the same order.
    fn coordinates(&mut self, side: Side, item: Item, coordinates: &mut Vec<Coordinate>);
}

/// A tolerance has a little slack for rounding, which this factor covers.
const SLACK: f64 = 1.002;
/// A few roundings of a float move it by less than this share of its size.
const ROUNDING: f64 = 1e-15;
/// Where infinities and NaN are put, so that coordinates can be sorted and subtracted.
const FARTHEST: f64 = f64::MAX / 4.0;

/// A number as a place on an axis.
#[derive(Clone, Copy, Default)]
pub(in crate::structure) struct Coordinate {
    pub(in crate::structure) value: f64,
    /// No equal number is further away than this.
    pub(super) reach: f64,
    /// Whether it is an integer that no other integer equals.
    pub(super) is_exact_integer: bool,
}

impl Coordinate {
    pub(in crate::structure) fn new(number: Number, tolerance: Tolerance) -> Self {
        Self {
            is_exact_integer: tolerance.exact_integers && number.is_integer,
            ..Self::of_float(number.value, tolerance)
        }
    }

    pub(in crate::structure) fn of_float(value: f64, tolerance: Tolerance) -> Self {
        let value = if value.is_nan() {
            FARTHEST
        } else {
            value.clamp(-FARTHEST, FARTHEST)
        };
        // A relative tolerance r is a share of the larger number. That may be the other one, which
        // is at most 1 / (1 - r) times this one.
        let share = tolerance.relative * SLACK;
        let reach = if share < 1.0 {
            let relative = value.abs() * share / (1.0 - share);
            relative.max(tolerance.absolute * SLACK) + value.abs() * ROUNDING
        } else {
            f64::INFINITY
        };
        Self {
            value,
            reach,
            is_exact_integer: false,
        }
    }
}
