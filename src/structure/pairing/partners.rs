//! The pairs that are found so far, and the order in which they are reported.

use super::items::{Item, List, Members, NOBODY, Pair};
use crate::model::{Side, Sides};
use crate::structure::differences::Position;

/// What became of an item, unless it is known to be unchanged.
#[derive(Clone, Copy)]
pub(crate) enum ItemEdit {
    /// It has a partner, and may differ from it inside.
    Paired(Position),
    /// Only this side has it. For the other side, the position holds the index that follows the
    /// last pair.
    Only(Side, Position),
}

/// The partner of each item, as far as it is known.
///
/// The three tables are made with the first pair. By then the search for pairs is done, and they
/// take the memory that it has freed.
pub(crate) struct Partners {
    /// How many items there are, whether or not they take part.
    pub(super) totals: Sides<usize>,
    /// For each old item, the new one that it became.
    of_old: Vec<Item>,
    /// For each old item, whether it is known to equal its partner.
    is_settled: Vec<bool>,
    new_is_taken: Vec<bool>,
    additions: Vec<Addition>,
    /// For each key that is repeated on a side, these are the first two items that have it.
    repeats: Sides<Vec<[Item; 2]>>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Addition {
    /// The old item that it goes before, or [`NOBODY`] for the end.
    before: Item,
    item: Item,
}

impl Partners {
    pub(super) fn new(totals: Sides<usize>) -> Self {
        Self {
            totals,
            of_old: Vec::new(),
            is_settled: Vec::new(),
            new_is_taken: Vec::new(),
            additions: Vec::new(),
            repeats: Sides::default(),
        }
    }

    #[inline]
    pub(super) fn link(&mut self, pair: Pair) {
        debug_assert!(!self.is_taken(Side::Old, pair.old) && !self.is_taken(Side::New, pair.new));
        if self.of_old.is_empty() {
            self.of_old = vec![NOBODY; self.totals.old];
            self.is_settled = vec![false; self.totals.old];
            self.new_is_taken = vec![false; self.totals.new];
        }
        self.of_old[pair.old as usize] = pair.new;
        self.new_is_taken[pair.new as usize] = true;
    }

    /// Links two items that are known to be equal.
    #[inline]
    pub(super) fn settle(&mut self, pair: Pair) {
        self.link(pair);
        self.is_settled[pair.old as usize] = true;
    }

    fn partner_of(&self, old: Item) -> Item {
        self.of_old.get(old as usize).copied().unwrap_or(NOBODY)
    }

    pub(super) fn has(&self, pair: Pair) -> bool {
        self.partner_of(pair.old) == pair.new
    }

    fn is_taken(&self, side: Side, item: Item) -> bool {
        match side {
            Side::Old => self.partner_of(item) != NOBODY,
            Side::New => self.new_is_taken.get(item as usize) == Some(&true),
        }
    }

    /// The members that have no partner.
    pub(crate) fn free(&self, members: Members) -> Sides<Vec<Item>> {
        Sides::from_fn(|side| {
            let items = members[side].iter();
            items.filter(|&item| !self.is_taken(side, item)).collect()
        })
    }

    /// Puts those of the new items that are still free at the end.
    pub(super) fn add_at_end(&mut self, new_items: impl IntoIterator<Item = Item>) {
        for item in new_items {
            if !self.is_taken(Side::New, item) {
                let before = NOBODY;
                self.additions.push(Addition { before, item });
            }
        }
    }

    /// Puts each new member that is still free before the next pair. The pairs must rise on both
    /// sides.
    pub(super) fn add_in_place(&mut self, members: Members) {
        let mut new_items = members.new.iter();
        for before in members.old.iter() {
            let partner = self.partner_of(before);
            if partner != NOBODY {
                let passed = new_items.by_ref().take_while(|&item| item != partner);
                self.additions
                    .extend(passed.map(|item| Addition { before, item }));
            }
        }
        self.add_at_end(new_items);
    }

    pub(super) fn note_repeat(&mut self, side: Side, items: [Item; 2]) {
        self.repeats[side].push(items);
    }

    /// Yields the first two items of each repeated key, in order and the old side first. Items without a
    /// key count as sharing one.
    pub(crate) fn repeats(&self) -> impl Iterator<Item = (Side, [Item; 2])> {
        Side::BOTH.into_iter().flat_map(|side| {
            let mut repeats = self.repeats[side].clone();
            repeats.sort_unstable();
            repeats.into_iter().map(move |items| (side, items))
        })
    }

    /// Yields every pair in the old order, whether or not its items are equal.
    pub(crate) fn pairs(&self) -> impl Iterator<Item = Pair> {
        let pairs = (0..)
            .zip(&self.of_old)
            .map(|(old, &new)| Sides::new(old, new));
        pairs.filter(|pair| pair.new != NOBODY)
    }

    /// Whether the old item is known to equal its partner, so that [`Self::into_edits`] passes over it.
    pub(crate) fn is_settled(&self, pair: Pair) -> bool {
        self.is_settled[pair.old as usize]
    }

    pub(super) fn forget_additions(&mut self) {
        self.additions.clear();
    }

    /// Yields what became of the old members in their order, with the additions among them.
    pub(crate) fn into_edits(mut self, old_members: List) -> impl Iterator<Item = ItemEdit> {
        self.additions.sort_unstable();
        let old_length = self.totals.old as Item;
        let mut additions = std::mem::take(&mut self.additions).into_iter().peekable();
        let mut old_members = old_members.iter().peekable();
        let mut after_last_pair = 0;
        // How many more items were added than removed so far.
        let mut growth: i32 = 0;
        let position = |indexes: Pair, growth: i32| Position {
            indexes,
            patched: indexes.old.wrapping_add_signed(growth),
        };
        std::iter::from_fn(move || {
            loop {
                let next_old = old_members.peek().copied().unwrap_or(NOBODY);
                if let Some(added) = additions.next_if(|added| added.before <= next_old) {
                    let indexes = Sides::new(added.before.min(old_length), added.item);
                    let edit = ItemEdit::Only(Side::New, position(indexes, growth));
                    growth += 1;
                    return Some(edit);
                }
                let old = old_members.next()?;
                let partner = self.partner_of(old);
                if partner == NOBODY {
                    let indexes = Sides::new(old, after_last_pair);
                    let edit = ItemEdit::Only(Side::Old, position(indexes, growth));
                    growth -= 1;
                    return Some(edit);
                }
                after_last_pair = partner + 1;
                if !self.is_settled[old as usize] {
                    return Some(ItemEdit::Paired(position(Sides::new(old, partner), growth)));
                }
            }
        })
    }
}
