//! Reads the escape sequences of terminals. This is the only place that knows where one ends.
//!
//! ```text
//! ESC [ parameters final     a control sequence; the final `m` sets colours
//! ESC ] text BELL            a string, such as a title or a link; `ESC \` may end it too
//! ESC intermediates final    anything else, such as the choice of a character set
//! ```
//!
//! A sequence that is not complete counts as text, so that it cannot swallow what follows it.

use std::ops::RangeInclusive;

/// Every sequence starts with this byte.
pub(crate) const ESC: u8 = 0x1b;
const BELL: u8 = 0x07;

// The classes of bytes are those of ECMA-48.
const INTERMEDIATES: RangeInclusive<u8> = 0x20..=0x2f;
const PARAMETERS_AND_INTERMEDIATES: RangeInclusive<u8> = 0x20..=0x3f;
const FINALS: RangeInclusive<u8> = 0x30..=0x7e;

/// Says what a sequence does to a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SequenceKind {
    /// It sets colours or attributes.
    Colour,
    /// Programs send it along with their colours: grep clears the rest of the row, and terminfo
    /// selects ASCII.
    Companion,
    /// It starts or ends a hyperlink.
    Link,
    Other,
}

/// Returns the kind and the length of the sequence that `text` starts with.
#[inline]
pub(crate) fn sequence_at(text: &[u8]) -> Option<(SequenceKind, usize)> {
    let (kind, rest) = match text.strip_prefix(&[ESC])? {
        [b'[', b'K', rest @ ..] | [b'[', b'0', b'K', rest @ ..] | [b'(', b'B', rest @ ..] => {
            (SequenceKind::Companion, rest)
        }
        [b'[', rest @ ..] => after_control_sequence(rest)?,
        [b']', b'8', b';', rest @ ..] => (SequenceKind::Link, after_string(rest)?),
        [b']' | b'P' | b'X' | b'^' | b'_', rest @ ..] => (SequenceKind::Other, after_string(rest)?),
        rest => (SequenceKind::Other, after_final(rest, INTERMEDIATES)?),
    };
    Some((kind, text.len() - rest.len()))
}

/// Reads what follows `ESC [`, and returns the kind of the sequence and the text after it.
#[inline]
fn after_control_sequence(text: &[u8]) -> Option<(SequenceKind, &[u8])> {
    let is_in_codes = |byte: &u8| matches!(byte, b'0'..=b'9' | b';' | b':');
    let codes_len = text.iter().position(|byte| !is_in_codes(byte))?;
    Some(match &text[codes_len..] {
        [b'm', rest @ ..] => (SequenceKind::Colour, rest),
        rest => (
            SequenceKind::Other,
            after_final(rest, PARAMETERS_AND_INTERMEDIATES)?,
        ),
    })
}

/// Returns what follows a run of `inner` bytes and the final byte after it.
fn after_final(text: &[u8], inner: RangeInclusive<u8>) -> Option<&[u8]> {
    let last = text.iter().position(|byte| !inner.contains(byte))?;
    FINALS.contains(&text[last]).then(|| &text[last + 1..])
}

/// Returns what follows a string and the bell or the `ESC \` that ends it on the same line.
fn after_string(text: &[u8]) -> Option<&[u8]> {
    match &text[memchr::memchr3(BELL, ESC, b'\n', text)?..] {
        [BELL, rest @ ..] | [ESC, b'\\', rest @ ..] => Some(rest),
        _ => None,
    }
}

/// Returns the length of the sequence that `text` starts with, if it sets colours or attributes.
#[inline]
pub(crate) fn colour_len(text: &[u8]) -> Option<usize> {
    let (kind, length) = sequence_at(text)?;
    (kind == SequenceKind::Colour).then_some(length)
}

/// Returns `text` without the sequences that it starts with.
pub(crate) fn after_sequences(mut text: &[u8]) -> &[u8] {
    while let Some((_, length)) = sequence_at(text) {
        text = &text[length..];
    }
    text
}

/// Returns `text` without the colours, and their companions, that it starts with.
#[inline]
pub(crate) fn after_colours(mut text: &[u8]) -> &[u8] {
    while let Some((SequenceKind::Colour | SequenceKind::Companion, length)) = sequence_at(text) {
        text = &text[length..];
    }
    text
}

/// Appends `text` without its colours and their companions. Other sequences stay.
pub(crate) fn push_without_colours(mut text: &[u8], out: &mut Vec<u8>) {
    loop {
        text = after_colours(text);
        // The first byte is kept even if it is an escape, since it starts no colour.
        let Some(after_first) = text.get(1..) else {
            return;
        };
        let plain = memchr::memchr(ESC, after_first).map_or(text.len(), |next| next + 1);
        out.extend_from_slice(&text[..plain]);
        text = &text[plain..];
    }
}

/// Records where [`strip`] took a sequence out.
pub(crate) struct Removal {
    /// The sequence stood at this place of the stripped text.
    at: usize,
    /// This sequence and all before it had this many bytes.
    removed: usize,
}

/// Returns `line` without any of its sequences, and where they were.
pub(crate) fn strip(mut line: &[u8]) -> (Vec<u8>, Vec<Removal>) {
    let mut kept = Vec::new();
    let mut removals = Vec::new();
    let mut removed = 0;
    while let Some(start) = memchr::memchr(ESC, line) {
        kept.extend_from_slice(&line[..start]);
        line = &line[start..];
        if let Some((_, length)) = sequence_at(line) {
            removed += length;
            let at = kept.len();
            removals.push(Removal { at, removed });
            line = &line[length..];
        } else {
            kept.push(ESC);
            line = &line[1..];
        }
    }
    kept.extend_from_slice(line);
    (kept, removals)
}

/// Returns where `position` of a stripped text lies in the original, after any sequences there.
#[inline]
pub(super) fn original_position(removals: &[Removal], position: usize) -> usize {
    let passed = &removals[..removals.partition_point(|removal| removal.at <= position)];
    position + passed.last().map_or(0, |removal| removal.removed)
}

#[cfg(test)]
mod tests {
    use super::SequenceKind::*;
    use super::*;

    #[test]
    fn a_sequence_is_known_only_when_it_is_complete() {
        for (sequence, kind) in [
            ("\x1b[m", Colour),
            ("\x1b[1;38:5:208m", Colour),
            ("\x1b[0K", Companion),
            ("\x1b(B", Companion),
            ("\x1b]8;;file:///a\x1b\\", Link),
            ("\x1b]0;title\x07", Other),
            ("\x1b[>4;2m", Other),
            ("\x1b[2K", Other),
        ] {
            let text = format!("{sequence}m");
            assert_eq!(sequence_at(text.as_bytes()), Some((kind, sequence.len())));
            for cut in 0..sequence.len() {
                let line = format!("{}\n\x07", &sequence[..cut]);
                assert_eq!(sequence_at(line.as_bytes()), None, "{line:?}");
            }
        }
    }
}
