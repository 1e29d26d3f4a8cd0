//! One pair of paths, with what its source knows of it.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use anyhow::Result;
use bstr::ByteSlice;

use crate::cli::config::{Choice, Chooser, Config, WalkOptions};
use crate::cli::failure::InputError;
use crate::cli::input::{Access, Location};
use crate::cli::path_patterns::from_working_directory;
use crate::model::{Side, Sides};
use crate::patch::EntryChange;
use crate::report::{Mismatch, Pairing, TreePlace};

pub(crate) struct Job {
    pub(crate) locations: Sides<Location>,
    /// Patterns know the files by these paths, which start at the roots or at the top of the repository.
    /// A file that the user named has its path as typed. A walk may leave them empty if no pattern asks.
    pub(crate) paths: Sides<PathBuf>,
    /// A source leaves this empty, and [`Job::apply_rules`] fills it in.
    pub(crate) choice: Choice,
    pub(crate) pairing: Pairing,
    pub(crate) subject: Subject,
    /// This has the modes and the rename, if the source follows git.
    pub(crate) entry: Option<Box<EntryChange>>,
    /// This is None unless the job comes from `--tree`.
    pub(crate) tree: Option<TreePlace>,
}

impl Job {
    /// Gives the job what its rules say, and returns false if they skip it.
    pub(crate) fn apply_rules(&mut self, chooser: &mut Chooser) -> Result<bool> {
        let choice = match (self.pairing, &self.subject) {
            // No rule may hide that an operand is missing.
            (Pairing::Named, Subject::Unreadable(_)) => return Ok(true),
            (Pairing::Named, _) => {
                let old = &self.locations.old;
                let is_stream = || old.status().is_ok_and(|it| !it.is_file() && !it.is_dir());
                let has_name = old.access == Access::Path && !is_stream();
                let side = if has_name { Side::Old } else { Side::New };
                chooser.choose(Sides::both(&from_working_directory(&self.paths[side])))?
            }
            _ => chooser.choose(self.paths.as_ref().map(PathBuf::as_path))?,
        };
        let Some(choice) = choice else {
            return Ok(false);
        };
        self.choice = choice;
        Ok(true)
    }

    /// Whether only NEW has the file, and the `options` say that this does not count.
    pub(super) fn is_ignored_addition(&self, options: &WalkOptions) -> bool {
        let counts = |path: &Path| options.counts_alone(Side::New, path, false);
        match self.pairing {
            _ if self.locations.old.exists() => false,
            Pairing::Named => !counts(&from_working_directory(&self.paths.new)),
            _ => !counts(&self.paths.new),
        }
    }

    /// Gives the settings for this job, in a run that has the settings `config`.
    pub(crate) fn settings<'a>(&'a self, config: &'a Config) -> &'a Config {
        self.choice.profile.as_deref().unwrap_or(config)
    }

    /// Makes an error that names both files.
    pub(crate) fn error(&self, cause: impl Display) -> InputError {
        let names = self
            .locations
            .as_ref()
            .map(|location| location.name().as_bstr());
        InputError::new(format_args!("{} and {}", names.old, names.new), cause)
    }
}

/// The jobs of a run, in order.
pub(crate) enum Jobs<'a> {
    Listed(std::vec::IntoIter<Job>),
    /// Directories are read as the jobs are asked for.
    Walked(Box<dyn Iterator<Item = Job> + 'a>),
}

impl Jobs<'_> {
    /// Takes all the jobs that are left. Those that are listed already are not copied.
    pub(crate) fn take_all(&mut self) -> Vec<Job> {
        match self {
            Self::Listed(jobs) => std::mem::take(jobs).collect(),
            Self::Walked(jobs) => jobs.collect(),
        }
    }
}

impl From<Vec<Job>> for Jobs<'_> {
    fn from(jobs: Vec<Job>) -> Self {
        Self::Listed(jobs.into_iter())
    }
}

impl Iterator for Jobs<'_> {
    type Item = Job;

    fn next(&mut self) -> Option<Job> {
        match self {
            Self::Listed(jobs) => jobs.next(),
            Self::Walked(jobs) => jobs.next(),
        }
    }
}

/// What the source found at the two paths.
pub(crate) enum Subject {
    /// The paths are files, which have to be read.
    Contents,
    /// The paths are files that are judged as usual, but shown to people in another way.
    StandIn(StandIn),
    /// The paths are one file under two names, or two links to the same place.
    Identical,
    Mismatch(Mismatch),
    /// The paths are two subdirectories that are not to be entered.
    CommonDirectories,
    /// There is an error for each side that cannot be read.
    Unreadable(Vec<InputError>),
}

/// How git's attributes have a file shown.
pub(crate) enum StandIn {
    /// The file is shown as binary, whatever it holds.
    Binary,
    /// The file is shown as text, whatever it holds.
    Text,
    /// The file is shown as the text that a command made of it.
    Converted(Box<Sides<Location>>),
}
