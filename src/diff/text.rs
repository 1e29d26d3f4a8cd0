//! A diff whose pieces are known to be text.

use std::ops::Deref;

use super::hunk::Hunk;
use super::pieces::{Change, changes};
use super::script::Diff;
use crate::model::{By, Edit, Error, Side, Sides};

/// The differences between two `str`s. It is a [`Diff`] in all else, and its changes are `&str`.
///
/// ```
/// use bitdiff::Tag;
///
/// let diff = bitdiff::diff_text("one\ntwo\n", "one\n2\n")?;
/// let changes: Vec<_> = diff.changes().map(|change| (change.tag, change.value)).collect();
/// assert_eq!(changes, [(Tag::Equal, "one\n"), (Tag::Delete, "two\n"), (Tag::Insert, "2\n")]);
/// # Ok::<(), bitdiff::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct TextDiff<'a> {
    diff: Diff<'a>,
    texts: Sides<&'a str>,
}

impl<'a> TextDiff<'a> {
    /// `diff` is one of these `texts`.
    pub(crate) fn new(diff: Diff<'a>, texts: Sides<&'a str>) -> Result<Self, Error> {
        let keeps_characters_whole = |edit: &Edit| {
            let is_text = |side: Side| texts[side].get(edit.spans()[side].bytes.clone()).is_some();
            Side::BOTH.into_iter().all(is_text)
        };
        // By byte, even the context of a hunk may end within a character.
        let splits_characters = diff.by == By::Byte && !texts.all(|text| text.is_ascii());
        if splits_characters || !diff.edits.iter().all(keeps_characters_whole) {
            return Err(Error::SplitCharacter);
        }
        Ok(Self { diff, texts })
    }

    /// Both texts from start to end, as equal, deleted and inserted runs. A replacement is a deletion
    /// and then an insertion.
    pub fn changes(&self) -> impl Iterator<Item = Change<'a, str>> {
        changes(self.texts, &self.diff.edits, self.diff.whole())
    }

    /// As [`Self::changes`], for one of this diff's hunks.
    pub fn changes_in(&self, hunk: &Hunk) -> impl Iterator<Item = Change<'a, str>> {
        changes(self.texts, hunk.edits, hunk.spans())
    }
}

impl<'a> Deref for TextDiff<'a> {
    type Target = Diff<'a>;

    fn deref(&self) -> &Diff<'a> {
        &self.diff
    }
}
