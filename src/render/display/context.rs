//! Decides how much context each change has.
//!
//! A reformatted statement needs little context to be understood, and a formatter leaves many of
//! them. So in a file that has any, only lines that were replaced or left their block get all of it.

use crate::compare::reading::{ChangeKind, ShownChanges};
use crate::compare::reformatted::FEWEST_CHANGES_OF_FORMATTER;
use crate::report::{Excerpt, Scope};

/// A change of layout has a third of the context, which is one line of the usual three.
const CONTEXT_PER_NARROW_LINE: usize = 3;

/// Says how many unchanged lines are shown around the changes of one file.
#[derive(Clone, Copy)]
pub(super) struct Context {
    pub(super) full: usize,
    is_narrowed: bool,
}

impl Context {
    /// Returns the context for some `excerpts`. It is what the user `wants`, or what the maker of a
    /// patch chose if that is more.
    pub(super) fn new(excerpts: &[Excerpt], wants: usize) -> Self {
        let hunks = excerpts
            .iter()
            .filter(|excerpt| excerpt.scope == Scope::Hunk);
        let first_edits = hunks.filter_map(|hunk| hunk.edits.first());
        let full = first_edits
            .map(|edit| edit.old.tokens.start)
            .fold(wants, usize::max);
        Self {
            full,
            is_narrowed: false,
        }
    }

    /// Gives changes of layout less context, if the `scripts` look like the work of a formatter.
    pub(super) fn narrow_for(&mut self, scripts: &[ShownChanges]) {
        let kinds = || scripts.iter().flat_map(|script| &script.kinds);
        let blank_lines = kinds().filter(|&&kind| kind == ChangeKind::BlankLines);
        self.is_narrowed = blank_lines.count() >= FEWEST_CHANGES_OF_FORMATTER
            || kinds().any(|kind| kind.is_reflow())
            || kinds().all(|kind| kind.is_only_blanks());
    }

    pub(super) fn of_layout(self) -> usize {
        self.full / CONTEXT_PER_NARROW_LINE
    }

    pub(super) fn around(self, kind: ChangeKind) -> usize {
        self.narrow(kind).unwrap_or(self.full)
    }

    /// Returns the context of a change of this `kind`, if that is less than the full one.
    pub(super) fn narrow(self, kind: ChangeKind) -> Option<usize> {
        let is_layout = kind.is_only_blanks() || kind.is_reflow();
        (self.is_narrowed && is_layout).then(|| self.of_layout())
    }
}
