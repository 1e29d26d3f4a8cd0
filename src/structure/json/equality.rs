//! Decides whether two values are equal. This walk serves the search for partners, and stops at the first
//! difference. Arrays are equal if `pairing/` finds them so, which in turn asks about their elements.

use super::document::{
    Bookmarks, Document, Namesakes, Type, Value, both_values, either, namesakes,
};
use super::survey;
use super::survey::{Surveyed, are_equal_numbers};
use crate::model::{Side, Sides};
use crate::structure::canonical::Canonicalizer;
use crate::structure::criteria::Criteria;
use crate::structure::field::Field;
use crate::structure::pairing::{Item, Items, Members, Pair, PointsBuilder, Selection};
use crate::structure::scope::{Scope, Step};
use crate::structure::{hash, pairing, scalar};

pub(super) struct Comparer<'s> {
    pub(super) sides: Sides<&'s Surveyed<'s>>,
    pub(super) canonicalizers: Sides<Canonicalizer<'s>>,
    pub(super) key_canonicalizers: Sides<Canonicalizer<'s>>,
    pub(super) criteria: &'s Criteria,
}

impl<'s> Comparer<'s> {
    pub(super) fn documents(&self) -> Sides<&'s Document<'s>> {
        self.sides.map(|side| &side.document)
    }

    pub(super) fn is_equal(&mut self, values: Sides<Value>, scope: &Scope) -> bool {
        let Some(shared_type) = self.shared_type(values) else {
            return false;
        };
        if self.is_verbatim(values) {
            return true;
        }
        let written = self.written(values);
        let fingerprint = |side| self.sides[side].container_fingerprint(values[side]);
        match shared_type {
            Type::Word => false,
            Type::Number => are_equal_numbers(written, scope.treatment),
            Type::String => {
                let strings = written.map(scalar::string);
                let Sides { old, new } = &mut self.canonicalizers;
                old.key(&strings.old) == new.key(&strings.new)
            }
            _ if fingerprint(Side::Old) != fingerprint(Side::New) => false,
            Type::Object => namesakes(self.documents(), values)
                .all(|members| self.are_equal_members(members, scope)),
            Type::Array => {
                let criteria = self.criteria;
                let mut elements = Elements::new(self, values, scope);
                let counted = elements.counted();
                pairing::are_equal(&mut elements, &counted, scope.order(), criteria)
            }
        }
    }

    /// Whether two members of one name are equal. `scope` is that of their objects.
    fn are_equal_members(&mut self, members: Namesakes, scope: &Scope) -> bool {
        let (side, member) = either(members);
        let inner = scope.enter(Step::Name(&self.sides[side].document.name(member)));
        inner.is_ignored()
            || both_values(members).is_some_and(|values| self.is_equal(values, &inner))
    }

    /// Counts the members that differ, or the elements that do if each stays in its place, up to `most`.
    /// Values that are not two objects or two arrays have no such parts.
    fn changed_children(&mut self, values: Sides<Value>, scope: &Scope, most: usize) -> usize {
        let documents = self.documents();
        match self.shared_type(values) {
            Some(Type::Object) => {
                let members = namesakes(documents, values);
                let changed = members.filter(|&members| !self.are_equal_members(members, scope));
                changed.take(most).count()
            }
            Some(Type::Array) => {
                let mut children = Sides::from_fn(|side| documents[side].children(values[side]));
                let facing = std::iter::repeat_with(|| children.as_mut().map(Iterator::next));
                let facing = facing.take_while(|elements| elements.any(Option::is_some));
                let changed = facing.enumerate().filter(|(index, elements)| {
                    let inner = scope.enter(Step::Index(*index));
                    let both = elements.old.zip(elements.new);
                    !inner.is_ignored()
                        && !both
                            .is_some_and(|(old, new)| self.is_equal(Sides::new(old, new), &inner))
                });
                changed.take(most).count()
            }
            _ => 0,
        }
    }

    /// Whether two equal elements have one key too, which a mask or a field's treatment must not excuse.
    fn keep_their_key(&mut self, elements: Sides<Value>, keys: &[&Field]) -> bool {
        if !self.criteria.may_excuse_a_key() || self.is_verbatim(elements) {
            return true;
        }
        let hashes = Sides::from_fn(|side| {
            let document = &self.sides[side].document;
            key_hash(
                document,
                elements[side],
                keys,
                self.criteria,
                &mut self.key_canonicalizers[side],
            )
        });
        hashes.old == hashes.new
    }

    fn written(&self, values: Sides<Value>) -> Sides<&'s [u8]> {
        Sides::from_fn(|side| self.sides[side].document.written(values[side]))
    }

    pub(super) fn shared_type(&self, values: Sides<Value>) -> Option<Type> {
        let types = Sides::from_fn(|side| self.sides[side].document.type_of(values[side]));
        (types.old == types.new).then_some(types.old)
    }

    /// Whether two values are written alike, byte for byte, and so need no walk. Without this test, two
    /// releases of a large OpenAPI schema take about 1.5 times as long.
    pub(super) fn is_verbatim(&self, values: Sides<Value>) -> bool {
        // The line `[1]` of JSON Lines is not the array `[1]`.
        let is_bare = Sides::from_fn(|side| self.sides[side].document.is_all_lines(values[side]));
        let written = self.written(values);
        is_bare.old == is_bare.new && written.old == written.new
    }
}

fn key_hash(
    document: &Document,
    element: Value,
    keys: &[&Field],
    criteria: &Criteria,
    canonicalizer: &mut Canonicalizer,
) -> u64 {
    keys.iter().fold(0, |whole, key| {
        let value = document.descend(element, key.steps());
        let part = value
            .map(|value| survey::key_fingerprint(document, value, criteria.order, canonicalizer));
        hash::chain(whole, part.unwrap_or(hash::MISSING))
    })
}

