//! A point of a shortest path, with its value.

use crate::align::point::Point;

/// A point of a shortest path and its value, as seen from the corner at which its half of the table
/// starts.
#[derive(Clone, Copy)]
pub(crate) struct Cell {
    pub(crate) point: Point,
    /// The distance from that corner.
    pub(crate) value: usize,
}
