//! Pairs the old items whose key is *open*: it has a wildcard, or is left out where NEW may add fields.
//!
//! Such a key does not say which item is meant, so the item may become one with any key that fits.
//! These pairs are found first, by a largest matching. All other items are then grouped by key as usual.
//!
//! Items that repeat a key must keep their order, of which a matching knows nothing. If that spoils the
//! result, a [`Search`] places those items first, and leaves the others to the matching.

use foldhash::{HashMap, HashSet};

use super::items::{Item, Items, Members, Pair};
use super::partners::Partners;
use super::{likeness, patterns};
use crate::model::{Side, Sides};
use crate::structure::criteria::Criteria;

/// A search may take this many steps for each item, ...
const STEPS_PER_ITEM: usize = 16;
/// ... and this many more, which are enough for any short array.
const LEAST_STEPS: usize = 1 << 18;

/// Enters in `partners` the pairs whose keys are not written alike. `keys` has the hashes of `all` the
/// members' keys. It gives the old members with an open key that equal no item, and the new ones that they
/// could have become.
pub(super) fn settle_equal(
    items: &mut dyn Items,
    all: Members,
    keys: &Sides<Vec<u64>>,
    criteria: &Criteria,
    partners: &mut Partners,
) -> Sides<Vec<Item>> {
    let key_of = keys_by_item(all, keys);
    let mut matched = Partners::new(partners.totals);
    patterns::largest_matching(items, all, criteria, &mut |pair| {
        matched.link(pair);
        if key_of.old[&pair.old] != key_of.new[&pair.new] {
            partners.settle(pair);
        }
    });
    let old_keys: HashSet<u64> = keys.old.iter().copied().collect();
    let mut left_over = matched.free(all);
    left_over.old.retain(|&old| items.has_open_key(old));
    left_over
        .new
        .retain(|new| !old_keys.contains(&key_of.new[new]));
    left_over
}

/// Links the items that [`settle_equal`] left over, as far as they are alike and their keys fit.
pub(super) fn link_alike(
    items: &mut dyn Items,
    left_over: Members,
    criteria: &Criteria,
    partners: &mut Partners,
) {
    for search in [likeness::alike_in_any_order, likeness::with_one_change] {
        let free = partners.free(left_over);
        for pair in search(items, Members::picked(&free), criteria) {
            if items.fits_key(pair) {
                partners.link(pair);
            }
        }
    }
}

/// Seeks an equal partner for every old item, such that those which share a key keep their order.
///
/// It backtracks over the items with a repeated key, each of which takes the earliest partner that is left
/// to try. Partners that are written alike leave the same to the others, so only the first of them is tried.
/// As a rule one attempt settles it. But if those items are patterns themselves the attempts may multiply,
/// and so the steps are limited.
pub(super) struct Search<'s> {
    all: Members<'s>,
    key_of: Sides<HashMap<Item, u64>>,
    /// These are the old items with a key that is repeated, and that the new side has. They are sorted by it.
    repeated: Vec<(u64, Item)>,
    /// These are the new items of each key, in order.
    holders: HashMap<u64, Vec<Item>>,
    /// The first of the `repeated` items have made these choices.
    choices: Vec<Choice>,
    steps_left: usize,
}

#[derive(Clone, Copy)]
struct Choice {
    /// This is the partner's rank among the holders of the key. An item with an open key may choose the rank
    /// after the last, and is then left to the matching.
    rank: usize,
    /// The next item of that key must take a holder from this rank on.
    next_free: usize,
}

impl<'s> Search<'s> {
    /// `keys` has the hashes of `all` the members' keys.
    pub(super) fn new(all: Members<'s>, keys: &Sides<Vec<u64>>) -> Self {
        let mut holders: HashMap<u64, Vec<Item>> = HashMap::default();
        for (&key, new) in keys.new.iter().zip(all.new.iter()) {
            holders.entry(key).or_default().push(new);
        }
        let mut by_key: Vec<(u64, Item)> = keys.old.iter().copied().zip(all.old.iter()).collect();
        by_key.sort_unstable();
        let groups = by_key.chunk_by(|a, b| a.0 == b.0);
        let repeated = groups.filter(|group| group.len() > 1 && holders.contains_key(&group[0].0));
        Self {
            all,
            key_of: keys_by_item(all, keys),
            repeated: repeated.flatten().copied().collect(),
            holders,
            choices: Vec::new(),
            steps_left: LEAST_STEPS + STEPS_PER_ITEM * (all.old.len() + all.new.len()),
        }
    }

