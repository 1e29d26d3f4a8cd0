//! Finds all hits in a text: passes it through the sieves, and searches what is left in full.

use std::ops::Range;

use super::filter::Filter;
use super::lanes::Lanes;
use super::pattern::{Hit, Pattern};
use super::{columns, diagonal, filter};
use crate::model::By;
use crate::search::query::{Engine, Query};
use crate::search::symbols::SearchSymbol;

/// Windows this close together go through the next sieve as one.
const SMALL_GAP: usize = 48;
/// A column of this many rows takes as long as one error level of a diagonal.
const ROWS_PER_LEVEL: usize = 256;

pub(crate) struct Finder<S> {
    pub(crate) pattern: Pattern<S>,
    engine: Engine,
    within_lines: bool,
    /// A carriage return before a newline is part of the line's end.
    joins_crlf: bool,
    sieves: Vec<Sieve>,
}

impl<S: SearchSymbol> Finder<S> {
    pub(crate) fn new(pattern: Pattern<S>, query: &Query) -> Self {
        let within_lines = !query.crosses_lines();
        Self {
            sieves: choose_sieves(&pattern, query),
            pattern,
            engine: query.engine,
            within_lines,
            joins_crlf: within_lines && query.by == By::Grapheme,
        }
    }

    /// Gives a few stretches of the pattern, one of which occurs exactly in every match. Gives
    /// `None` if the engine may not filter, or if there would be many.
    pub(crate) fn pieces(&self) -> Option<impl Iterator<Item = Range<usize>>> {
        let may_filter = matches!(self.engine, Engine::Auto | Engine::Filter);
        let are_few = self.pattern.limit < filter::FEW_PIECES;
        (may_filter && are_few).then(|| filter::cut(&self.pattern))
    }

    /// Replaces `hits` with those in `text`, in order.
    pub(crate) fn find(&self, text: &[S], hits: &mut Vec<Hit>) {
        hits.clear();
        self.sift(&self.sieves, text, 0, hits);
        // Within lines the pattern has no newline, so only an edit can take a match across one.
        if self.within_lines && self.pattern.limit > 0 {
            let unconfined = std::mem::take(hits);
            self.confine_to_lines(text, &unconfined, hits);
        }
        if self.joins_crlf {
            // A match may not end between the two bytes of one token.
            let crlf = [b'\r', b'\n'].map(S::from);
            hits.retain(|hit| text[hit.end - 1..].first_chunk() != Some(&crlf));
        }
    }

    /// Each sieve passes windows on to the next, and what passes them all is searched in full. `text` starts after
    /// `shift` symbols of the whole.
    fn sift(&self, sieves: &[Sieve], text: &[S], shift: usize, hits: &mut Vec<Hit>) {
        let suits = |sieve: &Sieve| sieve.suits(&self.pattern, text);
        let Some(chosen) = sieves.iter().position(suits) else {
            return self.verify(text, shift, hits);
        };
        let windows = match sieves[chosen].sift(&self.pattern, text) {
            Sifted::Windows(windows) => windows,
            Sifted::Hits(found) => {
                let shifted = |hit: Hit| Hit {
                    end: shift + hit.end,
                    ..hit
                };
                return hits.extend(found.into_iter().map(shifted));
            }
        };
        let later_sieves = &sieves[chosen + 1..];
        let gap = if later_sieves.is_empty() {
            0
        } else {
            SMALL_GAP
        };
        // Windows that overlap must be joined, or their hits would come twice.
        let mut windows = windows.into_iter().peekable();
        while let Some(Range { start, mut end }) = windows.next() {
            while let Some(next) = windows.next_if(|next| next.start <= end + gap) {
                end = end.max(next.end);
            }
            let window = &text[start..end.min(text.len())];
            self.sift(later_sieves, window, shift + start, hits);
        }
    }

