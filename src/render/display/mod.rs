//! The display model: what the view and the HTML page show of a file, whatever the layout.
//!
//! ```text
//! Model          the excerpts of one file, aligned for reading, and the moves that touch them
//! └ Hunk         what is shown without a break, under one heading
//!   └ Block      lines that are all unchanged, all indented anew, or all changed
//!     └ Line     with its number and its kind; a row sets an old one beside a new one
//!       └ Segment    bytes that are all marked, or all unmarked
//! ```
//!
//! Only the changes and the moves are stored. All below them is worked out as it is reached.

mod ahead;
mod block;
mod definition;
mod endings;
mod file_name;
mod headings;
mod line;
mod model;
mod moved;
mod nesting;
mod outline;

pub(crate) use block::{Block, BlockKind};
pub(crate) use endings::{is_all_crlf, only_endings_differ, without_ending};
#[cfg(feature = "syntax")]
pub(crate) use file_name::file_names;
pub(crate) use line::{Kind, Line, Shift};
pub(crate) use model::{Hunk, Model, Settings, ShownFile};
pub(crate) use moved::move_at;
