//! The reports that span a whole run: the HTML page, GitHub's log and the JUnit file.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use anyhow::{Result, anyhow, ensure};

use super::settings::{Format, Settings};
use super::sink::{Sink, Verdict};
use crate::input::walk::{Item, Side};
use crate::input::{describe, metadata};
use crate::render::{github, html, junit};

#[derive(clap::Args)]
#[command(next_help_heading = "Reports")]
#[group(skip)]
pub(super) struct Args {
    /// One JSON object for each pair of files
    #[arg(long)]
    pub(super) json: bool,
    /// In JSON, list the word edits inside each replacement of lines
    #[arg(long, hide_short_help = true)]
    pub(super) refine: bool,
    /// One self-contained page, side by side
    #[arg(long)]
    pub(super) html: bool,
    /// Mark the changed lines of NEW in a CI system, then print the diff
    #[arg(long, value_name = "SYSTEM", value_parser = ["github"])]
    pub(super) annotate: Option<String>,
    /// Also write JUnit XML to FILE, with a case for each pair of files
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Print at most N hunks of each pair, and say how much is left out
    #[arg(long, value_name = "N", hide_short_help = true)]
    pub(super) max_hunks: Option<usize>,
}

impl Args {
    /// Whether a report needs an item's whole output before any of it is printed.
    pub(super) fn holds_output(&self) -> bool {
        self.html || self.annotate.is_some() || self.junit.is_some()
    }

    pub(super) fn spare_inputs(&self, items: &[Item]) -> Result<()> {
        let Some((path, report)) = self.junit.as_ref().and_then(|path| Some((path, fs::metadata(path).ok()?))) else { return Ok(()) };
        let is_report = |side: &Side| {
            side.path == *path || side.metadata().ok().and_then(|input| metadata::identity(&input)).is_some_and(|id| Some(id) == metadata::identity(&report))
        };
        ensure!(!(report.is_file() && items.iter().flat_map(Item::sides).any(is_report)), "{}: --junit would overwrite an input", path.display());
        Ok(())
    }
}

pub(super) struct Reports<'a> {
    settings: &'a Settings,
    listed: Vec<Vec<u8>>,
    cases: Vec<(Vec<u8>, junit::Outcome)>,
}

impl<'a> Reports<'a> {
    pub(super) fn open(settings: &'a Settings, out: &mut Sink) -> io::Result<Self> {
        if matches!(settings.format, Format::Html) {
            html::open_page(out)?;
        }
        Ok(Self { settings, listed: Vec::new(), cases: Vec::new() })
    }

    /// Prints what an item has to say.
    pub(super) fn add(&mut self, item: &Sink, out: &mut Sink) -> io::Result<()> {
        let args = &self.settings.args.reports;
        if args.junit.is_some() && !item.name.is_empty() {
            let outcome = match item.verdict {
                Verdict::Same => junit::Outcome::Passed,
                Verdict::Different => junit::Outcome::Failed([&item.text[..], item.messages.join("\n").as_bytes()].concat()),
                Verdict::Trouble => junit::Outcome::Error(item.messages.join("\n")),
            };
            self.cases.push((item.name.clone(), outcome));
        }
        if matches!(self.settings.format, Format::Html) && !(item.text.is_empty() && item.verdict == Verdict::Same) {
            html::heading(self.listed.len(), &item.name, out)?;
            self.listed.push(item.name.clone());
            out.write_all(&item.text)?;
            item.messages.iter().try_for_each(|message| html::paragraph(message.as_bytes(), out))
        } else if args.annotate.is_some() && !item.text.is_empty() {
            out.write_all(&item.annotations)?;
            let ending: &[u8] = if item.text.ends_with(b"\n") { b"" } else { b"\n" };
            github::without_commands(out, |out| out.write_all(&item.text).and_then(|()| out.write_all(ending)))
        } else {
            out.write_all(&item.text)
        }
    }

    pub(super) fn close(self, out: &mut Sink) -> Result<()> {
        if matches!(self.settings.format, Format::Html) {
            html::close_page(&self.listed, out)?;
        }
        out.flush()?;
        let Some(path) = &self.settings.args.reports.junit else { return Ok(()) };
        let written = File::create(path).map(BufWriter::new).and_then(|mut file| junit::write(&self.cases, &mut file).and_then(|()| file.flush()));
        written.map_err(|error| anyhow!("{}: {}", path.display(), describe(&error)))
    }
}
