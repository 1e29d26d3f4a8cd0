//! Running as git's external diff.

mod binary;
mod call;
mod notes;
mod patch;

pub(crate) use call::Call;

#[derive(Debug, clap::Args)]
#[group(id = "git_args")]
#[command(next_help_heading = "Git")]
pub(crate) struct Args {
    /// Act as git's external diff
    #[arg(long)]
    git: bool,

    /// Under git, exit 1 for a change; for use with git's diff.trustExitCode
    #[arg(long, hide_short_help = true)]
    exit_code: bool,
}

impl Args {
    pub(crate) fn check(&self, called_by_git: bool) -> anyhow::Result<()> {
        anyhow::ensure!(
            called_by_git || !self.git,
            "--git takes the 1, 7, 8 or 9 arguments that git gives an external diff; git difftool needs no --git"
        );
        Ok(())
    }

    /// Git stops at any status but 0, unless it was told to trust ours.
    pub(crate) fn status(&self, changed: bool) -> u8 {
        u8::from(changed && self.exit_code)
    }
}
