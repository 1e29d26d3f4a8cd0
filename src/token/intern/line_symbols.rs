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

use std::ops::Range;

use super::Symbols;
use super::print_table::{PrintTable, UNSEEN};
use crate::model::{Error, Sides, common_prefix};
use crate::parallel;
use crate::simd::Backend;
use crate::token::buffers::{self, Buffers};
use crate::token::lines::{self, newlines};
use crate::token::table::{Tokens, check_count, check_length};

/// The place in the old text is told from the last so many lines of a probe.
const TELLING_LINES: usize = 8;
/// While the place is not found, each probe is twice as long as the last, up to this many times
/// the first. Long probes overlap their cache misses.
const MOST_PROBE_GROWTH: usize = 32;
/// Room is made for a line in so many bytes, which is enough for most text.
const SHORT_LINE_BYTES: usize = 24;
/// Room is made for this many times the new lines that the old text leads one to expect.
const SPARE_ROOM: f64 = 1.125;

/// Adds the fingerprint of each line of a text, given the bounds of those lines.
pub(crate) type PushPrints<'a> = &'a (dyn Fn(&[u8], &[u32], &mut Vec<u64>) + Sync);

/// How the work is divided. The symbols depend on none of it.
#[derive(Clone, Copy)]
pub(crate) struct Division {
    /// 0 stands for one per core.
    pub(crate) threads: usize,
    pub(crate) backend: Backend,
    pub(crate) chunk_bytes: usize,
    pub(crate) probe_bytes: usize,
}

/// The lines of both texts, and the symbol of each.
pub(crate) fn by_fingerprint<'a>(
    texts: Sides<&'a [u8]>,
    push_prints: PushPrints,
    division: Division,
    buffers: Option<&Buffers>,
) -> Result<(Sides<Tokens<'a>>, Symbols), Error> {
    texts.map(check_length).transpose()?;
    let old = OldSide::new(texts.old, push_prints, division, buffers)?;
    let chunks = lines::chunks(texts.new, division.chunk_bytes);
    let mut new = Lines::starting_at(0, old.likely_lines_in(texts.new), buffers);
    parallel::map_into(
        &chunks,
        division.threads,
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
struct Lines<T> {
    /// Where each line starts, and then where the last one ends.
    bounds: Vec<u32>,
    values: Vec<T>,
}

impl<T: buffers::Element> Lines<T> {
    fn starting_at(start: usize, capacity: usize, buffers: Option<&Buffers>) -> Self {
        let mut bounds = buffers::take(buffers, capacity + 1);
        bounds.push(start as u32);
        let values = buffers::take(buffers, capacity);
        Self { bounds, values }
    }

    fn for_chunk(chunk: &Range<usize>, division: Division) -> Self {
        // A chunk is longer than planned only by its last line.
        let bytes = chunk.len().min(division.chunk_bytes);
        Self::starting_at(chunk.start, bytes / SHORT_LINE_BYTES, None)
    }

    fn end(&self) -> usize {
        self.bounds[self.bounds.len() - 1] as usize
    }
}

struct OldSide<'a> {
    text: &'a [u8],
    lines: Lines<u32>,
    table: PrintTable,
    push_prints: PushPrints<'a>,
    division: Division,
}

impl<'a> OldSide<'a> {
    fn new(
        text: &'a [u8],
        push_prints: PushPrints<'a>,
        division: Division,
        buffers: Option<&Buffers>,
    ) -> Result<Self, Error> {
        let fingerprint = |chunk: &Range<usize>| {
            let mut lines = Lines::for_chunk(chunk, division);
            newlines::push_ends(text, chunk.clone(), &mut lines.bounds, division.backend);
            push_prints(text, &lines.bounds, &mut lines.values);
            lines
        };
        let chunks = lines::chunks(text, division.chunk_bytes);
        let count_lines = |chunk: &Range<usize>| lines::count(&text[chunk.clone()]);
        let count = parallel::map(&chunks, division.threads, count_lines)
            .iter()
            .sum();
        check_count(count)?;
        let mut table = PrintTable::new(count, buffers);
        let mut lines = Lines::starting_at(0, count, buffers);
        parallel::map_into(&chunks, division.threads, fingerprint, |chunk| {
            lines.bounds.extend_from_slice(&chunk.bounds[1..]);
            table.enter(&chunk.values, &mut lines.values);
        });
        Ok(Self {
            text,
            lines,
            table,
            push_prints,
            division,
        })
    }

    /// A generous guess at the number of lines in `new_text`, which spares a pass to count them.
    fn likely_lines_in(&self, new_text: &[u8]) -> usize {
        let lines_per_byte = self.lines.values.len() as f64 / self.text.len().max(1) as f64;
        let most = new_text.len() / SHORT_LINE_BYTES + self.lines.values.len();
        most.min((SPARE_ROOM * lines_per_byte * new_text.len() as f64) as usize)
    }

    /// The lines of one `chunk` of the new text, with their symbols.
    fn look_up(&self, new_text: &[u8], chunk: Range<usize>) -> Lines<u32> {
        let first_probe = self.division.probe_bytes;
        let mut new = Lines::for_chunk(&chunk, self.division);
        let mut prints = Vec::new();
        let mut probe_bytes = first_probe;
        while new.end() < chunk.end {
            let done = new.values.len();
            let probe = lines::chunk_at(&new_text[..chunk.end], new.end(), probe_bytes);
            newlines::push_ends(
                new_text,
                probe.clone(),
                &mut new.bounds,
                self.division.backend,
            );
            prints.clear();
            (self.push_prints)(new_text, &new.bounds[done..], &mut prints);
            self.table.look_up(&prints, &mut new.values);

            if let Some(old_line) = self.line_after(&new.values[done..]) {
                self.copy_equal_lines(old_line, &new_text[probe.end..chunk.end], &mut new);
            }
            let copied_bytes = new.end() - probe.end;
            probe_bytes = if copied_bytes >= first_probe {
                first_probe
            } else {
                (2 * probe_bytes).min(MOST_PROBE_GROWTH * first_probe)
            };
        }
        new
    }

    /// A guess at the old line that follows new lines with these `symbols`. A common line first
    /// appears early, far from here, so the highest symbol is the one to go by.
    fn line_after(&self, symbols: &[u32]) -> Option<usize> {
        let last_lines = symbols.iter().rev().take(TELLING_LINES);
        let (&symbol, lines_on) = last_lines.zip(1..).max_by_key(|&(&symbol, _)| symbol)?;
        (symbol != UNSEEN).then(|| self.table.first_line(symbol) + lines_on)
    }

    /// Adds to `new` the old lines from `first` on, as far as `ahead` goes on as they do.
    fn copy_equal_lines(&self, first: usize, ahead: &[u8], new: &mut Lines<u32>) {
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
