//! Writes the objects that only the command has: those of reports, of data and of matches.

use std::io::{self, Write};

use bstr::ByteSlice;

use super::pair::{END, EditWriter, Head, PATH, ScriptFields, Status, TEXT};
use crate::diff::Diff;
use crate::model::{Edit, Op, Side, Sides, Span};
use crate::patch::{EntryChange, Relation};
use crate::render::sentence;
use crate::report::{Body, FileReport, Mismatch, Verdict};
use crate::search::Match;
use crate::structure::{Change, Differences, Kind, Syntax};

pub(crate) struct ReportWriter {
    /// This diff of two empty texts gives `by` and `metric` to a pair that needed no script.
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
            Body::Within(cost) => (*cost, None),
            Body::Same(_) | Body::Encoding { .. } => (0, None),
            _ => return out.write_all(END),
        };
        if let Some(syntax) = report.syntax {
            write_changes(syntax, distance, None, out)?;
            return out.write_all(END);
        }
        let changes = report.changes();
        let script = ScriptFields {
            diff: changes.map_or(&self.no_edits, |changes| changes.diff()),
            distance,
            omitted_edits: omitted.map(|omitted| omitted.edits),
            refine: self.refine,
        };
        let mut edits = changes.into_iter().flat_map(|changes| changes.counted());
        script.write(&mut edits, out)?;
        out.write_all(END)
    }

    /// Writes the rest of a comparison as data. Values have changes, and lines in any order have
    /// edits as other lines do.
    fn write_data(
        &self,
        report: &FileReport,
        differences: &Differences,
        out: &mut impl Write,
    ) -> io::Result<()> {
        let distance = differences.distance();
        if let Some(syntax) = report.syntax {
            write_changes(syntax, distance, Some(differences), out)?;
            return out.write_all(END);
        }
        let diff = Diff {
            old: differences.texts.old,
            new: differences.texts.new,
            ..self.no_edits.with_edits(edits_of_lines(differences))
        };
        let script = ScriptFields {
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

/// Returns the cause of an error, or why a pair without edits differs.
fn message(report: &FileReport) -> Option<String> {
    match &report.body {
        Body::Failed => report.messages().next(),
        Body::Encoding { cause, .. } => Some(cause.clone()),
        Body::Mismatch(Mismatch::Unmerged) => Some("the path is unmerged".into()),
        _ if report.is_entry_only() => Some(sentence::about_entry(report).join("; ")),
        _ => None,
    }
}

/// Writes the fields of a pair that was compared as data. `differences` is `None` if there are none
/// to list.
fn write_changes(
    syntax: Syntax,
    distance: usize,
    differences: Option<&Differences>,
    out: &mut impl Write,
) -> io::Result<()> {
    write!(
        out,
        r#","structure":"{}","distance":{distance}"#,
        syntax.name()
    )?;
    let Some(differences) = differences else {
        return out.write_all(br#","changes":[]"#);
    };
    let moved = differences.moved_columns();
    if !moved.is_empty() {
        let names: Vec<_> = moved.iter().map(|name| name.to_str_lossy()).collect();
        out.write_all(br#","moved_columns":"#)?;
        serde_json::to_writer(&mut *out, &names)?;
    }
    if !differences.omitted().is_empty() {
        write!(out, r#","omitted_changes":{}"#, differences.omitted().len())?;
    }
    out.write_all(br#","changes":["#)?;
    for (index, change) in differences.changes().iter().enumerate() {
        if index > 0 {
            out.write_all(b",")?;
        }
        write_change(differences, change, out)?;
    }
    out.write_all(b"]")
}

fn write_change(
    differences: &Differences,
    change: &Change,
    out: &mut impl Write,
) -> io::Result<()> {
    let operation = match change.kind {
        Kind::Add => "add",
        Kind::Remove => "remove",
        Kind::Change => "change",
    };
    write!(out, r#"{{"op":"{operation}","#)?;
    PATH.write(&differences.path(change), out)?;
    if let Some(key) = differences.key(change) {
        out.write_all(br#","key":"#)?;
        serde_json::to_writer(&mut *out, &key.to_str_lossy())?;
    }
    for side in Side::BOTH {
        let Some(text) = differences.value(change, side) else {
            continue;
        };
        let name = Sides::new("old", "new")[side];
        let line = differences.line(change, side);
        let extent = differences.extent(change, side);
        write!(
            out,
            r#","{name}":{{"line":{line},"bytes":[{},{}],"#,
            extent.start(),
            extent.end()
        )?;
        TEXT.write(text, out)?;
        out.write_all(b"}")?;
    }
    out.write_all(b"}")
}

/// Returns an edit for each line that is left over. They have no place on the other side, so the
/// removed lines go at the start of the new text, and the added ones come at the end of the old.
fn edits_of_lines(differences: &Differences) -> Vec<Edit> {
    let old_text = differences.texts.old;
    let old_lines = crate::token::lines::count(old_text);
    let old_end = Span {
        tokens: old_lines..old_lines,
        bytes: old_text.len()..old_text.len(),
    };
    let spans = Sides::from_fn(|side| {
        let span = |change: &Change| {
            let line = differences.line(change, side);
            Span {
                tokens: line - 1..line,
                bytes: differences.extent(change, side).range(),
            }
        };
        let changes = differences
            .changes()
            .iter()
            .filter(|change| change.kind.has(side));
        let mut spans: Vec<Span> = changes.map(span).collect();
        spans.sort_unstable_by_key(|span| span.bytes.start);
        spans
    });
    let deletions = spans.old.into_iter().map(|old| Edit {
        op: Op::Delete,
        old,
        new: Span::default(),
    });
    let insertions = spans.new.into_iter().map(|new| Edit {
        op: Op::Insert,
        old: old_end.clone(),
        new,
    });
    deletions.chain(insertions).collect()
}

/// Writes the object of one match of a search. `texts` has the pattern as its old side, and what
/// matched as its new side.
pub(crate) fn write_match(
    path: &[u8],
    texts: Sides<&[u8]>,
    found: &Match,
    out: &mut impl Write,
) -> io::Result<()> {
    out.write_all(br#"{"version":1,"#)?;
    PATH.write(path, out)?;
    write!(
        out,
        r#","bytes":[{},{}]"#,
        found.bytes.start, found.bytes.end
    )?;
    write!(out, r#","line":{},"#, found.line)?;
    TEXT.write(texts.new, out)?;
    write!(out, r#","distance":{},"edits":"#, found.distance)?;
    EditWriter::new(texts, None).write_list(&mut found.edits.iter(), out)?;
    out.write_all(END)
}
