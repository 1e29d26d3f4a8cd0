//! Aligns items whose order counts.
//!
//! The engine keeps as many items as it can. Between them are *gaps* of removed and added items,
//! and there those that are alike are paired, to be compared inside.
//!
//! ```text
//! old    A   B  C       D
//!        │      ╎       │       B is removed, C has changed, and X is added
//! new    A      C′  X   D
//!           └─ gap ──┘
//! ```

use super::ends::Ends;
use super::groups::Groups;
use super::items::Items;
use super::list::Members;
use super::partners::Partners;
use super::{likeness, tolerant};
use crate::align::{self, Problem, Settings, related, sparse};
use crate::model::{Metric, Sides, TokenEdit};
use crate::structure::rules::Rules;

/// Links pairs that rise on both sides.
pub(super) fn align(items: &mut dyn Items, all: Members, rules: &Rules, partners: &mut Partners) {
    let ends = Ends::find(items, all);
    let members = ends.middle;
    let mut script = script(items, members, rules);
    if !rules.has_tolerance() && is_better_in_place(items, members, &script) {
        script.clear();
    }
    ends.pairs().for_each(|pair| partners.settle(pair));

    let link_alike = |items: &mut dyn Items, gap: Members, partners: &mut Partners| {
        for pair in likeness::alike_in_order(items, gap, rules) {
            partners.link(pair);
        }
    };
    let keeps_changed_pairs = rules.has_tolerance() && members.leave_a_choice();
    let mut gap_start = Sides::both(0);
    for places in related::kept_pairs(&script, members.lengths()) {
        let pair = members.pair_at(places);
        let is_equal = items.is_equal(pair);
        let is_one_change = !is_equal && keeps_changed_pairs && items.changed_parts(pair, 2) == 1;
        // A pair that shares no more than a hash or a place is part of a gap.
        if !is_equal && !is_one_change {
            continue;
        }
        if places != gap_start {
            link_alike(items, members.between(gap_start, places), partners);
        }
        if is_equal {
            partners.settle(pair);
        } else {
            partners.link(pair);
        }
        gap_start = places.map(|place| place + 1);
    }
    link_alike(
        items,
        members.between(gap_start, members.lengths()),
        partners,
    );
}

fn script(items: &mut dyn Items, members: Members, rules: &Rules) -> Vec<TokenEdit> {
    if members.has_empty_side() {
        return sparse::script_keeping(Vec::new(), members.lengths());
    } else if !members.leave_a_choice() {
        return Vec::new();
    }
    let engine = Settings {
        metric: Metric::Indel,
        ..rules.engine.clone()
    };
    if rules.has_tolerance() {
        return tolerant::script(items, members, rules, &engine);
    }
    let symbols = Groups::new(items.fingerprints(members), rules).into_symbols();
    let problem = Problem {
        old: &symbols.sides.old,
        new: &symbols.sides.new,
        alphabet: symbols.alphabet,
    };
    align::script(problem, &engine).edits
}

/// Whether it makes fewer changes than `script` if every item keeps its place. Among a few values
/// that repeat, the engine would rather shift a stretch than change one item.
fn is_better_in_place(items: &mut dyn Items, members: Members, script: &[TokenEdit]) -> bool {
    let shifts = script.iter().any(|gap| gap.old.len() != gap.new.len());
    if members.old.len() != members.new.len() || !shifts {
        return false;
    }
    let changes: usize = (script.iter())
        .map(|gap| gap.old.len().max(gap.new.len()))
        .sum();
    let unequal = members.facing().filter(|&pair| !items.is_equal(pair));
    unequal.take(changes).count() < changes
}
