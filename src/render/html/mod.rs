//! Writes one self-contained page, with a table for each hunk.

mod hex;
mod page;
mod syntax;
mod table;

pub(crate) use hex::hex;
pub(crate) use page::{Listed, close_page, heading, open_page, paragraph, preformatted};
pub(crate) use table::{data, table};
