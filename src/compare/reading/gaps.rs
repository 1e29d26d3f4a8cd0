//! Matches the lines between the anchors, of which none is unique.

use std::hash::Hash;
use std::ops::Range;

use super::anchors::{Anchors, Source, is_set, weight, with_edges};
use super::regions::{Region, Regions};
use crate::compare::indented::Table;
use crate::compare::matching::{self, Area, Match, area, ends_of, fill_gaps, starts_of};
use crate::model::{Side, Sides};

/// A line that was indented anew weighs so many quarters of one that is just as it was.
const REINDENTED_QUARTERS: u64 = 3;
/// So many stock lines between two blocks that moved are taken to have moved too.
const MOST_LINES_BETWEEN_MOVES: usize = 8;

pub(super) struct Filler<'f> {
    table: &'f Table<'f>,
    anchors: &'f Anchors,
    /// By symbol, whether the given script removes and adds such lines, with other indentation.
    is_shifted: Vec<bool>,
}

impl<'f> Filler<'f> {
    pub(super) fn new(regions: &'f Regions, anchors: &'f Anchors) -> Self {
        let table = &regions.table;
        let changed = |side: Side| {
            let lines = 0..table.lines[side].len();
            lines.filter(move |&line| !anchors.is_given[side][line])
        };
        let mut removed_at = vec![None; table.alphabet()];
        for old in changed(Side::Old) {
            removed_at[table.symbols.old[old] as usize] = Some(old as u32);
        }
        let mut is_shifted = vec![false; table.alphabet()];
        for new in changed(Side::New) {
            let symbol = table.symbols.new[new] as usize;
            let is_other = |old: u32| table.is_reindented(Sides::new(old as usize, new));
            is_shifted[symbol] |= removed_at[symbol].is_some_and(is_other);
        }
        Self {
            table,
            anchors,
            is_shifted,
        }
    }

    /// All that is matched in `region`, in order.
    pub(super) fn matches(&self, region: &Region) -> Vec<Match> {
        let chain = starting_in(&self.anchors.chain, &region.lines, |it| it.lines);
        let of_kind = |is_wanted: fn(Source) -> bool| -> Vec<Match> {
            let wanted = chain.iter().filter(|it| is_wanted(it.source));
            wanted.map(|it| it.lines).collect()
        };
        let firm = of_kind(|source| source != Source::Default);
        let defaults = of_kind(|source| source == Source::Default);
        let mut matches = fill_gaps(&firm, &region.lines, |gap, found| {
            *found = self.of_gap(gap, starting_in(&defaults, gap, |&it| it));
        });
        matches.retain(|&found| !self.lies_between_moves(found));
        matches
    }

    /// The `defaults`, unless a new look at the gap keeps more.
    fn of_gap(&self, gap: &Area, defaults: &[Match]) -> Vec<Match> {
        if self.is_disturbed(gap, defaults) || self.has_shifted_lines(gap) {
            let afresh = self.afresh(gap);
            if self.worth(&afresh) > self.worth(defaults) {
                return afresh;
            }
        }
        defaults.to_vec()
    }

    /// Whether a line has lost the partner that the given script had for it.
    fn is_disturbed(&self, gap: &Area, defaults: &[Match]) -> bool {
        let kept: usize = defaults.iter().map(|found| found.len).sum();
        Side::BOTH.into_iter().any(|side| {
            let flags = &self.anchors.is_given[side][gap[side].clone()];
            flags.iter().filter(|&&is_given| is_given).count() > kept
        })
    }

    fn has_shifted_lines(&self, gap: &Area) -> bool {
        Side::BOTH.into_iter().all(|side| {
            let symbols = &self.table.symbols[side][gap[side].clone()];
            (symbols.iter()).any(|&symbol| self.is_shifted[symbol as usize])
        })
    }

