//! The options under "What to print", as typed.

use std::ffi::OsString;

use super::values::{When, count, positive};

#[derive(Default, clap::Args)]
#[command(next_help_heading = "What to print")]
#[group(skip)]
pub(in crate::cli) struct Output {
    /// Unified format with 3 lines of context (the default)
    #[arg(short = 'u', hide_short_help = true)]
    pub(in crate::cli) unified_flag: bool,
    /// Unified format with N lines of context
    #[arg(short = 'U', value_name = "N", value_parser = count)]
    pub(in crate::cli) unified_lines: Vec<usize>,
    /// The same as -u, or as -U N
    #[arg(long, hide_short_help = true, num_args = 0..=1, require_equals = true, default_missing_value = "3", value_name = "N", value_parser = count)]
    pub(in crate::cli) unified: Vec<usize>,
    /// Context format with 3 lines of context
    #[arg(short = 'c', hide_short_help = true)]
    pub(in crate::cli) context_flag: bool,
    /// Context format with N lines of context
    #[arg(short = 'C', hide_short_help = true, value_name = "N", value_parser = count)]
    pub(in crate::cli) context_lines: Vec<usize>,
    /// The same as -c, or as -C N
    #[arg(long, hide_short_help = true, num_args = 0..=1, require_equals = true, default_missing_value = "3", value_name = "N", value_parser = count)]
    pub(in crate::cli) context: Vec<usize>,
    /// Normal format (the default when run as diff)
    #[arg(long, hide_short_help = true)]
    pub(in crate::cli) normal: bool,
    /// Print an ed script
    #[arg(short = 'e', long, hide_short_help = true)]
    pub(in crate::cli) ed: bool,
    /// Like --ed, but with the changes in file order
    #[arg(short = 'f', long, hide_short_help = true)]
    pub(in crate::cli) forward_ed: bool,
    /// RCS format
    #[arg(short = 'n', long, hide_short_help = true)]
    pub(in crate::cli) rcs: bool,
    /// Show the files in two columns
    #[arg(short = 'y', long)]
    pub(in crate::cli) side_by_side: bool,
    /// Merge the files, with #ifdef NAME around the differences
    #[arg(short = 'D', long, hide_short_help = true, value_name = "NAME")]
    pub(in crate::cli) ifdef: Vec<OsString>,
    /// How to print every line: %L, %l (without its newline), %dn (its number)
    #[arg(long, hide_short_help = true, value_name = "FORMAT")]
    pub(in crate::cli) line_format: Vec<OsString>,
    /// How to print a removed line
    #[arg(long, hide_short_help = true, value_name = "FORMAT")]
    pub(in crate::cli) old_line_format: Vec<OsString>,
    /// How to print an added line
    #[arg(long, hide_short_help = true, value_name = "FORMAT")]
    pub(in crate::cli) new_line_format: Vec<OsString>,
    /// How to print a common line
    #[arg(long, hide_short_help = true, value_name = "FORMAT")]
    pub(in crate::cli) unchanged_line_format: Vec<OsString>,
    /// How to print a run of removed lines: %<, %df, %dl, %dn, %(A=B?T:E)
    #[arg(long, hide_short_help = true, value_name = "FORMAT")]
    pub(in crate::cli) old_group_format: Vec<OsString>,
    /// How to print a run of added lines: %>, %dF, %dL, %dN
    #[arg(long, hide_short_help = true, value_name = "FORMAT")]
    pub(in crate::cli) new_group_format: Vec<OsString>,
    /// How to print lines that replace others
    #[arg(long, hide_short_help = true, value_name = "FORMAT")]
    pub(in crate::cli) changed_group_format: Vec<OsString>,
    /// How to print a run of common lines: %=
    #[arg(long, hide_short_help = true, value_name = "FORMAT")]
    pub(in crate::cli) unchanged_group_format: Vec<OsString>,
    /// Say only whether files differ
    #[arg(short = 'q', long)]
    pub(in crate::cli) brief: bool,
    /// Print only the number of edits
    #[arg(long)]
    pub(in crate::cli) distance: bool,
    /// Count the insertions and deletions in each file
    #[arg(long)]
    pub(in crate::cli) stat: bool,
    /// Say so when two files are the same
    #[arg(short = 's', long, hide_short_help = true)]
    pub(in crate::cli) report_identical_files: bool,
    /// When to use colour [default: auto]
    #[arg(long, num_args = 0..=1, require_equals = true, default_missing_value = "auto", value_name = "WHEN", hide_short_help = true)]
    pub(in crate::cli) color: Option<When>,
    /// The colour scheme: auto, default, dark, light or colorblind, or GNU-style entries such as ad=32:de=31
    #[arg(long, hide_short_help = true)]
    pub(in crate::cli) palette: Vec<OsString>,
    /// Show LABEL in place of a file's name and time; give it twice for both files
    #[arg(short = 'L', long, hide_short_help = true)]
    pub(in crate::cli) label: Vec<OsString>,
    /// Show which C function each hunk is in
    #[arg(short = 'p', long, hide_short_help = true)]
    pub(in crate::cli) show_c_function: bool,
    /// Show the nearest line above each hunk that matches RE
    #[arg(short = 'F', long, hide_short_help = true, value_name = "RE")]
    pub(in crate::cli) show_function_line: Vec<OsString>,
    /// The width of side-by-side output
    #[arg(short = 'W', long, value_name = "N", value_parser = positive, hide_short_help = true)]
    pub(in crate::cli) width: Vec<usize>,
    /// Side by side, print common lines only on the left
    #[arg(long, hide_short_help = true)]
    pub(in crate::cli) left_column: bool,
    /// Side by side, leave common lines out
    #[arg(long, hide_short_help = true)]
    pub(in crate::cli) suppress_common_lines: bool,
    /// Print tabs as spaces
    #[arg(short = 't', long, hide_short_help = true)]
    pub(in crate::cli) expand_tabs: bool,
    /// Put a tab before each line, so that its own tabs line up
    #[arg(short = 'T', long, hide_short_help = true)]
    pub(in crate::cli) initial_tab: bool,
    /// Columns between tab stops [default: 8]
    #[arg(long, hide_short_help = true, value_name = "N", value_parser = positive)]
    pub(in crate::cli) tabsize: Vec<usize>,
    /// Print no space or tab before an empty line
    #[arg(long, hide_short_help = true)]
    pub(in crate::cli) suppress_blank_empty: bool,
    /// Pass the output through pr
    #[arg(short = 'l', long, hide_short_help = true)]
    pub(in crate::cli) paginate: bool,
    /// Report on standard error which algorithms ran and how much work they did
    #[arg(long, hide_short_help = true)]
    pub(in crate::cli) explain: bool,
    #[arg(long, hide = true)]
    pub(in crate::cli) sdiff_merge_assist: bool,
    #[arg(long, hide = true)]
    pub(in crate::cli) presume_output_tty: bool,
}
