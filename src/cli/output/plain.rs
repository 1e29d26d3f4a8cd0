//! The formats that programs read: those of GNU diff, git's patch, JSON and JSON Patch.
//!
//! The file ends with what is printed where a pair has no changed lines to show, which is a
//! sentence or a list of changed values. The other outputs use those too.

use std::io::{self, Write};
use std::process::{Command, Stdio};
use std::thread;

use bstr::ByteSlice;

use super::links;
use super::protocol::{Output, Written};
use crate::cli::config::{Config, LineFormat, Presentation};
use crate::cli::failure::OutputError;
use crate::cli::judge::{Detail, Needs, Spelling};
use crate::cli::locale;
use crate::cli::sink::Sink;
use crate::diff::{Changes, Diff};
use crate::model::Sides;
use crate::patch::quote;
use crate::render::data::{json_patch, list};
use crate::render::display::Model;
use crate::render::escape::printable;
use crate::render::gnu::{Printer, TimeForm, header};
use crate::render::header::Header;
use crate::render::json::ReportWriter;
use crate::render::{git, sentence};
use crate::report::{Body, FileReport, Note, Pairing, Verdict};
use crate::structure::Differences;

/// Prints one of the formats of GNU diff.
pub(super) struct GnuFormat<'a> {
    format: &'a LineFormat,
    presentation: &'a Presentation,
    time_form: TimeForm,
}

impl<'a> GnuFormat<'a> {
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

    /// Returns the command that would compare just this pair.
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

impl Output for GnuFormat<'_> {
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
            shows_hex: false,
        }
    }

    fn draw(&self, report: &FileReport, _: Option<&Model>, out: &mut Sink) -> Written {
        if let Body::Structure(differences) = &report.body {
            return Ok(match self.format {
                LineFormat::SideBySide(_) => draw_data(report, differences, self.presentation, out),
                _ => print_data(report, differences, self.presentation, out),
            }?);
        }
        if let Some(changes) = report.changes()
            && (report.has_text_changes() || self.format.prints_equal_files())
        {
            self.draw_titled(report, changes, out)?;
        }
        Ok(print_sentences(report, self.presentation, out)?)
    }
}

/// Returns `body` as the program `pr` lays it out.
fn paginated(title: &[u8], body: &[u8]) -> io::Result<Vec<u8>> {
    let mut pr = Command::new("pr")
        .arg("-h")
        .arg(title.to_os_str_lossy())
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    let input = pr.stdin.take();
    // Writing and reading must go on at once, or a full pipe stops both programs. If the writing
    // fails, the exit status of `pr` tells of it.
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

/// Prints the patch that `git apply` takes.
pub(super) struct GitPatch<'a>(pub(super) &'a Presentation);

impl Output for GitPatch<'_> {
    fn needs(&self) -> Needs {
        Needs {
            spelling: Spelling::Raw,
            ..Detail::Lines.into()
        }
    }

    fn draw(&self, report: &FileReport, _: Option<&Model>, out: &mut Sink) -> Written {
        if let Body::Structure(differences) = &report.body {
            return Ok(print_data(report, differences, self.0, out)?);
        }
        match report.entry {
            Some(entry) if report.verdict == Verdict::Different => {
                git::write(report, entry, &self.0.style, out)?;
            }
            _ => print_sentences(report, self.0, out)?,
        }
        Ok(())
    }
}

/// Prints a JSON object for each pair.
pub(super) struct Json(ReportWriter);

impl Json {
    pub(super) fn new(config: &Config) -> Self {
        let options = &config.comparison.options;
        Self(ReportWriter {
            no_edits: Diff::new(
                Sides::both(b""),
                options.by,
                options.engine.metric,
                Vec::new(),
            ),
            refine: config.output.refines,
        })
    }
}

impl Output for Json {
    fn needs(&self) -> Needs {
        Needs {
            spelling: Spelling::Decoded,
            ..Detail::Edits.into()
        }
    }

    fn draw(&self, report: &FileReport, _: Option<&Model>, out: &mut Sink) -> Written {
        Ok(self.0.write(report, out)?)
    }

