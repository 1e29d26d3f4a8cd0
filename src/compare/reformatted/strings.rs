//! Finds quoted strings, in which every blank counts, by the rules that most languages share.

use crate::compare::indented::HUGE_LINE;

/// The letters that may stand directly before a quote, as in `rb'…'` or `L'…'`.
const PREFIX_LETTERS: &[u8] = b"bfruBFRUL";
const LONGEST_PREFIX: usize = 2;

/// Returns whether `byte` can be part of a name or a number.
pub(super) fn is_letter(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

/// Returns whether the byte at `at` is a quote, and not an apostrophe in a word.
pub(super) fn is_quote(text: &[u8], at: usize) -> bool {
    match text[at] {
        b'"' | b'`' => true,
        b'\'' => !without_prefix(&text[..at])
            .last()
            .is_some_and(|&byte| is_letter(byte)),
        _ => false,
    }
}

/// Returns the text `before` a quote, without the letters that belong to the quote.
pub(super) fn without_prefix(before: &[u8]) -> &[u8] {
    let last_bytes = before.iter().rev().take(LONGEST_PREFIX);
    let prefix = last_bytes.take_while(|byte| PREFIX_LETTERS.contains(byte));
    &before[..before.len() - prefix.count()]
}

/// Returns the end of the string that the quote at `start` opens, if that is on the same line.
pub(super) fn end_in_line(text: &[u8], start: usize) -> Option<usize> {
    let quote = text[start];
    let mut at = start + 1;
    while at < text.len().min(start + HUGE_LINE) && text[at] != b'\n' {
        // A quote that leads a word is an apostrophe, or the second lifetime in `&'a A, &'a B`.
        let leads_word = || quote == b'\'' && text.get(at + 1).is_some_and(|&it| is_letter(it));
        match text[at] {
            b'\\' if text.get(at + 1) != Some(&b'\n') => at += 2,
            byte if byte == quote && !leads_word() => return Some(at + 1),
            _ => at += 1,
        }
    }
    None
}
