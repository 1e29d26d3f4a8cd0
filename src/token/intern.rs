//! Numbers tokens so that the engine compares integers. Tokens are always compared in full, never by hash alone.

use std::hash::{BuildHasher, Hash};

use foldhash::fast::RandomState;
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use super::Tokens;
use crate::align::Problem;
use crate::parallel;

/// Two sequences in which an old and a new symbol are equal exactly when their tokens are.
pub(crate) struct Symbols {
    old: Vec<u32>,
    /// Tokens that the old side lacks all share one symbol, since they are never compared with each other.
    new: Vec<u32>,
    alphabet: usize,
}

impl Symbols {
    pub(crate) fn of_slices<T: Hash + Eq>(old: &[T], new: &[T]) -> Self {
        let index = Index::new(old.len(), |at| &old[at], 0);
        let mut symbols = vec![0; new.len()];
        index.look_up(&mut symbols, |at| &new[at]);
        index.with(symbols)
    }

    pub(crate) fn of_tokens(old: &Tokens, new: &Tokens, threaded: bool) -> Self {
        // Long tokens are mostly distinct, and short ones cannot be.
        let index = Index::new(old.len(), |at| old.get(at), old.len().min(old.text().len() / 24));
        let mut symbols = vec![0; new.len()];
        let half = new.len() / 2;
        let (head, tail) = symbols.split_at_mut(half);
        parallel::join(threaded, || index.look_up(head, |at| new.get(at)), || index.look_up(tail, |at| new.get(half + at)));
        index.with(symbols)
    }

    pub(crate) fn problem(&self) -> Problem<'_, u32> {
        Problem { old: &self.old, new: &self.new, alphabet: self.alphabet }
    }
}

/// The old side, with a table of its distinct tokens.
struct Index<F> {
    token: F,
    hasher: RandomState,
    /// Where each distinct token first occurs.
    table: HashTable<u32>,
    symbols: Vec<u32>,
}

impl<T: Hash + Eq, F: Fn(usize) -> T> Index<F> {
    fn new(length: usize, token: F, capacity: usize) -> Self {
        let (hasher, mut table) = (RandomState::default(), HashTable::with_capacity(capacity));
        let mut symbols: Vec<u32> = Vec::with_capacity(length);
        for at in 0..length {
            let (this, next) = (token(at), table.len() as u32);
            let hash_at = |first: &u32| hasher.hash_one(token(*first as usize));
            symbols.push(match table.entry(hasher.hash_one(&this), |&first| token(first as usize) == this, hash_at) {
                Entry::Occupied(first) => symbols[*first.get() as usize],
                Entry::Vacant(place) => {
                    place.insert(at as u32);
                    next
                }
            });
        }
        Self { token, hasher, table, symbols }
    }

    fn look_up(&self, symbols: &mut [u32], token: impl Fn(usize) -> T) {
        // A token most likely equals the one after the last match, and then needs no hashing.
        let mut guess = 0;
        for (at, symbol) in symbols.iter_mut().enumerate() {
            let this = token(at);
            let is_at = |old: usize| (self.token)(old) == this;
            let found = Some(guess).filter(|&guess| guess < self.symbols.len() && is_at(guess)).or_else(|| {
                self.table.find(self.hasher.hash_one(&this), |&first| is_at(first as usize)).map(|&first| first as usize)
            });
            *symbol = found.map_or(self.table.len() as u32, |old| self.symbols[old]);
            guess = found.unwrap_or(guess) + 1;
        }
    }

    fn with(self, new: Vec<u32>) -> Symbols {
        Symbols { old: self.symbols, new, alphabet: self.table.len() + 1 }
    }
}
