//! Pairs that a hash suggests, and the pass that checks them.
//!
//! Groups come in the order of their hashes, which leads all over both texts. So their pairs are only
//! noted, and then checked in the order of the old side, with the new items fetched ahead.

use super::groups::Group;
use super::items::Items;
use super::list::{Item, Members, NOBODY, Pair};
use crate::model::Sides;
use crate::structure::place::FETCHED;

pub(super) struct Guesses<'m> {
    members: Members<'m>,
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
