//! The way to the distance of two short texts, which allocates nothing.

mod distance;
mod low_limit;
mod table;

pub(super) use distance::distance;
