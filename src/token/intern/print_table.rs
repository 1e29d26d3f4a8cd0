//! The hash table that gives each distinct fingerprint a symbol.
//!
//! It probes linearly, is at most two thirds full, and never looks at a line. The high bits of a
//! fingerprint choose the slot, and the low ones are kept in it.
//!
//! ```text
//! ┌─────────────────────────────┬──────────────┐
//! │ low bits of the fingerprint │    symbol    │    all 64 bits are 0 in an empty slot
//! └─────────────────────────────┴──────────────┘
//!                                ◀ symbol_bits ▶
//! ```
//!
//! Whether a line has been seen before cannot be predicted, so both cases take the same path. The
//! only branch is for a slot that another fingerprint has taken.

use std::hint::{black_box, select_unpredictable};

use crate::token::buffers::{self, Buffers};

/// The symbol of all that was never entered. It is what an empty slot holds.
pub(super) const UNSEEN: u32 = 0;

/// A table has two slots for each line up to so many lines, and one and a half for each further one,
/// since a large table is a good part of the peak memory.
const ROOMY_LINES: usize = 1 << 16;
/// Loads that no branch waits for miss the cache all at once instead of one after another. So the
/// slots of this many fingerprints are read ahead of their use.
const BATCH: usize = 64;

pub(super) struct PrintTable {
    slots: Vec<u64>,
    symbol_bits: u32,
    /// For each symbol, the line that had it first. Then comes room for the symbols to come.
    first_lines: Vec<u32>,
    /// The next free symbol.
    alphabet: usize,
}

impl PrintTable {
    /// A table into which so many `lines` will be entered.
    pub(super) fn new(lines: usize, buffers: Option<&Buffers>) -> Self {
        let slot_count = lines + (lines + lines.min(ROOMY_LINES)) / 2 + 1;
        let mut slots = buffers::take(buffers, slot_count);
        // Writing the zeros takes one page fault a page; reading a fresh page first would take two.
        slots.resize(slot_count, black_box(0));
        Self {
            slots,
            symbol_bits: usize::BITS - lines.leading_zeros(),
            first_lines: buffers::take_zeros(buffers, lines + 1),
            alphabet: UNSEEN as usize + 1,
        }
    }

    pub(super) fn give_back(self, buffers: Option<&Buffers>) {
        buffers::give_back(buffers, self.slots);
        buffers::give_back(buffers, self.first_lines);
    }

    /// More than the highest symbol.
    pub(super) fn alphabet(&self) -> usize {
        self.alphabet
    }

    pub(super) fn first_line(&self, symbol: u32) -> usize {
        debug_assert_ne!(symbol, UNSEEN);
        self.first_lines[symbol as usize] as usize
    }

    /// Enters the next lines, and adds their symbols to those of the lines before.
    pub(super) fn enter(&mut self, prints: &[u64], symbols: &mut Vec<u32>) {
        for batch in prints.chunks(BATCH) {
            self.prefetch(batch);
            let first_line = symbols.len();
            symbols.resize(first_line + batch.len(), UNSEEN);
            let lines = batch.iter().zip(&mut symbols[first_line..]);
            for (line, (&print, symbol)) in (first_line..).zip(lines) {
                *symbol = self.enter_one(print, line);
            }
        }
    }

    /// Adds the symbol of each fingerprint.
    pub(super) fn look_up(&self, prints: &[u64], symbols: &mut Vec<u32>) {
        for batch in prints.chunks(BATCH) {
            self.prefetch(batch);
            symbols.extend(batch.iter().map(|&print| self.find(print).1));
        }
    }

    #[inline(always)]
    fn enter_one(&mut self, print: u64, line: usize) -> u32 {
        let (slot, found) = self.find(print);
        let is_new = found == UNSEEN;
        let symbol = select_unpredictable(is_new, self.alphabet as u32, found);
        self.slots[slot] = print << self.symbol_bits | u64::from(symbol);
        // If the line is not new, the next one that is overwrites this.
        self.first_lines[self.alphabet] = line as u32;
        self.alphabet += usize::from(is_new);
        symbol
    }

    /// The slot that has `print` or would take it, and the symbol there.
    #[inline(always)]
    fn find(&self, print: u64) -> (usize, u32) {
        let mut slot = self.home(print);
        loop {
            let entry = self.slots[slot];
            // If the fingerprints agree, their bits cancel and only the symbol is left.
            let rest = entry ^ print << self.symbol_bits;
            let symbol = select_unpredictable(entry == 0, entry, rest);
            if symbol >> self.symbol_bits == 0 {
                return (slot, symbol as u32);
            }
            slot += 1;
            if slot == self.slots.len() {
                slot = 0;
            }
        }
    }

    /// The first slot to try: the fingerprint, scaled to the size of the table.
    #[inline(always)]
    fn home(&self, print: u64) -> usize {
        ((u128::from(print) * self.slots.len() as u128) >> u64::BITS) as usize
    }

    fn prefetch(&self, prints: &[u64]) {
        let homes = prints.iter().map(|&print| self.slots[self.home(print)]);
        black_box(homes.fold(0, |all, entry| all | entry));
    }
}
