//! Keeps hunks clear of a script's *skips*.
//!
//! A skip is where a line of `...` takes new lines, or where added lines are ignored. It is never
//! shown, and its sides differ in length. A hunk that ran across one could not have both the right
//! lines and the right numbers, so a hunk ends there, and so does its context.

use crate::model::Edit;

/// Says how many unchanged tokens are wanted on each side of a change.
#[derive(Clone, Copy)]
pub(crate) struct Margins {
    pub(super) above: usize,
    pub(super) below: usize,
}

/// Holds the skips of a script, in order.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Skips<'a>(pub(crate) &'a [Edit]);

impl<'a> Skips<'a> {
    fn count_above(self, edit: &Edit) -> usize {
        self.0.partition_point(|skip| skip.starts() < edit.starts())
    }

    pub(crate) fn lie_between(self, above: &Edit, below: &Edit) -> bool {
        self.count_above(above) != self.count_above(below)
    }

    /// Splits a group of `edits` at each skip.
    pub(super) fn split<'e>(
        self,
        edits: &'e [Edit],
    ) -> impl Iterator<Item = &'e [Edit]> + use<'a, 'e> {
        edits.chunk_by(move |above, below| !self.lie_between(above, below))
    }

    /// Gives as much of `context` as lies between `changed` and the nearest skips.
    pub(crate) fn margins(self, changed: &Edit, context: usize) -> Margins {
        let (above, below) = self.0.split_at(self.count_above(changed));
        let lines = &changed.old.tokens;
        let above = above.last().map(|skip| lines.start - skip.old.tokens.end);
        let below = below.first().map(|skip| skip.old.tokens.start - lines.end);
        Margins {
            above: above.map_or(context, |room| room.min(context)),
            below: below.map_or(context, |room| room.min(context)),
        }
    }
}
