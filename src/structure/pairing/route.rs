//! The ways into pairing. Each splits the items by key, and then goes by whether order counts.

use super::groups::Groups;
use super::items::Items;
use super::list::{Item, List, Members, Selection};
use super::partners::{ItemEdit, Partners};
use super::{keyed, likeness, ordered, unordered};
use crate::model::Sides;
use crate::structure::rules::{Order, Rules};

/// What became of the items that are selected.
pub(in crate::structure) fn edits<'s>(
    items: &mut dyn Items,
    selections: &'s Sides<Selection>,
    rules: &Rules,
) -> impl Iterator<Item = ItemEdit> + use<'s> {
    let all = selections.as_ref().map(Selection::list);
    let mut partners = Partners::new(selections.as_ref().map(|selection| selection.total));
    let pair_group = |items: &mut dyn Items, group: Members, partners: &mut Partners| {
        pair_group(items, group, rules, partners);
    };
    match items.keys(all) {
        None => pair_group(items, all, &mut partners),
        Some(keys) => keyed::pair(
            items,
            all,
            Groups::new(keys, rules),
            &mut partners,
            pair_group,
        ),
    }
    partners.into_edits(all.old)
}

fn pair_group(items: &mut dyn Items, group: Members, rules: &Rules, partners: &mut Partners) {
    if group.has_empty_side() {
        return partners.add_at_end(group.new.iter());
    }
    match rules.order {
        Order::Counts => {
            ordered::align(items, group, rules, partners);
            partners.add_in_place(group);
        }
        Order::Ignored => {
            unordered::match_equal(items, group, rules, &mut |pair| partners.settle(pair));
            let free = partners.free(group);
            let free = Members::picked(&free);
            for pair in likeness::alike_in_any_order(items, free, rules) {
                partners.link(pair);
            }
            // Items in order are paired even if they share nothing, as two numbers are. Ignoring
            // the order must not turn that one change into a removal and an addition.
            let rest = partners.free(group);
            for pair in likeness::with_few_changes(items, Members::picked(&rest), rules) {
                partners.link(pair);
            }
            partners.add_at_end(free.new.iter());
        }
    }
}

/// Whether [`edits`] would find nothing but equal pairs.
pub(in crate::structure) fn are_equal(
    items: &mut dyn Items,
    selections: &Sides<Selection>,
    rules: &Rules,
) -> bool {
    let all = selections.as_ref().map(Selection::list);
    if all.old.len() != all.new.len() {
        return false;
    }
    let Some(keys) = items.keys(all) else {
        return is_equal_group(items, all, rules);
    };
    Groups::new(keys, rules).iter().all(|group| {
        if group.is_one_pair() {
            return items.is_equal(all.pair_at(group.first_places()));
        }
        let mut is_equal = true;
        keyed::for_each_key(items, all, group, |items, members| {
            is_equal &= is_equal_group(items, members, rules);
        });
        is_equal
    })
}

fn is_equal_group(items: &mut dyn Items, group: Members, rules: &Rules) -> bool {
    if group.old.len() != group.new.len() {
        return false;
    }
    if rules.order == Order::Counts {
        return group.facing().all(|pair| items.is_equal(pair));
    }
    let mut pairs = 0;
    unordered::match_by_fingerprint(items, group, rules, &mut |_| pairs += 1);
    pairs == group.old.len()
}

/// The fewest of so many items that are left over when equal ones are paired in any order.
pub(in crate::structure) fn left_over(
    items: &mut dyn Items,
    totals: Sides<usize>,
    rules: &Rules,
) -> Sides<Vec<Item>> {
    let all = totals.map(List::all);
    let mut partners = Partners::new(totals);
    unordered::match_equal(items, all, rules, &mut |pair| partners.settle(pair));
    partners.free(all)
}
