//! Works out what `pairing/` needs to know of the values in a document: their fingerprints, features and
//! numbers.
//!
//! One walk over each document comes before the comparison. It takes the fingerprint of each container that
//! lies in an array, and notes which of the named fields are there and which old containers are patterns.
//!
//! In XML every value lies in an array, and most lie in small elements that have not changed. If nothing is ignored,
//! the walk does not enter those. Their fingerprint is a hash of their bytes.

use std::borrow::Cow;
use std::collections::HashSet;

use super::steps::Steps;
use crate::model::Side;
use crate::structure::canonical::Canonicalizer;
use crate::structure::criteria::{Criteria, IgnoredAdditions, Order};
use crate::structure::document::{Document, Type, Value};
use crate::structure::fault::Flaw;
use crate::structure::field::{Field, Treatment};
use crate::structure::outcome::{MOST_NAMES, SeenFields};
use crate::structure::pairing::Coordinate;
use crate::structure::scalar::Decimal;
use crate::structure::scope::{Scope, Step};
use crate::structure::{hash, scalar, wildcards};
use crate::token::ignore::number::{Number, Tolerance};

/// An element of up to this many bytes may be hashed whole. The elements inside it are hashed again on demand, so
/// a higher limit would multiply that work at each depth.
const MOST_HASHED_BYTES: usize = 1024;

/// One side of a comparison.
pub(super) struct Surveyed<'a> {
    pub(super) document: Document<'a>,
    /// Each node has a fingerprint. Nodes outside any array are never aligned, and have 0. So have those inside
    /// an element that is hashed whole.
    fingerprints: Vec<u64>,
    hashes_whole: bool,
    /// This says of each node whether it is a pattern. It is empty if the document has none.
    patterns: Vec<bool>,
    pub(super) has_wildcards: bool,
    pub(super) seen_fields: SeenFields,
}

impl<'a> Surveyed<'a> {
    pub(super) fn new(
        document: Document<'a>,
        side: Side,
        canonicalizer: Canonicalizer,
        criteria: &Criteria,
    ) -> Result<Self, Flaw> {
        let is_old = side == Side::Old;
        let hashes_whole =
            document.is_markup() && criteria.ignores_nothing() && !criteria.needs_pointers;
        let mut survey = Survey {
            hashes_whole,
            seeks_wildcards: is_old
                && wildcards::may_be_in(&document.notation.text, &criteria.ignore),
            ignored_additions: if is_old {
                criteria.ignored_additions
            } else {
                IgnoredAdditions::default()
            },
            has_wildcards: false,
            patterns: Vec::new(),
            patterns_met: 0,
            document: &document,
            criteria,
            fingerprints: vec![0; document.nodes.len()],
            canonicalizer,
            seen_fields: SeenFields::new(criteria),
        };
        if document.syntax.is_yaml() {
            // A key that would pair several documents is no mistake where each file has only one.
            survey.note_keys(document.root, &Scope::root(criteria));
        }
        survey.value(document.root, &Scope::root(criteria), Place::OutsideArrays)?;
        Ok(Self {
            fingerprints: survey.fingerprints,
            hashes_whole,
            patterns: survey.patterns,
            has_wildcards: survey.has_wildcards,
            seen_fields: survey.seen_fields,
            document,
        })
    }

    /// Gives the fingerprint of a value that lies in an array.
    pub(super) fn fingerprint(
        &self,
        value: Value,
        treatment: Treatment,
        canonicalizer: &mut Canonicalizer,
    ) -> u64 {
        match self.document.type_of(value) {
            Type::Object | Type::Array | Type::Element => self.container_fingerprint(value),
            _ => of_scalar(&self.document, value, treatment, canonicalizer),
        }
    }

    pub(super) fn has_patterns(&self) -> bool {
        !self.patterns.is_empty()
    }

