//! The items that take part in a pairing.

use std::ops::Range;

use crate::model::Sides;

/// The index of an element, a row or a line on its side.
pub(in crate::structure) type Item = u32;
pub(in crate::structure) type Pair = Sides<Item>;
pub(in crate::structure) type Members<'m> = Sides<List<'m>>;

/// In place of a partner.
pub(super) const NOBODY: Item = Item::MAX;

/// Some items of one side, in rising order. An item's *place* is its index in the list.
#[derive(Clone, Copy)]
pub(in crate::structure) enum List<'l> {
    /// Items that follow one another, as most do. They take no memory.
    Run {
        first: Item,
        length: u32,
    },
    Picked(&'l [Item]),
}

impl List<'_> {
    pub(in crate::structure) fn all(length: usize) -> Self {
        Self::Run {
            first: 0,
            length: length as u32,
        }
    }

    #[inline]
    pub(in crate::structure) fn len(self) -> usize {
        match self {
            Self::Run { length, .. } => length as usize,
            Self::Picked(items) => items.len(),
        }
    }

    pub(super) fn is_empty(self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub(in crate::structure) fn get(self, place: usize) -> Item {
        debug_assert!(place < self.len());
        match self {
            Self::Run { first, .. } => first + place as Item,
            Self::Picked(items) => items[place],
        }
    }

    pub(in crate::structure) fn iter(self) -> impl Iterator<Item = Item> {
        (0..self.len()).map(move |place| self.get(place))
    }

    fn part(self, places: Range<usize>) -> Self {
        match self {
            Self::Run { first, .. } => Self::Run {
                first: first + places.start as Item,
                length: places.len() as u32,
            },
            Self::Picked(items) => Self::Picked(&items[places]),
        }
    }
}

impl<'m> Members<'m> {
    pub(in crate::structure) fn picked(items: &'m Sides<Vec<Item>>) -> Self {
        items.as_ref().map(|items| List::Picked(items))
    }

    pub(super) fn of_pair(pair: Pair) -> Self {
        pair.map(|first| List::Run { first, length: 1 })
    }

    pub(super) fn lengths(self) -> Sides<usize> {
        self.map(List::len)
    }

    pub(super) fn has_empty_side(self) -> bool {
        self.old.is_empty() || self.new.is_empty()
    }

    /// Whether there is more than one pair that they could form.
    pub(super) fn leave_a_choice(self) -> bool {
        !self.has_empty_side() && self.lengths() != Sides::both(1)
    }

    #[inline]
    pub(super) fn pair_at(self, places: Sides<usize>) -> Pair {
        Sides::new(self.old.get(places.old), self.new.get(places.new))
    }

    /// The first of each side, then the second, until one side runs out.
    pub(super) fn facing(self) -> impl Iterator<Item = Pair> {
        let pairs = self.old.iter().zip(self.new.iter());
        pairs.map(|(old, new)| Sides::new(old, new))
    }

    pub(super) fn between(self, starts: Sides<usize>, ends: Sides<usize>) -> Self {
        Sides::from_fn(|side| self[side].part(starts[side]..ends[side]))
    }
}

/// The items of one side that are not ignored.
pub(in crate::structure) struct Selection {
    /// How many items there are, whether or not they count.
    pub(super) total: usize,
    /// None if all of them count.
    picked: Option<Vec<Item>>,
}

impl Selection {
    pub(in crate::structure) fn new(total: usize, counts: impl Fn(Item) -> bool) -> Self {
        let all = 0..total as Item;
        let leaves_some_out = !all.clone().all(&counts);
        let picked = leaves_some_out.then(|| all.filter(|&item| counts(item)).collect());
        Self { total, picked }
    }

    pub(super) fn list(&self) -> List<'_> {
        let picked = self.picked.as_deref();
        picked.map_or(List::all(self.total), List::Picked)
    }
}
