//! The things that are paired: what pairing asks about them, and the lists in which it holds them.

use std::ops::Range;

use crate::compare::tolerant::{Alphabet, Points, PointsBuilder};
use crate::model::{Side, Sides};
use crate::parallel;
use crate::structure::criteria::Criteria;
use crate::token::intern::Symbols;

/// A thread is worth starting for this many items, whose numbers it reads in a few milliseconds.
const FEWEST_FOR_A_THREAD: usize = 8192;

/// Elements, rows or lines, as far as pairing has to know them.
pub(crate) trait Items: Send {
    /// A hash of each member. Equal items must have equal ones, unless the old one is a pattern. So a
    /// number that has a tolerance adds only the fact that it is there.
    fn fingerprints(&mut self, members: Members) -> Sides<Vec<u64>>;

    /// A hash of each member's key, unless keys play no part here.
    fn keys(&mut self, _members: Members) -> Option<Sides<Vec<u64>>> {
        None
    }

    /// Whether any of these old items is a pattern, which may equal an item with another fingerprint.
    fn has_patterns(&mut self, _old_items: List) -> bool {
        false
    }

    /// Adds a hash for each plain value in the item, with its field. A new item must have all those of
    /// an old one that it equals. They are asked for only if there are patterns.
    fn literals(&mut self, _side: Side, _item: Item, _literals: &mut Vec<u64>) {}

    /// Whether an old item is a pattern that may equal an item with another key.
    fn has_open_key(&mut self, _old: Item) -> bool {
        false
    }

    /// Whether the two items have one key, or the old key is open and matches the new one.
    fn fits_key(&mut self, _pair: Pair) -> bool {
        true
    }

    /// Whether nothing that counts differs. Only this decides.
    fn is_equal(&mut self, pair: Pair) -> bool;

    /// How many cells, members or elements differ, counted only up to `most`. It is 0 for equal
    /// items, and 1 for unequal ones that have no parts.
    fn changed_parts(&mut self, pair: Pair, most: usize) -> usize;

    /// The item's text. Two items of one side that have the same text can stand in for each other.
    fn written(&self, side: Side, item: Item) -> &[u8];

    /// Whether the same text means the same on both sides. It does not if columns have moved.
    fn reads_sides_alike(&self) -> bool {
        true
    }

    /// Reads a little of each of these new items, which are soon to be compared. They may lie all
    /// over the text, and in one short loop they miss the cache at once and not one after another.
    fn fetch(&self, new_items: &[Item]);

    /// Adds a hash for each part of the item. The more of them two items share, the more alike
    /// they are. A value without parts adds none. A tolerance must make no difference to them.
    fn features(&mut self, side: Side, item: Item, features: &mut Vec<u64>);

    /// Reads the fingerprint of each member and its numbers that have a tolerance, first of the old
    /// members and then of the new. Equal items must give their numbers in the same order.
    fn numbers(&mut self, members: Members) -> PointsBuilder;
}

/// The index of an element, a row or a line on its side.
pub(crate) type Item = u32;
pub(crate) type Pair = Sides<Item>;
pub(crate) type Members<'m> = Sides<List<'m>>;

/// This stands in place of an item that has no partner, or of the end of a list.
pub(super) const NOBODY: Item = Item::MAX;

/// Some items of one side, in rising order. An item's *place* is its index in the list.
#[derive(Clone, Copy)]
pub(crate) enum List<'l> {
    /// Items that follow one another, as most do. They take no memory.
    Run {
        first: Item,
        length: u32,
    },
    Picked(&'l [Item]),
}

