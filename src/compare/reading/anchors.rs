//! Decides which blocks of lines stay in place, and which moved.
//!
//! A *distinctive* line has letters and occurs once on each side, so it is almost surely the same line
//! on both. Three kinds of candidate compete for a place in one chain, and no two share a line:
//!
//! - A *confirmed* match is what the given script matches from one distinctive line to another.
//! - A *block* surrounds distinctive lines that the given script does not match. It takes the common
//!   lines among them away from that script.
//! - A *fallback* is anything else that the given script matches. It keeps one rare line from
//!   overturning many common ones.
//!
//! The heaviest chain that is in order on both sides stays in place.

use std::hint::select_unpredictable;

use super::regions::{Region, Regions};
use crate::compare::indented::{InternedLines, depth};
use crate::compare::matching::{Area, Match};
use crate::model::{Side, Sides};

/// A line weighs less the more copies it has, but copies beyond this number make no difference.
const MOST_COPIES: u32 = 8;
/// What the given script matches weighs a quarter more, so that a block replaces it only for a
/// clear gain.
const GIVEN_BONUS_PARTS: u64 = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum CandidateKind {
    Confirmed,
    Block,
    Fallback,
}

#[derive(Clone, Copy)]
pub(super) struct AnchorCandidate {
    pub(super) lines: Match,
    pub(super) kind: CandidateKind,
}

pub(super) struct Anchors {
    /// These candidates stay in place. They are in order on both sides.
    pub(super) chain: Vec<AnchorCandidate>,
    /// Each line has a flag that says whether the given script matches it.
    pub(super) is_given: Sides<Vec<bool>>,
    /// Each line has a flag that says whether it belongs to a block that moved.
    pub(super) has_moved: Sides<Vec<bool>>,
}

impl Anchors {
    pub(super) fn find(regions: &Regions) -> Self {
        let interned = &regions.interned;
        let is_given = flags_of(interned, &regions.given);
        // The lines between two regions stay matched, so a candidate that crosses them can only be
        // a move.
        let (mut candidates, mut left_out): (Vec<AnchorCandidate>, Vec<AnchorCandidate>) =
            candidates(regions, &is_given)
                .into_iter()
                .partition(|candidate| lies_in_one_region(regions, candidate.lines));
        candidates.sort_unstable_by_key(|candidate| candidate.lines.starts.old);
        let new_starts: Vec<usize> = candidates.iter().map(|it| it.lines.starts.new).collect();
        let kept = heaviest_chain(&new_starts, |index| candidates[index].weight(interned));

        let mut chain = Vec::with_capacity(kept.len());
        let mut kept = kept.into_iter().peekable();
        for (index, candidate) in candidates.into_iter().enumerate() {
            match kept.next_if_eq(&index) {
                Some(_) => chain.push(candidate),
                None => left_out.push(candidate),
            }
        }
        // What lost its place has moved, unless it is so slight that it may be equal by chance.
        let moved: Vec<Match> = left_out
            .iter()
            .filter(|it| {
                it.kind != CandidateKind::Fallback && interned.are_substantial(&[it.lines])
            })
            .map(|it| it.lines)
            .collect();
        Self {
            chain,
            is_given,
            has_moved: flags_of(interned, &moved),
        }
    }
}

impl AnchorCandidate {
    fn weight(&self, interned: &InternedLines) -> u64 {
        let weight = weight(interned, self.lines);
        match self.kind {
            CandidateKind::Block => weight,
            CandidateKind::Confirmed | CandidateKind::Fallback => {
                weight + weight / GIVEN_BONUS_PARTS
            }
        }
    }
}

/// Returns what it is worth to keep `lines` in place. Each line weighs by its letters and its
/// rarity.
pub(super) fn weight(interned: &InternedLines, lines: Match) -> u64 {
    let line_weight = |line: usize| {
        let counts = interned.counts(interned.symbols.old[line]);
        let rarity = MOST_COPIES / counts.old.max(counts.new).min(MOST_COPIES);
        1 + interned.lines.old[line].letters() as u64 * u64::from(rarity)
    };
    lines.range(Side::Old).map(line_weight).sum()
}

fn flags_of(interned: &InternedLines, matches: &[Match]) -> Sides<Vec<bool>> {
    let mut flags = interned
        .lines
        .as_ref()
        .map(|lines| vec![false; lines.len()]);
    for &found in matches {
        set_flags(&mut flags, found);
    }
    flags
}

fn set_flags(flags: &mut Sides<Vec<bool>>, found: Match) {
    for side in Side::BOTH {
        flags[side][found.range(side)].fill(true);
    }
}

/// Returns whether either line of a pair has its flag set.
pub(super) fn has_flag(flags: &Sides<Vec<bool>>, at: Sides<usize>) -> bool {
    flags.old[at.old] || flags.new[at.new]
}

