//! Decides which format is printed, and refuses the options that this format cannot serve.

use std::ffi::OsString;

use anyhow::{Result, bail, ensure};
use bstr::ByteSlice;

use super::audience::{Audience, Caller};
use crate::cli::args::{Args, Structure, only_value};
use crate::cli::locale;
use crate::cli::persona::Persona;
use crate::model::{By, Sides};
use crate::render::gnu::{Columns, GroupFormats, LineFormats, Templates};
use crate::render::markdown::LEAST_BYTES;
use crate::structure::Syntax;

/// GNU's side-by-side format is this wide unless `-W` says otherwise.
const GNU_WIDTH: usize = 130;

pub(crate) enum Format {
    Lines(LineFormat),
    /// This is the patch that `git apply` takes.
    GitPatch,
    /// The view for people takes the place of the unified or the side-by-side format.
    View {
        is_side_by_side: bool,
    },
    /// A comparison by word, grapheme or byte shows the changed passages.
    Passages,
    Brief,
    Distance,
    Stat,
    NameStatus,
    Json,
    /// This is the patch of RFC 6902.
    JsonPatch,
    Html,
    /// The report has fewer bytes than this.
    Markdown(usize),
}

/// The formats of GNU diff.
pub(crate) enum LineFormat {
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
        // For a person, the view stands in for the two formats that show the same lines.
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

    /// Whether no program will apply this format, so that git's attributes may say what it shows.
    pub(crate) fn is_for_people(&self) -> bool {
        matches!(
            self,
            Self::View { .. } | Self::Passages | Self::Html | Self::Markdown(_)
        )
    }

    /// Gives the one format that the options name, if they name any.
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
        let is_report = args.reports.html || args.reports.markdown.is_some();
        let line_formats = [
            // Beside --html and --markdown, -U only sets the context.
            (is_unified && !is_report).then_some(LineFormat::Unified),
            is_context.then_some(LineFormat::Context),
            output.normal.then_some(LineFormat::Normal),
            output.ed.then_some(LineFormat::Ed),
            output.forward_ed.then_some(LineFormat::ForwardEd),
            output.rcs.then_some(LineFormat::Rcs),
            is_side_by_side.then_some(LineFormat::SideBySide(columns)),
            templates(args)?.map(|templates| LineFormat::Merged(Box::new(templates))),
        ];
        let others = [
            output.distance.then_some(Self::Distance),
            output.stat.then_some(Self::Stat),
            output.name_status.then_some(Self::NameStatus),
            args.reports.markdown.map(Self::Markdown),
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
            Self::Markdown(_) | Self::NameStatus if args.reports.annotate.is_some() => {
                bail!("--annotate cannot be combined with --markdown or --name-status")
            }
            Self::Markdown(..LEAST_BYTES) => {
                bail!("--markdown needs at least {LEAST_BYTES} bytes")
            }
            Self::Lines(Ed | ForwardEd | Rcs | Merged(_)) if args.reports.max_hunks.is_some() => {
                bail!("--max-hunks does not apply to this format, whose output must be complete")
            }
            _ => Ok(()),
        }
    }

    /// Fails if the options ask for a comparison as data that this format cannot show.
    pub(super) fn check_fit_for_data(&self, args: &Args) -> Result<()> {
        let option = match args.data.structure_in_use() {
            Some(_) => "--structure",
            None if args.data.ignores_all_order() => "--ignore-order",
            None => return Ok(()),
        };
        // These formats can express only the changes between lines in their order.
        let refused = match self {
            Self::JsonPatch => return check_json_patch(args),
            Self::Lines(_) if args.output.paginate => "paginated output",
            Self::Lines(LineFormat::Normal) if args.output.normal => "the normal format",
            Self::Lines(LineFormat::Context) => "the context format",
            Self::Lines(LineFormat::Ed | LineFormat::ForwardEd) => "an ed script",
            Self::Lines(LineFormat::Rcs) => "the RCS format",
            Self::Lines(LineFormat::Merged(_)) => "a merged file",
            _ if args.output.sdiff_merge_assist => "the format for sdiff",
            _ => return Ok(()),
        };
        bail!(
            "{refused} cannot express the changes that {option} finds; use the default format, --json or --html"
        )
    }
}

