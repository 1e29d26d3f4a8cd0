//! One half of a pass, as it works towards the middle row and narrows its band.
//!
//! The backward half sees both sequences reversed, so the same code serves both.

use std::borrow::Cow;
use std::ops::{Range, RangeInclusive};

use super::edge::{Cell, Edge, deletions};
use super::lookahead::Lookahead;
use super::strip::Strip;
use crate::align::bits::WORD_BITS;
use crate::align::kernel::link::BLOCK_COLUMNS;
use crate::align::masks::Masks;
use crate::align::path::SWAP_LENGTH;
use crate::align::problem::{Point, Symbol};
use crate::align::relation::Relation;
use crate::align::settings::Settings;

/// A transposition starts two columns before it ends, and may jump over a row whose cells the band
/// is judged by.
pub(super) const SWAP_MARGIN: i64 = SWAP_LENGTH as i64;

/// From one diagonal to the next, each half's value changes by at most 1, and so their sum by this.
const STEEPEST_SUM: i64 = 2;

/// The purpose for which a pass is run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Distance,
    /// The pass finds the point at which a shortest path crosses the middle row.
    Split,
    /// The pass prepares for backtracking, so the halves keep all their edges.
    Script,
}

/// The settings and sizes that both halves follow in each round.
pub(super) struct Round<'a> {
    pub(super) settings: &'a Settings,
    pub(super) relation: Option<&'a dyn Relation>,
    pub(super) purpose: Purpose,
    pub(super) bound: i64,
    /// The diagonal of the table's last cell.
    pub(super) end_diagonal: i64,
    pub(super) strip_rows: usize,
    pub(super) strips: usize,
    /// The size of the alphabet, if the halves are to look ahead.
    pub(super) alphabet_for_lookahead: Option<usize>,
}

pub(super) struct Half<'a, S: Symbol> {
    /// The rows of this half, and the columns that its band can reach.
    pub(super) rows: Cow<'a, [S]>,
    pub(super) columns: Cow<'a, [S]>,
    pub(super) masks: &'a mut Masks,
    /// The top row and the row under each strip, or only the last of these if no script is wanted.
    pub(super) edges: Vec<Edge>,
    /// The diagonals that a path within the bound may still use.
    pub(super) band: RangeInclusive<i64>,
    /// The lookahead is made in the first round, so that the two halves can make theirs at once.
    lookahead: Option<Lookahead>,
}

impl<'a, S: Symbol> Half<'a, S> {
    pub(super) fn new(
        rows: Cow<'a, [S]>,
        columns: Cow<'a, [S]>,
        masks: &'a mut Masks,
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
            band: round.end_diagonal.min(0) - spare..=round.end_diagonal.max(0) + spare,
            lookahead: None,
        }
    }

    /// The last row that was computed.
    pub(super) fn edge(&self) -> &Edge {
        &self.edges[self.edges.len() - 1]
    }

    pub(super) fn rows_left(&self) -> usize {
        self.rows.len() - self.edge().row
    }

    /// Computes one round's strips, or gives `None` if no path stays within the bound.
    /// `cost_between(row)` is a lower bound for crossing from `row` to the `other` half's edge.
    pub(super) fn advance(
        &mut self,
        other: &Edge,
        cost_between: impl Fn(usize) -> usize,
        round: &Round,
    ) -> Option<()> {
        let other_floor = other.floor();
        if self.lookahead.is_none() {
            self.lookahead = round
                .alphabet_for_lookahead
                .map(|alphabet| self.look_ahead(alphabet));
        }
        for _ in 0..round.strips {
            if self.rows_left() == 0 {
                break;
            }
            let top = &self.edges[self.edges.len() - 1];
            // The first strip is cut short so that all later ones are whole words.
            let padding = self.rows_left().next_multiple_of(WORD_BITS) - self.rows_left();
            let rows = top.row..self.rows.len().min(top.row + round.strip_rows - padding);

            // Values never fall along a diagonal. So a path that touches one anywhere between the
            // two edges costs at least the sum of their values on it, and it can go for good.
            let so_far = |diagonal: i64| top.value(top.row as i64 + diagonal);
            let to_come =
                |diagonal: i64| other.value(other.row as i64 + round.end_diagonal - diagonal);
            self.band = narrow(&self.band, |diagonal| {
                so_far(diagonal) + to_come(diagonal) - round.bound
            })?;
            // The seeds tell more, but only of the rows under this strip.
            let under_strip = cost_between(rows.end) as i64 + other_floor;
            let band = narrow(&self.band, |diagonal| {
                so_far(diagonal) + under_strip - round.bound
            })?;

            let mut blocks = self.blocks_covering(&rows, &band);
            // The deletions that the bound still allows limit how far right the strip must reach.
            if let Some(lookahead) = &mut self.lookahead {
                let spent = top.fewest_deletions() + other.fewest_deletions();
                let spare = deletions(round.bound, round.end_diagonal) - spent;
                blocks = lookahead.shorten(blocks, rows.end, spare.try_into().ok()?);
            }
            let strip = Strip::under(
                round.relation,
                &self.rows[rows],
                &self.columns,
                blocks.clone(),
                self.masks,
                round.settings,
            );
            let bottom = strip.sweep(top, blocks);
            if round.purpose != Purpose::Script {
                self.edges.clear();
            }
            self.edges.push(bottom);
        }
        Some(())
    }

    fn look_ahead(&self, alphabet: usize) -> Lookahead {
        let reach = self.rows.len() as i64 + self.band.end();
        let columns = &self.columns[..self.columns.len().min(reach as usize)];
        Lookahead::new(&self.rows, columns, alphabet)
    }

    /// The blocks of columns in which `band` crosses `rows`. No path leads left, so they start no
    /// earlier than the edge above.
    fn blocks_covering(&self, rows: &Range<usize>, band: &RangeInclusive<i64>) -> Range<usize> {
        let inside = |column: i64| column.clamp(0, self.columns.len() as i64) as usize;
        let left = inside(rows.start as i64 + band.start() - SWAP_MARGIN);
        let right = inside(rows.end as i64 + band.end() + SWAP_MARGIN);
        let first = self.edge().first_block.max(left / BLOCK_COLUMNS);
        first..right.div_ceil(BLOCK_COLUMNS).max(first)
    }
}

