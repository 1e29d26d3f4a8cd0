//! The options under "Git", as typed.

#[derive(Default, clap::Args)]
#[command(next_help_heading = "Git")]
#[group(skip)]
pub(in crate::cli) struct Git {
    /// Act as git's external diff
    #[arg(long)]
    pub(in crate::cli) git: bool,
    /// As git's external diff, exit 1 if the files differ; set git's diff.trustExitCode too
    #[arg(long, hide_short_help = true)]
    pub(in crate::cli) exit_code: bool,
}
