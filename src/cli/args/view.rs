//! The options of the view, as typed.

use super::values::When;

#[derive(Default, clap::Args)]
#[command(next_help_heading = "What to print")]
#[group(skip)]
pub(in crate::cli) struct View {
    /// When to show the terminal view (line numbers, changed words, moves) in place of a plain patch [default: auto]
    #[arg(long, value_name = "WHEN", hide_short_help = true)]
    pub(in crate::cli) view: Option<When>,
    /// Columns in the terminal view; auto uses two if the width is at least 160 [default: one]
    #[arg(long, value_name = "COLUMNS", hide_short_help = true)]
    pub(in crate::cli) layout: Option<Layout>,
    /// Syntax highlighting: auto, never, or a language's name or file extension [default: auto]
    #[arg(long, value_name = "LANGUAGE", hide_short_help = true)]
    pub(in crate::cli) syntax: Option<String>,
    /// The theme for syntax highlighting
    #[arg(long, value_name = "NAME", hide_short_help = true)]
    pub(in crate::cli) syntax_theme: Option<String>,
    /// List the languages and themes for syntax highlighting
    #[arg(long, hide_short_help = true)]
    pub(in crate::cli) list_syntax: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(in crate::cli) enum Layout {
    Auto,
    One,
    Two,
}
