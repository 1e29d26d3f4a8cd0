//! The standard streams as files, and what tells files and their kinds apart, on Unix and elsewhere.

use std::fs::{File, Metadata};
use std::io;
#[cfg(unix)]
use std::os::unix::fs::{FileTypeExt, MetadataExt};
#[cfg(unix)]
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::stamp::Stamp;
use super::status::Status;
use crate::model::Sides;

/// Whether each standard descriptor was closed at the start, before /dev/null took its place.
#[cfg(unix)]
pub(in crate::cli) static WAS_CLOSED: [AtomicBool; 3] = [const { AtomicBool::new(false) }; 3];

pub(in crate::cli) fn stdin() -> io::Result<File> {
    duplicate(io::stdin(), 0)
}

/// Unlike Rust's own handle, this neither buffers by line nor hides a descriptor that cannot be written.
pub(in crate::cli) fn stdout() -> io::Result<File> {
    duplicate(io::stdout(), 1)
}

#[cfg(unix)]
fn duplicate(stream: impl std::os::fd::AsFd, number: usize) -> io::Result<File> {
    if WAS_CLOSED[number].load(Relaxed) {
        return Err(io::Error::from_raw_os_error(libc::EBADF));
    }
    stream.as_fd().try_clone_to_owned().map(File::from)
}

#[cfg(windows)]
fn duplicate(stream: impl std::os::windows::io::AsHandle, _: usize) -> io::Result<File> {
    stream.as_handle().try_clone_to_owned().map(File::from)
}

/// What tells one file from another.
#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(not(unix), expect(dead_code))]
pub(in crate::cli) enum Identity {
    Inode {
        device: u64,
        number: u64,
    },
    /// A character device, whichever of its nodes was opened.
    Device(u64),
}

/// None where the system does not tell.
#[cfg_attr(not(unix), expect(unused_variables))]
pub(in crate::cli) fn identity(status: &Status) -> Option<Identity> {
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
pub(in crate::cli) fn is_one_file(files: Sides<Option<&Status>>) -> bool {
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

/// `patch` leaves an empty file without permissions as the backup of one that did not exist.
pub(in crate::cli) fn is_placeholder(status: &Status) -> bool {
    let has_no_permissions = |file: &Metadata| {
        let [mode, ..] = ownership(file);
        mode & 0o777 == 0
    };
    cfg!(unix)
        && status.is_file()
        && status.len() == 0
        && status.metadata().is_some_and(has_no_permissions)
}

pub(in crate::cli) fn kind(status: &Status) -> &'static str {
    let Some(metadata) = status.metadata() else {
        return "pipe or device";
    };
    match metadata.file_type() {
        kind if kind.is_file() && metadata.len() == 0 => "regular empty file",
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
