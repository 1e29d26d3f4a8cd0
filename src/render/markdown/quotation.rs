//! Quotes the differences of one pair, as printable lines for a fence.

use std::io::{self, Write};

use bstr::ByteSlice;

use crate::model::{Side, Sides};
use crate::patch::read::{Content, Hunk};
use crate::render::data::list;
use crate::render::escape::{printable, printable_lines};
use crate::render::gnu::{Printer, Style, range_line};
use crate::render::sentence;
use crate::report::{Body, FileReport, Mismatch, Note, Verdict};
use crate::token::lines;

/// In a diff that is too long for the report, a line keeps this many bytes, so that one long line
/// does not push out all the others.
const CLIPPED_LINE_BYTES: usize = 500;

/// Returns the start of the differences, which is enough to fill a report of `limit` bytes.
pub(crate) fn quotation(report: &FileReport, context: usize, limit: usize) -> String {
    let quote = |longest_line| {
        let mut quoter = Quoter {
            longest_line,
            limit,
            ..Quoter::default()
        };
        // Running out of room is the one way in which this can fail.
        let is_whole = write_differences(report, context, &mut quoter).is_ok();
        (quoter.text, is_whole)
    };
    match quote(limit) {
        (text, true) => text,
        (_, false) => quote(CLIPPED_LINE_BYTES).0,
    }
}

/// Returns how many lines the quotation would have if there were no limit.
pub(super) fn count_lines(report: &FileReport, context: usize) -> usize {
    let mut counter = LineCounter(0);
    write_differences(report, context, &mut counter).expect("counting cannot fail");
    counter.0
}

fn write_differences(report: &FileReport, context: usize, out: &mut impl Write) -> io::Result<()> {
    // The remarks come first, where they outlast a cut.
    for remark in remarks(report) {
        writeln!(out, "# {}", printable(&remark))?;
    }
    match &report.body {
        Body::Text(text) => {
            let style = Style {
                context,
                ..Style::default()
            };
            Printer::new(out, &text.shown, &style).unified_hunks()
        }
        Body::Structure(differences) => super::data::write(differences, context, out),
        Body::Patch(file) => match &file.content {
            Content::Hunks(hunks) => hunks.iter().try_for_each(|hunk| write_hunk(hunk, out)),
            Content::Binary(_) => Ok(()),
        },
        _ => Ok(()),
    }
}

/// Returns what there is to say of the pair that its row in the table does not say.
fn remarks(report: &FileReport) -> Vec<Vec<u8>> {
    if report.verdict == Verdict::Same || matches!(report.body, Body::Binary(_)) {
        return Vec::new();
    }
    let mut remarks = Vec::new();
    if matches!(
        report.body,
        Body::Encoding { .. } | Body::Mismatch(Mismatch::Kinds(_) | Mismatch::Links)
    ) {
        remarks.extend(sentence::about_body(report));
    }
    let notes = report.notes.iter();
    let notes = notes.filter(|note| !matches!(note, Note::Explanation(_)));
    remarks.extend(notes.map(|note| note.to_string().into_bytes()));
    remarks
}

/// Writes a hunk of a patch, without the colours and the graph that it may have come with.
fn write_hunk(hunk: &Hunk, out: &mut impl Write) -> io::Result<()> {
    if let Some(merge) = &hunk.merge {
        let mut lines = merge.plain.lines_with_terminator();
        return lines.try_for_each(|line| write_line(b"", line, out));
    }
    let ranges = Sides::from_fn(|side| {
        let start = hunk.first_line[side].saturating_sub(1);
        start..start.saturating_add(lines::count(&hunk.texts[side]))
    });
    let heading = [
        &range_line(ranges.as_ref())[..],
        b" ",
        hunk.heading.trim_ascii(),
    ]
    .concat();
    out.write_all(&[heading.trim_ascii_end(), b"\n"].concat())?;
    let mut write_lines = |sign: &[u8], text: &[u8]| {
        let mut lines = text.lines_with_terminator();
        lines.try_for_each(|line| write_line(sign, line, out))
    };
    let mut common_start = 0;
    for edit in &hunk.edits {
        write_lines(b" ", &hunk.texts.old[common_start..edit.old.bytes.start])?;
        for side in Side::BOTH {
            let changed = &hunk.texts[side][edit.spans()[side].bytes.clone()];
            write_lines(list::sign(side).as_bytes(), changed)?;
        }
        common_start = edit.old.bytes.end;
    }
    write_lines(b" ", &hunk.texts.old[common_start..])
}

fn write_line(sign: &[u8], line: &[u8], out: &mut impl Write) -> io::Result<()> {
    out.write_all(sign)?;
    out.write_all(line)?;
    if !line.ends_with(b"\n") {
        out.write_all(b"\n\\ No newline at end of file\n")?;
    }
    Ok(())
}

/// Makes the lines that are written to it printable, and fails once it has `limit` bytes of them.
#[derive(Default)]
struct Quoter {
    text: String,
    limit: usize,
    longest_line: usize,
    /// This is the start of the open line, with one byte more than is shown.
    line: Vec<u8>,
    line_length: usize,
}

impl Quoter {
    fn end_line(&mut self) {
        let mut shown = self.line.len().min(self.longest_line);
        // A character has at most three bytes after its first, which all have this form.
        let continues = |at: usize| self.line.get(at).is_some_and(|byte| byte & 0xC0 == 0x80);
        shown -= (0..shown.min(3))
            .take_while(|back| continues(shown - back))
            .count();
        self.text += &printable_lines(&self.line[..shown]);
        if shown < self.line_length {
            self.text += &format!("… [{} more bytes left out]", self.line_length - shown);
        }
        self.text.push('\n');
        self.line.clear();
        self.line_length = 0;
    }
}

impl Write for Quoter {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        for piece in bytes.lines_with_terminator() {
            let part = piece.strip_suffix(b"\n").unwrap_or(piece);
            let room = self.longest_line.saturating_add(1) - self.line.len();
            self.line.extend(&part[..part.len().min(room)]);
            self.line_length += part.len();
            if part.len() < piece.len() {
                self.end_line();
            }
            if self.text.len() >= self.limit {
                return Err(io::ErrorKind::StorageFull.into());
            }
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

struct LineCounter(usize);

impl Write for LineCounter {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0 += memchr::memchr_iter(b'\n', bytes).count();
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
