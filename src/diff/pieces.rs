//! Both sides in order as [`Change`]s: what is kept, what goes and what comes.

use std::ops::{Index, Range};

use super::hunk::Hunk;
use super::runs::{Extent, Run, runs};
use super::script::{Diff, SliceDiff};
use crate::model::{Edit, Side, Sides, Span};

/// Which sides have a [`Change`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tag {
    /// Both sides have it.
    Equal,
    /// Only the old side has it.
    Delete,
    /// Only the new side has it.
    Insert,
}

/// A run of tokens that is kept, deleted or inserted. `T` is `str`, `[u8]` or a slice of items.
#[derive(Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Change<'a, T: ?Sized> {
    /// Which sides have the run.
    pub tag: Tag,
    /// The run, which is never empty. An equal one is given as the old side has it.
    pub value: &'a T,
    /// How many old tokens come before it.
    pub old_index: usize,
    /// How many new tokens come before it.
    pub new_index: usize,
}

// Deriving these would ask for `T: Clone`, which `str` is not.
impl<T: ?Sized> Clone for Change<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for Change<'_, T> {}

impl<'a> Diff<'a> {
    /// Both texts from start to end, as equal, deleted and inserted runs of bytes. A replacement is a
    /// deletion and then an insertion. [`TextDiff`](crate::TextDiff) gives the runs as `&str`.
    pub fn changes(&self) -> impl Iterator<Item = Change<'a, [u8]>> {
        changes(self.texts(), &self.edits, self.whole())
    }

    /// As [`Self::changes`], for one of this diff's hunks.
    pub fn changes_in(&self, hunk: &Hunk) -> impl Iterator<Item = Change<'a, [u8]>> {
        changes(self.texts(), hunk.edits, hunk.spans())
    }

    /// Both texts. A change does not tell where its tokens end, so they need not be counted.
    pub(super) fn whole(&self) -> Sides<Span> {
        self.texts().map(|text| Span {
            tokens: 0..usize::MAX,
            bytes: 0..text.len(),
        })
    }
}

impl SliceDiff {
    /// Both slices from start to end, as equal, deleted and inserted runs of items.
    ///
    /// # Panics
    /// If `old` and `new` are not as long as the slices that were compared.
    pub fn changes<'a, T>(
        &self,
        old: &'a [T],
        new: &'a [T],
    ) -> impl Iterator<Item = Change<'a, [T]>> {
        let whole = self.lengths.map(|length| 0..length);
        changes(self.checked(old, new), &self.edits, whole)
    }

    /// As [`Self::changes`], for one of this diff's hunks.
    pub fn changes_in<'a, T>(
        &self,
        hunk: &Hunk<Range<usize>>,
        old: &'a [T],
        new: &'a [T],
    ) -> impl Iterator<Item = Change<'a, [T]>> {
        changes(self.checked(old, new), hunk.edits, hunk.spans())
    }
}

/// The changes within `whole`, which must hold all of `edits`.
pub(super) fn changes<'a, T, R>(
    contents: Sides<&'a T>,
    edits: &[Edit<R>],
    whole: Sides<R>,
) -> impl Iterator<Item = Change<'a, T>>
where
    T: Index<Range<usize>, Output = T> + ?Sized,
    R: Extent,
{
    let change = move |tag: Tag, side: Side, extent: &R, indexes: Sides<usize>| {
        let content: &'a T = contents[side];
        let place = extent.place();
        (!place.is_empty()).then(|| Change {
            tag,
            value: &content[place],
            old_index: indexes.old,
            new_index: indexes.new,
        })
    };
    let changes_of = move |run: Run<R>| match run {
        Run::Equal(extents) => {
            let starts = extents.as_ref().map(|extent| extent.tokens().start);
            [change(Tag::Equal, Side::Old, &extents.old, starts), None]
        }
        Run::Changed(edit) => {
            let starts = edit.spans().map(|extent| extent.tokens().start);
            let after_deletion = Sides::new(edit.old.tokens().end, starts.new);
            [
                change(Tag::Delete, Side::Old, &edit.old, starts),
                change(Tag::Insert, Side::New, &edit.new, after_deletion),
            ]
        }
    };
    runs(edits, whole).flat_map(changes_of).flatten()
}
