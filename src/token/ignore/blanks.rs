//! Evens out the white space of a text as it is added to a key.
//!
//! Where the blanks stand cannot be predicted. So every byte is written, and the end of the key
//! moves on only past those that stay, which needs no branch.

use unicode_width::UnicodeWidthChar;

use super::rules::{Ignore, is_space};

const BACKSPACE: u8 = 0x08;

/// This table says for each byte how many bytes it leaves in a key without white space.
const KEPT: [u8; 256] = {
    let mut kept = [1; 256];
    let mut byte: u8 = 0;
    while byte.is_ascii() {
        if is_space(byte) {
            kept[byte as usize] = 0;
        }
        byte += 1;
    }
    kept
};

/// This table is as [`KEPT`], but keeps newlines.
const KEPT_IN_LINES: [u8; 256] = {
    let mut kept = KEPT;
    kept[b'\n' as usize] = 1;
    kept
};

/// An index of one byte is always inside a buffer of this size, and so needs no check.
const BUFFER_BYTES: usize = 256;

pub(super) fn push_without_space(key: &mut Vec<u8>, text: &[u8]) {
    push_kept(key, text, &KEPT);
}

impl Ignore {
    /// Adds the keys of many ASCII `lines` as one text, in which each keeps its newline.
    pub(crate) fn push_ascii_keys(&self, keys: &mut Vec<u8>, lines: &[u8]) {
        debug_assert!(self.goes_byte_by_byte() && lines.is_ascii());
        let start = keys.len();
        if self.all_space {
            push_kept(keys, lines, &KEPT_IN_LINES);
        } else {
            keys.extend_from_slice(lines);
        }
        if self.case {
            keys[start..].make_ascii_lowercase();
        }
    }
}

fn push_kept(key: &mut Vec<u8>, text: &[u8], kept: &[u8; 256]) {
    let mut buffer = [0; BUFFER_BYTES];
    for piece in text.chunks(BUFFER_BYTES - 1) {
        let mut end: u8 = 0;
        for &byte in piece {
            buffer[usize::from(end)] = byte;
            end += kept[usize::from(byte)];
        }
        key.extend_from_slice(&buffer[..usize::from(end)]);
    }
}

/// Writes one space for each run of white space. `after_space` says whether a run is under way at
/// the start of `text`, and the result says so for its end.
#[inline]
pub(super) fn push_with_single_spaces(
    key: &mut Vec<u8>,
    text: &[u8],
    mut after_space: bool,
) -> bool {
    let mut end = key.len();
    key.extend_from_slice(text);
    let room = &mut key[..];
    for &byte in text {
        let is_blank = KEPT[usize::from(byte)] == 0;
        room[end] = if is_blank { b' ' } else { byte };
        end += usize::from(!(is_blank & after_space));
        after_space = is_blank;
    }
    key.truncate(end);
    after_space
}

impl Ignore {
    /// Adds `text`, which starts at `column`, with spaces for its tabs. Returns the column at which
    /// it ends.
    pub(crate) fn push_with_tabs_expanded(
        &self,
        key: &mut Vec<u8>,
        mut text: &[u8],
        mut column: usize,
        tab_size: usize,
    ) -> usize {
        while let Some(&first) = text.first() {
            let (character, width) = self.first_character(text);
            text = &text[character.len()..];
            if first == b'\t' {
                let spaces = tab_size - column % tab_size;
                key.resize(key.len() + spaces, b' ');
                column += spaces;
                continue;
            }
            key.extend(character.iter().copied());
            column = match first {
                b'\r' => 0,
                BACKSPACE => column.saturating_sub(1),
                _ => column + width,
            };
        }
        column
    }

    /// Returns the character that `text` starts with, and its width. A byte that is no character
    /// takes one column.
    #[inline]
    pub(super) fn first_character<'a>(&self, text: &'a [u8]) -> (&'a [u8], usize) {
        // Two spellings of a letter that compare equal must be equally wide, whatever the locale.
        let is_unicode = self.unicode || self.normalization;
        if is_unicode
            && !text[0].is_ascii()
            && let (Some(character), length) = bstr::decode_utf8(text)
        {
            return (&text[..length], character.width().unwrap_or(0));
        }
        (&text[..1], 1)
    }
}
