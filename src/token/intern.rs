//! Numbers tokens so that the engine compares integers.

use std::hash::{BuildHasher, Hash};

use foldhash::fast::RandomState;
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

/// Two sequences in which an old and a new symbol are equal exactly when their tokens are.
pub(crate) struct Symbols {
    pub(crate) old: Vec<u32>,
    /// Tokens that the old side lacks all share one symbol, since they are never compared with each other.
    pub(crate) new: Vec<u32>,
    /// One more than the highest symbol.
    pub(crate) alphabet: usize,
}

/// Interns two sequences, each given as its length and a way to get the token at an index.
pub(crate) fn intern<T: Hash + Eq>(
    (old_len, old_token): (usize, impl Fn(usize) -> T),
    (new_len, new_token): (usize, impl Fn(usize) -> T),
) -> Symbols {
    let hasher = RandomState::default();
    let mut table: HashTable<u32> = HashTable::new();
    let mut firsts: Vec<u32> = Vec::new();
    let old = (0..old_len).map(|index| {
        let token = old_token(index);
        let token_of = |symbol: &u32| old_token(firsts[*symbol as usize] as usize);
        match table.entry(hasher.hash_one(&token), |s| token_of(s) == token, |s| hasher.hash_one(token_of(s))) {
            Entry::Occupied(entry) => *entry.get(),
            Entry::Vacant(entry) => {
                firsts.push(index as u32);
                *entry.insert(firsts.len() as u32 - 1).get()
            }
        }
    });
    let old: Vec<u32> = old.collect();
    let absent = firsts.len() as u32;
    let new = (0..new_len).map(new_token).map(|token| {
        let found = table.find(hasher.hash_one(&token), |&s| old_token(firsts[s as usize] as usize) == token);
        found.copied().unwrap_or(absent)
    });
    Symbols { old, new: new.collect(), alphabet: firsts.len() + 1 }
}
