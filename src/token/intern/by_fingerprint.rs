//! Splits two texts into lines and gives each line a symbol, a chunk at a time on any number of
//! threads.
//!
//! Lines get the same symbol when their *fingerprints* agree. So equal lines always share a symbol,
//! and unequal ones nearly never; the caller checks what it relies on.
//!
//! 1. The old chunks are split and fingerprinted, all at once.
//! 2. Meanwhile the fingerprints go into a table in order, so that symbols go by first appearance.
//! 3. The new chunks are looked up, all at once. Most new lines go on as the old text does, and so
//!    only a short *probe* of them is fingerprinted, to find the place in the old text. From there
//!    the bytes are compared, and for as long as they agree the old lines' symbols are copied.
//!
//! ```text
//! old   a b c d e f g h i j k l m n o p
//! new   a b c d e f X Y i j k l m n o p
//!       ├─┤ ═══════ ├─────┤ ═══════════      ├─┤ a probe      ═══ copied
//! ```
//!
//! Without the probes, two close releases of SQLite take 1.17 times as long.

use std::hint::{black_box, select_unpredictable};
use std::ops::Range;

use super::Symbols;
use crate::model::{Error, Sides, common_prefix};
use crate::parallel;
use crate::simd::Backend;
use crate::token::buffers::{self, Buffers};
use crate::token::lines;
use crate::token::table::{Tokens, check_count, check_length};

/// The place in the old text is told from this many lines at the end of a probe.
const TELLING_LINES: usize = 8;
/// While the place is not found, each probe is twice as long as the last, up to this many times
/// the first. Long probes overlap their cache misses.
const MOST_PROBE_GROWTH: usize = 32;
/// Vectors get room for lines of this average length, which is enough for most text.
const SHORT_LINE_BYTES: usize = 24;
/// Room is made for this many times the new lines that the old text leads one to expect.
const SPARE_ROOM: f64 = 1.125;

/// Adds the fingerprint of each line of a text, given the bounds of those lines.
pub(crate) type PushFingerprints<'a> = &'a (dyn Fn(&[u8], &[u32], &mut Vec<u64>) + Sync);

/// Says how the work is divided. The symbols depend on none of it.
#[derive(Clone, Copy)]
pub(crate) struct Chunking {
    /// The most threads to use; 0 stands for one per core.
    pub(crate) threads: usize,
    pub(crate) backend: Backend,
    pub(crate) chunk_bytes: usize,
    pub(crate) probe_bytes: usize,
}

/// Splits both texts into lines, and gives the symbol of each.
pub(crate) fn intern_lines<'a>(
    texts: Sides<&'a [u8]>,
    push_fingerprints: PushFingerprints,
    chunking: Chunking,
    buffers: Option<&Buffers>,
) -> Result<(Sides<Tokens<'a>>, Symbols), Error> {
    texts.map(check_length).transpose()?;
    let old = OldSide::new(texts.old, push_fingerprints, chunking, buffers)?;
    let chunks = lines::chunks(texts.new, chunking.chunk_bytes);
    let mut new = LineValues::starting_at(0, old.likely_lines_in(texts.new), buffers);
    parallel::map_into(
        &chunks,
        chunking.threads,
        |chunk| old.look_up(texts.new, chunk.clone()),
        |chunk| {
            new.bounds.extend_from_slice(&chunk.bounds[1..]);
            new.values.extend_from_slice(&chunk.values);
        },
    );
    check_count(new.values.len())?;
    let alphabet = old.table.alphabet();
    old.table.give_back(buffers);
    let tokens = Sides::new(
        Tokens::from_bounds(texts.old, old.lines.bounds),
        Tokens::from_bounds(texts.new, new.bounds),
    );
    let sides = Sides::new(old.lines.values, new.values);
    Ok((tokens, Symbols { sides, alphabet }))
}

/// Lines that follow one another, with a fingerprint or a symbol for each.
struct LineValues<T> {
    /// Where each line starts, and then where the last one ends.
    bounds: Vec<u32>,
    values: Vec<T>,
}

impl<T: buffers::Element> LineValues<T> {
    fn starting_at(start: usize, capacity: usize, buffers: Option<&Buffers>) -> Self {
        let mut bounds = buffers::take(buffers, capacity + 1);
        bounds.push(start as u32);
        let values = buffers::take(buffers, capacity);
        Self { bounds, values }
    }

    fn for_chunk(chunk: &Range<usize>, chunking: Chunking) -> Self {
        // A chunk is longer than planned only by its last line.
        let bytes = chunk.len().min(chunking.chunk_bytes);
        Self::starting_at(chunk.start, bytes / SHORT_LINE_BYTES, None)
    }

    fn end(&self) -> usize {
        self.bounds[self.bounds.len() - 1] as usize
    }
}

struct OldSide<'a> {
    text: &'a [u8],
    lines: LineValues<u32>,
    table: FingerprintTable,
    push_fingerprints: PushFingerprints<'a>,
    chunking: Chunking,
}

