//! Walks a script from top to bottom: its edits, and the equal runs between them.

use std::ops::Range;

use crate::model::{Edit, Sides, Span};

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

    /// Bytes that are ignored may belong to no token.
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
    let mut due: Option<&Edit<R>> = None;
    std::iter::from_fn(move || {
        if let Some(edit) = due.take() {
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
        due = Some(edit);
        Some(Run::Equal(equal))
    })
}
