//! What the system tells of a file: its kind, which file it is, and whether it has changed.

use std::fs::{self, File, FileType, Metadata};
use std::io;
#[cfg(unix)]
use std::os::unix::fs::{FileTypeExt, MetadataExt};
use std::path::Path;
use std::time::{Duration, SystemTime};

use crate::model::Sides;

/// A file that was written this recently may be a log that is still growing.
const RECENTLY: Duration = Duration::from_secs(3);

/// A file's metadata, or None for a stream of which nothing is known.
///
/// Windows answers only for files on a disk. For a pipe, a console or `NUL` it either fails, or
/// describes a regular file as long as the bytes that are waiting. Believing that would cut the
/// input short, so there such a file is a stream of which nothing is known.
pub(crate) struct Status(Option<Metadata>);

impl Status {
    pub(crate) fn of_open(file: &File) -> io::Result<Self> {
        #[cfg(windows)]
        if !winapi_util::file::typ(file)?.is_disk() {
            return Ok(Self(None));
        }
        file.metadata().map(Self::from)
    }

    pub(crate) fn of_path(path: &Path) -> io::Result<Self> {
        Self::or_of_device(fs::metadata(path), path)
    }

    /// If `path` is a link, this describes the link itself.
    pub(crate) fn of_entry(path: &Path) -> io::Result<Self> {
        Self::or_of_device(fs::symlink_metadata(path), path)
    }

    fn or_of_device(answer: io::Result<Metadata>, path: &Path) -> io::Result<Self> {
        match answer {
            Err(_) if cfg!(windows) => Self::of_open(&File::open(path)?),
            answer => answer.map(Self::from),
        }
    }

    pub(crate) fn metadata(&self) -> Option<&Metadata> {
        self.0.as_ref()
    }

    pub(crate) fn is_file(&self) -> bool {
        self.metadata().is_some_and(Metadata::is_file)
    }

    pub(crate) fn is_dir(&self) -> bool {
        self.metadata().is_some_and(Metadata::is_dir)
    }

    pub(crate) fn is_symlink(&self) -> bool {
        self.metadata().is_some_and(Metadata::is_symlink)
    }

    pub(crate) fn len(&self) -> u64 {
        self.metadata().map_or(0, Metadata::len)
    }
}

impl From<Metadata> for Status {
    fn from(metadata: Metadata) -> Self {
        Self(Some(metadata))
    }
}

/// What shows that a file has changed, short of reading it again.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Stamp {
    length: u64,
    modified: Option<SystemTime>,
    /// When the inode last changed, in seconds and nanoseconds. No program can set that back.
    changed: (i64, i64),
    links: u64,
}

impl Stamp {
    pub(super) fn of(metadata: &Metadata) -> Self {
        #[cfg(unix)]
        let (changed, links) = ((metadata.ctime(), metadata.ctime_nsec()), metadata.nlink());
        #[cfg(not(unix))]
        let (changed, links) = ((0, 0), 1);
        Self {
            length: metadata.len(),
            modified: metadata.modified().ok(),
            changed,
            links,
        }
    }

    /// Whether the file can be taken to hold what it held at the `earlier` stamp. Removing it, or
    /// saving another in its place, changes the inode but none of the bytes.
    pub(super) fn has_content_of(self, earlier: Self) -> bool {
        let was_only_relinked = self.links != earlier.links;
        self.length == earlier.length
            && self.modified == earlier.modified
            && (self.changed == earlier.changed || was_only_relinked)
    }

    pub(super) fn is_recent(self) -> bool {
        let age = self.modified.and_then(|modified| modified.elapsed().ok());
        age.is_none_or(|age| age < RECENTLY)
    }
}

/// What tells one file from another.
#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(not(unix), expect(dead_code))]
pub(crate) enum Identity {
    Inode {
        device: u64,
        number: u64,
    },
    /// A character device, whichever of its nodes was opened.
    Device(u64),
}

