//! Remembers that a terminal did not answer, so that the next runs do not wait for it.
//!
//! The record is an empty file, of which only the time is read. So it is safe in a shared folder.

use std::fs::{self, File};
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

/// A terminal that was only busy gets another chance after this long.
const REMEMBERED_FOR: Duration = Duration::from_secs(600);

/// A record that the terminal on standard output did not answer, so that the next runs do not wait for it.
/// The record is an empty file, of which only the time is read, so it is safe in a shared folder. The file
/// need not exist.
pub(super) struct Silence {
    path: PathBuf,
    /// This is when the terminal was made. An earlier record is of another terminal that had the same number.
    terminal_made: SystemTime,
}

impl Silence {
    #[cfg(unix)]
    pub(super) fn of_terminal() -> Option<Self> {
        use std::os::fd::AsFd;
        use std::os::unix::fs::MetadataExt;
        use std::{env, io};

        let terminal = File::from(io::stdout().as_fd().try_clone_to_owned().ok()?);
        let status = terminal.metadata().ok()?;
        let seconds = status.ctime().try_into().ok()?;
        let nanoseconds = status.ctime_nsec().try_into().ok()?;
        let runtime = env::var_os("XDG_RUNTIME_DIR").map(PathBuf::from);
        let folder = runtime.filter(|folder| folder.is_absolute());
        let name = format!("bitdiff-silent-{}-{}", status.uid(), status.rdev());
        Some(Self {
            path: folder.unwrap_or_else(env::temp_dir).join(name),
            terminal_made: SystemTime::UNIX_EPOCH
                .checked_add(Duration::new(seconds, nanoseconds))?,
        })
    }

    #[cfg(not(unix))]
    pub(super) fn of_terminal() -> Option<Self> {
        None
    }

    pub(super) fn is_recent(&self) -> bool {
        let recorded = fs::symlink_metadata(&self.path).and_then(|record| record.modified());
        recorded.is_ok_and(|recorded| {
            let is_fresh = recorded.elapsed().is_ok_and(|age| age < REMEMBERED_FOR);
            is_fresh && recorded > self.terminal_made
        })
    }

    /// If this fails, the next run only waits again.
    pub(super) fn record(&self) {
        // A new file follows no link that another user has laid.
        let _ = fs::remove_file(&self.path);
        let _ = File::create_new(&self.path);
    }
}
