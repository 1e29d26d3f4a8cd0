//! Writes the patch that `git apply` takes.

use std::io::{self, Write};

use super::escape::printable;
use super::gnu::{Printer, Style};
use super::sentence;
use crate::diff::Changes;
use crate::model::{Side, Sides};
use crate::patch::{Entry, EntryChange, Relation, binary, quote};
use crate::report::{Body, FileReport, Unpatchable};

/// A text patch shows this many digits of an object id, which is unique even in a large repository.
const SHORT_ID: usize = 12;

/// Writes the part of a patch that is about one path. The report must hold the files' own bytes.
pub(crate) fn write(
    report: &FileReport,
    entry: &EntryChange,
    style: &Style,
    out: &mut impl Write,
) -> io::Result<()> {
    let section = Section {
        paths: report.files.map(|file| file.path),
        contents: report.files.map(|file| file.bytes),
        entry,
        style,
    };
    if let Some(shown) = obstacle(report) {
        return section.write_unpatchable(report, shown, out);
    } else if entry.changes_kind() {
        // A patch cannot turn a file into a link, only delete one and create the other.
        section.write_whole(Side::Old, out)?;
        return section.write_whole(Side::New, out);
    }
    let only_side = Side::BOTH
        .into_iter()
        .find(|side| entry.entries[side.other()].is_none());
    if let Some(side) = only_side.filter(|_| report.is_entry_only()) {
        // Even if none of its lines count, a file must not come or go without them.
        return section.write_whole(side, out);
    }
    section.write_header(out)?;
    match &report.body {
        Body::Text(text) => section.write_hunks(&text.shown, out),
        Body::Binary(_) => section.write_binary(out),
        _ => Ok(()),
    }
}

/// Names what the report shows, if no patch can make that change.
fn obstacle(report: &FileReport) -> Option<&'static str> {
    match report.tree.and_then(|tree| tree.unpatchable) {
        Some(Unpatchable::Nested) => Some("a member of a nested archive"),
        Some(Unpatchable::OddName) => Some("a member with a repeated or unsafe name"),
        Some(Unpatchable::Folder) => Some("a folder or an archive"),
        // A patch would put converted content in the place of the file's own.
        None => report
            .files
            .any(|file| file.is_converted)
            .then_some("converted content"),
    }
}

/// Holds what follows one `diff --git` line.
struct Section<'a> {
    paths: Sides<&'a [u8]>,
    contents: Sides<&'a [u8]>,
    entry: &'a EntryChange,
    style: &'a Style,
}

