//! A guess at how seldom each part of a pattern occurs by chance. It changes the speed and never the result.

use std::ops::Range;

use foldhash::HashSet;

use crate::search::code::Code;

/// A pattern of this length shows whether its alphabet is small.
const TELLING_LENGTH: usize = 12;
/// The most symbols of a small alphabet, such as DNA's four and one for the unknown.
const SMALL_ALPHABET: usize = 5;
const COMMON_LETTERS: &[u8] = b"etaoinsrl";

/// For each place in the pattern, the bits of information before it.
pub(super) struct Rarity(Vec<usize>);

impl Rarity {
    pub(super) fn new<S: Code>(symbols: &[S]) -> Self {
        let is_small = symbols.len() >= TELLING_LENGTH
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

    /// A stretch occurs at about one place in two to this power.
    pub(super) fn bits(&self, stretch: Range<usize>) -> usize {
        self.0[stretch.end] - self.0[stretch.start]
    }

    /// The rarest stretch of `length` symbols, or all if there are fewer.
    pub(super) fn rarest(&self, within: Range<usize>, length: usize) -> Range<usize> {
        let length = length.min(within.len());
        let stretches = (within.start..=within.end - length).map(|start| start..start + length);
        stretches
            .max_by_key(|stretch| self.bits(stretch.clone()))
            .unwrap_or(within)
    }
}
