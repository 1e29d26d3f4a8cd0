//! A place in the table.

use std::ops::{Add, Sub};

use crate::model::Sides;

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
