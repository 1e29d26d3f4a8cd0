//! Replaces a file atomically: the content is written under another name, synced, and then renamed.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, ErrorKind, Read};
#[cfg(unix)]
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Who may use a file that is written.
#[cfg_attr(not(unix), expect(dead_code))]
pub(super) enum Permissions {
    /// They are those of the `file` that it replaces, except if `is_executable` says otherwise.
    Kept {
        file: Metadata,
        is_executable: Option<bool>,
    },
    /// As with `cp`, they are those of the source if it is a file, less the user's umask.
    OfCopy(Option<Metadata>),
}

impl Permissions {
    /// Gives the options that create the file. A file that replaces another is private until it has
    /// that one's permissions.
    fn options(&self) -> OpenOptions {
        let mut options = OpenOptions::new();
        options.write(true);
        #[cfg(unix)]
        options.mode(match self {
            Self::Kept { .. } => 0o600,
            Self::OfCopy(Some(source)) => source.mode() & 0o777,
            Self::OfCopy(None) => 0o666,
        });
        options
    }

    #[cfg(unix)]
    fn give_to(&self, written: &File) -> io::Result<()> {
        let Self::Kept {
            file,
            is_executable,
        } = self
        else {
            return Ok(());
        };
        // Only root may give a file away. For anyone else, it becomes their own as in an editor.
        let _ = std::os::unix::fs::fchown(written, Some(file.uid()), Some(file.gid()))
            .or_else(|_| std::os::unix::fs::fchown(written, None, Some(file.gid())));
        let mode = file.mode() & 0o7777;
        let mode = match is_executable {
            // As in git, whoever may read the file may then run it.
            Some(true) => mode | 0o100 | (mode & 0o444) >> 2,
            Some(false) => mode & !0o111,
            None => mode,
        };
        written.set_permissions(fs::Permissions::from_mode(mode))
    }

    #[cfg(not(unix))]
    fn give_to(&self, written: &File) -> io::Result<()> {
        match self {
            Self::Kept { file, .. } => written.set_permissions(file.permissions()),
            Self::OfCopy(_) => Ok(()),
        }
    }
}

/// A file or a link under a temporary name. It is removed unless it is moved to its place.
pub(super) struct Staged(Option<PathBuf>);

impl Staged {
    pub(super) fn file(
        folder: &Path,
        mut content: impl Read,
        permissions: &Permissions,
    ) -> io::Result<Self> {
        let mut fill = |mut file: &File| {
            io::copy(&mut content, &mut file)?;
            permissions.give_to(file)?;
            file.sync_all()
        };
        #[cfg(target_os = "linux")]
        if let Some(file) = nameless::create(folder, permissions.options()) {
            fill(&file)?;
            return Ok(Self::create(folder, |path| nameless::name(&file, path))?.0);
        }
        let create = |path: &Path| permissions.options().create_new(true).open(path);
        let (staged, file) = Self::create(folder, create)?;
        fill(&file)?;
        Ok(staged)
    }

    pub(super) fn link(folder: &Path, target: &Path) -> io::Result<Self> {
        #[cfg(unix)]
        let make = |path: &Path| std::os::unix::fs::symlink(target, path);
        #[cfg(windows)]
        let make = |path: &Path| {
            if folder.join(target).is_dir() {
                std::os::windows::fs::symlink_dir(target, path)
            } else {
                std::os::windows::fs::symlink_file(target, path)
            }
        };
        Ok(Self::create(folder, make)?.0)
    }

    /// Tries one name after another, since a run that was killed may have left its own. `make` must
    /// fail if anything is at the path, even a link.
    fn create<T>(folder: &Path, make: impl Fn(&Path) -> io::Result<T>) -> io::Result<(Self, T)> {
        static NAMES_USED: AtomicUsize = AtomicUsize::new(0);
        loop {
            let number = NAMES_USED.fetch_add(1, Relaxed);
            let path = folder.join(format!(".bitdiff-{}-{number}", std::process::id()));
            match make(&path) {
                Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
                made => return made.map(|made| (Self(Some(path)), made)),
            }
        }
    }

    pub(super) fn move_to(mut self, destination: &Path) -> io::Result<()> {
        if let Some(path) = &self.0 {
            fs::rename(path, destination)?;
        }
        self.0 = None;
        Ok(())
    }
}

impl Drop for Staged {
    fn drop(&mut self) {
        if let Some(path) = &self.0 {
            // The failure that led here is the one to report.
            let _ = remove_file_or_link(path);
        }
    }
}

/// Windows removes a link to a folder as it does a folder.
pub(super) fn remove_file_or_link(path: &Path) -> io::Result<()> {
    if cfg!(windows) && path.is_symlink() && path.is_dir() {
        return fs::remove_dir(path);
    }
    fs::remove_file(path)
}

/// On Linux a file can get its name once it is complete, so that even a kill leaves no part of it behind.
#[cfg(target_os = "linux")]
mod nameless {
    use std::ffi::CString;
    use std::fs::{File, OpenOptions};
    use std::io;
    use std::os::fd::AsRawFd;
    use std::os::unix::fs::OpenOptionsExt;
    use std::path::Path;

    /// Gives None if the file system has no such files, or if /proc is not there to name them by.
    pub(super) fn create(folder: &Path, mut options: OpenOptions) -> Option<File> {
        // The folder of a bare name is the empty path.
        let file = options.custom_flags(libc::O_TMPFILE).open(folder.join("."));
        file.ok().filter(|file| Path::new(&in_proc(file)).exists())
    }

    pub(super) fn name(file: &File, path: &Path) -> io::Result<()> {
        let from = CString::new(in_proc(file))?;
        let to = CString::new(path.as_os_str().as_encoded_bytes())?;
        let (here, follows) = (libc::AT_FDCWD, libc::AT_SYMLINK_FOLLOW);
        // SAFETY: both paths are C strings that outlive the call.
        match unsafe { libc::linkat(here, from.as_ptr(), here, to.as_ptr(), follows) } {
            0 => Ok(()),
            _ => Err(io::Error::last_os_error()),
        }
    }

    fn in_proc(file: &File) -> String {
        format!("/proc/self/fd/{}", file.as_raw_fd())
    }
}
