//! Decides how a pass is divided: the height of its strips, its middle row, the length of its waves
//! and rounds, and what it keeps for a script.

use super::checkpoints::Checkpoints;
use super::edge::Edge;
use super::window;
use crate::align::bits::WORD_BITS;
use crate::align::guide::Guide;
use crate::align::kernel::link::BLOCK_COLUMNS;
use crate::align::kernel::step::planes;
use crate::align::problem::{Problem, Symbol};
use crate::align::settings::Settings;
use crate::parallel;

/// With fewer rows than this, lower strips pay, since they touch fewer fresh pages for masks.
const FEW_ROWS: usize = 16_384;
/// A strip computes its own height in columns beyond the band. So strips get twice as tall only
/// if the band is this many of them wide.
const WIDE_BAND_STRIPS: usize = 16;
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
/// A strip keeps the checkpoints of this many columns for each of its rows.
const KEPT_COLUMNS_PER_ROW: usize = 2;
/// A table is small if a bit for each cell takes at most the memory divided by this.
const SMALL_TABLE_DIVISOR: usize = 64;
/// Setting and clearing a row's mask takes as long as about this many cells.
const MASK_CELLS_PER_ROW: usize = 2048;
/// The halves exchange their edges about this many times. More rounds narrow the band sooner, but
/// each makes the threads wait for one another.
const ROUNDS: usize = 16;
/// Each strip of a wave starts a strip's height after the one above. So a wave gets a strip for
/// each this many usual heights of the band's width.
const HEIGHTS_PER_THREAD: usize = 2;

/// The purpose for which a pass is run.
#[derive(Clone, Copy)]
pub(super) enum Purpose {
    Distance,
    /// The pass finds the point at which a shortest path crosses the middle row.
    Split,
    /// The pass prepares for backtracking.
    Script(ScriptSizes),
}

/// The sizes on which the memory for a script depends.
#[derive(Clone, Copy)]
pub(crate) struct ScriptSizes {
    pub(super) strip_rows: usize,
    /// Each strip keeps the checkpoints of at most this many blocks.
    pub(super) kept_blocks: usize,
}

impl ScriptSizes {
    pub(crate) const LEAST: Self = Self {
        strip_rows: WORD_BITS,
        kept_blocks: 0,
    };
}

#[derive(Clone, Copy)]
pub(super) struct Sizes<'a, S> {
    pub(super) problem: Problem<'a, S>,
    pub(super) bound: usize,
    pub(super) settings: &'a Settings,
    /// The likely width of the band.
    width: usize,
}

impl<'a, S: Symbol> Sizes<'a, S> {
    pub(super) fn new(
        problem: Problem<'a, S>,
        bound: usize,
        guide: &Guide,
        settings: &'a Settings,
    ) -> Self {
        Self {
            problem,
            bound,
            settings,
            width: guide.width(problem, bound),
        }
    }

    /// A corridor is about as wide as a strip is high, whatever the bound.
    pub(super) fn for_corridor(self) -> Self {
        Self {
            width: self.settings.tuning.strip_rows,
            ..self
        }
    }

    /// The fastest height of strips.
    pub(super) fn strip_rows(self) -> usize {
        let usual = self.settings.tuning.strip_rows;
        debug_assert!(usual.is_multiple_of(WORD_BITS));
        if self.problem.old.len() < FEW_ROWS {
            (usual / 2).next_multiple_of(WORD_BITS)
        } else if self.is_wide() {
            2 * usual
        } else {
            usual
        }
    }

    fn is_wide(self) -> bool {
        self.width >= WIDE_BAND_STRIPS * self.settings.tuning.strip_rows
    }

