//! Walks one tree, depth first and in the order of the names. It follows no links.

use std::ffi::OsString;

use super::ignored::Scope;
use super::listing::{self, Entry};
use crate::cli::config::Rules;
use crate::cli::failure::InputError;
use crate::cli::input::{Access, Location};

/// A leaf is an entry of the tree that has nothing in it to visit.
pub(in crate::cli) struct Leaf {
    pub(in crate::cli) location: Location,
    /// The path starts at the root, and has `/` between its names.
    pub(super) path: OsString,
    /// A directory is a leaf only if it is empty, or if it could not be read.
    pub(in crate::cli) entry: Result<Entry, InputError>,
}

/// A directory that the walk is in.
struct Directory {
    location: Location,
    /// The path starts at the root, and ends in `/` unless it is the root's own.
    path: OsString,
    scope: Scope,
    /// These entries are still to be visited.
    entries: std::vec::IntoIter<Entry>,
}

/// Walks one tree, depth first and in the order of the names. It follows no links.
pub(in crate::cli) struct Descent<'a> {
    rules: &'a Rules,
    /// The innermost directory is last.
    open: Vec<Directory>,
}

impl<'a> Descent<'a> {
    pub(in crate::cli) fn new(root: &Location, rules: &'a Rules) -> Result<Self, InputError> {
        let mut scope = Scope::default();
        let entries = listing::list(root, &mut scope, rules)?.into_iter();
        let root = Directory {
            location: root.clone(),
            path: OsString::new(),
            scope,
            entries,
        };
        Ok(Self {
            rules,
            open: vec![root],
        })
    }

    /// Gives None if it has entered a directory.
    fn visit(&mut self, entry: Entry) -> Option<Leaf> {
        let parent = self.open.last()?;
        let location = parent.location.child(&entry.name, Access::Path);
        let mut path = parent.path.clone();
        path.push(&entry.name);
        if !entry.kind.is_some_and(|kind| kind.is_dir()) {
            return Some(Leaf {
                location,
                path,
                entry: Ok(entry),
            });
        }
        let mut scope = parent.scope.child(&entry.name, self.rules);
        match listing::list(&location, &mut scope, self.rules) {
            Ok(entries) if !entries.is_empty() => {
                path.push("/");
                self.open.push(Directory {
                    location,
                    path,
                    scope,
                    entries: entries.into_iter(),
                });
                None
            }
            listed => Some(Leaf {
                location,
                path,
                entry: listed.map(|_| entry),
            }),
        }
    }
}

impl Iterator for Descent<'_> {
    type Item = Leaf;

    fn next(&mut self) -> Option<Leaf> {
        loop {
            match self.open.last_mut()?.entries.next() {
                Some(entry) => {
                    if let Some(leaf) = self.visit(entry) {
                        return Some(leaf);
                    }
                }
                None => drop(self.open.pop()),
            }
        }
    }
}
