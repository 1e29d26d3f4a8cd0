//! Finds the strings that run over several lines, which include docstrings and here-documents.

use std::ops::Range;

use bstr::ByteSlice;

use super::strings::{end_in_line, is_letter, is_quote, without_prefix};
use crate::compare::indented::{HUGE_LINE, indentation};
use crate::token::lines;

/// A string that is a value follows one of these.
const BEFORE_VALUE: [&[u8]; 5] = [b"=", b"(", b",", b"+", b"return"];

#[derive(Clone)]
pub(super) struct LongString<'a> {
    bytes: Range<usize>,
    closer: Closer<'a>,
    /// A docstring is indented with its code, so this much of each line's indentation is not part
    /// of its text. The same holds for a here-document that starts with `<<~`.
    pub(super) margin: Option<&'a [u8]>,
}

#[derive(Clone, Copy)]
enum Closer<'a> {
    Quotes(&'a [u8]),
    /// A here-document ends with a line that starts with this word.
    Word(&'a [u8]),
}

/// Says what is known of the place where a text starts.
#[derive(Clone)]
pub(super) enum Start<'a> {
    /// The text is a hunk, and its first quotes may as well close a string as open one.
    Unknown,
    InCode,
    InString(LongString<'a>),
}

/// Holds the long strings of a text, in order.
#[derive(Default)]
pub(crate) struct LongStrings<'a>(Vec<LongString<'a>>);

impl<'a> LongStrings<'a> {
    pub(crate) fn of_file(text: &'a [u8]) -> Self {
        Self::find(text, Start::InCode)
    }

    pub(super) fn find(text: &'a [u8], start: Start<'a>) -> Self {
        let is_known = !matches!(start, Start::Unknown);
        let mut strings = Vec::new();
        let mut at = 0;
        if let Start::InString(open) = start {
            at = open.closer.end(text, 0).unwrap_or(text.len());
            strings.push(LongString {
                bytes: 0..at,
                ..open
            });
        }
        let mut arrows = text.find_iter("<<").peekable();
        let mut may_have_documents = true;
        let mut quotes = memchr::memchr3_iter(b'"', b'\'', b'`', text).peekable();
        loop {
            while quotes.next_if(|&quote| quote < at).is_some() {}
            let quote = quotes.peek().map_or(text.len(), |&quote| quote);
            let arrows_above = std::iter::from_fn(|| arrows.next_if(|&arrow| arrow < quote));
            let document = arrows_above
                .filter(|&arrow| arrow >= at && may_have_documents)
                .find_map(|arrow| here_document(text, arrow));
            let string = match document {
                // A word that never comes again was a shift's operand, unless it is a usual one.
                // Looking for more such words could take quadratic time.
                Some((document, false)) => {
                    may_have_documents = false;
                    let is_usual =
                        |word: &[u8]| word.starts_with(b"EO") || word.starts_with(b"END");
                    matches!(document.closer, Closer::Word(word) if is_usual(word))
                        .then_some(document)
                }
                Some((document, true)) => Some(document),
                None if quote == text.len() => return Self(strings),
                None => {
                    let string;
                    (string, at) = quoted(text, quote, is_known);
                    string
                }
            };
            if let Some(string) = string {
                at = string.bytes.end;
                strings.push(string);
            }
        }
    }

    /// Returns the first string that overlaps `bytes`. If they are empty, it must surround them.
    pub(super) fn overlapping(&self, bytes: Range<usize>) -> Option<&LongString<'a>> {
        let passed = (self.0).partition_point(|string| string.bytes.end <= bytes.start);
        let string = self.0.get(passed)?;
        (string.bytes.start < bytes.end).then_some(string)
    }

    /// Returns whether the line that starts at `byte` starts inside a string.
    pub(crate) fn surround(&self, byte: usize) -> bool {
        self.overlapping(byte..byte).is_some()
    }

    /// Returns how an excerpt starts that begins at `byte`.
    pub(super) fn start_at(&self, byte: usize) -> Start<'a> {
        let string = self.overlapping(byte..byte);
        string.cloned().map_or(Start::InCode, Start::InString)
    }
}

