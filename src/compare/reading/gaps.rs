//! Matches the lines between the anchors, of which none is unique.

use std::hash::Hash;
use std::ops::Range;

use super::anchors::{Anchors, CandidateKind, has_flag, weight, with_edges};
use super::regions::{Region, Regions};
use crate::compare::indented::InternedLines;
use crate::compare::matching::{self, Area, Match, area, ends_of, fill_gaps, starts_of};
use crate::model::{Side, Sides};

/// A line that is just as it was counts this many times its weight.
const UNCHANGED_FACTOR: u64 = 4;
/// A re-indented line counts a little less, so that an exact match wins where both are possible.
const REINDENTED_FACTOR: u64 = 3;
/// Up to this many common lines between two blocks that moved are taken to have moved too.
const MOST_LINES_BETWEEN_MOVES: usize = 8;

pub(super) struct GapFiller<'f> {
    interned: &'f InternedLines<'f>,
    anchors: &'f Anchors,
    /// Each symbol has a flag that says whether the given script removes such a line and adds it
    /// with other indentation.
    is_shifted: Vec<bool>,
}

impl<'f> GapFiller<'f> {
    pub(super) fn new(regions: &'f Regions, anchors: &'f Anchors) -> Self {
        let interned = &regions.interned;
        let changed = |side: Side| {
            let lines = 0..interned.lines[side].len();
            lines.filter(move |&line| !anchors.is_given[side][line])
        };
        let mut removed_at = vec![None; interned.alphabet()];
        for old in changed(Side::Old) {
            removed_at[interned.symbols.old[old] as usize] = Some(old as u32);
        }
        let mut is_shifted = vec![false; interned.alphabet()];
        for new in changed(Side::New) {
            let symbol = interned.symbols.new[new] as usize;
            let is_other = |old: u32| interned.is_reindented(Sides::new(old as usize, new));
            is_shifted[symbol] |= removed_at[symbol].is_some_and(is_other);
        }
        Self {
            interned,
            anchors,
            is_shifted,
        }
    }

    /// Returns all the matches of `region`, in order.
    pub(super) fn matches(&self, region: &Region) -> Vec<Match> {
        let chain = starting_in(&self.anchors.chain, &region.lines, |it| it.lines);
        let of_kind = |is_wanted: fn(CandidateKind) -> bool| -> Vec<Match> {
            let wanted = chain.iter().filter(|it| is_wanted(it.kind));
            wanted.map(|it| it.lines).collect()
        };
        let firm = of_kind(|kind| kind != CandidateKind::Fallback);
        let fallbacks = of_kind(|kind| kind == CandidateKind::Fallback);
        let mut matches = fill_gaps(&firm, &region.lines, |gap, found| {
            *found = self.of_gap(gap, starting_in(&fallbacks, gap, |&it| it));
        });
        matches.retain(|&found| !self.lies_between_moves(found));
        matches
    }

    /// Returns the `fallbacks`, unless aligning `gap` again keeps more weight.
    fn of_gap(&self, gap: &Area, fallbacks: &[Match]) -> Vec<Match> {
        // Aligning again can gain only if the anchors freed some lines, or if some were
        // re-indented.
        if self.is_disturbed(gap, fallbacks) || self.has_shifted_lines(gap) {
            let realigned = self.realigned(gap);
            if self.total_weight(&realigned) > self.total_weight(fallbacks) {
                return realigned;
            }
        }
        fallbacks.to_vec()
    }

    /// Returns whether a line of `gap` has lost the partner that the given script had for it.
    fn is_disturbed(&self, gap: &Area, fallbacks: &[Match]) -> bool {
        let kept: usize = fallbacks.iter().map(|found| found.len).sum();
        Side::BOTH.into_iter().any(|side| {
            let flags = &self.anchors.is_given[side][gap[side].clone()];
            flags.iter().filter(|&&is_given| is_given).count() > kept
        })
    }

    fn has_shifted_lines(&self, gap: &Area) -> bool {
        Side::BOTH.into_iter().all(|side| {
            let symbols = &self.interned.symbols[side][gap[side].clone()];
            (symbols.iter()).any(|&symbol| self.is_shifted[symbol as usize])
        })
    }

    fn total_weight(&self, matches: &[Match]) -> u64 {
        let of_pair = |at: Sides<usize>| {
            let factor = if self.interned.is_reindented(at) {
                REINDENTED_FACTOR
            } else {
                UNCHANGED_FACTOR
            };
            factor * weight(self.interned, Match::single(at))
        };
        let pairs = matches.iter().flat_map(|found| found.pairs());
        pairs.map(of_pair).sum()
    }

