//! Moves through the hits of one block: picks the best matches, and says where they lie in the whole input.
//!
//! Three things count places here. A *token* is an index into the block's symbols, a *byte* one into its text, and a
//! *position* counts bytes from the start of the input.
//!
//! Of neighbouring hits only the best becomes a match.
//!
//! The engines tell only where matches end. To find a start, the diff's diagonal search aligns the pattern and the
//! text backwards from that end, and stops as soon as the pattern is used up.

use std::ops::Range;

use super::engine::{Hit, Pattern};
use super::query::{End, Match};
use super::scanner::{Scanner, SearchedBlock};
use super::symbols::SearchSymbol;
use crate::align::Settings;
use crate::align::diagonal::{Allowance, DiagonalSearch, Grid, Stop};
use crate::model::{Edit, Side, Span, common_suffix};
use crate::token::lines;

/// What one block hands on to the next. Blocks overlap, and nothing may be reported twice.
#[derive(Default)]
pub(super) struct Progress {
    /// All hits up to this position have been dealt with.
    settled: u64,
    /// The position where the last match ended.
    matched: u64,
    /// The number of newlines before the next block.
    newlines: u64,
}

/// A place in one searched block, which moves only forwards.
pub(super) struct Cursor<'a, S> {
    scanner: &'a Scanner<S>,
    searched: &'a SearchedBlock<S>,
    progress: &'a mut Progress,
    /// The block's hits that no earlier block has dealt with.
    hits: &'a [Hit],
    /// Lines are counted up to this byte.
    counted: usize,
    /// The number of the line that holds the byte `counted`.
    line: u64,
}

impl<'a, S: SearchSymbol> Cursor<'a, S> {
    /// Starts on a block, and moves `progress` past it.
    pub(super) fn enter(
        scanner: &'a Scanner<S>,
        searched: &'a SearchedBlock<S>,
        progress: &'a mut Progress,
    ) -> Self {
        let mut cursor = Self {
            scanner,
            searched,
            hits: &searched.hits,
            counted: 0,
            line: progress.newlines + 1,
            progress,
        };
        let settled = cursor.token_at(cursor.progress.settled);
        cursor.hits = ending_from(cursor.hits, settled + 1);
        cursor.progress.settled = cursor.position(cursor.text().len());
        cursor.progress.newlines += searched.newlines as u64;
        cursor
    }

    pub(super) fn text(&self) -> &'a [u8] {
        self.searched.block.text()
    }

    pub(super) fn hits(&self) -> &'a [Hit] {
        self.hits
    }

    pub(super) fn bytes(&self, tokens: &Range<usize>) -> Range<usize> {
        self.searched.encoded.bytes(tokens)
    }

    pub(super) fn position(&self, byte: usize) -> u64 {
        self.searched.block.base + byte as u64
    }

    /// The position where the next block starts.
    pub(super) fn next_block(&self) -> u64 {
        self.position(self.searched.block.spent)
    }

    /// Gives the block's byte at `position`, or its first byte if `position` lies before the block.
    pub(super) fn byte_at(&self, position: u64) -> usize {
        position.saturating_sub(self.searched.block.base) as usize
    }

    fn token_at(&self, position: u64) -> usize {
        self.searched.encoded.token_at(self.byte_at(position))
    }

    fn position_of_token(&self, token: usize) -> u64 {
        self.position(self.searched.encoded.offset(token))
    }

    pub(super) fn line_number(&mut self, byte: usize) -> u64 {
        debug_assert!(byte >= self.counted, "the cursor moves only forwards");
        self.line += lines::count_newlines(&self.text()[self.counted..byte]) as u64;
        self.counted = byte;
        self.line
    }

    pub(super) fn end(&self, hit: &Hit) -> End {
        End {
            offset: self.position_of_token(hit.end),
            distance: hit.distance,
        }
    }

    /// Picks the block's best matches, which do not overlap. Hits whose rivals may lie in the next
    /// block are left to that block.
    pub(super) fn best_matches(&mut self) -> Vec<TokenMatch> {
        let pattern = &self.scanner.finder.pattern;
        let text = self.searched.encoded.symbols(self.text());
        let within_lines = !self.scanner.cuts.matches_cross_lines;
        // The next match starts here at the earliest.
        let mut floor = self.token_at(self.progress.matched);
        let mut hits = self.hits;
        let mut found = Vec::new();
        loop {
            hits = ending_from(hits, floor + pattern.shortest());
            let Some(first) = hits.first() else {
                return found;
            };
            let rivals_end = first.end + pattern.rival_span();
            if !self.searched.block.is_closed && rivals_end > text.len() {
                self.progress.settled = self.position_of_token(first.end - 1);
                return found;
            }

            // Hits on later lines cannot overlap this one, so they do not compete with it.
            let mut rivals = hits;
            if within_lines {
                let ahead = &text[first.end..rivals_end.min(text.len())];
                let line_end = first.end + S::find_newline(ahead).unwrap_or(ahead.len());
                rivals = &hits[..hits.partition_point(|hit| hit.end <= line_end)];
            }
            let chosen = closest_hit(pattern, rivals);
            let end = hits[chosen].end;
            hits = &hits[chosen + 1..];

            let mut start = floor.max(end.saturating_sub(pattern.longest()));
            if within_lines && let Some(newline) = S::rfind_newline(&text[start..end]) {
                start += newline + 1;
            }
            // No match is found if the hit needs text that the last match has taken.
            let settings = &self.scanner.options.engine;
            if let Some(best) = extend_back(pattern, text, start..end, settings) {
                found.push(best);
                floor = end;
                self.progress.matched = self.position_of_token(end);
            }
        }
    }

    /// Gives `best` as the caller sees it: with its place in the input, its line and its edits.
    pub(super) fn describe(&mut self, best: &TokenMatch) -> Match {
        let bytes = self.bytes(&best.tokens);
        Match {
            bytes: self.position(bytes.start)..self.position(bytes.end),
            line: self.line_number(bytes.start),
            distance: best.distance,
            edits: self.edits(&best.tokens),
        }
    }

    /// Finds the edits that turn the pattern into the block's `tokens`.
    fn edits(&self, tokens: &Range<usize>) -> Vec<Edit> {
        let encoded = &self.searched.encoded;
        let pattern = &self.scanner.finder.pattern.symbols;
        let matched = &encoded.symbols(self.text())[tokens.clone()];
        let diff = self
            .scanner
            .options
            .diff_slices(pattern, matched)
            .expect("a pattern is far shorter than the longest slice that can be compared");
        let first_byte = encoded.offset(tokens.start);
        let offset_in_match = |token| encoded.offset(tokens.start + token) - first_byte;
        let edits = diff.edits().iter().map(|Edit { op, old, new }| Edit {
            op: *op,
            old: Span {
                tokens: old.clone(),
                bytes: self.scanner.pattern.bytes(old),
            },
            new: Span {
                tokens: new.clone(),
                bytes: offset_in_match(new.start)..offset_in_match(new.end),
            },
        });
        edits.collect()
    }
}