    /// Searches all of `text` for all of the pattern.
    fn verify(&self, text: &[S], shift: usize, hits: &mut Vec<Hit>) {
        let rows = 0..self.pattern.symbols.len();
        let by_diagonals = match self.engine {
            Engine::Myers => false,
            Engine::Diagonal => true,
            // Along a match, the columns cost the square of its length, and the diagonals its length times the limit.
            Engine::Auto | Engine::Filter => rows.len() / ROWS_PER_LEVEL > self.pattern.limit,
        };
        if by_diagonals {
            diagonal::find(&self.pattern, rows, text, shift, hits);
        } else {
            columns::find(&self.pattern, text, shift, hits);
        }
    }

    /// A match within a line is also a match in the whole text. So only the hits close enough to the start of
    /// their line to have reached across it need another look.
    fn confine_to_lines(&self, text: &[S], mut unconfined: &[Hit], hits: &mut Vec<Hit>) {
        while let Some(first) = unconfined.first() {
            let start = S::rfind_newline(&text[..first.end]).map_or(0, |at| at + 1);
            let end = S::find_newline(&text[first.end..]).map_or(text.len(), |at| first.end + at);
            let count = unconfined.iter().take_while(|hit| hit.end <= end).count();
            let (in_line, later) = unconfined.split_at(count);
            let is_near = |hit: &Hit| hit.end < start + self.pattern.longest();
            let (near, far) = in_line.split_at(in_line.partition_point(is_near));
            if let Some(last) = near.last() {
                self.verify(&text[start..last.end], start, hits);
            }
            hits.extend(far);
            unconfined = later;
        }
    }
}

/// A *speed* is how many symbols a method searches in the time that it takes to verify one.
const LANES_SPEED: usize = 4;
/// The speed of one pass over packed diagonals in the narrowest lanes.
const DIAGONAL_PASS_SPEED: usize = 96;
/// Building the diagonals' masks takes as long as this many passes.
const MASK_PASSES: usize = 2;
/// The diagonals repay setting them up on a text that is this much longer than a match.
const FEWEST_DIAGONALS: usize = 96;
/// The lanes repay setting them up on a text that is this many times as long as their overlap.
const FEWEST_OVERLAPS: usize = 4;
/// An edit makes a stretch about this many bits less rare.
const BITS_PER_EDIT: usize = 6;
/// With this many bits left, a stretch is seldom met by chance.
const RARE_BITS: usize = 9;
/// From this length of the shortest match on, most lines are too short, and passing over them is the fastest sieve.
const LONG_LINE: usize = 100;

/// A quick way to rule out most of a text.
enum Sieve {
    /// Passes the lines that are long enough to hold a match.
    LongLines,
    /// Passes the text around exact pieces of the pattern.
    Pieces(Filter),
    /// Passes the text around matches of these rows. Where they are over the limit, so is the whole pattern.
    Diagonals(Range<usize>),
    /// Passes the text around matches of the pattern's head.
    Lanes(Lanes),
}

/// Chooses the sieves that the query's engine uses, the fastest first.
fn choose_sieves<S: SearchSymbol>(pattern: &Pattern<S>, query: &Query) -> Vec<Sieve> {
    let lanes = match query.engine {
        Engine::Diagonal => None,
        Engine::Auto | Engine::Myers | Engine::Filter => Lanes::new(pattern),
    };
    let diagonal_rows = rare_rows(pattern).filter(|rows| match query.engine {
        Engine::Myers => false,
        Engine::Diagonal => true,
        Engine::Auto | Engine::Filter => diagonals_speed(pattern, rows) > LANES_SPEED,
    });
    let speed_without_filter = match (&diagonal_rows, &lanes) {
        (Some(rows), _) => diagonals_speed(pattern, rows),
        (None, Some(_)) => LANES_SPEED,
        (None, None) => 1,
    };
    let filters = match query.engine {
        Engine::Auto => Filter::is_promising(pattern, speed_without_filter),
        Engine::Filter => true,
        Engine::Myers | Engine::Diagonal => false,
    };

    let mut sieves = Vec::new();
    if !query.crosses_lines() && pattern.shortest() >= LONG_LINE {
        sieves.push(Sieve::LongLines);
    }
    if filters {
        sieves.extend(Filter::new(pattern, speed_without_filter).map(Sieve::Pieces));
    }
    sieves.extend(diagonal_rows.map(Sieve::Diagonals));
    sieves.extend(lanes.map(Sieve::Lanes));
    sieves
}

