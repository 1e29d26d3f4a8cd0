//! The steps from an array or an element to its items, by which fields and paths name them.

use foldhash::{HashMap, HashMapExt};

use crate::structure::document::{Document, Type, Value};
use crate::structure::scope::{Scope, Step};

/// Few elements have items of more names than this.
const USUAL_NAMES: usize = 256;

pub(super) struct Steps<'d> {
    /// This is None in an array, whose items go by their indexes.
    markup: Option<&'d Document<'d>>,
    /// This is empty unless some field asks for a rank.
    ranks: Vec<u32>,
}

impl<'d> Steps<'d> {
    #[inline]
    pub(super) fn new(document: &'d Document<'d>, container: Value, scope: &Scope) -> Self {
        let markup = (document.type_of(container) == Type::Element).then_some(document);
        let needs_ranks = markup.is_some() && scope.asks_for_ranks();
        Self {
            markup,
            ranks: if needs_ranks {
                ranks(document, document.items(container))
            } else {
                Vec::new()
            },
        }
    }

    /// Gives the step to the item with this `index`. In an array, `item` is not called, which spares a look at
    /// the text.
    #[inline]
    pub(super) fn to(&self, index: usize, item: impl FnOnce() -> Value) -> Step<'d> {
        let Some(document) = self.markup else {
            return Step::Index(index);
        };
        let rank = self.ranks.get(index).map_or(1, |&rank| rank.max(1));
        Step::NamedItem(document.notation.item_name(item().extent), rank)
    }
}

/// Gives each of the `items` of an element its rank among those of its name, from 1, or 0 if there is no other.
pub(super) fn ranks(document: &Document, items: impl Iterator<Item = Value>) -> Vec<u32> {
    let mut ranks: Vec<u32> = Vec::with_capacity(items.size_hint().0);
    let mut last_of_name = HashMap::with_capacity(ranks.capacity().min(USUAL_NAMES));
    for (index, item) in items.enumerate() {
        let mut rank = 0;
        if let Some(last) = last_of_name.insert(document.notation.item_name(item.extent), index) {
            ranks[last] = ranks[last].max(1);
            rank = ranks[last] + 1;
        }
        ranks.push(rank);
    }
    ranks
}
