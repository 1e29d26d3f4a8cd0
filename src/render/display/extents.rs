//! Groups the changes of a file into hunks, and decides how much context each hunk has.
//!
//! A reformatted statement needs little context to be understood, and a formatter leaves many of
//! them. So in a file that has any, only lines that were replaced or left their block get all of it.

use std::ops::Range;

use super::folds::FoldedScript;
use crate::compare::reading::{ChangeKind, ShownChanges};
use crate::compare::reformatted::FEWEST_CHANGES_OF_FORMATTER;
use crate::diff::widen;
use crate::model::{By, Edit, Sides, Span};
use crate::report::{Excerpt, Scope};
use crate::token::lines;

/// A change of layout has a third of the context, which is one line of the usual three.
const CONTEXT_PER_NARROW_LINE: usize = 3;

/// Says what one hunk covers of its excerpt.
pub(super) struct Extent {
    /// The hunk has the changes with these indices.
    pub(super) changes: Range<usize>,
    /// The spans include the context.
    pub(super) shown: Sides<Span>,
    pub(super) ends_folded_run: bool,
    /// A fold of this many lines lies below the hunk.
    pub(super) folded_below: usize,
}

/// Says how many unchanged lines are shown around the changes of one file.
#[derive(Clone, Copy)]
pub(super) struct Context {
    pub(super) full: usize,
    of_layout: Option<usize>,
}

impl Context {
    /// Returns the context for the `scripts` of some `excerpts`. It is what the user `wants`, or
    /// what the maker of a patch chose if that is more.
    pub(super) fn new(excerpts: &[Excerpt], scripts: &[ShownChanges], wants: usize) -> Self {
        let hunks = excerpts
            .iter()
            .filter(|excerpt| excerpt.scope == Scope::Hunk);
        let first_edits = hunks.filter_map(|hunk| hunk.edits.first());
        let full = first_edits
            .map(|edit| edit.old.tokens.start)
            .fold(wants, usize::max);
        let mut kinds = scripts.iter().flat_map(|script| &script.kinds);
        let blank_lines = kinds
            .clone()
            .filter(|&&kind| kind == ChangeKind::BlankLines);
        let is_reformatted = blank_lines.count() >= FEWEST_CHANGES_OF_FORMATTER
            || kinds.any(|kind| kind.is_reflow());
        Self {
            full,
            of_layout: is_reformatted.then_some(full / CONTEXT_PER_NARROW_LINE),
        }
    }

    /// Returns the context of a change of this `kind`, if that is less than the full one.
    fn narrow(self, kind: ChangeKind) -> Option<usize> {
        let is_layout = kind.is_only_blanks() || kind.is_reflow();
        self.of_layout.filter(|_| is_layout)
    }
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
            folded_below: 0,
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

    /// Returns the hunk that has the changes with these `indices`. It has no context towards a fold,
    /// and none at all if it is nothing but one end of a folded run.
    fn extent(&self, indices: Range<usize>) -> Extent {
        let ShownChanges { changes, kinds } = &self.folded.script;
        let [fold_above, fold_below] =
            [indices.start, indices.end].map(|index| self.folded.fold_above(index));
        let is_bare = fold_above.or(fold_below).is_some()
            && kinds[indices.clone()]
                .iter()
                .all(|kind| kind.is_only_blanks());
        let with_context = |index: usize, has_fold: bool, is_outermost: bool| {
            let context = match self.context.narrow(kinds[index]) {
                _ if has_fold || is_bare => 0,
                Some(narrow) => narrow,
                None if is_outermost && self.excerpt.scope == Scope::Hunk => usize::MAX,
                None => self.context.full,
            };
            self.widened(&changes[index], context)
        };
        let first = with_context(indices.start, fold_above.is_some(), indices.start == 0);
        let last = with_context(
            indices.end - 1,
            fold_below.is_some(),
            indices.end == changes.len(),
        );
        Extent {
            changes: indices,
            shown: first.zip(last).map(|(first, last)| first.through(&last)),
            ends_folded_run: is_bare && fold_above.is_some(),
            folded_below: fold_below.map_or(0, |fold| fold.lines),
        }
    }

    fn widened(&self, change: &Edit, context: usize) -> Sides<Span> {
        let margins = self.excerpt.skips.margins(change, context);
        let spans = self.excerpt.texts.zip(change.spans());
        spans.map(|(text, span)| widen(text, By::Line, 0, span.clone(), margins))
    }
}
