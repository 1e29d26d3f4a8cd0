//! One pass over the band, which finds a shortest path if that costs at most the bound.

use std::borrow::Cow;

use super::edge::Edge;
use super::half::{Half, Meeting, Purpose, Round, SWAP_MARGIN};
use super::trace::trace;
use super::{lookahead, window};
use crate::align::bits::WORD_BITS;
use crate::align::kernel::link::BLOCK_COLUMNS;
use crate::align::kernel::step::planes;
use crate::align::masks::Masks;
use crate::align::meter::Route;
use crate::align::path::Path;
use crate::align::problem::{Point, Problem, Symbol};
use crate::align::relation::Relation;
use crate::align::seeds::Seeds;
use crate::align::settings::Settings;
use crate::model::TokenEdit;
use crate::parallel;

/// Backtracking skips matches for free, so its work follows the edits: about this many rows are
/// computed again for each.
const TRACED_ROWS_PER_EDIT: usize = 16;
/// A strip may reach past the band by the margin for transpositions and by the rest of its last
/// block. Each is at most a block.
const OVERSHOOT_COLUMNS: usize = 2 * BLOCK_COLUMNS;

/// A mask table for each half, since they may run at once.
pub(crate) struct HalfMasks {
    forward: Masks,
    backward: Masks,
}

impl HalfMasks {
    pub(crate) fn new(alphabet: usize) -> Self {
        Self {
            forward: Masks::new(alphabet),
            backward: Masks::new(alphabet),
        }
    }
}

pub(crate) struct Pass<'a, S> {
    sizes: Sizes<'a, S>,
    seeds: &'a Seeds,
    /// None if symbols match only when they are equal.
    relation: Option<&'a dyn Relation>,
}

struct Halves<'a, S: Symbol> {
    forward: Half<'a, S>,
    backward: Half<'a, S>,
}

impl<'a, S: Symbol> Pass<'a, S> {
    pub(crate) fn new(
        problem: Problem<'a, S>,
        bound: usize,
        seeds: &'a Seeds,
        settings: &'a Settings,
    ) -> Self {
        debug_assert!(!problem.has_empty_side());
        debug_assert!(bound >= problem.gap());
        Self {
            sizes: Sizes {
                problem,
                bound,
                settings,
            },
            seeds,
            relation: None,
        }
    }

    /// The same pass, in which symbols match by `relation` if there is one.
    pub(crate) fn under(self, relation: Option<&'a dyn Relation>) -> Self {
        Self { relation, ..self }
    }

    /// Finds the distance, in memory linear in the band.
    pub(crate) fn distance(&self, masks: &mut HalfMasks) -> Option<usize> {
        let (meeting, _) = self.run(masks, self.sizes.strip_rows(), Purpose::Distance)?;
        Some(meeting.distance())
    }

    /// Finds the middle of a shortest path, in memory linear in the band.
    pub(crate) fn split(&self, masks: &mut HalfMasks) -> Option<Meeting> {
        let (meeting, _) = self.run(masks, self.sizes.strip_rows(), Purpose::Split)?;
        Some(meeting)
    }

    /// The height of strips with which `script` stays under the memory ceiling, if there is one.
    pub(crate) fn strip_rows_for_script(&self) -> Option<usize> {
        self.sizes.strip_rows_for_script()
    }

    pub(crate) fn script(
        &self,
        masks: &mut HalfMasks,
        strip_rows: usize,
    ) -> Option<Vec<TokenEdit>> {
        let Sizes {
            problem, settings, ..
        } = self.sizes;
        let (meeting, mut halves) = self.run(masks, strip_rows, Purpose::Script)?;
        let traced_rows = problem
            .old
            .len()
            .min(meeting.distance() * TRACED_ROWS_PER_EDIT);
        let (head, tail) = parallel::join(
            settings.is_worth_a_thread(traced_rows as u64 * strip_rows as u64),
            || {
                trace(
                    &mut halves.forward,
                    meeting.forward,
                    self.relation,
                    settings,
                )
            },
            || {
                trace(
                    &mut halves.backward,
                    meeting.backward,
                    self.relation,
                    settings,
                )
            },
        );
        settings.note(|meter| {
            let edges = halves.forward.edges.iter().chain(&halves.backward.edges);
            let edge_bytes: usize = edges.map(Edge::bytes).sum();
            meter.note_stored(edge_bytes + head.peak_bytes + tail.peak_bytes);
        });
        // Both walks start in the middle, so only the head's edits are in the wrong order.
        let mut path = Path::default();
        path.extend(head.edits.into_iter().rev(), Point::ORIGIN);
        if meeting.has_swap {
            path.transpose(meeting.forward.point);
        }
        path.extend_mirrored(tail.edits, problem.end());
        Some(path.into_edits())
    }

