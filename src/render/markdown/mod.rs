//! Writes a Markdown report of a limited size: a heading, a table of files, and each diff folded.
//!
//! Each pair gives a [`Row`] and a [`quotation`] of its differences. A [`Report`] takes those in
//! order, and shares out its room once it has seen them all.

mod data;
mod literal;
mod quotation;
mod report;
mod row;

pub(crate) use quotation::quotation;
pub(crate) use report::{LEAST_BYTES, Report, Turn};
pub(crate) use row::Row;
