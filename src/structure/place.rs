//! Places in a text, and the lines that they lie on.

use std::hint::black_box;
use std::ops::Range;

/// A stretch of a text. Positions are kept in 32 bits, since there are millions of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Extent {
    start: u32,
    end: u32,
}

impl Extent {
    /// No text may be longer than this.
    pub(super) const MOST: usize = u32::MAX as usize;

    #[inline]
    pub(super) fn new(bytes: Range<usize>) -> Self {
        debug_assert!(bytes.start <= bytes.end && bytes.end <= Self::MOST);
        Self {
            start: bytes.start as u32,
            end: bytes.end as u32,
        }
    }

    /// Makes an empty stretch, which marks a place.
    pub(super) fn at(byte: usize) -> Self {
        Self::new(byte..byte)
    }

    #[inline]
    pub(crate) fn start(self) -> usize {
        self.start as usize
    }

    #[inline]
    pub(crate) fn end(self) -> usize {
        self.end as usize
    }

    pub(crate) fn range(self) -> Range<usize> {
        self.start()..self.end()
    }

    pub(super) fn len(self) -> usize {
        self.end() - self.start()
    }

    #[inline]
    pub(crate) fn of(self, text: &[u8]) -> &[u8] {
        &text[self.start()..self.end()]
    }
}

/// This many items are fetched into the cache before the first of them is compared. Their misses overlap, and
/// they still fit the nearest cache.
pub(super) const FETCHED: usize = 64;

/// Brings both ends of each extent into the cache. To find an extent may miss the cache too, so that has a
/// loop of its own. It gains nothing on small files, but a million shuffled rows under `--key` take 1.5 times
/// as long without it.
pub(super) fn fetch(text: &[u8], extents: impl Iterator<Item = Extent>) {
    let extents: Vec<Extent> = extents.collect();
    let byte = |at: usize| text.get(at).copied().unwrap_or(0);
    let ends = |extent: &Extent| byte(extent.start()) ^ byte(extent.end());
    black_box(extents.iter().map(ends).fold(0, |all, ends| all ^ ends));
}

/// Lines are counted ahead for blocks of this many bytes, and within a block on demand. The index then takes
/// under a hundredth of the text's memory.
const BLOCK: usize = 512;

/// Finds the line of any byte, in any order.
#[derive(Clone)]
pub(super) struct LineIndex<'a> {
    text: &'a [u8],
    line_end: u8,
    /// This many lines end before each block.
    ends_before: Vec<u32>,
}

impl<'a> LineIndex<'a> {
    pub(super) fn new(text: &'a [u8], line_end: u8) -> Self {
        let mut ends_before = vec![0];
        let mut ends = 0;
        for block in text.chunks(BLOCK) {
            ends += memchr::memchr_iter(line_end, block).count() as u32;
            ends_before.push(ends);
        }
        Self {
            text,
            line_end,
            ends_before,
        }
    }

    /// Gives the line of a byte, counted from 1.
    pub(super) fn line(&self, byte: usize) -> usize {
        let block = byte / BLOCK;
        let within = &self.text[block * BLOCK..byte];
        let ends = memchr::memchr_iter(self.line_end, within).count();
        self.ends_before[block] as usize + ends + 1
    }
}

/// Gives the byte that ends the lines of a data file. Old Mac programs write a CR alone.
pub(crate) fn line_end(text: &[u8]) -> u8 {
    match memchr::memchr(b'\n', text) {
        Some(_) => b'\n',
        None => b'\r',
    }
}