    /// Whether the value may equal one with another fingerprint, by a wildcard or by ignoring additions.
    pub(super) fn is_pattern(&self, value: Value) -> bool {
        match self.document.type_of(value) {
            Type::Object | Type::Array | Type::Element => {
                self.patterns.get(value.node as usize) == Some(&true)
            }
            Type::String => self.has_wildcards && has_wildcards(&self.document, value),
            Type::Number | Type::Word => false,
        }
    }

    /// Adds the fingerprint of each scalar in `value` that is no pattern, with a hash of the names that
    /// lead to it from `path`.
    pub(super) fn push_literals(
        &self,
        value: Value,
        scope: &Scope,
        path: u64,
        canonicalizer: &mut Canonicalizer,
        literals: &mut Vec<u64>,
    ) {
        if self.document.type_of(value).is_container() {
            for_each_child(&self.document, value, scope, |name, child, inner| {
                let path = hash::chain(path, name.unwrap_or(0));
                self.push_literals(child, &inner, path, canonicalizer, literals);
            });
        } else if !self.is_pattern(value) {
            let fingerprint = self.fingerprint(value, scope.treatment, canonicalizer);
            literals.push(hash::chain(path, fingerprint));
        }
    }

    pub(super) fn container_fingerprint(&self, container: Value) -> u64 {
        match self.fingerprints[container.node as usize] {
            0 if self.hashes_whole && is_hashed_whole(&self.document, container) => {
                of_whole(&self.document, container)
            }
            fingerprint => fingerprint,
        }
    }
}

/// Elements that are equal get the same answer, so that their fingerprints agree.
fn is_hashed_whole(document: &Document, element: Value) -> bool {
    element.extent.len() <= MOST_HASHED_BYTES && document.has_one_spelling(element)
}

#[inline]
fn of_whole(document: &Document, element: Value) -> u64 {
    hash::of_bytes(document.notation.annotated(element.extent))
}

/// Gives the fingerprint of a key's value. Nothing in it is left out, and `order` holds for its arrays.
pub(super) fn key_fingerprint(
    document: &Document,
    key: Value,
    order: Order,
    canonicalizer: &mut Canonicalizer,
) -> u64 {
    let key_type = document.type_of(key);
    if !key_type.is_container() {
        return of_scalar(document, key, Treatment::Exact, canonicalizer);
    }
    let mut contents: u64 = 0;
    if key_type.has_members() {
        for member in document.members(key) {
            let name = hash::of_bytes(&document.name(member));
            let value = key_fingerprint(document, member.value, order, canonicalizer);
            contents = contents.wrapping_add(hash::chain(name, value));
        }
    }
    if key_type.has_items() {
        for item in document.items(key) {
            let item = key_fingerprint(document, item, order, canonicalizer);
            contents = match order {
                Order::Counts => hash::chain(contents, item),
                Order::Ignored => contents.wrapping_add(hash::chain(0, item)),
            };
        }
    }
    hash::chain(of_type(document, key, key_type), contents)
}

/// Gives a hash of a container's type, of which the name of an element is a part.
#[inline]
pub(super) fn of_type(document: &Document, container: Value, kind: Type) -> u64 {
    match kind {
        Type::Element => hash::of_bytes(document.notation.item_name(container.extent)),
        _ => kind as u64,
    }
}

/// Reads the `key` of a string as a number, if it has a tolerance and its syntax has no numbers of its own.
#[inline]
pub(super) fn number_in_text(
    document: &Document,
    key: &[u8],
    treatment: Treatment,
) -> Option<(Number, Tolerance)> {
    match treatment {
        Treatment::Tolerant(tolerance) if document.is_markup() => {
            Some((tolerance.number(key)?, tolerance))
        }
        _ => None,
    }
}

fn has_wildcards(document: &Document, string: Value) -> bool {
    wildcards::are_in(&scalar::string(document.written(string)))
}

