//! Searches Sellers' table by its diagonals, a window of them at a time.
//!
//! A diagonal's *reach* at error *level* `k` is the furthest row that `k` edits get to. It follows
//! from the level before by the best of three edits, and then the matches that follow. Outside the
//! text nothing matches.
//!
//! ```text
//! reach[d] = follow_matches(max(before[d - 1],        a symbol of the text is inserted
//!                               before[d] + 1,        one is substituted
//!                               before[d + 1] + 1))   one of the pattern is deleted
//! ```
//!
//! The first level at which a diagonal reaches the last row is the distance of its hit. A diagonal needs both its
//! neighbours, so each level loses one at each edge of a window, and windows overlap by that much:
//!
//! ```text
//! level 0   ╲╲╲╲╲╲╲╲╲╲╲╲
//! level 1    ╲╲╲╲╲╲╲╲╲╲
//! level 2     ╲╲╲╲╲╲╲╲      with a limit of 2, these are settled
//! ```
//!
//! This is Landau and Vishkin's search, arranged as Bille does: all diagonals of a window advance
//! together, one error level at a time. Short patterns go to `Packed`, and long ones to
//! `search_plainly`.
//!
//! The packed form has a diagonal in each lane. The fewer rows the pattern has, the more lanes fit.
//!
//! A reach of `r` rows is a lane with its low `r` bits set, so that the best of several is their union, and following
//! matches is one addition that runs through the diagonal's match mask. The loops are plain, and the compiler makes
//! vector instructions of them for each width of lane.
//!
//! ```text
//! reach                  00000011    two rows, the first on the right
//! mask                   01011100    the rows that match on this diagonal
//! open = reach | mask    01011111
//! open + 1               01100000    the carry stops at the first mismatch
//! open & !(open + 1)     00011111    five rows
//! ```

use std::marker::PhantomData;
use std::ops::{BitAnd, BitOr, Not, Range, Shl};

use super::pattern::{Hit, Pattern};
use crate::align::kernel::step::{Damerau, Indel, Levenshtein, Step};
use crate::model::{Metric, common_prefix};
use crate::search::symbols::SearchSymbol;
use crate::simd::{Job, Vector};

/// A full window has at least this many diagonals.
const WINDOW: usize = 2048;
/// A window has at least this many diagonals for each edit. It loses two of them, which is a quarter at the most.
const DIAGONALS_PER_EDIT: usize = 8;

/// The diagonals of Sellers' table for one pattern and one text.
struct Diagonals<'a, S> {
    /// The symbol of each row: the whole pattern, or a stretch of it.
    symbols: &'a [S],
    text: &'a [S],
    /// The number that is added to the end of each hit.
    shift: usize,
    limit: usize,
    metric: Metric,
}

/// A run of neighbouring diagonals that advance together.
struct DiagonalWindow {
    /// Where in the text the first diagonal meets the top row. It may lie before the text.
    first: isize,
    count: usize,
}

impl<S> Diagonals<'_, S> {
    /// Gives overlapping windows, such that exactly one of them settles each possible end of a
    /// match.
    fn windows(&self) -> impl Iterator<Item = DiagonalWindow> {
        let rows = self.symbols.len();
        let limit = self.limit;
        debug_assert!(limit < rows);
        let lost = 2 * limit;
        let settled = WINDOW.max(DIAGONALS_PER_EDIT * limit) - lost;
        (rows - limit..=self.text.len())
            .step_by(settled)
            .map(move |first_end| DiagonalWindow {
                first: first_end as isize - (rows + limit) as isize,
                count: settled.min(self.text.len() + 1 - first_end) + lost,
            })
    }

    /// The hit where a diagonal of `window` meets the last row.
    fn hit(&self, window: &DiagonalWindow, diagonal: usize, distance: usize) -> Hit {
        Hit {
            end: (self.shift + diagonal + self.symbols.len()).wrapping_add_signed(window.first),
            distance,
        }
    }
}

/// The rows that fit in each width of lane.
pub(super) const LANE_ROWS: [usize; 4] = [8, 16, 32, 64];

