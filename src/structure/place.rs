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

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum LineEnds {
    Lf,
    /// LF, CRLF and a CR alone each end a line, as they do in YAML, XML, tables and most editors.
    Any,
}

impl LineEnds {
    /// Counts the lines of `text` whose last byte is among these `bytes`.
    pub(super) fn count(self, text: &[u8], bytes: Range<usize>) -> usize {
        let part = &text[bytes.clone()];
        let mut count = memchr::memchr_iter(b'\n', part).count();
        if self == Self::Any {
            count += lone_crs(part, text.get(bytes.end).copied());
        }
        count
    }
}

/// Counts the CRs that no LF follows. `next` is the byte behind the text.
fn lone_crs(text: &[u8], next: Option<u8>) -> usize {
    /// Sums that fit in a byte are vectorised. A search for each CR would be slow where every line has one.
    const CHUNK: usize = 128;
    if memchr::memchr(b'\r', text).is_none() {
        return 0;
    }
    let is_lone = |(&byte, &next): (&u8, &u8)| u8::from((byte == b'\r') & (next != b'\n'));
    let count = |(bytes, next): (&[u8], &[u8])| bytes.iter().zip(next).map(is_lone).sum::<u8>();
    let chunks = text.chunks(CHUNK).zip(text[1..].chunks(CHUNK));
    let is_last_lone = text.ends_with(b"\r") && next != Some(b'\n');
    chunks.map(count).map(usize::from).sum::<usize>() + usize::from(is_last_lone)
}

/// Finds the line of any byte, in any order.
#[derive(Clone)]
pub(super) struct LineIndex {
    line_ends: LineEnds,
    /// This many lines end before each block.
    ends_before: Vec<u32>,
}

impl LineIndex {
    pub(super) fn new(text: &[u8], line_ends: LineEnds) -> Self {
        let mut ends_before = vec![0];
        let mut ends = 0;
        for start in (0..text.len()).step_by(BLOCK) {
            ends += line_ends.count(text, start..text.len().min(start + BLOCK)) as u32;
            ends_before.push(ends);
        }
        Self {
            line_ends,
            ends_before,
        }
    }

    /// Gives the line of a byte of the indexed `text`, counted from 1.
    pub(super) fn line(&self, text: &[u8], byte: usize) -> usize {
        let block = byte / BLOCK;
        let within = self.line_ends.count(text, block * BLOCK..byte);
        self.ends_before[block] as usize + within + 1
    }
}

/// Gives the byte that ends the records of a data file. Old Mac programs write a CR alone.
pub(super) fn line_end(text: &[u8]) -> u8 {
    match memchr::memchr(b'\n', text) {
        Some(_) => b'\n',
        None => b'\r',
    }
}