/// Drops from both ends the diagonals whose cost has an `excess` over the bound. Gives `None` if
/// all have.
fn narrow(band: &RangeInclusive<i64>, excess: impl Fn(i64) -> i64) -> Option<RangeInclusive<i64>> {
    // An excess takes this many diagonals to fall to nothing, so those need no look.
    let ruled_out = |over: i64| (over + STEEPEST_SUM - 1) / STEEPEST_SUM;
    let mut low = *band.start();
    let mut high = *band.end();
    while let over @ 1.. = excess(low) {
        low += ruled_out(over);
        if low > high {
            return None;
        }
    }
    // This stops at `low` at the latest.
    while let over @ 1.. = excess(high) {
        high -= ruled_out(over);
    }
    Some(low..=high)
}

/// Where a path crosses the middle row, as each half sees it.
pub(crate) struct Meeting {
    pub(crate) forward: Cell,
    pub(crate) backward: Cell,
    /// A transposition straddles the row, and lies between the two cells.
    pub(crate) has_swap: bool,
}

impl Meeting {
    /// Finds the column in which the sum of the halves' values is least, in a table that is
    /// `columns` wide. `lower` is the backward half's edge.
    pub(super) fn cheapest<S: Symbol>(
        forward: &Half<S>,
        lower: &Edge,
        columns: usize,
    ) -> Option<Self> {
        debug_assert_eq!(forward.rows_left(), 0);
        let upper = forward.edge();
        if lower.row == 0 {
            // The forward half is the whole table, and its path ends in the last column.
            return Some(Self::at(columns, upper, lower, columns));
        }
        let column_of =
            |diagonal: i64| (upper.row as i64 + diagonal).clamp(0, columns as i64) as usize;
        let mut column = column_of(*forward.band.start());
        let last = column_of(*forward.band.end());
        let mut best: Option<Self> = None;
        while column <= last {
            let meeting = Self::at(column, upper, lower, columns);
            match &best {
                Some(best) if best.distance() <= meeting.distance() => {
                    // A poor column rules out its neighbours too.
                    let excess = meeting.distance() - best.distance();
                    column += (excess / STEEPEST_SUM as usize).max(1);
                }
                _ => {
                    best = Some(meeting);
                    column += 1;
                }
            }
        }
        best
    }

    fn at(column: usize, upper: &Edge, lower: &Edge, columns: usize) -> Self {
        let has_swap = upper.opens_swap(column) && lower.opens_swap(columns - column);
        let cell = |edge: &Edge, column: usize| {
            let point = Point::new(edge.row, column);
            let value = edge.value(column as i64) as usize;
            if has_swap {
                // Each half has paid a substitution for its symbol of the two, and takes it back.
                Cell {
                    point: point.before(1),
                    value: value - 1,
                }
            } else {
                Cell { point, value }
            }
        };
        Self {
            forward: cell(upper, column),
            backward: cell(lower, columns - column),
            has_swap,
        }
    }

    pub(super) fn distance(&self) -> usize {
        let swap_cost = if self.has_swap { 1 } else { 0 };
        self.forward.value + swap_cost + self.backward.value
    }

    /// The same meeting in the table whose sides are exchanged.
    pub(crate) fn flipped(mut self) -> Self {
        self.forward.point = self.forward.point.flipped();
        self.backward.point = self.backward.point.flipped();
        self
    }
}