impl<'a> OldSide<'a> {
    fn new(
        text: &'a [u8],
        push_fingerprints: PushFingerprints<'a>,
        chunking: Chunking,
        buffers: Option<&Buffers>,
    ) -> Result<Self, Error> {
        let fingerprint = |chunk: &Range<usize>| {
            let mut lines = LineValues::for_chunk(chunk, chunking);
            lines::push_ends(text, chunk.clone(), &mut lines.bounds, chunking.backend);
            push_fingerprints(text, &lines.bounds, &mut lines.values);
            lines
        };
        let chunks = lines::chunks(text, chunking.chunk_bytes);
        // Counting the lines first lets the table be made at its final size.
        let count_lines = |chunk: &Range<usize>| lines::count(&text[chunk.clone()]);
        let count = parallel::map(&chunks, chunking.threads, count_lines)
            .iter()
            .sum();
        check_count(count)?;
        let mut table = FingerprintTable::new(count, buffers);
        let mut lines = LineValues::starting_at(0, count, buffers);
        parallel::map_into(&chunks, chunking.threads, fingerprint, |chunk| {
            lines.bounds.extend_from_slice(&chunk.bounds[1..]);
            table.enter(&chunk.values, &mut lines.values);
        });
        Ok(Self {
            text,
            lines,
            table,
            push_fingerprints,
            chunking,
        })
    }

    /// Makes a generous guess at the number of lines in `new_text`, which spares a pass to count
    /// them.
    fn likely_lines_in(&self, new_text: &[u8]) -> usize {
        let lines_per_byte = self.lines.values.len() as f64 / self.text.len().max(1) as f64;
        let most = new_text.len() / SHORT_LINE_BYTES + self.lines.values.len();
        most.min((SPARE_ROOM * lines_per_byte * new_text.len() as f64) as usize)
    }

    /// Splits one `chunk` of the new text into lines, and finds their symbols.
    fn look_up(&self, new_text: &[u8], chunk: Range<usize>) -> LineValues<u32> {
        let first_probe = self.chunking.probe_bytes;
        // Counting reads the chunk straight through, which brings it into the cache far sooner than
        // the probes would. Without it, two releases of a large file take about 1.05 times as long.
        let count = lines::count(&new_text[chunk.clone()]);
        let mut new = LineValues::starting_at(chunk.start, count + lines::SPARE_ENDS, None);
        let mut fingerprints = Vec::new();
        let mut probe_bytes = first_probe;
        while new.end() < chunk.end {
            let done = new.values.len();
            let probe = lines::chunk_at(&new_text[..chunk.end], new.end(), probe_bytes);
            lines::push_ends(
                new_text,
                probe.clone(),
                &mut new.bounds,
                self.chunking.backend,
            );
            fingerprints.clear();
            (self.push_fingerprints)(new_text, &new.bounds[done..], &mut fingerprints);
            self.table.look_up(&fingerprints, &mut new.values);

            if let Some(old_line) = self.line_after(&new.values[done..]) {
                self.copy_equal_lines(old_line, &new_text[probe.end..chunk.end], &mut new);
            }
            // A long copy shows that the place was found, so the next probe can be short again.
            let copied_bytes = new.end() - probe.end;
            probe_bytes = if copied_bytes >= first_probe {
                first_probe
            } else {
                (2 * probe_bytes).min(MOST_PROBE_GROWTH * first_probe)
            };
        }
        new
    }

    /// Guesses the old line that follows new lines with these `symbols`. A common line first
    /// appears early, far from here, so the highest symbol is the one to go by.
    fn line_after(&self, symbols: &[u32]) -> Option<usize> {
        let last_lines = symbols.iter().rev().take(TELLING_LINES);
        let (&symbol, lines_on) = last_lines.zip(1..).max_by_key(|&(&symbol, _)| symbol)?;
        (symbol != UNSEEN).then(|| self.table.first_line(symbol) + lines_on)
    }

    /// Adds to `new` the old lines from `first` on, as far as `ahead` goes on as they do.
    fn copy_equal_lines(&self, first: usize, ahead: &[u8], new: &mut LineValues<u32>) {
        let Some((&start, ends)) = self.lines.bounds.get(first..).and_then(<[_]>::split_first)
        else {
            return;
        };
        let old = &self.text[start as usize..];
        let length = lines::whole_within(old, ahead, common_prefix(old, ahead));
        let end = start + length as u32;
        let count = ends.iter().take_while(|&&bound| bound <= end).count();
        let new_start = new.end() as u32;
        let moved = |&bound: &u32| bound - start + new_start;
        new.bounds.extend(ends[..count].iter().map(moved));
        new.values
            .extend_from_slice(&self.lines.values[first..][..count]);
    }
}

/// The symbol of every fingerprint that was never entered. An empty slot holds it too.
const UNSEEN: u32 = 0;

