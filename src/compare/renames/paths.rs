//! Works out from the paths of renamed files where their folders went. A folder is written with its
//! final `/`, and the root is empty.

use std::cmp::Reverse;

use foldhash::{HashMap, HashSet};

use crate::model::Sides;

/// Returns the names of a path, the last one first.
fn names(path: &[u8]) -> impl Iterator<Item = &[u8]> {
    path.rsplit(|&byte| byte == b'/')
}

/// Returns how many names a path has.
pub(super) fn depth(path: &[u8]) -> usize {
    names(path).count()
}

/// Returns the folders that hold a path, the innermost first.
pub(super) fn folders(path: &[u8]) -> impl Iterator<Item = &[u8]> {
    let ends = memchr::memrchr_iter(b'/', path).map(|slash| slash + 1);
    ends.chain([0]).map(|end| &path[..end])
}

/// Returns the last `count` names of a path, or `None` if it has fewer.
pub(super) fn tail(path: &[u8], count: usize) -> Option<&[u8]> {
    match count.checked_sub(1) {
        Some(outer) => folders(path).nth(outer).map(|folder| &path[folder.len()..]),
        None => Some(b""),
    }
}

/// Returns how many names both paths end with.
pub(super) fn shared_tail(paths: Sides<&[u8]>) -> usize {
    names(paths.old)
        .zip(names(paths.new))
        .take_while(|(old, new)| old == new)
        .count()
}

/// Returns each move of a folder that would explain a rename, the innermost first. For `a/x/f` and
/// `b/x/f`, they are `a/x/` to `b/x/`, and `a/` to `b/`.
fn folder_moves(paths: Sides<&[u8]>) -> impl Iterator<Item = Sides<&[u8]>> {
    let pairs = folders(paths.old).zip(folders(paths.new));
    pairs
        .take(shared_tail(paths))
        .map(|(old, new)| Sides::new(old, new))
}

/// Returns how many of the renames each move of a folder would explain.
fn count_moves<'a>(
    renames: impl Iterator<Item = Sides<&'a [u8]>>,
) -> HashMap<Sides<&'a [u8]>, usize> {
    let mut counts = HashMap::default();
    for folders in renames.flat_map(folder_moves) {
        *counts.entry(folders).or_default() += 1;
    }
    counts
}

/// Maps each old folder to the new one that most of its renamed files went to.
pub(super) struct FolderMoves<'a>(HashMap<&'a [u8], &'a [u8]>);

impl<'a> FolderMoves<'a> {
    pub(super) fn learn(renames: impl Iterator<Item = Sides<&'a [u8]>>) -> Self {
        let mut counts: Vec<_> = count_moves(renames).into_iter().collect();
        // The map keeps the last target of each folder, so the most frequent one is sorted last.
        counts.sort_unstable_by_key(|&(folders, count)| (count, Reverse(folders.new)));
        Self(
            counts
                .into_iter()
                .map(|(folders, _)| (folders.old, folders.new))
                .collect(),
        )
    }

    /// Returns where an old file would be if it had gone with the innermost of its folders that
    /// moved.
    pub(super) fn apply(&self, path: &[u8]) -> Option<Vec<u8>> {
        folders(path).find_map(|folder| Some([self.0.get(folder)?, &path[folder.len()..]].concat()))
    }
}

/// Tells a renamed file that its whole folder was renamed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct FolderRename {
    /// Each folder ends in `/`, except that a root is empty.
    pub(crate) folders: Sides<Vec<u8>>,
    /// This many files moved with the folder.
    pub(crate) count: usize,
    /// This is true for the first of those files.
    pub(crate) is_first: bool,
}

/// Returns for each pair of paths the outermost folder whose rename explains it, if there is one.
///
/// A folder counts as renamed if none of its files stayed, and several of them, more than half, kept
/// their paths under one other folder.
pub(crate) fn of_folders(
    files: &[Sides<Option<&[u8]>>],
    is_rename: impl Fn(usize) -> bool,
) -> Vec<Option<FolderRename>> {
    let rename = |place: usize| {
        let (old, new) = files[place].old.zip(files[place].new)?;
        is_rename(place).then_some(Sides::new(old, new))
    };
    let moves = count_moves((0..files.len()).filter_map(rename));
    if moves.is_empty() {
        return vec![None; files.len()];
    }
    // The next loop counts the files of each old folder, and notes the folders in which a file
    // stayed.
    let mut sizes: HashMap<&[u8], usize> = HashMap::default();
    let mut still_there: HashSet<&[u8]> = HashSet::default();
    for (place, file) in files.iter().enumerate() {
        for folder in file.old.into_iter().flat_map(folders) {
            *sizes.entry(folder).or_default() += 1;
            if file.new.is_some() && !is_rename(place) {
                still_there.insert(folder);
            }
        }
    }
    let is_whole = |folders: &Sides<&[u8]>| {
        let count = moves[folders];
        count > 1 && 2 * count > sizes[folders.old] && !still_there.contains(folders.old)
    };
    let mut seen = HashSet::default();
    let mut renames = Vec::with_capacity(files.len());
    for place in 0..files.len() {
        let outermost = rename(place).and_then(|paths| folder_moves(paths).filter(is_whole).last());
        let is_first = seen.insert(outermost);
        renames.push(outermost.map(|folders| FolderRename {
            folders: folders.map(<[u8]>::to_vec),
            count: moves[&folders],
            is_first,
        }));
    }
    renames
}
