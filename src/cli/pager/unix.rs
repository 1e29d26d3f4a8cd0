//! The system calls around the pager.

use std::env;
use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, IsTerminal, PipeWriter, Write};
use std::os::fd::{AsFd, AsRawFd, IntoRawFd, OwnedFd, RawFd};
use std::os::unix::fs::OpenOptionsExt;
use std::path::PathBuf;
use std::process::{self, Command};

/// The last search in this history for less finds the header of a file, also beside a graph or the line
/// numbers of bat. It also finds the rule of a commit, the start of one in a log without patches, and the
/// sentences that GNU diff has in place of a file.
const LESS_HISTORY: &str = r#".less-history-file:
.search
"^ *[0-9]*[ |:│]*━━ |[0-9a-f]{7}.* ══|^([| ]*\*[| ]*)?commit [0-9a-f]{7}|^(Only in|Binary files) 
"#;

pub(super) fn into_file(pipe: PipeWriter) -> File {
    OwnedFd::from(pipe).into()
}

/// Ctrl-C reaches the pager too, which as a rule carries on. If this process ended then, the shell
/// would share the terminal with it.
pub(super) fn leave_interrupts_to_the_pager() {
    handle_interrupts(libc::SIG_IGN);
}

pub(super) fn take_interrupts_back() {
    handle_interrupts(libc::SIG_DFL);
}

fn handle_interrupts(action: libc::sighandler_t) {
    for signal in [libc::SIGINT, libc::SIGQUIT] {
        // SAFETY: the action is one of the system's own, which touch no memory.
        unsafe { libc::signal(signal, action) };
    }
}

/// A temporary file with [`LESS_HISTORY`]. It must be kept until the pager has ended.
pub(super) struct History {
    _file: File,
    /// This is None if the file has been removed already.
    path: Option<PathBuf>,
}

impl Drop for History {
    fn drop(&mut self) {
        if let Some(path) = &self.path {
            // Nothing more can be done if that fails.
            let _ = fs::remove_file(path);
        }
    }
}

/// Makes `n` and `N` jump between files and commits: in less they repeat the last search of its history. A
/// wrapper may start less twice and close other descriptors, so the history has to be a named file.
pub(super) fn preset_search(command: &mut Command) -> Option<History> {
    let random = RandomState::new().hash_one(process::id());
    let path = env::temp_dir().join(format!("bitdiff-history-{random:x}"));
    let mut options = File::options();
    options.write(true).create_new(true).mode(0o600);
    let mut file = options.open(&path).ok()?;
    let is_written = file.write_all(LESS_HISTORY.as_bytes()).is_ok();
    // Linux has a name for an open file that is removed, so nothing stays even after a kill.
    let while_open = PathBuf::from(format!("/proc/{}/fd/{}", process::id(), file.as_raw_fd()));
    let is_removed = while_open.exists() && fs::remove_file(&path).is_ok();
    if is_written {
        command.env("LESSHISTFILE", if is_removed { &while_open } else { &path });
    }
    Some(History {
        _file: file,
        path: (!is_removed).then_some(path),
    })
}

/// This keeps the terminal that standard error led to, while messages go to the pager. If they were written
/// past the pager, they would land anywhere on its screen.
#[derive(Clone, Copy)]
pub(super) struct Stderr(Option<RawFd>);

impl Stderr {
    pub(super) fn lead_into(pipe: &PipeWriter) -> Self {
        let stderr = io::stderr();
        let terminal = stderr.as_fd().try_clone_to_owned().ok();
        let terminal = terminal.filter(IsTerminal::is_terminal);
        if terminal.is_some() {
            replace_stderr(pipe.as_raw_fd());
        }
        Self(terminal.map(IntoRawFd::into_raw_fd))
    }

    pub(super) fn restore(self) {
        if let Some(terminal) = self.0 {
            replace_stderr(terminal);
        }
    }
}

fn replace_stderr(descriptor: RawFd) {
    // SAFETY: both descriptors are open, and stay so.
    unsafe { libc::dup2(descriptor, libc::STDERR_FILENO) };
}
