//! The options under "What to compare", as typed.

use std::ffi::OsString;

use super::values::{Threshold, count, one_of, positive, size};
use crate::model::{Algorithm, By, Metric};

#[derive(Default, clap::Args)]
#[command(next_help_heading = "What to compare")]
#[group(skip)]
pub(in crate::cli) struct Compare {
    /// Compare by line (default), word, grapheme or byte
    #[arg(hide_possible_values = true, long, value_name = "TOKEN", value_parser = one_of(&[("line", By::Line), ("word", By::Word), ("grapheme", By::Grapheme), ("byte", By::Byte)]))]
    pub(in crate::cli) by: Option<By>,
    /// Count by indel (default), levenshtein or damerau
    #[arg(hide_possible_values = true, long, value_parser = one_of(&[("indel|lcs", Metric::Indel), ("levenshtein", Metric::Levenshtein), ("damerau", Metric::Damerau)]))]
    pub(in crate::cli) metric: Option<Metric>,
    /// minimal finds the shortest diff; patience matches unique lines first [default: minimal]
    #[arg(long, hide_short_help = true, value_parser = one_of(&[("minimal", Algorithm::Minimal), ("patience", Algorithm::Patience)]))]
    pub(in crate::cli) algorithm: Option<Algorithm>,
    /// Always find the shortest diff, however long it takes
    #[arg(
        short = 'd',
        long,
        overrides_with = "speed_large_files",
        hide_short_help = true
    )]
    pub(in crate::cli) minimal: bool,
    /// Give up on the shortest diff sooner when large files differ a lot
    #[arg(short = 'H', long, hide_short_help = true)]
    pub(in crate::cli) speed_large_files: bool,
    /// Treat files at most K edits apart as the same
    #[arg(long, value_name = "K[%]", value_parser = Threshold::parse)]
    pub(in crate::cli) max_distance: Option<Threshold>,
    /// Limit the memory for the alignment; the files themselves are not counted [default: 256M]
    #[arg(long, hide_short_help = true, value_name = "SIZE", value_parser = size)]
    pub(in crate::cli) memory: Option<usize>,
    /// Use at most N threads [default: one per core]
    #[arg(long, hide_short_help = true, value_name = "N", value_parser = positive)]
    pub(in crate::cli) threads: Option<usize>,
    /// Treat every file as text, even if it looks binary
    #[arg(short = 'a', long, hide_short_help = true)]
    pub(in crate::cli) text: bool,
    /// Ignore case
    #[arg(short = 'i', long)]
    pub(in crate::cli) ignore_case: bool,
    /// Ignore changes between tabs and the equivalent spaces
    #[arg(short = 'E', long, hide_short_help = true)]
    pub(in crate::cli) ignore_tab_expansion: bool,
    /// Ignore white space at the ends of lines
    #[arg(short = 'Z', long, hide_short_help = true)]
    pub(in crate::cli) ignore_trailing_space: bool,
    /// Ignore changes in the amount of white space
    #[arg(short = 'b', long, hide_short_help = true)]
    pub(in crate::cli) ignore_space_change: bool,
    /// Ignore all white space
    #[arg(short = 'w', long)]
    pub(in crate::cli) ignore_all_space: bool,
    /// Ignore changes that only add or remove blank lines
    #[arg(short = 'B', long, hide_short_help = true)]
    pub(in crate::cli) ignore_blank_lines: bool,
    /// Ignore changes whose lines all match this basic regular expression
    #[arg(short = 'I', long, hide_short_help = true, value_name = "RE")]
    pub(in crate::cli) ignore_matching_lines: Vec<OsString>,
    /// Treat CRLF line endings as LF
    #[arg(long, hide_short_help = true)]
    pub(in crate::cli) strip_trailing_cr: bool,
    #[arg(long, hide = true, value_parser = count)]
    pub(in crate::cli) horizon_lines: Option<usize>,
    #[arg(long, hide = true)]
    pub(in crate::cli) binary: bool,
    #[arg(long, hide = true)]
    pub(in crate::cli) inhibit_hunk_merge: bool,
}
