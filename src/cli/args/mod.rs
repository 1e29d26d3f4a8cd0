//! The options as typed. Help, the man page and the completions all come from here.

mod abbreviation;
mod all;
mod compare;
mod output;
mod parse;
mod plain;
mod rules_file;
mod values;
mod words;

pub(super) use all::{Args, EXAMPLES, EXIT_CODES, SUMMARY};
pub(super) use compare::{Added, Bound, Preset, Structure, Unordered};
pub(super) use output::Layout;
pub(super) use parse::{Parsed, name_no_files, parse};
pub(super) use rules_file::{SKIP, WrittenRule, read_rules};
pub(super) use values::{CiSystem, Document, Threshold, When, only_value};
pub(super) use words::{DIGITS, Layer, Word, Words};
