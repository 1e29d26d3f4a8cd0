//! One folder of a tree, on the disk or in an archive. Listing it leaves out what the options and the tree's
//! own ignore files say.

use std::ffi::{OsStr, OsString};
use std::fs::{self, DirEntry};
use std::io;
use std::path::PathBuf;
use std::sync::Arc;

use super::listing::{self, Entry, Kind, Packed};
use crate::cli::config::WalkOptions;
use crate::cli::failure::InputError;
use crate::cli::input::archive::{Format, MemberKind, PackedFolder};
use crate::cli::input::encoding::Decoding;
use crate::cli::input::{Access, Location, metadata, read_patterns};
use crate::cli::path_patterns::PathPatterns;

pub(super) const GIT_FOLDER: &str = ".git";

pub(super) struct Folder {
    pub(super) location: Location,
    pub(super) scope: Scope,
}

/// Where the entries of a folder are kept.
pub(super) enum Store {
    Disk,
    Archive(PackedFolder),
}

#[derive(Default)]
pub(super) struct Listing {
    /// These are sorted. Those of one name stand in their archive's order.
    pub(super) entries: Vec<Entry>,
    /// This is set if there was not even an entry to leave out.
    pub(super) is_empty: bool,
}

impl Folder {
    /// Lists the folder, and adds its ignore files to its scope.
    pub(super) fn list(
        &mut self,
        store: Store,
        options: &WalkOptions,
    ) -> Result<Listing, InputError> {
        if !self.location.exists() {
            return Ok(Listing::default());
        }
        self.read_ignore_files(&store, options)?;
        options.selection.record_directory();
        let mut listing = Listing {
            entries: Vec::new(),
            is_empty: true,
        };
        let mut add = |entry: Entry, on_disk: Option<&DirEntry>| {
            listing.is_empty = false;
            match self.admit(entry, on_disk, options) {
                Some(entry) => listing.entries.push(entry),
                None => options.filters.record_use(),
            }
        };
        match store {
            Store::Disk => {
                let failed = |error: io::Error| self.location.io_error(&error);
                for found in fs::read_dir(&self.location.path).map_err(failed)? {
                    let found = found.map_err(failed)?;
                    let kind = found.file_type().ok().map(Kind::from);
                    add(
                        Entry::new(found.file_name(), kind, options.name_case),
                        Some(&found),
                    );
                }
            }
            Store::Archive(folder) => {
                packed_entries(folder, options).for_each(|entry| add(entry, None));
            }
        }
        listing::sort(&mut listing.entries);
        Ok(listing)
    }

    /// Gives None if the entry is left out, and otherwise finds out what the options need to know of it.
    fn admit(
        &self,
        mut entry: Entry,
        on_disk: Option<&DirEntry>,
        options: &WalkOptions,
    ) -> Option<Entry> {
        let excluded = options.excluded.as_ref();
        if excluded.is_some_and(|set| set.is_match(&entry.name)) {
            return None;
        }
        // Patterns take an archive for a folder, so it has to be known before they are asked.
        if options.unpacks() && entry.kind == Some(Kind::File) && self.is_archive(&entry) {
            entry.kind = Some(Kind::Archive);
        }
        let is_unselected = || {
            let follows_links = options.tree.is_none() && !options.keeps_links;
            let leads_to_folder = follows_links
                && entry.kind == Some(Kind::Link)
                && on_disk.is_some_and(|link| link.path().is_dir());
            let path = self.scope.path_of(&entry.name, options);
            (options.selection).leaves_out(&path, entry.is_entered() || leads_to_folder)
        };
        if self
            .scope
            .leaves_out(&entry.name, entry.is_entered(), options)
            || (options.selection.may_leave_out() && is_unselected())
        {
            return None;
        }
        let has_mode = match entry.kind {
            Some(Kind::File | Kind::Archive) => options.tree.is_some(),
            kind => kind == Some(Kind::Folder) && options.minds_permissions(),
        };
        // Asking while the directory is open spares the system a walk along the whole path.
        match on_disk.filter(|_| has_mode).map(DirEntry::metadata) {
            Some(Ok(file)) => entry.permissions = metadata::permissions(&file),
            Some(Err(_)) => entry.kind = None,
            None => {}
        }
        Some(entry)
    }

