//! Asks git a question.

use std::ffi::OsStr;
use std::io;
use std::path::Path;
use std::process::{Command, Stdio};

use bstr::ByteSlice;

/// Makes a git command that takes every path as it is spelt.
pub(super) fn git() -> Command {
    let mut command = Command::new("git");
    for mode in ["GLOB", "NOGLOB", "ICASE"] {
        command.env_remove(format!("GIT_{mode}_PATHSPECS"));
    }
    command.args(["--no-pager", "--literal-pathspecs"]);
    command
}

/// Gives what `command` prints. If it fails, the error names `what` and quotes its last complaint.
pub(super) fn output_of(command: &mut Command, what: &str) -> io::Result<Vec<u8>> {
    let failure = |cause: &dyn std::fmt::Display| io::Error::other(format!("{what}: {cause}"));
    let output = command
        .stdin(Stdio::null())
        .output()
        .map_err(|error| failure(&error))?;
    if output.status.success() {
        return Ok(output.stdout);
    }
    Err(match output.stderr.lines().next_back() {
        Some(complaint) => failure(&complaint.as_bstr()),
        None => failure(&output.status),
    })
}

/// Whether the index has `path`, which git may then compare in another call.
pub(crate) fn is_tracked(path: &Path) -> bool {
    // A link may lead to a tracked file.
    let place = path.canonicalize().unwrap_or_else(|_| path.into());
    let arguments = [OsStr::new("ls-files"), "--".as_ref(), place.as_ref()];
    output_of(git().args(arguments), "git ls-files").is_ok_and(|listed| !listed.is_empty())
}
