//! Finds the content of a file as the repository holds it, or would hold it.
//!
//! Git hands over files as they stand in a work tree, after it has converted line ends, encodings,
//! `$Id$` and whatever a filter does. A patch must have them as they were before.

use std::path::Path;

use bstr::ByteSlice;

use super::attribute_files;
use super::command::{git, output_of};
use crate::cli::failure::InputError;
use crate::cli::input::{Input, Location, Use};
use crate::model::{Side, Sides};
use crate::patch::{EntryChange, Kind};

/// These attributes change more than line ends.
const CONVERSIONS: [&str; 3] = ["filter", "ident", "working-tree-encoding"];

/// Gives each location the repository's content where its file has another, and each submodule its
/// commit.
pub(super) fn unconvert(
    locations: &mut Sides<Location>,
    change: &mut EntryChange,
) -> Result<(), InputError> {
    let ids = change
        .entries
        .as_ref()
        .map(|entry| entry.as_ref().map(|entry| entry.id.is_some()));
    // Only `--no-index` has hashed neither file, and then there is no repository to apply to.
    if ids.all(|id| *id == Some(false)) {
        return Ok(());
    }
    let mut sides = Side::BOTH;
    // A side with a hash comes first: if it turns out to be converted, the other side is likely to be too.
    sides.sort_by_key(|&side| ids[side] != Some(true));
    let mut is_converted = false;
    for side in sides {
        let Some(entry) = &mut change.entries[side] else {
            continue;
        };
        let location = &locations[side];
        // An unhashed file is the work tree's own. Its path is whole, where `--relative` cuts its name.
        let path = &location.path;
        let mut input = Input::open(location)?;
        input.read_all(Use::Whole)?;
        let bytes = input.bytes();
        let content = match (entry.mode.kind(), &entry.id) {
            (Kind::Submodule, None) => {
                entry.id = commit_in(bytes, change.hash.digits());
                continue;
            }
            // An id that git does not know came from some other caller, which converts nothing.
            (Kind::File, Some(id)) if change.hash.blob_id(bytes) != *id => {
                output_of(git().args(["cat-file", "blob", id]), "git cat-file").ok()
            }
            (Kind::File, None) if is_converted || may_be_converted(path, bytes) => {
                let staged = as_staged(path, &change.hash.empty_tree_id());
                staged.map_err(|error| location.io_error(&error))?
            }
            _ => continue,
        };
        drop(input);
        is_converted |= content.is_some();
        locations[side].content = content.map(Into::into);
    }
    Ok(())
}

/// Git shows a submodule as the line `Subproject commit ID`.
fn commit_in(content: &[u8], digits: usize) -> Option<String> {
    let id = content.strip_prefix(b"Subproject commit ")?.get(..digits)?;
    id.to_str().ok().map(Into::into)
}

/// Line ends are only ever converted from CRLF on the way in.
fn may_be_converted(path: &Path, content: &[u8]) -> bool {
    content.contains_str("\r\n") || attribute_files::may_assign(path, &CONVERSIONS)
}

/// Gives what `git add` would make of a file of the work tree, or None if git does not track it.
///
/// It is read from git's own diff of that file against nothing. `git hash-object` would have to
/// write to the repository, and does not heed the line ends that the index already has.
fn as_staged(path: &Path, empty_tree: &str) -> std::io::Result<Option<Vec<u8>>> {
    if output_of(git().args(["rev-parse", "--git-dir"]), "git rev-parse").is_err()
        || is_outside(path)
    {
        return Ok(None);
    }
    let options = [
        "diff-index",
        "--patch",
        "--text",
        "--no-ext-diff",
        "--no-textconv",
        "--no-color",
    ];
    let patch = output_of(
        git().args(options).args([empty_tree, "--"]).arg(path),
        "git diff-index",
    )?;
    if patch.is_empty() {
        return Ok(None);
    }
    let mut content = Vec::new();
    for line in patch
        .lines_with_terminator()
        .skip_while(|line| !line.starts_with(b"@@ "))
    {
        match line {
            [b'+', added @ ..] => content.extend(added),
            // This is the remark that the last line has no newline.
            [b'\\', ..] => drop(content.pop()),
            _ => {}
        }
    }
    Ok(Some(content))
}

fn is_outside(path: &Path) -> bool {
    path.is_absolute() || path.starts_with("..")
}
