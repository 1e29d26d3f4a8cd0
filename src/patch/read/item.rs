//! What a stream of patches is made of.

use super::graph::Margin;
use crate::model::{Edit, Side, Sides};
use crate::patch::entry::EntryChange;

pub(crate) enum Item {
    /// Lines that are no part of a file's changes, as they came.
    Text(Vec<u8>),
    File(Box<FilePatch>),
    /// The files since the last such item belong together.
    CommitEnd,
}

/// The changes to one file.
pub(crate) struct FilePatch {
    /// Without quotes, and without the prefixes of git and Mercurial.
    pub(crate) names: Sides<Vec<u8>>,
    /// None if the header says nothing of it.
    pub(crate) entry: Option<EntryChange>,
    /// Lines of the header that are meant for people, such as why a merge had a conflict.
    pub(crate) remarks: Vec<Vec<u8>>,
    pub(crate) margin: Margin,
    pub(crate) header: Source,
    pub(crate) content: Content,
}

pub(crate) enum Content {
    /// There are none if only the entry changed.
    Hunks(Vec<Hunk>),
    Binary,
    Combined(Combined),
}

/// A stretch of two versions of a file.
pub(crate) struct Hunk {
    pub(crate) texts: Sides<Vec<u8>>,
    /// The number that the first line of each text has in its file, from 1.
    pub(crate) first_line: Sides<usize>,
    /// What follows the second `@@`. It may be empty.
    pub(crate) heading: Vec<u8>,
    /// By line. Their bytes and lines count from the start of `texts`, and no two touch.
    pub(crate) edits: Vec<Edit>,
    /// Whether a common line has a newline in `texts` that the new file lacks.
    pub(crate) ignores_newline: bool,
    pub(crate) source: Source,
}

/// The hunks of a merge, which compare one result with several parents.
#[derive(Default)]
pub(crate) struct Combined {
    /// The lines of `source` without their margins and colours.
    pub(crate) text: Vec<u8>,
    /// How many lines go from the first parent, and how many are new to it.
    pub(crate) changed_lines: Sides<usize>,
    pub(crate) source: Source,
}

/// What a line of a patch is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sign {
    Header,
    /// `@@ -1 +1 @@`
    Ranges,
    Same,
    Changed(Side),
    /// `\ No newline at end of file`
    NoNewline,
}

/// Lines as they came, with their margins and colours.
#[derive(Default)]
pub(crate) struct Source {
    pub(crate) bytes: Vec<u8>,
    /// One for each line.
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

    /// All of its lines, in order.
    pub(crate) fn sources(&self) -> impl Iterator<Item = &Source> {
        let combined = match &self.content {
            Content::Combined(combined) => Some(&combined.source),
            Content::Hunks(_) | Content::Binary => None,
        };
        let hunks = self.hunks().iter().map(|hunk| &hunk.source);
        std::iter::once(&self.header).chain(hunks).chain(combined)
    }

    /// How many lines are removed and added. None for a binary file.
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

    /// How many bytes of the input it stands for.
    pub(crate) fn input_len(&self) -> usize {
        match self {
            Self::Text(text) => text.len(),
            Self::File(file) => file.sources().map(|source| source.bytes.len()).sum(),
            Self::CommitEnd => 0,
        }
    }
}
