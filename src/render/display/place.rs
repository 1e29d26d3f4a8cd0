//! Says where in its file a hunk lies.

use super::Hunk;
use crate::model::Side;

pub(crate) struct HunkPlace<'a> {
    /// The first change is at this line of the new file.
    pub(crate) line: usize,
    /// This is true if nothing is left out above the hunk.
    pub(crate) is_at_top: bool,
    /// This is true if the hunk has no lines at all on one side, not even context.
    pub(crate) has_empty_side: bool,
    pub(crate) heading: Option<&'a [u8]>,
}

impl<'a> Hunk<'a> {
    pub(crate) fn place(&self) -> HunkPlace<'a> {
        let first_line = self.excerpt.first_line;
        let shown = &self.shown.new.tokens;
        let first_change = self.changes.first().map(|change| change.new.tokens.start);
        // Lines that go from the end of a file have no new line below them.
        // A hunk without changes leads up to a conflict.
        let index = first_change.map_or(shown.end, |it| it.min(shown.end.saturating_sub(1)));
        let starts_file = |side: Side| first_line[side] + self.shown[side].tokens.start <= 1;
        HunkPlace {
            line: (first_line.new + index).max(1),
            is_at_top: Side::BOTH.into_iter().all(starts_file),
            has_empty_side: self.excerpt.texts.any(|text| text.is_empty()),
            heading: self.heading,
        }
    }
}
