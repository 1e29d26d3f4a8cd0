//! Decides whether two values are equal. This walk serves the search for partners, and stops at the first
//! difference. Arrays are equal if `pairing/` finds them so, which in turn asks about their elements.

use bstr::ByteSlice;
use foldhash::HashMap;

use super::steps::Steps;
use super::survey;
use super::survey::{Surveyed, number_in_text};
use crate::model::{Side, Sides};
use crate::structure::canonical::Canonicalizer;
use crate::structure::criteria::{Criteria, Order};
use crate::structure::document::{
    Bookmarks, Document, Namesakes, Type, Value, both_values, either, namesakes,
};
use crate::structure::field::{Field, Treatment};
use crate::structure::pairing::{
    AcceptedPairs, Item, Items, List, Members, Pair, PointsBuilder, Selection,
};
use crate::structure::remarks::LargestDeviation;
use crate::structure::scalar::Decimal;
use crate::structure::scope::{Scope, Step};
use crate::structure::{hash, pairing, scalar, wildcards};
use crate::token::ignore::Ignore;
use crate::token::ignore::number::{Number, Tolerance};
use crate::token::wildcards::ANY_TEXT;

/// This many verdicts are remembered at a time.
const MOST_VERDICTS: usize = 1 << 20;
/// A string of nothing else also matches a number.
const ANY_NUMBER: &[u8] = b"[number]";

pub(super) struct Comparer<'s> {
    pub(super) sides: Sides<&'s Surveyed<'s>>,
    canonicalizers: Sides<Canonicalizer<'s>>,
    key_canonicalizers: Sides<Canonicalizer<'s>>,
    /// This says what does not count inside strings.
    pub(super) ignored: &'s Ignore,
    pub(super) ignored_in_keys: &'s Ignore,
    pub(super) criteria: &'s Criteria,
    /// This holds the verdicts on pairs of nodes, of which the old one is a pattern with containers inside.
    /// Pairing may ask about a pattern more than once, which would otherwise multiply at each depth.
    verdicts: HashMap<(u32, u32), bool>,
    /// While this is there, it sees the numbers that are compared. It is taken away where those may not be the
    /// ones that end up paired.
    pub(super) deviation: Option<LargestDeviation>,
}

impl<'s> Comparer<'s> {
    pub(super) fn new(
        sides: Sides<&'s Surveyed<'s>>,
        ignored: &'s Ignore,
        ignored_in_keys: &'s Ignore,
        criteria: &'s Criteria,
    ) -> Self {
        Self {
            sides,
            canonicalizers: Sides::from_fn(|_| Canonicalizer::new(ignored)),
            key_canonicalizers: Sides::from_fn(|_| Canonicalizer::new(ignored_in_keys)),
            ignored,
            ignored_in_keys,
            criteria,
            verdicts: HashMap::default(),
            deviation: None,
        }
    }

    pub(super) fn documents(&self) -> Sides<&'s Document<'s>> {
        self.sides.map(|side| &side.document)
    }

    pub(super) fn is_equal(&mut self, values: Sides<Value>, scope: &Scope) -> bool {
        if self.sides.old.has_wildcards && self.matches_wildcards(values, self.ignored) {
            return true;
        }
        let Some(shared_type) = self.shared_type(values) else {
            return false;
        };
        if self.is_verbatim(values) {
            return true;
        }
        let fingerprint = |side| self.sides[side].container_fingerprint(values[side]);
        match shared_type {
            Type::Word => false,
            Type::Number => {
                self.are_equal_numbers(values, scope.treatment)
                    && !self.are_other_kinds_of_number(values, scope.treatment)
            }
            Type::String => self.are_equal_strings(values, scope.treatment),
            _ if fingerprint(Side::Old) != fingerprint(Side::New)
                && !self.sides.old.is_pattern(values.old) =>
            {
                false
            }
            Type::Object => self.are_equal_objects(values, scope),
            Type::Array => self.are_equal_arrays(values, scope),
            Type::Element => {
                self.are_equal_objects(values, scope)
                    && (self.takes_any_content(values.old) || self.are_equal_arrays(values, scope))
            }
        }
    }

