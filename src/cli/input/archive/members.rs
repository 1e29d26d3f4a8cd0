//! Arranges the members of an archive in folders, within limits on their number and size.

use std::collections::BTreeMap;
use std::io::{self, Read};
use std::sync::Arc;

use bstr::ByteSlice;

const MOST_MEMBERS: u64 = 1_000_000;
const MOST_BYTES: u64 = 4 << 30;
/// This also bounds the depth of folders, and with it that of the calls which drop them.
const MOST_NAME_BYTES: usize = 4096;
/// A comparison holds each path this many times, and all of them count against the limit on size.
const COPIES_OF_A_PATH: u64 = 4;

/// A folder in an archive, or the archive's root.
#[derive(Default)]
pub(crate) struct PackedFolder {
    /// This is None if the archive does not list the folder itself, or keeps no permissions.
    pub(crate) permissions: Option<u32>,
    /// Absolute names lie in a folder whose name is empty.
    pub(crate) folders: BTreeMap<Vec<u8>, PackedFolder>,
    /// These stand in the archive's order. A name may be repeated, and may be that of a folder too.
    pub(crate) members: Vec<(Vec<u8>, Member)>,
}

impl PackedFolder {
    /// Gives the member at `path` that unpacking would leave there, which is the last.
    pub(crate) fn member(&self, path: &[u8]) -> Option<&Member> {
        let mut names = names_in(path);
        let name = names.pop()?;
        let mut folders = names.into_iter();
        let folder = folders.try_fold(self, |folder, name| folder.folders.get(name))?;
        let (_, member) = folder.members.iter().rfind(|(other, _)| other == name)?;
        Some(member)
    }

    /// Whether there are only folders in it, at any depth.
    pub(crate) fn has_no_members(&self) -> bool {
        let mut unseen = vec![self];
        while let Some(folder) = unseen.pop() {
            if !folder.members.is_empty() {
                return false;
            }
            unseen.extend(folder.folders.values());
        }
        true
    }
}

/// Anything in an archive but a folder.
#[derive(Clone)]
pub(crate) struct Member {
    pub(crate) kind: MemberKind,
    /// This is None if the archive keeps no permissions.
    pub(crate) permissions: Option<u32>,
    /// The content of a link is its target. Hard links share theirs.
    pub(crate) content: Arc<Vec<u8>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum MemberKind {
    File,
    Link,
    /// The member is a pipe or a device, which has this name in messages.
    Special(&'static str),
}

/// What all the archives of one tree may still unpack.
pub(crate) struct Budget {
    members: u64,
    bytes: u64,
}

impl Default for Budget {
    fn default() -> Self {
        Self::new(MOST_MEMBERS, MOST_BYTES)
    }
}

impl Budget {
    pub(crate) fn new(members: u64, bytes: u64) -> Self {
        Self { members, bytes }
    }

    /// Fails unless there is room for this much. It takes none of that room.
    pub(super) fn check(&self, members: u64, bytes: u64) -> io::Result<()> {
        let limit = if members > self.members {
            "a million members"
        } else if bytes > self.bytes {
            "4 GiB"
        } else {
            return Ok(());
        };
        let cause = format!("too large to unpack: the limit is {limit} for each side");
        Err(io::Error::other(cause))
    }

    pub(super) fn spend(&mut self, members: u64, bytes: u64) -> io::Result<()> {
        self.check(members, bytes)?;
        self.members -= members;
        self.bytes -= bytes;
        Ok(())
    }
}

/// Takes in the members of one archive.
pub(super) struct Collector<'a> {
    pub(super) budget: &'a mut Budget,
    /// The path of each member starts with that of the archive, which is this long.
    archive_path_bytes: usize,
    root: PackedFolder,
}

impl<'a> Collector<'a> {
    pub(super) fn new(budget: &'a mut Budget, archive_path_bytes: usize) -> Self {
        Self {
            budget,
            archive_path_bytes,
            root: PackedFolder::default(),
        }
    }

    pub(super) fn into_root(self) -> PackedFolder {
        self.root
    }

    /// Reads up to `size` bytes. The limit is checked first, so a bomb costs no memory.
    pub(super) fn read(&mut self, source: impl Read, size: u64) -> io::Result<Vec<u8>> {
        self.budget.spend(0, size)?;
        let mut content = Vec::with_capacity(size.try_into().map_err(io::Error::other)?);
        source.take(size).read_to_end(&mut content)?;
        Ok(content)
    }

    /// Reads a `source` of unknown size to its end.
    pub(super) fn read_rest(&mut self, source: impl Read) -> io::Result<Vec<u8>> {
        let mut content = Vec::new();
        let most = self.budget.bytes;
        source.take(most + 1).read_to_end(&mut content)?;
        self.budget.spend(0, content.len() as u64)?;
        Ok(content)
    }

    pub(super) fn add_member(&mut self, path: &[u8], member: Member) -> io::Result<()> {
        let mut names = names_in(path);
        // A file whose path leads to no name still has to be compared.
        let name = names.pop_if(|name| !name.is_empty()).unwrap_or(b".");
        let folder = self.folder_for(path, &names)?;
        folder.members.push((name.to_vec(), member));
        Ok(())
    }

    pub(super) fn add_folder(&mut self, path: &[u8], permissions: Option<u32>) -> io::Result<()> {
        self.folder_for(path, &names_in(path))?.permissions = permissions;
        Ok(())
    }

    /// Counts a member with this `path`, and gives the folder to which `names` lead. Folders on the way that
    /// are not there yet count as members too.
    fn folder_for(&mut self, path: &[u8], names: &[&[u8]]) -> io::Result<&mut PackedFolder> {
        if path.len() > MOST_NAME_BYTES {
            let cause = format!("a member's name is longer than {MOST_NAME_BYTES} bytes");
            return Err(io::Error::other(cause));
        }
        let path_bytes = COPIES_OF_A_PATH * (self.archive_path_bytes + path.len()) as u64;
        self.budget.spend(1, path_bytes)?;
        let mut folder = &mut self.root;
        for &name in names {
            if !folder.folders.contains_key(name) {
                self.budget.spend(1, path_bytes)?;
            }
            folder = folder.folders.entry(name.to_vec()).or_default();
        }
        Ok(folder)
    }
}

/// Splits a path into its names. `./a//b` is `a/b`, but `..` is a name like any other, and an absolute path
/// starts with an empty one. So two paths are taken for one only if they always unpack to the same place.
pub(super) fn names_in(path: &[u8]) -> Vec<&[u8]> {
    let root = path.starts_with(b"/").then_some(&b""[..]);
    let names = path.split_str("/");
    let proper = names.filter(|name| !matches!(name, [] | [b'.']));
    root.into_iter().chain(proper).collect()
}
