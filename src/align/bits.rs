//! Long rows of bits, kept in words with the first bit lowest.

pub(super) const WORD_BITS: usize = u64::BITS as usize;
/// The place of a word's last bit.
pub(super) const TOP_BIT: i32 = u64::BITS as i32 - 1;

#[inline(always)]
pub(super) fn is_set(words: &[u64], bit: usize) -> bool {
    words[bit / WORD_BITS] >> (bit % WORD_BITS) & 1 == 1
}

/// Counts the set bits among the first `count` of `word`.
#[inline(always)]
pub(super) fn ones_in_first(word: u64, count: usize) -> u32 {
    debug_assert!(count < WORD_BITS);
    (word & ((1 << count) - 1)).count_ones()
}

/// Counts the set bits before `end`.
pub(super) fn ones_before(words: &[u64], end: usize) -> u32 {
    let (whole, rest) = words.split_at(end / WORD_BITS);
    let in_whole: u32 = whole.iter().map(|word| word.count_ones()).sum();
    in_whole
        + rest
            .first()
            .map_or(0, |&word| ones_in_first(word, end % WORD_BITS))
}

/// Gives the 64 bits from `start` on. Past the end, no bit is set.
#[inline(always)]
fn word_from(words: &[u64], start: usize) -> u64 {
    let word = |index: usize| u128::from(words.get(index).copied().unwrap_or(0));
    let first = start / WORD_BITS;
    ((word(first + 1) << WORD_BITS | word(first)) >> (start % WORD_BITS)) as u64
}

/// Counts the bits that are set in a row from `start` on, up to a word of them.
#[inline]
pub(super) fn ones_from(words: &[u64], start: usize) -> usize {
    word_from(words, start).trailing_ones() as usize
}

/// Finds the first set bit from `start` on, after passing over `skipped` set bits.
#[inline]
pub(super) fn nth_one_from(words: &[u64], mut start: usize, mut skipped: usize) -> Option<usize> {
    while start < words.len() * WORD_BITS {
        let mut word = word_from(words, start);
        while word != 0 && skipped > 0 {
            word &= word - 1;
            skipped -= 1;
        }
        if word != 0 {
            return Some(start + word.trailing_zeros() as usize);
        }
        start += WORD_BITS;
    }
    None
}
