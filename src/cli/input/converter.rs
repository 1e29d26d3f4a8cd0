//! Runs the user's command over a file's content: `--pre`.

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
pub(crate) struct Converter(pub(crate) OsString);

/// What the command gets on standard input.
pub(super) enum Feed<'a> {
    /// The file itself, in which the command can seek, as readers of PDF and zip must.
    File(File),
    Bytes(&'a [u8]),
}

impl Converter {
    /// What the command prints, or None if that is more than `most` bytes. The file's `name` is
    /// only ever in the environment, where no shell takes it for a command.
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

/// Ends the converters, and all that they start, together with the run.
///
/// They share a process group. Its leader is a shell that reads from a pipe of which only this
/// process has the other end. However this process ends, even by SIGKILL, the pipe closes, and the
/// leader kills the group.
///
/// Only one group at a time may use the terminal, and the system stops any other that tries. So
/// when a converter asks for a password, the terminal is lent to its group, as a shell would do.
#[cfg(unix)]
mod group {
    use std::fs::File;
    use std::io;
    use std::os::fd::AsRawFd;
    use std::os::unix::process::CommandExt;
    use std::process::{Child, Command, Stdio};
    use std::sync::{Mutex, PoisonError};
    use std::{mem, ptr, thread};

    use libc::pid_t;

    use crate::cli::process::with_default_signals;

    /// The converters get a moment to remove their temporary files.
    const LEADERS_SCRIPT: &str = "read -r line; kill 0; kill -s CONT 0; sleep 0.2; kill -s KILL 0";
    /// The leader outlives these signals, which are meant for the converters.
    const ENDING_SIGNALS: [libc::c_int; 4] =
        [libc::SIGHUP, libc::SIGINT, libc::SIGQUIT, libc::SIGTERM];

    static LEADER: Mutex<Option<Child>> = Mutex::new(None);

    /// Takes the terminal back when the converter is done.
    pub(super) struct Membership(pid_t);

    impl Drop for Membership {
        fn drop(&mut self) {
            take_terminal_from(self.0);
        }
    }

    /// Makes `command` start in the group, with default signals.
    pub(super) fn join(command: &mut Command) -> io::Result<Membership> {
        let mut leader = LEADER.lock().unwrap_or_else(PoisonError::into_inner);
        let group = match &*leader {
            Some(leader) => leader.id(),
            None => leader.insert(start_leader()?).id(),
        } as pid_t;
        with_default_signals(command).process_group(group);
        Ok(Membership(group))
    }

    fn start_leader() -> io::Result<Child> {
        let mut command = Command::new("sh");
        with_default_signals(&mut command)
            .args(["-c", LEADERS_SCRIPT])
            .process_group(0)
            .current_dir("/")
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        // SAFETY: `signal` touches no memory, and may be called between `fork` and `exec`.
        unsafe {
            command.pre_exec(|| {
                for signal in ENDING_SIGNALS {
                    libc::signal(signal, libc::SIG_IGN);
                }
                Ok(())
            })
        };
        let leader = command.spawn()?;
        let group = leader.id() as pid_t;
        thread::Builder::new().spawn(move || resume_when_stopped(group))?;
        Ok(leader)
    }

    /// The terminal stops a whole group at once, so the leader's stops tell of the converters'.
    fn resume_when_stopped(group: pid_t) {
        let mut status = 0;
        // SAFETY: `waitpid` writes one int to where it is told, and the other calls touch no memory.
        unsafe {
            while libc::waitpid(group, &raw mut status, libc::WUNTRACED) == group
                && libc::WIFSTOPPED(status)
            {
                let can_go_on = match libc::WSTOPSIG(status) {
                    libc::SIGTTIN | libc::SIGTTOU => File::open("/dev/tty")
                        .is_ok_and(|terminal| libc::tcsetpgrp(terminal.as_raw_fd(), group) == 0),
                    // Ctrl-Z is meant for the whole job.
                    _ => {
                        take_terminal_from(group);
                        libc::kill(0, libc::SIGTSTP);
                        true
                    }
                };
                if !can_go_on {
                    libc::killpg(group, libc::SIGHUP);
                }
                libc::killpg(group, libc::SIGCONT);
            }
        }
    }

    fn take_terminal_from(group: pid_t) {
        let Ok(terminal) = File::open("/dev/tty") else {
            return;
        };
        // SAFETY: the descriptor is open, and both sets are plain data that is filled before it is read.
        unsafe {
            if libc::tcgetpgrp(terminal.as_raw_fd()) != group {
                return;
            }
            // This process is in the background now, and would be stopped for asking.
            let (mut blocked, mut before) = (mem::zeroed(), mem::zeroed());
            libc::sigemptyset(&raw mut blocked);
            libc::sigaddset(&raw mut blocked, libc::SIGTTOU);
            libc::pthread_sigmask(libc::SIG_BLOCK, &raw const blocked, &raw mut before);
            libc::tcsetpgrp(terminal.as_raw_fd(), libc::getpgrp());
            libc::pthread_sigmask(libc::SIG_SETMASK, &raw const before, ptr::null_mut());
        }
    }
}
