//! Maps a large file in place of copying it. With a copy, the race's pairs `jquery` and
//! `sqlite-near` take 1.1 to 1.3 times as long, and `log` several times.
//!
//! # The risk
//!
//! Rust assumes that the bytes behind a `&[u8]` do not change, and nothing keeps another process
//! from writing to a mapped file. Parts of the bytes are also checked to be UTF-8 and then used as
//! `&str`, here and in other crates, so a write after that check is undefined behaviour. Mapping is
//! therefore not sound, and bitdiff accepts that for its speed.
//!
//! The likely outcomes are caught. `Input::verify` rejects a result if the file has changed, a panic
//! is blamed on a file that has changed, and [`Watch`] survives a file that shrinks. A crash remains
//! possible.

use std::fs::File;
use std::hash::BuildHasher;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};

use foldhash::quality::RandomState;
use memmap2::{Mmap, MmapOptions};

/// On a fault, Linux maps this much around the page.
const BYTES_PER_FAULT: usize = 64 << 10;
/// This many files can be mapped at once. Any more are copied.
const MOST_WATCHED: usize = 1024;

/// How much of a file is likely to be looked at.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Use {
    /// All of it is needed, so its pages are best fetched in one go.
    Whole,
    /// Perhaps only its start is needed.
    AsNeeded,
}

pub(super) struct Mapping {
    /// This field comes first, so that the watch ends before the addresses are free to be used again.
    watch: Watch,
    map: Mmap,
    /// A hash of what the file held at first, and the function that gave it.
    remembered: Option<(u64, RandomState)>,
}

impl Mapping {
    /// Gives None if the file cannot be mapped and watched, and has to be copied.
    pub(super) fn new(file: &File, length: u64, intended_use: Use) -> Option<Self> {
        let mut options = MmapOptions::new();
        options.len(length.try_into().ok()?);
        // SAFETY: this is sound only while no other process changes the file, which cannot be
        // ensured. The module's documentation states the risk, and what limits it.
        let map = unsafe { options.map_copy_read_only(file) }.ok()?;
        let watch = Watch::start(&map)?;
        if intended_use == Use::Whole {
            fetch(&map);
        }
        Some(Self {
            watch,
            map,
            remembered: None,
        })
    }

    pub(super) fn bytes(&self) -> &[u8] {
        &self.map
    }

    /// Gives up the pages of `part`, as far as it is mapped. They come back if they are read again.
    pub(super) fn release(&self, part: Range<usize>) {
        #[cfg(unix)]
        if part.end <= self.map.len() {
            let advice = memmap2::UncheckedAdvice::DontNeed;
            // SAFETY: the mapping is never written to, so its pages come back as they were unless the
            // file has changed, which is the risk of any mapping. A failure leaves them in memory.
            let _ = unsafe {
                self.map
                    .unchecked_advise_range(advice, part.start, part.len())
            };
        }
        #[cfg(not(unix))]
        let _ = part;
    }

    pub(super) fn remember_content(&mut self) {
        let hasher = RandomState::default();
        self.remembered = Some((hasher.hash_one(self.bytes()), hasher));
    }

    /// Whether the mapping is known to hold what it held at `remember_content`.
    pub(super) fn has_remembered_content(&self) -> bool {
        let is_same = |(hash, hasher): &(u64, RandomState)| hasher.hash_one(self.bytes()) == *hash;
        self.remembered.as_ref().is_some_and(is_same) && !self.has_lost_pages()
    }

    /// Whether the mapping has had to show zeros for bytes that were gone.
    pub(super) fn has_lost_pages(&self) -> bool {
        self.watch.has_lost_pages()
    }
}

/// Brings in all pages by reading from them. Without this, the race's pair `sqlite-near` takes 1.05
/// times as long, and `log` 1.2 times. `MAP_POPULATE` is slower, and would keep another thread from
/// mapping the other file meanwhile.
fn fetch(mapped: &[u8]) {
    for &byte in mapped.iter().step_by(BYTES_PER_FAULT) {
        std::hint::black_box(byte);
    }
}

/// What the signal handler knows of a mapping. Both ends are 0 while the record is free.
struct Record {
    start: AtomicUsize,
    end: AtomicUsize,
    has_lost_pages: AtomicBool,
}

static RECORDS: [Record; MOST_WATCHED] = [const {
    Record {
        start: AtomicUsize::new(0),
        end: AtomicUsize::new(0),
        has_lost_pages: AtomicBool::new(false),
    }
}; MOST_WATCHED];

/// Lets the process survive the shrinking of one mapped file, until it is dropped.
///
/// Reading a page that the file no longer has raises SIGBUS. The handler puts zeros in its place
/// and notes that, so that the run lives to say which file it was. Windows does not let a mapped
/// file shrink.
struct Watch(&'static Record);

impl Watch {
    fn start(mapped: &[u8]) -> Option<Self> {
        #[cfg(unix)]
        handler::install();
        let start = mapped.as_ptr().addr();
        for record in &RECORDS {
            if record
                .start
                .compare_exchange(0, start, SeqCst, SeqCst)
                .is_ok()
            {
                record.end.store(start + mapped.len(), SeqCst);
                return Some(Self(record));
            }
        }
        None
    }

    fn has_lost_pages(&self) -> bool {
        self.0.has_lost_pages.load(SeqCst)
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        self.0.end.store(0, SeqCst);
        self.0.has_lost_pages.store(false, SeqCst);
        self.0.start.store(0, SeqCst);
    }
}

#[cfg(unix)]
mod handler {
    use std::sync::Once;
    use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

    use super::{RECORDS, Record};
    use crate::cli::process::TROUBLE;

    static PAGE_SIZE: AtomicUsize = AtomicUsize::new(0);

    pub(super) fn install() {
        static INSTALLED: Once = Once::new();
        // SAFETY: all zeros is a valid `sigaction`, and the handler has the signature that
        // SA_SIGINFO calls for.
        INSTALLED.call_once(|| unsafe {
            PAGE_SIZE.store(libc::sysconf(libc::_SC_PAGESIZE) as usize, SeqCst);
            let mut action: libc::sigaction = std::mem::zeroed();
            action.sa_sigaction = replace_lost_pages as *const () as usize;
            action.sa_flags = libc::SA_SIGINFO;
            libc::sigaction(libc::SIGBUS, &action, std::ptr::null_mut());
        });
    }

    /// Maps zeros from the page that was lost to the end of its mapping.
    extern "C" fn replace_lost_pages(_: i32, info: *mut libc::siginfo_t, _: *mut libc::c_void) {
        let page_size = PAGE_SIZE.load(SeqCst);
        let flags = libc::MAP_PRIVATE | libc::MAP_ANON | libc::MAP_FIXED;
        // SAFETY: the system passes a valid `info`, and the pages that are replaced lie within a
        // watched mapping, whose bytes have changed already. `mmap` is a bare system call, which
        // takes no lock of this process.
        unsafe {
            let page = (*info)
                .si_addr()
                .map_addr(|address| address - address % page_size);
            let holds_page = |record: &&Record| {
                (record.start.load(SeqCst)..record.end.load(SeqCst)).contains(&page.addr())
            };
            let Some(record) = RECORDS.iter().find(holds_page) else {
                libc::_exit(TROUBLE.into())
            };
            record.has_lost_pages.store(true, SeqCst);
            let length = record.end.load(SeqCst) - page.addr();
            if libc::mmap(page, length, libc::PROT_READ, flags, -1, 0) == libc::MAP_FAILED {
                libc::_exit(TROUBLE.into());
            }
        }
    }
}
