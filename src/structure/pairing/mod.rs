//! Decides which old item became which new one. An item is an element, a row or a line.
//!
//! ```text
//!                              ┌─ order counts ──▶ ordered.rs ───┐
//! items ─▶ groups by key ─▶ ───┤                                 ├─▶ what is left is paired
//!                              └─ it does not ───▶ unordered.rs ─┘   by likeness.rs
//! ```
//!
//! Under a tolerance, both ways use the same means as lines of text do (`compare/tolerant/`). Where old
//! items have wildcards or ignore additions, both use `patterns.rs`.

mod accepted;
mod groups;
mod items;
mod likeness;
mod open_keys;
mod ordered;
mod partners;
mod patterns;
#[cfg(test)]
mod tests;
mod unordered;

pub(super) use accepted::AcceptedPairs;
use groups::{Group, Groups, Guesses};
pub(super) use items::{Item, Items, List, Members, Pair, Selection};
pub(super) use likeness::alike_in_any_order;
#[cfg(feature = "cli")]
pub(super) use likeness::are_alike_anywhere;
pub(super) use partners::{ItemEdit, Partners};

pub(super) use crate::compare::tolerant::{Coordinate, PointsBuilder};
use crate::model::{Side, Sides};
use crate::structure::criteria::{Criteria, Order};

/// Works out what became of the items that are selected.
pub(super) fn partners(
    items: &mut dyn Items,
    selections: &Sides<Selection>,
    order: Order,
    criteria: &Criteria,
) -> Partners {
    let all = selections.as_ref().map(Selection::list);
    let mut partners = Partners::new(selections.as_ref().map(|selection| selection.total));
    match items.keys(all) {
        Some(keys) if needs_open_keys(items, all, order, criteria) => {
            if let Some(pairs) = search_open_keys(items, selections, &keys, order, criteria) {
                pairs.into_iter().for_each(|pair| partners.settle(pair));
            } else {
                let left_over = open_keys::settle_equal(items, all, &keys, criteria, &mut partners);
                open_keys::link_alike(items, Members::picked(&left_over), criteria, &mut partners);
            }
            let rest = partners.free(all);
            let rest = Members::picked(&rest);
            let keys = items.keys(rest);
            pair_members(items, rest, keys, order, criteria, &mut partners);
        }
        keys => pair_members(items, all, keys, order, criteria, &mut partners),
    }
    if criteria.ignored_additions.items {
        partners.forget_additions();
    }
    partners
}

fn has_open_keys(items: &mut dyn Items, all: Members) -> bool {
    items.has_patterns(all.old) && all.old.iter().any(|old| items.has_open_key(old))
}

/// Whether some keys are open, and the members differ if all keys are taken as they are written.
fn needs_open_keys(items: &mut dyn Items, all: Members, order: Order, criteria: &Criteria) -> bool {
    has_open_keys(items, all) && !are_equal_members(items, all, order, criteria)
}

/// Pairs members by their `keys` as those are written, if they have any.
fn pair_members(
    items: &mut dyn Items,
    members: Members,
    keys: Option<Sides<Vec<u64>>>,
    order: Order,
    criteria: &Criteria,
    partners: &mut Partners,
) {
    match keys.map(|keys| Groups::new(keys, criteria)) {
        None => pair_group(items, members, order, criteria, partners),
        Some(groups) => pair_by_key(items, members, groups, order, criteria, partners),
    }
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
            for pair in likeness::with_one_change(items, Members::picked(&rest), criteria) {
                partners.link(pair);
            }
            partners.add_at_end(free.new.iter());
        }
    }
}

/// Whether [`partners`](fn@partners) would find nothing but equal pairs.
pub(super) fn are_equal(
    items: &mut dyn Items,
    selections: &Sides<Selection>,
    order: Order,
    criteria: &Criteria,
) -> bool {
    let all = selections.as_ref().map(Selection::list);
    are_equal_members(items, all, order, criteria)
        || are_equal_by_open_keys(items, selections, order, criteria)
}

/// Nested arrays repeat the frame of [`are_equal`] at each depth, so this rare case has a frame of its own.
#[inline(never)]
fn are_equal_by_open_keys(
    items: &mut dyn Items,
    selections: &Sides<Selection>,
    order: Order,
    criteria: &Criteria,
) -> bool {
    let all = selections.as_ref().map(Selection::list);
    if !have_fitting_lengths(all, criteria) || !has_open_keys(items, all) {
        return false;
    }
    let Some(keys) = items.keys(all) else {
        return false;
    };
    let mut partners = Partners::new(selections.as_ref().map(|selection| selection.total));
    open_keys::settle_equal(items, all, &keys, criteria, &mut partners);
    are_equal_members(items, Members::picked(&partners.free(all)), order, criteria)
        || search_open_keys(items, selections, &keys, order, criteria).is_some()
}

/// Finds partners for the open keys that leave all other items equal, if some of those must keep their order.
fn search_open_keys(
    items: &mut dyn Items,
    selections: &Sides<Selection>,
    keys: &Sides<Vec<u64>>,
    order: Order,
    criteria: &Criteria,
) -> Option<Vec<Pair>> {
    let all = selections.as_ref().map(Selection::list);
    if order == Order::Ignored || !have_fitting_lengths(all, criteria) {
        return None;
    }
    open_keys::Search::new(all, keys).run(items, criteria, |items, pairs| {
        let mut partners = Partners::new(selections.as_ref().map(|selection| selection.total));
        pairs.iter().for_each(|&pair| partners.settle(pair));
        are_equal_members(items, Members::picked(&partners.free(all)), order, criteria)
    })
}

fn have_fitting_lengths(members: Members, criteria: &Criteria) -> bool {
    let Sides { old, new } = members.lengths();
    old == new || (old < new && criteria.ignored_additions.items)
}

/// Whether [`pair_members`] would find nothing but equal pairs.
fn are_equal_members(
    items: &mut dyn Items,
    all: Members,
    order: Order,
    criteria: &Criteria,
) -> bool {
    if !have_fitting_lengths(all, criteria) {
        return false;
    }
    match items.keys(all) {
        None => is_equal_group(items, all, order, criteria),
        Some(keys) => are_equal_by_key(items, all, keys, order, criteria),
    }
}

fn are_equal_by_key(
    items: &mut dyn Items,
    all: Members,
    keys: Sides<Vec<u64>>,
    order: Order,
    criteria: &Criteria,
) -> bool {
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
    if !have_fitting_lengths(group, criteria) {
        return false;
    }
    if order == Order::Counts {
        return ordered::is_subsequence(items, group, &mut |_| {});
    }
    let mut pairs = 0;
    unordered::match_by_fingerprint(items, group, criteria, &mut |_| pairs += 1);
    pairs == group.old.len()
}

/// Pairs as many equal items as it can in any order, and no others.
pub(super) fn equal_partners(
    items: &mut dyn Items,
    selections: &Sides<Selection>,
    criteria: &Criteria,
) -> Partners {
    let all = selections.as_ref().map(Selection::list);
    let mut partners = Partners::new(selections.as_ref().map(|selection| selection.total));
    unordered::match_equal(items, all, criteria, &mut |pair| partners.settle(pair));
    partners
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
        } else if group.has_several() {
            for_each_key(items, all, group, |items, members| {
                for side in Side::BOTH
                    .into_iter()
                    .filter(|&side| members[side].len() > 1)
                {
                    partners.note_repeat(side, [members[side].get(0), members[side].get(1)]);
                }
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
