//! The distance by grapheme under a limit of a few edits, straight on the bytes.
//!
//! Equal graphemes are skipped as bytes. At the first unequal pair, each kind of edit is tried in
//! turn with a limit that is one lower. A wrong try soon meets another unequal pair and ends, so
//! only the graphemes around the edits are ever split off.

use crate::align::short::shared_start;
use crate::model::{By, Metric, Sides};
use crate::token;

/// The tries grow as 3 or 4 to the power of the limit. Past this, splitting both texts is cheaper.
pub(super) const HIGHEST_LIMIT: usize = 2;

/// The distance if it is at most `limit`.
pub(super) fn distance(texts: Sides<&[u8]>, metric: Metric, limit: usize) -> Option<usize> {
    if limit == 0 {
        return (texts.old == texts.new).then_some(0);
    }
    let mut rest = after_plainly_equal(texts);
    let (first, after_first) = loop {
        if rest.any(|text| text.is_empty()) {
            return count_within(rest, limit);
        }
        let (first, after_first) = split_first(rest);
        if first.old != first.new {
            break (first, after_first);
        }
        rest = after_first;
    };

    let mut best = None;
    let mut try_edit = |after_edit: Sides<&[u8]>| {
        // Once there is a way, only a shorter one is of interest.
        let most = best.map_or(limit, |best: usize| best - 1);
        if most > 0
            && let Some(further) = distance(after_edit, metric, most - 1)
        {
            best = Some(1 + further);
        }
    };
    try_edit(Sides::new(after_first.old, rest.new));
    try_edit(Sides::new(rest.old, after_first.new));
    if metric.substitutes() {
        try_edit(after_first);
    }
    if metric.transposes() && after_first.all(|text| !text.is_empty()) {
        let (second, after_second) = split_first(after_first);
        if first.old == second.new && second.old == first.new {
            try_edit(after_second);
        }
    }
    best
}

/// The texts without most of the graphemes that both start with.
#[inline(always)]
pub(super) fn after_plainly_equal(texts: Sides<&[u8]>) -> Sides<&[u8]> {
    let mut head = shared_start(texts.old, texts.new);
    while !texts.all(|text| token::is_plain_boundary(text, head)) {
        head -= 1;
    }
    texts.map(|text| &text[head..])
}

/// The first grapheme of each text, and what follows it.
#[inline(always)]
fn split_first(texts: Sides<&[u8]>) -> (Sides<&[u8]>, Sides<&[u8]>) {
    let (old_first, old_rest) = texts
        .old
        .split_at(token::first_len(texts.old, By::Grapheme));
    let (new_first, new_rest) = texts
        .new
        .split_at(token::first_len(texts.new, By::Grapheme));
    (
        Sides::new(old_first, new_first),
        Sides::new(old_rest, new_rest),
    )
}

/// The number of graphemes in both texts, if it is at most `limit`.
fn count_within(texts: Sides<&[u8]>, limit: usize) -> Option<usize> {
    let graphemes =
        token::split(texts.old, By::Grapheme).chain(token::split(texts.new, By::Grapheme));
    let count = graphemes.take(limit + 1).count();
    (count <= limit).then_some(count)
}
