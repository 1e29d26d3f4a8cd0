//! The kernel for rows that fit in a few words, with its masks on the stack.
//!
//! A path within a bound keeps to a band of diagonals, so only the words that the band crosses are
//! advanced. They stay in registers, and move down by one word every 64 columns.
//!
//! ```text
//!    word 0    ########
//!    word 1    ############           #  advanced
//!    word 2            ########
//!    word 3                ####
//! ```
//!
//! The row above those words is taken to rise by one with each column, and a word that joins them
//! starts as the table's left edge does. Either can only overstate a cell outside the band. A word
//! that is left behind keeps its last bits, so any cell's value is its column's number, plus the
//! rises and less the falls above it.

use std::marker::PhantomData;

use crate::align::bits::WORD_BITS;
use crate::align::kernel::block::advance_batch;
use crate::align::kernel::link::{BLOCK_COLUMNS, Chained, Deltas};
use crate::align::kernel::stagger::{BATCH_WORDS, Staggered};
use crate::align::kernel::step::{Column, Step};
use crate::simd::{Backend, Job, Vector};

/// The most rows that this kernel takes.
pub(crate) const LONGEST: usize = MOST_WORDS * WORD_BITS;
/// Up to this many words, a band in plain registers is faster than the whole table in vectors.
const MOST_PLAIN_WORDS: usize = 6;
/// A pair that may need more words than this is first tried in a narrow band.
const MOST_UNTRIED_WORDS: usize = 4;
/// That first, narrow band is this many words wide.
const FIRST_BAND_WORDS: usize = 2;
/// A transposition looks one diagonal to either side.
const MARGIN: usize = 1;
/// A pass checks after every stretch of this many columns whether it has exceeded its bound.
const STRETCH: usize = WORD_BITS / 2;

/// Gives the distance if it is at most `limit`. There must be no more columns than rows.
pub(super) fn distance<M: Step>(
    rows: &[u8],
    columns: &[u8],
    limit: usize,
    backend: Backend,
) -> Option<usize> {
    debug_assert!(columns.len() <= rows.len() && rows.len() <= LONGEST);
    debug_assert!(rows.len() - columns.len() <= limit);
    // Clearing the table is much of the work, so it is no larger than it must be.
    let with_table = match rows.len().div_ceil(WORD_BITS) {
        1 => with_table::<M, 1>,
        2 => with_table::<M, 2>,
        3 | 4 => with_table::<M, 4>,
        5..=MOST_PLAIN_WORDS => with_table::<M, MOST_PLAIN_WORDS>,
        _ => with_table::<M, MOST_WORDS>,
    };
    with_table(rows, columns, limit, backend)
}

fn with_table<M: Step, const WORDS: usize>(
    rows: &[u8],
    columns: &[u8],
    limit: usize,
    backend: Backend,
) -> Option<usize> {
    let mut table = [[0; WORDS]; ENTRIES];
    let mut masks = ByteMasks::new(rows, &mut table);
    let gap = rows.len() - columns.len();
    // Similar strings need only a narrow band, so the bound starts low and rises after each
    // failure.
    let mut bound = limit;
    if band_words(limit).min(WORDS) > MOST_UNTRIED_WORDS {
        bound = widest_bound(band_words(gap).max(FIRST_BAND_WORDS)).min(limit);
    }
    loop {
        let pass = Attempt {
            masks: &mut masks,
            columns,
            bound,
            metric: PhantomData::<M>,
        };
        let outcome = if pass.words() <= MOST_PLAIN_WORDS {
            backend.run(pass)
        } else if let Some(backend) = backend.with_four_lanes() {
            let distance = staggered_distance::<M>(&mut masks, columns, backend);
            return (distance <= limit).then_some(distance);
        } else {
            pass.cross_with_all_words()
        };
        match outcome {
            Outcome::Distance(distance) => return Some(distance),
            Outcome::OverBound { .. } if bound == limit => return None,
            Outcome::OverBound { column } => {
                // The rest is taken to have edits at the same pace, and a quarter more.
                let likely = gap + (bound - gap) * columns.len() / column;
                let words = band_words(likely + likely / 4).max(band_words(bound) + 1);
                bound = widest_bound(words).min(limit);
            }
        }
    }
}

