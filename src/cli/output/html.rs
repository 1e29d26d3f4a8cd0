//! One page for the whole run.

use std::io::{self, Write};

use super::collected::Collected;
use super::protocol::{Output, Written};
use super::sentences;
use super::together::Drawer;
use crate::cli::config::Config;
use crate::cli::judge::{Detail, Needs};
use crate::cli::sink::Sink;
use crate::render::display::{Model, Settings};
use crate::render::{html, sentence};
use crate::report::{Body, FileReport, Verdict};

pub(super) struct Html<'a> {
    config: &'a Config,
    /// Each pair that has a part of the page, until that is printed.
    drawn: Collected<html::Listed>,
    /// The parts so far.
    listed: Collected<html::Listed>,
}

impl<'a> Html<'a> {
    pub(super) fn new(config: &'a Config) -> Self {
        Self {
            config,
            drawn: Collected::default(),
            listed: Collected::default(),
        }
    }
}

impl Drawer for Html<'_> {
    fn settings(&self) -> Settings<'_> {
        self.config.output.view.display_settings()
    }

    fn threads(&self) -> usize {
        self.config.output.style.threads
    }

    fn draw_model(&self, model: &Model, out: &mut Sink) -> io::Result<()> {
        let presentation = &self.config.output;
        let is_heading = presentation.style.heading.as_deref();
        html::table(model, &presentation.view, is_heading, out)
    }
}

impl Output for Html<'_> {
    fn needs(&self) -> Needs {
        Detail::Lines.into()
    }

    fn begin(&self, out: &mut Sink) -> Written {
        Ok(html::open_page(&self.config.output.view, out)?)
    }

    fn draw(&self, number: usize, report: &FileReport, out: &mut Sink) -> Written {
        let presentation = &self.config.output;
        let sentence = sentences::about(report, presentation);
        let about_entry = sentence::about_entry_among_all(report);
        let went_with_its_folder = report.is_entry_only() && about_entry.is_empty();
        if went_with_its_folder || (report.verdict == Verdict::Same && sentence.is_none()) {
            return Ok(());
        }
        self.drawn.put(number, html::Listed::of(report));
        for sentence in about_entry {
            html::paragraph(sentence.as_bytes(), out)?;
        }
        if let Body::Text(text) = &report.body {
            let context = presentation.style.context;
            text.shown
                .with_hunk_edits(context, |diff| self.draw_lines(report.names(), diff, out))?;
        }
        if let Body::Structure(differences) = &report.body {
            html::data(differences, out)?;
        }
        for line in sentence
            .into_iter()
            .chain(report.messages().map(String::into_bytes))
        {
            html::paragraph(&line, out)?;
        }
        Ok(())
    }

    /// A part's heading is numbered by its place in the list, which is known only in its turn.
    fn streams(&self) -> bool {
        false
    }

    fn drawer(&self) -> Option<&dyn Drawer> {
        Some(self)
    }

    fn print(&self, number: usize, text: &[u8], out: &mut Sink) -> Written {
        if let Some(file) = self.drawn.take(number) {
            html::heading(self.listed.len(), &file, out)?;
            self.listed.put(number, file);
        }
        Ok(out.write_all(text)?)
    }

    fn finish(&self, out: &mut Sink) -> Written {
        Ok(html::close_page(&self.listed.take_all(), out)?)
    }
}
