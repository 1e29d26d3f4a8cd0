//! The options under "Content", as typed.

use std::ffi::OsString;

use clap::{ArgMatches, Command};

#[derive(Default, clap::Args)]
#[command(next_help_heading = "Content")]
#[group(skip)]
pub(in crate::cli) struct Content {
    /// Decompress gzip, zstd, xz and bzip2 files before comparing them
    #[arg(long, hide_short_help = true)]
    pub(in crate::cli) decompress: bool,
    #[command(flatten)]
    pub(in crate::cli) pre: Pre,
}

#[derive(clap::Args)]
#[group(skip)]
struct PreOptions {
    /// Pipe each file through this shell command and compare the output; the file's name is in $BITDIFF_FILE
    #[arg(long, hide_short_help = true, value_name = "COMMAND")]
    pre: Vec<OsString>,
    /// Run the --pre before it only on files that match GLOB; !GLOB excludes files
    #[arg(long, hide_short_help = true, value_name = "GLOB")]
    pre_glob: Vec<String>,
}

/// The values of `--pre` and `--pre-glob`, each with its place among the arguments. The places tell which
/// globs belong to which command.
#[derive(Default)]
pub(in crate::cli) struct Pre {
    pub(in crate::cli) commands: Vec<(usize, OsString)>,
    pub(in crate::cli) globs: Vec<(usize, String)>,
}

impl clap::FromArgMatches for Pre {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let places = |id| matches.indices_of(id).into_iter().flatten();
        let options = PreOptions::from_arg_matches(matches)?;
        Ok(Self {
            commands: places("pre").zip(options.pre).collect(),
            globs: places("pre_glob").zip(options.pre_glob).collect(),
        })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}

impl clap::Args for Pre {
    fn augment_args(command: Command) -> Command {
        PreOptions::augment_args(command)
    }

    fn augment_args_for_update(command: Command) -> Command {
        PreOptions::augment_args_for_update(command)
    }
}
