//! Pairs changed items with what they became, by the features that they share.
//!
//! Where the items are few, every pair is scored. Where they are many, that would take too long, so
//! each feature that just one item has on each side, as an id does, votes for that pair.
//!
//! Likeness shapes the list of changes, but never the verdict.

use std::cmp::{Ordering, Reverse};

use super::items::{Item, Items, Members, Pair};
use crate::align::sparse;
use crate::model::{Side, Sides};
use crate::structure::criteria::Criteria;

/// The score of two items that share all their features.
const FULL_SCORE: usize = 1000;
/// To change this many features makes no more changes than to remove one item and add another.
const FEW_FEATURES: usize = 2;

/// How much two items must share to be paired, which depends on what else speaks for the pair.
#[derive(Clone, Copy)]
enum Requirement {
    /// The items stand in the same gap. A quarter of their features must be shared, or all but a
    /// few.
    SamePlace,
    /// Nothing else speaks for the pair. Half of their features must be shared.
    Anywhere,
    /// Pairing them must make fewer changes. All but one of their features must be shared.
    OneChange,
}

impl Requirement {
    /// Scores two items that share this many features, of which the larger has `most`, if that is enough.
    fn score(self, shared: usize, most: usize) -> Option<usize> {
        let is_enough = match self {
            Self::SamePlace if 4 * shared >= most => true,
            Self::SamePlace => most - shared <= FEW_FEATURES,
            Self::OneChange => most - shared <= 1,
            Self::Anywhere => shared > 0 && 2 * shared >= most,
        };
        is_enough.then(|| 1 + FULL_SCORE * shared / most.max(1))
    }
}

/// The sorted features of an item.
struct Features(Vec<u64>);

impl Features {
    fn of(items: &mut dyn Items, side: Side, item: Item) -> Self {
        let mut features = Vec::new();
        items.features(side, item, &mut features);
        features.sort_unstable();
        Self(features)
    }

    fn of_all(items: &mut dyn Items, members: Members) -> Sides<Vec<Self>> {
        Sides::from_fn(|side| {
            let profile = |item| Self::of(items, side, item);
            members[side].iter().map(profile).collect()
        })
    }

    fn shared_with(&self, other: &Self) -> usize {
        let (mut own, mut others) = (&self.0[..], &other.0[..]);
        let mut shared = 0;
        while let ([first, rest @ ..], [other_first, other_rest @ ..]) = (own, others) {
            match first.cmp(other_first) {
                Ordering::Less => own = rest,
                Ordering::Greater => others = other_rest,
                Ordering::Equal => {
                    shared += 1;
                    (own, others) = (rest, other_rest);
                }
            }
        }
        shared
    }
}

/// Two items with their features.
#[derive(Clone, Copy)]
struct Candidate<'p> {
    pair: Pair,
    features: Sides<&'p Features>,
}

impl<'p> Candidate<'p> {
    fn at(places: Sides<usize>, members: Members, features: &'p Sides<Vec<Features>>) -> Self {
        Self {
            pair: members.pair_at(places),
            features: Sides::from_fn(|side| &features[side][places[side]]),
        }
    }

    /// Scores the pair above 0, or returns None if the two items are not alike.
    fn score(
        self,
        items: &mut dyn Items,
        requirement: Requirement,
        criteria: &Criteria,
    ) -> Option<usize> {
        let as_pattern = self.score_as_pattern(items, requirement);
        as_pattern.max(self.score_by_features(items, requirement, criteria))
    }

    /// Features show neither what a wildcard matches nor which additions are ignored. So a pattern shares
    /// all its parts that have not changed.
    fn score_as_pattern(self, items: &mut dyn Items, requirement: Requirement) -> Option<usize> {
        let counts = self.features.map(|features| features.0.len());
        if counts.any(|&count| count == 0) || !items.has_patterns(Members::of_pair(self.pair).old) {
            return None;
        }
        let changed = items.changed_parts(self.pair, counts.old + FEW_FEATURES + 1);
        let most = counts.old.max(changed);
        requirement.score(most - changed, most)
    }