impl Section<'_> {
    /// Writes the deletion of the old file, or the creation of the new one.
    fn write_whole(&self, side: Side, out: &mut impl Write) -> io::Result<()> {
        let mut entry = EntryChange {
            hash: self.entry.hash,
            ..EntryChange::default()
        };
        entry.entries[side].clone_from(&self.entry.entries[side]);
        let mut contents = self.contents;
        contents[side.other()] = b"";
        let section = Section {
            paths: Sides::both(self.paths[side]),
            contents,
            entry: &entry,
            style: self.style,
        };
        section.write_header(out)?;
        if contents[side].is_empty() {
            // GNU patch knows an empty file by its id.
            section.write_index(SHORT_ID, out)
        } else if binary::is_binary(contents[side], binary::SNIFFED_BYTES) {
            section.write_binary(out)
        } else {
            let diff = crate::compare::Options::new().diff(contents.old, contents.new);
            section.write_hunks(&Changes::all(diff.map_err(io::Error::other)?), out)
        }
    }

    /// Writes the changes so that they cannot be applied. A line that says what is `shown` stands where
    /// the first hunk should. `git apply` and `patch` both stop at it, and name it.
    fn write_unpatchable(
        &self,
        report: &FileReport,
        shown: &str,
        out: &mut impl Write,
    ) -> io::Result<()> {
        self.write_header(out)?;
        let mut labels = Sides::from_fn(|side| self.label(side));
        write!(
            labels.new,
            "\n@@ - this shows {shown}, and cannot be applied @@"
        )?;
        if let Body::Text(text) = &report.body {
            return Printer::new(out, &text.shown, self.style)
                .unified(labels.as_ref().map(Vec::as_slice));
        }
        out.write_all(&[b"--- ", &labels.old[..], b"\n+++ ", &labels.new, b"\n"].concat())?;
        match sentence::about_body(report) {
            Some(sentence) => writeln!(out, "{}", printable(&sentence)),
            None => Ok(()),
        }
    }

    fn write_header(&self, out: &mut impl Write) -> io::Result<()> {
        let names = Sides::from_fn(|side| self.prefixed_name(side));
        out.write_all(&[b"diff --git ", &names.old[..], b" ", &names.new, b"\n"].concat())?;
        let modes = self.entry.modes();
        match (modes.old, modes.new) {
            (None, Some(new)) => writeln!(out, "new file mode {new}")?,
            (Some(old), None) => writeln!(out, "deleted file mode {old}")?,
            (Some(old), Some(new)) if old != new => {
                writeln!(out, "old mode {old}\nnew mode {new}")?
            }
            _ => {}
        }
        if let Some(dissimilarity) = self.entry.dissimilarity {
            writeln!(out, "dissimilarity index {dissimilarity}%")?;
        }
        let Some(origin) = self.entry.origin else {
            return Ok(());
        };
        writeln!(out, "similarity index {}%", origin.similarity)?;
        let verb = match origin.relation {
            Relation::Rename => "rename",
            Relation::Copy => "copy",
        };
        for (direction, path) in Sides::new("from", "to").zip(self.paths) {
            write!(out, "{verb} {direction} ")?;
            out.write_all(&quote::for_git(path))?;
            writeln!(out)?;
        }
        Ok(())
    }

    fn write_hunks(&self, changes: &Changes, out: &mut impl Write) -> io::Result<()> {
        self.write_index(SHORT_ID, out)?;
        let labels = Sides::from_fn(|side| self.label(side));
        Printer::new(out, changes, self.style).unified(labels.as_ref().map(Vec::as_slice))
    }

    fn write_binary(&self, out: &mut impl Write) -> io::Result<()> {
        // `git apply` checks a binary patch against both ids in full.
        self.write_index(self.entry.hash.digits(), out)?;
        binary::write(out, self.contents)
    }

    fn write_index(&self, digits: usize, out: &mut impl Write) -> io::Result<()> {
        let ids = Sides::from_fn(|side| self.id(side));
        write!(out, "index {}..{}", &ids.old[..digits], &ids.new[..digits])?;
        let modes = self.entry.modes();
        match modes.old {
            Some(mode) if modes.old == modes.new => writeln!(out, " {mode}"),
            _ => writeln!(out),
        }
    }

    /// Returns the object id of one side. All zeros stand for a file that is not there.
    fn id(&self, side: Side) -> String {
        let hash = self.entry.hash;
        match &self.entry.entries[side] {
            None => "0".repeat(hash.digits()),
            Some(Entry { id: Some(id), .. }) => id.clone(),
            Some(Entry { id: None, .. }) => hash.blob_id(self.contents[side]),
        }
    }

    /// Returns the name for a `---` or `+++` line. A tab ends one that has spaces, for `patch`.
    fn label(&self, side: Side) -> Vec<u8> {
        if self.entry.entries[side].is_none() {
            return b"/dev/null".to_vec();
        }
        let mut name = self.prefixed_name(side);
        if name.contains(&b' ') {
            name.push(b'\t');
        }
        name
    }

    fn prefixed_name(&self, side: Side) -> Vec<u8> {
        let prefix = Sides::new(b"a/", b"b/")[side];
        let path = self.paths[side];
        quote::for_git(&[prefix, path.strip_prefix(b"/").unwrap_or(path)].concat())
    }
}
