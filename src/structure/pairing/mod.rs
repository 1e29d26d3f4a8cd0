//! Decides which old item became which new one. An item is an element, a row or a line.
//!
//! ```text
//!                              ┌─ order counts ──▶ ordered.rs ───┐
//! items ─▶ groups by key ─▶ ───┤                                 ├─▶ what is left is paired
//!          (keyed.rs)          └─ it does not ───▶ unordered.rs ─┘   by likeness.rs
//!                                                  matching.rs, under a tolerance
//! ```
//!
//! Start reading at `route.rs`.

mod ends;
mod groups;
mod guesses;
mod items;
mod kd_tree;
mod keyed;
mod likeness;
mod list;
mod matching;
mod ordered;
mod partners;
mod route;
mod unordered;

pub(super) use items::{Coordinate, Items};
pub(super) use likeness::alike_in_any_order;
pub(super) use list::{Item, Members, Pair, Selection};
pub(super) use partners::Fate;
pub(super) use route::{are_equal, fates, left_over};
