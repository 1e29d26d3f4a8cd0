//! One half of a pass, as it works towards the middle row and narrows its band.
//!
//! The backward half sees both sequences reversed, so the same code serves both.

use std::borrow::Cow;
use std::ops::{Range, RangeInclusive};

use super::checkpoints::Checkpoints;
use super::corridor::Corridor;
use super::edge::{Edge, STEEPEST_SUM};
use super::outlook::{Front, Outlook};
use super::strip::Strip;
use super::wave::{self, Course};
use crate::align::bits::WORD_BITS;
use crate::align::kernel::link::BLOCK_COLUMNS;
use crate::align::masks::Masks;
use crate::align::path::SWAP_LENGTH;
use crate::align::problem::Symbol;
use crate::align::relation::Relation;
use crate::align::settings::Settings;

/// A transposition starts two columns before it ends, and may jump over a row whose cells the band
/// is judged by.
pub(super) const SWAP_MARGIN: i64 = SWAP_LENGTH as i64;

/// The settings and sizes that both halves follow in each round.
pub(super) struct Round<'a> {
    pub(super) settings: &'a Settings,
    pub(super) relation: Option<&'a dyn Relation>,
    pub(super) bound: i64,
    /// The diagonal of the table's last cell.
    pub(super) end_diagonal: i64,
    pub(super) strip_rows: usize,
    pub(super) strips_per_wave: usize,
    pub(super) waves: usize,
    /// Whether the halves keep all their edges, for the walk back.
    pub(super) keeps_edges: bool,
    /// Each strip keeps the checkpoints of at most this many blocks.
    pub(super) kept_blocks: usize,
}

pub(super) struct Half<'a, S: Symbol> {
    /// The rows of this half, and the columns that its band can reach.
    pub(super) rows: Cow<'a, [S]>,
    pub(super) columns: Cow<'a, [S]>,
    /// A table for each strip of a wave.
    pub(super) masks: &'a mut [Masks],
    /// The top row and the row under each strip, or only the last of these if no script is wanted.
    pub(super) edges: Vec<Edge>,
    /// The checkpoints of each strip, if a script is wanted.
    pub(super) checkpoints: Vec<Checkpoints>,
    /// If there is a corridor, the strips follow it in place of the band.
    pub(super) corridor: Option<Corridor>,
    /// The diagonals that a path within the bound may still use, in any row to come.
    band: RangeInclusive<i64>,
    /// Those of them on which it may cross the last edge.
    live: RangeInclusive<i64>,
    outlook: Outlook<'a>,
}

impl<'a, S: Symbol> Half<'a, S> {
    pub(super) fn new(
        rows: Cow<'a, [S]>,
        columns: Cow<'a, [S]>,
        masks: &'a mut [Masks],
        outlook: Outlook<'a>,
        round: &Round,
    ) -> Self {
        debug_assert!(round.bound >= round.end_diagonal.abs());
        // A path that strays beyond the diagonals of the origin and the end must also come back.
        let spare = (round.bound - round.end_diagonal.abs()) / 2;
        Self {
            rows,
            columns,
            masks,
            edges: vec![Edge::top(round.settings.metric)],
            checkpoints: Vec::new(),
            corridor: None,
            band: round.end_diagonal.min(0) - spare..=round.end_diagonal.max(0) + spare,
            live: 0..=0,
            outlook,
        }
    }

    /// The last row that was computed.
    pub(super) fn edge(&self) -> &Edge {
        last(&self.edges)
    }

    pub(super) fn front(&self) -> Front {
        Front {
            edge: self.edge().clone(),
            live: self.live.clone(),
        }
    }

    pub(super) fn rows_left(&self) -> usize {
        self.rows.len() - self.edge().row
    }

    pub(super) fn stored_bytes(&self) -> usize {
        let edges = self.edges.iter().map(Edge::bytes);
        edges
            .chain(self.checkpoints.iter().map(Checkpoints::bytes))
            .sum()
    }

    /// Computes one round's strips, and counts the cells in their longest chain. Gives `None` if no
    /// path stays within the bound.
    pub(super) fn advance(&mut self, other: &Front, round: &Round) -> Option<u64> {
        if self.corridor.is_none() {
            self.outlook.face(other);
        }
        let mut chain = 0;
        for _ in 0..round.waves {
            if self.rows_left() == 0 {
                break;
            }
            let courses = self.plan_wave(&other.edge, round)?;
            self.sweep(&courses, round);
            chain += wave::longest_chain(&courses);
        }
        if self.corridor.is_none() {
            self.live = self.live_in(self.edge().row, round)?;
        }
        Some(chain)
    }

