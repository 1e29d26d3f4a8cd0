//! GNU diff's formats.

use std::io::{self, Write};
use std::process::{Command, Stdio};
use std::thread;

use bstr::ByteSlice;

use super::data;
use super::protocol::{Output, Written};
use super::sentences;
use crate::cli::config::{LineFormat, Presentation};
use crate::cli::failure::OutputError;
use crate::cli::judge::{Detail, Needs, Spelling};
use crate::cli::locale;
use crate::cli::sink::Sink;
use crate::diff::Changes;
use crate::patch::quote;
use crate::render::gnu::{Printer, TimeForm, header};
use crate::report::{Body, FileReport, Pairing};

pub(super) struct Lines<'a> {
    format: &'a LineFormat,
    presentation: &'a Presentation,
    time_form: TimeForm,
}

impl<'a> Lines<'a> {
    pub(super) fn new(format: &'a LineFormat, presentation: &'a Presentation) -> Self {
        let time_form = match format {
            LineFormat::Context => locale::context_time_form(),
            _ => TimeForm::Iso,
        };
        Self {
            format,
            presentation,
            time_form,
        }
    }

    /// The command that would compare just this pair.
    fn title(&self, report: &FileReport) -> Vec<u8> {
        let names = report.files.map(|file| match file.label {
            Some(label) => label.to_vec(),
            None => quote::for_gnu(file.path),
        });
        bstr::join(
            " ",
            [&self.presentation.command_line, &names.old, &names.new],
        )
    }

    fn draw_titled(&self, report: &FileReport, changes: &Changes, out: &mut Sink) -> Written {
        if self.presentation.paginates {
            let mut body = Sink::holding();
            self.draw_changes(report, changes, &mut body)?;
            let pages = paginated(&self.title(report), &body.into_text());
            let pages = pages.map_err(|error| OutputError::Other("pr".into(), error))?;
            return Ok(out.write_all(&pages)?);
        }
        if report.pairing == Pairing::Found {
            out.line(&[&self.title(report)])?;
        }
        Ok(self.draw_changes(report, changes, out)?)
    }

    fn draw_changes(
        &self,
        report: &FileReport,
        changes: &Changes,
        out: &mut Sink,
    ) -> io::Result<()> {
        let headers = || report.files.map(|file| header(&file, self.time_form));
        let mut printer = Printer::new(out, changes, &self.presentation.style);
        match self.format {
            LineFormat::Unified => printer.unified(headers().as_ref().map(Vec::as_slice)),
            LineFormat::Context => printer.context(headers().as_ref().map(Vec::as_slice)),
            LineFormat::Normal => printer.normal(),
            LineFormat::Ed => printer.ed(),
            LineFormat::ForwardEd => printer.forward_ed(),
            LineFormat::Rcs => printer.rcs(),
            LineFormat::SideBySide(columns) => printer.side_by_side(columns),
            LineFormat::Merged(templates) => printer.merged(templates),
        }
    }
}

impl Output for Lines<'_> {
    fn needs(&self) -> Needs {
        let spelling = match self.format {
            LineFormat::Ed | LineFormat::ForwardEd => Spelling::Terminated,
            _ => Spelling::Compared,
        };
        Needs {
            detail: Detail::Lines,
            spelling,
            equal_texts: self.format.prints_equal_files(),
            is_patch: !matches!(
                self.format,
                LineFormat::SideBySide(_) | LineFormat::Merged(_)
            ),
        }
    }

    fn draw(&self, _: usize, report: &FileReport, out: &mut Sink) -> Written {
        if let Body::Structure(differences) = &report.body {
            let view = &self.presentation.view;
            return Ok(match self.format {
                LineFormat::SideBySide(_) => view.write_data(out, differences, report.names()),
                _ => data::print(report, differences, self.presentation, out),
            }?);
        }
        if let Some(changes) = report.changes()
            && (report.has_text_changes() || self.format.prints_equal_files())
        {
            self.draw_titled(report, changes, out)?;
        }
        Ok(sentences::print(report, self.presentation, out)?)
    }
}

/// `body` as `pr` lays it out.
fn paginated(title: &[u8], body: &[u8]) -> io::Result<Vec<u8>> {
    let mut pr = Command::new("pr")
        .arg("-h")
        .arg(title.to_os_str_lossy())
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    let input = pr.stdin.take();
    // Feeding and draining must go on at once, or a full pipe stops both programs. pr's status
    // tells of a failed feed.
    let output = thread::scope(|scope| {
        let feed = || input.map(|mut input| input.write_all(body));
        thread::Builder::new().spawn_scoped(scope, feed)?;
        pr.wait_with_output()
    })?;
    if !output.status.success() {
        return Err(io::Error::other(output.status.to_string()));
    }
    Ok(output.stdout)
}