/// Appends the hits in `text` of a stretch of the pattern's `rows`, with `shift` added to their ends.
pub(super) fn find<S: SearchSymbol>(
    pattern: &Pattern<S>,
    rows: Range<usize>,
    text: &[S],
    shift: usize,
    hits: &mut Vec<Hit>,
) {
    let backend = pattern.backend;
    let diagonals = Diagonals {
        symbols: &pattern.symbols[rows],
        text,
        shift,
        limit: pattern.limit,
        metric: pattern.metric,
    };
    match diagonals.symbols.len() {
        ..=8 => backend.run(Packed::<u8, S>::new(diagonals, hits)),
        9..=16 => backend.run(Packed::<u16, S>::new(diagonals, hits)),
        17..=32 => backend.run(Packed::<u32, S>::new(diagonals, hits)),
        33..=64 => backend.run(Packed::<u64, S>::new(diagonals, hits)),
        _ => {
            for window in diagonals.windows() {
                search_plainly(&diagonals, &window, hits);
            }
        }
    }
}

/// Searches one window for a pattern of any length. Each reach is a number, and matches are
/// followed by comparing the symbols.
fn search_plainly<S: SearchSymbol>(
    diagonals: &Diagonals<S>,
    window: &DiagonalWindow,
    hits: &mut Vec<Hit>,
) {
    let Diagonals {
        symbols,
        limit,
        metric,
        ..
    } = *diagonals;
    let text_from = |diagonal: usize, row: usize| {
        let start = (diagonal + row).wrapping_add_signed(window.first);
        diagonals.text.get(start..).unwrap_or_default()
    };
    let substituted_rows = if metric.substitutes() { 1 } else { 0 };
    let mut before = vec![0; window.count];
    let mut reaches = vec![0; window.count];
    let mut distances = vec![None; window.count];
    for level in 0..=limit {
        for diagonal in level..window.count - level {
            let mut row = before[diagonal];
            if level > 0 {
                let swaps =
                    metric.transposes() && start_swapped(&symbols[row..], text_from(diagonal, row));
                let by_staying = if swaps {
                    row + 2
                } else {
                    row + substituted_rows
                };
                let by_insertion = before[diagonal - 1];
                let by_deletion = before[diagonal + 1] + 1;
                row = by_staying
                    .max(by_insertion)
                    .max(by_deletion)
                    .min(symbols.len());
            }
            reaches[diagonal] = row + common_prefix(&symbols[row..], text_from(diagonal, row));
            if reaches[diagonal] == symbols.len() {
                distances[diagonal].get_or_insert(level);
            }
        }
        std::mem::swap(&mut before, &mut reaches);
    }
    // The diagonals at the edges lacked a neighbour at some level, so other windows report them.
    let settled = limit..window.count - limit;
    hits.extend(
        settled.filter_map(|diagonal| Some(diagonals.hit(window, diagonal, distances[diagonal]?))),
    );
}

/// Tells whether `pattern` and `text` start with the same two symbols, in opposite orders.
fn start_swapped<S: SearchSymbol>(pattern: &[S], text: &[S]) -> bool {
    matches!((pattern, text), ([a, b, ..], [c, d, ..]) if a == d && b == c)
}

/// This many diagonals are checked together for an arrival in the last row.
const GROUP: usize = 64;
/// Masks are built this many rows at a time, in a byte for each diagonal.
const BYTE_ROWS: usize = u8::BITS as usize;
/// A group of diagonals meets this many symbols of the text in `BYTE_ROWS` rows.
const GROUP_TEXT: usize = GROUP + BYTE_ROWS - 1;

/// An unsigned integer that holds a bit for each row of one diagonal.
trait Lane:
    Copy
    + Eq
    + From<u8>
    + BitOr<Output = Self>
    + BitAnd<Output = Self>
    + Not<Output = Self>
    + Shl<usize, Output = Self>
{
    /// Adds one, and wraps around on overflow.
    fn plus_one(self) -> Self;
}

macro_rules! lanes {
    ($($lane:ty),*) => {$(
        impl Lane for $lane {
            #[inline(always)]
            fn plus_one(self) -> Self {
                self.wrapping_add(1)
            }
        }
    )*};
}

lanes!(u8, u16, u32, u64);

struct Packed<'a, L, S> {
    diagonals: Diagonals<'a, S>,
    hits: &'a mut Vec<Hit>,
    lane: PhantomData<L>,
}

