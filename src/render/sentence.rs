//! Says in words what became of a pair, where there are no lines to show.

use super::escape::printable;
use crate::model::Sides;
use crate::patch::read::Content;
use crate::patch::{EntryChange, Kind, Mode, Relation};
use crate::report::{Body, FileReport, Mismatch, Note, Verdict};

/// Returns `Files OLD and NEW`, followed by `claim`.
pub(crate) fn about_files(report: &FileReport, claim: &str) -> Vec<u8> {
    about("Files", whole_names(report), claim)
}

/// Says that the files are identical, if they are.
pub(crate) fn about_identity(report: &FileReport) -> Option<Vec<u8>> {
    let is_identical = report.verdict == Verdict::Same && matches!(report.body, Body::Same(_));
    is_identical.then(|| about_files(report, "are identical"))
}

/// Says how two files differ that hold the same data, if they do.
pub(crate) fn about_same_data(report: &FileReport) -> Option<Vec<u8>> {
    report.notes.iter().find_map(|note| match note {
        Note::SameData(claim) => Some(about_files(report, claim)),
        _ => None,
    })
}

/// Returns the sentence that stands in for the changes, if one has to.
pub(crate) fn about_body(report: &FileReport) -> Option<Vec<u8>> {
    let paths = report.files.map(|file| file.path);
    Some(match &report.body {
        Body::Differ | Body::Distance(_) => about_files(report, "differ"),
        Body::Encoding { .. } => about_files(report, "differ only in their encoding"),
        Body::Binary(_) | Body::Bytes(_) => about_binary(whole_names(report)),
        Body::Patch(file) => match file.content {
            Content::Binary(_) => about_binary(file.names()),
            Content::Hunks(_) => return None,
        },
        Body::Mismatch(mismatch) => about_mismatch(report, mismatch),
        Body::CommonDirectories => {
            [b"Common subdirectories: ", paths.old, b" and ", paths.new].concat()
        }
        Body::Same(_) | Body::Within(_) | Body::Text(_) | Body::Structure(_) | Body::Failed => {
            return None;
        }
    })
}

fn about_binary(names: Sides<impl AsRef<[u8]>>) -> Vec<u8> {
    about("Binary files", names, "differ")
}

fn whole_names(report: &FileReport) -> Sides<Vec<u8>> {
    report
        .files
        .map(|file| file.label.map_or_else(|| file.whole_path(), <[u8]>::to_vec))
}

fn about(subject: &str, names: Sides<impl AsRef<[u8]>>, claim: &str) -> Vec<u8> {
    let words = [
        subject.as_bytes(),
        names.old.as_ref(),
        b"and",
        names.new.as_ref(),
        claim.as_bytes(),
    ];
    words.join(&b' ')
}

fn about_mismatch(report: &FileReport, mismatch: &Mismatch) -> Vec<u8> {
    let paths = report.files.map(|file| file.path);
    match mismatch {
        Mismatch::OnlyOn {
            directory, name, ..
        } => [b"Only in ", &directory[..], b": ", name].concat(),
        Mismatch::Kinds(kinds) => {
            let halves = report.names().zip(*kinds);
            let halves = halves.map(|(name, kind)| [name, b" is a ", kind.as_bytes()].concat());
            [b"File ", &halves.old[..], b" while file ", &halves.new].concat()
        }
        Mismatch::Links => about("Symbolic links", paths, "differ"),
        Mismatch::Unmerged => format!("* Unmerged path {}", printable(paths.old)).into_bytes(),
    }
}

/// Returns a line each for a creation, a deletion, a rename, a copy and a change of type or mode.
pub(crate) fn about_entry(report: &FileReport) -> Vec<String> {
    if report.verdict == Verdict::Same {
        return Vec::new();
    }
    let paths = report.files.map(|file| file.path);
    let lines = report.entry.map(|entry| about_change(paths, entry));
    lines.unwrap_or_default()
}

/// Works as [`about_entry`], for the files at these `paths`.
fn about_change(paths: Sides<&[u8]>, entry: &EntryChange) -> Vec<String> {
    let Sides {
        old: old_path,
        new: path,
    } = paths.map(printable);
    let origin = entry.origin.map(|origin| match origin.relation {
        Relation::Rename => format!("renamed: {old_path} → {path}"),
        Relation::Copy => format!("copied: {old_path} → {path}"),
    });
    let path = if entry.modes().new.is_some() {
        path
    } else {
        old_path
    };
    let kind = about_kind(entry).map(|kind| format!("{kind}: {path}"));
    origin.into_iter().chain(kind).collect()
}

/// Says that a file is new or deleted, or how its mode or type changed, or else that it is no
/// ordinary file.
pub(super) fn about_kind(entry: &EntryChange) -> Option<String> {
    let modes = entry.modes();
    match (modes.old, modes.new) {
        (None, Some(new)) => Some(format!("new {}", noun(new))),
        (Some(old), None) => Some(format!("deleted {}", noun(old))),
        (Some(old), Some(new)) => {
            let unchanged = || (new.kind() != Kind::File).then(|| noun(new).into());
            about_modes(Sides::new(old, new)).or_else(unchanged)
        }
        (None, None) => None,
    }
}

/// Says how the mode or the type of a file changed, without its name.
pub(crate) fn about_modes(modes: Sides<Mode>) -> Option<String> {
    let Sides { old, new } = modes;
    if old.kind() != new.kind() {
        return Some(format!("{} → {}", noun(old), noun(new)));
    }
    (old != new).then(|| format!("mode {old} → {new}"))
}

fn noun(mode: Mode) -> &'static str {
    match mode.kind() {
        Kind::File if mode == Mode::EXECUTABLE => "executable file",
        Kind::File => "file",
        Kind::Link => "symbolic link",
        Kind::Submodule => "submodule",
    }
}
