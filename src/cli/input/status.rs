//! Asks the system what a file is.
//!
//! Windows answers only for files on a disk. For a pipe, a console or `NUL` it either fails, or
//! describes a regular file as long as the bytes that are waiting. Believing that would cut the
//! input short, so there such a file is a stream of which nothing is known.

use std::fs::{self, File, Metadata};
use std::io;
use std::path::Path;

/// None for a stream of which nothing is known.
pub(in crate::cli) struct Status(Option<Metadata>);

impl Status {
    pub(in crate::cli) fn of_open(file: &File) -> io::Result<Self> {
        #[cfg(windows)]
        if !winapi_util::file::typ(file)?.is_disk() {
            return Ok(Self(None));
        }
        file.metadata().map(Self::from)
    }

    pub(in crate::cli) fn of_path(path: &Path) -> io::Result<Self> {
        Self::or_of_device(fs::metadata(path), path)
    }

    /// If `path` is a link, this describes the link itself.
    pub(in crate::cli) fn of_entry(path: &Path) -> io::Result<Self> {
        Self::or_of_device(fs::symlink_metadata(path), path)
    }

    fn or_of_device(answer: io::Result<Metadata>, path: &Path) -> io::Result<Self> {
        match answer {
            Err(_) if cfg!(windows) => Self::of_open(&File::open(path)?),
            answer => answer.map(Self::from),
        }
    }

    pub(in crate::cli) fn metadata(&self) -> Option<&Metadata> {
        self.0.as_ref()
    }

    pub(in crate::cli) fn is_file(&self) -> bool {
        self.metadata().is_some_and(Metadata::is_file)
    }

    pub(in crate::cli) fn is_dir(&self) -> bool {
        self.metadata().is_some_and(Metadata::is_dir)
    }

    pub(in crate::cli) fn is_symlink(&self) -> bool {
        self.metadata().is_some_and(Metadata::is_symlink)
    }

    pub(in crate::cli) fn len(&self) -> u64 {
        self.metadata().map_or(0, Metadata::len)
    }
}

impl From<Metadata> for Status {
    fn from(metadata: Metadata) -> Self {
        Self(Some(metadata))
    }
}
