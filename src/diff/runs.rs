//! Walks a script from top to bottom: its edits, and the equal runs between them.
//!
//! The crate itself walks by [`Run`], which holds positions. Callers of the library get each run as
//! one or two [`Change`]s, which hold the bytes, the text or the items themselves.

use std::ops::{Deref, Index, Range};

use super::hunk::Hunk;
use super::script::{Diff, SliceDiff};
use crate::model::{By, Edit, Error, Side, Sides, Span};

/// A stretch of both sides.
pub(crate) enum Run<'e, R = Span> {
    /// What lies between two edits. It is never empty on both sides.
    Equal(Sides<R>),
    Changed(&'e Edit<R>),
}

/// A stretch of one side: a [`Span`] of text, or a range of items.
pub(crate) trait Extent: Clone {
    /// The part of this extent that comes before `inner`.
    fn before(&self, inner: &Self) -> Self;
    /// The part of this extent that comes after `inner`.
    fn after(&self, inner: &Self) -> Self;
    fn tokens(&self) -> &Range<usize>;
    /// The range that indexes the text or the slice.
    fn place(&self) -> Range<usize>;

    /// Tells whether the extent covers anything. Both ranges matter, because ignored bytes may
    /// belong to no token.
    fn has_content(&self) -> bool {
        !self.tokens().is_empty() || !self.place().is_empty()
    }
}

impl Extent for Range<usize> {
    fn before(&self, inner: &Self) -> Self {
        self.start..inner.start
    }

    fn after(&self, inner: &Self) -> Self {
        inner.end..self.end
    }

    fn tokens(&self) -> &Range<usize> {
        self
    }

    fn place(&self) -> Range<usize> {
        self.clone()
    }
}

impl Extent for Span {
    fn before(&self, inner: &Self) -> Self {
        Self {
            tokens: self.tokens.before(&inner.tokens),
            bytes: self.bytes.before(&inner.bytes),
        }
    }

    fn after(&self, inner: &Self) -> Self {
        Self {
            tokens: self.tokens.after(&inner.tokens),
            bytes: self.bytes.after(&inner.bytes),
        }
    }

    fn tokens(&self) -> &Range<usize> {
        &self.tokens
    }

    fn place(&self) -> Range<usize> {
        self.bytes.clone()
    }
}

/// The runs that make up `whole`, which must hold all of `edits`.
///
/// An edit that the caller leaves out becomes part of an equal run, whose sides may then differ in
/// length.
pub(crate) fn runs<'e, R: Extent + 'e>(
    edits: impl IntoIterator<Item = &'e Edit<R>>,
    whole: Sides<R>,
) -> impl Iterator<Item = Run<'e, R>> {
    let mut edits = edits.into_iter();
    let mut rest = Some(whole);
    // An edit waits here while the equal run above it is yielded.
    let mut pending: Option<&Edit<R>> = None;
    std::iter::from_fn(move || {
        if let Some(edit) = pending.take() {
            return Some(Run::Changed(edit));
        }
        let ahead = rest.take()?;
        let Some(edit) = edits.next() else {
            return ahead.any(R::has_content).then_some(Run::Equal(ahead));
        };
        let spans = edit.spans();
        let equal = Sides::from_fn(|side| ahead[side].before(spans[side]));
        rest = Some(Sides::from_fn(|side| ahead[side].after(spans[side])));
        if !equal.any(R::has_content) {
            return Some(Run::Changed(edit));
        }
        pending = Some(edit);
        Some(Run::Equal(equal))
    })
}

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

    /// Gives the spans of both whole texts. A change does not tell where its tokens end, so the
    /// tokens need not be counted.
    fn whole(&self) -> Sides<Span> {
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

/// Lists the changes within `whole`, which must hold all of `edits`.
fn changes<'a, T, R>(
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
    /// Wraps a `diff` of `texts`, unless one of its changes would start or end within a character.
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
