//! The two sequences to align, the symbols that they are made of, and the points of their table.

use std::ops::{Add, Sub};

use super::bits::WORD_BITS;
use crate::model::{Metric, Op, Sides, common_prefix, common_suffix};
use crate::simd::Vector;

/// An integer that the engine compares: `u8` when the text's bytes are its tokens, and `u32`
/// otherwise.
pub(crate) trait Symbol: Copy + Default + Eq + Send + Sync + Into<u32> {
    /// A bit for each of `rows` that equals this symbol.
    fn find_in<V: Vector>(self, rows: &[Self; WORD_BITS]) -> u64;

    #[inline(always)]
    fn index(self) -> usize {
        self.into() as usize
    }
}

impl Symbol for u8 {
    #[inline(always)]
    fn find_in<V: Vector>(self, rows: &[Self; WORD_BITS]) -> u64 {
        V::equal_bytes(rows, self)
    }
}

impl Symbol for u32 {
    #[inline(always)]
    fn find_in<V: Vector>(self, rows: &[Self; WORD_BITS]) -> u64 {
        V::equal_words(rows, self)
    }
}

/// A place in the table, which has `row` old symbols and `column` new symbols before it. Where
/// points are stored in bulk, each coordinate takes 32 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Point<T = usize> {
    pub(super) row: T,
    pub(super) column: T,
}

impl<T> Point<T> {
    pub(super) const fn new(row: T, column: T) -> Self {
        Self { row, column }
    }
}

impl Point {
    pub(super) const ORIGIN: Self = Self::new(0, 0);

    /// The last point of a table for sequences of these lengths.
    pub(super) fn end_of(lengths: Sides<usize>) -> Self {
        Self::new(lengths.old, lengths.new)
    }

    /// The point that lies `symbols` further on both sides, and so on the same diagonal.
    pub(super) fn after(self, symbols: usize) -> Self {
        Self::new(self.row + symbols, self.column + symbols)
    }

    /// The point that lies `symbols` earlier on both sides.
    pub(super) fn before(self, symbols: usize) -> Self {
        Self::new(self.row - symbols, self.column - symbols)
    }

    /// The same place in the table whose sides are exchanged.
    pub(super) fn flipped(self) -> Self {
        Self::new(self.column, self.row)
    }

    pub(super) fn diagonal(self) -> i64 {
        self.column as i64 - self.row as i64
    }

    /// Counts the symbols before the point, on both sides together.
    pub(super) fn tokens(self) -> usize {
        self.row + self.column
    }
}

impl Point<u32> {
    pub(super) fn widened(self) -> Point {
        Point::new(self.row as usize, self.column as usize)
    }
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.row + other.row, self.column + other.column)
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::new(self.row - other.row, self.column - other.column)
    }
}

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
    ///
    /// Without this, real commits take 1.11 times as long by word.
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