/// Counts the words that hold the band of `bound` while it moves down by one word.
fn band_words(bound: usize) -> usize {
    1 + (bound + 2 * MARGIN).div_ceil(WORD_BITS)
}

/// Gives the highest bound whose band fits in `words`. This is the inverse of `band_words`.
fn widest_bound(words: usize) -> usize {
    (words - 1) * WORD_BITS - 2 * MARGIN
}

/// One attempt at the distance, within the band of `bound`.
struct Attempt<'a, 'm, M> {
    masks: &'a mut ByteMasks<'m>,
    columns: &'a [u8],
    bound: usize,
    metric: PhantomData<M>,
}

enum Outcome {
    Distance(usize),
    /// The distance was seen to exceed the bound at `column`.
    OverBound {
        column: usize,
    },
}

impl<M: Step> Job for Attempt<'_, '_, M> {
    type Output = Outcome;

    /// The kernel uses no vectors, but it gains by the other instructions that the back end
    /// enables.
    #[inline(always)]
    fn run<V: Vector>(self) -> Outcome {
        match self.words() {
            1 => self.cross::<1>(),
            2 => self.cross::<2>(),
            3 => self.cross::<3>(),
            4 => self.cross::<4>(),
            _ => self.cross::<MOST_PLAIN_WORDS>(),
        }
    }
}

impl<M: Step> Attempt<'_, '_, M> {
    /// Counts the words that the pass must advance in each column.
    #[inline(always)]
    fn words(&self) -> usize {
        band_words(self.bound).min(self.masks.rows.len().div_ceil(WORD_BITS))
    }

    /// Only a processor without vectors needs this, so the back ends have no copy of it.
    #[inline(never)]
    fn cross_with_all_words(self) -> Outcome {
        self.cross::<MOST_WORDS>()
    }

    /// Advances `WORDS` words at a time.
    #[inline(always)]
    fn cross<const WORDS: usize>(self) -> Outcome {
        debug_assert!((self.words()..=self.masks.words).contains(&WORDS));
        let gap = self.masks.rows.len() - self.columns.len();
        // A path that strays beyond the diagonals of the origin and the end must also come back.
        let spare = (self.bound - gap) / 2 + MARGIN;
        let mut column = Column::FIRST;
        let mut start = 0;
        // The first stretch is cut so that the band leaves a word only where a stretch ends.
        let mut end = STRETCH / 2 + (spare + STRETCH / 2) % STRETCH;
        loop {
            end = end.min(self.columns.len());
            let first_word = (start.max(spare) - spare) / WORD_BITS;
            let first_word = first_word.min(self.masks.words - WORDS);
            self.masks.fill(first_word + WORDS);
            self.advance::<WORDS>(&mut column, first_word, &self.columns[start..end]);
            // Values never fall along a diagonal, and this is the one that ends in the last cell.
            let value = column.value::<M>(end + gap, end);
            if value > self.bound {
                return Outcome::OverBound { column: end };
            }
            if end == self.columns.len() {
                return Outcome::Distance(value);
            }
            start = end;
            end += STRETCH;
        }
    }

    /// Takes `WORDS` words of `column` through the columns of `bytes`.
    #[inline(always)]
    fn advance<const WORDS: usize>(
        &self,
        column: &mut Column<[u64; MOST_WORDS]>,
        first_word: usize,
        bytes: &[u8],
    ) {
        let mut words = [Column::<u64>::first(); WORDS];
        for (index, word) in words.iter_mut().enumerate() {
            *word = Column::load::<M, MOST_WORDS>(column, first_word + index);
        }
        let table = &self.masks.table[first_word..];
        for &byte in bytes {
            advance_batch::<u64, M, WORDS>(
                &mut words,
                &table[self.masks.offset(byte)..],
                Chained::RISING,
            );
        }
        for (index, word) in words.iter().enumerate() {
            word.store::<M, MOST_WORDS>(column, first_word + index);
        }
    }
}

/// The table has a mask for each value of a byte, and one more in which no bit is set.
const ENTRIES: usize = (1 << u8::BITS) + 1;

