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
//!
//! Under a tolerance, keeping the most equal items is not enough. A changed item is one change if
//! it faces what it became, and two if it is removed here and added there. Among distinct items the
//! two agree. But a tolerance makes neighbours equal, and so a stretch of them can shift by one at
//! no loss of equal pairs, which parts the changed item from its partner. Within 1:
//!
//! ```text
//! old   5  6  5  6              old   5  6  5  6
//!       ╎  │  │  │                     ╲  ╲  ╲        three equal pairs either way,
//! new   9  6  5  6              new   9  6  5  6      but one change or two
//! ```
//!
//! So what is sought is the fewest changes. A wider tolerance makes no alignment dearer, and so it
//! cannot raise that least count. The same goes for patterns. But where added items are ignored, a shift
//! costs nothing, and the most equal pairs are the best again.

use std::cell::{Cell, RefCell};

use super::groups::Groups;
use super::items::{Ends, Items, Members, Pair, alphabet_and_points};
use super::partners::Partners;
use super::{likeness, patterns};
use crate::align::{self, Problem, Settings, related, sparse};
use crate::compare::tolerant;
use crate::model::{Metric, Sides, TokenEdit};
use crate::structure::criteria::Criteria;

/// To remove one item and add another makes this many changes.
const REMOVE_AND_ADD: usize = 2;
/// The search for the fewest changes may take this many steps for each item, which is enough for
/// any two lists of 64.
const STEPS_PER_ITEM: usize = 260;
/// It may compare each item this many times in runs of equal ones, beside once for each step.
const READINGS: usize = 4;
/// Substitutions make the engine's work grow with the length times the changes, even where items
/// are distinct. So they are tried only up to this many changes.
const MOST_SUBSTITUTIONS: usize = 1 << 16;

