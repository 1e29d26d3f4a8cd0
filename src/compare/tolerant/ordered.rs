//! Hands the boxes to the engine as a relation, and checks the script that comes back.
//!
//! The band wants a mask for each new symbol, with a bit for each row of a strip that it matches.
//! To test every row would forfeit what the bits gain. So the rows are sorted along an axis, and a
//! table holds the mask of the first one, of the first two, and so on. The rows between two values
//! are then the difference of two masks, and those in a box are what all its axes agree on.
//!
//! ```text
//! rows    7 1 4 9        up to 1   0 1 0 0
//!                        up to 4   0 1 1 0        from 3 to 8:   1 1 1 0  less  0 1 0 0
//!                        up to 7   1 1 1 0                       is  1 0 1 0
//! ```

use std::cmp::Reverse;
use std::sync::{Mutex, PoisonError};

use foldhash::HashMap;

use super::kd_tree::KdTree;
use super::points::{Alphabet, Points, rising_bits};
use crate::align::{Problem, Relation, Script, Settings, related, sparse};
use crate::model::Sides;

const WORD_BITS: usize = u64::BITS as usize;
/// The verdicts on this many pairs of symbols are remembered at a time.
const MOST_VERDICTS: usize = 1 << 20;

/// The caller's own test of an old and a new token.
type EqualityTest<'t> = &'t mut (dyn FnMut(Sides<usize>) -> bool + Send);

/// Finds a script as [`related::script_within`] does. The boxes suggest its pairs, and `is_equal`
/// has the last word on them.
pub(crate) fn script_within(
    alphabet: &Alphabet,
    points: &Points,
    is_equal: EqualityTest,
    limit: usize,
    settings: &Settings,
) -> Option<Script> {
    let boxes = Boxes {
        alphabet,
        points,
        check: None,
    };
    let script = related::script_within(alphabet.problem(), &boxes, limit, settings)?;
    let holds = |pair| alphabet.is_identical(pair) || is_equal(pair);
    if related::kept_pairs(&script.edits, alphabet.lengths()).all(holds) {
        return Some(script);
    }
    let boxes = Boxes::checked(alphabet, points, is_equal);
    related::script_within(alphabet.problem(), &boxes, limit, settings)
}

/// An old symbol matches a new one if it lies in that one's box, and passes the check if there is
/// one.
pub(super) struct Boxes<'b> {
    alphabet: &'b Alphabet,
    points: &'b Points,
    check: Option<Mutex<Check<'b>>>,
}

struct Check<'c> {
    is_equal: EqualityTest<'c>,
    verdicts: HashMap<(u32, u32), bool>,
}

impl<'b> Boxes<'b> {
    pub(super) fn checked(
        alphabet: &'b Alphabet,
        points: &'b Points,
        is_equal: EqualityTest<'b>,
    ) -> Self {
        let verdicts = HashMap::default();
        Self {
            alphabet,
            points,
            check: Some(Mutex::new(Check { is_equal, verdicts })),
        }
    }

    fn passes_check(&self, old: u32, new: u32) -> bool {
        let Some(check) = &self.check else {
            return true;
        };
        let Check { is_equal, verdicts } =
            &mut *check.lock().unwrap_or_else(PoisonError::into_inner);
        if verdicts.len() == MOST_VERDICTS {
            verdicts.clear();
        }
        let verdict = || is_equal(self.alphabet.example_pair(Sides::new(old, new)));
        old == new || *verdicts.entry((old, new)).or_insert_with(verdict)
    }

    /// Makes a key that sorts by class, and then by `value`. On one axis, the rows in a box are
    /// one range of that order.
    fn place(&self, symbol: u32, value: f64) -> u128 {
        u128::from(self.points.class(symbol)) << u64::BITS | u128::from(rising_bits(value))
    }
}

/// A row of a strip.
#[derive(Clone, Copy)]
struct StripRow {
    symbol: u32,
    bit: usize,
}

impl StripRow {
    /// Returns the word of `mask` that holds the row's bit, and that bit.
    fn in_mask(self, mask: &mut [u64]) -> (&mut u64, u64) {
        (&mut mask[self.bit / WORD_BITS], 1 << (self.bit % WORD_BITS))
    }
}

