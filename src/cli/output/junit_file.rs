//! The file of a JUnit report, which must never be one that is being compared.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{self, Path, PathBuf};

use anyhow::anyhow;

use super::protocol::Written;
use crate::cli::config::{Caller, Config};
use crate::cli::failure::{Failure, OutputError};
use crate::cli::input::{Location, Status, metadata};
use crate::cli::source::{Job, git};
use crate::model::Sides;
use crate::render::junit::{self, Case};

pub(in crate::cli) struct JunitFile<'a> {
    path: &'a Path,
    /// It stays open, because the reader of a pipe would leave if it were closed in between.
    file: File,
    /// The cases of the files that git's earlier calls were about, as XML.
    earlier: String,
}

impl<'a> JunitFile<'a> {
    /// Refuses a file that is an input, and otherwise empties it, so that a run which breaks off
    /// leaves no report of an earlier run standing.
    pub(in crate::cli) fn prepare(
        path: &'a Path,
        config: &Config,
        caller: Caller,
        jobs: &[Job],
    ) -> Result<Self, Failure> {
        let mut named: Vec<PathBuf> = config.named_inputs.iter().map(PathBuf::from).collect();
        if caller == Caller::Git {
            named.extend(jobs.iter().flat_map(paths_under_git));
        }
        let is_input = named.iter().any(|input| is_within(path, input))
            || is_read(path, config, jobs)
            || (caller == Caller::Git && git::is_tracked(path));
        if is_input {
            return Err(anyhow!("{}: --junit would overwrite an input", path.display()).into());
        }
        let mut earlier = String::new();
        if caller == Caller::Git && git::is_later_call() && path.is_file() {
            let report = fs::read_to_string(path).unwrap_or_default();
            earlier = junit::cases_in(&report).unwrap_or_default().into();
        }
        let file = File::create(path).map_err(|error| failure(path, error))?;
        Ok(Self {
            path,
            file,
            earlier,
        })
    }

    pub(super) fn write(&self, cases: &[Case]) -> Written {
        let write = || {
            let mut file = BufWriter::new(&self.file);
            junit::write(&self.earlier, cases, &mut file)?;
            file.flush()
        };
        write().map_err(|error| failure(self.path, error))
    }
}

fn failure(report: &Path, error: io::Error) -> OutputError {
    OutputError::Other(report.display().to_string(), error)
}

/// Whether `report` is `input`, or is a file that exists below it.
fn is_within(report: &Path, input: &Path) -> bool {
    let Some(place) = fs::canonicalize(report)
        .ok()
        .filter(|place| place.is_file())
    else {
        return path::absolute(input).ok() == path::absolute(report).ok();
    };
    fs::canonicalize(input).is_ok_and(|input| place.starts_with(input))
}

/// Whether an option or one of the jobs reads `report`, by whatever name or link.
fn is_read(report: &Path, config: &Config, jobs: &[Job]) -> bool {
    let identity =
        |file: io::Result<Status>| metadata::identity(&file.ok().filter(Status::is_file)?);
    let Some(own) = identity(Status::of_path(report)) else {
        return false;
    };
    let is_report = |location: &Location| identity(location.status()) == Some(own);
    let mut named = config.named_inputs.iter();
    named.any(|name| is_report(&Location::operand(name)))
        || jobs.iter().any(|job| job.locations.any(is_report))
}

/// The paths that git names. Under `--no-index` they are the directories that it compares, whose
/// other files come in other calls.
fn paths_under_git(job: &Job) -> Sides<PathBuf> {
    let mut paths = job
        .locations
        .as_ref()
        .map(|location| PathBuf::from(location.alias.clone().unwrap_or_default()));
    let is_renamed = job
        .entry
        .as_ref()
        .is_some_and(|entry| entry.origin.is_some());
    while !is_renamed && paths.old != paths.new && paths.old.file_name() == paths.new.file_name() {
        if !(paths.old.pop() && paths.new.pop()) {
            break;
        }
    }
    paths
}
