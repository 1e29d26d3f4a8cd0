//! The integers that the engine compares.

use super::bits::WORD_BITS;
use crate::simd::Vector;

/// An integer that the engine compares: `u8` when the text's bytes are its tokens, and `u32`
/// otherwise.
pub(crate) trait Symbol: Copy + Default + Eq + Send + Sync + Into<u32> {
    /// A bit for each of `rows` that equals this symbol.
    fn find_in<V: Vector>(self, rows: &[Self; WORD_BITS]) -> u64;

    #[inline(always)]
    fn index(self) -> usize {
        self.into() as usize
    }
}

impl Symbol for u8 {
    #[inline(always)]
    fn find_in<V: Vector>(self, rows: &[Self; WORD_BITS]) -> u64 {
        V::equal_bytes(rows, self)
    }
}

impl Symbol for u32 {
    #[inline(always)]
    fn find_in<V: Vector>(self, rows: &[Self; WORD_BITS]) -> u64 {
        V::equal_words(rows, self)
    }
}
