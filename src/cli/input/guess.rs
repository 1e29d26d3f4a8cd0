//! Guesses the encoding of a file without a byte-order mark. A guess only ever goes into a hint.

use std::collections::HashSet;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{BIG5, EUC_KR, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};
use encoding_rs::{Encoding, GBK, IBM866, ISO_8859_2, ISO_8859_15, KOI8_R, MACINTOSH, SHIFT_JIS};

use super::encoding::Charset;

/// This much of a text is enough to guess from.
pub(crate) const SAMPLE_BYTES: usize = 4096;

/// The detector needs more than a few letters, so these are tried beside its guess.
const COMMON: [&Encoding; 12] = [
    WINDOWS_1252,
    WINDOWS_1251,
    WINDOWS_1250,
    SHIFT_JIS,
    GBK,
    BIG5,
    EUC_KR,
    KOI8_R,
    ISO_8859_2,
    ISO_8859_15,
    IBM866,
    MACINTOSH,
];

/// The UTF-16 or UTF-32 in which the `start` of a file reads as lines of text.
pub(crate) fn wide(start: &[u8]) -> Option<Charset> {
    let sample = &start[..start.len().min(SAMPLE_BYTES)];
    if !sample.contains(&0) || Charset::for_mark(sample).is_some() {
        return None;
    }
    let is_text = |text: String| {
        !text.trim().is_empty() && text.contains('\n') && text.chars().all(is_readable)
    };
    Charset::WIDE
        .into_iter()
        .find(|charset| charset.decode_sample(sample).is_ok_and(is_text))
}

/// Whether the `start` of a file reads as text in `charset`. A binary file may start like a
/// byte-order mark by chance.
pub(crate) fn reads_as(start: &[u8], charset: Charset) -> bool {
    let sample = &start[..start.len().min(SAMPLE_BYTES)];
    let is_text = |text: String| !text.contains([char::REPLACEMENT_CHARACTER, '\0']);
    charset.decode_sample(sample).is_ok_and(is_text)
}

fn is_readable(character: char) -> bool {
    let is_layout = matches!(character, '\t'..='\r' | '\x1b');
    character != char::REPLACEMENT_CHARACTER && (is_layout || !character.is_control())
}

/// The part of `text` from the line on in which it stops being UTF-8, if it does. A character that
/// is cut off by the end does not count.
pub(crate) fn beyond_utf8(text: &[u8]) -> Option<&[u8]> {
    let error = str::from_utf8(text)
        .err()
        .filter(|error| error.error_len().is_some())?;
    let line =
        memchr::memrchr(b'\n', &text[..error.valid_up_to()]).map_or(0, |newline| newline + 1);
    let start = line.max(error.valid_up_to().saturating_sub(SAMPLE_BYTES / 2));
    Some(&text[start..text.len().min(start + SAMPLE_BYTES)])
}

/// The legacy encodings that `sample` may be in, the likeliest first.
pub(crate) fn legacy(sample: &[u8]) -> impl Iterator<Item = Charset> {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, false);
    let guess = detector.guess(None, Utf8Detection::Deny);
    let others = COMMON
        .into_iter()
        .filter(move |&encoding| encoding != guess);
    std::iter::once(guess).chain(others).map(Charset::Web)
}

/// The legacy encoding in which most of `sample` beyond ASCII is made of the letters of `known`.
pub(crate) fn legacy_like(sample: &[u8], known: &str) -> Option<Charset> {
    let letters: HashSet<char> = known.chars().filter(|letter| !letter.is_ascii()).collect();
    let mut best = None;
    let mut best_share = 0.5;
    // Where several fit equally well, the commonest is the best bet.
    for charset in std::iter::once(Charset::Web(WINDOWS_1252)).chain(legacy(sample)) {
        let text = charset.decode_sample(sample).ok()?;
        let own = || text.chars().filter(|letter| !letter.is_ascii());
        let share =
            own().filter(|letter| letters.contains(letter)).count() as f64 / own().count() as f64;
        if share > best_share && text.chars().all(is_readable) {
            best = Some(charset);
            best_share = share;
        }
    }
    best
}
