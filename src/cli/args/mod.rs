//! The options as typed. Help, the man page and the completions all come from here.

mod abbreviation;
mod all;
mod compare;
mod content;
mod data;
mod directories;
mod git;
mod ignore;
mod output;
mod parse;
mod patch;
mod plain;
mod prepass;
mod reports;
mod search;
mod values;
mod view;
mod words;

pub(super) use all::{Args, EXAMPLES, EXIT_CODES, SUMMARY};
pub(super) use data::{Bound, Structure};
pub(super) use ignore::Preset;
pub(super) use parse::{Parsed, name_no_files, parse};
pub(super) use values::{CiSystem, Document, Threshold, When};
pub(super) use view::Layout;
pub(super) use words::{DIGITS, Layer, Word, Words};