    /// Whether two numbers of one value still differ: as an integer and a float, or by a spelling that counts. JSON
    /// has only one kind of number, and so has a field with a tolerance.
    fn are_other_kinds_of_number(&self, numbers: Sides<Value>, treatment: Treatment) -> bool {
        let documents = self.documents();
        if documents.any(|it| it.syntax.is_json()) || matches!(treatment, Treatment::Tolerant(_)) {
            return false;
        }
        let is_integer = self
            .written(numbers)
            .map(|it| it.find_byteset(".eE").is_none());
        let spelling = |side: Side| {
            documents[side]
                .notation
                .annotation(numbers[side].extent)
                .spelling
        };
        let is_one_syntax = documents.old.syntax == documents.new.syntax;
        is_integer.old != is_integer.new
            || (is_one_syntax && spelling(Side::Old) != spelling(Side::New))
    }

    fn are_equal_numbers(&mut self, values: Sides<Value>, treatment: Treatment) -> bool {
        let written = self.written(values);
        if let Treatment::Tolerant(tolerance) = treatment
            && let Some(old) = survey::with_point(tolerance).number(written.old)
            && let Some(new) = survey::with_point(tolerance).number(written.new)
            && self.are_near(Sides::new(old, new), tolerance, values.new)
        {
            return true;
        }
        Decimal::new(written.old) == Decimal::new(written.new)
    }

    fn are_equal_strings(&mut self, values: Sides<Value>, treatment: Treatment) -> bool {
        let strings = self.written(values).map(scalar::string);
        let Sides { old, new } = &mut self.canonicalizers;
        let keys = Sides::new(old.key(&strings.old), new.key(&strings.new));
        if keys.old == keys.new {
            return true;
        }
        let number = |side: Side| number_in_text(&self.sides[side].document, keys[side], treatment);
        let Some(((old, tolerance), (new, _))) = number(Side::Old).zip(number(Side::New)) else {
            return false;
        };
        self.are_near(Sides::new(old, new), tolerance, values.new)
    }

    /// Whether two numbers are within the tolerance. `new` is the value that holds the new one.
    #[inline]
    fn are_near(&mut self, numbers: Sides<Number>, tolerance: Tolerance, new: Value) -> bool {
        if let Some(largest) = &mut self.deviation {
            largest.note(numbers, || new.extent);
        }
        tolerance.accepts(numbers.old, numbers.new)
    }

    /// Whether the old value is an element whose whole content is the wildcard for any value.
    pub(super) fn takes_any_content(&self, old: Value) -> bool {
        let document = &self.sides.old.document;
        let is_any_text = |text| *scalar::string(document.written(text)) == *ANY_TEXT;
        self.sides.old.has_wildcards && document.only_text(old).is_some_and(is_any_text)
    }

    fn are_equal_objects(&mut self, objects: Sides<Value>, scope: &Scope) -> bool {
        let mut members = self.counted_members(objects);
        members.all(|members| self.are_equal_members(members, scope))
    }

    fn are_equal_arrays(&mut self, arrays: Sides<Value>, scope: &Scope) -> bool {
        let old = self.sides.old;
        if scope.order() == Order::Ignored || old.is_pattern(arrays.old) {
            self.deviation = None;
        }
        let nodes = (arrays.old.node, arrays.new.node);
        let is_remembered = old.is_pattern(arrays.old) && old.document.has_containers(arrays.old);
        if is_remembered && let Some(&verdict) = self.verdicts.get(&nodes) {
            return verdict;
        }
        let criteria = self.criteria;
        let mut elements = Elements::new(self, arrays, scope);
        let counted = elements.counted();
        let verdict = pairing::are_equal(&mut elements, &counted, scope.order(), criteria);
        if is_remembered {
            if self.verdicts.len() == MOST_VERDICTS {
                self.verdicts.clear();
            }
            self.verdicts.insert(nodes, verdict);
        }
        verdict
    }

    /// Whether the old value is a string with wildcards that match the new value.
    #[inline(never)]
    fn matches_wildcards(&self, values: Sides<Value>, ignored: &Ignore) -> bool {
        let documents = self.documents();
        if documents.old.type_of(values.old) != Type::String {
            return false;
        }
        let written = self.written(values);
        let pattern = scalar::string(written.old);
        let tags =
            Sides::from_fn(|side| documents[side].notation.annotation(values[side].extent).tag);
        match documents.new.type_of(values.new) {
            _ if tags.old != tags.new => tags.old.is_empty() && *pattern == *ANY_TEXT,
            Type::String => wildcards::matches(&pattern, &scalar::string(written.new), ignored),
            Type::Number if *pattern == *ANY_NUMBER => true,
            _ => *pattern == *ANY_TEXT,
        }
    }

