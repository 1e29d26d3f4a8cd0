//! Decides which old item became which new one. An item is an element, a row or a line.
//!
//! ```text
//!                              ┌─ order counts ──▶ ordered.rs ───┐
//! items ─▶ groups by key ─▶ ───┤                                 ├─▶ what is left is paired
//!          (keyed.rs)          └─ it does not ───▶ unordered.rs ─┘   by likeness.rs
//! ```
//!
//! Under a tolerance, both call on `tolerant.rs`. Start reading at `route.rs`.

mod ends;
mod groups;
mod guesses;
mod items;
mod keyed;
mod likeness;
mod list;
mod ordered;
mod partners;
mod route;
#[cfg(test)]
mod tests;
mod tolerant;
mod unordered;

pub(super) use crate::compare::tolerant::{Coordinate, Numbers};
pub(super) use items::Items;
pub(super) use likeness::alike_in_any_order;
pub(super) use list::{Item, Members, Pair, Selection};
pub(super) use partners::ItemEdit;
pub(super) use route::{are_equal, edits, left_over};
