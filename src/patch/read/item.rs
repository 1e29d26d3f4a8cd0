//! Defines the items that a stream of patches is made of.

use super::log::Margin;
use crate::model::{Edit, Side, Sides};
use crate::patch::entry::EntryChange;

pub(crate) enum Item {
    /// These lines are no part of a file's changes, and are kept as they came.
    Text(Vec<u8>),
    File(Box<FilePatch>),
    /// The files since the last such item belong together.
    CommitEnd,
}

/// Holds the changes to one file.
pub(crate) struct FilePatch {
    /// The names have no quotes, and lack the prefixes of git and Mercurial.
    pub(crate) names: Sides<Vec<u8>>,
    /// This is `None` if the header says nothing of the file's entry.
    pub(crate) entry: Option<EntryChange>,
    /// These lines of the header are meant for people, and say for instance why a merge had a
    /// conflict.
    pub(crate) remarks: Vec<Vec<u8>>,
    pub(crate) margin: Margin,
    pub(crate) header: Source,
    pub(crate) content: Content,
}

pub(crate) enum Content {
    /// There are no hunks if only the entry changed.
    Hunks(Vec<Hunk>),
    Binary,
    Combined(Combined),
}

/// Holds a stretch of two versions of a file.
pub(crate) struct Hunk {
    pub(crate) texts: Sides<Vec<u8>>,
    /// The first line of each text has this number in its file, from 1.
    pub(crate) first_line: Sides<usize>,
    /// This text follows the second `@@`. It may be empty.
    pub(crate) heading: Vec<u8>,
    /// The edits are by line. Their bytes and lines count from the start of `texts`, and no two
    /// touch.
    pub(crate) edits: Vec<Edit>,
    /// This is true if a common line has a newline in `texts` that the new file lacks.
    pub(crate) ignores_newline: bool,
    pub(crate) source: Source,
}

/// Holds the hunks of a merge, which compare one result with several parents.
#[derive(Default)]
pub(crate) struct Combined {
    /// These are the lines of `source` without their margins and colours.
    pub(crate) text: Vec<u8>,
    /// This counts the lines that go from the first parent, and those that are new to it.
    pub(crate) changed_lines: Sides<usize>,
    pub(crate) source: Source,
}

/// Says what a line of a patch is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sign {
    Header,
    /// The line starts a hunk, as `@@ -1 +1 @@` does.
    Ranges,
    Same,
    Changed(Side),
    /// The line is `\ No newline at end of file`.
    NoNewline,
}

/// Holds lines as they came, with their margins and colours.
#[derive(Default)]
pub(crate) struct Source {
    pub(crate) bytes: Vec<u8>,
    /// There is one sign for each line.
    pub(crate) signs: Vec<Sign>,
}

impl Source {
    pub(super) fn push(&mut self, line: &[u8], sign: Sign) {
        self.bytes.extend_from_slice(line);
        self.signs.push(sign);
    }

    pub(crate) fn lines(&self) -> impl Iterator<Item = (&[u8], Sign)> {
        let lines = self.bytes.split_inclusive(|&byte| byte == b'\n');
        lines.zip(self.signs.iter().copied())
    }
}

impl FilePatch {
    pub(crate) fn names(&self) -> Sides<&[u8]> {
        self.names.as_ref().map(Vec::as_slice)
    }

    pub(crate) fn hunks(&self) -> &[Hunk] {
        match &self.content {
            Content::Hunks(hunks) => hunks,
            Content::Binary | Content::Combined(_) => &[],
        }
    }

    /// Returns all the lines of the file's patch, in order.
    pub(crate) fn sources(&self) -> impl Iterator<Item = &Source> {
        let combined = match &self.content {
            Content::Combined(combined) => Some(&combined.source),
            Content::Hunks(_) | Content::Binary => None,
        };
        let hunks = self.hunks().iter().map(|hunk| &hunk.source);
        std::iter::once(&self.header).chain(hunks).chain(combined)
    }

    /// Returns how many lines are removed and added, or `None` for a binary file.
    pub(crate) fn changed_lines(&self) -> Option<Sides<usize>> {
        match &self.content {
            Content::Hunks(hunks) => Some(Sides::from_fn(|side| {
                let edits = hunks.iter().flat_map(|hunk| &hunk.edits);
                edits.map(|edit| edit.spans()[side].tokens.len()).sum()
            })),
            Content::Binary => None,
            Content::Combined(combined) => Some(combined.changed_lines),
        }
    }
}

impl Item {
    pub(crate) fn file(&self) -> Option<&FilePatch> {
        match self {
            Self::File(file) => Some(file),
            Self::Text(_) | Self::CommitEnd => None,
        }
    }

    /// Returns how many bytes of the input the item stands for.
    pub(crate) fn input_len(&self) -> usize {
        match self {
            Self::Text(text) => text.len(),
            Self::File(file) => file.sources().map(|source| source.bytes.len()).sum(),
            Self::CommitEnd => 0,
        }
    }
}