impl<'a, L, S> Packed<'a, L, S> {
    fn new(diagonals: Diagonals<'a, S>, hits: &'a mut Vec<Hit>) -> Self {
        debug_assert!(diagonals.symbols.len() <= BYTE_ROWS * size_of::<L>());
        Self {
            diagonals,
            hits,
            lane: PhantomData,
        }
    }
}

impl<L: Lane, S: SearchSymbol> Job for Packed<'_, L, S> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        let diagonals = &self.diagonals;
        let mut levels = Levels::<L> {
            masks: Vec::new(),
            reaches: Vec::new(),
            width: 0,
        };
        for window in diagonals.windows() {
            levels.compute(diagonals, &window);
            levels.push_hits::<V, S>(diagonals, &window, self.hits);
        }
    }
}

/// The reaches of one window at every level.
struct Levels<L> {
    /// For each diagonal, a bit for each row that matches on it.
    masks: Vec<L>,
    /// The reaches, level after level. Each level is stored from its first sound diagonal on, which
    /// for level `k` is diagonal `k`.
    reaches: Vec<L>,
    /// Every level has this many diagonals, in whole groups, though the last of them mean nothing.
    width: usize,
}

impl<L: Lane> Levels<L> {
    /// Gives the distance from one level to the next in `reaches`. A spare group lets `advance`
    /// read past the last diagonal.
    #[inline(always)]
    fn stride(&self) -> usize {
        self.width + GROUP
    }

    #[inline(always)]
    fn compute<S: SearchSymbol>(&mut self, diagonals: &Diagonals<S>, window: &DiagonalWindow) {
        let zero = L::from(0);
        let width = window.count.next_multiple_of(GROUP);
        self.width = width;
        let stride = self.stride();
        self.masks
            .resize(stride + diagonals.limit.next_multiple_of(GROUP), zero);
        self.reaches.resize((diagonals.limit + 1) * stride, zero);
        fill_masks(diagonals, window.first, &mut self.masks[..width]);
        for (reach, &mask) in self.reaches[..width].iter_mut().zip(&self.masks) {
            *reach = follow_matches(zero, mask);
        }
        for level in 1..=diagonals.limit {
            let (earlier, later) = self.reaches.split_at_mut(level * stride);
            let before = &earlier[(level - 1) * stride..];
            let masks = &self.masks[level - 1..];
            let next = &mut later[..width];
            match diagonals.metric {
                Metric::Indel => advance::<Indel, L>(before, masks, next),
                Metric::Levenshtein => advance::<Levenshtein, L>(before, masks, next),
                Metric::Damerau => advance::<Damerau, L>(before, masks, next),
            }
        }
    }

    /// A diagonal has a hit if it *arrives* in the last row by the last level.
    #[inline(always)]
    fn push_hits<V: Vector, S>(
        &self,
        diagonals: &Diagonals<S>,
        window: &DiagonalWindow,
        hits: &mut Vec<Hit>,
    ) {
        let zero = L::from(0);
        let stride = self.stride();
        let last_row = L::from(1) << (diagonals.symbols.len() - 1);
        let arrives = |reach: L| reach & last_row != zero;
        let last_level = &self.reaches[diagonals.limit * stride..][..self.width];
        let (groups, _) = last_level.as_chunks::<GROUP>();
        for (first, group) in (diagonals.limit..).step_by(GROUP).zip(groups) {
            let furthest = group.iter().fold(zero, |union, &reach| union | reach);
            if !arrives(furthest) {
                continue;
            }
            let mut arrivals = V::equal_bytes(&group.map(|reach| u8::from(arrives(reach))), 1);
            while arrivals != 0 {
                let diagonal = first + arrivals.trailing_zeros() as usize;
                arrivals &= arrivals - 1;
                let is_settled = diagonal + diagonals.limit < window.count;
                if is_settled {
                    let falls_short =
                        |level: &usize| !arrives(self.reaches[level * stride + diagonal - level]);
                    let distance = (0..diagonals.limit).take_while(falls_short).count();
                    hits.push(diagonals.hit(window, diagonal, distance));
                }
            }
        }
    }
}