/// Gives None on a system that does not tell files apart.
#[cfg_attr(not(unix), expect(unused_variables))]
pub(crate) fn identity(status: &Status) -> Option<Identity> {
    let metadata = status.metadata()?;
    #[cfg(unix)]
    return Some(if metadata.file_type().is_char_device() {
        Identity::Device(metadata.rdev())
    } else {
        Identity::Inode {
            device: metadata.dev(),
            number: metadata.ino(),
        }
    });
    #[cfg(not(unix))]
    None
}

/// Whether both sides are there, and are known to be one file. Some file systems give two files the
/// same numbers, so all else that is known of them has to agree too.
pub(crate) fn is_one_file(files: Sides<Option<&Status>>) -> bool {
    let Some((old, new)) = files.old.zip(files.new) else {
        return false;
    };
    // The times of a pipe or a device move as it is used.
    let is_stored = old.is_file() || old.is_dir() || old.is_symlink();
    let traits = |file: &Status| file.metadata().map(|it| (Stamp::of(it), ownership(it)));
    let agree = || traits(old) == traits(new);
    identity(old).is_some() && identity(old) == identity(new) && (!is_stored || agree())
}

/// The mode, the owner and the group.
#[cfg_attr(not(unix), expect(unused_variables))]
fn ownership(metadata: &Metadata) -> [u32; 3] {
    #[cfg(unix)]
    return [metadata.mode(), metadata.uid(), metadata.gid()];
    #[cfg(not(unix))]
    [0; 3]
}

/// Gives None on a system that has no permission bits.
pub(crate) fn permissions(metadata: &Metadata) -> Option<u32> {
    let [mode, ..] = ownership(metadata);
    cfg!(unix).then_some(mode & 0o7777)
}

/// `patch` leaves an empty file without permissions as the backup of one that did not exist.
pub(crate) fn is_placeholder(status: &Status) -> bool {
    let has_no_permissions = |file: &Metadata| {
        let [mode, ..] = ownership(file);
        mode & 0o777 == 0
    };
    cfg!(unix)
        && status.is_file()
        && status.len() == 0
        && status.metadata().is_some_and(has_no_permissions)
}

pub(crate) fn kind(status: &Status) -> &'static str {
    let Some(metadata) = status.metadata() else {
        return "pipe or device";
    };
    if metadata.is_file() && metadata.len() == 0 {
        return "regular empty file";
    }
    name_of(metadata.file_type())
}

pub(crate) fn name_of(kind: FileType) -> &'static str {
    match kind {
        kind if kind.is_file() => "regular file",
        kind if kind.is_dir() => "directory",
        kind if kind.is_symlink() => "symbolic link",
        #[cfg(unix)]
        kind if kind.is_fifo() => "fifo",
        #[cfg(unix)]
        kind if kind.is_char_device() => "character special file",
        #[cfg(unix)]
        kind if kind.is_block_device() => "block special file",
        #[cfg(unix)]
        kind if kind.is_socket() => "socket",
        _ => "weird file",
    }
}

/// Gives standard input as a file.
pub(crate) fn stdin() -> io::Result<File> {
    duplicate(io::stdin(), 0)
}

/// Unlike Rust's own handle, this neither buffers by line nor hides a descriptor that cannot be written.
pub(crate) fn stdout() -> io::Result<File> {
    duplicate(io::stdout(), 1)
}

#[cfg(unix)]
fn duplicate(stream: impl std::os::fd::AsFd, number: usize) -> io::Result<File> {
    if crate::cli::process::was_closed(number) {
        return Err(io::Error::from_raw_os_error(libc::EBADF));
    }
    stream.as_fd().try_clone_to_owned().map(File::from)
}

#[cfg(windows)]
fn duplicate(stream: impl std::os::windows::io::AsHandle, _: usize) -> io::Result<File> {
    stream.as_handle().try_clone_to_owned().map(File::from)
}
