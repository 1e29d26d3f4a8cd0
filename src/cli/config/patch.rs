//! The settings of `--patch`.

use std::ffi::OsString;
use std::io::{self, IsTerminal};

use super::audience::{Audience, Caller};
use super::format::Format;
use super::paging::Paging;
use super::presentation::Presentation;
use crate::cli::args::{Args, When};
use crate::cli::persona::Persona;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum PatchFormat {
    /// The input is printed unchanged.
    Copy,
    Stat,
    NameStatus,
    /// The report has fewer bytes than this.
    Markdown(usize),
    Drawn(Drawing),
}

impl PatchFormat {
    pub(super) fn choose(args: &Args, format: &Format, audience: Audience) -> Self {
        match format {
            _ if args.patch.color_only => Self::Drawn(Drawing::InPlace),
            Format::Stat => Self::Stat,
            Format::NameStatus => Self::NameStatus,
            Format::Markdown(limit) => Self::Markdown(*limit),
            Format::Html => Self::Drawn(Drawing::Html),
            _ if audience.wants_view => Self::Drawn(Drawing::View),
            _ => Self::Copy,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Drawing {
    View,
    /// Each line of the input gives one line of output.
    InPlace,
    Html,
}

pub(crate) struct PatchConfig {
    /// There is at least one operand.
    pub(crate) operands: Vec<OsString>,
    pub(crate) format: PatchFormat,
    pub(crate) output: Presentation,
    pub(crate) paging: Option<Paging>,
    /// The most threads that may be used, where 0 stands for one per core.
    pub(crate) threads: usize,
}

impl PatchConfig {
    /// Without operands, bitdiff is a pager if it stands between a pipe and a terminal. In a script it
    /// reports the operands as missing, so that two empty variables never pass a check.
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

    pub(super) fn resolve(args: Args, output: Presentation) -> Self {
        let format = PatchFormat::choose(&args, &output.format, output.audience);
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
        Self {
            operands,
            format,
            output,
            paging: Paging::resolve(paging),
            threads: args.compare.threads.unwrap_or_default(),
        }
    }
}