impl List<'_> {
    pub(crate) fn all(length: usize) -> Self {
        Self::Run {
            first: 0,
            length: length as u32,
        }
    }

    #[inline]
    pub(crate) fn len(self) -> usize {
        match self {
            Self::Run { length, .. } => length as usize,
            Self::Picked(items) => items.len(),
        }
    }

    pub(super) fn is_empty(self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub(crate) fn get(self, place: usize) -> Item {
        debug_assert!(place < self.len());
        match self {
            Self::Run { first, .. } => first + place as Item,
            Self::Picked(items) => items[place],
        }
    }

    pub(crate) fn iter(self) -> impl Iterator<Item = Item> {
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
    pub(crate) fn picked(items: &'m Sides<Vec<Item>>) -> Self {
        items.as_ref().map(|items| List::Picked(items))
    }

    pub(super) fn of_pair(pair: Pair) -> Self {
        pair.map(|first| List::Run { first, length: 1 })
    }

    /// Reads the numbers of the members as [`Items::numbers`] asks. That takes longer than all else that
    /// is done with an item, so the threads share it. Each call of `read` adds the members of one share.
    pub(crate) fn read_numbers(
        self,
        criteria: &Criteria,
        read: impl Fn(Self, &mut PointsBuilder) + Sync,
    ) -> PointsBuilder {
        let old_count = self.old.len();
        let on_each_side =
            |place: usize| Sides::new(place.min(old_count), place.saturating_sub(old_count));
        let count = old_count + self.new.len();
        let threads = criteria.engine.threads;
        PointsBuilder::read_in_shares(count, FEWEST_FOR_A_THREAD, threads, |places, numbers| {
            read(
                self.between(on_each_side(places.start), on_each_side(places.end)),
                numbers,
            );
        })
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

    /// Pairs the first item of each side, then the second, and so on until one side runs out.
    pub(super) fn facing(self) -> impl Iterator<Item = Pair> {
        let pairs = self.old.iter().zip(self.new.iter());
        pairs.map(|(old, new)| Sides::new(old, new))
    }

    pub(super) fn between(self, starts: Sides<usize>, ends: Sides<usize>) -> Self {
        Sides::from_fn(|side| self[side].part(starts[side]..ends[side]))
    }
}

/// The items of one side that are not ignored.
pub(crate) struct Selection {
    /// How many items there are, whether or not they count.
    pub(super) total: usize,
    /// The items that count, or None if all of them do.
    picked: Option<Vec<Item>>,
}

impl Selection {
    pub(crate) fn new(total: usize, counts: impl Fn(Item) -> bool) -> Self {
        let all = 0..total as Item;
        let leaves_some_out = !all.clone().all(&counts);
        let picked = leaves_some_out.then(|| all.filter(|&item| counts(item)).collect());
        Self { total, picked }
    }

    pub(crate) fn list(&self) -> List<'_> {
        let picked = self.picked.as_deref();
        picked.map_or(List::all(self.total), List::Picked)
    }
}

/// Some members, split into the equal pairs at their start and their end, and the rest.
pub(super) struct Ends<'m> {
    start: Members<'m>,
    pub(super) middle: Members<'m>,
    end: Members<'m>,
}

impl<'m> Ends<'m> {
    /// Finds the ends. A lone pair may be a whole document, so it is left in the middle, where it
    /// is compared anyway.
    pub(super) fn find(items: &mut dyn Items, all: Members<'m>) -> Self {
        let mut start = Sides::both(0);
        let mut end = all.lengths();
        while all.between(start, end).leave_a_choice() && items.is_equal(all.pair_at(start)) {
            start = start.map(|place| place + 1);
        }
        while all.between(start, end).leave_a_choice() {
            let last = end.map(|place| place - 1);
            if !items.is_equal(all.pair_at(last)) {
                break;
            }
            end = last;
        }
        Self {
            start: all.between(Sides::both(0), start),
            middle: all.between(start, end),
            end: all.between(end, all.lengths()),
        }
    }

    pub(super) fn pairs(&self) -> impl Iterator<Item = Pair> {
        self.start.facing().chain(self.end.facing())
    }
}

/// Gives a symbol to each member, by its place, and a point to each symbol. Only one item of each
/// symbol is read for its numbers.
pub(super) fn alphabet_and_points(
    items: &mut dyn Items,
    members: Members,
    criteria: &Criteria,
) -> (Alphabet, Points) {
    let alphabet = alphabet(items, members, criteria);
    // The old examples and then the new ones are in the order of their symbols.
    let mut examples = Sides::<Vec<Item>>::default();
    for (side, place) in (0..alphabet.len()).map(|symbol| alphabet.example(symbol)) {
        examples[side].push(members[side].get(place));
    }
    let points = Points::new(items.numbers(Members::picked(&examples)));
    (alphabet, points)
}

/// Members share a symbol if they are written alike, and that text means the same for both.
pub(super) fn alphabet(items: &dyn Items, members: Members, criteria: &Criteria) -> Alphabet {
    let texts: Sides<Vec<&[u8]>> = Sides::from_fn(|side| {
        let written = |item| items.written(side, item);
        members[side].iter().map(written).collect()
    });
    let mut lengths = members.lengths();
    if !items.reads_sides_alike() {
        // No new member is looked up, so each gets the symbol of those that the old side lacks.
        lengths.new = 0;
    }
    let is_threaded =
        lengths.old >= FEWEST_FOR_A_THREAD && parallel::thread_count(criteria.engine.threads) > 1;
    let mut symbols = Symbols::of_texts(lengths, |side, place| texts[side][place], is_threaded);
    let unseen = symbols.alphabet as u32 - 1;
    symbols.sides.new.resize(members.new.len(), unseen);
    Alphabet::completing(symbols, |place| texts.new[place])
}