    /// A file that cannot be read is taken for none. The judge will come upon it, and report it.
    fn is_archive(&self, file: &Entry) -> bool {
        let format = match &file.packed {
            Some(Packed::Content(content)) => Format::of(content),
            _ => Format::at(&self.location.child(&file.name, Access::Path)).unwrap_or(None),
        };
        format.is_some_and(Format::is_certain)
    }

    fn read_ignore_files(
        &mut self,
        store: &Store,
        options: &WalkOptions,
    ) -> Result<(), InputError> {
        if !options.reads_ignore_files {
            return Ok(());
        }
        // A submodule or a nested repository takes no patterns from the one around it.
        if self.scope.innermost.is_some() && self.has_git_folder(store) {
            self.scope.innermost = None;
        }
        // The second file overrides the first.
        for path in [".git/info/exclude", ".gitignore"] {
            let Some(location) = self.regular_file(store, path) else {
                continue;
            };
            let bytes = read_patterns(&location)?;
            let text = Decoding::Auto.text_of(&bytes, &location)?;
            let patterns = PathPatterns::of_ignore_file(&text, options.name_case);
            self.scope.innermost = Some(Arc::new(IgnoreFile {
                base: self.scope.path.clone(),
                patterns: patterns.map_err(|cause| location.error(cause))?,
                outer: self.scope.innermost.take(),
            }));
        }
        Ok(())
    }

    /// In a submodule, `.git` is a file that names the folder.
    fn has_git_folder(&self, store: &Store) -> bool {
        let name = GIT_FOLDER.as_bytes();
        match store {
            Store::Disk => self.location.path.join(GIT_FOLDER).exists(),
            Store::Archive(folder) => {
                folder.folders.contains_key(name) || folder.member(name).is_some()
            }
        }
    }

    /// Git follows no link to an ignore file, and a pipe might never end.
    fn regular_file(&self, store: &Store, path: &str) -> Option<Location> {
        let mut location = self.location.child(path.as_ref(), Access::Path);
        let is_regular = match store {
            Store::Disk => fs::symlink_metadata(&location.path).ok()?.is_file(),
            Store::Archive(folder) => {
                let member = folder.member(path.as_bytes())?;
                location.content = Some(member.content.clone());
                member.kind == MemberKind::File
            }
        };
        is_regular.then_some(location)
    }
}

fn packed_entries(folder: PackedFolder, options: &WalkOptions) -> impl Iterator<Item = Entry> {
    let case = options.name_case;
    let entry = move |name, kind, permissions, packed| {
        let mut entry = Entry::new(member_name(name), Some(kind), case);
        entry.permissions = permissions;
        entry.packed = Some(packed);
        entry
    };
    let folders = folder.folders.into_iter().map(move |(name, folder)| {
        entry(
            name,
            Kind::Folder,
            folder.permissions,
            Packed::Folder(Box::new(folder)),
        )
    });
    let members = folder.members.into_iter().map(move |(name, member)| {
        let kind = match member.kind {
            MemberKind::File => Kind::File,
            MemberKind::Link => Kind::Link,
            MemberKind::Special(kind) => Kind::Special(kind),
        };
        entry(
            name,
            kind,
            member.permissions,
            Packed::Content(member.content),
        )
    });
    members.chain(folders)
}

/// Where a name has to be Unicode, other bytes are spelled out, so that two names never become one.
pub(super) fn member_name(bytes: Vec<u8>) -> OsString {
    #[cfg(unix)]
    return std::os::unix::ffi::OsStringExt::from_vec(bytes);
    #[cfg(not(unix))]
    String::from_utf8(bytes)
        .unwrap_or_else(|error| error.as_bytes().escape_ascii().to_string())
        .into()
}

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

    /// Whether the entry `name` of this directory is left out. As in git, the options are asked first, and
    /// then the ignore files from the innermost out. The first that has a matching pattern decides.
    fn leaves_out(&self, name: &OsStr, is_directory: bool, options: &WalkOptions) -> bool {
        if !options.reads_ignore_files && options.excluded_paths.is_none() {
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
