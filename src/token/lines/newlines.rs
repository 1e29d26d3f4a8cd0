//! Finds newlines a block at a time. A call of `memchr` for each short line would cost more than
//! the search.

use std::ops::Range;

use crate::simd::{Backend, Job, Vector};

/// The newlines of a block are the bits of one word.
pub(crate) const BLOCK: usize = u64::BITS as usize;
/// Ends are written so many at a time, which is enough for most blocks. The excess is cut off
/// again, and a branch for each line is spared.
const BATCH: usize = 4;

/// A bit for each newline in the block of `text` that starts at `start`, as far as `end`.
#[inline(always)]
pub(crate) fn in_block<V: Vector>(text: &[u8], start: usize, end: usize) -> u64 {
    debug_assert!(start < end && end <= text.len());
    let newlines = match text[start..].first_chunk() {
        Some(block) => V::equal_bytes(block, b'\n'),
        None => V::equal_bytes(&padded(&text[start..]), b'\n'),
    };
    newlines & (u64::MAX >> BLOCK.saturating_sub(end - start))
}

/// The last `bytes` of a text, and then zeros. A loop needs it only once, so it stays out of line.
#[cold]
pub(in crate::token) fn padded<const LENGTH: usize>(bytes: &[u8]) -> [u8; LENGTH] {
    crate::simd::zero_padded(bytes)
}

/// Adds where each of the whole lines in `lines` of `text` ends.
pub(crate) fn push_ends(text: &[u8], lines: Range<usize>, ends: &mut Vec<u32>, backend: Backend) {
    debug_assert!(u32::try_from(text.len()).is_ok());
    let lacks_newline = super::lacks_newline(&text[lines.clone()]);
    let end = lines.end as u32;
    backend.run(PushEnds { text, lines, ends });
    if lacks_newline {
        ends.push(end);
    }
}

struct PushEnds<'a> {
    text: &'a [u8],
    lines: Range<usize>,
    ends: &'a mut Vec<u32>,
}

impl Job for PushEnds<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        let Self { text, lines, ends } = self;
        for start in lines.clone().step_by(BLOCK) {
            let mut newlines = in_block::<V>(text, start, lines.end);
            let filled = ends.len() + newlines.count_ones() as usize;
            loop {
                let mut batch = [0; BATCH];
                for end in &mut batch {
                    *end = (start as u32).wrapping_add(newlines.trailing_zeros() + 1);
                    // Clears the lowest bit that is set.
                    newlines &= newlines.wrapping_sub(1);
                }
                ends.extend_from_slice(&batch);
                if newlines == 0 {
                    break;
                }
            }
            ends.truncate(filled);
        }
    }
}
