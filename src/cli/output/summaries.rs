//! The outputs that give a line at most to each pair: `-q`, `--distance` and `--stat`.

use super::collected::Collected;
use super::protocol::{Output, Written};
use super::sentences;
use crate::cli::config::Presentation;
use crate::cli::judge::{Detail, Needs};
use crate::cli::sink::Sink;
use crate::render::escape::printable;
use crate::render::sentence;
use crate::render::stat::{Row, Table};
use crate::report::{Body, FileReport, Pairing};

/// The width of a table when that of the terminal is not known.
const DEFAULT_WIDTH: usize = 80;

pub(super) struct Brief<'a>(pub(super) &'a Presentation);

impl Output for Brief<'_> {
    fn needs(&self) -> Needs {
        Detail::Verdict.into()
    }

    fn draw(&self, _: usize, report: &FileReport, out: &mut Sink) -> Written {
        if report.is_entry_only() || matches!(report.body, Body::Binary(_)) {
            let sentence = sentence::about_files(report, "differ");
            return Ok(sentences::print_line(&sentence, self.0, out)?);
        }
        Ok(sentences::print(report, self.0, out)?)
    }
}

pub(super) struct Distance<'a>(pub(super) &'a Presentation);

impl Output for Distance<'_> {
    fn needs(&self) -> Needs {
        Detail::Distance.into()
    }

    fn draw(&self, _: usize, report: &FileReport, out: &mut Sink) -> Written {
        let is_named = report.pairing == Pairing::Named;
        let distance = match report.body {
            Body::Distance(distance) => distance,
            Body::Encoding { .. } => 0,
            Body::Same(_) if is_named => 0,
            _ => return Ok(sentences::print(report, self.0, out)?),
        };
        let number = distance.to_string();
        if is_named {
            out.line(&[number.as_bytes()])?;
        } else if self.0.audience.wants_view {
            let path = printable(report.files.new.path);
            out.line(&[number.as_bytes(), b"\t", path.as_bytes()])?;
        } else {
            out.line(&[number.as_bytes(), b"\t", report.files.new.path])?;
        }
        Ok(())
    }
}

pub(super) struct Stat<'a> {
    presentation: &'a Presentation,
    rows: Collected<Row>,
}

impl<'a> Stat<'a> {
    pub(super) fn new(presentation: &'a Presentation) -> Self {
        Self {
            presentation,
            rows: Collected::default(),
        }
    }
}

impl Output for Stat<'_> {
    fn needs(&self) -> Needs {
        Detail::Edits.into()
    }

    fn draw(&self, number: usize, report: &FileReport, out: &mut Sink) -> Written {
        match Row::of(report) {
            Some(row) => self.rows.put(number, row),
            None => sentences::print(report, self.presentation, out)?,
        }
        Ok(())
    }

    fn finish(&self, out: &mut Sink) -> Written {
        Ok(table(self.presentation).write(&self.rows.take_all(), out)?)
    }
}

pub(super) fn table(presentation: &Presentation) -> Table {
    let audience = presentation.audience;
    Table {
        width: audience.width().unwrap_or(DEFAULT_WIDTH),
        has_colour: audience.wants_colour,
    }
}
