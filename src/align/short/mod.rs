//! The route for the distance of short strings of bytes, such as names, words and single lines.
//!
//! Their tables are so small that sizing one up would take longer than filling it, and so would a
//! single allocation. So this route makes no plan, and keeps everything on the stack.
//!
//! ```text
//!    few_edits    a low limit, or a longer pair that is nearly the same
//!    one_word     a side of up to 64 bytes
//!    few_words    all else, in a band; it hands the widest to the staggered kernel
//! ```
//!
//! `choice` picks among them.

mod choice;
mod few_edits;
mod few_words;
mod one_word;
mod runs;

pub(crate) use choice::{NotShort, distance};
pub(crate) use few_words::LONGEST;
pub(crate) use runs::{shared_end, shared_start};
