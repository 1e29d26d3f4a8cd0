//! Writes the unified format.

use std::io::{self, Write};
use std::ops::Range;

use super::palette::{Palette, Role};
use super::printer::{Printer, Style};
use crate::diff::{Changes, Diff, Run, runs};
use crate::model::{By, Side, Sides};

/// Writes a diff by line in the unified format, which `patch` and `git apply` take.
///
/// ```
/// let mut patch = Vec::new();
/// bitdiff::render::Unified::new("a", "b").write(&bitdiff::diff("x\n", "y\n")?, &mut patch)?;
/// assert_eq!(patch, b"--- a\n+++ b\n@@ -1 +1 @@\n-x\n+y\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Unified<'a> {
    labels: Sides<&'a [u8]>,
    context: usize,
    color: bool,
}

impl<'a> Unified<'a> {
    /// Starts with these labels in the header, 3 lines of context and no colour.
    pub fn new(old: &'a (impl AsRef<[u8]> + ?Sized), new: &'a (impl AsRef<[u8]> + ?Sized)) -> Self {
        Self {
            labels: Sides::new(old.as_ref(), new.as_ref()),
            context: Style::default().context,
            color: false,
        }
    }

    /// Sets the number of unchanged lines around each change.
    #[must_use]
    pub fn context(self, context: usize) -> Self {
        Self { context, ..self }
    }

    /// Sets whether to colour the lines with ANSI escape sequences.
    #[must_use]
    pub fn color(self, color: bool) -> Self {
        Self { color, ..self }
    }

    /// Writes nothing if the texts are the same, and fails if the diff is not by line.
    pub fn write(&self, diff: &Diff, out: impl Write) -> io::Result<()> {
        if diff.by != By::Line {
            return Err(io::Error::new(
                io::ErrorKind::InvalidInput,
                "the unified format needs a diff by line",
            ));
        }
        let style = Style {
            context: self.context,
            palette: self.color.then(Palette::default),
            ..Style::default()
        };
        if diff.edits.is_empty() {
            return Ok(());
        }
        let changes = Changes::of(diff.clone()).joined();
        Printer::new(out, &changes, &style).unified(self.labels)
    }

    /// Returns the patch as a `String`. It fails as [`Self::write`] does, and if the patch is not
    /// UTF-8.
    pub fn to_string(&self, diff: &Diff) -> io::Result<String> {
        let mut patch = Vec::new();
        self.write(diff, &mut patch)?;
        String::from_utf8(patch).map_err(|error| io::Error::new(io::ErrorKind::InvalidData, error))
    }
}

impl<W: Write> Printer<'_, W> {
    pub(crate) fn unified(&mut self, labels: Sides<&[u8]>) -> io::Result<()> {
        self.own_line(Some(Role::Header), &[b"--- ", labels.old].concat(), None)?;
        self.own_line(Some(Role::Header), &[b"+++ ", labels.new].concat(), None)?;
        self.unified_hunks()
    }

    /// Writes what follows the header.
    pub(crate) fn unified_hunks(&mut self) -> io::Result<()> {
        let hunks = self.hunks();
        self.in_parts(|parts| {
            for (hunk, heading) in hunks {
                let lines = Sides::new(&hunk.old.tokens, &hunk.new.tokens);
                parts.own_line(Some(Role::Range), range_line(lines), heading)?;
                for run in runs(hunk.edits, hunk.spans()) {
                    match run {
                        Run::Equal(spans) => parts.lines(Side::Old, &spans.old, b" ", None)?,
                        Run::Changed(edit) => {
                            parts.changed_lines(edit, Side::Old, b"-")?;
                            parts.changed_lines(edit, Side::New, b"+")?;
                        }
                    }
                }
            }
            Ok(())
        })
    }
}

/// Returns the line that starts a hunk of these `lines`, which count from 0.
pub(crate) fn range_line(lines: Sides<&Range<usize>>) -> Vec<u8> {
    let mut text = Vec::with_capacity("@@ -100000,100 +100000,100 @@".len());
    push_range(&mut text, b"@@ -", lines.old);
    push_range(&mut text, b" +", lines.new);
    text.extend_from_slice(b" @@");
    text
}

/// Adds one side's range. A count of 1 is left out, and an empty range names the line before it.
fn push_range(text: &mut Vec<u8>, sign: &[u8], lines: &Range<usize>) {
    let mut number = itoa::Buffer::new();
    text.extend_from_slice(sign);
    text.extend_from_slice(number.format(lines.end.min(lines.start + 1)).as_bytes());
    if lines.len() != 1 {
        text.push(b',');
        text.extend_from_slice(number.format(lines.len()).as_bytes());
    }
}
