//! Finds the lists whose items changed places, and proposes keys for them.
//!
//! Only a sample of the items is read. A key must tell those apart. An old item has then *moved* if its partner
//! has another key or it has none, and some other new item has its key.

use std::borrow::Cow;
use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use foldhash::{HashMap, HashSet};

use crate::model::{Side, Sides};
use crate::parallel;
use crate::structure::{ChangedList, Differences, Extent, Grid, Subtree, Trail, USUAL_KEYS};

/// A key is chosen by this many of the changed old items, and by as many of the first items.
const SAMPLED_ITEMS: usize = 400;
/// Their keys are sought among this many of the changed new items, from all over the list.
const SEARCHED_ITEMS: usize = 20_000;
/// Besides the usual keys, a key may be any one field or up to this many of the first.
const MOST_KEY_FIELDS: usize = 3;
/// A key is sought among this many of the first columns.
const MOST_COLUMNS: usize = 64;
/// A key that proves not to be unique gets a substitute, up to this many in all.
pub(super) const MOST_KEYS: usize = 2;

/// The fields of a key, each spelt as for `--key`.
type KeyNames = Vec<String>;
/// The name and a hash of the text of an item's fields, in order.
type Fields<'d> = Vec<(Cow<'d, [u8]>, u64)>;

/// What would pair the items of one list better.
pub(super) struct Proposal {
    /// The best key comes first. There is none if only all their fields together tell the items apart.
    pub(super) keys: Vec<KeyNames>,
    /// The old items that moved have about this many bytes.
    pub(super) moved_bytes: usize,
}

#[derive(Clone)]
struct Item<'d> {
    /// No other item of its side has this place.
    place: usize,
    bytes: usize,
    fields: Fields<'d>,
}

fn hash(value: impl std::hash::Hash) -> u64 {
    FixedState::default().hash_one(value)
}

pub(super) fn for_table(differences: &Differences, grid: &Grid) -> Option<Proposal> {
    let mut readers = Sides::from_fn(|side| grid.reader(side, differences.texts[side]));
    let mut read = |side: Side, row: Extent| {
        let cells = readers[side]
            .cells(row)
            .into_iter()
            .take(grid.len().min(MOST_COLUMNS))
            .enumerate();
        let shared = cells.filter(|&(column, _)| grid.only_on(column).is_none());
        let field = |(column, cell)| (grid.name(column, Side::Old), hash(cell));
        Item {
            place: row.start(),
            bytes: row.end() - row.start(),
            fields: shared.map(field).collect(),
        }
    };
    let first = Sides::from_fn(|side| grid.first_rows(side).to_vec());
    let changed = || {
        differences
            .rows(differences.all_changes())
            .map(|row| row.extents)
    };
    propose(first, changed, &mut read)
}

pub(super) fn for_documents<'d>(differences: &'d Differences<'d>) -> Vec<Proposal> {
    let read = |_, item: Subtree<'d>| {
        // Elements of XML that have different names may share a key.
        let field = |(name, text)| (name, hash((item.tag(), text)));
        let mut fields: Fields = item.fields().into_iter().map(field).collect();
        if fields.is_empty() {
            fields.push(field((Cow::default(), item.compact())));
        }
        let extent = item.in_notation();
        Item {
            place: extent.start(),
            bytes: extent.end() - extent.start(),
            fields,
        }
    };
    let lists = Trail::new(differences).map_or(Vec::new(), |mut trail| trail.changed_lists());
    let of_list = |list: &ChangedList<'d>| {
        let first = list
            .containers
            .map(|it| it.items().take(SAMPLED_ITEMS).collect());
        propose(first, || list.changed_items(), &mut &read)
    };
    let proposals = parallel::map(&lists, differences.threads(), of_list);
    proposals.into_iter().flatten().collect()
}

/// Proposes keys for a list, given its `first` items and the `changed` ones, unless none has moved.
fn propose<'d, T: Copy, I: Iterator<Item = Sides<Option<T>>>>(
    first: Sides<Vec<T>>,
    changed: impl Fn() -> I,
    read: &mut dyn FnMut(Side, T) -> Item<'d>,
) -> Option<Proposal> {
    let with_old = || changed().filter(|items| items.old.is_some());
    let read_both = |items: Sides<Option<T>>| Sides::from_fn(|side| Some(read(side, items[side]?)));
    let sample: Vec<_> = with_old().take(SAMPLED_ITEMS).map(read_both).collect();
    let first = Sides::from_fn(|side| first[side].iter().map(|&it| read(side, it)).collect());
    let keys = unique_keys(&sample, &first);

    let key = |item: &Item| key_of(&item.fields, keys.first());
    let mut parted: HashMap<u64, usize> = HashMap::default();
    for items in &sample {
        if let Some(old) = &items.old
            && let Some(old_key) = key(old)
            && items.new.as_ref().and_then(key) != Some(old_key)
        {
            parted.insert(old_key, old.bytes);
        }
    }
    if parted.is_empty() {
        return None;
    }
    let new_items = || changed().filter_map(|items| items.new);
    let stride = new_items().count().div_ceil(SEARCHED_ITEMS).max(1);
    let new_keys = new_items()
        .step_by(stride)
        .filter_map(|it| key(&read(Side::New, it)));
    let found_bytes: usize = new_keys.filter_map(|key| parted.remove(&key)).sum();
    // Each item that was found stands for those that the two samples passed over.
    let passed_over = stride.saturating_mul(with_old().count().div_ceil(SAMPLED_ITEMS));
    let moved_bytes = found_bytes.saturating_mul(passed_over);
    (moved_bytes > 0).then_some(Proposal { keys, moved_bytes })
}

/// Gives the likeliest keys that most old items of the `sample` have, and that neither those nor the `first`
/// items of the list repeat.
fn unique_keys(sample: &[Sides<Option<Item>>], first: &Sides<Vec<Item>>) -> Vec<KeyNames> {
    let sampled = |side: Side| sample.iter().filter_map(move |items| items[side].as_ref());
    let known: Sides<HashMap<usize, &Fields>> = Sides::from_fn(|side| {
        let items = sampled(side).chain(&first[side]);
        items.map(|item| (item.place, &item.fields)).collect()
    });
    let is_key = |names: &KeyNames| {
        let holders = sampled(Side::Old).filter(|item| key_of(&item.fields, Some(names)).is_some());
        let is_unique = known.all(|items| is_unique(names, items.values().copied()));
        is_unique && 2 * holders.count() >= sample.len()
    };
    let richest = sampled(Side::Old).max_by_key(|item| item.fields.len());
    let mut seen = HashSet::default();
    let candidates = richest
        .into_iter()
        .flat_map(|item| candidates(&item.fields));
    let distinct = candidates.filter(|names| seen.insert(names.clone()));
    distinct.filter(is_key).take(MOST_KEYS).collect()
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
