//! Reads files and walks directories.

pub(crate) mod encoding;
