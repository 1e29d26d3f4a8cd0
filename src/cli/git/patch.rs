//! The patch that `git apply` takes.

use std::borrow::Cow;
use std::fs;
use std::io::{self, Write};

use anyhow::Context;

use super::binary;
use super::call::{Call, Side};
use super::notes::printable;
use crate::{Diff, Options};

/// The digits of an object id that a text patch shows.
const SHORT_ID: usize = 12;

impl Call {
    /// Writes this path's part of a patch, and says whether there was any.
    pub(crate) fn write_patch(
        &self,
        out: &mut dyn Write,
        options: &Options,
        context: usize,
        force_text: bool,
    ) -> anyhow::Result<bool> {
        let mut patch = Patch { call: self, out, options, context, force_text };
        match (&self.old.entry, &self.new.entry) {
            // A patch cannot turn a file into a link, only delete one and create the other.
            (Some(old), Some(new)) if old.kind() != new.kind() => {
                patch.write(&self.old, &self.old.removed())?;
                patch.write(&self.new.removed(), &self.new)
            }
            _ => patch.write(&self.old, &self.new),
        }
    }

    pub(crate) fn write_unmerged(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "* Unmerged path {}", printable(self.old.name.as_encoded_bytes()))
    }
}

struct Patch<'a> {
    call: &'a Call,
    out: &'a mut dyn Write,
    options: &'a Options,
    context: usize,
    force_text: bool,
}

impl Patch<'_> {
    fn write(&mut self, old: &Side, new: &Side) -> anyhow::Result<bool> {
        let (old_bytes, new_bytes) = (old.read()?, new.read()?);
        let is_binary = !self.force_text && (binary::is_binary(&old_bytes) || binary::is_binary(&new_bytes));
        if is_binary && old_bytes != new_bytes {
            self.write_header(old, new)?;
            // `git apply` checks a binary patch against both ids in full.
            self.write_index(old, new, &old.full_id(&old_bytes)?, &new.full_id(&new_bytes)?)?;
            binary::write(self.out, &old_bytes, &new_bytes)?;
            return Ok(true);
        }

        let diff = self.options.diff(&old_bytes, &new_bytes).with_context(|| new.shown_name())?;
        let has_hunks = !diff.edits().is_empty();
        if !has_hunks && !self.call.changes_entry() {
            return Ok(false);
        }
        self.write_header(old, new)?;
        if has_hunks {
            self.write_index(old, new, old.short_id(), new.short_id())?;
            writeln!(self.out, "--- {}\n+++ {}", old.label("a/"), new.label("b/"))?;
            write_hunks(self.out, &diff, self.context)?;
        }
        Ok(true)
    }

    fn write_header(&mut self, old: &Side, new: &Side) -> io::Result<()> {
        writeln!(self.out, "diff --git {} {}", old.quoted("a/"), new.quoted("b/"))?;
        match (&old.entry, &new.entry) {
            (None, Some(new)) => writeln!(self.out, "new file mode {}", new.mode),
            (Some(old), None) => writeln!(self.out, "deleted file mode {}", old.mode),
            (Some(old), Some(new)) => {
                if old.mode != new.mode {
                    writeln!(self.out, "old mode {}\nnew mode {}", old.mode, new.mode)?;
                }
                self.call.header_lines().try_for_each(|line| self.out.write_all(&[line, b"\n"].concat()))
            }
            (None, None) => Ok(()),
        }
    }

    fn write_index(&mut self, old: &Side, new: &Side, old_id: &str, new_id: &str) -> io::Result<()> {
        let digits = old_id.len().max(new_id.len());
        write!(self.out, "index {old_id:0>digits$}..{new_id:0>digits$}")?;
        match (&old.entry, &new.entry) {
            (Some(old), Some(new)) if old.mode == new.mode => writeln!(self.out, " {}", old.mode),
            _ => writeln!(self.out),
        }
    }
}

impl Side {
    fn shown_name(&self) -> String {
        printable(self.name.as_encoded_bytes())
    }

    fn read(&self) -> anyhow::Result<Vec<u8>> {
        if self.entry.is_none() { Ok(Vec::new()) } else { fs::read(&self.file).with_context(|| self.shown_name()) }
    }

    fn short_id(&self) -> &str {
        self.entry.as_ref().map_or("", |entry| &entry.id[..SHORT_ID])
    }

    fn full_id(&self, content: &[u8]) -> anyhow::Result<Cow<'_, str>> {
        let id = self.entry.as_ref().map_or("", |entry| &entry.id);
        if self.entry.is_some() && id.bytes().all(|digit| digit == b'0') {
            return binary::object_id(content).map(Cow::Owned).with_context(|| self.shown_name());
        }
        Ok(id.into())
    }

    /// The name in a `---` or `+++` line. A tab ends one that has spaces, for `patch`.
    fn label(&self, prefix: &str) -> String {
        if self.entry.is_none() {
            return "/dev/null".into();
        }
        let name = self.quoted(prefix);
        if name.contains(' ') { name + "\t" } else { name }
    }

    /// The name behind `prefix`, as a C string unless it is plain ASCII.
    fn quoted(&self, prefix: &str) -> String {
        let name = self.name.as_encoded_bytes();
        let mut text = prefix.to_owned();
        for &byte in name.strip_prefix(b"/").unwrap_or(name) {
            match byte {
                b'"' | b'\\' | b'\t' | b'\n' | b'\r' => text.extend(byte.escape_ascii().map(char::from)),
                b' '..=b'~' => text.push(byte.into()),
                _ => text += &format!("\\{byte:03o}"),
            }
        }
        if text.contains('\\') { format!("\"{text}\"") } else { text }
    }
}

fn write_hunks(out: &mut dyn Write, diff: &Diff, context: usize) -> io::Result<()> {
    let range = |lines: &std::ops::Range<usize>| match lines.len() {
        0 => format!("{},0", lines.start),
        1 => lines.end.to_string(),
        count => format!("{},{count}", lines.start + 1),
    };
    for hunk in diff.hunks(context) {
        writeln!(out, "@@ -{} +{} @@", range(&hunk.old.tokens), range(&hunk.new.tokens))?;
        let mut shown = hunk.old.bytes.start;
        for edit in hunk.edits {
            write_lines(out, b' ', &diff.old[shown..edit.old.bytes.start])?;
            write_lines(out, b'-', &diff.old[edit.old.bytes.clone()])?;
            write_lines(out, b'+', &diff.new[edit.new.bytes.clone()])?;
            shown = edit.old.bytes.end;
        }
        write_lines(out, b' ', &diff.old[shown..hunk.old.bytes.end])?;
    }
    Ok(())
}

fn write_lines(out: &mut dyn Write, sign: u8, text: &[u8]) -> io::Result<()> {
    for line in bstr::ByteSlice::lines_with_terminator(text) {
        out.write_all(&[sign])?;
        out.write_all(line)?;
        if !line.ends_with(b"\n") {
            out.write_all(b"\n\\ No newline at end of file\n")?;
        }
    }
    Ok(())
}