    /// Runs rounds until the halves meet. Gives `None` if no path stays within the bound.
    fn run<'m>(
        &self,
        masks: &'m mut HalfMasks,
        strip_rows: usize,
        purpose: Purpose,
    ) -> Option<(Meeting, Halves<'m, S>)>
    where
        'a: 'm,
    {
        debug_assert!(strip_rows > 0 && strip_rows.is_multiple_of(WORD_BITS));
        let Sizes {
            problem,
            bound,
            settings,
        } = self.sizes;
        let middle_row = self.sizes.middle_row(strip_rows, purpose);
        let margin = if settings.metric.transposes() {
            SWAP_MARGIN
        } else {
            0
        };
        let looks_ahead = self.relation.is_none() && lookahead::is_worthwhile(problem, settings);
        let round = Round {
            settings,
            relation: self.relation,
            purpose,
            bound: bound as i64 + margin,
            end_diagonal: problem.end().diagonal(),
            strip_rows,
            strips: self.sizes.strips_per_round(strip_rows, middle_row),
            alphabet_for_lookahead: looks_ahead.then_some(problem.alphabet),
        };
        let mut halves = self.halves(masks, middle_row, &round);
        settings.note(|meter| meter.note_band(bound + 1));
        while halves.forward.rows_left() > 0 || halves.backward.rows_left() > 0 {
            self.run_round(&mut halves, &round)?;
        }
        let meeting =
            Meeting::cheapest(&halves.forward, halves.backward.edge(), problem.new.len())?;
        if meeting.distance() > bound {
            return None;
        }
        settings.note(|meter| meter.note_route(Route::Band));
        Some((meeting, halves))
    }

    fn halves<'m>(
        &self,
        masks: &'m mut HalfMasks,
        middle_row: usize,
        round: &Round,
    ) -> Halves<'m, S>
    where
        'a: 'm,
    {
        let Problem { old, new, .. } = self.sizes.problem;
        let (upper_rows, lower_rows) = old.split_at(middle_row);
        // Reversing takes a copy, so the backward half gets only the columns that it can reach.
        let reach = match lower_rows.len() {
            0 => 0,
            rows => rows + self.sizes.bound + OVERSHOOT_COLUMNS,
        };
        let last_columns = &new[new.len().saturating_sub(reach)..];
        let reversed = |symbols: &[S]| Cow::Owned(symbols.iter().rev().copied().collect());
        Halves {
            forward: Half::new(upper_rows.into(), new.into(), &mut masks.forward, round),
            backward: Half::new(
                reversed(lower_rows),
                reversed(last_columns),
                &mut masks.backward,
                round,
            ),
        }
    }

    /// Each half works against the edge that the other had when the round began, so the result is
    /// the same whether they run at once or in turn.
    fn run_round(&self, Halves { forward, backward }: &mut Halves<S>, round: &Round) -> Option<()> {
        let upper = forward.edge().clone();
        let lower = backward.edge().clone();
        let rows = self.sizes.problem.old.len();
        let cost_down_from = |row: usize| self.seeds.cost(row..rows - lower.row);
        let cost_up_from = |row: usize| self.seeds.cost(upper.row..rows - row);
        let backward_rows = backward.rows_left().min(round.strips * round.strip_rows);
        let backward_cells = backward_rows as u64 * self.sizes.strip_columns(round.strip_rows);
        let (down, up) = parallel::join(
            round.settings.is_worth_a_thread(backward_cells),
            || forward.advance(&lower, cost_down_from, round),
            || backward.advance(&upper, cost_up_from, round),
        );
        down.and(up)
    }
}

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
struct Sizes<'a, S> {
    problem: Problem<'a, S>,
    bound: usize,
    settings: &'a Settings,
}

impl<S: Symbol> Sizes<'_, S> {
    /// The fastest height of strips.
    fn strip_rows(self) -> usize {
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
    fn strip_rows_for_script(self) -> Option<usize> {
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
        let search_bytes = window::record_bytes(rows, metric);
        edge_bytes.saturating_add(2 * (window_bytes + search_bytes))
    }

    /// The row in which the halves meet. The backward half gets whole words of rows.
    fn middle_row(self, strip_rows: usize, purpose: Purpose) -> usize {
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
    fn strip_columns(self, strip_rows: usize) -> u64 {
        self.problem.new.len().min(self.bound + strip_rows).max(1) as u64
    }

    /// Gives the length of a round. Long rounds are for the threads' sake, so a pass that is too
    /// small for threads exchanges its edges after every strip.
    fn strips_per_round(self, strip_rows: usize, middle_row: usize) -> usize {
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
