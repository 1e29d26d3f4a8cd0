//! Splits items by their keys.

use super::groups::{Group, Groups};
use super::guesses::Guesses;
use super::items::Items;
use super::list::{Members, Pair};
use super::partners::Partners;
use crate::model::Sides;

/// Pairs the items whose key is once on each side. Those of any other key go to `pair_group`.
pub(super) fn pair(
    items: &mut dyn Items,
    all: Members,
    groups: Groups,
    partners: &mut Partners,
    pair_group: impl Fn(&mut dyn Items, Members, &mut Partners),
) {
    let mut guesses = Guesses::new(all);
    for group in groups.iter() {
        if group.is_one_pair() {
            guesses.pair_off(group);
        } else if group.is_shared() {
            for_each_key(items, all, group, |items, members| {
                pair_group(items, members, partners);
            });
        } else {
            partners.add_at_end(group.places().new.map(|place| all.new.get(place)));
        }
    }
    drop(groups);
    guesses.check(items, |items, pair| {
        if share_a_key(items, pair) {
            partners.link(pair);
        } else {
            partners.add_at_end([pair.new]);
        }
    });
    guesses.into_pairs().for_each(|pair| partners.settle(pair));
}

fn share_a_key(items: &mut dyn Items, pair: Pair) -> bool {
    let keys = items.keys(Members::of_pair(pair));
    keys.is_none_or(|keys| keys.old == keys.new)
}

/// Calls `visit` with the items of each key in the group. It has several only if their hashes
/// collide once they are cut short.
pub(super) fn for_each_key(
    items: &mut dyn Items,
    all: Members,
    group: Group,
    mut visit: impl FnMut(&mut dyn Items, Members),
) {
    let group = group.items(all);
    let members = Members::picked(&group);
    let is_mixed = |keys: &Sides<Vec<u64>>| {
        let mut all_keys = keys.old.iter().chain(&keys.new);
        let first = all_keys.next();
        all_keys.any(|key| Some(key) != first)
    };
    let Some(keys) = items.keys(members).filter(is_mixed) else {
        return visit(items, members);
    };
    let mut distinct = [&keys.old[..], &keys.new].concat();
    distinct.sort_unstable();
    distinct.dedup();
    for key in distinct {
        let holders = Sides::from_fn(|side| {
            let keyed = group[side].iter().zip(&keys[side]);
            let holders = keyed.filter(|&(_, &own)| own == key);
            holders.map(|(&item, _)| item).collect()
        });
        visit(items, Members::picked(&holders));
    }
}
