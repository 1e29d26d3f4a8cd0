//! Makes a script by byte fit to be read.
//!
//! A shortest script has two faults for a reader of binary files. It takes any chance to match a
//! byte, so two unrelated stretches come out as a shower of tiny edits. And where bytes repeat, it
//! may explain a byte that changed in place by an insertion here and a deletion further on.
//!
//! ```text
//! edits ── put back in place ─▶ changes ── join across chance matches ─▶ changes
//! ```
//!
//! Both steps keep the script true: what lies between two changes is the same on both sides.

use std::ops::Range;

use crate::model::{Edit, Sides, common_prefix};

/// The old bytes of a change are replaced by the new ones. Either range may be empty.
pub(crate) type ByteChange = Sides<Range<usize>>;

/// A shift is undone only if it ends within this many edits, which keeps the work linear.
const MOST_SHIFTED_EDITS: usize = 32;
/// A match of this many bytes is never taken for chance.
const SURE_MATCH: usize = 16;
/// Random bytes often have matches of up to this many bytes.
const LIKELY_MATCH: usize = 3;
/// A match is chance only if the changes beside it are together over this many times as long.
const CHANGED_PER_MATCHED: usize = 4;

/// Returns the changes to show for the `edits` between two `texts`. No two of them touch.
pub(crate) fn readable_changes(texts: Sides<&[u8]>, edits: &[Edit]) -> Vec<ByteChange> {
    let mut changes = Vec::new();
    let mut rest = edits;
    while let [first, ..] = rest {
        let in_place = shifted_edits(rest).and_then(|edits| Some((edits, in_place(texts, edits)?)));
        let (used, found) = match &in_place {
            Some((edits, found)) => (edits.len(), &found[..]),
            None => (1, &[bytes_of(first)][..]),
        };
        for change in found {
            push_joined(&mut changes, change.clone());
        }
        rest = &rest[used..];
    }
    changes
}

/// Returns the length of the longer side.
pub(crate) fn size(change: &ByteChange) -> usize {
    change.old.len().max(change.new.len())
}

fn bytes_of(edit: &Edit) -> ByteChange {
    edit.spans().map(|span| span.bytes.clone())
}

fn spanning(first: &ByteChange, last: &ByteChange) -> ByteChange {
    Sides::from_fn(|side| first[side].start..last[side].end)
}

/// Returns the fewest first `edits` that together add as many bytes as they remove.
fn shifted_edits(edits: &[Edit]) -> Option<&[Edit]> {
    let first = bytes_of(&edits[0]);
    let ends_shift = |edit: &Edit| {
        let stretch = spanning(&first, &bytes_of(edit));
        stretch.old.len() == stretch.new.len()
    };
    let last = edits.iter().take(MOST_SHIFTED_EDITS).position(ends_shift)?;
    (last > 0).then(|| &edits[..=last])
}

/// Compares the stretch of the `edits` byte against byte, unless that marks clearly more.
fn in_place(texts: Sides<&[u8]>, edits: &[Edit]) -> Option<Vec<ByteChange>> {
    let stretch = spanning(&bytes_of(edits.first()?), &bytes_of(edits.last()?));
    let Sides { old, new } = Sides::from_fn(|side| &texts[side][stretch[side].clone()]);
    let removed: usize = edits.iter().map(|edit| edit.old.bytes.len()).sum();
    let mut allowed = removed + 1;
    let mut changes = Vec::new();
    let mut at = common_prefix(old, new);
    while at < old.len() {
        let pairs = old[at..].iter().zip(&new[at..]);
        let unequal = pairs.take_while(|(old, new)| old != new).count();
        allowed = allowed.checked_sub(unequal)?;
        let starts = stretch.as_ref().map(|range| range.start + at);
        changes.push(starts.map(|start| start..start + unequal));
        at += unequal;
        at += common_prefix(&old[at..], &new[at..]);
    }
    Some(changes)
}

/// Adds `change`, joined with those before it from which only chance parts it. A change that has
/// grown makes the match before it look smaller, so the joining goes on backwards.
fn push_joined(changes: &mut Vec<ByteChange>, mut change: ByteChange) {
    while let Some(before) = changes.pop_if(|before| is_parted_by_chance(before, &change)) {
        change = spanning(&before, &change);
    }
    changes.push(change);
}

fn is_parted_by_chance(before: &ByteChange, after: &ByteChange) -> bool {
    let matched = after.old.start - before.old.end;
    let (before, after) = (size(before), size(after));
    // One large change must not swallow a table of small ones that follows it.
    let is_short = matched <= before.min(after).clamp(LIKELY_MATCH, SURE_MATCH - 1);
    is_short && matched * CHANGED_PER_MATCHED < before + after
}