#[inline(always)]
fn follow_matches<L: Lane>(reach: L, mask: L) -> L {
    let open = reach | mask;
    open & !open.plus_one()
}

/// Computes the level after `before`. Diagonal `i` of `next` is the one that has the index `i + 1`
/// in `before` and in `masks`.
#[inline(always)]
fn advance<M: Step, L: Lane>(before: &[L], masks: &[L], next: &mut [L]) {
    // With the lengths known, the loop needs no bounds checks.
    let before = &before[..next.len() + 2];
    let masks = &masks[..next.len() + 2];
    for at in 0..next.len() {
        let own = before[at + 1];
        let by_insertion = before[at];
        let by_deletion = before[at + 2] << 1 | L::from(1);
        let mut reach = own | by_insertion | by_deletion;
        let next_row = own.plus_one();
        if M::METRIC.substitutes() {
            reach = reach | next_row;
        }
        if M::METRIC.transposes() {
            // The next row matches one diagonal to the right, and the row after it one to the left.
            reach = reach | (next_row & masks[at + 2]) << 1 & masks[at];
        }
        next[at] = follow_matches(reach, masks[at + 1]);
    }
}

/// Works out the masks of the diagonals from `first` on. Bits past the last row mean nothing.
#[inline(always)]
fn fill_masks<L: Lane, S: SearchSymbol>(diagonals: &Diagonals<S>, first: isize, masks: &mut [L]) {
    let (groups, rest) = masks.as_chunks_mut::<GROUP>();
    debug_assert!(rest.is_empty());
    for (row, symbols) in (0..)
        .step_by(BYTE_ROWS)
        .zip(diagonals.symbols.chunks(BYTE_ROWS))
    {
        let rows: [S; BYTE_ROWS] = std::array::from_fn(|at| symbols[at % symbols.len()]);
        let starts = (first + row as isize..).step_by(GROUP);
        for (start, group) in starts.zip(groups.iter_mut()) {
            // A start before the text wraps around, and so is out of range too.
            let bytes = match diagonals
                .text
                .get(start as usize..)
                .and_then(<[S]>::first_chunk)
            {
                Some(text) => equal_rows(text, &rows),
                None => equal_rows_at_an_edge(diagonals.text, start, &rows),
            };
            if row == 0 {
                *group = bytes.map(L::from);
            } else {
                // The bytes are borrowed, since the compiler does not vectorise a loop that
                // consumes an array.
                for (mask, &byte) in group.iter_mut().zip(&bytes) {
                    *mask = *mask | L::from(byte) << row;
                }
            }
        }
    }
}

/// For each diagonal of a group, a bit for each of `rows` that equals the text there.
#[inline(always)]
fn equal_rows<T: Copy + Eq>(text: &[T; GROUP_TEXT], rows: &[T; BYTE_ROWS]) -> [u8; GROUP] {
    let mut bytes = [0; GROUP];
    for (row, &symbol) in rows.iter().enumerate() {
        for (byte, &other) in bytes.iter_mut().zip(&text[row..]) {
            *byte |= if other == symbol { 1 << row } else { 0 };
        }
    }
    bytes
}

/// Does the work of `equal_rows` for a group from `start` on that lies partly outside the text.
#[inline(always)]
fn equal_rows_at_an_edge<S: SearchSymbol>(
    text: &[S],
    start: isize,
    rows: &[S; BYTE_ROWS],
) -> [u8; GROUP] {
    let in_group = |at: isize| (at - start).clamp(0, GROUP_TEXT as isize) as usize;
    let inside = in_group(0)..in_group(text.len() as isize);
    let from_start = text.get(start.max(0) as usize..).unwrap_or_default();
    let mut padded = [S::default(); GROUP_TEXT];
    padded[inside.clone()].copy_from_slice(&from_start[..inside.len()]);
    let mut bytes = equal_rows(&padded, rows);
    // The padding is a symbol like any other, so its matches are struck out.
    let is_inside: [bool; GROUP_TEXT] = std::array::from_fn(|at| inside.contains(&at));
    let rows_inside = equal_rows(&is_inside, &[true; BYTE_ROWS]);
    for (byte, &inside) in bytes.iter_mut().zip(&rows_inside) {
        *byte &= inside;
    }
    bytes
}
