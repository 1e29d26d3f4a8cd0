//! The whole command line, and the text around the options in the help.

use std::ffi::OsString;

use clap::ArgAction;

use super::compare::Compare;
use super::content::Content;
use super::data::Data;
use super::directories::Directories;
use super::git::Git;
use super::ignore::Ignore;
use super::output::Output;
use super::patch::Patch;
use super::reports::Reports;
use super::search::Search;
use super::values::Document;
use super::view::View;

pub(in crate::cli) const SUMMARY: &str =
    "Compare files and directories, and find the shortest diff.";

pub(in crate::cli) const EXAMPLES: &str =
    "  bitdiff old.c new.c                   show the changes; a patch if redirected
  bitdiff -y -r v1 v2                   compare two directories, side by side
  bitdiff --by word draft.md final.md   compare word by word
  bitdiff --max-distance 2% want got    exit 0 if nearly the same
  git config core.pager bitdiff         use it for git diff, show and log";

pub(in crate::cli) const EXIT_CODES: &str =
    "Exit status: 0 if the inputs are the same, 1 if they differ, 2 on an error.";

#[derive(Default, clap::Parser)]
#[command(
    name = "bitdiff",
    version,
    args_override_self = true,
    max_term_width = 120
)]
#[command(
    override_usage = "bitdiff [OPTIONS] OLD NEW\n       bitdiff [OPTIONS] --patch [FILE]...\n       bitdiff [OPTIONS] --search PATTERN [FILE]...",
    disable_help_flag = true,
    disable_version_flag = true
)]
#[command(about = format!("{SUMMARY}\n\nExamples:\n{EXAMPLES}"), long_about = None, after_help = EXIT_CODES)]
pub(in crate::cli) struct Args {
    /// Files, directories, pipes, or - for standard input
    #[arg(value_name = "FILE", value_hint = clap::ValueHint::AnyPath)]
    pub(in crate::cli) operands: Vec<OsString>,
    /// Show the main options
    #[arg(short = 'h', action = ArgAction::HelpShort)]
    short_help: (),
    /// Show all options
    #[arg(long, action = ArgAction::HelpLong)]
    help: (),
    /// Print the version and the instruction set in use
    #[arg(short, long)]
    pub(in crate::cli) version: bool,
    /// Print the man page, or a shell completion script
    #[arg(long, value_name = "WHAT", hide_short_help = true)]
    pub(in crate::cli) generate: Option<Document>,
    #[command(flatten)]
    pub(in crate::cli) compare: Compare,
    #[command(flatten)]
    pub(in crate::cli) output: Output,
    #[command(flatten)]
    pub(in crate::cli) view: View,
    #[command(flatten)]
    pub(in crate::cli) directories: Directories,
    #[command(flatten)]
    pub(in crate::cli) content: Content,
    #[command(flatten)]
    pub(in crate::cli) ignore: Ignore,
    #[command(flatten)]
    pub(in crate::cli) data: Data,
    #[command(flatten)]
    pub(in crate::cli) reports: Reports,
    #[command(flatten)]
    pub(in crate::cli) search: Search,
    #[command(flatten)]
    pub(in crate::cli) patch: Patch,
    #[command(flatten)]
    pub(in crate::cli) git: Git,
}

impl Args {
    /// Whether the run only prints something about the program itself.
    pub(in crate::cli) fn only_prints(&self) -> bool {
        self.version || self.generate.is_some() || self.view.list_syntax
    }
}
