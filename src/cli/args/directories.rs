//! The options under "Directories", as typed.

use std::ffi::OsString;

#[derive(Default, clap::Args)]
#[command(next_help_heading = "Directories")]
#[group(skip)]
pub(in crate::cli) struct Directories {
    /// Compare subdirectories too
    #[arg(short = 'r', long)]
    pub(in crate::cli) recursive: bool,
    /// Compare as git would, with renames, modes and links
    #[arg(long, conflicts_with = "starting_file")]
    pub(in crate::cli) tree: bool,
    /// With --tree, how similar two files must be to count as a rename [default: 50]
    #[arg(long, hide_short_help = true, value_name = "PERCENT", value_parser = percent, overrides_with = "no_renames")]
    pub(in crate::cli) find_renames: Option<u8>,
    /// With --tree, show a rename as a deletion and an addition
    #[arg(long, hide_short_help = true)]
    pub(in crate::cli) no_renames: bool,
    /// Skip .git and the files that each tree's .gitignore files exclude
    #[arg(long, hide_short_help = true)]
    pub(in crate::cli) gitignore: bool,
    /// Skip paths that match GLOB, written as in a .gitignore at the top of the tree
    #[arg(long, hide_short_help = true, value_name = "GLOB")]
    pub(in crate::cli) exclude_path: Vec<String>,
    /// Treat a missing file as empty
    #[arg(short = 'N', long, hide_short_help = true)]
    pub(in crate::cli) new_file: bool,
    /// Treat a file that is missing from OLD as empty
    #[arg(short = 'P', long, hide_short_help = true)]
    pub(in crate::cli) unidirectional_new_file: bool,
    /// Skip files and directories whose name matches GLOB
    #[arg(short = 'x', long, value_name = "GLOB")]
    pub(in crate::cli) exclude: Vec<OsString>,
    /// Skip files and directories whose name matches a pattern in FILE
    #[arg(short = 'X', long, hide_short_help = true, value_name = "FILE")]
    pub(in crate::cli) exclude_from: Vec<OsString>,
    /// Skip top-level names that sort before NAME
    #[arg(short = 'S', long, hide_short_help = true, value_name = "NAME")]
    pub(in crate::cli) starting_file: Vec<OsString>,
    /// Compare symbolic links, not what they point to
    #[arg(long, hide_short_help = true)]
    pub(in crate::cli) no_dereference: bool,
    /// Ignore case when matching file names
    #[arg(
        long,
        hide_short_help = true,
        overrides_with = "no_ignore_file_name_case"
    )]
    pub(in crate::cli) ignore_file_name_case: bool,
    /// Respect case when matching file names (the default)
    #[arg(long, hide_short_help = true)]
    pub(in crate::cli) no_ignore_file_name_case: bool,
    /// Compare OLD with each of the other files given
    #[arg(
        long,
        hide_short_help = true,
        value_name = "OLD",
        conflicts_with = "to_file"
    )]
    pub(in crate::cli) from_file: Vec<OsString>,
    /// Compare each of the other files given with NEW
    #[arg(long, hide_short_help = true, value_name = "NEW")]
    pub(in crate::cli) to_file: Vec<OsString>,
}

fn percent(text: &str) -> Result<u8, &'static str> {
    let number = text.strip_suffix('%').unwrap_or(text).parse().ok();
    number
        .filter(|number| (1..=100).contains(number))
        .ok_or("not a whole percentage from 1 to 100")
}
