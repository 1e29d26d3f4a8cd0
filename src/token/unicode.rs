//! Finds where a grapheme or a word ends, in text that need not be valid UTF-8.

use unicode_normalization::char::is_combining_mark;
use unicode_segmentation::UnicodeSegmentation;

/// Returns the length of the extended grapheme cluster, or of the invalid byte, that `text` starts
/// with.
#[inline(always)]
pub(super) fn grapheme_len(text: &[u8]) -> usize {
    match *text {
        [b'\r', b'\n', ..] => 2,
        [first] | [first, 0..0x80, ..] if first.is_ascii() => 1,
        // Most letters are known to stand alone by their first byte. Without this short cut, a diff
        // of Cyrillic text by grapheme takes 1.13 times as long.
        _ => match plain_len(text) {
            Some(length) if text.get(length).is_none_or(|&next| is_plain_start(next)) => length,
            _ => decoded_len(text),
        },
    }
}

/// Returns true if the bytes around `at` show, without decoding, that a grapheme ends there.
#[inline]
pub(crate) fn is_plain_boundary(text: &[u8], at: usize) -> bool {
    let ends_here = |length: usize| at >= length && plain_len(&text[at - length..]) == Some(length);
    match text.get(at) {
        Some(&next) if at > 0 => {
            next != b'\n' && is_plain_start(next) && (ends_here(1) || ends_here(2) || ends_here(3))
        }
        _ => true,
    }
}

/// Returns whether all the characters that start with `byte` stand alone. That is so for ASCII, and
/// for most of Latin, Greek, Cyrillic, Han and Hangul.
#[inline(always)]
fn is_plain_start(byte: u8) -> bool {
    static PLAIN: [bool; 256] = {
        let mut plain = [false; 256];
        let mut byte = 0;
        while byte < plain.len() {
            plain[byte] = matches!(byte, 0..=0x7F | 0xC2..=0xCB | 0xCE..=0xD1 | 0xD3..=0xD5 | 0xE4..=0xE9 | 0xEB | 0xEC);
            byte += 1;
        }
        plain
    };
    PLAIN[usize::from(byte)]
}

/// Returns the length of the first character, if it is valid and has a plain start.
#[inline(always)]
fn plain_len(text: &[u8]) -> Option<usize> {
    match *text {
        [0..0x80, ..] => Some(1),
        [first @ 0x80..0xE0, 0x80..0xC0, ..] if is_plain_start(first) => Some(2),
        [first @ 0xE0..=0xFF, 0x80..0xC0, 0x80..0xC0, ..] if is_plain_start(first) => Some(3),
        _ => None,
    }
}

/// Works as [`grapheme_len`], where the first bytes of the characters do not tell.
#[inline(never)]
fn decoded_len(text: &[u8]) -> usize {
    lone_character_len(text).unwrap_or_else(|| cluster_len(text))
}

/// Returns the length of the first character, if Unicode's tables are not needed to see that it is
/// a whole cluster.
#[inline]
fn lone_character_len(text: &[u8]) -> Option<usize> {
    let (first, length) = bstr::decode_utf8(text);
    if !stands_alone(first?) {
        return None;
    }
    let (second, _) = bstr::decode_utf8(&text[length..]);
    second.is_none_or(stands_alone).then_some(length)
}

/// Returns true for the characters that make up most text. A cluster always ends between two of
/// them, so Unicode's tables need not be asked.
fn stands_alone(character: char) -> bool {
    matches!(character,
        '\0'..='\u{02FF}' // Latin
        | '\u{0370}'..='\u{0482}' | '\u{048A}'..='\u{058F}' // Greek, Cyrillic, Armenian
        | '\u{05D0}'..='\u{05EA}' | '\u{0620}'..='\u{064A}' // Hebrew and Arabic letters
        | '\u{2010}'..='\u{205E}' | '\u{2100}'..='\u{2BFF}' // punctuation, symbols, boxes
        | '\u{3000}'..='\u{3029}' | '\u{3041}'..='\u{3096}' | '\u{30A0}'..='\u{30FF}' // kana
        | '\u{3400}'..='\u{9FFF}' | '\u{AC00}'..='\u{D7A3}' // Han, Hangul syllables
        | '\u{FF01}'..='\u{FF9D}' // full and half widths
    )
}

/// Finds the length of the first cluster by Unicode's tables. To validate all of `text` each time
/// would take quadratic time, so it validates a window, which grows while the cluster might go on
/// past it.
fn cluster_len(text: &[u8]) -> usize {
    /// Nearly every cluster fits in this many bytes, with the character that ends it.
    const FIRST_WINDOW: usize = 16;
    /// The window grows by a factor, so that a giant cluster takes linear time.
    const GROWTH: usize = 4;
    const EXTENDED: bool = true;

    let mut window = FIRST_WINDOW;
    loop {
        let seen = &text[..window.min(text.len())];
        let valid = seen.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        let length = valid.graphemes(EXTENDED).next().map_or(1, str::len);
        let saw_what_follows = length + char::MAX.len_utf8() <= seen.len();
        if saw_what_follows || seen.len() == text.len() {
            return length;
        }
        window *= GROWTH;
    }
}