/// What the strings of an element are read for. Less is ignored in keys.
#[derive(Clone, Copy)]
enum Purpose {
    Values,
    Keys,
}

/// The elements of two arrays, as items to be paired.
pub(super) struct Elements<'c, 's> {
    comparer: &'c mut Comparer<'s>,
    pub(super) bookmarks: Sides<Bookmarks<'s>>,
    arrays: Sides<Value>,
    /// This is the scope of the arrays themselves.
    scope: &'c Scope<'c>,
    keys: Vec<&'c Field>,
}

impl<'c, 's> Elements<'c, 's> {
    pub(super) fn new(
        comparer: &'c mut Comparer<'s>,
        arrays: Sides<Value>,
        scope: &'c Scope<'c>,
    ) -> Self {
        let documents = comparer.documents();
        let bytes = arrays.map(|array| array.extent.len());
        let bookmarks = comparer.criteria.for_both(arrays, bytes, |side, array| {
            Bookmarks::of_elements(documents[side].children(array))
        });
        Self {
            comparer,
            bookmarks,
            arrays,
            scope,
            keys: scope.keys().map(|(_, key)| key).collect(),
        }
    }

    fn scope(&self, element: Item) -> Scope<'c> {
        self.scope.enter(Step::Index(element as usize))
    }

    /// Selects the elements that are not ignored.
    pub(super) fn counted(&self) -> Sides<Selection> {
        let counts = |element| !self.scope(element).is_ignored();
        Sides::from_fn(|side| Selection::new(self.bookmarks[side].len(), counts))
    }

    /// Hashes each member, on both sides at once. `hash` gets the canonicalizer for `purpose`.
    fn hashes(
        &mut self,
        members: Members,
        purpose: Purpose,
        hash: impl Fn(&Surveyed, &mut Canonicalizer, Item, Value) -> u64 + Sync,
    ) -> Sides<Vec<u64>> {
        let bookmarks = &self.bookmarks;
        let bytes = Sides::from_fn(|side| {
            members[side].len() * (self.arrays[side].extent.len() / bookmarks[side].len().max(1))
        });
        let Comparer {
            sides,
            canonicalizers,
            key_canonicalizers,
            criteria,
        } = self.comparer;
        let canonicalizers = match purpose {
            Purpose::Values => canonicalizers,
            Purpose::Keys => key_canonicalizers,
        };
        criteria.for_both(canonicalizers.as_mut(), bytes, |side, canonicalizer| {
            let hash = |element| {
                hash(
                    sides[side],
                    canonicalizer,
                    element,
                    bookmarks[side].element(element),
                )
            };
            members[side].iter().map(hash).collect()
        })
    }
}

impl Items for Elements<'_, '_> {
    fn fingerprints(&mut self, members: Members) -> Sides<Vec<u64>> {
        let scope = self.scope;
        self.hashes(
            members,
            Purpose::Values,
            |surveyed, canonicalizer, element, value| {
                let treatment = scope.enter(Step::Index(element as usize)).treatment;
                surveyed.fingerprint(value, treatment, canonicalizer)
            },
        )
    }

    /// Elements that have no key count as sharing one.
    fn keys(&mut self, members: Members) -> Option<Sides<Vec<u64>>> {
        let criteria = self.comparer.criteria;
        let keys = self.keys.clone();
        if keys.is_empty() {
            return None;
        }
        let hashes = self.hashes(
            members,
            Purpose::Keys,
            |surveyed, canonicalizer, _, element| {
                key_hash(&surveyed.document, element, &keys, criteria, canonicalizer)
            },
        );
        let no_key = keys
            .iter()
            .fold(0, |whole, _| hash::chain(whole, hash::MISSING));
        let any_has_key = hashes
            .old
            .iter()
            .chain(&hashes.new)
            .any(|&key| key != no_key);
        any_has_key.then_some(hashes)
    }

    fn is_equal(&mut self, pair: Pair) -> bool {
        let values = Sides::from_fn(|side| self.bookmarks[side].element(pair[side]));
        let scope = self.scope(pair.old);
        self.comparer.is_equal(values, &scope) && self.comparer.keep_their_key(values, &self.keys)
    }

    fn changed_parts(&mut self, pair: Pair, most: usize) -> usize {
        if self.is_equal(pair) {
            return 0;
        }
        let values = Sides::from_fn(|side| self.bookmarks[side].element(pair[side]));
        let scope = self.scope(pair.old);
        self.comparer.changed_children(values, &scope, most).max(1)
    }

    fn written(&self, side: Side, element: Item) -> &[u8] {
        self.comparer.documents()[side].written(self.bookmarks[side].element(element))
    }

    fn fetch(&self, elements: &[Item]) {
        self.bookmarks.new.fetch(elements.iter().copied());
    }

    fn features(&mut self, side: Side, element: Item, features: &mut Vec<u64>) {
        let value = self.bookmarks[side].element(element);
        let scope = self.scope(element);
        let canonicalizer = &mut self.comparer.canonicalizers[side];
        survey::features(
            self.comparer.sides[side],
            value,
            &scope,
            canonicalizer,
            features,
        );
    }

    fn numbers(&mut self, members: Members) -> PointsBuilder {
        let shapes = self.fingerprints(members);
        let mut numbers = PointsBuilder::default();
        for side in Side::BOTH {
            let document = self.comparer.documents()[side];
            for (element, &shape) in members[side].iter().zip(&shapes[side]) {
                let value = self.bookmarks[side].element(element);
                let scope = self.scope(element);
                numbers.push(shape, survey::coordinates(document, value, &scope));
            }
        }
        numbers
    }
}
