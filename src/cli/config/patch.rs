//! The settings of `--patch`.

use std::ffi::OsString;
use std::io::{self, IsTerminal};

use anyhow::{Result, bail, ensure};
use bstr::ByteSlice;

use super::audience::Caller;
use super::format::Format;
use super::paging::Paging;
use super::presentation::Presentation;
use crate::cli::args::{self, Args, When, Words};
use crate::cli::persona::Persona;

/// The ids of the options that apply to a patch, beside those of the view's own group.
const APPLICABLE: [&str; 15] = [
    "patch",
    "color_only",
    "paging",
    "unified_flag",
    "side_by_side",
    "stat",
    "html",
    "color",
    "palette",
    "width",
    "tabsize",
    "expand_tabs",
    "by",
    "threads",
    "presume_output_tty",
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::cli) enum PatchFormat {
    /// The input, unchanged.
    Copy,
    Stat,
    Drawn(Drawing),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::cli) enum Drawing {
    View,
    /// One line out for each line in.
    InPlace,
    Html,
}

pub(in crate::cli) struct PatchConfig {
    /// There is at least one.
    pub(in crate::cli) operands: Vec<OsString>,
    pub(in crate::cli) format: PatchFormat,
    pub(in crate::cli) output: Presentation,
    pub(in crate::cli) paging: Option<Paging>,
    /// The most threads; 0 stands for one per core.
    pub(in crate::cli) threads: usize,
}

impl PatchConfig {
    /// Without operands, bitdiff is a pager if it stands between a pipe and a terminal. In a script
    /// they are missing, so that two empty variables never pass a check.
    pub(super) fn is_asked_for(args: &Args, persona: Persona, caller: Caller) -> bool {
        let directories = &args.directories;
        let is_bare = persona == Persona::Bitdiff
            && caller == Caller::User
            && args.operands.is_empty()
            && directories.from_file.is_empty()
            && directories.to_file.is_empty()
            && !args.git.git
            && args.search.search.is_none()
            && args.search.search_file.is_none();
        let is_pager = || io::stdout().is_terminal() && !io::stdin().is_terminal();
        args.patch.patch || args.patch.color_only || (is_bare && is_pager())
    }

    pub(super) fn resolve(args: Args, words: &Words, output: Presentation) -> Result<Self> {
        check_options(&args, words)?;
        let format = match output.format {
            _ if args.patch.color_only => PatchFormat::Drawn(Drawing::InPlace),
            Format::Stat => PatchFormat::Stat,
            Format::Html => PatchFormat::Drawn(Drawing::Html),
            _ if output.audience.wants_view => PatchFormat::Drawn(Drawing::View),
            _ => PatchFormat::Copy,
        };
        let mut operands = args.operands;
        if operands.is_empty() {
            operands.push("-".into());
        }
        // A pager would take the keys of someone who types the patch in.
        let reads_terminal = operands.iter().any(|name| name == "-") && io::stdin().is_terminal();
        let paging = match args.patch.paging {
            _ if reads_terminal => When::Never,
            Some(When::Always) if args.patch.color_only => When::Auto,
            when => when.unwrap_or(When::Auto),
        };
        Ok(Self {
            operands,
            format,
            output,
            paging: Paging::resolve(paging),
            threads: args.compare.threads.unwrap_or_default(),
        })
    }
}

/// Default options are meant for comparisons too, so only typed ones are refused.
fn check_options(args: &Args, words: &Words) -> Result<()> {
    for (id, name) in words.typed_options() {
        let name = name.as_bstr();
        if !APPLICABLE.contains(&id) && !args::is_of_view(id) {
            let is_bare = !args.patch.patch && !args.patch.color_only;
            ensure!(
                !is_bare,
                "missing operands: give OLD and NEW, since {name} does not apply to a patch"
            );
            bail!("{name} does not apply to a patch; give it to the program that makes the patch");
        }
        let changes_lines = matches!(id, "side_by_side" | "stat" | "html");
        ensure!(
            !(changes_lines && args.patch.color_only),
            "--color-only keeps each line as it is, and cannot be combined with {name}"
        );
    }
    Ok(())
}
