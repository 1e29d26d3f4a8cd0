//! Pairs as many equal items as can be paired, in any order.

use super::ends::Ends;
use super::groups::Groups;
use super::guesses::Guesses;
use super::items::Items;
use super::list::{Members, Pair};
use super::matching;
use crate::structure::rules::Rules;

/// Calls `found` with each pair.
pub(super) fn match_equal(
    items: &mut dyn Items,
    members: Members,
    rules: &Rules,
    found: &mut dyn FnMut(Pair),
) {
    if rules.has_tolerance() {
        return match_by_fingerprint(items, members, rules, found);
    }
    // Where equality is transitive, any equal partner is as good as another. Taking those at the
    // ends first saves work, and of many like lines leaves over the one that a reader would expect.
    let ends = Ends::find(items, members);
    match_by_fingerprint(items, ends.middle, rules, found);
    ends.pairs().for_each(found);
}

/// As [`match_equal`], but an item with only one possible partner is compared only once. Arrays
/// that lie inside each other would double any second look at each level.
pub(super) fn match_by_fingerprint(
    items: &mut dyn Items,
    members: Members,
    rules: &Rules,
    found: &mut dyn FnMut(Pair),
) {
    if !members.leave_a_choice() {
        let equal = members.facing().filter(|&pair| items.is_equal(pair));
        return equal.for_each(found);
    }
    // Items that share a fingerprint are as a rule all equal. If they pair off in order until one
    // side runs out, no matching has more pairs.
    let groups = Groups::new(items.fingerprints(members), rules);
    let mut guesses = Guesses::new(members);
    groups.iter().for_each(|group| guesses.pair_off(group));
    let mut all_hold = true;
    guesses.check(items, |_, _| all_hold = false);
    if !all_hold {
        for group in groups.iter() {
            if !group.is_one_pair() && !guesses.hold_for(group) {
                guesses.withdraw(group);
                let pairs = matching::largest(items, Members::picked(&group.items(members)));
                pairs.into_iter().for_each(&mut *found);
            }
        }
    }
    drop(groups);
    guesses.into_pairs().for_each(found);
}
