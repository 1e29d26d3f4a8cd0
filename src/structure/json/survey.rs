//! One walk over a document before it is compared. It takes the fingerprint of each container that
//! lies in an array, and notes which of the named fields are there.

use std::collections::HashSet;

use super::document::{Document, Type, Value};
use crate::structure::fault::Flaw;
use crate::structure::field::{Scope, Step, Treatment};
use crate::structure::hash;
use crate::structure::outcome::{MOST_NAMES, SeenFields};
use crate::structure::rules::{Order, Rules};
use crate::structure::scalar::{self, Decimal};
use crate::structure::wording::Wording;

/// One side of a comparison.
pub(super) struct Surveyed<'a> {
    pub(super) document: Document<'a>,
    /// Each node has a fingerprint. Nodes outside any array are never aligned, and have 0.
    fingerprints: Vec<u64>,
    pub(super) seen_fields: SeenFields,
}

impl<'a> Surveyed<'a> {
    pub(super) fn new(
        document: Document<'a>,
        wording: Wording,
        rules: &Rules,
    ) -> Result<Self, Flaw> {
        let mut survey = Survey {
            document: &document,
            rules,
            fingerprints: vec![0; document.nodes.len()],
            wording,
            seen_fields: SeenFields::new(rules),
        };
        survey.value(document.root, &rules.root_scope(), Place::OutsideArrays)?;
        Ok(Self {
            fingerprints: survey.fingerprints,
            seen_fields: survey.seen_fields,
            document,
        })
    }

    /// Gives the fingerprint of a value that lies in an array.
    pub(super) fn fingerprint(
        &self,
        value: Value,
        treatment: Treatment,
        wording: &mut Wording,
    ) -> u64 {
        match self.document.type_of(value) {
            Type::Object | Type::Array => self.container_fingerprint(value),
            _ => of_scalar(&self.document, value, treatment, wording),
        }
    }

    pub(super) fn container_fingerprint(&self, container: Value) -> u64 {
        self.fingerprints[container.node as usize]
    }
}

/// Gives the fingerprint of a key's value. Nothing in it is left out, and `order` holds for its arrays.
pub(super) fn key_fingerprint(
    document: &Document,
    key: Value,
    order: Order,
    wording: &mut Wording,
) -> u64 {
    let key_type = document.type_of(key);
    let contents = match key_type {
        Type::Object => document.members(key).fold(0, |sum: u64, member| {
            let name = hash::of_bytes(&document.name(member));
            let value = key_fingerprint(document, member.value, order, wording);
            sum.wrapping_add(hash::chain(name, value))
        }),
        Type::Array => document.children(key).fold(0, |whole: u64, element| {
            let element = key_fingerprint(document, element, order, wording);
            match order {
                Order::Counts => hash::chain(whole, element),
                Order::Ignored => whole.wrapping_add(hash::chain(0, element)),
            }
        }),
        _ => return of_scalar(document, key, Treatment::Exact, wording),
    };
    hash::chain(key_type as u64, contents)
}

fn of_scalar(
    document: &Document,
    value: Value,
    treatment: Treatment,
    wording: &mut Wording,
) -> u64 {
    let written = document.written(value);
    match (document.type_of(value), treatment) {
        (Type::Number, Treatment::Tolerant(_)) => hash::ANY_NUMBER,
        (Type::Number, _) => Decimal::new(written).fingerprint(),
        (Type::String, _) => hash::of_bytes(wording.key(&scalar::string(written))),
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
    rules: &'s Rules,
    fingerprints: Vec<u64>,
    wording: Wording<'i>,
    seen_fields: SeenFields,
}

impl Survey<'_, '_> {
    /// Gives the fingerprint, if the place needs one.
    fn value(&mut self, value: Value, scope: &Scope, place: Place) -> Result<u64, Flaw> {
        let value_type = self.document.type_of(value);
        let contents = match value_type {
            Type::Object => self.object(value, scope, place)?,
            Type::Array => self.array(value, scope, place)?,
            _ if place == Place::OutsideArrays => return Ok(0),
            _ => {
                return Ok(of_scalar(
                    self.document,
                    value,
                    scope.treatment,
                    &mut self.wording,
                ));
            }
        };
        if place == Place::InArray {
            self.fingerprints[value.node as usize] = hash::chain(value_type as u64, contents);
        }
        Ok(self.fingerprints[value.node as usize])
    }

    /// Gives the sum of the members' hashes, which does not depend on their order.
    fn object(&mut self, object: Value, scope: &Scope, place: Place) -> Result<u64, Flaw> {
        if self.rules.needs_pointers {
            check_names(self.document, object)?;
        }
        let mut sum: u64 = 0;
        for member in self.document.members(object) {
            let name = self.document.name(member);
            let inner =
                scope.enter_noting(Step::Name(&name), |rule| self.seen_fields.note_rule(rule));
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
        for (index, element) in self.document.children(array).enumerate() {
            self.note_keys(element);
            let inner =
                scope.enter_noting(Step::Index(index), |rule| self.seen_fields.note_rule(rule));
            // A scalar's fingerprint is not kept, and serves only that of its array.
            let is_container = self.document.type_of(element).is_container();
            let place = if is_container { Place::InArray } else { place };
            let fingerprint = self.value(element, &inner, place)?;
            if !inner.is_ignored() {
                sum = sum.wrapping_add(hash::chain(rank, fingerprint));
                if !self.rules.may_reorder() {
                    rank += 1;
                }
            }
        }
        Ok(sum)
    }

    fn note_keys(&mut self, element: Value) {
        for (index, key) in self.rules.keys.iter().enumerate() {
            if !self.seen_fields.has_key(index)
                && self.document.descend(element, key.steps()).is_some()
            {
                self.seen_fields.note_key(index);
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
            if is_container(&value) {
                waiting.extend(document.children(value).filter(is_container));
            }
            if document.type_of(value) != Type::Object {
                continue;
            }
            for name in document.members(value).map(|member| document.name(member)) {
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
