//! The bit-parallel kernels, written once over a small vector trait.
//!
//! Neighbouring cells of the table differ by at most 1, so a column can be kept as bits, one for
//! each row, and one addition advances all its rows at once. `step` does that for one column, and
//! `link` carries bits from word to word. `block` and `stagger` are two ways to take a strip of
//! rows across 64 columns.

pub(super) mod block;
pub(crate) mod link;
pub(super) mod stagger;
pub(crate) mod step;
