//! Gathers the items that share a hash.
//!
//! Each item's hash is cut short to make room for its place, and each side is sorted. One merge of
//! the two sides then yields the groups.
//!
//! ```text
//! ┌────────────────────────────┬──────────────┐
//! │    low bits of the hash    │    place     │
//! └────────────────────────────┴──────────────┘
//!                               ◀ place_bits ▶
//! ```
//!
//! A hash table would take twice the memory, and miss the cache ever more often as it grows. The
//! price is that among millions of items a few of the short hashes collide, so a group is only a
//! guess, which its user checks.

use super::items::{Item, Items, Members, NOBODY, Pair};
use crate::model::{Side, Sides};
use crate::structure::criteria::Criteria;
use crate::structure::place::FETCHED;
use crate::token::intern::Symbols;

pub(super) struct Groups {
    words: Sides<Vec<u64>>,
    place_bits: u32,
}

impl Groups {
    /// Groups the members, of which `hashes` holds one hash each.
    pub(super) fn new(hashes: Sides<Vec<u64>>, criteria: &Criteria) -> Self {
        let most = hashes.old.len().max(hashes.new.len());
        let place_bits = usize::BITS - most.leading_zeros();
        let mask = criteria.tuning.fingerprint_mask;
        let bytes = hashes.as_ref().map(|hashes| size_of_val(&hashes[..]));
        let words = criteria.for_both(hashes, bytes, |_, mut words| {
            for (place, word) in (0..).zip(&mut words) {
                *word = (*word & mask) << place_bits | place;
            }
            words.sort_unstable();
            words
        });
        Self { words, place_bits }
    }

    /// Yields the groups in the order of their hashes. One side of a group may be empty.
    pub(super) fn iter(&self) -> impl Iterator<Item = Group<'_>> {
        let place_mask = (1 << self.place_bits) - 1;
        let mut rest = self.words.as_ref().map(Vec::as_slice);
        std::iter::from_fn(move || {
            let lowest = rest.old.first().into_iter().chain(rest.new.first()).min()?;
            let last_of_group = lowest | place_mask;
            let words = rest.as_mut().map(|rest| {
                let length = rest
                    .iter()
                    .take_while(|&&word| word <= last_of_group)
                    .count();
                let (group, later) = rest.split_at(length);
                *rest = later;
                group
            });
            Some(Group { words, place_mask })
        })
    }

    /// Gives a symbol to each group that the old side has, and one to all the other new items.
    pub(super) fn into_symbols(mut self) -> Symbols {
        const UNSEEN: u32 = 0;
        let mut sides = Sides::<Vec<u32>>::default();
        let mut last = UNSEEN;
        // The old words alone settle the old symbols, so the new ones can make room for those.
        for side in [Side::New, Side::Old] {
            sides[side] = vec![UNSEEN; self.words[side].len()];
            last = UNSEEN;
            for group in self.iter().filter(|group| !group.words.old.is_empty()) {
                last += 1;
                for place in &mut group.places()[side] {
                    sides[side][place] = last;
                }
            }
            self.words[side] = Vec::new();
        }
        let alphabet = last as usize + 1;
        Symbols { sides, alphabet }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Group<'g> {
    words: Sides<&'g [u64]>,
    place_mask: u64,
}

impl Group<'_> {
    #[inline]
    pub(super) fn is_one_pair(self) -> bool {
        self.words.old.len() == 1 && self.words.new.len() == 1
    }

    #[inline]
    pub(super) fn is_shared(self) -> bool {
        !self.words.old.is_empty() && !self.words.new.is_empty()
    }

    #[inline]
    pub(super) fn has_several(self) -> bool {
        self.words.any(|words| words.len() > 1)
    }

    /// Yields the places of the group's members, in rising order.
    #[inline]
    pub(super) fn places(self) -> Sides<impl Iterator<Item = usize>> {
        let place = move |word: &u64| (word & self.place_mask) as usize;
        self.words.map(|words| words.iter().map(place))
    }

    /// Returns the place of the first member on each side. The group must be shared.
    pub(super) fn first_places(self) -> Sides<usize> {
        self.words
            .map(|words| (words[0] & self.place_mask) as usize)
    }

    /// Lists the group's items, given `all` the members that were grouped.
    pub(super) fn items(self, all: Members) -> Sides<Vec<Item>> {
        let places = self.places().zip(all);
        places.map(|(places, list)| places.map(|place| list.get(place)).collect())
    }
}

/// Pairs that a hash suggests, and the pass that checks them.
///
/// Groups come in the order of their hashes, which leads all over both texts. So their pairs are
/// only noted, and then checked in the order of the old side, with the new items fetched ahead.
pub(super) struct Guesses<'m> {
    pub(super) members: Members<'m>,
    /// For the place of each old member, a new item or [`NOBODY`].
    partners: Vec<Item>,
}

impl<'m> Guesses<'m> {
    pub(super) fn new(members: Members<'m>) -> Self {
        let partners = vec![NOBODY; members.old.len()];
        Self { members, partners }
    }

    /// Pairs the group's items in their order, until one side runs out.
    #[inline]
    pub(super) fn pair_off(&mut self, group: Group) {
        let Sides { old, new } = group.places();
        for (old, new) in old.zip(new) {
            self.partners[old] = self.members.new.get(new);
        }
    }

    /// Takes out the pairs that are not equal, and calls `refuted` with each.
    pub(super) fn check(
        &mut self,
        items: &mut dyn Items,
        mut refuted: impl FnMut(&mut dyn Items, Pair),
    ) {
        let mut old_items = self.members.old.iter();
        let mut new_items = Vec::new();
        for batch in self.partners.chunks_mut(FETCHED) {
            if batch.len() == FETCHED {
                new_items.clear();
                new_items.extend(batch.iter().filter(|&&partner| partner != NOBODY));
                items.fetch(&new_items);
            }
            for (partner, old) in batch.iter_mut().zip(&mut old_items) {
                let pair = Sides::new(old, *partner);
                if pair.new != NOBODY && !items.is_equal(pair) {
                    *partner = NOBODY;
                    refuted(items, pair);
                }
            }
        }
    }

    /// Whether all the pairs that [`Self::pair_off`] made of the group are still there.
    pub(super) fn hold_for(&self, group: Group) -> bool {
        let Sides { old, new } = group.places();
        old.zip(new).all(|(old, _)| self.partners[old] != NOBODY)
    }

    pub(super) fn withdraw(&mut self, group: Group) {
        for old in group.places().old {
            self.partners[old] = NOBODY;
        }
    }

    pub(super) fn into_pairs(self) -> impl Iterator<Item = Pair> {
        let pairs = self.members.old.iter().zip(self.partners);
        let pairs = pairs.map(|(old, new)| Sides::new(old, new));
        pairs.filter(|pair| pair.new != NOBODY)
    }
}
