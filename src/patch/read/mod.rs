//! Reads unified patches, and whatever stands around them, from a stream.
//!
//! ```text
//! commit 5d1c…              Item::Text
//!     Use timber
//! diff --git a/f b/f        Item::File ─ header     `header.rs`
//! --- a/f
//! +++ b/f
//! @@ -1 +1 @@                          └ hunks      `hunk.rs`, `merge.rs`
//! -a stone wall
//! +a timber wall
//!                           Item::Text
//!                           Item::CommitEnd         `log.rs`
//! commit 77e0…              Item::Text
//! ```
//!
//! Reading cannot fail. What does not add up to a file's changes is text, and the items keep their
//! lines as they came, so that together they give the input back byte for byte. Any line may be
//! coloured (`colours.rs`), and may stand beside the graph of a log (`log.rs`).

mod colours;
mod commit_start;
#[cfg(feature = "cli")]
mod context;
mod header;
mod hunk;
mod item;
mod log;
mod merge;
mod parser;
#[cfg(any(test, feature = "fuzzing"))]
pub(crate) mod soundness;
#[cfg(test)]
mod tests;
mod word_diff;

pub(crate) use commit_start::CommitStarts;
pub(crate) use item::{Content, FilePatch, Hunk, Item, LineLabel, Sign};
pub(crate) use log::Margin;
pub(crate) use parser::Parser;
pub(crate) use word_diff::WordMarker;
