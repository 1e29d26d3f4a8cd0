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
//!
//! This interner serves any tokens, and all others in the crate differ from it for a reason:
//!
//! - `by_fingerprint` takes the lines of large texts. It never compares two lines, so it needs no
//!   stored keys, but its caller must check the result.
//! - `compare/short.rs` takes short strings, and may not allocate.
//! - `search/alphabet.rs` numbers a pattern once for any number of texts, and leaves ASCII as it is.
//! - `structure/pairing/groups.rs` sorts hashes, since a table of millions of items would take twice
//!   the memory.

pub(crate) mod by_fingerprint;

use std::hash::{BuildHasher, Hash, Hasher};
use std::hint::black_box;

use foldhash::quality::RandomState;

use super::buffers::{self, Buffers};
use super::table::Tokens;
use crate::model::{MAX_TOKENS, Side, Sides};
use crate::parallel;

/// Two sequences in which an old and a new symbol are equal exactly when their tokens are.
pub(crate) struct Symbols {
    pub(crate) sides: Sides<Vec<u32>>,
    /// A number that is higher than every symbol.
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

    /// Returns the memory to the `buffers` that the symbols were made with.
    pub(crate) fn give_back(self, buffers: Option<&Buffers>) {
        for symbols in self.sides {
            buffers::give_back(buffers, symbols);
        }
    }

    /// Interns the tokens of two texts. Hashing and looking up are shared with a second thread if
    /// `threaded`.
    pub(crate) fn of_tokens(tokens: &Sides<Tokens>, threaded: bool) -> Self {
        let lengths = tokens.as_ref().map(Tokens::len);
        Self::of_texts(lengths, |side, place| tokens[side].get(place), threaded)
    }

    /// Works as [`Self::of_tokens`], for pieces of text that `text_at` gives by side and place.
    pub(crate) fn of_texts<'t>(
        lengths: Sides<usize>,
        text_at: impl Fn(Side, usize) -> &'t [u8] + Sync,
        threaded: bool,
    ) -> Self {
        let mut index = TokenIndex::new(lengths.old, |place| Text(text_at(Side::Old, place)));
        let mut old_symbols = in_halves(lengths.old, threaded, |first, hashes| {
            index.hash_from(first, hashes);
        });
        index.enter(&mut old_symbols);
        let new_symbols = in_halves(lengths.new, threaded, |first, symbols| {
            let new_token = |place| Text(text_at(Side::New, place));
            index.look_up_from(first, symbols, &old_symbols, new_token);
        });
        Self {
            sides: Sides::new(old_symbols, new_symbols),
            alphabet: index.alphabet(),
        }
    }
}

/// Makes a vector by calling `fill` on each half, with the index at which that half starts.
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

/// The table starts no larger than this, since many inputs have few distinct tokens. At this size
/// it still fits in the cache.
const FIRST_SLOTS: usize = 1 << 15;
/// A short input gets this many slots for each token, and so never has to grow.
const FIRST_SLOTS_PER_TOKEN: usize = 3;
const EMPTY: u32 = 0;
/// This many tokens have their memory read ahead together.
const BATCH: usize = 64;
/// With more wrong guesses than this in a batch, the next batch does not guess.
const MOST_JUMPS: usize = BATCH * 3 / 4;

trait Token: Hash + Eq {
    /// Reads the start of what a comparison will read, so that it is in the cache by then.
    fn prefetch(&self) {}
}

impl<T: Hash + Eq> Token for &T {}

/// The result of looking for a token.
enum Lookup {
    /// The token first occurs at this place of the old side.
    Found(usize),
    /// The token is not there, and would take this slot.
    Vacant(usize),
}

impl Lookup {
    #[inline(always)]
    fn place(self) -> Option<usize> {
        match self {
            Self::Found(place) => Some(place),
            Self::Vacant(_) => None,
        }
    }
}