/// Says what a grapheme is to a word. A run of letters is one word, and so is a run of blanks.
#[derive(Clone, Copy, PartialEq)]
enum Class {
    Letter,
    Blank,
    /// The grapheme is a word by itself.
    Single,
}

const ASCII_CLASSES: [Class; 128] = {
    let mut classes = [Class::Single; 128];
    let mut byte: u8 = 0;
    while byte.is_ascii() {
        classes[byte as usize] = match byte {
            b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' => Class::Letter,
            b' ' | b'\t' => Class::Blank,
            _ => Class::Single,
        };
        byte += 1;
    }
    classes
};

#[inline]
fn class_of_first(text: &[u8]) -> Class {
    match ASCII_CLASSES.get(usize::from(text[0])) {
        Some(&class) => class,
        None => bstr::decode_utf8(text).0.map_or(Class::Single, class_of),
    }
}

fn class_of(character: char) -> Class {
    match character {
        _ if is_written_without_spaces(character) => Class::Single,
        '\u{85}' | '\u{2028}' | '\u{2029}' => Class::Single, // line breaks
        _ if character.is_alphanumeric() || is_combining_mark(character) => Class::Letter,
        _ if character.is_whitespace() => Class::Blank,
        _ => Class::Single,
    }
}

pub(super) fn is_written_without_spaces(character: char) -> bool {
    matches!(character,
        '\u{0E00}'..='\u{0FFF}' // Thai, Lao, Tibetan
        | '\u{1000}'..='\u{109F}' // Myanmar
        | '\u{1780}'..='\u{17FF}' // Khmer
        | '\u{2E80}'..='\u{2FDF}' // Han radicals
        | '\u{3005}'..='\u{312F}' // iteration marks, kana, Bopomofo
        | '\u{31A0}'..='\u{31FF}' // more Bopomofo and kana
        | '\u{3400}'..='\u{9FFF}' | '\u{F900}'..='\u{FAFF}' | '\u{20000}'..='\u{3FFFF}' // Han
        | '\u{FF66}'..='\u{FF9F}' | '\u{1AFF0}'..='\u{1B16F}' // half-width and historic kana
    )
}

/// Returns the length of the word that `text` starts with: a run of graphemes of one class, or a
/// single one.
#[inline(always)]
pub(super) fn word_len(text: &[u8]) -> usize {
    let class = class_of_first(text);
    if class == Class::Single {
        return grapheme_len(text);
    }
    // In a run of ASCII, only the last byte can be the start of a longer grapheme.
    let ascii = text
        .iter()
        .take_while(|&&byte| ASCII_CLASSES.get(usize::from(byte)) == Some(&class))
        .count();
    if text.get(ascii).is_none_or(u8::is_ascii) {
        return ascii;
    }
    run_len(text, class, ascii.saturating_sub(1))
}

/// Returns the length of a run of graphemes of one `class`. The first `length` bytes are known to
/// belong to it.
fn run_len(text: &[u8], class: Class, mut length: usize) -> usize {
    while length < text.len() && class_of_first(&text[length..]) == class {
        length += grapheme_len(&text[length..]);
    }
    length
}

/// Adds `text` in lower case. A final sigma becomes a plain one, since their capital is the same.
/// Bytes that are not UTF-8 stay as they are.
pub(crate) fn push_lower_case(out: &mut Vec<u8>, text: &[u8]) {
    for chunk in text.utf8_chunks() {
        for letter in chunk.valid().chars().flat_map(char::to_lowercase) {
            let letter = if letter == 'ς' { 'σ' } else { letter };
            out.extend_from_slice(letter.encode_utf8(&mut [0; 4]).as_bytes());
        }
        out.extend_from_slice(chunk.invalid());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tables_agree_on_what_stands_alone() {
        for character in ('\0'..=char::MAX).filter(|&character| stands_alone(character)) {
            let text = format!("a{character}{character}가{character}a");
            assert_eq!(text.graphemes(true).count(), 6, "{character:?}");
        }
    }

    #[test]
    fn a_plain_start_is_one_of_characters_that_stand_alone() {
        for character in '\0'..=char::MAX {
            let text = character.to_string();
            if is_plain_start(text.as_bytes()[0]) {
                assert!(stands_alone(character), "{character:?}");
                assert_eq!(plain_len(text.as_bytes()), Some(text.len()));
            }
        }
    }
}
