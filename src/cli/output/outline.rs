//! Prints what holds the files of the view together: the gaps between them, the rules of commits, and
//! the total of a tree. Files are drawn in any order, so this can only be added as they are printed.

use std::io::{self, Write};
use std::sync::Mutex;

use bstr::ByteSlice;
use unicode_width::UnicodeWidthStr;

use super::protocol::{Collected, lock};
use crate::cli::config::{Caller, Presentation};
use crate::cli::source::git;
use crate::patch::read::CommitStarts;
use crate::render::header::Header;
use crate::render::relay::{self, Colours};
use crate::render::stat::Total;
use crate::report::{Body, FileReport, Pairing, Verdict};

pub(super) struct Outline<'a> {
    presentation: &'a Presentation,
    /// Each report that starts with a header has the row for the gap above it. The row is empty,
    /// except beside the graph of a log.
    gaps: Collected<Vec<u8>>,
    progress: Mutex<Progress>,
}

#[derive(Default)]
struct Progress {
    /// This is false at the start of the output, and after a blank row.
    needs_gap: bool,
    /// Text is passed on as it is until a patch is seen, since a pager gets all of git's output.
    has_patch: bool,
    commits: CommitStarts,
    /// This counts the files of trees.
    total: Total,
}

impl<'a> Outline<'a> {
    pub(super) fn new(presentation: &'a Presentation) -> Self {
        Self {
            presentation,
            gaps: Collected::default(),
            progress: Mutex::new(Progress {
                // Git starts its external diff and its difftool anew for each file.
                needs_gap: git::is_later_call(),
                ..Progress::default()
            }),
        }
    }

    pub(super) fn collect(&self, number: usize, report: &FileReport) {
        let audience = self.presentation.audience;
        let mut gap = Vec::new();
        if let Body::Patch(file) = report.body {
            lock(&self.progress).has_patch = true;
            let colours = Colours::kept_if(audience.wants_colour);
            gap = relay::relayed(file.margin.prefix(usize::MAX), colours);
        } else if report.pairing == Pairing::Found
            && audience.caller == Caller::User
            && report.verdict == Verdict::Different
        {
            lock(&self.progress).total.add(report);
        }
        if Header::of(report).is_some() || Header::of_folder(report).is_some() {
            self.gaps.put(number, gap);
        }
    }

    /// Prints what comes before the report with this `number`.
    pub(super) fn start_report(&self, number: usize, out: &mut impl Write) -> io::Result<()> {
        let Some(gap) = self.gaps.take(number) else {
            return Ok(());
        };
        if std::mem::replace(&mut lock(&self.progress).needs_gap, true) {
            out.write_all(gap.trim_ascii_end())?;
            out.write_all(b"\n")?;
        }
        Ok(())
    }

    /// Prints the `text` between the files of a patch, with a rule where a commit starts.
    pub(super) fn print_text(&self, text: &[u8], out: &mut impl Write) -> io::Result<()> {
        let mut rows = Vec::with_capacity(text.len());
        let mut progress = lock(&self.progress);
        for line in text.lines_with_terminator() {
            match progress.commits.find(line) {
                Some(words) if progress.has_patch => {
                    let (body, ending) = line.split_at(line.trim_ascii_end().len());
                    let rule = self.presentation.view.commit_rule(words.width());
                    rows.extend([body, &rule, ending].concat());
                }
                _ => rows.extend_from_slice(line),
            }
        }
        if let Some(last) = text.lines().next_back() {
            // Beside a graph, a blank row still has the edges.
            let last = relay::relayed(last, Colours::Dropped);
            progress.needs_gap = last.iter().any(|byte| !b" |\\/".contains(byte));
        }
        // Other threads go on collecting while a pager keeps this one waiting.
        drop(progress);
        out.write_all(&rows)
    }

    pub(super) fn finish(&self, out: &mut impl Write) -> io::Result<()> {
        let total = &lock(&self.progress).total;
        if total.files == 0 {
            return Ok(());
        }
        writeln!(out)?;
        self.presentation.view.write_total(out, &total.to_string())
    }
}
