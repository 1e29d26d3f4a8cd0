//! Groups the changes of a file into hunks, and finds the lines that each one shows.

use std::ops::Range;

use super::context::Context;
use super::folds::{Fold, FoldedScript, Hidden};
use crate::compare::reading::{ChangeKind, ShownChanges};
use crate::diff::widen;
use crate::model::{By, Edit, Sides, Span};
use crate::report::{Excerpt, Scope};
use crate::token::lines;

/// Says what one hunk covers of its excerpt.
pub(super) struct Extent {
    /// The hunk has the changes with these indices.
    pub(super) changes: Range<usize>,
    /// The spans include the context.
    pub(super) shown: Sides<Span>,
    pub(super) ends_folded_run: bool,
    pub(super) folded_below: Hidden,
}

/// Returns the hunks of `excerpt` in order.
pub(super) fn of(excerpt: &Excerpt, folded: &FoldedScript, context: Context) -> Vec<Extent> {
    let count = folded.script.changes.len();
    if count == 0 && excerpt.scope == Scope::Hunk && folded.folds.is_empty() {
        let whole = |text| Span {
            tokens: 0..lines::count(text),
            bytes: 0..text.len(),
        };
        return vec![Extent {
            changes: 0..0,
            shown: excerpt.texts.map(whole),
            ends_folded_run: false,
            folded_below: Hidden::default(),
        }];
    }
    let cutter = Cutter {
        excerpt,
        folded,
        context,
    };
    let ends = (1..=count).filter(|&index| index == count || cutter.breaks_above(index));
    let mut start = 0;
    ends.map(|end| cutter.extent(std::mem::replace(&mut start, end)..end))
        .collect()
}

struct Cutter<'a> {
    excerpt: &'a Excerpt<'a>,
    folded: &'a FoldedScript,
    context: Context,
}

impl Cutter<'_> {
    /// Returns whether change `index` and the one above it are in different hunks.
    fn breaks_above(&self, index: usize) -> bool {
        let ShownChanges { changes, kinds } = &self.folded.script;
        let (above, below) = (&changes[index - 1], &changes[index]);
        let full = self.context.full;
        let most_between =
            match [kinds[index - 1], kinds[index]].map(|kind| self.context.narrow(kind)) {
                [None, None] if self.excerpt.scope == Scope::Hunk => usize::MAX,
                [None, None] => full.saturating_mul(2),
                // A rule would take the place of one line, and so save nothing.
                [above, below] => above
                    .unwrap_or(full)
                    .saturating_add(below.unwrap_or(full))
                    .saturating_add(1),
            };
        below.old.tokens.start - above.old.tokens.end > most_between
            || self.excerpt.skips.lie_between(above, below)
            || self.folded.fold_above(index).is_some()
    }

    /// Returns the hunk that has the changes with these `indices`. Its context stops short of a fold,
    /// and it has none if it is nothing but one end of a folded run, unless that has only blank lines.
    fn extent(&self, indices: Range<usize>) -> Extent {
        let ShownChanges { changes, kinds } = &self.folded.script;
        let [fold_above, fold_below] =
            [indices.start, indices.end].map(|index| self.folded.fold_above(index));
        let is_last_end = fold_above.is_some_and(|fold| fold.is_above_last_end);
        let folded_below = fold_below.map_or(Hidden::default(), |fold| fold.hidden);
        let own_kinds = &kinds[indices.clone()];
        let is_end = (is_last_end || folded_below.lines > 0)
            && own_kinds.iter().all(|kind| kind.is_foldable());
        let is_bare = is_end && own_kinds.iter().any(|&kind| kind != ChangeKind::BlankLines);
        let with_context = |index: usize, fold: Option<&Fold>, is_outermost: bool| {
            let context = match self.context.narrow(kinds[index]) {
                _ if is_bare => 0,
                Some(narrow) => narrow,
                None if is_outermost && self.excerpt.scope == Scope::Hunk => usize::MAX,
                None => self.context.full,
            };
            let own = &changes[index].new.tokens;
            let hidden = fold.and_then(|fold| fold.new_lines.as_ref());
            let room = hidden.map_or(usize::MAX, |hidden| {
                own.start.max(hidden.start) - own.end.min(hidden.end)
            });
            self.widened(&changes[index], context.min(room))
        };
        let first = with_context(indices.start, fold_above, indices.start == 0);
        let last = with_context(indices.end - 1, fold_below, indices.end == changes.len());
        Extent {
            changes: indices,
            shown: first.zip(last).map(|(first, last)| first.through(&last)),
            ends_folded_run: is_end && is_last_end,
            folded_below,
        }
    }

    fn widened(&self, change: &Edit, context: usize) -> Sides<Span> {
        let margins = self.excerpt.skips.margins(change, context);
        let spans = self.excerpt.texts.zip(change.spans());
        spans.map(|(text, span)| widen(text, By::Line, 0, span.clone(), margins))
    }
}
