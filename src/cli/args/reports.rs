//! The options under "Reports", as typed.

use std::path::PathBuf;

use super::values::CiSystem;

#[derive(Default, clap::Args)]
#[command(next_help_heading = "Reports")]
#[group(skip)]
pub(in crate::cli) struct Reports {
    /// Print one JSON object for each pair of files
    #[arg(long)]
    pub(in crate::cli) json: bool,
    /// With --json, also list the changed words within replaced lines
    #[arg(long, hide_short_help = true)]
    pub(in crate::cli) refine: bool,
    /// Print a self-contained HTML page
    #[arg(long)]
    pub(in crate::cli) html: bool,
    /// Print CI annotations for the changed lines of NEW, then the diff
    #[arg(long, value_name = "SYSTEM", hide_short_help = true)]
    pub(in crate::cli) annotate: Option<CiSystem>,
    /// Also write JUnit XML to FILE, with a test case for each pair of files
    #[arg(long, value_name = "FILE", hide_short_help = true)]
    pub(in crate::cli) junit: Option<PathBuf>,
    /// Print at most N hunks for each pair of files, and say how many were left out
    #[arg(long, value_name = "N", hide_short_help = true)]
    pub(in crate::cli) max_hunks: Option<usize>,
}
