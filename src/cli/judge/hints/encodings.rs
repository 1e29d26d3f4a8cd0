//! Which encodings two files should be read in, when the options name none.

use crate::cli::input::{Charset, guess};
use crate::model::{Side, Sides};
use crate::patch::binary::is_binary;

/// For files with NUL bytes. None unless that is due to UTF-16 or UTF-32 on one side or both, and
/// naming the encodings would change something.
pub(super) fn of_wide(starts: Sides<&[u8]>) -> Option<Sides<Charset>> {
    let charset = |start: &[u8]| match Charset::for_mark(start) {
        Some((charset, _)) => guess::reads_as(start, charset).then_some(charset),
        None if is_binary(start, guess::SAMPLE_BYTES) => guess::wide(start),
        None => Some(Charset::UTF_8),
    };
    let mut charsets = Sides::new(charset(starts.old)?, charset(starts.new)?);
    let samples = starts.map(|start| &start[..start.len().min(guess::SAMPLE_BYTES)]);
    for side in Side::BOTH {
        if charsets[side] == Charset::UTF_8
            && let Some(sample) = guess::beyond_utf8(samples[side])
        {
            let known = charsets[side.other()]
                .decode_sample(samples[side.other()])
                .ok()?;
            charsets[side] = guess::legacy_like(sample, &known)?;
        }
    }
    // Two files that are read rightly as it is, or would be if more than a verdict were asked for,
    // have something to learn only if their encodings differ.
    let is_guessed = starts.any(|start| guess::wide(start).is_some());
    (is_guessed || charsets.old != charsets.new).then_some(charsets)
}

/// For texts without NUL bytes, of which `windows` are parts and `starts` the files' first bytes. None
/// unless one is in a legacy encoding, and the other has the same letters in another encoding.
pub(super) fn of_legacy(windows: Sides<&[u8]>, starts: Sides<&[u8]>) -> Option<Sides<Charset>> {
    let mut charsets = guessed(windows)?;
    for side in Side::BOTH {
        let Some((marked, _)) = Charset::for_mark(starts[side]) else {
            continue;
        };
        // A text that was decoded is UTF-8 by now. No label could overrule its mark.
        if charsets[side] != Charset::UTF_8 {
            return None;
        }
        charsets[side] = marked;
    }
    Some(charsets)
}

fn guessed(windows: Sides<&[u8]>) -> Option<Sides<Charset>> {
    if windows.any(|window| window.is_ascii()) {
        return None;
    }
    let samples = windows.map(guess::beyond_utf8);
    let side = Side::BOTH
        .into_iter()
        .rev()
        .find(|&side| samples[side].is_some())?;
    let other = match samples[side.other()] {
        Some(sample) => guess::legacy(sample).next()?,
        None => Charset::UTF_8,
    };
    let known = other.decode_sample(windows[side.other()]).ok()?;
    let sample = samples[side]?;
    // Two texts in one legacy encoding compare well as bytes.
    if other != Charset::UTF_8 && guess::legacy(sample).next() == Some(other) {
        return None;
    }
    let mut charsets = Sides::both(other);
    charsets[side] = guess::legacy_like(sample, &known).filter(|&charset| charset != other)?;
    Some(charsets)
}
