//! Baeza-Yates and Perleberg's filter. An edit spoils at most one piece of the pattern, so with one piece
//! more than the limit, every match holds a piece exactly, and only the text around those is searched.
//!
//! ```text
//! pattern, with a limit of 2     con|nec|ted
//! text                       ... kon nec tet ...     two edits leave one piece whole
//! ```

use std::ops::Range;

use aho_corasick::{AhoCorasick, Input, Match, MatchKind, packed};
use foldhash::{HashMap, HashMapExt};

use super::pattern::Pattern;
use crate::search::symbols::SearchSymbol;

/// Longer pieces are hardly rarer, and slower to check.
const MAX_PIECE: usize = 12;
/// Up to this many pieces are found with vector instructions.
pub(super) const FEW_PIECES: usize = 16;
/// Finding a piece takes about as long as verifying this many symbols.
const PIECE_COST: usize = 24;
/// Pieces come in bursts, so the filter may fall behind by the work of verifying this many symbols.
const BURST: usize = 256;
/// Where the pieces are too common, this many symbols are passed on unfiltered.
const UNFILTERED_SYMBOLS: usize = 32 << 10;

/// Where a piece first and last starts in the pattern, which may have it several times.
#[derive(Clone, Copy)]
struct Places {
    first: usize,
    last: usize,
}

pub(super) struct Filter {
    /// Finds the low bytes of the pieces' symbols.
    pieces: Pieces,
    /// The places in the pattern of each distinct piece.
    places: Vec<Places>,
    /// The speed of the search without the filter, as a multiple of the speed of verification.
    fallback_speed: usize,
}

/// Cuts the pattern into pieces, and gives the rarest part of each. All parts have the same length,
/// which may be 0.
pub(super) fn cut<S>(pattern: &Pattern<S>) -> impl Iterator<Item = Range<usize>> {
    // A swap could spoil two pieces that touch, so a symbol is left out between them.
    let gap = if pattern.metric.transposes() { 1 } else { 0 };
    let stride = (pattern.symbols.len() + gap) / (pattern.limit + 1);
    (0..=pattern.limit).map(move |piece| {
        let whole = piece * stride..(piece + 1) * stride - gap;
        pattern.rarity.rarest(whole, MAX_PIECE)
    })
}

impl Filter {
    /// Whether the pieces promise to be rare, and quick to look for.
    pub(super) fn is_promising<S>(pattern: &Pattern<S>, fallback_speed: usize) -> bool {
        if pattern.limit < FEW_PIECES {
            // Giving up on a stretch costs little, so any pieces worth the name are tried.
            return cut(pattern).all(|piece| piece.len() > 1);
        }
        // Many pieces are slow to find. They pay only if nothing else helps, and they save more than they cost.
        let chance = |piece| 1.0 / (1u64 << pattern.rarity.bits(piece)) as f64;
        let finds_per_symbol: f64 = cut(pattern).map(chance).sum();
        let cost_per_find = (PIECE_COST + pattern.longest()) as f64;
        fallback_speed == 1 && finds_per_symbol * cost_per_find <= 1.0
    }

    /// Gives `None` if the pattern is too short to cut.
    pub(super) fn new<S: SearchSymbol>(
        pattern: &Pattern<S>,
        fallback_speed: usize,
    ) -> Option<Self> {
        let mut spare = Vec::new();
        let bytes = S::low_bytes(&pattern.symbols, &mut spare);
        let mut places: HashMap<&[u8], Places> = HashMap::new();
        for piece in cut(pattern) {
            let start = piece.start;
            let only_here = Places {
                first: start,
                last: start,
            };
            places.entry(&bytes[piece]).or_insert(only_here).last = start;
        }
        let (pieces, places): (Vec<&[u8]>, _) = places.into_iter().unzip();
        Some(Self {
            pieces: Pieces::new(&pieces)?,
            places,
            fallback_speed,
        })
    }

    /// Gives windows of `text` that together hold every match, in the order of their starts.
    pub(super) fn windows<S: SearchSymbol>(
        &self,
        pattern: &Pattern<S>,
        text: &[S],
    ) -> Vec<Range<usize>> {
        let mut spare = Vec::new();
        let bytes = S::low_bytes(text, &mut spare);
        let mut windows = Vec::new();
        let mut from = 0;
        // The furthest end of a window so far.
        let mut covered = 0;
        // The debt is what the filter has lately cost beyond going without it, counted in symbols
        // verified.
        let mut debt = 0_usize;
        while let Some(piece) = self.pieces.find(bytes, from) {
            let at = piece.start();
            let places = self.places[piece.pattern()];
            // A match starts up to `limit` further from the piece than the pattern does, and ends likewise.
            let start = at.saturating_sub(places.last + pattern.limit);
            let mut window = start..at + pattern.longest() - places.first;

            let saved = (at - from) / self.fallback_speed;
            let newly_covered = window.end.saturating_sub(window.start.max(covered));
            debt = debt.saturating_sub(saved) + PIECE_COST + newly_covered;
            // Pieces may overlap in the text, but being of one length, no two start at one place.
            from = at + 1;
            // One true match runs up a debt of about its length, so two are allowed for.
            if debt > BURST + 2 * pattern.longest() {
                from = bytes.len().min(at + UNFILTERED_SYMBOLS);
                debt = 0;
                window = at.saturating_sub(pattern.longest())..from + pattern.longest();
            }
            covered = covered.max(window.end);
            windows.push(window);
        }
        windows.sort_unstable_by_key(|window| window.start);
        windows
    }
}

/// Finds any of a few exact strings of bytes. The packed searcher is preferred, since the automaton
/// would scan for the pieces' first bytes, which are common in any text.
pub(crate) enum Pieces {
    Packed(packed::Searcher),
    Automaton(AhoCorasick),
}

impl Pieces {
    /// Gives `None` if a piece is empty.
    pub(crate) fn new(pieces: &[&[u8]]) -> Option<Self> {
        if pieces.iter().any(|piece| piece.is_empty()) {
            return None;
        }
        // For a single piece the automaton uses `memmem`, which is faster still.
        if pieces.len() > 1
            && let Some(searcher) = packed::Searcher::new(pieces)
        {
            return Some(Self::Packed(searcher));
        }
        let automaton = AhoCorasick::builder()
            .match_kind(MatchKind::LeftmostFirst)
            .build(pieces);
        automaton.ok().map(Self::Automaton)
    }

    /// The first piece that starts at `from` or later.
    pub(crate) fn find(&self, bytes: &[u8], from: usize) -> Option<Match> {
        match self {
            Self::Packed(searcher) => searcher.find_in(bytes, (from..bytes.len()).into()),
            Self::Automaton(automaton) => automaton.find(Input::new(bytes).range(from..)),
        }
    }
}
