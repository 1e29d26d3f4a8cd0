//! Interning: numbers the tokens, so that the engine compares integers.
//!
//! Each distinct old token gets the next free symbol. A new token takes the symbol of the old one
//! that it equals. All other new tokens share one last symbol, since a new token is only ever
//! matched with an old one.
//!
//! ```text
//! old   to  be  or  not  to  be        new   to  see  or  to  hear
//!        0   1   2   3    0   1               0   4    2   0   4
//! ```
//!
//! Symbols go by first appearance, so they depend on neither the hashes nor the threads.

pub(crate) mod by_fingerprint;
pub(crate) mod fingerprint;
mod index;

use std::hash::{Hash, Hasher};
use std::hint::black_box;

use self::index::{Token, TokenIndex};
use super::buffers::{self, Buffers};
use super::table::Tokens;
use crate::model::Sides;
use crate::parallel;

/// Two sequences in which an old and a new symbol are equal exactly when their tokens are.
pub(crate) struct Symbols {
    pub(crate) sides: Sides<Vec<u32>>,
    /// More than the highest symbol.
    pub(crate) alphabet: usize,
}

impl Symbols {
    pub(crate) fn of_slices<T: Hash + Eq>(old: &[T], new: &[T]) -> Self {
        Self::of_slices_in(old, new, None)
    }

    pub(crate) fn of_slices_in<T: Hash + Eq>(
        old: &[T],
        new: &[T],
        buffers: Option<&Buffers>,
    ) -> Self {
        let mut index = TokenIndex::new(old.len(), |place| &old[place]);
        let mut sides = Sides::new(old, new).map(|items| buffers::take_zeros(buffers, items.len()));
        index.hash_from(0, &mut sides.old);
        index.enter(&mut sides.old);
        index.look_up_from(0, &mut sides.new, &sides.old, |place| &new[place]);
        let alphabet = index.alphabet();
        Self { sides, alphabet }
    }

    /// For symbols that were made with these `buffers`.
    pub(crate) fn give_back(self, buffers: Option<&Buffers>) {
        for symbols in self.sides {
            buffers::give_back(buffers, symbols);
        }
    }

    /// Hashing and looking up are shared with a second thread if `threaded`.
    pub(crate) fn of_tokens(tokens: &Sides<Tokens>, threaded: bool) -> Self {
        let Sides { old, new } = tokens;
        let mut index = TokenIndex::new(old.len(), |place| Text(old.get(place)));
        let mut old_symbols = in_halves(old.len(), threaded, |first, hashes| {
            index.hash_from(first, hashes);
        });
        index.enter(&mut old_symbols);
        let new_symbols = in_halves(new.len(), threaded, |first, symbols| {
            index.look_up_from(first, symbols, &old_symbols, |place| Text(new.get(place)));
        });
        Self {
            sides: Sides::new(old_symbols, new_symbols),
            alphabet: index.alphabet(),
        }
    }
}

/// A vector that is filled by a function of each half and its first index.
fn in_halves(length: usize, threaded: bool, fill: impl Fn(usize, &mut [u32]) + Sync) -> Vec<u32> {
    let mut values = vec![0; length];
    let middle = length / 2;
    let (front, back) = values.split_at_mut(middle);
    parallel::join(threaded, || fill(0, front), || fill(middle, back));
    values
}

/// A token of text, which hashes without a length in front and compares single bytes without a call.
#[derive(Eq)]
struct Text<'a>(&'a [u8]);

impl Token for Text<'_> {
    #[inline(always)]
    fn prefetch(&self) {
        black_box((self.0.first().copied(), self.0.last().copied()));
    }
}

impl Hash for Text<'_> {
    #[inline(always)]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write(self.0);
    }
}

impl PartialEq for Text<'_> {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        match (self.0, other.0) {
            ([a], [b]) => a == b,
            (a, b) => a == b,
        }
    }
}