/// A table has two slots for each of this many lines, and one and a half for each further one,
/// since a large table is a good part of the peak memory.
const ROOMY_LINES: usize = 1 << 16;
/// Loads that no branch waits for miss the cache all at once instead of one after another. So the
/// slots of this many fingerprints are read ahead of their use. Without that, two close releases of
/// SQLite take 1.08 times as long.
const BATCH: usize = 64;

/// The hash table that gives each distinct fingerprint a symbol.
///
/// It probes linearly, is at most two thirds full, and never looks at a line. The high bits of a
/// fingerprint choose the slot, and the low ones are kept in it.
///
/// ```text
/// ┌─────────────────────────────┬──────────────┐
/// │ low bits of the fingerprint │    symbol    │    all 64 bits are 0 in an empty slot
/// └─────────────────────────────┴──────────────┘
///                                ◀ symbol_bits ▶
/// ```
///
/// Whether a line has been seen before cannot be predicted, so both cases take the same path. The
/// only branch is for a slot that another fingerprint has taken.
struct FingerprintTable {
    slots: Vec<u64>,
    symbol_bits: u32,
    /// For each symbol, the line that had it first. Then comes room for the symbols to come.
    first_lines: Vec<u32>,
    /// The next free symbol.
    alphabet: usize,
}

impl FingerprintTable {
    /// Makes a table with room for `lines` lines.
    fn new(lines: usize, buffers: Option<&Buffers>) -> Self {
        let slot_count = lines + (lines + lines.min(ROOMY_LINES)) / 2 + 1;
        let mut slots = buffers::take(buffers, slot_count);
        // Writing the zeros takes one page fault a page; reading a fresh page first would take two.
        slots.resize(slot_count, black_box(0));
        Self {
            slots,
            symbol_bits: usize::BITS - lines.leading_zeros(),
            first_lines: buffers::take_zeros(buffers, lines + 1),
            alphabet: UNSEEN as usize + 1,
        }
    }

    fn give_back(self, buffers: Option<&Buffers>) {
        buffers::give_back(buffers, self.slots);
        buffers::give_back(buffers, self.first_lines);
    }

    /// Gives a number that is higher than every symbol.
    fn alphabet(&self) -> usize {
        self.alphabet
    }

    fn first_line(&self, symbol: u32) -> usize {
        debug_assert_ne!(symbol, UNSEEN);
        self.first_lines[symbol as usize] as usize
    }

    /// Enters the next lines, and adds their symbols to those of the lines before.
    fn enter(&mut self, fingerprints: &[u64], symbols: &mut Vec<u32>) {
        for batch in fingerprints.chunks(BATCH) {
            self.prefetch(batch);
            let first_line = symbols.len();
            symbols.resize(first_line + batch.len(), UNSEEN);
            let lines = batch.iter().zip(&mut symbols[first_line..]);
            for (line, (&fingerprint, symbol)) in (first_line..).zip(lines) {
                *symbol = self.enter_one(fingerprint, line);
            }
        }
    }

    /// Adds the symbol of each fingerprint.
    fn look_up(&self, fingerprints: &[u64], symbols: &mut Vec<u32>) {
        for batch in fingerprints.chunks(BATCH) {
            self.prefetch(batch);
            symbols.extend(batch.iter().map(|&fingerprint| self.find(fingerprint).1));
        }
    }

    #[inline(always)]
    fn enter_one(&mut self, fingerprint: u64, line: usize) -> u32 {
        let (slot, found) = self.find(fingerprint);
        let is_new = found == UNSEEN;
        let symbol = select_unpredictable(is_new, self.alphabet as u32, found);
        self.slots[slot] = fingerprint << self.symbol_bits | u64::from(symbol);
        // If the line is not new, the next one that is overwrites this.
        self.first_lines[self.alphabet] = line as u32;
        self.alphabet += usize::from(is_new);
        symbol
    }

    /// Finds the slot that has `fingerprint` or would take it, and the symbol there.
    #[inline(always)]
    fn find(&self, fingerprint: u64) -> (usize, u32) {
        let mut slot = self.home(fingerprint);
        loop {
            let entry = self.slots[slot];
            // If the fingerprints agree, their bits cancel and only the symbol is left.
            let rest = entry ^ fingerprint << self.symbol_bits;
            let symbol = select_unpredictable(entry == 0, entry, rest);
            if symbol >> self.symbol_bits == 0 {
                return (slot, symbol as u32);
            }
            slot += 1;
            if slot == self.slots.len() {
                slot = 0;
            }
        }
    }

    /// Gives the first slot to try, by scaling the fingerprint to the size of the table.
    #[inline(always)]
    fn home(&self, fingerprint: u64) -> usize {
        ((u128::from(fingerprint) * self.slots.len() as u128) >> u64::BITS) as usize
    }

    fn prefetch(&self, fingerprints: &[u64]) {
        let homes = fingerprints
            .iter()
            .map(|&fingerprint| self.slots[self.home(fingerprint)]);
        black_box(homes.fold(0, |all, entry| all | entry));
    }
}
