//! The options under "Content", as typed.

use std::ffi::OsString;

#[derive(Default, clap::Args)]
#[command(next_help_heading = "Content")]
#[group(skip)]
pub(in crate::cli) struct Content {
    /// Decompress gzip, zstd, xz and bzip2 files before comparing them
    #[arg(long, hide_short_help = true)]
    pub(in crate::cli) decompress: bool,
    /// Pipe each file through this shell command and compare the output; the file's name is in $BITDIFF_FILE
    #[arg(long, hide_short_help = true, value_name = "COMMAND")]
    pub(in crate::cli) pre: Option<OsString>,
    /// Run --pre only on files that match GLOB; !GLOB excludes files
    #[arg(long, hide_short_help = true, value_name = "GLOB")]
    pub(in crate::cli) pre_glob: Vec<String>,
}
