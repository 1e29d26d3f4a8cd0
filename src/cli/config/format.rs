//! Which format to print.

use anyhow::{Result, bail};

use super::audience::{Audience, Caller};
use super::repeated::only_value;
use super::templates;
use crate::cli::args::Args;
use crate::cli::locale;
use crate::cli::persona::Persona;
use crate::model::By;
use crate::render::gnu::{Columns, Templates};

/// The width of GNU's side-by-side format.
const GNU_WIDTH: usize = 130;

pub(in crate::cli) enum Format {
    Lines(LineFormat),
    /// The patch that `git apply` takes.
    GitPatch,
    /// The view for people, in place of the unified or the side-by-side format.
    View {
        is_side_by_side: bool,
    },
    /// Changed passages, by word, grapheme or byte.
    Passages,
    Brief,
    Distance,
    Stat,
    Json,
    /// An RFC 6902 patch.
    JsonPatch,
    Html,
}

/// The formats of GNU diff.
pub(in crate::cli) enum LineFormat {
    Unified,
    Context,
    Normal,
    Ed,
    ForwardEd,
    Rcs,
    SideBySide(Columns),
    Merged(Box<Templates>),
}

impl Format {
    pub(super) fn resolve(args: &Args, persona: Persona, audience: &Audience) -> Result<Self> {
        let named = Self::named(args)?;
        if let Some(format) = &named {
            format.check_companions(args)?;
        }
        let format = match (named, persona) {
            _ if args.output.brief => Self::Brief,
            (Some(format), _) => format,
            _ if args.compare.by.is_some_and(|by| by != By::Line) => Self::Passages,
            (_, Persona::Gnu) if args.output.show_c_function => Self::Lines(LineFormat::Context),
            (_, Persona::Gnu) => Self::Lines(LineFormat::Normal),
            (_, Persona::Bitdiff) => Self::Lines(LineFormat::Unified),
        };
        let format = match format {
            _ if !audience.wants_view || args.output.paginate => format,
            Self::Lines(LineFormat::Unified) => Self::View {
                is_side_by_side: false,
            },
            Self::Lines(LineFormat::SideBySide(_)) => Self::View {
                is_side_by_side: true,
            },
            _ => format,
        };
        let follows_git = audience.caller == Caller::Git || args.directories.tree;
        Ok(match format {
            Self::Lines(LineFormat::Unified) if follows_git => Self::GitPatch,
            format => format,
        })
    }

    /// Whether no program will apply it, so that git's attributes may say what it shows.
    pub(in crate::cli) fn is_for_people(&self) -> bool {
        matches!(self, Self::View { .. } | Self::Passages | Self::Html)
    }

    /// The one format that the options name, if any.
    fn named(args: &Args) -> Result<Option<Self>> {
        let output = &args.output;
        let columns = Columns {
            width: only_value("--width", &output.width)?
                .copied()
                .unwrap_or(GNU_WIDTH),
            left_column: output.left_column,
            suppresses_common: output.suppress_common_lines,
            assists_merge: output.sdiff_merge_assist,
            unicode: locale::is_unicode(),
        };
        let is_unified =
            output.unified_flag || !output.unified_lines.is_empty() || !output.unified.is_empty();
        let is_context =
            output.context_flag || !output.context_lines.is_empty() || !output.context.is_empty();
        let is_side_by_side = output.side_by_side || output.sdiff_merge_assist;
        let line_formats = [
            // Beside --html, -U only sets the context.
            (is_unified && !args.reports.html).then_some(LineFormat::Unified),
            is_context.then_some(LineFormat::Context),
            output.normal.then_some(LineFormat::Normal),
            output.ed.then_some(LineFormat::Ed),
            output.forward_ed.then_some(LineFormat::ForwardEd),
            output.rcs.then_some(LineFormat::Rcs),
            is_side_by_side.then_some(LineFormat::SideBySide(columns)),
            templates::resolve(args)?.map(|templates| LineFormat::Merged(Box::new(templates))),
        ];
        let others = [
            output.distance.then_some(Self::Distance),
            output.stat.then_some(Self::Stat),
            args.reports.json.then_some(Self::Json),
            args.data.json_patch.then_some(Self::JsonPatch),
            args.reports.html.then_some(Self::Html),
        ];
        let line_formats = line_formats.into_iter().flatten().map(Self::Lines);
        let mut named = line_formats.chain(others.into_iter().flatten());
        let first = named.next();
        if named.next().is_some() {
            bail!("conflicting output style options");
        }
        Ok(first)
    }

    /// Refuses the options that would spoil this format.
    fn check_companions(&self, args: &Args) -> Result<()> {
        use LineFormat::{Ed, ForwardEd, Merged, Rcs};
        match self {
            Self::Json | Self::Html | Self::Stat if args.reports.annotate.is_some() => {
                bail!("--annotate cannot be combined with --json, --html or --stat")
            }
            Self::Lines(Ed | ForwardEd | Rcs | Merged(_)) if args.reports.max_hunks.is_some() => {
                bail!("--max-hunks does not apply to this format, whose output must be complete")
            }
            _ => Ok(()),
        }
    }
}

impl LineFormat {
    pub(in crate::cli) fn prints_equal_files(&self) -> bool {
        match self {
            Self::SideBySide(columns) => !columns.suppresses_common,
            Self::Merged(templates) => templates.prints_equal_files(),
            _ => false,
        }
    }
}
