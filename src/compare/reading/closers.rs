//! Gives the closing brace of a shifted block the partner that its opening line has.
//!
//! When a block loses a level, each of its braces is equal to the next one out. A shortest script
//! keeps those as they are, and so pairs each brace with that of another block:
//!
//! ```text
//!      by their bytes               by their blocks
//! «    if (dry) {              «    if (dry) {
//! «      water();              «      water();
//! -      }                     «    }
//!      }                       -    }
//! ```

use crate::compare::indented::{InternedLines, depth};
use crate::compare::matching::{Area, Match, area, ends_of, fill_gaps, push, starts_of};
use crate::model::{Side, Sides};

/// Returns the `matches` of a region, in which the blocks that start with two re-indented lines
/// also end with two matched lines. Only braces and blank lines give way for that.
pub(super) fn follow_openers(
    interned: &InternedLines,
    matches: Vec<Match>,
    region: &Area,
) -> Vec<Match> {
    let pairs = || matches.iter().flat_map(|found| found.pairs());
    let mut shifted = pairs().filter(|&at| interned.is_reindented(at)).peekable();
    if shifted.peek().is_none() {
        return matches;
    }
    let closers = Sides::from_fn(|side| closers_of(interned, side, region));
    let closers_of_pair = |at: Sides<usize>| {
        let Sides { old, new } =
            Sides::from_fn(|side| closers[side][at[side] - region[side].start]);
        Some(Sides::new(old?, new?)).filter(|&ends| interned.are_alike(ends))
    };
    let mut wanted: Vec<Sides<usize>> = shifted.filter_map(closers_of_pair).collect();
    wanted.sort_unstable_by_key(|at| at.old);

    let is_light = |at: &Sides<usize>| {
        let line = &interned.lines.old[at.old];
        line.is_blank() || line.is_closer()
    };
    let mut firm = Vec::new();
    for at in pairs().filter(|at| !is_light(at)) {
        push(&mut firm, Match::single(at));
    }
    let with_closers = with_those_that_fit(&firm, &wanted, region);
    let light: Vec<Sides<usize>> = pairs().filter(is_light).collect();
    let mended = with_those_that_fit(&with_closers, &light, region);
    if mended == matches {
        return matches;
    }
    // A blank line that gave way may have a new partner below the brace.
    fill_gaps(&mended, region, |gap, found| {
        let is_blank =
            |at: Sides<usize>| interned.are_alike(at) && interned.lines.old[at.old].is_blank();
        found.push(Match::around(starts_of(gap), gap, is_blank));
    })
}

/// Returns for each line of `region` the brace that ends the block which the line starts. That is
/// the next line that is no deeper, if it is a closer and just as deep.
fn closers_of(interned: &InternedLines, side: Side, region: &Area) -> Vec<Option<usize>> {
    let lines = &interned.lines[side][region[side].clone()];
    let mut closers = vec![None; lines.len()];
    let mut open: Vec<(usize, usize)> = Vec::new();
    for (index, line) in lines
        .iter()
        .enumerate()
        .filter(|(_, line)| !line.is_blank())
    {
        let own_depth = depth(line.text);
        while let Some((opener, its_depth)) = open.pop_if(|(_, depth)| *depth >= own_depth) {
            if its_depth == own_depth && line.is_closer() && !lines[opener].is_closer() {
                closers[opener] = Some(region[side].start + index);
            }
        }
        open.push((index, own_depth));
    }
    closers
}

/// Returns `matches` with those of the `pairs` that cross none of them, nor each other. The pairs
/// are in the order of the old side.
fn with_those_that_fit(matches: &[Match], mut pairs: &[Sides<usize>], region: &Area) -> Vec<Match> {
    fill_gaps(matches, region, |gap, found| {
        let own;
        (own, pairs) = pairs.split_at(pairs.partition_point(|at| at.old < gap.old.end));
        let mut room = gap.clone();
        for &at in own {
            if room.old.contains(&at.old) && room.new.contains(&at.new) {
                found.push(Match::single(at));
                room = area(Match::single(at).ends(), ends_of(gap));
            }
        }
    })
}
