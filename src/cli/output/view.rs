//! The view for people, and the passages of a comparison by word, grapheme or byte.

use std::io::{self, Write};

use owo_colors::OwoColorize;

use super::data;
use super::protocol::{Output, Written};
use super::sentences;
use super::together::Drawer;
use crate::cli::config::Presentation;
use crate::cli::judge::{Detail, Needs};
use crate::cli::sink::Sink;
use crate::compare::reading::Alignment;
use crate::diff::{Changes, Diff};
use crate::model::By;
use crate::patch::quote;
use crate::render::display::{Model, Settings};
use crate::render::escape::printable;
use crate::render::sentence;
use crate::render::view::{PassageForm, PassageScript, line_ending_note};
use crate::report::{Body, FileReport, Note};

/// What a [`Viewer`] shows.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Shown {
    Lines,
    /// Passages of the words that change within the changed lines.
    WordsWithinLines,
    /// Passages of the comparison's own edits.
    Edits,
}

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

    fn draw_entry(&self, report: &FileReport, out: &mut Sink) -> io::Result<()> {
        for sentence in sentence::about_entry_among_all(report) {
            if self.presentation.audience.wants_colour {
                writeln!(out, "{}", sentence.bold())?;
            } else {
                writeln!(out, "{sentence}")?;
            }
        }
        Ok(())
    }

    /// The view has its hints beside the file that they are about, also in a pager.
    fn draw_hints(&self, report: &FileReport, out: &mut Sink) -> io::Result<()> {
        let tells_of_line_ends = |changes: &Changes| line_ending_note(changes.diff()).is_some();
        if self.shown == Shown::Lines && report.changes().is_some_and(tells_of_line_ends) {
            return Ok(());
        }
        for note in report.notes.iter().filter(|note| self.says(report, note)) {
            writeln!(out, "Hint: {}", printable(note.to_string().as_bytes()))?;
        }
        Ok(())
    }

    fn draw_diff(&self, report: &FileReport, diff: &Diff, out: &mut Sink) -> io::Result<()> {
        let Presentation { view, audience, .. } = self.presentation;
        let script = match self.shown {
            _ if diff.edits().is_empty() => return Ok(()),
            Shown::Lines => return self.draw_lines(report.names(), diff, out),
            Shown::WordsWithinLines => PassageScript::within_lines(diff, self.settings()),
            Shown::Edits => PassageScript::of(diff, self.settings()),
        };
        if audience.wants_view {
            view.write_passages(out, &script, report.names(), PassageForm::Drawn)
        } else {
            let quoted = report.names().map(quote::for_gnu);
            let names = quoted.as_ref().map(|name| &name[..]);
            view.write_passages(out, &script, names, PassageForm::Plain)
        }
    }
}

impl Drawer for Viewer<'_> {
    fn settings(&self) -> Settings<'_> {
        self.presentation.view.display_settings()
    }

    fn threads(&self) -> usize {
        self.presentation.style.threads
    }

    fn draw_model(&self, model: &Model, out: &mut Sink) -> io::Result<()> {
        let Presentation { view, style, .. } = self.presentation;
        view.write_model(out, model, style.heading.as_deref())
    }
}

impl Output for Viewer<'_> {
    fn needs(&self) -> Needs {
        match self.shown {
            Shown::Lines | Shown::WordsWithinLines => Detail::Lines.into(),
            Shown::Edits => Detail::Edits.into(),
        }
    }

    fn draw(&self, _: usize, report: &FileReport, out: &mut Sink) -> Written {
        let presentation = self.presentation;
        if presentation.audience.wants_view || report.is_entry_only() {
            self.draw_entry(report, out)?;
        }
        if let Body::Text(text) = &report.body {
            let context = presentation.style.context;
            text.shown
                .with_hunk_edits(context, |diff| self.draw_diff(report, diff, out))?;
        } else if let Body::Structure(differences) = &report.body {
            if presentation.audience.wants_view {
                presentation
                    .view
                    .write_data(out, differences, report.names())?;
            } else {
                data::print(report, differences, presentation, out)?;
            }
        } else if let Some(sentence) = sentences::about(report, presentation) {
            sentences::print_line(&sentence, presentation, out)?;
        }
        self.draw_hints(report, out)?;
        Ok(())
    }

    fn drawer(&self) -> Option<&dyn Drawer> {
        (self.shown == Shown::Lines).then_some(self)
    }

    fn says(&self, _: &FileReport, note: &Note) -> bool {
        self.presentation.audience.wants_view && matches!(note, Note::Hint(_))
    }
}
