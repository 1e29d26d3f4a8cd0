//! What pairing needs to know of the things that it pairs.

use super::list::{Item, Members, Pair};
use crate::compare::tolerant::Numbers;
use crate::model::{Side, Sides};

pub(in crate::structure) trait Items: Send {
    /// A hash of each member. Equal items must have equal ones, so a number that has a tolerance
    /// adds only the fact that it is there.
    fn fingerprints(&mut self, members: Members) -> Sides<Vec<u64>>;

    /// A hash of each member's key, unless keys play no part here.
    fn keys(&mut self, _members: Members) -> Option<Sides<Vec<u64>>> {
        None
    }

    /// Whether nothing that counts differs. Only this decides.
    fn is_equal(&mut self, pair: Pair) -> bool;

    /// How many cells, members or elements differ, counted only up to `most`. It is 0 for equal
    /// items, and 1 for unequal ones that have no parts.
    fn changed_parts(&mut self, pair: Pair, most: usize) -> usize;

    /// The item's text. Two items of one side that have the same text can stand in for each other.
    fn written(&self, side: Side, item: Item) -> &[u8];

    /// Whether the same text means the same on both sides. It does not if columns have moved.
    fn reads_sides_alike(&self) -> bool {
        true
    }

    /// Reads a little of each of these new items, which are soon to be compared. They may lie all
    /// over the text, and in one short loop they miss the cache at once and not one after another.
    fn fetch(&self, new_items: &[Item]);

    /// Adds a hash for each part of the item. The more of them two items share, the more alike
    /// they are. A value without parts adds none. A tolerance must make no difference to them.
    fn features(&mut self, side: Side, item: Item, features: &mut Vec<u64>);

    /// Reads the fingerprint of each member and its numbers that have a tolerance, first of the old
    /// members and then of the new. Equal items must give their numbers in the same order.
    fn numbers(&mut self, members: Members) -> Numbers;
}
