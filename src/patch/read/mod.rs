//! Reads unified patches, and whatever stands around them, from a stream.
//!
//! ```text
//! commit 5d1c…              Item::Text
//!     Use timber
//! diff --git a/f b/f        Item::File ─ header     `header.rs`, `names.rs`
//! --- a/f
//! +++ b/f
//! @@ -1 +1 @@                          └ hunks      `hunk.rs`, `combined.rs`
//! -a stone wall
//! +a timber wall
//!                           Item::Text
//!                           Item::CommitEnd         `gap.rs`
//! commit 77e0…              Item::Text
//! ```
//!
//! Reading cannot fail. What does not add up to a file's changes is text, and the items keep their
//! lines as they came, so that together they give the input back byte for byte. Any line may be
//! coloured (`colours.rs`), and may stand beside the graph of a log (`graph.rs`).

pub(crate) mod colours;
mod combined;
mod gap;
mod graph;
mod header;
mod hunk;
mod item;
mod names;
mod parser;
mod ranges;
#[cfg(any(test, fuzzing))]
pub(crate) mod soundness;
#[cfg(test)]
mod tests;
mod word_diff;

pub(crate) use graph::Margin;
pub(crate) use item::{Combined, Content, FilePatch, Hunk, Item, Sign};
pub(crate) use parser::Parser;
pub(crate) use word_diff::WordMarker;
