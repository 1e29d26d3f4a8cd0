//! Finds quoted strings, in which every blank counts, by the rules that most languages share.

use std::ops::Range;

use bstr::ByteSlice;

use crate::compare::indented::HUGE_LINE;

/// The letters that may stand directly before a quote, as in `rb'…'` or `L'…'`.
const PREFIX_LETTERS: &[u8] = b"bfruBFRUL";
const LONGEST_PREFIX: usize = 2;
/// A string of several lines is a value, so it follows one of these.
const BEFORE_VALUE: [&[u8]; 5] = [b"=", b"(", b",", b"+", b"return"];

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

fn without_prefix(before: &[u8]) -> &[u8] {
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

/// Holds the bytes of the strings that run over several lines, in order. Docstrings are not among
/// them, because they are indented with their code, as comments are.
pub(super) struct LongStrings(Vec<Range<usize>>);

impl LongStrings {
    pub(super) fn find(text: &[u8]) -> Self {
        let mut strings = Vec::new();
        let mut at = 0;
        while let Some(steps) = memchr::memchr3(b'"', b'\'', b'`', &text[at..]) {
            let start = at + steps;
            let is_triple = text[start..].starts_with(&[text[start]; 3]);
            let quotes = &text[start..start + if is_triple { 3 } else { 1 }];
            at = start + quotes.len();
            if !is_quote(text, start) {
                continue;
            }
            if !is_triple && let Some(end) = end_in_line(text, start) {
                at = end;
            } else if opens_long_string(text, start, quotes) {
                at = end_of_long_string(text, at, quotes);
                strings.extend(text[start..at].contains(&b'\n').then_some(start..at));
            }
        }
        Self(strings)
    }

    /// Returns whether a string overlaps `bytes`. If they are empty, it must surround them.
    pub(super) fn overlap(&self, bytes: Range<usize>) -> bool {
        let passed = self.0.partition_point(|string| string.end <= bytes.start);
        (self.0.get(passed)).is_some_and(|string| string.start < bytes.end)
    }
}

fn opens_long_string(text: &[u8], start: usize, quotes: &[u8]) -> bool {
    let before = &text[start.saturating_sub(HUGE_LINE)..start];
    // The hash is that of a raw string in Rust.
    let code = without_prefix(before.strip_suffix(b"#").unwrap_or(before)).trim_ascii_end();
    let is_value = BEFORE_VALUE.iter().any(|sign| code.ends_with(sign));
    let is_opener = match quotes {
        b"'" | b"```" => false,
        // A template may also be the value of a key, or start on the line after its tag.
        b"`" => is_value || code.ends_with(b":") || text[start + 1..].starts_with(b"\n"),
        _ => is_value,
    };
    let line = || {
        before
            .rsplit_str("\n")
            .next()
            .unwrap_or(before)
            .trim_ascii_start()
    };
    is_opener && !matches!(line(), [b'#' | b'*', ..] | [b'/', b'/' | b'*', ..])
}

/// Returns the end of the next `quotes` from `from` on that are not escaped, or else that of the text.
fn end_of_long_string(text: &[u8], from: usize, quotes: &[u8]) -> usize {
    let mut places = text[from..].find_iter(quotes).map(|steps| from + steps);
    let closer = places.find(|&at| text[at - 1] != b'\\' || text[at - 2] == b'\\');
    closer.map_or(text.len(), |at| at + quotes.len())
}
