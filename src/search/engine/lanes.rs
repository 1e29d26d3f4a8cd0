//! Myers' search for a short pattern, or a long one's head, with a separate stretch of the text in each lane.
//!
//! Each column needs the one before it, so one stretch cannot go faster, but many can go at once. A lane is right once
//! it has seen a longest match's worth of text, so each starts that far inside the one before:
//!
//! ```text
//! lane 0   ━━━━━━━━━━━━
//! lane 1           ┄┄┄┄━━━━━━━━
//! lane 2                   ┄┄┄┄━━━━━━━━
//! ```
//!
//! A lane's *score* follows its last cell. It is `2^63 + (limit - cell) * unit`, where `unit` is the last row's bit. So
//! the bits of `hp` and `hn` are added where they stand, and the top bit is set exactly when the cell is within the limit.

use std::marker::PhantomData;

use super::pattern::{Hit, Pattern};
use super::step::advance_apart;
use crate::align::kernel::step::{Column, Damerau, Indel, Levenshtein, Step};
use crate::model::Metric;
use crate::search::symbols::{BYTE_VALUES, SearchSymbol};
use crate::simd::{Job, MOST_LANES, Vector};

/// The rows take seven bytes of a word, which leaves the score room to count up to their number, either way.
const MAX_ROWS: usize = 56;
/// The bit of a score that says that its cell is within the limit.
const WITHIN_LIMIT: u64 = 1 << 63;
/// Two vectors advance side by side, since each step must wait for the one before it.
const VECTORS: usize = 2;
/// The masks of this many columns are looked up before any is computed, so that the vector loads
/// need not wait for the stores.
const BATCH: usize = 32;

/// A word for each lane, in each column of a batch.
type Batch = [[u64; VECTORS * MOST_LANES]; BATCH];

pub(super) struct Lanes {
    rows: usize,
    /// The mask of each symbol. There are at least `BYTE_VALUES`, so a byte needs no bounds check.
    masks: Vec<u64>,
}

impl Lanes {
    /// Gives `None` if the limit is so high that the pattern's head would match nearly everywhere.
    pub(super) fn new<S: SearchSymbol>(pattern: &Pattern<S>) -> Option<Self> {
        let rows = pattern.symbols.len().min(MAX_ROWS);
        let is_head = rows < pattern.symbols.len();
        if is_head && 2 * pattern.limit > rows {
            return None;
        }
        let mask = |symbol| pattern.masks.table()[pattern.masks.offset(symbol) as usize];
        let mut masks: Vec<u64> = (0..pattern.alphabet as u32).map(mask).collect();
        masks.resize(masks.len().max(BYTE_VALUES), 0);
        Some(Self { rows, masks })
    }

    pub(super) fn rows(&self) -> usize {
        self.rows
    }

    /// Finds the hits of the pattern's first `rows` symbols.
    pub(super) fn find<S: SearchSymbol>(&self, pattern: &Pattern<S>, text: &[S]) -> Vec<Hit> {
        match pattern.metric {
            Metric::Indel => self.run::<Indel, S>(pattern, text),
            Metric::Levenshtein => self.run::<Levenshtein, S>(pattern, text),
            Metric::Damerau => self.run::<Damerau, S>(pattern, text),
        }
    }

    fn run<M: Step, S: SearchSymbol>(&self, pattern: &Pattern<S>, text: &[S]) -> Vec<Hit> {
        pattern.backend.run(Sweep {
            lanes: self,
            limit: pattern.limit,
            text,
            metric: PhantomData::<M>,
        })
    }
}

struct Sweep<'a, M, S> {
    lanes: &'a Lanes,
    limit: usize,
    text: &'a [S],
    metric: PhantomData<M>,
}

/// How the text is shared out among the lanes. All stretches are of one length.
struct Stretches {
    /// The distance from the start of one stretch to the start of the next.
    stride: usize,
    length: usize,
    /// No stretch starts later, so that none runs past the text.
    last_start: usize,
}

