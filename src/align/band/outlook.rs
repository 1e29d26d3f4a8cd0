//! Tells a half what a path must still pay from a cell on. The more that is, the narrower the band.
//!
//! The rest of a path has two parts. Up to the other half's edge only the guide knows anything, and
//! beyond it that half has the true values. With seeds, the two are simply added. With partners,
//! the bound runs all the way to the end, and is raised by the least that it fell short at the other
//! half's edge, since the path has to cross that edge somewhere.
//!
//! ```text
//!        o  the cell                  cost from o  =  way to x + true value of x
//!         \                                        ≥  (bound of o - bound of x) + true value of x
//!    -------x-------  the other edge               ≥  bound of o + the least shortfall of any x
//!            \
//! ```

use std::ops::RangeInclusive;

use super::edge::Edge;
use crate::align::guide::Guide;
use crate::align::kernel::link::BLOCK_COLUMNS;
use crate::align::partners::Tally;
use crate::align::problem::Point;
use crate::align::seeds::Seeds;

/// Which corner a half starts from. The backward half sees both sequences reversed.
#[derive(Clone, Copy)]
pub(super) enum Direction {
    Forward,
    Backward,
}

/// What a half shows the other after each round.
pub(super) struct Front {
    pub(super) edge: Edge,
    /// The diagonals on which a path within the bound may cross the edge.
    pub(super) live: RangeInclusive<i64>,
}

pub(super) struct Outlook<'a> {
    direction: Direction,
    end: Point,
    seeds: &'a Seeds,
    tallies: Option<Tallies<'a>>,
    /// The row of the other half's edge, as this half counts rows.
    other_row: usize,
    /// No value on the other half's edge is lower.
    other_floor: i64,
    /// The partners' bound falls short of the other half's live values by this much or more.
    shortfall: i64,
}

/// A tally for each place that is asked about, so that neither has far to move.
struct Tallies<'a> {
    here: Tally<'a>,
    at_other_edge: Tally<'a>,
}

impl<'a> Outlook<'a> {
    pub(super) fn new(guide: &'a Guide, direction: Direction, end: Point) -> Self {
        let tallies = guide.partners.as_ref().map(|partners| {
            let blocks = match direction {
                Direction::Forward => &partners.forward,
                Direction::Backward => &partners.backward,
            };
            Tallies {
                here: blocks.tally_at_top(),
                at_other_edge: blocks.tally_at_bottom(),
            }
        });
        Self {
            direction,
            end,
            seeds: &guide.seeds,
            tallies,
            other_row: end.row,
            other_floor: 0,
            shortfall: 0,
        }
    }

    /// Takes in what the other half has found.
    pub(super) fn face(&mut self, other: &Front) {
        let row = self.end.row - other.edge.row;
        self.other_row = row;
        self.other_floor = other.edge.floor();
        let Some(tallies) = &mut self.tallies else {
            return;
        };
        let columns = self.end.column as i64;
        let block_on = |diagonal: i64| {
            let column = columns - (other.edge.row as i64 + diagonal);
            column.clamp(0, columns) as usize / BLOCK_COLUMNS
        };
        let shortfall_at = |block: usize| {
            let column = (block * BLOCK_COLUMNS) as i64;
            other.edge.value(columns - column) - tallies.at_other_edge.cost_from(row, column)
        };
        let blocks = block_on(*other.live.end())..=block_on(*other.live.start()) + 1;
        // Every cell is within half a block of one that was looked at, and from one column to the
        // next the shortfall changes by 2 at most.
        let least = blocks.map(shortfall_at).min().unwrap_or(0);
        self.shortfall = (least - BLOCK_COLUMNS as i64).max(0);
    }

    /// Gives a lower bound on the cost from each column of `row` to the end.
    pub(super) fn costs_from(&mut self, row: usize) -> impl FnMut(i64) -> i64 {
        let between = match self.direction {
            Direction::Forward => row..self.other_row,
            Direction::Backward => self.end.row - self.other_row..self.end.row - row,
        };
        let by_seeds = self.seeds.cost(between) as i64 + self.other_floor;
        move |column| match &mut self.tallies {
            Some(tallies) => by_seeds.max(tallies.here.cost_from(row, column) + self.shortfall),
            None => by_seeds,
        }
    }

    /// Guesses the diagonal on which a shortest path crosses `edge`: the one where the value and the
    /// bound on the rest are least together.
    pub(super) fn likely_diagonal(&mut self, edge: &Edge) -> i64 {
        let columns = self.end.column as i64;
        let mut rest = self.costs_from(edge.row);
        let best = edge
            .block_values()
            .take_while(|&(column, _)| column <= columns)
            .min_by_key(|&(column, value)| value + rest(column));
        best.map_or(columns, |(column, _)| column) - edge.row as i64
    }
}
