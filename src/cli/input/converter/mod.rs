//! Runs the user's command over a file's content: `--pre`.

#[cfg(unix)]
mod group;

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::{self, Read, Write};
use std::process::{Command, Stdio};
use std::thread;

/// The shell, and its option that takes a command.
const SHELL: [&str; 2] = if cfg!(windows) {
    ["cmd", "/C"]
} else {
    ["sh", "-c"]
};

#[derive(Clone)]
pub(in crate::cli) struct Converter(pub(in crate::cli) OsString);

/// What the command gets on standard input.
pub(super) enum Feed<'a> {
    /// The file itself, in which the command can seek, as readers of PDF and zip must.
    File(File),
    Bytes(&'a [u8]),
}

impl Converter {
    /// What the command prints, or None if that is more than `most` bytes. The file's `name` is only ever in
    /// the environment, where no shell takes it for a command.
    pub(super) fn run(&self, feed: Feed, name: &OsStr, most: usize) -> io::Result<Option<Vec<u8>>> {
        let (stdin, bytes) = match feed {
            Feed::File(file) => (Stdio::from(file), &[][..]),
            Feed::Bytes(bytes) => (Stdio::piped(), bytes),
        };
        let [shell, option] = SHELL;
        let mut command = Command::new(shell);
        command
            .arg(option)
            .arg(&self.0)
            .env("BITDIFF_FILE", name)
            .stdin(stdin)
            .stdout(Stdio::piped());
        let cannot_run = |error| io::Error::other(format!("--pre cannot run {shell}: {error}"));
        #[cfg(unix)]
        let _membership = group::join(&mut command).map_err(cannot_run)?;
        let mut child = command.spawn().map_err(cannot_run)?;
        let mut printed = Vec::new();
        // Feeding and draining must go on at once, or a full pipe stops both programs.
        let drained = thread::scope(|scope| {
            let stdout = child.stdout.take().ok_or(io::ErrorKind::BrokenPipe)?;
            if let Some(mut stdin) = child.stdin.take() {
                // A command such as `head` need not read it all. Its status tells whether it failed.
                thread::Builder::new().spawn_scoped(scope, move || stdin.write_all(bytes))?;
            }
            stdout.take(most as u64 + 1).read_to_end(&mut printed)
        });
        let is_given_up = drained.is_err() || printed.len() > most;
        if is_given_up {
            // It may have ended already.
            let _ = child.kill();
        }
        let status = child.wait()?;
        drained?;
        if !is_given_up && !status.success() {
            return Err(io::Error::other(format!(
                "the --pre command failed ({status})"
            )));
        }
        Ok((!is_given_up).then_some(printed))
    }
}
