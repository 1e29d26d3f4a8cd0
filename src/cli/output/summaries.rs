//! The outputs that give a line at most to each pair: `-q`, `--distance`, `--name-status` and `--stat`.

use std::io::{self, Write};
use std::mem;
use std::sync::Mutex;

use super::plain::{print_sentence, print_sentences};
use super::protocol::{Collected, Output, Written, lock};
use super::view::relayed;
use crate::cli::config::Presentation;
use crate::cli::judge::{Detail, Needs};
use crate::cli::sink::Sink;
use crate::render::display::Model;
use crate::render::escape::printable;
use crate::render::stat::{Row, Table};
use crate::render::{sentence, status};
use crate::report::{Body, FileReport, Pairing};

/// A table gets this width when that of the terminal is not known.
const DEFAULT_WIDTH: usize = 80;

/// Says only whether the files differ.
pub(super) struct Brief<'a>(pub(super) &'a Presentation);

impl Output for Brief<'_> {
    fn needs(&self) -> Needs {
        Detail::Verdict.into()
    }

    fn draw(&self, report: &FileReport, _: Option<&Model>, out: &mut Sink) -> Written {
        if report.is_entry_only() || matches!(report.body, Body::Binary(_)) {
            let sentence = sentence::about_files(report, "differ");
            return Ok(print_sentence(&sentence, self.0, out)?);
        }
        Ok(print_sentences(report, self.0, out)?)
    }
}

/// Prints the distance of each pair, with its path if the pair is one of many.
pub(super) struct Distance<'a>(pub(super) &'a Presentation);

impl Output for Distance<'_> {
    fn needs(&self) -> Needs {
        Detail::Distance.into()
    }

    fn draw(&self, report: &FileReport, _: Option<&Model>, out: &mut Sink) -> Written {
        let is_named = report.pairing == Pairing::Named;
        let distance = match report.body {
            Body::Distance(distance) => distance,
            Body::Encoding { .. } => 0,
            Body::Same(_) if is_named => 0,
            _ => return Ok(print_sentences(report, self.0, out)?),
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

/// Prints a letter and the path for each pair that differs.
pub(super) struct NameStatus<'a>(pub(super) &'a Presentation);

impl Output for NameStatus<'_> {
    fn needs(&self) -> Needs {
        Detail::Verdict.into()
    }

    fn draw(&self, report: &FileReport, _: Option<&Model>, out: &mut Sink) -> Written {
        Ok(status::write(report, out)?)
    }

    fn draw_text(&self, text: &[u8]) -> io::Result<Vec<u8>> {
        Ok(relayed(text, self.0))
    }
}

/// Prints a table of the changed files: one for a comparison, or one for each commit of a patch.
pub(super) struct Stat<'a> {
    presentation: &'a Presentation,
    collected: Collected<Row>,
    open: Mutex<OpenTable>,
}

/// Holds a table until all of its rows are known, because they share one scale.
#[derive(Default)]
struct OpenTable {
    rows: Vec<Row>,
    /// The text of a patch since its last file goes below the table, unless another file comes.
    text_below: Vec<u8>,
}

impl<'a> Stat<'a> {
    pub(super) fn new(presentation: &'a Presentation) -> Self {
        Self {
            presentation,
            collected: Collected::default(),
            open: Mutex::default(),
        }
    }

    fn print_table(&self, out: &mut Sink) -> Written {
        let OpenTable { rows, text_below } = mem::take(&mut *lock(&self.open));
        let audience = self.presentation.audience;
        let table = Table {
            width: audience.width().unwrap_or(DEFAULT_WIDTH),
            has_colour: audience.wants_colour,
        };
        table.write(&rows, out)?;
        Ok(out.write_all(&text_below)?)
    }
}

impl Output for Stat<'_> {
    fn needs(&self) -> Needs {
        Detail::Edits.into()
    }

    fn collect(&self, number: usize, report: &FileReport) {
        if let Some(row) = Row::of(report) {
            self.collected.put(number, row);
        }
    }

    fn draw(&self, report: &FileReport, _: Option<&Model>, out: &mut Sink) -> Written {
        if !Row::exists_for(report) {
            print_sentences(report, self.presentation, out)?;
        }
        Ok(())
    }

    fn print(&self, number: usize, text: &[u8], out: &mut Sink) -> Written {
        if let Some(row) = self.collected.take(number) {
            let mut open = lock(&self.open);
            open.rows.push(row);
            out.write_all(&mem::take(&mut open.text_below))?;
        }
        Ok(out.write_all(text)?)
    }

    fn draw_text(&self, text: &[u8]) -> io::Result<Vec<u8>> {
        Ok(relayed(text, self.presentation))
    }

    fn print_text(&self, text: &[u8], out: &mut Sink) -> Written {
        let mut open = lock(&self.open);
        if open.rows.is_empty() {
            out.write_all(text)?;
        } else {
            open.text_below.extend_from_slice(text);
        }
        Ok(())
    }

    fn end_commit(&self, out: &mut Sink) -> Written {
        self.print_table(out)
    }

    fn finish(&self, out: &mut Sink) -> Written {
        self.print_table(out)
    }
}
