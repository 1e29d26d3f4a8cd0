//! Hyyrö's diagonal tiling: a distance with substitutions, up to a small limit.
//!
//! A path within the limit keeps to about `limit` diagonals, which fit in a few words. So in place
//! of a whole column, the tiling keeps a *tile* of those words, and moves it down one row with
//! each column. Each bit then stays on one diagonal, and the work is O(⌈limit / 64⌉ · length).
//!
//! ```text
//!    0 . . . . .
//!    1 0 . . . .        the digits are the tile's bits
//!    2 1 0 . . .        in each column
//!    . 2 1 0 . .
//!    . . 2 1 0 .
//! ```
//!
//! The column step and its names are those of `kernel::step`, with one change. That step moves
//! `hp` and `hn` down a row; here the tile itself moves down, so `d0` moves up instead. Masks come
//! from comparing the tile's rows with the column's symbol, so there is no table to build.
//!
//! At first the tile juts out above the table. Cells there count as `column - row`, with the row
//! below zero, which no match can lower.
//!
//! This is the published method for a distance under a limit, and it needs neither tables nor an
//! estimate. On real commits it is no faster than the other routes.

use super::bits::{TOP_BIT, WORD_BITS};
use super::meter::Route;
use super::problem::{Problem, Symbol};
use super::settings::Settings;
use crate::model::Metric;
use crate::simd::{Job, Vector};

/// Beyond this many words the band, which uses whole vectors, is faster.
const MOST_WORDS: usize = 8;
/// A transposition looks one diagonal to either side.
const MARGIN: usize = 1;
/// A limit needs one diagonal more than itself, and a margin on each side.
const HIGHEST_LIMIT: usize = MOST_WORDS * WORD_BITS - 1 - 2 * MARGIN;

/// Whether the tiling can take this limit.
pub(super) fn fits(limit: usize, settings: &Settings) -> bool {
    settings.tuning.uses_tiling && settings.metric.substitutes() && limit <= HIGHEST_LIMIT
}

/// Gives the distance if it is at most `limit`.
pub(super) fn distance<S: Symbol>(
    problem: Problem<S>,
    limit: usize,
    settings: &Settings,
) -> Option<usize> {
    debug_assert!(fits(limit, settings));
    debug_assert!(problem.gap() <= limit);
    let Outcome { distance, cells } = settings.backend.run(Tiling {
        problem,
        limit,
        metric: settings.metric,
    });
    settings.note(|meter| {
        meter.note_route(Route::Tiling);
        meter.note_band(limit + 1);
        meter.add_cells(cells as u64);
    });
    (distance <= limit).then_some(distance)
}

struct Tiling<'a, S> {
    problem: Problem<'a, S>,
    limit: usize,
    metric: Metric,
}

struct Outcome {
    /// The distance, or some number over the limit.
    distance: usize,
    cells: usize,
}

/// These name the values of the const parameter `SWAPS`, which cannot be an enum.
const WITH_SWAPS: bool = true;
const WITHOUT_SWAPS: bool = false;

impl<S: Symbol> Job for Tiling<'_, S> {
    type Output = Outcome;

    #[inline(always)]
    fn run<V: Vector>(self) -> Outcome {
        match self.metric {
            Metric::Indel => unreachable!("the tiling fits only metrics that substitute"),
            Metric::Levenshtein => self.by_height::<V, WITHOUT_SWAPS>(),
            Metric::Damerau => self.by_height::<V, WITH_SWAPS>(),
        }
    }
}

