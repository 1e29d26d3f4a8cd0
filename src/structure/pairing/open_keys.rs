//! Pairs the old items whose key is *open*: it has a wildcard, or is left out where NEW may add fields.
//!
//! Such a key does not say which item is meant, so the item may become one with any key that fits.
//! These pairs are found first, by a largest matching. All other items are then grouped by key as usual.

use foldhash::{HashMap, HashSet};

use super::items::{Item, Items, Members};
use super::partners::Partners;
use super::{likeness, patterns};
use crate::model::Sides;
use crate::structure::criteria::Criteria;

/// Enters in `partners` the pairs whose keys are not written alike. `keys` has the hashes of `all` the
/// members' keys. It gives the old members with an open key that equal no item, and the new ones that they
/// could have become.
pub(super) fn settle_equal(
    items: &mut dyn Items,
    all: Members,
    keys: &Sides<Vec<u64>>,
    criteria: &Criteria,
    partners: &mut Partners,
) -> Sides<Vec<Item>> {
    let key_of: Sides<HashMap<Item, u64>> =
        Sides::from_fn(|side| all[side].iter().zip(keys[side].iter().copied()).collect());
    let mut matched = Partners::new(partners.totals);
    patterns::largest_matching(items, all, criteria, &mut |pair| {
        matched.link(pair);
        if key_of.old[&pair.old] != key_of.new[&pair.new] {
            partners.settle(pair);
        }
    });
    let old_keys: HashSet<u64> = keys.old.iter().copied().collect();
    let mut left_over = matched.free(all);
    left_over.old.retain(|&old| items.has_open_key(old));
    left_over
        .new
        .retain(|new| !old_keys.contains(&key_of.new[new]));
    left_over
}

/// Links the items that [`settle_equal`] left over, as far as they are alike and their keys fit.
pub(super) fn link_alike(
    items: &mut dyn Items,
    left_over: Members,
    criteria: &Criteria,
    partners: &mut Partners,
) {
    for search in [likeness::alike_in_any_order, likeness::with_one_change] {
        let free = partners.free(left_over);
        for pair in search(items, Members::picked(&free), criteria) {
            if items.fits_key(pair) {
                partners.link(pair);
            }
        }
    }
}
