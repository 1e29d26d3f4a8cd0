//! Finds the stretches of a line that are masked.

use std::ops::Range;

use regex::bytes::Regex;

use crate::token::grammar::Preset;
use crate::token::lines::unterminated;

/// What one of these matches equals what any of them matches.
#[derive(Clone, Debug, Default)]
pub(crate) struct Masks {
    pub(crate) patterns: Vec<Regex>,
    pub(crate) presets: Vec<Preset>,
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
            let found = pattern.find_iter(body).map(|found| found.range());
            ranges.extend(found.filter(|range| !range.is_empty()));
        }
        for preset in &self.presets {
            preset.find(body, ranges);
        }
        ranges.sort_by_key(|range| range.start);
        ranges.dedup_by(|next, last| {
            let joins = next.start <= last.end;
            if joins {
                last.end = last.end.max(next.end);
            }
            joins
        });
    }
}
