//! Looks inside changed lines: the marks that a reader wants to see, and their word edits.
//!
//! `refine.rs` explains the stages, and is the place to start.

mod credible;
mod gaps;
mod links;
mod matches;
mod of_diff;
mod refine;
mod scores;
mod word_changes;
mod word_edits;
mod words;

pub(crate) use super::indented::HUGE_LINE;
pub use of_diff::Marks;
pub(super) use refine::marks_of_edit;
pub(crate) use refine::{Refinement, refine};
pub(crate) use word_changes::word_changes;
pub(crate) use word_edits::word_edits;
pub(crate) use words::Marking;