impl<S: Symbol> Tiling<'_, S> {
    #[inline(always)]
    fn by_height<V: Vector, const SWAPS: bool>(&self) -> Outcome {
        let diagonals = self.limit + 1 + 2 * MARGIN;
        match diagonals.div_ceil(WORD_BITS) {
            1 => self.cross::<V, SWAPS, 1>(),
            2 => self.cross::<V, SWAPS, 2>(),
            3 | 4 => self.cross::<V, SWAPS, 4>(),
            _ => self.cross::<V, SWAPS, MOST_WORDS>(),
        }
    }

    #[inline(always)]
    fn cross<V: Vector, const SWAPS: bool, const WORDS: usize>(&self) -> Outcome {
        let Problem { old, new, .. } = self.problem;
        let height = WORDS * WORD_BITS;
        // A path that strays beyond the diagonals of the origin and the end must also come back.
        let spare = (self.limit - self.problem.gap()) / 2 + MARGIN;
        // Bit 0 is on the highest diagonal, so this many bits start above the table.
        let above = spare + new.len().saturating_sub(old.len());
        let end_bit = spare + old.len().saturating_sub(new.len());
        let mut tile = Tile::<WORDS>::first(above);
        // `distance` follows the value on the diagonal that ends in the last cell.
        let mut distance = self.problem.gap();
        // `passed` holds the rows that the tile passes in one block of columns.
        let mut passed = [[S::default(); WORD_BITS]; MOST_WORDS + 1];
        let passed = passed[..=WORDS].as_flattened_mut();
        for (block, symbols) in new.chunks(WORD_BITS).enumerate() {
            let first_column = block * WORD_BITS;
            // What stands in for rows outside the table does not matter.
            let outside = above.saturating_sub(first_column);
            let rows = &old[first_column.saturating_sub(above).min(old.len())..];
            let count = rows.len().min(passed.len() - outside);
            passed[outside..outside + count].copy_from_slice(&rows[..count]);
            for (index, &symbol) in symbols.iter().enumerate() {
                // Here and below, a remainder changes nothing but spares a bounds check.
                let (rows, _) = passed[index % WORD_BITS..][..height].as_chunks();
                tile.advance::<V, S, SWAPS>(rows, symbol);
                let rise = !tile.d0[end_bit / WORD_BITS % WORDS] >> (end_bit % WORD_BITS) & 1;
                distance += rise as usize;
                // Values never fall along a diagonal.
                if distance > self.limit {
                    return Outcome {
                        distance,
                        cells: (first_column + index + 1) * height,
                    };
                }
            }
        }
        Outcome {
            distance,
            cells: new.len() * height,
        }
    }
}

/// The band's part of one column. `d0` and `eq` are those of the last column. `vp` and `vn` are
/// already on the next one's rows.
struct Tile<const WORDS: usize> {
    vp: [u64; WORDS],
    vn: [u64; WORDS],
    d0: [u64; WORDS],
    eq: [u64; WORDS],
}

impl<const WORDS: usize> Tile<WORDS> {
    /// The left edge: values fall through the rows `above` the table, and rise from there.
    #[inline(always)]
    fn first(above: usize) -> Self {
        let vp: [u64; WORDS] = std::array::from_fn(|word| {
            u64::MAX.unbounded_shl(above.saturating_sub(word * WORD_BITS) as u32)
        });
        Self {
            vp,
            vn: vp.map(|word| !word),
            d0: [!0; WORDS],
            eq: [0; WORDS],
        }
    }

    /// Takes the tile, which lies on `rows`, through the column of `symbol`.
    #[inline(always)]
    fn advance<V: Vector, S: Symbol, const SWAPS: bool>(
        &mut self,
        rows: &[[S; WORD_BITS]],
        symbol: S,
    ) {
        let Self {
            vp,
            vn,
            d0,
            eq: last_eq,
        } = self;
        let mut eq = [0; WORDS];
        let mut hp = [0; WORDS];
        let mut hn = [0; WORDS];
        let mut carry = 0;
        for word in 0..WORDS {
            eq[word] = symbol.find_in::<V>(&rows[word]);
            let mut free = eq[word];
            if SWAPS {
                free |= !d0[word] & from_row_above(&eq, word) & from_row_below(last_eq, word);
            }
            let (sum, _) = vp[word].add_chained(free & vp[word], &mut carry);
            d0[word] = (sum ^ vp[word]) | free | vn[word];
            hp[word] = vn[word] | !(d0[word] | vp[word]);
            hn[word] = d0[word] & vp[word];
        }
        for word in 0..WORDS {
            let d0_below = from_row_below(d0, word);
            vp[word] = hn[word] | !(d0_below | hp[word]);
            vn[word] = d0_below & hp[word];
        }
        *last_eq = eq;
    }
}

/// Gives one `word` of `words` shifted down, so that each row has the bit of the row above it.
#[inline(always)]
fn from_row_above(words: &[u64], word: usize) -> u64 {
    let carried = if word > 0 {
        words[word - 1] >> TOP_BIT
    } else {
        0
    };
    words[word] << 1 | carried
}

/// Gives one `word` of `words` shifted up, so that each row has the bit of the row below it.
#[inline(always)]
fn from_row_below(words: &[u64], word: usize) -> u64 {
    words[word] >> 1 | words.get(word + 1).map_or(0, |next| next << TOP_BIT)
}
