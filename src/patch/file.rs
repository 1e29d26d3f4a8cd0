//! The patch of one file, as a caller of the library gets it.

use super::apply::{self, Replacement};
use super::error::Error;
use super::read::{Content, FilePatch};
use crate::diff::Diff;
use crate::model::{By, Edit, Metric, Side, Sides};

/// The changes to one file. It comes from [`parse`](super::parse).
#[derive(Clone, Debug)]
pub struct Patch {
    /// None on a side that lacks the file.
    names: Sides<Option<Vec<u8>>>,
    /// None for a binary file or a merge.
    hunks: Option<Vec<Hunk>>,
}

/// A stretch of a file before and after the change, with its context.
#[derive(Clone, Debug)]
pub struct Hunk {
    texts: Sides<Vec<u8>>,
    first_line: Sides<usize>,
    edits: Vec<Edit>,
}

impl Patch {
    pub(super) fn new(file: FilePatch) -> Self {
        let exists = |side: Side| {
            let entry = file.entry.as_ref();
            entry.is_none_or(|entry| entry.entries[side].is_some())
        };
        let names = Sides::from_fn(|side| exists(side).then(|| file.names[side].clone()));
        let hunks = match file.content {
            Content::Hunks(hunks) => {
                let hunks = hunks.into_iter().map(|hunk| Hunk {
                    texts: hunk.texts,
                    first_line: hunk.first_line,
                    edits: hunk.edits,
                });
                Some(hunks.collect())
            }
            Content::Binary | Content::Combined(_) => None,
        };
        Self { names, hunks }
    }

    /// The file's name before the change, without git's `a/`. There is none if the patch adds it.
    ///
    /// It is whatever the patch says, so check it before it is used as a path.
    pub fn old_name(&self) -> Option<&[u8]> {
        self.names.old.as_deref()
    }

    /// The file's name after the change, as [`Self::old_name`]. There is none if the patch removes it.
    pub fn new_name(&self) -> Option<&[u8]> {
        self.names.new.as_deref()
    }

    /// The hunks in order. There are none for a binary file, a merge, or a mere rename.
    pub fn hunks(&self) -> &[Hunk] {
        self.hunks.as_deref().unwrap_or_default()
    }

    /// The patch that undoes this one.
    #[must_use]
    pub fn reversed(mut self) -> Self {
        self.names = self.names.exchanged();
        self.hunks = self
            .hunks
            .map(|hunks| hunks.into_iter().map(Hunk::reversed).collect());
        self
    }

    /// The `old` text with the patch applied.
    ///
    /// The old lines of each hunk, context included, must be there byte for byte. If lines have come
    /// or gone above them, the nearest place at which they are counts.
    pub fn apply(&self, old: impl AsRef<[u8]>) -> Result<Vec<u8>, Error> {
        let old = old.as_ref();
        let hunks = self.hunks.as_ref().ok_or(Error::NotText)?;
        let replacements = hunks.iter().map(|hunk| Replacement {
            texts: hunk.texts.as_ref().map(Vec::as_slice),
            lines_above: hunk.first_line.old - 1,
        });
        let new = apply::all(old, replacements)?;
        let lacks_file = |side: Side, text: &[u8]| self.names[side].is_none() && !text.is_empty();
        if lacks_file(Side::Old, old) || lacks_file(Side::New, &new) {
            return Err(Error::NotEmpty);
        }
        Ok(new)
    }

    /// As [`Self::apply`], for a `str`.
    pub fn apply_text(&self, old: &str) -> Result<String, Error> {
        String::from_utf8(self.apply(old)?).map_err(|_| Error::NotUtf8)
    }
}

impl Hunk {
    /// The number of its first line in the old file, from 1. A hunk without old lines goes before
    /// that line.
    pub fn old_line(&self) -> usize {
        self.first_line.old
    }

    /// The same in the new file.
    pub fn new_line(&self) -> usize {
        self.first_line.new
    }

    /// Its old and its new lines, and the edits between them. Positions count from the hunk's start.
    pub fn diff(&self) -> Diff<'_> {
        let texts = self.texts.as_ref().map(Vec::as_slice);
        Diff {
            minimal: false,
            ..Diff::new(texts, By::Line, Metric::Indel, self.edits.clone())
        }
    }

    fn reversed(self) -> Self {
        Self {
            texts: self.texts.exchanged(),
            first_line: self.first_line.exchanged(),
            edits: self.edits.into_iter().map(Edit::reversed).collect(),
        }
    }
}