    /// Gives the pairs whose keys are not written alike, of the first assignment that `holds`.
    pub(super) fn run(
        mut self,
        items: &mut dyn Items,
        criteria: &Criteria,
        mut holds: impl FnMut(&mut dyn Items, &[Pair]) -> bool,
    ) -> Option<Vec<Pair>> {
        if self.repeated.is_empty() {
            return None;
        }
        // Most arrays that differ do so in any order, which spares the search.
        let mut matched = 0;
        patterns::largest_matching(items, self.all, criteria, &mut |_| matched += 1);
        if matched < self.all.old.len() {
            return None;
        }
        let mut first_untried = 0;
        loop {
            if self.choices.len() == self.repeated.len() {
                self.spend(self.all.old.len() + self.all.new.len())?;
                let pairs = self.match_others(items, criteria);
                if let Some(pairs) = pairs.filter(|pairs| holds(items, pairs)) {
                    return Some(pairs);
                }
            } else if let Some(choice) = self.next_choice(items, first_untried) {
                self.choices.push(choice);
                first_untried = 0;
                continue;
            }
            self.spend(1)?;
            first_untried = self.choices.pop()?.rank + 1;
        }
    }

    /// Gives None once the steps have run out.
    fn spend(&mut self, steps: usize) -> Option<()> {
        self.steps_left = self.steps_left.checked_sub(steps)?;
        Some(())
    }

    /// Finds a choice for the next of the repeated items, from the rank `first_untried` on.
    fn next_choice(&mut self, items: &mut dyn Items, first_untried: usize) -> Option<Choice> {
        let (key, old) = self.repeated[self.choices.len()];
        let before = self.choices.len().checked_sub(1);
        let of_same_key = before.filter(|&before| self.repeated[before].0 == key);
        let next_free = of_same_key.map_or(0, |before| self.choices[before].next_free);
        let count = self.holders[&key].len();
        for rank in next_free.max(first_untried)..count {
            let tried = next_free..next_free.max(first_untried);
            self.spend(1 + tried.len())?;
            let holders = &self.holders[&key];
            let written = |new| items.written(Side::New, new);
            let is_tried = holders[tried]
                .iter()
                .any(|&new| written(new) == written(holders[rank]));
            if !is_tried && items.is_equal(Sides::new(old, holders[rank])) {
                let next_free = rank + 1;
                return Some(Choice { rank, next_free });
            }
        }
        let rank = count;
        (first_untried <= rank && items.has_open_key(old)).then_some(Choice { rank, next_free })
    }

    /// Matches the items that no choice has paired. Gives the pairs whose keys are not written alike, or
    /// None if an old item is left over.
    fn match_others(&self, items: &mut dyn Items, criteria: &Criteria) -> Option<Vec<Pair>> {
        let mut taken = Sides::<HashSet<Item>>::default();
        for (&(key, old), choice) in self.repeated.iter().zip(&self.choices) {
            if let Some(&new) = self.holders[&key].get(choice.rank) {
                taken.old.insert(old);
                taken.new.insert(new);
            }
        }
        let others: Sides<Vec<Item>> = Sides::from_fn(|side| {
            self.all[side]
                .iter()
                .filter(|item| !taken[side].contains(item))
                .collect()
        });
        // A repeated item that is left to the matching has turned down the holders of its own key.
        let (key_of, repeated) = (&self.key_of, &self.repeated);
        let share_a_key = |pair: Pair| key_of.old[&pair.old] == key_of.new[&pair.new];
        let is_repeated = |old| repeated.binary_search(&(key_of.old[&old], old)).is_ok();
        let is_allowed = |pair: Pair| !(share_a_key(pair) && is_repeated(pair.old));
        let mut pairs = Vec::new();
        let members = Members::picked(&others);
        patterns::largest_allowed_matching(items, members, &is_allowed, criteria, &mut |pair| {
            pairs.push(pair)
        });
        let is_whole = pairs.len() == others.old.len();
        pairs.retain(|&pair| !share_a_key(pair));
        is_whole.then_some(pairs)
    }
}

fn keys_by_item(all: Members, keys: &Sides<Vec<u64>>) -> Sides<HashMap<Item, u64>> {
    Sides::from_fn(|side| all[side].iter().zip(keys[side].iter().copied()).collect())
}
