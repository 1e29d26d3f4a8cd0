//! Finds the stretches of a line that are masked.

use std::ops::Range;

use super::patterns::Pattern;
use crate::model::join_ranges;
use crate::token::grammar::{DecimalMark, Mask};
use crate::token::lines::unterminated;

/// What one of these matches equals what any of them matches.
#[derive(Clone, Debug, Default)]
pub(crate) struct Masks {
    pub(crate) patterns: Vec<Pattern>,
    pub(crate) presets: Vec<Mask>,
    pub(crate) decimal_mark: DecimalMark,
}

impl Masks {
    pub(crate) fn is_empty(&self) -> bool {
        self.patterns.is_empty() && self.presets.is_empty()
    }

    /// Sets `ranges` to what is masked in `line`, in order, with matches that overlap or touch
    /// joined.
    pub(crate) fn find(&self, line: &[u8], ranges: &mut Vec<Range<usize>>) {
        let body = unterminated(line);
        ranges.clear();
        for pattern in &self.patterns {
            ranges.extend(pattern.matches(body).filter(|range| !range.is_empty()));
        }
        for preset in &self.presets {
            preset.find(body, self.decimal_mark, ranges);
        }
        join_ranges(ranges);
    }
}
