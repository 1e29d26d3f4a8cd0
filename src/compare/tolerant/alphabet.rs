//! Gives each distinct token of either side a symbol.
//!
//! Plain interning gives one symbol to all new tokens that the old side lacks. Under a tolerance
//! those may still match, so here they are told apart.

use std::hash::Hash;

use crate::align::Problem;
use crate::model::{Side, Sides};
use crate::token::intern::Symbols;

/// In place of a token's index.
const ABSENT: u32 = u32::MAX;

/// Two tokens have one symbol only if either can stand in for the other.
pub(crate) struct Alphabet {
    pub(crate) symbols: Sides<Vec<u32>>,
    /// For each symbol, the first token of each side that has it.
    examples: Vec<Sides<u32>>,
}

impl Alphabet {
    /// Of the tokens that have these `spellings`.
    pub(crate) fn of<T: Hash + Eq>(spellings: &Sides<Vec<T>>) -> Self {
        let symbols = Symbols::of_slices(&spellings.old, &spellings.new);
        Self::completing(symbols, |token| &spellings.new[token])
    }

    /// From plain `symbols`, and the spelling of each new token.
    pub(crate) fn completing<T: Hash + Eq>(
        symbols: Symbols,
        spelling: impl Fn(usize) -> T,
    ) -> Self {
        let mut symbols = symbols.sides;
        let old_count = symbols.old.iter().max().map_or(0, |last| last + 1);
        let unseen = (0..symbols.new.len()).filter(|&token| symbols.new[token] >= old_count);
        let unseen: Vec<usize> = unseen.collect();
        let spellings: Vec<T> = unseen.iter().map(|&token| spelling(token)).collect();
        let mut count = old_count;
        for (token, rank) in unseen
            .into_iter()
            .zip(Symbols::of_slices(&spellings, &[]).sides.old)
        {
            symbols.new[token] = old_count + rank;
            count = count.max(old_count + rank + 1);
        }
        let mut examples = vec![Sides::both(ABSENT); count as usize];
        for side in Side::BOTH {
            for (token, &symbol) in symbols[side].iter().enumerate().rev() {
                examples[symbol as usize][side] = token as u32;
            }
        }
        Self { symbols, examples }
    }

    pub(crate) fn len(&self) -> usize {
        self.examples.len()
    }

    /// A token that has `symbol`.
    pub(crate) fn example(&self, symbol: usize) -> (Side, usize) {
        match self.examples[symbol] {
            Sides { old: ABSENT, new } => (Side::New, new as usize),
            Sides { old, .. } => (Side::Old, old as usize),
        }
    }

    /// An old and a new token that have these `symbols`. There must be such.
    pub(super) fn example_pair(&self, symbols: Sides<u32>) -> Sides<usize> {
        Sides::from_fn(|side| self.examples[symbols[side] as usize][side] as usize)
    }

    /// Whether the two tokens have one symbol, and so are equal without a look.
    pub(crate) fn is_identical(&self, pair: Sides<usize>) -> bool {
        self.symbols.old[pair.old] == self.symbols.new[pair.new]
    }

    pub(crate) fn lengths(&self) -> Sides<usize> {
        self.symbols.as_ref().map(Vec::len)
    }

    pub(super) fn problem(&self) -> Problem<'_, u32> {
        Problem {
            old: &self.symbols.old,
            new: &self.symbols.new,
            alphabet: self.len(),
        }
    }
}
