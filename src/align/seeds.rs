//! A lower bound on the cost of crossing some rows, with which the band narrows sooner.
//!
//! A *seed* is a short run of the old side that occurs nowhere in the new side. A path that crossed
//! it without an edit would show that it does, so each costs at least one. Taking each seed as early
//! as it can end gives the most that do not overlap.
//!
//! ```text
//!    old      A C G T T G A C C A T G G A C
//!    seeds        └─────┘     └─────┘           any path through these rows costs 2 or more
//! ```
//!
//! Seeds are looked up as *grams*, which are a fixed number of symbols in a row. On a small alphabet
//! no single symbol is rare, but a gram is.
//!
//! Seeds pay where edits are spread thinly and evenly. Without them, two generated DNA sequences
//! that differ by 1% take 1.3 times as long. Source code gains nothing.

use std::ops::Range;

use super::bits::{WORD_BITS, is_set};
use super::problem::{Problem, Symbol};
use crate::model::Metric;

/// Seeds are so long that only one gram in this many occurs in the new side by chance.
const RARITY: f64 = 3.0;
/// The set has this many bits for each gram, so about one absent seed in this many is taken for
/// present.
const BITS_PER_GRAM: usize = 16;
/// The set of grams takes at most 128 MiB.
const MOST_BITS: usize = 1 << 30;

/// The default has no seeds, and bounds every cost by 0.
#[derive(Default)]
pub(super) struct Seeds {
    length: usize,
    /// The row at which each seed ends.
    ends: Vec<u32>,
}

impl Seeds {
    /// Finds the seeds. `chance` is the probability that a cell is a match.
    pub(super) fn new<S: Symbol>(problem: Problem<S>, chance: f64, metric: Metric) -> Self {
        let grams = Grams::rarer_than(RARITY * problem.new.len() as f64, chance);
        // A spare row between seeds keeps one transposition from spoiling two of them.
        let stride = if metric.transposes() {
            grams.len() + 1
        } else {
            grams.len()
        };
        let mut present = GramSet::for_grams(problem.new.len());
        grams
            .hashes(problem.new)
            .for_each(|(_, hash)| present.insert(hash));

        let mut ends = Vec::new();
        let mut earliest_end = 0;
        grams.hashes(problem.old).for_each(|(end, hash)| {
            if end >= earliest_end && !present.may_hold(hash) {
                ends.push(end as u32);
                earliest_end = end + stride;
            }
        });
        Self {
            length: grams.len(),
            ends,
        }
    }

    /// Counts the seeds that lie wholly within `rows`. No path crosses those rows for less.
    pub(super) fn cost(&self, rows: Range<usize>) -> usize {
        let ending_before = |row: usize| self.ends.partition_point(|&end| (end as usize) < row);
        ending_before(rows.end + 1).saturating_sub(ending_before(rows.start + self.length))
    }
}

/// A set of grams, with a bit for each value of a hash's top bits. It may take an absent gram for
/// present, which only weakens the bound.
struct GramSet {
    words: Vec<u64>,
    unused_hash_bits: u32,
}

impl GramSet {
    fn for_grams(count: usize) -> Self {
        let bits = (count * BITS_PER_GRAM)
            .next_power_of_two()
            .clamp(WORD_BITS, MOST_BITS);
        Self {
            words: vec![0; bits / WORD_BITS],
            unused_hash_bits: u64::BITS - bits.ilog2(),
        }
    }

    #[inline]
    fn insert(&mut self, hash: u64) {
        let bit = (hash >> self.unused_hash_bits) as usize;
        self.words[bit / WORD_BITS] |= 1 << (bit % WORD_BITS);
    }

    #[inline]
    fn may_hold(&self, hash: u64) -> bool {
        is_set(&self.words, (hash >> self.unused_hash_bits) as usize)
    }
}

/// Two to the 64th over the golden ratio. A product with it has well mixed high bits.
const SPREAD: u64 = 0x9E37_79B9_7F4A_7C15;
/// The longest grams have this many symbols, and come from a shift of 1.
const LONGEST: usize = u64::BITS as usize;

/// A rolling hash for grams of one length. Equal grams get equal hashes; unequal ones may too,
/// which costs only speed.
#[derive(Clone, Copy)]
pub(super) struct Grams {
    /// Each symbol shifts the hash by this much, so old ones drop out by themselves.
    shift: u32,
}

impl Grams {
    /// Chooses the shortest grams of which a pair is equal by chance less than once in `odds`, if a
    /// pair of symbols is equal with the probability `chance`.
    pub(super) fn rarer_than(odds: f64, chance: f64) -> Self {
        let mut needed = 0;
        let mut expected_matches = odds;
        while expected_matches > 1.0 && needed < LONGEST {
            expected_matches *= chance;
            needed += 1;
        }
        let mut grams = Self { shift: u64::BITS };
        while grams.len() < needed {
            grams.shift -= 1;
        }
        grams
    }

    pub(super) fn len(self) -> usize {
        u64::BITS.div_ceil(self.shift) as usize
    }

    /// Gives the end and the hash of each gram. Only the hash's high bits are well mixed.
    pub(super) fn hashes<S: Symbol>(self, symbols: &[S]) -> impl Iterator<Item = (usize, u64)> {
        let roll = move |hash: u64, symbol: &S| {
            let mixed = (symbol.index() as u64).wrapping_mul(SPREAD);
            hash.unbounded_shl(self.shift).wrapping_add(mixed)
        };
        let (start, rest) = symbols.split_at(symbols.len().min(self.len() - 1));
        let mut hash = start.iter().fold(0, roll);
        rest.iter().enumerate().map(move |(index, symbol)| {
            hash = roll(hash, symbol);
            (start.len() + index + 1, hash)
        })
    }
}
