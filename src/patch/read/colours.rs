//! Takes off the colours that the maker of a patch put on it.
//!
//! A file may hold escape sequences of its own, and a change may be to nothing else. Git colours
//! only the two ends of a line, in one of two forms, so its colours can be told from the file's:
//!
//! ```text
//! COLOUR - text RESET
//! COLOUR + RESET  indent  COLOUR text RESET  ERROR blanks RESET
//! ```
//!
//! In the second form, `indent` may have stretches of `ERROR blanks RESET` too. Other tools colour
//! words inside a line, so all colours are taken off theirs.

use bstr::ByteSlice;

use crate::token::ansi::{self, ESC, colour_len};

/// Git alone ends a colour without a 0.
pub(super) const GITS_RESET: &[u8] = b"\x1b[m";

/// Says who coloured a hunk.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ColouredBy {
    Nobody,
    Git,
    Other,
}

impl ColouredBy {
    /// Tells who coloured a hunk from the `line` that has its ranges.
    pub(super) fn of_hunk(line: &[u8]) -> Self {
        let ranges = &line[..line.find(" @@").unwrap_or(0)];
        let after_ranges = line[ranges.len()..].trim_start_with(|sign| matches!(sign, ' ' | '@'));
        if after_ranges.starts_with(GITS_RESET) {
            Self::Git
        } else if ranges.contains(&ESC) {
            Self::Other
        } else {
            Self::Nobody
        }
    }

    /// Appends a `line` of a hunk without the maker's colours. `columns` is the number of signs
    /// before its text.
    pub(super) fn strip(self, line: &[u8], columns: usize, out: &mut Vec<u8>) {
        match self {
            Self::Nobody => out.extend_from_slice(line),
            Self::Git => strip_gits(line, columns, out),
            Self::Other => ansi::push_without_colours(line, out),
        }
    }
}

/// Appends a `line` that git coloured in either of its forms.
fn strip_gits(line: &[u8], columns: usize, out: &mut Vec<u8>) {
    let uncoloured = ansi::after_colours(line);
    let colour = &line[..line.len() - uncoloured.len()];
    let (signs, rest) = uncoloured.split_at(columns.min(uncoloured.len()));
    out.extend_from_slice(signs);
    let (text, ending) = rest.split_at(rest.trim_end_with(|end| matches!(end, '\r' | '\n')).len());
    match text.strip_prefix(GITS_RESET) {
        Some(pieces) => strip_pieces(pieces, colour, out),
        None => out.extend_from_slice(text.strip_suffix(GITS_RESET).unwrap_or(text)),
    }
    out.extend_from_slice(ending);
}

/// Appends the `text` of a line in the second of git's forms, from the indent on.
fn strip_pieces(mut text: &[u8], colour: &[u8], out: &mut Vec<u8>) {
    loop {
        let (blanks, rest) = leading_error(text).unwrap_or_else(|| split_blanks(text));
        if blanks.is_empty() {
            break;
        }
        out.extend_from_slice(blanks);
        text = rest;
    }
    text = text.strip_prefix(colour).unwrap_or(text);
    let (filled, blanks) = trailing_error(text).unwrap_or((text, b""));
    out.extend_from_slice(filled.strip_suffix(GITS_RESET).unwrap_or(filled));
    out.extend_from_slice(blanks);
}

/// Returns the blanks of `ERROR blanks RESET` at the start of `text`, and what follows.
fn leading_error(text: &[u8]) -> Option<(&[u8], &[u8])> {
    let (blanks, rest) = split_blanks(&text[colour_len(text)?..]);
    Some((blanks, rest.strip_prefix(GITS_RESET)?))
}

/// Returns what stands before `ERROR blanks RESET` at the end of `text`, and the blanks.
fn trailing_error(text: &[u8]) -> Option<(&[u8], &[u8])> {
    let start = memchr::memrchr(ESC, text.strip_suffix(GITS_RESET)?)?;
    let (filled, error) = text.split_at(start);
    let (blanks, rest) = leading_error(error)?;
    let is_error = filled.ends_with(GITS_RESET) && !blanks.is_empty() && rest.is_empty();
    is_error.then_some((filled, blanks))
}

fn split_blanks(text: &[u8]) -> (&[u8], &[u8]) {
    let blanks = text.iter().take_while(|byte| b" \t\r".contains(byte));
    text.split_at(blanks.count())
}