fn check_json_patch(args: &Args) -> Result<()> {
    ensure!(
        args.data.structure_in_use() == Some(Structure::Named(Syntax::Json)),
        "--json-patch needs --structure json"
    );
    let spoilers = [
        (args.reports.max_hunks.is_some(), "--max-hunks"),
        (args.reports.annotate.is_some(), "--annotate"),
        (args.directories.recursive, "-r"),
        (args.operands.len() > 2, "more than two files"),
    ];
    match spoilers.into_iter().find(|&(is_given, _)| is_given) {
        Some((_, spoiler)) => bail!(
            "--json-patch prints one whole patch for one pair, and cannot be combined with {spoiler}"
        ),
        None => Ok(()),
    }
}

impl LineFormat {
    pub(crate) fn prints_equal_files(&self) -> bool {
        match self {
            Self::SideBySide(columns) => !columns.suppresses_common,
            Self::Merged(templates) => templates.prints_equal_files(),
            _ => false,
        }
    }
}

/// `-D` stands for these group formats, with its name in place of `@`.
const IFDEF_UNCHANGED: &str = "%=";
const IFDEF_OLD: &str = "#ifndef @\n%<#endif /* ! @ */\n";
const IFDEF_NEW: &str = "#ifdef @\n%>#endif /* @ */\n";
const IFDEF_CHANGED: &str = "#ifndef @\n%<#else /* @ */\n%>#endif /* @ */\n";

/// Gives the line and group formats of a merged file, or None if no option asks for one.
fn templates(args: &Args) -> Result<Option<Templates>> {
    let output = &args.output;
    let line = |own: &[OsString]| one_format("line format", own, bytes_of(&output.line_format));
    let unchanged_line = line(&output.unchanged_line_format)?;
    let changed_lines = Sides::new(
        line(&output.old_line_format)?,
        line(&output.new_line_format)?,
    );

    let name = only_value("-D", &output.ifdef)?;
    let name = name.map(|name| name.as_encoded_bytes().replace("%", "%%"));
    let group = |own: &[OsString], ifdef: &str| {
        let implied = name.iter().map(|name| ifdef.as_bytes().replace("@", name));
        one_format("group format", own, implied.collect())
    };
    let unchanged = group(&output.unchanged_group_format, IFDEF_UNCHANGED)?;
    let old = group(&output.old_group_format, IFDEF_OLD)?;
    let new = group(&output.new_group_format, IFDEF_NEW)?;
    let changed = group(&output.changed_group_format, IFDEF_CHANGED)?;

    let has_line_format = unchanged_line.is_some() || changed_lines.any(Option::is_some);
    let has_group_format = [&unchanged, &old, &new, &changed]
        .iter()
        .any(|format| format.is_some());
    if !has_line_format && !has_group_format {
        return Ok(None);
    }
    let or_whole_line = |format: Option<Vec<u8>>| format.unwrap_or("%l\n".into());
    let lines = LineFormats {
        unchanged: or_whole_line(unchanged_line),
        changed: changed_lines.map(or_whole_line),
    };
    // As in GNU diff, the formats for old, new and changed groups stand in for each other.
    let old = old.or(changed.clone()).unwrap_or("%<".into());
    let new = new.or(changed.clone()).unwrap_or("%>".into());
    let groups = GroupFormats {
        unchanged: unchanged.unwrap_or("%=".into()),
        replaced: changed.unwrap_or_else(|| [&old[..], &new].concat()),
        one_sided: Sides::new(old, new),
    };
    Ok(Some(Templates { lines, groups }))
}

/// Gives the format on which an option's `own` values and those `implied` by other options agree.
fn one_format(what: &str, own: &[OsString], implied: Vec<Vec<u8>>) -> Result<Option<Vec<u8>>> {
    let all = [bytes_of(own), implied].concat();
    Ok(only_value(what, &all)?.cloned())
}

fn bytes_of(formats: &[OsString]) -> Vec<Vec<u8>> {
    formats
        .iter()
        .map(|format| format.as_encoded_bytes().to_vec())
        .collect()
}

/// What a search prints.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum SearchFormat {
    /// Nothing is printed, and the first match ends the run.
    Quiet,
    Ends,
    Json,
    /// Lines are shown to a person, with their matches marked.
    Marked,
    Lines,
}

impl SearchFormat {
    pub(super) fn choose(args: &Args, format: &Format, audience: Audience) -> Self {
        match format {
            Format::Brief => Self::Quiet,
            _ if args.search.ends => Self::Ends,
            Format::Json => Self::Json,
            _ if audience.wants_view => Self::Marked,
            _ => Self::Lines,
        }
    }
}