    fn score_by_features(
        self,
        items: &mut dyn Items,
        requirement: Requirement,
        criteria: &Criteria,
    ) -> Option<usize> {
        let Sides { old, new } = self.features;
        let fewest = old.0.len().min(new.0.len());
        let most = old.0.len().max(new.0.len());
        // A value without parts is replaced in one change, by whatever it may be.
        if fewest == 0 {
            return requirement.score(0, 0);
        }
        // The sizes alone may rule it out, which spares going through a large item for each small
        // one.
        requirement.score(fewest, most)?;
        let mut shared = old.shared_with(new);
        // Numbers that are equal only by a tolerance count as shared if few changes are then left.
        // With more, a pair that they made alike would have more changes than it had as two items.
        if criteria.has_tolerance() && most - shared > 1 {
            let changed = items.changed_parts(self.pair, FEW_FEATURES + 1);
            if changed <= FEW_FEATURES {
                shared = shared.max(most.saturating_sub(changed));
            }
        }
        requirement.score(shared, most)
    }
}

fn are_alike(
    items: &mut dyn Items,
    pair: Pair,
    requirement: Requirement,
    criteria: &Criteria,
) -> bool {
    let features = Sides::from_fn(|side| Features::of(items, side, pair[side]));
    let features = features.as_ref();
    Candidate { pair, features }
        .score(items, requirement, criteria)
        .is_some()
}

/// Whether two items are alike even if nothing else speaks for the pair.
#[cfg(feature = "cli")]
pub(crate) fn are_alike_anywhere(items: &mut dyn Items, pair: Pair, criteria: &Criteria) -> bool {
    are_alike(items, pair, Requirement::Anywhere, criteria)
}

fn are_few(members: Members, criteria: &Criteria) -> bool {
    let Sides { old, new } = members.lengths();
    old.saturating_mul(new) <= criteria.tuning.scores_per_item.saturating_mul(old + new)
}

/// Finds the pairs that are alike within one gap. They rise on both sides.
pub(super) fn alike_in_order(
    items: &mut dyn Items,
    gap: Members,
    criteria: &Criteria,
) -> Vec<Pair> {
    if are_few(gap, criteria) {
        return best_in_order(items, gap, criteria);
    }
    let mut elected = elect(items, gap, Requirement::SamePlace, criteria);
    elected.sort_unstable();
    let mut pairs = Vec::new();
    let mut done = Sides::both(0);
    let anchors = sparse::longest_chain(elected.into_iter()).into_iter();
    let anchors = anchors.map(|(old, new)| Sides::new(old as usize, new as usize));
    for anchor in anchors.chain([gap.lengths()]) {
        let before = gap.between(done, anchor);
        if are_few(before, criteria) {
            pairs.extend(best_in_order(items, before, criteria));
        } else {
            pairs.extend(
                before
                    .facing()
                    .filter(|&pair| are_alike(items, pair, Requirement::SamePlace, criteria)),
            );
        }
        if anchor.old < gap.old.len() {
            pairs.push(gap.pair_at(anchor));
        }
        done = anchor.map(|place| place + 1);
    }
    pairs
}

/// Finds the pairs of [`alike_in_order`] that make fewer changes than a removal and an addition.
pub(super) fn with_one_change(
    items: &mut dyn Items,
    members: Members,
    criteria: &Criteria,
) -> Vec<Pair> {
    if members.has_empty_side() {
        return Vec::new();
    }
    let mut pairs = alike_in_order(items, members, criteria);
    pairs.retain(|&pair| are_alike(items, pair, Requirement::OneChange, criteria));
    pairs
}

/// Finds the rising pairs with the highest sum of scores, by the table of a longest common
/// subsequence in which each match weighs its score.
fn best_in_order(items: &mut dyn Items, gap: Members, criteria: &Criteria) -> Vec<Pair> {
    if gap.has_empty_side() {
        return Vec::new();
    }
    let features = Features::of_all(items, gap);
    let Sides {
        old: rows,
        new: columns,
    } = gap.lengths();
    let cell = |row: usize, column: usize| row * (columns + 1) + column;
    let mut score = |row: usize, column: usize| {
        Candidate::at(Sides::new(row, column), gap, &features).score(
            items,
            Requirement::SamePlace,
            criteria,
        )
    };
    // A cell holds the best sum for the items from its row and its column on.
    let mut best = vec![0; cell(rows, columns) + 1];
    for row in (0..rows).rev() {
        for column in (0..columns).rev() {
            let paired =
                score(row, column).map_or(0, |score| score + best[cell(row + 1, column + 1)]);
            let unpaired = best[cell(row + 1, column)].max(best[cell(row, column + 1)]);
            best[cell(row, column)] = paired.max(unpaired);
        }
    }
    let mut pairs = Vec::new();
    let (mut row, mut column) = (0, 0);
    while row < rows && column < columns {
        let gain = best[cell(row, column)] - best[cell(row + 1, column + 1)];
        if score(row, column) == Some(gain) {
            pairs.push(gap.pair_at(Sides::new(row, column)));
            row += 1;
            column += 1;
        } else if best[cell(row, column)] == best[cell(row + 1, column)] {
            row += 1;
        } else {
            column += 1;
        }
    }
    pairs
}