    fn plan_wave(&mut self, other: &Edge, round: &Round) -> Option<Vec<Course>> {
        let top = last(&self.edges);
        if self.corridor.is_none() {
            // Values never fall along a diagonal. So a path that touches one anywhere between the
            // two edges costs at least the sum of their values on it, and it can go for good.
            self.band = narrow(&self.band, |diagonal| {
                top.value_on(diagonal) + other.value_on(round.end_diagonal - diagonal) - round.bound
            })?;
        }
        let is_guess_needed = self.corridor.is_some() || round.kept_blocks > 0;
        let likely_diagonal = if is_guess_needed {
            self.outlook.likely_diagonal(top)
        } else {
            0
        };
        let mut courses = Vec::with_capacity(round.strips_per_wave);
        let mut row = top.row;
        // No path leads left, so a strip starts no earlier than the one above.
        let mut first_block = top.first_block;
        while courses.len() < round.strips_per_wave && row < self.rows.len() {
            // The first strip is cut short so that all later ones are whole words.
            let rows_left = self.rows.len() - row;
            let padding = rows_left.next_multiple_of(WORD_BITS) - rows_left;
            let rows = row..self.rows.len().min(row + round.strip_rows - padding);
            let columns = match &self.corridor {
                Some(corridor) => corridor.columns(&rows, likely_diagonal),
                None => self.live_columns(&rows, round)?,
            };
            let blocks = self.blocks_covering(columns, first_block);
            let likely_column = rows.start.midpoint(rows.end) as i64 + likely_diagonal;
            let kept = blocks_around(likely_column, round.kept_blocks, &blocks);
            row = rows.end;
            first_block = blocks.start;
            courses.push(Course { rows, blocks, kept });
        }
        Some(courses)
    }

    /// Gives the columns in which a path within the bound may cross `rows`. It can enter them no
    /// further left than is live above, and leave them no further right than is live below.
    fn live_columns(&mut self, rows: &Range<usize>, round: &Round) -> Option<RangeInclusive<i64>> {
        let left = rows.start as i64 + self.live_in(rows.start, round)?.start();
        let right = rows.end as i64 + self.live_in(rows.end, round)?.end();
        Some(left - SWAP_MARGIN..=right + SWAP_MARGIN)
    }

    /// Gives the diagonals on which a path within the bound may cross `row`, which is the last edge
    /// or lies under it. Up to there, it has paid at least the edge's value on the same diagonal.
    fn live_in(&mut self, row: usize, round: &Round) -> Option<RangeInclusive<i64>> {
        let top = last(&self.edges);
        let mut rest = self.outlook.costs_from(row);
        let mut excess =
            |diagonal: i64| top.value_on(diagonal) + rest(row as i64 + diagonal) - round.bound;
        let low = (top.columns().start() - row as i64).max(*self.band.start());
        // Right of the edge's blocks, its values rise as fast as the rest can fall. So beyond the
        // first diagonal with an excess there, all have one.
        let mut high = low.max(top.columns().end() - top.row as i64);
        let mut stride = BLOCK_COLUMNS as i64;
        while high < *self.band.end() && excess(high) <= 0 {
            high += stride;
            stride *= 2;
        }
        narrow(&(low..=high.min(*self.band.end())), excess)
    }

    fn blocks_covering(&self, columns: RangeInclusive<i64>, first_block: usize) -> Range<usize> {
        let inside = |column: &i64| (*column).clamp(0, self.columns.len() as i64) as usize;
        let first = first_block.max(inside(columns.start()) / BLOCK_COLUMNS);
        first..inside(columns.end()).div_ceil(BLOCK_COLUMNS).max(first)
    }

    fn sweep(&mut self, courses: &[Course], round: &Round) {
        let (rows, columns) = (&self.rows[..], &self.columns[..]);
        let sweep = |course: &Course, masks: &mut Masks, relay: wave::Relay| {
            let strip = Strip::new(
                round.relation,
                &rows[course.rows.clone()],
                columns,
                course.blocks.clone(),
                masks,
                round.settings,
            );
            strip.sweep(relay, course.blocks.clone(), course.kept.clone())
        };
        for swept in wave::sweep_all(last(&self.edges), courses, self.masks, sweep) {
            if round.keeps_edges {
                self.checkpoints.push(swept.checkpoints);
            } else {
                self.edges.clear();
            }
            self.edges.push(swept.bottom);
        }
    }
}

fn last(edges: &[Edge]) -> &Edge {
    &edges[edges.len() - 1]
}

/// Gives at most `count` of `blocks`, with `column` as near to their middle as can be.
fn blocks_around(column: i64, count: usize, blocks: &Range<usize>) -> Range<usize> {
    let count = count.min(blocks.len());
    let middle = column.max(0) as usize / BLOCK_COLUMNS;
    let start = middle
        .saturating_sub(count / 2)
        .clamp(blocks.start, blocks.end - count);
    start..start + count
}

/// Drops from both ends the diagonals whose cost has an `excess` over the bound. Gives `None` if
/// all have.
fn narrow(
    band: &RangeInclusive<i64>,
    mut excess: impl FnMut(i64) -> i64,
) -> Option<RangeInclusive<i64>> {
    // An excess takes this many diagonals to fall to nothing, so those need no look.
    let ruled_out = |over: i64| (over + STEEPEST_SUM - 1) / STEEPEST_SUM;
    let mut low = *band.start();
    let mut high = *band.end();
    while low <= high
        && let over @ 1.. = excess(low)
    {
        low += ruled_out(over);
    }
    while low <= high
        && let over @ 1.. = excess(high)
    {
        high -= ruled_out(over);
    }
    (low <= high).then_some(low..=high)
}
