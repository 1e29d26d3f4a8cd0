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

use std::cell::RefCell;

use super::ends::Ends;
use super::groups::Groups;
use super::items::Items;
use super::list::Members;
use super::partners::Partners;
use super::{likeness, unordered};
use crate::align::{self, Problem, Settings, related_script_within, sparse};
use crate::diff::{Run, runs};
use crate::model::{Metric, Sides, TokenEdit};
use crate::structure::rules::Rules;

/// Links pairs that rise on both sides.
pub(super) fn align(items: &mut dyn Items, all: Members, rules: &Rules, partners: &mut Partners) {
    let ends = Ends::find(items, all);
    let members = ends.middle;
    let mut script = script(items, members, rules);
    if is_better_in_place(items, members, &script) {
        script.clear();
    }
    ends.pairs().for_each(|pair| partners.settle(pair));

    let link_alike = |items: &mut dyn Items, gap: Members, partners: &mut Partners| {
        for pair in likeness::alike_in_order(items, gap, rules.tuning) {
            partners.link(pair);
        }
    };
    let mut gap_start = Sides::both(0);
    for places in kept(&script, members.lengths()) {
        // A pair that shares no more than a hash or a place is part of a gap.
        let pair = members.pair_at(places);
        if !items.is_equal(pair) {
            continue;
        }
        if places != gap_start {
            link_alike(items, members.between(gap_start, places), partners);
        }
        partners.settle(pair);
        gap_start = places.map(|place| place + 1);
    }
    link_alike(
        items,
        members.between(gap_start, members.lengths()),
        partners,
    );
}

/// The places of the pairs that `script` leaves alone.
fn kept(script: &[TokenEdit], lengths: Sides<usize>) -> impl Iterator<Item = Sides<usize>> {
    let equal_runs = runs(script, lengths.map(|length| 0..length)).filter_map(|run| match run {
        Run::Equal(kept) => Some(kept.old.zip(kept.new)),
        Run::Changed(_) => None,
    });
    equal_runs.flatten().map(|(old, new)| Sides::new(old, new))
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
        return tolerant_script(items, members, rules, &engine);
    }
    let symbols = Groups::new(items.fingerprints(members), rules).into_symbols();
    let problem = Problem {
        old: &symbols.sides.old,
        new: &symbols.sides.new,
        alphabet: symbols.alphabet,
    };
    align::script(problem, &engine).edits
}

/// Symbols cannot express a tolerance. While the edits are few, the diagonal search asks the items
/// themselves. Beyond that, they are matched in any order, and the longest chain in order is kept.
fn tolerant_script(
    items: &mut dyn Items,
    members: Members,
    rules: &Rules,
    engine: &Settings,
) -> Vec<TokenEdit> {
    let lengths = members.lengths();
    let items = RefCell::new(items);
    let is_equal = |old: usize, new: usize| {
        let pair = members.pair_at(Sides::new(old, new));
        items.borrow_mut().is_equal(pair)
    };
    let limit = rules.tuning.searched_edits;
    if let Some(script) = related_script_within(lengths, is_equal, limit, engine) {
        return script.edits;
    }
    let mut pairs = Vec::new();
    unordered::match_equal(items.into_inner(), members, rules, &mut |pair| {
        pairs.push((
            members.old.place_of(pair.old),
            members.new.place_of(pair.new),
        ));
    });
    pairs.sort_unstable();
    sparse::script_keeping(sparse::longest_chain(pairs.into_iter()), lengths)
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
