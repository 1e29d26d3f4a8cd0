//! How a pass is divided: the height of its strips, its middle row, and the length of its rounds.

use super::edge::Edge;
use super::half::Purpose;
use super::window;
use crate::align::bits::WORD_BITS;
use crate::align::kernel::deltas::BLOCK_COLUMNS;
use crate::align::kernel::step::planes;
use crate::align::problem::Problem;
use crate::align::settings::Settings;
use crate::align::symbol::Symbol;

/// Below this many cells, lower strips pay: they overshoot the band less, and touch fewer fresh
/// pages for masks.
const LITTLE_WORK: u64 = 200_000_000;
/// A strip computes its own height in columns beyond the band. So strips get twice as tall only
/// if the band is this many of them wide.
const WIDE_BAND_STRIPS: usize = 32;
/// Strips lower than this are slow, so a split is the better way to save memory.
const LOWEST_FAST_STRIP: usize = 512;
/// A table of at most this many rows may take strips of any height in place of a split.
const LOW_TABLE_ROWS: usize = 2 * LOWEST_FAST_STRIP;
/// A split needs a word of rows for each half.
const LEAST_ROWS_TO_SPLIT: usize = 2 * WORD_BITS;
/// An edge may hold this many blocks beyond its width: one for the remainder, a partly used one at
/// each end, one for the margins of transpositions, and one for its closing value.
const EXTRA_BLOCKS: usize = 1 + 2 + 1 + 1;
/// A pass keeps this many edges beyond one for each whole strip: each half has its top row, and a
/// strip that is cut short.
const EXTRA_EDGES: usize = 2 * (1 + 1);
/// A table is small if a bit for each cell takes at most the memory divided by this.
const SMALL_TABLE_DIVISOR: usize = 64;
/// The halves exchange their edges about this many times. More rounds narrow the band sooner, but
/// each makes the threads wait for one another.
const ROUNDS: usize = 16;
/// A round holds at least this many times the work that pays for starting a thread.
const THREAD_STARTS_PER_ROUND: u64 = 4;

/// Decides how a pass is divided: the height of its strips, its middle row, and the length of its
/// rounds.
#[derive(Clone, Copy)]
pub(super) struct Sizes<'a, S> {
    pub(super) problem: Problem<'a, S>,
    pub(super) bound: usize,
    pub(super) settings: &'a Settings,
}

impl<S: Symbol> Sizes<'_, S> {
    /// The fastest height of strips.
    pub(super) fn strip_rows(self) -> usize {
        let usual = self.settings.tuning.strip_rows;
        debug_assert!(usual.is_multiple_of(WORD_BITS));
        if self.problem.band_cells(self.bound) < LITTLE_WORK {
            (usual / 2).next_multiple_of(WORD_BITS)
        } else if self.bound >= WIDE_BAND_STRIPS * usual {
            2 * usual
        } else {
            usual
        }
    }

    /// The height of strips with which a script can be found under the memory ceiling, if any.
    pub(super) fn strip_rows_for_script(self) -> Option<usize> {
        let end = self.problem.end();
        let mut height = self.strip_rows();
        let lowest = if end.row > LOW_TABLE_ROWS {
            height.min(LOWEST_FAST_STRIP)
        } else {
            WORD_BITS
        };
        while height >= lowest {
            if self.script_bytes(height) <= self.settings.memory {
                return Some(height);
            }
            height = half_in_whole_words(height);
        }
        // What cannot be split takes little memory, and is solved whatever the ceiling.
        (end.row.max(end.column) < LEAST_ROWS_TO_SPLIT).then_some(WORD_BITS)
    }

    /// Gives the most bytes that a script stores with strips of this height: the edges, and a walk
    /// back through each half.
    fn script_bytes(self, height: usize) -> usize {
        let end = self.problem.end();
        let metric = self.settings.metric;
        // The band moves right by the strip's height, and as much again is allowed for slack.
        let width = end.column.min(self.bound + 2 * height);
        let blocks = width / BLOCK_COLUMNS + EXTRA_BLOCKS;
        let edges = end.row / height + EXTRA_EDGES;
        let edge_bytes = (edges * blocks).saturating_mul(Edge::bytes_per_block(planes(metric)));

        let rows = height.min(end.row.next_multiple_of(WORD_BITS));
        let window_bytes =
            window::checkpoint_bytes(blocks, rows, metric) + window::record_bytes(rows, metric);
        let shortcut_bytes = window::record_bytes(rows, metric);
        edge_bytes.saturating_add(2 * (window_bytes + shortcut_bytes))
    }

    /// The row in which the halves meet. The backward half gets whole words of rows.
    pub(super) fn middle_row(self, strip_rows: usize, purpose: Purpose) -> usize {
        let rows = self.problem.old.len();
        let table_bytes = self.problem.cells() / u64::from(u8::BITS);
        let is_small = table_bytes <= (self.settings.memory / SMALL_TABLE_DIVISOR) as u64;
        // A small table that one strip covers needs no second half, unless it is there to be split.
        if rows <= strip_rows && is_small && purpose != Purpose::Split {
            rows
        } else {
            rows - half_in_whole_words(rows)
        }
    }

    /// Estimates how many columns a strip computes.
    pub(super) fn strip_columns(self, strip_rows: usize) -> u64 {
        self.problem.new.len().min(self.bound + strip_rows).max(1) as u64
    }

    /// Gives the length of a round. Long rounds are for the threads' sake, so a pass that is too
    /// small for threads exchanges its edges after every strip.
    pub(super) fn strips_per_round(self, strip_rows: usize, middle_row: usize) -> usize {
        let least_round_cells = THREAD_STARTS_PER_ROUND * self.settings.tuning.thread_cells;
        if self.problem.band_cells(self.bound) < least_round_cells {
            return 1;
        }
        let strip_cells = strip_rows as u64 * self.strip_columns(strip_rows);
        let least_strips = (least_round_cells / strip_cells) as usize + 1;
        (middle_row / strip_rows / ROUNDS).max(least_strips)
    }
}

/// Half of `rows`, rounded down to whole words.
fn half_in_whole_words(rows: usize) -> usize {
    rows / 2 / WORD_BITS * WORD_BITS
}
