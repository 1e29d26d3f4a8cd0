//! Opens, reads and decodes files.

pub(super) mod archive;
pub(super) mod compression;
mod conversion;
mod converter;
pub(super) mod encoding;
mod file;
pub(super) mod guess;
mod location;
mod mapping;
pub(super) mod metadata;

pub(super) use compression::Compression;
pub(super) use conversion::Conversion;
pub(super) use converter::Converter;
pub(super) use encoding::{Charset, without_trailing_cr};
pub(super) use file::{Input, are_equal, read_patterns};
pub(super) use location::{Access, Location};
pub(super) use mapping::Use;
pub(super) use metadata::Status;