/// The hash table behind interning, which finds the first place of a token in the old side.
///
/// It probes linearly, and is at most half full. A slot holds no token, only where to find one, and
/// as much of its hash as fits beside that. So a probe reads four bytes, where a general table would
/// read two places, and most wrong tokens are never looked at. Only the tokens decide what is equal.
///
/// ```text
/// ┌──────────────────────┬───────────────┐
/// │ low bits of the hash │   place + 1   │    all 32 bits are 0 in an empty slot
/// └──────────────────────┴───────────────┘
///                         ◀─ place_bits ─▶
/// ```
///
/// A large table does not fit in the cache. Loads that no branch waits for miss the cache all at
/// once instead of one after another, so the memory for a batch of tokens is read ahead of its use.
/// Without that, the view of two close releases of TypeScript takes 1.09 times as long.
struct TokenIndex<F> {
    /// Gives the token at a place of the old side.
    old_token: F,
    old_len: usize,
    hasher: RandomState,
    slots: Vec<u32>,
    place_bits: u32,
    distinct: usize,
}

impl<T: Token, F: Fn(usize) -> T> TokenIndex<F> {
    fn new(old_len: usize, old_token: F) -> Self {
        debug_assert!(old_len <= MAX_TOKENS);
        let slot_count = (FIRST_SLOTS_PER_TOKEN * old_len + 1).min(FIRST_SLOTS);
        Self {
            old_token,
            old_len,
            hasher: RandomState::default(),
            slots: vec![EMPTY; slot_count],
            place_bits: usize::BITS - old_len.leading_zeros(),
            distinct: 0,
        }
    }

    /// Counts the symbols: one for each distinct old token, and one for all other tokens.
    fn alphabet(&self) -> usize {
        self.distinct + 1
    }

    /// Hashes the old tokens from `first` on. Hashing apart from probing lets threads share the
    /// one, and the processor overlap the cache misses of the other.
    fn hash_from(&self, first: usize, hashes: &mut [u32]) {
        self.hash_each(first, hashes, &self.old_token);
    }

    /// Enters the old tokens. `values` holds each one's hash before, and its symbol after.
    fn enter(&mut self, values: &mut [u32]) {
        debug_assert_eq!(values.len(), self.old_len);
        for place in 0..values.len() {
            if place % BATCH == 0 {
                self.prefetch_slots(&values[place..values.len().min(place + BATCH)]);
            }
            let hash = values[place];
            values[place] = match self.find(hash, &(self.old_token)(place)) {
                Lookup::Found(first) => values[first],
                Lookup::Vacant(slot) => self.insert(slot, hash, place),
            };
        }
    }

    /// Fills `symbols` with those of the new tokens from `first` on.
    ///
    /// A token most likely equals the one after the last match, and then needs no hashing. Without
    /// that guess, real commits take 1.09 times as long by word. Where it keeps failing, as in a
    /// shuffled file, a whole batch is hashed and read ahead.
    fn look_up_from(
        &self,
        first: usize,
        symbols: &mut [u32],
        old_symbols: &[u32],
        new_token: impl Fn(usize) -> T,
    ) {
        let unmatched = self.distinct as u32;
        let mut guess = first;
        let mut is_scattered = false;
        for (first, batch) in (first..).step_by(BATCH).zip(symbols.chunks_mut(BATCH)) {
            if is_scattered {
                self.hash_each(first, batch, &new_token);
                self.prefetch_candidates(batch, old_symbols);
            }
            let mut jumps = 0;
            for (place, value) in (first..).zip(batch) {
                let token = new_token(place);
                let found = if is_scattered {
                    self.find(*value, &token).place()
                } else if guess < self.old_len && (self.old_token)(guess) == token {
                    Some(guess)
                } else {
                    self.find(self.hash(&token), &token).place()
                };
                *value = found.map_or(unmatched, |old_place| old_symbols[old_place]);
                let old_place = found.unwrap_or(guess);
                if old_place != guess {
                    jumps += 1;
                }
                guess = old_place + 1;
            }
            is_scattered = jumps > MOST_JUMPS && self.slots.len() > FIRST_SLOTS;
        }
    }

