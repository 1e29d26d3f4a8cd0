//! Hashes of *grams*, which are a fixed number of symbols in a row. On a small alphabet no single
//! symbol is rare, but a gram is.

use super::problem::Symbol;

/// Two to the 64th over the golden ratio. A product with it has well mixed high bits.
const SPREAD: u64 = 0x9E37_79B9_7F4A_7C15;
/// The state's high bits are folded down by this much, so that the product mixes them too.
const FOLD: u32 = 29;
/// The longest grams have this many symbols, and come from a shift of 1.
const LONGEST: usize = u64::BITS as usize;

/// A rolling hash for grams of one length. Equal grams get equal hashes; unequal ones may too,
/// which costs only speed.
#[derive(Clone, Copy)]
pub(super) struct Grams {
    /// Each symbol shifts the state by this much, so old ones drop out by themselves.
    shift: u32,
}

impl Grams {
    /// Chooses the shortest grams of which a pair is equal by chance less than once in `odds`, if a
    /// pair of symbols is equal with the probability `chance`.
    pub(super) fn rarer_than(odds: f64, chance: f64) -> Self {
        let mut needed = 0;
        let mut expected_matches = odds;
        while expected_matches > 1.0 && needed < LONGEST {
            expected_matches *= chance;
            needed += 1;
        }
        let mut grams = Self { shift: u64::BITS };
        while grams.len() < needed {
            grams.shift -= 1;
        }
        grams
    }

    pub(super) fn len(self) -> usize {
        u64::BITS.div_ceil(self.shift) as usize
    }

    /// Gives the end and the hash of each gram. Only the hash's high bits are well mixed.
    pub(super) fn hashes<S: Symbol>(self, symbols: &[S]) -> impl Iterator<Item = (usize, u64)> {
        let roll = move |state: &mut u64, (index, symbol): (usize, &S)| {
            let mixed = (symbol.index() as u64).wrapping_mul(SPREAD);
            *state = state.unbounded_shl(self.shift).wrapping_add(mixed);
            let hash = (*state ^ *state >> FOLD).wrapping_mul(SPREAD);
            Some((index + 1, hash))
        };
        let length = self.len();
        symbols
            .iter()
            .enumerate()
            .scan(0, roll)
            .filter(move |&(end, _)| end >= length)
    }
}
