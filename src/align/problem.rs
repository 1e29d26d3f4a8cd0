//! The two sequences to align, and what follows from their lengths alone.

use super::point::Point;
use super::symbol::Symbol;
use crate::model::{Metric, Op, Sides, common_prefix, common_suffix};

/// The two sequences to align: `old` gives the table's rows, and `new` its columns.
#[derive(Clone, Copy)]
pub(crate) struct Problem<'a, S> {
    pub(crate) old: &'a [S],
    pub(crate) new: &'a [S],
    /// Every symbol is less than this.
    pub(crate) alphabet: usize,
}

impl<'a, S: Symbol> Problem<'a, S> {
    pub(super) fn of(symbols: &'a Sides<Vec<S>>, alphabet: usize) -> Self {
        Self {
            old: &symbols.old,
            new: &symbols.new,
            alphabet,
        }
    }

    pub(super) fn sides(self) -> Sides<&'a [S]> {
        Sides::new(self.old, self.new)
    }

    pub(super) fn end(self) -> Point {
        Point::new(self.old.len(), self.new.len())
    }

    pub(super) fn part(self, from: Point, to: Point) -> Self {
        Self {
            old: &self.old[from.row..to.row],
            new: &self.new[from.column..to.column],
            ..self
        }
    }

    /// The problem with its sides exchanged. It has the same distance.
    pub(super) fn flipped(self) -> Self {
        Self {
            old: self.new,
            new: self.old,
            ..self
        }
    }

    /// Gives the part between the equal ends, and the point at which it starts.
    pub(super) fn trimmed(self) -> (Self, Point) {
        let head = common_prefix(self.old, self.new);
        let tail = common_suffix(&self.old[head..], &self.new[head..]);
        let start = Point::ORIGIN.after(head);
        (self.part(start, self.end().before(tail)), start)
    }

    pub(super) fn tokens(self) -> usize {
        self.end().tokens()
    }

    pub(super) fn cells(self) -> u64 {
        self.old.len() as u64 * self.new.len() as u64
    }

    pub(super) fn has_empty_side(self) -> bool {
        self.old.is_empty() || self.new.is_empty()
    }

    /// Gives the difference of the lengths. No script costs less.
    pub(super) fn gap(self) -> usize {
        self.old.len().abs_diff(self.new.len())
    }

    /// Gives the cost of replacing everything. No shortest script costs more.
    pub(super) fn worst(self, metric: Metric) -> usize {
        Op::Replace.cost(self.old.len(), self.new.len(), metric)
    }

    /// Estimates how many cells a pass with a tight `bound` computes. Its band starts `bound` wide
    /// and narrows to the gap, so its mean width is halfway between the two.
    pub(super) fn band_cells(self, bound: usize) -> u64 {
        let cells = self.shorter_length() * (bound + self.gap()) as u64 / 2;
        cells.min(self.cells())
    }

    /// Gives the highest bound whose pass computes about `cells` cells. This is the inverse of
    /// `band_cells`.
    pub(super) fn bound_for(self, cells: u64) -> usize {
        debug_assert!(!self.has_empty_side());
        let mean_width = cells / self.shorter_length();
        ((2 * mean_width) as usize).saturating_sub(self.gap())
    }

    fn shorter_length(self) -> u64 {
        self.old.len().min(self.new.len()) as u64
    }
}
