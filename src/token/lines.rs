//! Moves over lines directly in the bytes, so that no table of all lines is needed.
//!
//! Where a table is wanted after all, [`push_ends`] lists the ends of many lines at once.

use std::ops::Range;

use crate::simd::{Backend, Job, Vector};

/// The end of the line that holds byte `at`, or the end of the text.
#[inline]
pub(crate) fn end_after(text: &[u8], at: usize) -> usize {
    memchr::memchr(b'\n', &text[at..]).map_or(text.len(), |newline| at + newline + 1)
}

/// The start of the line that ends at `end`, or 0 if `end` is 0.
#[inline]
pub(crate) fn start_before(text: &[u8], end: usize) -> usize {
    start_of(text, end.saturating_sub(1))
}

/// The start of the line that holds byte `at`.
#[inline]
pub(crate) fn start_of(text: &[u8], at: usize) -> usize {
    memchr::memrchr(b'\n', &text[..at]).map_or(0, |newline| newline + 1)
}

/// The line without its newline, if it has one.
#[inline]
pub(crate) fn unterminated(line: &[u8]) -> &[u8] {
    line.strip_suffix(b"\n").unwrap_or(line)
}

/// The line without its CRLF or LF, if it has one.
#[inline]
pub(crate) fn without_end(line: &[u8]) -> &[u8] {
    match line {
        [body @ .., b'\r', b'\n'] | [body @ .., b'\n'] | body => body,
    }
}

/// Whether the last line has no newline. An empty text has no last line.
pub(crate) fn lacks_newline(text: &[u8]) -> bool {
    text.last().is_some_and(|&last| last != b'\n')
}

/// Whether every newline follows a CR.
pub(crate) fn has_no_bare_lf(text: &[u8]) -> bool {
    memchr::memchr_iter(b'\n', text).all(|at| text[..at].ends_with(b"\r"))
}

/// The end of the first `count` lines, or the end of the text.
pub(crate) fn end_of_first(text: &[u8], count: usize) -> usize {
    let Some(before_last) = count.checked_sub(1) else {
        return 0;
    };
    let newline = memchr::memchr_iter(b'\n', text).nth(before_last);
    newline.map_or(text.len(), |newline| newline + 1)
}

/// The start of the last `count` lines, or 0.
pub(crate) fn start_of_last(text: &[u8], count: usize) -> usize {
    (0..count).fold(text.len(), |end, _| start_before(text, end))
}

/// Takes the fewest whole lines from `start` on that are at least `bytes` long, or else all that
/// are left.
pub(crate) fn chunk_at(text: &[u8], start: usize, bytes: usize) -> Range<usize> {
    debug_assert!(bytes > 0);
    start..end_after(text, text.len().min(start + bytes - 1))
}

/// Cuts `text` into runs of whole lines, each about `bytes` long.
pub(crate) fn chunks(text: &[u8], bytes: usize) -> Vec<Range<usize>> {
    let after = |last: &Range<usize>| Some(chunk_at(text, last.end, bytes));
    std::iter::successors(after(&(0..0)), after)
        .take_while(|chunk| !chunk.is_empty())
        .collect()
}

/// The length of the whole lines within the `equal` bytes that both texts start with.
#[inline]
pub(crate) fn whole_within(a: &[u8], b: &[u8], equal: usize) -> usize {
    debug_assert!(a[..equal] == b[..equal]);
    // A last line without a newline is whole only if it ends both texts.
    if equal == a.len() && equal == b.len() {
        equal
    } else {
        start_of(a, equal)
    }
}

/// The length of the whole lines that both texts end with.
pub(crate) fn common_suffix(a: &[u8], b: &[u8]) -> usize {
    let length = crate::model::common_suffix(a, b);
    let starts_line = |text: &[u8]| {
        text[..text.len() - length]
            .last()
            .is_none_or(|&byte| byte == b'\n')
    };
    if starts_line(a) && starts_line(b) {
        length
    } else {
        a.len() - end_after(a, a.len() - length)
    }
}

pub(crate) fn count_newlines(text: &[u8]) -> usize {
    memchr::memchr_iter(b'\n', text).count()
}

/// The number of lines, a last one without a newline included.
pub(crate) fn count(text: &[u8]) -> usize {
    match text.last() {
        None | Some(b'\n') => count_newlines(text),
        Some(_) => count_newlines(text) + 1,
    }
}

/// The newlines of a block are the bits of one word.
pub(crate) const BLOCK: usize = u64::BITS as usize;
/// Ends are written this many at a time, which is enough for most blocks. Cutting off the excess
/// again is cheaper than a branch for each line.
const BATCH: usize = 4;
/// `push_ends` needs room for this many ends beyond those that it adds.
pub(crate) const SPARE_ENDS: usize = BATCH;

/// Gives a bit for each newline in the block of `text` that starts at `start`, as far as `end`.
#[inline(always)]
pub(crate) fn newlines_in_block<V: Vector>(text: &[u8], start: usize, end: usize) -> u64 {
    debug_assert!(start < end && end <= text.len());
    let newlines = match text[start..].first_chunk() {
        Some(block) => V::equal_bytes(block, b'\n'),
        None => V::equal_bytes(&padded(&text[start..]), b'\n'),
    };
    newlines & (u64::MAX >> BLOCK.saturating_sub(end - start))
}

/// Pads the last `bytes` of a text with zeros. A loop needs this only once, so it stays out of
/// line.
#[cold]
fn padded(bytes: &[u8]) -> [u8; BLOCK] {
    crate::simd::zero_padded(bytes)
}

/// Adds to `ends` where each of the whole lines in the range `lines` of `text` ends.
///
/// It looks at a block at a time, since a call of `memchr` for each short line would cost more than
/// the search. With `memchr`, two close releases of SQLite take 1.16 times as long.
pub(crate) fn push_ends(text: &[u8], lines: Range<usize>, ends: &mut Vec<u32>, backend: Backend) {
    debug_assert!(u32::try_from(text.len()).is_ok());
    let is_unterminated = lacks_newline(&text[lines.clone()]);
    let end = lines.end as u32;
    backend.run(PushEnds { text, lines, ends });
    if is_unterminated {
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
            let mut newlines = newlines_in_block::<V>(text, start, lines.end);
            let filled = ends.len() + newlines.count_ones() as usize;
            loop {
                let mut batch = [0; BATCH];
                for end in &mut batch {
                    *end = (start as u32).wrapping_add(newlines.trailing_zeros() + 1);
                    // This clears the lowest bit that is set.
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