fn of_scalar(
    document: &Document,
    value: Value,
    treatment: Treatment,
    canonicalizer: &mut Canonicalizer,
) -> u64 {
    let written = document.written(value);
    match (document.type_of(value), treatment) {
        (Type::Number, Treatment::Tolerant(_)) => hash::ANY_NUMBER,
        (Type::Number, _) => Decimal::new(written).fingerprint(),
        (Type::String, _) => {
            let string = scalar::string(written);
            let key = canonicalizer.key(&string);
            match number_in_text(document, key, treatment) {
                Some(_) => hash::ANY_NUMBER,
                None => hash::of_bytes(key),
            }
        }
        (other, _) => hash::chain(other as u64, written[0].into()),
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    OutsideArrays,
    InArray,
}

struct Survey<'s, 'i> {
    document: &'s Document<'s>,
    criteria: &'s Criteria,
    fingerprints: Vec<u64>,
    hashes_whole: bool,
    canonicalizer: Canonicalizer<'i>,
    seeks_wildcards: bool,
    ignored_additions: IgnoredAdditions,
    has_wildcards: bool,
    patterns: Vec<bool>,
    /// A container is a pattern if this count rises while it is walked.
    patterns_met: usize,
    seen_fields: SeenFields,
}

impl Survey<'_, '_> {
    /// Gives the fingerprint, if the place needs one.
    fn value(&mut self, value: Value, scope: &Scope, place: Place) -> Result<u64, Flaw> {
        let value_type = self.document.type_of(value);
        let met_before = self.patterns_met;
        self.note_pattern(value, value_type);
        let contents = match value_type {
            Type::Object => self.object(value, scope, place)?,
            Type::Array => self.array(value, scope, place)?,
            Type::Element if self.hashes_whole && is_hashed_whole(self.document, value) => {
                let fingerprint = of_whole(self.document, value);
                self.fingerprints[value.node as usize] = fingerprint;
                return Ok(fingerprint);
            }
            Type::Element => {
                let attributes = self.object(value, scope, place)?;
                attributes.wrapping_add(self.array(value, scope, place)?)
            }
            _ if place == Place::OutsideArrays => return Ok(0),
            _ => {
                return Ok(of_scalar(
                    self.document,
                    value,
                    scope.treatment,
                    &mut self.canonicalizer,
                ));
            }
        };
        if self.patterns_met > met_before {
            self.patterns.resize(self.fingerprints.len(), false);
            self.patterns[value.node as usize] = true;
        }
        if place == Place::InArray {
            self.fingerprints[value.node as usize] =
                hash::chain(of_type(self.document, value, value_type), contents);
        }
        Ok(self.fingerprints[value.node as usize])
    }

    /// Counts the value if it is a pattern, whatever lies inside it.
    #[inline]
    fn note_pattern(&mut self, value: Value, value_type: Type) {
        let is_pattern = match value_type {
            Type::Object => self.ignored_additions.fields,
            Type::Array => self.ignored_additions.items,
            Type::Element => self.ignored_additions.fields || self.ignored_additions.items,
            Type::String if self.seeks_wildcards && has_wildcards(self.document, value) => {
                self.has_wildcards = true;
                true
            }
            Type::String | Type::Number | Type::Word => false,
        };
        self.patterns_met += usize::from(is_pattern);
    }

    /// Gives the sum of the members' hashes, which does not depend on their order.
    fn object(&mut self, object: Value, scope: &Scope, place: Place) -> Result<u64, Flaw> {
        if self.criteria.needs_pointers {
            check_names(self.document, object)?;
        }
        let mut sum: u64 = 0;
        for member in self.document.members(object) {
            let name = self.document.name(member);
            let inner = scope.enter_noting(Step::Name(&name), |field| {
                self.seen_fields.note_field(field)
            });
            let fingerprint = self.value(member.value, &inner, place)?;
            if place == Place::InArray && !inner.is_ignored() {
                sum = sum.wrapping_add(hash::chain(hash::of_bytes(&name), fingerprint));
            }
        }
        Ok(sum)
    }

    fn array(&mut self, array: Value, scope: &Scope, place: Place) -> Result<u64, Flaw> {
        let mut sum: u64 = 0;
        let mut rank = 0;
        let may_reorder = scope.may_reorder();
        for field in scope.unordered_by() {
            self.seen_fields.note_field(field);
        }
        let steps = Steps::new(self.document, array, scope);
        for (index, element) in self.document.items(array).enumerate() {
            self.note_keys(element, scope);
            let inner = scope.enter_noting(steps.to(index, || element), |field| {
                self.seen_fields.note_field(field)
            });
            // A scalar's fingerprint is not kept, and serves only that of its array.
            let is_container = self.document.type_of(element).is_container();
            let place = if is_container { Place::InArray } else { place };
            let fingerprint = self.value(element, &inner, place)?;
            if !inner.is_ignored() {
                sum = sum.wrapping_add(hash::chain(rank, fingerprint));
                if !may_reorder {
                    rank += 1;
                }
            }
        }
        Ok(sum)
    }

    /// Notes the keys that an element has. `scope` is that of its array.
    fn note_keys(&mut self, element: Value, scope: &Scope) {
        let has = |field: &Field| self.document.descend(element, field.steps()).is_some();
        for (place, key) in self.criteria.keys.iter().enumerate() {
            let index = self.criteria.first_key() + place;
            let applies = || key.array.is_none() || scope.keys().any(|(own, _)| own == index);
            if !self.seen_fields.has_field(index) && applies() && has(&key.field) {
                self.seen_fields.note_field(index);
            }
            if key.array.is_some() && has(&key.written) {
                self.seen_fields.is_a_name[place] = true;
            }
        }
    }
}

/// Fails if a JSON Pointer could not name each member.
fn check_names(document: &Document, object: Value) -> Result<(), Flaw> {
    let mut names = HashSet::new();
    for member in document.members(object) {
        let name = document.name(member);
        let cause = if str::from_utf8(&name).is_err() {
            "this name holds half of a surrogate pair, so no patch can point to it"
        } else if !names.insert(name) {
            "this name is repeated, so no patch can point to it"
        } else {
            continue;
        };
        return Err(Flaw::new(member.name.start(), cause));
    }
    Ok(())
}

/// Lists the distinct names in some documents, the outer ones first.
pub(super) fn names<'d>(documents: impl Iterator<Item = &'d Document<'d>>) -> Vec<Vec<u8>> {
    let mut names = Vec::new();
    let mut known = HashSet::new();
    for document in documents {
        let mut waiting = std::collections::VecDeque::from([document.root]);
        while let Some(value) = waiting.pop_front() {
            let is_container = |value: &Value| document.type_of(*value).is_container();
            waiting.extend(document.children(value).filter(is_container));
            let kind = document.type_of(value);
            let members = kind.has_members().then(|| document.members(value));
            let of_members = members.into_iter().flatten().map(|it| document.name(it));
            let own_name =
                (kind == Type::Element).then(|| document.notation.item_name(value.extent));
            let own_name = own_name.filter(|name| !name.is_empty()).map(Cow::Borrowed);
            for name in own_name.into_iter().chain(of_members) {
                if names.len() == MOST_NAMES {
                    return names;
                } else if known.insert(name.clone()) {
                    names.push(name.into_owned());
                }
            }
        }
    }
    names
}

