//! The pattern that every engine takes, and the hits that it gives.

use std::ops::Range;

use foldhash::HashSet;

use crate::align::masks::Masks;
use crate::model::Metric;
use crate::search::query::Query;
use crate::search::symbols::SearchSymbol;
use crate::simd::Backend;

/// The rows of the table that a word holds, a bit for each.
pub(crate) const WORD_ROWS: usize = u64::BITS as usize;

/// A match of `distance` edits ends after `end` symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Hit {
    pub(crate) end: usize,
    pub(crate) distance: usize,
}

/// A pattern as symbols, with all that the engines need to look for it.
pub(crate) struct Pattern<S> {
    pub(crate) symbols: Vec<S>,
    /// The most edits that a match may have.
    pub(crate) limit: usize,
    pub(crate) metric: Metric,
    /// Every symbol of the pattern and of the text is less than this.
    pub(super) alphabet: usize,
    pub(super) backend: Backend,
    /// For each symbol, a bit for each row that has it.
    pub(super) masks: Masks,
    pub(super) rarity: Rarity,
}

impl<S: SearchSymbol> Pattern<S> {
    pub(crate) fn new(symbols: Vec<S>, alphabet: usize, query: &Query) -> Self {
        debug_assert!(query.max_distance < symbols.len());
        let mut masks = Masks::new(alphabet);
        masks.set(&symbols, 0, symbols.len().div_ceil(WORD_ROWS));
        Self {
            rarity: Rarity::new(&symbols),
            symbols,
            limit: query.max_distance,
            metric: query.metric,
            alphabet,
            backend: query.backend,
            masks,
        }
    }
}

impl<S> Pattern<S> {
    /// Gives the number of tokens for which later hits compete with a first one. They are its *rivals*
    /// while their matches must overlap, or while they may be one match, whose end the edits can move
    /// by the limit either way.
    pub(crate) fn rival_span(&self) -> usize {
        self.shortest().max(2 * self.limit + 1)
    }

    /// The fewest symbols that a match has.
    pub(crate) fn shortest(&self) -> usize {
        self.symbols.len() - self.limit
    }

    /// The most symbols that a match has.
    pub(crate) fn longest(&self) -> usize {
        self.symbols.len() + self.limit
    }
}

/// A pattern of this length shows whether its alphabet is small.
const LEAST_SAMPLE: usize = 12;
/// A small alphabet has at most this many symbols, such as DNA's four and one for the unknown.
const SMALL_ALPHABET: usize = 5;
/// These are the most frequent letters of English text.
const COMMON_LETTERS: &[u8] = b"etaoinsrl";

/// A guess at how seldom each part of a pattern occurs by chance, which changes the speed and never
/// the result. It holds, for each place in the pattern, the bits of information before that place.
pub(super) struct Rarity(Vec<usize>);

impl Rarity {
    pub(super) fn new<S: SearchSymbol>(symbols: &[S]) -> Self {
        let is_small = symbols.len() >= LEAST_SAMPLE
            && symbols.iter().collect::<HashSet<_>>().len() <= SMALL_ALPHABET;
        let mut sums = vec![0];
        for (at, &symbol) in symbols.iter().enumerate() {
            let repeats = symbols[..at].last() == Some(&symbol);
            // A symbol of 2, 3 or 4 bits is guessed to come at one place in 4, 8 or 16.
            let bits = match u8::try_from(symbol.index()) {
                // Indentation and rules make long runs common.
                Ok(byte) if repeats && !byte.is_ascii_alphabetic() => 0,
                Ok(b' ' | b'\t' | b'\n') => 2,
                _ if is_small => 2,
                Ok(byte) if COMMON_LETTERS.contains(&byte) => 3,
                _ => 4,
            };
            sums.push(sums[at] + bits);
        }
        Self(sums)
    }

    /// Gives the bits of information in `stretch`. With `n` bits, it occurs at about one place in
    /// `2^n`.
    pub(super) fn bits(&self, stretch: Range<usize>) -> usize {
        self.0[stretch.end] - self.0[stretch.start]
    }

    /// Finds the rarest stretch of `length` symbols in `within`, or gives all of `within` if that
    /// is shorter.
    pub(super) fn rarest(&self, within: Range<usize>, length: usize) -> Range<usize> {
        let length = length.min(within.len());
        let stretches = (within.start..=within.end - length).map(|start| start..start + length);
        stretches
            .max_by_key(|stretch| self.bits(stretch.clone()))
            .unwrap_or(within)
    }
}
