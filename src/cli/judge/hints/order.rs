//! Hints about how the items of data are paired: that they were sorted anew, or that their key is repeated.
//!
//! A sample of the changed items proposes a key: one that tells the items apart, and by which some old ones
//! would find other partners than they have. The files are then compared once more, so that the hint is true.

use std::borrow::Cow;
use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use foldhash::{HashMap, HashSet};

use crate::model::{Side, Sides};
use crate::render::escape::printable;
use crate::structure::{
    Criteria, Differences, Extent, Form, Grid, Key, Order, Subtree, Trail, USUAL_KEYS,
};

/// A key is chosen by this many of the changed old items, and by as many of the first items.
const SAMPLED_ITEMS: usize = 400;
/// Their keys are sought among this many of the changed new items, from all over the list.
const SEARCHED_ITEMS: usize = 20_000;
/// Of this many items that are parted from their key, at least one must find it again.
const PARTED_PER_MOVED: usize = 4;
/// Besides the usual keys, a key may be any one field or up to this many of the first.
const MOST_KEY_FIELDS: usize = 3;
/// A key is sought among this many of the first columns.
const MOST_COLUMNS: usize = 64;
/// A key that proves not to be unique gets a substitute, up to this many in all.
const MOST_KEYS: usize = 2;
/// A larger file is compared again only if much of it has changed, since its first comparison then took long
/// anyway.
const SMALL_FILE: usize = 1 << 20;
/// That is one byte in this many.
const BYTES_PER_CHANGED_BYTE: usize = 8;

/// The fields of a key, each spelt as for `--key`.
type KeyNames = Vec<String>;
/// The name and a hash of the text of an item's fields, in order.
type Fields<'d> = Vec<(Cow<'d, [u8]>, u64)>;

/// Names the option that would pair the items which only changed places. `compare` compares the files under
/// other criteria.
pub(crate) fn about_order<'a>(
    differences: &Differences,
    criteria: &Criteria,
    compare: impl Fn(&Criteria) -> Option<Differences<'a>>,
) -> Option<String> {
    let size = differences.texts.old.len();
    let is_small = size <= SMALL_FILE;
    let (noun, proposals) = match &differences.form {
        _ if criteria.order == Order::Ignored => return None,
        _ if !is_small && changed_bytes(differences) < size / BYTES_PER_CHANGED_BYTE => {
            return None;
        }
        Form::Lines => return None,
        _ if differences.distance() < 2 => return None,
        Form::Table(grid) if !grid.keys.is_empty() => return None,
        Form::Table(grid) => ("rows", vec![propose_for_table(differences, grid)]),
        Form::Document => ("items", propose_for_documents(differences)),
    };
    let try_out = |options: &str, other: &Criteria| {
        let rest = compare(other)?;
        let is_better = 3 * changed_bytes(&rest) <= 2 * changed_bytes(differences);
        let has_new_repeat =
            rest.remarks.repeated_key.is_some() && other.keys.len() > criteria.keys.len();
        match rest.distance() {
            _ if has_new_repeat || !is_better => None,
            0 => Some(format!(
                "the only difference is the order of {noun}; {options} ignores it"
            )),
            left => Some(format!(
                "some {noun} changed places; {options} pairs them, and leaves {left} change{}",
                if left == 1 { "" } else { "s" }
            )),
        }
    };
    let by_key = (0..MOST_KEYS).find_map(|choice| {
        let mut other = criteria.clone();
        let mut options = Vec::new();
        for name in proposals
            .iter()
            .filter_map(|it| it.keys.get(choice))
            .flatten()
        {
            if !other
                .keys
                .iter()
                .any(|key| key.written.to_string() == *name)
            {
                other.keys.push(Key::new(name));
                options.push(format!("--key {}", shlex::try_quote(name).ok()?));
            }
        }
        let is_valid = !options.is_empty() && other.inexact_key().is_none();
        is_valid.then(|| try_out(&options.join(" "), &other))?
    });
    by_key.or_else(|| {
        let other = Criteria {
            order: Order::Ignored,
            ..criteria.clone()
        };
        let has_moves = proposals.iter().any(|proposal| proposal.has_moves);
        has_moves.then(|| try_out("--ignore-order", &other))?
    })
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

fn hash(value: impl std::hash::Hash) -> u64 {
    FixedState::default().hash_one(value)
}

fn propose_for_table(differences: &Differences, grid: &Grid) -> Proposal {
    let mut readers = Sides::from_fn(|side| grid.reader(side, differences.texts[side]));
    let mut fields = |side: Side, row: Extent| {
        let cells = readers[side]
            .cells(row)
            .into_iter()
            .take(grid.len().min(MOST_COLUMNS))
            .enumerate();
        let shared = cells.filter(|&(column, _)| grid.only_on(column).is_none());
        let field = |(column, cell)| (grid.name(column, Side::Old), hash(cell));
        (row.start(), shared.map(field).collect())
    };
    let first = Sides::from_fn(|side| grid.first_rows(side).to_vec());
    let changed = || {
        differences
            .rows(differences.all_changes())
            .map(|row| row.extents)
    };
    propose(first, changed, &mut fields)
}

fn propose_for_documents<'d>(differences: &'d Differences<'d>) -> Vec<Proposal> {
    let mut fields = |_, item: Subtree<'d>| {
        // Elements of XML that have different names may share a key.
        let field = |(name, text)| (name, hash((item.tag(), text)));
        let mut fields: Fields = item.fields().into_iter().map(field).collect();
        if fields.is_empty() {
            fields.push(field((Cow::default(), item.on_one_line())));
        }
        (item.place(), fields)
    };
    let lists = Trail::new(differences).map_or(Vec::new(), |mut trail| trail.changed_lists());
    let of_list = lists.iter().map(|list| {
        let first = list
            .containers
            .map(|it| it.items().take(SAMPLED_ITEMS).collect());
        propose(first, || list.changed_items(), &mut fields)
    });
    of_list.collect()
}

