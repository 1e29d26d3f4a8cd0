//! Reads unified patches, and applies them to texts.
//!
//! ```
//! let (old, new) = ("one\ntwo\n", "one\n2\n");
//! let patches = bitdiff::patch::parse(&bitdiff::diff(old, new)?.to_string())?;
//! assert_eq!(patches[0].apply_text(old)?, new);
//! assert_eq!(patches[0].clone().reversed().apply_text(new)?, old);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod apply;
#[cfg(feature = "cli")]
pub(crate) mod binary;
mod entry;
mod error;
mod file;
#[cfg(feature = "cli")]
mod object_id;
mod parse;
pub(crate) mod quote;
pub(crate) mod read;

pub(crate) use entry::{Entry, EntryChange, Kind, Mode, Origin, Relation};
pub use error::Error;
pub use file::{Hunk, Patch};
#[cfg(feature = "cli")]
pub(crate) use object_id::HashKind;
pub use parse::parse;
