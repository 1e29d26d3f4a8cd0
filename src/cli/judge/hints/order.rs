//! Hints about how the items of data are paired: that they were sorted anew, or that their key is repeated.

use super::keys::{self, MOST_KEYS, Proposal};
use crate::model::Sides;
use crate::render::escape::printable;
use crate::structure::{Criteria, Differences, Form, Key, Order};

/// An option is named only if it takes away one part in this many of the changes.
const PARTS_PER_GAIN: usize = 4;
/// A larger file is compared again only if much of it has moved, since its first comparison then took long
/// anyway.
const SMALL_FILE: usize = 1 << 20;
/// Much of a file is one part in this many.
const PARTS_PER_MOVED: usize = 8;

/// Names the option that would pair the items which only changed places. So that this is true, `compare`
/// compares the files once more under that option.
pub(crate) fn about_order<'a>(
    differences: &Differences,
    criteria: &Criteria,
    compare: impl Fn(&Criteria) -> Option<Differences<'a>>,
) -> Option<String> {
    let changed = changed_bytes(differences);
    let size = differences.texts.old.len();
    let least_moved = if size > SMALL_FILE {
        size / PARTS_PER_MOVED
    } else {
        0
    };
    if criteria.order == Order::Ignored || differences.distance() < 2 || changed < least_moved {
        return None;
    }
    let (noun, proposals) = match &differences.form {
        Form::Document => ("items", keys::for_documents(differences)),
        Form::Table(grid) if grid.keys.is_empty() => {
            ("rows", Vec::from_iter(keys::for_table(differences, grid)))
        }
        Form::Table(_) | Form::Lines => return None,
    };
    let least_gain = changed.div_ceil(PARTS_PER_GAIN);
    let moved: usize = proposals.iter().map(|proposal| proposal.moved_bytes).sum();
    // An item that moved is among the changes of both sides.
    if moved < least_moved.max(least_gain.div_ceil(2)) {
        return None;
    }

    let keyed = (0..MOST_KEYS).filter_map(|choice| with_keys(criteria, &proposals, choice));
    let unordered = Criteria {
        order: Order::Ignored,
        ..criteria.clone()
    };
    let mut attempts = keyed.chain([("--ignore-order".to_owned(), unordered)]);
    attempts.find_map(|(options, other)| {
        let rest = compare(&other)?;
        let has_new_keys = other.keys.len() > criteria.keys.len();
        let has_bad_key = has_new_keys && rest.remarks.repeated_key.is_some();
        let gains_enough = changed_bytes(&rest) + least_gain <= changed;
        (gains_enough && !has_bad_key).then(|| match rest.distance() {
            0 => format!("the only difference is the order of {noun}; {options} ignores it"),
            1 => format!("some {noun} changed places; {options} pairs them, and leaves 1 change"),
            left => format!(
                "some {noun} changed places; {options} pairs them, and leaves {left} changes"
            ),
        })
    })
}

/// Adds to `criteria` the key of each proposal that has the index `choice`, and spells them as options.
fn with_keys(
    criteria: &Criteria,
    proposals: &[Proposal],
    choice: usize,
) -> Option<(String, Criteria)> {
    let mut keyed = criteria.clone();
    let mut options = Vec::new();
    let chosen = proposals.iter().filter_map(|it| it.keys.get(choice));
    for name in chosen.flatten() {
        let is_known = |key: &Key| key.written.to_string() == *name;
        if !keyed.keys.iter().any(is_known) {
            keyed.keys.push(Key::new(name));
            options.push(format!("--key {}", shlex::try_quote(name).ok()?));
        }
    }
    let is_valid = !options.is_empty() && keyed.inexact_key().is_none();
    is_valid.then(|| (options.join(" "), keyed))
}

/// Says that a key does not tell all items apart, so that some may be paired wrongly.
pub(crate) fn about_repeated_key(differences: &Differences) -> Option<String> {
    let repeated = differences.remarks.repeated_key.as_ref()?;
    let [first, second] = repeated
        .items
        .map(|it| differences.line_at(repeated.side, it.start()));
    let lines = match first == second {
        true => format!("line {first}"),
        false => format!("lines {first} and {second}"),
    };
    Some(format!(
        "the key {} is repeated, on {lines} of the {} file; a further --key may tell them apart",
        printable(&repeated.key),
        Sides::new("old", "new")[repeated.side]
    ))
}

/// Measures how much there is to read of the changes.
fn changed_bytes(differences: &Differences) -> usize {
    let changes = differences.all_changes().iter();
    changes.map(|change| 1 + change.bytes()).sum()
}
