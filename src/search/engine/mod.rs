//! The engines, which know only symbols.
//!
//! All of them answer one question about Sellers' table. That is the table of distances with a row for each symbol of
//! the pattern and a column for each of the text, but with a top row of zeros, so that a match may start anywhere.
//! A column's last cell is then the distance of the best match that ends there, and a *hit* if that is within the limit:
//!
//! ```text
//!          s  u  r  g  e  r  y
//!       0  0  0  0  0  0  0  0
//!    s  1  0  1  1  1  1  1  1
//!    u  2  1  0  1  2  2  2  2
//!    r  3  2  1  0  1  2  2  3
//!    v  4  3  2  1  1  2  3  3
//!    e  5  4  3  2  2  1  2  3
//!    y  6  5  4  3  3  2  2  2     three hits within 2 edits
//! ```
//!
//! `columns` and `lanes` compute the table a column at a time. `diagonal` computes only how far
//! each diagonal stays within 0, 1, 2 and so on edits. `filter` looks for exact pieces of the
//! pattern. `finder` lines them up as sieves, the fastest first, and gives each only the text that
//! the one before let through.

mod columns;
mod diagonal;
mod filter;
mod finder;
mod lanes;
mod pattern;
mod step;

pub(super) use filter::Pieces;
pub(super) use finder::Finder;
pub(super) use pattern::{Hit, Pattern, WORD_ROWS};
