//! Walks trees, depth first and in the order of the names.
//!
//! The [`Walker`] keeps the place, and its user says what to enter. `-r` walks two trees in step, and decides
//! by GNU's rules. `--tree` and a search take one tree whole, as a [`Descent`].

use std::ffi::OsString;

use super::folder::{Folder, Scope, Store};
use super::listing::{Entry, Kind, Packed};
use crate::cli::config::WalkOptions;
use crate::cli::failure::InputError;
use crate::cli::input::archive::{self, Budget, MOST_DEPTH};
use crate::cli::input::{Access, Location};

/// Yields the entries `E` of the folders `F` that it has been told to enter.
pub(super) struct Walker<F, E> {
    /// Each folder has the entries that are still to be visited. The innermost is last.
    open: Vec<(F, std::vec::IntoIter<E>)>,
}

impl<F, E> Walker<F, E> {
    pub(super) fn new() -> Self {
        Self { open: Vec::new() }
    }

    /// Has these `entries` visited before the rest.
    pub(super) fn enter(&mut self, folder: F, entries: Vec<E>) {
        self.open.push((folder, entries.into_iter()));
    }

    /// Gives the folder of the entry that was yielded last.
    pub(super) fn innermost(&self) -> Option<&F> {
        self.open.last().map(|(folder, _)| folder)
    }

    pub(super) fn open_folders(&self) -> impl Iterator<Item = &F> {
        self.open.iter().map(|(folder, _)| folder)
    }
}

impl<F, E> Iterator for Walker<F, E> {
    type Item = E;

    fn next(&mut self) -> Option<E> {
        loop {
            let (_, entries) = self.open.last_mut()?;
            match entries.next() {
                Some(entry) => return Some(entry),
                None => drop(self.open.pop()),
            }
        }
    }
}

/// Where a descent starts.
pub(crate) struct Root {
    pub(super) location: Location,
    pub(super) store: Store,
    /// This is what may still be unpacked in the tree.
    pub(super) budget: Budget,
}

impl Root {
    pub(crate) fn directory(location: Location) -> Self {
        Self {
            location,
            store: Store::Disk,
            budget: Budget::default(),
        }
    }
}

/// An entry that a descent has come to. A folder comes before what it holds.
pub(crate) struct Visit {
    /// The location of an archive's member holds its content.
    pub(crate) location: Location,
    /// The path starts at the root, and has `/` between its names.
    pub(super) path: OsString,
    /// The error says why a folder or an archive could not be entered.
    pub(crate) entry: Result<Entry, InputError>,
    /// This is set for a folder that has no entry, and an archive that has nothing but folders.
    pub(super) is_empty: bool,
    /// This is set if the entry lies in an archive that is not the root.
    pub(super) is_nested: bool,
}

/// A folder that a descent is in.
struct OpenFolder {
    scope: Scope,
    /// The path starts at the root, and ends in `/` unless it is the root's own.
    path: OsString,
    /// The folder lies in this many archives, apart from the root.
    nesting: usize,
}

/// Walks one whole tree. It follows no links.
pub(crate) struct Descent<'a> {
    options: &'a WalkOptions,
    root: Location,
    most_nesting: usize,
    budget: Budget,
    walker: Walker<OpenFolder, Entry>,
}

impl<'a> Descent<'a> {
    pub(crate) fn new(root: Root, options: &'a WalkOptions) -> Result<Self, InputError> {
        Self::within(root, Scope::default(), options)
    }

    /// Walks a part of a tree. The paths of the visits start at that part's `root`.
    pub(super) fn within(
        root: Root,
        scope: Scope,
        options: &'a WalkOptions,
    ) -> Result<Self, InputError> {
        let is_archive = matches!(root.store, Store::Archive(_));
        let mut descent = Self {
            options,
            root: root.location.clone(),
            most_nesting: MOST_DEPTH - usize::from(is_archive),
            budget: root.budget,
            walker: Walker::new(),
        };
        let top = OpenFolder {
            scope,
            path: OsString::new(),
            nesting: 0,
        };
        descent.enter(top, root.location, root.store)?;
        Ok(descent)
    }

    /// Gives whether the folder is empty.
    fn enter(
        &mut self,
        open: OpenFolder,
        location: Location,
        store: Store,
    ) -> Result<bool, InputError> {
        let scope = open.scope;
        let mut folder = Folder { location, scope };
        let listing = folder.list(store, self.options)?;
        let scope = folder.scope;
        self.walker
            .enter(OpenFolder { scope, ..open }, listing.entries);
        Ok(listing.is_empty)
    }

    /// Gives whether the archive has nothing but folders.
    fn enter_archive(
        &mut self,
        mut open: OpenFolder,
        location: Location,
    ) -> Result<bool, InputError> {
        open.nesting += 1;
        if open.nesting > self.most_nesting {
            let cause = format!("archives lie more than {MOST_DEPTH} deep in each other");
            return Err(location.error(cause));
        }
        let unpacked = archive::unpack(&location, &mut self.budget)?;
        let is_empty = unpacked.has_no_members();
        self.enter(open, location, Store::Archive(unpacked))?;
        Ok(is_empty)
    }
}

impl Iterator for Descent<'_> {
    type Item = Visit;

    fn next(&mut self) -> Option<Visit> {
        let mut entry = self.walker.next()?;
        let parent = self.walker.innermost()?;
        let is_nested = parent.nesting > 0;
        let mut path = parent.path.clone();
        path.push(&entry.name);
        let mut location = self.root.child(&path, Access::Path);
        let mut store = Store::Disk;
        match entry.packed.take() {
            Some(Packed::Content(content)) => location.content = Some(content),
            Some(Packed::Folder(folder)) => store = Store::Archive(*folder),
            None => {}
        }
        let mut is_empty = Ok(false);
        if entry.is_entered() {
            let mut open = OpenFolder {
                scope: parent.scope.child(&entry.name, self.options),
                path: path.clone(),
                nesting: parent.nesting,
            };
            open.path.push("/");
            is_empty = match entry.kind {
                Some(Kind::Archive) => self.enter_archive(open, location.clone()),
                _ => self.enter(open, location.clone(), store),
            };
            // The members of an archive have taken the place of its bytes.
            location.content = None;
        }
        Some(Visit {
            location,
            path,
            is_empty: matches!(is_empty, Ok(true)),
            entry: is_empty.map(|_| entry),
            is_nested,
        })
    }
}
