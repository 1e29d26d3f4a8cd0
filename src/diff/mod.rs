//! A finished edit script, the ways to walk it, and which of its edits count.

mod changes;
mod hunk;
mod invariants;
mod runs;
mod script;
mod skips;

#[cfg(feature = "cli")]
pub(crate) use changes::Omitted;
pub(crate) use changes::{Changes, LineTest};
pub use hunk::Hunk;
pub(crate) use hunk::{group, widen};
pub use runs::{Change, Tag, TextDiff};
pub(crate) use runs::{Run, runs};
pub(crate) use script::Deviation;
pub use script::{Diff, Listing, SliceDiff};
pub(crate) use skips::Skips;
