//! The options for reading patches and for paging, as typed.

use super::values::When;

#[derive(Default, clap::Args)]
#[command(next_help_heading = "Git")]
#[group(skip)]
pub(in crate::cli) struct Patch {
    /// Display a patch from each FILE or from standard input
    #[arg(long)]
    pub(in crate::cli) patch: bool,
    /// Colour a patch without adding or removing lines, for git's interactive.diffFilter
    #[arg(long, hide_short_help = true)]
    pub(in crate::cli) color_only: bool,
    /// When to start a pager [default: auto for patches, else never]
    #[arg(long, value_name = "WHEN", hide_short_help = true)]
    pub(in crate::cli) paging: Option<When>,
}
