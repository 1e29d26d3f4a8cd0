//! Reduces the content of a file to hashes, and measures by them how similar two contents are.
//!
//! The similarity is the share of both files that a shortest script keeps, where a long line weighs
//! more than a short one. A script cannot keep lines that changed places, so there is a second
//! measure, which is git's: the bytes of the lines that both have, in any order, as a share of the
//! larger file. The higher of the two counts.

use std::cmp::Ordering;
use std::hash::BuildHasher;
use std::iter::repeat_n;

use foldhash::quality::FixedState;

use crate::compare::options::Options;
use crate::model::Sides;

/// Only equal contents have this similarity.
pub(super) const EQUAL: u8 = 100;
/// A longer line is cut, so that minified and binary files can be similar too. Git cuts at the same length.
const LONGEST_CHUNK: u32 = 64;

/// A chunk stands for a line, or for a part of a long one. It is a hash with the length in its low
/// bits.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Chunk(u32);

impl Chunk {
    /// Hashes `bytes`, which lack the line ending. `length` counts one byte for that ending.
    fn new(bytes: &[u8], length: usize) -> Self {
        debug_assert!((1..=LONGEST_CHUNK as usize).contains(&length));
        Self((hash(bytes) as u32).wrapping_mul(LONGEST_CHUNK) + (length as u32 - 1))
    }

    pub(super) fn hash(self) -> u32 {
        self.0 / LONGEST_CHUNK
    }

    pub(super) fn len(self) -> usize {
        (self.0 % LONGEST_CHUNK) as usize + 1
    }
}

/// Equal contents have equal digests. A digest only proposes a pair, whose bytes are still compared
/// afterwards.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Digest {
    File(u64),
    Link(u64),
}

/// This is all that is kept of a file's content while renames are sought.
pub(crate) struct ContentHashes {
    pub(super) digest: Digest,
    /// The chunks are in the order of the file.
    pub(super) chunks: Vec<Chunk>,
}

impl ContentHashes {
    pub(crate) fn of_file(content: &[u8]) -> Self {
        Self {
            digest: Digest::File(hash(content)),
            chunks: chunks(content),
        }
    }

    /// Hashes a symbolic link. A link has no chunks, so it can be paired only with a link to the
    /// same place.
    pub(crate) fn of_link(target: &[u8]) -> Self {
        Self {
            digest: Digest::Link(hash(target)),
            chunks: Vec::new(),
        }
    }
}

/// Hashes `bytes` with a fixed seed, so that every run finds the same renames.
fn hash(bytes: &[u8]) -> u64 {
    FixedState::default().hash_one(bytes)
}

/// Cuts `content` into chunks. CRLF counts as LF.
fn chunks(content: &[u8]) -> Vec<Chunk> {
    let mut chunks = Vec::new();
    let mut start = 0;
    for end in memchr::memchr_iter(b'\n', content).chain([content.len()]) {
        let line = &content[start..end];
        let line = line.strip_suffix(b"\r").unwrap_or(line);
        let (whole, rest) = line.as_chunks::<{ LONGEST_CHUNK as usize }>();
        chunks.extend(whole.iter().map(|part| Chunk::new(part, part.len())));
        if end < content.len() || !rest.is_empty() {
            chunks.push(Chunk::new(rest, rest.len() + 1));
        }
        start = end + 1;
    }
    chunks
}

/// A chunk is repeated in the engine's input once for each group of this many bytes, so that long
/// lines weigh more.
const BYTES_PER_SYMBOL: usize = 16;
/// The engine's work grows with the length times the distance. Past this many symbols it could
/// take longer than printing the pair would, so only the second measure is taken.
const MOST_SYMBOLS: usize = 100_000;

/// Holds the chunks of a file both in order and sorted, ready to be measured against others.
pub(super) struct SortedChunks<'a> {
    in_order: &'a [Chunk],
    pub(super) sorted: Vec<Chunk>,
    weight: ChunkTotals,
}

/// Holds the size of some chunks in the unit of each measure.
#[derive(Clone, Copy, Default)]
struct ChunkTotals {
    bytes: usize,
    symbols: usize,
}

impl ChunkTotals {
    fn plus(self, chunk: Chunk) -> Self {
        Self {
            bytes: self.bytes + chunk.len(),
            symbols: self.symbols + symbol_count(chunk),
        }
    }
}

fn symbol_count(chunk: Chunk) -> usize {
    chunk.len().div_ceil(BYTES_PER_SYMBOL)
}

impl<'a> SortedChunks<'a> {
    pub(super) fn new(hashes: &'a ContentHashes) -> Self {
        let mut sorted = hashes.chunks.clone();
        sorted.sort_unstable();
        let weight = sorted
            .iter()
            .copied()
            .fold(ChunkTotals::default(), ChunkTotals::plus);
        Self {
            in_order: &hashes.chunks,
            sorted,
            weight,
        }
    }

    fn symbols(&self) -> Vec<Chunk> {
        self.in_order
            .iter()
            .flat_map(|&chunk| repeat_n(chunk, symbol_count(chunk)))
            .collect()
    }
}

/// Returns the similarity of contents that are not equal, if it is at least `least`.
pub(super) fn similarity(contents: Sides<&SortedChunks>, least: u8) -> Option<u8> {
    let shared = shared_weight(contents.map(|content| &content.sorted[..]));
    let larger = contents.old.weight.bytes.max(contents.new.weight.bytes);
    let in_any_order = percent(shared.bytes, larger);
    let in_order = kept_by_a_script(contents, shared, least.max(in_any_order + 1));
    Some(in_order.unwrap_or(in_any_order)).filter(|&similarity| similarity >= least)
}

/// Returns the share that a shortest script keeps, if it is at least `least`. The engine stops as
/// soon as it cannot be.
fn kept_by_a_script(contents: Sides<&SortedChunks>, shared: ChunkTotals, least: u8) -> Option<u8> {
    let total = contents.old.weight.symbols + contents.new.weight.symbols;
    // No script keeps more than what is shared, which it keeps on both sides.
    if total > MOST_SYMBOLS || percent(2 * shared.symbols, total) < least {
        return None;
    }
    let limit = total * usize::from(EQUAL - least) / usize::from(EQUAL);
    let symbols = contents.map(SortedChunks::symbols);
    let distance =
        Options::new()
            .threads(1)
            .slice_distance_within(&symbols.old, &symbols.new, limit);
    Some(percent(total - distance.ok()??, total))
}

/// Returns `part` as a percentage of `whole`, rounded down and kept below [`EQUAL`].
fn percent(part: usize, whole: usize) -> u8 {
    let share = (part as u64 * u64::from(EQUAL))
        .checked_div(whole as u64)
        .unwrap_or(0);
    (share as u8).min(EQUAL - 1)
}

fn shared_weight(sorted: Sides<&[Chunk]>) -> ChunkTotals {
    let Sides { mut old, mut new } = sorted;
    let mut shared = ChunkTotals::default();
    while let ([ours, old_rest @ ..], [theirs, new_rest @ ..]) = (old, new) {
        match ours.cmp(theirs) {
            Ordering::Less => old = old_rest,
            Ordering::Greater => new = new_rest,
            Ordering::Equal => {
                shared = shared.plus(*ours);
                old = old_rest;
                new = new_rest;
            }
        }
    }
    shared
}
