//! What the engine asks of a match relation that is not transitive.

use super::bits::WORD_BITS;
use super::problem::{Problem, Symbol};
use super::sparse::Pair;
use crate::model::common_suffix;

/// Says which old symbol matches which new one. Every symbol must match itself.
///
/// Only `matches` and `class` have to be written. The others let a relation be quicker than asking
/// about every pair.
pub(crate) trait Relation: Sync {
    fn matches(&self, old: u32, new: u32) -> bool;

    /// A number below the size of the alphabet, which any two symbols that match must share. The
    /// fewer others share it, the more often the classes alone settle the script.
    fn class(&self, symbol: u32) -> u32;

    /// `masks` holds a clear mask for each of the new `symbols`. This sets bit `first_bit + i` in
    /// the mask of each one that `rows[i]` matches.
    fn fill_masks(&self, rows: &[u32], first_bit: usize, symbols: &[u32], masks: &mut [u64]) {
        let words = masks.len() / symbols.len();
        for (&new, mask) in symbols.iter().zip(masks.chunks_mut(words)) {
            for (bit, &old) in (first_bit..).zip(rows) {
                mask[bit / WORD_BITS] |= u64::from(self.matches(old, new)) << (bit % WORD_BITS);
            }
        }
    }

    /// All matches of `problem`, by rising row and then by falling column. None if there are more
    /// than `most`, or if they cannot be listed quickly.
    fn matching_pairs(&self, _problem: Problem<u32>, _most: usize) -> Option<Vec<Pair>> {
        None
    }
}

/// Whether two symbols match under `relation`, or without one whether they are equal.
#[inline]
pub(super) fn matches<S: Symbol>(relation: Option<&dyn Relation>, old: S, new: S) -> bool {
    old == new || relation.is_some_and(|relation| relation.matches(old.into(), new.into()))
}

/// How many matches the two sequences end with.
#[inline]
pub(super) fn matching_suffix<S: Symbol>(
    relation: Option<&dyn Relation>,
    old: &[S],
    new: &[S],
) -> usize {
    if relation.is_none() {
        return common_suffix(old, new);
    }
    let pairs = old.iter().rev().zip(new.iter().rev());
    pairs
        .take_while(|&(&old, &new)| matches(relation, old, new))
        .count()
}
