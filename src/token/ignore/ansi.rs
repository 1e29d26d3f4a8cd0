//! Takes terminal escape sequences out of a line.

use std::ops::RangeInclusive;

/// Every sequence starts with this byte.
pub(super) const ESC: u8 = 0x1b;
const BELL: u8 = 0x07;

// The classes of bytes are those of ECMA-48.
const INTERMEDIATES: RangeInclusive<u8> = 0x20..=0x2f;
const PARAMETERS_AND_INTERMEDIATES: RangeInclusive<u8> = 0x20..=0x3f;
const FINALS: RangeInclusive<u8> = 0x30..=0x7e;

/// Where a sequence was taken out.
pub(crate) struct Gap {
    /// Its place in the stripped text.
    at: usize,
    /// The length of this sequence and of all before it.
    removed: usize,
}

/// The line without its escape sequences, and where they were.
pub(crate) fn strip(mut line: &[u8]) -> (Vec<u8>, Vec<Gap>) {
    let mut kept = Vec::new();
    let mut gaps = Vec::new();
    let mut removed = 0;
    while let Some(start) = memchr::memchr(ESC, line) {
        kept.extend_from_slice(&line[..start]);
        line = &line[start..];
        if let Some(length) = sequence_len(line) {
            removed += length;
            let at = kept.len();
            gaps.push(Gap { at, removed });
            line = &line[length..];
        } else {
            kept.push(ESC);
            line = &line[1..];
        }
    }
    kept.extend_from_slice(line);
    (kept, gaps)
}

/// `text` without the sequences that it starts with.
pub(crate) fn after_sequences(mut text: &[u8]) -> &[u8] {
    while text.first() == Some(&ESC)
        && let Some(length) = sequence_len(text)
    {
        text = &text[length..];
    }
    text
}

/// Where `position` of a stripped text lies in the original: after any sequences at that place.
#[inline]
pub(super) fn original_position(gaps: &[Gap], position: usize) -> usize {
    let passed = &gaps[..gaps.partition_point(|gap| gap.at <= position)];
    position + passed.last().map_or(0, |gap| gap.removed)
}

/// The length of the sequence that `text` starts with. One that is not complete has none, so that
/// it cannot swallow text.
fn sequence_len(text: &[u8]) -> Option<usize> {
    debug_assert_eq!(text.first(), Some(&ESC));
    match &text[1..] {
        [b'[', rest @ ..] => Some(2 + through_final(rest, PARAMETERS_AND_INTERMEDIATES)?),
        [b']' | b'P' | b'X' | b'^' | b'_', rest @ ..] => Some(2 + through_terminator(rest)?),
        rest => Some(1 + through_final(rest, INTERMEDIATES)?),
    }
}

/// The length of a run of `inner` bytes with the final byte after it.
fn through_final(text: &[u8], inner: RangeInclusive<u8>) -> Option<usize> {
    let last = text.iter().position(|byte| !inner.contains(byte))?;
    FINALS.contains(&text[last]).then_some(last + 1)
}

/// The length of a string, such as a title or a link, with the bell or the `ESC \` that ends it.
fn through_terminator(text: &[u8]) -> Option<usize> {
    let end = memchr::memchr3(BELL, ESC, b'\n', text)?;
    match text[end..] {
        [BELL, ..] => Some(end + 1),
        [ESC, b'\\', ..] => Some(end + 2),
        _ => None,
    }
}
