//! Describes what a command line asks for, as far as that decides whether an option has an effect. Working it
//! out reads no pipe and asks no terminal, so it can be done for several sets of options.

use std::ffi::OsString;
use std::io::ErrorKind;

use anyhow::Result;

use crate::cli::args::{Args, Words};
use crate::cli::config::audience::{Audience, Caller};
use crate::cli::config::data::Data;
use crate::cli::config::format::{Format, LineFormat, SearchFormat};
use crate::cli::config::patch::{Drawing, PatchConfig, PatchFormat};
use crate::cli::input::{Access, Location, archive};
use crate::cli::persona::Persona;
use crate::compare::Options;
use crate::model::Sides;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mode {
    Compare,
    Patch,
    Search,
}

impl Mode {
    pub(crate) fn of(args: &Args, persona: Persona, caller: Caller) -> Self {
        if PatchConfig::is_asked_for(args, persona, caller) {
            Self::Patch
        } else if args.search.search.is_some() || args.search.search_file.is_some() {
            Self::Search
        } else {
            Self::Compare
        }
    }
}

/// The kind of output that a run prints, in any mode.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Printed {
    Unified,
    Context,
    Normal,
    /// The output is a script for `ed` or RCS.
    Script,
    /// The output is GNU's side-by-side format.
    Columns,
    Merged,
    GitPatch,
    View,
    PlainPassages,
    DrawnPassages,
    Html,
    Brief,
    Distance,
    Stat,
    NameStatus,
    Markdown,
    Json,
    JsonPatch,
    /// The output is the plain list of the changes in data, or in lines whose order is ignored.
    DataList,
    DataView,
    DataHtml,
    DataMarkdown,
    /// A patch is printed as it came.
    CopiedPatch,
    /// A patch is printed with colours added.
    ColouredPatch,
    PlainMatches,
    MarkedMatches,
}

pub(super) struct Situation<'a> {
    pub(super) args: &'a Args,
    pub(super) words: &'a Words,
    pub(super) persona: Persona,
    pub(super) mode: Mode,
    pub(super) audience: Audience,
    pub(super) format: Format,
    /// Under `--structure auto`, this is what is printed for a file of text.
    pub(super) printed: Printed,
    /// Whether any file may be compared as data.
    pub(super) may_have_data: bool,
    pub(super) has_only_data: bool,
}

impl<'a> Situation<'a> {
    /// Fails if the options name no single format, or one that cannot show their comparison.
    pub(super) fn of(
        args: &'a Args,
        words: &'a Words,
        persona: Persona,
        caller: Caller,
    ) -> Result<Self> {
        let audience = Audience::detect(args, persona, caller);
        let format = Format::resolve(args, persona, &audience)?;
        format.check_fit_for_data(args)?;
        let data = Data::resolve(args, words, &format, &Options::new())?;
        let takes_every_file =
            |data: &Data| data.ignores_order() || data.syntaxes(Sides::both(b"")).is_some();
        let has_only_data = data.as_deref().is_some_and(takes_every_file);
        let mode = Mode::of(args, persona, caller);
        let printed = match mode {
            Mode::Patch => Printed::of_patch(PatchFormat::choose(args, &format, audience)),
            Mode::Search => Printed::of_search(SearchFormat::choose(args, &format, audience)),
            Mode::Compare if has_only_data => Printed::of_text(&format, audience).for_data(),
            Mode::Compare => Printed::of_text(&format, audience),
        };
        Ok(Self {
            args,
            words,
            persona,
            mode,
            audience,
            format,
            printed,
            may_have_data: data.is_some(),
            has_only_data,
        })
    }

    pub(super) fn prints(&self, kinds: &[Printed]) -> bool {
        kinds.contains(&self.printed)
    }

    /// Whether any of the options with these `ids` is given, in any layer.
    pub(super) fn has_any(&self, ids: &[&str]) -> bool {
        self.words.ids().any(|id| ids.contains(&id))
    }

    pub(super) fn is_under_git(&self) -> bool {
        self.audience.caller == Caller::Git
    }

