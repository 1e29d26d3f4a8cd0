//! Lists what a tree holds, in the order in which it is visited, and without what the options and the
//! tree's own ignore files leave out.

use std::ffi::{OsStr, OsString};
use std::fs::{self, FileType, Metadata};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::cli::config::WalkOptions;
use crate::cli::failure::InputError;
use crate::cli::input::encoding::Decoding;
use crate::cli::input::{Access, Location, read_patterns};
use crate::cli::path_patterns::{NameCase, PathPatterns};
use crate::model::Sides;
use crate::token::push_lower_case;

pub(crate) struct Entry {
    pub(super) name: OsString,
    /// This is the entry's own kind, so a link is a link. It is None if the entry has just vanished.
    pub(crate) kind: Option<FileType>,
    /// This is looked up only under `--tree`.
    pub(super) is_executable: bool,
    /// This is the name in lower case, if case does not count.
    folded: Option<Vec<u8>>,
}

/// Namesakes are the entries of one name in two directories. At least one of them is there.
pub(super) type Namesakes<T = Entry> = Sides<Option<T>>;

impl AsRef<Entry> for Entry {
    fn as_ref(&self) -> &Entry {
        self
    }
}

impl Entry {
    pub(super) fn new(name: OsString, kind: Option<FileType>, case: NameCase) -> Self {
        let folded = (case == NameCase::Folded).then(|| {
            let mut folded = Vec::new();
            push_lower_case(&mut folded, name.as_encoded_bytes());
            folded
        });
        Self {
            name,
            kind,
            is_executable: false,
            folded,
        }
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

/// Lists a directory in sorted order, without what the options exclude. It adds the directory's ignore files
/// to its `scope`.
pub(super) fn list(
    directory: &Location,
    scope: &mut Scope,
    options: &WalkOptions,
) -> Result<Vec<Entry>, InputError> {
    let failed = |error: io::Error| directory.io_error(&error);
    let listed = fs::read_dir(&directory.path).map_err(failed)?;
    scope.read_ignore_files(&directory.path, options)?;
    options.selection.record_directory();
    let mut entries = Vec::new();
    for found in listed {
        let found = found.map_err(failed)?;
        let mut entry = Entry::new(found.file_name(), found.file_type().ok(), options.name_case);
        let is_directory = entry.kind.is_some_and(|kind| kind.is_dir());
        let is_excluded = options
            .excluded
            .as_ref()
            .is_some_and(|set| set.is_match(&entry.name));
        let is_unselected = || {
            let is_link = entry.kind.is_some_and(|kind| kind.is_symlink());
            let follows_links = options.tree.is_none() && !options.keeps_links;
            let is_entered = is_directory || (is_link && follows_links && found.path().is_dir());
            let path = scope.path_of(&entry.name, options);
            options.selection.leaves_out(&path, is_entered)
        };
        if is_excluded
            || scope.leaves_out(&entry.name, is_directory, options)
            || (options.selection.minds_paths() && is_unselected())
        {
            options.filters.record_use();
            continue;
        }
        // Asking while the directory is open spares the system a walk along the whole path.
        if options.tree.is_some() && entry.kind.is_some_and(|kind| kind.is_file()) {
            match found.metadata() {
                Ok(file) => entry.is_executable = is_executable(&file),
                Err(_) => entry.kind = None,
            }
        }
        entries.push(entry);
    }
    sort(&mut entries);
    Ok(entries)
}

/// As in git, only the owner's permission counts.
#[cfg_attr(not(unix), expect(unused_variables))]
pub(super) fn is_executable(file: &Metadata) -> bool {
    #[cfg(unix)]
    return std::os::unix::fs::MetadataExt::mode(file) & 0o100 != 0;
    #[cfg(not(unix))]
    false
}

pub(super) fn sort<T: AsRef<Entry>>(entries: &mut [T]) {
    entries.sort_unstable_by(|a, b| a.as_ref().order().cmp(&b.as_ref().order()));
}

/// Merges two sorted lists, with the entries of the same name side by side.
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

pub(super) const GIT_FOLDER: &str = ".git";

/// A directory's place in its tree, and the ignore files that hold there.
#[derive(Clone, Default)]
pub(super) struct Scope {
    /// The path starts at the root. It is kept only if a pattern may need it.
    path: PathBuf,
    innermost: Option<Arc<IgnoreFile>>,
}

struct IgnoreFile {
    /// The patterns start from this directory, whose path starts at the root.
    base: PathBuf,
    patterns: PathPatterns,
    outer: Option<Arc<IgnoreFile>>,
}

impl Scope {
    /// Gives the scope of a subdirectory, before its own ignore file is read.
    pub(super) fn child(&self, name: &OsStr, options: &WalkOptions) -> Self {
        if !options.minds_paths() {
            return Self::default();
        }
        Self {
            path: self.path.join(name),
            innermost: self.innermost.clone(),
        }
    }

    /// Gives the path from the root to the entry `name`, or an empty one if no pattern needs it.
    pub(super) fn path_of(&self, name: &OsStr, options: &WalkOptions) -> PathBuf {
        self.child(name, options).path
    }

    /// Adds the ignore files of `directory`, which this is the scope of.
    pub(super) fn read_ignore_files(
        &mut self,
        directory: &Path,
        options: &WalkOptions,
    ) -> Result<(), InputError> {
        if !options.reads_ignore_files {
            return Ok(());
        }
        // A submodule or a nested repository takes no patterns from the one around it.
        if self.innermost.is_some() && directory.join(GIT_FOLDER).exists() {
            self.innermost = None;
        }
        // The second file overrides the first.
        for name in [".git/info/exclude", ".gitignore"] {
            let path = directory.join(name);
            // Git follows no link to an ignore file, and a pipe might never end.
            if !fs::symlink_metadata(&path).is_ok_and(|file| file.is_file()) {
                continue;
            }
            let location = Location::operand(path.as_os_str());
            let bytes = read_patterns(&location)?;
            let text = Decoding::Auto.text_of(&bytes, &location)?;
            let patterns = PathPatterns::of_ignore_file(&text, options.name_case);
            self.innermost = Some(Arc::new(IgnoreFile {
                base: self.path.clone(),
                patterns: patterns.map_err(|cause| location.error(cause))?,
                outer: self.innermost.take(),
            }));
        }
        Ok(())
    }

    /// Whether the entry `name` of this directory is left out. As in git, the options are asked first, and
    /// then the ignore files from the innermost out. The first that has a matching pattern decides.
    pub(super) fn leaves_out(
        &self,
        name: &OsStr,
        is_directory: bool,
        options: &WalkOptions,
    ) -> bool {
        if !options.minds_paths() {
            return false;
        } else if options.reads_ignore_files && name == GIT_FOLDER {
            return true;
        }
        let path = self.path.join(name);
        let by_option = options
            .excluded_paths
            .as_ref()
            .and_then(|patterns| patterns.decide(&path, is_directory));
        let mut files =
            std::iter::successors(self.innermost.as_deref(), |file| file.outer.as_deref());
        let by_file = || {
            files.find_map(|file| {
                file.patterns
                    .decide(path.strip_prefix(&file.base).ok()?, is_directory)
            })
        };
        by_option.or_else(by_file).unwrap_or(false)
    }
}

/// A leaf is an entry of the tree that has nothing in it to visit.
pub(crate) struct Leaf {
    pub(crate) location: Location,
    /// The path starts at the root, and has `/` between its names.
    pub(super) path: OsString,
    /// A directory is a leaf only if it is empty, or if it could not be read.
    pub(crate) entry: Result<Entry, InputError>,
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
pub(crate) struct Descent<'a> {
    options: &'a WalkOptions,
    /// The innermost directory is last.
    open: Vec<Directory>,
}

impl<'a> Descent<'a> {
    pub(crate) fn new(root: &Location, options: &'a WalkOptions) -> Result<Self, InputError> {
        Self::within(root, Scope::default(), options)
    }

    /// Walks a part of a tree. The paths of the leaves start at that part's `root`.
    pub(super) fn within(
        root: &Location,
        mut scope: Scope,
        options: &'a WalkOptions,
    ) -> Result<Self, InputError> {
        let entries = list(root, &mut scope, options)?.into_iter();
        let root = Directory {
            location: root.clone(),
            path: OsString::new(),
            scope,
            entries,
        };
        Ok(Self {
            options,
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
        let mut scope = parent.scope.child(&entry.name, self.options);
        match list(&location, &mut scope, self.options) {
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
