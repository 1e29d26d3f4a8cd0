//! What two short strings of bytes share at either end.

const WORD_BYTES: usize = size_of::<u64>();

/// Counts the bytes that `old` and `new` share at their start, a word at a time. Runs are short
/// here, so unlike `common_prefix` this finds the end of a run without a loop whose length the
/// processor must guess.
#[inline(always)]
pub(crate) fn shared_start(mut old: &[u8], mut new: &[u8]) -> usize {
    let mut run = 0;
    while let Some((old_word, old_rest)) = old.split_first_chunk()
        && let Some((new_word, new_rest)) = new.split_first_chunk()
    {
        let unequal = u64::from_le_bytes(*old_word) ^ u64::from_le_bytes(*new_word);
        if unequal != 0 {
            return run + (unequal.trailing_zeros() / u8::BITS) as usize;
        }
        run += WORD_BYTES;
        old = old_rest;
        new = new_rest;
    }
    run + old.iter().zip(new).take_while(|(a, b)| a == b).count()
}

/// Counts the bytes that `old` and `new` share at their end, in the manner of `shared_start`.
#[inline(always)]
pub(crate) fn shared_end(mut old: &[u8], mut new: &[u8]) -> usize {
    let mut run = 0;
    while let Some((old_rest, old_word)) = old.split_last_chunk()
        && let Some((new_rest, new_word)) = new.split_last_chunk()
    {
        let unequal = u64::from_le_bytes(*old_word) ^ u64::from_le_bytes(*new_word);
        if unequal != 0 {
            return run + (unequal.leading_zeros() / u8::BITS) as usize;
        }
        run += WORD_BYTES;
        old = old_rest;
        new = new_rest;
    }
    let backwards = old.iter().rev().zip(new.iter().rev());
    run + backwards.take_while(|(a, b)| a == b).count()
}
