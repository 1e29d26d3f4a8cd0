//! Finds bytes that are near. Most names and strings are too short for a call of `memchr` to pay, and a loop over
//! their bytes ends at a branch that is hard to predict. So these searches look at eight bytes at a time.

const ONES: u64 = u64::MAX / 0xFF;

/// Sets the top bit of each byte of `word` that is below `limit`. The subtraction may borrow from higher bytes and
/// flag those too, but the lowest flag is always right.
#[inline]
fn below(word: u64, limit: u8) -> u64 {
    word.wrapping_sub(ONES * u64::from(limit)) & !word & (ONES << 7)
}

#[inline]
fn equal(word: u64, byte: u8) -> u64 {
    below(word ^ (ONES * u64::from(byte)), 1)
}

#[inline]
fn lowest_flagged(flags: u64) -> usize {
    (flags.trailing_zeros() / u8::BITS) as usize
}

/// Finds the first byte from `at` on that is below `limit` or among the `stops`, or else the end of the text.
#[inline]
pub(super) fn forward<const N: usize>(
    text: &[u8],
    mut at: usize,
    limit: u8,
    stops: [u8; N],
) -> usize {
    while let Some(&bytes) = text[at..].first_chunk() {
        let word = u64::from_le_bytes(bytes);
        let flags = (stops.iter()).fold(below(word, limit), |all, &stop| all | equal(word, stop));
        if flags != 0 {
            return at + lowest_flagged(flags);
        }
        at += bytes.len();
    }
    let is_passed = |byte: &&u8| **byte >= limit && stops.iter().all(|stop| stop != *byte);
    at + text[at..].iter().take_while(is_passed).count()
}

/// Finds the last `stop` in the text.
#[inline]
pub(super) fn backward(mut text: &[u8], stop: u8) -> Option<usize> {
    while let Some((before, &bytes)) = text.split_last_chunk() {
        let flags = equal(u64::from_be_bytes(bytes), stop);
        if flags != 0 {
            return Some(text.len() - 1 - lowest_flagged(flags));
        }
        text = before;
    }
    text.iter().rposition(|&byte| byte == stop)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn searches_agree_with_plain_loops() {
        const BYTES: [u8; 9] = [0, 0x1F, b' ', b'!', b'"', b'#', 0x80, 0xFE, 0xFF];
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..5000 {
            let mut text = vec![b'a'; rng.usize(1..30)];
            for _ in 0..rng.usize(..5) {
                let place = rng.usize(..text.len());
                text[place] = BYTES[rng.usize(..BYTES.len())];
            }
            let at = rng.usize(..text.len());
            let is_stop = |&place: &usize| matches!(text[place], ..b' ' | b'"' | 0xFF);
            let first = (at..text.len()).find(is_stop).unwrap_or(text.len());
            assert_eq!(forward(&text, at, b' ', [b'"', 0xFF]), first);
            let last = text.iter().rposition(|&byte| byte == 0xFE);
            assert_eq!(backward(&text, 0xFE), last);
        }
    }
}
