//! Keeps the signals that this process ignores or blocks from being passed on to its children.

use std::process::Command;

/// Lets `command` start with no signal ignored or blocked, whatever this process does with them.
#[cfg(unix)]
pub(super) fn with_default_signals(command: &mut Command) -> &mut Command {
    use std::os::unix::process::CommandExt;

    /// No system has more signals. A number that names no signal, or one that cannot be set, is
    /// refused harmlessly.
    const LAST_SIGNAL: libc::c_int = 64;
    let reset = || {
        // SAFETY: the set is plain data, and is emptied before it is read.
        unsafe {
            for signal in 1..=LAST_SIGNAL {
                libc::signal(signal, libc::SIG_DFL);
            }
            let mut none = std::mem::zeroed();
            libc::sigemptyset(&raw mut none);
            libc::sigprocmask(libc::SIG_SETMASK, &raw const none, std::ptr::null_mut());
        }
        Ok(())
    };
    // SAFETY: `signal` touches no memory, and `reset` makes only calls that are allowed between
    // `fork` and `exec`.
    unsafe {
        // While this signal is ignored, the system throws the status of a child away.
        libc::signal(libc::SIGCHLD, libc::SIG_DFL);
        command.pre_exec(reset)
    }
}

#[cfg(not(unix))]
pub(super) fn with_default_signals(command: &mut Command) -> &mut Command {
    command
}
