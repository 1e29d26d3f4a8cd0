//! What a comparison hands back, and the fields that it sought in vain.

use bstr::ByteSlice;

use super::criteria::Criteria;
use super::differences::Differences;
use super::field::Field;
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
    /// Whether the name of an array is there, but of no array.
    pub(crate) is_no_array: bool,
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
        } else if self.is_no_array {
            "matches no array".to_owned()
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
    /// For each key that reads as `ARRAY=NAME`, this says whether an element has a field of that whole name.
    pub(super) is_a_name: Vec<bool>,
}

impl SeenFields {
    pub(super) fn new(criteria: &Criteria) -> Self {
        Self {
            is_seen: vec![false; criteria.named_fields().count()],
            is_a_name: vec![false; criteria.keys.len()],
        }
    }

    pub(super) fn note_field(&mut self, field: usize) {
        self.is_seen[field] = true;
    }

    pub(super) fn has_field(&self, field: usize) -> bool {
        self.is_seen[field]
    }

    pub(super) fn merge(&mut self, other: &Self) {
        let own = self.is_seen.iter_mut().chain(&mut self.is_a_name);
        for (is_seen, &also) in own.zip(other.is_seen.iter().chain(&other.is_a_name)) {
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
        let is_there = |field: &Field| names.iter().any(|name| name == field.name());
        let explained = |(index, field): (usize, &Field)| {
            let key = index.checked_sub(criteria.first_key());
            let Some(key) = key.and_then(|key| criteria.keys.get(key)) else {
                return Unmatched {
                    is_no_array: index >= criteria.first_unordered() && is_there(field),
                    ..offers(index, field.name(), &names)
                };
            };
            match &key.array {
                Some(array) if !array.steps().is_empty() && !is_there(array) => {
                    offers(index, array.name(), &names)
                }
                _ => Unmatched {
                    lies_elsewhere: is_there(&key.field),
                    ..offers(index, key.field.name(), &names)
                },
            }
        };
        unseen.map(explained).collect()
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
