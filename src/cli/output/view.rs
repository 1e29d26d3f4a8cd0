//! The outputs that people read: the view, a patch that is coloured in place, and the HTML page.
//!
//! All three draw changed lines from the display model, so they show moves from one file to another.

use std::io::{self, Write};

use bstr::ByteSlice;

use super::plain::{print_data, print_sentence, sentence_for_changes};
use super::protocol::{Collected, Output, Written};
use crate::cli::config::Presentation;
use crate::cli::judge::{Detail, Needs};
use crate::cli::sink::Sink;
use crate::compare::reading::Alignment;
use crate::diff::{Changes, Diff};
use crate::model::By;
use crate::patch::quote;
use crate::patch::read::{Content, FilePatch, Margin};
use crate::render::display::{Model, Settings};
use crate::render::escape::printable;
use crate::render::relay::{self, Colours};
use crate::render::style::{Attributes, Style};
use crate::render::view::{PassageForm, PassageScript, line_ending_note};
use crate::render::{View, html, sentence};
use crate::report::{Body, FileReport, Note, Verdict};

/// Says what a [`Viewer`] shows of a text.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Shown {
    Lines,
    /// It shows passages of the words that change within the changed lines.
    WordsWithinLines,
    /// It shows passages of the comparison's own edits.
    Edits,
}

/// Prints the view, or the passages of a comparison by word, grapheme or byte.
pub(super) struct Viewer<'a> {
    shown: Shown,
    presentation: &'a Presentation,
}

impl<'a> Viewer<'a> {
    pub(super) fn of_lines(presentation: &'a Presentation) -> Self {
        Self {
            shown: Shown::Lines,
            presentation,
        }
    }

    pub(super) fn of_passages(presentation: &'a Presentation) -> Self {
        let settings = presentation.view.display_settings();
        let shown = match (settings.marking.by, settings.alignment) {
            (By::Word, Alignment::Reading) => Shown::WordsWithinLines,
            _ => Shown::Edits,
        };
        Self {
            shown,
            presentation,
        }
    }

    /// Tells of a change of mode or name.
    fn draw_entry(&self, report: &FileReport, out: &mut dyn Write) -> io::Result<()> {
        for sentence in sentences_above(report) {
            if self.presentation.audience.wants_colour {
                let bold = Style::PLAIN.attributes(Attributes::BOLD);
                writeln!(out, "{}", bold.paint(&sentence))?;
            } else {
                writeln!(out, "{sentence}")?;
            }
        }
        Ok(())
    }

    /// Puts the hints beside the file that they are about, where a pager does not hide them.
    fn draw_hints(&self, report: &FileReport, out: &mut Sink) -> io::Result<()> {
        // If only the line endings differ, the view has said so already.
        let tells_of_line_ends = |changes: &Changes| line_ending_note(changes.diff()).is_some();
        if self.shown == Shown::Lines && report.changes().is_some_and(tells_of_line_ends) {
            return Ok(());
        }
        for note in report.notes.iter().filter(|note| self.shows_note(note)) {
            writeln!(out, "Hint: {}", printable(note.to_string().as_bytes()))?;
        }
        Ok(())
    }

    fn draw_lines(&self, view: &View, model: &Model, out: &mut dyn Write) -> io::Result<()> {
        view.write_model(out, model, self.presentation.style.heading.as_deref())
    }

    fn draw_passages(&self, report: &FileReport, diff: &Diff, out: &mut Sink) -> io::Result<()> {
        if diff.edits().is_empty() {
            return Ok(());
        }
        let Presentation { view, audience, .. } = self.presentation;
        let script = if self.shown == Shown::WordsWithinLines {
            PassageScript::within_lines(diff, view.display_settings())
        } else {
            PassageScript::of(diff, view.display_settings())
        };
        if audience.wants_view {
            view.write_passages(out, &script, report.names(), PassageForm::Drawn)
        } else {
            let quoted = report.names().map(quote::for_gnu);
            let names = quoted.as_ref().map(|name| &name[..]);
            view.write_passages(out, &script, names, PassageForm::Plain)
        }
    }

