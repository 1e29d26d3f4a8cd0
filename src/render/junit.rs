//! Writes JUnit XML, with one test case for each pair of files.

use std::io::{self, Write};

use bstr::ByteSlice;

use super::data::list;
use super::escape::for_markup;
use super::gnu::{Printer, Style};
use super::sentence;
use super::view::View;
use crate::model::By;
use crate::report::{Body, FileReport, Verdict};

/// A case quotes at most this many bytes of the differences. Escaped, that stays far below the 10
/// MB at which libxml2 refuses a text.
const QUOTED_BYTES: usize = 64 << 10;
const OPENING: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"bitdiff\" ";
const CLOSING: &str = "</testsuite>\n</testsuites>\n";
const CASE: &str = "<testcase ";

pub(crate) struct Case {
    name: Vec<u8>,
    /// A case that was skipped has no verdict.
    verdict: Option<Verdict>,
    /// This holds the differences of a pair that fails, or the cause of an error or of the
    /// skipping.
    text: Vec<u8>,
}

impl Case {
    pub(crate) fn of(report: &FileReport, context: usize) -> Self {
        if matches!(report.body, Body::CommonDirectories) {
            return Self::skipped(report.title(), "subdirectories are compared only with -r");
        }
        let mut text = Vec::new();
        if report.verdict == Verdict::Different {
            text = quotation(report, context);
        }
        if report.verdict != Verdict::Same {
            text.extend(bstr::join("\n", report.messages()));
        }
        Self {
            name: report.title(),
            verdict: Some(report.verdict),
            text,
        }
    }

    pub(crate) fn skipped(name: Vec<u8>, cause: &str) -> Self {
        Self {
            name,
            verdict: None,
            text: cause.into(),
        }
    }

    pub(crate) fn is_skipped(&self) -> bool {
        self.verdict.is_none()
    }
}

/// Returns the start of the differences, and a line that says so if that is not all of them.
fn quotation(report: &FileReport, context: usize) -> Vec<u8> {
    let mut buffer = vec![0; QUOTED_BYTES];
    let mut room = &mut buffer[..];
    // Running out of room is the one way in which this can fail.
    let is_whole = write_differences(report, context, &mut room).is_ok();
    let length = QUOTED_BYTES - room.len();
    if is_whole {
        return buffer[..length].to_vec();
    }
    // Whole lines read better, unless that would leave little.
    let line_end = buffer
        .rfind_byte(b'\n')
        .filter(|&end| end > QUOTED_BYTES / 2);
    buffer.truncate(line_end.unwrap_or(length));
    let kibibytes = QUOTED_BYTES >> 10;
    buffer.extend(format!("\n[truncated: only the first {kibibytes} KiB of the diff are shown, and more is left out]\n").bytes());
    buffer
}

/// Writes as much as the report knows, in a plain format.
fn write_differences(report: &FileReport, context: usize, out: &mut impl Write) -> io::Result<()> {
    let about_entry = sentence::about_entry(report)
        .into_iter()
        .map(String::into_bytes);
    for sentence in about_entry.chain(sentence::about_body(report)) {
        out.write_all(&sentence)?;
        writeln!(out)?;
    }
    if let Body::Structure(differences) = &report.body {
        return list::write(differences, None, out);
    }
    let Body::Text(text) = &report.body else {
        return Ok(());
    };
    let names = report.names();
    let diff = text.shown.diff();
    if diff.by != By::Line {
        let view = View::new().context(context);
        return view.write_plain_passages(out, diff, names.old, names.new);
    }
    let style = Style {
        context,
        ..Style::default()
    };
    Printer::new(out, &text.shown.clone().joined(), &style).unified(names)
}

/// Returns the cases in a report that bitdiff wrote, as XML, or `None` if `file` is no such report.
pub(crate) fn cases_in(file: &str) -> Option<&str> {
    let inside = file.strip_prefix(OPENING)?.strip_suffix(CLOSING)?;
    Some(inside.find(CASE).map_or("", |first| &inside[first..]))
}

/// Writes a report with the `earlier` cases, which are XML already, and then `cases`.
pub(crate) fn write(earlier: &str, cases: &[Case], mut out: impl Write) -> io::Result<()> {
    // Text is escaped, so whatever looks like a tag is one.
    let count = |tag: &str, verdict: Option<Verdict>| {
        earlier.matches(tag).count() + cases.iter().filter(|case| case.verdict == verdict).count()
    };
    let mut counts = format!(
        r#"tests="{}" failures="{}" errors="{}""#,
        earlier.matches(CASE).count() + cases.len(),
        count("<failure ", Some(Verdict::Different)),
        count("<error ", Some(Verdict::Trouble)),
    );
    let skipped = count("<skipped ", None);
    if skipped > 0 {
        counts += &format!(r#" skipped="{skipped}""#);
    }
    write!(
        out,
        "{OPENING}{counts}>\n<testsuite name=\"bitdiff\" {counts}>\n{earlier}"
    )?;
    for case in cases {
        write_case(case, &mut out)?;
    }
    out.write_all(CLOSING.as_bytes())
}

fn write_case(case: &Case, out: &mut impl Write) -> io::Result<()> {
    write!(
        out,
        r#"<testcase classname="bitdiff" name="{}">"#,
        for_markup(&case.name)
    )?;
    let text = for_markup(&case.text);
    match case.verdict {
        None => write!(out, r#"<skipped message="{text}"/>"#)?,
        Some(Verdict::Same) => {}
        Some(Verdict::Different) => {
            write!(
                out,
                r#"<failure type="difference" message="The files differ">{text}</failure>"#
            )?;
        }
        Some(Verdict::Trouble) => write!(out, r#"<error type="trouble" message="{text}"/>"#)?,
    }
    writeln!(out, "</testcase>")
}
