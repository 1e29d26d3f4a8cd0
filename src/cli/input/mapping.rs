//! Maps a large file in place of copying it.

use std::fs::File;
use std::hash::BuildHasher;
use std::ops::Range;

use foldhash::quality::RandomState;
use memmap2::{Mmap, MmapOptions};

use super::lost_pages::Watch;

/// On a fault, Linux maps this much around the page.
const BYTES_PER_FAULT: usize = 64 << 10;

/// How much of a file is likely to be looked at.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::cli) enum Use {
    /// All of it, so its pages are best fetched in one go.
    Whole,
    /// Perhaps only its start.
    AsNeeded,
}

pub(super) struct Mapping {
    /// It comes first, so that it ends before the addresses are free to be used again.
    watch: Watch,
    map: Mmap,
    /// A hash of what it held at first, and the function that gave it.
    remembered: Option<(u64, RandomState)>,
}

impl Mapping {
    /// None if the file cannot be mapped safely, and has to be copied.
    pub(super) fn new(file: &File, length: u64, intended_use: Use) -> Option<Self> {
        let mut options = MmapOptions::new();
        options.len(length.try_into().ok()?);
        // SAFETY: another process may change the bytes, or cut the file short. They are only read
        // as plain numbers behind bounds checks, the watch keeps lost pages readable, and
        // `Input::verify` then rejects the result.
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
            // SAFETY: the mapping is never written to, so its pages hold nothing that the file does
            // not. A failure only leaves them in memory.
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

    /// Whether it is known to hold what it held when that was remembered.
    pub(super) fn has_remembered_content(&self) -> bool {
        let is_same = |(hash, hasher): &(u64, RandomState)| hasher.hash_one(self.bytes()) == *hash;
        self.remembered.as_ref().is_some_and(is_same) && !self.has_lost_pages()
    }

    /// Whether it has had to show zeros for bytes that were gone.
    pub(super) fn has_lost_pages(&self) -> bool {
        self.watch.has_lost_pages()
    }
}

/// Brings in all pages by reading from them. `MAP_POPULATE` is slower, and would keep another
/// thread from mapping the other file meanwhile.
fn fetch(mapped: &[u8]) {
    for &byte in mapped.iter().step_by(BYTES_PER_FAULT) {
        std::hint::black_box(byte);
    }
}