    /// Draws a file of a patch, beside the graph of the log if there is one.
    fn draw_patch(
        &self,
        report: &FileReport,
        file: &FilePatch,
        model: &Model,
        out: &mut Sink,
    ) -> io::Result<()> {
        let draw_rows = |view: &View, out: &mut dyn Write| {
            self.draw_entry(report, out)?;
            match &file.content {
                Content::Hunks(hunks) if hunks.is_empty() => Ok(()),
                Content::Hunks(_) => self.draw_lines(view, model, out),
                Content::Binary => {
                    writeln!(out, "{}", printable(&sentence::about_binary(file.names())))
                }
            }
        };
        let view = &self.presentation.view;
        if file.margin.columns == 0 {
            draw_rows(view, out)?;
        } else {
            let mut beside_graph = WithMargin::new(&file.margin, colours(self.presentation), out);
            draw_rows(&view.indented_by(file.margin.columns), &mut beside_graph)?;
        }
        Ok(())
    }
}

impl Output for Viewer<'_> {
    fn needs(&self) -> Needs {
        let detail = match self.shown {
            Shown::Lines | Shown::WordsWithinLines => Detail::Lines,
            Shown::Edits => Detail::Edits,
        };
        Needs {
            shows_hex: self.presentation.audience.wants_view,
            ..detail.into()
        }
    }

    fn display_settings(&self) -> Option<Settings<'_>> {
        (self.shown == Shown::Lines).then(|| self.presentation.view.display_settings())
    }

    fn shows_note(&self, note: &Note) -> bool {
        self.presentation.audience.wants_view && matches!(note, Note::Hint(_))
    }

    fn draw(&self, report: &FileReport, model: Option<&Model>, out: &mut Sink) -> Written {
        if let (Body::Patch(file), Some(model)) = (&report.body, model) {
            return Ok(self.draw_patch(report, file, model, out)?);
        }
        let presentation = self.presentation;
        let Presentation { view, audience, .. } = presentation;
        if audience.wants_view || report.is_entry_only() {
            self.draw_entry(report, out)?;
        }
        match (&report.body, model) {
            (_, Some(model)) => {
                // `--max-hunks` may have left no edit to show.
                let mut excerpts = model.file.excerpts.iter();
                if excerpts.any(|excerpt| !excerpt.edits.is_empty()) {
                    self.draw_lines(view, model, out)?;
                }
            }
            (Body::Text(text), None) => {
                let draw = |diff: &Diff| self.draw_passages(report, diff, out);
                text.shown
                    .with_hunk_edits(presentation.style.context, draw)?;
            }
            (Body::Bytes(changes), None) => view.write_hex(out, changes, report.names())?,
            (Body::Structure(differences), None) if audience.wants_view => {
                view.write_data(out, differences, report.names())?;
            }
            (Body::Structure(differences), None) => {
                print_data(report, differences, presentation, out)?;
            }
            _ => {
                if let Some(sentence) = sentence_for_changes(report, presentation) {
                    print_sentence(&sentence, presentation, out)?;
                }
            }
        }
        Ok(self.draw_hints(report, out)?)
    }

    fn draw_text(&self, text: &[u8]) -> io::Result<Vec<u8>> {
        Ok(relayed(text, self.presentation))
    }
}

/// Puts the margin before each row that is written, so that the graph of a log runs on beside a file.
struct WithMargin<'a> {
    margin: &'a Margin,
    colours: Colours,
    out: &'a mut dyn Write,
    finished_rows: usize,
    is_in_row: bool,
}

impl<'a> WithMargin<'a> {
    fn new(margin: &'a Margin, colours: Colours, out: &'a mut dyn Write) -> Self {
        Self {
            margin,
            colours,
            out,
            finished_rows: 0,
            is_in_row: false,
        }
    }
}

impl Write for WithMargin<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut rows = Vec::new();
        for piece in bytes.lines_with_terminator() {
            if !self.is_in_row {
                relay::write(
                    self.margin.prefix(self.finished_rows),
                    self.colours,
                    &mut rows,
                );
            }
            rows.extend_from_slice(piece);
            self.is_in_row = !piece.ends_with(b"\n");
            if !self.is_in_row {
                self.finished_rows += 1;
            }
        }
        self.out.write_all(&rows).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

/// Colours a patch for `--color-only`, with one line out for each line in.
pub(super) struct InPlace<'a> {
    presentation: &'a Presentation,
    view: View,
}