/// Pairs items that found no equal, the most alike first.
pub(crate) fn alike_in_any_order(
    items: &mut dyn Items,
    members: Members,
    criteria: &Criteria,
) -> Vec<Pair> {
    if !members.leave_a_choice() {
        return best_in_order(items, members, criteria);
    }
    let places = if are_few(members, criteria) {
        best_first(items, members, criteria)
    } else {
        elect(items, members, Requirement::Anywhere, criteria)
    };
    let pair = |(old, new): Places| members.pair_at(Sides::new(old as usize, new as usize));
    places.into_iter().map(pair).collect()
}

/// A pair as its places among the members.
type Places = sparse::Pair;

fn best_first(items: &mut dyn Items, members: Members, criteria: &Criteria) -> Vec<Places> {
    let features = Features::of_all(items, members);
    let mut scored = Vec::new();
    for old in 0..members.old.len() {
        for new in 0..members.new.len() {
            let candidate = Candidate::at(Sides::new(old, new), members, &features);
            let score = candidate.score(items, Requirement::Anywhere, criteria);
            scored.extend(score.map(|score| (Reverse(score as u32), (old as u32, new as u32))));
        }
    }
    take_best(scored, members, |_| true)
}

/// Goes through the candidates from the best, and takes each whose items are both still free.
fn take_best(
    mut candidates: Vec<(Reverse<u32>, Places)>,
    members: Members,
    mut is_acceptable: impl FnMut(Pair) -> bool,
) -> Vec<Places> {
    candidates.sort_unstable();
    let mut is_taken = members.map(|members| vec![false; members.len()]);
    let mut taken = Vec::new();
    for (_, (old, new)) in candidates {
        let places = Sides::new(old as usize, new as usize);
        let are_free = !is_taken.old[places.old] && !is_taken.new[places.new];
        if are_free && is_acceptable(members.pair_at(places)) {
            is_taken.old[places.old] = true;
            is_taken.new[places.new] = true;
            taken.push((old, new));
        }
    }
    taken
}

/// Takes the pairs for which the most features vote, as far as they are alike.
fn elect(
    items: &mut dyn Items,
    members: Members,
    requirement: Requirement,
    criteria: &Criteria,
) -> Vec<Places> {
    let mut votes = votes(items, members);
    votes.sort_unstable();
    let tally = |votes: &[Places]| (Reverse(votes.len() as u32), votes[0]);
    let candidates = votes.chunk_by(Places::eq).map(tally).collect();
    drop(votes);
    take_best(candidates, members, |pair| {
        are_alike(items, pair, requirement, criteria)
    })
}

/// Lists a pair for each feature that one old and one new item have, and no other.
fn votes(items: &mut dyn Items, members: Members) -> Vec<Places> {
    // One word holds the top of a feature's hash and the number of its item. The old items are
    // numbered first. A collision only loses a vote, or casts one that is checked.
    const NUMBER: u64 = u32::MAX as u64;
    let mut holders: Vec<u64> = Vec::new();
    let mut features = Vec::new();
    let all = Side::BOTH
        .into_iter()
        .flat_map(|side| members[side].iter().map(move |item| (side, item)));
    for (number, (side, item)) in (0..).zip(all) {
        items.features(side, item, &mut features);
        holders.extend(features.drain(..).map(|feature| feature & !NUMBER | number));
    }
    holders.sort_unstable();
    let old_count = members.old.len() as u32;
    let vote = |holders: &[u64]| {
        let [first, second] = <[u64; 2]>::try_from(holders)
            .ok()?
            .map(|holder| holder as u32);
        let new = second.checked_sub(old_count)?;
        (first < old_count).then_some((first, new))
    };
    let share_a_feature = |a: &u64, b: &u64| a & !NUMBER == b & !NUMBER;
    holders.chunk_by(share_a_feature).filter_map(vote).collect()
}
