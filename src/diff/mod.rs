//! A finished edit script, the ways to walk it, and which of its edits count.

mod changes;
#[cfg(feature = "cli")]
mod cost;
mod hunk;
mod invariants;
mod listing;
mod pieces;
#[cfg(feature = "cli")]
mod respell;
mod runs;
mod script;
mod text;

#[cfg(feature = "cli")]
pub(crate) use changes::Omitted;
pub(crate) use changes::{Changes, LineTest};
#[cfg(feature = "cli")]
pub(crate) use cost::Cost;
pub use hunk::Hunk;
pub(crate) use hunk::{group, widen};
pub use listing::Listing;
pub use pieces::{Change, Tag};
pub(crate) use runs::{Run, runs};
pub(crate) use script::Deviation;
pub use script::{Diff, SliceDiff};
pub use text::TextDiff;
