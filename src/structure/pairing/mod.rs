//! Decides which old item became which new one. An item is an element, a row or a line.
//!
//! ```text
//!                              ┌─ order counts ──▶ ordered.rs ───┐
//! items ─▶ groups by key ─▶ ───┤                                 ├─▶ what is left is paired
//!                              └─ it does not ───▶ unordered.rs ─┘   by likeness.rs
//! ```
//!
//! Under a tolerance, both ways use the same means as lines of text do (`compare/tolerant/`).

mod groups;
mod items;
mod likeness;
mod ordered;
mod partners;
#[cfg(test)]
mod tests;
mod unordered;

use groups::{Group, Groups, Guesses};
use items::List;
pub(super) use items::{Item, Items, Members, Pair, Selection};
pub(super) use likeness::alike_in_any_order;
pub(super) use partners::ItemEdit;
use partners::Partners;

pub(super) use crate::compare::tolerant::{Coordinate, PointsBuilder};
use crate::model::Sides;
use crate::structure::criteria::{Criteria, Order};

/// Works out what became of the items that are selected.
pub(super) fn edits<'s>(
    items: &mut dyn Items,
    selections: &'s Sides<Selection>,
    order: Order,
    criteria: &Criteria,
) -> impl Iterator<Item = ItemEdit> + use<'s> {
    let all = selections.as_ref().map(Selection::list);
    let mut partners = Partners::new(selections.as_ref().map(|selection| selection.total));
    match items.keys(all) {
        None => pair_group(items, all, order, criteria, &mut partners),
        Some(keys) => pair_by_key(
            items,
            all,
            Groups::new(keys, criteria),
            order,
            criteria,
            &mut partners,
        ),
    }
    partners.into_edits(all.old)
}

fn pair_group(
    items: &mut dyn Items,
    group: Members,
    order: Order,
    criteria: &Criteria,
    partners: &mut Partners,
) {
    if group.has_empty_side() {
        return partners.add_at_end(group.new.iter());
    }
    match order {
        Order::Counts => {
            ordered::align(items, group, criteria, partners);
            partners.add_in_place(group);
        }
        Order::Ignored => {
            unordered::match_equal(items, group, criteria, &mut |pair| partners.settle(pair));
            let free = partners.free(group);
            let free = Members::picked(&free);
            for pair in likeness::alike_in_any_order(items, free, criteria) {
                partners.link(pair);
            }
            // Items in order are paired even if they share nothing, as two numbers are. Ignoring
            // the order must not turn that one change into a removal and an addition.
            let rest = partners.free(group);
            for pair in likeness::with_few_changes(items, Members::picked(&rest), criteria) {
                partners.link(pair);
            }
            partners.add_at_end(free.new.iter());
        }
    }
}

/// Whether [`edits`] would find nothing but equal pairs.
pub(super) fn are_equal(
    items: &mut dyn Items,
    selections: &Sides<Selection>,
    order: Order,
    criteria: &Criteria,
) -> bool {
    let all = selections.as_ref().map(Selection::list);
    if all.old.len() != all.new.len() {
        return false;
    }
    let Some(keys) = items.keys(all) else {
        return is_equal_group(items, all, order, criteria);
    };
    Groups::new(keys, criteria).iter().all(|group| {
        if group.is_one_pair() {
            return items.is_equal(all.pair_at(group.first_places()));
        }
        let mut is_equal = true;
        for_each_key(items, all, group, |items, members| {
            is_equal &= is_equal_group(items, members, order, criteria);
        });
        is_equal
    })
}

fn is_equal_group(
    items: &mut dyn Items,
    group: Members,
    order: Order,
    criteria: &Criteria,
) -> bool {
    if group.old.len() != group.new.len() {
        return false;
    }
    if order == Order::Counts {
        return group.facing().all(|pair| items.is_equal(pair));
    }
    let mut pairs = 0;
    unordered::match_by_fingerprint(items, group, criteria, &mut |_| pairs += 1);
    pairs == group.old.len()
}

/// Pairs as many equal items as it can in any order, and returns those that are left over.
pub(super) fn left_over(
    items: &mut dyn Items,
    totals: Sides<usize>,
    criteria: &Criteria,
) -> Sides<Vec<Item>> {
    let all = totals.map(List::all);
    let mut partners = Partners::new(totals);
    unordered::match_equal(items, all, criteria, &mut |pair| partners.settle(pair));
    partners.free(all)
}

/// Pairs the items whose key is once on each side. Those of any other key go to `pair_group`.
fn pair_by_key(
    items: &mut dyn Items,
    all: Members,
    groups: Groups,
    order: Order,
    criteria: &Criteria,
    partners: &mut Partners,
) {
    let mut guesses = Guesses::new(all);
    for group in groups.iter() {
        if group.is_one_pair() {
            guesses.pair_off(group);
        } else if group.is_shared() {
            for_each_key(items, all, group, |items, members| {
                pair_group(items, members, order, criteria, partners);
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
fn for_each_key(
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
