//! Sets of ranges.

use std::ops::Range;

/// Sorts `ranges`, and makes one of those that touch or overlap.
pub(crate) fn join_ranges(ranges: &mut Vec<Range<usize>>) {
    ranges.sort_by_key(|range| range.start);
    ranges.dedup_by(|next, last| {
        let touches = next.start <= last.end;
        if touches {
            last.end = last.end.max(next.end);
        }
        touches
    });
}
