//! The route for few matching pairs: their longest rising chain, as Hunt and Szymanski find it.
//!
//! The matches that a script keeps rise in both row and column, and the more it keeps, the shorter
//! it is. Of all chains of one length, only the one that ends in the lowest column matters, since
//! whatever extends another extends it too. Those ends rise with the length, so a binary search
//! finds the one that a new pair improves.
//!
//! ```text
//!    the next pair's column     3      7        5        9
//!    ends, by length           [3]   [3, 7]   [3, 5]   [3, 5, 9]
//! ```
//!
//! Files whose lines are distinct but in another order need this route. Without it, a table of
//! airports that was sorted anew takes 1.15 times as long, and a shuffled file 2.5 times.

use std::hint::select_unpredictable;
use std::iter::successors;

use super::path::Path;
use super::problem::{Point, Problem, Symbol};
use crate::model::{Sides, TokenEdit};

/// The row and the column of a match.
pub(crate) type Pair = (u32, u32);

/// This stands for a link or a column that does not exist.
const NONE: u32 = u32::MAX;
/// Each probe of a binary search must wait for the one before, so this many searches run at once.
const BATCH: usize = 8;

/// The last pair of a chain.
struct ChainLink {
    pair: Pair,
    /// The index of the link before this one, or `NONE`.
    previous: u32,
}

pub(super) fn point_of(&(row, column): &Pair) -> Point {
    Point::new(row, column).widened()
}

pub(super) fn pair_at(point: Point) -> Pair {
    (point.row as u32, point.column as u32)
}

/// Tells how many pairs `longest_chain` can take in `memory` bytes. Each may become a link, and the
/// places of links must stay well below `NONE`.
pub(super) fn most_pairs(memory: usize) -> u64 {
    (memory / size_of::<ChainLink>()).min(NONE as usize / 2) as u64
}

/// Finds a longest chain that rises in both row and column. Pairs come by rising row, and within a
/// row by falling column, so that no chain takes two of one row.
pub(crate) fn longest_chain(pairs: impl Iterator<Item = Pair>) -> Vec<Pair> {
    let mut chains = Chains::default();
    let mut batch = [(0, 0); BATCH];
    let mut waiting = 0;
    pairs.for_each(|pair| {
        batch[waiting] = pair;
        waiting += 1;
        if waiting == BATCH {
            chains.add(&batch);
            waiting = 0;
        }
    });
    for &pair in &batch[..waiting] {
        chains.add(&[pair]);
    }
    chains.longest()
}

/// The best chain of each length, which is the one that ends in the lowest column.
#[derive(Default)]
struct Chains {
    links: Vec<ChainLink>,
    /// The last column of each best chain, from the shortest chain to the longest.
    ends: Vec<u32>,
    /// The index in `links` of each best chain's last link.
    last_links: Vec<u32>,
}

impl Chains {
    fn add<const N: usize>(&mut self, pairs: &[Pair; N]) {
        let counts = self.ends_before(pairs.map(|(_, column)| column));
        for (&pair, mut links_before) in pairs.iter().zip(counts) {
            let (row, column) = pair;
            debug_assert!(self.links.last().is_none_or(|last| {
                let (last_row, last_column) = last.pair;
                last_row < row || (last_row == row && last_column >= column)
            }));
            // The batch's earlier pairs may each have put one more end before this column.
            while self.ends.get(links_before).is_some_and(|&end| end < column) {
                links_before += 1;
            }
            if links_before == self.ends.len() {
                self.ends.push(NONE);
                self.last_links.push(NONE);
            }
            if column < self.ends[links_before] {
                let previous = links_before
                    .checked_sub(1)
                    .map_or(NONE, |shorter| self.last_links[shorter]);
                self.ends[links_before] = column;
                self.last_links[links_before] = self.links.len() as u32;
                self.links.push(ChainLink { pair, previous });
            }
        }
    }

    /// Counts the ends that lie before each of `columns`. The binary searches go in step.
    fn ends_before<const N: usize>(&self, columns: [u32; N]) -> [usize; N] {
        let ends = &self.ends[..];
        // In similar sequences most pairs extend the longest chain, and need no search.
        if ends
            .last()
            .is_none_or(|last| columns.iter().all(|column| last < column))
        {
            return [ends.len(); N];
        }
        let mut starts = [0; N];
        let mut width = ends.len();
        while width > 1 {
            let half = width / 2;
            for (start, column) in starts.iter_mut().zip(columns) {
                *start = select_unpredictable(ends[*start + half] < column, *start + half, *start);
            }
            width -= half;
        }
        for (start, column) in starts.iter_mut().zip(columns) {
            *start = select_unpredictable(ends[*start] < column, *start + 1, *start);
        }
        starts
    }

    fn longest(&self) -> Vec<Pair> {
        let mut chain = Vec::with_capacity(self.ends.len());
        let mut place = self.last_links.last().copied().unwrap_or(NONE);
        while let Some(link) = self.links.get(place as usize) {
            chain.push(link.pair);
            place = link.previous;
        }
        chain.reverse();
        chain
    }
}

/// Finds a longest common subsequence of the symbols that `wanted` takes.
pub(super) fn common_subsequence<S: Symbol>(
    problem: Problem<S>,
    wanted: impl Fn(S) -> bool,
) -> Vec<Pair> {
    // Each symbol's columns form a linked list: `last` has its last column, and `earlier` leads
    // from each column to the one before.
    let mut last = vec![NONE; problem.alphabet];
    let mut earlier = vec![NONE; problem.new.len()];
    for (column, (symbol, earlier)) in problem.new.iter().zip(&mut earlier).enumerate() {
        *earlier = std::mem::replace(&mut last[symbol.index()], column as u32);
    }
    let listed = |column: u32| (column != NONE).then_some(column);
    let columns_of = |symbol: S| {
        successors(listed(last[symbol.index()]), |&column| {
            listed(earlier[column as usize])
        })
    };
    let rows = problem
        .old
        .iter()
        .zip(0..)
        .filter(|&(&symbol, _)| wanted(symbol));
    longest_chain(
        rows.flat_map(|(&symbol, row)| columns_of(symbol).map(move |column| (row, column))),
    )
}

/// Finds a shortest script of insertions and deletions.
pub(super) fn script<S: Symbol>(problem: Problem<S>) -> Vec<TokenEdit> {
    script_keeping(
        common_subsequence(problem, |_| true),
        problem.sides().map(<[S]>::len),
    )
}

/// The script that keeps the pairs of `chain`, and replaces all else.
pub(crate) fn script_keeping(chain: Vec<Pair>, lengths: Sides<usize>) -> Vec<TokenEdit> {
    let mut path = Path::default();
    let mut from = Point::ORIGIN;
    for kept in chain.iter().map(point_of) {
        path.change(from, kept);
        from = kept.after(1);
    }
    path.change(from, Point::end_of(lengths));
    path.into_edits()
}
