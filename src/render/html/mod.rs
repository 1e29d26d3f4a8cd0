//! Writes one self-contained page, with a table for each hunk.

mod data;
mod hex;
mod outline;
mod page;
mod syntax;
mod table;

pub(crate) use data::data;
pub(crate) use hex::hex;
pub(crate) use outline::{Outline, Section};
pub(crate) use page::{open_page, paragraph};
pub(crate) use table::table;
