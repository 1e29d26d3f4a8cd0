//! Match masks for one strip of rows, over an alphabet of any size.
//!
//! A symbol's *mask* has a bit set for each row that holds the symbol. A mask for every symbol of
//! the alphabet would not fit in cache. But a strip has no more distinct symbols than rows, so they
//! get entries in a small dense table, and all others share entry 0, which has no bit set.
//!
//! ```text
//!    rows: b d b        offsets   a: 0   b: 1   c: 0   d: 2
//!                       table     0: 000   1: 101   2: 010
//! ```

use std::hint::select_unpredictable;

use super::bits::WORD_BITS;
use super::problem::Symbol;
use super::relation::Relation;

/// A cache line holds this many words. Masks that start on one are loaded without straddling two.
const LINE_WORDS: usize = 8;

pub(crate) struct Masks {
    /// For each symbol of the alphabet, where its mask starts in `table()`.
    offsets: Vec<u32>,
    storage: Vec<u64>,
    /// Where the table starts in `storage`.
    aligned: usize,
}

impl Masks {
    pub(crate) fn new(alphabet: usize) -> Self {
        Self {
            offsets: vec![0; alphabet],
            storage: Vec::new(),
            aligned: 0,
        }
    }

    /// Sets bit `first_bit + i` in the mask of `rows[i]`. Masks are `words` long.
    pub(crate) fn set<S: Symbol>(&mut self, rows: &[S], first_bit: usize, words: usize) {
        debug_assert!(first_bit + rows.len() <= words * WORD_BITS);
        debug_assert!(
            rows.iter().all(|&symbol| self.offset(symbol) == 0),
            "the table must be clear"
        );
        let mut unused = words as u32;
        for symbol in rows {
            let offset = &mut self.offsets[symbol.index()];
            // Whether a symbol is new cannot be predicted, so both values are chosen, not branched to.
            let is_new = *offset == 0;
            *offset = select_unpredictable(is_new, unused, *offset);
            unused += select_unpredictable(is_new, words as u32, 0);
        }
        self.reserve(unused as usize);
        let table = &mut self.storage[self.aligned..];
        for (bit, symbol) in (first_bit..).zip(rows) {
            let offset = self.offsets[symbol.index()] as usize;
            table[offset + bit / WORD_BITS] |= 1 << (bit % WORD_BITS);
        }
    }

    /// As `set`, where rows match by a `relation`. Only the symbols of `columns` get masks. Gives
    /// those symbols, for `clear_related`.
    pub(super) fn set_related<S: Symbol>(
        &mut self,
        relation: &dyn Relation,
        rows: &[S],
        columns: &[S],
        first_bit: usize,
        words: usize,
    ) -> Vec<u32> {
        let mut symbols = Vec::new();
        for &symbol in columns {
            if self.offset(symbol) == 0 {
                symbols.push(symbol.into());
                self.offsets[symbol.index()] = (symbols.len() * words) as u32;
            }
        }
        self.reserve((symbols.len() + 1) * words);
        if symbols.is_empty() {
            return symbols;
        }
        let rows: Vec<u32> = rows.iter().map(|&symbol| symbol.into()).collect();
        let masks = &mut self.storage[self.aligned + words..][..symbols.len() * words];
        relation.fill_masks(&rows, first_bit, &symbols, masks);
        // A kernel can skip a column that it knows to have no match.
        for (symbol, mask) in symbols.iter().zip(masks.chunks(words)) {
            if mask.iter().all(|&word| word == 0) {
                self.offsets[symbol.index()] = 0;
            }
        }
        symbols
    }

    /// Undoes the `set_related` that gave these `symbols`.
    pub(super) fn clear_related(&mut self, symbols: &[u32], words: usize) {
        self.storage[self.aligned + words..][..symbols.len() * words].fill(0);
        for symbol in symbols {
            self.offsets[symbol.index()] = 0;
        }
    }

    /// Makes room for a clear table of `words` words that starts on a cache line.
    fn reserve(&mut self, words: usize) {
        if self.storage.len() < words + LINE_WORDS {
            self.storage.resize(words + LINE_WORDS, 0);
            let words_to_next_line = self.storage.as_ptr().addr().wrapping_neg() / size_of::<u64>();
            self.aligned = words_to_next_line % LINE_WORDS;
        }
    }

    /// Undoes `set` with the same arguments.
    pub(crate) fn clear<S: Symbol>(&mut self, rows: &[S], first_bit: usize, words: usize) {
        let table = &mut self.storage[self.aligned..];
        // Undoing a row touches a cache line, so for a small alphabet wiping everything is cheaper.
        let whole_table = (self.offsets.len() + 1) * words;
        if whole_table <= rows.len() * LINE_WORDS {
            let used = table.len().min(whole_table);
            table[..used].fill(0);
            self.offsets.fill(0);
            return;
        }
        for (bit, symbol) in (first_bit..).zip(rows) {
            table[self.offsets[symbol.index()] as usize + bit / WORD_BITS] = 0;
        }
        for symbol in rows {
            self.offsets[symbol.index()] = 0;
        }
    }

    /// Where the mask of `symbol` starts in `table()`.
    #[inline(always)]
    pub(crate) fn offset<S: Symbol>(&self, symbol: S) -> u32 {
        self.offsets[symbol.index()]
    }

    #[inline(always)]
    pub(crate) fn table(&self) -> &[u64] {
        &self.storage[self.aligned..]
    }
}
