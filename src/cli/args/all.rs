//! The whole command line, the options that choose a mode, and the text around the options in the help.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::ArgAction;

use super::compare::{Compare, Content, Data, Directories, Ignore};
use super::output::{Output, Reports, View};
use super::values::{Document, When, one_of};
use crate::search::Engine;

pub(crate) const SUMMARY: &str = "Compare files and directories, and find the shortest diff.";

pub(crate) const EXAMPLES: &str =
    "  bitdiff old.c new.c                   show the changes; a patch if redirected
  bitdiff -y -r v1 v2                   compare two directories, side by side
  bitdiff --by word draft.md final.md   compare word by word
  bitdiff --max-distance 2% want got    exit 0 if nearly the same
  git config core.pager bitdiff         use it for git diff, show and log";

pub(crate) const EXIT_CODES: &str =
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
pub(crate) struct Args {
    /// Files, directories, pipes, or - for standard input
    #[arg(value_name = "FILE", value_hint = clap::ValueHint::AnyPath)]
    pub(crate) operands: Vec<OsString>,
    /// Show the main options
    #[arg(short = 'h', action = ArgAction::HelpShort)]
    short_help: (),
    /// Show all options
    #[arg(long, action = ArgAction::HelpLong)]
    help: (),
    /// Print the version and the instruction set in use
    #[arg(short, long)]
    pub(crate) version: bool,
    /// Print the man page, or a shell completion script
    #[arg(long, value_name = "WHAT", hide_short_help = true)]
    pub(crate) generate: Option<Document>,
    #[command(flatten)]
    pub(crate) compare: Compare,
    #[command(flatten)]
    pub(crate) output: Output,
    #[command(flatten)]
    pub(crate) view: View,
    #[command(flatten)]
    pub(crate) directories: Directories,
    #[command(flatten)]
    pub(crate) content: Content,
    #[command(flatten)]
    pub(crate) ignore: Ignore,
    #[command(flatten)]
    pub(crate) data: Data,
    #[command(flatten)]
    pub(crate) reports: Reports,
    #[command(flatten)]
    pub(crate) search: Search,
    #[command(flatten)]
    pub(crate) patch: Patch,
    #[command(flatten)]
    pub(crate) git: Git,
}

impl Args {
    /// Whether the run only prints something about the program itself.
    pub(crate) fn only_prints(&self) -> bool {
        self.version || self.generate.is_some() || self.view.list_syntax
    }
}

#[derive(Default, clap::Args)]
#[command(next_help_heading = "Search")]
#[group(skip)]
pub(crate) struct Search {
    /// Print lines that match PATTERN within --max-distance
    #[arg(long, value_name = "PATTERN", conflicts_with = "search_file")]
    pub(crate) search: Option<OsString>,
    /// Like --search, but read the pattern from FILE
    #[arg(long, value_name = "FILE", hide_short_help = true)]
    pub(crate) search_file: Option<PathBuf>,
    /// Let matches cross lines
    #[arg(long, hide_short_help = true)]
    pub(crate) multiline: bool,
    /// Print the byte offset at which each match ends, and its number of edits
    #[arg(long, hide_short_help = true, conflicts_with = "json")]
    pub(crate) ends: bool,
    /// The search algorithm; the choice affects only the speed [default: auto]
    #[arg(long, hide_short_help = true, value_parser = one_of(&[
        ("auto", Engine::Auto), ("myers", Engine::Myers), ("diagonal", Engine::Diagonal), ("filter", Engine::Filter),
    ]))]
    pub(crate) engine: Option<Engine>,
}

#[derive(Default, clap::Args)]
#[command(next_help_heading = "Git")]
#[group(skip)]
pub(crate) struct Patch {
    /// Display a patch from each FILE or from standard input
    #[arg(long)]
    pub(crate) patch: bool,
    /// Colour a patch without adding or removing lines, for git's interactive.diffFilter
    #[arg(long, hide_short_help = true)]
    pub(crate) color_only: bool,
    /// When to start a pager [default: auto for patches, else never]
    #[arg(long, value_name = "WHEN", hide_short_help = true)]
    pub(crate) paging: Option<When>,
}

#[derive(Default, clap::Args)]
#[command(next_help_heading = "Git")]
#[group(skip)]
pub(crate) struct Git {
    /// Act as git's external diff
    #[arg(long)]
    pub(crate) git: bool,
    /// As git's external diff, exit 1 if the files differ; set git's diff.trustExitCode too
    #[arg(long, hide_short_help = true)]
    pub(crate) exit_code: bool,
}
