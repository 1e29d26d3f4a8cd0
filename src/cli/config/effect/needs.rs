//! The conditions under which options have an effect, each with what the user is told otherwise.

use super::situation::Printed::*;
use super::situation::{Mode, Situation};
use crate::cli::args::{Added, Preset, Structure, When};
use crate::cli::config::format::{Format, LineFormat};
use crate::cli::config::{data, presentation, view};
use crate::cli::persona::Persona;
use crate::model::{By, Metric};
use crate::render::Theme;

pub(super) struct Need {
    pub(super) is_met: fn(&Situation) -> bool,
    pub(super) otherwise: Objection,
}

#[derive(Clone, Copy)]
pub(super) enum Objection {
    /// The run goes on, with a note. The text ends the sentence "OPTION has no effect".
    Note(&'static str),
    /// The run ends with this message, in which `{}` stands for the option.
    Refusal(&'static str),
    /// A default gives way. A typed option stays, and a later stage reports what it cannot do.
    DefaultGivesWay,
}

const fn noted(is_met: fn(&Situation) -> bool, why: &'static str) -> Need {
    let otherwise = Objection::Note(why);
    Need { is_met, otherwise }
}

/// Makes a need whose lack ends the run. A released option is refused only where it always was.
const fn refused(is_met: fn(&Situation) -> bool, message: &'static str) -> Need {
    let otherwise = Objection::Refusal(message);
    Need { is_met, otherwise }
}

// These needs are for another option to be given.

pub(super) const TOLERANCE: Need = refused(
    |run| run.has_any(&["abs_tol", "rel_tol"]),
    "{} needs --abs-tol or --rel-tol; --abs-tol 0 compares numbers by their value",
);
pub(super) const NUMBERS: Need = Need {
    is_met: |run| {
        (TOLERANCE.is_met)(run) || run.args.ignore.mask_preset.contains(&Preset::Duration)
    },
    ..TOLERANCE
};
pub(super) const WORDS: Need = refused(
    |run| run.args.compare.by == Some(By::Word),
    "{} needs --by word",
);
pub(super) const LINES: Need = refused(is_by_line, "{} needs --by line");
pub(super) const LINES_TO_ADD: Need = refused(
    |run| is_by_line(run) || !run.args.ignore.ignore_added.contains(&Added::Lines),
    "--ignore-added lines needs --by line",
);
pub(super) const CONVERTER: Need = refused(|run| run.has_any(&["pre"]), "{} needs --pre");
pub(super) const SEARCH: Need = refused(
    |run| run.mode == Mode::Search,
    "--multiline, --ends and --engine need --search",
);
pub(super) const TREE: Need = refused(
    |run| run.args.directories.tree,
    "--find-renames and --no-renames need --tree",
);
pub(super) const FORMAT_FOR_MANY_FILES: Need = refused(
    |run| !run.prints(&[Merged, JsonPatch]),
    "-D, --json-patch and the format options do not take --tree",
);
pub(super) const TREE_WITH_MODES: Need = refused(TREE.is_met, "{} needs --tree or --unpack");
pub(super) const FORMAT_FOR_MEMBERS: Need = refused(
    FORMAT_FOR_MANY_FILES.is_met,
    "-D, --json-patch and the format options do not take {}",
);
pub(super) const NAME_DIFF: Need = noted(
    |run| run.persona == Persona::Gnu,
    "except under the name diff",
);
pub(super) const NEVER: Need = noted(
    |_| false,
    "and is accepted only because GNU diff accepts it",
);

// These needs concern a comparison as data.

pub(super) const TABLES: Need = refused(
    |run| match run.args.data.structure_in_use() {
        Some(Structure::Named(syntax)) => syntax.is_table(),
        structure => structure.is_some(),
    },
    "{} needs --structure csv, tsv, all or auto",
);
pub(super) const FIELDS: Need = refused(has_fields, "{} needs --structure");
pub(super) const FIELDS_TO_REORDER: Need = refused(
    |run| has_fields(run) || run.args.data.unordered_arrays().next().is_none(),
    "--ignore-order=FIELD needs --structure",
);
pub(super) const DATA_TO_ADD: Need = noted(
    |run| {
        let is_of_data = |kind: &Added| matches!(kind, Added::Fields | Added::Items);
        has_fields(run) || !run.args.ignore.ignore_added.iter().any(is_of_data)
    },
    "on fields and items without --structure",
);
pub(super) const FIELDS_TO_BOUND: Need = refused(
    |run| has_fields(run) || data::fields_with_bounds(run.args).next().is_none(),
    "a tolerance for one field needs --structure",
);
pub(super) const TEXT_TO_SPLIT: Need =
    refused(|run| may_have_text(run) || is_by_line(run), ONLY_FOR_TEXT);
pub(super) const TEXT_TO_MEASURE: Need =
    refused(|run| may_have_text(run) || is_by_indel(run), ONLY_FOR_TEXT);
pub(super) const TEXT_TO_REFINE: Need = refused(may_have_text, ONLY_FOR_TEXT);
pub(super) const TEXT_WITH_BLANK_LINES: Need = refused(
    may_have_text,
    "-B is for text, and does not apply to --structure",
);
pub(super) const TEXT_WITH_MATCHING_LINES: Need = refused(
    may_have_text,
    "-I is for text, and does not apply to --structure",
);
pub(super) const ORDER_TO_SPLIT: Need =
    refused(|run| has_order(run) || is_by_line(run), ONLY_IN_ORDER);
pub(super) const ORDER_TO_MEASURE: Need =
    refused(|run| has_order(run) || is_by_indel(run), ONLY_IN_ORDER);
pub(super) const ORDER_TO_REFINE: Need = refused(has_order, ONLY_IN_ORDER);

const ONLY_FOR_TEXT: &str = "{} is for text, and does not apply to --structure";
const ONLY_IN_ORDER: &str = "{} does not apply to --ignore-order, which counts whole lines";

fn has_fields(run: &Situation) -> bool {
    run.args.data.structure_in_use().is_some()
}

fn may_have_text(run: &Situation) -> bool {
    !matches!(run.args.data.structure_in_use(), Some(Structure::Named(_)))
}

fn has_order(run: &Situation) -> bool {
    !run.args.data.ignores_all_order()
}

fn is_by_line(run: &Situation) -> bool {
    run.args.compare.by.is_none_or(|by| by == By::Line)
}

fn is_by_indel(run: &Situation) -> bool {
    matches!(run.args.compare.metric, None | Some(Metric::Indel))
}

// These needs concern where the files come from.

pub(super) const CALL_BY_GIT: Need = refused(
    |run| run.is_under_git(),
    "--git takes the 1, 7, 8 or 9 arguments that git gives an external diff; git difftool needs no --git",
);
pub(super) const OWN_TREES: Need = refused(
    |run| !run.is_under_git(),
    "--tree and --exclude-path do not apply to git's external diff",
);
pub(super) const OWN_ARCHIVES: Need =
    refused(OWN_TREES.is_met, "{} does not apply to git's external diff");
pub(super) const OWN_FILES_TO_WRITE: Need = refused(
    |run| !run.is_under_git(),
    "--update does not apply under git, whose old side is no file of the user's",
);
pub(super) const FORMAT_FOR_AN_UPDATE: Need = refused(
    |run| !run.prints(&[Merged, JsonPatch]),
    "-D, --json-patch and the format options do not take --update",
);
pub(super) const PLAIN_FILES_TO_WRITE: Need = refused(
    |run| !run.has_any(&["unpack", "permissions"]),
    "--update cannot be combined with --unpack or --permissions",
);
pub(super) const OWN_CHOICE_OF_FILES: Need = noted(
    |run| !run.is_under_git(),
    "under git, which chooses the files",
);
pub(super) const RECURSIVE_SEARCH: Need = noted(
    |run| run.mode != Mode::Search || run.args.directories.recursive,
    "on a search without -r",
);
pub(super) const WALK: Need = noted(
    |run| run.walks(),
    "on files that are named on the command line",
);
pub(super) const FILES_TO_ADD: Need = noted(
    |run| {
        let kinds = &run.args.ignore.ignore_added;
        let may_lack_old = run.has_any(&["tree", "unpack", "new_file", "unidirectional_new_file"]);
        let has_other_kind = kinds.iter().any(|&kind| kind != Added::Files);
        has_other_kind || may_lack_old || run.walks() || run.is_under_git()
    },
    "on files that are named on the command line",
);
pub(super) const DIRECTORY: Need = noted(|run| run.has_directory(), "without a directory");
pub(super) const SINGLE_FILES: Need = Need {
    is_met: |run| !(run.prints(&[Merged, JsonPatch]) && run.walks_real_directory()),
    otherwise: Objection::DefaultGivesWay,
};
pub(super) const NAMES_TO_MATCH: Need = noted(
    |run| {
        let filters = [
            "exclude",
            "exclude_from",
            "exclude_path",
            "gitignore",
            "include",
        ];
        run.mode != Mode::Search || run.has_any(&filters)
    },
    "on a search that leaves out no files",
);
pub(super) const OWN_PAGER: Need = refused(
    |run| !run.is_under_git() || run.args.patch.paging != Some(When::Always),
    "--paging does not apply to an external diff, since git starts the pager",
);

// These needs concern how the verdict is reached.

/// Under these options, files may be the same although their bytes are not.
pub(super) const LOOSENING: &[&str] = &[
    "ignore_case",
    "ignore_tab_expansion",
    "ignore_trailing_space",
    "ignore_space_change",
    "ignore_all_space",
    "ignore_blank_lines",
    "ignore_matching_lines",
    "strip_trailing_cr",
    "wildcards",
    "mask",
    "mask_preset",
    "abs_tol",
    "rel_tol",
    "ignore_wrapping",
    "ignore_ansi",
    "ignore_normalization",
    "ignore_encoding",
    "encoding",
    "max_distance",
];

/// Whether the script itself matters, because `-B` or `-I` excuse parts of it or `--explain` tells of it.
fn minds_script(run: &Situation) -> bool {
    run.has_any(&["ignore_blank_lines", "ignore_matching_lines", "explain"])
}

pub(super) const TOKENS_TO_SHOW: Need = noted(
    |run| {
        let prints_lines = matches!(run.format, Format::Lines(_) | Format::GitPatch);
        // By byte, files are also read in another way.
        let only_splits = matches!(run.args.compare.by, Some(By::Word | By::Grapheme));
        let decides = run.has_any(LOOSENING) || minds_script(run);
        run.mode != Mode::Compare
            || !only_splits
            || decides
            || !(prints_lines || run.prints(&[Brief, NameStatus, Markdown]))
    },
    "on this format, unless --max-distance is given or something is ignored",
);
pub(super) const MARKS_IN_PATCH: Need = noted(
    |run| match run.printed {
        Stat | NameStatus | Markdown => run.mode != Mode::Patch,
        ColouredPatch => run.audience.wants_colour,
        _ => true,
    },
    "on a patch in which no words are marked",
);
pub(super) const EDITS_TO_COUNT: Need = noted(
    |run| {
        let is_exact = run.mode == Mode::Search || run.prints(&[Brief, NameStatus]);
        !is_exact || run.has_any(&["max_distance"]) || minds_script(run)
    },
    "here without --max-distance",
);
pub(super) const SCRIPT: Need = noted(
    |run| !run.prints(&[Brief, NameStatus, Distance]) || minds_script(run),
    "with -q, --name-status or --distance, which are always exact",
);
pub(super) const SOME_TEXT: Need = noted(
    |run| !run.has_only_data,
    "with --structure or --ignore-order, which pair items in their own way",
);
pub(super) const OWN_CEILING: Need = noted(
    |run| !run.has_only_data,
    "with --structure or --ignore-order, whose result must not depend on it",
);
pub(super) const ENGINE: Need = noted(
    |run| {
        !run.prints(&[Brief, NameStatus])
            || run.has_any(LOOSENING)
            || run.may_have_data
            || run.has_any(&["rules"])
    },
    "with -q or --name-status, which only compare bytes if nothing is ignored",
);

// These needs concern what is printed.

pub(super) const CHANGES_TO_SHOW: Need = noted(
    |run| !run.args.reports.update,
    "with --update, which only lists what it did",
);
pub(super) const NOT_BRIEF: Need = noted(
    |run| !run.prints(&[Brief]),
    "with -q, which overrides every format",
);
pub(super) const JSON_TO_READ: Need = Need {
    is_met: |run| (NOT_BRIEF.is_met)(run) || !run.has_any(&["structure"]),
    ..NOT_BRIEF
};
pub(super) const FREE_LINES: Need = refused(
    |run| !run.args.patch.color_only,
    "--color-only keeps each line as it is, and cannot be combined with {}",
);
pub(super) const DRAWN_PATCH: Need = noted(
    |run| !run.prints(&[CopiedPatch]),
    "on a patch that is only passed on; --view always draws it",
);
pub(super) const OWN_HUNKS: Need = noted(
    |run| run.mode == Mode::Compare,
    "on a patch or a search, whose lines are given",
);
pub(super) const TEXT: Need = noted(
    |run| !run.prints(&[DataList, DataView, DataHtml, DataMarkdown]),
    "with --structure or --ignore-order, which list changes and not lines",
);
/// Where data is laid out for reading, a string of several lines is a diff with context.
pub(super) const TEXT_OR_STRINGS: Need = Need {
    is_met: |run| (TEXT.is_met)(run) || shows_strings(run),
    ..TEXT
};
pub(super) const CONTEXT: Need = noted(
    |run| {
        let shows_context = run.prints(&[Unified, Context, GitPatch, Html, Markdown])
            || run.prints(&[PlainPassages, DrawnPassages])
            || (run.prints(&[View]) && !hides_context(run))
            || shows_strings(run);
        // The context also groups edits into hunks, and JUnit quotes them.
        shows_context
            || (run.has_any(&["max_hunks", "junit"]) && !run.prints(&[Brief, NameStatus, Distance]))
    },
    "on this format, which shows no context",
);
pub(super) const LONGEST_CONTEXT: Need = noted(
    |run| {
        let lengths = presentation::context_lengths(run.args).chain(run.words.digits());
        lengths.min() >= Some(presentation::context(run.args, run.words))
    },
    "beside a longer context, since the longest wins as in GNU diff",
);
pub(super) const HUNKS: Need = noted(
    |run| {
        !run.prints(&[Brief, NameStatus, Distance, Stat])
            || (run.prints(&[Stat]) && run.has_any(&["junit"]))
    },
    "on this format, which has no hunks",
);
pub(super) const HEADINGS: Need = noted(
    |run| run.prints(&[Unified, Context, GitPatch, View, Html]),
    "on this format, which has no headings",
);
pub(super) const HEADER: Need = noted(
    |run| {
        let has_sentences = run.has_any(&["report_identical_files", "junit", "annotate"]);
        let titles_pairs = run.walks() || run.has_any(&["paginate"]);
        match run.printed {
            NameStatus => run.has_any(&["junit"]),
            _ if has_sentences => true,
            GitPatch | JsonPatch | Distance => false,
            DataList => !run.is_under_git() && !run.args.directories.tree && run.walks(),
            Normal | Script | Columns | Merged => titles_pairs || run.is_under_git(),
            _ => true,
        }
    },
    "on the changes in this format, which has no place for a label",
);
pub(super) const SENTENCES: Need = noted(
    |run| match run.printed {
        JsonPatch | NameStatus => false,
        Distance => run.walks() || run.is_under_git(),
        _ => true,
    },
    "on this format, which has its own way to say that two files are the same",
);
pub(super) const MARKED_LINES: Need = noted(
    |run| run.prints(&[Unified, Context, Normal, GitPatch]),
    "except on the plain unified, context and normal formats",
);
pub(super) const TABS_TO_EXPAND: Need = noted(
    |run| {
        let always_expands = run.prints(&[View, DrawnPassages, DataView]);
        always_expands || prints_lines_as_they_are(run)
    },
    "on this format, which leaves tabs as they are",
);
pub(super) const TAB_STOPS: Need = noted(
    |run| {
        let is_laid_out = run.prints(&[Columns, View, DrawnPassages, Html, DataView, DataHtml]);
        let expands = run.args.output.expand_tabs && prints_lines_as_they_are(run);
        is_laid_out || expands || run.args.compare.ignore_tab_expansion
    },
    "here, where tabs are neither expanded (-t) nor compared as spaces (-E)",
);
pub(super) const WIDTH: Need = noted(
    |run| run.prints(&[Columns, View, DrawnPassages, DataView, Stat]),
    "except on -y, --stat and the view",
);
pub(super) const PLAIN_COLUMNS: Need = noted(
    |run| run.prints(&[Columns]),
    "except on the plain format of -y",
);
pub(super) const TWO_COLUMNS: Need = noted(
    |run| run.prints(&[Columns]) || (run.prints(&[View]) && has_two_columns(run)),
    "except with -y or the view in two columns",
);
pub(super) const GNU_FORMAT: Need = noted(
    // `--paginate` also keeps the view from standing in for git's patch, which is an effect too.
    |run| {
        matches!(run.format, Format::Lines(_))
            || (run.audience.wants_view && run.prints(&[GitPatch, DataList]))
    },
    "except on GNU's formats",
);
pub(super) const JSON_OF_LINES: Need = noted(
    |run| run.prints(&[Json]) && is_by_line(run),
    "except with --json and a comparison by line",
);

fn prints_lines_as_they_are(run: &Situation) -> bool {
    run.prints(&[Unified, Context, Normal, Script, Columns, Merged, GitPatch])
}

fn has_two_columns(run: &Situation) -> bool {
    view::is_side_by_side(run.args, run.words, &run.format, run.audience)
}

fn shows_strings(run: &Situation) -> bool {
    has_fields(run) && run.prints(&[DataView, DataHtml, DataMarkdown])
}

fn hides_context(run: &Situation) -> bool {
    run.args.output.suppress_common_lines && has_two_columns(run)
}

// These needs concern the view and its colours.

pub(super) const FORMAT_WITH_VIEW: Need = noted(
    |run| {
        let has_view = match run.printed {
            View | DrawnPassages | MarkedMatches => true,
            DataView => !matches!(run.format, Format::Lines(LineFormat::SideBySide(_))),
            Json | JsonPatch | NameStatus | Markdown | DataMarkdown => false,
            // Sentences about files are then written for people too, with control characters by name.
            _ => run.mode == Mode::Compare && (run.prints(&[Brief]) || run.walks()),
        };
        has_view || run.args.view.view != Some(When::Always)
    },
    "on the changes in this format, which has no view",
);
pub(super) const LAYOUT: Need = noted(
    |run| {
        // Two columns bring a width of their own, at which data wraps too.
        let sets_width = has_two_columns(run) && run.audience.width().is_none();
        let may_show_hex = run.prints(&[DrawnPassages]) && run.args.compare.by == Some(By::Byte);
        run.prints(&[View, Html]) || may_show_hex || (run.prints(&[DataView]) && sets_width)
    },
    "except on lines in the view and in HTML; --view always shows the view",
);
pub(super) const GUTTER: Need = noted(has_view, "except on the view; --view always shows it");
pub(super) const ONE_COLUMN: Need = refused(
    |run| !has_two_columns(run),
    "{} cannot be combined with two columns, from which no code can be copied",
);
pub(super) const LINKS: Need = noted(
    |run| {
        let has_links = has_view(run) && run.audience.wants_colour;
        has_links || view::named_link_format(run.args).is_none()
    },
    "except on the view with colours; --color=always turns both on",
);
pub(super) const FORMAT_WITH_COLOURS: Need = noted(
    |run| {
        let has_colours = !run.prints(&[Script, Merged, Brief, Distance, Json, JsonPatch])
            && !run.prints(&[CopiedPatch, PlainMatches, Markdown, DataMarkdown])
            // A patch keeps the colours of the text between its files.
            && (!run.prints(&[NameStatus]) || run.mode == Mode::Patch);
        has_colours || run.args.output.color != Some(When::Always)
    },
    "on the colours of this format, which has none",
);
pub(super) const COLOURS_TO_DROP: Need = noted(
    |run| !is_page(run) || run.args.output.color != Some(When::Never),
    "on HTML, which always has colours",
);
pub(super) const COLOUR: Need = noted(
    |run| run.audience.wants_colour || is_page(run),
    "on output without colours; --color=always turns them on",
);
pub(super) const PALETTE: Need = noted(
    |run| {
        let theme = view::named_theme(run.args);
        match run.printed {
            View | PlainPassages | DrawnPassages | DataView | ColouredPatch => true,
            Html | DataHtml => !view::has_own_colours(run.args) || theme != Some(Theme::Default),
            Unified | Context | Normal | Columns | GitPatch | DataList => {
                let is_for_data = run.may_have_data && run.prints(&[Columns]);
                view::has_own_colours(run.args) || is_for_data
            }
            _ => false,
        }
    },
    "here: the view and HTML take a theme, and the view and GNU's formats take single colours",
);
pub(super) const CODE: Need = noted(
    |run| run.prints(&[View, ColouredPatch, Html, DataHtml]),
    "except on lines in the view and in HTML",
);
pub(super) const LANGUAGE: Need = noted(
    |run| {
        let is_coloured = run.prints(&[View, ColouredPatch, Html]) && (COLOUR.is_met)(run);
        is_coloured || run.args.view.syntax.as_deref() == Some("never")
    },
    "except on lines in HTML, and in the view with colours",
);
pub(super) const SYNTAX: Need = noted(
    |run| run.args.view.syntax.as_deref() != Some("never"),
    "with --syntax never",
);

fn has_view(run: &Situation) -> bool {
    run.prints(&[View, DrawnPassages, DataView])
}

fn is_page(run: &Situation) -> bool {
    run.prints(&[Html, DataHtml])
}