/// Adds the features of an element, by which `pairing/` finds those that are alike. Each child gives its name
/// and its fingerprint. One that has parts of its own gives its name and type too, since it may be much the
/// same inside. A number under a tolerance gives its digits, which its fingerprint leaves out.
pub(super) fn features(
    surveyed: &Surveyed,
    element: Value,
    scope: &Scope,
    canonicalizer: &mut Canonicalizer,
    features: &mut Vec<u64>,
) {
    let document = &surveyed.document;
    if document.type_of(element) == Type::Element {
        features.push(of_type(document, element, Type::Element));
    }
    for_each_child(document, element, scope, |name, child, inner| {
        let name = name.unwrap_or(0);
        let child_type = document.type_of(child);
        let fingerprint = match (child_type, inner.treatment) {
            (Type::Number, Treatment::Tolerant(_)) => {
                Decimal::new(document.written(child)).fingerprint()
            }
            (Type::String, _) => of_scalar(document, child, Treatment::Exact, canonicalizer),
            _ => surveyed.fingerprint(child, inner.treatment, canonicalizer),
        };
        features.push(hash::chain(name, fingerprint));
        if child_type.is_container() {
            features.push(hash::chain(of_type(document, child, child_type), name));
        }
    });
}

/// Gives the numbers of an element that have a tolerance, by which `pairing/` finds those that are near.
/// Numbers that share a path, as in an array without order, are sorted. If two such lists can be paired off
/// within a tolerance at all, they can in that order.
pub(super) fn coordinates(
    document: &Document,
    element: Value,
    scope: &Scope,
    canonicalizer: &mut Canonicalizer,
) -> impl Iterator<Item = Coordinate> + use<> {
    let mut numbers = Vec::new();
    push_numbers(document, element, scope, 0, canonicalizer, &mut numbers);
    numbers.sort_unstable_by(|(a_path, a), (b_path, b)| {
        a_path.cmp(b_path).then(a.value.total_cmp(&b.value))
    });
    numbers.into_iter().map(|(_, coordinate)| coordinate)
}

