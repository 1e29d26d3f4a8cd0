//! Compares the tables that `grid/` reads. A table is an array of objects that its header names.

mod cells;
mod changes;
mod compare;
mod rows;
mod treatments;
mod weight;

pub(crate) use compare::compare;
