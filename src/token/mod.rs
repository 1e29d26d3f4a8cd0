//! Splits text into tokens, and numbers them so that equal tokens get equal symbols.

pub(crate) mod ansi;
mod buffers;
pub(crate) mod grammar;
pub(crate) mod ignore;
pub(crate) mod intern;
pub(crate) mod lines;
mod split;
mod table;
mod unicode;
pub(crate) mod wildcards;

pub use buffers::Buffers;
pub(crate) use split::{Unit, count, first_len, is_bytewise, split};
pub(crate) use table::Tokens;
pub(crate) use unicode::is_plain_boundary;
#[cfg(feature = "cli")]
pub(crate) use unicode::push_lower_case;
