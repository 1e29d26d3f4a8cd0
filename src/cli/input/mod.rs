//! Opens, reads and decodes files.

mod charset;
pub(super) mod compression;
mod conversion;
mod converter;
pub(super) mod encoding;
mod equality;
mod file;
mod filter;
pub(super) mod guess;
mod location;
mod lost_pages;
mod mapping;
pub(super) mod metadata;
mod stamp;
mod status;

pub(super) use charset::Charset;
pub(super) use compression::Compression;
pub(super) use conversion::Conversion;
pub(super) use converter::Converter;
pub(super) use equality::are_equal;
pub(super) use file::{Input, read_patterns};
pub(super) use filter::without_trailing_cr;
pub(super) use location::{Access, Location};
pub(super) use mapping::Use;
pub(super) use status::Status;