    /// Whether some pair of operands is two trees, or a search has one to enter.
    pub(super) fn walks(&self) -> bool {
        let directories = &self.args.directories;
        let operands = &self.args.operands;
        let mut fixed = directories.from_file.iter().chain(&directories.to_file);
        match (self.mode, fixed.next()) {
            _ if self.is_under_git() => false,
            (Mode::Search, _) => operands.is_empty() || operands.iter().any(may_be_directory),
            _ if self.args.directories.unpack && self.compared_names().any(may_be_archive) => true,
            (_, Some(fixed)) => may_be_directory(fixed) && operands.iter().any(may_be_directory),
            (_, None) => operands.iter().all(may_be_directory),
        }
    }

    /// Whether the run walks a directory that exists, and not only operands that may stand for one.
    pub(super) fn walks_real_directory(&self) -> bool {
        let is_directory = |name: &OsString| {
            Location::operand(name)
                .status()
                .is_ok_and(|file| file.is_dir())
        };
        self.walks() && self.compared_names().any(is_directory)
    }

    pub(super) fn has_directory(&self) -> bool {
        self.walks() || self.compared_names().any(may_be_directory)
    }

    fn compared_names(&self) -> impl Iterator<Item = &OsString> {
        let directories = &self.args.directories;
        let fixed = directories.from_file.iter().chain(&directories.to_file);
        self.args.operands.iter().chain(fixed)
    }
}

/// Under `-N` or `--tree`, an operand that is missing or is /dev/null stands for an empty directory.
fn may_be_directory(operand: &OsString) -> bool {
    match Location::operand(operand).status() {
        Ok(file) => file.is_dir() || operand == "/dev/null",
        Err(error) => error.kind() == ErrorKind::NotFound,
    }
}

/// What a pipe holds is not known until it is compared.
fn may_be_archive(operand: &OsString) -> bool {
    let operand = Location::operand(operand);
    match operand.status() {
        Ok(file) if file.is_file() && operand.access == Access::Path => {
            archive::Format::at(&operand).is_ok_and(|format| format.is_some())
        }
        status => status.is_ok_and(|file| !file.is_dir()),
    }
}

impl Printed {
    fn of_text(format: &Format, audience: Audience) -> Self {
        match format {
            Format::Lines(LineFormat::Unified) => Self::Unified,
            Format::Lines(LineFormat::Context) => Self::Context,
            Format::Lines(LineFormat::Normal) => Self::Normal,
            Format::Lines(LineFormat::Ed | LineFormat::ForwardEd | LineFormat::Rcs) => Self::Script,
            Format::Lines(LineFormat::SideBySide(_)) => Self::Columns,
            Format::Lines(LineFormat::Merged(_)) => Self::Merged,
            Format::GitPatch => Self::GitPatch,
            Format::View { .. } => Self::View,
            Format::Passages if audience.wants_view => Self::DrawnPassages,
            Format::Passages => Self::PlainPassages,
            Format::Brief => Self::Brief,
            Format::Distance => Self::Distance,
            Format::Stat => Self::Stat,
            Format::NameStatus => Self::NameStatus,
            Format::Markdown(_) => Self::Markdown,
            Format::Json => Self::Json,
            Format::JsonPatch => Self::JsonPatch,
            Format::Html => Self::Html,
        }
    }

    fn for_data(self) -> Self {
        match self {
            Self::Unified | Self::Normal | Self::GitPatch => Self::DataList,
            Self::Columns | Self::View => Self::DataView,
            Self::Html => Self::DataHtml,
            Self::Markdown => Self::DataMarkdown,
            other => other,
        }
    }

    fn of_patch(format: PatchFormat) -> Self {
        match format {
            PatchFormat::Copy => Self::CopiedPatch,
            PatchFormat::Stat => Self::Stat,
            PatchFormat::NameStatus => Self::NameStatus,
            PatchFormat::Markdown(_) => Self::Markdown,
            PatchFormat::Drawn(Drawing::View) => Self::View,
            PatchFormat::Drawn(Drawing::InPlace) => Self::ColouredPatch,
            PatchFormat::Drawn(Drawing::Html) => Self::Html,
        }
    }

    fn of_search(format: SearchFormat) -> Self {
        match format {
            SearchFormat::Quiet => Self::Brief,
            SearchFormat::Json => Self::Json,
            SearchFormat::Ends | SearchFormat::Lines => Self::PlainMatches,
            SearchFormat::Marked => Self::MarkedMatches,
        }
    }
}