    #[inline(always)]
    fn hash(&self, token: &T) -> u32 {
        self.hasher.hash_one(token) as u32
    }

    #[inline(always)]
    fn hash_each(&self, first: usize, hashes: &mut [u32], token: &impl Fn(usize) -> T) {
        for (place, hash) in (first..).zip(hashes) {
            *hash = self.hash(&token(place));
        }
    }

    /// Gives the first slot to try, by scaling the hash to the size of the table.
    #[inline(always)]
    fn home(&self, hash: u32) -> usize {
        ((u64::from(hash) * self.slots.len() as u64) >> u32::BITS) as usize
    }

    #[inline(always)]
    fn find(&self, hash: u32, token: &T) -> Lookup {
        self.probe(hash, |place| (self.old_token)(place) == *token)
    }

    /// Finds the first place with this hash that `accepts` takes.
    #[inline(always)]
    fn probe(&self, hash: u32, accepts: impl Fn(usize) -> bool) -> Lookup {
        let mut slot = self.home(hash);
        while self.slots[slot] != EMPTY {
            // If the hashes agree, their bits cancel and only the place is left.
            let rest = self.slots[slot] ^ (hash << self.place_bits);
            let place = (rest as usize).wrapping_sub(1);
            if rest >> self.place_bits == 0 && accepts(place) {
                return Lookup::Found(place);
            }
            slot += 1;
            if slot == self.slots.len() {
                slot = 0;
            }
        }
        Lookup::Vacant(slot)
    }

    /// Enters the token at `place`, which is the first of its kind, and gives it a symbol.
    #[inline(always)]
    fn insert(&mut self, slot: usize, hash: u32, place: usize) -> u32 {
        debug_assert_eq!(self.slots[slot], EMPTY);
        let symbol = self.distinct as u32;
        self.slots[slot] = (hash << self.place_bits) | (place as u32 + 1);
        self.distinct += 1;
        if 2 * self.distinct > self.slots.len() {
            self.grow(place + 1);
        }
        symbol
    }

    /// Makes room for the rest of the tokens. It allows for 1.5 times the share of new ones that
    /// the first `seen` had, so that the table seldom grows twice.
    #[cold]
    fn grow(&mut self, seen: usize) {
        let expected = (self.distinct as u64 * self.old_len as u64 / seen as u64) as usize;
        let capacity = (expected + expected / 2)
            .max(2 * self.distinct)
            .min(self.old_len);
        // Writing the zeros takes one page fault a page; reading a fresh page first would take two.
        let empty = std::iter::repeat_n(black_box(EMPTY), 2 * capacity + 1).collect();
        let entries = std::mem::replace(&mut self.slots, empty);
        let place_mask = (1 << self.place_bits) - 1;
        for entry in entries.into_iter().filter(|&entry| entry != EMPTY) {
            let token = (self.old_token)((entry & place_mask) as usize - 1);
            if let Lookup::Vacant(slot) = self.find(self.hash(&token), &token) {
                self.slots[slot] = entry;
            }
        }
    }

    fn prefetch_slots(&self, hashes: &[u32]) {
        let homes = hashes.iter().map(|&hash| self.slots[self.home(hash)]);
        black_box(homes.fold(0, |all, entry| all | entry));
    }

    /// Reads the slots of these hashes, and then the tokens and symbols that they lead to.
    fn prefetch_candidates(&self, hashes: &[u32], old_symbols: &[u32]) {
        debug_assert!(hashes.len() <= BATCH && self.old_len > 0);
        self.prefetch_slots(hashes);
        let mut places = [0; BATCH];
        for (place, &hash) in places.iter_mut().zip(hashes) {
            *place = self.probe(hash, |_| true).place().unwrap_or(0);
        }
        for place in places {
            black_box(old_symbols[place]);
            (self.old_token)(place).prefetch();
        }
    }
}