/// The match masks of a short string, in a table on the stack. A word of the masks is filled only
/// when the band comes to it, since a pass may end before then.
struct ByteMasks<'a> {
    rows: &'a [u8],
    table: &'a mut [u64],
    /// The length of each mask, in words.
    words: usize,
    filled_words: usize,
}

impl<'a> ByteMasks<'a> {
    /// Starts the masks of `rows` in `table`, which must be all zeros.
    #[inline(always)]
    fn new<const WORDS: usize>(rows: &'a [u8], table: &'a mut [[u64; WORDS]; ENTRIES]) -> Self {
        debug_assert!(rows.len() <= WORDS * WORD_BITS);
        Self {
            rows,
            table: table.as_flattened_mut(),
            words: WORDS,
            filled_words: 0,
        }
    }

    /// Where the mask of `byte` starts in the table.
    #[inline(always)]
    fn offset(&self, byte: u8) -> usize {
        usize::from(byte) * self.words
    }

    /// Where the mask without a bit starts.
    fn offset_of_none(&self) -> usize {
        (ENTRIES - 1) * self.words
    }

    /// Fills the first `words` words of each mask, as far as they are not yet filled.
    #[inline(always)]
    fn fill(&mut self, words: usize) {
        let stride = self.words;
        for word in self.filled_words..words {
            let rows = self.rows.get(word * WORD_BITS..).unwrap_or_default();
            let table = &mut self.table[word..];
            let mut bit = 1;
            for &byte in &rows[..rows.len().min(WORD_BITS)] {
                table[usize::from(byte) * stride] |= bit;
                bit <<= 1;
            }
            self.filled_words = word + 1;
        }
    }
}

/// The staggered kernel gets a layer for each lane of AVX2 and NEON. Eight layers would not fill
/// the height of a short string.
const LAYERS: usize = 4;
/// At this height in words, each layer is one batch. The masks then take 32 KiB of the stack, and
/// about fill a first-level cache.
const MOST_WORDS: usize = LAYERS * BATCH_WORDS;

/// Computes the whole table by the [staggered kernel](crate::align::kernel::stagger). Columns that
/// have no match, under a level top edge, leave the table's left edge as it is. Such columns fill
/// up the first block, and occupy the layers that have yet to start. So each layer has the table's
/// last column when it ends its last block.
fn staggered_distance<M: Step>(masks: &mut ByteMasks, columns: &[u8], backend: Backend) -> usize {
    debug_assert!(masks.words == MOST_WORDS);
    masks.fill(MOST_WORDS);
    let blocks = columns.len().div_ceil(BLOCK_COLUMNS);
    let mut unread = columns.rchunks(BLOCK_COLUMNS).rev();
    // `offsets` is a ring that holds the offsets of the last few blocks.
    let mut offsets = [[masks.offset_of_none() as u32; BLOCK_COLUMNS]; LAYERS];
    let mut layers = [Column::FIRST; BATCH_WORDS];
    let mut edges = Deltas::<[u64; LAYERS]>::LEVEL;
    let mut last = Column::<[u64; MOST_WORDS]>::FIRST;
    for block in 0..blocks + LAYERS - 1 {
        let bytes = unread.next().unwrap_or_default();
        let filler = BLOCK_COLUMNS - bytes.len();
        for (offset, &byte) in offsets[block % LAYERS][filler..].iter_mut().zip(bytes) {
            *offset = masks.offset(byte) as u32;
        }
        edges.hand_down(Deltas {
            hp: u64::MAX.unbounded_shl(filler as u32),
            ..Deltas::default()
        });
        backend.run(Staggered {
            metric: M::METRIC,
            masks: masks.table,
            offsets: Staggered::by_layer(&offsets, block),
            columns: &mut layers,
            rows: &mut edges,
        });
        if let Some(ended) = (block + 1).checked_sub(blocks) {
            for (word, column) in (ended * BATCH_WORDS..).zip(&layers) {
                last.vp[word] = column.vp[ended];
                last.vn[word] = column.vn[ended];
            }
        }
    }
    last.value::<M>(masks.rows.len(), columns.len())
}
