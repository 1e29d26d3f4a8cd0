//! Says in JSON what a report holds.

use std::io::{self, Write};

use super::data;
use super::pair::{END, Head, Script, Status};
use crate::diff::Diff;
use crate::model::Side;
use crate::patch::{EntryChange, Relation};
use crate::render::sentence;
use crate::report::{Body, FileReport, Mismatch, Verdict};
use crate::structure::Differences;

pub(crate) struct ReportWriter {
    /// The diff of two empty texts. It gives `by` and `metric` to a pair that needed no script.
    pub(crate) no_edits: Diff<'static>,
    pub(crate) refine: bool,
}

impl ReportWriter {
    pub(crate) fn write(&self, report: &FileReport, out: &mut impl Write) -> io::Result<()> {
        if matches!(report.body, Body::CommonDirectories) {
            return Ok(());
        }
        let modes = report.entry.map(EntryChange::modes).unwrap_or_default();
        let origin = report.entry.and_then(|entry| entry.origin);
        let rename = origin.filter(|origin| origin.relation == Relation::Rename);
        let head = Head {
            paths: report.names(),
            encodings: report.files.map(|file| file.encoding),
            modes: modes.map(|mode| mode.map(|mode| mode.to_string())),
            similarity: rename.map(|rename| rename.similarity),
            status: status(report),
            message: message(report),
        };
        head.write(out)?;
        let (distance, omitted) = match &report.body {
            Body::Text(text) => (text.distance, text.omitted),
            Body::Structure(differences) => return self.write_data(report, differences, out),
            Body::Within(cost) => (cost.edits, None),
            Body::Same(_) | Body::Encoding { .. } => (0, None),
            _ => return out.write_all(END),
        };
        if let Some(syntax) = report.syntax {
            data::write_changes(syntax, distance, None, out)?;
            return out.write_all(END);
        }
        let changes = report.changes();
        let no_edits = Diff {
            minimal: !matches!(report.body, Body::Within(cost) if !cost.minimal),
            ..self.no_edits.clone()
        };
        let script = Script {
            diff: changes.map_or(&no_edits, |changes| changes.diff()),
            distance,
            omitted_edits: omitted.map(|omitted| omitted.edits),
            refine: self.refine,
        };
        let mut edits = changes.into_iter().flat_map(|changes| changes.counted());
        script.write(&mut edits, out)?;
        out.write_all(END)
    }

    /// Values have changes, and lines in any order have edits as other lines do.
    fn write_data(
        &self,
        report: &FileReport,
        differences: &Differences,
        out: &mut impl Write,
    ) -> io::Result<()> {
        let distance = differences.distance();
        if let Some(syntax) = report.syntax {
            data::write_changes(syntax, distance, Some(differences), out)?;
            return out.write_all(END);
        }
        let diff = Diff {
            old: differences.texts.old,
            new: differences.texts.new,
            ..self.no_edits.with_edits(data::edits_of_lines(differences))
        };
        let script = Script {
            diff: &diff,
            distance,
            omitted_edits: Some(distance - diff.edits.len()).filter(|&omitted| omitted > 0),
            refine: false,
        };
        script.write(&mut diff.edits.iter(), out)?;
        out.write_all(END)
    }
}

fn status(report: &FileReport) -> Status {
    // Under `--tree`, what became of a path says more than that its content is binary.
    let in_tree = report.tree.and(report.entry);
    match (report.verdict, &report.body) {
        (Verdict::Same, _) => Status::Same,
        (Verdict::Trouble, _) => Status::Error,
        _ if in_tree.is_some_and(EntryChange::changes_kind) => Status::TypeChanged,
        (_, Body::Binary(_)) if in_tree.is_none() || report.files.all(|file| file.exists) => {
            Status::Binary
        }
        (_, Body::Mismatch(mismatch)) => match mismatch {
            Mismatch::OnlyOn {
                side: Side::Old, ..
            } => Status::Removed,
            Mismatch::OnlyOn {
                side: Side::New, ..
            } => Status::Added,
            Mismatch::Kinds(_) => Status::TypeChanged,
            Mismatch::Links | Mismatch::Unmerged => Status::Changed,
        },
        _ if !report.files.old.exists => Status::Added,
        _ if !report.files.new.exists => Status::Removed,
        _ => Status::Changed,
    }
}

/// The cause of an error, or why a pair without edits differs.
fn message(report: &FileReport) -> Option<String> {
    match &report.body {
        Body::Failed => report.messages().next(),
        Body::Encoding { cause, .. } => Some(cause.clone()),
        Body::Mismatch(Mismatch::Unmerged) => Some("the path is unmerged".into()),
        _ if report.is_entry_only() => Some(sentence::about_entry(report).join("; ")),
        _ => None,
    }
}
