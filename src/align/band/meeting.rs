//! Finds where a shortest path crosses the row in which the two halves of a pass meet.

use super::edge::{Cell, Edge, STEEPEST_SUM};
use crate::align::problem::Point;

/// Where a path crosses the middle row, as each half sees it.
pub(crate) struct Meeting {
    pub(crate) forward: Cell,
    pub(crate) backward: Cell,
    /// A transposition straddles the row, and lies between the two cells.
    pub(crate) has_swap: bool,
}

impl Meeting {
    /// Finds the column in which the sum of the halves' values is least, in a table that is
    /// `columns` wide. `upper` and `lower` are their edges in that row.
    pub(super) fn cheapest(upper: &Edge, lower: &Edge, columns: usize) -> Option<Self> {
        if lower.row == 0 {
            // The forward half is the whole table, and its path ends in the last column.
            return Some(Self::at(columns, upper, lower, columns));
        }
        let mut column = columns.min(*upper.columns().start() as usize);
        let last = columns.min(*upper.columns().end() as usize);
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
