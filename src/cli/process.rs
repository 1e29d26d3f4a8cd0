//! How the process starts, how it starts others, and how it ends when memory, a pipe or the program
//! itself fails. Such an end never gives the status 0 or 1, which are verdicts.

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::{self, Write};
use std::mem::ManuallyDrop;
use std::panic::{self, AssertUnwindSafe};
use std::process::Command;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

pub(super) const TROUBLE: u8 = 2;

/// Whether each standard descriptor was closed at the start, before /dev/null took its place.
#[cfg(unix)]
static WAS_CLOSED: [AtomicBool; 3] = [const { AtomicBool::new(false) }; 3];
static SIGPIPE_WAS_IGNORED: AtomicBool = AtomicBool::new(false);
static LAST_PANIC: Mutex<String> = Mutex::new(String::new());

/// Does what Rust's runtime would, but first notes what that hides: closed standard descriptors,
/// and the inherited handling of SIGPIPE.
#[cfg(unix)]
pub fn start_without_runtime() {
    // SAFETY: the path is a C string, no handler is installed, and the other calls touch no memory.
    unsafe {
        for descriptor in (0..3).filter(|&descriptor| libc::fcntl(descriptor, libc::F_GETFD) == -1)
        {
            WAS_CLOSED[descriptor as usize].store(true, Relaxed);
            // Otherwise the next file opened would take its number.
            libc::open(c"/dev/null".as_ptr(), libc::O_RDWR);
        }
        SIGPIPE_WAS_IGNORED.store(
            libc::signal(libc::SIGPIPE, libc::SIG_IGN) == libc::SIG_IGN,
            Relaxed,
        );
        // A write past `ulimit -f` then fails like one to a full disk.
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
    }
}

#[cfg(unix)]
pub(super) fn was_closed(standard_descriptor: usize) -> bool {
    WAS_CLOSED[standard_descriptor].load(Relaxed)
}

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

/// Dies silently, as a program does whose reader has gone, unless the parent asked to be told.
pub(super) fn die_of_closed_pipe() {
    if !SIGPIPE_WAS_IGNORED.load(Relaxed) {
        // SAFETY: restoring a signal's default action and raising it touch no memory.
        #[cfg(unix)]
        unsafe {
            libc::signal(libc::SIGPIPE, libc::SIG_DFL);
            libc::raise(libc::SIGPIPE);
        }
    }
}

/// Keeps a panic's message for `catching`, in place of printing it. Under `RUST_BACKTRACE` it is
/// also printed as usual, with its backtrace.
pub(super) fn silence_panics() {
    let print = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        if std::env::var_os("RUST_BACKTRACE").is_some_and(|style| style != "0") {
            print(panic);
        }
        *LAST_PANIC.lock().unwrap_or_else(PoisonError::into_inner) = panic.to_string()
    }));
}

/// Turns a panic into a line for the user.
pub(super) fn catching<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(|_| {
        let message = LAST_PANIC.lock().unwrap_or_else(PoisonError::into_inner);
        format!("internal error: {}", message.replace('\n', " "))
    })
}

/// The system's allocator, but running out is exit 2 with a message and not an abort.
pub struct ExitingAllocator;

fn or_exit(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        // The lock is never given back, so other threads that run out add no lines.
        let _ = ManuallyDrop::new(io::stderr().lock()).write_all(b"bitdiff: memory exhausted\n");
        std::process::exit(TROUBLE.into());
    }
    block
}

// SAFETY: every call is passed on to `System` as it is, and `or_exit` does not unwind.
unsafe impl GlobalAlloc for ExitingAllocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the contract, which is the same.
        or_exit(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as in `alloc`.
        or_exit(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as in `alloc`.
        or_exit(unsafe { System.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as in `alloc`.
        unsafe { System.dealloc(block, layout) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The hook holds for a whole process, so the test runs itself again in one of its own.
    #[test]
    fn a_panic_shows_its_backtrace_only_on_request() {
        const IS_CHILD: &str = "BITDIFF_TEST_PANICS";
        if std::env::var_os(IS_CHILD).is_some() {
            silence_panics();
            return eprintln!("{}", catching(|| panic!("on purpose")).unwrap_err());
        }
        for (style, shows_backtrace) in [(None, false), (Some("0"), false), (Some("1"), true)] {
            let output = Command::new(std::env::current_exe().unwrap())
                .args(["--nocapture", "a_panic_shows_its_backtrace_only_on_request"])
                .env(IS_CHILD, "1")
                .env_remove("RUST_BACKTRACE")
                .envs(style.map(|style| ("RUST_BACKTRACE", style)))
                .output()
                .unwrap();
            let said = String::from_utf8_lossy(&output.stderr);
            let last_line = said.lines().last().unwrap();
            assert!(last_line.starts_with("internal error: "), "{said}");
            assert!(last_line.ends_with("on purpose"), "{said}");
            assert_eq!(said.contains("stack backtrace:"), shows_backtrace, "{said}");
            assert_eq!(said.lines().count() > 1, shows_backtrace, "{said}");
        }
    }
}
