//! Knows the tokens that make up most of a file, in their plainest spelling.
//!
//! The tokenizer decodes and checks each character. These tokens need less: an end tag repeats a name that has been
//! checked, and text can be searched for the few bytes that need care. All else, and so every error, is left to
//! the tokenizer.

use crate::structure::scan;

/// The two characters that XML forbids beyond the controls, U+FFFE and U+FFFF, start with this byte.
const START_OF_FORBIDDEN: u8 = 0xEF;

/// This says of each byte whether it can stand in an ASCII name without a prefix.
const IS_IN_NAME: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte: u8 = 0;
    while byte.is_ascii() {
        table[byte as usize] = byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'.');
        byte += 1;
    }
    table
};

pub(super) enum Token<'t> {
    /// This start tag holds only a name without a prefix.
    Start(&'t str),
    /// This is the end tag that is due.
    End,
    /// This is a whole run of text without references, and is not all white space.
    Text(&'t str),
    /// This is a whole run of white space.
    Blank(&'t str),
}

/// Reads the token at the byte `at` if it is plain, and gives its end too. The innermost open element has
/// `open_name`, as it is written.
#[inline]
pub(super) fn token<'t>(
    source: &'t str,
    at: usize,
    open_name: &[u8],
) -> Option<(Token<'t>, usize)> {
    let (token, name_length) = match &source.as_bytes()[at..] {
        [b'<', b'/', rest @ ..] if rest.starts_with(open_name) => {
            (Token::End, "/".len() + open_name.len())
        }
        [b'<', b'a'..=b'z' | b'A'..=b'Z' | b'_', rest @ ..] => {
            let length = 1 + rest.iter().position(|&it| !IS_IN_NAME[usize::from(it)])?;
            (Token::Start(&source[at + 1..at + 1 + length]), length)
        }
        [b'<', ..] | [] => return None,
        // A CRLF reads as LF, and most runs of text have at most one, at their start.
        [b'\r', b'\n', ..] => return text(source, at + 1),
        _ => return text(source, at),
    };
    let end = at + "<".len() + name_length;
    (source.as_bytes().get(end) == Some(&b'>')).then_some((token, end + 1))
}

#[inline]
fn text(source: &str, start: usize) -> Option<(Token<'_>, usize)> {
    let bytes = source.as_bytes();
    let is_blank = |byte: &u8| matches!(byte, b' ' | b'\n' | b'\t');
    let end_of_blanks = start + bytes[start..].iter().position(|byte| !is_blank(byte))?;
    let mut end = end_of_blanks;
    if bytes[end] != b'<' {
        // A `>` may be that of `]]>`, which text must not hold.
        let next_stop = |at| scan::forward(bytes, at, b' ', [b'<', b'&', b'>', START_OF_FORBIDDEN]);
        end = next_stop(end);
        while bytes.get(end).is_some_and(is_blank) {
            end = next_stop(end + 1);
        }
    }
    match bytes[end..] {
        // The run may go on behind a comment, or in a CDATA section.
        [b'<', b'!', ..] => None,
        [b'<', ..] if end == end_of_blanks => Some((Token::Blank(&source[start..end]), end)),
        [b'<', ..] => Some((Token::Text(&source[start..end]), end)),
        _ => None,
    }
}
