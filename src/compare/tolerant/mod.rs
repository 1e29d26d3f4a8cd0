//! Pairs tokens under a numeric tolerance: lines, words, array elements and rows alike.
//!
//! A token's *shape* is all of it but its numbers. Two tokens are equal if their shapes are, and
//! each number is near its counterpart. So a token is a *point* with an axis for each number, and
//! the tokens that equal it lie in a small *box* around that point.
//!
//! ```text
//! token            shape            point          box, within 0.15
//! t=1.0 v=7.5      t=<#> v=<#>      (1.0, 7.5)     0.85 to 1.15, 7.35 to 7.65
//! t=1.1 v=7.4      t=<#> v=<#>      (1.1, 7.4)     0.95 to 1.25, 7.25 to 7.55
//! ```
//!
//! 1. Tokens that are spelt alike get one symbol, so that each is read only once.
//! 2. Each symbol gets its point, and the points are cut into classes (`points.rs`).
//! 3. Where order counts, the engine aligns under the relation of the boxes (`ordered.rs`). Where
//!    it does not, a largest matching is sought (`unordered.rs`).
//!
//! Boxes are made of floats, and know nothing of what else a format has to say about equality. So
//! they may be a little too generous, but never too strict, and no true pairing is better than the
//! best of the boxes. That one is checked by the caller's own test. Only if it fails is the work
//! done again, with that test on every pair that the boxes let through.

mod kd_tree;
mod ordered;
mod points;
#[cfg(test)]
pub(crate) mod tests;
#[cfg(feature = "structure")]
mod unordered;
mod words;

pub(crate) use ordered::script_within;
#[cfg(any(feature = "structure", test))]
pub(crate) use points::Coordinate;
pub(crate) use points::{Alphabet, Points, PointsBuilder};
#[cfg(feature = "structure")]
pub(crate) use unordered::largest_matching;
pub(super) use words::Words;
