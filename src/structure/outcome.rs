//! What a comparison hands back, and the fields that it sought in vain.

use bstr::ByteSlice;

use super::differences::Differences;
use super::rules::Rules;
use crate::compare::nearest::nearest;
use crate::model::{Side, Sides};

/// The most names that are offered for a field that matches nothing.
const MOST_OFFERS: usize = 3;
/// Of a document's names, so many are looked through for an offer.
pub(super) const MOST_NAMES: usize = 10_000;

pub(crate) struct Outcome<'a> {
    pub(crate) differences: Differences<'a>,
    /// How many values, cells or lines the larger side has, if the rules weigh changes. Those that
    /// are ignored are among them, or else ignoring a field would raise the share of each change.
    pub(crate) size: usize,
    pub(crate) unmatched: Vec<Unmatched>,
}

/// A field that is named, and is not there.
#[derive(Clone, Debug, Default)]
pub(crate) struct Unmatched {
    /// Its place in [`Rules::named_fields`].
    pub(crate) field: usize,
    /// The side that has it, if it is a key column that the other side lacks.
    pub(crate) only_on: Option<Side>,
    /// For a key: whether the name is there, but not where a key is looked for.
    pub(crate) lies_elsewhere: bool,
    /// The names that are spelt much like it, the nearest first.
    pub(crate) near: Vec<String>,
    /// If none is near: the first names that there are.
    pub(crate) others: Vec<String>,
}

impl Unmatched {
    /// The rest of a sentence that starts with the field.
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

/// For each of [`Rules::named_fields`], whether it was met.
#[derive(Clone)]
pub(super) struct SeenFields {
    is_seen: Vec<bool>,
    first_key: usize,
}

impl SeenFields {
    pub(super) fn new(rules: &Rules) -> Self {
        Self {
            is_seen: vec![false; rules.named_fields().count()],
            first_key: rules.fields.len(),
        }
    }

    pub(super) fn note_rule(&mut self, rule: usize) {
        self.is_seen[rule] = true;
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

    /// `names` lists the distinct names that there are. It is called only if a field was not met.
    pub(super) fn unmatched(
        &self,
        rules: &Rules,
        names: impl FnOnce() -> Vec<Vec<u8>>,
    ) -> Vec<Unmatched> {
        if !self.is_seen.contains(&false) {
            return Vec::new();
        }
        let names: Vec<String> = (names().iter())
            .map(|name| name.to_str_lossy().into_owned())
            .collect();
        let fields = rules.named_fields().enumerate();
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
        unmatched.others = names.iter().take(2 * MOST_OFFERS).cloned().collect();
    }
    unmatched
}
