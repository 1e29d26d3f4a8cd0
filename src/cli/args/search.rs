//! The options under "Search", as typed.

use std::ffi::OsString;
use std::path::PathBuf;

use super::values::one_of;
use crate::search::Engine;

#[derive(Default, clap::Args)]
#[command(next_help_heading = "Search")]
#[group(skip)]
pub(in crate::cli) struct Search {
    /// Print lines that match PATTERN within --max-distance
    #[arg(long, value_name = "PATTERN", conflicts_with = "search_file")]
    pub(in crate::cli) search: Option<OsString>,
    /// Like --search, but read the pattern from FILE
    #[arg(long, value_name = "FILE", hide_short_help = true)]
    pub(in crate::cli) search_file: Option<PathBuf>,
    /// Let matches cross lines
    #[arg(long, hide_short_help = true)]
    pub(in crate::cli) multiline: bool,
    /// Print the byte offset at which each match ends, and its number of edits
    #[arg(long, hide_short_help = true, conflicts_with = "json")]
    pub(in crate::cli) ends: bool,
    /// The search algorithm; the choice affects only the speed [default: auto]
    #[arg(long, hide_short_help = true, value_parser = one_of(&[
        ("auto", Engine::Auto), ("myers", Engine::Myers), ("diagonal", Engine::Diagonal), ("filter", Engine::Filter),
    ]))]
    pub(in crate::cli) engine: Option<Engine>,
}
