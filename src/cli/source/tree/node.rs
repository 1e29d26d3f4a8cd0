//! A file or a link of one tree.

use std::fs::{self, FileType};

use crate::cli::failure::InputError;
use crate::cli::input::{Location, Status, metadata};
use crate::cli::source::listing::{Entry, Namesakes};
use crate::patch::Mode;

pub(super) struct Node {
    /// The entry's name is the whole path from the root.
    pub(super) entry: Entry,
    /// The location of a link holds the link's target as its content.
    pub(super) location: Location,
    /// The error says why the node cannot be compared.
    pub(super) mode: Result<Mode, InputError>,
}

/// A pair says which file of the old tree is compared with which of the new.
pub(super) struct Pair {
    pub(super) nodes: Namesakes<Node>,
    /// If the pair is a rename, this says how alike its files are, in percent.
    pub(super) similarity: Option<u8>,
}

impl AsRef<Entry> for Node {
    fn as_ref(&self) -> &Entry {
        &self.entry
    }
}

impl Node {
    pub(super) fn new(entry: Entry, mut location: Location) -> Self {
        let mode = if entry.kind.as_ref().is_some_and(FileType::is_file) {
            Ok(Mode::of_file(entry.is_executable))
        } else {
            read_link(&mut location)
        };
        Self {
            entry,
            location,
            mode,
        }
    }

    pub(super) fn path(&self) -> &[u8] {
        self.entry.name.as_encoded_bytes()
    }
}

/// Reads a link's target as its content, and refuses anything that is no link. A pipe, for one, has no place
/// in a patch, and reading it might never end.
fn read_link(link: &mut Location) -> Result<Mode, InputError> {
    let file = Status::of_entry(&link.path).map_err(|error| link.io_error(&error))?;
    if !file.is_symlink() {
        return Err(link.error(format_args!(
            "--tree cannot compare a {}",
            metadata::kind(&file)
        )));
    }
    let target = fs::read_link(&link.path).map_err(|error| link.io_error(&error))?;
    link.content = Some(target.into_os_string().into_encoded_bytes().into());
    Ok(Mode::LINK)
}