/// Adds each number that has a tolerance, with a hash of the way to it from `path`.
fn push_numbers(
    document: &Document,
    value: Value,
    scope: &Scope,
    path: u64,
    canonicalizer: &mut Canonicalizer,
    numbers: &mut Vec<(u64, Coordinate)>,
) {
    let written = document.written(value);
    match (document.type_of(value), scope.treatment) {
        (Type::Number, Treatment::Tolerant(tolerance)) => {
            return numbers.push((path, coordinate(written, tolerance)));
        }
        (Type::String, treatment @ Treatment::Tolerant(_)) => {
            let string = scalar::string(written);
            let number = number_in_text(document, canonicalizer.key(&string), treatment);
            return numbers
                .extend(number.map(|(it, tolerance)| (path, Coordinate::new(it, tolerance))));
        }
        _ => {}
    }
    let mut rank = 0;
    let may_reorder = scope.may_reorder();
    for_each_child(document, value, scope, |name, child, inner| {
        let step = name.unwrap_or(rank);
        let path = hash::chain(
            path,
            hash::chain(step, of_type(document, child, document.type_of(child))),
        );
        push_numbers(document, child, &inner, path, canonicalizer, numbers);
        if name.is_none() && !may_reorder {
            rank += 1;
        }
    });
}

/// Calls `visit` with each value in a container that is not ignored, with the hash of its name
/// if it has one, and its scope.
fn for_each_child(
    document: &Document,
    container: Value,
    scope: &Scope,
    mut visit: impl FnMut(Option<u64>, Value, Scope),
) {
    let mut visit = |name, value, inner: Scope| {
        if !inner.is_ignored() {
            visit(name, value, inner);
        }
    };
    let kind = document.type_of(container);
    if kind.has_members() {
        for member in document.members(container) {
            let name = document.name(member);
            let inner = scope.enter(Step::Name(&name));
            visit(Some(hash::of_bytes(&name)), member.value, inner);
        }
    }
    if kind.has_items() {
        let steps = Steps::new(document, container, scope);
        for (index, item) in document.items(container).enumerate() {
            visit(None, item, scope.enter(steps.to(index, || item)));
        }
    }
}

fn coordinate(written: &[u8], tolerance: Tolerance) -> Coordinate {
    if let Some(number) = with_point(tolerance).number(written) {
        return Coordinate::new(number, tolerance);
    }
    // It is too large or too small for a tolerance, but may still equal another spelling of itself.
    let float = str::from_utf8(written)
        .ok()
        .and_then(|number| number.parse().ok());
    Coordinate::of_float(float.unwrap_or(f64::NAN), tolerance)
}

/// JSON has a decimal point, whatever other files have.
pub(super) fn with_point(tolerance: Tolerance) -> Tolerance {
    Tolerance {
        decimal_mark: Default::default(),
        ..tolerance
    }
}