    /// The sizes with which a script can be found under the memory ceiling, if any. Checkpoints are
    /// the first thing to go, and beside a wide band they save too little to be worth their memory.
    pub(super) fn for_script(self) -> Option<ScriptSizes> {
        let end = self.problem.end();
        let height = self.strip_rows();
        let lowest = if end.row > LOW_TABLE_ROWS {
            height.min(LOWEST_FAST_STRIP)
        } else {
            WORD_BITS
        };
        let with_checkpoints = (!self.is_wide()).then_some(ScriptSizes {
            strip_rows: height,
            kept_blocks: KEPT_COLUMNS_PER_ROW * height / BLOCK_COLUMNS,
        });
        let without = std::iter::successors(Some(height), |&rows| Some(half_in_whole_words(rows)))
            .take_while(|&strip_rows| strip_rows >= lowest)
            .map(|strip_rows| ScriptSizes {
                strip_rows,
                kept_blocks: 0,
            });
        let mut choices = with_checkpoints.into_iter().chain(without);
        let fitting = choices.find(|&sizes| self.script_bytes(sizes) <= self.settings.memory);
        // What cannot be split takes little memory, and is solved whatever the ceiling.
        fitting.or((end.row.max(end.column) < LEAST_ROWS_TO_SPLIT).then_some(ScriptSizes::LEAST))
    }

    /// Gives the most bytes that a script stores: the edges, the checkpoints, and a walk back through
    /// each half.
    fn script_bytes(self, sizes: ScriptSizes) -> usize {
        let end = self.problem.end();
        let metric = self.settings.metric;
        let height = sizes.strip_rows;
        // The band moves right by the strip's height, and as much again is allowed for slack.
        let width = end.column.min(self.bound + 2 * height);
        let blocks = width / BLOCK_COLUMNS + EXTRA_BLOCKS;
        let edges = end.row / height + EXTRA_EDGES;
        let edge_bytes = (edges * blocks).saturating_mul(Edge::bytes_per_block(planes(metric)));

        let rows = height.min(end.row.next_multiple_of(WORD_BITS));
        let kept_bytes = Checkpoints::bytes_for(edges * sizes.kept_blocks, rows, metric);
        let walk_bytes =
            Checkpoints::bytes_for(blocks, rows, metric) + window::most_bytes(rows, metric);
        edge_bytes
            .saturating_add(kept_bytes)
            .saturating_add(2 * walk_bytes)
    }

    /// The row in which the halves meet. The backward half gets whole words of rows.
    pub(super) fn middle_row(self, strip_rows: usize, purpose: Purpose) -> usize {
        let rows = self.problem.old.len();
        let table_bytes = self.problem.cells() / u64::from(u8::BITS);
        let is_small = table_bytes <= (self.settings.memory / SMALL_TABLE_DIVISOR) as u64;
        // A small table that one strip covers needs no second half, unless it is there to be split.
        if rows <= strip_rows && is_small && !matches!(purpose, Purpose::Split) {
            rows
        } else {
            rows - half_in_whole_words(rows)
        }
    }

    /// Estimates the work for one row, in cells.
    fn cells_per_row(self, strip_rows: usize) -> u64 {
        (self.problem.new.len().min(self.width + strip_rows) + MASK_CELLS_PER_ROW) as u64
    }

    /// Estimates the work of the backward half, in cells.
    fn half_cells(self, strip_rows: usize) -> u64 {
        half_in_whole_words(self.problem.old.len()) as u64 * self.cells_per_row(strip_rows)
    }

    /// Whether the halves run at once.
    pub(super) fn is_threaded(self, strip_rows: usize) -> bool {
        self.settings.is_worth_a_thread(self.half_cells(strip_rows))
    }

    /// Gives the number of strips that each half sweeps at once.
    pub(super) fn strips_per_wave(self, strip_rows: usize) -> usize {
        if !self.is_threaded(strip_rows) {
            return 1;
        }
        let for_width = self.width / (HEIGHTS_PER_THREAD * self.settings.tuning.strip_rows);
        let for_threads = parallel::thread_count(self.settings.threads) / 2;
        for_width.clamp(1, for_threads)
    }

    /// Gives the length of a round. Long rounds are for the threads' sake, so a pass that is too
    /// small for threads exchanges its edges after every strip.
    pub(super) fn strips_per_round(self, strip_rows: usize, middle_row: usize) -> usize {
        let least_round_cells = self.settings.thread_cells();
        if self.half_cells(strip_rows) < least_round_cells {
            return 1;
        }
        let strip_cells = strip_rows as u64 * self.cells_per_row(strip_rows);
        let least_strips = (least_round_cells / strip_cells) as usize + 1;
        (middle_row / strip_rows / ROUNDS).max(least_strips)
    }
}

/// Half of `rows`, rounded down to whole words.
fn half_in_whole_words(rows: usize) -> usize {
    rows / 2 / WORD_BITS * WORD_BITS
}