/// What would pair the items of one list better.
struct Proposal {
    /// The best key comes first.
    keys: Vec<KeyNames>,
    /// Whether some items changed places with all their fields.
    has_moves: bool,
}

/// Proposes keys for a list, given its `first` items and the `changed` ones. `read` gives a number that only
/// this item of its side has, and its fields.
fn propose<'d, T: Copy, I: Iterator<Item = Sides<Option<T>>>>(
    first: Sides<Vec<T>>,
    changed: impl Fn() -> I,
    read: &mut dyn FnMut(Side, T) -> (usize, Fields<'d>),
) -> Proposal {
    let mut known: Sides<HashMap<usize, Fields>> =
        Sides::from_fn(|side| first[side].iter().map(|&item| read(side, item)).collect());
    let mut sample = Vec::new();
    for items in changed()
        .filter(|items| items.old.is_some())
        .take(SAMPLED_ITEMS)
    {
        sample.push(Sides::from_fn(|side| {
            let (place, fields) = read(side, items[side]?);
            known[side].insert(place, fields.clone());
            Some(fields)
        }));
    }
    let old_items: Vec<&Fields> = sample
        .iter()
        .filter_map(|items| items.old.as_ref())
        .collect();
    let is_key = |names: &KeyNames| {
        let holders = old_items
            .iter()
            .filter(|item| key_of(item, Some(names)).is_some());
        known.all(|items| is_unique(names, items.values()))
            && 2 * holders.count() >= old_items.len()
    };
    let richest = old_items.iter().rev().max_by_key(|fields| fields.len());
    let candidates = richest.into_iter().flat_map(|fields| candidates(fields));
    let mut keys: Vec<KeyNames> = Vec::new();
    for names in candidates.filter(is_key) {
        if !keys.contains(&names) {
            keys.push(names);
        }
        if keys.len() == MOST_KEYS {
            break;
        }
    }

    // An old item whose partner has another key, or none, has moved if some other new item has its key. A few
    // such items may be chance.
    let mut are_moved = |names: Option<&KeyNames>| {
        let key = |fields: &Option<Fields>| key_of(fields.as_ref()?, names);
        let parted = sample
            .iter()
            .filter(|items| key(&items.old) != key(&items.new));
        let parted: HashSet<u64> = parted.filter_map(|items| key(&items.old)).collect();
        if parted.is_empty() {
            return false;
        }
        let new_items = || changed().filter_map(|items| items.new);
        let stride = new_items().count().div_ceil(SEARCHED_ITEMS).max(1);
        let is_sought = |&item: &T| {
            key_of(&read(Side::New, item).1, names).is_some_and(|it| parted.contains(&it))
        };
        let needed = parted.len().div_ceil(PARTED_PER_MOVED * stride);
        new_items()
            .step_by(stride)
            .filter(is_sought)
            .take(needed)
            .count()
            == needed
    };
    let best_key_tells_of_moves = keys.first().map(|best| are_moved(Some(best)));
    if best_key_tells_of_moves == Some(false) {
        keys.clear();
    }
    Proposal {
        has_moves: best_key_tells_of_moves.unwrap_or_else(|| are_moved(None)),
        keys,
    }
}

/// Lists the keys that an item with these `fields` could have, the likeliest first. A table without an id is
/// mostly sorted by its first columns, whereas a later one that happens to be unique holds measurements.
fn candidates(fields: &Fields) -> Vec<KeyNames> {
    let can_be_typed = |name: &&str| !name.is_empty() && !name.starts_with('-');
    let names = fields
        .iter()
        .filter_map(|(name, _)| str::from_utf8(name).ok());
    let names: Vec<String> = names.filter(can_be_typed).map(str::to_owned).collect();
    let own_spelling = |usual: &&str| {
        names
            .iter()
            .find(|it| it.eq_ignore_ascii_case(usual))
            .cloned()
    };
    let usual = USUAL_KEYS
        .iter()
        .filter_map(|key| key.iter().map(own_spelling).collect());
    let leading = (1..=names.len().min(MOST_KEY_FIELDS))
        .flat_map(|count| [names[count - 1..count].to_vec(), names[..count].to_vec()]);
    let single = names.iter().map(|name| vec![name.clone()]);
    usual.chain(leading).chain(single).collect()
}

/// Hashes the fields with these `names`, unless there is none. Without `names`, it hashes all.
fn key_of(fields: &Fields, names: Option<&KeyNames>) -> Option<u64> {
    let is_named = |name: &[u8]| names.is_none_or(|all| all.iter().any(|it| it.as_bytes() == name));
    let named = fields.iter().filter(|(name, _)| is_named(name));
    named.map(hash).reduce(u64::wrapping_add)
}

fn is_unique<'i, 'd: 'i>(names: &KeyNames, items: impl Iterator<Item = &'i Fields<'d>>) -> bool {
    let mut seen = HashSet::default();
    items
        .filter_map(|item| key_of(item, Some(names)))
        .all(|key| seen.insert(key))
}
