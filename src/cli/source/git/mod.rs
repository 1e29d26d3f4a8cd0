//! Git as a source: it calls bitdiff once for each path, as its external diff.

mod attribute_files;
mod attributes;
mod call;
mod command;
mod relative;
mod repository;

pub(in crate::cli) use call::{Call, is_later_call, is_only_call};
pub(in crate::cli) use command::is_tracked;
