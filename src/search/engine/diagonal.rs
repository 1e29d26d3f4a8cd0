//! Landau and Vishkin's search, packed as Bille does: the text is cut into windows, and all of a window's
//! diagonals advance together, one error level at a time.
//!
//! A diagonal's *reach* is the furthest row that the level's edits get to. The next level's is the best of one
//! more edit from it or a neighbour, followed by a slide over matches. Outside the text nothing matches.

use super::{Code, Hit, Pattern};
use crate::Metric;
use crate::align::common_prefix;
use crate::align::kernel::{Job, Vector};

/// The fewest ends that a window settles.
const WINDOW: usize = 1024;
/// Room after the last diagonal for a whole vector.
const PADDING: usize = 8;
const UNREACHED: usize = usize::MAX;

pub(super) fn find<S: Code>(pattern: &Pattern<S>, text: &[S], hits: &mut Vec<Hit>) {
    let width = WINDOW.max(4 * pattern.limit);
    let mut distances = Vec::new();
    for first_end in (pattern.shortest()..=text.len()).step_by(width) {
        // Each level spoils one more diagonal at each edge, so the window has `limit` more on both sides.
        let ends = width.min(text.len() + 1 - first_end);
        distances.clear();
        distances.resize(ends + 2 * pattern.limit + PADDING, UNREACHED);
        let first = first_end as isize - pattern.longest() as isize;
        let window = Window { pattern, text, first, count: ends + 2 * pattern.limit, distances: &mut distances };
        if pattern.symbols.len() <= 64 {
            pattern.backend.run(window)
        } else {
            window.run_long()
        }
        let settled = (first_end..).zip(&distances[pattern.limit..][..ends]);
        hits.extend(settled.filter(|(_, level)| **level != UNREACHED).map(|(end, &distance)| Hit { end, distance }));
    }
}

struct Window<'a, S> {
    pattern: &'a Pattern<S>,
    text: &'a [S],
    /// Where in the text the first diagonal meets the top row. It may lie before the text.
    first: isize,
    count: usize,
    /// For each diagonal, the first level that reaches the last row.
    distances: &'a mut [usize],
}

impl<S: Code> Window<'_, S> {
    /// The text from a diagonal's row on.
    #[inline(always)]
    fn text_at(&self, diagonal: usize, row: usize) -> &[S] {
        self.text.get((self.first + (diagonal + row) as isize) as usize..).unwrap_or_default()
    }

    /// For each diagonal, a bit for each row that matches on it.
    #[inline(always)]
    fn match_masks(&self) -> Vec<u64> {
        let mut masks = vec![0; self.count + PADDING];
        // Eight rows at a time are gathered in bytes, of which a vector holds many more than of words.
        let mut bytes = vec![0u8; self.count];
        for (group, symbols) in self.pattern.symbols.chunks(8).enumerate() {
            bytes.fill(0);
            for (bit, &symbol) in symbols.iter().enumerate() {
                let row = 8 * group + bit;
                let outside = ((-self.first - row as isize).max(0) as usize).min(self.count);
                for (byte, &other) in bytes[outside..].iter_mut().zip(self.text_at(outside, row)) {
                    *byte |= if other == symbol { 1 << bit } else { 0 };
                }
            }
            masks.iter_mut().zip(&bytes).for_each(|(mask, &byte)| *mask |= u64::from(byte) << (8 * group));
        }
        masks
    }

    /// For patterns longer than a word. Reaches are numbers, and a slide compares the symbols.
    fn run_long(self) {
        let (symbols, metric) = (&self.pattern.symbols[..], self.pattern.metric);
        let (mut reach, mut next) = (vec![0; self.count], vec![0; self.count]);
        for level in 0..=self.pattern.limit {
            for diagonal in level..self.count - level {
                let mut row = reach[diagonal];
                if level > 0 {
                    let swaps = metric == Metric::Damerau
                        && matches!((&symbols[row..], self.text_at(diagonal, row)), ([a, b, ..], [c, d, ..]) if (a, b) == (d, c));
                    row += usize::from(metric != Metric::Indel) + usize::from(swaps);
                    row = row.max(reach[diagonal - 1]).max(reach[diagonal + 1] + 1).min(symbols.len());
                }
                next[diagonal] = row + common_prefix(&symbols[row..], self.text_at(diagonal, row));
                if next[diagonal] == symbols.len() {
                    self.distances[diagonal] = self.distances[diagonal].min(level);
                }
            }
            std::mem::swap(&mut reach, &mut next);
        }
    }
}

/// For patterns of up to a word. A reach of `r` rows is a lane with its low `r` bits set, so that the best of
/// several is their union, and a slide is one addition that runs through the diagonal's match mask.
impl<S: Code> Job for Window<'_, S> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        let (masks, metric) = (self.match_masks(), self.pattern.metric);
        let last_row = 1u64 << (self.pattern.symbols.len() - 1);
        let (one, to_top_bit) = (V::splat(1), V::splat((1 << 63) - last_row));
        let (mut reach, mut next) = (vec![0; masks.len()], vec![0; masks.len()]);
        for level in 0..=self.pattern.limit {
            for diagonal in (level..self.count - level).step_by(V::LANES) {
                let mut rows = V::load(&reach[diagonal..]);
                if level > 0 {
                    let (next_row, right) = (rows.add(one), V::load(&reach[diagonal + 1..]));
                    if metric != Metric::Indel {
                        rows = rows.or(next_row);
                    }
                    if metric == Metric::Damerau {
                        let crossed = next_row.and(V::load(&masks[diagonal + 1..]));
                        rows = rows.or(crossed.add(crossed).and(V::load(&masks[diagonal - 1..])));
                    }
                    rows = rows.or(V::load(&reach[diagonal - 1..])).or(right.add(right)).or(one);
                }
                let open = rows.or(V::load(&masks[diagonal..]));
                rows = open.and_not(open.add(one));
                rows.store(&mut next[diagonal..]);
                let mut arrived = rows.and(V::splat(last_row)).add(to_top_bit).top_bits();
                while arrived != 0 {
                    let distance = &mut self.distances[diagonal + arrived.trailing_zeros() as usize];
                    *distance = level.min(*distance);
                    arrived &= arrived - 1;
                }
            }
            std::mem::swap(&mut reach, &mut next);
        }
    }
}