impl<'a> InPlace<'a> {
    pub(super) fn new(presentation: &'a Presentation) -> Self {
        // No line may change its place or its sign, so the patch keeps its own alignment.
        let view = presentation.view.clone().alignment(Alignment::Given);
        Self { presentation, view }
    }
}

impl Output for InPlace<'_> {
    fn needs(&self) -> Needs {
        Detail::Lines.into()
    }

    fn display_settings(&self) -> Option<Settings<'_>> {
        Some(self.view.display_settings())
    }

    fn draw(&self, report: &FileReport, model: Option<&Model>, out: &mut Sink) -> Written {
        if let (Body::Patch(file), Some(model)) = (&report.body, model) {
            self.view.write_in_place(out, file, model)?;
        }
        Ok(())
    }

    fn draw_text(&self, text: &[u8]) -> io::Result<Vec<u8>> {
        Ok(relayed(text, self.presentation))
    }
}

/// Prints one page for the whole run, with a section for each file and a list of them all.
pub(super) struct Html<'a> {
    presentation: &'a Presentation,
    /// These are the files whose sections have yet to be printed.
    collected: Collected<html::Listed>,
    /// These are the files whose sections have been printed.
    listed: Collected<html::Listed>,
}

impl<'a> Html<'a> {
    pub(super) fn new(presentation: &'a Presentation) -> Self {
        Self {
            presentation,
            collected: Collected::default(),
            listed: Collected::default(),
        }
    }

    fn has_section(&self, report: &FileReport) -> bool {
        if report.verdict == Verdict::Same {
            return sentence_for_changes(report, self.presentation).is_some();
        }
        let moved_with_its_folder = report.is_entry_only() && sentences_above(report).is_empty();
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
        if self.has_section(report) {
            self.collected.put(number, html::Listed::of(report));
        }
    }

    fn draw(&self, report: &FileReport, model: Option<&Model>, out: &mut Sink) -> Written {
        if !self.has_section(report) {
            return Ok(());
        }
        for sentence in sentences_above(report) {
            html::paragraph(sentence.as_bytes(), out)?;
        }
        let Presentation { view, style, .. } = self.presentation;
        if let Some(model) = model.filter(|model| !model.file.excerpts.is_empty()) {
            html::table(model, view, style.heading.as_deref(), out)?;
        }
        if let Body::Structure(differences) = &report.body {
            html::data(differences, out)?;
        }
        let mut sentence = sentence_for_changes(report, self.presentation);
        if let Body::Bytes(changes) = &report.body {
            html::hex(changes, view, out)?;
            sentence = None;
        }
        let messages = report.messages().map(String::into_bytes);
        for line in sentence.into_iter().chain(messages) {
            html::paragraph(&line, out)?;
        }
        Ok(())
    }

    /// A section's heading is numbered by its place in the list, which is known only in its turn.
    fn print(&self, number: usize, text: &[u8], out: &mut Sink) -> Written {
        if let Some(file) = self.collected.take(number) {
            // A second report on the same pair continues the section of the first.
            if self.listed.take(number).is_none() {
                html::heading(self.listed.len(), &file, out)?;
            }
            self.listed.put(number, file);
        }
        Ok(out.write_all(text)?)
    }

    fn draw_text(&self, text: &[u8]) -> io::Result<Vec<u8>> {
        let mut drawn = Vec::new();
        html::preformatted(&relay::relayed(text, Colours::Dropped), &mut drawn)?;
        Ok(drawn)
    }

    fn finish(&self, out: &mut Sink) -> Written {
        Ok(html::close_page(&self.listed.take_all(), out)?)
    }
}

/// Returns what is said above the changes of a file: what became of its mode and name, and the
/// remarks in the header of its patch.
fn sentences_above(report: &FileReport) -> Vec<String> {
    let mut sentences = sentence::about_entry_among_all(report);
    if let Body::Patch(file) = report.body {
        sentences.extend(file.remarks.iter().map(|remark| printable(remark)));
    }
    sentences
}

/// Returns the `text` between the files of a patch, in a form that is safe to send to a terminal.
pub(super) fn relayed(text: &[u8], presentation: &Presentation) -> Vec<u8> {
    relay::relayed(text, colours(presentation))
}

fn colours(presentation: &Presentation) -> Colours {
    Colours::kept_if(presentation.audience.wants_colour)
}