    /// Pairs the members of two objects by name, and leaves out the added ones if those are ignored.
    pub(super) fn counted_members(
        &self,
        objects: Sides<Value>,
    ) -> impl Iterator<Item = Namesakes> + use<'s> {
        let counts_added = !self.criteria.ignored_additions.fields;
        namesakes(self.documents(), objects)
            .take_while(move |members| counts_added || members.old.is_some())
    }

    /// Whether two members of one name are equal. `scope` is that of their objects.
    fn are_equal_members(&mut self, members: Namesakes, scope: &Scope) -> bool {
        let (side, member) = either(members);
        let inner = scope.enter(Step::Name(&self.sides[side].document.name(member)));
        inner.is_ignored()
            || both_values(members).is_some_and(|values| self.is_equal(values, &inner))
    }

    /// Counts the members that differ, and the items that do if each stays in its place, up to `most`.
    /// Values that are not two containers of one type have no such parts.
    fn changed_children(&mut self, values: Sides<Value>, scope: &Scope, most: usize) -> usize {
        let Some(shared_type) = self.shared_type(values) else {
            return 0;
        };
        let mut count = 0;
        if shared_type.has_members() {
            let members = self.counted_members(values);
            let changed = members.filter(|&members| !self.are_equal_members(members, scope));
            count += changed.take(most).count();
        }
        if shared_type.has_items() && !self.takes_any_content(values.old) {
            count += self.changed_items(values, scope, most - count);
        }
        count
    }

    fn changed_items(&mut self, containers: Sides<Value>, scope: &Scope, most: usize) -> usize {
        let documents = self.documents();
        let steps = Sides::from_fn(|side| Steps::new(documents[side], containers[side], scope));
        let mut items = Sides::from_fn(|side| documents[side].items(containers[side]));
        let facing = std::iter::repeat_with(|| items.as_mut().map(Iterator::next));
        let counts_added = !self.criteria.ignored_additions.items;
        let facing = facing.take_while(|it| it.old.is_some() || (counts_added && it.new.is_some()));
        let changed = facing.enumerate().filter(|&(index, items)| {
            let inner =
                |side: Side| items[side].map(|item| scope.enter(steps[side].to(index, || item)));
            match (inner(Side::Old), items.old.zip(items.new)) {
                (Some(inner), Some((old, new))) if !inner.is_ignored() => {
                    !self.is_equal(Sides::new(old, new), &inner)
                }
                (old, _) => old
                    .into_iter()
                    .chain(inner(Side::New))
                    .any(|it| !it.is_ignored()),
            }
        });
        changed.take(most).count()
    }

    /// Whether this part of an old element's key may stand for another. One that is not there may lie in
    /// what a pattern leaves open.
    fn is_open(&self, element: Value, key: &Field) -> bool {
        let old = self.sides.old;
        old.has_patterns()
            && old.is_pattern(
                old.document
                    .descend(element, key.steps())
                    .unwrap_or(element),
            )
    }

    /// Whether each part of the key is the same in two elements, or is open and matches. No mask and no
    /// field's treatment excuses it.
    fn fits_key(&mut self, elements: Sides<Value>, keys: &[&Field]) -> bool {
        if self.is_verbatim(elements) {
            return true;
        }
        let documents = self.documents();
        keys.iter().all(|&key| {
            let hashes = Sides::from_fn(|side| {
                let canonicalizer = &mut self.key_canonicalizers[side];
                key_hash(
                    documents[side],
                    elements[side],
                    &[key],
                    self.criteria,
                    canonicalizer,
                )
            });
            hashes.old == hashes.new
                || (self.is_open(elements.old, key) && self.matches_open_key(elements, key))
        })
    }

    fn matches_open_key(&self, elements: Sides<Value>, key: &Field) -> bool {
        let parts = Sides::from_fn(|side| {
            self.sides[side]
                .document
                .descend(elements[side], key.steps())
        });
        let (Some(old), Some(new)) = (parts.old, parts.new) else {
            return parts.old.is_none();
        };
        if self.sides.old.document.type_of(old) == Type::String {
            return self.matches_wildcards(Sides::new(old, new), self.ignored_in_keys);
        }
        // What lies inside a key is compared on its own, so that nothing excuses it that is ignored in values.
        let criteria = self.criteria.within_keys();
        let mut within_key = Comparer::new(
            self.sides,
            self.ignored_in_keys,
            self.ignored_in_keys,
            &criteria,
        );
        within_key.is_equal(Sides::new(old, new), &Scope::root(&criteria))
    }

    fn written(&self, values: Sides<Value>) -> Sides<&'s [u8]> {
        Sides::from_fn(|side| self.sides[side].document.written(values[side]))
    }

    /// Gives the type of two values, unless they differ in it or in their annotations.
    #[inline]
    pub(super) fn shared_type(&self, values: Sides<Value>) -> Option<Type> {
        let documents = self.documents();
        let types = Sides::from_fn(|side| documents[side].type_of(values[side]));
        let is_annotated = |side: Side| documents[side].notation.is_annotated(values[side].extent);
        let is_shared = types.old == types.new
            && (!Side::BOTH.into_iter().any(is_annotated) || self.are_annotated_alike(values));
        is_shared.then_some(types.old)
    }

    /// The spelling of a number is no part of its type, since a tolerance excuses it.
    fn are_annotated_alike(&self, values: Sides<Value>) -> bool {
        let documents = self.documents();
        let notations = documents.map(|document| &document.notation);
        if documents.old.type_of(values.old) == Type::Element {
            let names = Sides::from_fn(|side| notations[side].item_name(values[side].extent));
            return names.old == names.new;
        }
        let Sides { old, new } =
            Sides::from_fn(|side| notations[side].annotation(values[side].extent));
        old == new || (old.tag == new.tag && documents.old.type_of(values.old) == Type::Number)
    }

    /// Whether two values are written alike, byte for byte, and so need no walk. Without this test, two
    /// releases of a large OpenAPI schema take about 1.5 times as long.
    pub(super) fn is_verbatim(&self, values: Sides<Value>) -> bool {
        // The line `[1]` of JSON Lines is not the array `[1]`.
        let is_bare = Sides::from_fn(|side| self.sides[side].document.is_list(values[side]));
        let written = Sides::from_fn(|side| {
            self.sides[side]
                .document
                .notation
                .annotated(values[side].extent)
        });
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
        let part = value.map(|value| {
            let key = survey::key_fingerprint(document, value, criteria.order, canonicalizer);
            // Elements of XML that have different names may share a key.
            hash::chain(
                survey::of_type(document, element, document.type_of(element)),
                key,
            )
        });
        hash::chain(whole, part.unwrap_or(hash::MISSING))
    })
}

