//! Ends the converters, and all that they start, together with the run.
//!
//! They share a process group. Its leader is a shell that reads from a pipe of which only this
//! process has the other end. However this process ends, even by SIGKILL, the pipe closes, and the
//! leader kills the group.
//!
//! Only one group at a time may use the terminal, and the system stops any other that tries. So
//! when a converter asks for a password, the terminal is lent to its group, as a shell would do.

use std::fs::File;
use std::io;
use std::os::fd::AsRawFd;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Stdio};
use std::sync::{Mutex, PoisonError};
use std::{mem, ptr, thread};

use libc::pid_t;

use crate::cli::signals::with_default_signals;

/// The converters get a moment to remove their temporary files.
const LEADERS_SCRIPT: &str = "read -r line; kill 0; kill -s CONT 0; sleep 0.2; kill -s KILL 0";
/// The leader outlives these, which are meant for the converters.
const ENDING_SIGNALS: [libc::c_int; 4] = [libc::SIGHUP, libc::SIGINT, libc::SIGQUIT, libc::SIGTERM];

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
