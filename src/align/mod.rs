//! Aligns two sequences of symbols: finds the fewest edits that turn the old one into the new one.
//!
//! Every file here speaks of the same table. It has a row for each old symbol and a column for each
//! new one, and a cell's value is the distance between the symbols above it and those to its left.
//! A script is a path from the top left to the bottom right: a move down deletes, a move right
//! inserts, and a move along a diagonal is free where the two symbols match.
//!
//! ```text
//!            c   a   r   t
//!       [0]  1   2   3   4
//!    c   1  [0]  1   2   3        "cat" to "cart": keep c, keep a,
//!    a   2   1  [0] [1]  2        insert r, keep t
//!    t   3   2   1   2  [1]
//! ```
//!
//! Diagonal `k` holds the cells whose column is their row plus `k`. Two facts make the short cuts
//! possible: neighbouring cells differ by at most 1, and values never fall along a diagonal.
//!
//! Filling the table is too slow, so each *route* gets the answer from a part of it. Start reading
//! at `routes`, which tries them in order. `related` does the same where symbols match by
//! a relation other than equality, and `gaps` where some rows take any number of columns.

mod anchors;
mod band;
mod bits;
mod counts;
mod cuts;
pub(crate) mod diagonal;
mod estimate;
#[cfg(feature = "fuzzing")]
pub(crate) mod fuzzing;
pub(crate) mod gaps;
mod guide;
pub(crate) mod kernel;
pub(crate) mod masks;
mod meter;
mod partners;
mod path;
mod pieces;
mod plan;
mod problem;
pub(crate) mod related;
mod relation;
mod routes;
mod seeds;
mod settings;
pub(crate) mod short;
mod solver;
pub(crate) mod sparse;
#[cfg(test)]
pub(crate) mod tests;
mod tiling;

pub(crate) use band::unbanded_distance;
#[cfg(any(feature = "cli", test))]
pub(crate) use meter::Meter;
pub(crate) use path::Script;
pub(crate) use problem::{Problem, Symbol};
pub(crate) use relation::Relation;
pub(crate) use routes::{distance, script};
pub(crate) use settings::{Budget, Settings};