/// The hits that end at `token` or later.
fn ending_from(hits: &[Hit], token: usize) -> &[Hit] {
    &hits[hits.partition_point(|hit| hit.end < token)..]
}

/// A match among the symbols of a block.
pub(super) struct TokenMatch {
    pub(super) tokens: Range<usize>,
    pub(super) distance: usize,
}

/// Gives the index of the closest among the first hit and its rivals. Of equally close hits side by
/// side it takes the last, so that `color` finds all of `colour`.
fn closest_hit<S>(pattern: &Pattern<S>, hits: &[Hit]) -> usize {
    debug_assert!(!hits.is_empty());
    let rivals_end = hits[0].end + pattern.rival_span();
    let rivals = &hits[..hits.partition_point(|hit| hit.end < rivals_end)];
    let closest = (0..rivals.len())
        .min_by_key(|&index| rivals[index].distance)
        .unwrap_or(0);
    let Hit { end, distance } = rivals[closest];
    let is_as_close = |step: &usize| {
        rivals.get(closest + step)
            == Some(&Hit {
                end: end + step,
                distance,
            })
    };
    closest + (1..=distance).take_while(is_as_close).count()
}

/// Finds the closest match that ends where `within` ends and lies inside it.
fn extend_back<S: SearchSymbol>(
    pattern: &Pattern<S>,
    text: &[S],
    within: Range<usize>,
    settings: &Settings,
) -> Option<TokenMatch> {
    let grid = Backward {
        pattern: &pattern.symbols,
        text: &text[within.clone()],
    };
    let mut search = DiagonalSearch::for_distance(&grid, pattern.metric);
    let stop = search.advance(pattern.limit, Allowance::Unlimited, settings);
    (stop == Stop::Done).then(|| TokenMatch {
        tokens: within.start + search.best_point().text..within.end,
        distance: search.distance(),
    })
}

/// The table of both sequences read from their ends. It ends wherever the pattern is used up.
struct Backward<'a, S> {
    pattern: &'a [S],
    text: &'a [S],
}

/// The number of symbols of each sequence that are still to be read.
#[derive(Clone, Copy)]
struct Unread {
    pattern: usize,
    text: usize,
}

impl Unread {
    fn after_reading(self, count: usize) -> Self {
        Self {
            pattern: self.pattern - count,
            text: self.text - count,
        }
    }
}

impl<S: SearchSymbol> Grid for Backward<'_, S> {
    type Point = Unread;

    fn origin(&self) -> Unread {
        Unread {
            pattern: self.pattern.len(),
            text: self.text.len(),
        }
    }

    fn row(&self, unread: Unread) -> usize {
        self.pattern.len() - unread.pattern
    }

    fn skip(&self, mut unread: Unread, side: Side) -> Option<Unread> {
        match side {
            Side::Old => unread.pattern = unread.pattern.checked_sub(1)?,
            Side::New => unread.text = unread.text.checked_sub(1)?,
        }
        Some(unread)
    }

    fn swap(&self, unread: Unread) -> Option<Unread> {
        let &[first, second] = self.pattern[..unread.pattern].last_chunk()?;
        let is_swapped = self.text[..unread.text].last_chunk() == Some(&[second, first]);
        is_swapped.then(|| unread.after_reading(2))
    }

    fn follow_matches(&self, unread: Unread) -> Unread {
        let shared = common_suffix(&self.pattern[..unread.pattern], &self.text[..unread.text]);
        unread.after_reading(shared)
    }

    fn progress(&self, unread: Unread) -> usize {
        self.row(unread)
    }

    fn length(&self) -> usize {
        self.pattern.len()
    }
}
