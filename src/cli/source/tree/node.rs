//! A file or a link of one tree.

use std::fs::{self, FileType};

use crate::cli::failure::InputError;
use crate::cli::input::{Location, Status, metadata};
use crate::cli::source::listing::{Entry, Namesakes};
use crate::patch::Mode;

pub(super) struct Node {
    /// Its name is the whole path from the root.
    pub(super) entry: Entry,
    /// That of a link holds the link's target as its content.
    pub(super) location: Location,
    /// Or why it cannot be compared.
    pub(super) mode: Result<Mode, InputError>,
}

/// What is compared with what.
pub(super) struct Pair {
    pub(super) nodes: Namesakes<Node>,
    /// In percent, if it is a rename.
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

/// Anything else, such as a pipe, has no place in a patch, and reading it might never end.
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
