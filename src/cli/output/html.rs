//! Prints one page for the whole run, with a section for each file and a list of them all.

use std::ffi::OsString;
use std::io::{self, Write};
use std::sync::Mutex;

use super::plain::sentence_for_changes;
use super::protocol::{Collected, Output, Written, lock};
use crate::cli::config::{Config, PatchConfig, Presentation};
use crate::cli::judge::{Detail, Needs};
use crate::cli::sink::Sink;
use crate::model::Sides;
use crate::render::display::{Model, Settings};
use crate::render::header::Header;
use crate::render::html::{self, Outline, Section};
use crate::render::relay::{self, Colours};
use crate::report::{Body, FileReport, Verdict, title};

pub(super) struct Html<'a> {
    presentation: &'a Presentation,
    /// These sections have yet to be printed. The first file of a renamed folder has two.
    collected: Collected<Vec<Section>>,
    outline: Mutex<Outline>,
    /// The last section is for the report with this number.
    last_number: Mutex<Option<usize>>,
}

impl<'a> Html<'a> {
    pub(super) fn of_comparison(config: &'a Config) -> Self {
        let labels = &config.output.labels;
        let of_pair = |pair: &Sides<OsString>| {
            let operand = |side| pair[side].as_encoded_bytes();
            title(Sides::from_fn(|side| {
                labels[side].as_deref().unwrap_or(operand(side))
            }))
        };
        Self::new(&config.output, config.operands.iter().map(of_pair))
    }

    pub(super) fn of_patches(config: &'a PatchConfig) -> Self {
        let files = config.operands.iter().filter(|name| *name != "-");
        Self::new(
            &config.output,
            files.map(|name| name.as_encoded_bytes().to_vec()),
        )
    }

    /// The title of the page lists the `inputs` that the user named, if there are any.
    fn new(presentation: &'a Presentation, inputs: impl Iterator<Item = Vec<u8>>) -> Self {
        let title = Some(bstr::join(", ", inputs)).filter(|title| !title.is_empty());
        Self {
            presentation,
            collected: Collected::default(),
            outline: Mutex::new(Outline::new(title)),
            last_number: Mutex::default(),
        }
    }

    fn has_section(&self, report: &FileReport) -> bool {
        if report.verdict == Verdict::Same {
            return sentence_for_changes(report, self.presentation).is_some();
        }
        let moved_with_its_folder = report.is_entry_only() && Header::of(report).is_none();
        !moved_with_its_folder
    }
}

impl Output for Html<'_> {
    fn needs(&self) -> Needs {
        Needs {
            shows_hex: true,
            ..Detail::Lines.into()
        }
    }

    fn display_settings(&self) -> Option<Settings<'_>> {
        Some(self.presentation.view.display_settings())
    }

    fn begin(&self, out: &mut Sink) -> Written {
        Ok(html::open_page(&self.presentation.view, out)?)
    }

    fn collect(&self, number: usize, report: &FileReport) {
        let own = self.has_section(report).then(|| Section::of(report));
        let sections = Section::of_folder(report).into_iter().chain(own);
        self.collected.put(number, sections.collect());
    }

    fn draw(&self, report: &FileReport, model: Option<&Model>, out: &mut Sink) -> Written {
        if !self.has_section(report) {
            return Ok(());
        }
        if let Body::Patch(file) = report.body {
            for remark in &file.remarks {
                html::paragraph(remark, out)?;
            }
        }
        let Presentation { view, style, .. } = self.presentation;
        if let Some(model) = model.filter(|model| !model.file.excerpts.is_empty()) {
            html::table(model, view, style.heading.as_deref(), out)?;
        }
        if let Body::Structure(differences) = &report.body {
            html::data(differences, style.context, out)?;
        }
        if let Body::Bytes(changes) = &report.body {
            html::hex(changes, view, out)?;
        }
        // A header says all that the sentence would.
        let sentence = sentence_for_changes(report, self.presentation);
        let sentence = sentence.filter(|_| Header::of(report).is_none());
        let notes = report
            .notes
            .iter()
            .map(|note| note.to_string().into_bytes());
        for line in sentence.into_iter().chain(notes) {
            html::paragraph(&line, out)?;
        }
        Ok(())
    }

    /// A section is numbered by its place in the list, which is known only in its turn.
    fn print(&self, number: usize, text: &[u8], out: &mut Sink) -> Written {
        let sections = self.collected.take(number).unwrap_or_default();
        let mut outline = lock(&self.outline);
        // A second report on the same pair continues the section of the first.
        let is_second =
            !sections.is_empty() && lock(&self.last_number).replace(number) == Some(number);
        for section in sections {
            if is_second {
                outline.continue_section(section);
            } else {
                outline.start_section(section, out)?;
            }
        }
        Ok(out.write_all(text)?)
    }

    fn draw_text(&self, text: &[u8]) -> io::Result<Vec<u8>> {
        Ok(relay::relayed(text, Colours::Dropped))
    }

    fn print_text(&self, text: &[u8], out: &mut Sink) -> Written {
        Ok(lock(&self.outline).text(text, out)?)
    }

    fn finish(&self, out: &mut Sink) -> Written {
        Ok(lock(&self.outline).close_page(out)?)
    }
}
