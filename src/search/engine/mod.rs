//! The engines, which know only symbols, and the choice among them.
//!
//! Sellers' table is the table of distances with a top row of zeros, so that a match may start anywhere.
//! Each engine finds the columns whose last cell is within the limit.

mod columns;
mod diagonal;
mod filter;
mod lanes;
mod step;

use std::ops::Range;

use super::alphabet::Code;
use super::{Engine, Query};
use crate::Metric;
use crate::align::Backend;
use crate::align::masks::Masks;
use filter::Filter;
use lanes::Lanes;

/// A match of `distance` edits ends after `end` symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Hit {
    pub(super) end: usize,
    pub(super) distance: usize,
}

pub(super) struct Pattern<S> {
    pub(super) symbols: Vec<S>,
    /// The most edits that a match may have. It is less than the pattern's length.
    pub(super) limit: usize,
    pub(super) metric: Metric,
    alphabet: usize,
    backend: Backend,
    masks: Masks,
}

impl<S: Code> Pattern<S> {
    pub(super) fn new(symbols: Vec<S>, alphabet: usize, query: &Query) -> Self {
        let mut masks = Masks::new(alphabet);
        masks.set(&symbols, 0, symbols.len().div_ceil(64));
        Self { symbols, limit: query.max_distance, metric: query.metric, alphabet, backend: query.backend, masks }
    }
}

impl<S> Pattern<S> {
    /// The fewest symbols that a match has.
    pub(super) fn shortest(&self) -> usize {
        self.symbols.len() - self.limit
    }

    /// The most symbols that a match has.
    pub(super) fn longest(&self) -> usize {
        self.symbols.len() + self.limit
    }
}

/// From this length of the shortest match on, enough lines are too short for it that passing over them pays.
const LONG_LINE: usize = 48;
/// Long lines this close together are searched as one stretch.
const SMALL_GAP: usize = 64;

pub(super) struct Finder<S> {
    pub(super) pattern: Pattern<S>,
    engine: Engine,
    lanes: Option<Lanes>,
    filter: Option<Filter>,
}

impl<S: Code> Finder<S> {
    pub(super) fn new(pattern: Pattern<S>, engine: Engine) -> Self {
        let lanes = Lanes::new(&pattern);
        let filter = match engine {
            Engine::Filter => Filter::new(&pattern, false),
            Engine::Auto if Filter::is_promising(&pattern, lanes.is_some()) => Filter::new(&pattern, lanes.is_some()),
            _ => None,
        };
        Self { pattern, engine, lanes, filter }
    }

    /// Appends the hits in `text`, in order.
    pub(super) fn find(&self, text: &[S], hits: &mut Vec<Hit>) {
        if self.engine == Engine::Diagonal {
            return diagonal::find(&self.pattern, text, hits);
        }
        match (self.filter.as_ref().and_then(|filter| filter.windows(&self.pattern, text)), &self.lanes) {
            (Some(windows), _) => self.verify(text, windows, hits),
            (None, Some(lanes)) if lanes.suits(&self.pattern, text) => self.find_in_lanes(lanes, text, hits),
            (None, _) => columns::find(&self.pattern, text, 0, hits),
        }
    }

    /// As `find`, but only for matches that hold no newline.
    pub(super) fn find_within_lines(&self, text: &[S], hits: &mut Vec<Hit>) {
        let mut crossing = Vec::new();
        for stretch in self.long_lines(text) {
            let (first, text) = (hits.len(), &text[stretch.clone()]);
            crossing.clear();
            self.find(text, &mut crossing);
            self.confine(text, &crossing, hits);
            hits[first..].iter_mut().for_each(|hit| hit.end += stretch.start);
        }
    }

    /// A match within a line is also a match in the whole text. So only the hits close enough to the start of
    /// their line to have reached across it need another look.
    fn confine(&self, text: &[S], mut crossing: &[Hit], hits: &mut Vec<Hit>) {
        if self.pattern.limit == 0 {
            return hits.extend(crossing);
        }
        while let Some(first) = crossing.first() {
            let start = S::rfind_newline(&text[..first.end]).map_or(0, |at| at + 1);
            let end = S::find_newline(&text[first.end..]).map_or(text.len(), |at| first.end + at);
            let line;
            (line, crossing) = crossing.split_at(crossing.iter().take_while(|hit| hit.end <= end).count());
            let is_near = |hit: &Hit| hit.end < start + self.pattern.longest();
            let (near, far) = line.split_at(line.partition_point(is_near));
            if let Some(last) = near.last() {
                columns::find(&self.pattern, &text[start..last.end], start, hits);
            }
            hits.extend(far);
        }
    }

    /// Stretches of whole lines that hold every line long enough for a match.
    fn long_lines(&self, text: &[S]) -> Vec<Range<usize>> {
        let shortest = self.pattern.shortest();
        if shortest < LONG_LINE {
            return std::iter::once(0..text.len()).collect();
        }
        let (mut stretches, mut start) = (Vec::<Range<usize>>::new(), 0);
        while let Some(ahead) = text.get(start..start + shortest) {
            if let Some(newline) = S::rfind_newline(ahead) {
                start += newline + 1;
                continue;
            }
            let end = S::find_newline(&text[start + shortest..]).map_or(text.len(), |at| start + shortest + at);
            match stretches.last_mut() {
                Some(last) if start <= last.end + SMALL_GAP => last.end = end,
                _ => stretches.push(start..end),
            }
            start = end + 1;
        }
        stretches
    }

    /// The lanes hold only the pattern's head. Where even that is over the limit, the rows below it are cut off.
    fn find_in_lanes(&self, lanes: &Lanes, text: &[S], hits: &mut Vec<Hit>) {
        let (heads, tail) = (lanes.find(&self.pattern, text), self.pattern.symbols.len() - lanes.rows());
        if tail == 0 {
            return hits.extend(heads);
        }
        let (before, after) = (lanes.rows() + self.pattern.limit + 1, tail + self.pattern.limit + 1);
        self.verify(text, heads.iter().map(|head| head.end.saturating_sub(before)..head.end + after), hits);
    }

    /// Searches windows that come in the order of their starts, merging those that overlap.
    fn verify(&self, text: &[S], windows: impl IntoIterator<Item = Range<usize>>, hits: &mut Vec<Hit>) {
        let mut windows = windows.into_iter().peekable();
        while let Some(Range { start, mut end }) = windows.next() {
            while let Some(next) = windows.next_if(|next| next.start <= end) {
                end = end.max(next.end);
            }
            columns::find(&self.pattern, &text[start..end.min(text.len())], start, hits);
        }
    }
}
