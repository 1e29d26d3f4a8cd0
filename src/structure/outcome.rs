//! What a comparison hands back, and the fields that it sought in vain.

use bstr::ByteSlice;

use super::criteria::Criteria;
use super::differences::Differences;
use crate::compare::nearest::nearest;
use crate::model::{Side, Sides};

/// At most this many names are offered for a field that matches nothing.
const MOST_OFFERS: usize = 3;
/// Offers are sought among this many of a document's names, which bounds the time for a message.
/// If no name is near the field, this many are listed as examples.
const MOST_EXAMPLES: usize = 6;
pub(super) const MOST_NAMES: usize = 10_000;

pub(crate) struct Outcome<'a> {
    pub(crate) differences: Differences<'a>,
    /// The larger side has this many values, cells or lines, if the criteria weigh changes. The ignored ones are
    /// among them, or else ignoring a field would raise the share of each change.
    pub(crate) size: usize,
    pub(crate) unmatched: Vec<Unmatched>,
}

/// A field that is named, and is not there.
#[derive(Clone, Debug, Default)]
pub(crate) struct Unmatched {
    /// This is the field's index in [`Criteria::named_fields`].
    pub(crate) field: usize,
    /// If the field is a key column that one side lacks, this is the side that has it.
    pub(crate) only_on: Option<Side>,
    /// Whether a key's name is there, but not where a key is looked for.
    pub(crate) lies_elsewhere: bool,
    /// These names are spelt much like the field, and the nearest is first.
    pub(crate) near: Vec<String>,
    /// If no name is near, these are the first names that there are.
    pub(crate) others: Vec<String>,
}

impl Unmatched {
    /// Gives the rest of a sentence that starts with the field.
    pub(crate) fn cause(&self) -> String {
        let quoted = |names: &[String]| {
            names
                .iter()
                .map(|name| format!("'{}'", name.escape_debug()))
                .collect::<Vec<_>>()
        };
        if let Some(side) = self.only_on {
            let side = Sides::new("old", "new")[side];
            format!("cannot pair the rows, since only the {side} table has that column")
        } else if self.lies_elsewhere {
            "is no field of an array's elements; if it lies deeper in them, give a pointer from the element, such as /metadata/name".to_owned()
        } else if !self.near.is_empty() {
            format!(
                "matches no field; did you mean {}?",
                quoted(&self.near).join(" or ")
            )
        } else if !self.others.is_empty() {
            format!(
                "matches no field; among the names are {}",
                quoted(&self.others).join(", ")
            )
        } else {
            "matches no field".to_owned()
        }
    }
}

/// This notes, for each of [`Criteria::named_fields`], whether it was met.
#[derive(Clone)]
pub(super) struct SeenFields {
    is_seen: Vec<bool>,
    first_key: usize,
}

impl SeenFields {
    pub(super) fn new(criteria: &Criteria) -> Self {
        Self {
            is_seen: vec![false; criteria.named_fields().count()],
            first_key: criteria.fields.len(),
        }
    }

    pub(super) fn note_field(&mut self, field: usize) {
        self.is_seen[field] = true;
    }

    pub(super) fn note_key(&mut self, key: usize) {
        self.is_seen[self.first_key + key] = true;
    }

    pub(super) fn has_key(&self, key: usize) -> bool {
        self.is_seen[self.first_key + key]
    }

    pub(super) fn merge(&mut self, other: &Self) {
        for (is_seen, &also) in self.is_seen.iter_mut().zip(&other.is_seen) {
            *is_seen |= also;
        }
    }

    /// Gives the fields that were not met. `names` lists the distinct names that there are, and is called
    /// only if there is such a field.
    pub(super) fn unmatched(
        &self,
        criteria: &Criteria,
        names: impl FnOnce() -> Vec<Vec<u8>>,
    ) -> Vec<Unmatched> {
        if !self.is_seen.contains(&false) {
            return Vec::new();
        }
        let names: Vec<String> = (names().iter())
            .map(|name| name.to_str_lossy().into_owned())
            .collect();
        let fields = criteria.named_fields().enumerate();
        let unseen = fields.filter(|&(index, _)| !self.is_seen[index]);
        unseen
            .map(|(index, field)| Unmatched {
                lies_elsewhere: index >= self.first_key
                    && names.iter().any(|name| name == field.name()),
                ..offers(index, field.name(), &names)
            })
            .collect()
    }
}

fn offers(field: usize, typed: &str, names: &[String]) -> Unmatched {
    let mut unmatched = Unmatched {
        field,
        ..Unmatched::default()
    };
    while unmatched.near.len() < MOST_OFFERS {
        let rest = names.iter().filter(|name| !unmatched.near.contains(name));
        match nearest(typed, rest.map(String::as_str)) {
            Some(name) => unmatched.near.push(name.to_owned()),
            None => break,
        }
    }
    if unmatched.near.is_empty() {
        unmatched.others = names.iter().take(MOST_EXAMPLES).cloned().collect();
    }
    unmatched
}
