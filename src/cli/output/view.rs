//! The outputs for a terminal: the view, and a patch that is coloured in place.
//!
//! Both draw changed lines from the display model, so they show moves from one file to another.

use std::io::{self, Write};

use bstr::ByteSlice;

use super::links;
use super::outline::Outline;
use super::plain::{print_data, print_sentence, print_sentences, sentence_for_changes};
use super::protocol::{Output, Written};
use crate::cli::config::Presentation;
use crate::cli::judge::{Detail, Needs};
use crate::cli::sink::Sink;
use crate::compare::reading::Alignment;
use crate::diff::Changes;
use crate::model::{By, Sides};
use crate::patch::quote;
use crate::patch::read::{FilePatch, Margin};
use crate::render::View;
use crate::render::display::{Model, Settings};
use crate::render::escape::printable;
use crate::render::header::Header;
use crate::render::relay::{self, Colours};
use crate::render::sentence;
use crate::render::view::{PassageForm, PassageScript, line_ending_note};
use crate::report::{Body, FileReport, Note};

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
    outline: Outline<'a>,
}

impl<'a> Viewer<'a> {
    pub(super) fn of_lines(presentation: &'a Presentation) -> Self {
        Self {
            shown: Shown::Lines,
            presentation,
            outline: Outline::new(presentation),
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
            ..Self::of_lines(presentation)
        }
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

    fn draw_passages(
        &self,
        view: &View,
        report: &FileReport,
        changes: &Changes,
        out: &mut Sink,
    ) -> io::Result<()> {
        changes.with_hunk_edits(self.presentation.style.context, |diff| {
            if diff.edits().is_empty() {
                return Ok(());
            }
            let script = if self.shown == Shown::WordsWithinLines {
                PassageScript::within_lines(diff, view.display_settings())
            } else {
                PassageScript::of(diff, view.display_settings())
            };
            if self.presentation.audience.wants_view {
                view.write_passages(out, &script, report.names(), PassageForm::Drawn)
            } else {
                let quoted = report.names().map(quote::for_gnu);
                let names = quoted.as_ref().map(|name| &name[..]);
                view.write_passages(out, &script, names, PassageForm::Plain)
            }
        })
    }

    /// Prints a pair for a program, which gets passages and sentences but no headers.
    fn draw_plainly(&self, report: &FileReport, out: &mut Sink) -> io::Result<()> {
        let presentation = self.presentation;
        match &report.body {
            Body::Text(text) => self.draw_passages(&presentation.view, report, &text.shown, out),
            Body::Structure(differences) => print_data(report, differences, presentation, out),
            _ => print_sentences(report, presentation, out),
        }
    }

    /// Draws a file of a patch, beside the graph of the log if there is one.
    fn draw_patch(
        &self,
        view: &View,
        report: &FileReport,
        file: &FilePatch,
        model: &Model,
        out: &mut Sink,
    ) -> io::Result<()> {
        let draw_rows = |view: &View, out: &mut dyn Write| {
            draw_headers(view, report, out)?;
            for remark in &file.remarks {
                writeln!(out, "{}", printable(remark))?;
            }
            if file.hunks().is_empty() {
                return Ok(());
            }
            self.draw_lines(view, model, out)
        };
        if file.margin.columns == 0 {
            draw_rows(view, out)?;
        } else {
            let mut beside_graph = WithMargin::new(&file.margin, colours(self.presentation), out);
            draw_rows(&view.indented_by(file.margin.columns), &mut beside_graph)?;
        }
        Ok(())
    }
}

/// Draws the header of the pair, and above it that of its folder if the folder was renamed. Returns
/// whether there was any.
fn draw_headers(view: &View, report: &FileReport, out: &mut dyn Write) -> io::Result<bool> {
    let (of_folder, own) = (Header::of_folder(report), Header::of(report));
    if let Some(header) = &of_folder {
        let unlinked = view.clone().links(Sides::default());
        unlinked.write_header(out, header)?;
    }
    if let Some(header) = &own {
        if of_folder.is_some() {
            writeln!(out)?;
        }
        view.write_header(out, header)?;
    }
    Ok(of_folder.is_some() || own.is_some())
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

    fn collect(&self, number: usize, report: &FileReport) {
        if self.presentation.audience.wants_view {
            self.outline.collect(number, report);
        }
    }

    fn draw(&self, report: &FileReport, model: Option<&Model>, out: &mut Sink) -> Written {
        let presentation = self.presentation;
        if !presentation.audience.wants_view {
            return Ok(self.draw_plainly(report, out)?);
        }
        let links = links::of(report, presentation);
        let view = &presentation.view.clone().links(links);
        if let (Body::Patch(file), Some(model)) = (&report.body, model) {
            return Ok(self.draw_patch(view, report, file, model, out)?);
        }
        if !draw_headers(view, report, out)?
            && let Some(sentence) = sentence_for_changes(report, presentation)
                .or_else(|| sentence::about_same_data(report))
        {
            print_sentence(&sentence, presentation, out)?;
        }
        match (&report.body, model) {
            (_, Some(model)) => {
                // `--max-hunks` may have left no edit to show.
                let mut excerpts = model.file.excerpts.iter();
                if excerpts.any(|excerpt| !excerpt.edits.is_empty()) {
                    self.draw_lines(view, model, out)?;
                }
            }
            (Body::Text(text), None) => self.draw_passages(view, report, &text.shown, out)?,
            (Body::Bytes(changes), None) => view.write_hex(out, changes)?,
            (Body::Structure(differences), None) => {
                view.write_data(out, differences, presentation.style.context)?;
            }
            _ => {}
        }
        Ok(self.draw_hints(report, out)?)
    }

    fn print(&self, number: usize, text: &[u8], out: &mut Sink) -> Written {
        self.outline.start_report(number, out)?;
        Ok(out.write_all(text)?)
    }

    fn draw_text(&self, text: &[u8]) -> io::Result<Vec<u8>> {
        Ok(relayed(text, self.presentation))
    }

    fn print_text(&self, text: &[u8], out: &mut Sink) -> Written {
        Ok(self.outline.print_text(text, out)?)
    }

    fn finish(&self, out: &mut Sink) -> Written {
        Ok(self.outline.finish(out)?)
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

/// Returns the `text` between the files of a patch, in a form that is safe to send to a terminal.
pub(super) fn relayed(text: &[u8], presentation: &Presentation) -> Vec<u8> {
    relay::relayed(text, colours(presentation))
}

fn colours(presentation: &Presentation) -> Colours {
    Colours::kept_if(presentation.audience.wants_colour)
}