impl Stretches {
    #[inline(always)]
    fn new(text_len: usize, count: usize, overlap: usize) -> Self {
        debug_assert!(text_len >= overlap);
        let stride = (text_len - overlap).div_ceil(count);
        let length = stride + overlap;
        Self {
            stride,
            length,
            last_start: text_len - length,
        }
    }

    #[inline(always)]
    fn start(&self, lane: usize) -> usize {
        (lane * self.stride).min(self.last_start)
    }

    /// Whether a hit is this lane's to report, and not that of the lane before.
    #[inline(always)]
    fn owns(&self, lane: usize, end: usize) -> bool {
        lane == 0 || end > self.start(lane - 1) + self.length
    }
}

impl<M: Step, S: SearchSymbol> Job for Sweep<'_, M, S> {
    type Output = Vec<Hit>;

    #[inline(always)]
    fn run<V: Vector>(self) -> Vec<Hit> {
        debug_assert!(V::LANES <= MOST_LANES);
        let Self {
            lanes, limit, text, ..
        } = self;
        let masks = if size_of::<S>() == 1 {
            &lanes.masks[..BYTE_VALUES]
        } else {
            &lanes.masks[..]
        };
        let lane_count = VECTORS * V::LANES;
        let stretches = Stretches::new(text.len(), lane_count, lanes.rows + limit);

        let unit = 1u64 << (lanes.rows - 1);
        let last_row = V::splat(unit);
        let less_one = V::splat(unit.wrapping_neg());
        let mut columns = [Column::<V>::first(); VECTORS];
        let mut scores = [V::splat(WITHIN_LIMIT - (lanes.rows - limit) as u64 * unit); VECTORS];
        let mut batch: Batch = [[0; VECTORS * MOST_LANES]; BATCH];
        let mut found = vec![Vec::new(); lane_count];
        for done in (0..stretches.length).step_by(BATCH) {
            let steps = BATCH.min(stretches.length - done);
            for lane in 0..lane_count {
                let symbols = &text[stretches.start(lane) + done..][..steps];
                match <&[S; BATCH]>::try_from(symbols) {
                    // Both arms make the same call, but this one has a known length, so its loop is
                    // unrolled.
                    Ok(whole) => look_up(masks, whole, lane, &mut batch),
                    Err(_) => look_up(masks, symbols, lane, &mut batch),
                }
            }

            // Each column's scores take the place of its masks.
            let mut all_scores = V::splat(0);
            for words in &mut batch[..steps] {
                for vector in 0..VECTORS {
                    let words = &mut words[vector * V::LANES..];
                    let (hp, hn) = advance_apart::<M, V>(&mut columns[vector], V::load(words));
                    // This is `hn - hp`, written as `hn + (1 - hp) - 1`, since vectors only add.
                    let gain = last_row.and(hn).add(last_row.and_not(hp)).add(less_one);
                    scores[vector] = scores[vector].add(gain);
                    scores[vector].store(words);
                    all_scores = all_scores.or(scores[vector]);
                }
            }
            // Most batches have no hit, and one test passes over all their columns.
            if all_scores.top_bits() == 0 {
                continue;
            }

            for (step, words) in batch[..steps].iter().enumerate() {
                let second_vector = V::load(&words[V::LANES..]);
                let mut within = V::load(words).top_bits() | second_vector.top_bits() << V::LANES;
                while within != 0 {
                    let lane = within.trailing_zeros() as usize;
                    within &= within - 1;
                    let end = stretches.start(lane) + done + step + 1;
                    if stretches.owns(lane, end) {
                        let spare_edits = (words[lane] - WITHIN_LIMIT) >> (lanes.rows - 1);
                        let distance = limit - spare_edits as usize;
                        found[lane].push(Hit { end, distance });
                    }
                }
            }
        }
        found.concat()
    }
}

/// Puts the masks of `symbols` in one lane of the batch.
#[inline(always)]
fn look_up<S: SearchSymbol>(masks: &[u64], symbols: &[S], lane: usize, batch: &mut Batch) {
    for (words, symbol) in batch.iter_mut().zip(symbols) {
        words[lane] = masks[symbol.index()];
    }
}