fn lies_in_one_region(regions: &Regions, lines: Match) -> bool {
    let region = regions.holding(Side::Old, lines.starts.old);
    region.lines.new.contains(&lines.starts.new)
}

/// Collects the candidates of all three kinds. Each kind takes only lines that the kinds before it
/// left.
fn candidates(regions: &Regions, is_given: &Sides<Vec<bool>>) -> Vec<AnchorCandidate> {
    let interned = &regions.interned;
    let confirmed: Vec<Match> = (regions.regions.iter())
        .flat_map(|region| confirmed_parts(regions, region))
        .collect();
    let mut is_taken = flags_of(interned, &confirmed);
    let mut blocks = Vec::new();
    for old in (0..interned.lines.old.len()).filter(|&old| interned.is_distinctive(old)) {
        let Some(seed) = interned
            .unique_pair(old)
            .filter(|&at| !has_flag(&is_taken, at))
        else {
            continue;
        };
        let bounds = Sides::from_fn(|side| regions.holding(side, seed[side]).lines[side].clone());
        let block = block_around(interned, seed, &bounds, &is_taken, is_given);
        set_flags(&mut is_taken, block);
        blocks.push(block);
    }
    let fallbacks = (regions.given.iter())
        .flat_map(|given| given.parts_where(|at| !has_flag(&is_taken, at)))
        .collect();
    let from = |kind, matches: Vec<Match>| {
        let matches = matches.into_iter();
        matches.map(move |lines| AnchorCandidate { lines, kind })
    };
    from(CandidateKind::Confirmed, confirmed)
        .chain(from(CandidateKind::Block, blocks))
        .chain(from(CandidateKind::Fallback, fallbacks))
        .collect()
}

/// Returns the part of each equal run of `region` from its first distinctive line to its last.
fn confirmed_parts<'r>(
    regions: &'r Regions,
    region: &Region,
) -> impl Iterator<Item = Match> + use<'r> {
    let is_distinctive = |at: Sides<usize>| regions.interned.is_distinctive(at.old);
    let given = regions.given[region.given.clone()].iter();
    given.filter_map(move |&run| trimmed_to(run, is_distinctive))
}

/// Trims `run` to start and end with a pair that passes `is_firm`. Returns `None` if no pair does.
fn trimmed_to(run: Match, is_firm: impl Fn(Sides<usize>) -> bool) -> Option<Match> {
    let first = run.pairs().position(&is_firm)?;
    let last = run.pairs().rposition(&is_firm)?;
    Some(run.part(first..last + 1))
}

/// Returns the alike lines around the distinctive pair `seed`, as far as they surely belong to it.
fn block_around(
    interned: &InternedLines,
    seed: Sides<usize>,
    bounds: &Area,
    is_taken: &Sides<Vec<bool>>,
    is_given: &Sides<Vec<bool>>,
) -> Match {
    let is_free = |at| !has_flag(is_taken, at);
    let is_firm = |at: Sides<usize>| {
        at == seed || (interned.lines.old[at.old].letters() > 0 && !has_flag(is_given, at))
    };
    // Braces and lines that the given script matches are sure to belong only between firm lines.
    // At the edges, they must pass the stricter test of `with_edges`.
    let widest = Match::single(seed).extended(bounds, |at| interned.are_alike(at) && is_free(at));
    let core = trimmed_to(widest, is_firm).unwrap_or(widest);
    if core == widest {
        return core;
    }
    let room = Sides::from_fn(|side| widest.range(side));
    with_edges(interned, core, &room, |at| !has_flag(is_given, at))
}

/// Extends `core` by the braces and blank lines at its edges that belong to it.
///
/// If the core is indented as before, it takes the equal lines that pass `is_spare`, and the braces
/// that it leaves open. If it was shifted, it takes the lines that were shifted with it, spare or
/// not, but never the brace of a block around it:
///
/// ```text
///    for item in items {
/// +      if item.is_ready {
/// »          if item.is_small {     the core
/// »              send(item);        the core
/// »          }                      as deep as the core was, so it is the core's
/// +      }
///    }                              less deep, so it is not
/// ```
pub(super) fn with_edges(
    interned: &InternedLines,
    core: Match,
    room: &Area,
    is_spare: impl Fn(Sides<usize>) -> bool,
) -> Match {
    let depths = |at: Sides<usize>| interned.pair(at).map(|line| depth(line.text));
    let direction = |at: Sides<usize>| depths(at).old.cmp(&depths(at).new);
    let filled = core
        .pairs()
        .filter(|at| !interned.lines.old[at.old].is_blank());
    let least_depth = filled.map(|at| depths(at).old).min().unwrap_or(0);
    core.extended(room, |at| {
        let steps_to_edge = if at.old < core.starts.old {
            0
        } else {
            core.len - 1
        };
        let edge = core.at(steps_to_edge);
        if !interned.are_alike(at) {
            false
        } else if interned.lines.old[at.old].is_blank() {
            is_spare(at)
        } else if interned.is_reindented(edge) {
            // A line that is less deep than the whole core belongs to a block around it.
            direction(at) == direction(edge) && depths(at).old >= least_depth
        } else {
            // The core needs the braces that it leaves open, even if the given script paired them.
            let closes_core = at.old > edge.old
                && interned.lines.old[at.old].is_closer()
                && (least_depth..depths(edge).old).contains(&depths(at).old);
            (is_spare(at) || closes_core) && !interned.is_reindented(at)
        }
    })
}

