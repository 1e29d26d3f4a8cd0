//! Words the header of a pair from its report.

use super::display::adds_opening_marker;
use super::escape::printable;
use super::header::Header;
use super::sentence;
use super::stat::{Change, counted};
use super::status::Status;
use crate::model::{By, Side, Sides};
use crate::patch::read::FilePatch;
use crate::report::{Body, Excerpt, FileReport, Mismatch, Verdict};

impl Header {
    /// Returns the header of the pair, if there is something to show of it. A file that only
    /// moved with its folder has none, since [`Self::of_folder`] speaks for it.
    pub(crate) fn of(report: &FileReport) -> Option<Self> {
        let mut header = Self::of_names(report.names());
        header.tell_status(report);
        match &report.body {
            Body::Same(_) | Body::Within(_) => {
                let has_status = report.is_entry_only() && !header.status.is_empty();
                return has_status.then_some(header);
            }
            Body::CommonDirectories | Body::Failed => return None,
            Body::Mismatch(mismatch) => return Some(header.of_mismatch(mismatch)),
            Body::Differ | Body::Distance(_) => header.add_remark("the files differ"),
            Body::Encoding { .. } => {
                header.add_remark("the files differ only in their encoding");
            }
            Body::Bytes(changes) => {
                let sizes = changes.texts.map(|text| text.len() as u64);
                header.add_remark(&about_sizes(report, Some(sizes)));
            }
            Body::Text(text) if text.shown.diff().by != By::Line => {
                header.add_remark(&format!("by {}", text.shown.diff().by));
            }
            Body::Text(_) | Body::Binary(_) | Body::Patch(_) | Body::Structure(_) => {}
        }
        match Change::of(report) {
            Some(Change::Tokens(counts)) => header.counts = counts,
            Some(Change::Binary(sizes)) => header.add_remark(&about_sizes(report, sizes)),
            None => {}
        }
        Some(header)
    }

    /// Returns the header of a renamed folder, if `report` is on the first of its files.
    pub(crate) fn of_folder(report: &FileReport) -> Option<Self> {
        let rename = report.tree?.folder.as_deref()?;
        let names = rename.folders.as_ref().map(|folder| match &folder[..] {
            [] => b"./",
            folder => folder,
        });
        rename.is_first.then(|| Self {
            status: "renamed".into(),
            remark: counted(rename.count, "file"),
            ..Self::of_names(names)
        })
    }

    fn tell_status(&mut self, report: &FileReport) {
        let entry = report.entry.filter(|_| report.verdict != Verdict::Same);
        let moved_with_folder = report.tree.is_some_and(|tree| tree.folder.is_some());
        let origin = entry.and_then(|entry| entry.origin);
        let origin = origin.filter(|_| !moved_with_folder);
        let origin = origin.map(|origin| Status::From(origin).word().to_owned());
        let mut kind = entry.and_then(sentence::about_kind);
        match Status::of(report) {
            Some(Status::Added) => {
                kind.get_or_insert("new file".into());
                self.name_only(Side::New, report);
            }
            Some(Status::Deleted) => {
                kind.get_or_insert("deleted file".into());
                self.name_only(Side::Old, report);
            }
            _ => {}
        }
        let merge = match report.body {
            Body::Patch(file) => about_merge(file),
            _ => None,
        };
        let mut words = origin.into_iter().chain(kind).chain(merge);
        self.status = words.next().unwrap_or_default();
        // Only one status comes before the names, so that they stay easy to find.
        self.remark = words.next().unwrap_or_default();
    }

    fn add_remark(&mut self, remark: &str) {
        if !self.remark.is_empty() {
            self.remark += ", ";
        }
        self.remark += remark;
    }

    /// Leaves out the name of the side that lacks the file, unless the user gave it a label.
    fn name_only(&mut self, side: Side, report: &FileReport) {
        self.names[side] = Some(printable(report.files[side].name()));
        if report.files[side.other()].label.is_none() {
            self.names[side.other()] = None;
        }
    }

    fn of_mismatch(mut self, mismatch: &Mismatch) -> Self {
        match mismatch {
            Mismatch::OnlyOn {
                side,
                directory,
                name,
            } => {
                self.status = format!("Only in {}", printable(directory));
                self.names = Sides::from_fn(|it| (it == *side).then(|| printable(name)));
            }
            Mismatch::Kinds(Sides { old, new }) => self.status = format!("{old} → {new}"),
            Mismatch::Links => self.add_remark("the symbolic links differ"),
            Mismatch::Unmerged => self.status = "Unmerged path".into(),
        }
        self
    }
}

/// Returns the status of a file whose patch is a combined diff.
fn about_merge(file: &FilePatch) -> Option<String> {
    if !file.is_merge {
        return None;
    }
    let hunks: Vec<Excerpt> = Excerpt::of_hunks(file).collect();
    Some(match hunks.iter().map(Excerpt::parents).max() {
        _ if hunks.iter().any(adds_opening_marker) => "conflict".into(),
        Some(parents @ 3..) => format!("merge of {parents}"),
        _ => "merge".into(),
    })
}

fn about_sizes(report: &FileReport, sizes: Option<Sides<u64>>) -> String {
    let Some(Sides { old, new }) = sizes else {
        return "binary".into();
    };
    let size = |bytes: u64| format!("{bytes} byte{}", if bytes == 1 { "" } else { "s" });
    match Status::of(report) {
        Some(Status::Added) => format!("binary, {}", size(new)),
        Some(Status::Deleted) => format!("binary, {}", size(old)),
        _ => format!("binary, {old} → {}", size(new)),
    }
}
