//! Groups neighbouring edits with the unchanged tokens around them.

use std::ops::Range;

use super::skips::{Margins, Skips};
use super::{Diff, SliceDiff};
use crate::model::{By, Edit, Sides, Span};
use crate::token::{self, lines};

/// Edits that lie close together, with their context.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hunk<'d, R = Span> {
    /// What it covers of the old side, context included.
    pub old: R,
    /// What it covers of the new side, context included.
    pub new: R,
    /// Its edits; there is at least one.
    pub edits: &'d [Edit<R>],
}

/// Splits `edits` wherever more than twice `context` unchanged tokens lie between two.
pub(crate) fn group<R>(
    edits: &[Edit<R>],
    context: usize,
    tokens: impl Fn(&R) -> &Range<usize>,
) -> impl Iterator<Item = &[Edit<R>]> {
    edits.chunk_by(move |a, b| {
        tokens(&b.old).start - tokens(&a.old).end <= context.saturating_mul(2)
    })
}

impl Diff<'_> {
    /// The edits in groups, each with up to `context` unchanged tokens on either side.
    ///
    /// ```
    /// let diff = bitdiff::diff("a\nb\nc\nd\ne\n", "a\nb\nC\nd\ne\n")?;
    /// let hunk = diff.hunks(1).next().unwrap();
    /// assert_eq!(&diff.new_text()[hunk.new.bytes], b"b\nC\nd\n");
    /// # Ok::<(), bitdiff::Error>(())
    /// ```
    pub fn hunks(&self, context: usize) -> impl Iterator<Item = Hunk<'_>> {
        let groups = group(&self.edits, context, |span| &span.tokens);
        self.widen_all(
            groups.flat_map(|near| Skips(&self.skips).split(near)),
            context,
        )
    }

    /// Makes a hunk of each of `groups`, which must be runs of this diff's edits, in order and none
    /// of them empty.
    pub(super) fn widen_all<'d>(
        &'d self,
        groups: impl Iterator<Item = &'d [Edit]>,
        context: usize,
    ) -> impl Iterator<Item = Hunk<'d>> {
        // The last hunk's edits ended at a token boundary, from which the next hunk can split
        // forwards.
        let mut boundaries = Sides::both(0);
        let texts = self.shown_texts();
        groups.map(move |edits| {
            let changed = Edit::spanning(edits);
            let ends = changed.spans().map(|span| span.bytes.end);
            let margins = Skips(&self.skips).margins(&changed, context);
            let hunk = Hunk {
                old: widen(texts.old, self.by, boundaries.old, changed.old, margins),
                new: widen(texts.new, self.by, boundaries.new, changed.new, margins),
                edits,
            };
            boundaries = ends;
            hunk
        })
    }
}

impl<R: Clone> Hunk<'_, R> {
    pub(crate) fn spans(&self) -> Sides<R> {
        Sides::new(self.old.clone(), self.new.clone())
    }
}

/// Widens `changed` by its `margins`, as far as `text` has them. `boundary` must be the
/// start of a token, at or before the start of that context.
pub(crate) fn widen(text: &[u8], by: By, boundary: usize, changed: Span, margins: Margins) -> Span {
    let Span {
        mut tokens,
        mut bytes,
    } = changed;
    let above = margins.above.min(tokens.start);
    if by == By::Line {
        for _ in 0..above {
            bytes.start = lines::start_before(text, bytes.start);
            tokens.start -= 1;
        }
    } else {
        // Words and graphemes can only be split forwards.
        let lengths: Vec<usize> = token::split(&text[boundary..bytes.start], by)
            .map(<[u8]>::len)
            .collect();
        for length in lengths.iter().rev().take(above) {
            bytes.start -= length;
            tokens.start -= 1;
        }
    }
    for token in token::split(&text[bytes.end..], by).take(margins.below) {
        bytes.end += token.len();
        tokens.end += 1;
    }
    Span { tokens, bytes }
}

impl SliceDiff {
    /// The edits in groups, each with up to `context` unchanged items on either side.
    pub fn hunks(&self, context: usize) -> impl Iterator<Item = Hunk<'_, Range<usize>>> {
        group(&self.edits, context, |range| range).map(move |edits| {
            let first = &edits[0];
            let last = &edits[edits.len() - 1];
            let before = context.min(first.old.start);
            let after = context.min(self.lengths.old - last.old.end);
            Hunk {
                old: first.old.start - before..last.old.end + after,
                new: first.new.start - before..last.new.end + after,
                edits,
            }
        })
    }
}
