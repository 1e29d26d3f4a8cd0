//! Pairs as many equal items as can be paired, in any order.

use super::groups::{Group, Groups, Guesses};
use super::items::{Ends, Items, Members, Pair, alphabet_and_points};
use super::patterns;
use crate::compare::tolerant;
use crate::model::Sides;
use crate::structure::criteria::Criteria;

/// Pairs as many equal members as it can, and calls `found` with each pair.
pub(super) fn match_equal(
    items: &mut dyn Items,
    members: Members,
    criteria: &Criteria,
    found: &mut dyn FnMut(Pair),
) {
    if criteria.has_tolerance() || items.has_patterns(members.old) {
        return match_by_fingerprint(items, members, criteria, found);
    }
    // Where equality is transitive, any equal partner is as good as another. Taking those at the
    // ends first saves work, and of many like lines leaves over the one that a reader would expect.
    let ends = Ends::find(items, members);
    match_by_fingerprint(items, ends.middle, criteria, found);
    ends.pairs().for_each(found);
}

/// Does what [`match_equal`] does, but compares an item with one possible partner only once. Arrays
/// that lie inside each other would double any second look at each level.
pub(super) fn match_by_fingerprint(
    items: &mut dyn Items,
    members: Members,
    criteria: &Criteria,
    found: &mut dyn FnMut(Pair),
) {
    if !members.leave_a_choice() {
        match_facing(items, members, found);
    } else if items.has_patterns(members.old) {
        patterns::largest_matching(items, members, criteria, found);
    } else if criteria.has_tolerance() && have_few_shapes(items, members) {
        match_near(items, members, criteria, found);
    } else {
        match_in_groups(items, members, criteria, found);
    }
}

fn match_facing(items: &mut dyn Items, members: Members, found: &mut dyn FnMut(Pair)) {
    let equal = members.facing().filter(|&pair| items.is_equal(pair));
    equal.for_each(found);
}

/// Nested arrays repeat this frame at each depth, so each step keeps its variables in a frame of its own.
fn match_in_groups(
    items: &mut dyn Items,
    members: Members,
    criteria: &Criteria,
    found: &mut dyn FnMut(Pair),
) {
    // Items that share a fingerprint are as a rule all equal. If they pair off in order until one
    // side runs out, no matching has more pairs. Under a tolerance they share only a shape.
    let groups = Groups::new(items.fingerprints(members), criteria);
    let mut guesses = Guesses::new(members);
    guess_or_match(items, &groups, &mut guesses, criteria, found);
    let mut all_hold = true;
    guesses.check(items, |_, _| all_hold = false);
    if !all_hold {
        match_refuted(items, &groups, &mut guesses, criteria, found);
    }
    drop(groups);
    guesses.into_pairs().for_each(found);
}

fn is_guessed(group: Group, criteria: &Criteria) -> bool {
    group.is_one_pair() || !criteria.has_tolerance()
}

#[inline(never)]
fn guess_or_match(
    items: &mut dyn Items,
    groups: &Groups,
    guesses: &mut Guesses,
    criteria: &Criteria,
    found: &mut dyn FnMut(Pair),
) {
    for group in groups.iter() {
        if is_guessed(group, criteria) {
            guesses.pair_off(group);
        } else if group.is_shared() {
            let members = group.items(guesses.members);
            match_near(items, Members::picked(&members), criteria, found);
        }
    }
}

/// Matches anew the groups in which a guess was wrong.
#[inline(never)]
fn match_refuted(
    items: &mut dyn Items,
    groups: &Groups,
    guesses: &mut Guesses,
    criteria: &Criteria,
    found: &mut dyn FnMut(Pair),
) {
    for group in groups.iter() {
        if is_guessed(group, criteria) && !group.is_one_pair() && !guesses.hold_for(group) {
            guesses.withdraw(group);
            let members = group.items(guesses.members);
            let pairs = largest_matching(items, Members::picked(&members), criteria);
            pairs.into_iter().for_each(&mut *found);
        }
    }
}

/// Whether the members are many, and most of the first ones differ only in their numbers. To group
/// them by fingerprint would then read them all and tell few apart.
fn have_few_shapes(items: &mut dyn Items, members: Members) -> bool {
    const SAMPLE: usize = 1024;
    const FEW: usize = SAMPLE / 16;
    if members.old.len() < 4 * SAMPLE {
        return false;
    }
    let mut shapes = items
        .fingerprints(members.between(Sides::both(0), Sides::new(SAMPLE, 0)))
        .old;
    shapes.sort_unstable();
    shapes.dedup();
    shapes.len() <= FEW
}

/// Pairs members that mostly differ only in their numbers.
fn match_near(
    items: &mut dyn Items,
    members: Members,
    criteria: &Criteria,
    found: &mut dyn FnMut(Pair),
) {
    let is_one_length = members.old.len() == members.new.len();
    if is_one_length && members.facing().all(|pair| items.is_equal(pair)) {
        members.facing().for_each(found);
    } else {
        largest_matching(items, members, criteria)
            .into_iter()
            .for_each(found);
    }
}

/// Finds a largest matching of equal members, even if equality is not transitive.
fn largest_matching(items: &mut dyn Items, members: Members, criteria: &Criteria) -> Vec<Pair> {
    let (alphabet, points) = alphabet_and_points(items, members, criteria);
    let mut is_equal = |places| items.is_equal(members.pair_at(places));
    let matching = tolerant::largest_matching(&alphabet, &points, &mut is_equal, &criteria.engine);
    matching
        .into_iter()
        .map(|places| members.pair_at(places))
        .collect()
}
