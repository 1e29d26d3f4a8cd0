//! The diagonal search (Ukkonen, Myers, Landau and Vishkin): the route for few edits.
//!
//! Values never fall along a diagonal, so all that `d` edits can reach on a diagonal is told by
//! the furthest such point. Those points, one for each diagonal, are *wavefront* `d`. A point of
//! the next wavefront is found in two moves: take the one edit, from this diagonal or a neighbour,
//! that lands furthest on, and then follow the matches from there, which is free.
//!
//! ```text
//!    o                          o      the origin
//!     \                         \      a match
//!      0 - *                    | -    a deletion, an insertion
//!      |    \                   *      where that edit lands
//!      *     \                  0 1    the points of wavefronts 0 and 1
//!       \     1
//!        1
//! ```
//!
//! The number of the first wavefront that holds the goal is the distance. Wavefront `d` spans the
//! diagonals `-d..=d`, so `d` edits take about `d²` steps, however long the sequences are.
//!
//! `search` does this on any `Grid`. `indel` is a faster form for symbols without substitutions.
//!
//! On symbols, the search wins no time on real commits, since the routes after it are as fast
//! there. It is what keeps the work for few edits from growing with the length times a strip's
//! height, and lines, relations and the walk back all stand on it.

pub(super) mod indel;
mod search;

pub(crate) use search::Grid;
pub(super) use search::Sequences;
pub(crate) use search::{Allowance, Change, DiagonalSearch, Stop};
