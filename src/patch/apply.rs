//! Finds the place of each hunk in a text, and puts its new lines there.

use super::error::Error;
use crate::model::{By, Sides};
use crate::token::{self, lines};

/// What a hunk does.
pub(super) struct Replacement<'h> {
    /// Whole lines.
    pub(super) texts: Sides<&'h [u8]>,
    /// How many lines stood above it in the text from which the patch was made.
    pub(super) lines_above: usize,
}

/// `old` after all the replacements, which come in order and cannot overlap.
pub(super) fn all<'h>(
    old: &[u8],
    replacements: impl Iterator<Item = Replacement<'h>>,
) -> Result<Vec<u8>, Error> {
    let starts = line_starts(old);
    let mut new = Vec::with_capacity(old.len());
    // The old bytes that are dealt with, and how far the last hunk lay from its stated line.
    let mut done = 0;
    let mut drift = 0;
    for (hunk, replacement) in replacements.enumerate() {
        let Replacement { texts, lines_above } = replacement;
        let expected = lines_above.saturating_add_signed(drift);
        let is_place = |&line: &usize| {
            let start = starts.get(line);
            start.is_some_and(|&start| start >= done && fits(texts, old, start))
        };
        let line = if texts.old.is_empty() {
            // Without old lines it would fit anywhere, so only its number can place it.
            Some(expected).filter(is_place)
        } else {
            nearest_first(expected, starts.len()).find(is_place)
        };
        let line = line.ok_or(Error::Mismatch { hunk })?;
        new.extend_from_slice(&old[done..starts[line]]);
        new.extend_from_slice(texts.new);
        done = starts[line] + texts.old.len();
        drift = line as isize - lines_above as isize;
    }
    new.extend_from_slice(&old[done..]);
    Ok(new)
}

/// Where each line starts, and where a line that is added at the end would.
fn line_starts(text: &[u8]) -> Vec<usize> {
    let mut starts = vec![0];
    let mut end = 0;
    for line in token::split(text, By::Line).filter(|line| line.ends_with(b"\n")) {
        end += line.len();
        starts.push(end);
    }
    starts
}

/// Whether the old lines are at `start`. A line without a newline, on either side, must be the last.
fn fits(texts: Sides<&[u8]>, old: &[u8], start: usize) -> bool {
    let rest = old[start..].strip_prefix(texts.old);
    rest.is_some_and(|rest| rest.is_empty() || !texts.any(|text| lines::lacks_newline(text)))
}

/// All the numbers below `count`, by their distance from `expected`. Some are out of range.
fn nearest_first(expected: usize, count: usize) -> impl Iterator<Item = usize> {
    let expected = expected.min(count);
    let at_distance = move |distance: usize| {
        [
            Some(expected + distance),
            expected.checked_sub(distance + 1),
        ]
    };
    (0..count).flat_map(at_distance).flatten()
}
