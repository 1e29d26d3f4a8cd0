//! How the process ends when memory, a pipe or the program itself fails. These ends never
//! give the status 0 or 1, which are verdicts.

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::{self, Write};
use std::mem::ManuallyDrop;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

#[cfg(unix)]
use super::input::metadata;

pub(super) const TROUBLE: u8 = 2;

static SIGPIPE_WAS_IGNORED: AtomicBool = AtomicBool::new(false);
static LAST_PANIC: Mutex<String> = Mutex::new(String::new());

/// Does what Rust's runtime would, but first notes what that hides: closed standard descriptors, and the inherited
/// handling of SIGPIPE.
#[cfg(unix)]
pub fn start_without_runtime() {
    // SAFETY: the path is a C string, and the other calls touch no memory.
    unsafe {
        for descriptor in (0..3).filter(|&descriptor| libc::fcntl(descriptor, libc::F_GETFD) == -1)
        {
            metadata::WAS_CLOSED[descriptor as usize].store(true, Relaxed);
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

/// Keeps a panic's message for `catching`, in place of printing it.
pub(super) fn silence_panics() {
    panic::set_hook(Box::new(|panic| {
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

// SAFETY: every call is passed on to `System` as it is.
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
