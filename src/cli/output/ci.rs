//! The reports for continuous integration, which are made beside another output: GitHub's
//! annotations, and a JUnit file.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{self, Path, PathBuf};
use std::sync::Mutex;

use anyhow::anyhow;

use super::protocol::{Collected, Output, Written, lock};
use crate::cli::config::{Caller, Config};
use crate::cli::failure::{Failure, OutputError};
use crate::cli::input::{Location, Status, metadata};
use crate::cli::judge::Needs;
use crate::cli::sink::Sink;
use crate::cli::source::{Job, git};
use crate::model::Sides;
use crate::render::display::{Model, Settings};
use crate::render::github::{self, Annotations, Quota};
use crate::render::junit::{self, Case};
use crate::report::{FileReport, Note, title};

/// Puts GitHub's annotations before what another output prints for each pair.
pub(super) struct WithAnnotations<'a> {
    inner: Box<dyn Output + 'a>,
    collected: Collected<Annotations>,
    quota: Mutex<Quota>,
}

impl<'a> WithAnnotations<'a> {
    pub(super) fn new(inner: Box<dyn Output + 'a>) -> Self {
        Self {
            inner,
            collected: Collected::default(),
            quota: Mutex::default(),
        }
    }
}

impl Output for WithAnnotations<'_> {
    fn needs(&self) -> Needs {
        self.inner.needs()
    }

    fn begin(&self, out: &mut Sink) -> Written {
        self.inner.begin(out)
    }

    fn collect(&self, number: usize, report: &FileReport) {
        self.collected.put(number, Annotations::of(report));
        self.inner.collect(number, report);
    }

    fn draw(&self, report: &FileReport, model: Option<&Model>, out: &mut Sink) -> Written {
        self.inner.draw(report, model, out)
    }

    /// The whole text of a report is needed, to keep GitHub from taking any of it for a command.
    fn streams(&self) -> bool {
        false
    }

    fn display_settings(&self) -> Option<Settings<'_>> {
        self.inner.display_settings()
    }

    fn print(&self, number: usize, text: &[u8], out: &mut Sink) -> Written {
        if let Some(annotations) = self.collected.take(number) {
            lock(&self.quota).write(annotations, out)?;
        }
        if text.is_empty() {
            return Ok(());
        }
        Ok(github::write_without_commands(text, out)?)
    }

    fn finish(&self, out: &mut Sink) -> Written {
        self.inner.finish(out)?;
        Ok(lock(&self.quota).write_last(out)?)
    }

    fn shows_note(&self, note: &Note) -> bool {
        self.inner.shows_note(note)
    }
}

/// Writes a JUnit file beside what another output prints.
pub(super) struct WithJunit<'a> {
    inner: Box<dyn Output + 'a>,
    file: JunitFile<'a>,
    config: &'a Config,
    cases: Collected<Case>,
}

impl<'a> WithJunit<'a> {
    pub(super) fn new(
        inner: Box<dyn Output + 'a>,
        file: JunitFile<'a>,
        config: &'a Config,
    ) -> Self {
        Self {
            inner,
            file,
            config,
            cases: Collected::default(),
        }
    }
}

impl Output for WithJunit<'_> {
    fn needs(&self) -> Needs {
        self.inner.needs()
    }

    fn begin(&self, out: &mut Sink) -> Written {
        self.inner.begin(out)
    }

    fn collect(&self, number: usize, report: &FileReport) {
        let context = self.config.output.style.context;
        self.cases.put(number, Case::of(report, context));
        self.inner.collect(number, report);
    }

    fn draw(&self, report: &FileReport, model: Option<&Model>, out: &mut Sink) -> Written {
        self.inner.draw(report, model, out)
    }

    fn streams(&self) -> bool {
        self.inner.streams()
    }

    fn display_settings(&self) -> Option<Settings<'_>> {
        self.inner.display_settings()
    }

    fn print(&self, number: usize, text: &[u8], out: &mut Sink) -> Written {
        self.inner.print(number, text, out)
    }

    fn finish(&self, out: &mut Sink) -> Written {
        self.inner.finish(out)?;
        out.flush()?;
        let mut cases = self.cases.take_all();
        // An empty report would pass for a run in which all was well.
        if cases.iter().all(Case::is_skipped)
            && let Some(cause) = self.config.walk.filters.cause_of_no_files()
        {
            for operands in &self.config.operands {
                let names = operands.as_ref().map(|name| name.as_encoded_bytes());
                cases.push(Case::skipped(title(names), &cause));
            }
        }
        self.file.write(&cases)
    }

    fn shows_note(&self, note: &Note) -> bool {
        self.inner.shows_note(note)
    }
}

/// The file of a JUnit report, which must never be one that is being compared.
pub(crate) struct JunitFile<'a> {
    path: &'a Path,
    /// The file stays open, because the reader of a pipe would leave if it were closed in between.
    file: File,
    /// Git calls the program once for each file. This is the XML of the cases from its earlier calls.
    earlier: String,
}

impl<'a> JunitFile<'a> {
    /// Refuses a file that is an input, and otherwise empties it, so that a run which breaks off
    /// leaves no report of an earlier run standing.
    pub(crate) fn prepare(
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

    fn write(&self, cases: &[Case]) -> Written {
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

/// Returns whether `report` is `input`, or is a file that exists below it.
fn is_within(report: &Path, input: &Path) -> bool {
    let Some(place) = fs::canonicalize(report)
        .ok()
        .filter(|place| place.is_file())
    else {
        return path::absolute(input).ok() == path::absolute(report).ok();
    };
    fs::canonicalize(input).is_ok_and(|input| place.starts_with(input))
}

/// Returns whether an option or one of the jobs reads `report`, by whatever name or link.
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

/// Returns the paths that git names. Under `--no-index` they are the directories that it compares, whose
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
