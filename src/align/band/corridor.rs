//! The *corridor*, which takes the place of the band when a pass only estimates the distance.
//!
//! Any path gives an upper bound, so the estimate looks only where a short one is likely: along the
//! anchors, and on from the best cell so far. Each of the two can go astray, but the corridor spans
//! both, and the path need not touch any anchor.

use std::ops::{Range, RangeInclusive};

use crate::align::problem::Point;

/// The corridor's margin on each side is the usual height of a strip divided by this.
const MARGIN_DIVISOR: usize = 4;
/// The best cell is left behind once it is this many margins from the anchors. Otherwise the
/// corridor could grow as wide as the table.
const MOST_MARGINS_APART: i64 = 32;

pub(super) struct Corridor {
    /// Rising points from the origin to the end, as this half sees the table.
    anchors: Vec<Point>,
    margin: i64,
}

impl Corridor {
    pub(super) fn new(anchors: Vec<Point>, usual_strip_rows: usize) -> Self {
        Self {
            anchors,
            margin: (usual_strip_rows / MARGIN_DIVISOR) as i64,
        }
    }

    /// Gives the columns in which the corridor crosses `rows`.
    pub(super) fn columns(&self, rows: &Range<usize>, likely_diagonal: i64) -> RangeInclusive<i64> {
        let mut left = *self.columns_between_anchors(rows.start).start();
        let mut right = *self.columns_between_anchors(rows.end).end();
        let likely_left = rows.start as i64 + likely_diagonal;
        let likely_right = rows.end as i64 + likely_diagonal;
        if (left - likely_left).max(likely_right - right) <= MOST_MARGINS_APART * self.margin {
            left = left.min(likely_left);
            right = right.max(likely_right);
        }
        left - self.margin..=right + self.margin
    }

    /// Gives the columns in which a path crosses `row`, if it keeps between the diagonals of the
    /// anchors above and below.
    fn columns_between_anchors(&self, row: usize) -> RangeInclusive<i64> {
        let next = self.anchors.partition_point(|anchor| anchor.row < row);
        let above = self.anchors[next.saturating_sub(1)];
        let below = self.anchors[next];
        let on_diagonal_of = |anchor: Point| {
            (row as i64 + anchor.diagonal()).clamp(above.column as i64, below.column as i64)
        };
        let (first, second) = (on_diagonal_of(above), on_diagonal_of(below));
        first.min(second)..=first.max(second)
    }
}
