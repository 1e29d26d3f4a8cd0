//! The entries of a folder, their order, and how those of two folders are paired.

use std::ffi::{OsStr, OsString};
use std::fs::{self, FileType};
use std::sync::Arc;

use crate::cli::failure::InputError;
use crate::cli::input::archive::PackedFolder;
use crate::cli::input::{Access, Location, metadata};
use crate::cli::path_patterns::NameCase;
use crate::model::Sides;
use crate::token::push_lower_case;

pub(crate) struct Entry {
    pub(super) name: OsString,
    /// This is the entry's own kind, so a link is a link. It is None if the entry has just vanished.
    pub(crate) kind: Option<Kind>,
    /// These are looked up only where they count. Some systems and archives keep none.
    pub(super) permissions: Option<u32>,
    /// This is None for an entry on the disk.
    pub(super) packed: Option<Packed>,
    /// This is the name in lower case, if case does not count.
    folded: Option<Vec<u8>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    File,
    Folder,
    Link,
    /// The entry is a file that `--unpack` reads as a folder.
    Archive,
    /// The entry is a pipe, a socket or a device, which has this name in messages.
    Special(&'static str),
}

impl From<FileType> for Kind {
    fn from(kind: FileType) -> Self {
        match kind {
            _ if kind.is_file() => Self::File,
            _ if kind.is_dir() => Self::Folder,
            _ if kind.is_symlink() => Self::Link,
            _ => Self::Special(metadata::name_of(kind)),
        }
    }
}

/// What an entry of an archive holds.
pub(super) enum Packed {
    Content(Arc<Vec<u8>>),
    Folder(Box<PackedFolder>),
}

/// Namesakes are the entries of one name in two directories. At least one of them is there.
pub(super) type Namesakes<T = Entry> = Sides<Option<T>>;

impl AsRef<Entry> for Entry {
    fn as_ref(&self) -> &Entry {
        self
    }
}

impl Entry {
    pub(super) fn new(name: OsString, kind: Option<Kind>, case: NameCase) -> Self {
        let folded = (case == NameCase::Folded).then(|| {
            let mut folded = Vec::new();
            push_lower_case(&mut folded, name.as_encoded_bytes());
            folded
        });
        Self {
            name,
            kind,
            permissions: None,
            packed: None,
            folded,
        }
    }

    /// Whether a walk of a whole tree goes into this entry.
    pub(super) fn is_entered(&self) -> bool {
        matches!(self.kind, Some(Kind::Folder | Kind::Archive))
    }

    /// Gives the name as it is sorted and matched.
    pub(super) fn key(&self) -> &[u8] {
        self.folded
            .as_deref()
            .unwrap_or(self.name.as_encoded_bytes())
    }

    fn order(&self) -> (&[u8], &OsStr) {
        (self.key(), &self.name)
    }
}

/// The sort is stable, because the order of an archive's members of one name counts.
pub(super) fn sort<T: AsRef<Entry>>(entries: &mut [T]) {
    entries.sort_by(|a, b| a.as_ref().order().cmp(&b.as_ref().order()));
}

/// Merges two sorted lists, with the entries of the same name side by side. Repeated names are
/// paired in their order.
pub(super) fn merge<T: AsRef<Entry>>(lists: Sides<Vec<T>>) -> Vec<Namesakes<T>> {
    let mut pairs: Vec<Namesakes<T>> = Vec::with_capacity(lists.old.len().max(lists.new.len()));
    let Sides { mut old, mut new } = lists.map(|list| list.into_iter().peekable());
    // The pairs of the current key start at this index.
    let mut group = 0;
    loop {
        let ours = old.next_if(|ours| {
            new.peek()
                .is_none_or(|theirs| ours.as_ref().order() <= theirs.as_ref().order())
        });
        let theirs = new.next_if(|theirs| {
            ours.as_ref()
                .is_none_or(|ours| ours.as_ref().name == theirs.as_ref().name)
        });
        let pair = Sides::new(ours, theirs);
        if pairs
            .get(group)
            .is_some_and(|first| key(first) != key(&pair))
        {
            pair_other_spellings(&mut pairs, group);
            group = pairs.len();
        }
        if pair.all(Option::is_none) {
            return pairs;
        }
        pairs.push(pair);
    }
}

fn key<T: AsRef<Entry>>(pair: &Namesakes<T>) -> Option<&[u8]> {
    pair.old
        .as_ref()
        .or(pair.new.as_ref())
        .map(|entry| entry.as_ref().key())
}

/// Pairs in order the names from `group` on that have no exact twin. All of them are equal but for case.
fn pair_other_spellings<T>(pairs: &mut Vec<Namesakes<T>>, group: usize) {
    if pairs.len() <= group + 1 {
        return;
    }
    let only_new: Vec<Namesakes<T>> = pairs
        .extract_if(group.., |pair| pair.old.is_none())
        .collect();
    let mut spare = only_new.into_iter();
    for pair in pairs[group..].iter_mut().filter(|pair| pair.new.is_none()) {
        pair.new = spare.next().and_then(|spare| spare.new);
    }
    pairs.extend(spare);
}

/// Finds the entry of `directory` that has the name of `file`. Another spelling of the name is taken only if
/// case does not count, and the exact one is not there.
pub(super) fn namesake(
    directory: &Location,
    file: &Location,
    case: NameCase,
) -> Result<Location, InputError> {
    if file.access == Access::Stdin {
        return Err(directory.error("cannot compare '-' to a directory"));
    }
    let name = file.path.file_name().unwrap_or_default();
    let exact = directory.child(name, Access::Path);
    if case == NameCase::Minded || fs::symlink_metadata(&exact.path).is_ok() {
        return Ok(exact);
    }
    let wanted = Entry::new(name.into(), None, case);
    let listed = fs::read_dir(&directory.path).map_err(|error| directory.io_error(&error))?;
    let entries = listed
        .flatten()
        .map(|found| Entry::new(found.file_name(), None, case));
    let spellings = entries
        .filter(|entry| entry.key() == wanted.key())
        .map(|entry| entry.name);
    Ok(spellings
        .min()
        .map_or(exact, |name| directory.child(&name, Access::Path)))
}