    fn worth(&self, matches: &[Match]) -> u64 {
        let of_pair = |at: Sides<usize>| {
            let quarters = if self.table.is_reindented(at) {
                REINDENTED_QUARTERS
            } else {
                4
            };
            quarters * weight(self.table, Match::single(at))
        };
        let pairs = matches.iter().flat_map(|found| found.pairs());
        pairs.map(of_pair).sum()
    }

    /// Lines with letters go first, so that braces cannot outvote them. Of the rest, those that
    /// are just as they were go before those that were shifted.
    fn afresh(&self, gap: &Area) -> Vec<Match> {
        let table = self.table;
        let symbol = |side: Side, line: usize| table.symbols[side][line];
        let lettered = self.common(gap, |side, line| {
            (table.lines[side][line].letters() > 0).then(|| symbol(side, line))
        });
        let cores = fill_gaps(&lettered, gap, |between, found| {
            found.extend(self.bridge(between, gap));
        });
        let blocks = self.with_their_edges(&cores, gap);
        let exact = fill_gaps(&blocks, gap, |rest, found| {
            *found = self.common(rest, |side, line| Some(table.lines[side][line].text));
        });
        fill_gaps(&exact, gap, |rest, found| {
            *found = self.common(rest, |side, line| Some(symbol(side, line)));
        })
    }

    /// All the lines `between` two matches of `gap`, if they are alike one by one.
    fn bridge(&self, between: &Area, gap: &Area) -> Option<Match> {
        let is_inside = starts_of(between) != starts_of(gap) && ends_of(between) != ends_of(gap);
        let whole = Match {
            starts: starts_of(between),
            len: between.old.len(),
        };
        let is_alike = |at| self.table.are_alike(at) && !is_set(&self.anchors.has_moved, at);
        (is_inside && between.new.len() == whole.len && whole.pairs().all(is_alike))
            .then_some(whole)
    }

    fn with_their_edges(&self, cores: &[Match], gap: &Area) -> Vec<Match> {
        let mut blocks = Vec::with_capacity(cores.len());
        let mut floor = starts_of(gap);
        for (index, &core) in cores.iter().enumerate() {
            let ceiling = cores.get(index + 1).map_or(ends_of(gap), |it| it.starts);
            let block = with_edges(self.table, core, &area(floor, ceiling), |at| {
                !is_set(&self.anchors.has_moved, at)
            });
            floor = block.ends();
            matching::push(&mut blocks, block);
        }
        blocks
    }

    /// What a shortest script keeps of the lines in `gap` that have a `key`, and have not moved.
    fn common<K: Hash + Eq>(
        &self,
        gap: &Area,
        key: impl Fn(Side, usize) -> Option<K>,
    ) -> Vec<Match> {
        let keyed: Sides<(Vec<usize>, Vec<K>)> = Sides::from_fn(|side| {
            (gap[side].clone())
                .filter(|&line| !self.anchors.has_moved[side][line])
                .filter(|&line| self.table.is_shared(self.table.symbols[side][line]))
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

    /// Whether `found` is only what two blocks that moved have between them.
    fn lies_between_moves(&self, found: Match) -> bool {
        let is_between = |side: Side| {
            let has_moved = &self.anchors.has_moved[side];
            let Range { start, end } = found.range(side);
            has_moved[..start].last() == Some(&true) && has_moved.get(end) == Some(&true)
        };
        found.len <= MOST_LINES_BETWEEN_MOVES
            && Side::BOTH.into_iter().any(is_between)
            && !found.pairs().any(|at| self.table.is_telling(at.old))
    }
}

/// Those of some `items` in order whose lines start within `bounds`.
fn starting_in<'i, T>(items: &'i [T], bounds: &Area, lines: impl Fn(&T) -> Match) -> &'i [T] {
    let first_from = |line: usize| items.partition_point(|it| lines(it).starts.old < line);
    &items[first_from(bounds.old.start)..first_from(bounds.old.end)]
}
