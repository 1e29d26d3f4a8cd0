//! Baeza-Yates and Perleberg's filter. An edit spoils at most one piece of the pattern, so with one piece
//! more than the limit, every match holds a piece exactly, and only the text around those is searched.

use std::ops::Range;

use aho_corasick::{AhoCorasick, AhoCorasickKind, Input, MatchKind};
use hashbrown::{HashMap, HashSet};

use super::{Code, Pattern};
use crate::Metric;

/// Longer pieces are hardly rarer, and make the automaton larger.
const MAX_PIECE: usize = 32;
/// Up to this many pieces are found with vector instructions, which is faster than the lanes.
const FEW_PIECES: usize = 16;
/// Up to this many bytes of pieces, a full transition table is quick to build.
const SMALL_AUTOMATON: usize = 1024;
/// Finding a piece takes about as long as verifying this many symbols.
const PIECE_COST: usize = 10;
/// The lanes search about this many symbols while one is verified.
const LANES_SPEED: usize = 5;
/// Work allowed beyond the average, since pieces come in bursts.
const BURST: usize = 1024;

pub(super) struct Filter {
    /// Finds the low bytes of the pieces' symbols.
    automaton: AhoCorasick,
    /// For each distinct piece, its first and last place in the pattern.
    places: Vec<(usize, usize)>,
    /// How many times as fast as verification the fallback is.
    fallback_speed: usize,
}

/// The length of the pieces, and the distance between their starts.
fn cut<S>(pattern: &Pattern<S>) -> (usize, usize) {
    // A swap could spoil two pieces that touch, so a symbol is left out between them.
    let gap = usize::from(pattern.metric == Metric::Damerau);
    let stride = (pattern.symbols.len() + gap) / (pattern.limit + 1);
    ((stride - gap).min(MAX_PIECE), stride)
}

impl Filter {
    /// Whether the pieces would be rare in random text over the pattern's own symbols, and quick to look for.
    pub(super) fn is_promising<S: Code>(pattern: &Pattern<S>, has_lanes: bool) -> bool {
        let (pieces, distinct) = (pattern.limit + 1, pattern.symbols.iter().collect::<HashSet<_>>().len());
        let possible_pieces = distinct.max(4).saturating_pow(cut(pattern).0 as u32);
        possible_pieces / pieces >= pattern.longest() && (pieces <= FEW_PIECES || !has_lanes)
    }

    /// None if the pattern is too short to cut. With `races_lanes` the filter gives up sooner.
    pub(super) fn new<S: Code>(pattern: &Pattern<S>, races_lanes: bool) -> Option<Self> {
        let (length, stride) = cut(pattern);
        if length == 0 {
            return None;
        }
        let mut spare = Vec::new();
        let bytes = S::low_bytes(&pattern.symbols, &mut spare);
        let mut pieces: HashMap<&[u8], (usize, usize)> = HashMap::new();
        for place in (0..=pattern.limit).map(|piece| piece * stride) {
            pieces.entry(&bytes[place..place + length]).or_insert((place, place)).1 = place;
        }
        let automaton = AhoCorasick::builder()
            .match_kind(MatchKind::LeftmostFirst)
            .kind((pieces.len() * length <= SMALL_AUTOMATON).then_some(AhoCorasickKind::DFA))
            .build(pieces.keys());
        let fallback_speed = if races_lanes { LANES_SPEED } else { 1 };
        Some(Self { automaton: automaton.ok()?, places: pieces.values().copied().collect(), fallback_speed })
    }

    /// Windows that hold every match, in the order of their starts. None if the pieces are too common to help.
    pub(super) fn windows<S: Code>(&self, pattern: &Pattern<S>, text: &[S]) -> Option<Vec<Range<usize>>> {
        let mut spare = Vec::new();
        let bytes = S::low_bytes(text, &mut spare);
        let mut windows = Vec::new();
        let (mut from, mut covered, mut work) = (0, 0, 0);
        while let Some(piece) = self.automaton.find(Input::new(bytes).range(from..)) {
            let (first, last) = self.places[piece.pattern()];
            let window = piece.start().saturating_sub(last + pattern.limit)..piece.start() + pattern.longest() - first;
            work += PIECE_COST + window.end.saturating_sub(window.start.max(covered));
            if work > piece.start() / self.fallback_speed + BURST + 2 * pattern.longest() {
                return None;
            }
            // Pieces may overlap in the text, but being of one length, no two start at one place.
            (from, covered) = (piece.start() + 1, covered.max(window.end));
            windows.push(window);
        }
        windows.sort_unstable_by_key(|window| window.start);
        Some(windows)
    }
}