/// Chooses the rows that the diagonal sieve looks for. They fill the narrowest lane that holds
/// either the whole pattern or a stretch that is still rare after all its edits.
fn rare_rows<S>(pattern: &Pattern<S>) -> Option<Range<usize>> {
    let length = pattern.symbols.len();
    let bits_needed = RARE_BITS + BITS_PER_EDIT * pattern.limit;
    diagonal::LANE_ROWS
        .into_iter()
        .map(|count| pattern.rarity.rarest(0..length, count))
        .find(|rows| rows.len() == length || pattern.rarity.bits(rows.clone()) >= bits_needed)
}

fn diagonals_speed<S>(pattern: &Pattern<S>, rows: &Range<usize>) -> usize {
    let lane_bytes = rows.len().div_ceil(u8::BITS as usize);
    let levels = pattern.limit + 1;
    DIAGONAL_PASS_SPEED / lane_bytes / (levels + MASK_PASSES)
}

/// What a sieve lets through.
enum Sifted {
    /// These windows hold every match, and come in the order of their starts.
    Windows(Vec<Range<usize>>),
    /// The sieve looked for the whole pattern, so its hits are final.
    Hits(Vec<Hit>),
}

impl Sieve {
    /// Whether the text is long enough to repay setting the sieve up.
    fn suits<S>(&self, pattern: &Pattern<S>, text: &[S]) -> bool {
        match self {
            Self::LongLines | Self::Pieces(_) => true,
            Self::Diagonals(_) => text.len() >= FEWEST_DIAGONALS + pattern.longest(),
            Self::Lanes(lanes) => text.len() >= FEWEST_OVERLAPS * (lanes.rows() + pattern.limit),
        }
    }

    fn sift<S: SearchSymbol>(&self, pattern: &Pattern<S>, text: &[S]) -> Sifted {
        match self {
            Self::LongLines => Sifted::Windows(long_lines(text, pattern.shortest())),
            Self::Pieces(filter) => Sifted::Windows(filter.windows(pattern, text)),
            Self::Diagonals(rows) => {
                let mut hits = Vec::new();
                diagonal::find(pattern, rows.clone(), text, 0, &mut hits);
                Sifted::from_hits(pattern, rows, hits)
            }
            Self::Lanes(lanes) => {
                Sifted::from_hits(pattern, &(0..lanes.rows()), lanes.find(pattern, text))
            }
        }
    }
}

impl Sifted {
    /// Turns the `hits` of some of the pattern's `rows` into windows for the whole pattern.
    fn from_hits<S>(pattern: &Pattern<S>, rows: &Range<usize>, hits: Vec<Hit>) -> Self {
        if rows.len() == pattern.symbols.len() {
            return Self::Hits(hits);
        }
        // Each way, a match has the pattern's symbols, its edits, and one more for a swap that the hit cuts in two.
        let slack = pattern.limit + 1;
        let before = rows.end + slack;
        let after = pattern.symbols.len() - rows.end + slack;
        let around = |hit: Hit| hit.end.saturating_sub(before)..hit.end + after;
        Self::Windows(hits.into_iter().map(around).collect())
    }
}

/// Finds the lines of at least `shortest` symbols. Looking back for a newline from that far ahead
/// passes many short lines at once.
fn long_lines<S: SearchSymbol>(text: &[S], shortest: usize) -> Vec<Range<usize>> {
    let mut lines = Vec::new();
    let mut start = 0;
    while let Some(ahead) = text.get(start..start + shortest) {
        if let Some(newline) = S::rfind_newline(ahead) {
            start += newline + 1;
            continue;
        }
        let rest = &text[start + shortest..];
        let end = start + shortest + S::find_newline(rest).unwrap_or(rest.len());
        lines.push(start..end);
        start = end + 1;
    }
    lines
}