impl Closer<'_> {
    /// Returns the end of the first closer in `text` from byte `from` on.
    fn end(self, text: &[u8], from: usize) -> Option<usize> {
        let (Self::Quotes(bytes) | Self::Word(bytes)) = self;
        let closes = |&at: &usize| match self {
            Self::Quotes(_) => !text[..at].ends_with(b"\\") || text[..at].ends_with(b"\\\\"),
            Self::Word(_) => {
                let last_filled = text[..at].iter().rfind(|byte| !b" \t".contains(byte));
                let runs_on = text.get(at + bytes.len()).is_some_and(|&it| is_letter(it));
                last_filled.is_none_or(|&byte| byte == b'\n') && !runs_on
            }
        };
        let mut places = text[from..].find_iter(bytes).map(|steps| from + steps);
        Some(places.find(closes)? + bytes.len())
    }
}

/// Returns the long string that the quote at `start` opens, if any, and the byte at which to read on.
/// If the place `is_known` to be outside a string, triple quotes always open one.
fn quoted(text: &[u8], start: usize, is_known: bool) -> (Option<LongString<'_>>, usize) {
    let is_triple = text[start..].starts_with(&[text[start]; 3]);
    let quotes = &text[start..start + if is_triple { 3 } else { 1 }];
    let inside = start + quotes.len();
    if !is_quote(text, start) {
        return (None, inside);
    }
    if !is_triple && let Some(end) = end_in_line(text, start) {
        return (None, end);
    }
    let before = &text[start.saturating_sub(HUGE_LINE)..start];
    // The hash is that of a raw string in Rust.
    let code = without_prefix(before.strip_suffix(b"#").unwrap_or(before)).trim_ascii_end();
    let line = last_line(without_prefix(before));
    let is_value = BEFORE_VALUE.iter().any(|sign| code.ends_with(sign));
    let ends_line = matches!(text[inside..], [] | [b'\n' | b'\r', ..]);
    let is_opener = match quotes {
        b"'" | b"```" => false,
        b"\"" => is_value,
        // A template may also be the value of a key, or start on the line after its tag.
        b"`" => is_value || code.ends_with(b":") || ends_line,
        _ => {
            let starts_text = line.trim_ascii().is_empty() && !ends_line;
            is_known || is_value || code.ends_with(b":") || starts_text
        }
    };
    // A quote that clings to a slash is most likely in a pattern, such as `/("|')/`.
    let mut clinging = line
        .iter()
        .rev()
        .take_while(|byte| !byte.is_ascii_whitespace());
    if !is_opener || is_comment(line) || clinging.any(|&byte| byte == b'/') {
        return (None, inside);
    }
    let closer = Closer::Quotes(quotes);
    let end = closer.end(text, inside).unwrap_or(text.len());
    let is_docstring = is_triple && !is_value && line.trim_ascii().is_empty();
    let string = LongString {
        bytes: start..end,
        closer,
        margin: is_docstring.then_some(line),
    };
    (text[start..end].contains(&b'\n').then_some(string), end)
}

/// Returns the here-document that the `<<` at `arrow` opens, as in `<<EOF` or `<< 'SQL'`, and whether
/// it has an end.
fn here_document(text: &[u8], arrow: usize) -> Option<(LongString<'_>, bool)> {
    let rest = &text[arrow..text.len().min(arrow + HUGE_LINE)];
    let signs = rest.iter().take_while(|byte| b"<-~\\'\" ".contains(byte));
    let (signs, rest) = rest.split_at(signs.count());
    let word = rest.split(|&byte| !is_letter(byte)).next()?;
    let is_capitals =
        word.first()?.is_ascii_uppercase() && !word.iter().any(u8::is_ascii_lowercase);
    // With a blank, this is most often a shift or a stream. A longer arrow is a conflict's marker.
    let is_operator = signs.ends_with(b" ") && !word.starts_with(b"EO");
    let is_marker = text[..arrow].ends_with(b"<") || signs.starts_with(b"<<<<");
    if !is_capitals || is_operator || is_marker {
        return None;
    }
    let line = last_line(&text[arrow.saturating_sub(HUGE_LINE)..arrow]);
    if is_comment(line) || line.last().is_some_and(u8::is_ascii_digit) {
        return None;
    }
    let closer = Closer::Word(word);
    let end = closer.end(text, arrow + signs.len() + word.len());
    let document = LongString {
        bytes: arrow..end.unwrap_or(text.len()),
        closer,
        margin: signs.contains(&b'~').then(|| indentation(line)),
    };
    Some((document, end.is_some()))
}

fn last_line(text: &[u8]) -> &[u8] {
    &text[lines::start_of(text, text.len())..]
}

fn is_comment(line: &[u8]) -> bool {
    matches!(
        line.trim_ascii_start(),
        [b'#' | b'*', ..] | [b'/', b'/' | b'*', ..]
    )
}
