//! Turns a job into a report. This is the only place that decides.
//!
//! It works in two steps, because a report borrows the bytes that it speaks of:
//!
//! ```text
//! Job ── gather ─▶ Evidence (the files, read and decoded) ── decide ─▶ FileReport
//! ```

mod contents;
mod data;
mod evidence;
mod hints;
mod missing_fields;
mod needs;
mod progress;
mod texts;
mod verdict;

pub(super) use data::syntaxes;
pub(super) use evidence::Evidence;
pub(super) use needs::{Detail, Needs, Spelling};
pub(super) use verdict::Judge;