/// Aligns `all` the members, and enters pairs that rise on both sides in `partners`.
pub(super) fn align(
    items: &mut dyn Items,
    all: Members,
    criteria: &Criteria,
    partners: &mut Partners,
) {
    let ignores_added = criteria.ignored_additions.items;
    // The engine may settle for a longer script, so the verdict must not rest on it.
    if ignores_added {
        let mut pairs = Vec::new();
        if is_subsequence(items, all, &mut |pair| pairs.push(pair)) {
            return pairs.into_iter().for_each(|pair| partners.settle(pair));
        }
    }
    let ends = Ends::find(items, all);
    let members = ends.middle;
    let has_patterns = items.has_patterns(members.old);
    let mut script = script(items, members, has_patterns, criteria);
    if !criteria.has_tolerance() && !ignores_added && is_better_in_place(items, members, &script) {
        script.clear();
    }
    ends.pairs().for_each(|pair| partners.settle(pair));

    let link_alike = |items: &mut dyn Items, gap: Members, partners: &mut Partners| {
        for pair in likeness::alike_in_order(items, gap, criteria) {
            partners.link(pair);
        }
    };
    let keeps_changed_pairs =
        (criteria.has_tolerance() || has_patterns) && members.leave_a_choice();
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

/// Whether each old member equals a new one, in order, and calls `found` with the pairs so far. Each takes the
/// first that it can, which leaves the most to the others.
pub(super) fn is_subsequence(
    items: &mut dyn Items,
    members: Members,
    found: &mut dyn FnMut(Pair),
) -> bool {
    let lengths = members.lengths();
    let mut next = Sides::both(0);
    while next.old < lengths.old {
        if lengths.new - next.new < lengths.old - next.old {
            return false;
        }
        let pair = members.pair_at(next);
        if items.is_equal(pair) {
            found(pair);
            next.old += 1;
        }
        next.new += 1;
    }
    true
}

fn script(
    items: &mut dyn Items,
    members: Members,
    has_patterns: bool,
    criteria: &Criteria,
) -> Vec<TokenEdit> {
    if members.has_empty_side() {
        return sparse::script_keeping(Vec::new(), members.lengths());
    } else if !members.leave_a_choice() {
        return Vec::new();
    }
    let engine = Settings {
        metric: Metric::Indel,
        ..criteria.engine.clone()
    };
    let counts_additions = !criteria.ignored_additions.items;
    if (has_patterns || criteria.has_tolerance())
        && counts_additions
        && let Some(script) = fewest_changes(items, members, criteria, &engine)
    {
        return script;
    }
    if has_patterns {
        return patterns::script(items, members, criteria, &engine);
    } else if criteria.has_tolerance() {
        return many_changes(items, members, criteria, &engine);
    }
    let symbols = Groups::new(items.fingerprints(members), criteria).into_symbols();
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

/// Finds the script with the fewest changes, if they are few. A pair counts as 0 if it is equal, as
/// 1 if one part differs, and as a removal and an addition otherwise. `indel` is the engine's
/// settings without substitutions.
///
/// The diagonal search knows only matches. So each item is taken as two *halves*: first halves
/// match if at most one part differs, and second halves if none does. A pair then leaves two halves
/// unmatched for each change, as does an item that is removed or added.
fn fewest_changes(
    items: &mut dyn Items,
    members: Members,
    criteria: &Criteria,
    indel: &Settings,
) -> Option<Vec<TokenEdit>> {
    let lengths = members.lengths();
    let count = lengths.old + lengths.new;
    let steps = (STEPS_PER_ITEM * count).min(criteria.tuning.searched_edits.pow(2) / 2);
    let items = RefCell::new(items);
    let comparisons_left = Cell::new(steps + READINGS * count);
    // The second halves of a pair are mostly asked about right after the first.
    let last = Cell::new(None);
    let changed_parts = |pair: Pair| match last.get() {
        Some((known, parts)) if known == pair => parts,
        _ if comparisons_left.get() == 0 => REMOVE_AND_ADD,
        _ => {
            comparisons_left.set(comparisons_left.get() - 1);
            let parts = items.borrow_mut().changed_parts(pair, REMOVE_AND_ADD);
            last.set(Some((pair, parts)));
            parts
        }
    };
    let matches = |old: usize, new: usize| {
        let most_parts = 1 - old % 2;
        old % 2 == new % 2
            && changed_parts(members.pair_at(Sides::new(old / 2, new / 2))) <= most_parts
    };
    let halves = lengths.map(|length| 2 * length);
    let edits = related::few_edits(halves, matches, steps as u64, indel)?;
    if comparisons_left.get() == 0 {
        return None;
    }
    // An item's halves may have matched two different items. The equal one is worth both matches.
    let mut chain: Vec<sparse::Pair> = Vec::new();
    for pair in related::kept_pairs(&edits, halves) {
        let (old, new) = ((pair.old / 2) as u32, (pair.new / 2) as u32);
        chain.pop_if(|last| last.0 == old || last.1 == new);
        chain.push((old, new));
    }
    Some(sparse::script_keeping(chain, lengths))
}

/// Finds the script that keeps the most equal pairs, or the shortest one with substitutions if that
/// makes fewer changes. For items without parts, the latter has the fewest there can be.
fn many_changes(
    items: &mut dyn Items,
    members: Members,
    criteria: &Criteria,
    indel: &Settings,
) -> Vec<TokenEdit> {
    let counts_additions = !criteria.ignored_additions.items;
    let (alphabet, points) = alphabet_and_points(items, members, criteria);
    let script = |items: &mut dyn Items, settings: &Settings| {
        let mut is_equal = |places| items.is_equal(members.pair_at(places));
        let script =
            tolerant::script_within(&alphabet, &points, &mut is_equal, usize::MAX, settings);
        script.expect("there is no limit").edits
    };
    let keeping_most = script(items, indel);

    // Every item that the longer side does not keep is a change, whatever the alignment.
    let unkept = Sides::from_fn(|side| {
        keeping_most
            .iter()
            .map(|gap| gap.spans()[side].len())
            .sum::<usize>()
    });
    let least = unkept.old.max(unkept.new);
    let never_shifts_back = related::cost(&keeping_most, Metric::Levenshtein) == least;
    if never_shifts_back || !counts_additions || least > MOST_SUBSTITUTIONS {
        return keeping_most;
    }
    let levenshtein = Settings {
        metric: Metric::Levenshtein,
        ..indel.clone()
    };
    let substituting = script(items, &levenshtein);
    if changes(items, members, &substituting) < changes(items, members, &keeping_most) {
        substituting
    } else {
        keeping_most
    }
}

/// Counts the changes that `script` makes, if the items of each gap are paired in their order.
fn changes(items: &mut dyn Items, members: Members, script: &[TokenEdit]) -> usize {
    let in_gap = |edit: &TokenEdit| {
        let places = edit.spans();
        let gap = members.between(
            places.map(|range| range.start),
            places.map(|range| range.end),
        );
        let paired: usize = gap
            .facing()
            .map(|pair| items.changed_parts(pair, REMOVE_AND_ADD))
            .sum();
        paired + gap.old.len().abs_diff(gap.new.len())
    };
    script.iter().map(in_gap).sum()
}