    /// Aligns `gap` without regard to the given script. Lines with letters are matched first, so
    /// that braces cannot outvote them. Of the rest, unchanged lines are matched before re-indented
    /// ones.
    fn realigned(&self, gap: &Area) -> Vec<Match> {
        let interned = self.interned;
        let symbol = |side: Side, line: usize| interned.symbols[side][line];
        let lettered = self.common(gap, |side, line| {
            (interned.lines[side][line].letters() > 0).then(|| symbol(side, line))
        });
        // The braces and blank lines between and around those matches join them, to make whole
        // blocks.
        let cores = fill_gaps(&lettered, gap, |between, found| {
            found.extend(self.bridge(between, gap));
        });
        let blocks = self.with_their_edges(&cores, gap);
        let exact = fill_gaps(&blocks, gap, |rest, found| {
            *found = self.common(rest, |side, line| Some(interned.lines[side][line].text));
        });
        fill_gaps(&exact, gap, |rest, found| {
            *found = self.common(rest, |side, line| Some(symbol(side, line)));
        })
    }

    /// Matches all the lines `between` two matches of `gap`, if they are alike one by one.
    fn bridge(&self, between: &Area, gap: &Area) -> Option<Match> {
        let is_inside = starts_of(between) != starts_of(gap) && ends_of(between) != ends_of(gap);
        let whole = Match {
            starts: starts_of(between),
            len: between.old.len(),
        };
        let is_alike = |at| self.interned.are_alike(at) && !has_flag(&self.anchors.has_moved, at);
        (is_inside && between.new.len() == whole.len && whole.pairs().all(is_alike))
            .then_some(whole)
    }

    fn with_their_edges(&self, cores: &[Match], gap: &Area) -> Vec<Match> {
        let mut blocks = Vec::with_capacity(cores.len());
        let mut floor = starts_of(gap);
        for (index, &core) in cores.iter().enumerate() {
            let ceiling = cores.get(index + 1).map_or(ends_of(gap), |it| it.starts);
            let block = with_edges(self.interned, core, &area(floor, ceiling), |at| {
                !has_flag(&self.anchors.has_moved, at)
            });
            floor = block.ends();
            matching::push(&mut blocks, block);
        }
        blocks
    }

    /// Returns what a shortest script keeps of the lines in `gap` that have a `key`, and have not
    /// moved.
    fn common<K: Hash + Eq>(
        &self,
        gap: &Area,
        key: impl Fn(Side, usize) -> Option<K>,
    ) -> Vec<Match> {
        let keyed: Sides<(Vec<usize>, Vec<K>)> = Sides::from_fn(|side| {
            (gap[side].clone())
                .filter(|&line| !self.anchors.has_moved[side][line])
                .filter(|&line| self.interned.is_shared(self.interned.symbols[side][line]))
                .filter_map(|line| Some((line, key(side, line)?)))
                .unzip()
        });
        let kept = matching::common(keyed.as_ref().map(|(_, keys)| &keys[..]), 1);
        let mut matches = Vec::new();
        for at in kept.into_iter().flat_map(Match::pairs) {
            let lines = keyed.as_ref().zip(at).map(|((lines, _), at)| lines[at]);
            matching::push(&mut matches, Match::single(lines));
        }
        matches
    }

    /// Returns whether `found` is only a few common lines between two blocks that moved.
    fn lies_between_moves(&self, found: Match) -> bool {
        let is_between = |side: Side| {
            let has_moved = &self.anchors.has_moved[side];
            let Range { start, end } = found.range(side);
            has_moved[..start].last() == Some(&true) && has_moved.get(end) == Some(&true)
        };
        found.len <= MOST_LINES_BETWEEN_MOVES
            && Side::BOTH.into_iter().any(is_between)
            && !found.pairs().any(|at| self.interned.is_distinctive(at.old))
    }
}

/// Returns those of the sorted `items` whose lines start within `bounds`.
fn starting_in<'i, T>(items: &'i [T], bounds: &Area, lines: impl Fn(&T) -> Match) -> &'i [T] {
    let first_from = |line: usize| items.partition_point(|it| lines(it).starts.old < line);
    &items[first_from(bounds.old.start)..first_from(bounds.old.end)]
}