    fn shows_note(&self, note: &Note) -> bool {
        matches!(note, Note::NotShortest | Note::Deviation(_))
    }
}

/// Prints an RFC 6902 patch for one pair.
pub(super) struct JsonPatch;

impl Output for JsonPatch {
    fn needs(&self) -> Needs {
        Detail::Edits.into()
    }

    fn draw(&self, report: &FileReport, _: Option<&Model>, out: &mut Sink) -> Written {
        match &report.body {
            Body::Structure(differences) => json_patch::write(differences, out)?,
            _ if report.verdict == Verdict::Same => out.write_all(json_patch::EMPTY)?,
            _ => {}
        }
        Ok(())
    }
}

fn draw_data(
    report: &FileReport,
    differences: &Differences,
    presentation: &Presentation,
    out: &mut Sink,
) -> io::Result<()> {
    let view = presentation
        .view
        .clone()
        .links(links::of(report, presentation));
    view.write_header(out, &Header::of(report).unwrap_or_default())?;
    view.write_data(out, differences, presentation.style.context)
}

/// Prints the list of changes of a pair that was compared as data, in the place of a patch.
pub(super) fn print_data(
    report: &FileReport,
    differences: &Differences,
    presentation: &Presentation,
    out: &mut Sink,
) -> io::Result<()> {
    // Among many files, the list starts with the header that a patch of the pair would have.
    if report.entry.is_some() {
        let prefixed = |(prefix, path): (&[u8], &[u8])| quote::for_git(&[prefix, path].concat());
        let paths = report
            .files
            .map(|file| file.path.strip_prefix(b"/").unwrap_or(file.path));
        let names = Sides::<&[u8]>::new(b"a/", b"b/").zip(paths).map(prefixed);
        out.line(&[b"diff --git ", &names.old, b" ", &names.new])?;
        list::write_header(names.as_ref().map(Vec::as_slice), out)?;
    } else if report.pairing == Pairing::Found {
        let names = report.names().map(quote::for_gnu);
        out.line(&[
            &presentation.command_line,
            b" ",
            &names.old,
            b" ",
            &names.new,
        ])?;
        list::write_header(names.as_ref().map(Vec::as_slice), out)?;
    }
    for sentence in sentence::about_entry(report) {
        out.line(&[b"# ", sentence.as_bytes()])?;
    }
    list::write(differences, presentation.style.palette.as_ref(), out)
}

/// Returns the sentence that stands in for the changes, if one has to.
pub(super) fn sentence_for_changes(
    report: &FileReport,
    presentation: &Presentation,
) -> Option<Vec<u8>> {
    let identity = || sentence::about_identity(report).filter(|_| presentation.reports_identical);
    let mut sentence = sentence::about_body(report).or_else(identity)?;
    if presentation.audience.wants_view && matches!(report.body, Body::CommonDirectories) {
        sentence.extend(b" (not compared; -r or --tree compares them)");
    }
    Some(sentence)
}

/// Prints the sentence that stands in for the changes, and tells of a change of mode or name if
/// nothing else differs.
pub(super) fn print_sentences(
    report: &FileReport,
    presentation: &Presentation,
    out: &mut Sink,
) -> io::Result<()> {
    if report.is_entry_only() {
        for sentence in sentence::about_entry(report) {
            print_sentence(sentence.as_bytes(), presentation, out)?;
        }
    }
    match sentence_for_changes(report, presentation) {
        Some(sentence) => print_sentence(&sentence, presentation, out),
        None => Ok(()),
    }
}

pub(super) fn print_sentence(
    sentence: &[u8],
    presentation: &Presentation,
    out: &mut Sink,
) -> io::Result<()> {
    if presentation.audience.wants_view {
        out.line(&[printable(sentence).as_bytes()])
    } else if presentation.assists_merge {
        // `sdiff -o` knows a sentence by the blank before it.
        out.line(&[b" ", sentence])
    } else {
        out.line(&[sentence])
    }
}
