//! Sets aside the equal items at the start and at the end.

use super::items::Items;
use super::list::{Members, Pair};
use crate::model::Sides;

pub(super) struct Ends<'m> {
    start: Members<'m>,
    pub(super) middle: Members<'m>,
    end: Members<'m>,
}

impl<'m> Ends<'m> {
    /// A lone pair is left in the middle. It may be a whole document, and is compared there anyway.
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
