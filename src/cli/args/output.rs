//! The options that say what is printed: the formats, the view and the reports.

use std::ffi::OsString;
use std::path::PathBuf;

use super::values::{CiSystem, When, count, positive, size};

#[derive(Default, clap::Args)]
#[command(next_help_heading = "What to print")]
#[group(skip)]
pub(crate) struct Output {
    /// Unified format with 3 lines of context (the default)
    #[arg(short = 'u', hide_short_help = true)]
    pub(crate) unified_flag: bool,
    /// Unified format with N lines of context
    #[arg(short = 'U', value_name = "N", value_parser = count)]
    pub(crate) unified_lines: Vec<usize>,
    /// The same as -u, or as -U N
    #[arg(long, hide_short_help = true, num_args = 0..=1, require_equals = true, default_missing_value = "3", value_name = "N", value_parser = count)]
    pub(crate) unified: Vec<usize>,
    /// Context format with 3 lines of context
    #[arg(short = 'c', hide_short_help = true)]
    pub(crate) context_flag: bool,
    /// Context format with N lines of context
    #[arg(short = 'C', hide_short_help = true, value_name = "N", value_parser = count)]
    pub(crate) context_lines: Vec<usize>,
    /// The same as -c, or as -C N
    #[arg(long, hide_short_help = true, num_args = 0..=1, require_equals = true, default_missing_value = "3", value_name = "N", value_parser = count)]
    pub(crate) context: Vec<usize>,
    /// Normal format (the default when run as diff)
    #[arg(long, hide_short_help = true)]
    pub(crate) normal: bool,
    /// Print an ed script
    #[arg(short = 'e', long, hide_short_help = true)]
    pub(crate) ed: bool,
    /// Like --ed, but with the changes in file order
    #[arg(short = 'f', long, hide_short_help = true)]
    pub(crate) forward_ed: bool,
    /// RCS format
    #[arg(short = 'n', long, hide_short_help = true)]
    pub(crate) rcs: bool,
    /// Show the files in two columns
    #[arg(short = 'y', long)]
    pub(crate) side_by_side: bool,
    /// Merge the files, with #ifdef NAME around the differences
    #[arg(short = 'D', long, hide_short_help = true, value_name = "NAME")]
    pub(crate) ifdef: Vec<OsString>,
    /// How to print every line: %L, %l (without its newline), %dn (its number)
    #[arg(long, hide_short_help = true, value_name = "FORMAT")]
    pub(crate) line_format: Vec<OsString>,
    /// How to print a removed line
    #[arg(long, hide_short_help = true, value_name = "FORMAT")]
    pub(crate) old_line_format: Vec<OsString>,
    /// How to print an added line
    #[arg(long, hide_short_help = true, value_name = "FORMAT")]
    pub(crate) new_line_format: Vec<OsString>,
    /// How to print a common line
    #[arg(long, hide_short_help = true, value_name = "FORMAT")]
    pub(crate) unchanged_line_format: Vec<OsString>,
    /// How to print a run of removed lines: %<, %df, %dl, %dn, %(A=B?T:E)
    #[arg(long, hide_short_help = true, value_name = "FORMAT")]
    pub(crate) old_group_format: Vec<OsString>,
    /// How to print a run of added lines: %>, %dF, %dL, %dN
    #[arg(long, hide_short_help = true, value_name = "FORMAT")]
    pub(crate) new_group_format: Vec<OsString>,
    /// How to print lines that replace others
    #[arg(long, hide_short_help = true, value_name = "FORMAT")]
    pub(crate) changed_group_format: Vec<OsString>,
    /// How to print a run of common lines: %=
    #[arg(long, hide_short_help = true, value_name = "FORMAT")]
    pub(crate) unchanged_group_format: Vec<OsString>,
    /// Say only whether files differ
    #[arg(short = 'q', long)]
    pub(crate) brief: bool,
    /// Print only the number of edits
    #[arg(long)]
    pub(crate) distance: bool,
    /// Count the insertions and deletions in each file
    #[arg(long)]
    pub(crate) stat: bool,
    /// Print a letter and the path for each pair that differs, as git does
    #[arg(long, hide_short_help = true)]
    pub(crate) name_status: bool,
    /// Say so when two files are the same
    #[arg(short = 's', long, hide_short_help = true)]
    pub(crate) report_identical_files: bool,
    /// When to use colour [default: auto]
    #[arg(long, num_args = 0..=1, require_equals = true, default_missing_value = "auto", value_name = "WHEN", hide_short_help = true)]
    pub(crate) color: Option<When>,
    /// The colour scheme: auto, default, dark, light or colorblind, or GNU-style entries such as ad=32:de=31
    #[arg(long, hide_short_help = true)]
    pub(crate) palette: Vec<OsString>,
    /// Show LABEL in place of a file's name and time; give it twice for both files
    #[arg(short = 'L', long, hide_short_help = true)]
    pub(crate) label: Vec<OsString>,
    /// Show which C function each hunk is in
    #[arg(short = 'p', long, hide_short_help = true)]
    pub(crate) show_c_function: bool,
    /// Show the nearest line above each hunk that matches RE
    #[arg(short = 'F', long, hide_short_help = true, value_name = "RE")]
    pub(crate) show_function_line: Vec<OsString>,
    /// The width of side-by-side output
    #[arg(short = 'W', long, value_name = "N", value_parser = positive, hide_short_help = true)]
    pub(crate) width: Vec<usize>,
    /// Side by side, print common lines only on the left
    #[arg(long, hide_short_help = true)]
    pub(crate) left_column: bool,
    /// Side by side, leave common lines out
    #[arg(long, hide_short_help = true)]
    pub(crate) suppress_common_lines: bool,
    /// Print tabs as spaces
    #[arg(short = 't', long, hide_short_help = true)]
    pub(crate) expand_tabs: bool,
    /// Put a tab before each line, so that its own tabs line up
    #[arg(short = 'T', long, hide_short_help = true)]
    pub(crate) initial_tab: bool,
    /// Columns between tab stops [default: 8]
    #[arg(long, hide_short_help = true, value_name = "N", value_parser = positive)]
    pub(crate) tabsize: Vec<usize>,
    /// Print no space or tab before an empty line
    #[arg(long, hide_short_help = true)]
    pub(crate) suppress_blank_empty: bool,
    /// Pass the output through pr
    #[arg(short = 'l', long, hide_short_help = true)]
    pub(crate) paginate: bool,
    /// Report on standard error which algorithms ran and how much work they did
    #[arg(long, hide_short_help = true)]
    pub(crate) explain: bool,
    #[arg(long, hide = true)]
    pub(crate) sdiff_merge_assist: bool,
    #[arg(long, hide = true)]
    pub(crate) presume_output_tty: bool,
}

