//! Writes version 1 of the JSON format: one object on one line for each pair of files, or for each
//! match of a search.

mod pair;
#[cfg(feature = "cli")]
mod report;

pub use pair::Json;
#[cfg(feature = "cli")]
pub(crate) use report::{ReportWriter, write_match};
