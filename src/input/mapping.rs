//! Maps a large file in place of copying it, and survives its shrinking meanwhile.

use std::fs::File;
use std::os::fd::AsRawFd;
use std::ptr::null_mut;
use std::sync::Once;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

static PAGE_SIZE: AtomicUsize = AtomicUsize::new(0);
static LOST_A_PAGE: AtomicBool = AtomicBool::new(false);

#[cfg(target_os = "linux")]
const FLAGS: i32 = libc::MAP_PRIVATE | libc::MAP_POPULATE;
#[cfg(not(target_os = "linux"))]
const FLAGS: i32 = libc::MAP_PRIVATE;

pub(super) struct Mapping {
    start: *mut libc::c_void,
    length: usize,
}

// SAFETY: the mapping is read-only, and belongs to no thread.
unsafe impl Send for Mapping {}

impl Mapping {
    pub(super) fn new(file: &File, length: usize) -> Option<Self> {
        static HANDLER: Once = Once::new();
        HANDLER.call_once(catch_lost_pages);
        // SAFETY: a new read-only mapping at an address of the system's choice disturbs nothing.
        let start = unsafe { libc::mmap(null_mut(), length, libc::PROT_READ, FLAGS, file.as_raw_fd(), 0) };
        (start != libc::MAP_FAILED).then(|| Self { start, length })
    }

    pub(super) fn bytes(&self) -> &[u8] {
        // SAFETY: the range stays readable until `drop`. Another process may change its bytes; they are only
        // read as plain numbers behind bounds checks, and `Input::verify` then rejects the result.
        unsafe { std::slice::from_raw_parts(self.start.cast(), self.length) }
    }

    /// Whether some mapping has had to show zeros for bytes that were no longer there.
    pub(super) fn any_lost_a_page() -> bool {
        LOST_A_PAGE.load(Relaxed)
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        // SAFETY: this is the range that `new` mapped, and no borrow of it is left.
        unsafe { libc::munmap(self.start, self.length) };
    }
}

fn catch_lost_pages() {
    // SAFETY: all zeros is a valid `sigaction`, and the handler has the signature that SA_SIGINFO calls for.
    unsafe {
        PAGE_SIZE.store(libc::sysconf(libc::_SC_PAGESIZE) as usize, Relaxed);
        let mut action: libc::sigaction = std::mem::zeroed();
        action.sa_sigaction = replace_lost_page as *const () as usize;
        action.sa_flags = libc::SA_SIGINFO;
        libc::sigaction(libc::SIGBUS, &action, null_mut());
    }
}

/// Puts zeros where the file has ended, so that the run lives to say which file it was.
extern "C" fn replace_lost_page(_: i32, info: *mut libc::siginfo_t, _: *mut libc::c_void) {
    LOST_A_PAGE.store(true, Relaxed);
    let (size, flags) = (PAGE_SIZE.load(Relaxed), libc::MAP_PRIVATE | libc::MAP_ANON | libc::MAP_FIXED);
    // SAFETY: the system passes a valid `info`, and the page that is replaced could not be read any more.
    unsafe {
        let page = (*info).si_addr().map_addr(|address| address / size * size);
        if libc::mmap(page, size, libc::PROT_READ, flags, -1, 0) == libc::MAP_FAILED {
            libc::_exit(2);
        }
    }
}
