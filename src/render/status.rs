//! Says in one letter or word what became of a path, and writes the lines of `--name-status`.

use std::io::{self, Write};

use crate::model::Sides;
use crate::patch::{EntryChange, Origin, Relation, quote};
use crate::report::{Body, FileReport, Mismatch, Verdict};

#[derive(Clone, Copy)]
pub(super) enum Status {
    Added,
    Deleted,
    Modified,
    /// The path changed between a file, a link, a submodule and the like.
    Retyped,
    /// The file was renamed or copied.
    From(Origin),
    Unmerged,
}

impl Status {
    /// Returns `None` unless the pair differs.
    pub(super) fn of(report: &FileReport) -> Option<Self> {
        if report.verdict != Verdict::Different {
            return None;
        }
        if let Some(origin) = report.entry.and_then(|entry| entry.origin) {
            return Some(Self::From(origin));
        }
        let exists = report
            .files
            .map(|file| file.exists && file.path != b"/dev/null");
        Some(match report.body {
            Body::Mismatch(Mismatch::Unmerged) => Self::Unmerged,
            _ if !exists.old => Self::Added,
            _ if !exists.new => Self::Deleted,
            Body::Mismatch(Mismatch::Kinds(_)) => Self::Retyped,
            _ if report.entry.is_some_and(EntryChange::changes_kind) => Self::Retyped,
            _ => Self::Modified,
        })
    }

    fn letter(self) -> char {
        self.letter_and_word().0
    }

    pub(super) fn word(self) -> &'static str {
        self.letter_and_word().1
    }

    fn letter_and_word(self) -> (char, &'static str) {
        match self {
            Self::Added => ('A', "added"),
            Self::Deleted => ('D', "deleted"),
            Self::Modified => ('M', "changed"),
            Self::Retyped => ('T', "changed in type"),
            Self::From(origin) => match origin.relation {
                Relation::Rename => ('R', "renamed"),
                Relation::Copy => ('C', "copied"),
            },
            Self::Unmerged => ('U', "unmerged"),
        }
    }
}

/// Writes the line that `git diff --name-status` has for the pair, if it differs.
pub(crate) fn write(report: &FileReport, out: &mut impl Write) -> io::Result<()> {
    let Some(status) = Status::of(report) else {
        return Ok(());
    };
    let Sides { old, new } = report.files.map(|file| file.path);
    let dissimilarity = report.entry.and_then(|entry| entry.dissimilarity);
    let (score, paths) = match status {
        Status::From(origin) => (Some(origin.similarity), &[old, new][..]),
        Status::Added => (None, &[new][..]),
        _ => (dissimilarity, &[old][..]),
    };
    write!(out, "{}", status.letter())?;
    if let Some(score) = score {
        write!(out, "{score:03}")?;
    }
    for path in paths {
        out.write_all(b"\t")?;
        out.write_all(&quote::for_git(path))?;
    }
    writeln!(out)
}
