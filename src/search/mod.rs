//! Approximate search: where does a text hold a pattern, give or take a few edits?
//!
//! ```
//! use bitdiff::search::Query;
//!
//! let searcher = Query::new("survey").max_distance(2).build()?;
//! let ends: Vec<_> = searcher.ends("surgery").iter().map(|end| (end.offset, end.distance)).collect();
//! assert_eq!(ends, [(5, 2), (6, 2), (7, 2)]);
//! assert_eq!(searcher.matches("minor surgery")[0].bytes, 6..13);
//! # Ok::<(), bitdiff::search::QueryError>(())
//! ```

// The way of the input, a block at a time, with the file that takes each step:
//
//   bytes ──────▶ blocks ────────▶ symbols ──────▶ hits ──────────▶ matches ──────▶ the caller
//         blocks         alphabet          engine/      cursor              report
//                        └─ scanner, on any thread ─┘
//
// `searcher` drives the search. A *hit* is a place where some text within the limit ends. Hits come
// in clusters, since a good match with one token more or less is still a fair one; a *match* is the
// best of a cluster, with its start.

mod alphabet;
mod blocks;
mod cursor;
mod engine;
mod query;
mod report;
mod scanner;
mod searcher;
#[cfg(any(test, feature = "fuzzing"))]
pub(crate) mod sellers;
mod symbols;
#[cfg(test)]
mod tests;

pub use query::{End, Lines, Match};
pub use query::{Engine, Query};
pub use searcher::{QueryError, Searcher};