#[derive(Default, clap::Args)]
#[command(next_help_heading = "What to print")]
#[group(skip)]
pub(crate) struct View {
    /// When to show the terminal view (line numbers, changed words, moves) in place of a plain patch [default: auto]
    #[arg(long, value_name = "WHEN", hide_short_help = true)]
    pub(crate) view: Option<When>,
    /// Columns in the terminal view; auto uses two if the width is at least 160 [default: one]
    #[arg(long, value_name = "COLUMNS", hide_short_help = true)]
    pub(crate) layout: Option<Layout>,
    /// Leave line numbers, signs and wrapping out of the terminal view, so that code can be copied
    #[arg(long, hide_short_help = true)]
    pub(crate) no_gutter: bool,
    /// Make file names and line numbers links: file, vscode, another of ripgrep's names, or a URL with {path}, {line} and {host}
    #[arg(
        long = "hyperlink-format",
        value_name = "FORMAT",
        hide_short_help = true
    )]
    pub(crate) hyperlinks: Option<String>,
    /// Syntax highlighting: auto, never, or a language's name or file extension [default: auto]
    #[arg(long, value_name = "LANGUAGE", hide_short_help = true)]
    pub(crate) syntax: Option<String>,
    /// The theme for syntax highlighting
    #[arg(long, value_name = "NAME", hide_short_help = true)]
    pub(crate) syntax_theme: Option<String>,
    /// List the languages and themes for syntax highlighting
    #[arg(long, hide_short_help = true)]
    pub(crate) list_syntax: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Layout {
    Auto,
    One,
    Two,
}

#[derive(Default, clap::Args)]
#[command(next_help_heading = "Reports")]
#[group(skip)]
pub(crate) struct Reports {
    /// Print one JSON object for each pair of files
    #[arg(long)]
    pub(crate) json: bool,
    /// With --json, also list the changed words within replaced lines
    #[arg(long, hide_short_help = true)]
    pub(crate) refine: bool,
    /// Print a self-contained HTML page
    #[arg(long)]
    pub(crate) html: bool,
    /// Print a Markdown report for a pull request, of fewer than BYTES bytes [default: 65000]
    #[arg(long, num_args = 0..=1, require_equals = true, default_missing_value = "65000", value_name = "BYTES", value_parser = size, hide_short_help = true)]
    pub(crate) markdown: Option<usize>,
    /// Print CI annotations for the changed lines of NEW, then the diff
    #[arg(long, value_name = "SYSTEM", hide_short_help = true)]
    pub(crate) annotate: Option<CiSystem>,
    /// Also write JUnit XML to FILE, with a test case for each pair of files
    #[arg(long, value_name = "FILE", hide_short_help = true)]
    pub(crate) junit: Option<PathBuf>,
    /// Print at most N hunks for each pair of files, and say how many were left out
    #[arg(long, value_name = "N", hide_short_help = true)]
    pub(crate) max_hunks: Option<usize>,
    /// Rewrite OLD so that the same comparison passes, and list what was done
    #[arg(long, hide_short_help = true)]
    pub(crate) update: bool,
}
