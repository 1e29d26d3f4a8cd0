//! Defines a [`Match`] of lines or words, and lets the engine find matches within one change.

use std::hash::Hash;
use std::ops::Range;

use crate::align::{self, Budget, Settings};
use crate::diff::{Run, runs};
use crate::model::{Side, Sides};
use crate::token::intern::Symbols;

/// Aligning for a reader only improves the look of a diff, so it settles for a longer script well
/// before the main comparison would.
const BUDGET: Budget = Budget {
    cells: 200_000_000,
    cells_per_token: 1_000,
};
/// The engine stores at most this many bytes of columns for one change.
const MEMORY: usize = 16 << 20;

/// Returns the engine's settings for one change. They allow one thread, since most changes are done
/// sooner than a second thread would start.
pub(super) fn settings() -> Settings {
    Settings {
        budget: BUDGET,
        memory: MEMORY,
        threads: 1,
        ..Settings::default()
    }
}

/// An area is a range of lines or words on each side.
pub(super) type Area = Sides<Range<usize>>;

/// A match is a run of lines or words that is equal on both sides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Match {
    pub(super) starts: Sides<usize>,
    pub(super) len: usize,
}

impl Match {
    pub(super) fn single(at: Sides<usize>) -> Self {
        Self { starts: at, len: 1 }
    }

    /// Returns the longest match within `bounds` that touches the place `at`, and whose pairs all
    /// pass `joins`. It may be empty.
    pub(super) fn around(
        at: Sides<usize>,
        bounds: &Area,
        joins: impl Fn(Sides<usize>) -> bool,
    ) -> Self {
        Self { starts: at, len: 0 }.extended(bounds, joins)
    }

    pub(super) fn ends(&self) -> Sides<usize> {
        self.at(self.len)
    }

    /// Returns the indices that lie `steps` after the start of the match.
    pub(super) fn at(&self, steps: usize) -> Sides<usize> {
        self.starts.map(|start| start + steps)
    }

    pub(super) fn range(&self, side: Side) -> Range<usize> {
        self.starts[side]..self.starts[side] + self.len
    }

    /// Returns the old and the new index of each matched item.
    pub(super) fn pairs(self) -> impl DoubleEndedIterator<Item = Sides<usize>> + ExactSizeIterator {
        (0..self.len).map(move |steps| self.at(steps))
    }

    pub(super) fn part(&self, steps: Range<usize>) -> Self {
        debug_assert!(steps.end <= self.len);
        Self {
            starts: self.at(steps.start),
            len: steps.len(),
        }
    }

    /// Extends the match at both ends, within `bounds`, for as long as the pairs pass `joins`.
    pub(super) fn extended(self, bounds: &Area, joins: impl Fn(Sides<usize>) -> bool) -> Self {
        let Sides { old, new } = Sides::from_fn(|side| self.starts[side] - bounds[side].start);
        let above = (1..=old.min(new)).map(|steps| self.starts.map(|start| start - steps));
        let rise = above.take_while(|&pair| joins(pair)).count();
        let Sides { old, new } = Sides::from_fn(|side| bounds[side].end - self.starts[side]);
        let below = (self.len..old.min(new)).map(|steps| self.at(steps));
        let fall = below.take_while(|&pair| joins(pair)).count();
        Self {
            starts: self.starts.map(|start| start - rise),
            len: rise + self.len + fall,
        }
    }

    /// Returns the longest parts of the match in which every pair passes `keeps`.
    pub(super) fn parts_where(
        self,
        keeps: impl Fn(Sides<usize>) -> bool,
    ) -> impl Iterator<Item = Self> {
        let mut from = 0;
        std::iter::from_fn(move || {
            let start = (from..self.len).find(|&steps| keeps(self.at(steps)))?;
            let end = (start + 1..self.len).find(|&steps| !keeps(self.at(steps)));
            from = end.unwrap_or(self.len);
            Some(self.part(start..from))
        })
    }
}

/// Returns the area that starts at `from` and ends before `to`.
pub(super) fn area(from: Sides<usize>, to: Sides<usize>) -> Area {
    Sides::from_fn(|side| from[side]..to[side])
}

pub(super) fn starts_of(area: &Area) -> Sides<usize> {
    area.as_ref().map(|range| range.start)
}

pub(super) fn ends_of(area: &Area) -> Sides<usize> {
    area.as_ref().map(|range| range.end)
}

/// Returns the gap before each of `matches` in `whole`, and then the gap after the last. A gap may
/// be empty.
pub(super) fn gaps<'m>(matches: &'m [Match], whole: &Area) -> impl Iterator<Item = Area> + use<'m> {
    let starts = std::iter::once(starts_of(whole)).chain(matches.iter().map(Match::ends));
    let ends = matches.iter().map(|found| found.starts);
    let bounds = starts.zip(ends.chain([ends_of(whole)]));
    bounds.map(|(from, to)| area(from, to))
}

/// Adds `next` to the end of `matches`, as part of the last one if they touch on both sides.
pub(super) fn push(matches: &mut Vec<Match>, next: Match) {
    match matches.last_mut() {
        _ if next.len == 0 => {}
        Some(last) if last.ends() == next.starts => last.len += next.len,
        _ => matches.push(next),
    }
}

/// Returns `matches` together with those that `fill` finds in the gaps between them. A gap that is
/// empty on either side is skipped.
pub(super) fn fill_gaps(
    matches: &[Match],
    whole: &Area,
    mut fill: impl FnMut(&Area, &mut Vec<Match>),
) -> Vec<Match> {
    let mut filled = Vec::with_capacity(matches.len());
    let mut found = Vec::new();
    for (index, gap) in gaps(matches, whole).enumerate() {
        if !gap.any(Range::is_empty) {
            fill(&gap, &mut found);
        }
        for next in found.drain(..).chain(matches.get(index).copied()) {
            push(&mut filled, next);
        }
    }
    filled
}

/// Returns what a shortest script keeps of `items`. The engine uses at most `threads` threads.
pub(super) fn common<T: Hash + Eq>(items: Sides<&[T]>, threads: usize) -> Vec<Match> {
    if items.any(|items| items.is_empty()) {
        return Vec::new();
    }
    let symbols = Symbols::of_slices(items.old, items.new);
    let script = align::script(
        symbols.problem(),
        &Settings {
            threads,
            ..settings()
        },
    );
    runs(&script.edits, items.map(|items| 0..items.len()))
        .filter_map(|run| match run {
            Run::Equal(equal) => Some(Match {
                len: equal.old.len(),
                starts: starts_of(&equal),
            }),
            Run::Changed(_) => None,
        })
        .collect()
}