/// What the strings of an element are read for. Less is ignored in keys.
#[derive(Clone, Copy)]
enum Purpose {
    Values,
    Keys,
}

/// The elements of two arrays, or the content of two elements of XML, as items to be paired.
pub(super) struct Elements<'c, 's> {
    comparer: &'c mut Comparer<'s>,
    pub(super) bookmarks: Sides<Bookmarks<'s>>,
    arrays: Sides<Value>,
    pub(super) steps: Sides<Steps<'s>>,
    /// This is the scope of the arrays themselves.
    scope: &'c Scope<'c>,
    keys: Vec<&'c Field>,
    /// This is None unless the largest deviation is wanted of these very arrays.
    pub(super) accepted: Option<AcceptedPairs>,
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
            Bookmarks::of_elements(documents[side].items(array))
        });
        Self {
            comparer,
            bookmarks,
            arrays,
            steps: Sides::from_fn(|side| Steps::new(documents[side], arrays[side], scope)),
            scope,
            keys: scope.keys().map(|(_, key)| key).collect(),
            accepted: None,
        }
    }

    #[inline]
    fn scope(&self, side: Side, element: Item) -> Scope<'c> {
        let item = || self.bookmarks[side].element(element);
        self.scope
            .enter(self.steps[side].to(element as usize, item))
    }

    /// Selects the elements that are not ignored.
    pub(super) fn counted(&self) -> Sides<Selection> {
        let ignores_nothing = self.comparer.criteria.fields.is_empty();
        Sides::from_fn(|side| {
            let counts = |element| ignores_nothing || !self.scope(side, element).is_ignored();
            Selection::new(self.bookmarks[side].len(), counts)
        })
    }

    /// Hashes each member, on both sides at once. `hash` gets the canonicalizer for `purpose`.
    fn hashes(
        &mut self,
        members: Members,
        purpose: Purpose,
        hash: impl Fn(&Surveyed, &mut Canonicalizer, Step, Value) -> u64 + Sync,
    ) -> Sides<Vec<u64>> {
        let (bookmarks, steps) = (&self.bookmarks, &self.steps);
        let bytes = Sides::from_fn(|side| {
            members[side].len() * (self.arrays[side].extent.len() / bookmarks[side].len().max(1))
        });
        let Comparer {
            sides,
            canonicalizers,
            key_canonicalizers,
            criteria,
            ..
        } = self.comparer;
        let canonicalizers = match purpose {
            Purpose::Values => canonicalizers,
            Purpose::Keys => key_canonicalizers,
        };
        criteria.for_both(canonicalizers.as_mut(), bytes, |side, canonicalizer| {
            let hash = |element| {
                let value = bookmarks[side].element(element);
                let step = steps[side].to(element as usize, || value);
                hash(sides[side], canonicalizer, step, value)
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
            |surveyed, canonicalizer, step, value| {
                let treatment = scope.enter(step).treatment;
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

    fn has_patterns(&mut self, elements: List) -> bool {
        let old = self.comparer.sides.old;
        let is_pattern = |element| old.is_pattern(self.bookmarks.old.element(element));
        old.has_patterns() && elements.iter().any(is_pattern)
    }

    fn literals(&mut self, side: Side, element: Item, literals: &mut Vec<u64>) {
        let value = self.bookmarks[side].element(element);
        let scope = self.scope(side, element);
        let canonicalizer = &mut self.comparer.canonicalizers[side];
        self.comparer.sides[side].push_literals(value, &scope, 0, canonicalizer, literals);
    }

    fn has_open_key(&mut self, old: Item) -> bool {
        let element = self.bookmarks.old.element(old);
        self.keys
            .iter()
            .any(|key| self.comparer.is_open(element, key))
    }

    fn fits_key(&mut self, pair: Pair) -> bool {
        let values = Sides::from_fn(|side| self.bookmarks[side].element(pair[side]));
        self.comparer.fits_key(values, &self.keys)
    }

    fn is_equal(&mut self, pair: Pair) -> bool {
        let values = Sides::from_fn(|side| self.bookmarks[side].element(pair[side]));
        let scope = self.scope(Side::Old, pair.old);
        if let Some(accepted) = &self.accepted {
            self.comparer.deviation = Some(accepted.largest);
        }
        let is_equal = self.comparer.is_equal(values, &scope)
            && (!self.comparer.criteria.may_excuse_a_key()
                || self.comparer.fits_key(values, &self.keys));
        if let Some(accepted) = &mut self.accepted
            && let Some(largest) = self.comparer.deviation.take()
            && is_equal
        {
            accepted.accept(pair, largest);
        }
        is_equal
    }

    fn changed_parts(&mut self, pair: Pair, most: usize) -> usize {
        if self.is_equal(pair) {
            return 0;
        }
        let values = Sides::from_fn(|side| self.bookmarks[side].element(pair[side]));
        let scope = self.scope(Side::Old, pair.old);
        self.comparer.changed_children(values, &scope, most).max(1)
    }

    fn written(&self, side: Side, element: Item) -> &[u8] {
        let notation = &self.comparer.documents()[side].notation;
        notation.annotated(self.bookmarks[side].element(element).extent)
    }

    fn fetch(&self, elements: &[Item]) {
        self.bookmarks.new.fetch(elements.iter().copied());
    }

    fn features(&mut self, side: Side, element: Item, features: &mut Vec<u64>) {
        let value = self.bookmarks[side].element(element);
        let scope = self.scope(side, element);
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
                let scope = self.scope(side, element);
                let canonicalizer = &mut self.comparer.canonicalizers[side];
                numbers.push(
                    shape,
                    survey::coordinates(document, value, &scope, canonicalizer),
                );
            }
        }
        numbers
    }
}