impl Relation for Boxes<'_> {
    #[inline]
    fn matches(&self, old: u32, new: u32) -> bool {
        old == new || (self.points.is_in_box(old, new) && self.passes_check(old, new))
    }

    fn class(&self, symbol: u32) -> u32 {
        self.points.class(symbol)
    }

    fn fill_masks(&self, rows: &[u32], first_bit: usize, symbols: &[u32], masks: &mut [u64]) {
        let points = self.points;
        let words = masks.len() / symbols.len();
        let row = |(bit, &symbol)| StripRow { symbol, bit };
        let mut rows: Vec<StripRow> = (first_bit..).zip(rows).map(row).collect();
        rows.sort_unstable_by_key(|row| row.symbol);
        let same_symbol = |a: &StripRow, b: &StripRow| a.symbol == b.symbol;

        masks.fill(u64::MAX);
        let mut groups: Vec<(u128, &[StripRow])> =
            rows.chunk_by(same_symbol).map(|rows| (0, rows)).collect();
        let mut columns: Vec<(&u32, &mut [u64])> =
            symbols.iter().zip(masks.chunks_mut(words)).collect();
        let mut up_to = Vec::new();
        let mut axis = 0;
        while !columns.is_empty() {
            groups.retain(|(_, rows)| axis < points.of(rows[0].symbol).len());
            for (place, rows) in &mut groups {
                *place = self.place(rows[0].symbol, points.of(rows[0].symbol)[axis].value);
            }
            groups.sort_unstable_by_key(|&(place, _)| place);

            // Mask `i` of this table has the rows of the first `i` groups.
            up_to.clear();
            up_to.resize(words, 0);
            for (_, rows) in &groups {
                let start = up_to.len();
                up_to.extend_from_within(start - words..);
                for row in *rows {
                    let (word, bit) = row.in_mask(&mut up_to[start..]);
                    *word |= bit;
                }
            }

            columns.retain_mut(|(symbol, mask)| {
                let point = points.of(**symbol);
                let [low, high] =
                    [point[axis].low(), point[axis].high()].map(|end| self.place(**symbol, end));
                let start = groups.partition_point(|&(place, _)| place < low);
                let end = groups.partition_point(|&(place, _)| place <= high);
                let bounds = up_to[start * words..].iter().zip(&up_to[end * words..]);
                for (word, (before, through)) in mask.iter_mut().zip(bounds) {
                    *word &= before ^ through;
                }
                start < end && axis + 1 < point.len()
            });
            axis += 1;
        }

        if self.check.is_none() {
            return;
        }
        for (&symbol, mask) in symbols.iter().zip(masks.chunks_mut(words)) {
            for rows in rows.chunk_by(same_symbol) {
                let (word, bit) = rows[0].in_mask(mask);
                if *word & bit != 0 && !self.passes_check(rows[0].symbol, symbol) {
                    for row in rows {
                        let (word, bit) = row.in_mask(mask);
                        *word &= !bit;
                    }
                }
            }
        }
    }

    fn matching_pairs(&self, problem: Problem<u32>, most: usize) -> Option<Vec<sparse::Pair>> {
        let mut columns_by_class: HashMap<u32, Vec<u32>> = HashMap::default();
        for (column, &symbol) in (0..).zip(problem.new) {
            columns_by_class
                .entry(self.class(symbol))
                .or_default()
                .push(column);
        }
        let symbols = Sides::new(problem.old, problem.new);
        let with_tree = |(class, columns): (u32, Vec<u32>)| {
            let of_columns = columns.iter().map(|&column| symbols.new[column as usize]);
            (class, (KdTree::new(self.points, of_columns), columns))
        };
        let trees: HashMap<u32, _> = columns_by_class.into_iter().map(with_tree).collect();
        let mut pairs = Vec::new();
        for (row, &old) in (0..).zip(symbols.old) {
            let Some((tree, columns)) = trees.get(&self.class(old)) else {
                continue;
            };
            let row_start = pairs.len();
            // No point is ever accepted, so the search visits them all.
            tree.find(self.points.of(old), &mut |place| {
                let column = columns[place];
                if self.matches(old, symbols.new[column as usize]) {
                    pairs.push((row, column));
                }
                false
            });
            if pairs.len() > most {
                return None;
            }
            pairs[row_start..].sort_unstable_by_key(|&(_, column)| Reverse(column));
        }
        Some(pairs)
    }
}