/// Names the last item of a chain, and holds the weight of the whole chain.
#[derive(Clone, Copy, Default)]
struct ChainEnd {
    weight: u64,
    last: Option<u32>,
}

/// Picks the heaviest items that keep their order on both sides, and returns their indices in
/// order. Item `i` is the `i`th on the old side, starts at line `new_starts[i]` of the new side,
/// and overlaps no other.
///
/// The items are taken in the order of the old side. The heaviest chain that ends in an item is
/// that item on top of the heaviest chain so far that ends further up on the new side. A Fenwick
/// tree over the new side's order finds that chain in logarithmic time.
fn heaviest_chain(new_starts: &[usize], weight: impl Fn(usize) -> u64) -> Vec<usize> {
    if new_starts.is_sorted() {
        return (0..new_starts.len()).collect();
    }
    let mut tree = FenwickTree(vec![ChainEnd::default(); new_starts.len() + 1]);
    let mut previous = Vec::with_capacity(new_starts.len());
    for (item, rank) in ranks(new_starts).into_iter().enumerate() {
        let before = tree.best_below(rank);
        previous.push(before.last);
        let best = ChainEnd {
            weight: before.weight + weight(item),
            last: Some(item as u32),
        };
        tree.offer(rank, best);
    }
    let last = tree.best_below(new_starts.len()).last;
    let backwards = std::iter::successors(last, |&item| previous[item as usize]);
    let mut chain: Vec<usize> = backwards.map(|item| item as usize).collect();
    chain.reverse();
    chain
}

/// Returns for each of the distinct `lines` how many of them are lower.
fn ranks(lines: &[usize]) -> Vec<usize> {
    let mut sorted: Vec<(usize, usize)> = lines.iter().copied().zip(0..).collect();
    sorted.sort_unstable_by_key(|&(line, _)| line);
    let mut ranks = vec![0; lines.len()];
    for (rank, (_, item)) in sorted.into_iter().enumerate() {
        ranks[item] = rank;
    }
    ranks
}

/// Node `n` holds the heaviest chain that ends at one of the `lowest_bit(n)` ranks below `n`.
struct FenwickTree(Vec<ChainEnd>);

impl FenwickTree {
    fn best_below(&self, rank: usize) -> ChainEnd {
        let mut best = ChainEnd::default();
        let mut node = rank;
        while node > 0 {
            let held = self.0[node];
            best = select_unpredictable(held.weight > best.weight, held, best);
            node -= lowest_bit(node);
        }
        best
    }

    fn offer(&mut self, rank: usize, best: ChainEnd) {
        let mut node = rank + 1;
        // Each node covers all that the one before it does, so it is at least as heavy.
        while let Some(held) = self.0.get_mut(node)
            && best.weight > held.weight
        {
            *held = best;
            node += lowest_bit(node);
        }
    }
}

fn lowest_bit(number: usize) -> usize {
    number & number.wrapping_neg()
}

#[cfg(test)]
mod tests {
    use super::heaviest_chain;

    #[test]
    fn no_subset_in_order_is_heavier() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let count = random.usize(..9);
            let mut starts: Vec<usize> = (0..count).map(|place| 3 * place).collect();
            random.shuffle(&mut starts);
            let weights: Vec<u64> = (0..count).map(|_| random.u64(1..20)).collect();
            let weight_in_order = |items: Vec<usize>| {
                let is_in_order = items.is_sorted() && items.is_sorted_by_key(|&item| starts[item]);
                is_in_order.then(|| items.iter().map(|&item| weights[item]).sum::<u64>())
            };
            let subset = |bits: usize| (0..count).filter(|item| bits >> item & 1 == 1).collect();
            let best = (0..1 << count)
                .map(subset)
                .filter_map(weight_in_order)
                .max();
            assert_eq!(
                weight_in_order(heaviest_chain(&starts, |item| weights[item])),
                best
            );
        }
    }
}
